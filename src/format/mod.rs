//! Sample files: NumPy arrays, WAV, FLAC, AIFF, SigMF, raw samples and text.
//!
//! [`describe`] says what a file holds, and [`read`] loads it. [`ReadOptions`] does the same for
//! files that need a word of explanation. Files are written by [jobs](crate::job).
//!
//! ```
//! let (file, samples) = radixon::format::read::<f32>("examples/data/hall.wav")?;
//! assert_eq!(samples.len(), file.shape[0] * file.shape[1]);
//! # Ok::<(), radixon::Error>(())
//! ```

// Every input comes down to a `Description` and samples of one fixed size, which jobs read by
// position from a `Source` without knowing the format. A format whose samples do not lie so is
// decoded into a `Spool` first. A `Sink` is the reverse, and `Reader` and `Writer` serve pipes.
#![forbid(unsafe_code)]

mod aiff;
mod codec;
mod description;
mod encoding;
mod flac;
mod fortran;
mod kind;
mod npy;
mod npz;
mod options;
mod output;
mod pipe;
mod positioned;
mod raw;
mod reader;
mod recognise;
mod sigmf;
mod sink;
mod source;
mod spool;
#[cfg(test)]
mod tests;
mod text;
mod wav;
mod writer;

use std::path::Path;

pub use description::Description;
pub use encoding::Encoding;
pub use kind::Format;
pub use options::ReadOptions;
pub(crate) use output::header;
pub use pipe::is_pipe;
pub(crate) use positioned::Positioned;
pub(crate) use reader::Reader;
#[cfg(fuzzing)]
pub use reader::fuzz_pipe;
pub(crate) use sink::Sink;
pub(crate) use source::Source;
pub(crate) use spool::Spool;
pub use text::Columns;
pub(crate) use writer::Writer;

use crate::{Error, Result, Sample};

/// What the file at `path` holds: [`ReadOptions::describe`] with no options.
///
/// ```
/// let file = radixon::format::describe("examples/data/hall.wav")?;
/// println!("{} samples of {}", file.elements(), file.encoding);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn describe(path: impl AsRef<Path>) -> Result<Description> {
    ReadOptions::new().describe(path)
}

/// All the samples of the file at `path`: [`ReadOptions::read`] with no options.
pub fn read<S: Sample>(path: impl AsRef<Path>) -> Result<(Description, Vec<S>)> {
    ReadOptions::new().read(path)
}

const PAGE: usize = 4096;
/// As many as a WAV header can count.
const MAX_CHANNELS: usize = 65_535;
const TOO_LARGE: &str = "the shape has more elements than this machine can address";

fn refusal(path: &Path, cause: impl Into<String>) -> Error {
    Error::File { path: path.into(), cause: cause.into() }
}

/// The opening of a file's own text, without anything that a terminal or a viewer would act on.
fn plain(text: &str) -> String {
    let turns_text = |c| matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let harmless = |c: char| match c {
        '\t' => ' ',
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() || turns_text(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.trim().chars().take(64).map(harmless).collect()
}

/// The opening of a file's own text, for a message: in quotes, with control characters escaped.
fn quoted(text: &str) -> String {
    format!("{:?}", text.trim_end().chars().take(40).collect::<String>())
}
