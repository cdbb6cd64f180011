//! Euclid's algorithm, and the Chinese remainder theorem.

use super::Modulus;
use crate::{Error, Result};

/// The greatest common divisor, where gcd(a, 0) = a.
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// g = gcd(a, m), and an x below m with a·x = g mod m.
pub(super) fn bezout(a: u64, m: u64) -> (u64, u64) {
    // Each pair (r, x) has a·x = r mod m.
    let (mut this, mut next) = ((m, 0_i128), (a % m, 1));
    while let Some(quotient) = this.0.checked_div(next.0) {
        (this, next) = (next, (this.0 % next.0, this.1 - i128::from(quotient) * next.1));
    }
    (this.0, this.1.rem_euclid(m.into()) as u64)
}

/// The least x with x = r mod m for every pair (r, m), and the least common multiple of the
/// moduli, by which all other solutions differ from it.
///
/// The moduli may share factors. It fails if the pairs then contradict each other, or if their
/// common multiple has more than 128 bits.
///
/// ```
/// assert_eq!(radixon::modular::chinese_remainder(&[(2, 3), (3, 5), (2, 7)])?, (23, 105));
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn chinese_remainder(congruences: &[(u64, u64)]) -> Result<(u128, u128)> {
    congruences.iter().try_fold((0, 1), |(x, period): (u128, u128), &(r, m)| {
        // The next solution is x + period·t, where period·t = r - x mod m.
        let modulus = Modulus::new(m)?;
        let (common, inverse) = bezout(modulus.reduce(period), m);
        let gap = modulus.sub(r, modulus.reduce(x));
        if !gap.is_multiple_of(common) {
            return Err(Error::Invalid(format!(
                "no number is both {x} modulo {period} and {r} modulo {m}"
            )));
        }
        let longer = period.checked_mul((m / common).into()).ok_or_else(|| {
            Error::Invalid("the moduli have a least common multiple of over 128 bits".into())
        })?;
        let t = modulus.mul(gap / common, inverse) % (m / common);
        Ok((x + period * u128::from(t), longer))
    })
}
