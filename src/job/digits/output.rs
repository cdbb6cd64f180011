//! The way out for digits: into a draft, past the check, and only then to the output.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Request;
use super::check::{self, Residues};
use crate::format::is_pipe;
use crate::job::io::failure;
use crate::job::workspace::{Draft, Places};
use crate::{Error, Result};

pub struct Output {
    draft: Draft,
    /// The name that the draft is for. For a stream it is made up, and never taken.
    pub path: PathBuf,
    stream: Option<PathBuf>,
    /// Those of the digits so far.
    residues: Residues,
    pub digits: u64,
}

impl Output {
    pub fn new(request: &Request) -> Result<Self> {
        let stream = is_pipe(&request.output).then(|| request.output.clone());
        let path = match stream {
            None => request.output.clone(),
            Some(_) => {
                let parent = request.scratch.clone().unwrap_or_else(std::env::temp_dir);
                Places::temporary(&parent).home.with_extension("")
            }
        };
        Ok(Self {
            draft: Draft::new(&path)?,
            path,
            stream,
            residues: Residues::default(),
            digits: 0,
        })
    }

    pub fn is_stream(&self) -> bool {
        self.stream.is_some()
    }

    /// A private folder, from which files named `partial.*` are removed in the end.
    pub fn folder(&self) -> &Path {
        self.draft.folder()
    }

    pub fn punctuate(&mut self, text: &[u8]) -> Result<()> {
        self.draft.file().write_all(text).map_err(failure("write", &self.path))
    }

    pub fn write(&mut self, digits: &[u8]) -> Result<()> {
        self.residues.append(digits);
        self.digits += digits.len() as u64;
        self.punctuate(digits)
    }

    /// Ends the line, unless the digits lack the residues that they must have.
    pub fn verify(&mut self, expected: Residues) -> Result<()> {
        if self.residues != expected {
            return Err(self.failed_check(check::DESCRIPTION));
        }
        self.punctuate(b"\n")
    }

    pub fn failed_check(&self, check: &str) -> Error {
        Error::File {
            path: self.stream.clone().unwrap_or_else(|| self.path.clone()),
            cause: format!(
                "the digits failed their check by {check}, and were discarded; unless an input \
                 changed meanwhile, suspect the memory or the disk, and run the job again"
            ),
        }
    }

    pub fn sync(&self) -> Result<()> {
        if self.is_stream() {
            return Ok(());
        }
        self.draft.file().sync_data().map_err(failure("write", &self.path))
    }

    pub fn commit(self) -> Result<()> {
        let Some(stream) = &self.stream else { return self.draft.commit() };
        let mut digits = File::open(self.draft.partial()).map_err(failure("read", &self.path))?;
        let mut copy = |to: &mut dyn Write| io::copy(&mut digits, to).and_then(|_| to.flush());
        let copied = match stream.to_str() {
            Some("-") => copy(&mut io::stdout().lock()),
            _ => File::options().write(true).open(stream).and_then(|mut pipe| copy(&mut pipe)),
        };
        copied.map_err(failure("write", stream))
    }
}
