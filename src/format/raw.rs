//! Samples without a header, and the names of their types, which are SigMF's.
//!
//! ```text
//! c f 32 _le      complex or real; float, signed integer or unsigned; bits of a part; byte order
//! ```

use std::path::Path;
use std::str::FromStr;

use super::encoding::{Encoding, Scalar};
use super::kind::extension;
use super::{Description, Format, ReadOptions, quoted};
use crate::{Error, Result};

/// Parses a datatype of SigMF, such as `cf32_le`, `ri16_be` or `cu8`. Its integers are fractions
/// of full scale. The usual short forms (`cs16`, `fc32`, `f32`, `s24le`) are little-endian.
impl FromStr for Encoding {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(&text.trim().to_ascii_lowercase()).ok_or_else(|| {
            Error::Invalid(format!(
                "{} is no type of samples; give c or r, then f32, f64, i8, i16, i32, u8, u16 or \
                 u32, then _le or _be, as in cf32_le",
                quoted(text)
            ))
        })
    }
}

fn parse(name: &str) -> Option<Encoding> {
    let name = if name == "cfile" { "cf32" } else { name };
    let (kind, rest) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let order = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let (complex, kind) = match kind.as_bytes() {
        [b'c', kind] | [kind, b'c'] => (true, kind),
        [b'r', kind] | [kind] => (false, kind),
        _ => return None,
    };
    let scalar = match (kind, rest[..rest.len() - order.len()].parse::<u8>().ok()?) {
        (b'f', bits @ (32 | 64)) => Scalar::Float(bits / 8),
        (b'i' | b's', bits @ (8 | 16 | 24 | 32)) => Scalar::Pcm(bits / 8),
        (b'u', bits @ (8 | 16 | 32)) => Scalar::PcmOffset(bits / 8),
        _ => return None,
    };
    let big_endian = match order {
        "" | "le" | "_le" => false,
        "be" | "_be" => !matches!(scalar, Scalar::Pcm(1) | Scalar::PcmOffset(1)),
        _ => return None,
    };
    Some(Encoding { scalar, complex, big_endian })
}

/// The name that SigMF has for `encoding`, if it has one.
pub(super) fn datatype(encoding: Encoding) -> Option<String> {
    let (kind, bytes) = match encoding.scalar {
        Scalar::Float(bytes @ (4 | 8)) => ('f', bytes),
        Scalar::Pcm(bytes @ (1 | 2 | 4)) => ('i', bytes),
        Scalar::PcmOffset(bytes) => ('u', bytes),
        _ => return None,
    };
    let order = match (bytes, encoding.big_endian) {
        (1, _) => "",
        (_, true) => "_be",
        (_, false) => "_le",
    };
    Some(format!("{}{kind}{}{order}", if encoding.complex { 'c' } else { 'r' }, 8 * bytes))
}

/// The type that the extension of `path` stands for. `.rf64` is WAV's.
pub(super) fn named_encoding(path: &Path) -> Option<Encoding> {
    Some(extension(path)).filter(|name| name != "rf64").and_then(|name| parse(&name))
}

/// Whether a file that would be taken as raw samples holds numbers in text after all. Samples are
/// hardly ever all printable for long; a short file must have nothing but numbers and comments.
pub(super) fn spells_numbers(opening: &[u8]) -> bool {
    let opening = opening.strip_prefix("\u{feff}".as_bytes()).unwrap_or(opening);
    let spells = |byte: &u8| byte.is_ascii_digit() || b"+-.,;eE \t\r".contains(byte);
    let printable =
        opening.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    let mut lines = opening.split(|&byte| byte == b'\n').filter(|line| !line.starts_with(b"#"));
    printable
        && opening.iter().any(u8::is_ascii_digit)
        && opening.iter().any(|byte| b"\n., ".contains(byte))
        && (opening.len() >= 32 || lines.all(|line| line.iter().all(spells)))
}

/// The samples in `length` bytes, of the type that the options or else the name gives.
pub(super) fn describe(path: &Path, length: u64, options: &ReadOptions) -> Description {
    let named = named_encoding(path);
    let encoding = options.raw.or(named).expect("it was recognised by one of them");
    let mut description = Description::frames(Format::Raw, options.channels.unwrap_or(1), encoding);
    description.sample_rate = options.rate;
    description.count_frames(length);
    match named {
        Some(named) if named != encoding => description.warnings.push(format!(
            "it is read as {encoding}, as --format says, though its name says {named}"
        )),
        _ if description.channels() > 1 => {
            let channels = description.channels();
            description.notes.push(format!("it is taken as {channels} channels of raw {encoding}"));
        }
        Some(_) if options.raw.is_none() => {
            description.notes.push(format!("by its name, it is taken as raw {encoding}"));
        }
        _ => {}
    }
    description
}
