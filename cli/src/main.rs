//! The `radixon` tool: arguments, progress and printing. The library does the work.

#![forbid(unsafe_code)]

mod bench;
mod cluster;
mod console;
mod convert;
mod convolve;
mod digits;
mod info;
mod kind;
mod options;
mod plan;
mod planned;
mod plot;
mod progress;
mod quantity;
mod run;
mod signals;
mod spectrum;
mod text_file;
mod transform;
mod tune;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use radixon::Error;
use radixon::job::Job;

use options::Global;

const EXAMPLES: &str = "Examples:
  radixon convolve dry.wav hall.wav -o wet.wav
  radixon correlate a.npy b.npy -o lags.npy --memory 512M
  radixon transform fft image.npy -o spectrum.npy --axis all
  sox in.flac -t wav - | radixon convolve - hall.wav -o - | play -";

/// Convolve and transform files of any size: .npy, WAV, FLAC, AIFF, SigMF, raw samples and text
#[derive(Parser)]
#[command(name = "radixon", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: Global,
}

#[derive(Subcommand)]
enum Command {
    /// Convolve two files: c[t] = Σ a[j]·b[t-j]
    Convolve(convolve::Arguments),
    /// Correlate two files: c[t] = Σ a[j+t]·conj(b[j])
    Correlate(convolve::Arguments),
    /// Take a Fourier, Hartley, cosine, Walsh or other transform of a file, or its inverse
    Transform(transform::Arguments),
    /// Draw a file's power spectrum or spectrogram, or write its numbers
    Spectrum(spectrum::Arguments),
    /// Write the decimal digits of π, a power or a product
    Digits(digits::Arguments),
    /// Write a file's samples in another format or precision
    Convert(convert::Arguments),
    /// Describe a file, or this CPU and its back ends
    Info(info::Arguments),
    /// Show how a transform of a given size would be computed
    Plan(plan::Arguments),
    /// Measure the speed of transforms on this CPU
    Bench(bench::Arguments),
    /// Time the ways to compute transforms on this CPU, and save the fastest in a profile
    Tune(tune::Arguments),
}

fn main() -> ExitCode {
    // Wrong usage ends here, with status 2.
    let Cli { command, global } = Cli::parse();
    let outcome = match command {
        Command::Convolve(arguments) => arguments.run(|a, b, o| Job::convolve(a, b, o), &global),
        Command::Correlate(arguments) => arguments.run(|a, b, o| Job::correlate(a, b, o), &global),
        Command::Transform(arguments) => arguments.run(&global),
        Command::Spectrum(arguments) => arguments.run(&global),
        Command::Digits(arguments) => arguments.run(&global),
        Command::Convert(arguments) => arguments.run(&global),
        Command::Info(arguments) => arguments.run(&global),
        Command::Plan(arguments) => arguments.run(&global),
        Command::Bench(arguments) => arguments.run(&global),
        Command::Tune(arguments) => arguments.run(&global),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has gone away, and so wanted no more.
        Err(Error::Io { error, .. }) if error.kind() == ErrorKind::BrokenPipe => {
            signals::pass_on();
            ExitCode::SUCCESS
        }
        Err(error) => {
            console::fail(&error);
            signals::pass_on();
            ExitCode::from(if matches!(error, Error::Usage(_)) { 2 } else { 1 })
        }
    }
}
