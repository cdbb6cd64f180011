//! The choice of a head and of partitions, by the cycles that they take for each sample.

use crate::Sample;
use crate::planner::Model;

/// The lengths that a head can have, and with it the blocks of the first stage.
const HEADS: [usize; 4] = [32, 64, 128, 256];
/// How much longer a stage's blocks can be than those before.
const GROWTHS: [usize; 3] = [4, 8, 16];
/// The first stage does a block's work in one call, so it must not have more partitions than a
/// following stage can leave to it.
const FIRST_PARTITIONS: usize = 32;
/// The most rows that one pass can fold a transform into.
pub(super) const MAX_ROWS: usize = 16;
/// What a stage's calls of kernels cost for each block, in cycles.
const CALLS: f64 = 400.0;

/// A run of equal partitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Partitions {
    /// The length of each, a power of two.
    pub(super) block: usize,
    /// The first tap: `block` for the first stage, and twice that for the others.
    pub(super) offset: usize,
    pub(super) count: usize,
}

/// How a matrix of responses is cut up. Responses fit the filters with an equal layout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) inputs: usize,
    pub(super) outputs: usize,
    pub(super) taps: usize,
    pub(super) head: usize,
    pub(super) stages: Vec<Partitions>,
}

/// The complex points in the transform of two blocks.
pub(super) const fn points<S: Sample>(block: usize) -> usize {
    if S::IS_COMPLEX { 2 * block } else { block }
}

struct Costs {
    model: Model,
    taps: usize,
    /// Points for each sample of a block.
    density: usize,
    longest_block: usize,
    /// Transforms in either direction for each response in the matrix.
    transforms: f64,
    /// Cycles for one term of a sum of products.
    product: f64,
}

impl Costs {
    fn stage(&self, Partitions { block, count, .. }: Partitions) -> f64 {
        let passes = f64::from((block * self.density).ilog2());
        let transform = (1.6 * passes + 8.0) / self.model.lanes as f64;
        let point = self.transforms * transform + count as f64 * self.product;
        point * self.density as f64 + CALLS / block as f64
    }

    /// The cheapest stages for the taps from `offset` on, the first of them with this `block`.
    fn cheapest(&self, block: usize, offset: usize) -> (f64, Vec<Partitions>) {
        let until =
            |end: usize| Partitions { block, offset, count: (end - offset).div_ceil(block) };
        let last = until(self.taps);
        let allowed = offset > block || last.count <= FIRST_PARTITIONS;
        let mut best = (if allowed { self.stage(last) } else { f64::INFINITY }, vec![last]);
        for next in GROWTHS.map(|growth| growth * block) {
            if next <= self.longest_block && 2 * next < self.taps {
                let (stage, (rest, stages)) = (until(2 * next), self.cheapest(next, 2 * next));
                if self.stage(stage) + rest < best.0 {
                    best = (self.stage(stage) + rest, [vec![stage], stages].concat());
                }
            }
        }
        best
    }
}

impl Layout {
    /// For `paths` responses that are not empty, of which the longest has `taps`.
    pub(super) fn new<S: Sample>(
        model: Model,
        [inputs, outputs, paths]: [usize; 3],
        taps: usize,
        max_block: usize,
    ) -> Self {
        // A row's transform is the longest step, and should not be much more than a call's work.
        let longest_row = max_block.saturating_mul(64).clamp(1 << 12, 1 << 15);
        let density = points::<S>(1);
        let spectra = taps as f64 * (density * model.size * (paths + inputs)) as f64;
        let bytes_per_cycle = if spectra < model.cpu.l2() as f64 { 32.0 } else { 16.0 };
        let costs = Costs {
            model,
            taps,
            density,
            longest_block: MAX_ROWS * longest_row / density,
            transforms: (inputs + outputs) as f64 / paths as f64,
            product: (2.0 * model.size as f64 / bytes_per_cycle).max(3.0 / model.lanes as f64),
        };
        let options = HEADS.map(|head| {
            let (cost, stages) =
                if head < taps { costs.cheapest(head, head) } else { (0.0, vec![]) };
            let head = head.min(taps);
            let direct = model.fir(head as f64, S::IS_COMPLEX);
            (cost + direct, Self { inputs, outputs, taps, head, stages })
        });
        options.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are heads").1
    }
}
