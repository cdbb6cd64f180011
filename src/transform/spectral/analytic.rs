//! The analytic signal, x + i·H(x): the spectrum of x without its negative frequencies.
//!
//! The Hilbert transform H multiplies frequency k by -i·sign(k), and the Nyquist frequency by zero.
//! Its result is real, so two real transforms do.

use std::fmt;

use crate::kernel::streaming::resident;
use crate::kernel::{Buffer, Kernels};
use crate::transform::check_len;
use crate::{Complex, Float, Planner, RealFft, Result};

/// A plan for the analytic signal of n real samples, as `scipy.signal.hilbert` gives it. Its real
/// part is the input, its magnitude the envelope, and its angle the instantaneous phase.
///
/// ```
/// use radixon::{Complex, Planner};
///
/// let mut signal = [Complex::default(); 4];
/// Planner::new().analytic::<f64>(4)?.run(&[1.0, 0.0, -1.0, 0.0], &mut signal)?;
/// assert_eq!(signal[1], Complex::I);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Analytic<T: Float> {
    kernels: &'static Kernels<T>,
    fft: RealFft<T>,
    quadrature: Buffer<T>,
}

impl Planner {
    /// Plans the analytic signal of any length from 1. The input is taken as one period.
    pub fn analytic<T: Float>(&self, len: usize) -> Result<Analytic<T>> {
        let (kernels, fft) = (self.kernels()?, self.real_fft(len)?);
        Ok(Analytic { kernels, fft, quadrature: resident(len)? })
    }
}

impl<T: Float> Analytic<T> {
    /// The number of samples.
    #[expect(clippy::len_without_is_empty, reason = "a length is never 0")]
    pub fn len(&self) -> usize {
        self.fft.len()
    }

    /// Writes the analytic signal of `input`; both have the plan's length.
    pub fn run(&mut self, input: &[T], output: &mut [Complex<T>]) -> Result<()> {
        check_len("the input", input.len(), self.len())?;
        check_len("the output", output.len(), self.len())?;
        let spectrum = &mut output[..self.fft.spectrum_len()];
        self.fft.forward_into(input, spectrum)?;
        // This makes DC and the Nyquist frequency imaginary, which the inverse ignores.
        spectrum.iter_mut().for_each(|bin| *bin = Complex::new(bin.im, -bin.re));
        self.fft.inverse_into(spectrum, &mut self.quadrature)?;
        self.kernels.zip([Some(input), Some(&self.quadrature)], output);
        Ok(())
    }
}

impl<T: Float> fmt::Debug for Analytic<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Analytic({})", self.len())
    }
}
