//! One pass that folds a polynomial modulo z^(r·m) - i into r of m terms, a few columns at a time.
//!
//! The terms are r rows of m. Afterwards row k is the remainder modulo z^m - w^(4k+3), where w is
//! the root of order 4r. It is the first level of a [`Ladder`], with the rest left to the caller.

use std::ops::Range;

use crate::kernel::ladder::Ladder;
use crate::kernel::{Ahead, Kernels, Roots, Wrap};
use crate::{Complex, Float, Result};

pub(crate) struct Fold<T: 'static>(Ladder<T>);

impl<T: Float> Fold<T> {
    /// For 2, 4, 8 or 16 rows that start `pitch` apart; 4·`rows` divides the order of `roots`.
    pub(crate) fn new(
        kernels: &'static Kernels<T>,
        rows: usize,
        pitch: usize,
        roots: &Roots,
    ) -> Result<Self> {
        Ladder::new(kernels, &[rows], pitch, Wrap::RightAngle as usize, roots).map(Self)
    }

    /// The pass on some columns of `work`, a whole number of vectors, or its unscaled inverse.
    pub(crate) fn run(&self, work: &mut [Complex<T>], columns: Range<usize>, undo: bool) {
        let Ladder { kernels, levels, pitch, span, .. } = &self.0;
        assert!(work.len() >= *span && columns.end <= *pitch);
        assert!(columns.len().is_multiple_of(kernels.lanes));
        let (first, mut ahead) = (work[columns.start..].as_mut_ptr(), Ahead::IDLE);
        let arguments = levels[0].arguments(first, 0..1, columns.len() / kernels.lanes, &mut ahead);
        // SAFETY: `work` has those columns of every row.
        unsafe { levels[0].entry(undo)(&arguments) }
    }
}
