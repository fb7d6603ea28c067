//! `riffle diff`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use riffle_profile::{Change, diff, note_on_missing_meanings, read_outcomes};
use riffle_text::Files;
use riffle_view::{changes, counted};

use crate::failure::{Failure, Status};

#[derive(Args)]
pub(crate) struct Diff {
    /// The earlier profile
    old: PathBuf,

    /// The later profile
    new: PathBuf,

    /// List each item whose passive edges changed, and count it as a difference
    #[arg(long)]
    cost: bool,
}

impl Diff {
    pub fn run(self) -> Result<Status, Failure> {
        let (old, new) = (
            read_outcomes(&Files::default(), &self.old)?,
            read_outcomes(&Files::default(), &self.new)?,
        );
        let all = diff(&old, &new);
        let (results, costs) =
            all.split_at(all.partition_point(|change| change.change != Change::Cost));
        let listed = if self.cost { &all } else { results };
        let mut out = std::io::stdout().lock();
        write!(out, "{}", changes(listed))?;
        if let Some(note) = note_on_missing_meanings(&old, &new) {
            writeln!(out, "{note}")?;
        }
        if !costs.is_empty() {
            let [before, after] =
                [0, 1].map(|run| costs.iter().map(|change| change.counts[run]).sum::<u128>());
            let hint = if self.cost { "" } else { "; --cost lists them" };
            writeln!(
                out,
                "In cost alone, {} changed: {before} → {after} passive edges{hint}.",
                counted(costs.len(), "item")
            )?;
        }
        writeln!(
            out,
            "{} compared; {} changed in results.",
            counted(new.len(), "item"),
            results.len()
        )?;
        Ok(Status::found_if(!listed.is_empty()))
    }
}
