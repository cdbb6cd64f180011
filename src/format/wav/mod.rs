//! The WAV header: RIFF, its big-endian twin RIFX, and RF64 and Wave64 for more than 4 GiB.
//!
//! ```text
//! RIFF size WAVE | ds64 (RF64 only) | fmt  | others | data | others
//! ```
//!
//! Writers that cannot seek, or that were stopped, leave wrong sizes, so the length of the file
//! has the last word.

mod chunks;
mod fmt;

pub(super) use chunks::MAX_CHUNKS;
use chunks::{Chunk, Chunks, WAVE64};

use super::codec::unsigned;
use super::output::{self, Length};
use super::pipe::Pipe;
use super::{Description, PAGE, Positioned, refusal};
use crate::Result;

const WRAP: u64 = 1 << 32;
/// How much of a pipe is held in memory in search of its samples, before it is spooled instead.
const MAX_HELD: u64 = 1 << 20;

pub(super) fn recognises(opening: &[u8]) -> bool {
    matches!(opening.first_chunk(), Some(b"RIFF" | b"RIFX" | b"RF64" | b"BW64"))
        || opening.starts_with(WAVE64)
}

/// What the chunks up to the samples say.
struct Header {
    /// It has no frames yet.
    description: Description,
    data: Chunk,
    /// Whether the size of the data has 64 bits.
    long: bool,
}

impl Header {
    /// The inner error is the cause of a refusal.
    fn read(chunks: &mut Chunks) -> Result<Result<Self, String>> {
        let (name, head) = chunks.widths();
        let kind = (chunks.bytes)(head, 4)?;
        if kind.len() == 4 && !kind.eq_ignore_ascii_case(b"WAVE") {
            let kind = kind.escape_ascii();
            return Ok(Err(format!("this RIFF file holds \"{kind}\", not WAV audio")));
        }
        let (mut format, mut data, mut long_size) = (None, None, None);
        let mut place = head + name;
        for _ in 0..MAX_CHUNKS {
            let Some(mut chunk) = chunks.at(place)? else { break };
            match &chunk.name {
                b"fmt " if chunk.end() <= chunks.length => {
                    format = Some((chunks.bytes)(chunk.start, chunk.size.min(40))?);
                }
                b"ds64" => long_size = Some(unsigned(&(chunks.bytes)(chunk.start + 8, 8)?, false)),
                b"data" => {
                    chunk.size = long_size.filter(|_| chunk.size == WRAP - 1).unwrap_or(chunk.size);
                    data = Some(chunk);
                }
                _ => {}
            }
            if let (Some(data), Some(format)) = (data, &format) {
                // Sox writes a Wave64 header twice where it cannot seek, and once more at the end.
                if chunks.wave64 && (chunks.bytes)(data.start, 16)? == WAVE64 {
                    return Ok(Err(
                        "the header is repeated, as sox leaves Wave64 in a pipe; use WAV there"
                            .into(),
                    ));
                }
                let long = long_size.is_some() || chunks.wave64;
                return Ok(fmt::parse(format, chunks.big_endian).map(|description| Self {
                    description: Description { data_offset: data.start, ..description },
                    data,
                    long,
                }));
            }
            place = chunks.after(chunk)?;
        }
        let missing = if format.is_none() { "fmt" } else { "data" };
        Ok(Err(format!(
            "the WAV header is cut short or damaged: no {missing} chunk was found; copy or save \
             the file again"
        )))
    }

    /// Whether the size is what ffmpeg, sox, arecord and others write to a pipe.
    fn has_placeholder(&self, wave64: bool) -> bool {
        let (size, frame) = (self.data.size, self.description.frame_bytes());
        // Sox rounds its own to whole frames.
        let is = |mark: u64| size == mark || size == mark - mark % frame;
        match self.long {
            true => wave64 && size >= 1 << 62,
            false => [WRAP - 1, WRAP / 2, WRAP / 2 - 1, 0x7fff_f000].into_iter().any(is),
        }
    }
}

pub(super) fn parse(file: &Positioned, length: u64) -> Result<Description> {
    let mut bytes = |place: u64, count| file.bytes(place..length.min(place + count));
    let mut chunks = Chunks::new(&mut bytes, length)?;
    let header = Header::read(&mut chunks)?.map_err(|cause| file.refusal(cause))?;
    let unknown = header.has_placeholder(chunks.wave64);
    let Header { mut description, data, long } = header;

    let present = length - data.start;
    let wrapped = data.size + present.saturating_sub(data.size) / WRAP * WRAP;
    let warnings = &mut description.warnings;
    let size = if chunks.ends_well(data)? {
        data.size
    } else if unknown {
        present
    } else if data.size > present {
        description.cut_short(data.size, present);
        return Ok(description);
    } else if data.size == 0 {
        warnings.push("the header was never finished; the whole file is read".into());
        present
    } else if !long && wrapped > data.size {
        warnings.push("the recording has run past the 4 GiB that its header can count".into());
        if chunks.ends_well(Chunk { size: wrapped, ..data })? { wrapped } else { present }
    } else {
        warnings.push(ignored(present - data.size));
        data.size
    };
    // Ffmpeg counts the padding of Wave64 as data.
    let spare = size % description.frame_bytes();
    description.count_frames(if chunks.wave64 && size % 8 == 0 && spare < 8 {
        size - spare
    } else {
        size
    });
    Ok(description)
}

fn ignored(bytes: u64) -> String {
    format!("{bytes} bytes after the end of the samples are ignored")
}

/// A description of no frames, and the size of the samples if the header knows it. `None` if the
/// header is too long to hold, or comes after the samples. Nothing is taken from the pipe.
pub(super) fn parse_stream(pipe: &mut Pipe) -> Result<Option<(Description, Option<u64>)>> {
    let (path, mut too_long) = (pipe.path.clone(), false);
    let mut bytes = |place: u64, count| {
        too_long |= place + count > MAX_HELD;
        let opening = pipe.opening(if too_long { 0 } else { (place + count) as usize })?;
        Ok(opening.get(place as usize..).unwrap_or_default().to_vec())
    };
    let mut chunks = Chunks::new(&mut bytes, 1 << 62)?;
    let (header, wave64) = (Header::read(&mut chunks)?, chunks.wave64);
    let header = match header {
        _ if too_long => return Ok(None),
        header => header.map_err(|cause| refusal(&path, cause))?,
    };
    let Chunk { start, size, .. } = header.data;
    let unknown = header.has_placeholder(wave64)
        || size == 0 && !pipe.opening(start as usize + 4)?.ends_with(b"LIST");
    Ok(Some((header.description, (!unknown).then_some(size))))
}

/// The warning for `extra` bytes in a pipe, which follow `size` bytes of samples and open so.
pub(super) fn surplus(opening: &[u8], extra: u64, size: u64) -> Result<Option<String>, String> {
    if extra >= WRAP {
        return Err("the recording runs past the 4 GiB that its header can count, which a pipe \
                    shows too late; name the file itself"
            .into());
    }
    let pad = usize::from(size % 2 == 1 && opening.first() == Some(&0));
    let chunk = opening.get(pad..pad + 8).filter(|head| chunks::is_name(&head[..4]));
    let fits = |head: &[u8]| unsigned(&head[4..], false).min(unsigned(&head[4..], true)) < extra;
    Ok((extra >= 8 && !chunk.is_some_and(fits)).then(|| ignored(extra)))
}

/// The header of an output: RIFF if its sizes fit, and RF64 if not.
pub(super) fn header(description: &Description, length: Length) -> Result<Vec<u8>, String> {
    let short = |size: u64| u32::try_from(size).unwrap_or(u32::MAX).to_le_bytes();
    let chunk = |name: &[u8], body: &[u8]| [name, &short(body.len() as u64), body].concat();
    let mut chunks = chunk(b"fmt ", &fmt::body(description)?);
    if length == Length::Unknown {
        return Ok([b"RIFF", &short(WRAP), b"WAVE", &chunks[..], b"data", &short(WRAP)].concat());
    }
    let frames = *description.shape.first().unwrap_or(&1) as u64;
    let data = frames * description.frame_bytes();
    if description.encoding.is_float() {
        chunks.extend(chunk(b"fact", &short(frames)));
    }
    let paged = length == Length::Paged;
    let rest = data + output::padding(description);
    let size = |chunks: usize| rest + if paged { PAGE - 8 } else { chunks + 12 } as u64;
    let long = size(chunks.len()) >= WRAP - 1;
    if long {
        let sizes = [size(chunks.len() + 36), data, frames].map(u64::to_le_bytes).concat();
        chunks = [chunk(b"ds64", &[&sizes[..], &[0; 4]].concat()), chunks].concat();
    }
    let size = size(chunks.len());
    if paged {
        chunks.extend(chunk(b"JUNK", &vec![0; PAGE - 12 - chunks.len() - 16]));
    }
    let (magic, size, data) = if long { (b"RF64", WRAP, WRAP) } else { (b"RIFF", size, data) };
    Ok([magic, &short(size), b"WAVE", &chunks[..], b"data", &short(data)].concat())
}
