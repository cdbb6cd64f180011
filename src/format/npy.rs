//! NumPy's `.npy` header, versions 1 to 3.
//!
//! ```text
//! \x93NUMPY  major minor  length  {'descr': '<f4', 'fortran_order': False, 'shape': (3, 2), }  \n
//! ```
//!
//! The length has two bytes in version 1, and four after it. The text is a Python literal.

use std::ops::Range;

use super::encoding::{Encoding, Scalar};
use super::output::Length;
use super::{Description, Format, PAGE, Positioned, TOO_LARGE, quoted};
use crate::Result;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy itself reads headers of up to 10,000 bytes, and arrays of up to 64 axes.
const MAX_HEADER: u64 = 1 << 20;
const MAX_RANK: usize = 64;

/// Parses the array that lies in this `part` of the file.
pub(super) fn parse(file: &Positioned, part: Range<u64>) -> Result<Description> {
    let length = part.end - part.start;
    let cut = || file.refusal("the file is cut short inside its header; copy or save it again");
    let mut lead = [0; 12];
    if length < 12 {
        return Err(cut());
    }
    file.read(part.start, &mut lead)?;
    if !lead.starts_with(MAGIC) {
        return Err(file.refusal("the array is not in the .npy format, or its header is damaged"));
    }
    let (start, size): (u64, u64) = match lead {
        [.., 1, _, a, b, _, _] => (10, u16::from_le_bytes([a, b]).into()),
        [.., 2 | 3, _, a, b, c, d] => (12, u32::from_le_bytes([a, b, c, d]).into()),
        [.., major, minor, _, _, _, _] => {
            return Err(file.refusal(format!(
                "version {major}.{minor} of .npy is unknown; versions 1 to 3 can be read"
            )));
        }
    };
    if size > MAX_HEADER {
        return Err(file.refusal(format!("a header of {size} bytes is past the limit of 1 MiB")));
    }
    let present = length.checked_sub(start + size).ok_or_else(cut)?;
    let start = part.start + start;
    let text = file.bytes(start..start + size)?;
    let text = String::from_utf8_lossy(&text);
    let mut description = Literal(&text).dictionary().map_err(|cause| file.refusal(cause))?;
    description.data_offset = start + size;

    let needed = description.checked_bytes().ok_or_else(|| file.refusal(TOO_LARGE))?;
    if present < needed {
        return Err(file.refusal(format!(
            "the file is cut short: shape {} of {} needs {needed} bytes of data, but only \
             {present} are there; copy or save it again",
            tuple(&description.shape),
            description.encoding,
        )));
    }
    if present > needed {
        let extra = present - needed;
        description.warnings.push(format!("{extra} bytes after the end of the array are ignored"));
    }
    Ok(description)
}

pub(super) fn header(description: &Description, length: Length) -> Result<Vec<u8>, String> {
    let Description { shape, encoding, .. } = description;
    let kind = match encoding.scalar {
        Scalar::Int(_) => 'i',
        Scalar::Uint(_) => 'u',
        _ if encoding.complex => 'c',
        _ => 'f',
    };
    let (bytes, shape) = (encoding.bytes(), tuple(shape));
    let text = format!("{{'descr': '<{kind}{bytes}', 'fortran_order': False, 'shape': {shape}, }}");
    let alignment = if length == Length::Paged { PAGE } else { 64 };
    let size = (10 + text.len() + 1).next_multiple_of(alignment) - 10;
    let length = u16::try_from(size).map_err(|_| "the array has too many axes for .npy")?;
    let text = format!("{text:0$}\n", size - 1);
    Ok([MAGIC, &[1, 0], &length.to_le_bytes(), text.as_bytes()].concat())
}

fn tuple(shape: &[usize]) -> String {
    let lengths: Vec<_> = shape.iter().map(usize::to_string).collect();
    format!("({}{})", lengths.join(", "), if shape.len() == 1 { "," } else { "" })
}

/// The part of a header's text that is still to be parsed.
struct Literal<'a>(&'a str);

impl<'a> Literal<'a> {
    fn dictionary(&mut self) -> Result<Description, String> {
        let (mut encoding, mut fortran, mut shape) = (None, None, None);
        self.expect("{")?;
        self.items("}", |text| {
            let key = text.string()?;
            text.expect(":")?;
            match key {
                "descr" if text.take("[") => return Err(STRUCTURED.into()),
                "descr" => encoding = Some(dtype(text.string()?)?),
                "fortran_order" if text.take("True") => fortran = Some(true),
                "fortran_order" => fortran = Some(text.expect("False").map(|()| false)?),
                "shape" => shape = Some(text.shape()?),
                _ => return Err(format!("the header has an unknown key, {}", quoted(key))),
            }
            Ok(())
        })?;
        let (Some(encoding), Some(fortran), Some(shape)) = (encoding, fortran, shape) else {
            return Err("the header lacks one of descr, fortran_order and shape".into());
        };
        let fortran_order =
            fortran && !shape.contains(&0) && shape.iter().filter(|&&len| len > 1).count() > 1;
        Ok(Description { fortran_order, ..Description::new(Format::Npy, shape, encoding) })
    }

    fn shape(&mut self) -> Result<Vec<usize>, String> {
        let mut shape = Vec::new();
        self.expect("(")?;
        self.items(")", |text| {
            let rest = text.0.trim_start_matches(|c: char| c.is_ascii_digit());
            let digits = &text.0[..text.0.len() - rest.len()];
            if digits.is_empty() {
                return Err(text.damaged("a length"));
            }
            if shape.len() == MAX_RANK {
                return Err(format!("the array has more than {MAX_RANK} axes"));
            }
            shape.push(digits.parse().map_err(|_| TOO_LARGE)?);
            // Python 2 marks long integers.
            text.0 = rest.strip_prefix('L').unwrap_or(rest);
            Ok(())
        })?;
        Ok(shape)
    }

    /// Parses items up to `end`, with commas between them and perhaps after the last.
    fn items(
        &mut self,
        end: &str,
        mut item: impl FnMut(&mut Self) -> Result<(), String>,
    ) -> Result<(), String> {
        while !self.take(end) {
            item(self)?;
            if !self.take(",") {
                return self.expect(end);
            }
        }
        Ok(())
    }

    fn string(&mut self) -> Result<&'a str, String> {
        let quote = ["'", "\""].into_iter().find(|quote| self.take(quote));
        let parts = quote.and_then(|quote| self.0.split_once(quote));
        let (string, rest) = parts.ok_or_else(|| self.damaged("a quoted name"))?;
        self.0 = rest;
        Ok(string)
    }

    /// Skips white space, and then `token` if it is next.
    fn take(&mut self, token: &str) -> bool {
        self.0 = self.0.trim_start();
        self.0.strip_prefix(token).map(|rest| self.0 = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), String> {
        if self.take(token) { Ok(()) } else { Err(self.damaged(&format!("`{token}`"))) }
    }

    fn damaged(&self, wanted: &str) -> String {
        format!("the header is damaged: expected {wanted} at {}", quoted(self.0))
    }
}

const STRUCTURED: &str = "the array has a structured dtype (records with named fields); save \
                          the field that you want as an array of its own";
const PICKLED: &str = "the array holds pickled Python objects, not numbers; convert it with \
                       astype(float) and save it again";

/// Parses a type such as `<f4`: byte order, kind, and size in bytes.
fn dtype(text: &str) -> Result<Encoding, String> {
    let name = text.strip_prefix(['<', '>', '|', '=']).unwrap_or(text);
    let big_endian = text.starts_with('>') || !text.starts_with('<') && cfg!(target_endian = "big");
    let (kind, size) = name.split_at_checked(1).unwrap_or_default();
    let complex = kind == "c";
    // The file does not say which long double it means. Like NumPy, take this machine's.
    let x87 = cfg!(any(target_arch = "x86", target_arch = "x86_64"));
    let scalar = match (kind, size.parse().unwrap_or(0)) {
        ("b", 1) | ("?", 0) => Scalar::Bool,
        ("i", bytes @ (1 | 2 | 4 | 8)) => Scalar::Int(bytes),
        ("u", bytes @ (1 | 2 | 4 | 8)) => Scalar::Uint(bytes),
        ("f", 12) | ("c", 24) => Scalar::Extended(12),
        ("f", 16) | ("c", 32) if x87 => Scalar::Extended(16),
        ("f", bytes @ (2 | 4 | 8 | 16)) => Scalar::Float(bytes),
        ("c", bytes @ (8 | 16 | 32)) => Scalar::Float(bytes / 2),
        ("O", _) => return Err(PICKLED.into()),
        _ => {
            let what = match kind {
                "S" | "U" | "a" => "holds text, not numbers",
                "M" | "m" => "holds dates or times, not numbers",
                _ => "is not a known type of number",
            };
            return Err(format!("dtype {} {what}; save the array as floats", quoted(text)));
        }
    };
    Ok(Encoding { scalar, complex, big_endian })
}
