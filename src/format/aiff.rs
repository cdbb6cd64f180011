//! AIFF and AIFF-C audio. Symphonia interprets the description, and the samples are read where
//! they lie.
//!
//! ```text
//! FORM size AIFF | COMM size channels frames bits rate codec | SSND size offset block samples
//! ```
//!
//! It is shown the COMM chunk alone, so that neither a wrong size nor a damaged tag stops it.

use std::io::Cursor;

use symphonia_core::codecs::audio::well_known as codec;
use symphonia_core::formats::{FormatOptions, FormatReader};
use symphonia_core::io::MediaSourceStream;
use symphonia_format_riff::AiffReader;

use super::codec::unsigned;
use super::encoding::{Encoding, Scalar};
use super::flac::explain;
use super::wav::MAX_CHUNKS;
use super::{Description, Format, Positioned};
use crate::Result;

/// Symphonia counts the bytes of a frame in 16 bits, and overflows on more channels than these.
const MAX_CHANNELS: u64 = 0xffff / 8;

pub(super) fn recognises(opening: &[u8]) -> bool {
    opening.starts_with(b"FORM") && matches!(opening.get(8..12), Some(b"AIFF" | b"AIFC"))
}

pub(super) fn parse(file: &Positioned, length: u64) -> Result<Description> {
    let bytes = |place: u64, count| file.bytes(place..length.min(place + count));
    let (mut description, mut sound, mut place) = (None, None, 12);
    for _ in 0..MAX_CHUNKS {
        let head = bytes(place, 8)?;
        let Some((name, size @ [_, _, _, _])) = head.split_at_checked(4) else { break };
        let size = unsigned(size, true);
        match name {
            b"COMM" => description = Some(describe(file, &bytes(place + 8, size.min(22))?)?),
            b"SSND" => sound = Some((place + 8, size)),
            _ => {}
        }
        if description.is_some() && sound.is_some() {
            break;
        }
        place += 8 + size.next_multiple_of(2);
    }
    let damaged = |fault: &str| {
        file.refusal(format!("the AIFF header is cut short or damaged: {fault}; copy it again"))
    };
    let mut description = description.ok_or_else(|| damaged("no COMM chunk was found"))?;
    let (start, size) = sound.ok_or_else(|| damaged("no SSND chunk was found"))?;

    let skipped = 8 + unsigned(&bytes(start, 4)?, true);
    description.data_offset = length.min(start + skipped);
    let (present, frame) = (length - description.data_offset, description.frame_bytes());
    // To a pipe ffmpeg writes no sizes, and sox a large one in whole frames.
    let is_unknown = size == 0 || size == skipped + 0x7f00_0000 / frame * frame;
    match size.checked_sub(skipped) {
        _ if is_unknown => description.count_frames(present),
        None => return Err(damaged("the samples start after their chunk ends")),
        Some(size) if size > present => description.cut_short(size, present),
        Some(size) => description.count_frames(size),
    }
    Ok(description)
}

/// A description of no frames, from the opening of the COMM chunk's body.
fn describe(file: &Positioned, common: &[u8]) -> Result<Description> {
    let (fields, codec) = match (common.split_at_checked(18), &file.bytes(8..12)?[..]) {
        (Some((fields, _)), b"AIFF") => (fields, &b"NONE"[..]),
        (Some((fields, codec)), _) if codec.len() == 4 => (fields, codec),
        _ => return Err(file.refusal("the AIFF header is cut short or damaged; copy it again")),
    };
    let count = unsigned(&fields[..2], true);
    if count > MAX_CHANNELS {
        let cause = format!("{count} channels are past AIFF's limit of {MAX_CHANNELS}");
        return Err(file.refusal(cause));
    }
    // Symphonia knows each name of plain PCM at one width only.
    let (codec, big_endian) = match &codec.to_ascii_lowercase()[..] {
        b"sowt" | b"42n1" | b"42ni" | b"23ni" => (&b"NONE"[..], false),
        b"twos" => (&b"NONE"[..], true),
        _ => (codec, true),
    };
    let header = [b"FORM\0\0\0\x24AIFCCOMM\0\0\0\x18", fields, codec, b"\0\0"].concat();
    let input = MediaSourceStream::new(Box::new(Cursor::new(header)), Default::default());
    let reader = AiffReader::try_new(input, FormatOptions::default());
    let reader = reader.map_err(|fault| explain(file, "AIFF", fault))?;
    let audio = reader.tracks()[0].codec_params.as_ref().and_then(|codec| codec.audio());
    let audio = audio.ok_or_else(|| file.refusal("it holds no audio"))?;
    let scalar = match audio.codec {
        codec::CODEC_ID_PCM_S8 => Scalar::Pcm(1),
        codec::CODEC_ID_PCM_U8 => Scalar::PcmOffset(1),
        codec::CODEC_ID_PCM_S16BE => Scalar::Pcm(2),
        codec::CODEC_ID_PCM_S24BE => Scalar::Pcm(3),
        codec::CODEC_ID_PCM_S32BE => Scalar::Pcm(4),
        codec::CODEC_ID_PCM_F32BE => Scalar::Float(4),
        codec::CODEC_ID_PCM_F64BE => Scalar::Float(8),
        codec::CODEC_ID_PCM_ALAW => Scalar::ALaw,
        codec::CODEC_ID_PCM_MULAW => Scalar::MuLaw,
        _ => return Err(file.refusal("the audio is compressed; convert it to WAV first")),
    };
    let mut encoding = Encoding { scalar, complex: false, big_endian };
    encoding.big_endian &= encoding.bytes() > 1;
    let channels = audio.channels.as_ref().map_or(1, |channels| channels.count());
    let sample_rate = audio.sample_rate.map(f64::from);
    Ok(Description { sample_rate, ..Description::frames(Format::Aiff, channels, encoding) })
}
