//! One thread's parser.

use std::ops::ControlFlow;
use std::time::Instant;

use riffle_grammar::Grammar;
use riffle_mrs::Mrs;
use riffle_order::MAX_TOKENS;
use riffle_tfs::{Structure, Unifier};
use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::chart::Chart;
use crate::forest::Tables;
use crate::lookup::{Lookup, WordCache};
use crate::run::Run;
use crate::tree::resolve;
use crate::{Options, Parse, ParseError, Reading, orders};

/// After a sentence that took more bytes than this, a parser gives its tables back.
const RETAINED_MEMORY: usize = 64 << 20;

#[derive(Default)]
struct Workspace<const W: usize> {
    chart: Chart<W>,
    forest: Tables<W>,
}

/// Parses sentences, one after another.
pub struct Parser<'g> {
    grammar: &'g Grammar,
    options: Options,
    unifier: Unifier<'g>,
    words: WordCache,
    /// For sentences of up to 64 tokens.
    workspace: Workspace<1>,
}

impl<'g> Parser<'g> {
    /// A parser for `grammar`.
    pub fn new(grammar: &'g Grammar, options: Options) -> Self {
        let unifier = Unifier::new(&grammar.signature);
        Self {
            grammar,
            options,
            unifier,
            words: WordCache::default(),
            workspace: Workspace::default(),
        }
    }

    /// The grammar.
    pub fn grammar(&self) -> &'g Grammar {
        self.grammar
    }

    /// Changes the settings for the sentences to come.
    pub fn set_options(&mut self, options: Options) {
        self.options = options;
    }

    /// Forgets the words and signs of earlier sentences, so that the next parse's time includes
    /// building them.
    pub fn forget(&mut self) {
        self.workspace.forest.memo.clear();
        self.words.clear();
    }

    /// Parses a sentence.
    pub fn parse(&mut self, sentence: &str) -> Parse {
        let started = Instant::now();
        let mut parse = Parse { is_verified: true, ..Parse::default() };
        if let Err(error) =
            self.run(sentence, Budget::new(self.grammar, self.options, started), &mut parse)
        {
            (parse.readings, parse.error) = (0, Some(error));
            parse.results.clear();
        }
        if matches!(parse.error, Some(ParseError::UnknownWords(_)))
            && let Some(plain) = riffle_text::with_plain_marks(sentence)
        {
            // The grammar's own treatment of such marks comes first.
            parse = self.parse(&plain);
        }
        parse.time = started.elapsed();
        tracing::debug!(sentence, readings = parse.readings, time = ?parse.time, counters = ?parse.counters);
        parse
    }

    fn run(
        &mut self,
        sentence: &str,
        budget: Budget<'g>,
        parse: &mut Parse,
    ) -> Result<(), ParseError> {
        parse.tokens = self.grammar.tokenizer.tokenize(sentence)?;
        let length = parse.tokens.len();
        if length > MAX_TOKENS {
            return Err(ParseError::TooLong(length));
        }
        let mut lookup = Lookup {
            grammar: self.grammar,
            unifier: &mut self.unifier,
            budget: &budget,
            cache: &mut self.words,
        };
        parse.words = lookup.words(&parse.tokens)?;
        let outcome = match length {
            0 => Ok(()),
            _ if !parse.words.unknown.is_empty() && !self.options.fragments => Ok(()),
            1..=64 => {
                let mut workspace = std::mem::take(&mut self.workspace);
                let outcome = self.run_in(&mut workspace, budget, parse);
                if workspace.chart.memory() < RETAINED_MEMORY {
                    self.workspace = workspace;
                }
                outcome
            }
            65..=128 => self.run_in(&mut Workspace::<2>::default(), budget, parse),
            _ => self.run_in(&mut Workspace::<{ MAX_TOKENS / 64 }>::default(), budget, parse),
        };
        if parse.words.unknown.is_empty() {
            outcome
        } else {
            Err(ParseError::UnknownWords(parse.words.unknown.clone()))
        }
    }

    fn run_in<const W: usize>(
        &mut self,
        workspace: &mut Workspace<W>,
        budget: Budget<'g>,
        parse: &mut Parse,
    ) -> Result<(), ParseError> {
        let words = std::mem::take(&mut parse.words);
        let mut run =
            Run::new(self.grammar, &words, parse.tokens.len(), &mut workspace.chart, budget);
        let outcome = run.parse(&mut self.unifier, &mut workspace.forest, &self.options, parse);
        parse.counters = run.counters;
        parse.words = words;
        outcome
    }

    /// The meaning of a reading's or fragment's `sign`, if the grammar has semantics.
    pub fn mrs(&mut self, parse: &Parse, sign: &Structure) -> Option<Mrs> {
        let (extractor, types) = (self.grammar.semantics.as_ref()?, self.grammar.signature.types());
        self.unifier.clear();
        let sign = self.unifier.load(sign.cells());
        Some(extractor.extract(&mut self.unifier, sign, &|sort| {
            let guessed = sort.index().checked_sub(types.unused_string(0).index());
            guessed.map_or(types.name(sort), |number| &parse.words.strings[number]).to_owned()
        }))
    }

    /// The labels of those constituents under `top` that one of the grammar's labels fits.
    pub fn labels(&mut self, parse: &Parse, top: usize) -> FxHashMap<usize, String> {
        let (grammar, unifier) = (self.grammar, &mut self.unifier);
        if grammar.labels.is_empty() {
            return FxHashMap::default();
        }
        let mut signs =
            resolve(grammar, unifier, &parse.constituents, top, None).unwrap_or_default();
        for number in parse.tree(top) {
            let node = &parse.constituents[number];
            for &daughter in node.daughters.iter().filter(|_| node.is_lexical()) {
                let lexical = parse.constituents[daughter].lexical.as_ref();
                signs.extend(
                    lexical.map(|lexical| (daughter, unifier.load(lexical.sign().cells()))),
                );
            }
        }
        signs
            .into_iter()
            .filter_map(|(number, sign)| Some((number, grammar.labels.label(unifier, sign)?)))
            .collect()
    }

    /// Calls `visit` with each order of the tokens that the grammar allows for the same analysis,
    /// until it breaks off. An order lists the tokens by their positions in the sentence.
    pub fn orders(
        &mut self,
        parse: &Parse,
        reading: &Reading,
        visit: &mut dyn FnMut(&[usize]) -> ControlFlow<()>,
    ) -> Result<(), ParseError> {
        let budget = Budget::new(self.grammar, self.options, Instant::now());
        orders::enumerate(self.grammar, &mut self.unifier, budget, parse, reading, visit)
    }
}
