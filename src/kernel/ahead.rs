//! Prefetching that is spread through the arithmetic.
//!
//! While one panel is transformed in cache, memory would stand idle. So the kernels call
//! [`Ahead::tick`] once per butterfly, and each call asks for a few lines of the next panel.

use std::ops::Range;

use super::grid::View;
use crate::simd::hint::{LINE, prefetch};

/// A cursor over the cache lines of some columns.
#[derive(Clone, Copy)]
pub(crate) struct Ahead {
    /// The next line, and the end of its row's piece.
    next: *const u8,
    end: *const u8,
    rows: usize,
    width: usize,
    stride: usize,
    /// Lines per tick; 0 once all have been asked for.
    burst: usize,
}

impl Ahead {
    pub(crate) const IDLE: Self = Self {
        next: std::ptr::null(),
        end: std::ptr::null(),
        rows: 0,
        width: 0,
        stride: 0,
        burst: 0,
    };

    /// Spreads the lines of `view` over about `ticks` calls.
    pub(crate) fn new<E>(view: View<'_, E>, ticks: usize) -> Self {
        if view.rows == 0 || view.width == 0 {
            return Self::IDLE;
        }
        let next = view.first.cast::<u8>();
        let (mut width, stride) = (view.width * size_of::<E>(), view.stride * size_of::<E>());
        if (next.addr() | stride) % LINE != 0 {
            width += LINE;
        }
        let burst = (view.rows * width.div_ceil(LINE)).div_ceil(ticks.max(1));
        Self { next, end: next.wrapping_add(width), rows: view.rows, width, stride, burst }
    }

    /// As `new`, for other `columns` of the matrix whose columns from `start` are `view`.
    pub(crate) fn beside<E>(
        mut view: View<'_, E>,
        start: usize,
        columns: Range<usize>,
        ticks: usize,
    ) -> Self {
        view.first = view.first.wrapping_sub(start).wrapping_add(columns.start);
        view.width = columns.len();
        Self::new(view, ticks)
    }

    #[inline(always)]
    pub(super) fn tick(&mut self) {
        if self.burst == 0 {
            return;
        }
        let mut next = self.next;
        for _ in 0..self.burst {
            prefetch(next);
            next = next.wrapping_add(LINE);
            if next >= self.end {
                self.end = self.end.wrapping_add(self.stride);
                next = self.end.wrapping_sub(self.width);
                self.rows -= 1;
                if self.rows == 0 {
                    self.burst = 0;
                    break;
                }
            }
        }
        self.next = next;
    }
}
