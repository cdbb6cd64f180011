//! An input file of any format, read by position from any number of threads.

use std::fs::{self, File};
use std::path::Path;

use wide::bytemuck;

use super::{Description, Positioned, fortran, parse_header, refusal};
use crate::{Error, Result, Sample};

/// Bytes decoded at a time: enough to hide a system call, few enough to stay in L2.
const BUFFER: usize = 1 << 17;

/// An open input. Every element that its description counts was in the file when it was opened.
#[derive(Debug)]
pub(crate) struct Source {
    file: Positioned,
    description: Description,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self> {
        let failure = |error| Error::Io { path: path.into(), action: "open", error };
        // Opening a pipe would wait for its writer, so look first.
        let kind = fs::metadata(path).map_err(failure)?.file_type();
        if kind.is_dir() {
            return Err(refusal(path, "this is a folder; name a file in it"));
        }
        if !kind.is_file() {
            return Err(refusal(path, "this is a pipe or a device; save it to a file first"));
        }
        let file = Positioned { file: File::open(path).map_err(failure)?, path: path.into() };
        let length = file.file.metadata().map_err(failure)?.len();
        Ok(Self { description: parse_header(&file, length)?, file })
    }

    pub fn description(&self) -> &Description {
        &self.description
    }

    pub fn path(&self) -> &Path {
        &self.file.path
    }

    /// For mappings and cache hints; [`Description::byte_range`] says where the samples are.
    pub fn file(&self) -> &File {
        &self.file.file
    }

    /// Fills `samples` with the elements from `start` on, counted in C order.
    pub fn read<S: Sample>(&self, start: usize, samples: &mut [S]) -> Result<()> {
        if self.description.fortran_order {
            fortran::read(self, start, samples)
        } else {
            self.read_stored(start, samples)
        }
    }

    /// Fills `samples` with the elements from `start` on, counted in the order of storage.
    pub fn read_stored<S: Sample>(&self, start: usize, samples: &mut [S]) -> Result<()> {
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
