//! The controlled experiment: one suite, one engine, several modes or grammars.

use std::path::Path;
use std::time::Duration;

use riffle_grammar::Grammar;
use riffle_parser::{Options, Parse, Parser, RuleUse};
use riffle_tsdb::{Error, Item, Row, Suite};

use crate::process::start_profile;
use crate::record::{item_rows, now, run_row};
use crate::{Verdict, Workers};

/// A parse that is quicker than this is timed several times, and the best time counts.
const QUICK: Duration = Duration::from_millis(10);
const TIMINGS: usize = 3;

/// One of the things compared.
#[derive(Debug, Clone)]
pub struct Side {
    /// Its name in the report.
    pub name: String,
    /// The names of its rules.
    pub rules: Vec<String>,
}

/// What one parse cost.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cost {
    /// Passive edges, lexical ones included.
    pub passive_edges: u64,
    /// The time from the sentence to its readings, building the lexical edges included.
    pub time: Duration,
}

/// What one side made of one item.
#[derive(Debug, Clone)]
pub struct Measurement {
    /// How many readings there are.
    pub readings: u128,
    /// The fingerprints of their different meanings, in order. None without semantics.
    pub meanings: Option<Vec<u64>>,
    /// How the parse stands to the item's judgment.
    pub verdict: Verdict,
    /// The error of either parse.
    pub error: Option<String>,
    /// Whether either parse hit a limit.
    pub hit_limit: bool,
    /// Without packing, as Müller (2004) counts.
    pub unpacked: Cost,
    /// With packing, unless that is turned off.
    pub packed: Option<Cost>,
    /// What came of each rule's edges, without packing.
    pub rule_use: Vec<RuleUse>,
}

impl Measurement {
    /// How many readings repeat the meaning of another.
    pub fn spurious(&self) -> u128 {
        self.meanings.as_ref().map_or(0, |meanings| self.readings - meanings.len() as u128)
    }
}

/// Whether an item's costs can be set side by side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// Every side parses it, to the same meanings. Without semantics, to as many readings.
    Comparable,
    /// No side parses it.
    Rejected,
    /// Only some do.
    CoverageDiffers,
    /// All do, but to other meanings.
    MeaningsDiffer,
    /// A side hit a limit.
    AtLimit,
}

/// One item on all sides.
#[derive(Debug, Clone)]
pub struct ItemComparison {
    /// The item.
    pub item: Item,
    /// Its phenomena.
    pub phenomena: Vec<String>,
    /// Its length in words: tokens that have a letter or digit.
    pub length: usize,
    /// One for each side.
    pub sides: Vec<Measurement>,
}

impl ItemComparison {
    /// Whether its costs can be set side by side.
    pub fn standing(&self) -> Standing {
        let same = |pair: &[Measurement]| match (&pair[0].meanings, &pair[1].meanings) {
            (Some(first), Some(second)) => first == second,
            _ => pair[0].readings == pair[1].readings,
        };
        match self.sides.iter().filter(|side| side.readings > 0).count() {
            _ if self.sides.iter().any(|side| side.hit_limit) => Standing::AtLimit,
            0 => Standing::Rejected,
            parsed if parsed < self.sides.len() => Standing::CoverageDiffers,
            _ if self.sides.windows(2).all(same) => Standing::Comparable,
            _ => Standing::MeaningsDiffer,
        }
    }
}

/// A suite, measured on all sides.
#[derive(Debug, Clone)]
pub struct Comparison {
    /// The name of the suite.
    pub suite: String,
    /// The sides.
    pub sides: Vec<Side>,
    /// The items, in order.
    pub items: Vec<ItemComparison>,
}

impl Comparison {
    /// Parses `suite` with each named grammar, without packing and with it. Each item is timed on
    /// all sides by one thread, so that they meet the same conditions.
    ///
    /// With `profiles`, each run's profile is written into a folder within that one.
    pub fn run(
        grammars: &[(String, Grammar)],
        suite: &Suite,
        workers: Workers,
        profiles: Option<&Path>,
        mut progress: impl FnMut(),
    ) -> Result<Self, Error> {
        let packings: &[bool] = if workers.options.packing { &[false, true] } else { &[false] };
        let runs = || {
            grammars.iter().flat_map(|side| packings.iter().map(move |&packing| (side, packing)))
        };
        let start = |(folder, ((name, _), packing)): (&Path, (&(String, Grammar), bool))| {
            let suffix = if packing || packings.len() == 1 { "" } else { "-no-packing" };
            start_profile(suite, &folder.join(format!("{name}{suffix}")), false)
        };
        let mut writers =
            profiles.into_iter().cycle().zip(runs()).map(start).collect::<Result<Vec<_>, _>>()?;
        let (mut phenomena, mut items, started) = (suite.phenomena()?, Vec::new(), now());
        let recorded = profiles.map(|_| suite);
        workers.run(
            suite.items()?,
            || {
                grammars
                    .iter()
                    .map(|(_, grammar)| Parser::new(grammar, workers.options))
                    .collect::<Vec<_>>()
            },
            |parsers, item| Ok(measure(parsers, item?, workers.options, recorded)),
            |result: Result<_, Error>| {
                let (mut item, rows) = result?;
                item.phenomena = phenomena.remove(&item.item.id).unwrap_or_default();
                items.push(item);
                progress();
                writers.iter_mut().zip(rows).try_for_each(|(writer, rows)| {
                    rows.iter().try_for_each(|row| writer.write(row))
                })
            },
        )?;
        for (mut writer, ((_, grammar), packing)) in writers.into_iter().zip(runs()) {
            let run = run_row(suite.schema(), grammar, packing, &started, items.len() as u64);
            run.into_iter().try_for_each(|row| writer.write(&row))?;
            writer.finish()?;
        }
        let side = |(name, grammar): &(String, Grammar)| Side {
            name: name.clone(),
            rules: grammar.rules.iter().map(|rule| rule.name.clone()).collect(),
        };
        let name =
            suite.path().file_name().unwrap_or(suite.path().as_os_str()).to_string_lossy().into();
        Ok(Self { suite: name, sides: grammars.iter().map(side).collect(), items })
    }
}

/// Parses for the readings, and then for the time, which should not include keeping them.
fn timed(parser: &mut Parser<'_>, input: &str, options: Options) -> (Parse, Cost) {
    parser.set_options(Options { results: usize::MAX, ..options });
    let parse = parser.parse(input);
    parser.set_options(Options { results: 0, ..options });
    let timings = match parse.error {
        Some(_) => 0,
        None if parse.time < QUICK => TIMINGS,
        None => 1,
    };
    let times = (0..timings).map(|_| {
        parser.forget();
        parser.parse(input).time
    });
    let time = times.min().unwrap_or(parse.time);
    let cost = Cost { passive_edges: parse.counters.passive_edges, time };
    (parse, cost)
}

fn measure(
    parsers: &mut [Parser<'_>],
    item: Item,
    options: Options,
    recorded: Option<&Suite>,
) -> (ItemComparison, Vec<Vec<Row>>) {
    let (mut rows, mut sides, mut length) = (Vec::new(), Vec::new(), 0);
    for parser in parsers {
        let (mut plain, unpacked) =
            timed(parser, &item.input, Options { packing: false, ..options });
        let packed = options.packing.then(|| timed(parser, &item.input, options));
        let rule_use = std::mem::take(&mut plain.rule_use);
        let both = || std::iter::once(&plain).chain(packed.as_ref().map(|(parse, _)| parse));
        rows.extend(
            recorded
                .into_iter()
                .cycle()
                .zip(both())
                .map(|(suite, parse)| item_rows(suite.schema(), parser, &item, parse, false)),
        );
        let best = both().find(|parse| parse.error.is_none()).unwrap_or(&plain);
        let meanings = parser.grammar().semantics.is_some().then(|| {
            let meanings =
                best.results.iter().filter_map(|reading| parser.mrs(best, &reading.sign));
            let mut fingerprints: Vec<u64> = meanings.map(|mrs| mrs.fingerprint()).collect();
            fingerprints.sort_unstable();
            fingerprints.dedup();
            fingerprints
        });
        length = length.max(
            best.tokens.iter().filter(|token| token.text.contains(char::is_alphanumeric)).count(),
        );
        let error = both().find_map(|parse| parse.error.as_ref());
        sides.push(Measurement {
            readings: best.readings,
            meanings,
            verdict: Verdict::new(&item, best),
            error: error.map(ToString::to_string),
            hit_limit: error.is_some_and(riffle_parser::ParseError::is_limit),
            unpacked,
            packed: packed.as_ref().map(|(_, cost)| *cost),
            rule_use,
        });
    }
    (ItemComparison { item, phenomena: Vec::new(), length, sides }, rows)
}
