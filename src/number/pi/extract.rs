//! Bits of π at any position without those before, by Bellard's formula:
//!
//! ```text
//! π = 2^-6·Σ (-1)^n·2^(-10n)·( -2^5/(4n+1) - 1/(4n+3) + 2^8/(10n+1) - 2^6/(10n+3)
//!                              - 2^2/(10n+5) - 2^2/(10n+7) + 1/(10n+9) )
//! ```
//!
//! The fractional part of 2^e/m needs only 2^e mod m. Montgomery's products find that, and the
//! inverse that they use also gives the fraction's bits. No big number is involved, which
//! makes this a check that shares nothing with the other methods.

use std::array::from_fn;

use super::super::tree;
use crate::Result;

/// Each fraction as its sign, its power of two, and the a and b of its denominator an + b.
const FRACTIONS: [(bool, u32, u64, u64); 7] = [
    (true, 5, 4, 1),
    (true, 0, 4, 3),
    (false, 8, 10, 1),
    (true, 6, 10, 3),
    (true, 2, 10, 5),
    (true, 2, 10, 7),
    (false, 0, 10, 9),
];

/// The values of n in a leaf of the tree that shares them out.
const LEAF: u64 = 1 << 10;

/// The fractional part of 2^position·π in 128 bits, with an error below 40·(position + 160) units.
/// It counts as one whole stage of progress.
pub(crate) fn bits_after(position: u64) -> Result<u128> {
    let terms = (position + 136) / 10 + 1;
    let leaf = |index: u64| {
        let (mut n, end, mut sum) = (index * LEAF, terms.min((index + 1) * LEAF), 0_u128);
        while n < end {
            let paired = n + 1 < end && 10 * n + 16 <= position && 10 * n + 19 < 1 << 31;
            sum = sum.wrapping_add(term(position, n, paired));
            n += 1 + u64::from(paired);
        }
        Ok(sum)
    };
    tree::fold(0..terms.div_ceil(LEAF), &leaf, &|a, b, _| Ok(a.wrapping_add(b)))
}

/// Term n, and if `paired` the next one too: 1/m - 2^-10/m' = 2^-10·(1024m' - m)/(m·m').
fn term(position: u64, n: u64, paired: bool) -> u128 {
    let denominators = |n: u64| FRACTIONS.map(|(_, _, a, b)| a * n + b);
    let (moduli, next) = (denominators(n), denominators(n + 1));
    let parts = match position.checked_sub(6 + 10 * n) {
        Some(exponent) if paired => {
            let numerators = from_fn(|k| 1024 * next[k] - moduli[k]);
            fractions(exponent - 10, numerators, from_fn(|k| moduli[k] * next[k]))
        }
        Some(exponent) => fractions(exponent, [1; 7], moduli),
        None => {
            let power = (1_u128 << 127).unbounded_shr((10 * n + 5 - position) as u32);
            moduli.map(|m| power / u128::from(m))
        }
    };
    parts.iter().zip(FRACTIONS).fold(0, |sum, (part, (negative, twos, ..))| {
        let subtract = negative == n.is_multiple_of(2);
        if subtract { sum.wrapping_sub(part << twos) } else { sum.wrapping_add(part << twos) }
    })
}

/// The fractional parts of c·2^exponent/m, for c below 2^42 and odd m below 2^62. The chains of
/// products are independent, so they hide each other's latency.
fn fractions(exponent: u64, numerators: [u64; 7], moduli: [u64; 7]) -> [u128; 7] {
    // 3m xor 2 is 1/m modulo 2^5, and each of Newton's steps doubles the bits.
    let newton = |m: u64, x: u64| x.wrapping_mul(2_u64.wrapping_sub(m.wrapping_mul(x)));
    let inverses = moduli.map(|m| (0..4).fold((3 * m) ^ 2, |x, _| newton(m, x)));

    // x·y/2^64 modulo m.
    let product = |k: usize, x: i64, y: i64| {
        let full = i128::from(x) * i128::from(y);
        let multiple = u128::from((full as u64).wrapping_mul(inverses[k])) * u128::from(moduli[k]);
        (full >> 64) as i64 - (multiple >> 64) as i64
    };

    // x ≡ 2^(64 + u) with |x| < m, where u is the leading bits of `target`.
    let target = exponent + 128;
    let steps = target.ilog2() - 5;
    let mut powers = moduli.map(|m| ((1_u128 << (64 + (target >> steps))) % u128::from(m)) as i64);
    for step in (0..steps).rev() {
        for (k, x) in powers.iter_mut().enumerate() {
            *x = product(k, *x, *x << (target >> step & 1));
        }
    }

    // With x ≡ c·2^(exponent + 128), the fraction is the exact quotient -x/m modulo 2^128.
    from_fn(|k| {
        let (m, inverse) = (u128::from(moduli[k]), u128::from(inverses[k]));
        let inverse = inverse.wrapping_mul(2_u128.wrapping_sub(m * inverse));
        (-i128::from(product(k, powers[k], numerators[k] as i64)) as u128).wrapping_mul(inverse)
    })
}

#[cfg(test)]
mod tests {
    use super::term;

    /// The last pair has moduli just below 2^62.
    #[test]
    fn a_pair_is_the_sum_of_its_terms() {
        for (position, n) in [(16, 0), (1000, 97), (1 << 25, 123_457), (1 << 33, 214_748_362)] {
            let sum = term(position, n, false).wrapping_add(term(position, n + 1, false));
            let difference = term(position, n, true).wrapping_sub(sum) as i128;
            assert!(difference.abs() < 1200, "{difference} at {n}");
        }
    }
}
