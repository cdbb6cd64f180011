//! Sums of series: exactly by binary splitting, and accelerated if their terms alternate.

use std::ops::Range;

use super::{BigFloat, BigInt, Real, binary_split, invalid};
use crate::Result;

/// The exact sum of some terms of Σ a(k)·p(0)…p(k)/(q(0)…q(k)), for integers a, p and q.
///
/// It is three integers: the products P and Q of the p and q, and the sum times Q. So a sum that
/// has been kept can be [joined](Self::join) with later terms.
///
/// ```
/// use radixon::number::{BigFloat, Series};
///
/// // e = Σ 1/k!
/// let term = |k: u64| Series::term(1.into(), 1.into(), k.max(1).into());
/// let e: BigFloat = Series::sum(0..20, term)?.join(&Series::sum(20..40, term)?)?.value(128)?;
/// assert_eq!(format!("{e:.30}"), "2.718281828459045235360287471353");
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Series {
    pub(super) p: BigInt,
    pub(super) q: BigInt,
    pub(super) t: BigInt,
}

impl Series {
    /// The single term a·p/q.
    pub fn term(a: BigInt, p: BigInt, q: BigInt) -> Result<Self> {
        Ok(Self { t: (a * &p)?, p, q })
    }

    /// Joins `term(k)` for every k of `range`, by [`binary_split`].
    pub fn sum(range: Range<u64>, term: impl Fn(u64) -> Result<Self> + Sync) -> Result<Self> {
        binary_split(range, term, |left, right| left.join(&right))
    }

    /// These terms, followed by those of `next`.
    pub fn join(&self, next: &Self) -> Result<Self> {
        let t = ((&self.t * &next.q)? + (&self.p * &next.t)?)?;
        Ok(Self { p: (&self.p * &next.p)?, q: (&self.q * &next.q)?, t })
    }

    /// The sum as a numerator and a denominator, which may have common factors.
    pub fn fraction(&self) -> (&BigInt, &BigInt) {
        (&self.t, &self.q)
    }

    /// The sum, rounded to this precision.
    pub fn value<T: Real>(&self, precision: u64) -> Result<T> {
        let precision = T::new(0.0, precision).checked()?.precision();
        let [t, q] = [&self.t, &self.q].map(|x| BigFloat::from_integer(x, precision + 16));
        T::from_big((t / q).with_precision(precision).checked()?).checked()
    }
}

/// The sum of an alternating series from its first n `terms`, signs included.
///
/// This is the method of Cohen, Rodriguez Villegas and Zagier. If the magnitudes are the moments
/// of a positive measure on [0, 1], as 1/(k + 1)^s are, the relative error is below 2·5.83^-n.
///
/// ```
/// let terms: Vec<f64> = (0..22).map(|k| (-1.0_f64).powi(k) / f64::from(k + 1)).collect();
/// assert!((radixon::number::sum_alternating(&terms)? - 2_f64.ln()).abs() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn sum_alternating<T: Real>(terms: &[T]) -> Result<T> {
    accelerate(terms, false)
}

/// As [`sum_alternating`], from the series' first n partial sums.
///
/// ```
/// let sums = [1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0];
/// assert!((radixon::number::sum_alternating_partial(&sums)? - 0.5_f64).abs() < 1e-6);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn sum_alternating_partial<T: Real>(sums: &[T]) -> Result<T> {
    accelerate(sums, true)
}

/// With b_k the coefficients of T_n(1 + 2x), a partial sum k weighs b_(k+1), and so a term k weighs
/// b_(k+1) + … + b_n, both over the sum of all b. They are found from b_n down, in any unit.
fn accelerate<T: Real>(values: &[T], partial: bool) -> Result<T> {
    let Some(precision) = values.iter().map(T::precision).max() else {
        return Err(invalid("a series needs at least one term"));
    };
    let n = values.len() as f64;
    let [mut b, mut tail, mut sum] = [1.0, 0.0, 0.0].map(|x| T::new(x, precision + 32));
    for (k, value) in values.iter().enumerate().rev() {
        let k = k as f64;
        tail = tail + &b;
        sum = sum + value * if partial { &b } else { &tail };
        b = b * (2.0 * k + 1.0) * (k + 1.0) / (2.0 * (n + k)) / (n - k);
        // The weights grow beyond the range of an f64.
        let shift = -tail.exponent().unwrap_or(0);
        [b, tail, sum] = [b, tail, sum].map(|x| x.scale(shift));
    }
    (sum / (tail + b)).with_precision(precision).checked()
}
