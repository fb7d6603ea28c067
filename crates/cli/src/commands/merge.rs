//! `riffle merge`.

use std::path::PathBuf;

use clap::Args;
use riffle_view::counted;

use crate::arguments::ProfileOutput;
use crate::failure::{Failure, Status};
use crate::terminal::note;

#[derive(Args)]
pub(crate) struct Merge {
    /// All the shards of one run, in any order
    #[arg(required = true, value_name = "PROFILE")]
    shards: Vec<PathBuf>,

    #[command(flatten)]
    output: ProfileOutput,
}

impl Merge {
    pub fn run(self) -> Result<Status, Failure> {
        let output = self.output.output();
        let items = riffle_profile::merge(&self.shards, output)?;
        note(format_args!("Wrote {}: {}", output.path.display(), counted(items, "item")));
        Ok(Status::Clean)
    }
}
