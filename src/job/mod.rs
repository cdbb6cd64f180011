//! Jobs from file to file, on files of any size.
//!
//! A [`Job`] picks the fastest method that fits its memory: in memory, streaming, or in three
//! sweeps through scratch files. Its output appears whole or not at all, and if it is interrupted,
//! running it again resumes it.
//!
//! Inputs are in any of the [formats](crate::format). The path `-` is standard input or output,
//! for WAV and raw samples; a conversion, and a convolution whose kernel fits in memory, then
//! stream in constant memory. If the output's reader goes away, the job ends with an
//! [`Error::Io`](crate::Error::Io) of the kind `BrokenPipe`.
//!
//! ```
//! use radixon::job::Job;
//!
//! # let folder = tempfile::tempdir().unwrap();
//! # let wet = folder.path().join("wet.wav");
//! let report = Job::convolve("examples/data/dry.wav", "examples/data/hall.wav", wet)
//!     .memory(64 << 20)
//!     .on_progress(|progress| println!("{} of {} bytes", progress.done, progress.total))
//!     .run()?;
//! assert_eq!(report.plan.shape[1], 2);
//! # Ok::<(), radixon::Error>(())
//! ```

// From the top down: `run` has a job `open` its `input`s. A pipe may `flow` straight through. Any
// other job must `prepare` its task and `output`, and `decide` how to work. A `task` says what to
// compute and picks a `method`, which is a series of `sweep`s over `io`. The `journal` in the
// `workspace` counts their steps, and a `team` shares them out.
#[cfg(feature = "mpi")]
mod cluster;
mod decide;
pub mod digits;
mod finish;
mod flow;
mod input;
mod io;
mod journal;
mod kind;
mod method;
mod open;
mod options;
mod output;
mod prepare;
mod report;
mod resample;
mod room;
mod run;
pub mod spectrum;
mod sweep;
mod task;
mod team;
#[cfg(test)]
mod tests;
mod workspace;

use std::path::{Path, PathBuf};

#[cfg(feature = "mpi")]
pub use cluster::Cluster;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use journal::fuzz as fuzz_journal;
pub use kind::Kind;
pub use options::{Axes, Method, Precision};
use options::{Operation, Options};
pub use report::{Plan, Progress, Report};

use crate::format::ReadOptions;
use crate::{Effort, Mode, Norm, Planner, Result};

/// Work from input files to an output file, with its options. One that has no meaning for the
/// operation, such as the mode of a transform, is ignored.
///
/// ```
/// use radixon::job::{Job, Kind};
///
/// let job = Job::transform(Kind::Rfft, "examples/data/dry.wav", "spectrum.npy").length(1000);
/// assert_eq!(job.plan()?.shape, [501]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[must_use = "a job does nothing until it is run"]
pub struct Job<'a> {
    options: Options,
    watch: Watch<'a>,
    team: Box<dyn team::Team + 'a>,
}

/// The caller's callbacks.
struct Watch<'a> {
    start: Box<dyn FnMut(&Plan) + 'a>,
    progress: Box<dyn FnMut(&Progress) + 'a>,
    cancel: Box<dyn Fn() -> bool + 'a>,
}

impl Default for Watch<'_> {
    fn default() -> Self {
        Self { start: Box::new(|_| ()), progress: Box::new(|_| ()), cancel: Box::new(|| false) }
    }
}

impl Watch<'_> {
    fn show(&mut self, done: u64, total: u64, stage: &'static str) {
        (self.progress)(&Progress { done, total, stage });
    }

    fn stop_if_cancelled(&self) -> Result<()> {
        if (self.cancel)() { Err(sweep::cancelled()) } else { Ok(()) }
    }
}

impl<'a> Job<'a> {
    /// `c[t] = Σ a[j]·b[t-j]`. Two integer `.npy` arrays give an exact int64 result, or an
    /// error if that has values which do not fit.
    pub fn convolve(a: impl AsRef<Path>, b: impl AsRef<Path>, output: impl AsRef<Path>) -> Self {
        Self::new(Operation::Convolve, &[a.as_ref(), b.as_ref()], output.as_ref())
    }

    /// `c[t] = Σ a[j+t]·conj(b[j])`, and otherwise as [`Job::convolve`].
    pub fn correlate(a: impl AsRef<Path>, b: impl AsRef<Path>, output: impl AsRef<Path>) -> Self {
        Self::new(Operation::Correlate, &[a.as_ref(), b.as_ref()], output.as_ref())
    }

    /// A transform of any length, along any axes.
    pub fn transform(kind: Kind, input: impl AsRef<Path>, output: impl AsRef<Path>) -> Self {
        Self::new(Operation::Transform(kind), &[input.as_ref()], output.as_ref())
    }

    /// The same samples, as floating point in the format that the output's name asks for.
    pub fn convert(input: impl AsRef<Path>, output: impl AsRef<Path>) -> Self {
        Self::new(Operation::Convert, &[input.as_ref()], output.as_ref())
    }

    fn new(operation: Operation, inputs: &[&Path], output: &Path) -> Self {
        let options = Options {
            operation,
            inputs: inputs.iter().map(PathBuf::from).collect(),
            output: output.into(),
            mode: Mode::Full,
            axes: None,
            method: Method::Auto,
            precision: None,
            inverse: false,
            norm: Norm::Backward,
            length: None,
            rate: None,
            reading: ReadOptions::default(),
            modulus: None,
            bits: None,
            normalize: false,
            resample: false,
            memory: None,
            scratch: None,
            planner: Planner::new(),
        };
        Self { options, watch: Watch::default(), team: Box::new(team::Solo) }
    }

    /// Which part of a convolution or correlation to keep. The default is [`Mode::Full`].
    pub fn mode(mut self, mode: Mode) -> Self {
        self.options.mode = mode;
        self
    }

    /// The axes to work along, which an array with several that are longer than 1 must be given.
    /// Along the others, equal lengths pair up and a length of 1 serves all.
    pub fn axes(mut self, axes: Axes) -> Self {
        self.options.axes = Some(axes);
        self
    }

    /// Insists on a method. A transform has only [`Method::Fft`], and a Fourier transform
    /// [`Method::Disk`] too.
    pub fn method(mut self, method: Method) -> Self {
        self.options.method = method;
        self
    }

    /// The precision of the work and of the result. The default is `f32` if that holds every
    /// input exactly, and else `f64`.
    pub fn precision(mut self, precision: Precision) -> Self {
        self.options.precision = Some(precision);
        self
    }

    /// Whether to take the inverse transform.
    pub fn inverse(mut self, inverse: bool) -> Self {
        self.options.inverse = inverse;
        self
    }

    /// How a transform is scaled. The default is [`Norm::Backward`].
    pub fn norm(mut self, norm: Norm) -> Self {
        self.options.norm = norm;
        self
    }

    /// The length of a transform along the last of its axes; the input is cut or padded to suit.
    pub fn length(mut self, length: usize) -> Self {
        self.options.length = Some(length);
        self
    }

    /// The sample rate in Hz, where no input has one. It overrules the time column of a text.
    pub fn rate(mut self, rate: f64) -> Self {
        self.options.rate = Some(rate);
        self
    }

    /// How to read inputs that do not say so themselves: raw samples, and the columns of a text.
    pub fn reading(mut self, options: ReadOptions) -> Self {
        self.options.reading = options;
        self
    }

    /// Convolves or correlates two integer arrays modulo `modulus`. The result is from 0 up to
    /// that, as int64, or as uint64 if the modulus is above 2^63.
    pub fn modulus(mut self, modulus: u64) -> Self {
        self.options.modulus = Some(modulus);
        self
    }

    /// Writes integer PCM of 16, 24 or 32 bits in place of floating point. What is beyond full
    /// scale is clipped, and counted in [`Report::clipped`].
    pub fn bits(mut self, bits: u32) -> Self {
        self.options.bits = Some(bits);
        self
    }

    /// Whether to scale the result, all channels alike, so that its peak is at full scale. The
    /// result then goes through a temporary file, and a pipe gets none of it before the end.
    pub fn normalize(mut self, normalize: bool) -> Self {
        self.options.normalize = normalize;
        self
    }

    /// Whether to bring the second input, a response, to the sample rate of the first, keeping its
    /// gain and its delay. Otherwise rates that differ are an error.
    pub fn resample(mut self, resample: bool) -> Self {
        self.options.resample = resample;
        self
    }

    /// Caps the peak resident size of a process that does nothing else: the job's buffers, tables
    /// and mapped windows, and a few MiB for code and stacks. The default is half of what is
    /// available, within a container's limit.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.options.memory = Some(bytes);
        self
    }

    /// The folder in which to make scratch files. The default is the output's, or for a pipe the
    /// system's temporary folder.
    pub fn scratch(mut self, folder: impl AsRef<Path>) -> Self {
        self.options.scratch = Some(folder.as_ref().into());
        self
    }

    /// The planner whose back end, threads and profile are used; a job never times recipes. The
    /// default is [`Planner::new`].
    pub fn planner(mut self, planner: Planner) -> Self {
        self.options.planner = planner.with_effort(Effort::Estimate);
        self
    }

    /// Spreads a convolution or correlation over the ranks of `cluster`, which must all run this
    /// same job and see the same files. Each keeps within its own [`Job::memory`].
    #[cfg(feature = "mpi")]
    pub fn cluster(mut self, cluster: &'a Cluster) -> Self {
        self.team = Box::new(cluster.team());
        self
    }

    /// Calls `start` once the job is planned, before the work begins.
    pub fn on_start(mut self, start: impl FnMut(&Plan) + 'a) -> Self {
        self.watch.start = Box::new(start);
        self
    }

    /// Calls `progress` after every step, on the thread that runs the job.
    pub fn on_progress(mut self, progress: impl FnMut(&Progress) + 'a) -> Self {
        self.watch.progress = Box::new(progress);
        self
    }

    /// Asks `cancel` before every step whether to stop with [`Error::Cancelled`], which says how
    /// to resume if there is work worth keeping.
    ///
    /// [`Error::Cancelled`]: crate::Error::Cancelled
    pub fn cancel_when(mut self, cancel: impl Fn() -> bool + 'a) -> Self {
        self.watch.cancel = Box::new(cancel);
        self
    }

    /// What [`Job::run`] would do, or why it would refuse. Nothing is written, but an input that
    /// is a pipe is read from.
    pub fn plan(&self) -> Result<Plan> {
        run::plan(self)
    }

    /// Does the work, or what an interrupted run of the same job has left of it.
    pub fn run(self) -> Result<Report> {
        run::run(self)
    }
}

impl std::fmt::Debug for Job<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Options { operation, inputs, output, .. } = &self.options;
        write!(f, "Job({operation:?}, {inputs:?} to {output:?})")
    }
}
