//! What the short-time plans share: overlapping frames of a stream, and the transform of one.

use crate::kernel::Buffer;
use crate::kernel::streaming::resident;
use crate::sample::{complexes, complexes_mut, scalars, scalars_mut};
use crate::{Complex, Error, Fft, Float, Planner, RealFft, Result, Sample};

/// Refuses a window and a hop that make no frames.
pub(super) fn check<T: Float>(window: &[T], hop: usize) -> Result<()> {
    let len = window.len();
    Err(Error::Invalid(match window.iter().position(|value| !value.to_f64().is_finite()) {
        Some(at) => format!("value {at} of the window is {:?}; all must be finite", window[at]),
        None if len == 0 => "a window needs at least 1 value, not 0".into(),
        None if (1..=len).contains(&hop) => return Ok(()),
        None => format!("the hop must be from 1 to the window's length, {len}, not {hop}"),
    }))
}

/// A window with a value for each part of each sample, so that weighing is one flat loop.
pub(super) fn spread<S: Sample>(
    len: usize,
    value: impl Fn(usize) -> S::Real,
) -> Result<Buffer<S::Real>> {
    Buffer::table(len, size_of::<S>() / size_of::<S::Real>(), |j, _| value(j))
}

/// Collects a stream into frames that start `hop` apart.
#[derive(Clone)]
pub(super) struct Frames<S: Sample> {
    /// Twice a frame's length, so that most hops move no samples.
    samples: Buffer<S>,
    /// Where the next frame starts, and how much of it has come.
    start: usize,
    pub(super) filled: usize,
    pub(super) len: usize,
    pub(super) hop: usize,
}

impl<S: Sample> Frames<S> {
    pub(super) fn new(len: usize, hop: usize) -> Result<Self> {
        Ok(Self { samples: resident(2 * len)?, start: 0, filled: 0, len, hop })
    }

    /// Starts a stream, with this many zeros before it.
    pub(super) fn reset(&mut self, zeros: usize) {
        (self.start, self.filled) = (0, zeros);
        self.samples[..zeros].fill(S::default());
    }

    /// What the next frame lacks.
    fn room(&mut self) -> &mut [S] {
        if self.start > self.len {
            self.samples.copy_within(self.start..self.start + self.filled, 0);
            self.start = 0;
        }
        &mut self.samples[self.start..][self.filled..self.len]
    }

    fn complete(&mut self) -> &[S] {
        (self.start, self.filled) = (self.start + self.hop, self.len - self.hop);
        &self.samples[self.start - self.hop..][..self.len]
    }

    /// Takes from the front of `input` until a frame is complete, or there is no more.
    pub(super) fn next(&mut self, input: &mut &[S]) -> Option<&[S]> {
        let room = self.room();
        let (taken, rest) = input.split_at(room.len().min(input.len()));
        room[..taken.len()].copy_from_slice(taken);
        (*input, self.filled) = (rest, self.filled + taken.len());
        (self.filled == self.len).then(|| self.complete())
    }

    /// Completes the next frame with zeros.
    pub(super) fn pad(&mut self) -> &[S] {
        self.room().fill(S::default());
        self.complete()
    }
}

#[derive(Clone)]
enum Plan<T: Float> {
    Real(RealFft<T>),
    Complex(Fft<T>),
}

/// A frame and its spectrum: n/2 + 1 bins of real samples, or n of complex ones.
#[derive(Clone)]
pub(super) struct Fourier<S: Sample> {
    plan: Plan<S::Real>,
    pub(super) frame: Buffer<S>,
    pub(super) bins: usize,
}

impl<S: Sample> Fourier<S> {
    /// It keeps to the caller's thread, which may be one that must not wait.
    pub(super) fn new(planner: &Planner, len: usize) -> Result<Self> {
        let planner = planner.clone().with_threads(1);
        let (plan, bins) = match S::IS_COMPLEX {
            true => (Plan::Complex(planner.fft(len)?), len),
            false => (Plan::Real(planner.real_fft(len)?), len / 2 + 1),
        };
        let mut fourier = Self { plan, frame: resident(len)?, bins };
        // A first run maps the pages of the plan's scratch.
        fourier.forward(&mut Buffer::zeroed(bins)?);
        Ok(fourier)
    }

    /// Sets the frame to `samples` times a [`spread`] window.
    pub(super) fn weigh(&mut self, samples: &[S], window: &[S::Real]) {
        let products = scalars(samples).iter().zip(window).map(|(&x, &w)| x * w);
        scalars_mut(&mut self.frame).iter_mut().zip(products).for_each(|(to, x)| *to = x);
    }

    pub(super) fn forward(&mut self, spectrum: &mut [Complex<S::Real>]) {
        match &mut self.plan {
            Plan::Real(plan) => plan.forward_into(scalars(&self.frame), spectrum),
            Plan::Complex(plan) => plan.forward_into(complexes(&self.frame), spectrum),
        }
        .expect("the spectrum has one value for each bin");
    }

    pub(super) fn inverse(&mut self, spectrum: &[Complex<S::Real>]) {
        match &mut self.plan {
            Plan::Real(plan) => plan.inverse_into(spectrum, scalars_mut(&mut self.frame)),
            Plan::Complex(plan) => plan.inverse_into(spectrum, complexes_mut(&mut self.frame)),
        }
        .expect("the spectrum has one value for each bin");
    }
}
