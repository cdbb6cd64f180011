//! Sample files: NumPy's `.npy` and WAV.
//!
//! A format only parses and writes headers. What a header says is a [`Description`]; after it come
//! samples of one fixed size, which jobs read and write by position without knowing the format.

#![forbid(unsafe_code)]

mod codec;
mod description;
mod encoding;
mod fortran;
mod npy;
mod positioned;
mod sink;
mod source;
#[cfg(test)]
mod tests;
mod wav;

use std::fmt;
use std::path::Path;

pub use description::Description;
pub use encoding::Encoding;
pub(crate) use positioned::Positioned;
pub(crate) use sink::Sink;
pub(crate) use source::Source;

use crate::{Error, Result};

/// Reads the header of the file at `path`, and checks it against the file's length.
///
/// ```
/// let file = radixon::format::describe("examples/data/hall.wav")?;
/// println!("{} samples of {}", file.elements(), file.encoding);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn describe(path: impl AsRef<Path>) -> Result<Description> {
    Source::open(path.as_ref()).map(|source| source.description().clone())
}

/// A kind of file.
///
/// ```
/// use radixon::format::{Format, describe};
///
/// assert_eq!(describe("examples/data/dry.wav")?.format, Format::Wav);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A NumPy array.
    Npy,
    /// WAV audio, in a RIFF, RIFX or RF64 container.
    Wav,
}

impl Format {
    /// The format that an output's name asks for.
    pub(crate) fn of_output(path: &Path) -> Result<Self> {
        Self::from_extension(path).ok_or_else(|| {
            refusal(path, "the name does not say which format to write; end it in .npy or .wav")
        })
    }

    fn from_extension(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "npy" => Some(Self::Npy),
            "wav" | "wave" | "rf64" => Some(Self::Wav),
            _ => None,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Npy => "npy",
            Self::Wav => "wav",
        })
    }
}

/// Openings of files that people mistake for ones we read, and what to do about each.
const STRANGERS: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a zip archive, perhaps a .npz; unzip it and name one of its .npy files"),
    (b"\x1f\x8b", "compressed with gzip; decompress it first"),
    (b"fLaC", "FLAC audio; convert it to WAV first"),
    (b"FORM", "AIFF audio; convert it to WAV first"),
    (b"OggS", "Ogg audio; convert it to WAV first"),
    (b"ID3", "MP3 audio; convert it to WAV first"),
    (b"riff\x2e\x91", "Wave64 audio; convert it to WAV or RF64 first"),
    (b"version https://git-lfs", "a Git LFS pointer; run `git lfs pull` to fetch the real file"),
];

/// Recognises a file of `length` bytes by its content, and parses its header.
fn parse_header(file: &Positioned, length: u64) -> Result<Description> {
    let mut opening = [0; 24];
    let opening = &mut opening[..length.min(24) as usize];
    file.read(0, opening)?;
    if opening.starts_with(npy::MAGIC) {
        return npy::parse(file, length);
    }
    if wav::recognises(opening) {
        return wav::parse(file, length);
    }
    let stranger = STRANGERS.iter().find(|(magic, _)| opening.starts_with(magic));
    Err(file.refusal(match (stranger, Format::from_extension(&file.path)) {
        _ if length == 0 => "the file is empty".into(),
        (Some((_, what)), _) => format!("this is {what}"),
        (None, Some(format)) => {
            format!("despite its name it is not a .{format} file, or its header is damaged")
        }
        (None, None) => "the format is not recognised; .npy and WAV files can be read".into(),
    }))
}

/// The bytes that precede the samples of the file `path`, or why its format cannot hold them.
pub(crate) fn header(path: &Path, description: &Description) -> Result<Vec<u8>> {
    let bytes = description.checked_bytes().ok_or_else(|| refusal(path, TOO_LARGE))?;
    // Large jobs write out of order and past the cache, which is cheapest in whole pages.
    let paged = bytes >= 1 << 26;
    match description.format {
        Format::Npy => npy::header(description, paged),
        Format::Wav => wav::header(description, paged),
    }
    .map_err(|cause| refusal(path, cause))
}

const PAGE: usize = 4096;
const TOO_LARGE: &str = "the shape has more elements than this machine can address";

fn refusal(path: &Path, cause: impl Into<String>) -> Error {
    Error::File { path: path.into(), cause: cause.into() }
}
