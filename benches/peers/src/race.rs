//! One race: plan every contender, check that the results agree, then time them in alternating
//! rounds on the same arrays and take medians.

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use rivals::{Case, Form, Kind, Library, Runner};

use crate::arena::Arena;
use crate::results::Time;

/// Runs longer than this many seconds get no warm-up, since they sweep the caches themselves, and a
/// third of the rounds.
const LONG_RUN: f64 = 0.015;

/// A library entered for a race.
pub struct Entry<'a> {
    pub name: &'a str,
    pub library: &'a dyn Library,
    /// How far past a 64-byte boundary its arrays start.
    pub offset: usize,
}

/// How long to time.
#[derive(Clone, Copy)]
pub struct Pace {
    pub rounds: usize,
    /// The least time that a contender runs for in each round.
    pub seconds: f64,
}

/// One form of one entry.
struct Contender {
    entry: usize,
    form: Form,
    offset: usize,
    runner: Runner,
    planning: f64,
    /// Seconds for one run, from each round.
    rounds: Vec<f64>,
}

/// The time of each entry in its fastest form, or `None` if it has no form of this case.
pub fn race(case: &Case, entries: &[Entry], pace: Pace) -> Result<Vec<Option<Time>>> {
    let mut arena = Arena::new(case);
    let mut contenders = plan(case, entries, &mut arena)?;
    check(case, entries, &mut contenders, &mut arena)?;

    for round in 0..pace.rounds {
        let racing = contenders.iter().filter(|contender| contender.entry > 0);
        let best = racing.map(Contender::fastest).fold(f64::INFINITY, f64::min);
        let count = contenders.len();
        // Each round starts one later, so that nobody always follows the same neighbour.
        for index in (0..count).map(|index| (index + round) % count) {
            let contender = &mut contenders[index];
            let long = contender.fastest() > LONG_RUN;
            // A peer that is far behind cannot change the ratio, and would take most of the time.
            let behind = contender.entry > 0 && contender.fastest() > 1.5 * best;
            let rounds = match (long, behind) {
                (true, true) => 1,
                (true, false) | (false, true) => (pace.rounds / 3).max(3),
                (false, false) => pace.rounds,
            };
            if round < rounds {
                contender.time(&mut arena, pace.seconds);
            }
            if round == 0 && contender.runner.consumes {
                let normal = f64::from(f32::MIN_POSITIVE)..f64::INFINITY;
                let mut result = arena.result(contender.offset, contender.form);
                let sound = result.all(|value| value == 0.0 || normal.contains(&value.abs()));
                ensure!(sound, "{}'s data left the normal range", entries[contender.entry].name);
            }
        }
    }

    let best_form = |(index, entry): (usize, &Entry)| {
        let forms = contenders.iter().filter(|contender| contender.entry == index);
        let best = forms.min_by(|a, b| a.median().total_cmp(&b.median()))?;
        Some(Time {
            name: entry.name.into(),
            form: best.form.name().into(),
            seconds: best.median(),
            planning: best.planning,
            recipe: best.runner.recipe.clone(),
        })
    };
    Ok(entries.iter().enumerate().map(best_form).collect())
}

/// Plans a case without racing it, which leaves FFTW's wisdom on disk.
pub fn plan_only(case: &Case, entries: &[Entry]) -> Result<()> {
    plan(case, entries, &mut Arena::new(case)).map(drop)
}

fn plan(case: &Case, entries: &[Entry], arena: &mut Arena) -> Result<Vec<Contender>> {
    let mut contenders = Vec::new();
    for (entry, &Entry { name, library, offset }) in entries.iter().enumerate() {
        for &form in case.forms() {
            let start = Instant::now();
            // SAFETY: the arena was made for this case.
            let runner = unsafe { library.plan(case, form, arena.slots(offset)) };
            let planning = start.elapsed().as_secs_f64();
            if let Some(runner) = runner.with_context(|| format!("{name} cannot plan"))? {
                contenders.push(Contender {
                    entry,
                    form,
                    offset,
                    runner,
                    planning,
                    rounds: vec![],
                });
            }
        }
    }
    Ok(contenders)
}

/// Compares every contender's result with the first one's. A form that disagrees is left out, with
/// a warning, if another agrees: `ippsConvolve_64f` is wrong with short kernels when it picks its
/// own algorithm.
fn check(
    case: &Case,
    entries: &[Entry],
    all: &mut Vec<Contender>,
    arena: &mut Arena,
) -> Result<()> {
    let tolerance = match case.kind {
        // SciPy takes its chirp from a rounded angle, whose error grows with the length.
        Kind::Chirp => 1e-5,
        _ => case.precision.pick(1e-5, 1e-11),
    };
    let mut first: Option<(&str, Vec<f64>)> = None;
    let mut complaints = Vec::new();
    all.retain_mut(|contender| {
        if contender.form != Form::InPlace {
            arena.clear_output();
        }
        let slots = arena.filled(contender.offset, contender.runner.consumes);
        // SAFETY: these are the slots that it was planned with.
        unsafe { contender.runner.run(slots, 1) };
        let (name, form) = (entries[contender.entry].name, contender.form.name());
        let Some(factor) = contender.runner.factor else { return true };
        let result = arena.result(contender.offset, contender.form).map(|value| value * factor);
        let Some((other, expected)) = &first else {
            first = Some((name, result.collect()));
            return true;
        };
        let (error, norm) = result
            .zip(expected)
            .fold((0.0, 0.0), |(error, norm), (x, y)| (error + (x - y) * (x - y), norm + y * y));
        let error = f64::sqrt(error / norm);
        let agrees = error < tolerance;
        if !agrees {
            complaints.push(format!("{name} ({form}) differs from {other} by {error:.1e}"));
        }
        agrees
    });
    ensure!(complaints.is_empty() || all.len() > 1, "{}", complaints.join("; "));
    complaints.iter().for_each(|complaint| println!("left out of the next race: {complaint}"));
    Ok(())
}

impl Contender {
    /// Adds one round of at least `seconds`.
    fn time(&mut self, arena: &mut Arena, seconds: f64) {
        let consumes = self.runner.consumes;
        let limit = if consumes { arena.safe_passes() - 1 } else { usize::MAX };
        let (mut spent, mut runs, mut passes) = (0.0, 0, 1);
        while spent < seconds {
            let slots = arena.filled(self.offset, consumes);
            let mut timed = |passes: usize| {
                let start = Instant::now();
                // SAFETY: these are the slots that it was planned with.
                unsafe { self.runner.run(slots, passes) };
                start.elapsed().as_secs_f64()
            };
            // One pass brings back what the last contender or the filling pushed out of the caches,
            // and tells how many fit in the time. A long one is the measurement itself.
            let first = timed(1);
            if first > LONG_RUN && runs == 0 {
                (spent, runs) = (first, slots.count);
                break;
            }
            passes = passes.max((seconds / first).ceil() as usize).min(limit);
            spent += timed(passes);
            runs += passes * slots.count;
        }
        self.rounds.push(spent / runs as f64 - self.runner.overhead);
    }

    fn fastest(&self) -> f64 {
        self.rounds.iter().copied().reduce(f64::min).unwrap_or(0.0)
    }

    fn median(&self) -> f64 {
        median(self.rounds.clone())
    }
}

/// The middle one of some times.
pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2.0
}
