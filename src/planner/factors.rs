//! Ways to write a length as a product of radices, cheapest first.

use super::cost::Model;
use super::sort_by_cost;
use crate::Float;
use crate::kernel::{Kernels, MAX_ODD, RADICES, RING_WIDTH};
use crate::modular::small_factors;

/// The cheapest passes for each divisor of a length.
pub(super) struct Factors {
    /// The usable radices, largest first, each with the cost of its pass.
    radices: Vec<(usize, f64)>,
    /// The divisors, rising, each with its least cost, which is infinite if it has no passes.
    divisors: Vec<(usize, f64)>,
}

impl Factors {
    /// For column transforms.
    pub(super) fn new<T: Float>(kernels: &Kernels<T>, len: usize) -> Self {
        let primes = small_factors(len, MAX_ODD).0;
        let unrolled = RADICES.iter().filter(|&&radix| kernels.has_pass(radix));
        let radices = unrolled.chain(primes.iter().filter(|p| !RADICES.contains(p))).copied();
        Self::with_radices(Model::new(kernels), len, &primes, radices)
    }

    /// For the passes of a product.
    fn reversible<T: Float>(kernels: &Kernels<T>, len: usize) -> Self {
        let radices = RADICES.iter().copied().filter(|&radix| kernels.has_undo(radix));
        Self::with_radices(Model::new(kernels), len, &small_factors(len, 5).0, radices)
    }

    fn with_radices(
        model: Model,
        len: usize,
        primes: &[usize],
        radices: impl Iterator<Item = usize>,
    ) -> Self {
        let mut radices: Vec<_> =
            radices.filter(|&r| len.is_multiple_of(r)).map(|r| (r, model.pass(r))).collect();
        sort_by_cost(&mut radices, |&(radix, _)| -(radix as f64));
        radices.dedup_by_key(|entry| entry.0);

        let mut divisors = vec![(1, 0.0)];
        for powers in primes.chunk_by(|p, q| p == q) {
            for i in 0..divisors.len() * powers.len() {
                divisors.push((divisors[i].0 * powers[0], f64::INFINITY));
            }
        }
        divisors.sort_by_key(|entry| entry.0);
        let mut factors = Self { radices, divisors };
        for i in 1..factors.divisors.len() {
            let steps = factors.steps(factors.divisors[i].0);
            factors.divisors[i].1 = steps.map(|step| step.2).fold(f64::INFINITY, f64::min);
        }
        factors
    }

    /// Each radix that divides `len`, with its cost, and the least cost of all of `len` through it.
    fn steps(&self, len: usize) -> impl Iterator<Item = (usize, f64, f64)> {
        let dividing = self.radices.iter().filter(move |(radix, _)| len.is_multiple_of(*radix));
        dividing.map(move |&(radix, cost)| (radix, cost, cost + self.least(len / radix)))
    }

    fn least(&self, len: usize) -> f64 {
        let index = self.divisors.binary_search_by_key(&len, |entry| entry.0);
        index.map_or(f64::INFINITY, |index| self.divisors[index].1)
    }

    fn cheapest_pass(&self) -> f64 {
        self.radices.iter().map(|entry| entry.1).fold(f64::INFINITY, f64::min)
    }

    pub(super) fn divisors(&self) -> impl Iterator<Item = usize> {
        self.divisors.iter().map(|entry| entry.0)
    }

    /// The cheapest radices for a divisor above 1, largest first: the first pass has no twiddles.
    pub(super) fn best(&self, len: usize) -> Option<Vec<usize>> {
        let (mut radices, mut rest) = (Vec::new(), len);
        while rest > 1 {
            let radix = self
                .steps(rest)
                .filter(|step| step.2.is_finite())
                .min_by(|a, b| a.2.total_cmp(&b.2))?
                .0;
            radices.push(radix);
            rest /= radix;
        }
        sort_by_cost(&mut radices, |&radix| -(radix as f64));
        (len > 1).then_some(radices)
    }

    /// Every set of radices that costs at most `slack` passes more than the cheapest.
    fn within(&self, len: usize, slack: f64) -> Vec<Vec<usize>> {
        let (mut found, budget) =
            (Vec::new(), self.least(len) * (1.0 + 1e-9) + slack * self.cheapest_pass());
        if len > 1 && budget.is_finite() {
            self.extend(&mut Vec::new(), len, budget, &mut found);
        }
        found
    }

    /// The sets of [`within`](Self::within), with each choice of a first radix, and if `ends` is 2,
    /// of a last one: those passes meet memory, which may prefer smaller ones.
    pub(super) fn orders(&self, len: usize, slack: f64, ends: usize) -> Vec<Vec<usize>> {
        let mut orders = self.within(len, slack);
        for end in 0..ends {
            let moved = |radices: &Vec<usize>, i: usize| {
                let mut radices = radices.clone();
                if end == 0 {
                    radices[..=i].rotate_right(1)
                } else {
                    radices[i..].rotate_left(1)
                }
                radices
            };
            let choices = |radices: &Vec<usize>| {
                let distinct =
                    (end..radices.len()).filter(|&i| i == end || radices[i] != radices[i - 1]);
                let mut all: Vec<_> = distinct.map(|i| moved(radices, i)).collect();
                all.resize(all.len().max(1), radices.clone());
                all
            };
            orders = orders.iter().flat_map(choices).collect();
        }
        orders
    }

    fn extend(
        &self,
        chosen: &mut Vec<usize>,
        len: usize,
        budget: f64,
        found: &mut Vec<Vec<usize>>,
    ) {
        /// Lengths with many divisors have thousands of sets that cost the same.
        const ENOUGH: usize = 24;
        if found.len() >= ENOUGH {
            return;
        }
        if len == 1 {
            return found.push(chosen.clone());
        }
        let largest = chosen.last().copied().unwrap_or(usize::MAX);
        for (radix, cost, _) in self.steps(len).filter(|step| step.0 <= largest && step.2 <= budget)
        {
            chosen.push(radix);
            self.extend(chosen, len / radix, budget - cost, found);
            chosen.pop();
        }
    }
}

/// The passes of a product of exactly `len` points, and their cost, if there are any.
pub(crate) fn product_of<T: Float>(kernels: &Kernels<T>, len: usize) -> Option<(Vec<usize>, f64)> {
    let (factors, model) = (Factors::reversible(kernels, len), Model::new(kernels));
    let lasts = [8, 16].into_iter().filter(|last| len.is_multiple_of(RING_WIDTH * last));
    let options = lasts.filter_map(|last| {
        let mut radices = factors.best(len / RING_WIDTH / last)?;
        radices.push(last);
        let cost = model.product(&radices);
        Some((radices, cost))
    });
    options.min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Products of at least `len` points, up to the next power of two, cheapest first.
pub(crate) fn products_from<T: Float>(kernels: &Kernels<T>, len: usize) -> Vec<(Vec<usize>, f64)> {
    // These odd parts leave no gap above an eighth; more would not pay for their passes.
    const ODD_PARTS: [usize; 8] = [1, 3, 5, 9, 15, 25, 27, 45];
    let (unit, len) = (8 * RING_WIDTH, len.max(16 * RING_WIDTH));
    let lens = ODD_PARTS.map(|odd| odd * unit * len.div_ceil(odd * unit).next_power_of_two());
    let lens = lens.into_iter().filter(|&candidate| candidate <= len.next_power_of_two());
    let mut products: Vec<_> = lens.filter_map(|len| product_of(kernels, len)).collect();
    sort_by_cost(&mut products, |each| each.1);
    products
}
