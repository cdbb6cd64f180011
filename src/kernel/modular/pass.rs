//! The passes of a transform: up to three levels of butterflies on eight vectors in registers.
//!
//! Node b of the [ladder](super::ladder) is split with the twiddle T[b] into nodes 2b and 2b + 1.

use std::marker::PhantomData;

use super::arithmetic::{Arithmetic, Place, Side, Word};
use crate::simd::integer::{Lanes, Loop};

/// How many vectors a kernel holds, and so the largest radix.
pub(super) const RADIX: usize = 8;

pub(super) struct PassArguments<W> {
    pub(super) constants: [u64; 2],
    /// The factors T[b], and their companions; valid for the nodes that are split.
    pub(super) table: [*const W; 2],
    /// The twiddles within vectors, which only the [bottom](super::bottom) reads.
    pub(super) within: *const W,
    /// The first leg of each half of the first block.
    pub(super) halves: [*mut W; 2],
    /// The distance between the legs of a half, and how many of their words to work on.
    pub(super) leg: usize,
    pub(super) width: usize,
    /// How many blocks there are, and their distance.
    pub(super) blocks: usize,
    pub(super) stride: usize,
    /// The first block's node, and by how much the next one's differs.
    pub(super) node: usize,
    pub(super) node_step: usize,
    /// A kernel that screens its input stops at words that it refuses, and writes here how far
    /// they are from the first.
    pub(super) stopped: *mut usize,
}

/// The twiddles of a node, its children and its grandchildren, at the indices 1, 2.. and 4...
type Twiddles<V> = [[V; 2]; RADIX];

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) unsafe fn twiddles<V: Lanes, const R: usize>(
    table: [*const V::Word; 2],
    node: usize,
) -> Twiddles<V> {
    let mut w = [[V::splat(Default::default()); 2]; RADIX];
    unroll!(i < R - 1, few => {
        let level = (i + 1).ilog2();
        let at = (node << level) + (i + 1 - (1 << level));
        // SAFETY: the caller's promise.
        w[i + 1] = unsafe { [V::splat(*table[0].add(at)), V::splat(*table[1].add(at))] };
    });
    w
}

/// The log₂ R levels of butterflies between R vectors, or their inverse.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn butterflies<A: Arithmetic, const R: usize, const UNDO: bool>(
    field: A,
    x: &mut [A::V; RADIX],
    w: &Twiddles<A::V>,
    top: Side,
) {
    unroll!(step < R.ilog2() as usize, fewest => {
        let level = if UNDO { R.ilog2() as usize - 1 - step } else { step };
        let half = R >> (level + 1);
        unroll!(k < R / 2, fewest => {
            let (i, w) = (k + k / half * half, w[(1 << level) + k / half]);
            let side = inline!(|bit: usize| if i & bit == 0 { Side::First } else { Side::Second });
            let above = if level == 0 { top } else { side(2 * half) };
            let below = if half == 1 { Side::Unknown } else { side(half / 2) };
            let (pair, place) = ([x[i], x[i + half]], Place { level, above, below });
            [x[i], x[i + half]] =
                if UNDO { field.join(pair, w, place) } else { field.split(pair, w, place) };
        });
    });
}

/// Splits blocks R ways, from wide to wide; or joins them, from narrow to narrow.
///
/// At the `EDGE` of a transform there is one block. It is screened on the way down, and made plain
/// on the way up.
pub(super) struct Pass<A, const R: usize, const UNDO: bool, const EDGE: bool>(PhantomData<A>);

impl<A: Arithmetic, const R: usize, const UNDO: bool, const EDGE: bool> Loop
    for Pass<A, R, UNDO, EDGE>
{
    type Arguments = PassArguments<Word<A>>;

    #[inline(always)]
    unsafe fn run(a: &Self::Arguments) {
        let PassArguments { table, halves, leg, width, blocks, stride, node, node_step, .. } = *a;
        let field = A::new(a.constants);
        // SAFETY: the arguments' promise.
        unsafe {
            for block in 0..blocks {
                let w = twiddles::<A::V, R>(table, node + block * node_step);
                let (mut at, end) = (block * stride, block * stride + width);
                while at < end {
                    let place = inline!(|i: usize| halves[2 * i / R].add(at + i % (R / 2) * leg));
                    let mut x = [w[0][0]; RADIX];
                    unroll!(i < R, few => { x[i] = A::V::load(place(i)); });
                    if EDGE && !UNDO && field.refuses(&x) {
                        return *a.stopped = at;
                    }
                    let top = if EDGE { Side::Input } else { Side::Unknown };
                    butterflies::<A, R, UNDO>(field, &mut x, &w, top);
                    unroll!(i < R, few => {
                        if EDGE && UNDO { field.export(x[i]) } else { x[i] }.store(place(i));
                    });
                    at += A::V::LANES;
                }
            }
        }
    }
}
