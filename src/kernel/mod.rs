//! Twiddles, butterflies and passes, each written once over the vector trait.
//!
//! A kernel is a loop over raw pointers. Beside each stands a safe type that owns its tables and
//! checks its lengths once, at the entrance.

#![allow(unsafe_code)]

/// Repeats a block for each index below a constant bound, of at most 16, or `few` 8, or `fewest` 4.
/// A `for` loop would leave unrolling, and so whether arrays stay in registers, to a heuristic.
macro_rules! unroll {
    ($i:ident < $n:expr => $body:block) => {
        unroll!(@ $i, $n, $body, 16, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($i:ident < $n:expr, few => $body:block) => { unroll!(@ $i, $n, $body, 8, 0 1 2 3 4 5 6 7) };
    ($i:ident < $n:expr, fewest => $body:block) => { unroll!(@ $i, $n, $body, 4, 0 1 2 3) };
    (@ $i:ident, $n:expr, $body:block, $limit:literal, $($index:literal)*) => {
        assert!($n <= $limit);
        $(if const { $index < $n } {
            let $i: usize = std::convert::identity($index);
            $body
        })*
    };
}

/// A closure that is always inlined, so that it gets its caller's instruction set. Not so in an
/// unoptimised build, where each inlined copy would keep stack slots of its own.
macro_rules! inline {
    ($closure:expr) => {
        std::convert::identity(
            #[cfg_attr(not(unoptimised), inline(always))]
            $closure,
        )
    };
}

mod ahead;
mod buffer;
mod butterfly;
mod columns;
mod fir;
mod grid;
mod ladder;
pub(crate) mod modular;
mod pass;
mod pointwise;
mod ring;
mod roots;
mod rows;
mod set;
mod short;
mod split;
pub(crate) mod streaming;
mod trace;
mod transpose;
mod turn;
#[cfg(feature = "files")]
mod twist;

pub(crate) use ahead::{Ahead, warm};
pub(crate) use buffer::{Buffer, Scratch, allocation_error, collect, probe, whole_lines};
pub(crate) use butterfly::{Gain, MAX_ODD};
pub(crate) use columns::{Columns, Strips, Traffic};
pub(crate) use grid::{Grid, Io, View};
pub(crate) use ring::{Fate, Middle, RING_WIDTH, Ring, Wrap};
pub(crate) use roots::{Roots, phasor};
pub(crate) use rows::{Fold, Network, Pyramid, RowKernels, Shuffle, Task, transpose_panel};
pub(crate) use set::{Kernels, RADICES};
pub(crate) use short::Short;
pub(crate) use split::SplitRadix;
pub use trace::Codelet;
pub(crate) use transpose::Transposer;
pub(crate) use turn::Turn;
#[cfg(feature = "files")]
pub(crate) use twist::Twist;
