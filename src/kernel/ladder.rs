//! A sequence of passes down the columns of a matrix, in place, depth first.
//!
//! A column is a polynomial modulo z^m - c. A pass of radix r splits it into r *blocks*, modulo
//! z^(m/r) - c^(1/r)·w_r^t, and later passes split those, until each block is one row:
//!
//! ```text
//! level 0   [               f = 0               ]
//! level 1   [      f = 0      |      f = 1      ]      block f of B is modulo z^(m/B) - w_B^f
//! rows      [ k = 0  | k = 2  | k = 1  | k = 3  ]
//! ```
//!
//! So a block's twiddles are the same for all its butterflies, and a pass is a flat loop. Blocks too
//! large for L1 are split one at a time, and padded apart where their stride would make the legs
//! of a butterfly compete for one cache set.

use std::ops::Range;

use super::ahead::Ahead;
use super::buffer::{Buffer, allocation_error, collect};
use super::butterfly::ODD_GROUP;
use super::pass::{MIDDLE, PassArguments, Shape, UNDO};
use super::roots::Roots;
use super::set::{Kernels, RADICES};
use crate::simd::Entry;
use crate::{Complex, Cpu, Float, Result};

/// Legs whose stride is a multiple of this, in bytes, fall into at most two sets of L1.
const ALIASING: usize = 2048;
/// The gap that spreads them, in bytes: 16 legs then cover a page evenly.
const PADDING: usize = 256;

pub(super) struct Level<T> {
    /// Its `leg` is also the distance between the blocks that this level makes.
    pub(super) shape: Shape<T>,
    /// Where each block that it splits starts.
    pub(super) starts: Vec<usize>,
    /// The frequency f of each of those.
    pub(super) frequencies: Vec<usize>,
    /// How many of its blocks a leaf has, if it lies below the leaves.
    pub(super) per_leaf: usize,
    twiddles: Buffer<Complex<T>>,
    forward: Entry<PassArguments<T>>,
    undo: Option<Entry<PassArguments<T>>>,
}

impl<T: Float> Level<T> {
    /// The arguments for a pass in place over some blocks, each of whose legs is `vectors` long.
    #[inline(always)]
    pub(super) fn arguments(
        &self,
        work: *mut Complex<T>,
        blocks: Range<usize>,
        vectors: usize,
        ahead: &mut Ahead,
    ) -> PassArguments<T> {
        let twiddle_step = self.shape.radix - 1;
        PassArguments {
            shape: &self.shape,
            work,
            twiddles: self.twiddles.as_ptr().wrapping_add(blocks.start * twiddle_step),
            rows: &self.starts[blocks],
            vectors,
            twiddle_step,
            outside: std::ptr::null(),
            ahead,
        }
    }

    /// Where the blocks that it makes start.
    pub(super) fn child_starts(&self) -> Result<Vec<usize>> {
        children(&self.starts, self.shape.radix, self.shape.leg)
    }

    /// The frequencies of the blocks that it makes from its first `blocks`.
    pub(super) fn child_frequencies(&self, blocks: usize) -> Result<Vec<usize>> {
        children(&self.frequencies[..blocks], self.shape.radix, self.starts.len())
    }

    #[inline(always)]
    pub(super) fn entry(&self, undo: bool) -> Entry<PassArguments<T>> {
        if undo { self.undo.expect("a ring checks its radices") } else { self.forward }
    }
}

pub(super) struct Ladder<T: 'static> {
    pub(super) kernels: &'static Kernels<T>,
    pub(super) levels: Vec<Level<T>>,
    /// The length of a column.
    pub(super) len: usize,
    /// The length of a row, a whole number of vectors.
    pub(super) pitch: usize,
    /// The length of the matrix, with its padding.
    pub(super) span: usize,
    /// How many levels go one block at a time. The blocks that they end in are the *leaves*.
    pub(super) deep: usize,
    /// The length of a leaf, which has no padding.
    pub(super) leaf: usize,
    /// How many leaves fit in L1 together.
    group: usize,
}

impl<T: Float> Ladder<T> {
    /// Columns modulo z^m - w_4^quarters. `roots` has an order that 4m, or m if `quarters` is 0,
    /// divides.
    pub(super) fn new(
        kernels: &'static Kernels<T>,
        radices: &[usize],
        pitch: usize,
        quarters: usize,
        roots: &Roots,
    ) -> Result<Self> {
        let len: usize = radices.iter().product();
        let size = size_of::<Complex<T>>();
        // Twice the size covers the padding.
        len.checked_mul(pitch * size * 2).ok_or(allocation_error::<Complex<T>>(len))?;
        // The other half of L1 is for what streams through.
        let resident = Cpu::detect().l1() / 2 / size;

        let (mut legs, mut span, mut deep) = (vec![0; radices.len()], pitch, 1);
        for (level, &radix) in radices.iter().enumerate().rev() {
            if span * radix > resident && level + 1 < radices.len() {
                deep = deep.max(level + 1);
                span += if (span * size).is_multiple_of(ALIASING) { PADDING / size } else { 0 };
            }
            legs[level] = span;
            span *= radix;
        }

        let mut levels: Vec<Level<T>> = Vec::with_capacity(radices.len());
        for (index, (&radix, leg)) in radices.iter().zip(legs).enumerate() {
            let (starts, frequencies) = match levels.last() {
                None => (vec![0], vec![0]),
                Some(above) => {
                    (above.child_starts()?, above.child_frequencies(above.starts.len())?)
                }
            };
            let unit = roots.order() / (starts.len() * radix);
            let twiddles = Buffer::table(starts.len(), radix - 1, |block, i| {
                roots.get((i + 1) * (frequencies[block] * unit + quarters * unit / 4))
            })?;
            levels.push(Level {
                shape: Shape { radix, leg, odd_roots: odd_roots(radix, roots) },
                per_leaf: radices[deep.min(index)..index].iter().product(),
                starts,
                frequencies,
                twiddles,
                forward: kernels.pass(radix, MIDDLE),
                undo: kernels.has_undo(radix).then(|| kernels.pass(radix, UNDO)),
            });
        }
        let leaf = pitch * radices[deep..].iter().product::<usize>();
        Ok(Self { kernels, levels, len, pitch, span, deep, leaf, group: (resident / leaf).max(1) })
    }

    /// Runs the levels from `level` to `walk.end` on some of that level's blocks, and calls
    /// `walk.leaves` on each few leaves while they are in L1.
    ///
    /// # Safety
    /// Those blocks of the matrix at `walk.work` are valid, and `level` is not below the leaves.
    #[inline]
    pub(super) unsafe fn descend<F>(
        &self,
        walk: &mut Walk<'_, T, F>,
        level: usize,
        blocks: Range<usize>,
    ) where
        F: FnMut(Range<usize>, &mut Ahead),
    {
        // SAFETY: the caller's promise.
        unsafe {
            if level < self.deep {
                return blocks.for_each(|block| self.descend_block(walk, level, block));
            }
            let (levels, lanes) = (&self.levels[self.deep..walk.end], self.kernels.lanes);
            let mut start = blocks.start;
            while start < blocks.end {
                let end = blocks.end.min(start + self.group);
                let pass = |level: &Level<T>, undo, ahead: &mut Ahead| {
                    let blocks = start * level.per_leaf..end * level.per_leaf;
                    let vectors = level.shape.leg >> lanes.trailing_zeros();
                    level.entry(undo)(&level.arguments(walk.work, blocks, vectors, ahead));
                };
                levels.iter().for_each(|level| pass(level, false, walk.ahead));
                (walk.leaves)(start..end, walk.ahead);
                if walk.undo {
                    levels.iter().rev().for_each(|level| pass(level, true, walk.ahead));
                }
                start = end;
            }
        }
    }

    #[inline(never)]
    unsafe fn descend_block<F>(&self, walk: &mut Walk<'_, T, F>, index: usize, block: usize)
    where
        F: FnMut(Range<usize>, &mut Ahead),
    {
        let level = &self.levels[index];
        let runs = 0..self.runs(index);
        let arguments = self.over_runs(index, block, runs, walk.work, walk.ahead);
        // SAFETY: the block is valid, by the caller's promise.
        unsafe {
            level.entry(false)(&arguments);
            self.descend(
                walk,
                index + 1,
                block * level.shape.radix..(block + 1) * level.shape.radix,
            );
            if walk.undo {
                level.entry(true)(&PassArguments { ahead: walk.ahead, ..arguments });
            }
        }
    }

    /// Where the leaves start. The first few are also where they lie within any larger block.
    #[inline]
    pub(super) fn leaf_starts(&self) -> &[usize] {
        &self.levels[self.deep].starts
    }

    /// How many leaf-sized runs make up a leg of a level above the leaves.
    #[inline]
    pub(super) fn runs(&self, level: usize) -> usize {
        self.levels[level + 1..self.deep].iter().map(|level| level.shape.radix).product()
    }

    /// The arguments for a pass over some runs of one block above the leaves.
    #[inline]
    pub(super) fn over_runs(
        &self,
        level: usize,
        block: usize,
        runs: Range<usize>,
        work: *mut Complex<T>,
        ahead: &mut Ahead,
    ) -> PassArguments<T> {
        let (level, lanes) = (&self.levels[level], self.kernels.lanes);
        let work = work.wrapping_add(level.starts[block]);
        let vectors = self.leaf >> lanes.trailing_zeros();
        let arguments = level.arguments(work, block..block + 1, vectors, ahead);
        PassArguments { rows: &self.leaf_starts()[runs], twiddle_step: 0, ..arguments }
    }
}

/// One trip down a [`Ladder`].
pub(super) struct Walk<'a, T, F> {
    pub(super) work: *mut Complex<T>,
    /// The first level that is not to run.
    pub(super) end: usize,
    /// Whether to climb back up.
    pub(super) undo: bool,
    pub(super) leaves: F,
    pub(super) ahead: &'a mut Ahead,
}

/// Each parent's value plus 0, `step`, ..., (radix - 1)·`step`.
fn children(parents: &[usize], radix: usize, step: usize) -> Result<Vec<usize>> {
    let mut all = collect(std::iter::repeat_n(0, parents.len() * radix))?;
    for (children, parent) in all.chunks_exact_mut(radix).zip(parents) {
        children.iter_mut().enumerate().for_each(|(i, child)| *child = parent + i * step);
    }
    Ok(all)
}

/// The table that [`any_odd`](super::butterfly::any_odd) needs, if the radix is one for it.
fn odd_roots<T: Float>(radix: usize, roots: &Roots) -> Vec<Complex<T>> {
    if RADICES.contains(&radix) {
        return Vec::new();
    }
    let half = radix / 2;
    let circle: Vec<_> = (0..radix).map(|k| roots.get(k * (roots.order() / radix))).collect();
    let mut table = Vec::with_capacity(half * half.next_multiple_of(ODD_GROUP));
    for first in (1..=half).step_by(ODD_GROUP) {
        for j in 1..=half {
            table.extend((first..first + ODD_GROUP).map(|k| circle[j * k % radix]));
        }
    }
    table
}
