//! Continued fractions b0 + a1/(b1 + a2/(b2 + …)); a simple one has every a = 1.
//!
//! Their convergents p/q follow p_k = b_k·p_(k-1) + a_k·p_(k-2), and q likewise, from 1/0 and b0/1.

use super::{BigInt, Real};
use crate::Result;
use crate::kernel::allocation_error;

/// The last two convergents, as numerator and denominator.
struct Recurrence {
    before: [BigInt; 2],
    last: [BigInt; 2],
}

impl Recurrence {
    /// Ready for b0, with a = 1.
    fn new() -> Self {
        Self { before: [0.into(), 1.into()], last: [1.into(), 0.into()] }
    }

    fn step(&mut self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
        let next = |k: usize| (b * &self.last[k])? + (a * &self.before[k])?;
        let (p, q) = (next(0)?, next(1)?);
        self.before = std::mem::replace(&mut self.last, [p.clone(), q.clone()]);
        Ok((p, q))
    }
}

/// The convergents (p, q) of b0 + a1/(b1 + a2/(b2 + …)) from its `terms` (a, b), b0/1 first.
///
/// ```
/// let terms = [7, 15, 1, 292].map(|b| (1.into(), b.into()));
/// let last = radixon::number::convergents(3.into(), terms).last().unwrap()?;
/// assert_eq!(last, (103993.into(), 33102.into()));
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn convergents(
    b0: BigInt,
    terms: impl IntoIterator<Item = (BigInt, BigInt)>,
) -> impl Iterator<Item = Result<(BigInt, BigInt)>> {
    let terms = std::iter::once((1.into(), b0)).chain(terms);
    terms.scan(Some(Recurrence::new()), |recurrence, (a, b)| {
        let convergent = recurrence.as_mut()?.step(&a, &b);
        Some(convergent.inspect_err(|_| *recurrence = None))
    })
}

/// The value of b0 + a1/(b1 + a2/(b2 + …)) from its `terms` (a, b), the last first.
///
/// ```
/// let root = radixon::number::evaluate_fraction(&1.0, &[(1.0, 2.0); 30])?;
/// assert!((root - 2_f64.sqrt()).abs() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn evaluate_fraction<T: Real>(b0: &T, terms: &[(T, T)]) -> Result<T> {
    let tail = terms.iter().rev().fold(b0.constant(0.0), |tail, (a, b)| a / (b + tail));
    (b0 + tail).checked()
}

/// The simple continued fraction of `x`, as far as its first convergent within 2^-p of it,
/// relatively, at precision p. The last term or two depend on how `x` was rounded.
///
/// ```
/// let terms = radixon::number::continued_fraction(&0.3)?;
/// assert_eq!(terms, [0.into(), 3.into(), 3.into()]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn continued_fraction<T: Real>(x: &T) -> Result<Vec<BigInt>> {
    // Floor and reciprocal are Euclid's algorithm on the exact fraction that x is.
    let (x, one) = (x.to_big().checked()?, BigInt::from(1));
    let places = (x.precision() as i64 - x.exponent().unwrap_or(0)).max(0);
    let numerator = x.scale(places).round()?;
    let (mut term, mut divisor) = (x.floor()?, (&one << places as u64)?);
    let mut remainder = (&numerator - (&term * &divisor)?)?;
    let (mut terms, mut recurrence) = (Vec::<BigInt>::new(), Recurrence::new());
    loop {
        let (_, q) = recurrence.step(&one, &term)?;
        terms.try_reserve(1).map_err(|_| allocation_error::<BigInt>(2 * terms.len()))?;
        terms.push(term);
        // The convergent's relative error is remainder/(q·numerator).
        if (&remainder << x.precision())? <= (q * numerator.abs())? {
            break;
        }
        let next;
        (term, next) = divisor.div_rem(&remainder)?;
        divisor = std::mem::replace(&mut remainder, next);
    }
    // […, b, 1] is […, b + 1].
    if let [.., b, last] = &mut terms[..]
        && *last == one
    {
        *b = (&*b + one)?;
        terms.pop();
    }
    Ok(terms)
}
