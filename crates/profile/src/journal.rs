//! What a run has done so far, kept beside its profile until that is complete.
//!
//! The first line names the run. Each item then has a line with its number of rows and its outcome,
//! and a line for each row. Whatever follows the last complete item was cut off, and is dropped.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use riffle_tsdb::{Error, Row};

use crate::Tally;

const TITLE: &str = "Riffle: the items of an unfinished run";

pub(crate) struct Journal {
    path: PathBuf,
    file: File,
    pub tally: Tally,
}

/// What to do where an interrupted run is found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Earlier {
    Refuse,
    Resume,
    Replace,
}

fn whole_line(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    input.read_until(b'\n', &mut line)?;
    Ok(String::from_utf8(line).ok().filter(|line| line.ends_with('\n')))
}

impl Journal {
    /// The journal of the profile at `profile`. `identity` stands for all that its rows depend on.
    pub fn open(profile: &Path, identity: u64, earlier: Earlier) -> Result<Self, Error> {
        let profile = profile.canonicalize().unwrap_or_else(|_| profile.components().collect());
        let path = profile.with_added_extension("unfinished");
        let file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(&path)
            .map_err(Error::writing(&path))?;
        if matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            return Err(Error::unusable(&path, "belongs to a run that is still going on"));
        }
        let (mut journal, title) = (
            Self { path: path.clone(), file, tally: Tally::default() },
            format!("{TITLE} {identity:016x}\n"),
        );
        let found = whole_line(&mut BufReader::new(&journal.file))
            .map_err(Error::writing(&path))?
            .unwrap_or_default();
        let refusal = match earlier {
            _ if journal.file.metadata().is_ok_and(|file| file.len() == 0) => None,
            _ if !found.starts_with(TITLE) => {
                Some("exists, and is not this command's own; choose another place for the profile")
            }
            Earlier::Refuse => Some(
                "holds an interrupted run; give --resume to go on with it, or --force to start again",
            ),
            Earlier::Resume if found != title => Some(
                "holds a run of another grammar, suite or settings; give --force without --resume to start again",
            ),
            _ => None,
        };
        if let Some(refusal) = refusal {
            return Err(Error::unusable(&path, refusal));
        }
        let mut start = || {
            let (tally, end) = if earlier == Earlier::Resume && found == title {
                journal.read(|_, _| Ok(()))?
            } else {
                Default::default()
            };
            journal.tally = tally;
            journal.file.set_len(end)?;
            journal.file.seek(SeekFrom::End(0))?;
            journal.file.write_all(if end == 0 { title.as_bytes() } else { b"" })
        };
        start().map_err(Error::writing(&path))?;
        Ok(journal)
    }

    pub fn add(&mut self, rows: &[Row], outcome: Tally) -> Result<(), Error> {
        let mut record = format!("{} {} {}\n", rows.len(), outcome.parsed, outcome.errors);
        record.extend(rows.iter().map(|row| format!("{} {}", row.table(), row.line())));
        self.tally += outcome;
        self.file.write_all(record.as_bytes()).map_err(Error::writing(&self.path))
    }

    /// Calls `take` with the table and line of each row. Returns the tally, and where it ends.
    pub fn read(
        &mut self,
        mut take: impl FnMut(&str, &str) -> io::Result<()>,
    ) -> io::Result<(Tally, u64)> {
        self.file.rewind()?;
        let mut input = BufReader::new(&self.file);
        let (mut tally, mut end) =
            (Tally::default(), whole_line(&mut input)?.map_or(0, |title| title.len()));
        while let Some(head) = whole_line(&mut input)? {
            let numbers: Option<Vec<u64>> =
                head.split_whitespace().map(|number| number.parse().ok()).collect();
            let Some(&[rows, parsed @ 0..=1, errors @ 0..=1]) = numbers.as_deref() else { break };
            let mut length = head.len();
            for _ in 0..rows {
                let line = whole_line(&mut input)?.unwrap_or_default();
                let Some((table, row)) = line.split_once(' ') else {
                    return Ok((tally, end as u64));
                };
                take(table, row)?;
                length += line.len();
            }
            tally += Tally { items: 1, parsed, errors };
            end += length;
        }
        Ok((tally, end as u64))
    }

    pub fn remove(self) -> Result<(), Error> {
        drop(self.file);
        fs::remove_file(&self.path).map_err(Error::writing(&self.path))
    }
}
