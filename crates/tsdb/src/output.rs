//! A folder that appears whole or not at all.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::Error;

/// A folder that is written beside its destination, and takes its place when it is complete.
/// If it is dropped before that, it is removed and the destination stays as it was.
#[derive(Debug)]
pub struct OutputFolder {
    /// Holds the new folder, and for a moment the old one.
    staging: TempDir,
    new: PathBuf,
    destination: PathBuf,
}

impl OutputFolder {
    /// Starts the folder for `destination`. Something that is there already is replaced only with
    /// `force`, and only if `is_own` knows it for the same kind of output.
    pub fn create(
        destination: &Path,
        force: bool,
        is_own: impl Fn(&Path) -> bool,
    ) -> Result<Self, Error> {
        let is_free = fs::read_dir(destination)
            .map_or(!destination.exists(), |mut entries| entries.next().is_none());
        if !is_free && !is_own(destination) {
            return Err(Error::unusable(
                destination,
                "exists, and is not this command's own output, or has had files added; choose another place",
            ));
        }
        if !is_free && !force {
            return Err(Error::unusable(destination, "exists; give --force to replace it"));
        }
        let start = || {
            let destination =
                destination.canonicalize().or_else(|_| std::path::absolute(destination))?;
            let parent = destination.parent().unwrap_or(&destination);
            fs::create_dir_all(parent)?;
            let staging = tempfile::Builder::new().prefix(".riffle-").tempdir_in(parent)?;
            let new = staging.path().join("new");
            fs::create_dir(&new)?;
            Ok(Self { staging, new, destination })
        };
        start().map_err(Error::writing(destination))
    }

    /// Where to write.
    pub fn path(&self) -> &Path {
        &self.new
    }

    /// Puts the folder in its place.
    pub fn commit(self) -> Result<(), Error> {
        let old = self.staging.path().join("old");
        if self.destination.exists() {
            fs::rename(&self.destination, &old).map_err(Error::writing(&self.destination))?;
        }
        fs::rename(&self.new, &self.destination).map_err(|error| {
            if old.exists() && fs::rename(&old, &self.destination).is_err() {
                // The old output must outlive the staging folder.
                let _ = self.staging.keep();
            }
            Error::writing(&self.destination)(error)
        })
    }
}
