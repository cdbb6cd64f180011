//! The Haar transform: pairs become a sum and a difference, and the sums are treated alike.
//!
//! ```text
//! x0 x1 x2 x3 x4 x5 x6 x7   →   s | d | d d | d d d d
//! ```
//!
//! A kernel takes up to three levels at once. It writes their differences to their final places,
//! and their sums to scratch, where the next kernel reads them. Integers take the lifted form
//! d = p - q, s = q + ⌊d/2⌋, whose steps can be undone one by one even if they wrap around.

use super::set::RowKernels;
use super::{GRAIN, Steps, Task};
use crate::kernel::{Io, whole_lines};
use crate::sample::sealed::Element;
use crate::simd::{Entry, Lanes, Loop};

/// The steps are the elements of a signal of `len`, which is `from`, or in an inverse `to`. The
/// other is the row of coefficients.
#[derive(Clone, Copy)]
pub(crate) struct LevelArguments<E> {
    len: usize,
    sums: *mut E,
    /// For the differences of each level.
    factors: [E; 3],
    /// Whether to start at the end, so that differences land on samples that have been read.
    backwards: bool,
}

/// The levels that leave one of `R` vectors.
pub(super) struct Levels<const R: usize, const INVERSE: bool>;

impl<E: Element, const R: usize, const INVERSE: bool> Loop<E> for Levels<R, INVERSE> {
    type Arguments = Steps<E, LevelArguments<E>>;

    #[inline(always)]
    unsafe fn run<L: Lanes<Element = E>>(a: &Self::Arguments) {
        let Steps { start, end, from, to, own: LevelArguments { len, sums, factors, backwards } } =
            *a;
        for block in start / (R * L::LANES)..end / (R * L::LANES) {
            let at = block * R * L::LANES;
            let at = if backwards { len - R * L::LANES - at } else { at };
            let mut x = [L::splat(E::UNITS[0]); R];
            // SAFETY: the block lies within the signal, and each level has half of the one before.
            unsafe {
                let split = inline!(|x: &mut [L; R], level: usize| for i in 0..R >> (level + 1) {
                    let [p, q] = x[2 * i].unzip(x[2 * i + 1]);
                    let (d, to) = (p.sub(q), to.add(((len + at) >> (level + 1)) + i * L::LANES));
                    x[i] = if E::IS_INTEGER { q.add(d.halved()) } else { p.add(q) };
                    if E::IS_INTEGER { d } else { d.mul(L::splat(factors[level])) }.store(to);
                });
                let join = inline!(|x: &mut [L; R], level: usize| for i in 0..R >> (level + 1) {
                    let (i, factor) = ((R >> (level + 1)) - 1 - i, L::splat(factors[level]));
                    let (s, d) =
                        (x[i], L::load(from.add(((len + at) >> (level + 1)) + i * L::LANES)));
                    // Not fused: narrow kernels cannot, and in place other levels fall to them.
                    let d = if E::IS_INTEGER { d } else { d.mul(factor) };
                    let q = s.sub(if E::IS_INTEGER { d.halved() } else { d });
                    let p = if E::IS_INTEGER { q.add(d) } else { s.add(d) };
                    [x[2 * i], x[2 * i + 1]] = p.zip(q);
                });
                if INVERSE {
                    x[0] = L::load(sums.add(at / R));
                    unroll!(i < R.ilog2(), fewest => { join(&mut x, R.ilog2() as usize - 1 - i); });
                    unroll!(i < R, few => { x[i].store(to.add(at + i * L::LANES)); });
                } else {
                    unroll!(i < R, few => { x[i] = L::load(from.add(at + i * L::LANES)); });
                    unroll!(level < R.ilog2(), fewest => { split(&mut x, level); });
                    x[0].store(sums.add(at / R));
                }
            }
        }
    }
}

/// One kernel of a transform.
struct Storey<E: 'static> {
    entries: [Entry<Steps<E, LevelArguments<E>>>; 2],
    /// The length of its signal, and how many levels come before it.
    len: usize,
    depth: usize,
    /// Where in the scratch its signal lies, unless it is the first, and where its sums.
    signal: usize,
    sums: usize,
}

pub(crate) struct Pyramid<E: 'static> {
    len: usize,
    /// Out of place, and in place, where the first takes one level: only that has room.
    storeys: [Vec<Storey<E>>; 2],
}

impl<E: Element> Pyramid<E> {
    /// `len` is a power of two.
    pub(crate) fn new(kernels: &'static RowKernels<E>, len: usize) -> Self {
        assert!(len.is_power_of_two());
        let storeys = [3, 1].map(|mut most: usize| {
            let (mut storeys, mut depth, mut places) = (Vec::new(), 0, [0; 2]);
            while len >> depth > 1 {
                let (len, [signal, sums]) = (len >> depth, places);
                let levels = std::mem::replace(&mut most, 3).min(len.ilog2() as usize);
                let fitting = kernels.widths().find(|kernels| kernels.lanes << levels <= len);
                let entries = fitting.expect("one lane fits").levels[levels - 1];
                storeys.push(Storey { entries, len, depth, signal, sums });
                (depth, places) = (depth + levels, [sums, sums + whole_lines::<E>(len >> levels)]);
            }
            storeys
        });
        Self { len, storeys }
    }

    #[inline]
    pub(crate) fn scratch(&self) -> usize {
        let ends = self.storeys.iter().filter_map(|storeys| storeys.last());
        ends.fold(0, |most, last| most.max(last.sums + whole_lines::<E>(1)))
    }

    /// Gives `run` the tasks of a transform, one after the other. The coefficient of a block of 2^l
    /// samples is multiplied by `factor(l)`.
    #[inline]
    pub(crate) fn tasks(
        &self,
        io: Io<'_, E>,
        scratch: &mut [E],
        (factor, inverse): (impl Fn(usize) -> E, bool),
        mut run: impl FnMut(Task<'_, E, LevelArguments<E>>),
    ) {
        let in_place = matches!(io, Io::InPlace(_));
        let (storeys, root) =
            (&self.storeys[usize::from(in_place)], factor(self.len.ilog2() as usize));
        let ((from, to), scratch) = (io.pointers(self.len), scratch[..self.scratch()].as_mut_ptr());
        // SAFETY: the lengths were checked. The blocks of a storey are disjoint, except where the
        // first works in place, and that is not cut into pieces.
        unsafe {
            let Some(last) = storeys.last() else { return *to = *from };
            if inverse {
                *scratch.add(last.sums) = (*from).times(root);
            }
            for index in 0..storeys.len() {
                let storey = &storeys[if inverse { storeys.len() - 1 - index } else { index }];
                let Storey { len, depth, .. } = *storey;
                let ends = match scratch.add(storey.signal) {
                    _ if depth == 0 => (from, to),
                    signal if inverse => (from, signal),
                    signal => (signal.cast_const(), to),
                };
                let ordered = in_place && depth == 0;
                let own = LevelArguments {
                    len,
                    sums: scratch.add(storey.sums),
                    factors: [factor(depth + 1), factor(depth + 2), factor(depth + 3)],
                    backwards: ordered && !inverse,
                };
                let steps = (0..len, if ordered { len } else { 4 * GRAIN });
                run(Task::new(storey.entries[usize::from(inverse)], ends, steps, own));
            }
            if !inverse {
                *to = (*scratch.add(last.sums)).times(root);
            }
        }
    }
}
