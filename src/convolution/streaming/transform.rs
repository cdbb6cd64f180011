//! The transform of two blocks of samples, in steps that each take about a microsecond.
//!
//! The samples are a polynomial modulo z^n - i: complex ones as they are, and real ones with the
//! second block as imaginary parts, which is the right-angle product. Its n = r·m terms are r rows:
//!
//! ```text
//! gather    some columns:  fold them, so that row k is modulo z^m - w^(m·(4k+3)), w^(4n) = 1
//! forward   one row:       weigh term j by w^(j·(4k+3)), which makes it cyclic, and transform it
//! ```
//!
//! `backward` and `scatter` undo those. In the product with a partition that is padded to two
//! blocks, only the first block is spoilt by what wraps around.

use std::ops::Range;
use std::sync::Arc;

use super::layout::{MAX_ROWS, points};
use crate::kernel::streaming::Fold;
use crate::kernel::{Buffer, Gain, Io, Kernels, Roots};
use crate::sample::{complexes, complexes_mut, scalars, scalars_mut};
use crate::strategy::{Rows, Workers};
use crate::{Complex, Float, Planner, Result, Sample};

/// The length of a row, unless that makes too many: longer ones save passes but make slower steps.
const ROW: usize = 1024;
/// The gap after each row of the work buffer, which keeps a column out of a single cache set.
const GAP: usize = 32;

pub(super) struct Transform<S: Sample> {
    /// How many rows there are, and as many panels of columns.
    pub(super) rows: usize,
    pub(super) width: usize,
    kernels: &'static Kernels<S::Real>,
    fold: Option<Fold<S::Real>>,
    weights: Buffer<Complex<S::Real>>,
    fft: Arc<Rows<S::Real>>,
}

/// What leaves a number alone in [`Kernels::weigh`], or conjugates it.
fn signs<T: Float>(conjugate: bool) -> [Complex<T>; 2] {
    [Complex::new(T::one(), if conjugate { -T::one() } else { T::one() }); 2]
}

impl<S: Sample> Transform<S> {
    pub(super) fn shared(planner: &Planner, block: usize) -> Result<Arc<Self>> {
        let (n, kernels) = (points::<S>(block), planner.kernels()?);
        // No row may straddle two complex blocks.
        let rows = (n / ROW).clamp(n / block, MAX_ROWS);
        let (width, fft) = (n / rows, planner.rows(n / rows)?);
        planner.shared(format!("{block} by {}", fft.recipe()), || {
            let roots = Roots::new(4 * n)?;
            let fold = (rows > 1).then(|| Fold::new(kernels, rows, width + GAP, &roots));
            let weights = Buffer::table(rows, width, |k, j| roots.get(j * (4 * k + 3)))?;
            Ok(Self { rows, width, kernels, fold: fold.transpose()?, weights, fft })
        })
    }

    /// The length of a spectrum.
    pub(super) fn len(&self) -> usize {
        self.rows * self.width
    }

    /// The length of a work buffer.
    pub(super) fn span(&self) -> usize {
        self.rows * (self.width + GAP)
    }

    pub(super) fn scratch(&self) -> usize {
        self.fft.scratch(1)
    }

    pub(super) fn row<'a, E>(&self, work: &'a mut [E], row: usize) -> &'a mut [E] {
        &mut work[row * (self.width + GAP)..][..self.width]
    }

    fn columns(&self, panel: usize) -> Range<usize> {
        let len = self.width / self.rows;
        panel * len..(panel + 1) * len
    }

    fn weights(&self, row: usize) -> &[Complex<S::Real>] {
        &self.weights[row * self.width..][..self.width]
    }

    /// Brings one panel of two consecutive `blocks` into `work`.
    pub(super) fn gather(&self, blocks: [&[S]; 2], panel: usize, work: &mut [Complex<S::Real>]) {
        let (columns, block) = (self.columns(panel), blocks[0].len());
        for row in 0..self.rows {
            let (to, at) =
                (&mut self.row(work, row)[columns.clone()], row * self.width + columns.start);
            if S::IS_COMPLEX {
                to.copy_from_slice(complexes(&blocks[at / block][at % block..][..columns.len()]));
            } else {
                self.kernels.zip(blocks.map(|block| Some(scalars(&block[at..]))), to);
            }
        }
        self.fold.iter().for_each(|fold| fold.run(work, columns.clone(), false));
    }

    /// Once all panels are gathered, gives one row of the spectrum.
    pub(super) fn forward(
        &self,
        work: &mut [Complex<S::Real>],
        row: usize,
        spectrum: &mut [Complex<S::Real>],
        scratch: &mut [Complex<S::Real>],
    ) {
        let (terms, gain) = (self.row(work, row), Gain::forward(S::Real::from_f64(1.0)));
        self.kernels.weigh(Io::InPlace(terms), self.weights(row), signs(false));
        self.fft.run_one(Io::Apart(terms, spectrum), scratch, gain, Workers::serial());
    }

    /// Transforms one row of a spectrum back, in its place in `work`.
    pub(super) fn backward(
        &self,
        work: &mut [Complex<S::Real>],
        row: usize,
        scratch: &mut [Complex<S::Real>],
    ) {
        let terms = self.row(work, row);
        let gain = Gain::inverse(S::Real::from_f64(1.0 / self.len() as f64));
        self.fft.run_one(Io::InPlace(terms), scratch, gain, Workers::serial());
        self.kernels.weigh(Io::InPlace(terms), self.weights(row), signs(true));
    }

    /// Once all rows are back, adds one panel of the second block to `block`.
    pub(super) fn scatter(&self, work: &mut [Complex<S::Real>], panel: usize, block: &mut [S]) {
        let columns = self.columns(panel);
        self.fold.iter().for_each(|fold| fold.run(work, columns.clone(), true));
        let first = if S::IS_COMPLEX { self.rows / 2 } else { 0 };
        for (row, to) in (first..).zip(block.chunks_exact_mut(self.width)) {
            let (from, to) = (&self.row(work, row)[columns.clone()], &mut to[columns.clone()]);
            if S::IS_COMPLEX {
                complexes_mut(to).iter_mut().zip(from).for_each(|(to, term)| *to += term);
            } else {
                scalars_mut(to).iter_mut().zip(from).for_each(|(to, term)| *to += term.im);
            }
        }
    }
}
