//! Tokenising with the Regular Expression Pre-Processor (Dridan and Oepen 2012).

use std::ops::Range;

use fancy_regex::{Captures, Regex};

/// How often a group may be repeated, and how long the text may grow, before a rule is blamed.
const MAX_ROUNDS: usize = 1000;
const MAX_GROWTH: usize = 100;
/// How deep groups may call each other.
const MAX_CALL_DEPTH: usize = 64;

/// A token, with the characters of the input that it came from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Token {
    /// The token after rewriting.
    pub text: String,
    /// Its place in the input, in characters.
    pub characters: Range<usize>,
}

/// A rule failed on a sentence.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the tokeniser rule at {place} {cause}")]
pub struct TokenizeError {
    place: String,
    cause: &'static str,
}

#[derive(Debug)]
pub(crate) enum Piece {
    Literal(String),
    Group(usize),
}

#[derive(Debug)]
pub(crate) enum Action {
    Rewrite(Regex, Vec<Piece>),
    Mask(Regex),
    /// Runs a module once.
    Call(usize),
    /// Runs a numbered group until nothing changes.
    Repeat(usize),
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub action: Action,
    /// `file:line`.
    pub place: String,
}

impl Rule {
    fn error(&self, cause: &'static str) -> TokenizeError {
        TokenizeError { place: self.place.clone(), cause }
    }
}

/// Splits sentences into tokens. The default splits at white space.
///
/// ```
/// let tokens = riffle_morph::Tokenizer::default().tokenize("a  bc").unwrap();
/// assert_eq!((tokens[1].text.as_str(), tokens[1].characters.clone()), ("bc", 3..5));
/// ```
#[derive(Debug, Default)]
pub struct Tokenizer {
    /// Modules and numbered groups; the first is the top module.
    pub(crate) groups: Vec<Vec<Rule>>,
    /// The pattern between tokens, with its place.
    pub(crate) separator: Option<(Regex, String)>,
    /// Whether a rule looks at combining accents, so that the input's must not be composed.
    pub(crate) mentions_accents: bool,
}

/// Where a byte of the rewritten text came from.
#[derive(Clone, Copy)]
struct Origin {
    start: usize,
    end: usize,
    masked: bool,
}

#[derive(Default)]
struct Text {
    text: String,
    origins: Vec<Origin>,
}

impl Text {
    fn copy(&mut self, source: &Self, bytes: Range<usize>) {
        self.text.push_str(&source.text[bytes.clone()]);
        self.origins.extend_from_slice(&source.origins[bytes]);
    }

    /// The characters that `bytes` came from, or the point at which they stand.
    fn characters(&self, bytes: Range<usize>) -> Range<usize> {
        let origins = &self.origins[bytes.clone()];
        let point = bytes.start.checked_sub(1).map_or(0, |before| self.origins[before].end);
        let start = origins.iter().map(|origin| origin.start).min().unwrap_or(point);
        start..origins.iter().map(|origin| origin.end).max().unwrap_or(point)
    }

    fn replacement(
        &self,
        found: &Captures<'_, str>,
        whole: Range<usize>,
        pieces: &[Piece],
    ) -> Self {
        let group = |piece: &Piece| match piece {
            Piece::Group(number) => found.get(*number).map(|group| group.range()),
            Piece::Literal(_) => None,
        };
        let (mut result, mut consumed) = (Self::default(), whole.start);
        for (position, piece) in pieces.iter().enumerate() {
            if let Some(bytes) = group(piece) {
                consumed = consumed.max(bytes.end);
                result.copy(self, bytes);
            } else if let Piece::Literal(literal) = piece {
                // A literal stands for what lies between the groups around it.
                let next = pieces[position..].iter().find_map(group).map_or(whole.end, |g| g.start);
                let Range { start, end } = self.characters(consumed..next.max(consumed));
                result.text.push_str(literal);
                result.origins.resize(result.text.len(), Origin { start, end, masked: false });
            }
        }
        result
    }

    /// The masked stretches within `bytes`.
    fn masked(&self, bytes: Range<usize>) -> Vec<&[u8]> {
        let mut at = bytes.start;
        let runs = self.origins[bytes].chunk_by(|a, b| a.masked == b.masked).filter_map(|run| {
            at += run.len();
            run[0].masked.then(|| &self.text.as_bytes()[at - run.len()..at])
        });
        runs.collect()
    }

    /// Whether putting `replacement` for `bytes` would alter or split a masked stretch.
    fn is_protected(&self, bytes: Range<usize>, replacement: &Self) -> bool {
        let masked =
            |at: Option<usize>| at.and_then(|at| self.origins.get(at)).is_some_and(|o| o.masked);
        let splits = |at: usize, new: Option<&Origin>| {
            masked(at.checked_sub(1))
                && masked(Some(at))
                && !new.is_some_and(|origin| origin.masked)
        };
        self.masked(bytes.clone()) != replacement.masked(0..replacement.text.len())
            || splits(bytes.start, replacement.origins.first())
            || splits(bytes.end, replacement.origins.last())
    }
}

impl Tokenizer {
    /// The tokens of `input`.
    pub fn tokenize(&self, input: &str) -> Result<Vec<Token>, TokenizeError> {
        let mut text = Text::default();
        let characters: Vec<(char, Range<usize>)> = match self.mentions_accents {
            true => input.chars().zip((0..).map(|at| at..at + 1)).collect(),
            false => riffle_text::composed(input).collect(),
        };
        for (character, Range { start, end }) in characters {
            // A no-break space separates words as any other does.
            text.text.push(if character.is_whitespace() && character != '\t' {
                ' '
            } else {
                character
            });
            text.origins.resize(text.text.len(), Origin { start, end, masked: false });
        }
        if !self.groups.is_empty() {
            self.run(0, &mut text, (input.len() + 10) * MAX_GROWTH, 0)?;
        }
        let separators: Vec<Range<usize>> = match &self.separator {
            Some((pattern, place)) => {
                let found =
                    pattern.find_iter(text.text.as_str()).map(|found| found.map(|f| f.range()));
                let error = |_| TokenizeError { place: place.clone(), cause: BACKTRACKS };
                found.collect::<Result<_, _>>().map_err(error)?
            }
            None => text.text.match_indices([' ', '\t']).map(|(at, _)| at..at + 1).collect(),
        };
        let starts = std::iter::once(0).chain(separators.iter().map(|separator| separator.end));
        let ends = separators.iter().map(|separator| separator.start).chain([text.text.len()]);
        let tokens =
            starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| Token {
                text: text.text[start..end].to_owned(),
                characters: text.characters(start..end),
            });
        Ok(tokens.collect())
    }

    /// Runs a group once. Returns the last rule that changed the text.
    fn run(
        &self,
        group: usize,
        text: &mut Text,
        limit: usize,
        depth: usize,
    ) -> Result<Option<&Rule>, TokenizeError> {
        let mut changed = None;
        for rule in &self.groups[group] {
            match &rule.action {
                _ if depth > MAX_CALL_DEPTH => {
                    return Err(rule.error("is in a group that calls itself"));
                }
                Action::Rewrite(pattern, pieces) => {
                    if rewrite(pattern, pieces, text).map_err(|_| rule.error(BACKTRACKS))? {
                        changed = Some(rule);
                    }
                    if text.text.len() > limit {
                        return Err(rule.error("makes the sentence grow without end"));
                    }
                }
                Action::Mask(pattern) => {
                    for found in pattern.find_iter(text.text.as_str()) {
                        let bytes = found.map_err(|_| rule.error(BACKTRACKS))?.range();
                        text.origins[bytes].iter_mut().for_each(|origin| origin.masked = true);
                    }
                }
                Action::Call(module) => {
                    changed = self.run(*module, text, limit, depth + 1)?.or(changed)
                }
                Action::Repeat(inner) => {
                    let mut rounds = 0;
                    while let Some(culprit) = self.run(*inner, text, limit, depth + 1)? {
                        (changed, rounds) = (Some(culprit), rounds + 1);
                        if rounds > MAX_ROUNDS {
                            return Err(culprit.error("never settles"));
                        }
                    }
                }
            }
        }
        Ok(changed)
    }
}

const BACKTRACKS: &str = "backtracks too much";

fn rewrite(
    pattern: &Regex,
    pieces: &[Piece],
    text: &mut Text,
) -> Result<bool, Box<fancy_regex::Error>> {
    let (mut result, mut done, mut matched) = (Text::default(), 0, false);
    for found in pattern.captures_iter(text.text.as_str()) {
        let found = found?;
        let Some(whole) = found.get(0).map(|whole| whole.range()) else { continue };
        let replacement = text.replacement(&found, whole.clone(), pieces);
        if whole.start >= done && !text.is_protected(whole.clone(), &replacement) {
            result.copy(text, done..whole.start);
            result.copy(&replacement, 0..replacement.text.len());
            (done, matched) = (whole.end, true);
        }
    }
    if !matched {
        return Ok(false);
    }
    result.copy(text, done..text.text.len());
    let changed = result.text != text.text;
    *text = result;
    Ok(changed)
}
