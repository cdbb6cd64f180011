//! The short-time Fourier transform of a stream.
//!
//! With a window w of n values and a hop h, frame m = 0, 1, ... is
//!
//! ```text
//! X[m][k] = Σ w[j]·x[(m+1)·h - n + j]·e^(-2πi·jk/n)
//! ```
//!
//! where x is zero before the stream. So the first samples are in as many frames as any others.

use std::fmt;

use super::frames::{Fourier, Frames, check, spread};
use crate::kernel::Buffer;
use crate::kernel::streaming::resident;
use crate::{Complex, Planner, Result, Sample};

/// Turns blocks of any length into the spectra of overlapping frames, one for every `hop` samples.
///
/// A frame ends with the sample that completes its hop, and the stream has zeros before it. Spectra
/// are unscaled and in the order of [`RealFft`](crate::RealFft) or [`Fft`](crate::Fft), with their
/// phase taken from the frame's start. Once made, it never allocates, frees or locks.
///
/// ```
/// use radixon::{Planner, Window};
///
/// let mut stft = Planner::new().stft::<f32>(&Window::Hann.periodic(256)?, 64)?;
/// let mut levels = Vec::new();
/// stft.process(&[1.0; 300], |spectrum| levels.push(spectrum[0].re.round()));
/// assert_eq!(levels, [12.0, 65.0, 117.0, 128.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Stft<S: Sample> {
    frames: Frames<S>,
    /// Whether the stream has had any sample.
    begun: bool,
    window: Buffer<S::Real>,
    fourier: Fourier<S>,
    spectrum: Buffer<Complex<S::Real>>,
}

impl Planner {
    /// Plans a short-time transform with frames as long as `window`, which start `hop` apart, from
    /// 1 to that length. It runs on the caller's thread.
    pub fn stft<S: Sample>(&self, window: &[S::Real], hop: usize) -> Result<Stft<S>> {
        check(window, hop)?;
        let (len, fourier) = (window.len(), Fourier::new(self, window.len())?);
        let (frames, spectrum) = (Frames::new(len, hop)?, resident(fourier.bins)?);
        let window = spread::<S>(len, |j| window[j])?;
        let mut stft = Stft { frames, begun: false, window, fourier, spectrum };
        stft.reset();
        Ok(stft)
    }
}

impl<S: Sample> Stft<S> {
    /// The bins in a spectrum: n/2 + 1 for frames of n real samples, and n for complex ones.
    pub fn spectrum_len(&self) -> usize {
        self.spectrum.len()
    }

    /// Takes the next block, and calls `each` with the spectrum of every frame that it completes.
    /// The spectrum may be altered there, say on its way to an [`Istft`](crate::Istft).
    pub fn process(&mut self, mut input: &[S], mut each: impl FnMut(&mut [Complex<S::Real>])) {
        self.begun |= !input.is_empty();
        while let Some(frame) = self.frames.next(&mut input) {
            self.fourier.weigh(frame, &self.window);
            self.fourier.forward(&mut self.spectrum);
            each(&mut self.spectrum);
        }
    }

    /// Ends the stream with zeros: calls `each` for the frames that still hold some of it, and resets.
    pub fn finish(&mut self, mut each: impl FnMut(&mut [Complex<S::Real>])) {
        let frames = if self.begun { self.frames.filled.div_ceil(self.frames.hop) } else { 0 };
        for _ in 0..frames {
            self.fourier.weigh(self.frames.pad(), &self.window);
            self.fourier.forward(&mut self.spectrum);
            each(&mut self.spectrum);
        }
        self.reset();
    }

    /// Forgets all input, to start another stream.
    pub fn reset(&mut self) {
        self.begun = false;
        self.frames.reset(self.frames.len - self.frames.hop);
    }
}

impl<S: Sample> fmt::Debug for Stft<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Stft({} every {})", self.frames.len, self.frames.hop)
    }
}
