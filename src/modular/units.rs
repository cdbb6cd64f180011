//! The group of units modulo m: its size, the orders of its elements, and roots of unity.
//!
//! It is the product of the groups modulo the prime powers of m. Each of those is cyclic, but for
//! 2^k from 8, where the largest order is half the group's size.

use super::{Modulus, chinese_remainder, factorize, gcd};
use crate::{Error, Result};

/// The factors of a modulus, with the error of a modulus if it is 0.
fn prime_powers(m: u64) -> Result<Vec<(u64, u32)>> {
    factorize(Modulus::new(m)?.get())
}

fn units_of((p, k): (u64, u32)) -> u64 {
    p.pow(k - 1) * (p - 1)
}

/// Euler's φ(m): how many residues have an inverse.
pub fn totient(m: u64) -> Result<u64> {
    Ok(prime_powers(m)?.into_iter().map(units_of).product())
}

/// Carmichael's λ(m): the largest order of an element, which every other order divides.
pub fn max_order(m: u64) -> Result<u64> {
    let largest = |(p, k)| units_of((p, k)) >> u32::from(p == 2 && k >= 3);
    Ok(prime_powers(m)?.into_iter().map(largest).fold(1, |lcm, n| lcm / gcd(lcm, n) * n))
}

/// Whether the units are the powers of one element: so it is for 1, 2, 4, p^k and 2·p^k.
pub fn has_primitive_root(m: u64) -> Result<bool> {
    Ok(max_order(m)? == totient(m)?)
}

/// The least n from 1 with a^n = 1 mod m, or 0 if `a` is not a unit.
///
/// ```
/// use radixon::modular::order;
///
/// assert_eq!((order(2, 17)?, order(2, 16)?), (8, 0));
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn order(a: u64, m: u64) -> Result<u64> {
    let (modulus, mut order) = (Modulus::new(m)?, max_order(m)?);
    if gcd(a, m) != 1 {
        return Ok(0);
    }
    for (q, _) in factorize(order)? {
        while order.is_multiple_of(q) && modulus.pow(a, order / q) == 1 {
            order /= q;
        }
    }
    Ok(order)
}

/// The least element whose order is [`max_order`].
pub fn max_order_element(m: u64) -> Result<u64> {
    let (modulus, order) = (Modulus::new(m)?, max_order(m)?);
    let primes = factorize(order)?;
    let is_maximal =
        |&r: &u64| gcd(r, m) == 1 && primes.iter().all(|(q, _)| modulus.pow(r, order / q) != 1);
    Ok((0..m).find(is_maximal).expect("some element has the largest order"))
}

/// The least element whose powers are all the units, if [there is one](has_primitive_root).
pub fn primitive_root(m: u64) -> Result<u64> {
    if !has_primitive_root(m)? {
        return Err(Error::Invalid(format!(
            "{m} has no primitive root: it is not 2, 4, or once or twice an odd prime's power"
        )));
    }
    max_order_element(m)
}

/// The root that a transform of `n` points modulo m uses: g^((p - 1)/n) for a prime p and its
/// least primitive root g, and for a composite the like modulo each of its prime powers.
///
/// There is one exactly if n divides p - 1 for every prime p of m; else the error names that prime.
pub fn root_of_unity(n: usize, m: u64) -> Result<u64> {
    root_of_order(n as u64, m)
}

/// The same for an order that need not be a length.
pub(crate) fn root_of_order(n: u64, m: u64) -> Result<u64> {
    if n == 0 {
        return Err(Error::Invalid("a root of unity has an order of at least 1, not 0".into()));
    }
    let root = |(p, k): (u64, u32)| {
        if !(p - 1).is_multiple_of(n) {
            let whose = if p == m { String::new() } else { format!("it has the factor {p}, and ") };
            return Err(Error::Invalid(format!(
                "the modulus {m} has no root of unity of order {n} that a transform could use: \
                 {whose}{n} does not divide {p} - 1"
            )));
        }
        let power = Modulus::of(p.pow(k));
        let generator = max_order_element(power.get())?;
        Ok((power.pow(generator, units_of((p, k)) / n), power.get()))
    };
    let roots = prime_powers(m)?.into_iter().map(root).collect::<Result<Vec<_>>>()?;
    Ok(chinese_remainder(&roots)?.0 as u64)
}

/// Whether `root` can serve a transform of `n` points: it has the order n modulo every prime of m.
///
/// For a composite m the order n modulo m itself is not enough:
///
/// ```
/// use radixon::modular::{is_root_of_unity, order};
///
/// assert_eq!((order(2, 15)?, is_root_of_unity(2, 4, 15)?), (4, false));
/// assert_eq!((order(8, 65)?, is_root_of_unity(8, 4, 65)?), (4, true));
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn is_root_of_unity(root: u64, n: usize, m: u64) -> Result<bool> {
    let (modulus, n) = (Modulus::new(m)?, n as u64);
    let differs = |&(q, _): &(u64, u32)| gcd(modulus.sub(modulus.pow(root, n / q), 1), m) == 1;
    Ok(n > 0 && modulus.pow(root, n) == 1 % m && factorize(n)?.iter().all(differs))
}
