//! An output file of any format, written by position from any number of threads.
//!
//! Samples go to a partial file beside the output, which takes the output's name in one rename.
//! Until then an older output is untouched, and an input of that name stays readable even after.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempPath;
use wide::bytemuck;

use super::positioned::{BUFFER, Positioned};
use super::{Description, header, refusal};
use crate::{Error, Result, Sample};

/// An output in the making. Elements that are never written are zero.
#[derive(Debug)]
pub(crate) struct Sink {
    file: Positioned,
    description: Description,
    /// Removes the partial file when it is dropped, unless that is to be resumed.
    partial: TempPath,
    target: PathBuf,
}

impl Sink {
    /// Starts the output `path`. Dropping the sink before [`Sink::commit`] leaves nothing behind.
    pub fn create(path: &Path, description: Description) -> Result<Self> {
        Self::start(path, description, |folder| {
            // Opened here because the crate's own files are private, unlike an ordinary new one.
            let mut builder = tempfile::Builder::new();
            builder.prefix(".radixon-").suffix(".partial");
            Ok(builder.make_in(folder, |path| File::create_new(path))?.into_parts())
        })
    }

    /// Starts the output `path` in `file`, or goes on with the samples that it already holds.
    /// Its name is `partial`, in [`Sink::folder`], and it outlives a sink that is dropped.
    pub fn adopt(
        path: &Path,
        description: Description,
        file: File,
        partial: &Path,
    ) -> Result<Self> {
        Self::start(path, description, |_| {
            let mut partial = TempPath::try_from_path(partial)?;
            partial.disable_cleanup(true);
            Ok((file, partial))
        })
    }

    fn start(
        path: &Path,
        mut description: Description,
        open: impl FnOnce(&Path) -> io::Result<(File, TempPath)>,
    ) -> Result<Self> {
        let header = header(path, &description)?;
        description.data_offset = header.len() as u64;
        let target = target(path)?;
        let (file, partial) = open(parent(&target)).map_err(|error| Error::Io {
            path: path.into(),
            action: "create",
            error,
        })?;
        let file = Positioned { file, path: path.into() };
        file.write(0, &header)?;
        let length = description.byte_range(0..description.elements()).end;
        file.file.set_len(length).map_err(|error| file.failure("write", error))?;
        Ok(Self { file, description, partial, target })
    }

    /// The folder that will hold the output `path`, with symbolic links followed.
    pub fn folder(path: &Path) -> Result<PathBuf> {
        Ok(parent(&target(path)?).into())
    }

    pub fn description(&self) -> &Description {
        &self.description
    }

    /// For cache hints; [`Description::byte_range`] says where the samples are.
    pub fn file(&self) -> &File {
        &self.file.file
    }

    /// Stores `samples` as the elements from `start` on, counted in C order.
    pub fn write<S: Sample>(&self, start: usize, samples: &[S]) -> Result<()> {
        let encoding = self.description.encoding;
        let mut offset = self.description.byte_range(start..start + samples.len()).start;
        if encoding.is_native::<S>() {
            return self.file.write(offset, bytemuck::cast_slice(samples));
        }
        let step = BUFFER / encoding.bytes();
        let mut buffer = vec![0; step.min(samples.len()) * encoding.bytes()];
        for samples in samples.chunks(step) {
            let bytes = &mut buffer[..samples.len() * encoding.bytes()];
            encoding.encode(samples, bytes);
            self.file.write(offset, bytes)?;
            offset += bytes.len() as u64;
        }
        Ok(())
    }

    /// Gives the finished file the output's name.
    pub fn commit(self) -> Result<()> {
        // The data must be durable before the name is, or a power cut could leave a hollow output.
        self.file.file.sync_data().map_err(|error| self.file.failure("write", error))?;
        self.partial.persist(&self.target).map_err(|e| self.file.failure("create", e.error))?;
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
