//! What each strategy proposes for a length, and at what cost.

use super::cost::Model;
use super::factors::{Factors, products_from};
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

/// How much dearer than the cheapest a set of radices may be, in a thorough search.
const SLACK: f64 = 0.15;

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
    search.found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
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

/// The radices and the panel width, in cache lines, for the columns of a matrix.
pub(crate) fn sweep<T: Float>(
    kernels: &Kernels<T>,
    rows: usize,
    width: usize,
) -> Option<(Vec<usize>, usize)> {
    let (radices, model) = (Factors::new(kernels, rows).best(rows)?, Model::new(kernels));
    let lines = panel_widths(&model, &radices, width)[0];
    Some((radices, lines))
}

/// Panel widths that cut the columns evenly, cheapest first.
fn panel_widths(model: &Model, radices: &[usize], width: usize) -> [usize; 5] {
    let lines = (width * model.size).div_ceil(LINE);
    let even = |limit: usize| lines.div_ceil(lines.div_ceil(limit)).max(2);
    let mut widths =
        [2, 4, 8, 16, 32].map(|limit| (even(limit), model.sweep(radices, width, even(limit))));
    widths.sort_by(|a, b| a.1.total_cmp(&b.1));
    widths.map(|entry| entry.0)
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
        let small = len * model.size <= model.cpu.l1() * 2;
        if self.thorough || !small || self.found.len() == start {
            self.matrix(&model, &factors);
        }
    }

    fn radix<T: Float>(&mut self, kernels: &Kernels<T>, factors: &Factors, last: usize) {
        let (rows, model) = (self.len / last, Model::new(kernels));
        // Its table of twiddles is as large as the data, which rules it out far beyond the cache.
        if self.len * model.size > model.cpu.l3() && rows > MAX_ODD {
            return;
        }
        let mut options = factors.within(rows, if self.thorough { SLACK } else { 0.0 });
        if self.thorough {
            let reversed = options.iter().map(|radices| radices.iter().rev().copied().collect());
            options.extend(reversed.collect::<Vec<_>>());
        }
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
            self.add(Node::Split(rows, last), cost + 1.3 * model.radix_traffic(self.len));
        }
    }

    fn matrix(&mut self, model: &Model, factors: &Factors) {
        let (len, least) = (self.len, model.lanes.max(2));
        let mut sides: Vec<_> =
            factors.divisors().filter(|&n1| n1.min(len / n1) >= least).collect();
        sides.sort_by_key(|&n1| n1.max(len / n1));
        let squarest = sides.first().map_or(0, |&n1| n1.max(len / n1));
        for n1 in sides.into_iter().filter(|&n1| n1.max(len / n1) <= 4 * squarest).take(24) {
            let (Some(columns), Some(rows)) = (factors.best(n1), factors.best(len / n1)) else {
                continue;
            };
            let widths = [panel_widths(model, &columns, len / n1), panel_widths(model, &rows, n1)];
            let stream = 2 * len * model.size > model.cpu.l3() / 2;
            let variants =
                [(0, 0, stream), (0, 0, !stream), (1, 0, stream), (0, 1, stream), (1, 1, stream)];
            for (rank, (i, j, stream)) in
                variants.into_iter().enumerate().take(if self.thorough { 5 } else { 1 })
            {
                let panels = [widths[0][i], widths[1][j]];
                let cost =
                    model.matrix([&columns, &rows], panels) * if rank == 1 { 1.1 } else { 1.0 };
                self.add(
                    Node::Matrix { columns: columns.clone(), rows: rows.clone(), panels, stream },
                    cost,
                );
            }
        }
    }

    fn by_convolution<T: Float>(&mut self, kernels: &'static Kernels<T>) {
        let (len, model, count) =
            (self.len, Model::new(kernels), if self.thorough { 3 } else { 1 });
        // A convolution inside a convolution would be slower than Bluestein's, and less accurate.
        // The primes up to 13 have a tighter bound on the error than even one would keep.
        if len > 13
            && u32::try_from(len).is_ok_and(is_prime)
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
