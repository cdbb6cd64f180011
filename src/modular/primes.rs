//! Primality by Miller and Rabin's test, factoring by Pollard's rho, and primes for transforms.

use super::{Modulus, gcd};
use crate::{Error, Result};

/// No composite below 2^64 is a strong probable prime to all of these bases.
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Factors up to this are found faster by trial division than by the rho method.
const TRIAL: u64 = 256;

/// Whether `n` is prime. The answer is certain.
pub fn is_prime(n: u64) -> bool {
    if let Some(&p) = WITNESSES.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == p;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    // With n - 1 = odd·2^twos, a prime has a^odd = 1, or reaches -1 by squaring that.
    let (modulus, twos) = (Modulus::of(n), (n - 1).trailing_zeros());
    WITNESSES.iter().all(|&a| {
        let first = modulus.pow(a, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(modulus.mul(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The primes that divide `n`, rising, each with its exponent. It fails only for 0.
///
/// ```
/// assert_eq!(radixon::modular::factorize(360)?, [(2, 3), (3, 2), (5, 1)]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn factorize(n: u64) -> Result<Vec<(u64, u32)>> {
    if n == 0 {
        return Err(Error::Invalid("0 has no factorization into primes".into()));
    }
    let (mut primes, rest) = trial_division(n, TRIAL);
    let mut pending = vec![rest];
    while let Some(n) = pending.pop() {
        if is_prime(n) {
            primes.push(n);
        } else if n > 1 {
            let divisor = (1..).find_map(|c| rho(n, c)).expect("the search has no end");
            pending.extend([divisor, n / divisor]);
        }
    }
    primes.sort_unstable();
    Ok(primes.chunk_by(u64::eq).map(|same| (same[0], same.len() as u32)).collect())
}

/// A proper divisor of the composite `n`, unless x → x² + c cycles modulo all of them at once.
fn rho(n: u64, c: u64) -> Option<u64> {
    /// How many differences are multiplied together for one gcd.
    const BATCH: u64 = 64;
    let modulus = Modulus::of(n);
    let next = |&x: &u64| Some(modulus.reduce(u128::from(x) * u128::from(x) + u128::from(c)));
    // Brent's search: the anchor moves up to the walker after 1, 2, 4, ... batches.
    let (mut anchor, mut walker) = (2, 2);
    for batch in 1_u64.. {
        let walk = std::iter::successors(next(&walker), next).take(BATCH as usize);
        let mut product = 1;
        for x in walk.clone() {
            (walker, product) = (x, modulus.mul(product, x.abs_diff(anchor)));
        }
        if gcd(product, n) > 1 {
            return walk.map(|x| gcd(x.abs_diff(anchor), n)).find(|&d| d > 1).filter(|&d| d < n);
        }
        if batch.is_power_of_two() {
            anchor = walker;
        }
    }
    None
}

/// The primes of at most `bits` bits that allow a transform of `len` points, largest first: those
/// of the form k·`len` + 1. A negacyclic transform needs twice its length.
///
/// ```
/// let primes: Vec<u64> = radixon::modular::ntt_primes(16, 8)?.collect();
/// assert_eq!(primes, [241, 193, 113, 97, 17]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn ntt_primes(len: usize, bits: u32) -> Result<impl Iterator<Item = u64> + Clone> {
    if len == 0 || !(2..=64).contains(&bits) {
        return Err(Error::Invalid(format!(
            "a search for primes needs a length from 1 and 2 to 64 bits, not {len} and {bits}"
        )));
    }
    let len = len as u64;
    let most = ((u64::MAX >> (64 - bits)) - 1) / len;
    Ok((1..=most).rev().map(move |k| k * len + 1).filter(|&p| is_prime(p)))
}

/// The prime factors of `n` up to `limit`, rising and with repeats, and what is left of `n`.
pub(crate) fn small_factors(n: usize, limit: usize) -> (Vec<usize>, usize) {
    let (factors, rest) = trial_division(n as u64, limit as u64);
    (factors.into_iter().map(|p| p as usize).collect(), rest as usize)
}

fn trial_division(mut n: u64, limit: u64) -> (Vec<u64>, u64) {
    let (mut factors, mut p) = (Vec::new(), 2);
    while p <= limit && p * p <= n {
        if n.is_multiple_of(p) {
            factors.push(p);
            n /= p;
        } else {
            p += 1 + p % 2;
        }
    }
    if n > 1 && n <= limit {
        factors.push(std::mem::replace(&mut n, 1));
    }
    (factors, n)
}
