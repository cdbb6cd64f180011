//! Convolution of N-dimensional arrays, as one of sequences.
//!
//! The direct method skips the zeros of that [layout](super::layout), and convolves row by row.

use std::fmt;

use super::dyadic::Dyadic;
use super::layout::{Input, Layout};
use super::mode::{Window, flip, fold};
use super::{Design, Method, Mode, Sliding, direct};
use crate::kernel::{Buffer, Kernels, Scratch, collect};
use crate::planner::Model;
use crate::strategy::Workers;
use crate::transform::check_len;
use crate::{Planner, Result, Sample};

/// How many outputs of the direct method a thread takes at a time.
const TASK: usize = 4096;

/// A plan for convolving, or correlating, arrays of two fixed shapes in C order, along all axes.
///
/// The [`Mode`] holds for each axis. Where the second input has length 1, nothing is summed.
///
/// ```
/// use radixon::{Mode, Planner};
///
/// let mut blur = Planner::new().convolution_nd::<f32>(&[3, 3], &[2, 2], Mode::Valid)?;
/// assert_eq!(blur.output_shape(), [2, 2]);
/// let mut output = [0.0; 4];
/// blur.run(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0], &[0.25; 4], &mut output)?;
/// assert_eq!(output, [3.0, 4.0, 6.0, 7.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct ConvolutionNd<S: Sample> {
    output_shape: Vec<usize>,
    /// Of the axes on which the full result is longer than 1; there is at least one.
    windows: Vec<Window>,
    inputs: [Input<S>; 2],
    engine: Engine<S>,
    kernels: &'static Kernels<S::Real>,
    workers: Workers,
    /// The second input of a correlation, flipped; else empty.
    flipped: Scratch<S>,
    full: Scratch<S>,
}

#[derive(Clone)]
enum Engine<S: Sample> {
    ByRows,
    Sliding(Sliding<S>),
    /// And whether it correlates.
    Dyadic(Dyadic<S, S::Real>, bool),
}

impl Planner {
    /// Plans the convolution of two arrays with the same number of axes.
    pub fn convolution_nd<S: Sample>(
        &self,
        a_shape: &[usize],
        b_shape: &[usize],
        mode: Mode,
    ) -> Result<ConvolutionNd<S>> {
        ConvolutionNd::new(self, [a_shape, b_shape], mode, false)
    }

    /// Plans the correlation of two arrays with the same number of axes.
    pub fn correlation_nd<S: Sample>(
        &self,
        a_shape: &[usize],
        b_shape: &[usize],
        mode: Mode,
    ) -> Result<ConvolutionNd<S>> {
        ConvolutionNd::new(self, [a_shape, b_shape], mode, true)
    }
}

impl<S: Sample> ConvolutionNd<S> {
    fn new(planner: &Planner, [a, b]: [&[usize]; 2], mode: Mode, correlate: bool) -> Result<Self> {
        let layout = Layout::new([a, b], mode, correlate)?;
        let (mut inputs, kernels) = (layout.inputs()?, planner.kernels()?);
        let linear = usize::from(mode != Mode::Dyadic);
        let full = Scratch::new(linear * layout.full)?;
        let flipped = Scratch::new(if correlate { linear * inputs[1].len() } else { 0 })?;
        let engine = match mode {
            Mode::Dyadic => Engine::Dyadic(Dyadic::of_floats(planner, [a, b])?, correlate),
            _ => Self::linear(planner, &mut inputs, layout.spread_lens())?,
        };
        let (Layout { output_shape, windows, .. }, workers) = (layout, planner.workers.clone());
        Ok(Self { output_shape, windows, inputs, engine, kernels, workers, flipped, full })
    }

    /// The cheaper way to the full result, for inputs that are so long as sequences.
    fn linear(
        planner: &Planner,
        inputs: &mut [Input<S>; 2],
        [a, b]: [usize; 2],
    ) -> Result<Engine<S>> {
        // A direct sum over the gaps would carry a NaN where it does not belong.
        let designs =
            Design::all::<S>(planner, a.max(b), a.min(b), Window::new(a, b, Mode::Full, false))?;
        let allowed =
            |method| method != Method::Direct && [Method::Auto, method].contains(&planner.method);
        let design = designs.into_iter().find(|design| allowed(design.method));
        // Each pair of rows has two edges, which cost about as much as this many more samples.
        let padded = inputs.each_ref().map(|input| (input.rows.len() * (input.width + 16)) as f64);
        let by_rows =
            Model::new(planner.kernels::<S::Real>()?).fir(padded[0] * padded[1], S::IS_COMPLEX);
        match design.filter(|design| planner.method != Method::Auto || design.cost < by_rows) {
            Some(design) => {
                (inputs[0].spread, inputs[1].spread) = (Buffer::zeroed(a)?, Buffer::zeroed(b)?);
                Sliding::new(planner, design).map(Engine::Sliding)
            }
            None => Ok(Engine::ByRows),
        }
    }

    /// The shape of the result.
    pub fn output_shape(&self) -> &[usize] {
        &self.output_shape
    }

    /// The number of elements in the result.
    pub fn output_len(&self) -> usize {
        self.output_shape.iter().product()
    }

    /// The method that the planner chose.
    pub fn method(&self) -> Method {
        match &self.engine {
            Engine::ByRows => Method::Direct,
            Engine::Sliding(sliding) => sliding.design().method,
            Engine::Dyadic(..) => Method::Fft,
        }
    }

    /// Computes the result. Convolving an array with itself transforms it only once.
    pub fn run(&mut self, a: &[S], b: &[S], output: &mut [S]) -> Result<()> {
        check_len("the first input", a.len(), self.inputs[0].len())?;
        check_len("the second input", b.len(), self.inputs[1].len())?;
        check_len("the output", output.len(), self.output_len())?;
        flip(b, &mut self.flipped.0);
        let b = if self.flipped.0.is_empty() { b } else { &self.flipped.0 };

        let ([first, second], full) = (&mut self.inputs, &mut *self.full.0);
        match &mut self.engine {
            Engine::Dyadic(dyadic, correlate) => return dyadic.run([a, b], *correlate, output),
            Engine::Sliding(sliding) if std::ptr::eq(a, b) && first.rows == second.rows => {
                sliding.square(first.spread(a), 0, full);
            }
            Engine::Sliding(sliding) => {
                let mut both = [first.spread(a), second.spread(b)];
                crate::planner::sort_by_cost(&mut both, |input| input.len() as f64);
                sliding.load(both[0]);
                sliding.run(both[1], 0, full);
            }
            Engine::ByRows => by_rows(self.kernels, [(first, a), (second, b)], full, &self.workers),
        }
        fold(&self.windows, full, output);
        Ok(())
    }

    fn run_once(mut self, a: &[S], b: &[S]) -> Result<(Vec<S>, Vec<usize>)> {
        let mut output = collect(std::iter::repeat_n(S::default(), self.output_len()))?;
        self.run(a, b, &mut output).map(|()| (output, self.output_shape))
    }
}

/// Each row of the full result as a sum of convolutions of rows.
fn by_rows<S: Sample>(
    kernels: &Kernels<S::Real>,
    inputs: [(&Input<S>, &[S]); 2],
    full: &mut [S],
    workers: &Workers,
) {
    let [(first, a), (second, b)] = inputs;
    let width = first.width + second.width - 1;
    let workers = workers.for_len::<S>(a.len().saturating_mul(b.len()) / 32);
    let sum = |start: usize, output: &mut [S]| {
        output.fill(S::default());
        for pair in Input::pairs(inputs, start) {
            direct::convolve(kernels, pair, 0, output, true);
        }
    };
    let task = width * TASK.div_ceil(width);
    workers.run(
        (0..).step_by(task).zip(full.chunks_mut(task)),
        |(start, rows): (usize, &mut [S])| {
            (start..)
                .step_by(width)
                .zip(rows.chunks_mut(width))
                .for_each(|(start, row)| sum(start, row));
        },
    );
}

impl<S: Sample> fmt::Debug for ConvolutionNd<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ConvolutionNd(to {:?}, by {})", self.output_shape, self.method())
    }
}

/// Convolves two arrays in C order, on one thread, and returns the result with its shape.
///
/// ```
/// use radixon::{Mode, convolve_nd};
///
/// let (outer, shape) = convolve_nd(&[1.0, 2.0], &[2, 1], &[1.0, 10.0], &[1, 2], Mode::Full)?;
/// assert_eq!((outer, shape), (vec![1.0, 10.0, 2.0, 20.0], vec![2, 2]));
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn convolve_nd<S: Sample>(
    a: &[S],
    a_shape: &[usize],
    b: &[S],
    b_shape: &[usize],
    mode: Mode,
) -> Result<(Vec<S>, Vec<usize>)> {
    Planner::new().convolution_nd(a_shape, b_shape, mode)?.run_once(a, b)
}

/// Correlates two arrays in C order, on one thread, and returns the result with its shape.
pub fn correlate_nd<S: Sample>(
    a: &[S],
    a_shape: &[usize],
    b: &[S],
    b_shape: &[usize],
    mode: Mode,
) -> Result<(Vec<S>, Vec<usize>)> {
    Planner::new().correlation_nd(a_shape, b_shape, mode)?.run_once(a, b)
}
