//! Moving samples between files and memory, without filling the page cache or the resident set.

mod array;
mod check;
mod crew;
mod disk;
#[cfg(test)]
pub mod faults;
pub mod limits;
pub mod os;
mod sequence;
mod value;
mod view;

use std::io;
use std::ops::Range;
use std::path::Path;

pub use array::Array;
pub use check::{Check, all_finite};
pub use crew::{Crew, Lane};
pub use disk::Disk;
pub use sequence::{Element, Sequence};
pub use value::Value;
pub(crate) use value::with_sample;
pub use view::{Axis, View};

use crate::{Error, Result};

/// Memory in whole pages of its own, which go back to the system when it is dropped.
pub type Pages = memmap2::MmapMut;

/// What transfers past the page cache must be aligned to, in memory and in the file.
pub const PAGE: usize = 4096;

/// Zeroed pages.
pub fn pages(bytes: usize) -> Result<Pages> {
    let pages = Pages::map_anon(bytes).map_err(|_| Error::Allocation { bytes: bytes as u128 })?;
    os::prefer_huge_pages(&pages);
    Ok(pages)
}

/// Turns the system's refusal to `action` the file `path` into an error that names both.
pub fn failure(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |error| Error::Io { path: path.into(), action, error }
}

/// An operation on a file, as the tests that inject faults see it.
#[cfg_attr(not(test), expect(dead_code))]
pub enum Event<'a> {
    Write(&'a std::fs::File, Range<u64>),
    Sync,
    Other,
}

/// Precedes every operation on a file, so that tests can make any one of them fail.
pub fn before(event: Event, action: &'static str, path: &Path) -> Result<()> {
    #[cfg(test)]
    faults::strike(&event, path).map_err(failure(action, path))?;
    let _ = (event, action, path);
    Ok(())
}
