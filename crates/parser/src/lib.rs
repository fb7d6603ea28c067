//! One bottom-up chart parser for continuous and discontinuous constituents.
//!
//! A [`Parser`] belongs to one thread, and holds all that a parse changes. Any number of them can
//! share a grammar.

mod agenda;
mod breach;
mod budget;
mod chart;
mod combine;
mod counters;
mod differences;
mod domains;
mod error;
mod explain;
mod forest;
mod fragments;
mod index;
mod lookup;
mod memo;
mod options;
mod orders;
mod packing;
mod parse;
mod parser;
mod resolved;
mod roots;
mod run;
mod tasks;
mod tree;
mod unpack;
mod words;

pub use counters::{Counters, RuleUse};
pub use differences::{Choice, Differences};
pub use error::{ParseError, UnknownCause, UnknownWord};
pub use explain::{
    Cause, ChartEdge, ChartView, Explanation, Kind, Miss, Pointer, attempt, chart, why,
};
pub use options::{AgendaOrder, Options};
pub use parse::{Fragment, Parse, Reading};
pub use parser::Parser;
pub use resolved::Resolved;
pub use tree::{Constituent, Origin};
