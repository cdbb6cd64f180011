//! An input that can be read only once, from front to back, but whose opening can be looked at.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::recognise::{self, OPENING};
use super::{Format, ReadOptions, wav};
use crate::{Error, Result};

/// Whether `path` is `-`, which stands for standard input or output, or names a pipe or a device.
pub fn is_pipe(path: impl AsRef<Path>) -> bool {
    let path = path.as_ref();
    path.as_os_str() == "-"
        || fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir())
}

pub(super) struct Pipe {
    pub path: PathBuf,
    input: Box<dyn Read + Send>,
    /// What has been looked at, and how much of that has since been read.
    seen: Vec<u8>,
    used: usize,
}

impl Pipe {
    pub fn open(path: &Path) -> Result<Self> {
        if path.as_os_str() == "-" {
            return Ok(Self::new("standard input".as_ref(), Box::new(io::stdin())));
        }
        let failure = |error| Error::Io { path: path.into(), action: "open", error };
        Ok(Self::new(path, Box::new(File::open(path).map_err(failure)?)))
    }

    pub fn new(path: &Path, input: Box<dyn Read + Send>) -> Self {
        Self { path: path.into(), input, seen: Vec::new(), used: 0 }
    }

    pub fn format(&mut self, options: &ReadOptions) -> Result<Format> {
        // A live WAV stream should not have to wait for more than its header.
        if wav::recognises(self.opening(16)?) {
            return Ok(Format::Wav);
        }
        let path = self.path.clone();
        recognise::format(&path, self.opening(OPENING)?, options)
    }

    /// The first `count` bytes, or all if there are fewer. They are still to be read.
    pub fn opening(&mut self, count: usize) -> Result<&[u8]> {
        let missing = count.saturating_sub(self.seen.len()) as u64;
        let outcome = self.input.by_ref().take(missing).read_to_end(&mut self.seen);
        outcome.map_err(|error| self.failure(error))?;
        Ok(&self.seen[..count.min(self.seen.len())])
    }

    pub fn failure(&self, error: io::Error) -> Error {
        Error::Io { path: self.path.clone(), action: "read", error }
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.used == self.seen.len() {
            return self.input.read(buffer);
        }
        let count = (&self.seen[self.used..]).read(buffer)?;
        self.used += count;
        Ok(count)
    }
}
