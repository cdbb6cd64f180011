//! A file that any number of threads read and write by position, with errors that name it.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::{Error, Result};

#[derive(Debug)]
pub(crate) struct Positioned {
    pub file: File,
    /// The name that the user knows it by.
    pub path: PathBuf,
}

impl Positioned {
    /// Opens a file to read, and gives its length.
    pub(super) fn open(path: &Path) -> Result<(Self, u64)> {
        if path.is_dir() {
            return Err(super::refusal(path, "this is a folder; name a file in it"));
        }
        let failure = |error| Error::Io { path: path.into(), action: "open", error };
        let file = File::open(path).map_err(failure)?;
        let length = file.metadata().map_err(failure)?.len();
        Ok((Self { file, path: path.into() }, length))
    }

    pub(super) fn duplicate(&self) -> Result<Self> {
        let file = self.file.try_clone().map_err(|error| self.failure("open", error))?;
        Ok(Self { file, path: self.path.clone() })
    }

    /// The file from `offset` on, for one reader at a time.
    pub(super) fn reader(&self, offset: u64) -> Result<File> {
        let mut file = self.duplicate()?.file;
        file.seek(SeekFrom::Start(offset)).map_err(|error| self.failure("read", error))?;
        Ok(file)
    }

    /// A piece of a header, whose size the caller has limited.
    pub(super) fn bytes(&self, range: Range<u64>) -> Result<Vec<u8>> {
        let mut bytes = vec![0; range.end.saturating_sub(range.start) as usize];
        self.read(range.start, &mut bytes).map(|()| bytes)
    }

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
