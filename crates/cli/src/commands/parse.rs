//! `riffle parse`.

use std::io::Write;

use clap::{Args, ValueEnum};
use riffle_parser::Parser;

use super::{parse_json, parse_text};
use crate::Bundle;
use crate::arguments::{GrammarMode, Parsing, sentences};
use crate::failure::{Failure, Status};

/// How many readings the text form shows unless it is told.
const TEXT_RESULTS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Trees for the terminal
    Text,
    /// One line for each sentence
    Json,
}

/// What to show beside the trees.
#[derive(Args)]
pub(super) struct Details {
    /// Show each node's coverage and domain, and the sentence's fields
    #[arg(short, long)]
    pub domains: bool,

    /// Name nodes by their rules and entries, even where the grammar has labels
    #[arg(long)]
    pub rules: bool,

    /// Show each reading's MRS
    #[arg(long)]
    pub mrs: bool,

    /// Show the tokens with their character offsets
    #[arg(long)]
    pub tokens: bool,
}

#[derive(Args)]
pub(crate) struct ParseCommand {
    #[command(flatten)]
    grammar: GrammarMode,

    /// The sentences, each in quotes [default: each line of standard input]
    #[arg(value_name = "SENTENCE")]
    sentences: Vec<String>,

    /// The form of the output
    #[arg(short, long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// Print at most this many readings; all are counted [default: 5 as text, else all]
    #[arg(short = 'n', long, value_name = "N")]
    results: Option<usize>,

    #[command(flatten)]
    details: Details,

    /// Where there is no reading, give the fewest maximal projections that cover the sentence
    #[arg(long)]
    fragments: bool,

    /// Stop at the packed forest, and count its trees without verifying them
    #[arg(long, conflicts_with_all = ["no_packing", "fragments"])]
    forest_only: bool,

    #[command(flatten)]
    parsing: Parsing,
}

impl ParseCommand {
    pub fn run(self, bundle: Bundle) -> Result<Status, Failure> {
        let (_, grammar) = self.grammar.load(bundle)?;
        let results = self.results.unwrap_or(if self.format == Format::Text {
            TEXT_RESULTS
        } else {
            usize::MAX
        });
        let mut workers = self.parsing.workers(results);
        (workers.options.fragments, workers.options.forest_only) =
            (self.fragments, self.forest_only);
        workers.run(
            sentences(&self.sentences),
            || Parser::new(&grammar, workers.options),
            |parser, sentence| {
                let sentence = sentence?;
                let parse = parser.parse(&sentence);
                Ok(match self.format {
                    Format::Text => parse_text::show(parser, &sentence, &parse, &self.details),
                    Format::Json => parse_json::line(parser, &sentence, &parse, &self.details)
                        .map_err(std::io::Error::from)?,
                })
            },
            |text: Result<String, Failure>| {
                Ok::<_, Failure>(writeln!(std::io::stdout(), "{}", text?)?)
            },
        )?;
        Ok(Status::Clean)
    }
}
