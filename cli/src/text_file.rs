//! Small files that the tool writes itself, whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use radixon::{Error, Result};

/// A place that could be written when it was checked.
pub struct TextFile {
    path: PathBuf,
    partial: PathBuf,
}

impl TextFile {
    /// Tries the place, so that long work is not lost for want of one.
    pub fn check(path: &Path) -> Result<Self> {
        // A link is followed, not replaced.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let mut partial = path.clone().into_os_string();
        partial.push(format!(".{}.partial", std::process::id()));
        let file = Self { path, partial: partial.into() };
        if file.path.exists() && !file.path.is_file() {
            return Err(file.failure(io::Error::other("it is not a regular file")));
        }
        let tried = File::create_new(&file.partial).and_then(|_| fs::remove_file(&file.partial));
        tried.map_err(|error| file.failure(error)).map(|()| file)
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Result<()> {
        let mut file = File::create_new(&self.partial).map_err(|error| self.failure(error))?;
        let written = file.write_all(bytes.as_ref()).and_then(|()| file.sync_all());
        drop(file);
        written.and_then(|()| fs::rename(&self.partial, &self.path)).map_err(|error| {
            let _ = fs::remove_file(&self.partial);
            self.failure(error)
        })
    }

    fn failure(&self, error: io::Error) -> Error {
        Error::Resources(format!("cannot write {}: {error}", self.path.display()))
    }
}
