//! Binary splitting: a long product, taken as a balanced tree so that factors have equal sizes.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::engine::{self, Engine};
use super::invalid;
use crate::Result;

/// Progress is counted in this many levels of a tree, and all lower ones count as one more.
const COUNTED_LEVELS: u32 = 12;

/// Trees with fewer leaves than this for each thread are not worth sharing.
const LEAVES_PER_THREAD: u64 = 64;

/// Joins `leaf(k)` for every k of `range` by an associative operation, in a balanced tree.
///
/// If the values grow as they are joined, n leaves cost about log n products of the final size.
/// Subtrees are shared among the threads of [`with_planner`](super::with_planner).
///
/// ```
/// use radixon::number::{BigInt, binary_split};
///
/// let factorial = binary_split(1..26, |k| Ok(BigInt::from(k)), |a, b| a * b)?;
/// assert_eq!(factorial.to_string(), "15511210043330985984000000");
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn binary_split<V: Send>(
    range: Range<u64>,
    leaf: impl Fn(u64) -> Result<V> + Sync,
    join: impl Fn(V, V) -> Result<V> + Sync,
) -> Result<V> {
    fold(range, &leaf, &|left, right, _| join(left, right))
}

type Leaf<'a, V> = dyn Fn(u64) -> Result<V> + Sync + 'a;
/// Also gets the leaves that its operands cover.
type Join<'a, V> = dyn Fn(V, V, Range<u64>) -> Result<V> + Sync + 'a;

/// As [`binary_split`]. It counts as one whole stage of progress.
pub(super) fn fold<V: Send>(range: Range<u64>, leaf: &Leaf<V>, join: &Join<V>) -> Result<V> {
    if range.is_empty() {
        return Err(invalid(format!("the range {range:?} has no terms to join")));
    }
    let leaves = range.end - range.start;
    if leaves == 1 {
        return leaf(range.start);
    }
    let counted = leaves.ilog2().min(COUNTED_LEVELS);
    let tree = Tree { leaf, join, counted, weight: 1.0 / leaves as f64 / f64::from(counted + 1) };
    let (planner, monitor) =
        engine::with(|engine| (engine.planner.clone(), engine.monitor.clone()));
    let threads = planner.threads() as u64;
    if threads == 1 || leaves < threads * LEAVES_PER_THREAD {
        return engine::keeping_tables(|| tree.node(range, 0, &mut Vec::new()));
    }

    // Subtrees take a thread each. Above them, every product is shared by all threads.
    let depth = (4 * threads).ilog2();
    let mut ranges = vec![range.clone()];
    for _ in 0..depth {
        ranges = ranges.into_iter().flat_map(halves).collect();
    }
    let (serial, ready) = (planner.clone().with_threads(1), Mutex::new(Vec::new()));
    planner.workers.run(ranges.into_iter(), |range| {
        let engine = Engine::new(serial.clone(), monitor.clone());
        let value = engine.run(|| tree.node(range.clone(), depth, &mut Vec::new()));
        ready.lock().unwrap_or_else(PoisonError::into_inner).push((range, value));
    });
    let mut ready = ready.into_inner().unwrap_or_else(PoisonError::into_inner);
    engine::keeping_tables(|| tree.node(range, 0, &mut ready))
}

struct Tree<'a, V> {
    leaf: &'a Leaf<'a, V>,
    join: &'a Join<'a, V>,
    /// The last level that counts as progress, and the part of it that a leaf has in each.
    counted: u32,
    weight: f64,
}

impl<V> Tree<'_, V> {
    /// The value of `range`, which is taken from `ready` if it is there.
    fn node(
        &self,
        range: Range<u64>,
        depth: u32,
        ready: &mut Vec<(Range<u64>, Result<V>)>,
    ) -> Result<V> {
        if let Some(at) = ready.iter().position(|(done, _)| *done == range) {
            return ready.swap_remove(at).1;
        }
        let leaves = range.end - range.start;
        let value = if leaves == 1 {
            (self.leaf)(range.start)?
        } else {
            let [left, right] = halves(range.clone());
            let left = self.node(left, depth + 1, ready)?;
            (self.join)(left, self.node(right, depth + 1, ready)?, range)?
        };
        if depth <= self.counted {
            engine::advance(leaves as f64 * self.weight)?;
        }
        Ok(value)
    }
}

fn halves(range: Range<u64>) -> [Range<u64>; 2] {
    let middle = range.start.midpoint(range.end);
    [range.start..middle, middle..range.end]
}
