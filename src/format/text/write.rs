//! Samples as text: a row for each frame, and each number with the fewest digits that read back
//! as it. What is not a number is in comments, which `numpy.loadtxt` skips.

use std::fmt::Write;
use std::path::Path;

use crate::format::Description;
use crate::format::encoding::Scalar;
use crate::format::kind::extension;

fn separator(path: &Path) -> char {
    match extension(path).as_str() {
        "tsv" => '\t',
        "txt" => ' ',
        _ => ',',
    }
}

/// The lines before the first row.
pub fn heading(path: &Path, description: &Description) -> Vec<u8> {
    let rate = description.sample_rate.map(|rate| format!("# sample rate: {rate} Hz\n"));
    let names: Vec<_> =
        (1..=description.channels()).map(|channel| format!("ch{channel}")).collect();
    let names =
        (names.len() > 1).then(|| format!("# {}\n", names.join(&separator(path).to_string())));
    rate.into_iter().chain(names).collect::<String>().into()
}

/// The rows for whole frames, whose `bytes` are little-endian floats or 64-bit integers.
pub fn rows(path: &Path, description: &Description, bytes: &[u8]) -> Vec<u8> {
    let encoding = description.encoding;
    let mut table =
        csv::WriterBuilder::new().delimiter(separator(path) as u8).from_writer(Vec::new());
    let (mut cell, in_memory) = (String::new(), "a write to memory does not fail");
    for frame in bytes.chunks(description.frame_bytes() as usize) {
        for sample in frame.chunks(encoding.bytes()) {
            cell.clear();
            let (re, im) = sample.split_at(sample.len() >> u8::from(encoding.complex));
            spell(encoding.scalar, re, &mut cell);
            if encoding.complex {
                let place = cell.len();
                spell(encoding.scalar, im, &mut cell);
                if !cell[place..].starts_with('-') {
                    cell.insert(place, '+');
                }
                cell.push('j');
            }
            table.write_field(&cell).expect(in_memory);
        }
        table.write_record(None::<&[u8]>).expect(in_memory);
    }
    table.into_inner().expect(in_memory)
}

fn spell(scalar: Scalar, bytes: &[u8], cell: &mut String) {
    let word = crate::format::codec::unsigned(bytes, false);
    let _ = match scalar {
        Scalar::Float(4) => write!(cell, "{:?}", f32::from_bits(word as u32)),
        Scalar::Float(_) => write!(cell, "{:?}", f64::from_bits(word)),
        Scalar::Int(_) => write!(cell, "{}", word as i64),
        _ => write!(cell, "{word}"),
    };
}
