//! The WAV header: RIFF, its big-endian twin RIFX, and RF64 for more than 4 GiB.
//!
//! ```text
//! RIFF size WAVE | ds64 (RF64 only) | fmt  | others | data | others
//! ```
//!
//! Each chunk is a name, a 32-bit size, and a body padded to an even length. Writers that cannot
//! seek, or that were stopped, leave wrong sizes, so the length of the file has the last word.

use super::encoding::{Encoding, Scalar};
use super::{Description, Format, PAGE, Positioned};
use crate::Result;

const PCM: u64 = 1;
const FLOAT: u64 = 3;
const A_LAW: u64 = 6;
const MU_LAW: u64 = 7;
const EXTENSIBLE: u64 = 0xfffe;
/// What follows the format tag in an extensible header's GUID.
const GUID_TAIL: &[u8] = b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
/// The last eight bytes of the GUID of Ambisonic B-format, whose samples are stored as usual.
const AMBISONIC: &[u8] = b"\x86\x44\xc8\xc1\xca\0\0\0";
/// Real files have about ten. The limit makes a file of zeros a quick refusal.
const MAX_CHUNKS: usize = 4096;
const WRAP: u64 = 1 << 32;

pub(super) fn recognises(opening: &[u8]) -> bool {
    matches!(opening.first_chunk(), Some(b"RIFF" | b"RIFX" | b"RF64" | b"BW64"))
}

pub(super) fn parse(file: &Positioned, length: u64) -> Result<Description> {
    let mut chunks = Chunks { file, length, big_endian: false };
    let opening = chunks.bytes(0, 12)?;
    if opening.len() == 12 && &opening[8..] != b"WAVE" {
        let kind = opening[8..].escape_ascii();
        return Err(file.refusal(format!("this RIFF file holds \"{kind}\", not WAV audio")));
    }
    chunks.big_endian = opening.starts_with(b"RIFX");

    let (mut description, mut data, mut long_size) = (None, None, None);
    let mut place = 12;
    for _ in 0..MAX_CHUNKS {
        let Some(mut chunk) = chunks.at(place)? else { break };
        match &chunk.name {
            b"fmt " if chunk.start + chunk.size <= length => {
                let body = chunks.bytes(chunk.start, chunk.size.min(40))?;
                description = Some(chunks.format(&body).map_err(|cause| file.refusal(cause))?);
            }
            b"ds64" => long_size = Some(chunks.number(&chunks.bytes(chunk.start + 8, 8)?)),
            b"data" => {
                chunk.size = long_size.filter(|_| chunk.size == WRAP - 1).unwrap_or(chunk.size);
                data = Some(chunk);
            }
            _ => {}
        }
        if let (Some(data), Some(_)) = (data, &description) {
            return chunks.measure(description.unwrap(), data, long_size.is_some());
        }
        place = chunks.after(chunk)?;
    }
    let missing = if description.is_none() { "fmt" } else { "data" };
    Err(file.refusal(format!(
        "the WAV header is cut short or damaged: no {missing} chunk was found; copy or save the \
         file again"
    )))
}

#[derive(Clone, Copy)]
struct Chunk {
    name: [u8; 4],
    /// Where the body starts, and its size by its own word.
    start: u64,
    size: u64,
}

/// A file of `length` bytes, seen as chunks.
struct Chunks<'a> {
    file: &'a Positioned,
    length: u64,
    big_endian: bool,
}

impl Chunks<'_> {
    /// As many of the `count` bytes at `place` as the file has.
    fn bytes(&self, place: u64, count: u64) -> Result<Vec<u8>> {
        let mut bytes = vec![0; count.min(self.length.saturating_sub(place)) as usize];
        self.file.read(place, &mut bytes)?;
        Ok(bytes)
    }

    fn number(&self, bytes: &[u8]) -> u64 {
        let push = |number, &byte| number << 8 | u64::from(byte);
        if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }
    }

    fn at(&self, place: u64) -> Result<Option<Chunk>> {
        let bytes = self.bytes(place, 8)?;
        let parts = bytes.split_first_chunk().filter(|_| bytes.len() == 8);
        Ok(parts.map(|(&name, size)| Chunk { name, start: place + 8, size: self.number(size) }))
    }

    /// Whether what lies at `place` has a printable name, and fits in the file.
    fn is_chunk(&self, place: u64) -> Result<bool> {
        Ok(self.at(place)?.is_some_and(|Chunk { name, start, size }| {
            name.iter().all(|byte| matches!(byte, b' '..=b'~')) && start + size <= self.length
        }))
    }

    /// Where the next chunk is. Some writers leave out the pad byte, which is otherwise zero.
    fn after(&self, chunk: Chunk) -> Result<u64> {
        let end = chunk.start.saturating_add(chunk.size).min(self.length);
        let padded = chunk.size % 2 == 1
            && (self.is_chunk(end + 1)? || !self.bytes(end, 1)?.iter().any(u8::is_ascii_graphic));
        Ok(end + u64::from(padded))
    }

    /// Parses the body of a `fmt ` chunk, into a description of no frames.
    fn format(&self, body: &[u8]) -> Result<Description, String> {
        let field = |start: usize, bytes: usize| match body.get(start..start + bytes) {
            Some(bytes) => Ok(self.number(bytes)),
            None => Err(format!("the fmt chunk is too short, at {} bytes", body.len())),
        };
        let (mut tag, channels, rate) = (field(0, 2)?, field(2, 2)?, field(4, 4)?);
        let (frame, bits) = (field(12, 2)?, field(14, 2)?);
        let (extensible, mut mask) = (tag == EXTENSIBLE, 0);
        if extensible {
            field(24, 16)?;
            // In RIFX some writers swap the GUID's first four bytes as one number, and some as two.
            (tag, mask) = (field(24, 2)? | field(26, 2)?, field(20, 4)?);
            if body[32..] != GUID_TAIL[6..] && &body[32..] != AMBISONIC {
                return Err(compressed("an unknown codec"));
            }
        }
        if channels == 0 || rate == 0 {
            return Err(format!("the header is damaged: {channels} channels at {rate} Hz"));
        }
        let packed = bits.div_ceil(8);
        let slot = if frame == 0 { packed } else { frame / channels };
        let whole = frame.is_multiple_of(channels);
        let scalar = match (tag, slot) {
            // ALSA's S24_LE. An extensible header promises the high bytes instead.
            (PCM, 4) if whole && bits == 24 && !extensible => Scalar::PcmLow24,
            (PCM, 1) if whole && packed == 1 => Scalar::PcmOffset8,
            (PCM, 2..=8) if whole && (packed == slot || extensible && packed < slot) => {
                Scalar::Pcm(slot as u8)
            }
            (FLOAT, 4 | 8) if whole && packed == slot => Scalar::Float(slot as u8),
            (A_LAW, 1) if whole => Scalar::ALaw,
            (MU_LAW, 1) if whole => Scalar::MuLaw,
            (PCM | FLOAT | A_LAW | MU_LAW, _) => {
                return Err(format!(
                    "the header is damaged or unusual: {channels} channels of {bits}-bit samples \
                     with format tag {tag}, in frames of {frame} bytes"
                ));
            }
            (2 | 0x11, _) => return Err(compressed("ADPCM")),
            (0x31, _) => return Err(compressed("GSM")),
            (0x50 | 0x55, _) => return Err(compressed("MPEG")),
            _ => return Err(compressed(&format!("codec {tag:#06x}"))),
        };
        let encoding = Encoding { scalar, complex: false, big_endian: self.big_endian };
        let shape = if channels == 1 { vec![0] } else { vec![0, channels as usize] };
        Ok(Description {
            sample_rate: Some(rate as f64),
            channel_mask: (mask != 0).then_some(mask as u32),
            ..Description::new(Format::Wav, shape, encoding)
        })
    }

    /// Counts the frames in `data`, whose size has 64 bits if `long`.
    fn measure(
        &self,
        mut description: Description,
        data: Chunk,
        long: bool,
    ) -> Result<Description> {
        let frame = (description.shape.get(1).unwrap_or(&1) * description.encoding.bytes()) as u64;
        let present = self.length - data.start;
        // What ffmpeg, sox, arecord and others write to a pipe; sox rounds it to whole frames.
        let unknown = !long
            && [WRAP - 1, WRAP / 2, WRAP / 2 - 1, 0x7fff_f000]
                .iter()
                .any(|&mark| data.size == mark || data.size == mark - mark % frame);
        let ends_well = |size| -> Result<bool> {
            let next = self.after(Chunk { size, ..data })?;
            Ok(size <= present && (next >= self.length || self.is_chunk(next)?))
        };
        let wrapped = data.size + present.saturating_sub(data.size) / WRAP * WRAP;
        let warnings = &mut description.warnings;
        let size = if ends_well(data.size)? {
            data.size
        } else if unknown {
            present
        } else if data.size > present {
            warnings.push(format!(
                "the recording is cut short: the header promises {} frames, and the {} that are \
                 there are read",
                data.size / frame,
                present / frame
            ));
            present - present % frame
        } else if data.size == 0 {
            warnings.push("the header was never finished; the whole file is read".into());
            present
        } else if !long && wrapped > data.size {
            warnings.push("the recording has run past the 4 GiB that its header can count".into());
            if ends_well(wrapped)? { wrapped } else { present }
        } else {
            let extra = present - data.size;
            warnings.push(format!("{extra} bytes after the end of the samples are ignored"));
            data.size
        };
        // One byte more may be the pad.
        if size % frame > 1 {
            warnings.push("the last frame is incomplete, and is left out".into());
        }
        description.shape[0] = usize::try_from(size / frame).unwrap_or(usize::MAX);
        description.data_offset = data.start;
        description.checked_bytes().ok_or_else(|| self.file.refusal(super::TOO_LARGE))?;
        Ok(description)
    }
}

fn compressed(codec: &str) -> String {
    format!("the audio is compressed with {codec}; convert it to PCM or float WAV first")
}

/// The header of floating-point samples: RIFF if its sizes fit, and RF64 if not.
pub(super) fn header(description: &Description, paged: bool) -> Result<Vec<u8>, String> {
    let format = format_body(description)?;
    let frames = *description.shape.first().unwrap_or(&1) as u64;
    let data = description.elements() as u64 * description.encoding.bytes() as u64;
    let short = |size: u64| u32::try_from(size).unwrap_or(u32::MAX).to_le_bytes();
    let chunk = |name: &[u8], body: &[u8]| [name, &short(body.len() as u64), body].concat();

    let mut chunks = [chunk(b"fmt ", &format), chunk(b"fact", &short(frames))].concat();
    let size = data + if paged { PAGE - 8 } else { chunks.len() + 12 } as u64;
    let long = size >= WRAP - 1;
    if long {
        let sizes = [size, data, frames].map(u64::to_le_bytes).concat();
        chunks = [chunk(b"ds64", &[&sizes[..], &[0; 4]].concat()), chunks].concat();
    }
    if paged {
        chunks.extend(chunk(b"JUNK", &vec![0; PAGE - 12 - chunks.len() - 16]));
    }
    let (magic, size, data) = if long { (b"RF64", WRAP, WRAP) } else { (b"RIFF", size, data) };
    Ok([magic, &short(size), b"WAVE", &chunks[..], b"data", &short(data)].concat())
}

fn format_body(description: &Description) -> Result<Vec<u8>, String> {
    let Description { shape, encoding, sample_rate, channel_mask, .. } = description;
    let instead = "write a .npy file instead";
    if encoding.complex || !encoding.is_float() {
        return Err(format!("WAV cannot hold {encoding} samples; {instead}"));
    }
    if shape.len() > 2 {
        return Err(format!("WAV holds frames × channels, not {} axes; {instead}", shape.len()));
    }
    let (channels, bytes) = (*shape.get(1).unwrap_or(&1) as u64, encoding.bytes() as u64);
    if !(1..=0xffff / bytes).contains(&channels) {
        return Err(format!(
            "WAV cannot hold {channels} channels; put the frames on the first axis, or {instead}"
        ));
    }
    let rate = match *sample_rate {
        Some(rate) if rate >= 1.0 && f64::from(rate as u32) == rate => rate as u64,
        Some(rate) => return Err(format!("WAV cannot hold a rate of {rate} Hz; {instead}")),
        None => {
            return Err(format!(
                "WAV needs a sample rate, and no input has one; give --rate, or {instead}"
            ));
        }
    };
    // Floats have no spare bits to declare, and more programs read the plain form.
    let extensible = channel_mask.is_some();
    let tag = if extensible { EXTENSIBLE } else { FLOAT };
    let per_second = (rate * channels * bytes).min(WRAP - 1);
    let mut fields = vec![(tag, 2), (channels, 2), (rate, 4), (per_second, 4)];
    fields.extend([(channels * bytes, 2), (8 * bytes, 2), (if extensible { 22 } else { 0 }, 2)]);
    if extensible {
        fields.extend([(8 * bytes, 2), (channel_mask.unwrap_or(0).into(), 4), (FLOAT, 2)]);
    }
    let fields =
        fields.iter().flat_map(|&(value, size)| value.to_le_bytes().into_iter().take(size));
    Ok(fields.chain(GUID_TAIL.iter().copied().filter(|_| extensible)).collect())
}
