//! An output file of any format, written by position from any number of threads or processes.
//!
//! Samples go to a partial file beside the output, which takes the output's name in one rename.
//! Until then an older output is untouched, and an input of that name stays readable even after.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::output::{self, Length};
use super::{Description, Format, Positioned, refusal, sigmf, text};
use crate::{Error, Result};

/// An output in the making. Elements that are never written are zero.
#[derive(Debug)]
pub(crate) struct Sink {
    file: Positioned,
    description: Description,
    partial: PathBuf,
    target: PathBuf,
}

impl Sink {
    /// Starts the output `path` in `file`, or goes on with the samples that it already holds.
    /// The caller writes them in C order from the end of the header, as their encoding stores them.
    /// The file's name is `partial`, under [`Sink::folder`]. The caller removes what is left of it,
    /// and of files whose names begin with its name, whether or not it was committed.
    pub fn adopt(
        path: &Path,
        description: Description,
        file: File,
        partial: &Path,
    ) -> Result<Self> {
        let length = Length::of(&description);
        Self::start(path, description, length, file, partial)
    }

    pub(super) fn start(
        path: &Path,
        description: Description,
        length: Length,
        file: File,
        partial: &Path,
    ) -> Result<Self> {
        let header = output::header_for(path, &description, length)?;
        let target = target(&Self::main_file(path))?;
        let file = Positioned { file, path: path.into() };
        file.write(0, &header)?;
        let description = Description { data_offset: header.len() as u64, ..description };
        let end = description.byte_range(0..description.elements()).end;
        let length = end + output::padding(&description);
        file.file.set_len(length).map_err(|error| file.failure("write", error))?;
        Ok(Self { file, description, partial: partial.into(), target })
    }

    /// The file that will hold the samples of the output `path`: itself, but for SigMF's metadata.
    pub fn main_file(path: &Path) -> PathBuf {
        match Format::from_extension(path) {
            Some(Format::Sigmf) => sigmf::sibling(path, sigmf::DATA),
            _ => path.into(),
        }
    }

    /// The folder that will hold the output `path`, with symbolic links followed.
    pub fn folder(path: &Path) -> Result<PathBuf> {
        if Format::from_extension(path) == Some(Format::Sigmf) {
            target(&sigmf::sibling(path, sigmf::META))?;
        }
        Ok(parent(&target(&Self::main_file(path))?).into())
    }

    /// Gives the finished file the output's name.
    pub fn commit(self) -> Result<()> {
        // The data must be durable before the name is, or a power cut could leave a hollow output.
        let sync = || self.file.file.sync_data().map_err(|e| self.file.failure("write", e));
        match self.description.format {
            Format::Text => self.commit_text()?,
            Format::Sigmf => sync().and_then(|()| self.commit_pair())?,
            _ => sync().and_then(|()| self.rename(&self.partial, &self.target))?,
        }
        // Some systems cannot sync a folder, and the output is whole either way.
        let _ = File::open(parent(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }

    fn commit_text(&self) -> Result<()> {
        let (description, path) = (&self.description, &self.file.path);
        let samples = Positioned { path: path.clone(), ..Positioned::open(&self.partial)?.0 };
        let (end, frame) =
            (description.byte_range(0..description.elements()).end, description.frame_bytes());
        let step = (1_u64 << 16).next_multiple_of(frame);
        let rows = (0..end).step_by(step as usize).map(|start| {
            Ok(text::rows(path, description, &samples.bytes(start..end.min(start + step))?))
        });
        let heading = Ok(text::heading(path, description));
        let draft = self.draft("text", &mut std::iter::once(heading).chain(rows))?;
        self.rename(&draft, &self.target)?;
        let _ = fs::remove_file(&self.partial);
        Ok(())
    }

    /// No system renames two files at once. Without its metadata a recording is not one, so that
    /// goes first and comes last: new samples never lie beside old metadata. A failure undoes all.
    fn commit_pair(&self) -> Result<()> {
        let json = sigmf::metadata(&self.description).map_err(|cause| self.file.refusal(cause))?;
        let draft = self.draft("meta", &mut std::iter::once(Ok(json.into())))?;
        let metadata = target(&sigmf::sibling(&self.file.path, sigmf::META))?;
        let old = ["old-meta", "old-data"].map(|name| self.partial.with_extension(name));
        let mut moves = vec![(&metadata, &old[0]), (&self.target, &old[1])];
        moves.retain(|(file, _)| file.exists());
        moves.extend([(&self.partial, &self.target), (&draft, &metadata)]);
        for (done, (from, to)) in moves.iter().enumerate() {
            if let Err(error) = self.rename(from, to) {
                let _ = moves[..done].iter().rev().try_for_each(|(from, to)| fs::rename(to, from));
                return Err(error);
            }
        }
        for file in old {
            let _ = fs::remove_file(file);
        }
        Ok(())
    }

    /// Makes a durable file of `pieces` beside the partial one, and returns its name.
    fn draft(
        &self,
        kind: &str,
        pieces: &mut dyn Iterator<Item = Result<Vec<u8>>>,
    ) -> Result<PathBuf> {
        let failure = |error| self.file.failure("write", error);
        let path = self.partial.with_extension(kind);
        let mut file = File::create(&path).map_err(failure)?;
        for piece in pieces {
            file.write_all(&piece?).map_err(failure)?;
        }
        file.sync_data().map_err(failure)?;
        Ok(path)
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<()> {
        fs::rename(from, to).map_err(|error| self.file.failure("create", error))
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
