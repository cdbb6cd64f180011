//! How two N-dimensional arrays are laid out to be convolved as sequences.
//!
//! With the strides of the full result, the rows of both inputs have enough zeros between them
//! that no sum spills into the next row (Kronecker's substitution):
//!
//! ```text
//! a b        1 2         a b 0 c d   ∗   1 2   =   the 2 × 3 result, in C order
//! c d
//! ```

use wide::bytemuck::Pod;

use super::Mode;
use super::mode::Window;
use crate::kernel::{Buffer, collect};
use crate::planner::checked_shape;
use crate::{Error, Result};

#[derive(Clone)]
pub(super) struct Layout {
    pub(super) output_shape: Vec<usize>,
    /// Of the axes on which the full result is longer than 1; there is at least one.
    pub(super) windows: Vec<Window>,
    /// The inputs' lengths on those axes.
    pub(super) shapes: [Vec<usize>; 2],
    /// The number of elements in the full result.
    pub(super) full: usize,
}

impl Layout {
    pub(super) fn new([a, b]: [&[usize]; 2], mode: Mode, correlate: bool) -> Result<Self> {
        let refuse = |why: &str| Err(Error::Invalid(format!("the shapes {a:?} and {b:?} {why}")));
        checked_shape::<f32>(a).and(checked_shape::<f32>(b))?;
        let mut axes: Vec<(usize, usize)> = a.iter().copied().zip(b.iter().copied()).collect();
        if a.len() != b.len() {
            return refuse("differ in their number of axes");
        }
        if mode == Mode::Valid && axes.iter().any(|(a, b)| a < b) && axes.iter().any(|(a, b)| a > b)
        {
            return refuse("have no valid outputs: neither array fits inside the other");
        }
        let window = |&(a, b): &(usize, usize)| Window::new(a, b, mode, correlate);
        let output_shape = axes.iter().map(|axis| window(axis).len).collect();
        axes.retain(|&axis| axis != (1, 1));
        axes.resize(axes.len().max(1), (1, 1));
        let windows: Vec<Window> = axes.iter().map(window).collect();
        let full = checked_shape::<f32>(&Vec::from_iter(windows.iter().map(|window| window.full)))?;
        let (a, b) = axes.into_iter().unzip();
        Ok(Self { output_shape, windows, shapes: [a, b], full })
    }

    /// Where the row of this number starts, in an input of that shape.
    fn row_start(&self, shape: &[usize], mut row: usize) -> usize {
        let (mut start, mut stride) = (0, 1);
        for (len, inner) in shape[..shape.len() - 1].iter().zip(&self.windows[1..]).rev() {
            stride *= inner.full;
            (start, row) = (start + row % len * stride, row / len);
        }
        start
    }

    /// How many rows each input has, and their length.
    pub(super) fn rows(&self) -> [(usize, usize); 2] {
        self.shapes.each_ref().map(|shape| {
            let (outer, width) = (&shape[..shape.len() - 1], shape[shape.len() - 1]);
            (outer.iter().product(), width)
        })
    }

    /// The inputs' lengths as sequences.
    pub(super) fn spread_lens(&self) -> [usize; 2] {
        let rows = self.rows();
        [0, 1].map(|i| self.row_start(&self.shapes[i], rows[i].0 - 1) + rows[i].1)
    }

    /// The inputs, as yet without room to be spread.
    pub(super) fn inputs<E: Pod>(&self) -> Result<[Input<E>; 2]> {
        let input = |i: usize| {
            let (rows, width) = self.rows()[i];
            let rows = collect((0..rows).map(|row| self.row_start(&self.shapes[i], row)))?;
            Ok(Input { width, rows, spread: Buffer::zeroed(0)? })
        };
        Ok([input(0)?, input(1)?])
    }
}

#[derive(Clone)]
pub(super) struct Input<E: Pod> {
    pub(super) width: usize,
    /// Where each row starts, with the strides of the full result.
    pub(super) rows: Vec<usize>,
    /// The rows in those places; the gaps are never written. Empty for the direct method.
    pub(super) spread: Buffer<E>,
}

impl<E: Pod> Input<E> {
    pub(super) fn len(&self) -> usize {
        self.rows.len() * self.width
    }

    pub(super) fn spread(&mut self, data: &[E]) -> &[E] {
        for (row, &start) in data.chunks(self.width).zip(&self.rows) {
            self.spread[start..][..self.width].copy_from_slice(row);
        }
        &self.spread
    }

    /// The pairs of rows whose convolutions add up to the full result's row at `start`.
    pub(super) fn pairs<'a>(
        mut inputs: [(&'a Self, &'a [E]); 2],
        start: usize,
    ) -> impl Iterator<Item = (&'a [E], &'a [E])> {
        crate::planner::sort_by_cost(&mut inputs, |(input, _)| input.rows.len() as f64);
        let [(few, few_data), (many, many_data)] = inputs;
        few_data.chunks(few.width).zip(&few.rows).filter_map(move |(row, &offset)| {
            let partner = many.rows.binary_search(&start.checked_sub(offset)?).ok()?;
            let other = &many_data[partner * many.width..][..many.width];
            Some(if row.len() >= other.len() { (row, other) } else { (other, row) })
        })
    }
}
