//! `%prefix` and `%suffix` patterns.

use riffle_text::fold;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// The letters of each letter set and wild card, by its variable: `!c` or `?v`.
pub type LetterSets = FxHashMap<String, String>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
enum Symbol {
    Letter(char),
    /// One of the letters. With a variable, the same one wherever that variable stands.
    OneOf(Option<char>, String),
}

/// The spelling change of a lexical rule.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct AffixRule {
    is_prefix: bool,
    /// What a stem has and what the form has for it, each from the word's edge inwards.
    subrules: Vec<(Vec<Symbol>, Vec<Symbol>)>,
}

type Bindings = Vec<(char, char)>;

impl AffixRule {
    /// Compiles pairs of patterns as TDL writes them. The error is an undefined letter set.
    ///
    /// ```
    /// # use riffle_morph::{AffixRule, LetterSets};
    /// let sets = LetterSets::from_iter([("!c".into(), "bpt".into())]);
    /// let past = AffixRule::new(false, &[("*", "ed"), ("!c", "!c!ced")], &sets).unwrap();
    /// assert_eq!(past.stems("stopped"), ["stopp", "stop"]);
    /// ```
    pub fn new(
        is_prefix: bool,
        patterns: &[(impl AsRef<str>, impl AsRef<str>)],
        sets: &LetterSets,
    ) -> Result<Self, String> {
        let compile = |pattern: &str| {
            let mut symbols = symbols(pattern, sets)?;
            if !is_prefix {
                symbols.reverse();
            }
            Ok::<_, String>(symbols)
        };
        let subrules = patterns
            .iter()
            .map(|(stem, form)| Ok((compile(stem.as_ref())?, compile(form.as_ref())?)));
        Ok(Self { is_prefix, subrules: subrules.collect::<Result<_, String>>()? })
    }

    /// Every stem from which some subrule makes the folded `form`, each once.
    pub fn stems(&self, form: &str) -> Vec<String> {
        let mut stems = Vec::new();
        for (stem_side, form_side) in &self.subrules {
            let Some((core, bindings)) = self.strip(form, form_side) else { continue };
            for edge in spell(stem_side, bindings) {
                let stem = match self.is_prefix {
                    true => edge.into_iter().chain(core.chars()).collect(),
                    false => core.chars().chain(edge.into_iter().rev()).collect::<String>(),
                };
                if !stem.is_empty() && !stems.contains(&stem) {
                    stems.push(stem);
                }
            }
        }
        stems
    }

    fn strip<'a>(&self, form: &'a str, pattern: &[Symbol]) -> Option<(&'a str, Bindings)> {
        let (mut letters, mut bindings) = (form.chars(), Bindings::new());
        for symbol in pattern {
            let letter = if self.is_prefix { letters.next() } else { letters.next_back() }?;
            if !accepts(symbol, letter, &mut bindings) {
                return None;
            }
        }
        Some((letters.as_str(), bindings))
    }
}

fn accepts(symbol: &Symbol, letter: char, bindings: &mut Bindings) -> bool {
    match symbol {
        Symbol::Letter(wanted) => letter == *wanted,
        Symbol::OneOf(_, letters) if !letters.contains(letter) => false,
        Symbol::OneOf(None, _) => true,
        Symbol::OneOf(Some(variable), _) => match bindings.iter().find(|(v, _)| v == variable) {
            Some(&(_, bound)) => bound == letter,
            None => {
                bindings.push((*variable, letter));
                true
            }
        },
    }
}

/// Every sequence of letters that `pattern` stands for.
fn spell(pattern: &[Symbol], bindings: Bindings) -> impl Iterator<Item = Vec<char>> {
    let mut spellings = vec![(Vec::new(), bindings)];
    for symbol in pattern {
        let letters = match symbol {
            Symbol::Letter(letter) => vec![*letter],
            Symbol::OneOf(_, letters) => letters.chars().collect(),
        };
        let longer = spellings.iter().flat_map(|(so_far, bindings)| {
            letters.iter().filter_map(move |&letter| {
                let mut bindings = bindings.clone();
                accepts(symbol, letter, &mut bindings)
                    .then(|| ([&so_far[..], &[letter]].concat(), bindings))
            })
        });
        spellings = longer.collect();
    }
    spellings.into_iter().map(|(letters, _)| letters)
}

fn symbols(pattern: &str, sets: &LetterSets) -> Result<Vec<Symbol>, String> {
    let pattern = fold(pattern);
    let mut symbols = Vec::new();
    let mut characters = if pattern == "*" { "" } else { &pattern }.chars().peekable();
    while let Some(character) = characters.next() {
        let variable = characters.peek().map(|&name| (name, format!("{character}{name}")));
        symbols.push(match (character, variable) {
            ('\\', _) => Symbol::Letter(characters.next().unwrap_or('\\')),
            ('!' | '?', Some((name, variable))) if sets.contains_key(&variable) => {
                characters.next();
                Symbol::OneOf((character == '!').then_some(name), fold(&sets[&variable]))
            }
            ('!', Some((_, variable))) => return Err(variable),
            _ => Symbol::Letter(character),
        });
    }
    Ok(symbols)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stems(is_prefix: bool, pattern: (&str, &str), form: &str) -> Vec<String> {
        let sets = [("!c", "bpß"), ("?v", "aä")].map(|(v, letters)| (v.into(), letters.into()));
        AffixRule::new(is_prefix, &[pattern], &sets.into_iter().collect()).unwrap().stems(form)
    }

    #[test]
    fn a_repeated_variable_is_the_same_letter() {
        assert_eq!(stems(false, ("!c", "!c!ce"), "aßße"), ["aß"]);
        assert_eq!(stems(false, ("!c", "!c!ce"), "abpe"), [""; 0]);
        assert_eq!(stems(true, ("!c", "!ci!c"), "bibo"), ["bo"]);
    }

    #[test]
    fn a_wild_card_binds_nothing() {
        assert_eq!(stems(false, ("?v", "?vn"), "män"), ["ma", "mä"]);
    }

    #[test]
    fn case_is_ignored_and_escapes_are_letters() {
        assert_eq!(stems(false, ("*", "PL"), "nounpl"), ["noun"]);
        assert_eq!(stems(false, ("*", r"\!c\)"), "a!c)"), ["a"]);
        assert_eq!(stems(false, ("*", "s"), "s"), [""; 0]);
    }

    #[test]
    fn an_undefined_letter_set_is_named() {
        assert_eq!(
            AffixRule::new(false, &[("!x", "!xs")], &LetterSets::default()).unwrap_err(),
            "!x"
        );
    }
}
