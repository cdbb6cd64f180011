//! The autotuner: candidates challenge the fastest recipe so far, one at a time.
//!
//! A machine's speed drifts by more than most recipes differ. So only times taken back to back
//! are compared, and only two plans are alive at once, which also bounds the memory.

use std::mem::discriminant;
use std::time::{Duration, Instant};

use super::sort_by_cost;
use super::{Candidate, Planner, Problem};
use crate::kernel::Buffer;
use crate::strategy::{Node, Workers};
use crate::{Float, Recipe, Result, Sample};

/// How long a sample runs: far above the clock's resolution, far below the drift.
const SAMPLE: Duration = Duration::from_micros(50);
/// A challenger must be this much faster, so that noise does not unseat an equal.
const MARGIN: f64 = 0.985;
/// After so many rounds, a challenger whose median ratio is above this has lost.
const ROUNDS: [(usize, f64); 4] = [(1, 1.4), (3, 1.06), (7, 1.0), (11, MARGIN)];

/// How hard a planner looks for the fastest recipe.
///
/// ```
/// use std::time::Duration;
/// use radixon::{Effort, Planner};
///
/// let planner = Planner::new().with_effort(Effort::Measure);
/// let fft = planner.with_time_budget(Duration::from_millis(20)).fft::<f32>(1920)?;
/// assert_eq!(fft.recipe().len(), 1920);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// Take the profile's recipe, or else the cost model's. Nothing is timed, so the choice is the
    /// same in every run.
    #[default]
    Estimate,
    /// Time the candidates, on data of its own. A planner and its clones time each length once.
    Measure,
}

/// The fastest recipe that the planner's time budget finds, on one thread.
pub(super) fn fastest<T: Float>(planner: &Planner, problem: Problem, len: usize) -> Result<Recipe> {
    let start = Instant::now();
    let planner = &Planner { workers: Workers::new(1), ..planner.clone() };
    let (first, clock) = (planner.estimate::<T>(problem, len)?, (start, planner.budget));
    match problem {
        Problem::Fft => tournament(
            (first, planner.candidates::<T>(len)?),
            clock,
            |recipe| planner.fft_from_recipe::<T>(recipe),
            |plan, input, output| plan.forward_into(input, output),
        ),
        Problem::Walsh(order) => tournament(
            (first, planner.walsh_candidates::<T>(len, order)?),
            clock,
            |recipe| planner.walsh_from_recipe::<T>(recipe, order),
            |plan, input, output| plan.forward_into(input, output),
        ),
    }
}

fn tournament<S: Sample, P>(
    (mut best, candidates): (Recipe, Vec<Candidate>),
    (start, budget): (Instant, Duration),
    plan: impl Fn(&Recipe) -> Result<P>,
    run: impl Fn(&mut P, &[S], &mut [S]) -> Result<()>,
) -> Result<Recipe> {
    let (mut champion, len) = (plan(&best)?, best.len());
    // The cheapest of each strategy first, as the model is surer within a strategy than between.
    let strategy = |i: usize| {
        let node = &candidates[i].recipe.0;
        (discriminant(node), matches!(node, Node::Walsh { gray: true, .. }))
    };
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    order.sort_by_cached_key(|&i| (0..i).any(|earlier| strategy(earlier) == strategy(i)));

    let part = |value: usize| S::Real::from_f64(value as f64);
    let sample = |_, j: usize| S::from_parts(part(j % 17), part(j % 5));
    let (input, mut output) = (Buffer::table(1, len, sample)?, Buffer::zeroed(len)?);
    let mut time = |plan: &mut P, runs: u32| {
        let start = Instant::now();
        (0..runs).try_for_each(|_| run(plan, &input, &mut output)).map(|()| start.elapsed())
    };
    let mut runs = 1;
    while time(&mut champion, runs)? < SAMPLE || time(&mut champion, runs)? < SAMPLE {
        runs *= 2;
    }
    for recipe in order.into_iter().map(|i| &candidates[i].recipe) {
        if start.elapsed() >= budget {
            break;
        }
        if *recipe == best {
            continue;
        }
        let (mut challenger, mut ratios) = (plan(recipe)?, Vec::new());
        // The run before each sample brings the plan's own tables and scratch back into cache.
        let mut warm = |plan: &mut P| time(plan, 1).and_then(|_| time(plan, runs));
        let mut wins = true;
        for (rounds, limit) in ROUNDS {
            while wins && ratios.len() < rounds && start.elapsed() < budget {
                ratios.push(warm(&mut challenger)?.div_duration_f64(warm(&mut champion)?));
            }
            sort_by_cost(&mut ratios, |&ratio| ratio);
            wins &= ratios.len() >= rounds.min(3) && ratios[ratios.len() / 2] < limit;
        }
        if wins {
            (champion, best) = (challenger, recipe.clone());
        }
    }
    Ok(best)
}
