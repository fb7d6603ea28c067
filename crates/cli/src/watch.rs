//! Noticing that files were saved.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use riffle_grammar::{Diagnostic, Grammar};

/// How long a watcher rests between two looks.
pub(crate) const PAUSE: Duration = Duration::from_millis(200);

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).and_then(|file| Ok((file.modified()?, file.len()))).ok()
}

/// Files with their last known states. Polling works on network drives and in containers too.
#[derive(Default)]
pub(crate) struct Watched(BTreeMap<PathBuf, Stamp>);

impl Watched {
    /// Adds a file, or the files of a folder.
    pub fn add(&mut self, path: &Path) {
        let inside = fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path());
        for path in inside
            .filter(|inner| inner.is_file())
            .chain(Some(path.to_owned()).filter(|path| !path.is_dir()))
        {
            self.0.entry(path).or_insert_with_key(|path| stamp(path));
        }
    }

    pub fn add_grammar(&mut self, grammar: &Grammar) {
        grammar.files.iter().for_each(|path| self.add(path));
    }

    /// Adds where a failed load may be mended: the files at fault, and any that is yet to be made.
    pub fn add_errors(&mut self, errors: &[Diagnostic]) {
        for path in errors.iter().filter_map(|error| Some(&error.location.as_ref()?.path)) {
            let folder = path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new("."));
            self.0.entry(folder.to_owned()).or_insert_with_key(|folder| stamp(folder));
            let sources =
                fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
            sources
                .filter(|path| path.extension().is_some_and(|kind| kind == "tdl"))
                .chain([path.clone()])
                .for_each(|path| self.add(&path));
        }
    }

    /// Whether any has changed since the last time that this was asked.
    pub fn changed(&mut self) -> bool {
        let changed = self.0.iter_mut().map(|(path, known)| {
            let now = stamp(path);
            std::mem::replace(known, now) != now
        });
        changed.filter(|&changed| changed).count() > 0
    }

    /// Waits for a change, and then until the editor has finished writing.
    pub fn wait(&mut self) {
        while !self.changed() {
            std::thread::sleep(PAUSE);
        }
        loop {
            std::thread::sleep(PAUSE / 4);
            if !self.changed() {
                return;
            }
        }
    }
}
