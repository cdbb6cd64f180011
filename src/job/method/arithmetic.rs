//! What the methods of convolution ask of the numbers that they work on.

use super::{Entry, Inner, Matrix, Stream};
use crate::format::Encoding;
use crate::job::io::{Array, Element, Sequence, View};
use crate::job::sweep::Runner;
use crate::{Mode, Planner, Result};

/// A convolution of two arrays in memory, along all of their axes.
pub struct Pairing {
    pub a: Vec<usize>,
    pub b: Vec<usize>,
    pub mode: Mode,
    pub correlate: bool,
}

/// What a plan will take: its bytes, and the cycles of its work on one channel.
#[derive(Clone, Copy)]
pub struct Price {
    pub bytes: usize,
    pub cycles: f64,
}

/// Takes the two inputs of a pairing, and fills in its output.
pub type Convolver<S> = Box<dyn FnMut(&[S], &[S], &mut [S]) -> Result<()> + Send>;

/// Takes a signal and a `start`, and sets `output[i]` to Σ taps[k]·signal[start + i - k], with
/// zeros around the signal.
pub type Slider<S> = Box<dyn FnMut(&[S], usize, &mut [S]) -> Result<()> + Send>;

/// Floating point in some precision, or exact integers.
pub trait Arithmetic: Sync + 'static {
    type Sample: Element;

    /// How a file holds a result unchanged.
    fn encoding(&self) -> Encoding;

    /// Words that tell it from any other, for the journal; the encoding need not be among them.
    fn identity(&self) -> String {
        String::new()
    }

    fn input<'f>(&self, array: Array<'f>, view: View) -> Sequence<'f, Self::Sample>;

    fn output<'f>(&self, array: Array<'f>, view: View) -> Sequence<'f, Self::Sample>;

    fn conjugate(_block: &mut [Self::Sample]) {}

    /// Whether computing a value that is not kept could end the job.
    fn may_overflow(&self) -> bool {
        false
    }

    fn price(&self, pairing: &Pairing, method: Inner, planner: &Planner) -> Result<Price>;

    fn convolver(
        &self,
        pairing: &Pairing,
        method: Inner,
        planner: &Planner,
    ) -> Result<Convolver<Self::Sample>>;

    /// The ways to slide one channel of a kernel along, each with the outputs that a block gives.
    fn blocks(&self, stream: &Stream, method: Inner, planner: &Planner) -> Vec<(usize, Price)>;

    /// The slider of one of those `block`s.
    fn slider(
        &self,
        stream: &Stream,
        way: (Inner, usize),
        taps: &[Self::Sample],
        planner: &Planner,
    ) -> Result<Slider<Self::Sample>>;

    /// What the matrix algorithm holds for a sample, or for two.
    fn entry(&self) -> Entry;

    /// The entries that a matrix needs for a linear convolution of `full` frames, if a cyclic one
    /// of `period` frames would do as well.
    fn entries(&self, full: usize, period: usize) -> usize;

    /// Convolves the first two `sequences` into the third.
    fn multiply(
        &self,
        matrix: &Matrix,
        sequences: [&Sequence<Self::Sample>; 3],
        runner: &mut Runner,
    ) -> Result<()>;
}
