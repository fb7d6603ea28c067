//! Terms and conjunctions.

use nom::Parser;
use nom::combinator::opt;

use crate::lexical::{Parsed, Reader, expected, fail, require, spacing, symbol, until_unescaped};
use crate::{Attribute, Conjunction, Tail, Term};

/// How deep brackets may nest in one definition.
pub const MAX_NESTING: usize = 100;

impl<'a> Reader<'a> {
    fn conjunction(self, mut input: &'a str, depth: usize) -> Parsed<'a, Conjunction> {
        let mut terms = Vec::with_capacity(1);
        loop {
            let (rest, term) = self.term(input, depth)?;
            terms.push(term);
            match opt(symbol("&")).parse(rest)? {
                (rest, Some(())) => input = rest,
                (rest, None) => return Ok((rest, terms)),
            }
        }
    }

    pub(crate) fn term(self, input: &'a str, depth: usize) -> Parsed<'a, Term> {
        if depth > MAX_NESTING {
            return fail(input, format!("brackets nest more than {MAX_NESTING} deep"));
        }
        let prefixed = |wanted: &str, build: fn(crate::Word) -> Term| {
            let (rest, mut word) = require(self.name(&input[1..]), wanted)?;
            word.span.start -= 1;
            Ok((rest, build(word)))
        };
        match input.as_bytes() {
            [b'[', ..] => self.avm(input, depth + 1),
            [b'<', b'!', ..] => self.diff_list(input, depth + 1),
            [b'<', ..] => self.list(input, depth + 1),
            [b'"', ..] => self.string(input).map(|(rest, word)| (rest, Term::Text(word))),
            [b'#', ..] => prefixed("a tag's name after `#`", Term::Tag),
            [b'\'', ..] => prefixed("a symbol after `'`", Term::Text),
            [b'^', ..] => self.regex(input),
            _ => require(self.name(input), "a type, a string, a tag, `[` or `<`")
                .map(|(rest, word)| (rest, Term::Type(word))),
        }
    }

    fn regex(self, input: &'a str) -> Parsed<'a, Term> {
        let Some((pattern, rest)) = until_unescaped(&input[1..], "$") else {
            return fail(input, "this regular expression has no closing `$`");
        };
        let (rest, word) = self.word(format!("^{pattern}$"), input, rest)?;
        Ok((rest, Term::Regex(word)))
    }

    fn avm(self, input: &'a str, depth: usize) -> Parsed<'a, Term> {
        let (mut rest, ()) = symbol("[")(input)?;
        let mut attributes = Vec::new();
        while !rest.starts_with(']') {
            if !attributes.is_empty() {
                (rest, ()) = require(symbol(",")(rest), "`,`, `&` or `]`")?;
            }
            let (after, attribute) = self.attribute(rest, depth)?;
            attributes.push(attribute);
            rest = after;
        }
        let end = &rest[1..];
        Ok((spacing(end)?.0, Term::Avm(attributes, self.span(input, end))))
    }

    fn attribute(self, mut input: &'a str, depth: usize) -> Parsed<'a, Attribute> {
        let mut path = Vec::with_capacity(1);
        loop {
            let (rest, feature) = require(self.name(input), "a feature")?;
            path.push(feature);
            let (rest, dot) = opt(symbol(".")).parse(rest)?;
            input = rest;
            if dot.is_none() {
                let (rest, value) = self.conjunction(input, depth)?;
                return Ok((rest, Attribute { path, value }));
            }
        }
    }

    fn list(self, input: &'a str, depth: usize) -> Parsed<'a, Term> {
        let (mut rest, ()) = symbol("<")(input)?;
        let (mut items, mut tail) = (Vec::new(), Tail::Closed);
        while !rest.starts_with('>') {
            if tail != Tail::Closed {
                return expected(rest, "`>` after the list's tail");
            }
            let dotted = !items.is_empty() && rest.starts_with('.') && !rest.starts_with("...");
            if dotted {
                let (after, value) = self.conjunction(symbol(".")(rest)?.0, depth)?;
                (rest, tail) = (after, Tail::Rest(value));
                continue;
            }
            if !items.is_empty() {
                (rest, ()) = require(symbol(",")(rest), "`,`, `&`, `.` or `>`")?;
            }
            if let (after, Some(())) = opt(symbol("...")).parse(rest)? {
                (rest, tail) = (after, Tail::Open);
            } else {
                let (after, item) = self.conjunction(rest, depth)?;
                items.push(item);
                rest = after;
            }
        }
        let end = &rest[1..];
        Ok((spacing(end)?.0, Term::List(items, tail, self.span(input, end))))
    }

    fn diff_list(self, input: &'a str, depth: usize) -> Parsed<'a, Term> {
        let (mut rest, ()) = symbol("<!")(input)?;
        let mut items = Vec::new();
        while !rest.starts_with("!>") {
            if !items.is_empty() {
                (rest, ()) = require(symbol(",")(rest), "`,`, `&` or `!>`")?;
            }
            let (after, item) = self.conjunction(rest, depth)?;
            items.push(item);
            rest = after;
        }
        let end = &rest[2..];
        Ok((spacing(end)?.0, Term::DiffList(items, self.span(input, end))))
    }
}
