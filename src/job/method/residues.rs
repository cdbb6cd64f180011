//! The matrix algorithm on integers: the same convolution modulo each of a few primes, joined by
//! the Chinese remainder theorem as the result is written.
//!
//! ```text
//! tile   [ its samples mod p0 | the same mod p1 | … | ✓ ]
//! ```

use std::ops::Range;

use wide::bytemuck::{cast_slice, cast_slice_mut};

use super::matrix::{ColumnWork, Ring, RowWork, Tile};
use super::tiles::Layout;
use super::{Geometry, Integers, gather, scatter};
use crate::job::io::{Lane, Sequence};
use crate::job::sweep::Runner;
use crate::kernel::Buffer;
use crate::modular::Modulus;
use crate::strategy::modular::{self, Basis};
use crate::{Planner, Result};

/// The words of a panel that are transformed at a time, in a copy that stays in L2.
const STRIP: usize = 1 << 15;
/// A strip's width is a multiple of this.
const LANES: usize = 8;
pub const SHORTEST_ROW: usize = 64;

pub struct Residues<'i> {
    integers: &'i Integers,
    modulus: Option<Modulus>,
    basis: Basis,
    geometry: Geometry,
}

/// The height and width of a strip: the transform needs some rows beyond those of the matrix.
fn strip(rows: usize) -> (usize, usize) {
    let height = rows.next_power_of_two();
    (height, (STRIP / height).max(LANES))
}

pub fn column_bytes(primes: usize, rows: usize) -> usize {
    Basis::bytes(primes, rows) + strip(rows).0 * strip(rows).1 * size_of::<u64>()
}

pub fn row_bytes(primes: usize, geometry: Geometry, square: bool) -> usize {
    let lines = if square { 1 } else { 2 };
    Basis::bytes(primes, geometry.rows) + lines * geometry.columns * size_of::<u64>()
}

impl<'i> Residues<'i> {
    pub fn new(integers: &'i Integers, geometry: Geometry, planner: &Planner) -> Result<Self> {
        let basis = Basis::new(planner, integers.primes(), geometry.rows)?;
        Ok(Self {
            integers,
            modulus: integers.modulus.map(Modulus::new).transpose()?,
            basis,
            geometry,
        })
    }

    fn matrices(&self) -> Vec<modular::Matrix<'_>> {
        let Geometry { rows, columns, .. } = self.geometry;
        let primes = 0..self.integers.primes();
        primes.map(|prime| modular::Matrix::new(&self.basis, prime, rows, columns)).collect()
    }

    /// Where a tile has the residues of one prime.
    fn plane(&self, prime: usize, channels: usize) -> Range<usize> {
        let len = self.geometry.width * channels;
        prime * len..(prime + 1) * len
    }
}

impl Ring for Residues<'_> {
    type Sample = u64;

    fn fill(
        &self,
        tile: &Tile,
        bytes: &mut [u8],
        input: &Sequence<u64>,
        lane: &mut Lane,
    ) -> Result<()> {
        let (words, samples): (&mut [u64], _) = (cast_slice_mut(bytes), tile.samples.clone());
        if input.len.min(samples.end) < samples.start + self.plane(0, tile.channels).len() {
            words.fill(0);
        }
        input.visit(samples.clone(), lane, &mut |at, block| {
            for prime in 0..self.integers.primes() {
                let to = &mut words[self.plane(prime, tile.channels)][at - samples.start..];
                self.basis.reduce(prime, block, self.modulus.is_none(), &mut to[..block.len()]);
            }
        })
    }

    fn drain(
        &self,
        tile: &Tile,
        bytes: &[u8],
        output: &Sequence<u64>,
        lane: &mut Lane,
    ) -> Result<()> {
        let (words, mut fits): (&[u64], _) = (cast_slice(bytes), true);
        let mut planes = Vec::new();
        output.visit(tile.samples.clone(), lane, &mut |at, block| {
            planes.clear();
            planes.extend((0..self.integers.primes()).map(|prime| {
                &words[self.plane(prime, tile.channels)][at - tile.samples.start..][..block.len()]
            }));
            match &self.modulus {
                Some(m) => {
                    self.basis.join(&planes, |k, value| block[k] = modular::residue(value, m))
                }
                None => self.basis.join(&planes, |k, value| match modular::narrow(value) {
                    Some(value) => block[k] = value.cast_unsigned(),
                    None => fits = false,
                }),
            }
        })?;
        if fits { Ok(()) } else { Err(self.integers.overflow()) }
    }

    fn columns(
        &self,
        (layout, channels): (Layout, usize),
        back: bool,
        runner: &mut Runner,
    ) -> Result<ColumnWork<'_>> {
        let (matrices, workers) = (self.matrices(), runner.means.planner.workers.clone());
        let (pitch, (height, widest)) = (layout.tile / size_of::<u64>(), strip(layout.rows));
        let mut copy = Buffer::<u64>::zeroed(height * widest)?;
        Ok(Box::new(move |panel| {
            let panel: &mut [u64] = cast_slice_mut(&mut panel[..layout.rows * layout.tile]);
            for (prime, matrix) in matrices.iter().enumerate() {
                let plane = self.plane(prime, channels);
                for first in plane.clone().step_by(widest) {
                    let len = widest.min(plane.end - first);
                    let width = len.next_multiple_of(LANES);
                    let copy = &mut copy[..height * width];
                    for (to, tile) in copy.chunks_mut(width).zip(panel.chunks(pitch)) {
                        to[..len].copy_from_slice(&tile[first..][..len]);
                        to[len..].fill(0);
                    }
                    match back {
                        false => matrix.columns(copy, width, &workers),
                        true => matrix.columns_back(copy, width, &workers),
                    }
                    for (from, tile) in copy.chunks(width).zip(panel.chunks_mut(pitch)) {
                        tile[first..][..len].copy_from_slice(&from[..len]);
                    }
                }
            }
        }))
    }

    fn rows(
        &self,
        [first, second]: [(Layout, usize); 2],
        runner: &mut Runner,
    ) -> Result<RowWork<'_>> {
        let (matrices, workers) = (self.matrices(), runner.means.planner.workers.clone());
        let Geometry { columns, width, .. } = self.geometry;
        let mut product = Buffer::<u64>::zeroed(columns)?;
        // Untouched for a square.
        let mut factor = Buffer::<u64>::zeroed(columns)?;
        let read = move |row: &[u8],
                         (layout, channels): (Layout, usize),
                         prime,
                         channel,
                         line: &mut [u64]| {
            for (part, tile) in line.chunks_mut(width).zip(row.chunks(layout.tile)) {
                let plane = &cast_slice(tile)[self.plane(prime, channels)];
                gather(&plane[channel % channels..], &[(part.len(), channels)], part);
            }
        };
        Ok(Box::new(move |row, a, b| {
            let (layout, channels) = first;
            for (prime, matrix) in matrices.iter().enumerate() {
                for channel in 0..channels {
                    read(a, first, prime, channel, &mut product);
                    b.as_deref().inspect(|b| read(b, second, prime, channel, &mut factor));
                    matrix.row(row, &mut product, b.is_some().then_some(&mut factor), &workers);
                    for (part, tile) in product.chunks(width).zip(a.chunks_mut(layout.tile)) {
                        let plane = &mut cast_slice_mut(tile)[self.plane(prime, channels)];
                        scatter(part, &[(part.len(), channels)], &mut plane[channel..]);
                    }
                }
            }
        }))
    }
}
