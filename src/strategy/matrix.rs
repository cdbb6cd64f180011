//! The matrix algorithm (MFA), for data beyond the cache: n = n1·n2 in two sweeps over memory.
//!
//! ```text
//! input, n1 × n2         scratch, n2 × n1             output, n2 × n1
//! x[j1·n2 + j2]     →    y[j2, k1]·w^(j2·k1)     →    X[k2·n1 + k1]
//!             columns, transpose              columns
//! ```
//!
//! The scratch keeps each strip of k1 in one piece, so both sweeps meet it in long runs. While a
//! panel of the second is transformed, the next one is prefetched.

use std::ops::Range;

use super::{Strategy, Sweep, Workers};
use crate::kernel::{
    Ahead, Gain, Grid, Io, Kernels, Roots, Traffic, Transposer, View, whole_lines,
};
use crate::{Complex, Float, Result};

pub(super) struct Matrix<T: Float> {
    first: Sweep<T>,
    transposer: Transposer<T>,
    second: Sweep<T>,
    lanes: usize,
    /// How many strips the scratch has room for, at any skew, and their distance.
    strips: usize,
    stride: usize,
    stream: bool,
}

impl<T: Float> Matrix<T> {
    pub(super) fn new(
        kernels: &'static Kernels<T>,
        radices: [&[usize]; 2],
        panels: [usize; 2],
        stream: bool,
    ) -> Result<Self> {
        let [n1, n2] = radices.map(|radices| radices.iter().product::<usize>());
        let (roots, lanes, line) =
            (Roots::new(n1 * n2)?, kernels.lanes, whole_lines::<Complex<T>>(1));
        let first = Sweep::new(kernels, radices[0], (n2, panels[0]), &roots)?;
        let second = Sweep::new(kernels, radices[1], (n1, panels[1]), &roots)?;
        let transposer = Transposer::new(kernels, first.columns.positions()?, n2, &roots)?;
        // An odd number of lines keeps strips out of each other's cache sets.
        let stride = ((n2 * lanes).div_ceil(line) | 1) * line;
        let strips = (n1 + line - 1).div_ceil(lanes);
        Ok(Self { first, transposer, second, lanes, strips, stride, stream })
    }

    fn work(&self) -> usize {
        self.first.scratch().max(self.second.scratch())
    }
}

impl<T: Float> Strategy<T> for Matrix<T> {
    fn scratch(&self, threads: usize) -> usize {
        (self.strips * self.stride).saturating_add(self.work().saturating_mul(threads))
    }

    fn is_parallel(&self) -> bool {
        Workers::worth_sharing::<Complex<T>>(self.first.columns.len() * self.second.columns.len())
    }

    fn run(
        &self,
        mut io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        let Self { first, second, lanes, .. } = self;
        let (n1, n2) = (first.columns.len(), second.columns.len());
        let workers = workers.for_len::<Complex<T>>(n1 * n2);
        // Lines that another core's cache holds come slower than from memory.
        let stream = self.stream || workers.threads() > 1;
        let (middle, work) = scratch.split_at_mut(self.strips * self.stride);
        let skew = second.panels.skew(io.output());

        let (input, mut rest) =
            (View::new(io.input(), n1, n2), Grid::new(middle, self.strips, self.stride));
        let panels = (0..first.panels.count(0)).map(|index| first.panels.get(index, 0));
        let tasks = panels.map(move |columns| (rest.split_to(columns.end * lanes), columns));
        workers.for_each(tasks, (work, self.work()), |(mut to, columns), work| {
            first.columns.gather(
                (input.columns(columns.clone()), 0),
                work,
                gain.entering(),
                first.traffic,
            );
            first.columns.finish(work);
            self.transposer.run(work, columns, (&mut to, skew), stream);
        });

        let strips = |columns: Range<usize>| {
            let start =
                if columns.start == 0 { 0 } else { (columns.start + skew).div_ceil(*lanes) };
            let end = (columns.end + skew).div_ceil(*lanes);
            (&middle[start * self.stride..end * self.stride], end - start, self.stride)
        };
        let traffic = if stream { Traffic::Streamed } else { second.traffic };
        workers.for_each(
            second.cut(io.output(), skew),
            (work, self.work()),
            |(index, own_skew, mut to), work| {
                let next = strips(second.panels.get(index + workers.threads(), skew)).0;
                let mut ahead = Ahead::new([next, &[]], second.columns.legs());
                second.columns.gather_strips(strips(to.columns()), work, &mut ahead);
                second.columns.scatter(
                    work,
                    (&mut to, own_skew),
                    gain.leaving(),
                    traffic,
                    &mut ahead,
                );
            },
        );
    }
}
