//! The bit-reversal permutation in vectors, which puts a spectrum in order.

use std::marker::PhantomData;

use crate::simd::integer::{Lanes, Loop, MAX_WORDS};

/// Puts a slice, a power of two of at least L² words, into bit-reversed order.
///
/// With an index as (row, tile, lane), where rows and lanes count to L, the L × L square of a tile
/// is transposed and changes places with that of the reversed tile.
pub(super) struct Reverse<V>(PhantomData<V>);

impl<V: Lanes> Reverse<V> {
    #[inline(always)]
    fn row(i: usize) -> usize {
        reversed(i, V::LANES)
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    unsafe fn transposed(tile: *const V::Word, stride: usize) -> [V; MAX_WORDS] {
        let mut x = [V::splat(Default::default()); MAX_WORDS];
        // SAFETY: the caller's promise.
        unroll!(i < V::LANES => { x[i] = unsafe { V::load(tile.add(Self::row(i) * stride)) }; });
        unroll!(_round < V::LANES.ilog2() as usize, fewest => {
            let y = x;
            unroll!(i < V::LANES / 2, few => {
                let (p, q) = (y[i], y[i + V::LANES / 2]);
                [x[2 * i], x[2 * i + 1]] = [p.zip_low(q), p.zip_high(q)];
            });
        });
        x
    }
}

impl<V: Lanes> Loop for Reverse<V> {
    type Arguments = *mut [V::Word];

    #[inline(always)]
    unsafe fn run(&data: &Self::Arguments) {
        let (stride, data) = (data.len() / V::LANES, data.cast::<V::Word>());
        let tiles = stride / V::LANES;
        for (this, other) in (0..tiles).map(|tile| (tile, reversed(tile, tiles))) {
            if this <= other {
                // SAFETY: both tiles lie in the slice.
                unsafe {
                    let (this, other) = (data.add(this * V::LANES), data.add(other * V::LANES));
                    let (x, y) = (Self::transposed(this, stride), Self::transposed(other, stride));
                    unroll!(i < V::LANES => { y[i].store(this.add(Self::row(i) * stride)); });
                    unroll!(i < V::LANES => { x[i].store(other.add(Self::row(i) * stride)); });
                }
            }
        }
    }
}

/// `index` with its bits reversed, as an index below the power of two `len`.
#[inline(always)]
fn reversed(index: usize, len: usize) -> usize {
    index.reverse_bits() >> 1 >> len.leading_zeros()
}
