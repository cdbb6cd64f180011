//! Which format an input has: by its content first, then by what the user says, then by its name.

use std::path::Path;

use super::kind::extension;
use super::{Format, ReadOptions, aiff, flac, npy, npz, raw, refusal, sigmf, text, wav};
use crate::Result;

/// How many of a file's first bytes are looked at.
pub(super) const OPENING: usize = 512;

/// Marks of files that people mistake for ones we read, their places, and what to do about each.
const STRANGERS: [(usize, &[u8], &str); 12] = [
    (0, b"\x1f\x8b", "compressed with gzip; decompress it first"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd; decompress it first"),
    (0, b"OggS", "Ogg audio; convert it to WAV first"),
    (0, b"ID3", "audio with an ID3 tag, such as MP3; convert it to plain WAV first"),
    (0, b"caff", "CAF audio; convert it to WAV first"),
    (0, b".snd", "AU audio; convert it to WAV first"),
    (4, b"ftyp", "MP4 audio or video; convert it to WAV first"),
    (0, b"MATLAB ", "a MATLAB file; save the array with writematrix or audiowrite"),
    (0, b"\x89HDF", "an HDF5 file; save the array as .npy"),
    (0, b"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    (0, b"version https://git-lfs", "a Git LFS pointer; run `git lfs pull` to fetch the real file"),
    (257, b"ustar", "a tar archive, perhaps of SigMF; unpack it and name one of its files"),
];

/// The format of the input `path`, whose first bytes are `opening`.
pub(super) fn format(path: &Path, opening: &[u8], options: &ReadOptions) -> Result<Format> {
    let named = Format::from_extension(path);
    let signed = [
        (opening.starts_with(npy::MAGIC), Format::Npy),
        (npz::recognises(opening), Format::Npz),
        (wav::recognises(opening), Format::Wav),
        (opening.starts_with(flac::MAGIC), Format::Flac),
        (aiff::recognises(opening), Format::Aiff),
        (sigmf::recognises(opening), Format::Sigmf),
    ];
    if let Some(&(_, format)) = signed.iter().find(|(found, _)| *found) {
        return Ok(format);
    }
    let is_text = text::recognises(opening);
    let is_raw = options.raw.is_some() || named == Some(Format::Raw);
    // Raw samples may open with any short mark by chance, so they come before the strangers.
    let stranger = STRANGERS
        .iter()
        .find(|(place, mark, _)| opening.get(*place..).is_some_and(|rest| rest.starts_with(mark)));
    let cause = match (named, stranger) {
        _ if opening.is_empty() => "the file is empty".into(),
        (Some(Format::Text), None) if is_text => return Ok(Format::Text),
        _ if is_raw && !raw::spells_numbers(opening) => return Ok(Format::Raw),
        (_, Some((.., what))) => format!("this is {what}"),
        _ if is_text => return Ok(Format::Text),
        (Some(_), None) => misnamed(path),
        (None, None) => "the format is not recognised; if these are raw samples, give their type, \
                         such as --format cf32_le"
            .into(),
    };
    Err(refusal(path, cause))
}

pub(super) fn misnamed(path: &Path) -> String {
    format!("despite its name it is not a .{} file, or its header is damaged", extension(path))
}
