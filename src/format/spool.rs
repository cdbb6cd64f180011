//! Nameless temporary files, for samples that cannot be read by position where they are.
//!
//! The system frees such a file when it is closed, even if the process is killed.

use std::fs::File;
use std::io::{BufWriter, ErrorKind, Read, Write};
use std::path::Path;

use super::Positioned;
use crate::{Error, Result};

const BUFFER: usize = 1 << 16;

/// Where to spool, and whether to stop.
#[derive(Clone, Copy)]
pub(crate) struct Spool<'a> {
    pub folder: &'a Path,
    pub cancel: &'a dyn Fn() -> bool,
}

impl<'a> Spool<'a> {
    pub fn file(&self) -> Result<File> {
        tempfile::tempfile_in(self.folder).map_err(|error| self.failure(error))
    }

    pub(super) fn start(&self) -> Result<Spooling<'a>> {
        let file = self.file()?;
        Ok(Spooling { spool: *self, out: BufWriter::with_capacity(BUFFER, file), length: 0 })
    }

    fn failure(&self, error: std::io::Error) -> Error {
        Error::Io { path: self.folder.into(), action: "write a temporary file in", error }
    }
}

/// A spool file that is being filled.
pub(super) struct Spooling<'a> {
    spool: Spool<'a>,
    out: BufWriter<File>,
    length: u64,
}

impl Spooling<'_> {
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let flushes = self.out.buffer().len() + bytes.len() >= BUFFER;
        if flushes && (self.spool.cancel)() {
            return Err(Error::Cancelled("cancelled while reading an input".into()));
        }
        self.length += bytes.len() as u64;
        self.out.write_all(bytes).map_err(|error| self.spool.failure(error))
    }

    /// Appends all of `input`, whose errors `failure` explains.
    pub fn copy(
        &mut self,
        input: &mut dyn Read,
        failure: &dyn Fn(std::io::Error) -> Error,
    ) -> Result<()> {
        let mut buffer = vec![0; BUFFER];
        loop {
            match input.read(&mut buffer) {
                Ok(0) => return Ok(()),
                Ok(count) => self.write(&buffer[..count])?,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(failure(error)),
            }
        }
    }

    /// The file, which errors will call `path`, and its length.
    pub fn finish(self, path: &Path) -> Result<(Positioned, u64)> {
        let file = self.out.into_inner().map_err(|error| self.spool.failure(error.into_error()))?;
        Ok((Positioned { file, path: path.into() }, self.length))
    }
}
