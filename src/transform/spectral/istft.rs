//! The inverse of the short-time transform, by weighted overlap-add.
//!
//! Each frame is transformed back, multiplied by the dual window d[j] = w[j] / Σ w[j + m·h]², and
//! added to its place. Then Σ d·w = 1 at every sample, for any window with no zero in that sum, and
//! altered spectra give the signal whose transform is nearest to them by least squares.

use std::fmt;

use super::frames::{Fourier, check, spread};
use crate::kernel::Buffer;
use crate::kernel::streaming::resident;
use crate::sample::{scalars, scalars_mut};
use crate::transform::check_len;
use crate::{Complex, Error, Float, Planner, Result, Sample};

/// Turns the spectra of an [`Stft`](crate::Stft) with the same window and hop back into the stream,
/// exactly but for rounding, and [`latency`](Self::latency) samples late. Once made, it never
/// allocates, frees or locks.
///
/// ```
/// use radixon::{Planner, Window};
///
/// let (planner, window) = (Planner::new(), Window::Hann.periodic(8)?);
/// let (mut stft, mut istft) = (planner.stft::<f64>(&window, 2)?, planner.istft::<f64>(&window, 2)?);
/// let mut output = Vec::new();
/// let mut restore = |spectrum: &mut [_]| output.extend_from_slice(istft.process(spectrum).unwrap());
/// stft.process(&[1.0, 2.0, 3.0], &mut restore);
/// stft.finish(&mut restore);
/// assert!((output[istft.latency() + 2] - 3.0).abs() < 1e-14);
///
/// // The window is zero at its start, so without overlap that sample is lost.
/// assert!(planner.istft::<f64>(&window, 8).is_err());
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Istft<S: Sample> {
    hop: usize,
    dual: Buffer<S::Real>,
    fourier: Fourier<S>,
    /// The sum of the frames so far, from the start of the latest.
    sum: Buffer<S>,
}

impl Planner {
    /// Plans the inverse of [`stft`](Self::stft). It is an error if the frames give some sample no
    /// weight, or so little that half of its digits would be lost.
    pub fn istft<S: Sample>(&self, window: &[S::Real], hop: usize) -> Result<Istft<S>> {
        check(window, hop)?;
        let len = window.len();
        let squares = |j: usize| window[j..].iter().step_by(hop).map(|w| w.to_f64().powi(2));
        let weights: Buffer<f64> = Buffer::table(hop, 1, |j, _| squares(j).sum())?;
        let least = if size_of::<S::Real>() == 4 { f32::EPSILON.into() } else { f64::EPSILON };
        let floor = least * weights.iter().copied().fold(0.0, f64::max);
        if let Some(j) = weights.iter().position(|&weight| weight <= floor) {
            return Err(Error::Invalid(format!(
                "this window of {len} cannot reconstruct with a hop of {hop}: the frames give \
                 sample {j} of each hop next to no weight; take a shorter hop or another window"
            )));
        }
        let dual = spread::<S>(len, |j| S::Real::from_f64(window[j].to_f64() / weights[j % hop]))?;
        Ok(Istft { hop, dual, fourier: Fourier::new(self, len)?, sum: resident(len)? })
    }
}

impl<S: Sample> Istft<S> {
    /// The bins in a spectrum: n/2 + 1 for frames of n real samples, and n for complex ones.
    pub fn spectrum_len(&self) -> usize {
        self.fourier.bins
    }

    /// How many samples come out before the stream's first: the window's length less the hop.
    pub fn latency(&self) -> usize {
        self.sum.len() - self.hop
    }

    /// Takes the next spectrum, and gives the `hop` samples that no later frame adds to.
    pub fn process(&mut self, spectrum: &[Complex<S::Real>]) -> Result<&[S]> {
        check_len("the spectrum", spectrum.len(), self.spectrum_len())?;
        self.fourier.inverse(spectrum);
        let kept = self.latency();
        self.sum.copy_within(self.hop.., 0);
        self.sum[kept..].fill(S::default());
        let terms = scalars(&self.fourier.frame).iter().zip(&*self.dual).map(|(&x, &d)| x * d);
        scalars_mut(&mut self.sum).iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        Ok(&self.sum[..self.hop])
    }

    /// Forgets all spectra, to start another stream.
    pub fn reset(&mut self) {
        self.sum.fill(S::default());
    }
}

impl<S: Sample> fmt::Debug for Istft<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Istft({} every {})", self.sum.len(), self.hop)
    }
}
