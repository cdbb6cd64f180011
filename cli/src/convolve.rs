//! `radixon convolve` and `radixon correlate`.

use std::path::{Path, PathBuf};

use radixon::job::{Job, Method};
use radixon::{Mode, Result};

use crate::options::{Global, Output, Work, file};

#[derive(clap::Args)]
pub struct Arguments {
    /// The first input, such as a signal: .npy or WAV
    #[arg(value_parser = file())]
    a: PathBuf,
    /// The second input, such as an impulse response
    #[arg(value_parser = file())]
    b: PathBuf,
    #[command(flatten)]
    output: Output,
    /// full, same (the shape of A) or valid, as in SciPy; or cyclic or negacyclic, which wrap
    /// around the longer input
    #[arg(long, default_value = "full")]
    mode: Mode,
    /// direct, overlap (overlap-save), fft (one whole transform), disk (through temporary files),
    /// or auto for the fastest that fits in memory
    #[arg(long, default_value = "auto")]
    method: Method,
    #[command(flatten)]
    work: Work,
    /// Share the job among the ranks that mpirun has started, on a shared file system
    #[arg(long)]
    cluster: bool,
}

impl Arguments {
    pub fn run(self, job: fn(&Path, &Path, &Path) -> Job<'static>, global: &Global) -> Result<()> {
        let job = job(&self.a, &self.b, &self.output.path).mode(self.mode).method(self.method);
        let run = if self.cluster { crate::cluster::run } else { crate::run::run };
        run(self.work.apply(job), &self.output, global)
    }
}
