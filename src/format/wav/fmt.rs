//! The `fmt ` chunk, which says how samples are stored.
//!
//! ```text
//! tag  channels  rate  bytes a second  bytes a frame  bits | more  valid bits  mask  GUID
//!  2      2       4          4               2         2   |  2        2        4     16
//! ```
//!
//! Only an extensible header has all of the second part. Its GUID opens with the real tag.

use crate::format::codec::unsigned;
use crate::format::encoding::{Encoding, Scalar};
use crate::format::{Description, Format, output};

const PCM: u64 = 1;
const FLOAT: u64 = 3;
const A_LAW: u64 = 6;
const MU_LAW: u64 = 7;
const EXTENSIBLE: u64 = 0xfffe;
/// What follows the format tag in an extensible header's GUID.
const GUID_TAIL: &[u8] = b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
/// The last eight bytes of the GUID of Ambisonic B-format, whose samples are stored as usual.
const AMBISONIC: &[u8] = b"\x86\x44\xc8\xc1\xca\0\0\0";

/// Parses the body of a `fmt ` chunk, into a description of no frames.
pub fn parse(body: &[u8], big_endian: bool) -> Result<Description, String> {
    let field = |start: usize, bytes: usize| match body.get(start..start + bytes) {
        Some(bytes) => Ok(unsigned(bytes, big_endian)),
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
        (PCM, 1) if whole && packed == 1 => Scalar::PcmOffset(1),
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
    let encoding = Encoding { scalar, complex: false, big_endian: big_endian && slot > 1 };
    Ok(Description {
        sample_rate: Some(rate as f64),
        channel_mask: (mask != 0).then_some(mask as u32),
        ..Description::frames(Format::Wav, channels as usize, encoding)
    })
}

fn compressed(codec: &str) -> String {
    format!("the audio is compressed with {codec}; convert it to PCM or float WAV first")
}

pub fn body(description: &Description) -> Result<Vec<u8>, String> {
    let Description { encoding, sample_rate, channel_mask, .. } = description;
    let instead = "write a .npy file instead";
    let tag = match encoding.scalar {
        Scalar::Float(_) if !encoding.complex => FLOAT,
        Scalar::Pcm(_) if !encoding.complex => PCM,
        _ => return Err(format!("WAV cannot hold {encoding} samples; {instead}")),
    };
    let (channels, frame) = (description.channels(), description.frame_bytes());
    if frame > 0xffff {
        return Err(output::too_many(channels));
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
    // There are no spare bits to declare, and more programs read the plain form.
    let extensible = channel_mask.is_some();
    let (per_second, bits) = ((rate * frame).min(u32::MAX.into()), 8 * encoding.bytes() as u64);
    let mut fields = vec![(if extensible { EXTENSIBLE } else { tag }, 2), (channels as u64, 2)];
    fields.extend([(rate, 4), (per_second, 4), (frame, 2), (bits, 2)]);
    match *channel_mask {
        Some(mask) => fields.extend([(22, 2), (bits, 2), (mask.into(), 4), (tag, 2)]),
        None if tag == FLOAT => fields.push((0, 2)),
        None => {}
    }
    let fields =
        fields.iter().flat_map(|&(value, size)| value.to_le_bytes().into_iter().take(size));
    Ok(fields.chain(GUID_TAIL.iter().copied().filter(|_| extensible)).collect())
}
