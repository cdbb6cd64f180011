//! The two radices of limbs: 2^64 for arithmetic, and a power of ten for results that are printed.

use super::super::limbs::{self, Loops};
use crate::convolution::exact;
use crate::modular::Modulus;

/// What depends on the radix B. Slices are little-endian, and their limbs are below B.
pub(crate) trait Radix: Copy + Send + Sync + 'static {
    /// B - 1.
    const MAX: u64;
    /// Its name to the transforms.
    const KIND: exact::Radix;
    /// The length of the shorter factor from which Karatsuba's product wins.
    const KARATSUBA: usize;

    /// The quotient and remainder by B of a value below 2^64·B.
    fn split(value: u128) -> (u64, u64);
    /// `out += a` for equal lengths. Returns the carry.
    fn add(out: &mut [u64], a: &[u64]) -> bool;
    /// `out -= a` for equal lengths. Returns the borrow.
    fn subtract(out: &mut [u64], a: &[u64]) -> bool;
    /// `out = a·b`, for `a.len() ≥ b.len() ≥ 1`.
    fn schoolbook(loops: Loops, a: &[u64], b: &[u64], out: &mut [u64]);

    /// `out += a`, where `out` may be longer. Returns the carry.
    #[inline]
    fn add_into(out: &mut [u64], a: &[u64]) -> bool {
        let (low, high) = out.split_at_mut(a.len());
        Self::add(low, a) && ripple(high, Self::MAX, 0, 1)
    }

    /// `out -= a`, where `out` may be longer. Returns the borrow.
    #[inline]
    fn subtract_from(out: &mut [u64], a: &[u64]) -> bool {
        let (low, high) = out.split_at_mut(a.len());
        Self::subtract(low, a) && ripple(high, 0, Self::MAX, -1)
    }

    /// `out = out·factor + carry`, with `factor ≤ 2^64` and `carry < factor`, or both below 2^64.
    /// Returns what sticks out.
    #[inline]
    fn scale(out: &mut [u64], factor: u128, carry: u64) -> u64 {
        out.iter_mut().fold(carry, |carry, limb| {
            let high;
            (high, *limb) = Self::split(u128::from(*limb) * factor + u128::from(carry));
            high
        })
    }
}

/// Passes a carry or borrow up the limbs that `wrap` to `wrapped`. Returns whether all did.
#[inline]
fn ripple(limbs: &mut [u64], wrap: u64, wrapped: u64, step: i64) -> bool {
    for limb in limbs {
        if *limb != wrap {
            *limb = limb.wrapping_add_signed(step);
            return false;
        }
        *limb = wrapped;
    }
    true
}

#[derive(Clone, Copy)]
pub(crate) struct Binary;

impl Radix for Binary {
    const MAX: u64 = u64::MAX;
    const KIND: exact::Radix = exact::Radix::Binary;
    const KARATSUBA: usize = 28;

    #[inline]
    fn split(value: u128) -> (u64, u64) {
        ((value >> 64) as u64, value as u64)
    }

    #[inline]
    fn add(out: &mut [u64], a: &[u64]) -> bool {
        limbs::add(out, a)
    }

    #[inline]
    fn subtract(out: &mut [u64], a: &[u64]) -> bool {
        limbs::subtract(out, a)
    }

    fn schoolbook(loops: Loops, a: &[u64], b: &[u64], out: &mut [u64]) {
        let n = a.len();
        out.fill(0);
        if !std::ptr::eq(a, b) {
            for (j, &factor) in b.iter().enumerate() {
                out[j + n] = loops.add_row(&mut out[j..j + n], a, factor);
            }
            return;
        }
        // A square is its diagonal, and twice the triangle on one side of that.
        for (j, &factor) in a.iter().enumerate() {
            out[j + n] = loops.add_row(&mut out[2 * j + 1..j + n], &a[j + 1..], factor);
        }
        let mut carry = 0;
        for (pair, &limb) in out.chunks_exact_mut(2).zip(a) {
            let (high, low) = Self::split(u128::from(limb) * u128::from(limb));
            for (twice, once) in pair.iter_mut().zip([low, high]) {
                let sum = 2 * u128::from(*twice) + u128::from(once) + u128::from(carry);
                (carry, *twice) = Self::split(sum);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Decimal;

impl Decimal {
    pub(crate) const BASE: u64 = exact::Radix::DECIMAL;
    pub(crate) const DIGITS: usize = Self::BASE.ilog10() as usize;
    const DIVISOR: Modulus = Modulus::of(Self::BASE);
}

impl Radix for Decimal {
    const MAX: u64 = Self::BASE - 1;
    const KIND: exact::Radix = exact::Radix::Decimal;
    const KARATSUBA: usize = 64;

    #[inline]
    fn split(value: u128) -> (u64, u64) {
        Self::DIVISOR.divide(value)
    }

    fn add(out: &mut [u64], a: &[u64]) -> bool {
        out.iter_mut().zip(a).fold(false, |carry, (limb, &a)| {
            let (sum, short) = (*limb + u64::from(carry)).overflowing_sub(Self::BASE - a);
            *limb = sum.wrapping_add(Self::BASE * u64::from(short));
            !short
        })
    }

    fn subtract(out: &mut [u64], a: &[u64]) -> bool {
        out.iter_mut().zip(a).fold(false, |borrow, (limb, &a)| {
            let (difference, short) = limb.overflowing_sub(a + u64::from(borrow));
            *limb = difference.wrapping_add(Self::BASE * u64::from(short));
            short
        })
    }

    /// By columns, so that there are two divisions for each limb and none for each pair.
    fn schoolbook(_: Loops, a: &[u64], b: &[u64], out: &mut [u64]) {
        if let [factor] = *b {
            // One division for each limb, which waits for no other.
            let mut carry = 0;
            for (limb, &x) in out.iter_mut().zip(a) {
                let (high, low) = Self::split(u128::from(x) * u128::from(factor));
                let (sum, short) = low.overflowing_sub(Self::BASE - carry);
                *limb = sum.wrapping_add(Self::BASE * u64::from(short));
                carry = high + u64::from(!short);
            }
            out[a.len()] = carry;
            return;
        }
        let mut carry = 0_u128;
        for (k, limb) in out.iter_mut().enumerate() {
            let rows = (k + 1).saturating_sub(a.len())..b.len().min(k + 1);
            let (mut sum, mut top) = (carry, 0);
            let columns = &a[k + 1 - rows.end..k + 1 - rows.start];
            for (&x, &y) in columns.iter().rev().zip(&b[rows]) {
                let over;
                (sum, over) = sum.overflowing_add(u128::from(x) * u128::from(y));
                top += u64::from(over);
            }
            (carry, *limb) = Self::split_wide(top, sum);
        }
    }
}

impl Decimal {
    /// The quotient and remainder by B of `top·2^128 + rest`, where `top < B`.
    #[inline]
    fn split_wide(top: u64, rest: u128) -> (u128, u64) {
        let (high, middle) = Self::split(wide(top, (rest >> 64) as u64));
        let (low, limb) = Self::split(wide(middle, rest as u64));
        (wide(high, low), limb)
    }
}

#[inline]
pub(super) fn wide(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
