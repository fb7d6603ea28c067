//! Writing the tables of a profile.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use riffle_text::Files;

use crate::{Database, Error, Row, Schema};

/// How a run by this program starts its `application` column.
pub const APPLICATION: &str = "Riffle";

/// Whether `folder` holds a profile that this program wrote, and nothing that was added to it:
/// no other file, and no treebanking.
pub fn is_own_profile(folder: &Path) -> bool {
    let Ok(profile) = Database::open(&Files::default(), folder) else { return false };
    let first = |table| profile.rows(table).ok()?.next()?.ok();
    let is_table = |entry: io::Result<fs::DirEntry>| {
        let name = entry.map(|entry| entry.file_name()).unwrap_or_default();
        let name = name.to_string_lossy();
        name == "relations" || profile.schema().table(name.trim_end_matches(".gz")).is_some()
    };
    first("run").is_some_and(|run| run.text("application").starts_with(APPLICATION))
        && ["tree", "decision", "preference"].into_iter().all(|table| first(table).is_none())
        && fs::read_dir(folder).is_ok_and(|mut entries| entries.all(is_table))
}

enum Stream {
    Plain(BufWriter<File>),
    Zipped(Box<GzEncoder<BufWriter<File>>>),
}

/// Writes rows into the tables of a folder.
pub struct Writer {
    folder: PathBuf,
    schema: Schema,
    gzip: bool,
    streams: HashMap<String, Stream>,
}

impl Writer {
    /// Starts a profile in `folder`. With `gzip`, tables that get rows are compressed.
    pub fn create(folder: &Path, schema: Schema, gzip: bool) -> Result<Self, Error> {
        let start = fs::create_dir_all(folder)
            .and_then(|()| fs::write(folder.join("relations"), schema.to_string()));
        start.map_err(Error::writing(folder))?;
        Ok(Self { folder: folder.to_owned(), schema, gzip, streams: HashMap::new() })
    }

    /// Adds a row to its table.
    pub fn write(&mut self, row: &Row) -> Result<(), Error> {
        self.write_line(row.table(), &row.line()).map_err(Error::writing(&self.folder))
    }

    /// Adds a row that is written out already, with its line feed.
    pub fn write_line(&mut self, table: &str, line: &str) -> io::Result<()> {
        match self.streams.get_mut(table) {
            Some(Stream::Plain(stream)) => stream.write_all(line.as_bytes()),
            Some(Stream::Zipped(stream)) => stream.write_all(line.as_bytes()),
            None if self.schema.table(table).is_none() => {
                Err(io::Error::other(format!("there is no table `{table}`")))
            }
            None => {
                let name = if self.gzip { format!("{table}.gz") } else { table.to_owned() };
                let file = BufWriter::new(File::create(self.folder.join(name))?);
                let stream = match self.gzip {
                    true => Stream::Zipped(Box::new(GzEncoder::new(file, Compression::default()))),
                    false => Stream::Plain(file),
                };
                self.streams.insert(table.to_owned(), stream);
                self.write_line(table, line)
            }
        }
    }

    /// Ends every table, and creates those that got no rows.
    pub fn finish(mut self) -> Result<(), Error> {
        let mut finish = |name: &str| {
            let file = match self.streams.remove(name) {
                Some(Stream::Plain(stream)) => stream,
                Some(Stream::Zipped(stream)) => stream.finish()?,
                None => return File::create(self.folder.join(name)).map(drop),
            };
            file.into_inner()?.sync_all()
        };
        self.schema
            .tables()
            .iter()
            .try_for_each(|table| finish(&table.name))
            .map_err(Error::writing(&self.folder))
    }
}
