//! What an output will be: how its samples are stored, and what comes before and after them.

use std::path::Path;

use super::encoding::Scalar;
use super::{
    Description, Encoding, Format, MAX_CHANNELS, TOO_LARGE, npy, raw, refusal, sigmf, wav,
};
use crate::Result;

impl Description {
    /// The output `path`, for samples that are `computed` so. They are stored as they are, unless
    /// `bits` asks for PCM or the name gives a raw type.
    pub(crate) fn for_output(
        path: &Path,
        format: Format,
        shape: Vec<usize>,
        computed: Encoding,
        bits: Option<u32>,
    ) -> Result<Self> {
        let named = raw::named_encoding(path).filter(|_| format == Format::Raw);
        let pcm = |bits: u32| Encoding { scalar: Scalar::Pcm(bits as u8 / 8), ..computed };
        let encoding = match (bits, named) {
            (Some(bits), _) if ![16, 24, 32].contains(&bits) => {
                Err(format!("PCM is written with 16, 24 or 32 bits, not {bits}"))
            }
            (Some(_), _) if matches!(format, Format::Npy | Format::Text) => {
                Err("--bits is for WAV, SigMF and raw samples; leave it out".into())
            }
            (Some(bits), Some(named)) if named.scalar != pcm(bits).scalar => Err(format!(
                "the name asks for {named}, and --bits for {bits}-bit PCM; leave it out"
            )),
            (_, Some(named)) if computed.complex && !named.complex => {
                Err("the result is complex, and the name asks for real samples; try .cf32".into())
            }
            (_, Some(named)) if named.complex && !computed.complex && shape.get(1) > Some(&1) => {
 Err("the result is several real channels, and the name asks for complex samples; if they \
                     are I and Q, write .f32 and read that with --format cf32_le".into())
 }
 (_, Some(named)) => Ok(named),
            (Some(bits), None) => Ok(pcm(bits)),
            (None, None) => Ok(computed),
        };
        Ok(Self::new(format, shape, encoding.map_err(|cause| refusal(path, cause))?))
    }
}

/// What a header knows of the length of its file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Length {
    Known,
    /// Known, or to be filled in later: the header takes one page, whatever the length.
    Paged,
    /// It is going into a pipe.
    Unknown,
}

impl Length {
    /// Large jobs write out of order and past the cache, which is cheapest in whole pages.
    pub fn of(description: &Description) -> Self {
        if description.checked_bytes() >= Some(1 << 26) { Self::Paged } else { Self::Known }
    }
}

/// The bytes that precede the samples of the file `path`, or why its format cannot hold them.
/// Text is stored as raw samples until it is committed.
pub(crate) fn header(path: &Path, description: &Description) -> Result<Vec<u8>> {
    header_for(path, description, Length::of(description))
}

pub(super) fn header_for(
    path: &Path,
    description: &Description,
    length: Length,
) -> Result<Vec<u8>> {
    let Description { format, shape, .. } = description;
    let (channels, instead) = (description.channels(), "write a .npy file instead");
    match format {
        _ if description.checked_bytes().is_none() => Err(TOO_LARGE.into()),
        Format::Npy => npy::header(description, length),
        _ if shape.len() > 2 => {
            Err(format!("this format holds frames × channels, not {} axes; {instead}", shape.len()))
        }
        _ if !(1..=MAX_CHANNELS).contains(&channels) => Err(too_many(channels)),
        Format::Wav => wav::header(description, length),
        Format::Sigmf => sigmf::metadata(description).map(|_| Vec::new()),
        Format::Raw | Format::Text => Ok(Vec::new()),
        Format::Npz | Format::Flac | Format::Aiff => Err(format!("{format} cannot be written")),
    }
    .map_err(|cause| refusal(path, cause))
}

pub(super) fn too_many(channels: usize) -> String {
    format!(
        "this format cannot hold {channels} channels; put the frames on the first axis, or write \
         a .npy file instead"
    )
}

/// The number of zero bytes after the samples: WAV keeps its chunks even.
pub(super) fn padding(description: &Description) -> u64 {
    let odd = description.elements() & description.encoding.bytes() & 1 == 1;
    u64::from(odd && description.format == Format::Wav)
}
