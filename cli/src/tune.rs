//! `radixon tune`, and the profiles that it makes for the other commands.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use etcetera::BaseStrategy;
use indicatif::ProgressBar;
use radixon::job::{Kind, Precision};
use radixon::{Cpu, Error, Float, Planner, Profile, Recipe, Result, WalshOrder};
use serde_json::{Value, json};

use crate::options::{Global, file};
use crate::text_file::TextFile;
use crate::{console, progress, quantity};

/// Besides powers of two: frames of audio and video, sample rates, and round numbers. Their
/// halves are tuned too, since a real transform runs a complex one of half its length.
const USUAL: &[usize] = &[
    48, 60, 96, 100, 120, 192, 240, 360, 384, 480, 500, 720, 768, 960, 1000, 1080, 1280, 1536,
    1920, 2000, 2160, 3072, 3840, 4000, 4800, 5000, 8000, 10_000, 16_000, 22_050, 24_000, 44_100,
    48_000, 96_000, 100_000, 500_000, 1_000_000,
];

/// Comparing two recipes takes some twenty runs, with their planning, and a run takes about 1 ns
/// for each byte of data. A length is left out if there is not even the time for that.
const LEAST_SECONDS_PER_BYTE: f64 = 15e-9;

#[derive(clap::Args)]
pub struct Arguments {
    /// Lengths of complex Fourier transforms, and of Walsh transforms if they are powers of two
    /// [default: 2^4 to 2^24, and common others]
    #[arg(value_name = "SIZE", value_parser = quantity::length)]
    sizes: Vec<usize>,
    /// About how long to take at most
    #[arg(long, value_name = "S", default_value = "60", value_parser = seconds)]
    seconds: Duration,
    /// f32 or f64 [default: both]
    #[arg(long, value_name = "P")]
    precision: Option<Precision>,
    /// The profile to write or add to [default: the user's, which every command loads]
    #[arg(short = 'o', long, value_name = "PROFILE", value_parser = file())]
    output: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (1e-3..=1e6).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds from 0.001 to 1e6")
}

/// Where the user's profile is. It is named after the CPU, as machines may share a home folder.
fn users_profile() -> Option<PathBuf> {
    let name = Cpu::detect().name().to_lowercase();
    let words =
        name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let file = format!("{}.profile", words.collect::<Vec<_>>().join("-"));
    Some(etcetera::choose_base_strategy().ok()?.config_dir().join("radixon").join(file))
}

/// The profile that was named, or else the user's if there is one. It affects only speed, so one
/// that cannot be used is no reason to stop.
pub fn load(named: Option<&Path>) -> Option<Profile> {
    let path = named.map(PathBuf::from).or_else(|| users_profile().filter(|path| path.exists()))?;
    let warn = |error: &Error| {
        console::warn(&format!(
            "{error}; using the default plans (`radixon tune` makes a profile)"
        ));
    };
    Profile::load(path).inspect_err(warn).ok()
}

/// The orders of the Walsh transform that have a choice of strategy.
const ORDERS: [WalshOrder; 3] = [WalshOrder::Natural, WalshOrder::Paley, WalshOrder::Sequency];

/// One length in one precision.
#[derive(Clone, Copy)]
struct Task {
    kind: Kind,
    len: usize,
    precision: Precision,
}

impl Task {
    fn bytes(&self) -> f64 {
        let parts = if self.kind == Kind::Fft { 2.0 } else { 1.0 };
        self.len as f64 * parts * if self.precision == Precision::F32 { 4.0 } else { 8.0 }
    }

    /// Its share of the time. Long transforms get more, but not in proportion, or they would take all.
    fn weight(&self) -> u64 {
        let weight = 64 + self.bytes().sqrt() as u64;
        // A Walsh transform is quicker, and has fewer recipes.
        if self.kind == Kind::Fft { weight } else { weight / 6 }
    }
}

/// The recipe that won, and whether the planner would have taken another.
struct Finding {
    task: Task,
    recipe: Recipe,
    changed: bool,
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        let start = Instant::now();
        let path = self.path()?;
        let file = TextFile::check(&path)?;
        // What an earlier run has found for other lengths and back ends is kept.
        let mut profile = Profile::load(&path).unwrap_or_default();
        let (planner, tasks, bar) = (global.planner(), self.tasks(), ProgressBar::hidden());
        let backend = planner.backend()?;

        let mut weights: u64 = tasks.iter().map(Task::weight).sum();
        bar.set_length(weights);
        let mut findings = Vec::new();
        progress::show(&bar, progress::STEPS, global, || -> Result<()> {
            for task in &tasks {
                // The time that short transforms do not need goes to the longer ones.
                let left = self.seconds.saturating_sub(start.elapsed());
                let least = Duration::from_secs_f64(task.bytes() * LEAST_SECONDS_PER_BYTE);
                if left < least && self.sizes.is_empty() {
                    break;
                }
                let budget = left.mul_f64(task.weight() as f64 / weights as f64).max(least);
                let planner = planner.clone().with_time_budget(budget);
                bar.set_message(format!("{} {} in {}", task.kind, task.len, task.precision));
                let tune = if task.precision == Precision::F32 { tune::<f32> } else { tune::<f64> };
                findings.push(tune(&planner, task, &mut profile)?);
                weights -= task.weight();
                bar.inc(task.weight());
            }
            Ok(())
        })?;
        file.write(profile.to_string())?;

        let (seconds, skipped) = (start.elapsed().as_secs_f64(), tasks.len() - findings.len());
        if global.json {
            let object = |Finding { task, recipe, changed }: &Finding| {
                let order =
                    if let Kind::Walsh(order) = task.kind { Some(order.to_string()) } else { None };
                json!({
                    "kind": task.kind.to_string(),
                    "order": order,
                    "size": task.len,
                    "precision": task.precision.to_string(),
                    "recipe": recipe.to_string(),
                    "changed": changed,
                })
            };
            return console::answer_json(&json!({
                "output": path.to_string_lossy(),
                "cpu": profile.cpu(),
                "backend": backend.to_string(),
                "seconds": seconds,
                "skipped": skipped,
                "results": findings.iter().map(object).collect::<Value>(),
            }));
        }
        if !global.quiet {
            let changed = findings.iter().filter(|finding| finding.changed).count();
            let rest = format!("; the longest {skipped} need more --seconds");
            console::tell(&format!(
                "wrote {}, in {} ({backend}; transforms timed: {}, with a new recipe: {changed}{})",
                path.display(),
                quantity::duration(seconds),
                findings.len(),
                if skipped > 0 { &rest } else { "" },
            ));
        }
        Ok(())
    }

    fn path(&self) -> Result<PathBuf> {
        if let Some(path) = &self.output {
            return Ok(path.clone());
        }
        let homeless = || Error::Invalid("there is no home folder for a profile; give -o".into());
        let path = users_profile().ok_or_else(homeless)?;
        // If this fails, so does the check of the file, with a message that names it.
        let _ = path.parent().map(fs::create_dir_all);
        Ok(path)
    }

    /// Smallest first.
    fn tasks(&self) -> Vec<Task> {
        let mut lengths = self.sizes.clone();
        if lengths.is_empty() {
            lengths.extend((4..=24).map(|exponent| 1 << exponent));
            lengths.extend(USUAL.iter().flat_map(|&len| [len, len / 2]));
        }
        lengths.sort_unstable();
        lengths.dedup();
        let mut tasks = Vec::new();
        for precision in
            self.precision.map_or(vec![Precision::F32, Precision::F64], |only| vec![only])
        {
            for &len in &lengths {
                let walsh = ORDERS.map(Kind::Walsh).into_iter().filter(|_| len.is_power_of_two());
                tasks.extend([Kind::Fft].into_iter().chain(walsh).map(|kind| Task {
                    kind,
                    len,
                    precision,
                }));
            }
        }
        tasks.sort_by(|a, b| a.bytes().total_cmp(&b.bytes()));
        tasks
    }
}

fn tune<T: Float>(planner: &Planner, task: &Task, profile: &mut Profile) -> Result<Finding> {
    let (usual, recipe) = match task.kind {
        Kind::Walsh(order) => (
            planner.walsh::<T>(task.len, order)?.recipe(),
            profile.tune_walsh::<T>(planner, task.len, order)?,
        ),
        _ => (planner.recipe::<T>(task.len)?.to_string(), profile.tune::<T>(planner, task.len)?),
    };
    Ok(Finding { task: *task, changed: recipe.to_string() != usual, recipe })
}
