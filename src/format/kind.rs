//! The kinds of file, and the names that stand for them.

use std::fmt;
use std::path::Path;

use super::{raw, refusal};
use crate::Result;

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
    /// One array of a NumPy archive. It is only read.
    Npz,
    /// WAV audio, in a RIFF, RIFX, RF64 or Wave64 container.
    Wav,
    /// FLAC audio. It is only read.
    Flac,
    /// AIFF or AIFF-C audio. It is only read.
    Aiff,
    /// A SigMF recording: a file of samples, and one of metadata.
    Sigmf,
    /// Samples without a header.
    Raw,
    /// A table of numbers, such as CSV.
    Text,
}

impl Format {
    /// The format that an output's name asks for. Standard output, `-`, takes WAV.
    pub(crate) fn of_output(path: &Path) -> Result<Self> {
        let choices = "end it in .npy or .wav, .csv, .sigmf-meta, or a raw type such as .cf32";
        let problem = match (Self::from_extension(path), extension(path).as_str()) {
            _ if path.as_os_str() == "-" => return Ok(Self::Wav),
            (Some(Self::Npz | Self::Flac | Self::Aiff), name) | (_, name @ "w64") => {
                format!(".{name} files are read but not written")
            }
            (Some(format), _) => return Ok(format),
            (None, "raw" | "bin" | "iq" | "pcm") => return Ok(Self::Raw),
            (None, _) => "the name does not say which format to write".into(),
        };
        Err(refusal(path, format!("{problem}; {choices}")))
    }

    /// The format of a file of this name, if the name says all that is needed to read it.
    pub(super) fn from_extension(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "npy" => Some(Self::Npy),
            "npz" => Some(Self::Npz),
            "wav" | "wave" | "rf64" | "w64" => Some(Self::Wav),
            "flac" => Some(Self::Flac),
            "aif" | "aiff" | "aifc" => Some(Self::Aiff),
            "sigmf-meta" | "sigmf-data" => Some(Self::Sigmf),
            "csv" | "tsv" | "txt" => Some(Self::Text),
            _ => raw::named_encoding(path).map(|_| Self::Raw),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Npy => "npy",
            Self::Npz => "npz",
            Self::Wav => "wav",
            Self::Flac => "flac",
            Self::Aiff => "aiff",
            Self::Sigmf => "sigmf",
            Self::Raw => "raw",
            Self::Text => "text",
        })
    }
}

/// In lower case, and empty if there is none.
pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
