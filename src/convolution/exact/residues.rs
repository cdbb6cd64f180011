//! Convolution and correlation modulo any 64-bit number.

use std::fmt;

use super::plan::Plan;
use crate::kernel::collect;
use crate::modular::Modulus;
use crate::strategy::modular::residue;
use crate::{Method, Mode, Planner, Result};

/// A plan for convolving, or correlating, arrays of two fixed shapes modulo any m from 1.
///
/// They are sequences, or have several axes in C order. Inputs need not be reduced. A modulus with
/// a long enough [root of unity](crate::modular::root_of_unity) is transformed in directly; any
/// other gets the exact sums, reduced.
///
/// ```
/// use radixon::{Mode, Planner};
///
/// // (1 + 2z)(3 + 4z) modulo z² + 1 and 10
/// let mut plan = Planner::new().modular_convolution(2, 2, Mode::Negacyclic, 10)?;
/// let mut output = [0; 2];
/// plan.run(&[1, 2], &[3, 4], &mut output)?;
/// assert_eq!(output, [5, 0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct ModularConvolution {
    plan: Plan,
    modulus: Modulus,
}

impl Planner {
    /// Plans the convolution of two sequences modulo `modulus`.
    pub fn modular_convolution(
        &self,
        a_len: usize,
        b_len: usize,
        mode: Mode,
        modulus: u64,
    ) -> Result<ModularConvolution> {
        self.modular_convolution_nd(&[a_len], &[b_len], mode, modulus)
    }

    /// Plans the correlation of two sequences modulo `modulus`.
    pub fn modular_correlation(
        &self,
        a_len: usize,
        b_len: usize,
        mode: Mode,
        modulus: u64,
    ) -> Result<ModularConvolution> {
        self.modular_correlation_nd(&[a_len], &[b_len], mode, modulus)
    }

    /// Plans the convolution modulo `modulus` of two arrays with the same number of axes.
    pub fn modular_convolution_nd(
        &self,
        a_shape: &[usize],
        b_shape: &[usize],
        mode: Mode,
        modulus: u64,
    ) -> Result<ModularConvolution> {
        ModularConvolution::new(self, [a_shape, b_shape], (mode, false), modulus)
    }

    /// Plans the correlation modulo `modulus` of two arrays with the same number of axes.
    pub fn modular_correlation_nd(
        &self,
        a_shape: &[usize],
        b_shape: &[usize],
        mode: Mode,
        modulus: u64,
    ) -> Result<ModularConvolution> {
        ModularConvolution::new(self, [a_shape, b_shape], (mode, true), modulus)
    }
}

impl ModularConvolution {
    fn new(planner: &Planner, shapes: [&[usize]; 2], kind: (Mode, bool), m: u64) -> Result<Self> {
        Ok(Self { modulus: Modulus::new(m)?, plan: Plan::new(planner, shapes, kind, Some(m))? })
    }

    /// The shape of the result.
    pub fn output_shape(&self) -> &[usize] {
        &self.plan.layout.output_shape
    }

    /// The number of elements in the result.
    pub fn output_len(&self) -> usize {
        self.plan.output_len()
    }

    /// The method that the planner chose. All give the same result.
    pub fn method(&self) -> Method {
        self.plan.method()
    }

    /// Computes the result, whose elements are below the modulus.
    pub fn run(&mut self, a: &[u64], b: &[u64], output: &mut [u64]) -> Result<()> {
        self.plan.run([a, b], output, |_, value| residue(value, &self.modulus))
    }

    fn run_once(mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let mut output = collect(std::iter::repeat_n(0, self.output_len()))?;
        self.run(a, b, &mut output).map(|()| output)
    }
}

impl fmt::Debug for ModularConvolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shape, modulus) = (self.output_shape(), self.modulus.get());
        write!(f, "ModularConvolution(to {shape:?}, modulo {modulus}, by {})", self.method())
    }
}

/// Convolves two sequences modulo any number, on one thread. To do it often, or for arrays, make a
/// [`ModularConvolution`].
///
/// ```
/// assert_eq!(radixon::convolve_modular(&[1, 1], &[1, 2, 1], radixon::Mode::Full, 3)?, [1, 0, 0, 1]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn convolve_modular(a: &[u64], b: &[u64], mode: Mode, modulus: u64) -> Result<Vec<u64>> {
    Planner::new().modular_convolution(a.len(), b.len(), mode, modulus)?.run_once(a, b)
}

/// Correlates two sequences modulo any number, on one thread.
pub fn correlate_modular(a: &[u64], b: &[u64], mode: Mode, modulus: u64) -> Result<Vec<u64>> {
    Planner::new().modular_correlation(a.len(), b.len(), mode, modulus)?.run_once(a, b)
}
