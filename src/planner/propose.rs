//! What each strategy proposes for a length, and at what cost.

use super::cost::Model;
use super::factors::{Factors, products_from};
use super::sort_by_cost;
use crate::kernel::{Kernels, MAX_ODD, RADICES, SplitRadix};
use crate::modular::{is_prime, small_factors};
use crate::simd::hint::LINE;
use crate::strategy::{Node, Recipe};
use crate::{Complex, Float};

/// A recipe that the planner weighed.
///
/// ```
/// for candidate in radixon::Planner::new().candidates::<f32>(1000)? {
///     println!("{:8.0} {}", candidate.cost, candidate.recipe);
///     assert_eq!(candidate.recipe.len(), 1000);
/// }
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// The recipe.
    pub recipe: Recipe,
    /// The cost model's estimate of one transform, in cycles.
    pub cost: f64,
}

/// By how many passes a set of radices may be dearer than the cheapest, where memory has a say.
const SLACK: f64 = 0.8;

/// The recipes for `len`, cheapest first. A `thorough` list has every strategy that applies, and
/// close rivals of each; otherwise those that cannot win are not worked out.
pub(super) fn candidates<T: Float>(
    kernels: &'static Kernels<T>,
    len: usize,
    thorough: bool,
) -> Vec<Candidate> {
    let mut search = Search { len, thorough, found: Vec::new() };
    if kernels.has_short(&[len]) {
        search.add(Node::Radix(vec![len]), Model::new(kernels).in_registers(&[len]));
    }
    let largest = match small_factors(len, MAX_ODD) {
        (primes, 1) => primes.last().copied().unwrap_or(1),
        (_, rest) => rest,
    };
    for (depth, kernels) in kernels.widths().enumerate() {
        // Narrower vectors only pay where wide ones would be left partly empty.
        if depth == 0 || (largest <= MAX_ODD && len * size_of::<Complex<T>>() <= 16 << 10) {
            let start = search.found.len();
            search.with_vector(kernels, largest <= MAX_ODD);
            search.found[start..]
                .iter_mut()
                .for_each(|found| narrow(&mut found.recipe.0, kernels.lanes, depth));
        }
    }
    if largest > 13 || thorough || search.found.is_empty() {
        search.by_convolution(kernels);
    }
    sort_by_cost(&mut search.found, |each| each.cost);
    search.found
}

/// Marks a recipe for a vector `depth` below the widest, unless it fits no wider one anyway.
fn narrow(node: &mut Node, lanes: usize, depth: usize) {
    if node.width() >= 2 * lanes {
        for _ in 0..depth {
            *node = Node::Narrow(Box::new(std::mem::replace(node, Node::Direct(0))));
        }
    }
}

/// A way to transform the columns of a matrix.
struct SweepChoice {
    radices: Vec<usize>,
    /// The width of a panel, in cache lines.
    lines: usize,
    cost: f64,
}

/// The radices and the panel width for an axis of an array, if its length has passes.
pub(crate) fn sweep<T: Float>(
    kernels: &Kernels<T>,
    rows: usize,
    width: usize,
) -> Option<(Vec<usize>, usize)> {
    let choices =
        sweeps(&Model::new(kernels), &Factors::new(kernels, rows), (rows, width), [true; 2]);
    choices.into_iter().next().map(|choice| (choice.radices, choice.lines))
}

/// Each order of radices with each panel that cuts the columns evenly, cheapest first.
fn sweeps(
    model: &Model,
    factors: &Factors,
    (rows, width): (usize, usize),
    strided: [bool; 2],
) -> Vec<SweepChoice> {
    let all = (width * model.size).div_ceil(LINE);
    let mut widths =
        [2, 4, 8, 16, 32].map(|limit| all.div_ceil(all.div_ceil(limit)).max(2)).to_vec();
    widths.dedup();
    let orders = match rows * width * model.size > model.cpu.l1() * 2 {
        true => factors.orders(rows, SLACK, 1 + usize::from(strided[1])),
        false => Vec::from_iter(factors.best(rows)),
    };
    let mut choices = Vec::new();
    for radices in orders {
        choices.extend(widths.iter().map(|&lines| {
            let cost = model.sweep(&radices, (width, lines), strided);
            SweepChoice { radices: radices.clone(), lines, cost }
        }));
    }
    sort_by_cost(&mut choices, |each| each.cost);
    choices
}

struct Search {
    len: usize,
    thorough: bool,
    found: Vec<Candidate>,
}

impl Search {
    fn add(&mut self, node: Node, cost: f64) {
        if !(self.thorough && self.found.iter().any(|found| found.recipe.0 == node)) {
            self.found.push(Candidate { recipe: Recipe(node), cost });
        }
    }

    fn with_vector<T: Float>(&mut self, kernels: &Kernels<T>, smooth: bool) {
        let (len, model) = (self.len, Model::new(kernels));
        // Long sums would break the tighter bound on the error of a smooth length.
        let longest = if small_factors(len, 13).1 > 1 { MAX_ODD } else { 63 };
        if (2 * kernels.lanes..=longest).contains(&len) {
            self.add(Node::Direct(len), model.direct(len));
        }
        if !smooth {
            return;
        }
        let (factors, start) = (Factors::new(kernels, len), self.found.len());
        let lasts = RADICES.iter().filter(|&&r| len.is_multiple_of(r) && kernels.has_turn(r));
        for &last in lasts.filter(|&&last| len / last >= kernels.lanes) {
            self.radix(kernels, &factors, last);
        }
        let small = len <= 1 << 12;
        if self.thorough || !small || self.found.len() == start {
            self.matrix(&model, &factors);
        }
    }

    fn radix<T: Float>(&mut self, kernels: &Kernels<T>, factors: &Factors, last: usize) {
        let (rows, model) = (self.len / last, Model::new(kernels));
        // Beyond L2 its table of twiddles, as large as the data, costs more than a matrix's second
        // sweep; and a matrix can use threads.
        let (bytes, l2) = (self.len * model.size, model.cpu.l2());
        if bytes > l2 && rows > MAX_ODD {
            return;
        }
        let mut options = match self.thorough || self.len > 1 << 12 {
            true => factors.orders(rows, SLACK, 1),
            false => Vec::from_iter(factors.best(rows)),
        };
        if kernels.has_short(&[rows, last]) {
            options.push(vec![rows]);
        }
        for mut radices in options {
            radices.push(last);
            let cost = if kernels.has_short(&radices) {
                model.in_registers(&radices)
            } else {
                model.radix(&radices)
            };
            self.add(Node::Radix(radices), cost);
        }
        if self.len.is_power_of_two() && rows >= SplitRadix::<T>::MIN_LEN {
            let cost = model.split(rows, last / kernels.lanes) + model.turn(rows, last);
            self.add(
                Node::Split(rows, last),
                cost + 1.3 * model.radix_traffic(self.len, [4, last]),
            );
        }
    }

    fn matrix(&mut self, model: &Model, factors: &Factors) {
        let (len, least) = (self.len, model.lanes.max(2));
        let mut sides: Vec<_> =
            factors.divisors().filter(|&n1| n1.min(len / n1) >= least).collect();
        sort_by_cost(&mut sides, |&n1| n1.max(len / n1) as f64);
        let squarest = sides.first().map_or(0, |&n1| n1.max(len / n1));
        let (ratio, count) = if self.thorough { (8, 24) } else { (2, 6) };
        for n1 in sides.into_iter().filter(|&n1| n1.max(len / n1) <= ratio * squarest).take(count) {
            let first = sweeps(model, factors, (n1, len / n1), [true, false]);
            let second = sweeps(model, factors, (len / n1, n1), [false, true]);
            let stream = 8 * len * model.size >= model.cpu.l3();
            let rivals =
                (1..6).flat_map(|i| [(i, 0, stream), (0, i, stream)]).chain([(0, 0, !stream)]);
            for (i, j, streams) in [(0, 0, stream)]
                .into_iter()
                .chain(rivals.filter(|_| self.thorough).collect::<Vec<_>>())
            {
                let (Some(first), Some(second)) = (first.get(i), second.get(j)) else { continue };
                let cost = first.cost + model.transpose(n1, len / n1) + second.cost;
                let (columns, rows) = (first.radices.clone(), second.radices.clone());
                let node = Node::Matrix {
                    columns,
                    rows,
                    panels: [first.lines, second.lines],
                    stream: streams,
                };
                self.add(node, if streams == stream { cost } else { 1.02 * cost });
            }
        }
    }

    fn by_convolution<T: Float>(&mut self, kernels: &'static Kernels<T>) {
        let (len, model, count) =
            (self.len, Model::new(kernels), if self.thorough { 3 } else { 1 });
        // A convolution inside a convolution would be slower than Bluestein's, and less accurate.
        // The primes up to 13 have a tighter bound on the error than even one would keep.
        if len > 13
            && u32::try_from(len).is_ok_and(|len| is_prime(len.into()))
            && small_factors(len - 1, MAX_ODD).1 == 1
        {
            let inner = candidates(kernels, len - 1, false).into_iter();
            for inner in
                inner.filter(|inner| !matches!(inner.recipe.0, Node::Bluestein(..))).take(count)
            {
                self.add(Node::Rader(Box::new(inner.recipe.0)), model.rader(len, inner.cost));
            }
        }
        // For a smooth length, it would break the tighter bound on the error.
        if small_factors(len, 13).1 > 1 || self.found.is_empty() {
            for (radices, cost) in products_from(kernels, 2 * len - 2).into_iter().take(count) {
                self.add(Node::Bluestein(len, radices), cost + model.stream(4 * len, 6 * len));
            }
        }
    }
}
