//! Convolution of N-dimensional arrays, as one of sequences.
//!
//! Laid out with the strides of the full result, the rows of both inputs have enough zeros between
//! them that no sum spills into the next row (Kronecker's substitution):
//!
//! ```text
//! a b        1 2         a b 0 c d   ∗   1 2   =   the 2 × 3 result, in C order
//! c d
//! ```
//!
//! The direct method skips those zeros, and convolves row by row.

use std::fmt;

use super::mode::{Window, flip, fold};
use super::{Design, Method, Mode, Sliding, direct};
use crate::kernel::{Buffer, Kernels, Scratch, collect};
use crate::planner::{Model, checked_shape};
use crate::strategy::Workers;
use crate::transform::check_len;
use crate::{Error, Planner, Result, Sample};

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
    /// None for the direct method.
    sliding: Option<Sliding<S>>,
    kernels: &'static Kernels<S::Real>,
    workers: Workers,
    /// The second input of a correlation, flipped; else empty.
    flipped: Scratch<S>,
    full: Scratch<S>,
}

#[derive(Clone)]
struct Input<S: Sample> {
    width: usize,
    /// Where each row starts, with the strides of the full result.
    rows: Vec<usize>,
    /// The rows in those places; the gaps are never written. Empty for the direct method.
    spread: Buffer<S>,
}

impl<S: Sample> Input<S> {
    fn new(shape: &[usize], windows: &[Window]) -> Result<Self> {
        let (outer, width) = (&shape[..shape.len() - 1], shape[shape.len() - 1]);
        let start = |mut row: usize| {
            let (mut start, mut stride) = (0, 1);
            for (len, inner) in outer.iter().zip(&windows[1..]).rev() {
                stride *= inner.full;
                (start, row) = (start + row % len * stride, row / len);
            }
            start
        };
        Ok(Self {
            width,
            rows: collect((0..outer.iter().product()).map(start))?,
            spread: Buffer::zeroed(0)?,
        })
    }

    fn len(&self) -> usize {
        self.rows.len() * self.width
    }

    fn spread_len(&self) -> usize {
        self.rows[self.rows.len() - 1] + self.width
    }

    fn spread(&mut self, data: &[S]) -> &[S] {
        for (row, &start) in data.chunks(self.width).zip(&self.rows) {
            self.spread[start..][..self.width].copy_from_slice(row);
        }
        &self.spread
    }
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
        let refuse = |why: &str| Err(Error::Invalid(format!("the shapes {a:?} and {b:?} {why}")));
        let lens = [checked_shape::<S::Real>(a)?, checked_shape::<S::Real>(b)?];
        let mut axes: Vec<(usize, usize)> = a.iter().copied().zip(b.iter().copied()).collect();
        if a.len() != b.len() {
            return refuse("differ in their number of axes");
        }
        if mode == Mode::Valid && axes.iter().any(|(a, b)| a < b) && axes.iter().any(|(a, b)| a > b)
        {
            return refuse("have no valid outputs: neither array fits inside the other");
        }
        let window = |&(a, b): &(usize, usize)| Window::new(a, b, mode, correlate);
        let output_shape = axes.iter().map(|axis| window(axis).len).collect();
        axes.retain(|&axis| axis != (1, 1));
        axes.resize(axes.len().max(1), (1, 1));
        let windows: Vec<Window> = axes.iter().map(window).collect();
        let full =
            checked_shape::<S::Real>(&Vec::from_iter(windows.iter().map(|window| window.full)))?;
        let full = Scratch::new(full)?;

        let (a, b): (Vec<usize>, Vec<usize>) = axes.into_iter().unzip();
        let mut inputs = [Input::new(&a, &windows)?, Input::new(&b, &windows)?];
        let [a, b] = inputs.each_ref().map(Input::spread_len);
        // A direct sum over the gaps would carry a NaN where it does not belong.
        let designs =
            Design::all::<S>(planner, a.max(b), a.min(b), Window::new(a, b, Mode::Full, false))?;
        let allowed =
            |method| method != Method::Direct && [Method::Auto, method].contains(&planner.method);
        let design = designs.into_iter().find(|design| allowed(design.method));
        let kernels = planner.kernels()?;
        // Each pair of rows has two edges, which cost about as much as this many more samples.
        let padded = inputs.each_ref().map(|input| (input.rows.len() * (input.width + 16)) as f64);
        let by_rows = Model::new(kernels).fir(padded[0] * padded[1], S::IS_COMPLEX);
        let mut sliding = None;
        if let Some(design) =
            design.filter(|design| planner.method != Method::Auto || design.cost < by_rows)
        {
            (inputs[0].spread, inputs[1].spread) = (Buffer::zeroed(a)?, Buffer::zeroed(b)?);
            sliding = Some(Sliding::new(planner, design)?);
        }
        let (workers, flipped) =
            (planner.workers.clone(), Scratch::new(if correlate { lens[1] } else { 0 })?);
        Ok(Self { output_shape, windows, inputs, sliding, kernels, workers, flipped, full })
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
        self.sliding.as_ref().map_or(Method::Direct, |sliding| sliding.design().method)
    }

    /// Computes the result. Convolving an array with itself transforms it only once.
    pub fn run(&mut self, a: &[S], b: &[S], output: &mut [S]) -> Result<()> {
        check_len("the first input", a.len(), self.inputs[0].len())?;
        check_len("the second input", b.len(), self.inputs[1].len())?;
        check_len("the output", output.len(), self.output_len())?;
        flip(b, &mut self.flipped.0);
        let b = if self.flipped.0.is_empty() { b } else { &self.flipped.0 };

        let ([first, second], full) = (&mut self.inputs, &mut *self.full.0);
        match &mut self.sliding {
            Some(sliding) if std::ptr::eq(a, b) && first.rows == second.rows => {
                sliding.square(first.spread(a), 0, full);
            }
            Some(sliding) => {
                let mut both = [first.spread(a), second.spread(b)];
                both.sort_unstable_by_key(|input| input.len());
                sliding.load(both[0]);
                sliding.run(both[1], 0, full);
            }
            None => by_rows(self.kernels, [(first, a), (second, b)], full, &self.workers),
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
    mut inputs: [(&Input<S>, &[S]); 2],
    full: &mut [S],
    workers: &Workers,
) {
    inputs.sort_unstable_by_key(|(input, _)| input.rows.len());
    let [(few, few_data), (many, many_data)] = inputs;
    let width = few.width + many.width - 1;
    let workers = workers.for_len::<S>(many_data.len().saturating_mul(few_data.len()) / 32);
    let sum = |start: usize, output: &mut [S]| {
        output.fill(S::default());
        for (row, &offset) in few_data.chunks(few.width).zip(&few.rows) {
            let partner =
                start.checked_sub(offset).and_then(|rest| many.rows.binary_search(&rest).ok());
            if let Some(partner) = partner {
                let other = &many_data[partner * many.width..][..many.width];
                let pair = if row.len() >= other.len() { (row, other) } else { (other, row) };
                direct::convolve(kernels, pair, 0, output, true);
            }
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
