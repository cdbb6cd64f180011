//! Complex transforms along some axes of an array in C order.
//!
//! For one axis, the array is consecutive *blocks*: matrices whose columns are to be transformed.
//! Each block has its inner axes done first, so that a plane of a volume is finished in cache.

use std::sync::Arc;

use crate::kernel::{Gain, Io, Roots, probe, whole_lines};
use crate::planner::sweep;
use crate::strategy::{Rows, Sweep, Workers};
use crate::{Complex, Float, Planner, Result};

/// How many bytes of small blocks a thread takes at a time.
const TASK: usize = 64 << 10;

#[derive(Clone)]
enum Way<T: Float> {
    /// The last axis, along which elements are consecutive.
    Rows(Arc<Rows<T>>),
    Columns(Arc<Sweep<T>>),
    /// For a large prime factor, or fewer columns than a vector: as rows of the transpose.
    Transposed(Arc<Rows<T>>),
}

#[derive(Clone)]
struct Axis<T: Float> {
    len: usize,
    /// The number of elements in a block.
    block: usize,
    way: Way<T>,
    /// Whether its blocks come from beyond L2, and are to be read in order first.
    cold: bool,
}

impl<T: Float> Axis<T> {
    fn new(planner: &Planner, len: usize, width: usize, total: usize) -> Result<Self> {
        let kernels = planner.kernels::<T>()?.widths().find(|kernels| kernels.lanes <= width);
        let way = match kernels.and_then(|kernels| Some((kernels, sweep(kernels, len, width)?))) {
            _ if width == 1 => Way::Rows(planner.rows(len)?),
            Some((kernels, (radices, lines))) => {
                Way::Columns(planner.shared(format!("{len}x{width}"), || {
                    probe::<Complex<T>>(len * width.min(16))?;
                    Sweep::new(kernels, &radices, (width, lines), &Roots::new(len)?)
                })?)
            }
            None => Way::Transposed(planner.rows(len)?),
        };
        let cold = matches!(&way, Way::Rows(rows) if rows.needs_warming(total));
        Ok(Self { len, block: len * width, way, cold })
    }

    fn scratch(&self, threads: usize) -> usize {
        match &self.way {
            Way::Rows(rows) => rows.scratch(threads),
            Way::Columns(sweep) => sweep.scratch().saturating_mul(threads),
            Way::Transposed(rows) => {
                whole_lines::<Complex<T>>(self.block).saturating_add(rows.scratch(threads))
            }
        }
    }

    fn run(
        &self,
        io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        match &self.way {
            Way::Rows(rows) => rows.run(io, scratch, gain, workers),
            Way::Columns(sweep) => {
                io.chunks(self.block).for_each(|io| sweep.run(io, scratch, gain, workers))
            }
            Way::Transposed(rows) => io.chunks(self.block).for_each(|mut io| {
                let (work, scratch) = scratch.split_at_mut(whole_lines::<Complex<T>>(self.block));
                let work = &mut work[..self.block];
                transpose(io.input(), work, self.len, workers);
                rows.run(Io::InPlace(work), scratch, gain, workers);
                transpose(work, io.output(), self.block / self.len, workers);
            }),
        }
    }
}

/// Writes the transpose of `from`, a matrix of `rows` rows.
pub(super) fn transpose<E: Copy + Send + Sync>(
    from: &[E],
    to: &mut [E],
    rows: usize,
    workers: &Workers,
) {
    /// A square of this side keeps both of its sets of lines in L1, even at aliasing strides.
    const TILE: usize = 8;
    let width = from.len() / rows;
    let bands = TASK.div_ceil(TILE * rows * size_of::<E>());
    let tasks = (0..).step_by(bands * TILE).zip(to.chunks_mut(bands * TILE * rows));
    workers.for_len::<E>(from.len()).run(tasks, |(start, to): (usize, &mut [E])| {
        for (start, band) in (start..).step_by(TILE).zip(to.chunks_mut(TILE * rows)) {
            for first in (0..rows).step_by(TILE) {
                for (column, to) in (start..).zip(band.chunks_exact_mut(rows)) {
                    let to = to[first..].iter_mut().take(TILE);
                    to.zip(first..).for_each(|(to, row)| *to = from[row * width + column]);
                }
            }
        }
    });
}

/// The axes that are longer than 1, outermost first.
#[derive(Clone)]
pub(super) struct Axes<T: Float>(Vec<Axis<T>>);

impl<T: Float> Axes<T> {
    pub(super) fn new(planner: &Planner, shape: &[usize], axes: &[usize]) -> Result<Self> {
        planner.backend()?;
        let chosen = (0..shape.len()).filter(|axis| axes.contains(axis) && shape[*axis] > 1);
        let plan = |axis: usize| {
            Axis::new(
                planner,
                shape[axis],
                shape[axis + 1..].iter().product(),
                shape.iter().product(),
            )
        };
        chosen.map(plan).collect::<Result<_>>().map(Self)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn scratch(&self, threads: usize) -> usize {
        let shared = |first: usize| match Self::can_share_blocks(&self.0[first..]) {
            true => Self::most_scratch(&self.0[first..], 1).saturating_mul(threads),
            false => 0,
        };
        (0..self.0.len()).map(shared).fold(Self::most_scratch(&self.0, threads), usize::max)
    }

    fn most_scratch(axes: &[Axis<T>], threads: usize) -> usize {
        axes.iter().map(|axis| axis.scratch(threads)).max().unwrap_or(0)
    }

    /// Whether each thread can afford the scratch for blocks of its own.
    fn can_share_blocks(axes: &[Axis<T>]) -> bool {
        Self::most_scratch(axes, 1) * size_of::<Complex<T>>() <= 2 << 20
    }

    /// Transforms whole arrays.
    pub(super) fn run(
        &self,
        io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        match io {
            _ if !self.is_empty() => Self::run_from(&self.0, io, scratch, gain, workers),
            Io::Apart(input, output) => output.copy_from_slice(input),
            Io::InPlace(_) => {}
        }
    }

    fn run_from(
        axes: &[Axis<T>],
        io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        let (outer, inner) = (&axes[0], &axes[1..]);
        let blocks = |mut io: Io<'_, Complex<T>>, scratch: &mut [Complex<T>], workers: &Workers| {
            if outer.cold {
                io.warm();
            }
            if inner.is_empty() {
                return outer.run(io, scratch, gain, workers);
            }
            Self::run_from(inner, io.reborrow(), scratch, gain.unscaled(), workers);
            outer.run(Io::InPlace(io.output()), scratch, gain, workers);
        };
        let (workers, count) = (workers.for_len::<Complex<T>>(io.len()), io.len() / outer.block);
        let tasks = io.chunks(outer.block * TASK.div_ceil(outer.block * size_of::<Complex<T>>()));
        if workers.threads() > 1 && count >= 2 * workers.threads() && Self::can_share_blocks(axes) {
            let each = Self::most_scratch(axes, 1);
            workers.for_each(tasks, (scratch, each), |io, scratch| {
                blocks(io, scratch, Workers::serial())
            });
        } else {
            tasks.for_each(|io| blocks(io, scratch, workers));
        }
    }
}
