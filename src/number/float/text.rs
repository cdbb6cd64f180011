//! Floats to and from decimal text.

use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;

use super::super::natural::Decimal;
use super::super::{BigFloat, BigInt, Real, engine, invalid};
use super::dyadic::out_of_range;
use crate::Result;

/// Bits beyond those wanted, with which a power of ten is applied.
const GUARD: u64 = 64;

impl BigFloat {
    /// Reads a decimal number such as `-12`, `0.25` or `6.02e23`.
    ///
    /// ```
    /// use radixon::number::BigFloat;
    ///
    /// assert_eq!(BigFloat::parse("-1.25e2", 64)?, -125.0);
    /// # Ok::<(), radixon::Error>(())
    /// ```
    pub fn parse(text: &str, precision: u64) -> Result<Self> {
        let (number, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let power: i64 =
            power.parse().map_err(|error| invalid(format!("bad exponent: {error}")))?;
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        if fraction.starts_with(['+', '-']) {
            return Err(invalid("a sign belongs before the decimal point"));
        }
        let mut digits = String::new();
        digits.try_reserve_exact(number.len()).map_err(|_| too_long(number.len()))?;
        digits.extend([whole, fraction]);
        let value = Self::from_integer(&digits.parse()?, precision.saturating_add(GUARD));
        let power = power.checked_sub(fraction.len() as i64).ok_or_else(out_of_range)?;
        value.times_ten_to(power).with_precision(precision).checked()
    }

    /// Its value, rounded to this many digits after the point. This is `{:.decimals$}`, but for
    /// any number of them, and with an error in place of `NaN` or a panic.
    pub fn to_decimal(&self, decimals: usize) -> Result<String> {
        let power = i64::try_from(decimals).map_err(|_| too_long(decimals))?;
        let scaled = self.nearest_scaled(power)?;
        let mut text = scaled.magnitude.convert::<Decimal>()?.text(decimals + 1)?;
        if decimals > 0 {
            text.insert(text.len() - decimals, '.');
        }
        if *self < 0.0 {
            text.insert(0, '-');
        }
        Ok(text)
    }

    /// 10^power is 5^power·2^power, and the second factor is free.
    pub(crate) fn times_ten_to(&self, power: i64) -> Self {
        let five = self.constant(5.0).pow(power.saturating_abs());
        if power < 0 { self / five } else { self * five }.scale(power)
    }

    /// The nearest integer to self·10^power.
    fn nearest_scaled(&self, power: i64) -> Result<BigInt> {
        let bits = self.exponent().unwrap_or(0) as f64 + power as f64 * LOG2_10;
        let precision = (bits as u64).saturating_add(self.precision + GUARD);
        engine::keeping_tables(|| self.with_precision(precision).times_ten_to(power).round())
    }

    /// Its magnitude as d.ddd…e±x, with enough digits to be read back exactly.
    fn scientific(&self) -> Result<String> {
        let Some(exponent) = self.clone().checked()?.exponent() else { return Ok("0".into()) };
        let decimals = (self.precision as f64 * LOG10_2).ceil() as i64;
        // An f64 estimates the decimal exponent, and each attempt tells how far off it is.
        let mut power = ((exponent - 1) as f64 * LOG10_2).floor() as i64;
        loop {
            let digits = self.abs().nearest_scaled(decimals - power)?.to_decimal()?;
            let excess = digits.len() as i64 - 1 - decimals;
            if excess != 0 {
                power += excess;
                continue;
            }
            let (first, rest) = digits.split_at(1);
            let rest = rest.trim_end_matches('0');
            let point = if rest.is_empty() { "" } else { "." };
            let power = if power == 0 { String::new() } else { format!("e{power}") };
            return Ok(format!("{first}{point}{rest}{power}"));
        }
    }
}

fn too_long(len: usize) -> crate::Error {
    crate::kernel::allocation_error::<u8>(len)
}

/// `{:.n}` gives n digits after the point, and `{}` scientific notation that reads back exactly.
/// A value that has failed is `NaN`.
impl fmt::Display for BigFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match f.precision() {
            _ if self.value.is_err() => Ok("NaN".into()),
            Some(decimals) => self.abs().to_decimal(decimals),
            None => self.scientific(),
        };
        let negative = *self < 0.0;
        f.pad_integral(!negative, "", &text.map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for BigFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Ok(_) => write!(f, "{self} ({} bits)", self.precision),
            Err(error) => write!(f, "NaN ({error})"),
        }
    }
}
