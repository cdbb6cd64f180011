//! `radixon transform`.

use std::path::PathBuf;

use radixon::job::Job;
use radixon::{Norm, Result};

use crate::kind::{Name, Parameters};
use crate::options::{Global, Output, Work, input, set};
use crate::{console, quantity};

#[derive(clap::Args)]
pub struct Arguments {
    /// The transform: rfft takes n real samples to n/2+1 complex ones, czt is the chirp
    /// z-transform, frft and fftpower are fractional Fourier transforms, and ntt works modulo M
    #[arg(ignore_case = true)]
    kind: Name,
    /// The input, or - for standard input
    #[arg(value_name = "IN", value_parser = input())]
    input: PathBuf,
    /// Take the inverse transform
    #[arg(long)]
    inverse: bool,
    /// Which direction is scaled: backward (the default), forward, ortho (both alike) or unscaled
    #[arg(long)]
    norm: Option<Norm>,
    /// The length of the transform, such as 1000 or 2^20; the input is cut or padded with zeros.
    /// An inverse rfft needs it to give an odd length
    #[arg(long, value_name = "N", value_parser = quantity::length)]
    length: Option<usize>,
    #[command(flatten)]
    work: Work,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    parameters: Parameters,
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        if self.kind == Name::FftPower && self.norm.is_some_and(|norm| norm != Norm::Ortho) {
            console::usage("fftpower is always orthonormal; leave out --norm");
        }
        let job = Job::transform(self.parameters.kind(self.kind), &self.input, &self.output.path);
        let job =
            set(set(job.inverse(self.inverse), Job::norm, self.norm), Job::length, self.length);
        crate::run::run(self.work.apply(job), &[&self.input], &self.output, global)
    }
}
