//! Runs over suites: in parallel, into profiles, and compared with one another.

mod comparison;
mod diff;
mod journal;
mod merge;
mod process;
mod queue;
mod record;
mod statistics;
mod verdict;
mod workers;

pub use comparison::{Comparison, Cost, ItemComparison, Measurement, Side, Standing};
pub use diff::{
    Change, ItemChange, Outcome, compare_outcomes, diff, note_on_missing_meanings, read_outcomes,
};
pub use merge::merge;
pub use process::{Output, Plan, Shard, Tally, process};
pub use record::{ResultText, parse_fields, result_texts};
pub use statistics::{Group, GroupSide, RuleRank};
pub use verdict::Verdict;
pub use workers::Workers;
