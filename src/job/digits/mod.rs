//! Jobs that write the decimal digits of π, a power or a product, and check them.
//!
//! ```
//! use radixon::job::digits::Digits;
//!
//! # let folder = tempfile::tempdir().unwrap();
//! # let output = folder.path().join("power.txt");
//! let report = Digits::power(&9.into(), 81, &output).run()?;
//! assert_eq!(report.digits, 78);
//! assert!(std::fs::read_to_string(output).unwrap().starts_with("196627050475552913618"));
//! # Ok::<(), radixon::Error>(())
//! ```

// `run` watches a thread that does the work: `pi`, or `integers` in memory or on `disk`. All
// digits leave through `output`, which holds them to the residues of `check`.
mod check;
mod disk;
mod integers;
mod output;
mod pi;
mod run;
mod text;

use std::path::{Path, PathBuf};

use super::{Method, Progress, Watch};
use crate::number::{BigInt, PiMethod};
use crate::{Backend, Planner, Result};

/// A number to write as decimal digits and a newline, with the options for computing it.
///
/// The output appears whole or not at all, and only once it has passed its check. An output of `-`
/// is standard output. A job on disk resumes if it is interrupted and run again.
///
/// ```
/// use radixon::job::digits::Digits;
/// use radixon::number::PiMethod;
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let output = folder.path().join("pi.txt");
/// Digits::pi(10, PiMethod::default(), &output).memory(64 << 20).run()?;
/// assert_eq!(std::fs::read_to_string(output).unwrap(), "3.1415926535\n");
/// # Ok::<(), radixon::Error>(())
/// ```
#[must_use = "a job does nothing until it is run"]
pub struct Digits<'a> {
    request: Request,
    watch: Watch<'a>,
}

#[derive(Debug)]
struct Request {
    number: Number,
    output: PathBuf,
    method: Method,
    memory: Option<u64>,
    scratch: Option<PathBuf>,
    planner: Planner,
}

#[derive(Debug)]
enum Number {
    Pi { decimals: u64, method: PiMethod },
    Power { base: BigInt, exponent: u64 },
    Product([PathBuf; 2]),
}

impl<'a> Digits<'a> {
    /// `3.` and this many digits of π, truncated. It is always computed in memory.
    pub fn pi(decimals: u64, method: PiMethod, output: impl AsRef<Path>) -> Self {
        Self::new(Number::Pi { decimals, method }, output.as_ref())
    }

    /// `base` to the power `exponent`.
    pub fn power(base: &BigInt, exponent: u64, output: impl AsRef<Path>) -> Self {
        Self::new(Number::Power { base: base.clone(), exponent }, output.as_ref())
    }

    /// The product of the integers in two files: each is digits after an optional sign, with
    /// nothing but white space around them. An input of `-` is standard input.
    pub fn product(a: impl AsRef<Path>, b: impl AsRef<Path>, output: impl AsRef<Path>) -> Self {
        Self::new(Number::Product([a.as_ref().into(), b.as_ref().into()]), output.as_ref())
    }

    fn new(number: Number, output: &Path) -> Self {
        let (output, method, planner) = (output.into(), Method::Auto, Planner::new());
        let request = Request { number, output, method, memory: None, scratch: None, planner };
        Self { request, watch: Watch::default() }
    }

    /// Insists on [`Method::Fft`], which works in memory, or on [`Method::Disk`].
    pub fn method(mut self, method: Method) -> Self {
        self.request.method = method;
        self
    }

    /// Caps the peak resident size, as [`Job::memory`](super::Job::memory) does.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.request.memory = Some(bytes);
        self
    }

    /// The folder in which to make scratch files. The default is the output's.
    pub fn scratch(mut self, folder: impl AsRef<Path>) -> Self {
        self.request.scratch = Some(folder.as_ref().into());
        self
    }

    /// The planner whose back end and threads are used. The default is [`Planner::new`].
    pub fn planner(mut self, planner: Planner) -> Self {
        self.request.planner = planner;
        self
    }

    /// Calls `progress` many times a second, on the thread that runs the job. Its total is the size
    /// of the output, and what is done of that is an estimate.
    pub fn on_progress(mut self, progress: impl FnMut(&Progress) + 'a) -> Self {
        self.watch.progress = Box::new(progress);
        self
    }

    /// Asks `cancel` as often whether to stop with [`Error::Cancelled`](crate::Error::Cancelled).
    /// The job then ends after the product in hand.
    pub fn cancel_when(mut self, cancel: impl Fn() -> bool + 'a) -> Self {
        self.watch.cancel = Box::new(cancel);
        self
    }

    /// Does the work, or refuses at once if it cannot fit the memory or the disk.
    pub fn run(self) -> Result<Report> {
        run::run(&self.request, self.watch)
    }
}

impl std::fmt::Debug for Digits<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Digits").field(&self.request).finish()
    }
}

/// What a job of [`Digits`] did.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let output = folder.path().join("power.txt");
/// let report = radixon::job::digits::Digits::power(&2.into(), 100, output).run()?;
/// println!("{} digits; checked by {}", report.digits, report.check);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// How many digits it wrote; for π, after the point.
    pub digits: u64,
    /// [`Method::Fft`] if it worked in memory, and else [`Method::Disk`].
    pub method: Method,
    /// The independent check that the digits passed, in words. The wording may change.
    pub check: String,
    /// The back end that did the arithmetic.
    pub backend: Backend,
    /// The threads that did it.
    pub threads: usize,
    /// A bound on its peak resident size, in bytes.
    pub memory: u64,
    /// Whether it took up the work of an interrupted run.
    pub resumed: bool,
    /// The time of this run.
    pub seconds: f64,
}
