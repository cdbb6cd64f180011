//! What a job tells its caller: before, during and after the work.

use std::fmt;

use super::Method;
use crate::Backend;
use crate::format::Encoding;

/// What a job will do, and what that takes. Sizes are in bytes.
///
/// A pipe may not tell its length. The frames, `output` and `traffic` are then 0 until it has ended.
///
/// ```
/// use radixon::job::Job;
///
/// let job = Job::convolve("examples/data/dry.wav", "examples/data/hall.wav", "wet.wav");
/// let plan = job.memory(64 << 20).plan()?;
/// assert!(plan.memory <= 64 << 20 && plan.scratch == 0);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The method that was chosen; never [`Method::Auto`].
    pub method: Method,
    /// How the work is cut up, in words. The wording may change.
    pub layout: String,
    /// The back end that does the arithmetic.
    pub backend: Backend,
    /// The threads that do it, in each process.
    pub threads: usize,
    /// The processes that share the job.
    pub ranks: usize,
    /// The shape of the result.
    pub shape: Vec<usize>,
    /// How the result is stored.
    pub encoding: Encoding,
    /// A bound on the peak resident size of each process.
    pub memory: u64,
    /// The size of all scratch files.
    pub scratch: u64,
    /// The size of the output file.
    pub output: u64,
    /// All that is read and written, from the start of the job.
    pub traffic: u64,
    /// Whether it takes up the work of an interrupted run.
    pub resumed: bool,
    /// What was taken as what in the inputs, such as the columns of a text.
    pub notes: Vec<String>,
    /// What the user should know, though it does not stop the job.
    pub warnings: Vec<String>,
}

/// How far a job has come.
///
/// ```
/// let job = radixon::job::Job::convert("in.wav", "out.npy")
///     .on_progress(|p| eprintln!("{}: {} of {} bytes", p.stage, p.done, p.total));
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The bytes read and written so far, by interrupted runs too.
    pub done: u64,
    /// The bytes in all, which is [`Plan::traffic`]: 0 while that is unknown.
    pub total: u64,
    /// What the job is doing, in a word or two. The wording may change.
    pub stage: &'static str,
}

/// What a job did.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let output = folder.path().join("dry.npy");
/// let report = radixon::job::Job::convert("examples/data/dry.wav", output).run()?;
/// println!("{} bytes in {} s", report.plan.output, report.seconds);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The plan that it followed.
    pub plan: Plan,
    /// The time of this run.
    pub seconds: f64,
    /// The part of that in which arithmetic was being done.
    pub compute_seconds: f64,
    /// The part of it in which data was being moved. The two overlap.
    pub io_seconds: f64,
    /// How many samples were beyond the range of an output of integers, and were set to its ends.
    pub clipped: u64,
    /// The factor that [`Job::normalize`](super::Job::normalize) has applied.
    pub gain: Option<f64>,
}

/// A size for people, to three digits or so.
pub(super) struct Size(pub u64);

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = (self.0.max(1).ilog2() / 10).min(4);
        let value = self.0 as f64 / (1_u64 << (10 * power)) as f64;
        let unit = ["bytes", "KiB", "MiB", "GiB", "TiB"][power as usize];
        write!(f, "{} {unit}", (value * 100.0).round() / 100.0)
    }
}

/// The option that allows at least `bytes`.
pub(super) fn memory_option(bytes: u64) -> String {
    format!("--memory {}M", bytes.div_ceil(1 << 20))
}
