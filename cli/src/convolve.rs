//! `radixon convolve` and `radixon correlate`.

use std::path::{Path, PathBuf};

use radixon::job::{Job, Method};
use radixon::{Mode, Result};

use crate::options::{Global, Output, Work, input, set};
use crate::quantity::modulus;

#[derive(clap::Args)]
pub struct Arguments {
    /// The first input, such as a signal, or - for standard input
    #[arg(value_parser = input())]
    a: PathBuf,
    /// The second input, such as an impulse response
    #[arg(value_parser = input())]
    b: PathBuf,
    /// full, same (the shape of A) or valid, as in SciPy; cyclic or negacyclic, which wrap
    /// around the longer input; or dyadic, which pairs j with j XOR t
    #[arg(long, default_value = "full")]
    mode: Mode,
    /// direct, overlap (overlap-save), fft (one whole transform), disk (through temporary files),
    /// or auto for the fastest that fits in memory
    #[arg(long, default_value = "auto")]
    method: Method,
    /// Work on two integer arrays modulo M, such as 1000000007 or 2^61-1
    #[arg(long, value_name = "M", value_parser = modulus)]
    modulus: Option<u64>,
    /// Bring B to the sample rate of A, keeping its gain
    #[arg(long)]
    resample: bool,
    #[command(flatten)]
    work: Work,
    /// Share the job among the ranks that mpirun has started, on a shared file system
    #[arg(long)]
    cluster: bool,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, job: fn(&Path, &Path, &Path) -> Job<'static>, global: &Global) -> Result<()> {
        let job = job(&self.a, &self.b, &self.output.path).mode(self.mode).method(self.method);
        let job = set(job.resample(self.resample), Job::modulus, self.modulus);
        let run = if self.cluster { crate::cluster::run } else { crate::run::run };
        run(self.work.apply(job), &[&self.a, &self.b], &self.output, global)
    }
}
