//! The Gray permutation, by its cycles.
//!
//! The cycles within [2^l, 2^(l+1)) all have the least power of two above l as their length, c.
//! Each has one leader, in which bit l and the bits l - 2^i are set. Swapping each element of a
//! cycle with the next gives the inverse permutation, and the same swaps backwards the permutation.
//!
//! Sixteen cycles are followed at once, in blocks. With k = 16·h + j,
//!
//! ```text
//! gray(k) = 16·gray(h) + (gray(j) xor 8·(h mod 2))
//! ```
//!
//! so blocks follow the cycles of h. As c steps take k to k xor (k >> c), a block comes back from
//! a round with its places changed by the xor of a constant, if c is at least 4.

use std::mem::swap;

use super::{prefetch_all, require_power_of_two};
use crate::Result;
use crate::toolkit::bits::{BitSubsets, Bits};

const HALF: usize = 8;
const BLOCK: usize = 2 * HALF;
type Block<T> = [[T; HALF]; 2];

/// The blocks before this one have cycles shorter than 4, so their elements go singly.
const FIRST_BLOCK: usize = 4;

/// How many cycles ahead blocks are prefetched, since no hardware prefetcher follows a cycle.
/// Further ahead, they would evict each other.
const AHEAD: usize = 3;

/// Moves element k to place `k.gray()`. The length must be a power of two.
///
/// ```
/// let mut data = [0, 1, 2, 3, 4, 5, 6, 7];
/// radixon::toolkit::permute::gray(&mut data)?;
/// assert_eq!(data, [0, 1, 3, 2, 7, 6, 4, 5]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn gray<T>(data: &mut [T]) -> Result<()> {
    permute::<T, false>(data)
}

/// Undoes [`gray`]: place k gets element `k.gray()`. The length must be a power of two.
pub fn inverse_gray<T>(data: &mut [T]) -> Result<()> {
    permute::<T, true>(data)
}

fn permute<T, const INVERSE: bool>(data: &mut [T]) -> Result<()> {
    require_power_of_two("the Gray permutation", data.len())?;
    for_each_cycle(2, data.len().min(FIRST_BLOCK * BLOCK), |cycle, _| {
        for_each_link::<INVERSE>(cycle, |k, next| data.swap(k, next));
    });
    let blocks: &mut [Block<T>] = data.as_chunks_mut().0.as_chunks_mut().0;
    for_each_cycle(FIRST_BLOCK, blocks.len(), |cycle, mut ahead| {
        let leader = cycle[0];
        let twist = (leader * BLOCK).unbounded_shr(cycle.len() as u32) % BLOCK;
        if INVERSE {
            xor_places(&mut blocks[leader], twist);
        }
        prefetch_all(blocks.as_ptr().wrapping_add(ahead));
        for_each_link::<INVERSE>(cycle, |h, next| {
            ahead = ahead.gray();
            prefetch_all(blocks.as_ptr().wrapping_add(ahead));
            let [block, next] = blocks.get_disjoint_mut([h, next]).expect("a cycle has no repeats");
            swap_with_images(block, next, h % 2);
        });
        if !INVERSE {
            xor_places(&mut blocks[leader], twist);
        }
    });
    Ok(())
}

/// Visits every cycle between two powers of two, with the leader of a later one.
#[inline]
fn for_each_cycle(start: usize, end: usize, mut visit: impl FnMut(&[usize], usize)) {
    let mut cycle = [0; usize::BITS as usize];
    for level in start.ilog2()..end.checked_ilog2().unwrap_or(0) {
        let cycle = &mut cycle[..(level as usize + 1).next_power_of_two()];
        let fixed = (0..=level.ilog2()).fold(1 << level, |bits, i| bits | 1 << (level - (1 << i)));
        let free = usize::low_mask(level) & !fixed;
        let mut ahead = (0..AHEAD).fold(0, |subset, _| subset.next_subset(free));
        for subset in BitSubsets::new(free) {
            let mut index = fixed | subset;
            cycle.fill_with(|| {
                let next = index.gray();
                std::mem::replace(&mut index, next)
            });
            visit(cycle, fixed | ahead);
            ahead = ahead.next_subset(free);
        }
    }
}

#[inline]
fn for_each_link<const INVERSE: bool>(cycle: &[usize], mut link: impl FnMut(usize, usize)) {
    for step in 1..cycle.len() {
        let i = if INVERSE { step } else { cycle.len() - step };
        link(cycle[i - 1], cycle[i]);
    }
}

/// An index picks the half, since a branch on `odd` would be mispredicted half the time.
#[inline]
fn swap_with_images<T>(block: &mut Block<T>, next: &mut Block<T>, odd: usize) {
    for (half, elements) in block.iter_mut().enumerate() {
        let images = &mut next[half ^ odd];
        for (j, element) in elements.iter_mut().enumerate() {
            swap(element, &mut images[(half * HALF + j).gray() % HALF]);
        }
    }
}

fn xor_places<T>(block: &mut Block<T>, twist: usize) {
    if twist != 0 {
        let elements = block.as_flattened_mut();
        (0..BLOCK).filter(|&j| j < j ^ twist).for_each(|j| elements.swap(j, j ^ twist));
    }
}
