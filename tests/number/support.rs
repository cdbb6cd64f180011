//! Repeatable numbers, and the references in `values.txt`, which `values.py` writes.

use radixon::number::{BigFloat, BigInt, Real};

/// Limbs with long runs of zeros and ones among them, which is where carries go wrong.
pub fn limbs(len: usize, seed: u64) -> Vec<u64> {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ len as u64 | 1;
    let limb = |k| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        match (seed % 4, state >> 61) {
            (0, _) | (1, 0..3) => u64::MAX,
            (1, 3..6) if k + 1 < len => 0,
            _ => state,
        }
    };
    (0..len).map(limb).collect()
}

pub fn integer(len: usize, seed: u64) -> BigInt {
    BigInt::from_limbs(&limbs(len, seed)).unwrap()
}

/// The lines of `values.txt`, as words.
pub fn references() -> impl Iterator<Item = Vec<&'static str>> {
    include_str!("values.txt").lines().map(|line| line.split(' ').collect())
}

/// Positions in π, and the 40 digits that end there.
pub fn pi_digits() -> impl Iterator<Item = (usize, &'static str)> {
    let lines = references().filter(|words| words[0] == "digits");
    lines.map(|words| (words[1].parse().unwrap(), words[2]))
}

/// Reads a number of `values.txt`.
pub fn exact(text: &str, precision: u64) -> BigFloat {
    let (digits, exponent) = text.trim_start_matches('-').split_once('p').unwrap();
    let limb = |digits| u64::from_str_radix(str::from_utf8(digits).unwrap(), 16).unwrap();
    let limbs: Vec<u64> = digits.as_bytes().rchunks(16).map(limb).collect();
    let magnitude = BigFloat::from_integer(&BigInt::from_limbs(&limbs).unwrap(), precision);
    if text.starts_with('-') { -magnitude } else { magnitude }.scale(exponent.parse().unwrap())
}

/// The distance from `expected` in units of the last of `precision` places.
pub fn ulps(actual: &BigFloat, expected: &BigFloat, precision: u64) -> f64 {
    let place = expected.exponent().unwrap_or(0) - precision as i64;
    (actual - expected).abs().scale(-place).to_f64()
}
