//! `riffle check`.

use std::io::Write;

use clap::Args;
use riffle_grammar::{Diagnostic, LoadError, Project, Severity};
use riffle_view::counted;

use crate::arguments::GrammarName;
use crate::failure::{Failure, Status};
use crate::{Bundle, diagnostics};

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    name: GrammarName,

    /// The mode to check [default: all]
    #[arg(short, long, value_name = "NAME")]
    mode: Option<String>,
}

impl Check {
    pub fn run(self, bundle: Bundle) -> Result<Status, Failure> {
        let (files, path) = bundle.require(&self.name.grammar)?;
        let (mut found, mut summaries) = (Vec::<Diagnostic>::new(), String::new());
        match Project::open(files, &path) {
            Err(LoadError(errors)) => found = errors,
            Ok(project) => {
                let only = self.mode.as_deref().map(|mode| project.mode(mode)).transpose()?;
                for mode in project.modes().filter(|&mode| only.is_none_or(|only| only == mode)) {
                    let diagnostics = match project.load(Some(mode), None) {
                        Err(LoadError(diagnostics)) => diagnostics,
                        Ok(grammar) => {
                            let types = counted(grammar.signature.types().types().len(), "type");
                            let (rules, words) = (
                                counted(grammar.rules.len(), "rule"),
                                grammar.lexicon.entries().len(),
                            );
                            summaries += &format!(
                                "{}, mode {mode}: {types}, {rules}, lexicon of {words}\n",
                                grammar.name
                            );
                            grammar.warnings.clone()
                        }
                    };
                    // The modes share a core, and with it the core's faults.
                    let new: Vec<Diagnostic> =
                        diagnostics.into_iter().filter(|d| !found.contains(d)).collect();
                    found.extend(new);
                }
            }
        }
        let mut out = anstream::stdout().lock();
        found
            .iter()
            .try_for_each(|diagnostic| out.write_all(diagnostics::render(diagnostic).as_bytes()))?;
        let errors =
            found.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
        writeln!(
            out,
            "{summaries}{}, {}",
            counted(errors, "error"),
            counted(found.len() - errors, "warning")
        )?;
        Ok(Status::found_if(!found.is_empty()))
    }
}
