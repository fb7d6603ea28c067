//! Why a sentence has no reading.
//!
//! The chart is filled without packing. A *miss* is a rule and edges that would combine but for one
//! fault. Its mother is built in spite of the fault, and the parse goes on above it. The misses that
//! lead to a whole sentence come first, and among them the slightest faults.

mod brackets;
mod cause;
mod chart;
mod describe;
mod fields;
mod force;
mod placement;
mod search;
mod seeds;
mod why;

use std::time::{Duration, Instant};

use riffle_grammar::Grammar;
use riffle_morph::Token;
use riffle_order::{Bits, Coverage};
use riffle_tfs::Unifier;

pub use cause::{Cause, Explanation, Kind, Miss, Pointer};
pub use chart::{ChartEdge, ChartView, attempt, chart};
pub use why::why;

use crate::budget::Budget;
use crate::chart::{Chart, EdgeId};
use crate::forest::{Forest, Tables};
use crate::run::Run;
use crate::{Options, Parse, ParseError};

const WIDTH: usize = 2;
const MAX_LENGTH: usize = 64 * WIDTH;
/// A chart to explain from has at most this many edges.
const MAX_EDGES: usize = 30_000;
/// Even so few edges can take minutes to pair, where a rule that feeds itself has built them.
const MAX_FILLING_TIME: Duration = Duration::from_secs(10);

type Span = Bits<WIDTH>;

/// A sentence's chart, with the means to try more in it.
struct Bench<'r, 'g> {
    run: Run<'r, 'g, WIDTH>,
    unifier: Unifier<'g>,
    tokens: &'r [Token],
    /// The limit that kept the chart from being complete.
    error: Option<ParseError>,
}

impl<'r, 'g> Bench<'r, 'g> {
    /// Fills `chart` with the words of `parse`. Unless `with_fields`, fields prune nothing.
    fn fill(
        grammar: &'g Grammar,
        options: Options,
        parse: &'r Parse,
        chart: &'r mut Chart<WIDTH>,
        with_fields: bool,
    ) -> Self {
        let filling = Options {
            packing: false,
            max_edges: options.max_edges.min(MAX_EDGES),
            timeout: options.timeout.min(MAX_FILLING_TIME),
            ..options
        };
        let budget = |options| Budget::new(grammar, options, Instant::now());
        let (length, mut unifier) = (parse.tokens.len(), Unifier::new(&grammar.signature));
        let mut run = Run::new(grammar, &parse.words, length, chart, budget(filling));
        run.ignores_topology = !with_fields;
        let error = if length > MAX_LENGTH {
            Some(ParseError::Grammar {
                subject: "this sentence".into(),
                fault: format!("there are more than the {MAX_LENGTH} tokens that can be explained"),
            })
        } else {
            run.foresee_areas(&mut unifier);
            Forest::new(&mut run, &mut Tables::default(), &filling).fill(&mut unifier).err()
        };
        run.budget = budget(Options { max_edges: usize::MAX, ..options });
        Self { run, unifier, tokens: &parse.tokens, error }
    }

    fn span(&self, edge: EdgeId) -> Span {
        self.run.chart.edge(edge).coverage
    }

    /// The words of `span` in brackets, with dots for each gap.
    fn words(&self, span: Span) -> String {
        bracketed(self.tokens, span.resize())
    }
}

pub(crate) fn bracketed(tokens: &[Token], coverage: Coverage) -> String {
    let run = |run: std::ops::Range<usize>| {
        tokens[run].iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ")
    };
    format!("[{}]", coverage.runs().map(run).collect::<Vec<_>>().join(" … "))
}
