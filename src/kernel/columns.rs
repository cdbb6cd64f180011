//! Transforms down columns, where the lanes of a vector are independent transforms.
//!
//! The first pass gathers a *panel* of columns into a work buffer, and the others run there. The
//! last either leaves the rows scrambled, for a transposing pass to pick up, or scatters them in
//! natural order. Either way there is no pass that only reorders.

use std::ops::Range;

use super::ahead::Ahead;
use super::buffer::collect;
use super::butterfly::Gain;
use super::grid::{Grid, View};
use super::ladder::{Ladder, Walk, children};
use super::pass::{FIRST, LAST, PassArguments, Side, Spacing};
use super::roots::Roots;
use super::set::Kernels;
use crate::simd::Entry;
use crate::simd::hint::{LINE, fence};
use crate::{Complex, Float, Result};

/// How the rows of a panel are cut into vectors; a vector's column is a *strip*.
#[derive(Clone, Copy)]
pub(crate) struct Strips {
    pub(super) spacing: Spacing,
    pub(crate) count: usize,
}

impl Strips {
    /// Strips that cover `width` columns, at least a vector's, the first sticking out by `skew`.
    #[inline]
    pub(crate) fn new(lanes: usize, width: usize, skew: usize) -> Self {
        let last = width.checked_sub(lanes).expect("a panel is at least a vector wide");
        let count = (width + skew + lanes - 1) >> lanes.trailing_zeros();
        Self { spacing: Spacing { step: lanes, skew, last }, count }
    }

    /// The skew that puts the strips of rows like `row`, `stride` apart, on aligned addresses.
    #[inline]
    pub(crate) fn skew<E>(lanes: usize, row: &[E], stride: usize) -> usize {
        let address = row.as_ptr().addr();
        let possible = address.is_multiple_of(size_of::<E>()) && stride & (lanes - 1) == 0;
        if possible { (address / size_of::<E>()) & (lanes - 1) } else { 0 }
    }
}

pub(crate) struct Columns<T: 'static> {
    ladder: Ladder<T>,
    first: Entry<PassArguments<T>>,
    last: Entry<PassArguments<T>>,
    /// Where the rows lie in the work buffer, in the order of memory.
    rows: Vec<usize>,
    /// 0, 1, 2, ... for the rows of the first pass.
    counting: Vec<usize>,
}

impl<T: Float> Columns<T> {
    /// For panels of up to `strips` vectors. The order of `roots` is a multiple of the length.
    pub(crate) fn new(
        kernels: &'static Kernels<T>,
        radices: &[usize],
        strips: usize,
        roots: &Roots,
    ) -> Result<Self> {
        // One pass cannot both gather and scatter: in place, overlapping strips would clash.
        let radices = if let [radix] = *radices { &[radix, 1][..] } else { radices };
        let ladder = Ladder::new(kernels, radices, strips * kernels.lanes, 0, roots)?;
        let bottom = &ladder.levels[radices.len() - 1];
        Ok(Self {
            first: kernels.pass(radices[0], FIRST)?,
            last: kernels.pass(bottom.radix, LAST)?,
            rows: children(&bottom.starts, bottom.radix, bottom.leg)?,
            counting: collect(0..ladder.len / radices[0])?,
            ladder,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.ladder.len
    }

    /// The length of the work buffer.
    pub(crate) fn span(&self) -> usize {
        self.ladder.span
    }

    /// How often the passes after the first tick an [`Ahead`].
    pub(crate) fn ticks(&self) -> usize {
        let vectors = self.len() * self.ladder.pitch / self.ladder.kernels.lanes;
        self.ladder.levels[1..].iter().map(|level| vectors / level.radix).sum()
    }

    /// Where [`finish`](Self::finish) leaves each frequency's row.
    pub(crate) fn positions(&self) -> Result<Vec<usize>> {
        let bottom = &self.ladder.levels[self.ladder.levels.len() - 1];
        let frequencies = children(&bottom.frequencies, bottom.radix, bottom.starts.len())?;
        let mut positions = collect(0..self.len())?;
        frequencies.iter().zip(&self.rows).for_each(|(&k, &row)| positions[k] = row);
        Ok(positions)
    }

    /// The first pass, from the columns of a matrix.
    #[inline]
    pub(crate) fn gather(
        &self,
        from: View<'_, Complex<T>>,
        skew: usize,
        work: &mut [Complex<T>],
        gain: Gain<T>,
    ) {
        assert!(from.rows == self.len());
        let strips = Strips::new(self.ladder.kernels.lanes, from.width, skew);
        // SAFETY: the strips lie within the view's rows.
        unsafe { self.first_pass(from.first, from.stride, strips, work, gain) }
    }

    /// The first pass, from strips that each lie in one piece: a row of `from`.
    pub(crate) fn gather_strips(&self, from: View<'_, Complex<T>>, work: &mut [Complex<T>]) {
        let lanes = self.ladder.kernels.lanes;
        assert!(from.width == self.len() * lanes);
        let strips = Strips { spacing: Spacing::even(from.stride), count: from.rows };
        // SAFETY: each row of the view holds a whole strip.
        unsafe { self.first_pass(from.first, lanes, strips, work, Gain::forward(T::one())) }
    }

    /// # Safety
    /// The strips of `len` rows, `stride` apart from `first`, are readable.
    #[inline(always)]
    unsafe fn first_pass(
        &self,
        first: *const Complex<T>,
        stride: usize,
        strips: Strips,
        work: &mut [Complex<T>],
        gain: Gain<T>,
    ) {
        let (lanes, rows) = (self.ladder.kernels.lanes, self.counting.len());
        assert!(work.len() >= self.span() && strips.count * lanes <= self.ladder.pitch);
        let mut idle = Ahead::IDLE;
        let shape = (strips.count, lanes);
        let mut a = self.ladder.levels[0].arguments(work.as_mut_ptr(), 0..1, shape, &mut idle);
        a.to.rows = self.rows.as_ptr();
        a.from = Side {
            base: first.cast_mut(),
            rows: self.counting.as_ptr(),
            row_scale: stride,
            spacing: strips.spacing,
            leg: rows * stride,
        };
        // SAFETY: the source is the caller's promise; the rows lie within the span.
        unsafe { (self.first)(&PassArguments { rows, gain, ..a }) }
    }

    /// The other passes, in place.
    #[inline]
    pub(crate) fn finish(&self, work: &mut [Complex<T>], ahead: &mut Ahead) {
        let levels = &self.ladder.levels;
        let end = levels.len() - usize::from(levels[levels.len() - 1].radix == 1);
        assert!(work.len() >= self.span());
        self.descend(Walk {
            work: work.as_mut_ptr(),
            end,
            undo: false,
            leaves: |_, _: &mut Ahead| (),
            ahead,
        });
    }

    /// The other passes, the last of which writes the rows of `to` in natural order. With
    /// `stream` it goes past the caches, where the alignment allows.
    pub(crate) fn scatter(
        &self,
        work: &mut [Complex<T>],
        (to, skew): (&mut Grid<'_, Complex<T>>, usize),
        gain: Gain<T>,
        stream: bool,
        ahead: &mut Ahead,
    ) {
        let (to, lanes, size) = (to.view(), self.ladder.kernels.lanes, size_of::<Complex<T>>());
        let strips = Strips::new(lanes, to.width, skew);
        assert!(work.len() >= self.span() && to.rows == self.len());
        assert!(strips.count * lanes <= self.ladder.pitch);
        let stream = stream && (to.first.addr() | (to.stride | to.width | skew) * size) % LINE == 0;

        let (work, end) = (work.as_mut_ptr(), self.ladder.levels.len() - 1);
        let bottom = &self.ladder.levels[end];
        let leaves = |leaves: Range<usize>, ahead: &mut Ahead| {
            let blocks = leaves.start * bottom.per_leaf..leaves.end * bottom.per_leaf;
            let to = Side {
                base: to.first.cast_mut(),
                rows: bottom.frequencies[blocks.clone()].as_ptr(),
                row_scale: to.stride,
                spacing: strips.spacing,
                leg: bottom.starts.len() * to.stride,
            };
            let arguments = bottom.arguments(work, blocks, (strips.count, lanes), ahead);
            // SAFETY: each frequency is a row of the grid, which is borrowed for writing.
            unsafe { (self.last)(&PassArguments { to, gain, stream, ..arguments }) }
        };
        self.descend(Walk { work, end, undo: false, leaves, ahead });
        if stream {
            fence();
        }
    }

    #[inline(always)]
    fn descend(&self, mut walk: Walk<'_, T, impl FnMut(Range<usize>, &mut Ahead)>) {
        // SAFETY: both callers check that the work buffer is a whole span.
        unsafe { self.ladder.descend(&mut walk, 1, 0..self.ladder.levels[0].radix) }
    }
}
