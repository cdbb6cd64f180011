//! Sets of numbers below 64 as masks, so that a test is the look-up of a bit.

/// Bit d of entry n is set if d divides n.
const DIVISORS: [u64; 64] = {
    let (mut table, mut divisor) = ([0; 64], 1);
    while divisor < 64 {
        let mut multiple = 0;
        while multiple < 64 {
            table[multiple] |= 1 << divisor;
            multiple += divisor;
        }
        divisor += 1;
    }
    table
};

/// The primes below 64: bit p is set if p is prime.
///
/// ```
/// use radixon::toolkit::bits::{Bits, TINY_PRIMES};
///
/// assert!(TINY_PRIMES.has_bit(61) && !TINY_PRIMES.has_bit(63));
/// ```
pub const TINY_PRIMES: u64 = {
    let (mut primes, mut n) = (0, 2);
    while n < 64 {
        primes |= ((DIVISORS[n].count_ones() == 2) as u64) << n;
        n += 1;
    }
    primes
};

/// The divisors of `n`, if it is below 64: bit d is set if d is positive and divides `n`.
pub const fn tiny_divisors(n: u32) -> Option<u64> {
    if n < 64 { Some(DIVISORS[n as usize]) } else { None }
}
