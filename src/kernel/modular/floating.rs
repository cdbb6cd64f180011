//! Vector arithmetic modulo m < 2^50 in `f64`, for CPUs whose vectors have no wide integer product.
//!
//! Values are signed integers: narrow up to m, and wide up to 4m < 2^52. A product x·w is h + l
//! exactly, with h rounded and l from a fused operation. With q the integer nearest x·(w/m), the
//! remainder (h - q·m) + l is exact too. Since |w| ≤ m/2, the stored w/m is off by at most 2^-55,
//! so q is within 1/2 + 1/8 of the true quotient, and the remainder is at most 5m/8.

use super::arithmetic::{Arithmetic, Place};
use crate::modular::Modulus;
use crate::simd::integer::Floats;

/// Added to a value of up to 2^51, it leaves no room for a fraction.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// Added to an integer from 0 to 2^52, it leaves that integer in the low bits.
const MANTISSA: f64 = (1_u64 << 52) as f64;

#[derive(Clone, Copy)]
pub(super) struct Floating<V> {
    m: V,
    reciprocal: V,
}

impl<V: Floats> Floating<V> {
    /// `x` less m times the integer nearest `a`·`b`.
    #[inline(always)]
    fn remainder(self, x: V, a: V, b: V) -> V {
        let rounder = V::splat(ROUNDER.to_bits());
        a.mul_add(b, rounder).minus(rounder).neg_mul_add(self.m, x)
    }
}

impl<V: Floats> Arithmetic for Floating<V> {
    type V = V;
    const MODULUS_BITS: u32 = 50;
    const SHIFT: u32 = 0;
    const PLAIN_IS_NARROW: bool = false;

    fn constants(modulus: &Modulus) -> [u64; 2] {
        let m = modulus.get() as f64;
        [m, 1.0 / m].map(f64::to_bits)
    }

    fn factor(w: u64, modulus: &Modulus, _: [u64; 2]) -> [u64; 2] {
        let (w, m) = (w as i64, modulus.get() as i64);
        let w = (if w > m / 2 { w - m } else { w }) as f64;
        [w, w / m as f64].map(f64::to_bits)
    }

    #[inline(always)]
    fn new([m, reciprocal]: [u64; 2]) -> Self {
        Self { m: V::splat(m), reciprocal: V::splat(reciprocal) }
    }

    #[inline(always)]
    fn import(self, x: V) -> V {
        let mantissa = V::splat(MANTISSA.to_bits());
        x.xor(mantissa).minus(mantissa)
    }

    /// No narrow value is as large as m itself.
    #[inline(always)]
    fn export(self, x: V) -> V {
        let mantissa = V::splat(MANTISSA.to_bits());
        x.plus_if_negative(self.m).plus(mantissa).xor(mantissa)
    }

    /// To about m/2.
    #[inline(always)]
    fn narrow(self, x: V) -> V {
        self.remainder(x, x, self.reciprocal)
    }

    #[inline(always)]
    fn add(self, x: V, y: V) -> V {
        x.plus(y)
    }

    #[inline(always)]
    fn sub(self, x: V, y: V) -> V {
        x.minus(y)
    }

    #[inline(always)]
    fn scale(self, x: V, [w, ratio]: [V; 2]) -> V {
        let high = x.times(w);
        self.remainder(high, x, ratio).minus(x.neg_mul_add(w, high))
    }

    /// The quotient is below 2^50 and has been rounded twice, so the result is at most 3m/4.
    #[inline(always)]
    fn times(self, x: V, y: V) -> V {
        let high = x.times(y);
        self.remainder(high, high, self.reciprocal).minus(x.neg_mul_add(y, high))
    }

    /// Each level adds 5m/8, so five may follow one reduction.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn split(self, [x, y]: [V; 2], w: [V; 2], place: Place) -> [V; 2] {
        let (x, y) =
            (if place.level.is_multiple_of(5) { self.narrow(x) } else { x }, self.scale(y, w));
        [x.plus(y), x.minus(y)]
    }

    /// Each level doubles, so every other one reduces.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn join(self, [x, y]: [V; 2], w: [V; 2], place: Place) -> [V; 2] {
        let sum = if place.level.is_multiple_of(2) { self.narrow(x.plus(y)) } else { x.plus(y) };
        [sum, self.scale(x.minus(y), w)]
    }
}
