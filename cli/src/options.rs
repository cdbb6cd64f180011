//! Options that several commands share.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use radixon::Planner;
use radixon::format::{Columns, Encoding, ReadOptions};
use radixon::job::{Axes, Job, Precision};

use crate::{console, quantity, tune};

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

/// What an input may not say itself.
#[derive(Args)]
#[command(next_help_heading = "Options for reading")]
pub struct Reading {
    /// The type of raw samples, as SigMF names it: rf32_le, ri16_le, cf32_le, cu8, …
    #[arg(long, value_name = "TYPE")]
    format: Option<Encoding>,
    /// The number of interleaved channels in raw samples [default: 1]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    channels: Option<u16>,
    /// The columns of a text that are data, by name or from 1, such as 2,4-5
    #[arg(long, value_name = "LIST")]
    columns: Option<Columns>,
    /// The array to read from a .npz archive; data.npz:NAME names it too
    #[arg(long, value_name = "NAME")]
    member: Option<String>,
    /// The sample rate, such as 48000 or 44.1k, where no input has one; it overrules a text's
    #[arg(long, value_name = "HZ", value_parser = quantity::rate)]
    pub rate: Option<f64>,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let options = set(ReadOptions::new(), ReadOptions::raw, self.format);
        let options = set(options, ReadOptions::channels, self.channels.map(usize::from));
        let options = set(options, ReadOptions::columns, self.columns.clone());
        let options = set(options, ReadOptions::member, self.member.clone());
        set(options, ReadOptions::rate, self.rate)
    }
}

/// The file that a job writes, what it may use on the way, and how it reads its inputs.
#[derive(Args)]
pub struct Output {
    /// The file to write: .npy, .wav, .csv, .sigmf-meta, a raw type such as .cf32, or - for
    /// standard output
    #[arg(short = 'o', long = "output", value_name = "OUT", value_parser = output(), display_order = 0)]
    pub path: PathBuf,
    /// f32 or f64 [default: f32 if that holds every input exactly, else f64]
    #[arg(long, value_name = "P")]
    precision: Option<Precision>,
    /// Write integer PCM in place of floating point, and count the samples that clip
    #[arg(long, value_name = "N")]
    #[arg(value_parser = PossibleValuesParser::new(["16", "24", "32"]).try_map(|bits| bits.parse::<u32>()))]
    bits: Option<u32>,
    /// Scale the result so that its peak is at full scale
    #[arg(long, alias = "normalise")]
    normalize: bool,
    /// The most memory to use, such as 512M or 1.5G [default: half of what is available]
    #[arg(long, value_name = "SIZE", value_parser = quantity::size)]
    memory: Option<u64>,
    /// Where to keep temporary files [default: beside OUT]
    #[arg(long, value_name = "DIR")]
    scratch: Option<PathBuf>,
    /// Print the method, and the memory and disk that it needs, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Output {
    pub fn apply<'a>(&self, job: Job<'a>) -> Job<'a> {
        let job = job.reading(self.reading.options()).normalize(self.normalize);
        let job = set(job, Job::rate, self.reading.rate);
        let job = set(job, Job::precision, self.precision);
        let job = set(job, Job::bits, self.bits);
        let job = set(job, Job::scratch, self.scratch.clone());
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
        set(job, Job::axes, axes)
    }
}

fn clash() -> isize {
    console::usage("'--axis all' cannot be used with another '--axis'")
}

/// Gives `builder` an option, if the user gave one; the defaults are the library's.
pub fn set<B, T>(builder: B, option: fn(B, T) -> B, value: Option<T>) -> B {
    match value {
        Some(value) => option(builder, value),
        None => builder,
    }
}

/// Parses the name of a file of samples, or `-` for a standard stream.
pub fn input() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new()
}

/// As [`input`]. `/dev/stdout` is standard output even when that is a file.
fn output() -> impl TypedValueParser<Value = PathBuf> {
    input().map(|path| if path.as_os_str() == "/dev/stdout" { "-".into() } else { path })
}

/// Parses the name of a file, which need not be UTF-8.
pub fn file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path.to_str() {
        Some("-") => Err("this cannot be standard input or output; name a file"),
        _ => Ok(path),
    })
}
