//! `radixon bench`.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::builder::TypedValueParser;
use clap::error::ErrorKind;
use indicatif::ProgressBar;
use radixon::job::{Kind, Precision};
use radixon::{Complex, Cpu, Error, Float, Planner, Result, Sample};
use serde_json::{Value, json};

use crate::options::{Global, file};
use crate::text_file::TextFile;
use crate::{console, plot, progress, quantity};

/// The median of many short rounds is little moved by the few that something interrupts.
const ROUND: Duration = Duration::from_millis(2);
const ROUNDS_FOR: Duration = Duration::from_millis(100);
const LEAST_ROUNDS: usize = 3;

#[derive(clap::Args)]
pub struct Arguments {
    /// fft (the default) or rfft, then lengths or shapes such as 1000, 2^20 or 512x512
    /// [default: 2^4 to 2^22]
    #[arg(value_name = "KIND|SIZE", value_parser = word)]
    words: Vec<Word>,
    /// f32 or f64
    #[arg(long, value_name = "P", default_value = "f32")]
    precision: Precision,
    /// Also draw the speeds, in an .svg file
    #[arg(short = 'o', long, visible_alias = "plot", value_name = "PLOT")]
    #[arg(value_parser = file().try_map(plot::path))]
    output: Option<PathBuf>,
}

#[derive(Clone)]
enum Word {
    Kind(Kind),
    Shape(Vec<usize>),
}

fn word(text: &str) -> Result<Word, String> {
    if text.starts_with(char::is_alphabetic) {
        return text.parse().map(Word::Kind).map_err(|error: Error| error.to_string());
    }
    Ok(Word::Shape(text.split(['x', '×']).map(quantity::length).collect::<Result<_, _>>()?))
}

/// The speed of one size.
struct Row {
    shape: Vec<usize>,
    recipe: Option<String>,
    seconds: f64,
    gflops: f64,
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        if self.precision == Precision::F32 {
            self.bench::<f32>(global)
        } else {
            self.bench::<f64>(global)
        }
    }

    fn kind_and_shapes(&self) -> (Kind, Vec<Vec<usize>>) {
        let (kind, sizes) = match &self.words[..] {
            [Word::Kind(kind), sizes @ ..] => (*kind, sizes),
            sizes => (Kind::Fft, sizes),
        };
        let shape = |word: &Word| match word {
            Word::Shape(shape) => shape.clone(),
            Word::Kind(kind) => {
                let message =
                    format!("'{kind}' is not a size: one KIND may come before the sizes\n");
                clap::Error::raw(ErrorKind::InvalidValue, message).exit()
            }
        };
        match sizes {
            [] => (kind, (4..=22).map(|exponent| vec![1 << exponent]).collect()),
            _ => (kind, sizes.iter().map(shape).collect()),
        }
    }

    fn bench<T: Float>(&self, global: &Global) -> Result<()> {
        let ((kind, shapes), planner) = (self.kind_and_shapes(), global.planner());
        let mut peak = planner.measure_peak::<T>()? / 1e9;
        let picture = self.output.as_deref().map(TextFile::check).transpose()?;
        let bar = ProgressBar::hidden();
        bar.set_length(shapes.len() as u64);
        let rows = progress::show(&bar, progress::STEPS, global, || {
            let row = |shape: Vec<usize>| {
                bar.set_message(quantity::shape(&shape));
                // The clock rate varies, so the peak is the best seen at any time.
                peak = peak.max(planner.measure_peak::<T>()? / 1e9);
                measure::<T>(&planner, kind, shape).inspect(|_| bar.inc(1))
            };
            shapes.into_iter().map(row).collect::<Result<Vec<_>>>()
        })?;

        let (cpu, backend, threads) = (Cpu::detect().name(), planner.backend()?, planner.threads());
        let transform = format!("forward {kind} in {}", self.precision);
        if global.json {
            console::answer_json(&json!({
                "kind": kind.to_string(),
                "precision": self.precision.to_string(),
                "cpu": cpu,
                "backend": backend.to_string(),
                "threads": threads,
                "peak_gflops": peak,
                "results": rows.iter().map(|row| row.object(peak)).collect::<Value>(),
            }))?;
        } else {
            console::answer_table(&[
                ("transform", transform.clone()),
                ("cpu", format!("{cpu}, {backend}")),
                ("threads", threads.to_string()),
                ("peak", format!("{peak:.1} GFLOP/s on one core")),
            ])?;
            console::answer("\n           size       time  GFLOP/s  of peak  recipe")?;
            rows.iter().try_for_each(|row| console::answer(row.line(peak).trim_end()))?;
        }
        let Some(picture) = picture else { return Ok(()) };
        let title = format!("{transform} on {cpu}, {backend}, threads: {threads}");
        let speeds: Vec<_> = rows.iter().map(|row| (row.label(), row.gflops)).collect();
        picture.write(&plot::speeds(&title, &speeds, peak)?)
    }
}

impl Row {
    fn label(&self) -> String {
        match self.shape[..] {
            [n] if n > 1024 && n.is_power_of_two() => format!("2^{}", n.ilog2()),
            _ => quantity::shape(&self.shape),
        }
    }

    fn line(&self, peak: f64) -> String {
        let (size, time) = (self.label(), quantity::duration(self.seconds));
        let (gflops, recipe) = (self.gflops, self.recipe.as_deref().unwrap_or(""));
        format!("{size:>15} {time:>10} {gflops:8.1} {:7.0}%  {recipe}", 100.0 * gflops / peak)
    }

    fn object(&self, peak: f64) -> Value {
        json!({
            "size": self.shape.iter().product::<usize>(),
            "shape": self.shape,
            "seconds": self.seconds,
            "gflops": self.gflops,
            "share_of_peak": self.gflops / peak,
            "recipe": self.recipe,
        })
    }
}

fn measure<T: Float>(planner: &Planner, kind: Kind, shape: Vec<usize>) -> Result<Row> {
    let (seconds, recipe) = match (kind, &shape[..]) {
        (Kind::Fft, &[n]) => {
            let mut fft = planner.fft::<T>(n)?;
            let seconds = time(n, n, |x: &[Complex<T>], y| fft.forward_into(x, y))?;
            (seconds, Some(fft.recipe().to_string()))
        }
        (Kind::Fft, _) => {
            let mut fft = planner.fft_nd::<T>(&shape)?;
            (time(fft.len(), fft.len(), |x, y| fft.forward_into(x, y))?, None)
        }
        (Kind::Rfft, &[n]) => {
            let mut fft = planner.real_fft::<T>(n)?;
            let seconds = time(n, fft.spectrum_len(), |x, y| fft.forward_into(x, y))?;
            (seconds, Some(fft.recipe().to_string()))
        }
        (Kind::Rfft, _) => {
            let mut fft = planner.real_fft_nd::<T>(&shape)?;
            let half = fft.spectrum_shape().iter().product();
            (time(fft.len(), half, |x, y| fft.forward_into(x, y))?, None)
        }
        _ => return Err(Error::Invalid(format!("there is no benchmark of {kind}"))),
    };
    // By convention every algorithm is credited with the operations of radix 2.
    let n = shape.iter().product::<usize>() as f64;
    let operations = if kind == Kind::Rfft { 2.5 } else { 5.0 } * n * n.log2();
    Ok(Row { shape, recipe, seconds, gflops: operations / seconds / 1e9 })
}

/// The median seconds of one run, from one array to another, both aligned to a cache line.
fn time<I: Sample, O: Sample>(
    input_len: usize,
    output_len: usize,
    mut run: impl FnMut(&[I], &mut [O]) -> Result<()>,
) -> Result<f64> {
    let (mut input, mut output) = (Vec::new(), Vec::new());
    let (input, output) = (aligned(&mut input, input_len)?, aligned(&mut output, output_len)?);
    let mut round = |runs: u32| {
        let start = Instant::now();
        (0..runs).try_for_each(|_| run(black_box(input), output)).map(|()| start.elapsed())
    };
    // Finding the length of a round also warms the caches.
    let mut runs = 1;
    while round(runs)? < ROUND {
        runs *= 2;
    }
    let (mut rounds, start) = (Vec::new(), Instant::now());
    while rounds.len() < LEAST_ROUNDS || start.elapsed() < ROUNDS_FOR {
        rounds.push(round(runs)?);
    }
    rounds.sort();
    Ok(rounds[rounds.len() / 2].as_secs_f64() / f64::from(runs))
}

/// Fills `store`, and gives `len` of its samples, from the first that starts a cache line.
fn aligned<S: Sample>(store: &mut Vec<S>, len: usize) -> Result<&mut [S]> {
    let spare = 64 / size_of::<S>();
    store.try_reserve_exact(len + spare).map_err(|_| {
        let size = quantity::bytes(len as u64 * size_of::<S>() as u64);
        Error::Resources(format!("cannot allocate {size} for the data"))
    })?;
    let part = |j: usize| Float::from_f64((j % 251) as f64 - 125.0);
    store.extend((0..len + spare).map(|j| S::from_parts(part(j), part(j / 3))));
    let start = store.as_ptr().align_offset(64).min(spare);
    Ok(&mut store[start..start + len])
}
