//! Products of polynomials modulo z^n - c, through a spectrum that is never put in order.
//!
//! The n elements are rows of 8. A [`Ladder`] splits the columns until row k is a polynomial
//! modulo z^8 - w^(8k). The middle pass then twiddles the rows, transposes them in registers,
//! transforms, multiplies, and undoes all that, and the ladder is climbed again while its blocks
//! are still in cache.

use std::ops::Range;

use super::ahead::Ahead;
use super::buffer::Buffer;
use super::butterfly::{Butterfly, Finish, Gain, Radix, transformed};
use super::grid::Grid;
use super::ladder::{Ladder, Walk};
use super::pass::{FIRST, Outside, PassArguments};
use super::roots::Roots;
use super::set::Kernels;
use super::turn::{transposed, two_rows};
use crate::simd::{Entry, Kernel, MAX_LANES, Vector};
use crate::{Complex, Cpu, Error, Float, Result};

/// The length of a row, which every vector divides.
pub(crate) const RING_WIDTH: usize = MAX_LANES;

/// What z^n is: the factor on the terms of a product that wrap around.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Wrap {
    /// 1
    Cyclic = 0,
    /// -1
    Negacyclic = 2,
    /// i
    RightAngle = 3,
}

/// What becomes of a spectrum.
#[derive(Clone, Copy)]
pub(crate) enum Fate<'a, E> {
    /// It stays where it is, to be a factor later.
    Keep,
    /// It is multiplied by one that was kept, and transformed back.
    Multiply(&'a [E]),
    /// It is squared, and transformed back.
    Square,
}

/// The fate of a complex spectrum. One that is kept is divided by n.
pub(crate) type Middle<'a, T> = Fate<'a, Complex<T>>;

pub(super) const KEEP: usize = 0;
pub(super) const MULTIPLY: usize = 1;
pub(super) const SQUARE: usize = 2;

/// The leaves at `starts` are valid in `work`, and in `other` if it is used.
pub(super) struct MiddleArguments<T> {
    work: *mut Complex<T>,
    other: *const Complex<T>,
    starts: *const [usize],
    leaf: usize,
    /// For each L rows and each column from 1, a vector: for these leaves, or if `FACTORED` for
    /// any leaf, to be multiplied by the leaf's own row of `factors`.
    twiddles: *const Complex<T>,
    factors: *const Complex<T>,
    scale: T,
    ahead: *mut Ahead,
}

pub(super) struct MiddlePass<const OPERATION: usize, const FACTORED: bool>;

impl<T: Float, const OPERATION: usize, const FACTORED: bool> Kernel<T>
    for MiddlePass<OPERATION, FACTORED>
{
    type Arguments = MiddleArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &MiddleArguments<T>) {
        const R: usize = RING_WIDTH;
        let (lanes, scale) = (V::LANES, V::splat(a.scale));
        let mut twiddles = a.twiddles;
        // SAFETY: the arguments' promise.
        unsafe {
            for (leaf, &start) in (*a.starts).iter().enumerate() {
                if FACTORED {
                    twiddles = a.twiddles;
                }
                for group in 0..a.leaf / (R * lanes) {
                    let at = start + group * R * lanes;
                    let (rows, other) = (a.work.add(at), a.other.wrapping_add(at));
                    let mut x = transposed::<V, R>(inline!(|l, v| two_rows(
                        l,
                        inline!(|l| V::load(rows.add(l * R + v * lanes)))
                    )));
                    let (mut w, mut y) = (x, x);
                    unroll!(j < R - 1, few => {
                        w[j] = V::load(twiddles.add(j * lanes));
                        if FACTORED {
                            let factor = *a.factors.add(leaf * (R - 1) + j);
                            w[j] = w[j].rotate(V::splat(factor.re), V::splat(factor.im));
                        }
                        x[j + 1] = x[j + 1].times(w[j]);
                    });
                    twiddles = twiddles.add((R - 1) * lanes);
                    let middle = inline!(|k: usize, value: V| match OPERATION {
                        KEEP => value.mul(scale).store(rows.add(k * lanes)),
                        MULTIPLY => y[k] = value.times(V::load(other.add(k * lanes))),
                        _ => y[k] = value.times(value.mul(scale)),
                    });
                    Radix::<R>::run(Finish::forward(), inline!(|j: usize| x[j]), middle);
                    if const { OPERATION != KEEP } {
                        x = transformed(Finish::inverse(), y);
                        unroll!(j < R - 1, few => {
                            x[j + 1] = x[j + 1].rotate_back(w[j].reals(), w[j].imaginaries());
                        });
                        unroll!(v < R / V::LANES, few => {
                            let mut square = x;
                            square[..lanes].copy_from_slice(&x[v * lanes..][..lanes]);
                            V::transpose(&mut square);
                            unroll!(l < V::LANES, few => { square[l].store(rows.add(l * R + v * lanes)); });
                        });
                    }
                    (*a.ahead).tick(R);
                }
            }
        }
    }
}

/// The passes of a product. Its work buffer is a matrix whose rows are the *blocks* that the first
/// pass makes; a block is some *runs* of consecutive elements, with gaps between them.
pub(crate) struct Ring<T: 'static> {
    ladder: Ladder<T>,
    /// The first pass of a cyclic product, which needs no twiddles.
    plain: Option<Entry<PassArguments<T>>>,
    twiddles: Buffer<Complex<T>>,
    /// Empty unless the twiddles would crowd the data out of L2.
    factors: Buffer<Complex<T>>,
}

impl<T: Float> Ring<T> {
    /// The length is the product of `radices`, times [`RING_WIDTH`].
    pub(crate) fn new(kernels: &'static Kernels<T>, radices: &[usize], wrap: Wrap) -> Result<Self> {
        const R: usize = RING_WIDTH;
        Self::check(kernels, radices).map_err(Error::Invalid)?;
        let (len, lanes) = (R * radices.iter().product::<usize>(), kernels.lanes);
        let roots = Roots::new(4 * len)?;
        let ladder = Ladder::new(kernels, radices, R, wrap as usize, &roots)?;

        let (leaves, bottom) = (&ladder.levels[ladder.deep], &ladder.levels[radices.len() - 1]);
        let factored = len * size_of::<Complex<T>>() > Cpu::detect().l2() / 8;
        let blocks = if factored { bottom.per_leaf } else { bottom.starts.len() };
        let rows = bottom.child_frequencies(blocks)?;
        let root = |j: usize, k: usize, shift: usize| roots.get((j + 1) * (4 * k + shift));
        let twiddles = Buffer::table(rows.len() / lanes * (R - 1), lanes, |i, l| {
            root(
                i % (R - 1),
                rows[i / (R - 1) * lanes + l],
                if factored { 0 } else { wrap as usize },
            )
        })?;
        let count = if factored { leaves.starts.len() } else { 0 };
        let factors = Buffer::table(count, R - 1, |leaf, j| {
            root(j, leaves.frequencies[leaf], wrap as usize)
        })?;
        let plain = (wrap == Wrap::Cyclic).then(|| kernels.pass(radices[0], FIRST));
        Ok(Self { ladder, plain, twiddles, factors })
    }

    pub(crate) fn check(kernels: &Kernels<T>, radices: &[usize]) -> Result<(), String> {
        if matches!(radices, [_, .., 8 | 16])
            && radices.iter().all(|&radix| kernels.has_undo(radix))
        {
            return Ok(());
        }
        Err("a product needs two or more of the radices 2 to 6, 8, 10, 12 and 16, the last 8 or 16"
            .into())
    }

    pub(crate) fn kernels(&self) -> &'static Kernels<T> {
        self.ladder.kernels
    }

    pub(crate) fn len(&self) -> usize {
        self.ladder.len * RING_WIDTH
    }

    /// How many blocks there are, and their distance in the work buffer.
    pub(crate) fn blocks(&self) -> (usize, usize) {
        (self.ladder.levels[0].shape.radix, self.ladder.levels[0].shape.leg)
    }

    /// Where the runs of a block start, and their length.
    pub(crate) fn runs(&self) -> (&[usize], usize) {
        (&self.ladder.leaf_starts()[..self.ladder.runs(0)], self.ladder.leaf)
    }

    /// The first pass, or its inverse, on those runs of all blocks that `work` holds.
    pub(crate) fn outer(
        &self,
        work: &mut Grid<'_, Complex<T>>,
        runs: Range<usize>,
        undo: bool,
        ahead: &mut Ahead,
    ) {
        let (columns, view, (starts, run)) = (work.columns(), work.view(), self.runs());
        assert!((view.rows, view.stride) == self.blocks());
        assert!(columns.start <= starts[runs.start] && starts[runs.end - 1] + run <= columns.end);
        let base = view.first.cast_mut().wrapping_sub(columns.start);
        let arguments = self.ladder.over_runs(0, 0, runs, base, ahead);
        let gain = if undo { Gain::inverse(T::one()) } else { Gain::forward(T::one()) };
        let outside = Outside::in_place(&arguments, (view.stride, self.ladder.kernels.lanes), gain);
        let entry = self.plain.unwrap_or(self.ladder.levels[0].entry(undo));
        // SAFETY: the grid, borrowed for writing, has those runs.
        unsafe { entry(&PassArguments { outside: &outside, ..arguments }) }
    }

    /// All that lies between the first pass and its inverse, on `work`: whole blocks from `first`.
    pub(crate) fn inner(
        &self,
        work: &mut [Complex<T>],
        first: usize,
        middle: Middle<'_, T>,
        ahead: &mut Ahead,
    ) {
        let ((count, leg), ladder) = (self.blocks(), &self.ladder);
        let blocks = first..first + work.len() / leg;
        assert!(blocks.end <= count);
        let (operation, other) = match middle {
            Middle::Keep => (KEEP, &[][..]),
            Middle::Multiply(other) => (MULTIPLY, &other[..ladder.span]),
            Middle::Square => (SQUARE, &[][..]),
        };
        let (work, factored) =
            (work.as_mut_ptr().wrapping_sub(first * leg), !self.factors.is_empty());
        let entry = ladder.kernels.middle[operation][usize::from(factored)];
        let far = ladder.span * size_of::<Complex<T>>() > Cpu::detect().l2();
        let scale = T::from_f64(1.0 / self.len() as f64);
        let leaves = |leaves: Range<usize>, ahead: &mut Ahead| {
            if far && operation == MULTIPLY {
                // A spectrum this long is not in L2.
                let (len, start) = (
                    leaves.len() * ladder.leaf,
                    ladder.leaf_starts()[leaves.end - 1] + ladder.leaf,
                );
                let next = &other[start..other.len().min(start + len)];
                *ahead = Ahead::new(
                    [next, &[]],
                    len / ladder.kernels.lanes * (2 * (ladder.levels.len() - ladder.deep) + 1),
                );
            }
            let row = leaves.start * (RING_WIDTH - 1);
            let skip = if factored { 0 } else { row * (ladder.leaf / RING_WIDTH) };
            let arguments = MiddleArguments {
                work,
                other: other.as_ptr(),
                starts: &ladder.leaf_starts()[leaves],
                leaf: ladder.leaf,
                twiddles: self.twiddles.as_ptr().wrapping_add(skip),
                factors: self.factors.as_ptr().wrapping_add(row),
                scale,
                ahead,
            };
            // SAFETY: the leaves lie in the blocks, and `other` has a whole span.
            unsafe { entry(&arguments) }
        };
        let mut walk =
            Walk { work, end: ladder.levels.len(), undo: operation != KEEP, leaves, ahead };
        // SAFETY: the slice holds those blocks.
        unsafe { ladder.descend(&mut walk, 1, blocks) }
    }

    /// How many legs the butterflies of [`inner`](Self::inner) have over all blocks, down and up.
    pub(crate) fn legs(&self) -> usize {
        self.len() / self.ladder.kernels.lanes * (2 * self.ladder.levels.len() - 1)
    }
}
