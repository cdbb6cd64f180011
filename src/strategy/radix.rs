//! The strategies for data in cache: n = M·R, read as M rows of R.
//!
//! The R columns are transformed as lanes, by fixed radices or by split radix, and one last pass
//! [turns](Turn) to the rows and writes the output in natural order.

use super::{Strategy, Workers};
use crate::kernel::{
    Columns, Gain, Io, Kernels, Roots, SplitRadix, Traffic, Turn, View, whole_lines,
};
use crate::{Complex, Float, Result};

pub(super) struct Radix<T: Float> {
    columns: Columns<T>,
    turn: Turn<T>,
    width: usize,
}

impl<T: Float> Radix<T> {
    /// The last of the radices is R.
    pub(super) fn new(kernels: &'static Kernels<T>, radices: &[usize]) -> Result<Self> {
        let (down, width) = (&radices[..radices.len() - 1], radices[radices.len() - 1]);
        let roots = Roots::new(radices.iter().product())?;
        let columns = Columns::new(kernels, down, width.div_ceil(kernels.lanes), &roots)?;
        let turn = Turn::new(kernels, width, columns.positions()?, &roots)?;
        Ok(Self { columns, turn, width })
    }
}

impl<T: Float> Strategy<T> for Radix<T> {
    fn scratch(&self, _: usize) -> usize {
        whole_lines::<Complex<T>>(self.columns.span())
    }

    fn run(&self, mut io: Io<'_, Complex<T>>, work: &mut [Complex<T>], gain: Gain<T>, _: &Workers) {
        let input = View::new(io.input(), self.columns.len(), self.width);
        self.columns.gather((input, 0), work, gain.entering(), Traffic::Cached);
        self.columns.finish(work);
        self.turn.run(work, io.output(), gain.leaving());
    }
}

pub(super) struct Split<T: Float> {
    columns: SplitRadix<T>,
    turn: Turn<T>,
    len: usize,
}

impl<T: Float> Split<T> {
    pub(super) fn new(kernels: &'static Kernels<T>, rows: usize, width: usize) -> Result<Self> {
        let roots = Roots::new(rows * width)?;
        let columns = SplitRadix::new(kernels, rows, width, &roots)?;
        let turn = Turn::new(kernels, width, columns.positions()?, &roots)?;
        Ok(Self { columns, turn, len: rows * width })
    }
}

impl<T: Float> Strategy<T> for Split<T> {
    fn scratch(&self, _: usize) -> usize {
        self.len
    }

    fn run(&self, mut io: Io<'_, Complex<T>>, work: &mut [Complex<T>], gain: Gain<T>, _: &Workers) {
        self.columns.run(io.input(), work, gain.entering());
        self.turn.run(work, io.output(), gain.leaving());
    }
}
