//! Prefetching that is spread through the arithmetic.
//!
//! While one panel or block is transformed in cache, memory would stand idle. So the kernels call
//! [`Ahead::tick`] once per butterfly, and each call asks for a little of what comes next. The
//! pace matters: a processor drops the prefetches that its queue has no room for.

use std::ptr::null;

use crate::simd::Vector;
use crate::simd::hint::{LINE, prefetch};

/// A cursor over two ranges of memory, one after the other.
#[derive(Clone, Copy)]
pub(crate) struct Ahead {
    next: *const u8,
    end: *const u8,
    later: (*const u8, *const u8),
    /// Bytes per leg of a butterfly.
    pace: usize,
}

impl Ahead {
    pub(crate) const IDLE: Self =
        Self { next: null(), end: null(), later: (null(), null()), pace: 0 };

    /// Spreads the two slices over butterflies that have about `legs` legs in all.
    #[inline]
    pub(crate) fn new<E>(slices: [&[E]; 2], legs: usize) -> Self {
        let [(next, end), later] =
            slices.map(|slice| (slice.as_ptr().cast(), slice.as_ptr_range().end.cast()));
        Self {
            next,
            end,
            later,
            pace: (size_of_val(slices[0]) + size_of_val(slices[1])).div_ceil(legs),
        }
    }

    /// Moves on after a butterfly, by at most half as many bytes as that had.
    #[inline(always)]
    pub(super) fn tick<V: Vector>(&mut self, legs: usize) {
        if self.next < self.end {
            let lines = (legs * size_of::<V>() / 2).div_ceil(LINE);
            for line in 0..lines {
                prefetch::<1>(self.next.wrapping_add(line * LINE));
            }
            self.next = self.next.wrapping_add((self.pace * legs).min(lines * LINE));
            if self.next >= self.end {
                (self.next, self.end) = std::mem::replace(&mut self.later, Self::IDLE.later);
            }
        }
    }
}
