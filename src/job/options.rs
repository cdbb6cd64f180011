//! What a job can be told.

use std::path::PathBuf;

use super::Kind;
use crate::format::ReadOptions;
use crate::names::names;
use crate::{Mode, Norm, Planner};

/// The axes of an array to work along.
///
/// ```
/// use radixon::job::{Axes, Job};
///
/// let along_rows = Job::convolve("image.npy", "taps.npy", "out.npy").axes(Axes::Listed(vec![-1]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// Every axis.
    All,
    /// These, counted from 0, or back from -1. With just one, either input may be 1-D.
    Listed(Vec<isize>),
}

/// How a job is computed.
///
/// ```
/// use radixon::job::Method;
///
/// assert_eq!("disk".parse::<Method>()?, Method::Disk);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest that fits in the job's memory.
    #[default]
    Auto,
    /// The sums of the definition: the only method that accepts a NaN or an infinity.
    Direct,
    /// Overlap-save: the longer input streams past the spectrum of the shorter.
    Overlap,
    /// Whole transforms, in memory.
    Fft,
    /// Whole transforms, in sweeps through scratch files.
    Disk,
}

names!(Method, "method":
    Auto = "auto", Direct = "direct", Overlap = "overlap", Fft = "fft", Disk = "disk");

/// The floating-point type of a job's arithmetic and result.
///
/// ```
/// use radixon::job::{Job, Precision};
///
/// let job = Job::convert("examples/data/dry.wav", "dry.npy").precision(Precision::F64);
/// assert_eq!(job.plan()?.encoding.to_string(), "float64");
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precision {
    /// `f32`, or complex numbers of two.
    F32,
    /// `f64`, or complex numbers of two.
    F64,
}

names!(Precision, "precision": F32 = "f32", F64 = "f64");

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operation {
    Convolve,
    Correlate,
    Transform(Kind),
    Convert,
}

/// What the methods of [`Job`](super::Job) have set.
pub(super) struct Options {
    pub operation: Operation,
    pub inputs: Vec<PathBuf>,
    pub output: PathBuf,
    pub mode: Mode,
    pub axes: Option<Axes>,
    pub method: Method,
    pub precision: Option<Precision>,
    pub inverse: bool,
    pub norm: Norm,
    pub length: Option<usize>,
    pub rate: Option<f64>,
    pub reading: ReadOptions,
    pub modulus: Option<u64>,
    pub bits: Option<u32>,
    pub normalize: bool,
    pub resample: bool,
    pub memory: Option<u64>,
    pub scratch: Option<PathBuf>,
    pub planner: Planner,
}

impl Options {
    /// Whether the job has no method for a line that memory cannot hold.
    pub fn needs_whole_lines(&self) -> bool {
        match self.operation {
            Operation::Transform(kind) => !kind.is_fourier(),
            Operation::Convolve | Operation::Correlate => self.mode == Mode::Dyadic,
            Operation::Convert => false,
        }
    }
}
