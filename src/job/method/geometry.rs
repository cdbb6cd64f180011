//! The shape of the matrix algorithm's matrix and tiles: what a shape needs, and the best that fits.
//!
//! Two panels must fit in memory, and so must two rows of each input beside the tables. So with
//! memory M and D bytes in a matrix, a tile has of the order of M²/D.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::rows::{ColumnTransform, RowProduct, RowTransform, has_passes, product_len};
use super::tiles::{CHECKSUM, Layout};
use super::{Means, Needs, Sweep, cheapest, residues};
use crate::Float;
use crate::job::io::PAGE;

/// From this size, padding a tile to whole pages costs less than the page cache would.
const PAGED_TILE: usize = 16 * PAGE;
/// Larger tiles gain nothing, and under the smallest a job would crawl.
const LARGEST_TILE: usize = 8 << 20;
const SMALLEST_TILE: usize = PAGE;
/// With this many steps to a sweep, a kill loses little, and little is done without overlap.
const ROWS: usize = 32;
const PANELS: usize = 12;

/// `rows` × `columns` frames, in panels of `width` columns; the last may be narrower.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Geometry {
    pub rows: usize,
    pub columns: usize,
    pub width: usize,
}

impl fmt::Display for Geometry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} × {} in panels of {}", self.rows, self.columns, self.width)
    }
}

impl Geometry {
    pub fn len(&self) -> usize {
        self.rows * self.columns
    }

    pub fn panels(&self) -> usize {
        self.columns.div_ceil(self.width)
    }

    /// The tiles for frames of `frame` bytes.
    fn layout(&self, frame: usize, ranks: usize) -> Layout {
        let bytes = self.width * frame + CHECKSUM;
        let tile = bytes.next_multiple_of(if bytes < PAGED_TILE { 64 } else { PAGE });
        Layout { rows: self.rows, panels: self.panels(), tile, ranks }
    }
}

/// One number in a matrix.
#[derive(Clone, Copy)]
pub enum Entry {
    Complex32,
    Complex64,
    /// A word for each of so many primes.
    Residues(usize),
}

impl Entry {
    pub fn of<T: Float>() -> Self {
        if size_of::<T>() == 4 { Self::Complex32 } else { Self::Complex64 }
    }

    fn size(self) -> usize {
        match self {
            Self::Complex32 => 8,
            Self::Complex64 => 16,
            Self::Residues(primes) => 8 * primes,
        }
    }

    /// The bytes of tables and scratch for transforms down the columns.
    fn column_tables(self, rows: usize, means: &Means) -> usize {
        match self {
            Self::Complex32 => ColumnTransform::<f32>::bytes(rows, means),
            Self::Complex64 => ColumnTransform::<f64>::bytes(rows, means),
            Self::Residues(primes) => residues::column_bytes(primes, rows),
        }
    }

    /// The same, for the work on the rows.
    fn row_tables(self, geometry: Geometry, work: Work, means: &Means) -> usize {
        let square = work == Work::Square;
        match (self, work) {
            (Self::Complex32, Work::Transform { .. }) => {
                RowTransform::<f32>::bytes(geometry, means)
            }
            (Self::Complex64, Work::Transform { .. }) => {
                RowTransform::<f64>::bytes(geometry, means)
            }
            (Self::Complex32, _) => RowProduct::<f32>::bytes(geometry, square),
            (Self::Complex64, _) => RowProduct::<f64>::bytes(geometry, square),
            (Self::Residues(primes), _) => residues::row_bytes(primes, geometry, square),
        }
    }
}

/// What the matrix algorithm is asked for.
#[derive(Clone, Copy)]
pub struct Problem {
    pub entry: Entry,
    /// Those of the first input and the output.
    pub channels: usize,
    pub work: Work,
    /// The bytes in the files of the first input, the second, and the output.
    pub bytes: [u64; 3],
    /// Whether the tiles are kept in memory.
    pub spread: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    /// A convolution with a second input, which has as many channels, or one.
    Product {
        channels: usize,
    },
    Square,
    /// A transform, of which so many frames are kept.
    Transform {
        kept: usize,
    },
}

/// The sweeps, and where in the store they put their tiles.
pub struct Outline {
    pub first: (Sweep, Layout),
    pub second: Option<(Sweep, Layout)>,
    pub rows: Sweep,
    pub last: Sweep,
    /// A row that is done goes this many places before the row of the first input that it came
    /// from, and so overwrites only one whose own successor the journal has counted.
    pub spare: usize,
    /// The bytes of one round, for the first input and for the second, which follows it.
    pub strides: [u64; 2],
    pub store_bytes: u64,
}

impl Problem {
    pub fn second_channels(&self) -> usize {
        if let Work::Product { channels } = self.work { channels } else { 0 }
    }

    pub fn outline(&self, geometry: Geometry, means: &Means) -> Outline {
        let Geometry { rows, width, .. } = geometry;
        let stored = |layout: &Layout| rows as u64 * layout.row_bytes() as u64;
        let down_columns = |stage, channels: usize, file_bytes: u64| {
            let layout = geometry.layout(channels * self.entry.size(), means.ranks);
            let sweep = Sweep {
                stage,
                steps: layout.panels,
                traffic: file_bytes + stored(&layout),
                piece: layout.tile,
                buffer: layout.panel_bytes(),
                tables: self.entry.column_tables(rows, means),
                collective: true,
                ..Sweep::PLAIN
            };
            (sweep, layout)
        };
        let mut first = down_columns("columns", self.channels, self.bytes[0]);
        let mut last = down_columns("columns back", self.channels, self.bytes[2]).0;
        let mut second = None;
        match self.work {
            Work::Product { channels } => {
                second = Some(down_columns("columns", channels, self.bytes[1]))
            }
            Work::Square => {}
            Work::Transform { kept } => {
                let steps = kept.div_ceil(rows * width);
                let traffic = self.bytes[2] + (steps * first.1.panel_bytes()) as u64;
                last = Sweep { stage: "transposing", steps, traffic, tables: 0, ..last };
            }
        }
        let (own, row_bytes) = (first.1.own_rows(), first.1.row_bytes());
        let spare = (own / 24).max(1);
        let second_row = second.map_or(0, |(_, layout)| layout.row_bytes());
        let stride = |strips: usize, layout: Layout| {
            let bytes = strips * layout.strip();
            bytes.next_multiple_of(if bytes < 64 * PAGE { 1 } else { PAGE }) as u64
        };
        let strides =
            [stride(spare + own, first.1), second.map_or(0, |(_, layout)| stride(own, layout))];
        let rows = Sweep {
            stage: "rows",
            steps: rows,
            traffic: rows as u64 * (2 * row_bytes + second_row) as u64,
            buffer: row_bytes.next_multiple_of(PAGE) + second_row,
            tables: self.entry.row_tables(geometry, self.work, means),
            piece: first.1.strip(),
            slack: spare,
            ..Sweep::PLAIN
        };
        // One page more lets the second input start on one.
        let store_bytes = first.1.rounds() as u64 * (strides[0] + strides[1]) + PAGE as u64;
        // Each sweep leaves its buffers to the next.
        first.0.handed_on = second.map_or(rows.buffer, |(sweep, _)| sweep.buffer);
        second.iter_mut().for_each(|(sweep, _)| sweep.handed_on = rows.buffer);
        let rows = Sweep { handed_on: last.buffer, ..rows };
        Outline { first, second, rows, last, spare, strides, store_bytes }
    }

    pub fn needs(&self, geometry: Geometry, means: &Means) -> Needs {
        let Outline { first, second, rows, last, store_bytes, .. } = self.outline(geometry, means);
        let sweeps = [first.0, rows, last].into_iter().chain(second.map(|(sweep, _)| sweep));
        let needs =
            sweeps.map(|sweep| Needs::of(&sweep, means)).fold(Needs::default(), Needs::then);
        if self.spread {
            return Needs { volatile: true, ..needs.holding(store_bytes as usize) };
        }
        // Unlike the inputs, which are often cached, scratch is sure to wait for the disk.
        Needs { scratch: store_bytes, cost: 3.0 * needs.cost, ..needs }
    }

    /// The best geometry of at least `len` frames, for a convolution.
    pub fn cover(&self, len: usize, means: &Means) -> Option<Geometry> {
        let fewest = (ROWS * means.ranks).min(len.isqrt());
        if let Entry::Residues(_) = self.entry {
            // Rows are powers of two long, and there may be any number of them.
            let bits =
                residues::SHORTEST_ROW.ilog2()..=(len / fewest).max(residues::SHORTEST_ROW).ilog2();
            return self.best(
                len,
                bits.rev().map(|bits| (len.div_ceil(1 << bits), 1 << bits)),
                means,
            );
        }
        let next = |rows: &usize| crate::next_fast_len(rows + 1).ok();
        let rows = std::iter::successors(crate::next_fast_len(fewest).ok(), next);
        let shapes = rows
            .take_while(|&rows| rows <= len)
            .map(|rows| (rows, product_len(len.div_ceil(rows))));
        self.best(len, shapes, means)
    }

    /// The best geometry of exactly `len` frames, for a transform.
    pub fn factor(&self, len: usize, means: &Means) -> Option<Geometry> {
        let small: Vec<usize> =
            (1..=len.isqrt()).filter(|&rows| len.is_multiple_of(rows)).collect();
        let rows = small.iter().copied().chain(small.iter().rev().map(|columns| len / columns));
        let fewest = ROWS.min(len.isqrt()) / 2;
        self.best(
            len,
            rows.filter(|&rows| rows >= fewest && has_passes(rows)).map(|rows| (rows, len / rows)),
            means,
        )
    }

    /// Tries `shapes`, which have more and more rows, up to twice as many as the first that fits.
    fn best(
        &self,
        len: usize,
        shapes: impl Iterator<Item = (usize, usize)>,
        means: &Means,
    ) -> Option<Geometry> {
        let needs = |&geometry: &Geometry| self.needs(geometry, means);
        let widest = |(rows, columns)| self.widest(rows, columns, means);
        let mut shapes = shapes.take_while(|&(rows, _)| rows <= means.memory / SMALLEST_TILE);
        let first =
            shapes.by_ref().filter_map(widest).find(|g| needs(g).memory <= means.for_sweeps())?;
        let others = shapes.take_while(|&(rows, _)| rows <= 2 * first.rows).filter_map(widest);
        let all: Vec<Geometry> = [first].into_iter().chain(others).collect();
        // Padding and spare rows add at most a tenth to the scratch, unless nothing else fits.
        let data = len * (self.channels + self.second_channels()) * self.entry.size();
        let most = ((data + data / 10) / means.ranks) as u64;
        let lean = all.iter().copied().filter(|geometry| needs(geometry).scratch <= most);
        cheapest(lean, means, needs).or_else(|| cheapest(all, means, needs))
    }

    fn widest(&self, rows: usize, columns: usize, means: &Means) -> Option<Geometry> {
        let (memory, frame) = (means.for_sweeps(), self.channels * self.entry.size());
        if columns.checked_mul(frame)? > memory / 2 {
            return None;
        }
        let tables = self.entry.column_tables(rows, means);
        let tile = memory.checked_sub(tables)? / 2 / rows.next_multiple_of(means.ranks);
        let tile = tile - tile % if tile < PAGED_TILE { 64 } else { PAGE };
        let most = tile.min(LARGEST_TILE.max(frame + PAGE)).checked_sub(CHECKSUM)? / frame;
        let wanted = columns.div_ceil(PANELS * means.ranks);
        if most == 0 || most < wanted && tile < SMALLEST_TILE {
            return None;
        }
        // Whole pages of the inputs and the output too, where that costs little.
        let unit = if most.min(wanted) >= 1 << 15 { 1024 } else { 1 };
        let panels = columns.div_ceil((most / unit * unit).min(wanted));
        Some(Geometry { rows, columns, width: columns.div_ceil(panels).next_multiple_of(unit) })
    }
}
