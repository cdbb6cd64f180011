//! FLAC audio, which symphonia decodes into a spool of PCM.
//!
//! The decoder skips a damaged frame without a word, so each must begin where the last one ended.

use std::io::{ErrorKind, Read};

use symphonia_bundle_flac::{FlacDecoder, FlacReader};
use symphonia_core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia_core::errors::Error as Fault;
use symphonia_core::formats::{FormatOptions, FormatReader};
use symphonia_core::io::{MediaSourceStream, ReadOnlySource};

use super::codec::unsigned;
use super::encoding::{Encoding, Scalar};
use super::{Description, Format, Positioned, Spool};
use crate::{Error, Result};

pub(super) const MAGIC: &[u8] = b"fLaC";

/// The loudspeakers of three to eight channels, where the reference decoder and ffmpeg put them.
const USUAL_MASKS: [u32; 6] = [0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f];

/// Where the FLAC stream of a file starts, if it has one. Some taggers put ID3 before it.
pub(super) fn start(file: &Positioned, length: u64) -> Result<Option<u64>> {
    let start = match file.bytes(0..length.min(10))?[..] {
        [b'I', b'D', b'3', _, _, _, a, b, c, d] => {
            10 + [a, b, c, d].iter().fold(0, |size, &byte| size << 7 | u64::from(byte & 0x7f))
        }
        _ => 0,
    };
    Ok((start + 4 <= length && file.bytes(start..start + 4)? == MAGIC).then_some(start))
}

/// Where the stream ends: before the ID3v1 and APE tags that may follow it, which the decoder
/// would take for damage to the last frame.
fn end(file: &Positioned, mut end: u64) -> Result<u64> {
    if file.bytes(end.saturating_sub(128)..end)?.starts_with(b"TAG") {
        end = end.saturating_sub(128);
    }
    let footer = file.bytes(end.saturating_sub(32)..end)?;
    if footer.len() == 32 && footer.starts_with(b"APETAGEX") {
        let header = if footer[23] >= 0x80 { 32 } else { 0 };
        end = end.saturating_sub(header + unsigned(&footer[12..16], false));
    }
    Ok(end)
}

pub(super) fn decode(
    file: &Positioned,
    length: u64,
    spool: &Spool,
) -> Result<(Positioned, Description)> {
    let fault = |fault| explain(file, "FLAC", fault);
    let start = start(file, length)?.unwrap_or(0);
    let input =
        ReadOnlySource::new(file.reader(start)?.take(end(file, length)?.saturating_sub(start)));
    let input = MediaSourceStream::new(Box::new(input), Default::default());
    let mut reader = FlacReader::try_new(input, FormatOptions::default()).map_err(fault)?;
    let track = &reader.tracks()[0];
    let promised = track.num_frames;
    let audio = track.codec_params.as_ref().and_then(|codec| codec.audio());
    let audio = audio.ok_or_else(|| file.refusal("it holds no audio"))?;
    let mut options = AudioDecoderOptions::default();
    options.verify = true;
    let mut decoder = FlacDecoder::try_new(audio, &options).map_err(fault)?;

    let audio = decoder.codec_params();
    let channels = audio.channels.as_ref().map_or(1, |channels| channels.count());
    let size = audio.bits_per_sample.unwrap_or(32).div_ceil(8) as usize;
    let encoding = Encoding { scalar: Scalar::Pcm(size as u8), complex: false, big_endian: false };
    let mut description = Description::frames(Format::Flac, channels, encoding);
    description.sample_rate = audio.sample_rate.map(f64::from);
    let usual = channels.checked_sub(3).and_then(|place| USUAL_MASKS.get(place).copied());
    description.channel_mask = tagged_mask(&mut reader).or(usual).filter(|&mask| mask != 0);

    let (mut out, mut frames) = (spool.start()?, 0);
    let (mut samples, mut bytes) = (Vec::<i32>::new(), Vec::new());
    let mut first = None;
    loop {
        let packet = match reader.next_packet() {
            Ok(Some(packet)) => packet,
            Ok(None) => break,
            Err(Fault::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => break,
            Err(other) => return Err(fault(other)),
        };
        // A stream without a length may have been joined in its course.
        let time = packet.pts.get() as u64;
        if time != *first.get_or_insert(if promised.is_some() { 0 } else { time }) + frames {
            let cause = format!("the audio is damaged after {frames} frames; copy the file again");
            return Err(file.refusal(cause));
        }
        decoder.decode(&packet).map_err(fault)?.copy_to_vec_interleaved(&mut samples);
        // The decoder has moved each sample to the top of its word.
        bytes.resize(samples.len() * size, 0);
        for (bytes, sample) in bytes.chunks_exact_mut(size).zip(&samples) {
            bytes.copy_from_slice(&sample.to_le_bytes()[4 - size..]);
        }
        out.write(&bytes)?;
        frames += (samples.len() / channels) as u64;
    }
    let (spooled, length) = out.finish(&file.path)?;
    description.count_frames(length);
    match promised {
        Some(promised) if frames < promised => {
            description.cut_short(promised * description.frame_bytes(), length);
        }
        _ if decoder.finalize().verify_ok == Some(false) => {
            return Err(file.refusal("the audio does not match its checksum; copy the file again"));
        }
        _ => {}
    }
    Ok((spooled, description))
}

/// The loudspeakers, if a comment has others than are usual for so many channels.
fn tagged_mask(reader: &mut FlacReader) -> Option<u32> {
    let metadata = reader.metadata();
    let mut tags = metadata.current()?.media.tags.iter().map(|tag| &tag.raw);
    let tag = tags.find(|tag| tag.key.eq_ignore_ascii_case("WAVEFORMATEXTENSIBLE_CHANNEL_MASK"))?;
    u32::from_str_radix(tag.value.to_string().to_ascii_lowercase().strip_prefix("0x")?, 16).ok()
}

/// One of symphonia's errors as one of ours.
pub(super) fn explain(file: &Positioned, format: &str, fault: Fault) -> Error {
    file.refusal(match fault {
        Fault::IoError(error) if error.raw_os_error().is_some() => {
            return file.failure("read", error);
        }
        Fault::IoError(_) => format!("the {format} file is cut short or damaged; copy it again"),
        Fault::Unsupported(what) => {
            format!("this kind of {format} cannot be read ({what}); convert it to WAV first")
        }
        other => format!("the {format} file is damaged ({other}); copy or save it again"),
    })
}
