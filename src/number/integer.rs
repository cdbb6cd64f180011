//! Signed integers of any size.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Shl, Shr, Sub};
use std::str::FromStr;

use super::natural::{Decimal, Natural, compare};
use super::{BigFloat, Real, engine, invalid};
use crate::{Error, Result};

/// From this many limbs in both divisor and quotient, Newton's method beats long division.
pub(super) const NEWTON_FROM: usize = 200;

/// An integer of any size. Clones share their digits.
///
/// Memory may run out, so `+`, `-`, `*`, `<<` and `>>` give a [`Result`]. They take values and
/// references alike, and `>>` rounds down.
///
/// ```
/// use radixon::number::BigInt;
///
/// let a: BigInt = "123456789012345678901234567890".parse()?;
/// let b = ((&a * &a)? + BigInt::from(7))?;
/// assert_eq!(b.div_rem(&a)?, (a.clone(), BigInt::from(7)));
/// assert_eq!(b.root(2)?, a);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct BigInt {
    /// Never set for zero.
    negative: bool,
    pub(crate) magnitude: Natural,
}

impl BigInt {
    pub(super) fn new(negative: bool, magnitude: Natural) -> Self {
        Self { negative: negative && !magnitude.is_empty(), magnitude }
    }

    /// The number with these digits to the base 2^64, the lowest first.
    pub fn from_limbs(limbs: &[u64]) -> Result<Self> {
        Ok(Self::new(false, Natural::edit(limbs, limbs.len(), |_| ())?))
    }

    /// The digits of its magnitude to the base 2^64, the lowest first. Zero has none.
    pub fn limbs(&self) -> &[u64] {
        &self.magnitude
    }

    /// How many bits its magnitude has.
    pub fn bits(&self) -> u64 {
        self.magnitude.bits()
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.magnitude.is_empty()
    }

    /// Whether it is below 0.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// Its magnitude.
    #[must_use]
    pub fn abs(&self) -> Self {
        Self::new(false, self.magnitude.clone())
    }

    /// Its value, if that fits.
    pub fn to_i128(&self) -> Option<i128> {
        let magnitude = (self.bits() <= 128).then(|| self.magnitude.window(0))?;
        if self.negative {
            0_i128.checked_sub_unsigned(magnitude)
        } else {
            magnitude.try_into().ok()
        }
    }

    /// Its power; 0⁰ is 1.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        Ok(Self::new(self.negative && exponent % 2 == 1, self.magnitude.pow(exponent)?))
    }

    /// The quotient, rounded towards zero, and the remainder, as `/` and `%` give for `i64`.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        if divisor.is_zero() {
            return Err(invalid("division by zero"));
        }
        let len = divisor.limbs().len();
        let (quotient, remainder) = if len.min(self.limbs().len().saturating_sub(len)) < NEWTON_FROM
        {
            self.magnitude.long_division(&divisor.magnitude)?
        } else {
            engine::keeping_tables(|| newton_division(&self.abs(), &divisor.abs()))?
        };
        let quotient = Self::new(self.negative != divisor.negative, quotient);
        Ok((quotient, Self::new(self.negative, remainder)))
    }

    /// Its `degree`-th root, rounded towards zero.
    pub fn root(&self, degree: u32) -> Result<Self> {
        let precision = self.bits() / u64::from(degree.max(1)) + 8;
        let near = BigFloat::from_integer(self, precision).root(degree).abs().round()?;
        // A power of 1 or 2 is cheap, but a large degree would make that of 2 huge.
        let over = u64::from(degree) * near.bits().saturating_sub(1) > self.bits()
            || near.pow(degree.into())? > self.abs();
        let root = (near - Self::from(u32::from(over)))?;
        Ok(Self::new(self.negative, root.magnitude))
    }

    /// Its decimal digits, after a `-` if it is negative. This is `to_string`, with an error in
    /// place of a panic if memory runs out.
    pub fn to_decimal(&self) -> Result<String> {
        let mut text = self.magnitude.convert::<Decimal>()?.text(1)?;
        if self.negative {
            text.insert(0, '-');
        }
        Ok(text)
    }

    fn sum(&self, other: &Self) -> Result<Self> {
        if self.negative == other.negative {
            return Ok(Self::new(self.negative, self.magnitude.add(&other.magnitude)?));
        }
        let (distance, less) = self.magnitude.distance(&other.magnitude)?;
        Ok(Self::new(self.negative != less, distance))
    }

    fn difference(&self, other: &Self) -> Result<Self> {
        self.sum(&-other)
    }

    fn product(&self, other: &Self) -> Result<Self> {
        Ok(Self::new(self.negative != other.negative, self.magnitude.multiply(&other.magnitude)?))
    }
}

/// The nearest integer to a rounded quotient is the true one, or one more.
fn newton_division(a: &BigInt, d: &BigInt) -> Result<(Natural, Natural)> {
    let float = |x| BigFloat::from_integer(x, a.bits() - d.bits() + 8);
    let mut quotient = (float(a) / float(d)).round()?;
    let mut remainder = (a - (&quotient * d)?)?;
    if remainder.negative {
        (quotient, remainder) = ((quotient - BigInt::from(1))?, (remainder + d)?);
    }
    Ok((quotient.magnitude, remainder.magnitude))
}

/// Implements an operator for values and references of a type, by a method on references.
macro_rules! operator {
    ($type:ty, $output:ty: $($trait:ident $name:ident $method:ident),*) => {$(
        operator!(@ $trait $name $method, $type, $type, $output);
        operator!(@ $trait $name $method, $type, &$type, $output);
        operator!(@ $trait $name $method, &$type, $type, $output);
        operator!(@ $trait $name $method, &$type, &$type, $output);
    )*};
    (@ $trait:ident $name:ident $method:ident, $left:ty, $right:ty, $output:ty) => {
        impl $trait<$right> for $left {
            type Output = $output;

            fn $name(self, other: $right) -> $output {
                self.$method(&other)
            }
        }
    };
}
pub(super) use operator;

operator!(BigInt, Result<BigInt>: Add add sum, Sub sub difference, Mul mul product);

macro_rules! unary {
    ($($type:ty),*) => {$(
        impl Neg for $type {
            type Output = BigInt;

            fn neg(self) -> BigInt {
                BigInt::new(!self.negative, self.magnitude.clone())
            }
        }

        impl Shl<u64> for $type {
            type Output = Result<BigInt>;

            fn shl(self, bits: u64) -> Result<BigInt> {
                Ok(BigInt::new(self.negative, self.magnitude.shift_left(bits)?))
            }
        }

        impl Shr<u64> for $type {
            type Output = Result<BigInt>;

            fn shr(self, bits: u64) -> Result<BigInt> {
                let away = self.negative && self.magnitude.trailing_zeros() < bits;
                Ok(BigInt::new(self.negative, self.magnitude.shift_right(bits, away)?))
            }
        }
    )*};
}
unary!(BigInt, &BigInt);

macro_rules! from_primitives {
    ($($signed:ty, $unsigned:ty),*) => {$(
        impl From<$signed> for BigInt {
            fn from(value: $signed) -> Self {
                Self::new(value < 0, Natural::from_u128(value.unsigned_abs().into()))
            }
        }

        impl From<$unsigned> for BigInt {
            fn from(value: $unsigned) -> Self {
                Self::new(false, Natural::from_u128(value.into()))
            }
        }
    )*};
}
from_primitives!(i32, u32, i64, u64, i128, u128);

impl Default for BigInt {
    fn default() -> Self {
        Self::from(0)
    }
}

impl Ord for BigInt {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = if self.negative { (other, self) } else { (self, other) };
        other.negative.cmp(&self.negative).then_with(|| compare(&a.magnitude, &b.magnitude))
    }
}

impl PartialOrd for BigInt {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for BigInt {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for BigInt {}

impl Hash for BigInt {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.negative, self.limbs()).hash(state);
    }
}

/// Reads decimal digits, after an optional sign.
impl FromStr for BigInt {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        Ok(Self::new(text.starts_with('-'), Natural::parse(digits)?.convert()?))
    }
}

impl fmt::Display for BigInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(!self.negative, "", &self.abs().to_decimal().map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for BigInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
