//! The last kernel of a transform: eight vectors, down to single words.
//!
//! After three levels each pair of vectors is a node. From there the partners of a butterfly lie
//! within a vector, so each level begins with an [exchange](Lanes::exchange) of lanes, and has its
//! twiddles stored in the order that this leaves:
//!
//! ```text
//!            node b     level 1         level 2
//! words      0 1 2 3    0 1 4 5         0 2 4 6
//!            4 5 6 7    2 3 6 7         1 3 5 7
//! T[..]                 2b    2b + 1    4b..4b + 4
//! ```
//!
//! Before the last level neighbouring lanes share a twiddle, so one vector holds factors and
//! companions in turn. The last level has a vector of each.

use std::marker::PhantomData;

use super::arithmetic::{Arithmetic, Place, Side, Word};
use super::pass::{PassArguments, RADIX, butterflies, twiddles};
use super::set::Kernels;
use crate::Result;
use crate::kernel::Buffer;
use crate::simd::hint::{LINE, prefetch_onward};
use crate::simd::integer::{Lanes, Loop, MAX_WORDS, Unsigned};

/// For each level, the words that the lanes of the first vector hold.
pub(super) type Pattern<W> = [[W; MAX_WORDS]; MAX_WORDS.ilog2() as usize];

/// How many words of twiddles a pair of vectors has.
#[inline(always)]
pub(super) fn pitch(lanes: usize) -> usize {
    if lanes == 1 { 0 } else { (lanes.ilog2() as usize + 1) * lanes }
}

/// The twiddles within vectors, for all the pairs that these factors and companions reach.
pub(super) fn table<W: Unsigned>(
    kernels: &Kernels<W>,
    [factors, companions]: [&[W]; 2],
    undo: bool,
) -> Result<Buffer<W>> {
    let (lanes, levels) = (kernels.lanes, kernels.lanes.ilog2() as usize);
    let mut pattern = Pattern::default();
    // SAFETY: it is a reference.
    unsafe { (kernels.pattern)(&(&mut pattern, undo)) };
    Buffer::table(factors.len() / lanes, pitch(lanes), |pair, at| {
        let (vector, lane) = (at >> levels, at & (lanes - 1));
        let level = levels.min(vector + 1);
        let node =
            (pair << level) + (pattern[level - 1][lane].into() >> (levels + 1 - level)) as usize;
        let is_companion = if level < levels { lane % 2 == 1 } else { vector == levels };
        if is_companion { companions[node] } else { factors[node] }
    })
}

/// All exchanges of a pair, with `visit(level, pair)` wherever that level's butterflies belong.
#[inline(always)]
fn exchanges<V: Lanes>(
    mut pair: [V; 2],
    undo: bool,
    mut visit: impl FnMut(usize, [V; 2]),
) -> [V; 2] {
    unroll!(i < V::LANES.ilog2() as usize, fewest => {
        let step = if undo { V::LANES.ilog2() as usize - 1 - i } else { i };
        let next = pair[0].exchange(pair[1], step, undo);
        visit(step + 1, if undo { pair } else { next });
        pair = next;
    });
    pair
}

/// Finds the [`Pattern`] of a direction.
pub(super) struct Trace<V>(PhantomData<V>);

impl<V: Lanes> Loop for Trace<V> {
    type Arguments = (*mut Pattern<V::Word>, bool);

    #[inline(always)]
    unsafe fn run(&(pattern, undo): &Self::Arguments) {
        let mut words = [V::Word::default(); 2 * MAX_WORDS];
        for (i, word) in words.iter_mut().enumerate() {
            *word = V::Word::truncate(i as u64);
        }
        // SAFETY: there are two vectors of words, and a level of the pattern holds one.
        unsafe {
            let mut note = inline!(
                |level: usize, pair: [V; 2]| pair[0].store((*pattern)[level - 1].as_mut_ptr())
            );
            let pair = [V::load(words.as_ptr()), V::load(words.as_ptr().add(V::LANES))];
            let pair = exchanges(pair, false, &mut note);
            if undo {
                exchanges(pair, true, &mut note);
            }
        }
    }
}

/// Splits consecutive blocks of eight vectors down to single words, from wide to plain; or joins
/// them, from plain or screened to narrow.
pub(super) struct Bottom<A, const UNDO: bool>(PhantomData<A>);

impl<A: Arithmetic, const UNDO: bool> Bottom<A, UNDO> {
    /// The levels within each pair of vectors, whose twiddles are at `table`.
    #[cfg_attr(not(unoptimised), inline(always))]
    unsafe fn within(field: A, x: &mut [A::V; RADIX], table: *const Word<A>) {
        let (lanes, levels) = (A::V::LANES, A::V::LANES.ilog2() as usize);
        unroll!(i < A::V::LANES.ilog2() as usize, fewest => {
            let step = if UNDO { levels - 1 - i } else { i };
            let place = Place { level: step + 3, above: Side::Unknown, below: Side::Unknown };
            unroll!(k < RADIX / 2, fewest => {
                // SAFETY: the caller's promise. A word past any but the last level is the next's.
                let w = unsafe {
                    let at = table.add(k * pitch(lanes) + step * lanes);
                    match step + 1 < levels {
                        true => [A::V::load(at).doubled(), A::V::load(at.add(1)).doubled()],
                        false => [A::V::load(at), A::V::load(at.add(lanes))],
                    }
                };
                let (p, q) = (x[2 * k], x[2 * k + 1]);
                [x[2 * k], x[2 * k + 1]] = if UNDO {
                    let [p, q] = field.join([p, q], w, place);
                    p.exchange(q, step, true)
                } else {
                    field.split(p.exchange(q, step, false), w, place)
                };
            });
        });
    }

    /// Between a spectrum in memory and the form and lanes of the last level.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn convert(field: A, x: &mut [A::V; RADIX]) {
        let form = inline!(|x| if UNDO { field.import(x) } else { field.export(field.narrow(x)) });
        unroll!(k < RADIX / 2, fewest => {
            let pair = [form(x[2 * k]), form(x[2 * k + 1])];
            [x[2 * k], x[2 * k + 1]] = exchanges(pair, !UNDO, inline!(|_, _| {}));
        });
    }
}

impl<A: Arithmetic, const UNDO: bool> Loop for Bottom<A, UNDO> {
    type Arguments = PassArguments<Word<A>>;

    #[inline(always)]
    unsafe fn run(a: &Self::Arguments) {
        let PassArguments { table, within, halves: [mut data, _], blocks, node, .. } = *a;
        let (field, lanes) = (A::new(a.constants), A::V::LANES);
        // SAFETY: the arguments' promise.
        unsafe {
            for node in node..node + blocks {
                let (mut x, within) =
                    ([A::V::load(data); RADIX], within.add(4 * node * pitch(lanes)));
                unroll!(i < RADIX, few => { x[i] = A::V::load(data.add(i * lanes)); });
                // A long transform's table is in no cache, and is read only in these short spurts.
                for line in (0..4 * pitch(lanes)).step_by(LINE / size_of::<Word<A>>()) {
                    prefetch_onward(within.add(line));
                }
                if UNDO {
                    if field.refuses(&x) {
                        return *a.stopped = (node - a.node) * RADIX * lanes;
                    }
                    Self::convert(field, &mut x);
                    Self::within(field, &mut x, within);
                }
                let w = twiddles::<A::V, RADIX>(table, node);
                butterflies::<A, RADIX, UNDO>(field, &mut x, &w, Side::Unknown);
                if !UNDO {
                    Self::within(field, &mut x, within);
                    Self::convert(field, &mut x);
                }
                unroll!(i < RADIX, few => { x[i].store(data.add(i * lanes)); });
                data = data.add(RADIX * lanes);
            }
        }
    }
}
