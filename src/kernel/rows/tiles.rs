//! Transposing a panel of columns into rows, and back.

use super::set::RowKernels;
use crate::kernel::{Grid, View};
use crate::sample::sealed::Element;
use crate::simd::{Lanes, Loop, MAX_REALS};

/// A matrix of at least a vector each way, and one for its transpose.
pub(super) struct TileArguments<E> {
    from: (*const E, usize),
    to: (*mut E, usize),
    /// The rows and columns of the first.
    shape: [usize; 2],
}

pub(super) struct Tiles;

impl<E: Element> Loop<E> for Tiles {
    type Arguments = TileArguments<E>;

    #[inline(always)]
    unsafe fn run<L: Lanes<Element = E>>(a: &TileArguments<E>) {
        // SAFETY: the last tile each way overlaps the one before, so that none sticks out.
        let tile = inline!(|row: usize, column: usize| unsafe {
            let mut x = [L::splat(E::UNITS[0]); MAX_REALS];
            for (i, x) in x[..L::LANES].iter_mut().enumerate() {
                *x = L::load(a.from.0.add((row + i) * a.from.1 + column));
            }
            L::transpose(&mut x);
            for (i, x) in x[..L::LANES].iter().enumerate() {
                x.store(a.to.0.add((column + i) * a.to.1 + row));
            }
        });
        each_tile(a.shape, L::LANES, tile);
    }
}

/// Visits the corners of the tiles, across the short side first.
#[inline(always)]
fn each_tile([rows, columns]: [usize; 2], side: usize, tile: impl Fn(usize, usize)) {
    let (long, short) = (rows.max(columns), rows.min(columns));
    for i in 0..long.div_ceil(side) {
        for j in 0..short.div_ceil(side) {
            let (i, j) = ((i * side).min(long - side), (j * side).min(short - side));
            let (row, column) = if rows < columns { (j, i) } else { (i, j) };
            tile(row, column);
        }
    }
}

/// Writes the transpose of `from`, with the widest of `kernels` that fits, or else one by one.
pub(crate) fn transpose_panel<E: Copy>(
    kernels: Option<&'static RowKernels<E>>,
    from: View<'_, E>,
    to: &mut Grid<'_, E>,
) {
    let (to, shape) = (to.view(), [from.rows, from.width]);
    assert!([to.width, to.rows] == shape);
    let (from, to) = ((from.first, from.stride), (to.first.cast_mut(), to.stride));
    let mut widths = kernels.into_iter().flat_map(RowKernels::widths);
    // SAFETY: the shapes were checked, and the grid is borrowed for writing.
    unsafe {
        match widths.find(|kernels| kernels.lanes <= shape[0].min(shape[1])) {
            Some(kernels) => (kernels.tiles)(&TileArguments { from, to, shape }),
            None => each_tile(shape, 1, |row, column| {
                *to.0.add(column * to.1 + row) = *from.0.add(row * from.1 + column);
            }),
        }
    }
}
