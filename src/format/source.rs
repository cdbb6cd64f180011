//! An input of any format, read by position from any number of threads.

use std::fs::File;
use std::path::Path;

use wide::bytemuck;

use super::pipe::{Pipe, is_pipe};
use super::recognise::{self, OPENING};
use super::{
    Description, Format, Positioned, ReadOptions, Spool, TOO_LARGE, aiff, flac, fortran, npy, npz,
    raw, sigmf, text, wav,
};
use crate::{Error, Result, Sample};

/// Bytes decoded at a time: enough to hide a system call, few enough to stay in L2.
const BUFFER: usize = 1 << 17;

/// An open input. Every element that its description counts was in the file when it was opened.
#[derive(Debug)]
pub(crate) struct Source {
    file: Positioned,
    description: Description,
    origins: Vec<Positioned>,
}

impl Source {
    /// Opens a file, a member of one, or a pipe, and decodes it into `spool` if it must.
    pub fn open(path: &Path, options: &ReadOptions, spool: &Spool) -> Result<Self> {
        options.check()?;
        if is_pipe(path) {
            return Self::from_pipe(Pipe::open(path)?, options, spool);
        }
        if let Some((archive, member)) = npz::split_member(path) {
            let (file, _) = Positioned::open(&archive)?;
            let found = npz::open(&file, Some(&member), spool)?;
            return Self::new(found, vec![file], path);
        }
        if let Some(metadata) = sigmf::metadata_of(path, options)? {
            let (file, length) = Positioned::open(&metadata)?;
            return Self::parse(Format::Sigmf, file, length, options, spool)?.named(path);
        }
        let (file, length) = Positioned::open(path)?;
        let format = match flac::start(&file, length)? {
            Some(_) => Format::Flac,
            None => recognise::format(path, &file.bytes(0..length.min(OPENING as u64))?, options)?,
        };
        Self::parse(format, file, length, options, spool)
    }

    /// Copies all of a pipe, if it opens as something that can be read.
    pub(super) fn from_pipe(mut pipe: Pipe, options: &ReadOptions, spool: &Spool) -> Result<Self> {
        let (format, path) = (pipe.format(options)?, pipe.path.clone());
        let mut copy = spool.start()?;
        copy.copy(&mut pipe, &|error| Error::Io { path: path.clone(), action: "read", error })?;
        let (file, length) = copy.finish(&path)?;
        Ok(Self { origins: Vec::new(), ..Self::parse(format, file, length, options, spool)? })
    }

    fn parse(
        format: Format,
        file: Positioned,
        length: u64,
        options: &ReadOptions,
        spool: &Spool,
    ) -> Result<Self> {
        let in_place = |description| Ok::<_, Error>((file.duplicate()?, description));
        let mut origins = vec![file.duplicate()?];
        let found = match format {
            Format::Npy => in_place(npy::parse(&file, 0..length)?)?,
            Format::Wav => in_place(wav::parse(&file, length)?)?,
            Format::Aiff => in_place(aiff::parse(&file, length)?)?,
            Format::Raw => in_place(raw::describe(&file.path, length, options))?,
            Format::Npz => npz::open(&file, options.member.as_deref(), spool)?,
            Format::Flac => flac::decode(&file, length, spool)?,
            Format::Sigmf => sigmf::open(&file, length, spool, &mut origins)?,
            Format::Text => text::decode(&file, options, spool).map_err(|error| {
                match (error, Format::from_extension(&file.path)) {
                    (Error::File { cause, .. }, Some(named)) if named != Format::Text => {
                        let misnamed = recognise::misnamed(&file.path);
                        file.refusal(format!("{misnamed}; read as text, {cause}"))
                    }
                    (Error::File { cause, .. }, None)
                        if cause.starts_with("there are no numbers") =>
                    {
                        file.refusal(format!("{cause}; if these are raw samples, give --format"))
                    }
                    (error, _) => error,
                }
            })?,
        };
        Self::new(found, origins, &file.path)
    }

    fn new(
        found: (Positioned, Description),
        origins: Vec<Positioned>,
        path: &Path,
    ) -> Result<Self> {
        Self { file: found.0, description: found.1, origins }.named(path)
    }

    fn named(mut self, path: &Path) -> Result<Self> {
        self.file.path = path.into();
        self.description.checked_bytes().ok_or_else(|| self.file.refusal(TOO_LARGE))?;
        Ok(self)
    }

    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The name that the user knows it by.
    pub fn path(&self) -> &Path {
        &self.file.path
    }

    /// For mappings and cache hints; [`Description::byte_range`] says where the samples are.
    pub fn file(&self) -> &File {
        &self.file.file
    }

    /// The user's own files behind it: two for SigMF, none for a pipe, and otherwise one.
    pub fn origins(&self) -> &[Positioned] {
        &self.origins
    }

    /// Fills `samples` with the elements from `start` on, counted in C order.
    pub fn read<S: Sample>(&self, start: usize, samples: &mut [S]) -> Result<()> {
        if !self.description.fortran_order {
            return self.read_stored(start, samples);
        }
        let fetch =
            |start, out: &mut [u8]| self.read_stored::<S>(start, bytemuck::cast_slice_mut(out));
        let out = bytemuck::cast_slice_mut(samples);
        fortran::gather(&self.description.shape, size_of::<S>(), start, out, &fetch)
    }

    /// As [`Source::read`], but gives the bytes of each element as they are stored.
    pub fn read_bytes(&self, start: usize, bytes: &mut [u8]) -> Result<()> {
        let Description { shape, encoding, fortran_order, .. } = &self.description;
        let fetch = |start, out: &mut [u8]| {
            let elements = start..start + out.len() / encoding.bytes();
            self.file.read(self.description.byte_range(elements).start, out)
        };
        match fortran_order {
            true => fortran::gather(shape, encoding.bytes(), start, bytes, &fetch),
            false => fetch(start, bytes),
        }
    }

    /// Fills `samples` with the elements from `start` on, counted in the order of storage.
    fn read_stored<S: Sample>(&self, start: usize, samples: &mut [S]) -> Result<()> {
        let encoding = self.description.encoding;
        let mut offset = self.description.byte_range(start..start + samples.len()).start;
        if encoding.is_native::<S>() {
            return self.file.read(offset, bytemuck::cast_slice_mut(samples));
        }
        let step = BUFFER / encoding.bytes();
        let mut buffer = vec![0; step.min(samples.len()) * encoding.bytes()];
        for samples in samples.chunks_mut(step) {
            let bytes = &mut buffer[..samples.len() * encoding.bytes()];
            self.file.read(offset, bytes)?;
            encoding.decode(bytes, samples);
            offset += bytes.len() as u64;
        }
        Ok(())
    }
}
