//! Welch's power spectrum: the mean of |X[k]|² over the whole segments of a stream.
//!
//! That mean is divided by rate·Σw² for a density, and by (Σw)² for a spectrum. Of real samples
//! only the frequencies from zero up are kept, and those that have a mirror image are doubled.

use std::fmt;

use super::frames::{Fourier, Frames, check, spread};
use crate::kernel::Buffer;
use crate::kernel::streaming::resident;
use crate::names::names;
use crate::sample::scalars_mut;
use crate::transform::check_len;
use crate::{Complex, Error, Float, Planner, Result, Sample};

/// What is taken out of each segment before it is windowed.
///
/// ```
/// assert_eq!("linear".parse::<radixon::Detrend>()?, radixon::Detrend::Linear);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Detrend {
    /// Nothing.
    None,
    /// Its mean, which is SciPy's default too.
    #[default]
    Constant,
    /// The straight line that fits it best.
    Linear,
}

names!(Detrend, "trend": None = "none", Constant = "constant", Linear = "linear");

impl Detrend {
    /// Sets `to` to `segment` without its trend.
    fn remove<S: Sample>(self, segment: &[S], to: &mut [S]) {
        let (n, centre) = (segment.len() as f64, (segment.len() - 1) as f64 / 2.0);
        let wide = |x: S| Complex::new(x.re().to_f64(), x.im().to_f64());
        let narrow = |x: Complex<f64>| S::from_parts(Float::from_f64(x.re), Float::from_f64(x.im));
        if self == Self::None {
            return to.copy_from_slice(segment);
        }
        // Sums side by side do not wait for each other.
        let mut sums = [Complex::<f64>::default(); 8];
        let (whole, rest) = segment.as_chunks::<8>();
        let mut add = |some: &[S]| sums.iter_mut().zip(some).for_each(|(sum, &x)| *sum += wide(x));
        whole.iter().for_each(|some| add(some));
        add(rest);
        let mean = sums.iter().sum::<Complex<f64>>() / n;
        if self == Self::Constant || segment.len() == 1 {
            let mean = narrow(mean);
            return to.iter_mut().zip(segment).for_each(|(to, &x)| *to = x - mean);
        }
        let points = segment.iter().enumerate().map(|(j, &x)| (j as f64 - centre, wide(x) - mean));
        let moment: Complex<f64> = points.clone().map(|(t, x)| x * t).sum();
        let slope = moment * 12.0 / (n * (n * n - 1.0));
        to.iter_mut().zip(points).for_each(|(to, (t, x))| *to = narrow(x - slope * t));
    }
}

/// The power spectrum of a stream, averaged over overlapping segments, as `scipy.signal.welch`
/// has it. Its `noverlap` is the window's length less the hop.
///
/// Bins are in the order of [`rfftfreq`](crate::rfftfreq) for real samples and of
/// [`fftfreq`](crate::fftfreq) for complex ones. Sums are kept in `f64`, so the stream may be of
/// any length. Once made, it never allocates, frees or locks.
///
/// ```
/// use radixon::{Planner, Window};
///
/// let mut welch = Planner::new().welch::<f64>(&Window::Hann.periodic(64)?, 32)?;
/// welch.process(&[3.0, 0.0, -3.0, 0.0].repeat(100));
/// let mut power = vec![0.0; welch.spectrum_len()];
/// welch.spectrum(&mut power)?;
/// assert!((power[16] - 4.5).abs() < 1e-12);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Welch<S: Sample> {
    frames: Frames<S>,
    detrend: Detrend,
    window: Buffer<S::Real>,
    /// Σw and Σw².
    moments: [f64; 2],
    fourier: Fourier<S>,
    spectrum: Buffer<Complex<S::Real>>,
    sums: Buffer<f64>,
    segments: u64,
}

impl Planner {
    /// Plans Welch's method with segments as long as `window`, which start `hop` apart, from 1 to
    /// that length. It runs on the caller's thread.
    pub fn welch<S: Sample>(&self, window: &[S::Real], hop: usize) -> Result<Welch<S>> {
        check(window, hop)?;
        let moments = [1, 2].map(|power| window.iter().map(|w| w.to_f64().powi(power)).sum());
        if moments[0] == 0.0 {
            return Err(Error::Invalid(
                "the window's values add up to 0, so it has no gain".into(),
            ));
        }
        let (len, fourier) = (window.len(), Fourier::new(self, window.len())?);
        Ok(Welch {
            frames: Frames::new(len, hop)?,
            detrend: Detrend::default(),
            window: spread::<S>(len, |j| window[j])?,
            moments,
            spectrum: resident(fourier.bins)?,
            sums: resident(fourier.bins)?,
            fourier,
            segments: 0,
        })
    }
}

impl<S: Sample> Welch<S> {
    /// Sets what is taken out of each segment.
    #[must_use]
    pub fn with_detrend(self, detrend: Detrend) -> Self {
        Self { detrend, ..self }
    }

    /// The bins in a spectrum: n/2 + 1 for segments of n real samples, and n for complex ones.
    pub fn spectrum_len(&self) -> usize {
        self.sums.len()
    }

    /// How many segments the average has.
    pub fn segments(&self) -> u64 {
        self.segments
    }

    /// Takes the next block, of any length.
    pub fn process(&mut self, mut input: &[S]) {
        while let Some(segment) = self.frames.next(&mut input) {
            self.detrend.remove(segment, &mut self.fourier.frame);
            let parts = scalars_mut(&mut self.fourier.frame).iter_mut();
            parts.zip(&*self.window).for_each(|(x, &w)| *x *= w);
            self.fourier.forward(&mut self.spectrum);
            for (sum, bin) in self.sums.iter_mut().zip(&*self.spectrum) {
                *sum += Complex::new(bin.re.to_f64(), bin.im.to_f64()).norm_sqr();
            }
            self.segments += 1;
        }
    }

    /// Writes the power per unit of frequency, at `rate` samples per unit of time: SciPy's
    /// `scaling="density"`. It is an error if no segment is complete.
    pub fn density(&self, rate: f64, output: &mut [S::Real]) -> Result<()> {
        if !(rate > 0.0 && rate.is_finite()) {
            return Err(Error::Invalid(format!("a sample rate must be above 0, not {rate}")));
        }
        self.write(rate * self.moments[1], output)
    }

    /// Writes the power of a tone in each bin: SciPy's `scaling="spectrum"`. It is an error if no
    /// segment is complete.
    pub fn spectrum(&self, output: &mut [S::Real]) -> Result<()> {
        self.write(self.moments[0].powi(2), output)
    }

    fn write(&self, divisor: f64, output: &mut [S::Real]) -> Result<()> {
        check_len("the output", output.len(), self.spectrum_len())?;
        let Frames { len, filled, .. } = self.frames;
        if self.segments == 0 {
            check_len("the first segment, so far,", filled, len)?;
        }
        let scale = 1.0 / (divisor * self.segments as f64);
        for (k, (to, sum)) in output.iter_mut().zip(&*self.sums).enumerate() {
            let mirrored = !S::IS_COMPLEX && k > 0 && 2 * k < len;
            *to = S::Real::from_f64(sum * if mirrored { 2.0 * scale } else { scale });
        }
        Ok(())
    }

    /// Starts a new average, but goes on with the same stream: for a meter, or a spectrogram.
    pub fn clear(&mut self) {
        self.sums.fill(0.0);
        self.segments = 0;
    }

    /// Forgets all input, to start another stream.
    pub fn reset(&mut self) {
        self.clear();
        self.frames.reset(0);
    }
}

impl<S: Sample> fmt::Debug for Welch<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Welch({} every {})", self.frames.len, self.frames.hop)
    }
}
