//! NumPy's `.npz`: a zip archive of `.npy` files. A stored member is read where it lies, and a
//! deflated one is spooled.

use std::fs;
use std::path::{Path, PathBuf};

use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, RECOMMENDED_BUFFER_SIZE, ZipArchive};

use super::{Description, Format, Positioned, Spool, npy, quoted};
use crate::Result;

/// The most names that an error lists.
const LISTED: usize = 12;

pub(super) fn recognises(opening: &[u8]) -> bool {
    opening.starts_with(b"PK\x03\x04") || opening.starts_with(b"PK\x05\x06")
}

/// The two parts of `data.npz:name`, unless a file has that whole name.
pub(super) fn split_member(path: &Path) -> Option<(PathBuf, String)> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let mut colons = (0..bytes.len()).rev().filter(|&place| bytes[place] == b':');
    let found = colons.find_map(|colon| {
        #[cfg(unix)]
        let archive: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(&bytes[..colon]);
        #[cfg(not(unix))]
        let archive = str::from_utf8(&bytes[..colon]).ok()?;
        let member = String::from_utf8_lossy(&bytes[colon + 1..]);
        Path::new(archive).is_file().then(|| (archive.into(), member.into()))
    });
    found.filter(|_| fs::symlink_metadata(path).is_err())
}

/// The array called `wanted`, or the only one.
pub(super) fn open(
    file: &Positioned,
    wanted: Option<&str>,
    spool: &Spool,
) -> Result<(Positioned, Description)> {
    let damaged = |error: &dyn std::fmt::Display| {
        file.refusal(format!(
            "this is no .npz archive, or it is cut short or damaged ({error}); copy or save it \
             again"
        ))
    };
    let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
    let archive = ZipArchive::from_file(file.duplicate()?.file, &mut buffer);
    let archive = archive.map_err(|error| damaged(&error))?;

    let (mut names, mut arrays, mut found, mut workbook) = (Vec::new(), 0, None, false);
    let mut entries = archive.entries(&mut buffer);
    while let Some(entry) = entries.next_entry().map_err(|error| damaged(&error))? {
        let path = entry.file_path();
        let path = String::from_utf8_lossy(path.as_ref());
        workbook |= path.starts_with("xl/") || path == "content.xml";
        let Some(name) = path.strip_suffix(".npy") else { continue };
        arrays += 1;
        names.extend((arrays <= LISTED).then(|| quoted(name)));
        // As in NumPy, the last of two that share a name counts.
        if wanted.is_none_or(|wanted| wanted == name || wanted == path) {
            found = Some((entry.wayfinder(), entry.compression_method(), quoted(name)));
        }
    }
    let names = names.join(", ") + if arrays > LISTED { " and more" } else { "" };
    let (place, method, name) = match (found, wanted) {
        _ if arrays == 0 && workbook => Err("this is a workbook; save the sheet as CSV".into()),
        _ if arrays == 0 => Err("this zip archive holds no .npy arrays; unpack it first".into()),
        (None, _) => Err(format!("it has no array {}, only {names}", quoted(wanted.unwrap_or("")))),
        (_, None) if arrays > 1 => {
            Err(format!("it holds the arrays {names}; name one, as {}:NAME", file.path.display()))
        }
        (Some(found), _) => Ok(found),
    }
    .map_err(|cause: String| file.refusal(cause))?;

    let entry = archive.get_entry(place).map_err(|error| damaged(&error))?;
    let (start, end) = entry.compressed_data_range();
    let (member, range) = match method {
        CompressionMethod::STORE if start <= end && end <= archive.directory_offset() => {
            (file.duplicate()?, start..end)
        }
        CompressionMethod::STORE => return Err(damaged(&"a member runs past its end")),
        CompressionMethod::DEFLATE => {
            let mut copy = spool.start()?;
            let mut input = entry.verifying_reader(DeflateDecoder::new(entry.reader()));
            copy.copy(&mut input, &|error| damaged(&error))?;
            copy.finish(&file.path).map(|(member, length)| (member, 0..length))?
        }
        _ => return Err(file.refusal("NumPy does not compress in this way; unpack the archive")),
    };
    let mut description = Description { format: Format::Npz, ..npy::parse(&member, range)? };
    description.notes.extend(wanted.is_none().then(|| format!("its one array, {name}, is read")));
    Ok((member, description))
}
