//! Transposition in place.
//!
//! The matrix is cut into the largest squares that fill it, and each is transposed in tiles. Then
//! the rows of the squares move whole, along the cycles of
//!
//! ```text
//! (square's row, row within it, square's column) → (square's column, row within it, square's row)
//! ```
//!
//! Powers of two that are no square take three bit reversals, whose cost does not depend on how
//! narrow the matrix is.

use std::array;

use super::reversal::reverse_bits;
use super::tiles::{SIDE, exchange_tiles};
use crate::{Error, Result};

/// Transposes a matrix of `rows` × `columns`, stored row by row, into one of `columns` × `rows`.
///
/// It is fastest for powers of two, and where `rows` and `columns` have a large common divisor.
/// With none, elements move singly, and finding their cycles takes O(n log n) steps on indices.
pub fn transpose<T>(data: &mut [T], rows: usize, columns: usize) -> Result<()> {
    let len = data.len();
    if rows.checked_mul(columns) != Some(len) {
        return Err(Error::Invalid(format!("{len} elements are no matrix of {rows} × {columns}")));
    }
    if rows <= 1 || columns <= 1 {
        return Ok(());
    }
    if rows != columns && len.is_power_of_two() {
        // (r, c) → (r, rev c) → (c, rev r) → (c, r)
        data.chunks_exact_mut(columns).for_each(reverse_bits);
        reverse_bits(data);
        data.chunks_exact_mut(rows).for_each(reverse_bits);
        return Ok(());
    }
    let (mut side, mut rest) = (rows, columns);
    while rest != 0 {
        (side, rest) = (rest, side % rest);
    }
    if side > 1 {
        for band in data.chunks_exact_mut(side * columns) {
            (0..columns).step_by(side).for_each(|left| square(&mut band[left..], side, columns));
        }
    }
    if rows != columns {
        follow_cycles(data, side, rows / side, columns / side);
    }
    Ok(())
}

/// Transposes the square that starts `data`, whose rows lie `stride` apart.
fn square<T>(data: &mut [T], side: usize, stride: usize) {
    /// Tiles are visited in squares of this side, whose pages fit in the TLB.
    const GROUP: usize = 8 * SIDE;
    let tiled = side - side % SIDE;
    let starts = |from: usize, len: usize, step| (from..tiled.min(from + len)).step_by(step);
    let groups = starts(0, tiled, GROUP)
        .flat_map(|top| starts(top, tiled, GROUP).map(move |left| (top, left)));
    let pairs = groups.flat_map(|(top, left)| {
        starts(top, GROUP, SIDE).flat_map(move |row| {
            let columns = starts(left, GROUP, SIDE).filter(move |&column| row <= column);
            columns.map(move |column| [row * stride + column, column * stride + row])
        })
    });
    exchange_tiles(data, &array::from_fn(|row| row * stride), pairs);
    for row in 0..side {
        for column in tiled.max(row + 1)..side {
            data.swap(row * stride + column, column * stride + row);
        }
    }
}

/// Moves the rows of `down` × `across` squares.
fn follow_cycles<T>(data: &mut [T], side: usize, down: usize, across: usize) {
    let exchange = |j: usize, from: usize, to: usize| {
        let (row, column) = (j / from, j % from);
        (column * side + row % side) * to + row / side
    };
    let (target, source) = (|j| exchange(j, across, down), |j| exchange(j, down, across));
    // Looking both ways for a smaller index bounds the work of all the searches by n log n.
    let is_least = |start: usize| {
        let (mut ahead, mut behind) = (target(start), source(start));
        while ahead > start && behind > start {
            (ahead, behind) = (target(ahead), source(behind));
        }
        ahead == start
    };
    for start in (1..data.len() / side - 1).filter(|&start| is_least(start)) {
        let mut place = target(start);
        while place != start {
            let (before, after) = data.split_at_mut(place * side);
            before[start * side..][..side].swap_with_slice(&mut after[..side]);
            place = target(place);
        }
    }
}
