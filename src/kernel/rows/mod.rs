//! Kernels along rows of plain numbers, for the Walsh, Haar, Hartley and cosine transforms.
//!
//! Each is a loop over independent steps. A safe type beside it checks the lengths and gives a
//! [`Task`], which may be run whole, or cut into pieces for threads.

mod fold;
mod network;
mod pyramid;
mod set;
mod shuffle;
mod tiles;

use std::marker::PhantomData;
use std::ops::Range;

pub(crate) use fold::Fold;
pub(crate) use network::Network;
pub(crate) use pyramid::Pyramid;
pub use set::RowKernels;
pub(crate) use shuffle::Shuffle;
pub(crate) use tiles::transpose_panel;

use crate::simd::Entry;

/// How many steps of one lane a thread takes at a time.
const GRAIN: usize = 4096;

/// The steps from `start` to `end` of a kernel that reads `from`, writes `to`, and has `own` more.
#[derive(Clone, Copy)]
struct Steps<E, Own> {
    start: usize,
    end: usize,
    from: *const E,
    to: *mut E,
    own: Own,
}

/// Steps of a kernel, no two of which touch an element that one of them writes.
#[must_use]
pub(crate) struct Task<'a, E, Own> {
    entry: Entry<Steps<E, Own>>,
    steps: Steps<E, Own>,
    /// The number of steps in a piece; cuts at its multiples change no bit of the result.
    grain: usize,
    lifetime: PhantomData<&'a mut [E]>,
}

// SAFETY: a task is an exclusive borrow of what its steps write, and a shared one of the rest.
unsafe impl<E: Send + Sync, Own> Send for Task<'_, E, Own> {}

impl<E: Copy, Own: Copy> Task<'_, E, Own> {
    /// # Safety
    /// The steps are valid for the entry while the task lives, and independent between pieces.
    #[inline(always)]
    unsafe fn new(
        entry: Entry<Steps<E, Own>>,
        (from, to): (*const E, *mut E),
        (Range { start, end }, grain): (Range<usize>, usize),
        own: Own,
    ) -> Self {
        Self { entry, steps: Steps { start, end, from, to, own }, grain, lifetime: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn run(self) {
        // SAFETY: the promise made to `new`.
        unsafe { (self.entry)(&self.steps) }
    }

    pub(crate) fn pieces(mut self) -> impl Iterator<Item = Self> {
        (self.steps.start..self.steps.end).step_by(self.grain).map(move |start| {
            let whole = &mut self;
            let end = whole.steps.end.min(start.saturating_add(whole.grain));
            Self { steps: Steps { start, end, ..whole.steps }, ..*whole }
        })
    }
}
