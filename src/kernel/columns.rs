//! Transforms down columns, where the lanes of a vector are independent transforms.
//!
//! The first pass gathers a *panel* of columns into a work buffer, and the others run there. The
//! last either leaves the rows scrambled, for a transposing pass to pick up, or scatters them in
//! natural order. Either way there is no pass that only reorders.

use std::ops::Range;

use super::ahead::Ahead;
use super::buffer::collect;
use super::butterfly::Gain;
use super::grid::{Grid, Io, View};
use super::ladder::{Ladder, Walk};
use super::pass::{FIRST, LAST, Outside, PassArguments, Shape, Spacing};
use super::roots::Roots;
use super::set::Kernels;
use crate::simd::Entry;
use crate::simd::hint::{LINE, fence};
use crate::{Complex, Float, Result};

/// How a pass treats the matrix that it reads or writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Traffic {
    /// It is in L2, or the hardware will see it coming.
    Cached,
    Prefetched,
    /// It is written past the caches, if its alignment allows.
    Streamed,
}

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

/// How far ahead strided rows are prefetched, in bytes: about what memory has in flight.
const LEAD: usize = 8192;

pub(crate) struct Columns<T: 'static> {
    ladder: Ladder<T>,
    first: Entry<PassArguments<T>>,
    last: Entry<PassArguments<T>>,
    /// Where the rows lie in the work buffer, in the order of memory.
    rows: Vec<usize>,
    /// For the first and the last pass: the row of the matrix where each butterfly starts, and
    /// after those, as many more as the pass prefetches ahead.
    ends: [(Vec<usize>, usize); 2],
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
        let (bottom, last_radix) = (&ladder.levels[radices.len() - 1], radices[radices.len() - 1]);
        let end = |radix: usize, row: &dyn Fn(usize) -> usize| {
            let (count, lead) =
                (ladder.len / radix, LEAD.div_ceil(radix * ladder.pitch * size_of::<Complex<T>>()));
            Ok((collect((0..count + lead).map(|i| row(i.min(count - 1))))?, lead))
        };
        Ok(Self {
            first: kernels.pass(radices[0], FIRST),
            last: kernels.pass(last_radix, LAST),
            rows: bottom.child_starts()?,
            ends: [end(radices[0], &|i| i)?, end(last_radix, &|i| bottom.frequencies[i])?],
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

    /// How many legs the butterflies of a panel have in all.
    pub(crate) fn legs(&self) -> usize {
        self.len() * self.ladder.pitch / self.ladder.kernels.lanes * self.ladder.levels.len()
    }

    /// Where [`finish`](Self::finish) leaves each frequency's row.
    pub(crate) fn positions(&self) -> Result<Vec<usize>> {
        let bottom = &self.ladder.levels[self.ladder.levels.len() - 1];
        let frequencies = bottom.child_frequencies(bottom.starts.len())?;
        let mut positions = collect(0..self.len())?;
        frequencies.iter().zip(&self.rows).for_each(|(&k, &row)| positions[k] = row);
        Ok(positions)
    }

    /// The first pass, from the columns of a matrix.
    #[inline]
    pub(crate) fn gather(
        &self,
        (from, skew): (View<'_, Complex<T>>, usize),
        work: &mut [Complex<T>],
        gain: Gain<T>,
        traffic: Traffic,
    ) {
        assert!(from.rows == self.len());
        let (ladder, idle) = (&self.ladder, &mut { Ahead::IDLE });
        let strips = Strips::new(ladder.kernels.lanes, from.width, skew);
        let outside = self.outside(0, from.first, from.stride, strips, gain, traffic);
        if from.stride != ladder.pitch || from.width != ladder.pitch {
            // SAFETY: the strips lie within the view's rows.
            return unsafe { self.first_pass(&outside, strips.count, work, idle) };
        }
        // Both sides are consecutive within a leaf, so the rows can be as long as that.
        assert!(work.len() >= self.span());
        let arguments = ladder.over_runs(0, 0, 0..ladder.runs(0), work.as_mut_ptr(), idle);
        let spacing = Spacing::even(ladder.kernels.lanes);
        let outside = Outside { stride: ladder.leaf, spacing, lead: 0, ..outside };
        // SAFETY: the runs cover the view and lie within the span.
        unsafe { (self.first)(&PassArguments { outside: &outside, ..arguments }) }
    }

    /// The first pass, from `count` strips that each lie in one piece, `stride` apart.
    pub(crate) fn gather_strips(
        &self,
        (from, count, stride): (&[Complex<T>], usize, usize),
        work: &mut [Complex<T>],
        ahead: &mut Ahead,
    ) {
        let lanes = self.ladder.kernels.lanes;
        assert!(from.len() >= count * stride && stride >= self.len() * lanes);
        let strips = Strips { spacing: Spacing::even(stride), count };
        let outside =
            self.outside(0, from.as_ptr(), lanes, strips, Gain::forward(T::one()), Traffic::Cached);
        // SAFETY: the slice holds whole strips.
        unsafe { self.first_pass(&outside, count, work, ahead) }
    }

    #[inline(always)]
    fn outside(
        &self,
        end: usize,
        first: *const Complex<T>,
        stride: usize,
        strips: Strips,
        gain: Gain<T>,
        traffic: Traffic,
    ) -> Outside<T> {
        assert!(strips.count * self.ladder.kernels.lanes <= self.ladder.pitch);
        let (rows, lead) = &self.ends[end];
        Outside {
            base: first.cast_mut(),
            rows: rows.as_ptr(),
            stride,
            spacing: strips.spacing,
            leg: (rows.len() - lead) * stride,
            gain,
            lead: if traffic == Traffic::Prefetched { *lead } else { 0 },
            stream: [0; 2],
        }
    }

    /// # Safety
    /// `strips` strips of `outside` are readable.
    #[inline(always)]
    unsafe fn first_pass(
        &self,
        outside: &Outside<T>,
        strips: usize,
        work: &mut [Complex<T>],
        ahead: &mut Ahead,
    ) {
        assert!(work.len() >= self.span());
        let arguments = self.ladder.levels[0].arguments(work.as_mut_ptr(), 0..1, strips, ahead);
        let rows = &raw const self.rows[..self.ends[0].0.len() - self.ends[0].1];
        // SAFETY: the source is the caller's promise; the rows lie within the span.
        unsafe { (self.first)(&PassArguments { rows, outside, ..arguments }) }
    }

    /// The whole transform of a matrix whose columns are one butterfly long, if no strips overlap.
    /// Otherwise it does nothing, and gives `io` back.
    pub(crate) fn in_one_pass<'a>(
        &self,
        io: Io<'a, Complex<T>>,
        gain: Gain<T>,
    ) -> Option<Io<'a, Complex<T>>> {
        let (level, lanes) = (&self.ladder.levels[0], self.ladder.kernels.lanes);
        if level.shape.radix != self.len()
            || !level.shape.odd_roots.is_empty()
            || !io.len().is_multiple_of(self.len() * lanes)
        {
            return Some(io);
        }
        let (radix, width, idle) = (self.len(), io.len() / self.len(), &mut { Ahead::IDLE });
        let (from, to) = io.pointers(radix * width);
        let shape = Shape { radix, leg: width, odd_roots: Vec::new() };
        let arguments =
            PassArguments { shape: &shape, ..level.arguments(to, 0..1, width / lanes, idle) };
        let outside = Outside {
            base: from.cast_mut(),
            ..Outside::in_place(&arguments, (width, lanes), gain)
        };
        // SAFETY: both ends are `radix` rows of `width`.
        unsafe { (self.first)(&PassArguments { outside: &outside, ..arguments }) };
        None
    }

    /// The other passes, in place.
    #[inline]
    pub(crate) fn finish(&self, work: &mut [Complex<T>]) {
        assert!(work.len() >= self.span());
        let (levels, work, ahead) = (&self.ladder.levels, work.as_mut_ptr(), &mut { Ahead::IDLE });
        if levels[1].shape.radix > 1 {
            self.descend(Walk {
                work,
                end: levels.len(),
                undo: false,
                leaves: |_, _: &mut Ahead| (),
                ahead,
            });
        }
    }

    /// The other passes, the last of which writes the rows of `to` in natural order.
    pub(crate) fn scatter(
        &self,
        work: &mut [Complex<T>],
        (to, skew): (&mut Grid<'_, Complex<T>>, usize),
        gain: Gain<T>,
        traffic: Traffic,
        ahead: &mut Ahead,
    ) {
        let (to, lanes, size) = (to.view(), self.ladder.kernels.lanes, size_of::<Complex<T>>());
        assert!(work.len() >= self.span() && to.rows == self.len());
        let (strips, line) = (Strips::new(lanes, to.width, skew), LINE / size);
        let aligned =
            (to.first.addr().wrapping_sub(skew * size) | (to.stride * size)).is_multiple_of(LINE);
        let traffic =
            if traffic == Traffic::Streamed && !aligned { Traffic::Prefetched } else { traffic };
        let mut outside = self.outside(1, to.first, to.stride, strips, gain, traffic);
        if traffic == Traffic::Streamed {
            // Only whole lines, and none that an overlapping strip at either end has a part of.
            let from = if skew == 0 { 0 } else { (skew + lanes).next_multiple_of(line) };
            let end = to.width + skew;
            let end = if end.is_multiple_of(line) { end } else { (end - lanes) / line * line };
            outside.stream = [from / lanes, end / lanes];
        }

        let (work, end) = (work.as_mut_ptr(), self.ladder.levels.len() - 1);
        let bottom = &self.ladder.levels[end];
        let leaves = |leaves: Range<usize>, ahead: &mut Ahead| {
            let blocks = leaves.start * bottom.per_leaf..leaves.end * bottom.per_leaf;
            let outside = Outside { rows: outside.rows.wrapping_add(blocks.start), ..outside };
            let arguments = bottom.arguments(work, blocks, strips.count, ahead);
            // SAFETY: each frequency is a row of the grid, which is borrowed for writing.
            unsafe { (self.last)(&PassArguments { outside: &outside, ..arguments }) }
        };
        self.descend(Walk { work, end, undo: false, leaves, ahead });
        if traffic == Traffic::Streamed {
            fence();
        }
    }

    #[inline(always)]
    fn descend(&self, mut walk: Walk<'_, T, impl FnMut(Range<usize>, &mut Ahead)>) {
        // SAFETY: both callers check that the work buffer is a whole span.
        unsafe { self.ladder.descend(&mut walk, 1, 0..self.ladder.levels[0].shape.radix) }
    }
}
