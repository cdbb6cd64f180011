//! `radixon bench`.

use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::TypedValueParser;
use indicatif::ProgressBar;
use radixon::job::{Kind, Precision};
use radixon::{Cpu, Float, Planner, Result};
use serde_json::{Value, json};

use crate::kind::{Name, Parameters};
use crate::options::{Global, file};
use crate::planned::{self, Planned};
use crate::text_file::TextFile;
use crate::{console, plot, progress, quantity};

#[derive(clap::Args)]
pub struct Arguments {
    /// A KIND of `radixon transform` (by default fft), then lengths or shapes such as 1000, 2^20 or 512x512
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
    #[command(flatten)]
    parameters: Parameters,
}

#[derive(Clone)]
enum Word {
    Kind(Name),
    Shape(Vec<usize>),
}

fn word(text: &str) -> Result<Word, String> {
    if text.starts_with(char::is_alphabetic) {
        return Name::from_str(text, true).map(Word::Kind).map_err(|_| {
            let names = Name::value_variants().iter().filter_map(Name::to_possible_value);
            let names = Vec::from_iter(names.map(|name| name.get_name().to_owned()));
            format!("expected a size, or one of {}", names.join(", "))
        });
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
        let (name, sizes) = match &self.words[..] {
            [Word::Kind(name), sizes @ ..] => (*name, sizes),
            sizes => (Name::Fft, sizes),
        };
        let kind = self.parameters.or_typical(name).kind(name);
        let shape = |word: &Word| match word {
            Word::Shape(shape) => shape.clone(),
            Word::Kind(_) => console::usage("one KIND may be given, before the sizes"),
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
        let transform = format!("forward {kind} {}", crate::plan::arithmetic(kind, self.precision));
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
        picture.write(plot::speeds(&title, &speeds, peak)?)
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
    let Planned { recipe, time } = planned::plan::<T>(planner, kind, &shape)?;
    let (seconds, n) = (time()?, shape.iter().product::<usize>() as f64);
    // By convention every algorithm is credited with the operations of radix 2.
    let operations = match kind {
        Kind::Haar(_) => 2.0 * n * shape.len() as f64,
        Kind::Walsh(_) | Kind::Slant(_) => n * n.log2(),
        Kind::Ntt { .. } => 1.5 * n * n.log2(),
        Kind::Rfft | Kind::Hartley | Kind::Dct(_) | Kind::Dst(_) => 2.5 * n * n.log2(),
        _ => 5.0 * n * n.log2(),
    };
    Ok(Row { shape, recipe, seconds, gflops: operations / seconds / 1e9 })
}
