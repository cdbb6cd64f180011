//! What the races found, in the form that is saved as JSON, and as text.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::suites::{Goal, Suite};

/// The results of one run, or of several merged.
#[derive(Default, Serialize, Deserialize)]
pub struct Results {
    pub cpu: String,
    pub versions: BTreeMap<String, String>,
    pub rows: Vec<Row>,
}

/// One library's median time in its fastest form.
#[derive(Serialize, Deserialize)]
pub struct Time {
    pub name: String,
    pub form: String,
    pub seconds: f64,
    /// Seconds for making the plan, once. FFTW's are short when it has the wisdom already.
    pub planning: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recipe: Option<String>,
}

/// One race.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub suite: String,
    /// `f32` or `f64`, followed by ` inverse` for an inverse transform.
    pub series: String,
    pub shape: Vec<usize>,
    pub ours: Option<Time>,
    /// Fastest first.
    pub rivals: Vec<Time>,
}

impl Results {
    /// Adds the rows of `newer`, which replace those of the same races.
    pub fn merge(&mut self, newer: Results) {
        let same =
            |a: &Row, b: &Row| (&a.suite, &a.series, &a.shape) == (&b.suite, &b.series, &b.shape);
        for row in newer.rows {
            match self.rows.iter_mut().find(|old| same(old, &row)) {
                Some(old) => *old = row,
                None => self.rows.push(row),
            }
        }
        self.versions.extend(newer.versions);
        self.cpu = newer.cpu;
    }

    /// The rows of one suite that have a ratio, with it.
    pub fn ratios<'a>(&'a self, suite: &'a Suite) -> impl Iterator<Item = (&'a Row, f64)> {
        let rows = self.rows.iter().filter(|row| row.suite == suite.name);
        rows.filter_map(|row| Some((row, row.ratio()?)))
    }

    /// A Markdown table of each goal's geometric mean and worst size beside their targets.
    pub fn summary(&self, suites: &[Suite]) -> String {
        let mut table = String::from("| work | races | geometric mean | worst | at | target |\n");
        table += "|---|---|---|---|---|---|\n";
        for suite in suites {
            table.extend(suite.goals.iter().filter_map(|goal| self.score(suite, goal)));
        }
        table
    }

    fn score(&self, suite: &Suite, goal: &Goal) -> Option<String> {
        let covered = |shape: &[usize]| goal.points.contains(&shape.iter().product());
        let ratios: Vec<_> = self.ratios(suite).filter(|(row, _)| covered(&row.shape)).collect();
        let &(row, worst) = ratios.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
        let mean = (ratios.iter().map(|(_, r)| r.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let figures = [("mean", mean, goal.mean), ("worst", worst, goal.worst)];
        let met =
            figures.iter().all(|&(_, figure, target)| target.is_none_or(|least| figure >= least));
        let targets =
            figures.iter().filter_map(|(name, _, target)| Some(format!("{name} {}", (*target)?)));
        let shapes = suite.shapes.iter().filter(|shape| covered(shape)).count();
        Some(format!(
            "| {} | {} of {} | {mean:.2} | {worst:.2} | {} {} | {}: {} |\n",
            goal.title,
            ratios.len(),
            2 * suite.kinds.len() * shapes,
            size(&row.shape),
            row.series,
            targets.collect::<Vec<_>>().join(", "),
            if met { "met" } else { "missed" },
        ))
    }
}

impl Row {
    /// The fastest rival's time over ours.
    pub fn ratio(&self) -> Option<f64> {
        Some(self.rivals.first()?.seconds / self.ours.as_ref()?.seconds)
    }

    /// A line with the time that each library took to plan.
    pub fn planning(&self) -> String {
        let times = self.ours.iter().chain(&self.rivals);
        let times = times.map(|time| format!("{} {}", time.name, duration(time.planning)));
        format!("{:>24}  {}", "planning:", times.collect::<Vec<_>>().join(", "))
    }
}

/// The heading over rows.
pub const HEADING: &str =
    "series              size    radixon  ratio  rivals, fastest first (* in place); recipe";

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ours = self.ours.as_ref().map_or("-".into(), |ours| duration(ours.seconds));
        let ratio = self.ratio().map_or("-".into(), |ratio| format!("{ratio:.2}"));
        write!(f, "{:<12}{:>12} {ours:>10} {ratio:>6} ", self.series, size(&self.shape))?;
        for (index, rival) in self.rivals.iter().enumerate() {
            let comma = if index > 0 { "," } else { "" };
            let star = if rival.form == rivals::Form::InPlace.name() { "*" } else { "" };
            write!(f, "{comma} {}{star} {}", rival.name, duration(rival.seconds))?;
            if let Some(recipe) = &rival.recipe {
                write!(f, " by {recipe}")?;
            }
        }
        match self.ours.as_ref().and_then(|ours| ours.recipe.as_ref()) {
            Some(recipe) => write!(f, "; {recipe}"),
            None => Ok(()),
        }
    }
}

/// A shape as the command line takes it: `1000`, `2^20`, `64x64`.
pub fn size(shape: &[usize]) -> String {
    let power = |n: usize| n.is_power_of_two() && (shape.len() == 1 || n > 4096);
    let length = |&n: &usize| if power(n) { format!("2^{}", n.ilog2()) } else { n.to_string() };
    shape.iter().map(length).collect::<Vec<_>>().join("x")
}

/// Three significant digits and a unit.
fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}
