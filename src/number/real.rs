//! What `f64` and the big float share, so that an iteration is written once.

use std::fmt::{Debug, Display};
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{BigFloat, BigInt};
use crate::Result;

/// A real number in floating point: `f64` or [`BigFloat`].
///
/// The four operations take values and references alike, and an `f64` on either side, in generic
/// code too. A precision is in bits; `f64` ignores those it is given, and has 53.
///
/// ```
/// use radixon::number::{BigFloat, Real};
///
/// fn golden<T: Real>(precision: u64) -> T {
///     (0..100).fold(T::new(1.0, precision), |x, _| 1.0 + 1.0 / &x)
/// }
/// assert_eq!(golden::<f64>(53), 1.618033988749895);
/// assert_eq!(format!("{:.25}", golden::<BigFloat>(100)), "1.6180339887498948482045868");
/// ```
pub trait Real:
    Sealed
    + Clone
    + Debug
    + Display
    + PartialOrd
    + PartialOrd<f64>
    + Send
    + Sync
    + 'static
    + Operand<Self>
    + for<'a> Also<&'a Self, Type: Operand<Self>>
    + Also<f64, Type: Field<Self, Self> + for<'a> Field<&'a Self, Self>>
{
    /// `value`, rounded to this precision.
    fn new(value: f64, precision: u64) -> Self;
    /// `value`, rounded to this precision.
    fn from_integer(value: &BigInt, precision: u64) -> Self;
    /// π, to this precision.
    fn pi(precision: u64) -> Self;
    /// How many significant bits results with it have.
    fn precision(&self) -> u64;
    /// The same value with more bits, or the nearest with fewer.
    #[must_use]
    fn with_precision(&self, precision: u64) -> Self;
    /// Itself, or an error if it is not a finite number.
    fn checked(self) -> Result<Self>;
    /// The nearest `f64`.
    fn to_f64(&self) -> f64;
    /// The e with 2^(e-1) ≤ |self| < 2^e, if there is one.
    fn exponent(&self) -> Option<i64>;
    /// self·2^power.
    #[must_use]
    fn scale(&self, power: i64) -> Self;
    /// Its magnitude.
    #[must_use]
    fn abs(&self) -> Self;
    /// Its power. The name leaves `f64::powi`, which takes an `i32`, unshadowed.
    #[must_use]
    fn pow(&self, exponent: i64) -> Self;
    /// Its real `degree`-th root.
    #[must_use]
    fn root(&self, degree: u32) -> Self;
    /// Its natural logarithm.
    #[must_use]
    fn ln(&self) -> Self;
    /// e^self.
    #[must_use]
    fn exp(&self) -> Self;
    /// Its sine.
    #[must_use]
    fn sin(&self) -> Self;
    /// Its cosine.
    #[must_use]
    fn cos(&self) -> Self;
    /// Its tangent.
    #[must_use]
    fn tan(&self) -> Self;
    /// Its inverse sine, from -π/2 to π/2.
    #[must_use]
    fn asin(&self) -> Self;
    /// Its inverse cosine, from 0 to π.
    #[must_use]
    fn acos(&self) -> Self;
    /// The angle of the point (x, self), from -π to π.
    #[must_use]
    fn atan2(&self, x: &Self) -> Self;

    /// Its inverse tangent, from -π/2 to π/2.
    #[must_use]
    fn atan(&self) -> Self {
        self.atan2(&self.constant(1.0))
    }

    /// `value`, at the precision of `self`.
    #[must_use]
    fn constant(&self, value: f64) -> Self {
        Self::new(value, self.precision())
    }

    /// Its square.
    #[must_use]
    fn square(&self) -> Self {
        self * self
    }

    /// Its square root.
    #[must_use]
    fn sqrt(&self) -> Self {
        self.root(2)
    }
}

pub trait Sealed {
    #[doc(hidden)]
    fn from_big(value: BigFloat) -> Self;
    #[doc(hidden)]
    fn to_big(&self) -> BigFloat;
}

/// The four operations with `R` on the right.
pub trait Field<R, T>:
    Add<R, Output = T> + Sub<R, Output = T> + Mul<R, Output = T> + Div<R, Output = T>
{
}

impl<L, R, T> Field<R, T> for L where
    L: Add<R, Output = T> + Sub<R, Output = T> + Mul<R, Output = T> + Div<R, Output = T>
{
}

/// What can stand on the left of any operand of `T`.
pub trait Operand<T>:
    Field<T, T> + for<'a> Field<&'a T, T> + Field<f64, T> + Neg<Output = T>
{
}

impl<L, T> Operand<T> for L where
    L: Field<T, T> + for<'a> Field<&'a T, T> + Field<f64, T> + Neg<Output = T>
{
}

/// Lets a trait put bounds on another type `T`. Those in a `where` clause would have to be repeated
/// by every generic function, whereas those on a supertrait's associated type are implied.
pub trait Also<T>: Names<T, Type = T> {}

impl<S, T> Also<T> for S {}

pub trait Names<T> {
    type Type;
}

impl<S, T> Names<T> for S {
    type Type = T;
}

/// Whether `small` is zero, or below `large` by a factor of about 2^bits or more.
pub(super) fn negligible<T: Real>(small: &T, large: &T, bits: u64) -> bool {
    small.abs() <= large.abs().scale(-(bits as i64))
}

impl Sealed for f64 {
    fn from_big(value: BigFloat) -> Self {
        value.to_f64()
    }

    fn to_big(&self) -> BigFloat {
        BigFloat::new(*self, self.precision())
    }
}

/// Passes methods on to the standard library's of the same name.
macro_rules! from_std {
    ($($name:ident),*) => {$(
        fn $name(&self) -> Self {
            f64::$name(*self)
        }
    )*};
}

impl Real for f64 {
    from_std!(abs, sqrt, ln, exp, sin, cos, tan, asin, acos, atan);

    fn new(value: f64, _: u64) -> Self {
        value
    }

    fn from_integer(value: &BigInt, _: u64) -> Self {
        BigFloat::from_integer(value, Self::MANTISSA_DIGITS.into()).to_f64()
    }

    fn pi(_: u64) -> Self {
        std::f64::consts::PI
    }

    fn precision(&self) -> u64 {
        Self::MANTISSA_DIGITS.into()
    }

    fn with_precision(&self, _: u64) -> Self {
        *self
    }

    fn checked(self) -> Result<Self> {
        self.to_big().checked().map(|_| self)
    }

    fn to_f64(&self) -> f64 {
        *self
    }

    fn exponent(&self) -> Option<i64> {
        self.to_big().exponent()
    }

    fn scale(&self, power: i64) -> Self {
        if self.is_finite() {
            self.to_big().scale(power.clamp(-4096, 4096)).to_f64()
        } else {
            *self
        }
    }

    fn pow(&self, exponent: i64) -> Self {
        // Beyond 2^53 the conversion loses the parity.
        let magnitude = f64::abs(*self).powf(exponent as f64);
        if exponent % 2 == 0 { magnitude } else { magnitude.copysign(*self) }
    }

    fn root(&self, degree: u32) -> Self {
        match degree {
            2 => f64::sqrt(*self),
            3 => self.cbrt(),
            _ if *self == Self::INFINITY && degree > 0 => *self,
            // `powf` would magnify the rounding of 1/degree.
            _ => self.to_big().root(degree).to_f64(),
        }
    }

    fn atan2(&self, x: &Self) -> Self {
        f64::atan2(*self, *x)
    }
}
