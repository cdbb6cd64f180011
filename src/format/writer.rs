//! An output that is written from front to back, and whose length need not be known at the start.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::output::{self, Length};
use super::{Description, Format, Sink, refusal};
use crate::{Error, Result, Sample};

pub(crate) struct Writer {
    path: PathBuf,
    description: Description,
    out: Output,
    elements: usize,
    clipped: u64,
    bytes: Vec<u8>,
}

enum Output {
    /// With the frames that its header has promised.
    Pipe(Box<dyn Write + Send>, Option<usize>),
    /// With its name until it is committed.
    File(File, PathBuf),
}

impl Writer {
    /// Starts on standard output if `path` is `-`, and else on the pipe or device of that name.
    /// The first axis of `description` gives way to `frames`.
    pub fn pipe(path: &Path, description: Description, frames: Option<usize>) -> Result<Self> {
        if path.as_os_str() != "-" {
            let failure = |error| Error::Io { path: path.into(), action: "open", error };
            let pipe = File::options().write(true).open(path).map_err(failure)?;
            return Self::stream(path, Box::new(pipe), description, frames);
        }
        let path = Path::new("standard output");
        if io::stdout().is_terminal() {
            return Err(refusal(path, "this is a terminal; send the samples to a pipe or a file"));
        }
        Self::stream(path, Box::new(io::stdout()), description, frames)
    }

    pub(super) fn stream(
        path: &Path,
        out: Box<dyn Write + Send>,
        mut description: Description,
        frames: Option<usize>,
    ) -> Result<Self> {
        if !matches!(description.format, Format::Wav | Format::Raw) {
            return Err(refusal(path, "a pipe takes only WAV or raw samples; name a file"));
        }
        if let Some(first) = description.shape.first_mut() {
            *first = frames.unwrap_or(0);
        }
        let length = if frames.is_some() { Length::Known } else { Length::Unknown };
        let header = output::header_for(path, &description, length)?;
        Self::start(path, description, Output::Pipe(out, frames), header)
    }

    /// Starts the output `path` in `file`, which is empty and is named as for [`Sink::adopt`].
    pub fn file(path: &Path, description: Description, file: File, partial: &Path) -> Result<Self> {
        let header = output::header_for(path, &description, Length::Paged)?;
        Self::start(path, description, Output::File(file, partial.into()), header)
    }

    fn start(path: &Path, description: Description, out: Output, bytes: Vec<u8>) -> Result<Self> {
        let mut writer =
            Self { path: path.into(), description, out, elements: 0, clipped: 0, bytes };
        writer.send()?;
        Ok(writer)
    }

    /// Appends whole frames, and passes them on at once.
    pub fn write<S: Sample>(&mut self, samples: &[S]) -> Result<()> {
        let encoding = self.description.encoding;
        self.bytes.resize(samples.len() * encoding.bytes(), 0);
        self.clipped += encoding.encode(samples, &mut self.bytes) as u64;
        self.elements += samples.len();
        self.send()
    }

    fn send(&mut self) -> Result<()> {
        let out: &mut dyn Write = match &mut self.out {
            Output::Pipe(pipe, _) => pipe,
            Output::File(file, _) => file,
        };
        let sent = out.write_all(&self.bytes).and_then(|()| out.flush());
        sent.map_err(|error| Error::Io { path: self.path.clone(), action: "write", error })
    }

    /// Ends the output, commits it if it is a file, and returns the number of clipped samples.
    pub fn finish(mut self) -> Result<u64> {
        if let [frames, rest @ ..] = &mut self.description.shape[..] {
            *frames = self.elements / rest.iter().product::<usize>().max(1);
        }
        match self.out {
            Output::File(file, partial) => {
                Sink::start(&self.path, self.description, Length::Paged, file, &partial)?
                    .commit()?;
            }
            // A reader that does not know the length would take a pad for a sample.
            Output::Pipe(_, None) => {}
            Output::Pipe(_, Some(_)) => {
                self.bytes = vec![0; output::padding(&self.description) as usize];
                self.send()?;
            }
        }
        Ok(self.clipped)
    }
}
