//! An input of any format, read from front to back in constant memory.
//!
//! WAV and raw samples come straight from a pipe, as they arrive. All else goes through a `Source`.

use std::io::{self, Read};
use std::path::Path;

use super::pipe::{Pipe, is_pipe};
use super::{Description, Format, ReadOptions, Source, Spool, raw, refusal, wav};
use crate::{Result, Sample};

pub(crate) struct Reader(Input);

enum Input {
    /// A source, and its next element.
    Stored(Source, usize),
    Live(Live),
}

struct Live {
    pipe: Pipe,
    options: ReadOptions,
    /// Its shape counts the frames that have been read.
    description: Description,
    /// The bytes of samples that the header promises, if it knows.
    promised: Option<u64>,
    received: u64,
    started: bool,
    ended: bool,
    bytes: Vec<u8>,
}

impl Reader {
    pub fn open(path: &Path, options: &ReadOptions, spool: &Spool) -> Result<Self> {
        options.check()?;
        match is_pipe(path) {
            true => Self::from_pipe(Pipe::open(path)?, options, spool),
            false => Ok(Self(Input::Stored(Source::open(path, options, spool)?, 0))),
        }
    }

    pub(super) fn from_pipe(mut pipe: Pipe, options: &ReadOptions, spool: &Spool) -> Result<Self> {
        let header = match pipe.format(options)? {
            Format::Wav => wav::parse_stream(&mut pipe)?,
            Format::Raw => Some((raw::describe(&pipe.path, 0, options), None)),
            _ => None,
        };
        let Some((description, promised)) = header else {
            return Ok(Self(Input::Stored(Source::from_pipe(pipe, options, spool)?, 0)));
        };
        let (options, bytes) = (options.clone(), Vec::new());
        let (received, started, ended) = (0, false, false);
        let live = Live { pipe, options, description, promised, received, started, ended, bytes };
        Ok(Self(Input::Live(live)))
    }

    /// Until a pipe has ended, its shape counts only the frames so far, and warnings may follow.
    pub fn description(&self) -> &Description {
        match &self.0 {
            Input::Stored(source, _) => source.description(),
            Input::Live(live) => &live.description,
        }
    }

    /// The name that the user knows it by.
    pub fn path(&self) -> &Path {
        match &self.0 {
            Input::Stored(source, _) => source.path(),
            Input::Live(live) => &live.pipe.path,
        }
    }

    /// The length of the first axis, if that is certain. A pipe may break its header's promise.
    pub fn frames(&self) -> Option<usize> {
        match &self.0 {
            Input::Stored(source, _) => Some(*source.description().shape.first().unwrap_or(&1)),
            Input::Live(_) => None,
        }
    }

    /// Fills `samples`, which has room for whole frames, and returns the number of elements. It is
    /// less than the room only at the end.
    pub fn read<S: Sample>(&mut self, samples: &mut [S]) -> Result<usize> {
        match &mut self.0 {
            Input::Stored(source, next) => {
                let count = samples.len().min(source.description().elements() - *next);
                source.read(*next, &mut samples[..count])?;
                *next += count;
                Ok(count)
            }
            Input::Live(live) => {
                let count = live.fetch(samples.len())?;
                let encoding = live.description.encoding;
                encoding.decode(&live.bytes[..count * encoding.bytes()], &mut samples[..count]);
                Ok(count)
            }
        }
    }

    /// The same input, to be read by position. Nothing may have been read yet.
    pub fn into_source(self, spool: &Spool) -> Result<Source> {
        match self.0 {
            Input::Stored(source, _) => Ok(source),
            Input::Live(live) => {
                assert!(!live.started, "a pipe cannot be read twice");
                Source::from_pipe(live.pipe, &live.options, spool)
            }
        }
    }
}

impl Live {
    /// Reads the bytes of up to `elements`, and returns how many there are, in whole frames.
    fn fetch(&mut self, elements: usize) -> Result<usize> {
        let (channels, frame) = (self.description.channels(), self.description.frame_bytes());
        if !std::mem::replace(&mut self.started, true) {
            self.skip(self.description.data_offset)?;
        }
        if self.ended {
            return Ok(0);
        }
        let wanted = (elements / channels) as u64 * frame;
        let allowed = self.promised.map_or(wanted, |size| wanted.min(size - self.received));
        self.bytes.clear();
        let count = self.pipe.by_ref().take(allowed).read_to_end(&mut self.bytes);
        let count = count.map_err(|error| self.pipe.failure(error))? as u64;
        self.received += count;
        self.description.shape[0] = usize::try_from(self.received / frame).unwrap_or(usize::MAX);
        if count < wanted {
            self.end()?;
        }
        Ok((count / frame) as usize * channels)
    }

    fn skip(&mut self, count: u64) -> Result<u64> {
        let skipped = io::copy(&mut self.pipe.by_ref().take(count), &mut io::sink());
        skipped.map_err(|error| self.pipe.failure(error))
    }

    fn end(&mut self) -> Result<()> {
        self.ended = true;
        match self.promised {
            Some(size) if self.received < size => self.description.cut_short(size, self.received),
            Some(size) => {
                // Reading on spares the writer a broken pipe, and shows whether the size was true.
                let mut name = Vec::new();
                let read = self.pipe.by_ref().take(12).read_to_end(&mut name);
                let extra = read.map_err(|error| self.pipe.failure(error))? as u64;
                let extra = extra + self.skip(u64::from(u32::MAX))?;
                let warning = wav::surplus(&name, extra, size);
                let warning = warning.map_err(|cause| refusal(&self.pipe.path, cause))?;
                self.description.warnings.extend(warning);
            }
            None => self.description.count_frames(self.received),
        }
        Ok(())
    }
}

/// The samples of `bytes`, read as if from a pipe.
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub fn fuzz_pipe(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(Description, Vec<crate::Complex<f64>>)> {
    let pipe = Pipe::new("pipe".as_ref(), Box::new(io::Cursor::new(bytes.to_vec())));
    let spool = Spool { folder: &std::env::temp_dir(), cancel: &|| false };
    let mut reader = Reader::from_pipe(pipe, options, &spool)?;
    let (mut samples, block) = (Vec::new(), 7 * reader.description().channels().clamp(1, 65_535));
    loop {
        let start = samples.len();
        samples.resize(start + block, 0.0.into());
        let count = reader.read(&mut samples[start..])?;
        samples.truncate(start + count);
        if count == 0 {
            return Ok((reader.description().clone(), samples));
        }
    }
}
