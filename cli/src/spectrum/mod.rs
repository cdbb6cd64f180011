//! `radixon spectrum`: its arguments and its summary.

mod chart;
mod encode;
mod page;
mod scale;

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::builder::TypedValueParser;
use radixon::job::spectrum::{Scaling, Spectrum, Summary, Ticks};
use radixon::{Detrend, Result, Window};
use serde_json::{Value, json};

use crate::options::{Global, Reading, file, input, set};
use crate::text_file::TextFile;
use crate::{quantity, run};
use chart::Chart;

#[derive(clap::Args)]
pub struct Arguments {
    /// The input, in any format, or - for standard input
    #[arg(value_name = "IN", value_parser = input())]
    input: PathBuf,
    /// The file to write: a picture (.png, .svg) or the numbers (.npy, .csv)
    #[arg(short, long, value_name = "OUT", value_parser = file().try_map(output))]
    output: PathBuf,
    /// Show each segment's spectrum against time, instead of their mean
    #[arg(long)]
    spectrogram: bool,
    /// The frames in a segment [default: 4096, or 1024 for a spectrogram; fewer for a short input]
    #[arg(long, value_name = "N", value_parser = quantity::length)]
    segment: Option<usize>,
    /// The share of a segment that the next one repeats, such as 0.75 or 75%
    #[arg(long, value_name = "SHARE", default_value = "50%", value_parser = share)]
    overlap: f64,
    /// hann, hamming, blackman, blackmanharris, nuttall, flattop, bartlett, boxcar, sqrthann,
    /// kaiser:BETA, tukey:TAPER or gaussian:SAMPLES
    #[arg(long, value_name = "W", default_value_t)]
    window: Window,
    /// What to take out of each segment: none, constant or linear
    #[arg(long, value_name = "TREND", default_value_t)]
    detrend: Detrend,
    /// density (power per Hz, for noise) or spectrum (power per bin, for tones)
    #[arg(long, value_name = "S", default_value_t)]
    scaling: Scaling,
    /// Take only this channel, counted from 1
    #[arg(long, value_name = "K")]
    channel: Option<usize>,
    /// The axis of an array that is time, from 0 or back from -1
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    axis: Option<isize>,
    /// How many dB below its peak a picture shows [default: what the values span, up to 160, or
    /// 100 for a spectrogram]
    #[arg(long, value_name = "DB", value_parser = decibels)]
    range: Option<f64>,
    /// Draw the frequencies of a real input on a logarithmic axis
    #[arg(long)]
    log: bool,
    #[command(flatten)]
    reading: Reading,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn output(path: PathBuf) -> Result<PathBuf, &'static str> {
    match extension(&path).as_str() {
        "png" | "svg" | "npy" | "csv" => Ok(path),
        _ => {
            Err("the name must end in .png or .svg for a picture, or .npy or .csv for the numbers")
        }
    }
}

fn share(text: &str) -> Result<f64, &'static str> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    let share = number.parse().ok().map(|number: f64| number / whole);
    share.filter(|share| (0.0..1.0).contains(share)).ok_or("expected 0 to below 1, or a percentage")
}

fn decibels(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|range| (1.0..=1000.0).contains(range)).ok_or("expected 1 to 1000")
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        let start = Instant::now();
        let summary = run::watched(global, |progress, cancelled| {
            let job = self.job().planner(global.planner());
            let job = job.on_progress(progress).cancel_when(cancelled);
            match extension(&self.output).as_str() {
                "png" => self.draw(job, encode::png),
                "svg" => self.draw(job, encode::svg),
                _ => job.write(&self.output),
            }
        })?;
        run::remark(&summary.notes, &summary.warnings, global);
        let seconds = start.elapsed().as_secs_f64();
        let line = format!(
            "wrote {}: {} of {}, in {} ({})",
            self.output.display(),
            if self.spectrogram { "the spectrogram" } else { "the power spectrum" },
            chart::method(&summary),
            quantity::duration(seconds),
            summary.backend
        );
        run::summary(global, &line, &self.object(&summary, seconds))
    }

    fn job<'a>(&self) -> Spectrum<'a> {
        let new = if self.spectrogram { Spectrum::spectrogram } else { Spectrum::power };
        let job = new(&self.input).reading(self.reading.options()).window(self.window);
        let job = job.overlap(self.overlap).detrend(self.detrend).scaling(self.scaling);
        let job = set(job, Spectrum::rate, self.reading.rate);
        let job = set(job, Spectrum::segment, self.segment);
        let job = set(job, Spectrum::channel, self.channel);
        set(job, Spectrum::axis, self.axis)
    }

    fn draw(&self, job: Spectrum<'_>, encode: fn(&Chart) -> Result<Vec<u8>>) -> Result<Summary> {
        let file = TextFile::check(&self.output)?;
        let folder = self.output.parent().filter(|folder| !folder.as_os_str().is_empty());
        let (times, frequencies) = chart::resolution(self.spectrogram);
        let (spectrogram, log) = (self.spectrogram, self.log);
        let job = job.on_start(move |summary| chart::check(summary, spectrogram, log));
        let overview =
            job.scratch(folder.unwrap_or(Path::new("."))).overview(times, frequencies)?;
        let title = match self.input.file_name() {
            Some(name) if name != "-" => name.to_string_lossy(),
            _ => "standard input".into(),
        };
        let chart = Chart::new(&overview, &title, self.spectrogram, self.range, self.log)?;
        file.write(encode(&chart)?)?;
        Ok(overview.summary)
    }

    fn object(&self, summary: &Summary, seconds: f64) -> Value {
        let ticks = |t: Ticks| json!({ "first": t.first, "step": t.step, "count": t.len });
        json!({
            "output": self.output.to_string_lossy(),
            "method": if self.spectrogram { "spectrogram" } else { "welch" },
            "backend": summary.backend.to_string(),
            "seconds": seconds,
            "rate": summary.sample_rate,
            "window": summary.window.to_string(),
            "scaling": summary.scaling.to_string(),
            "segment": summary.segment,
            "hop": summary.hop,
            "segments": summary.segments,
            "times": ticks(summary.times),
            "frequencies": ticks(summary.frequencies),
            "channels": summary.channels,
            "notes": summary.notes,
            "warnings": summary.warnings,
        })
    }
}
