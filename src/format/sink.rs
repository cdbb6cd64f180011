//! An output file of any format, written by position from any number of threads or processes.
//!
//! Samples go to a partial file beside the output, which takes the output's name in one rename.
//! Until then an older output is untouched, and an input of that name stays readable even after.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::{Description, Positioned, header, refusal};
use crate::{Error, Result};

/// An output in the making. Elements that are never written are zero.
#[derive(Debug)]
pub(crate) struct Sink {
    file: Positioned,
    partial: PathBuf,
    target: PathBuf,
}

impl Sink {
    /// Starts the output `path` in `file`, or goes on with the samples that it already holds.
    /// Its name is `partial`, under [`Sink::folder`]; short of a commit, the caller removes it.
    pub fn adopt(
        path: &Path,
        description: Description,
        file: File,
        partial: &Path,
    ) -> Result<Self> {
        let (header, target) = (header(path, &description)?, target(path)?);
        let file = Positioned { file, path: path.into() };
        file.write(0, &header)?;
        let description = Description { data_offset: header.len() as u64, ..description };
        let length = description.byte_range(0..description.elements()).end;
        file.file.set_len(length).map_err(|error| file.failure("write", error))?;
        Ok(Self { file, partial: partial.into(), target })
    }

    /// The folder that will hold the output `path`, with symbolic links followed.
    pub fn folder(path: &Path) -> Result<PathBuf> {
        Ok(parent(&target(path)?).into())
    }

    /// Takes samples in C order from the end of the [`header`], as their encoding stores them.
    pub fn file(&self) -> &File {
        &self.file.file
    }

    /// Gives the finished file the output's name.
    pub fn commit(self) -> Result<()> {
        // The data must be durable before the name is, or a power cut could leave a hollow output.
        self.file.file.sync_data().map_err(|error| self.file.failure("write", error))?;
        fs::rename(&self.partial, &self.target).map_err(|e| self.file.failure("create", e))?;
        // Some systems cannot sync a folder, and the output is whole either way.
        let _ = File::open(parent(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

/// The name to replace: what `path` leads to, so that a symbolic link stays one.
fn target(path: &Path) -> Result<PathBuf> {
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => Err(refusal(path, "this is a folder; name a file in it")),
        Ok(old) if !old.is_file() => Err(refusal(path, "this is a pipe or a device; name a file")),
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(Error::Io { path: path.into(), action: "create", error })
        }
        // A loop of links was an error above.
        _ => match fs::read_link(path) {
            Ok(next) => target(&parent(path).join(next)),
            Err(_) if parent(path).is_dir() => Ok(path.into()),
            Err(_) => {
                let folder = parent(path).display();
                Err(refusal(path, format!("there is no folder {folder}; make it first")))
            }
        },
    }
}

fn parent(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
