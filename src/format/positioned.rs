//! A file that any number of threads read and write by position, with errors that name it.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use crate::{Error, Result};

#[derive(Debug)]
pub(crate) struct Positioned {
    pub file: File,
    /// The name that the user knows it by.
    pub path: PathBuf,
}

impl Positioned {
    pub fn read(&self, mut offset: u64, mut bytes: &mut [u8]) -> Result<()> {
        while !bytes.is_empty() {
            match read_at(&self.file, bytes, offset) {
                Ok(0) => return Err(self.refusal("the file shrank while it was being read")),
                Ok(count) => (offset, bytes) = (offset + count as u64, &mut bytes[count..]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(self.failure("read", error)),
            }
        }
        Ok(())
    }

    pub fn write(&self, mut offset: u64, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            match write_at(&self.file, bytes, offset) {
                Ok(0) => return Err(self.failure("write", io::ErrorKind::WriteZero.into())),
                Ok(count) => (offset, bytes) = (offset + count as u64, &bytes[count..]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(self.failure("write", error)),
            }
        }
        Ok(())
    }

    pub fn refusal(&self, cause: impl Into<String>) -> Error {
        super::refusal(&self.path, cause)
    }

    pub fn failure(&self, action: &'static str, error: io::Error) -> Error {
        Error::Io { path: self.path.clone(), action, error }
    }
}

fn read_at(file: &File, bytes: &mut [u8], offset: u64) -> io::Result<usize> {
    #[cfg(unix)]
    return std::os::unix::fs::FileExt::read_at(file, bytes, offset);
    #[cfg(windows)]
    return std::os::windows::fs::FileExt::seek_read(file, bytes, offset);
}

fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<usize> {
    #[cfg(unix)]
    return std::os::unix::fs::FileExt::write_at(file, bytes, offset);
    #[cfg(windows)]
    return std::os::windows::fs::FileExt::seek_write(file, bytes, offset);
}
