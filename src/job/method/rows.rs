//! The arithmetic of the matrix algorithm: transforms down a panel, and the work on one row.

use std::ops::Range;
use std::sync::RwLock;

use wide::bytemuck::cast_slice_mut;

use super::tiles::Layout;
use super::{Geometry, Means, gather, scatter};
use crate::job::sweep::Runner;
use crate::kernel::{Buffer, Gain, Io, Middle, RING_WIDTH, Roots, Twist, Wrap};
use crate::planner::footprint;
use crate::strategy::{self, Product, Workers};
use crate::{Complex, Error, Fft, Float, Result, planner};

/// The twiddles that are kept for a row: few enough for L1, with one root more for each stretch.
const TABLE: usize = 512;

/// Whether there are passes for columns of this many rows.
pub fn has_passes(rows: usize) -> bool {
    crate::modular::small_factors(rows, crate::kernel::MAX_ODD).1 == 1
}

/// The shortest row of at least `len` that has a fast product.
pub fn product_len(len: usize) -> usize {
    let (unit, len) = (8 * RING_WIDTH, len.max(16 * RING_WIDTH));
    let lens =
        [1, 3, 5, 9, 15, 25].map(|odd| odd * unit * len.div_ceil(odd * unit).next_power_of_two());
    lens.into_iter().fold(usize::MAX, usize::min)
}

/// Transforms the columns of a panel, its padding among them.
pub struct ColumnTransform<T: Float> {
    /// None for a single row.
    sweep: Option<strategy::Sweep<T>>,
    scratch: Buffer<Complex<T>>,
    layout: Layout,
    workers: Workers,
}

impl<T: Float> ColumnTransform<T> {
    /// With the rows' weights. A thread takes at most 32 cache lines across at a time.
    pub fn bytes(rows: usize, means: &Means) -> usize {
        footprint::columns(rows, 32 * 64, means.planner.threads()) + footprint::roots(4 * rows)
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

    pub fn run(&mut self, panel: &mut [u8], back: bool) {
        let gain = match back {
            false => Gain::forward(T::one()),
            true => Gain::inverse(T::from_f64(1.0 / self.layout.rows as f64)),
        };
        let panel = cast_slice_mut(&mut panel[..self.layout.rows * self.layout.tile]);
        if let Some(sweep) = &self.sweep {
            let workers = self.workers.for_len::<Complex<T>>(panel.len());
            sweep.run(Io::InPlace(panel), &mut self.scratch, gain, workers);
        }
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

    /// Cuts `len` columns from `start` into parts that each lie in one tile and suit one table of
    /// twiddles: the tile, the place there, and the part's range within those columns.
    fn parts(
        &self,
        channel: usize,
        start: usize,
        len: usize,
    ) -> impl Iterator<Item = (usize, usize, Range<usize>)> {
        let mut done = 0;
        std::iter::from_fn(move || {
            let (tile, column) = ((start + done) / self.width, (start + done) % self.width);
            let part = done..len.min(done + TABLE.min(self.width - column));
            done = part.end;
            (!part.is_empty()).then_some((tile, column * self.channels + channel, part))
        })
    }

    /// Fills `to` with the columns from `start` on, twiddled.
    fn read(&self, channel: usize, start: usize, to: &mut [Complex<T>], twiddles: &Twiddles<T>) {
        for (tile, place, part) in self.parts(channel, start, to.len()) {
            let (tile, start, to) =
                (self.tiles[tile].read().unwrap(), start + part.start, &mut to[part]);
            if self.channels == 1 {
                twiddles.apply(Io::Apart(&tile[place..][..to.len()], to), start);
            } else {
                gather(&tile[place..], &[(to.len(), self.channels)], to);
                twiddles.apply(Io::InPlace(to), start);
            }
        }
    }

    fn write(
        &self,
        channel: usize,
        start: usize,
        from: &[Complex<T>],
        twiddles: Option<&Twiddles<T>>,
    ) {
        for (tile, place, part) in self.parts(channel, start, from.len()) {
            let (mut tile, start, from) =
                (self.tiles[tile].write().unwrap(), start + part.start, &from[part]);
            let (to, steps) = (&mut tile[place..], &[(from.len(), self.channels)]);
            match twiddles {
                None => scatter(from, steps, to),
                Some(twiddles) if self.channels == 1 => {
                    twiddles.apply(Io::Apart(from, &mut to[..from.len()]), start)
                }
                Some(twiddles) => {
                    let copy = &mut [Complex::default(); TABLE][..from.len()];
                    twiddles.apply(Io::Apart(from, copy), start);
                    scatter(copy, steps, to);
                }
            }
        }
    }
}

/// The twiddles of one row: w_4n^(step·c) for column c. The finer root than the matrix's own lets
/// them take in the right-angle weights.
struct Twiddles<'a, T: Float> {
    twist: &'a Twist<T>,
    step: usize,
    table: Vec<Complex<T>>,
}

impl<'a, T: Float> Twiddles<'a, T> {
    fn new(twist: &'a Twist<T>, step: usize) -> Self {
        Self { twist, step, table: twist.table(step, TABLE) }
    }

    fn apply(&self, io: Io<'_, Complex<T>>, start: usize) {
        self.twist.apply(io, start, (self.step, &self.table));
    }
}

/// The cyclic product of two twiddled rows, untwiddled.
pub struct RowProduct<T: Float> {
    product: Product<T>,
    twist: Twist<T>,
    /// The order of its root, and whether the data is real.
    order: usize,
    right_angle: bool,
    work: Buffer<Complex<T>>,
    /// The second row's spectrum; untouched if there is none.
    kept: Buffer<Complex<T>>,
    workers: Workers,
}

impl<T: Float> RowProduct<T> {
    pub fn bytes(geometry: Geometry, square: bool) -> usize {
        footprint::product::<T>(geometry.columns, if square { 1 } else { 2 })
            + footprint::roots(4 * geometry.len())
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
        let (order, workers) = (4 * geometry.len(), means.planner.workers.clone());
        Ok(Self {
            product,
            twist: Twist::new(kernels, order)?,
            order,
            right_angle,
            work,
            kept,
            workers,
        })
    }

    /// Replaces `a`, which is row `row`, by its product with `b`, or by its square.
    pub fn run(&mut self, row: usize, a: &Row<T>, b: Option<&Row<T>>) {
        let Self { product, twist, order, right_angle, work, kept, workers } = self;
        let step = (4 * row + *order - usize::from(*right_angle)) % *order;
        let [twiddles, undo] = [step, *order - step].map(|step| Twiddles::new(twist, step));
        for channel in 0..a.channels {
            let forward = |from: &Row<T>, to: &mut [Complex<T>], middle: Middle<T>| {
                product.forward(
                    to,
                    |start, piece| from.read(channel, start, piece, &twiddles),
                    middle,
                    workers,
                );
            };
            // A single channel serves all, so its spectrum is kept.
            if let Some(b) = b.filter(|b| channel < b.channels) {
                forward(b, kept, Middle::Keep);
            }
            forward(a, work, b.map_or(Middle::Square, |_| Middle::Multiply(kept)));
            let drain = |start, piece: &[Complex<T>], _: [(usize, &mut [T]); 2]| {
                a.write(channel, start, piece, Some(&undo))
            };
            product.finish(work, (&mut [], 0), drain, workers);
        }
    }
}

/// The transform of a twiddled row.
pub struct RowTransform<T: Float> {
    fft: Fft<T>,
    twist: Twist<T>,
    line: Buffer<Complex<T>>,
    workers: Workers,
}

impl<T: Float> RowTransform<T> {
    /// The columns that a thread twiddles at a time, while they are in its cache.
    const PIECE: usize = 8192;

    pub fn bytes(geometry: Geometry, means: &Means) -> usize {
        let line = geometry.columns * size_of::<Complex<T>>();
        line + footprint::fft::<T>(&means.planner, geometry.columns)
            + footprint::roots(4 * geometry.len())
    }

    pub fn new(geometry: Geometry, runner: &mut Runner) -> Result<Self> {
        let (means, len) = (runner.means, geometry.columns);
        Ok(Self {
            fft: runner.planner_for::<T>([len])?.fft(len)?,
            twist: Twist::new(means.planner.kernels()?, 4 * geometry.len())?,
            line: Buffer::zeroed(len)?,
            workers: means.planner.workers.clone(),
        })
    }

    pub fn run(&mut self, row: usize, tiles: &Row<T>) -> Result<()> {
        let workers = self.workers.for_len::<Complex<T>>(self.line.len());
        let (starts, twiddles) =
            (|| (0..).step_by(Self::PIECE), Twiddles::new(&self.twist, 4 * row));
        for channel in 0..tiles.channels {
            workers.run(self.line.chunks_mut(Self::PIECE).zip(starts()), |(piece, start)| {
                tiles.read(channel, start, piece, &twiddles);
            });
            self.fft.forward(&mut self.line)?;
            workers.run(self.line.chunks(Self::PIECE).zip(starts()), |(piece, start)| {
                tiles.write(channel, start, piece, None)
            });
        }
        Ok(())
    }
}
