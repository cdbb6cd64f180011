//! `radixon convert`.

use std::path::PathBuf;

use radixon::Result;
use radixon::job::Job;

use crate::options::{Global, Output, file};

#[derive(clap::Args)]
pub struct Arguments {
    /// The input: .npy or WAV
    #[arg(value_name = "IN", value_parser = file())]
    input: PathBuf,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        crate::run::run(Job::convert(&self.input, &self.output.path), &self.output, global)
    }
}
