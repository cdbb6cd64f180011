//! `radixon transform`.

use std::path::PathBuf;

use radixon::job::{Job, Kind};
use radixon::{Norm, Result};

use crate::options::{Global, Output, Work, file, set};
use crate::quantity;

#[derive(clap::Args)]
pub struct Arguments {
    /// fft (complex), or rfft (n real samples to n/2+1 complex ones)
    kind: Kind,
    /// The input: .npy or WAV
    #[arg(value_name = "IN", value_parser = file())]
    input: PathBuf,
    #[command(flatten)]
    output: Output,
    /// Take the inverse transform
    #[arg(long)]
    inverse: bool,
    /// Which direction is divided by n: backward, forward, ortho (both, by √n) or unscaled
    #[arg(long, default_value = "backward")]
    norm: Norm,
    /// The length of the transform, such as 1000 or 2^20; the input is cut or padded with zeros.
    /// An inverse rfft needs it to give an odd length
    #[arg(long, value_name = "N", value_parser = quantity::length)]
    length: Option<usize>,
    #[command(flatten)]
    work: Work,
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        let job = Job::transform(self.kind, &self.input, &self.output.path);
        let job = set(job.inverse(self.inverse).norm(self.norm), Job::length, self.length);
        crate::run::run(self.work.apply(job), &self.output, global)
    }
}
