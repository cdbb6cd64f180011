//! AIFF and AIFF-C audio. Symphonia reads the header, and the samples are read where they lie.

use symphonia_core::codecs::audio::well_known as codec;
use symphonia_core::formats::{FormatOptions, FormatReader};
use symphonia_core::io::{MediaSource, MediaSourceStream, ReadBytes, ReadOnlySource};
use symphonia_format_riff::AiffReader;

use super::codec::unsigned;
use super::encoding::{Encoding, Scalar};
use super::flac::explain;
use super::wav::MAX_CHUNKS;
use super::{Description, Format, Positioned};
use crate::Result;

pub(super) fn recognises(opening: &[u8]) -> bool {
    opening.starts_with(b"FORM") && matches!(opening.get(8..12), Some(b"AIFF" | b"AIFC"))
}

/// Symphonia counts the bytes of a frame in 16 bits, and overflows on more channels than these.
const MAX_CHANNELS: u64 = 0xffff / 8;

fn check_channels(file: &Positioned, length: u64) -> Result<()> {
    let mut place = 12;
    for _ in 0..MAX_CHUNKS {
        let bytes = file.bytes(place..length.min(place + 10))?;
        match bytes.split_at_checked(8) {
            Some(([b'C', b'O', b'M', b'M', ..], count)) if unsigned(count, true) > MAX_CHANNELS => {
                let count = unsigned(count, true);
                let cause = format!("{count} channels are past AIFF's limit of {MAX_CHANNELS}");
                return Err(file.refusal(cause));
            }
            Some(([b'C', b'O', b'M', b'M', ..], _)) | None => return Ok(()),
            Some((head, _)) => place += 8 + unsigned(&head[4..], true).next_multiple_of(2),
        }
    }
    Err(file.refusal("the AIFF header is damaged: no COMM chunk was found; copy the file again"))
}

pub(super) fn parse(file: &Positioned, length: u64) -> Result<Description> {
    if file.bytes(4..8)? == [0; 4] {
        return Err(file.refusal("the header has no sizes, as a pipe leaves AIFF; use WAV there"));
    }
    check_channels(file, length)?;
    let read = |input: Box<dyn MediaSource>| {
        let input = MediaSourceStream::new(input, Default::default());
        AiffReader::try_new(input, FormatOptions::default())
    };
    // A reader that cannot seek stops at the samples, and so minds no damage after them. One that
    // can is needed where the samples come before their description.
    let reader = match read(Box::new(ReadOnlySource::new(file.reader(0)?))) {
        Ok(reader) => reader,
        Err(_) => read(Box::new(file.reader(0)?)).map_err(|fault| explain(file, "AIFF", fault))?,
    };
    let track = &reader.tracks()[0];
    let audio = track.codec_params.as_ref().and_then(|codec| codec.audio());
    let audio = audio.ok_or_else(|| file.refusal("it holds no audio"))?;
    let (scalar, big_endian) = match audio.codec {
        codec::CODEC_ID_PCM_S8 => (Scalar::Pcm(1), false),
        codec::CODEC_ID_PCM_U8 => (Scalar::PcmOffset(1), false),
        codec::CODEC_ID_PCM_S16LE => (Scalar::Pcm(2), false),
        codec::CODEC_ID_PCM_S32LE => (Scalar::Pcm(4), false),
        codec::CODEC_ID_PCM_S16BE => (Scalar::Pcm(2), true),
        codec::CODEC_ID_PCM_S24BE => (Scalar::Pcm(3), true),
        codec::CODEC_ID_PCM_S32BE => (Scalar::Pcm(4), true),
        codec::CODEC_ID_PCM_F32BE => (Scalar::Float(4), true),
        codec::CODEC_ID_PCM_F64BE => (Scalar::Float(8), true),
        codec::CODEC_ID_PCM_ALAW => (Scalar::ALaw, false),
        codec::CODEC_ID_PCM_MULAW => (Scalar::MuLaw, false),
        _ => return Err(file.refusal("the audio is compressed; convert it to WAV first")),
    };
    let channels = audio.channels.as_ref().map_or(1, |channels| channels.count());
    let encoding = Encoding { scalar, complex: false, big_endian };
    let mut description = Description::frames(Format::Aiff, channels, encoding);
    description.sample_rate = audio.sample_rate.map(f64::from);

    let promised = track.num_frames.map(|frames| frames * description.frame_bytes());
    description.data_offset = Box::new(reader).into_inner().pos().min(length);
    let present = length - description.data_offset;
    // What sox writes to a pipe, in whole frames.
    let placeholder = 0x7f00_0000 - 0x7f00_0000 % description.frame_bytes();
    match promised.filter(|&size| size != placeholder) {
        Some(size) if size > present => description.cut_short(size, present),
        size => description.count_frames(size.unwrap_or(present)),
    }
    Ok(description)
}
