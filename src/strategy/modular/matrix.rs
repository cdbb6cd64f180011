//! The matrix algorithm on residues in memory, as the [`Passes`] of the engine's product.
//!
//! The first pass transforms the columns, after which row k is a node of the ladder and is
//! finished alone, in cache.

use std::ops::Range;

use super::basis::SHORTEST;
use crate::Cpu;
use crate::kernel::modular::{Columns, Factor, Ladder, Trip};
use crate::kernel::{Fate, Grid};
use crate::simd::integer::Unsigned;
use crate::strategy::Workers;
use crate::strategy::product::{Passes, Unordered};

/// The most rows. Lengths come in steps of one row.
const ROWS: usize = 16;

/// The most words that are packed at a time.
const RUN: usize = 1024;

/// A product modulo z^n - 1 or z^n + 1, or a truncated one, as `rows` × `width` points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) rows: usize,
    pub(super) width: usize,
    /// The distance between rows.
    pub(super) leg: usize,
    /// The node of the ladder that the whole is.
    pub(super) node: usize,
}

impl Shape {
    /// The least that holds `len` points. It has exactly so many if they are a power of two from
    /// [`SHORTEST`].
    pub(super) fn holding(len: usize) -> Self {
        // Calls cost too much for the shortest rows to be worth their finer steps.
        let least = if len <= 4 * SHORTEST { SHORTEST } else { 2 * SHORTEST };
        let width = (len.next_power_of_two() / ROWS).max(least);
        // The gap spreads the same columns of all rows over the sets of L1 and L2.
        let gap = if width < 512 { 0 } else { (width / 32).min(4096) + 136 };
        Self { rows: len.div_ceil(width), width, leg: width + gap, node: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.rows * self.width
    }

    pub(super) fn span(&self) -> usize {
        self.rows * self.leg
    }

    /// The length without truncation, which a round trip multiplies by.
    pub(super) fn whole(&self) -> usize {
        self.rows.next_power_of_two() * self.width
    }
}

pub(super) struct Rows<'a, W: 'static> {
    pub(super) ladder: &'a Ladder<W>,
    pub(super) shape: Shape,
    /// How many rows of the input are not all zeros. The others need not be filled.
    pub(super) live: usize,
    /// What the product of the spectra is multiplied by, and what the result.
    pub(super) gain: Factor,
    pub(super) scale: Option<Factor>,
}

impl<W: Unsigned> Rows<'_, W> {
    fn run(&self, work: &mut [W], first: usize, trip: Trip<'_, W>) {
        let Shape { rows, width, leg, node } = self.shape;
        for (k, row) in (first..).zip(work.chunks_mut(leg)) {
            let node = node * rows.next_power_of_two() + k;
            self.ladder.run(&mut row[..width], node, trip.from(k * leg));
        }
    }
}

/// The input is wide, and kept spectra and the result are plain.
impl<W: Unsigned> Passes for Rows<'_, W> {
    type Element = W;

    fn len(&self) -> usize {
        self.shape.len()
    }

    fn blocks(&self) -> (usize, usize) {
        (self.shape.rows, self.shape.leg)
    }

    fn runs(&self) -> (usize, usize) {
        (self.shape.width.div_ceil(RUN), self.shape.width.min(RUN))
    }

    fn start(&self, run: usize) -> usize {
        run * self.runs().1
    }

    fn outer(&self, work: &mut Grid<'_, W>, runs: Range<usize>, undo: bool) {
        let Shape { rows, node, .. } = self.shape;
        let (transform, columns) = (
            Columns { ladder: self.ladder, node, rows },
            self.start(runs.start)..self.start(runs.end),
        );
        match undo {
            false => transform.split(work, columns, self.live),
            true => transform.join(work, columns, self.scale),
        }
    }

    fn inner<N>(&self, work: &mut [W], first: usize, fate: Fate<'_, W>, _: [&[N]; 2]) {
        let trip = match fate {
            Fate::Keep => Trip::Down,
            Fate::Multiply(other) => Trip::Through(Some(other), self.gain),
            Fate::Square => Trip::Through(None, self.gain),
        };
        self.run(work, first, trip);
    }
}

/// Takes `data` on a trip as that node, from any words to plain ones, where it lies. A trip that
/// comes back up is multiplied by `scale`.
pub(crate) fn in_place<W: Unsigned>(
    ladder: &Ladder<W>,
    (data, node): (&mut [W], usize),
    trip: Trip<'_, W>,
    scale: Option<Factor>,
    workers: &Workers,
) {
    let (field, workers) = (&ladder.field, workers.for_len::<W>(data.len()));
    let fill = |_, piece: &mut [W]| {
        field.admit(piece);
        field.import(piece);
    };
    let (down, up) = (!matches!(trip, Trip::Up), !matches!(trip, Trip::Down));
    if workers.threads() == 1 && ladder.run_plain(data, node, trip) {
        return scale
            .into_iter()
            .filter(|_| up)
            .for_each(|scale| field.sum(data, &[None], &[scale]));
    }
    if workers.threads() == 1 && size_of_val(data) <= Cpu::detect().l2() / 2 {
        if down {
            fill(0, data);
        }
        ladder.run(data, node, trip);
        if up {
            field.export(data, scale);
        }
        return;
    }
    // Without gaps, more rows than a cache has ways would evict each other.
    let (rows, width) = (8, data.len() / 8);
    let (shape, gain) = (Shape { rows, width, leg: width, node }, Factor::default());
    let mut product = Unordered(Rows { ladder, shape, live: rows, gain, scale });
    match trip {
        Trip::Down => product.forward(data, fill, Fate::Keep, workers),
        Trip::Up => {
            workers.run(data.chunks_mut(width).enumerate(), |(k, row)| product.0.run(row, k, trip));
        }
        Trip::Through(other, gain) => {
            product.0.gain = gain;
            product.forward(data, fill, other.map_or(Fate::Square, Fate::Multiply), workers);
        }
    }
    if up {
        product.finish_in_place(data, workers);
    }
}
