//! The step between the two sweeps of a matrix transform: twiddle by w^(jk), and transpose.
//!
//! A panel of columns j holds its rows k scrambled. L rows are transposed in registers, so that a
//! vector has L consecutive k, and goes to place j of that strip of the scratch.
//!
//! A table of all w^(jk) would be as large as the data. So j is split in three, as
//! (coarse + fine) strips + lane, and each part has a small table with a row of all k.

use std::ops::Range;

use super::buffer::{Buffer, collect, whole_lines};
use super::columns::Strips;
use super::grid::Grid;
use super::roots::Roots;
use super::set::Kernels;
use crate::simd::hint::{LINE, fence};
use crate::simd::{Kernel, MAX_LANES, Vector};
use crate::{Complex, Float, Result};

/// A strip of columns: its first j, and where the two factors of that j's twiddles are.
#[derive(Clone, Copy)]
struct Strip {
    column: usize,
    coarse: usize,
    fine: usize,
}

/// The rows at `positions` hold `strips`, and `to` has a row for each of `groups`.
pub(super) struct TransposeArguments<T> {
    work: *const Complex<T>,
    positions: *const usize,
    strips: *const [Strip],
    /// How the frequencies are cut into vectors.
    groups: Strips,
    /// Rows of `table_stride`; the first L are for the lanes.
    table: *const Complex<T>,
    table_stride: usize,
    /// Where column 0 of the first group would be.
    to: *mut Complex<T>,
    to_stride: usize,
    stream: bool,
}

pub(super) struct TransposePass;

impl<T: Float> Kernel<T> for TransposePass {
    type Arguments = TransposeArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &TransposeArguments<T>) {
        let zero = V::splat(T::zero());
        // SAFETY: the arguments' promise, and k + LANES is at most the number of rows.
        unsafe {
            for group in 0..a.groups.count {
                let k = a.groups.spacing.offset(group);
                let (table, to) = (a.table.add(k), a.to.wrapping_add(group * a.to_stride));
                let (mut rows, mut lanes) = ([a.work; MAX_LANES], [(zero, zero); MAX_LANES]);
                unroll!(l < V::LANES, few => {
                    rows[l] = a.work.add(*a.positions.add(k + l));
                    let w = V::load(table.add(l * a.table_stride));
                    lanes[l] = (w.reals(), w.imaginaries());
                });
                for (v, strip) in (*a.strips).iter().enumerate() {
                    let w = V::load(table.add(strip.coarse)).times(V::load(table.add(strip.fine)));
                    let mut square = [zero; MAX_LANES];
                    unroll!(l < V::LANES, few => { square[l] = V::load(rows[l].add(v * V::LANES)); });
                    V::transpose(&mut square);
                    unroll!(l < V::LANES, few => {
                        let x = square[l].times(w);
                        let x = if l == 0 { x } else { x.rotate(lanes[l].0, lanes[l].1) };
                        let to = to.wrapping_add((strip.column + l) * V::LANES);
                        if a.stream { x.stream(to) } else { x.store(to) }
                    });
                }
            }
        }
    }
}

pub(crate) struct Transposer<T: 'static> {
    kernels: &'static Kernels<T>,
    positions: Vec<usize>,
    last_position: usize,
    strips: Vec<Strip>,
    table: Buffer<Complex<T>>,
    table_stride: usize,
}

impl<T: Float> Transposer<T> {
    /// For `width` columns, whose rows lie at `positions`. `roots` has the order of the whole.
    pub(crate) fn new(
        kernels: &'static Kernels<T>,
        positions: Vec<usize>,
        width: usize,
        roots: &Roots,
    ) -> Result<Self> {
        let lanes = kernels.lanes;
        let layout = Strips::new(lanes, width, 0);
        let fine = layout.count.isqrt();
        let coarse = layout.count.div_ceil(fine);
        // Rows for the lanes, the fine and coarse strips, and the last strip, which may overlap.
        let columns: Vec<usize> = (0..lanes)
            .chain((0..fine).map(|i| i * lanes))
            .chain((0..coarse).map(|i| i * fine * lanes))
            .chain([width - lanes])
            .collect();
        // The extra line keeps rows out of each other's cache sets.
        let stride = whole_lines::<Complex<T>>(positions.len()) + whole_lines::<Complex<T>>(1);
        let table = Buffer::table(columns.len(), stride, |row, k| roots.power(columns[row], k))?;
        let strips = collect((0..layout.count).map(|i| {
            let rows = match i + 1 < layout.count {
                true => (lanes + fine + i / fine, lanes + i % fine),
                false => (columns.len() - 1, 0),
            };
            Strip {
                column: layout.spacing.offset(i),
                coarse: rows.0 * stride,
                fine: rows.1 * stride,
            }
        }))?;
        let last_position = positions.iter().copied().max().unwrap_or(0);
        Ok(Self { kernels, positions, last_position, strips, table, table_stride: stride })
    }

    /// Moves the panel of `columns` from `work` to `to`, whose rows are the groups of frequencies,
    /// cut with `skew`, and whose columns are vectors.
    pub(crate) fn run(
        &self,
        work: &[Complex<T>],
        columns: Range<usize>,
        (to, skew): (&mut Grid<'_, Complex<T>>, usize),
        stream: bool,
    ) {
        let lanes = self.kernels.lanes;
        let strips = &self.strips[columns.start / lanes..columns.end.div_ceil(lanes)];
        let groups = Strips::new(lanes, self.positions.len(), skew);
        let (first, last) = (strips[0].column, strips[strips.len() - 1].column);
        assert!(to.columns() == (first * lanes..(last + lanes) * lanes));
        let to = to.view();
        assert!(to.rows >= groups.count && work.len() >= self.last_position + strips.len() * lanes);
        let sizes = (to.stride | to.width) * size_of::<Complex<T>>();
        let stream = stream && (to.first.addr() | sizes).is_multiple_of(LINE);
        let arguments = TransposeArguments {
            work: work.as_ptr(),
            positions: self.positions.as_ptr(),
            strips,
            groups,
            table: self.table.as_ptr(),
            table_stride: self.table_stride,
            to: to.first.cast_mut().wrapping_sub(first * lanes),
            to_stride: to.stride,
            stream,
        };
        // SAFETY: the lengths were checked above, and the grid is borrowed for writing.
        unsafe { (self.kernels.transpose)(&arguments) };
        if stream {
            fence();
        }
    }
}
