//! Prefetching that is spread through the arithmetic.
//!
//! While one panel or block is transformed in cache, memory would stand idle. So the kernels call
//! [`Ahead::tick`] once per butterfly, and each call asks for a little of what comes next. The
//! pace matters: a processor drops the prefetches that its queue has no room for.

use std::ptr::null;

use crate::simd::hint::{LINE, prefetch};

/// How many bytes are asked for at once.
const QUANTUM: usize = 2 * LINE;

/// A cursor over two ranges of memory, one after the other.
#[derive(Clone, Copy)]
pub(crate) struct Ahead {
    /// Bytes per leg of a butterfly; 0 once all have been asked for.
    pace: usize,
    /// Bytes that are due.
    credit: usize,
    now: (*const u8, *const u8),
    later: (*const u8, *const u8),
}

impl Ahead {
    pub(crate) const IDLE: Self =
        Self { pace: 0, credit: 0, now: (null(), null()), later: (null(), null()) };

    /// Spreads two slices over butterflies that have about `legs` legs in all.
    #[inline]
    pub(crate) fn new<E>(slices: [&[E]; 2], legs: usize) -> Self {
        let [now, later] =
            slices.map(|slice| (slice.as_ptr().cast(), slice.as_ptr_range().end.cast()));
        Self {
            pace: (size_of_val(slices[0]) + size_of_val(slices[1])).div_ceil(legs),
            credit: 0,
            now,
            later,
        }
    }

    /// Moves on after a butterfly.
    #[inline(always)]
    pub(super) fn tick(&mut self, legs: usize) {
        if self.pace == 0 {
            return;
        }
        let (mut credit, (mut next, end)) = (self.credit + self.pace * legs, self.now);
        while credit >= QUANTUM {
            prefetch(next);
            prefetch(next.wrapping_add(LINE));
            (credit, next) = (credit - QUANTUM, next.wrapping_add(QUANTUM));
        }
        (self.credit, self.now.0) = (credit, next);
        if next >= end {
            self.now = std::mem::replace(&mut self.later, Self::IDLE.later);
            self.pace = if self.now.0 < self.now.1 { self.pace } else { 0 };
        }
    }
}

/// Reads `data` into cache in order, which memory delivers several times faster than it does the
/// many short runs of a pass.
#[inline]
pub(crate) fn warm<E: Copy>(data: &[E]) {
    for element in data.iter().step_by(LINE / size_of::<E>()) {
        // SAFETY: it is a reference.
        unsafe { std::ptr::read_volatile(std::ptr::from_ref(element).cast::<u8>()) };
    }
}
