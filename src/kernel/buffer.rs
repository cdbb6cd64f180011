//! Memory for tables and scratch: aligned to a cache line, and an error if it cannot be had.

use std::alloc::{self, Layout};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use wide::bytemuck::Pod;

use crate::Result;
use crate::simd::hint::LINE;
pub(crate) use crate::toolkit::memory::{allocation_error, collect};

/// From this size a buffer asks for huge pages, which spare its sweeps most TLB misses.
const HUGE_PAGE: usize = 2 << 20;

/// A zeroed slice. The pages of a large one are not touched until they are used.
pub(crate) struct Buffer<E> {
    data: NonNull<[E]>,
    allocation: NonNull<u8>,
    layout: Layout,
}

// SAFETY: a buffer owns its elements, as a `Vec` does.
unsafe impl<E: Send> Send for Buffer<E> {}
// SAFETY: as above.
unsafe impl<E: Sync> Sync for Buffer<E> {}

impl<E: Pod> Buffer<E> {
    pub(crate) fn zeroed(len: usize) -> Result<Self> {
        let error = || allocation_error::<E>(len);
        let bytes = len.checked_mul(size_of::<E>()).ok_or_else(error)?;
        let align = if bytes >= HUGE_PAGE { HUGE_PAGE } else { LINE };
        // Aligning by hand keeps to `calloc`, which leaves fresh pages alone.
        let layout = bytes.checked_add(align).and_then(|size| Layout::array::<u8>(size).ok());
        let layout = layout.ok_or_else(error)?;
        // SAFETY: the layout is not empty, and has room for the elements after any offset.
        unsafe {
            let allocation = NonNull::new(alloc::alloc_zeroed(layout)).ok_or_else(error)?;
            let start = allocation.add(allocation.addr().get().wrapping_neg() % align);
            advise_huge_pages(start, bytes - bytes % HUGE_PAGE);
            Ok(Self { data: NonNull::slice_from_raw_parts(start.cast(), len), allocation, layout })
        }
    }

    /// A table of `rows` × `width` entries.
    pub(crate) fn table(
        rows: usize,
        width: usize,
        entry: impl Fn(usize, usize) -> E,
    ) -> Result<Self> {
        let mut table = Self::zeroed(rows.saturating_mul(width))?;
        for (row, entries) in table.chunks_exact_mut(width.max(1)).enumerate() {
            entries.iter_mut().enumerate().for_each(|(column, e)| *e = entry(row, column));
        }
        Ok(table)
    }
}

impl<E: Pod> Clone for Buffer<E> {
    fn clone(&self) -> Self {
        let mut copy =
            Self::zeroed(self.len()).unwrap_or_else(|_| alloc::handle_alloc_error(self.layout));
        copy.copy_from_slice(self);
        copy
    }
}

impl<E> Deref for Buffer<E> {
    type Target = [E];

    #[inline]
    fn deref(&self) -> &[E] {
        // SAFETY: the elements are owned, and zero bits are a value of a `Pod`.
        unsafe { self.data.as_ref() }
    }
}

impl<E> DerefMut for Buffer<E> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [E] {
        // SAFETY: as in `deref`.
        unsafe { self.data.as_mut() }
    }
}

impl<E> Drop for Buffer<E> {
    fn drop(&mut self) {
        // SAFETY: `zeroed` allocated it with this layout.
        unsafe { alloc::dealloc(self.allocation.as_ptr(), self.layout) }
    }
}

/// A buffer whose contents mean nothing between runs, so that a clone need not copy them.
pub(crate) struct Scratch<E>(pub(crate) Buffer<E>);

impl<E: Pod> Scratch<E> {
    pub(crate) fn new(len: usize) -> Result<Self> {
        Buffer::zeroed(len).map(Self)
    }
}

impl<E: Pod> Clone for Scratch<E> {
    fn clone(&self) -> Self {
        Self::new(self.0.len()).unwrap_or_else(|_| alloc::handle_alloc_error(self.0.layout))
    }
}

/// Fails if `len` elements could not be had. That finds an absurd length at once, whereas filling
/// its tables, which may each be granted, could exhaust the machine.
pub(crate) fn probe<E: Pod>(len: usize) -> Result<()> {
    /// Larger requests get fresh pages, so asking costs next to nothing.
    const LARGE: usize = 64 << 20;
    if len > LARGE / size_of::<E>() { Buffer::<E>::zeroed(len).map(drop) } else { Ok(()) }
}

/// Rounds a length up to whole cache lines, so that what follows it stays aligned.
pub(crate) fn whole_lines<E>(len: usize) -> usize {
    len.next_multiple_of(LINE / size_of::<E>())
}

fn advise_huge_pages(start: NonNull<u8>, bytes: usize) {
    #[cfg(target_os = "linux")]
    if bytes > 0 {
        use std::ffi::{c_int, c_void};
        unsafe extern "C" {
            fn madvise(address: *mut c_void, len: usize, advice: c_int) -> c_int;
        }
        const MADV_HUGEPAGE: c_int = 14;
        // SAFETY: this advice changes no contents, and a refusal does no harm.
        unsafe { madvise(start.as_ptr().cast(), bytes, MADV_HUGEPAGE) };
    }
    let _ = (start, bytes);
}
