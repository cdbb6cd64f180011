//! `radixon convert`.

use std::path::PathBuf;

use radixon::Result;
use radixon::job::Job;

use crate::options::{Global, Output, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// The input, or - for standard input
    #[arg(value_name = "IN", value_parser = input())]
    input: PathBuf,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        crate::run::run(
            Job::convert(&self.input, &self.output.path),
            &[&self.input],
            &self.output,
            global,
        )
    }
}
