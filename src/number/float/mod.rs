//! Binary floating point of any precision.

mod dyadic;
mod elementary;
mod newton;
mod text;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use dyadic::{Dyadic, out_of_range};
pub(super) use newton::check_room;

use super::integer::{NEWTON_FROM, operator};
use super::real::Sealed;
use super::{BigInt, PiMethod, Real, engine, invalid};
use crate::{Error, Result};

/// More bits than any memory holds.
const MAX_PRECISION: u64 = 1 << 56;

/// A binary float that carries its precision, in bits. Most of its methods are [`Real`]'s.
///
/// A result has the larger precision of its operands, and an `f64` among them counts as exact.
/// Sums and products are correctly rounded, to the nearest with ties to even. Everything else
/// is within 0.501 units of the last place. Clones share their digits.
///
/// An operation that fails, for want of memory or outside its domain, gives a value that spreads
/// like a NaN but remembers the cause. [`Real::checked`] turns that into the [`Error`].
///
/// ```
/// use radixon::number::{BigFloat, Real};
///
/// let golden = (1.0 + BigFloat::new(5.0, 128).sqrt()) / 2.0;
/// assert_eq!(format!("{golden:.30}"), "1.618033988749894848204586834366");
///
/// let error = ((1.0 - &golden).sqrt() + 1.0).checked().unwrap_err();
/// assert_eq!(error.to_string(), "a negative number has no real root of degree 2");
/// ```
#[derive(Clone)]
pub struct BigFloat {
    value: Result<Dyadic, Arc<Error>>,
    precision: u64,
}

impl BigFloat {
    /// Rounds what `exact` finds.
    fn rounding(precision: u64, exact: impl FnOnce() -> Result<Dyadic>) -> Self {
        let value = match precision {
            1..=MAX_PRECISION => exact().and_then(|value| value.rounded(precision)),
            _ => Err(invalid(format!("a precision must be 1 to 2^56 bits, not {precision}"))),
        };
        Self { value: value.map_err(Arc::new), precision: precision.min(MAX_PRECISION) }
    }

    /// Rounds a result, or holds its error.
    pub(super) fn from_outcome(precision: u64, outcome: Result<Self>) -> Self {
        Self::rounding(precision, || outcome?.exact().cloned())
    }

    /// Rounds what `work` finds to the precision of `self`, unless that has failed already.
    fn derive(&self, work: impl FnOnce() -> Result<Self>) -> Self {
        Self::from_outcome(self.precision, self.exact().and_then(|_| engine::keeping_tables(work)))
    }

    fn exact(&self) -> Result<&Dyadic> {
        self.value.as_ref().map_err(|error| match &**error {
            Error::Allocation { bytes } => Error::Allocation { bytes: *bytes },
            Error::Invalid(text) => Error::Invalid(text.clone()),
            Error::Backend(text) => Error::Backend(text.clone()),
            Error::Cancelled(text) => Error::Cancelled(text.clone()),
            other => Error::Resources(other.to_string()),
        })
    }

    /// The nearest integer, with ties to even.
    pub fn round(&self) -> Result<BigInt> {
        self.exact()?.nearest_multiple(0)
    }

    /// The largest integer that is not above it.
    pub fn floor(&self) -> Result<BigInt> {
        let Dyadic { mantissa, exponent } = self.exact()?;
        let shift = exponent.unsigned_abs();
        if *exponent < 0 { mantissa >> shift } else { mantissa << shift }
    }

    /// An exact operand, which leaves the precision to the other.
    fn operand(value: f64) -> Self {
        Self { value: Dyadic::from_f64(value).map_err(Arc::new), precision: 1 }
    }

    fn sum(&self, other: &Self) -> Self {
        let precision = self.precision.max(other.precision);
        Self::rounding(precision, || self.exact()?.sum(other.exact()?, precision))
    }

    fn difference(&self, other: &Self) -> Self {
        self.sum(&-other)
    }

    fn product(&self, other: &Self) -> Self {
        Self::rounding(self.precision.max(other.precision), || {
            self.exact()?.product(other.exact()?)
        })
    }

    fn quotient(&self, divisor: &Self) -> Self {
        let precision = self.precision.max(divisor.precision);
        Self::rounding(precision, || {
            let (a, d) = (self.exact()?, divisor.exact()?);
            match d.mantissa.limbs().len() {
                0 => Err(invalid("division by zero")),
                1..NEWTON_FROM => a.quotient(d, precision),
                _ => engine::keeping_tables(|| newton::quotient(self, divisor, precision))?
                    .exact()
                    .cloned(),
            }
        })
    }
}

impl Sealed for BigFloat {
    fn from_big(value: BigFloat) -> Self {
        value
    }

    fn to_big(&self) -> BigFloat {
        self.clone()
    }
}

impl Real for BigFloat {
    fn new(value: f64, precision: u64) -> Self {
        Self::rounding(precision, || Dyadic::from_f64(value))
    }

    fn from_integer(value: &BigInt, precision: u64) -> Self {
        Self::rounding(precision, || Ok(Dyadic { mantissa: value.clone(), exponent: 0 }))
    }

    fn pi(precision: u64) -> Self {
        Self::from_outcome(precision, PiMethod::default().compute(precision))
    }

    fn precision(&self) -> u64 {
        self.precision
    }

    fn with_precision(&self, precision: u64) -> Self {
        Self::rounding(precision, || self.exact().cloned())
    }

    fn checked(self) -> Result<Self> {
        self.exact()?;
        Ok(self)
    }

    fn to_f64(&self) -> f64 {
        self.value.as_ref().map_or(f64::NAN, Dyadic::to_f64)
    }

    fn exponent(&self) -> Option<i64> {
        self.value.as_ref().ok().filter(|value| !value.mantissa.is_zero()).map(Dyadic::top)
    }

    fn scale(&self, power: i64) -> Self {
        Self::rounding(self.precision, || {
            let Dyadic { mantissa, exponent } = self.exact()?.clone();
            Ok(Dyadic { mantissa, exponent: exponent.saturating_add(power) })
        })
    }

    fn abs(&self) -> Self {
        if *self < 0.0 { -self } else { self.clone() }
    }

    fn pow(&self, exponent: i64) -> Self {
        if let 1 | 2 = exponent {
            return if exponent == 1 { self.clone() } else { self * self };
        }
        self.derive(|| {
            // Each squaring doubles the error so far.
            let count = exponent.unsigned_abs();
            let bits = u64::BITS - count.leading_zeros();
            let longest = self.exact()?.mantissa.bits().saturating_sub(1).saturating_mul(count);
            check_room(longest.min(self.precision))?;
            let base = self.with_precision(self.precision + u64::from(bits) + 16);
            let power = (0..bits).rev().fold(base.constant(1.0), |power, bit| {
                if count >> bit & 1 == 1 { power.square() * &base } else { power.square() }
            });
            Ok(if exponent < 0 { 1.0 / power } else { power })
        })
    }

    fn root(&self, degree: u32) -> Self {
        self.derive(|| newton::root(self, degree))
    }

    fn ln(&self) -> Self {
        self.derive(|| elementary::ln(self))
    }

    fn exp(&self) -> Self {
        self.derive(|| match self.exponent() {
            Some(60..) => Err(out_of_range()),
            _ => elementary::exp(self),
        })
    }

    fn sin(&self) -> Self {
        self.derive(|| Ok(elementary::cos_sin(self)?.1))
    }

    fn cos(&self) -> Self {
        self.derive(|| Ok(elementary::cos_sin(self)?.0))
    }

    fn tan(&self) -> Self {
        self.derive(|| elementary::cos_sin(self).map(|(cos, sin)| sin / cos))
    }

    fn asin(&self) -> Self {
        self.derive(|| elementary::angle(&elementary::other_leg(self)?, self))
    }

    fn acos(&self) -> Self {
        self.derive(|| elementary::angle(self, &elementary::other_leg(self)?))
    }

    fn atan2(&self, x: &Self) -> Self {
        let y = self.with_precision(self.precision.max(x.precision));
        y.derive(|| elementary::angle(&x.clone().checked()?, &y))
    }
}

operator!(BigFloat, BigFloat: Add add sum, Sub sub difference, Mul mul product, Div div quotient);

/// Implements negation, and the operators with an `f64` on either side.
macro_rules! with_f64 {
    ($($type:ty),*) => {$(
        with_f64!(@ $type: Add add, Sub sub, Mul mul, Div div);

        impl Neg for $type {
            type Output = BigFloat;

            fn neg(self) -> BigFloat {
                let value = self.value.as_ref().map(Dyadic::negated).map_err(Arc::clone);
                BigFloat { value, precision: self.precision }
            }
        }
    )*};
    (@ $type:ty: $($trait:ident $name:ident),*) => {$(
        impl $trait<f64> for $type {
            type Output = BigFloat;

            fn $name(self, other: f64) -> BigFloat {
                $trait::$name(self, BigFloat::operand(other))
            }
        }

        impl $trait<$type> for f64 {
            type Output = BigFloat;

            fn $name(self, other: $type) -> BigFloat {
                $trait::$name(BigFloat::operand(self), other)
            }
        }
    )*};
}
with_f64!(BigFloat, &BigFloat);

/// Compares values, whatever their precisions. One that has failed is unordered.
impl PartialOrd for BigFloat {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.value.as_ref().ok()?.compare(other.value.as_ref().ok()?))
    }
}

impl PartialOrd<f64> for BigFloat {
    fn partial_cmp(&self, other: &f64) -> Option<Ordering> {
        if other.is_infinite() && self.value.is_ok() {
            return 0.0.partial_cmp(other);
        }
        self.partial_cmp(&Self::operand(*other))
    }
}

impl PartialEq for BigFloat {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialEq<f64> for BigFloat {
    fn eq(&self, other: &f64) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}
