//! `radixon digits`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use radixon::Result;
use radixon::job::Method;
use radixon::job::digits::Digits;
use radixon::number::{BigInt, PiMethod};
use serde_json::json;

use crate::options::{Global, input, set};
use crate::{console, quantity, run};

const EXAMPLES: &str = "Examples:
  radixon digits pi 1000000 -o pi.txt
  radixon digits power 9 387420489 -o nines.txt --memory 256M
  radixon digits product a.txt b.txt -o -";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    number: Number,
}

#[derive(clap::Subcommand)]
enum Number {
    /// Write `3.` and N digits of π, truncated
    Pi {
        /// How many digits follow the point, such as 1000000 or 1e6
        #[arg(value_name = "N", value_parser = quantity::count)]
        decimals: u64,
        /// The series or iteration to use
        #[arg(long, value_name = "M", default_value_t, value_parser = pi_method())]
        method: PiMethod,
        #[command(flatten)]
        output: Output,
    },
    /// Write a power of an integer
    Power {
        /// An integer of any size
        #[arg(allow_negative_numbers = true)]
        base: BigInt,
        /// A whole number, such as 387420489 or 1e6
        #[arg(value_parser = quantity::count, allow_negative_numbers = true)]
        exponent: u64,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        work: Work,
    },
    /// Write the product of the decimal integers in two files
    Product {
        /// A file with one integer, or - for standard input
        #[arg(value_name = "FILE", value_parser = input())]
        a: PathBuf,
        /// Another, or the same
        #[arg(value_name = "FILE", value_parser = input())]
        b: PathBuf,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        work: Work,
    },
}

#[derive(clap::Args)]
struct Output {
    /// The text file to write, or - for standard output
    #[arg(short = 'o', long = "output", value_name = "OUT", value_parser = input())]
    path: PathBuf,
    /// The most memory to use, such as 512M or 1.5G [default: half of what is available]
    #[arg(long, value_name = "SIZE", value_parser = quantity::size)]
    memory: Option<u64>,
}

#[derive(clap::Args)]
struct Work {
    /// Whether to work in memory (fft) or through the disk
    #[arg(long, value_name = "M", default_value_t, value_parser = method())]
    method: Method,
    /// Where a job that is larger than memory keeps its temporary files [default: beside OUT]
    #[arg(long, value_name = "DIR")]
    scratch: Option<PathBuf>,
}

impl Work {
    fn apply<'a>(&self, job: Digits<'a>) -> Digits<'a> {
        set(job.method(self.method), Digits::scratch, self.scratch.as_ref())
    }
}

fn pi_method() -> impl TypedValueParser<Value = PiMethod> {
    // Clap wants names that last as long as the process.
    let names = PiMethod::all().iter().map(|method| &*method.to_string().leak());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<PiMethod>())
}

fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(["auto", "fft", "disk"]).try_map(|name| name.parse::<Method>())
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        let (job, output, formula) = match &self.number {
            Number::Pi { decimals, method, output } => {
                (Digits::pi(*decimals, *method, &output.path), output, Some(method))
            }
            Number::Power { base, exponent, output, work } => {
                (work.apply(Digits::power(base, *exponent, &output.path)), output, None)
            }
            Number::Product { a, b, output, work } => {
                (work.apply(Digits::product(a, b, &output.path)), output, None)
            }
        };
        run::check_json(&output.path, global);
        let job = set(job.planner(global.planner()), Digits::memory, output.memory);
        let report = run::watched(global, |progress, cancelled| {
            job.on_progress(progress).cancel_when(cancelled).run()
        })?;

        let method = formula.map_or_else(|| report.method.to_string(), PiMethod::to_string);
        let line = format!(
            "wrote {}: {} digit{}, in {} ({method}{}, {}, {} thread{}); checked by {}",
            console::output_name(&output.path),
            report.digits,
            if report.digits == 1 { "" } else { "s" },
            quantity::duration(report.seconds),
            if report.resumed { ", resumed" } else { "" },
            report.backend,
            report.threads,
            if report.threads == 1 { "" } else { "s" },
            report.check,
        );
        let mut object = json!({
            "output": output.path.to_string_lossy(),
            "digits": report.digits,
            "method": method,
            "backend": report.backend.to_string(),
            "threads": report.threads,
            "memory": report.memory,
            "check": report.check,
            "seconds": report.seconds,
        });
        if report.method == Method::Disk {
            object["resumed"] = report.resumed.into();
        }
        run::summary(global, &line, &object)
    }
}
