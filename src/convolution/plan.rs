//! Convolution and correlation of two sequences in memory.

use std::fmt;

use super::dyadic::Dyadic;
use super::mode::{Window, flip, fold};
use super::{Design, Method, Mode, Sliding};
use crate::kernel::{Scratch, collect};
use crate::planner::checked_len;
use crate::transform::check_len;
use crate::{Error, Planner, Result, Sample};

/// A plan for convolving, or correlating, sequences of two fixed lengths.
///
/// ```
/// use radixon::{Mode, Planner};
///
/// let mut smooth = Planner::new().convolution::<f32>(5, 3, Mode::Valid)?;
/// let mut output = vec![0.0; smooth.output_len()];
/// smooth.run(&[0.0, 4.0, 8.0, 4.0, 0.0], &[0.25, 0.5, 0.25], &mut output)?;
/// assert_eq!(output, [4.0, 6.0, 4.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Convolution<S: Sample> {
    lens: [usize; 2],
    window: Window,
    engine: Engine<S>,
}

#[derive(Clone)]
enum Engine<S: Sample> {
    Linear(Linear<S>),
    /// And whether it correlates.
    Dyadic(Dyadic<S, S::Real>, bool),
}

#[derive(Clone)]
struct Linear<S: Sample> {
    sliding: Sliding<S>,
    /// The second input of a correlation, flipped; else empty.
    flipped: Scratch<S>,
    /// The full result, if it is to be folded; else empty.
    full: Scratch<S>,
}

impl Planner {
    /// Plans the convolution y\[t\] = Σ a\[j\]·b\[t - j\].
    pub fn convolution<S: Sample>(
        &self,
        a_len: usize,
        b_len: usize,
        mode: Mode,
    ) -> Result<Convolution<S>> {
        Convolution::new(self, [a_len, b_len], mode, false)
    }

    /// Plans the correlation c\[t\] = Σ a\[j + t\]·conj(b\[j\]).
    pub fn correlation<S: Sample>(
        &self,
        a_len: usize,
        b_len: usize,
        mode: Mode,
    ) -> Result<Convolution<S>> {
        Convolution::new(self, [a_len, b_len], mode, true)
    }
}

impl<S: Sample> Convolution<S> {
    fn new(planner: &Planner, [a, b]: [usize; 2], mode: Mode, correlate: bool) -> Result<Self> {
        if a == 0 || b == 0 {
            return Err(Error::Invalid(format!(
                "cannot convolve an empty input: the lengths are {a} and {b}"
            )));
        }
        checked_len::<S::Real>(a.max(b))?;
        let window = Window::new(a, b, mode, correlate);
        if mode == Mode::Dyadic {
            let engine = Engine::Dyadic(Dyadic::of_floats(planner, [&[a], &[b]])?, correlate);
            return Ok(Self { lens: [a, b], window, engine });
        }
        let design = Design::best::<S>(planner, a.max(b), a.min(b), window)?;
        let full = Scratch::new(if window.wraps() && !design.wraps { window.full } else { 0 })?;
        let flipped = Scratch::new(if correlate { b } else { 0 })?;
        let engine =
            Engine::Linear(Linear { sliding: Sliding::new(planner, design)?, flipped, full });
        Ok(Self { lens: [a, b], window, engine })
    }

    /// The length of the result.
    pub fn output_len(&self) -> usize {
        self.window.len
    }

    /// The method that the planner chose.
    pub fn method(&self) -> Method {
        match &self.engine {
            Engine::Linear(linear) => linear.sliding.design().method,
            Engine::Dyadic(..) => Method::Fft,
        }
    }

    /// Computes the result. Convolving a slice with itself transforms it only once.
    pub fn run(&mut self, a: &[S], b: &[S], output: &mut [S]) -> Result<()> {
        check_len("the first input", a.len(), self.lens[0])?;
        check_len("the second input", b.len(), self.lens[1])?;
        check_len("the output", output.len(), self.output_len())?;
        let Linear { sliding, flipped, full } = match &mut self.engine {
            Engine::Linear(linear) => linear,
            Engine::Dyadic(dyadic, correlate) => return dyadic.run([a, b], *correlate, output),
        };
        flip(b, &mut flipped.0);
        let b = if flipped.0.is_empty() { b } else { &flipped.0 };

        let (signal, taps) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let folds = !full.0.is_empty();
        let (start, result) =
            if folds { (0, &mut *full.0) } else { (self.window.start, &mut *output) };
        if std::ptr::eq(signal, taps) {
            sliding.square(signal, start, result);
        } else {
            sliding.load(taps);
            sliding.run(signal, start, result);
        }
        if folds {
            fold(&[self.window], &full.0, output);
        }
        Ok(())
    }

    fn run_once(mut self, a: &[S], b: &[S]) -> Result<Vec<S>> {
        let mut output = collect(std::iter::repeat_n(S::default(), self.output_len()))?;
        self.run(a, b, &mut output).map(|()| output)
    }
}

impl<S: Sample> fmt::Debug for Convolution<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Convolution({:?}, {}, by {})", self.lens, self.window.mode, self.method())
    }
}

/// Convolves two sequences, on one thread. To do it often, make a [`Convolution`].
///
/// ```
/// let product = radixon::convolve(&[1.0, 1.0], &[1.0, 2.0, 1.0], radixon::Mode::Full)?;
/// assert_eq!(product, [1.0, 3.0, 3.0, 1.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn convolve<S: Sample>(a: &[S], b: &[S], mode: Mode) -> Result<Vec<S>> {
    Planner::new().convolution(a.len(), b.len(), mode)?.run_once(a, b)
}

/// Correlates two sequences, on one thread, as `scipy.signal.correlate` does.
///
/// ```
/// let matches = radixon::correlate(&[0.0, 1.0, 2.0, 0.0], &[1.0, 2.0], radixon::Mode::Valid)?;
/// assert_eq!(matches, [2.0, 5.0, 2.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn correlate<S: Sample>(a: &[S], b: &[S], mode: Mode) -> Result<Vec<S>> {
    Planner::new().correlation(a.len(), b.len(), mode)?.run_once(a, b)
}
