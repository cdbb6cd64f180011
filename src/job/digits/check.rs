//! Residues modulo two primes near 2^64: casting out nines, with a chance of 2^-128 to miss.
//!
//! The primes have nothing to do with those of the transforms, and the arithmetic is on words.

use crate::modular::Modulus;
use crate::number::natural::{Decimal, Natural, Radix, parse_limbs};

const PRIMES: [Modulus; 2] = [Modulus::of(u64::MAX - 58), Modulus::of(u64::MAX - 82)];

pub const DESCRIPTION: &str = "residues modulo 2^64-59 and 2^64-83";

/// A natural number, as far as the primes can tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Residues([u64; 2]);

impl Residues {
    fn each(residue: impl Fn(&Modulus, usize) -> u64) -> Self {
        Self([0, 1].map(|k| residue(&PRIMES[k], k)))
    }

    pub fn of(value: u64) -> Self {
        Self::each(|prime, _| prime.reduce(value.into()))
    }

    pub fn of_number<R: Radix>(number: &Natural<R>) -> Self {
        Self::of_limbs::<R>(number)
    }

    pub fn of_limbs<R: Radix>(limbs: &[u64]) -> Self {
        let radix = u128::from(R::MAX) + 1;
        limbs.iter().rev().fold(Self::default(), |high, &limb| high.then(radix, limb))
    }

    /// self·radix + limb, for a radix of up to 2^64.
    #[inline]
    fn then(self, radix: u128, limb: u64) -> Self {
        Self::each(|prime, k| prime.divide(u128::from(self.0[k]) * radix + u128::from(limb)).1)
    }

    /// Writes more decimal digits after the number's.
    pub fn append(&mut self, digits: &[u8]) {
        *self = digits.chunks(Decimal::DIGITS).fold(*self, |high, digits| {
            let mut limb = [0];
            parse_limbs(digits, &mut limb);
            let whole = digits.len() == Decimal::DIGITS;
            let radix = if whole { Decimal::BASE } else { 10_u64.pow(digits.len() as u32) };
            high.then(radix.into(), limb[0])
        });
    }

    pub fn minus(self, other: Self) -> Self {
        Self::each(|prime, k| prime.sub(self.0[k], other.0[k]))
    }

    pub fn times(self, other: Self) -> Self {
        Self::each(|prime, k| prime.mul(self.0[k], other.0[k]))
    }

    pub fn pow(self, exponent: u64) -> Self {
        Self::each(|prime, k| prime.pow(self.0[k], exponent))
    }

    /// self/2^bits.
    pub fn halved(self, bits: u64) -> Self {
        self.times(Self::each(|prime, _| prime.get() / 2 + 1).pow(bits))
    }
}

impl std::fmt::Display for Residues {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:016x}{:016x}", self.0[0], self.0[1])
    }
}
