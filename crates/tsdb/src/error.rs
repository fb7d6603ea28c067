//! What can go wrong with suites and profiles.

use std::io;
use std::path::{Path, PathBuf};

use riffle_text::{LineError, ReadError};

/// A suite or profile cannot be read or written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A file cannot be read, or a line of it is at fault.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A file cannot be written.
    #[error("cannot write {}: {source}", path.display())]
    Write {
        /// The file or its folder.
        path: PathBuf,
        /// The system's reason.
        source: io::Error,
    },
    /// A file or folder is not what it should be.
    #[error("{} {fault}", path.display())]
    Unusable {
        /// The file or folder.
        path: PathBuf,
        /// What is wrong, as the rest of a sentence.
        fault: String,
    },
}

impl Error {
    /// A fault of the file or folder at `path`, as the rest of a sentence about it.
    pub fn unusable(path: &Path, fault: impl Into<String>) -> Self {
        Self::Unusable { path: path.to_owned(), fault: fault.into() }
    }

    /// Turns the system's reason into a failure to write `path`.
    pub fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Write { path: path.to_owned(), source }
    }

    pub(crate) fn in_line(path: &Path, fault: LineError) -> Self {
        Self::Read(ReadError::Malformed { path: path.to_owned(), fault })
    }
}
