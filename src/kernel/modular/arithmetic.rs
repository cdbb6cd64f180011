//! Vector arithmetic modulo an odd m, with integer products of R = 2^BITS.
//!
//! A constant factor w comes with a companion that gives the quotient of x·w by m in one product.

use super::pass::RADIX;
use crate::modular::Modulus;
use crate::simd::integer::{Integers, Lanes, Unsigned};

/// The word of an arithmetic.
pub(super) type Word<A> = <<A as Arithmetic>::V as Lanes>::Word;

/// Where a butterfly stands among those that its values go through between load and store. That is
/// known when it is compiled, and may spare it some reductions.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// How many levels come before it on the way down, and so after it on the way up.
    pub(super) level: usize,
    /// The side of a butterfly one level up that both its values belong to.
    pub(super) above: Side,
    /// The same, one level down.
    pub(super) below: Side,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    /// The sum, and the value that is not multiplied.
    First,
    /// The difference, and the value that is.
    Second,
    /// Either, or they are in memory.
    Unknown,
    /// They are the input of the transform, which has been [screened](Arithmetic::refuses).
    Input,
}

/// The constants of one modulus in registers, and what can be done with them.
///
/// Results are reduced no further than they must be. A *narrow* value is also a *wide* one, and
/// the forward butterflies keep values wide, the inverse ones narrow.
pub(super) trait Arithmetic: Copy {
    type V: Lanes;
    /// Moduli are below 2 to this power.
    const MODULUS_BITS: u32;
    /// [`times`](Self::times) divides by 2 to this power.
    const SHIFT: u32;
    /// Whether a plain value is narrow as it stands.
    const PLAIN_IS_NARROW: bool = true;

    /// Whether it can tell cheaply that words are narrow.
    const SCREENS: bool = false;

    /// What [`new`](Self::new) needs.
    fn constants(modulus: &Modulus) -> [u64; 2];
    /// A constant below the modulus, made ready for [`scale`](Self::scale).
    fn factor(w: u64, modulus: &Modulus, constants: [u64; 2]) -> [u64; 2];
    fn new(constants: [u64; 2]) -> Self;

    /// From plain to narrow. Any integer of up to half a word, or of `MODULUS_BITS`, becomes fit
    /// for [`scale`](Self::scale).
    #[inline(always)]
    fn import(self, x: Self::V) -> Self::V {
        x
    }
    /// From narrow to plain.
    fn export(self, x: Self::V) -> Self::V;
    /// From wide to narrow.
    fn narrow(self, x: Self::V) -> Self::V;
    /// The wide sum of narrow values.
    fn add(self, x: Self::V, y: Self::V) -> Self::V;
    /// The wide difference of narrow values.
    fn sub(self, x: Self::V, y: Self::V) -> Self::V;
    /// The narrow product of a wide value and a constant.
    fn scale(self, x: Self::V, factor: [Self::V; 2]) -> Self::V;
    /// The narrow product of narrow values, divided by 2^SHIFT.
    fn times(self, x: Self::V, y: Self::V) -> Self::V;

    /// If it `SCREENS`, whether some of these words may not be narrow. Plain ones pass.
    #[inline(always)]
    fn refuses(self, _words: &[Self::V; RADIX]) -> bool {
        false
    }

    /// x ± w·y, from wide to wide.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn split(self, [x, y]: [Self::V; 2], w: [Self::V; 2], _: Place) -> [Self::V; 2] {
        let (x, y) = (self.narrow(x), self.scale(y, w));
        [self.add(x, y), self.sub(x, y)]
    }

    /// x + y and w·(x - y), from narrow to narrow.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn join(self, [x, y]: [Self::V; 2], w: [Self::V; 2], _: Place) -> [Self::V; 2] {
        [self.narrow(self.add(x, y)), self.scale(self.sub(x, y), w)]
    }
}

#[inline(always)]
pub(super) fn splat<V: Lanes>(word: u64) -> V {
    V::splat(V::Word::truncate(word))
}

/// m, and its inverse modulo 2^64 by Newton's iteration, which starts with three bits right.
fn with_inverse(modulus: &Modulus) -> [u64; 2] {
    let m = modulus.get();
    [m, (0..5).fold(m, |x, _| x.wrapping_mul(2_u64.wrapping_sub(m.wrapping_mul(x))))]
}

/// Harvey's arithmetic for m < R/4: narrow is below 2m and wide below 4m. The companion of w is
/// Shoup's, ⌊w·R/m⌋, whose quotient is at most one short.
#[derive(Clone, Copy)]
pub(super) struct Lazy<V> {
    m: V,
    twice: V,
    negated: V,
    inverse: V,
    /// The bits that no plain value has. A word without them is below 2m.
    excess: V,
}

impl<V: Integers> Lazy<V> {
    /// [`scale`](Arithmetic::scale), but with anything above the bits that a product sees.
    #[inline(always)]
    fn untrimmed(self, x: V, [w, companion]: [V; 2]) -> V {
        x.dot_low(w, x.mul_high(companion), self.negated)
    }
}

impl<V: Integers> Arithmetic for Lazy<V> {
    type V = V;
    const MODULUS_BITS: u32 = V::BITS - 2;
    const SCREENS: bool = true;
    const SHIFT: u32 = V::BITS;

    fn constants(modulus: &Modulus) -> [u64; 2] {
        with_inverse(modulus)
    }

    fn factor(w: u64, modulus: &Modulus, _: [u64; 2]) -> [u64; 2] {
        [w, modulus.divide(u128::from(w) << V::BITS).0]
    }

    #[inline(always)]
    fn new([m, inverse]: [u64; 2]) -> Self {
        let (twice, negated) = (splat(2 * m), splat(m.wrapping_neg()));
        let excess = splat(!(u64::MAX >> m.leading_zeros()));
        Self { m: splat(m), twice, negated, inverse: splat(inverse), excess }
    }

    #[inline(always)]
    fn export(self, x: V) -> V {
        x.min(x.sub(self.m))
    }

    #[inline(always)]
    fn narrow(self, x: V) -> V {
        x.min(x.sub(self.twice))
    }

    #[inline(always)]
    fn add(self, x: V, y: V) -> V {
        x.add(y)
    }

    #[inline(always)]
    fn sub(self, x: V, y: V) -> V {
        x.add(self.twice).sub(y)
    }

    #[inline(always)]
    fn scale(self, x: V, factor: [V; 2]) -> V {
        self.untrimmed(x, factor).trim()
    }

    #[inline(always)]
    fn refuses(self, [a, b, c, d, e, f, g, h]: &[V; RADIX]) -> bool {
        a.or(*b).or(*c).or(d.or(*e).or(*f)).or(*g).or(*h).meets(self.excess)
    }

    /// What is multiplied next need not be trimmed, and a difference that is not may stay signed.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn split(self, [x, y]: [V; 2], w: [V; 2], place: Place) -> [V; 2] {
        let x = match place.above {
            Side::Input => x,
            Side::Second => x.min(x.add(self.twice)),
            Side::First | Side::Unknown => self.narrow(x),
        };
        let y = if place.below == Side::Second { self.untrimmed(y, w) } else { self.scale(y, w) };
        [x.add(y), if place.below == Side::First { x.sub(y) } else { self.sub(x, y) }]
    }

    /// Two products that meet next are trimmed once, as a sum.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn join(self, [x, y]: [V; 2], w: [V; 2], place: Place) -> [V; 2] {
        let sum = if place.below == Side::Second { x.add(y).trim() } else { x.add(y) };
        let product = self.untrimmed(self.sub(x, y), w);
        let meets = matches!(place.above, Side::First | Side::Second);
        [self.narrow(sum), if meets { product } else { product.trim() }]
    }

    /// Montgomery's: q·m has the low half of x·y, and both high halves are below m.
    #[inline(always)]
    fn times(self, x: V, y: V) -> V {
        let q = x.mul_low(y).mul_low(self.inverse);
        x.mul_high(y).add(self.m).sub(q.mul_high(self.m))
    }
}

/// Montgomery's arithmetic for any m < R, in which every value is plain. A factor is kept as
/// w·R mod m, and its companion is that divided by m modulo R.
#[derive(Clone, Copy)]
pub(super) struct Tight<V> {
    m: V,
    inverse: V,
}

impl<V: Integers> Arithmetic for Tight<V> {
    type V = V;
    const MODULUS_BITS: u32 = V::BITS;
    const SHIFT: u32 = V::BITS;

    fn constants(modulus: &Modulus) -> [u64; 2] {
        with_inverse(modulus)
    }

    fn factor(w: u64, modulus: &Modulus, [_, inverse]: [u64; 2]) -> [u64; 2] {
        let shifted = modulus.divide(u128::from(w) << V::BITS).1;
        [shifted, shifted.wrapping_mul(inverse)]
    }

    #[inline(always)]
    fn new([m, inverse]: [u64; 2]) -> Self {
        Self { m: splat(m), inverse: splat(inverse) }
    }

    #[inline(always)]
    fn export(self, x: V) -> V {
        x
    }

    #[inline(always)]
    fn narrow(self, x: V) -> V {
        x
    }

    #[inline(always)]
    fn add(self, x: V, y: V) -> V {
        self.sub(x, self.m.sub(y))
    }

    #[inline(always)]
    fn sub(self, x: V, y: V) -> V {
        x.sub_or_add(y, self.m)
    }

    #[inline(always)]
    fn scale(self, x: V, [w, companion]: [V; 2]) -> V {
        self.sub(x.mul_high(w), x.mul_low(companion).mul_high(self.m))
    }

    #[inline(always)]
    fn times(self, x: V, y: V) -> V {
        self.scale(x, [y, y.mul_low(self.inverse)])
    }
}
