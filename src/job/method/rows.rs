//! The arithmetic of the matrix algorithm: transforms down a panel, and the work on one row.

use std::sync::RwLock;

use wide::bytemuck::cast_slice_mut;

use super::engine::{columns_bytes, fft_bytes, product_bytes};
use super::tiles::Layout;
use super::{Geometry, Means, gather, roots_bytes, scatter};
use crate::job::sweep::Runner;
use crate::kernel::{Buffer, Gain, Io, Middle, RING_WIDTH, Roots, Twist, Wrap};
use crate::strategy::{self, Product, Workers};
use crate::{Complex, Error, Fft, Float, Result, planner};

/// Transforms the columns of a panel, its padding among them.
pub struct ColumnTransform<T: Float> {
    /// None for a single row.
    sweep: Option<strategy::Sweep<T>>,
    scratch: Buffer<Complex<T>>,
    layout: Layout,
    workers: Workers,
}

impl<T: Float> ColumnTransform<T> {
    /// Whether there are passes for this many rows.
    pub fn can_do(rows: usize) -> bool {
        crate::modular::small_factors(rows, crate::kernel::MAX_ODD).1 == 1
    }

    /// With the rows' weights. A thread takes at most 32 cache lines across at a time.
    pub fn bytes(rows: usize, means: &Means) -> usize {
        columns_bytes(rows, 32 * 64, means.planner.threads()) + roots_bytes(4 * rows)
    }

    pub fn new(layout: Layout, runner: &mut Runner) -> Result<Self> {
        let (kernels, workers) =
            (runner.means.planner.kernels::<T>()?, runner.means.planner.workers.clone());
        let (rows, width) = (layout.rows, layout.tile / size_of::<Complex<T>>());
        let recipe = runner.recall(format!("columns {rows} × {width}"), || {
            Ok(planner::sweep(kernels, rows, width))
        })?;
        let sweep = recipe.map(|(radices, lines)| {
            strategy::Sweep::new(kernels, &radices, (width, lines), &Roots::new(rows)?)
        });
        let sweep = sweep.transpose()?;
        let scratch =
            Buffer::zeroed(sweep.as_ref().map_or(0, |sweep| sweep.scratch() * workers.threads()))?;
        Ok(Self { sweep, scratch, layout, workers })
    }

    pub fn forward(&mut self, panel: &mut [u8]) -> Result<()> {
        self.run(panel, Gain::forward(T::one()))
    }

    pub fn inverse(&mut self, panel: &mut [u8]) -> Result<()> {
        self.run(panel, Gain::inverse(T::from_f64(1.0 / self.layout.rows as f64)))
    }

    fn run(&mut self, panel: &mut [u8], gain: Gain<T>) -> Result<()> {
        let panel = cast_slice_mut(&mut panel[..self.layout.rows * self.layout.tile]);
        if let Some(sweep) = &self.sweep {
            let workers = self.workers.for_len::<Complex<T>>(panel.len());
            sweep.run(Io::InPlace(panel), &mut self.scratch, gain, workers);
        }
        Ok(())
    }
}

/// A row as it lies in its tiles, which any threads may read and write a channel at a time.
pub struct Row<'a, T> {
    tiles: Vec<RwLock<&'a mut [Complex<T>]>>,
    width: usize,
    channels: usize,
}

impl<'a, T: Float> Row<'a, T> {
    pub fn new(buffer: &'a mut [u8], layout: Layout, geometry: Geometry, channels: usize) -> Self {
        let tiles = buffer.chunks_mut(layout.tile).take(layout.panels);
        let tiles = tiles.map(|tile| RwLock::new(cast_slice_mut(tile))).collect();
        Self { tiles, width: geometry.width, channels }
    }

    /// Cuts `len` columns from `start` by tile: each part's tile, its place there, and its columns.
    fn parts(
        &self,
        channel: usize,
        start: usize,
        len: usize,
    ) -> impl Iterator<Item = (usize, usize, std::ops::Range<usize>)> {
        (start / self.width..(start + len).div_ceil(self.width)).map(move |tile| {
            let (from, to) =
                (start.max(tile * self.width), (start + len).min((tile + 1) * self.width));
            (tile, (from - tile * self.width) * self.channels + channel, from - start..to - start)
        })
    }

    fn read(&self, channel: usize, start: usize, to: &mut [Complex<T>]) {
        for (tile, place, part) in self.parts(channel, start, to.len()) {
            gather(
                &self.tiles[tile].read().unwrap()[place..],
                &[(part.len(), self.channels)],
                &mut to[part],
            );
        }
    }

    fn write(&self, channel: usize, start: usize, from: &[Complex<T>]) {
        for (tile, place, part) in self.parts(channel, start, from.len()) {
            scatter(
                &from[part.clone()],
                &[(part.len(), self.channels)],
                &mut self.tiles[tile].write().unwrap()[place..],
            );
        }
    }
}

/// The twiddles of a matrix, as powers of w_4n so that they can take in the right-angle weights.
struct Twiddles<T: Float> {
    twist: Twist<T>,
    order: usize,
    right_angle: bool,
}

impl<T: Float> Twiddles<T> {
    fn new(geometry: Geometry, right_angle: bool, means: &Means) -> Result<Self> {
        let order = 4 * geometry.len();
        Ok(Self { twist: Twist::new(means.planner.kernels()?, order)?, order, right_angle })
    }

    /// Multiplies, or with `undo` divides, the columns of `row` from `start` on.
    fn apply(&self, row: usize, start: usize, piece: &mut [Complex<T>], undo: bool) {
        let step = (4 * row + self.order - usize::from(self.right_angle)) % self.order;
        let step = if undo { self.order - step } else { step };
        self.twist.apply(piece, step, (step as u128 * start as u128 % self.order as u128) as usize);
    }
}

/// The cyclic product of two twiddled rows, untwiddled.
pub struct RowProduct<T: Float> {
    product: Product<T>,
    twiddles: Twiddles<T>,
    work: Buffer<Complex<T>>,
    /// The second row's spectrum; untouched if there is none.
    kept: Buffer<Complex<T>>,
    workers: Workers,
}

impl<T: Float> RowProduct<T> {
    /// The shortest row of at least `len` that has a fast product.
    pub fn len_from(len: usize) -> usize {
        let (unit, len) = (8 * RING_WIDTH, len.max(16 * RING_WIDTH));
        let lens = [1, 3, 5, 9, 15, 25]
            .map(|odd| odd * unit * len.div_ceil(odd * unit).next_power_of_two());
        lens.into_iter().fold(usize::MAX, usize::min)
    }

    pub fn bytes(geometry: Geometry, square: bool) -> usize {
        product_bytes::<T>(geometry.columns, if square { 1 } else { 2 })
            + roots_bytes(4 * geometry.len())
    }

    pub fn new(geometry: Geometry, right_angle: bool, runner: &mut Runner) -> Result<Self> {
        let (means, len) = (runner.means, geometry.columns);
        let kernels = means.planner.kernels::<T>()?;
        let radices = runner.recall(format!("product {len}"), || {
            let none = || Error::Invalid(format!("there is no product of {len} points"));
            Ok(planner::product_of(kernels, len).ok_or_else(none)?.0)
        })?;
        let product = Product::new(kernels, &radices, Wrap::Cyclic)?;
        let (work, kept) = (Buffer::zeroed(product.span())?, Buffer::zeroed(product.span())?);
        let twiddles = Twiddles::new(geometry, right_angle, means)?;
        Ok(Self { product, twiddles, work, kept, workers: means.planner.workers.clone() })
    }

    /// Replaces `a`, which is row `row`, by its product with `b`, or by its square.
    pub fn run(&mut self, row: usize, a: &Row<T>, b: Option<&Row<T>>) {
        let Self { product, twiddles, work, kept, workers } = self;
        let twiddled = |from: &Row<T>, channel, start, piece: &mut [Complex<T>]| {
            from.read(channel, start, piece);
            twiddles.apply(row, start, piece, false);
        };
        for channel in 0..a.channels {
            // A single channel serves all, so its spectrum is kept.
            if let Some(b) = b.filter(|b| channel < b.channels) {
                product.forward(
                    kept,
                    |start, piece| twiddled(b, channel, start, piece),
                    Middle::Keep,
                    workers,
                );
            }
            let middle = b.map_or(Middle::Square, |_| Middle::Multiply(kept));
            product.forward(
                work,
                |start, piece| twiddled(a, channel, start, piece),
                middle,
                workers,
            );
            let drain = |start: usize, piece: &[Complex<T>], _: [(usize, &mut [T]); 2]| {
                let mut copy = [Complex::default(); 1024];
                for (part, start) in piece.chunks(copy.len()).zip((start..).step_by(copy.len())) {
                    let copy = &mut copy[..part.len()];
                    copy.copy_from_slice(part);
                    twiddles.apply(row, start, copy, true);
                    a.write(channel, start, copy);
                }
            };
            product.finish(work, (&mut [], 0), drain, workers);
        }
    }
}

/// The transform of a twiddled row.
pub struct RowTransform<T: Float> {
    fft: Fft<T>,
    twiddles: Twiddles<T>,
    line: Buffer<Complex<T>>,
    workers: Workers,
}

impl<T: Float> RowTransform<T> {
    /// The columns that a thread twiddles at a time, while they are in its cache.
    const PIECE: usize = 8192;

    pub fn bytes(geometry: Geometry, means: &Means) -> usize {
        let line = geometry.columns * size_of::<Complex<T>>();
        line + fft_bytes::<T>(geometry.columns, means) + roots_bytes(4 * geometry.len())
    }

    pub fn new(geometry: Geometry, runner: &mut Runner) -> Result<Self> {
        let (means, len) = (runner.means, geometry.columns);
        let recipe: String = runner
            .recall(format!("fft {len}"), || Ok(means.planner.recipe::<T>(len)?.to_string()))?;
        Ok(Self {
            fft: means.planner.fft_from_recipe(&recipe.parse()?)?,
            twiddles: Twiddles::new(geometry, false, means)?,
            line: Buffer::zeroed(len)?,
            workers: means.planner.workers.clone(),
        })
    }

    pub fn run(&mut self, row: usize, tiles: &Row<T>) -> Result<()> {
        let workers = self.workers.for_len::<Complex<T>>(self.line.len());
        let starts = || (0..).step_by(Self::PIECE);
        for channel in 0..tiles.channels {
            workers.run(self.line.chunks_mut(Self::PIECE).zip(starts()), |(piece, start)| {
                tiles.read(channel, start, piece);
                self.twiddles.apply(row, start, piece, false);
            });
            self.fft.forward(&mut self.line)?;
            workers.run(self.line.chunks(Self::PIECE).zip(starts()), |(piece, start)| {
                tiles.write(channel, start, piece)
            });
        }
        Ok(())
    }
}
