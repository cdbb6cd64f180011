//! Twiddles for a matrix too large for tables: each row's are made as they are needed.

use super::grid::Io;
use super::pointwise::{PointArguments, Step};
use super::roots::Roots;
use super::set::Kernels;
use crate::simd::Vector;
use crate::{Complex, Float, Result};

pub(super) struct TwistStep;

impl Step for TwistStep {
    #[inline(always)]
    unsafe fn at<V: Vector>(a: &PointArguments<V::Real>, i: usize) {
        let (re, im) = (V::splat(a.factors[0].re), V::splat(a.factors[0].im));
        // SAFETY: all three arrays have `count` elements.
        unsafe {
            V::load(a.from.add(i)).times(V::load(a.table.add(i))).rotate(re, im).store(a.to.add(i))
        }
    }
}

/// Multiplies by powers of a root of unity of any order, without a table of that size.
pub(crate) struct Twist<T: 'static> {
    kernels: &'static Kernels<T>,
    roots: Roots,
}

impl<T: Float> Twist<T> {
    /// For powers of w = e^(-2πi/n). It keeps about 32·√n bytes.
    pub(crate) fn new(kernels: &'static Kernels<T>, n: usize) -> Result<Self> {
        Ok(Self { kernels, roots: Roots::new(n)? })
    }

    /// w^(j·step) for each j below `len`.
    pub(crate) fn table(&self, step: usize, len: usize) -> Vec<Complex<T>> {
        (0..len).map(|j| self.roots.power(j, step)).collect()
    }

    /// y[j] = x[j]·w^((start + j)·step), given that step's table, no shorter than the data.
    #[inline]
    pub(crate) fn apply(
        &self,
        io: Io<'_, Complex<T>>,
        start: usize,
        (step, table): (usize, &[Complex<T>]),
    ) {
        let (len, factors) = (io.len(), [self.roots.power(start, step); 2]);
        let arguments = PointArguments::new(len, io.pointers(len), table[..len].as_ptr());
        // SAFETY: the lengths were checked above.
        unsafe { (self.kernels.twist)(&PointArguments { factors, ..arguments }) }
    }
}
