//! Exact numbers m·2^e, and their rounding: to the nearest, with ties to even.

use std::cmp::Ordering;

use super::super::natural::{Natural, compare};
use super::super::{BigInt, invalid};
use crate::Result;

/// Bounds the exponent, so that sums of a few of them and of lengths cannot overflow.
const MAX_EXPONENT: u64 = 1 << 60;

#[derive(Clone, Default)]
pub(super) struct Dyadic {
    /// It may be far shorter than the precision, which keeps products with it cheap.
    pub mantissa: BigInt,
    pub exponent: i64,
}

impl Dyadic {
    pub fn from_f64(value: f64) -> Result<Self> {
        if !value.is_finite() {
            return Err(invalid(format!("{value} is not a finite number")));
        }
        let (mantissa, exponent, sign) = num_traits::float::FloatCore::integer_decode(value);
        let zeros = mantissa.trailing_zeros() % 64;
        let mantissa = BigInt::new(sign < 0, Natural::small(mantissa >> zeros));
        Ok(Self { mantissa, exponent: i64::from(exponent) + i64::from(zeros) })
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        let (magnitude, top) = (&self.mantissa.magnitude, self.top());
        // The leading bits, of which the last also stands for all below it.
        let dropped = magnitude.bits().saturating_sub(64);
        let bits = magnitude.window(dropped) | u128::from(magnitude.trailing_zeros() < dropped);
        let value = match top {
            _ if magnitude.is_empty() => 0.0,
            ..-1074 => 0.0,
            1025.. => f64::INFINITY,
            _ => {
                // The last place, which stays put among the subnormal numbers.
                let place = (top - 53).max(-1074);
                let fixed = bits << (64 + self.exponent + dropped as i64 - place);
                let (whole, part) = ((fixed >> 64) as u64, fixed as u64);
                let whole = whole + u64::from(part > (1 << 63) - whole % 2);
                f64::from_bits((((place + 1074) as u64) << 52) + whole)
            }
        };
        if self.mantissa.is_negative() { -value } else { value }
    }

    /// The t with 2^(t-1) ≤ |self| < 2^t.
    pub fn top(&self) -> i64 {
        self.exponent + self.mantissa.bits() as i64
    }

    pub fn negated(&self) -> Self {
        Self { mantissa: -&self.mantissa, ..*self }
    }

    pub fn rounded(self, precision: u64) -> Result<Self> {
        if self.mantissa.is_zero() {
            return Ok(Self::default());
        }
        if self.exponent.unsigned_abs() > MAX_EXPONENT {
            return Err(out_of_range());
        }
        let zeros = self.mantissa.magnitude.trailing_zeros();
        let excess = self.mantissa.bits().saturating_sub(precision);
        if excess == 0 && zeros < 64 {
            return Ok(self);
        }
        let exponent = self.exponent + excess.max(zeros) as i64;
        Ok(Self { mantissa: self.nearest_multiple(exponent)?, exponent })
    }

    /// The nearest integer to self/2^place.
    pub fn nearest_multiple(&self, place: i64) -> Result<BigInt> {
        let (magnitude, shift) = (&self.mantissa.magnitude, place.abs_diff(self.exponent));
        if place <= self.exponent {
            return &self.mantissa << shift;
        }
        let around = magnitude.window(shift - 1);
        let up = around & 1 == 1 && (around & 2 == 2 || magnitude.trailing_zeros() < shift - 1);
        Ok(BigInt::new(self.mantissa.is_negative(), magnitude.shift_right(shift, up)?))
    }

    /// The sum, or something that rounds to the same at this precision.
    pub fn sum(&self, other: &Self, precision: u64) -> Result<Self> {
        if self.mantissa.is_zero() || other.mantissa.is_zero() {
            return Ok(if self.mantissa.is_zero() { other } else { self }.clone());
        }
        let (large, small) = if self.top() >= other.top() { (self, other) } else { (other, self) };
        // Of a term that is far below both the other and the last place, only the sign matters.
        let floor = large.exponent.min(large.top() - precision as i64 - 2) - 1;
        let sign = BigInt::new(small.mantissa.is_negative(), Natural::small(1));
        let token = Self { mantissa: sign, exponent: floor };
        let small = if small.top() < floor { &token } else { small };
        let exponent = large.exponent.min(small.exponent);
        let mantissa = (large.nearest_multiple(exponent)? + small.nearest_multiple(exponent)?)?;
        Ok(Self { mantissa, exponent })
    }

    pub fn product(&self, other: &Self) -> Result<Self> {
        let mantissa = (&self.mantissa * &other.mantissa)?;
        Ok(Self { mantissa, exponent: self.exponent + other.exponent })
    }

    /// By long division, something that rounds as the quotient does. The divisor is not zero.
    pub fn quotient(&self, divisor: &Self, precision: u64) -> Result<Self> {
        let (a, d) = (&self.mantissa.magnitude, &divisor.mantissa.magnitude);
        let exponent = self.exponent - divisor.exponent;
        let negative = self.mantissa.is_negative() != divisor.mantissa.is_negative();
        if **d == [1] {
            return Ok(Self { mantissa: BigInt::new(negative, a.clone()), exponent });
        }
        let shift = (precision + 3 + d.bits()).saturating_sub(a.bits());
        let (mut quotient, remainder) = a.shift_left(shift)?.long_division(d)?;
        if !remainder.is_empty() {
            quotient = Natural::edit(&quotient, quotient.len(), |limbs| limbs[0] |= 1)?;
        }
        Ok(Self { mantissa: BigInt::new(negative, quotient), exponent: exponent - shift as i64 })
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let sign = |x: &Self| x.mantissa.cmp(&BigInt::default());
        if sign(self) != sign(other) || self.mantissa.is_zero() {
            return sign(self).cmp(&sign(other));
        }
        let (a, b) = if self.mantissa.is_negative() { (other, self) } else { (self, other) };
        let (x, y) = (&a.mantissa.magnitude, &b.mantissa.magnitude);
        a.top().cmp(&b.top()).then_with(|| match a.exponent.cmp(&b.exponent) {
            Ordering::Equal => compare(x, y),
            Ordering::Less => against_shorter(x, y),
            Ordering::Greater => against_shorter(y, x).reverse(),
        })
    }
}

/// The order of two mantissas whose leading bits are aligned.
fn against_shorter(long: &Natural, short: &Natural) -> Ordering {
    let shift = long.bits() - short.bits();
    let aligned = (0..short.len() as u64).rev().map(|k| long.window(shift + 64 * k) as u64);
    let rest = || if long.trailing_zeros() < shift { Ordering::Greater } else { Ordering::Equal };
    aligned.cmp(short.iter().rev().copied()).then_with(rest)
}

pub(super) fn out_of_range() -> crate::Error {
    invalid("a number is out of range: its binary exponent is beyond ±2^60")
}
