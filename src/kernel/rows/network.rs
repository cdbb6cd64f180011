//! The sums and differences of a Walsh transform, in place and depth first.
//!
//! A stage halves each block. The plain network pairs an entry with the one half a block on, and
//! computes W\[j,k\] = (-1)^popcount(j & k). The Gray network pairs it with its mirror image, and
//! computes G\[j,k\] = grs(j)·W\[j, gray k\]; its stages run backwards give the transpose.
//!
//! ```text
//! plain   a b c d | a b c d         Gray   a b c d | d c b a
//! ```
//!
//! A pass does several stages on whole vectors. The last of a recipe, the *leaf*, also does those
//! within a vector. Half of the legs of a Gray pass walk backwards, so that only half as many
//! compete for a cache set.

use std::ops::Range;

use super::set::{Passes, RowKernels};
use super::{GRAIN, Steps, Task};
use crate::Cpu;
use crate::kernel::grid::{Io, Legs};
use crate::sample::sealed::Element;
use crate::simd::hint::{LINE, prefetch_onward};
use crate::simd::{Lanes, Loop, MAX_REALS};
use crate::toolkit::bits::const_usize::grs;

pub(super) const PLAIN: usize = 0;
pub(super) const GRAY: usize = 1;
pub(super) const UNGRAY: usize = 2;
/// Plain, with the first two stages between lanes moved from the leaf, which is bound by its
/// arithmetic, to a pass that waits for memory.
pub(super) const MOVED: usize = 3;

const fn is_gray(kind: usize) -> bool {
    kind == GRAY || kind == UNGRAY
}

/// Whether a plain pass does the stage of this index between lanes.
const fn has_lanes(kind: usize, leaf: bool, index: usize) -> bool {
    (kind == PLAIN && leaf) || (kind == MOVED && leaf == (index >= 2))
}

/// Step t is the butterfly at `t % leg` in block `t / leg`; the blocks that the steps reach are valid.
#[derive(Clone, Copy)]
pub(crate) struct PassArguments<E: 'static> {
    leg: usize,
    /// A factor of 1 that the compiler cannot remove: it moves half of the work to the FMA units.
    one: E,
    /// A leaf's factor.
    scale: E,
    /// Whether a Gray leaf also multiplies entry j, on the side where G has it, by grs(j).
    signed: bool,
    /// For [`descend`]: the network, which of its passes, and from which level.
    network: (*const Network<E>, usize, usize),
}

/// The sign of each lane, from `first` on: -1 where the index has `bit` set, or else its grs.
const fn signs<E: Element>(first: usize, bit: Option<usize>) -> [E; MAX_REALS] {
    let (mut signs, mut lane) = ([E::UNITS[0]; MAX_REALS], 0);
    while lane < MAX_REALS {
        signs[lane] = E::UNITS[match bit {
            Some(bit) => lane >> bit & 1,
            None => (grs(first + lane) < 0) as usize,
        }];
        lane += 1;
    }
    signs
}

/// The bit that a stage works on, and the ^ that finds an entry's partner.
const fn stage<const KIND: usize>(index: usize, len: usize) -> (usize, usize) {
    let last = (len.trailing_zeros() as usize).saturating_sub(1);
    let bit = if KIND == GRAY { last.saturating_sub(index) } else { index };
    (bit, if is_gray(KIND) { (2 << bit) - 1 } else { 1 << bit })
}

/// The stage of this index between the lanes of a vector, if it has that many.
#[inline(always)]
fn within<L: Lanes, const KIND: usize, const INDEX: usize>(x: L) -> L {
    if const { 1 << INDEX >= L::LANES } {
        return x;
    }
    let signs = L::first_of(&const { signs(0, Some(stage::<KIND>(INDEX, L::LANES).0)) });
    x.mul_add(signs, x.flip(const { stage::<KIND>(INDEX, L::LANES).1 }))
}

/// Calls a function for each index of a stage, which is its last generic argument.
macro_rules! each_stage {
    ($name:ident::<$($generic:tt),*>$arguments:tt) => {
        $name::<$($generic,)* 0>$arguments;
        $name::<$($generic,)* 1>$arguments;
        $name::<$($generic,)* 2>$arguments;
        $name::<$($generic,)* 3>$arguments;
    };
}

#[inline(always)]
fn all_within<L: Lanes, const R: usize, const KIND: usize, const INDEX: usize>(x: &mut [L; R]) {
    for x in x {
        *x = within::<L, KIND, INDEX>(*x);
    }
}

/// The stage of this index between vectors. Plain stages commute, so one between lanes can go
/// along with it: the two keep different units busy.
#[inline(always)]
fn between<L: Lanes, const R: usize, const KIND: usize, const LEAF: bool, const INDEX: usize>(
    x: &mut [L; R],
    one: L,
) {
    if const { 1 << INDEX >= R } {
        if const { has_lanes(KIND, LEAF, INDEX) } {
            all_within::<L, R, KIND, INDEX>(x);
        }
        return;
    }
    let (bit, mask) = const { stage::<KIND>(INDEX, R) };
    for pair in 0..R / 2 {
        let first = pair + (pair >> bit << bit);
        let (mut a, mut b) = (x[first % R], x[(first ^ mask) % R]);
        if const { has_lanes(KIND, LEAF, INDEX) } {
            (a, b) = (within::<L, KIND, INDEX>(a), within::<L, KIND, INDEX>(b));
        }
        x[first % R] = a.add(b);
        x[(first ^ mask) % R] = match const { !LEAF && size_of::<L>() > 16 } {
            true => b.neg_mul_add(one, a),
            false => a.sub(b),
        };
    }
}

pub(super) struct Pass<const R: usize, const KIND: usize, const LEAF: bool>;

impl<E: Element, const R: usize, const KIND: usize, const LEAF: bool> Loop<E>
    for Pass<R, KIND, LEAF>
{
    type Arguments = Steps<E, PassArguments<E>>;

    #[inline(always)]
    unsafe fn run<L: Lanes<Element = E>>(a: &Self::Arguments) {
        let Steps { start: mut t, end, from, to, own } = *a;
        let (leg, one) = (if LEAF { L::LANES } else { own.leg }, L::splat(own.one));
        let (scale, signed) = (L::splat(own.scale), const { is_gray(KIND) } && own.signed);
        let weigh = inline!(|x: &mut [L; R], first: usize| if signed {
            // grs(i + j) = grs(i)·grs(j) for separate bits, but for the pair where the two meet.
            let outer =
                inline!(|lowest: usize| scale
                    .mul(L::splat(E::UNITS[usize::from(grs(first | lowest) < 0)])));
            let even = L::first_of(&const { signs(0, None) });
            let odd = L::first_of(&const { signs(L::LANES, None) });
            let outer = [outer(0), outer(R / 2)];
            unroll!(r < R => {
                let inner = if (first + r).is_multiple_of(2) { even } else { odd };
                let inner = inner.mul(L::splat(E::UNITS[usize::from(grs(r) < 0)]));
                x[r] = x[r].mul(outer[2 * r / R].mul(inner));
            });
        } else if own.scale != own.one {
            for x in x {
                *x = x.mul(scale);
            }
        });
        // A Gray network takes the odd vectors backwards.
        let mirror = inline!(|x: &mut [L; R]| if const { is_gray(KIND) } {
            for pair in 0..R / 2 {
                x[2 * pair + 1] = x[2 * pair + 1].reverse();
            }
        });
        while t < end {
            let column = if LEAF { 0 } else { t & (leg - 1) };
            let (block, back) = ((t - column) * R, leg - L::LANES - column);
            let place = inline!(|row: *mut E, r: usize| match const { !is_gray(KIND) }
                || r.is_multiple_of(2)
            {
                _ if LEAF => row.wrapping_add(block + r * leg),
                true => Legs::new(row.wrapping_add(block + column), leg).at(r),
                false => Legs::new(row.wrapping_add(block + back), leg).at(r),
            });
            let mut x = [one; R];
            for (r, x) in x.iter_mut().enumerate() {
                // SAFETY: the vector lies within the step's block.
                *x = unsafe { L::load(place(from.cast_mut(), r)) };
                if const { LEAF && KIND != GRAY } && (r * size_of::<L>()).is_multiple_of(LINE) {
                    prefetch_onward(place(from.cast_mut(), r));
                }
            }
            if const { LEAF && KIND != GRAY } {
                weigh(&mut x, t / L::LANES * R);
            }
            if const { LEAF && KIND == UNGRAY } {
                each_stage!(all_within::<L, R, KIND>(&mut x));
            }
            mirror(&mut x);
            each_stage!(between::<L, R, KIND, LEAF>(&mut x, one));
            mirror(&mut x);
            if const { LEAF && KIND == GRAY } {
                each_stage!(all_within::<L, R, KIND>(&mut x));
                weigh(&mut x, t / L::LANES * R);
            }
            for (r, x) in x.iter().enumerate() {
                // SAFETY: as for the loads.
                unsafe { x.store(place(to, r)) };
            }
            t += L::LANES;
        }
    }
}

struct Level<E: 'static> {
    /// By kind, of the first three.
    passes: Passes<E>,
    /// The length of its blocks, and the logarithm of the number of legs in each.
    block: usize,
    legs: u32,
}

/// About half of L1, in elements. Runs of that length must be whole blocks, whatever L1's size.
fn resident<E>(l1: usize) -> usize {
    (l1 / 3 / size_of::<E>()).next_power_of_two()
}

/// The passes of one recipe.
pub(crate) struct Network<E: 'static> {
    levels: Vec<Level<E>>,
    gray: bool,
    /// How many elements stay in L1 from one pass to the next.
    resident: usize,
}

impl<E: Element> Network<E> {
    /// The last of the radices is the length of the leaf. `None` if the back end lacks a pass.
    pub(crate) fn new(
        kernels: &'static RowKernels<E>,
        radices: &[usize],
        gray: bool,
    ) -> Option<Self> {
        let (&leaf, above) = radices.split_last()?;
        let kernels = kernels.widths().find(|kernels| kernels.leaves().any(|own| own == leaf))?;
        let legs = (leaf / kernels.lanes).ilog2();
        let mut levels = vec![Level { passes: kernels.leaves[legs as usize]?, block: leaf, legs }];
        for &radix in above.iter().rev() {
            let legs = kernels.radices().find(|&own| own == radix)?.ilog2();
            let (passes, block) =
                (kernels.passes[legs as usize]?, levels[0].block.checked_mul(radix)?);
            levels.insert(0, Level { passes, block, legs });
        }
        if !above.is_empty() && levels[0].block > Cpu::detect().l1() / size_of::<E>() {
            for level in [0, above.len()] {
                levels[level].passes[PLAIN] = levels[level].passes[MOVED];
            }
        }
        Some(Self { levels, gray, resident: resident::<E>(Cpu::detect().l1()) })
    }

    /// Gives `run` the tasks of a transform, one after the other, with enough pieces for `threads`.
    /// A Gray network may be `transposed`, and `signed` to cancel the signs of G.
    #[inline]
    pub(crate) fn tasks(
        &self,
        io: Io<'_, E>,
        (scale, transposed, signed): (E, bool, bool),
        threads: usize,
        mut run: impl FnMut(Task<'_, E, PassArguments<E>>),
    ) {
        let kind = if self.gray { GRAY + usize::from(transposed) } else { PLAIN };
        let len = self.levels[0].block;
        // The levels whose blocks are too few to share go across the whole row, in columns.
        let few = |level: &&Level<E>| threads > 1 && level.block * 4 * threads > len;
        let shared = self.levels[..self.levels.len() - 1].iter().take_while(few).count();
        let network = (std::ptr::from_ref(self), kind, shared);
        let own = PassArguments { leg: 0, one: E::UNITS[0], scale, signed, network };
        let (mut from, to) = io.pointers(len);
        for index in 0..=shared {
            let level = &self.levels[if kind == GRAY { index } else { shared - index }];
            // SAFETY: `pointers` checked the lengths. Butterflies are disjoint, as are blocks.
            run(unsafe {
                if std::ptr::eq(level, &self.levels[shared]) {
                    Task::new(descend::<E>, (from, to), (0..len, level.block.max(GRAIN)), own)
                } else {
                    let own = PassArguments { leg: level.block >> level.legs, ..own };
                    Task::new(level.passes[kind], (from, to), (0..len >> level.legs, GRAIN), own)
                }
            });
            from = to;
        }
    }
}

/// Runs the levels from one on, over whole blocks of that level: the steps are their elements.
unsafe fn descend<E: Element>(a: &Steps<E, PassArguments<E>>) {
    let (network, kind, first) = a.own.network;
    // SAFETY: the task borrows the network.
    let Network { levels, resident, .. } = unsafe { &*network };
    let pass = |level: &Level<E>, from, Range { start, end }: Range<usize>| {
        let own = PassArguments { leg: level.block >> level.legs, ..a.own };
        let (start, end) = (start >> level.legs, end >> level.legs);
        // SAFETY: these are whole blocks among those of the task.
        unsafe { level.passes[kind](&Steps { start, end, from, to: a.to, own }) }
    };
    let (level, mut start) = (&levels[first], a.start);
    while start < a.end {
        let end = a.end.min(start + level.block.max(*resident));
        if level.block <= *resident || first + 1 == levels.len() {
            for index in 0..levels.len() - first {
                let level = if kind == GRAY { first + index } else { levels.len() - 1 - index };
                pass(&levels[level], if index == 0 { a.from } else { a.to }, start..end);
            }
        } else {
            let own = PassArguments { network: (network, kind, first + 1), ..a.own };
            // SAFETY: the block is made of those of the next level.
            let below = |from| unsafe { descend(&Steps { start, end, from, to: a.to, own }) };
            if kind == GRAY {
                pass(level, a.from, start..end);
                below(a.to);
            } else {
                below(a.from);
                pass(level, a.to, start..end);
            }
        }
        start = end;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn resident_runs_are_whole_blocks() {
        assert_eq!(
            [32, 48, 64, 80].map(|kib| super::resident::<f32>(kib << 10)),
            [4096, 4096, 8192, 8192]
        );
    }
}
