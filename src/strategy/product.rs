//! The unordered product of two sequences modulo z^n - c, from input to output, on any threads.
//!
//! The input is packed into the work buffer a piece at a time, and each piece goes through the
//! first pass while it is still in cache; the last pass and the output are joined likewise. That
//! is the same for complex numbers and for residues, which differ only in their [`Passes`].
//!
//! Real samples use the right-angle product, c = i. Packed as x[j] + i·x[j+n], a real polynomial
//! modulo z^2n + 1 is a complex one modulo z^n - i, so 2n reals cost a complex product of n.

use std::ops::Range;

use super::Workers;
use crate::kernel::{Ahead, Fate, Grid, Kernels, Middle, Ring, Wrap, whole_lines};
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

/// The arithmetic of a product. Its work buffer is a matrix whose rows are the *blocks* that the
/// first pass makes; a block is some *runs* of consecutive elements, perhaps with gaps between.
pub(crate) trait Passes: Sync {
    type Element: Copy + Send + Sync;

    fn len(&self) -> usize;
    /// How many blocks there are, and their distance in the work buffer.
    fn blocks(&self) -> (usize, usize);
    /// How many runs a block has, and their length.
    fn runs(&self) -> (usize, usize);
    /// Where a run starts in its block.
    fn start(&self, run: usize) -> usize;
    /// The first pass, or its inverse, on those runs of all blocks.
    fn outer(&self, work: &mut Grid<'_, Self::Element>, runs: Range<usize>, undo: bool);
    /// All that lies between, on whole blocks from `first`. Meanwhile `next` may be prefetched.
    fn inner<N>(
        &self,
        work: &mut [Self::Element],
        first: usize,
        fate: Fate<'_, Self::Element>,
        next: [&[N]; 2],
    );
}

impl<T: Float> Passes for Ring<T> {
    type Element = Complex<T>;

    fn len(&self) -> usize {
        self.len()
    }

    fn blocks(&self) -> (usize, usize) {
        self.blocks()
    }

    fn runs(&self) -> (usize, usize) {
        (self.runs().0.len(), self.runs().1)
    }

    fn start(&self, run: usize) -> usize {
        self.runs().0[run]
    }

    fn outer(&self, work: &mut Grid<'_, Complex<T>>, runs: Range<usize>, undo: bool) {
        self.outer(work, runs, undo, &mut { Ahead::IDLE });
    }

    fn inner<N>(&self, work: &mut [Complex<T>], first: usize, fate: Middle<T>, next: [&[N]; 2]) {
        // What a long product prefetched would be evicted before its use.
        let near = self.len() * size_of::<Complex<T>>() <= Cpu::detect().l2();
        let mut ahead = if near { Ahead::new(next, self.legs()) } else { Ahead::IDLE };
        self.inner(work, first, fate, &mut ahead);
    }
}

pub(crate) struct Unordered<P>(pub(super) P);

/// The product of complex or real samples.
pub(crate) type Product<T> = Unordered<Ring<T>>;

impl<E: Copy + Send + Sync, P: Passes<Element = E>> Unordered<P> {
    /// The number of points.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The length of a work buffer or a kept spectrum.
    pub(crate) fn span(&self) -> usize {
        whole_lines::<E>(self.0.blocks().0 * self.0.blocks().1)
    }

    /// Whether the work buffer is short and has no gaps, so that it is best packed in one piece.
    fn is_compact(&self) -> bool {
        self.span() == self.len() && self.len() * size_of::<E>() <= PIECE
    }

    /// The columns of the work buffer that a run takes.
    fn columns(&self, run: usize) -> Range<usize> {
        let start = self.0.start(run);
        start..start + self.0.runs().1
    }

    /// Cuts the work buffer into tasks: the same runs of every block.
    fn pieces<'a>(
        &'a self,
        work: &'a mut [E],
    ) -> impl Iterator<Item = (Range<usize>, Grid<'a, E>)> {
        let ((blocks, leg), (runs, run)) = (self.0.blocks(), self.0.runs());
        let count = (PIECE / (run * size_of::<E>())).max(1);
        let mut rest = Grid::new(work, blocks, leg);
        (0..runs).step_by(count).map(move |first| {
            let end = runs.min(first + count);
            (first..end, rest.split_to(self.columns(end - 1).end))
        })
    }

    /// Transforms the sequence that `fill(start, piece)` supplies, to meet its `fate`. Unless that
    /// keeps the spectrum, [`finish`](Self::finish) then gives the product.
    pub(crate) fn forward(
        &self,
        work: &mut [E],
        fill: impl Fn(usize, &mut [E]) + Sync,
        fate: Fate<'_, E>,
        workers: &Workers,
    ) {
        self.forward_ahead(work, fill, fate, [&[] as &[E]; 2], workers);
    }

    fn forward_ahead<N: Sync>(
        &self,
        work: &mut [E],
        fill: impl Fn(usize, &mut [E]) + Sync,
        fate: Fate<'_, E>,
        next: [&[N]; 2],
        workers: &Workers,
    ) {
        let ((blocks, leg), (all, run)) = (self.0.blocks(), self.0.runs());
        let (work, compact) = (&mut work[..blocks * leg], self.is_compact());
        let workers = workers.for_len::<E>(self.len());
        if compact {
            fill(0, work);
        }
        workers.run(self.pieces(work), |(runs, mut grid)| {
            for block in (0..blocks).filter(|_| !compact) {
                for i in runs.clone() {
                    fill((block * all + i) * run, grid.row(block, self.columns(i)).1);
                }
            }
            self.0.outer(&mut grid, runs, false);
        });
        let count = if workers.threads() > 1 { 1 } else { blocks };
        workers.run(work.chunks_mut(count * leg).enumerate(), |(first, blocks)| {
            self.0.inner(blocks, first, fate, next);
        });
    }

    /// Ends a product. `output` takes its indices from `first` on, where those from n are the
    /// imaginary parts; `drain(start, piece, parts)` moves each piece to its two parts of that.
    pub(crate) fn finish<O: Send>(
        &self,
        work: &mut [E],
        (output, first): (&mut [O], usize),
        drain: impl Fn(usize, &[E], [Part<&mut [O]>; 2]) + Sync,
        workers: &Workers,
    ) {
        let ((blocks, _), (all, run), n) = (self.0.blocks(), self.0.runs(), self.len());
        let (low, high) = output.split_at_mut(n.saturating_sub(first).min(output.len()));
        let halves = [(first.min(n), low), (first.saturating_sub(n), high)];
        if self.is_compact() {
            self.finish_in_place(work, Workers::serial());
            return drain(0, &work[..n], halves);
        }
        let mut halves = halves.map(|(first, half)| Grid::window(half, first, blocks, n / blocks));
        let tasks = self.pieces(work).map(move |(runs, grid)| {
            (halves.each_mut().map(|half| half.split_to(runs.end * run)), runs, grid)
        });
        workers.for_len::<E>(n).run(tasks, |(mut halves, runs, mut grid)| {
            self.0.outer(&mut grid, runs.clone(), true);
            for block in 0..blocks {
                for i in runs.clone() {
                    let parts =
                        halves.each_mut().map(|half| half.row(block, i * run..(i + 1) * run));
                    drain((block * all + i) * run, grid.row(block, self.columns(i)).1, parts);
                }
            }
        });
    }

    /// Ends a product, and leaves it in the work buffer.
    pub(super) fn finish_in_place(&self, work: &mut [E], workers: &Workers) {
        let undo = |(runs, mut grid)| self.0.outer(&mut grid, runs, true);
        workers.for_len::<E>(self.len()).run(self.pieces(work), undo);
    }
}

impl<T: Float> Product<T> {
    /// The length is [`RING_WIDTH`](crate::kernel::RING_WIDTH) times the product of the radices.
    pub(crate) fn new(kernels: &'static Kernels<T>, radices: &[usize], wrap: Wrap) -> Result<Self> {
        Ring::new(kernels, radices, wrap).map(Self)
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
                self.0.kernels().zip(parts, &mut to[range]);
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
                            self.0.kernels().unzip(&from[range], parts);
                        }
                    },
                );
            };
        self.finish(work, (output, first), drain, workers);
    }
}
