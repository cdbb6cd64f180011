//! Arithmetic modulo m, the number-theoretic transforms and exact convolution, against their
//! definitions in 128-bit integers.

mod arithmetic;
mod convolution;
mod ntt;
mod stack;

/// A seeded stream of words.
fn words(seed: usize) -> impl Iterator<Item = u64> {
    let next = |x: &u64| Some(x.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(seed as u64), next).skip(2).map(|x| x ^ x >> 29)
}

fn mul(a: u64, b: u64, m: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(m)) as u64
}

fn add(a: u64, b: u64, m: u64) -> u64 {
    ((u128::from(a) + u128::from(b)) % u128::from(m)) as u64
}

fn pow(base: u64, exponent: u64, m: u64) -> u64 {
    let step = |x, bit: u32| mul(mul(x, x, m), if exponent >> bit & 1 == 1 { base } else { 1 }, m);
    (0..64).rev().fold(1, step)
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: radixon::Result<T>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}
