//! `riffle compare`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use riffle_grammar::{Grammar, Project};
use riffle_profile::Comparison;
use riffle_tsdb::{Error, OutputFolder, is_own_profile};
use riffle_view::{PLOT_FILES, csv_report, html_report, plots, text_report};

use crate::arguments::{GrammarName, Parsing};
use crate::failure::{Failure, Status};
use crate::terminal::{note, progress_bar};
use crate::{Bundle, loading};

const HTML: &str = "report.html";
const CSV: &str = "report.csv";

#[derive(Args)]
pub(crate) struct Compare {
    #[command(flatten)]
    name: GrammarName,

    /// A skeleton, a profile or a text file [default: the grammar's own]
    suite: Option<PathBuf>,

    /// A mode to compare; may be repeated [default: all, or with --against each grammar's first]
    #[arg(short, long, value_name = "NAME")]
    mode: Vec<String>,

    /// Compare with another grammar
    #[arg(long, value_name = "GRAMMAR")]
    against: Option<PathBuf>,

    /// Write the profiles, report.html, report.csv and the plots into this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,

    /// Replace a comparison that Riffle wrote there before
    #[arg(long)]
    force: bool,

    #[command(flatten)]
    parsing: Parsing,
}

fn is_own_comparison(folder: &Path) -> bool {
    let is_own = |entry: fs::DirEntry| {
        let name = entry.file_name();
        PLOT_FILES.iter().chain(&[HTML, CSV]).any(|own| name == *own)
            || is_own_profile(&entry.path())
    };
    [HTML, CSV].iter().all(|name| folder.join(name).is_file())
        && fs::read_dir(folder)
            .is_ok_and(|mut entries| entries.all(|entry| entry.is_ok_and(is_own)))
}

impl Compare {
    pub fn run(self, bundle: Bundle) -> Result<Status, Failure> {
        let project = bundle.open(&self.name.grammar)?;
        let suite = loading::suite(&project, self.suite.as_deref())?;
        let sides = self.sides(&project, bundle)?;
        let folder = self
            .output
            .as_ref()
            .map(|path| OutputFolder::create(path, self.force, is_own_comparison))
            .transpose()?;
        let (bar, workers) = (progress_bar(suite.count()?), self.parsing.workers(usize::MAX));
        let comparison = Comparison::run(
            &sides,
            &suite,
            workers,
            folder.as_ref().map(OutputFolder::path),
            || bar.inc(1),
        )?;
        drop(bar);
        if let Some(folder) = folder {
            let pages = [(HTML, html_report(&comparison, &project.name()))]
                .into_iter()
                .chain(plots(&comparison));
            for (name, bytes) in pages
                .map(|(name, text)| (name, text.into_bytes()))
                .chain([(CSV, csv_report(&comparison)?)])
            {
                fs::write(folder.path().join(name), bytes)
                    .map_err(Error::writing(folder.path()))?;
            }
            folder.commit()?;
        }
        write!(std::io::stdout(), "{}", text_report(&comparison))?;
        self.output
            .iter()
            .for_each(|path| note(format_args!("The report is {}", path.join(HTML).display())));
        Ok(Status::Clean)
    }

    /// The grammars to compare, each with a name that no other has.
    fn sides(&self, project: &Project, bundle: Bundle) -> Result<Vec<(String, Grammar)>, Failure> {
        let against = self.against.as_ref().map(|name| bundle.open(name)).transpose()?;
        let mut modes: Vec<Option<&str>> =
            self.mode.iter().map(|mode| Some(mode.as_str())).collect();
        if modes.is_empty() {
            modes =
                if against.is_some() { vec![None] } else { project.modes().map(Some).collect() };
        }
        let mut sides: Vec<(String, Grammar)> = Vec::new();
        for project in std::iter::once(project).chain(&against) {
            for &mode in &modes {
                let grammar = loading::load(project, mode)?;
                let name = match (&against, modes.len()) {
                    (None, _) => grammar.mode.clone(),
                    (Some(_), 1) => grammar.name.clone(),
                    (Some(_), _) => format!("{}-{}", grammar.name, grammar.mode),
                };
                let is_taken = sides.iter().any(|(other, _)| *other == name);
                sides.push((
                    if is_taken { format!("{name}-{}", sides.len() + 1) } else { name },
                    grammar,
                ));
            }
        }
        if sides.len() == 1 {
            note("There is only one mode to measure; --against names a second grammar.");
        }
        Ok(sides)
    }
}
