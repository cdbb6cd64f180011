//! Options that several commands share.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, value_parser};
use radixon::Planner;
use radixon::job::{Axes, Job, Precision};

use crate::{quantity, tune};

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Global {
    /// How many threads to compute on [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(..=4096))]
    threads: Option<u16>,
    /// The tuning profile to take recipes from [default: the one that `radixon tune` has saved]
    #[arg(long, global = true, value_name = "PROFILE", value_parser = file())]
    tuning: Option<PathBuf>,
    /// Print the summary or answer as a JSON object on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// Show no progress bar and no summary line
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

impl Global {
    pub fn planner(&self) -> Planner {
        let planner = Planner::new().with_threads(self.threads.unwrap_or(0).into());
        match tune::load(self.tuning.as_deref()) {
            Some(profile) => planner.with_profile(profile),
            None => planner,
        }
    }
}

/// The file that a job writes, and what it may use on the way.
#[derive(Args)]
pub struct Output {
    /// The file to write: .npy or .wav
    #[arg(short = 'o', long = "output", value_name = "OUT", value_parser = file())]
    pub path: PathBuf,
    /// f32 or f64 [default: f32 if that holds every input exactly, else f64]
    #[arg(long, value_name = "P")]
    precision: Option<Precision>,
    /// The sample rate of the output, where no input has one, such as 48000 or 44.1k
    #[arg(long, value_name = "HZ", value_parser = quantity::rate)]
    rate: Option<f64>,
    /// The most memory to use, such as 512M or 1.5G [default: half of what is available]
    #[arg(long, value_name = "SIZE", value_parser = quantity::size)]
    memory: Option<u64>,
    /// Print the method, and the memory and disk that it needs, and write nothing
    #[arg(long)]
    pub dry_run: bool,
}

impl Output {
    pub fn apply<'a>(&self, job: Job<'a>) -> Job<'a> {
        let job = set(job, Job::precision, self.precision);
        let job = set(job, Job::rate, self.rate);
        set(job, Job::memory, self.memory)
    }
}

/// The options of jobs that compute.
#[derive(Args)]
pub struct Work {
    /// An axis of the array to work along, from 0 or back from -1 (repeatable), or `all`
    #[arg(long, value_name = "K", value_parser = axis)]
    #[arg(allow_hyphen_values = true, value_delimiter = ',')]
    axis: Vec<Axis>,
    /// Where a job that is larger than memory keeps its temporary files [default: beside OUT]
    #[arg(long, value_name = "DIR")]
    scratch: Option<PathBuf>,
}

/// One axis, or else all.
type Axis = Option<isize>;

fn axis(text: &str) -> Result<Axis, &'static str> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(None);
    }
    text.parse().map(Some).map_err(|_| "expected a whole number, or `all`")
}

impl Work {
    pub fn apply<'a>(&self, job: Job<'a>) -> Job<'a> {
        let axes = match self.axis[..] {
            [] => None,
            [None] => Some(Axes::All),
            _ => Some(Axes::Listed(self.axis.iter().map(|k| k.unwrap_or_else(clash)).collect())),
        };
        set(set(job, Job::axes, axes), Job::scratch, self.scratch.clone())
    }
}

fn clash() -> isize {
    let message = "'--axis all' cannot be used with another '--axis'\n";
    clap::Error::raw(ErrorKind::ArgumentConflict, message).exit()
}

/// Gives `job` an option, if the user gave one; the defaults are the library's.
pub fn set<'a, T>(job: Job<'a>, option: fn(Job<'a>, T) -> Job<'a>, value: Option<T>) -> Job<'a> {
    match value {
        Some(value) => option(job, value),
        None => job,
    }
}

/// Parses the name of a file, which need not be UTF-8.
pub fn file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path.to_str() {
        Some("-") => Err("samples cannot go through standard input or output; name a file"),
        _ => Ok(path),
    })
}
