//! Everything that a job asks of one operating system: Linux, with a plain path for the others.

#![allow(unsafe_code)]

pub use system::*;

#[cfg(target_os = "linux")]
mod system {
    use std::fs::{File, OpenOptions};
    use std::io;
    use std::ops::Range;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::OpenOptionsExt;
    use std::path::Path;

    use memmap2::{Advice, Mmap, MmapMut, MmapOptions, RemapOptions};
    use rustix::fs::{self, FallocateFlags};
    use rustix::io::Errno;
    use rustix::process::{Resource, getrlimit};

    /// A second handle on `file`, whose transfers bypass the page cache.
    pub fn uncached(file: &File, write: bool) -> Option<File> {
        let name = format!("/proc/self/fd/{}", file.as_raw_fd());
        OpenOptions::new().read(true).write(write).custom_flags(libc::O_DIRECT).open(name).ok()
    }

    fn map(file: &File, range: &Range<u64>) -> Option<Mmap> {
        let len = (range.end - range.start) as usize;
        // SAFETY: no mapping of a file can keep others from changing it. These bytes are only
        // decoded as numbers, and a job whose input has changed fails before it commits.
        unsafe { MmapOptions::new().offset(range.start).len(len).map(file) }.ok()
    }

    /// Maps `range`, with every page present so that touching it raises no signal. Where that
    /// cannot be had, a plain read will either work or give the reason.
    pub fn window(file: &File, range: &Range<u64>) -> Option<Mmap> {
        let window = map(file, range)?;
        window.advise(Advice::Random).and(window.advise(Advice::WillNeed)).ok()?;
        window.advise(Advice::PopulateRead).ok().map(|()| window)
    }

    /// Whether the page cache holds the byte at `offset`. Of a file that is not ours to write,
    /// Linux says so whatever the offset.
    pub fn is_cached(file: &File, offset: u64) -> bool {
        let start = offset - offset % rustix::param::page_size() as u64;
        let mut present = 0;
        map(file, &(start..start + 1)).is_some_and(|page| {
            // SAFETY: the page is mapped, and the answer for one page is one byte.
            let status = unsafe { libc::mincore(page.as_ptr() as _, 1, &raw mut present) };
            status == 0 && present & 1 == 1
        })
    }

    /// Asks for no read-ahead, which would fetch what lies between strided pieces.
    pub fn expect_jumps(file: &File) {
        let _ = fs::fadvise(file, 0, None, fs::Advice::Random);
    }

    /// Drops the clean pages of `file` from the page cache.
    pub fn evict(file: &File) {
        let _ = fs::fadvise(file, 0, None, fs::Advice::DontNeed);
    }

    /// Gives `file` disk blocks for `len` bytes, so that a full disk shows now and not later.
    pub fn reserve(file: &File, len: u64) -> io::Result<()> {
        match fs::fallocate(file, FallocateFlags::empty(), 0, len) {
            Err(Errno::OPNOTSUPP | Errno::NOSYS | Errno::INVAL) => file.set_len(len),
            outcome => Ok(outcome?),
        }
    }

    /// The bytes that this user may still write to the file system of `folder`.
    pub fn free_space(folder: &Path) -> Option<u64> {
        let disk = fs::statvfs(folder).ok().filter(|disk| disk.f_blocks > 0)?;
        Some(disk.f_bavail.saturating_mul(disk.f_frsize))
    }

    /// The longest file that this process may write; a longer one would raise a signal.
    pub fn file_size_limit() -> Option<u64> {
        getrlimit(Resource::Fsize).current
    }

    /// The most memory that this process may map.
    pub fn address_space_limit() -> Option<u64> {
        [Resource::As, Resource::Data].into_iter().filter_map(|kind| getrlimit(kind).current).min()
    }

    pub fn prefer_huge_pages(pages: &MmapMut) {
        let _ = pages.advise(Advice::HugePage);
    }

    /// The same pages, with more at the end or fewer. `None` if they had to be dropped.
    pub fn resize(mut pages: MmapMut, len: usize) -> Option<MmapMut> {
        // SAFETY: there is no file behind them, whose end they could pass.
        unsafe { pages.remap(len, RemapOptions::new().may_move(true)) }.ok().map(|()| pages)
    }

    /// Makes the allocator give back what has been freed, which would otherwise stay resident.
    pub fn release_freed_memory() {
        // SAFETY: it has no preconditions.
        #[cfg(target_env = "gnu")]
        unsafe {
            libc::malloc_trim(0)
        };
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use std::fs::File;
    use std::io;
    use std::ops::Range;
    use std::path::Path;

    use memmap2::{Mmap, MmapMut};

    pub fn uncached(_: &File, _: bool) -> Option<File> {
        None
    }
    pub fn window(_: &File, _: &Range<u64>) -> Option<Mmap> {
        None
    }
    pub fn is_cached(_: &File, _: u64) -> bool {
        false
    }
    pub fn expect_jumps(_: &File) {}
    pub fn evict(_: &File) {}
    pub fn reserve(file: &File, len: u64) -> io::Result<()> {
        file.set_len(len)
    }
    pub fn free_space(_: &Path) -> Option<u64> {
        None
    }
    pub fn file_size_limit() -> Option<u64> {
        None
    }
    pub fn address_space_limit() -> Option<u64> {
        None
    }
    pub fn prefer_huge_pages(_: &MmapMut) {}
    pub fn resize(_: MmapMut, _: usize) -> Option<MmapMut> {
        None
    }
    pub fn release_freed_memory() {}
}

/// What a file system knows about a file beyond its length. Zeros stand for what it does not.
#[derive(Default)]
pub struct Facts {
    pub device: u64,
    pub inode: u64,
    /// When its contents or its attributes last changed: unlike other times, nobody can set it.
    pub changed: (i64, i64),
    /// The disk space that it takes.
    pub allocated: u64,
    /// Whether another user owns it.
    pub foreign: bool,
}

#[cfg(unix)]
pub fn facts(file: &std::fs::Metadata) -> Facts {
    use std::os::unix::fs::MetadataExt;
    Facts {
        device: file.dev(),
        inode: file.ino(),
        changed: (file.ctime(), file.ctime_nsec()),
        allocated: file.blocks() * 512,
        foreign: file.uid() != rustix::process::geteuid().as_raw(),
    }
}

#[cfg(not(unix))]
pub fn facts(_: &std::fs::Metadata) -> Facts {
    Facts::default()
}

/// Makes a folder that only this user can enter.
pub fn create_private_folder(path: &std::path::Path) -> std::io::Result<()> {
    let folder = &mut std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(folder, 0o700);
    folder.create(path)
}

/// Opens a file to read and write, making it if need be: for this user alone if `private`.
pub fn open_or_create(path: &std::path::Path, private: bool) -> std::io::Result<std::fs::File> {
    let options = &mut std::fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(options, if private { 0o600 } else { 0o666 });
    let _ = private;
    options.read(true).write(true).create(true).truncate(false).open(path)
}
