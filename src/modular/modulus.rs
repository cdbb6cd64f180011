//! Sums, products, powers and inverses modulo m.
//!
//! Division by m is a multiplication by its stored reciprocal and at most two corrections (Möller
//! and Granlund). It is done in integers, so it is exact for all 64 bits.

use super::remainders::bezout;
use crate::{Error, Result};

/// A modulus from 1 to 2^64 - 1, made ready for many products.
///
/// Operands may be any `u64`; results are below the modulus.
///
/// ```
/// let m = radixon::modular::Modulus::new((1 << 61) - 1)?;
/// assert_eq!(m.mul(1 << 32, 1 << 32), 8);
/// assert_eq!(m.mul(m.inverse(10)?, 10), 1);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modulus {
    value: u64,
    /// How far to shift it for its top bit to be set, which gives d.
    shift: u32,
    /// ⌊(2^128 - 1)/d⌋ - 2^64
    reciprocal: u64,
}

impl Modulus {
    /// Fails if `modulus` is 0.
    pub fn new(modulus: u64) -> Result<Self> {
        match modulus {
            0 => Err(Error::Invalid("a modulus must be at least 1, not 0".into())),
            _ => Ok(Self::of(modulus)),
        }
    }

    /// For a value that is known not to be 0.
    pub(crate) const fn of(value: u64) -> Self {
        let shift = value.leading_zeros();
        Self { value, shift, reciprocal: (u128::MAX / (value << shift) as u128) as u64 }
    }

    /// The modulus itself.
    #[inline]
    pub const fn get(&self) -> u64 {
        self.value
    }

    /// The quotient and remainder of `x`, which is below 2^64·m.
    #[inline(always)]
    pub(crate) fn divide(&self, x: u128) -> (u64, u64) {
        let (d, x) = (self.value << (self.shift & 63), x << (self.shift & 63));
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(d));
        // The first correction is as likely as not, so it must not be a branch.
        let over = u64::from(rest > estimate as u64).wrapping_neg();
        let (quotient, rest) = (quotient.wrapping_add(over), rest.wrapping_add(over & d));
        let (quotient, rest) = if rest >= d { (quotient + 1, rest - d) } else { (quotient, rest) };
        (quotient, rest >> self.shift)
    }

    /// `x` mod m.
    #[inline]
    pub fn reduce(&self, x: u128) -> u64 {
        let mut high = (x >> 64) as u64;
        if high >= self.value {
            high = self.divide(high.into()).1;
        }
        self.divide(u128::from(high) << 64 | u128::from(x as u64)).1
    }

    /// a + b mod m.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) + u128::from(b))
    }

    /// a - b mod m.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let b = if b > self.value { self.reduce(b.into()) } else { b };
        self.add(a, self.value - b)
    }

    /// a·b mod m.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// base^exponent mod m, where 0^0 is 1.
    pub fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = u64::from(self.value > 1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// The x with a·x = 1 mod m. There is none if a and m have a common factor.
    pub fn inverse(&self, a: u64) -> Result<u64> {
        match bezout(a, self.value) {
            (1, inverse) => Ok(inverse),
            (common, _) => Err(Error::Invalid(format!(
                "{a} has no inverse modulo {}: both are divisible by {common}",
                self.value
            ))),
        }
    }

    /// `first`, `first`·`ratio`, `first`·`ratio`², and so on.
    pub(crate) fn geometric(self, first: u64, ratio: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(self.reduce(first.into())), move |&x| Some(self.mul(x, ratio)))
    }
}

/// a·b mod m. For many products, make a [`Modulus`].
pub fn mul_mod(a: u64, b: u64, m: u64) -> Result<u64> {
    Ok(Modulus::new(m)?.mul(a, b))
}

/// base^exponent mod m.
pub fn pow_mod(base: u64, exponent: u64, m: u64) -> Result<u64> {
    Ok(Modulus::new(m)?.pow(base, exponent))
}

/// The x with a·x = 1 mod m. There is none if a and m have a common factor.
pub fn inverse_mod(a: u64, m: u64) -> Result<u64> {
    Modulus::new(m)?.inverse(a)
}
