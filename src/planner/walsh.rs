//! The recipes for a Walsh transform, and what they cost.

use std::sync::Arc;

use super::sort_by_cost;
use super::{Candidate, Planner, Problem, checked_len};
use crate::sample::sealed::Vectorised;
use crate::simd::hint::LINE;
use crate::strategy::{Node, Walsh};
use crate::{Cpu, Error, Float, Recipe, Result, WalshOrder};

/// Refuses a length that is no power of two, and names the nearest that are.
pub(crate) fn checked_power_of_two(what: &str, len: usize) -> Result<usize> {
    if checked_len::<f32>(len)?.is_power_of_two() {
        return Ok(len);
    }
    let above = len.next_power_of_two();
    Err(Error::Invalid(format!(
        "{what} needs a length that is a power of two, not {len}; the nearest are {} and {above}",
        above / 2
    )))
}

/// The cycles that a pass takes for each vector, if its legs are so many vectors apart.
fn pass_cost(radix: usize, leg: usize, bytes: usize, gray: bool) -> f64 {
    let (cpu, leg) = (Cpu::detect(), leg.saturating_mul(bytes));
    // Legs a page apart share a set of L1, which has room for eight at the most.
    let crowd = radix * leg.min(4096) / 4096 / if gray { 2 } else { 1 };
    let arithmetic = 0.6 * f64::from(radix.ilog2()) + if gray { 2.0 } else { 0.0 };
    let caches = [(cpu.l1(), 5.0), (cpu.l2(), 0.3), (cpu.l3() / 3, 5.0)];
    let missed = caches.iter().filter(|cache| leg.saturating_mul(radix) > cache.0);
    let traffic = missed.map(|cache| cache.1).sum::<f64>() + 1.25 * crowd.saturating_sub(7) as f64;
    arithmetic.max(2.0).max(traffic * bytes as f64 / LINE as f64) + 0.1 * arithmetic
}

/// The cheapest passes from a leaf of so many vectors up to all of them, outermost first.
fn cheapest(
    radices: &[usize],
    [leaf, all]: [usize; 2],
    bytes: usize,
    gray: bool,
) -> (Vec<usize>, f64) {
    // For blocks of leaf·2^i vectors: the radix of their own pass, and the cost of all within.
    let mut best = vec![(1, 0.0)];
    for bits in 1..=(all / leaf).ilog2() {
        let options = radices.iter().filter(|radix| radix.ilog2() <= bits).map(|&radix| {
            let below = bits - radix.ilog2();
            (radix, best[below as usize].1 + pass_cost(radix, leaf << below, bytes, gray))
        });
        best.push(options.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a radix 2"));
    }
    let levels = std::iter::successors(Some(best.len() - 1), |&bits| {
        Some(bits - best[bits].0.ilog2() as usize)
    });
    (levels.take_while(|&bits| bits > 0).map(|bits| best[bits].0).collect(), best[best.len() - 1].1)
}

impl Planner {
    /// The recipes for a Walsh transform, cheapest first: by the plain network and by the Gray one.
    /// [`WalshOrder::Gray`] is what the latter yields, and has only that.
    pub fn walsh_candidates<T: Float>(
        &self,
        len: usize,
        order: WalshOrder,
    ) -> Result<Vec<Candidate>> {
        self.propose_walsh::<T>(len, order)
    }

    pub(crate) fn propose_walsh<E: Vectorised>(
        &self,
        len: usize,
        order: WalshOrder,
    ) -> Result<Vec<Candidate>> {
        let len = checked_power_of_two("a Walsh transform", len)?;
        let fitting = self.row_kernels::<E>()?.widths().find(|kernels| kernels.lanes <= len);
        let kernels = fitting.expect("one lane fits");
        let (lanes, mut found) = (kernels.lanes, Vec::<Candidate>::new());
        let (radices, bytes) = (Vec::from_iter(kernels.radices()), lanes * size_of::<E>());
        // The two longest leaves that fit, with all radices and without the largest.
        let leaves = Vec::from_iter(kernels.leaves().filter(|&leaf| leaf <= len));
        for (&leaf, skipped) in leaves.iter().rev().take(2).flat_map(|leaf| [(leaf, 0), (leaf, 1)])
        {
            let radices = &radices[..(radices.len() - skipped).max(1)];
            for gray in [false, true].into_iter().filter(|&gray| gray || order != WalshOrder::Gray)
            {
                // Only a permutation that reverses the bits is done on whole vectors.
                let shuffle = match order {
                    WalshOrder::Natural if gray => 4.0 * lanes as f64,
                    WalshOrder::Natural | WalshOrder::Gray => 0.0,
                    _ => 6.0,
                };
                let stages = f64::from(leaf.ilog2() + lanes.ilog2()) + if gray { 3.0 } else { 0.0 };
                let (mut passes, cost) =
                    cheapest(radices, [leaf / lanes, len / lanes], bytes, gray);
                passes.push(leaf);
                let recipe = Recipe(Node::Walsh { gray, radices: passes });
                let cost = (cost + (0.6 * stages).max(2.0) + shuffle) * (len / lanes) as f64;
                if found.iter().all(|known| known.recipe != recipe) {
                    found.push(Candidate { recipe, cost });
                }
            }
        }
        sort_by_cost(&mut found, |each| each.cost);
        Ok(found)
    }

    pub(crate) fn walsh_recipe<T: Float>(&self, len: usize, order: WalshOrder) -> Result<Recipe> {
        self.choose::<T>(Problem::Walsh(order), len)
    }

    pub(crate) fn walsh_line<E: Vectorised>(
        &self,
        recipe: &Recipe,
        order: WalshOrder,
    ) -> Result<Arc<Walsh<E>>> {
        Walsh::new(self.row_kernels()?, recipe, order).map(Arc::new)
    }
}
