//! A file that many threads read and write by position, and that leaves the page cache alone.
//!
//! What the cache already holds is read through a mapped window. Other large pieces go straight
//! between the disk and our pages, for a twentieth of the CPU time. Small pieces, and all of them
//! on a file system that cannot do so, pass through the cache, which is emptied every so often.

use std::fs::File;
use std::io::ErrorKind;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Event, PAGE, before, failure, os};
use crate::format::Positioned;
use crate::{Error, Result};

/// A file up to this size is left to the cache, where its next reader will be glad to find it.
const SMALL_FILE: u64 = 64 << 20;
/// Under this size a piece costs more to map, or to wait for, than to copy.
const SMALL_PIECE: usize = 32 << 10;
/// The most that a large file adds to the cache before it is flushed and evicted.
const CACHE_ALLOWANCE: u64 = 64 << 20;

pub struct Disk {
    plain: Positioned,
    uncached: Option<Positioned>,
    len: u64,
    writable: bool,
    /// Whether the system tells the truth about what it has cached.
    cache_is_visible: bool,
    /// Bytes that have passed through the cache since the file was last evicted.
    cached: AtomicU64,
}

impl Disk {
    /// Works on `file` at its present length. Errors call it `path`.
    pub fn new(file: &File, path: &Path, writable: bool) -> Result<Self> {
        let len = file.metadata().map_err(failure("open", path))?.len();
        let file = file.try_clone().map_err(failure("open", path))?;
        let uncached = (len > SMALL_FILE).then(|| {
            os::expect_jumps(&file);
            os::uncached(&file, writable)
        });
        Ok(Self {
            uncached: uncached.flatten().map(|file| Positioned { file, path: path.into() }),
            cache_is_visible: !os::is_cached(&file, len + (1 << 30)),
            plain: Positioned { file, path: path.into() },
            len,
            writable,
            cached: AtomicU64::new(0),
        })
    }

    pub fn path(&self) -> &Path {
        &self.plain.path
    }

    /// Shows `look` the bytes in `range`. `spare` is pages to hold them, and two more.
    pub fn window(
        &self,
        range: Range<u64>,
        spare: &mut [u8],
        look: impl FnOnce(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let (file, len) = (&self.plain.file, (range.end - range.start) as usize);
        if len >= SMALL_PIECE {
            let cached = self.cache_is_visible && os::is_cached(file, range.start + len as u64 / 2);
            if cached || self.uncached.is_none() {
                before(Event::Other, "read", self.path())?;
                if let Some(window) = os::window(file, &range) {
                    look(&window)?;
                    return self.passed_cache(if cached { 0 } else { len });
                }
            }
        }
        let lead = range.start as usize % PAGE;
        let start = range.start - lead as u64;
        let end = range.end.next_multiple_of(PAGE as u64).min(self.len);
        self.read(start, &mut spare[..(end - start) as usize])?;
        look(&spare[lead..][..len])
    }

    pub fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        before(Event::Other, "read", self.path())?;
        self.transfer(offset, bytes.as_ptr().addr(), bytes.len(), |file, part| {
            file.read(offset + part.start as u64, &mut bytes[part])
        })
    }

    pub fn write(&self, offset: u64, bytes: &[u8]) -> Result<()> {
        let range = offset..offset + bytes.len() as u64;
        before(Event::Write(&self.plain.file, range), "write", self.path())?;
        self.transfer(offset, bytes.as_ptr().addr(), bytes.len(), |file, part| {
            file.write(offset + part.start as u64, &bytes[part])
        })
    }

    /// Makes all that was written durable.
    pub fn sync(&self) -> Result<()> {
        if self.writable {
            before(Event::Sync, "write", self.path())?;
            self.plain.file.sync_data().map_err(failure("write", self.path()))?;
        }
        if self.cached.swap(0, Relaxed) > 0 {
            os::evict(&self.plain.file);
        }
        Ok(())
    }

    /// Moves the whole pages of a piece past the cache if it can, and the rest through it.
    fn transfer(
        &self,
        offset: u64,
        address: usize,
        len: usize,
        mut move_part: impl FnMut(&Positioned, Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let mut moved = 0..0;
        if let Some(uncached) = &self.uncached
            && len >= SMALL_PIECE
            && address % PAGE == offset as usize % PAGE
        {
            let whole_pages = address.wrapping_neg() % PAGE..len - (address + len) % PAGE;
            match move_part(uncached, whole_pages.clone()) {
                // This device wants a coarser alignment.
                Err(Error::Io { error, .. }) if error.kind() == ErrorKind::InvalidInput => {}
                outcome => moved = outcome.map(|()| whole_pages)?,
            }
        }
        move_part(&self.plain, 0..moved.start)?;
        move_part(&self.plain, moved.end..len)?;
        self.passed_cache(len - moved.len())
    }

    fn passed_cache(&self, bytes: usize) -> Result<()> {
        let bytes = if self.len > SMALL_FILE { bytes as u64 } else { 0 };
        let earlier = self.cached.fetch_add(bytes, Relaxed);
        // Only the thread that crosses the line waits for the flush.
        if earlier < CACHE_ALLOWANCE && earlier + bytes >= CACHE_ALLOWANCE {
            self.sync()?;
        }
        Ok(())
    }
}
