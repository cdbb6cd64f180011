//! Exact convolution and correlation of 64-bit integers.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use wide::bytemuck::{cast_slice, cast_slice_mut};

use super::plan::Plan;
use crate::convolution::dyadic::Dyadic;
use crate::convolution::layout::Layout;
use crate::kernel::collect;
use crate::strategy::modular::narrow;
use crate::transform::check_len;
use crate::{Error, Method, Mode, Planner, Result};

/// A plan for convolving, or correlating, integer arrays of two fixed shapes, without rounding.
///
/// They are sequences, or have several axes in C order. Each run goes through as many primes as its
/// values need. An output that does not fit `i64` is an error; its terms and partial sums may be of
/// any size. Only [`Mode::Dyadic`] has a limit on those: the length times the sums of both inputs'
/// magnitudes must stay below 2^127.
///
/// ```
/// use radixon::{Mode, Planner};
///
/// let mut plan = Planner::new().exact_convolution(2, 2, Mode::Full)?;
/// let mut output = [0; 3];
/// plan.run(&[3_000_000_001, 1], &[3_000_000_001, -1], &mut output)?;
/// assert_eq!(output, [9_000_000_006_000_000_001, 0, -1]);
/// assert!(plan.run(&[1 << 32, 1], &[1 << 31, 1], &mut output).is_err());
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct ExactConvolution(Way);

#[derive(Clone)]
enum Way {
    Primes(Box<Plan>),
    /// With the lengths of the inputs, and the shape of the output.
    Dyadic(Box<Dyadic<i128, i128>>, [usize; 2], Vec<usize>),
}

impl Planner {
    /// Plans the exact convolution of two sequences of integers.
    pub fn exact_convolution(
        &self,
        a_len: usize,
        b_len: usize,
        mode: Mode,
    ) -> Result<ExactConvolution> {
        self.exact_convolution_nd(&[a_len], &[b_len], mode)
    }

    /// Plans the exact correlation of two sequences of integers.
    pub fn exact_correlation(
        &self,
        a_len: usize,
        b_len: usize,
        mode: Mode,
    ) -> Result<ExactConvolution> {
        self.exact_correlation_nd(&[a_len], &[b_len], mode)
    }

    /// Plans the exact convolution of two integer arrays with the same number of axes.
    pub fn exact_convolution_nd(
        &self,
        a_shape: &[usize],
        b_shape: &[usize],
        mode: Mode,
    ) -> Result<ExactConvolution> {
        ExactConvolution::new(self, [a_shape, b_shape], mode, false)
    }

    /// Plans the exact correlation of two integer arrays with the same number of axes.
    pub fn exact_correlation_nd(
        &self,
        a_shape: &[usize],
        b_shape: &[usize],
        mode: Mode,
    ) -> Result<ExactConvolution> {
        ExactConvolution::new(self, [a_shape, b_shape], mode, true)
    }
}

impl ExactConvolution {
    fn new(planner: &Planner, shapes: [&[usize]; 2], mode: Mode, correlate: bool) -> Result<Self> {
        if mode != Mode::Dyadic {
            let plan = Plan::new(planner, shapes, (mode, correlate), None)?;
            return Ok(Self(Way::Primes(Box::new(plan))));
        }
        let shape = Layout::new(shapes, mode, correlate)?.output_shape;
        let lens = shapes.map(|shape| shape.iter().product());
        Ok(Self(Way::Dyadic(Box::new(Dyadic::new(planner, shapes)?), lens, shape)))
    }

    /// The shape of the result.
    pub fn output_shape(&self) -> &[usize] {
        match &self.0 {
            Way::Primes(plan) => &plan.layout.output_shape,
            Way::Dyadic(.., shape) => shape,
        }
    }

    /// The number of elements in the result.
    pub fn output_len(&self) -> usize {
        self.output_shape().iter().product()
    }

    /// The method that the planner chose. All give the same result.
    pub fn method(&self) -> Method {
        if let Way::Primes(plan) = &self.0 { plan.method() } else { Method::Fft }
    }

    /// Computes the result. If an output does not fit, the error is [`Error::Overflow`] and names
    /// the first such. In all modes but the dyadic those are set to 0, and the others are right.
    pub fn run(&mut self, a: &[i64], b: &[i64], output: &mut [i64]) -> Result<()> {
        let plan = match &mut self.0 {
            Way::Primes(plan) => plan,
            Way::Dyadic(dyadic, lens, shape) => {
                check_len("the first input", a.len(), lens[0])?;
                check_len("the second input", b.len(), lens[1])?;
                check_len("the output", output.len(), shape.iter().product())?;
                return dyadic.run_exactly([a, b], output);
            }
        };
        let overflow = AtomicUsize::new(usize::MAX);
        plan.run([cast_slice(a), cast_slice(b)], cast_slice_mut(output), |at, value| {
            narrow(value).unwrap_or_else(|| {
                overflow.fetch_min(at, Relaxed);
                0
            }) as u64
        })?;
        match overflow.into_inner() {
            usize::MAX => Ok(()),
            index => Err(Error::Overflow { index }),
        }
    }

    fn run_once(mut self, a: &[i64], b: &[i64]) -> Result<Vec<i64>> {
        let mut output = collect(std::iter::repeat_n(0, self.output_len()))?;
        self.run(a, b, &mut output).map(|()| output)
    }
}

impl fmt::Debug for ExactConvolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ExactConvolution(to {:?}, by {})", self.output_shape(), self.method())
    }
}

/// Convolves two sequences of integers exactly, on one thread. To do it often, or for arrays, make
/// an [`ExactConvolution`].
///
/// ```
/// assert_eq!(radixon::convolve_exact(&[1, -1], &[1, 1, 1], radixon::Mode::Full)?, [1, 0, 0, -1]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn convolve_exact(a: &[i64], b: &[i64], mode: Mode) -> Result<Vec<i64>> {
    Planner::new().exact_convolution(a.len(), b.len(), mode)?.run_once(a, b)
}

/// Correlates two sequences of integers exactly, on one thread.
pub fn correlate_exact(a: &[i64], b: &[i64], mode: Mode) -> Result<Vec<i64>> {
    Planner::new().exact_correlation(a.len(), b.len(), mode)?.run_once(a, b)
}
