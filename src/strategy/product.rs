//! The unordered product of two sequences modulo z^n - c, from input to output, on any threads.
//!
//! The input is packed into the work buffer a piece at a time, and each piece goes through the
//! first pass while it is still in cache; the last pass and the output are joined likewise.
//!
//! Real samples use the right-angle product, c = i. Packed as x[j] + i·x[j+n], a real polynomial
//! modulo z^2n + 1 is a complex one modulo z^n - i, so 2n reals cost a complex product of n.

use std::ops::Range;

use super::Workers;
use crate::kernel::{Ahead, Grid, Kernels, Middle, Ring, Wrap, whole_lines};
use crate::sample::{complexes, complexes_mut, scalars, scalars_mut};
use crate::{Complex, Cpu, Float, Result, Sample};

/// About how many bytes of each block a task packs: long enough for the hardware to prefetch,
/// short enough that the pieces of all blocks stay in L2.
const PIECE: usize = 32 << 10;

/// The samples that a stretch of indices has, and how many indices come before them.
pub(super) type Part<E> = (usize, E);

/// What `data`, whose first index is `first`, has of the `len` indices from `start`.
#[inline]
pub(super) fn part<E>(data: &[E], first: usize, start: usize, len: usize) -> Part<&[E]> {
    let clip = |index: usize| index.saturating_sub(first).min(data.len());
    (first.saturating_sub(start).min(len), &data[clip(start)..clip(start + len)])
}

/// Cuts `0..len` where either part begins or ends, and says which part of each a cut is.
#[inline]
fn segments(
    len: usize,
    parts: [(usize, usize); 2],
    mut visit: impl FnMut(Range<usize>, [Option<usize>; 2]),
) {
    let mut start = 0;
    while start < len {
        let edges = parts.into_iter().flat_map(|(missing, count)| [missing, missing + count]);
        let end = edges.filter(|&edge| edge > start).fold(len, usize::min);
        let offset =
            |(missing, count): (usize, usize)| start.checked_sub(missing).filter(|&i| i < count);
        visit(start..end, [offset(parts[0]), offset(parts[1])]);
        start = end;
    }
}

pub(crate) struct Product<T: Float> {
    kernels: &'static Kernels<T>,
    ring: Ring<T>,
}

impl<T: Float> Product<T> {
    /// The length is [`RING_WIDTH`](crate::kernel::RING_WIDTH) times the product of the radices.
    pub(crate) fn new(kernels: &'static Kernels<T>, radices: &[usize], wrap: Wrap) -> Result<Self> {
        Ok(Self { kernels, ring: Ring::new(kernels, radices, wrap)? })
    }

    /// The number of complex points.
    pub(crate) fn len(&self) -> usize {
        self.ring.len()
    }

    /// The length of a work buffer or a kept spectrum.
    pub(crate) fn span(&self) -> usize {
        whole_lines::<Complex<T>>(self.ring.blocks().0 * self.ring.blocks().1)
    }

    /// Whether the work buffer is short and has no gaps, so that it is best packed in one piece.
    fn is_compact(&self) -> bool {
        self.span() == self.len() && self.len() * size_of::<Complex<T>>() <= PIECE
    }

    /// Cuts the work buffer into tasks: the same runs of every block.
    fn pieces<'a>(
        &'a self,
        work: &'a mut [Complex<T>],
    ) -> impl Iterator<Item = (Range<usize>, Grid<'a, Complex<T>>)> {
        let ((blocks, leg), (starts, run)) = (self.ring.blocks(), self.ring.runs());
        let count = (PIECE / (run * size_of::<Complex<T>>())).max(1);
        let mut rest = Grid::new(work, blocks, leg);
        (0..starts.len()).step_by(count).map(move |first| {
            let end = starts.len().min(first + count);
            (first..end, rest.split_to(starts[end - 1] + run))
        })
    }

    /// Transforms the sequence that `fill(start, piece)` supplies, and does `middle`. Unless that
    /// keeps the spectrum, [`finish`](Self::finish) then gives the product.
    pub(crate) fn forward(
        &self,
        work: &mut [Complex<T>],
        fill: impl Fn(usize, &mut [Complex<T>]) + Sync,
        middle: Middle<'_, T>,
        workers: &Workers,
    ) {
        self.forward_ahead(work, fill, middle, [&[] as &[T]; 2], workers);
    }

    fn forward_ahead<E: Sync>(
        &self,
        work: &mut [Complex<T>],
        fill: impl Fn(usize, &mut [Complex<T>]) + Sync,
        middle: Middle<'_, T>,
        next: [&[E]; 2],
        workers: &Workers,
    ) {
        let ((blocks, leg), (starts, run)) = (self.ring.blocks(), self.ring.runs());
        let (work, compact) = (&mut work[..blocks * leg], self.is_compact());
        let workers = workers.for_len::<Complex<T>>(self.len());
        if compact {
            fill(0, work);
        }
        workers.run(self.pieces(work), |(runs, mut grid)| {
            for block in (0..blocks).filter(|_| !compact) {
                for i in runs.clone() {
                    fill(
                        (block * starts.len() + i) * run,
                        grid.row(block, starts[i]..starts[i] + run).1,
                    );
                }
            }
            self.ring.outer(&mut grid, runs, false, &mut { Ahead::IDLE });
        });
        let count = if workers.threads() > 1 { 1 } else { blocks };
        // What a long product prefetched would be evicted before its use.
        let near = self.len() * size_of::<Complex<T>>() <= Cpu::detect().l2();
        workers.run(work.chunks_mut(count * leg).enumerate(), |(first, blocks)| {
            let mut ahead = if near { Ahead::new(next, self.ring.legs()) } else { Ahead::IDLE };
            self.ring.inner(blocks, first, middle, &mut ahead);
        });
    }

    /// Ends a product. `output` takes its indices from `first` on, where those from n are the
    /// imaginary parts; `drain(start, piece, parts)` moves each piece to its two parts of that.
    pub(crate) fn finish<E: Send>(
        &self,
        work: &mut [Complex<T>],
        (output, first): (&mut [E], usize),
        drain: impl Fn(usize, &[Complex<T>], [Part<&mut [E]>; 2]) + Sync,
        workers: &Workers,
    ) {
        let ((blocks, _), (starts, run), n) = (self.ring.blocks(), self.ring.runs(), self.len());
        let (low, high) = output.split_at_mut(n.saturating_sub(first).min(output.len()));
        let halves = [(first.min(n), low), (first.saturating_sub(n), high)];
        if self.is_compact() {
            for (runs, mut grid) in self.pieces(work) {
                self.ring.outer(&mut grid, runs, true, &mut { Ahead::IDLE });
            }
            return drain(0, &work[..n], halves);
        }
        let mut halves = halves.map(|(first, half)| Grid::window(half, first, blocks, n / blocks));
        let tasks = self.pieces(work).map(move |(runs, grid)| {
            (halves.each_mut().map(|half| half.split_to(runs.end * run)), runs, grid)
        });
        workers.for_len::<Complex<T>>(n).run(tasks, |(mut halves, runs, mut grid)| {
            self.ring.outer(&mut grid, runs.clone(), true, &mut { Ahead::IDLE });
            for block in 0..blocks {
                for i in runs.clone() {
                    let parts =
                        halves.each_mut().map(|half| half.row(block, i * run..(i + 1) * run));
                    let piece = grid.row(block, starts[i]..starts[i] + run).1;
                    drain((block * starts.len() + i) * run, piece, parts);
                }
            }
        });
    }

    /// [`forward`](Self::forward) on `samples`, padded with zeros. Meanwhile `next` is prefetched.
    pub(crate) fn load<S: Sample<Real = T>>(
        &self,
        work: &mut [Complex<T>],
        (samples, next): (&[S], [&[S]; 2]),
        middle: Middle<'_, T>,
        workers: &Workers,
    ) {
        let fill = |start: usize, to: &mut [Complex<T>]| {
            let [re, im] =
                [start, start + self.len()].map(|start| part(samples, 0, start, to.len()).1);
            if S::IS_COMPLEX {
                let (to, padding) = to.split_at_mut(re.len());
                to.copy_from_slice(complexes(re));
                return padding.fill(Complex::default());
            }
            segments(to.len(), [(0, re.len()), (0, im.len())], |range, offsets| {
                let parts =
                    [offsets[0].map(|i| scalars(&re[i..])), offsets[1].map(|i| scalars(&im[i..]))];
                self.kernels.zip(parts, &mut to[range]);
            });
        };
        self.forward_ahead(work, fill, middle, next, workers);
    }

    /// [`finish`](Self::finish) into samples: those of the product from index `first` on.
    pub(crate) fn unload<S: Sample<Real = T>>(
        &self,
        work: &mut [Complex<T>],
        (output, first): (&mut [S], usize),
        workers: &Workers,
    ) {
        let drain =
            |_, from: &[Complex<T>], [(before_re, re), (before_im, im)]: [Part<&mut [S]>; 2]| {
                if S::IS_COMPLEX {
                    let from = &from[before_re..][..re.len()];
                    return complexes_mut(re).copy_from_slice(from);
                }
                segments(
                    from.len(),
                    [(before_re, re.len()), (before_im, im.len())],
                    |range, [i, j]| {
                        let parts = [
                            i.map(|i| scalars_mut(&mut re[i..])),
                            j.map(|j| scalars_mut(&mut im[j..])),
                        ];
                        if parts.iter().any(Option::is_some) {
                            self.kernels.unzip(&from[range], parts);
                        }
                    },
                );
            };
        self.finish(work, (output, first), drain, workers);
    }
}
