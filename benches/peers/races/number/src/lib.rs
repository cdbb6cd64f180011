//! radixon's side of `race.py`. Each function works on one thread, and returns its seconds.

use std::ffi::{CStr, c_char};
use std::slice;
use std::time::Instant;

use radixon::job::digits::Digits;
use radixon::number::{BigFloat, BigInt, PiMethod, Real, with_planner};
use radixon::{Backend, Planner};

/// The mean time of `repeats` products after a first one, or with none, the time of that first,
/// which makes its own tables and scratch.
///
/// # Safety
///
/// `a` and `b` must hold `len` aligned limbs each, and `out` have room for twice as many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn product(
    a: *const u64,
    b: *const u64,
    out: *mut u64,
    len: usize,
    repeats: u32,
    portable: bool,
) -> f64 {
    // SAFETY: the caller's promise.
    let (factors, out) = unsafe {
        ([a, b].map(|x| slice::from_raw_parts(x, len)), slice::from_raw_parts_mut(out, 2 * len))
    };
    let [a, b] = factors.map(|limbs| BigInt::from_limbs(limbs).unwrap());
    let planner = Planner::new();
    with_planner(&if portable { planner.with_backend(Backend::Portable) } else { planner }, || {
        let (first, product) = timed(|| (&a * &b).unwrap());
        out[..product.limbs().len()].copy_from_slice(product.limbs());
        let later = timed(|| (0..repeats).for_each(|_| drop((&a * &b).unwrap()))).0;
        if repeats == 0 { first } else { later / f64::from(repeats) }
    })
}

/// Writes π to a file. The time is that of the whole job, with its check, or else that of the
/// rounded digits in memory.
///
/// # Safety
///
/// `path` must be a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pi(decimals: u64, job: bool, path: *const c_char) -> f64 {
    // SAFETY: the caller's promise.
    let path = unsafe { CStr::from_ptr(path) }.to_str().unwrap();
    if job {
        return Digits::pi(decimals, PiMethod::default(), path).run().unwrap().seconds;
    }
    let precision = (decimals as f64 * std::f64::consts::LOG2_10) as u64 + 64;
    let digits = || BigFloat::pi(precision).to_decimal(decimals as usize).unwrap();
    let (seconds, digits) = timed(|| with_planner(&Planner::new(), digits));
    std::fs::write(path, digits).unwrap();
    seconds
}

/// The whole job that writes a power to a file, with its check.
///
/// # Safety
///
/// `path` must be a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn power(base: u64, exponent: u64, path: *const c_char) -> f64 {
    // SAFETY: the caller's promise.
    let path = unsafe { CStr::from_ptr(path) }.to_str().unwrap();
    Digits::power(&base.into(), exponent, path).run().unwrap().seconds
}

fn timed<V>(work: impl FnOnce() -> V) -> (f64, V) {
    let start = Instant::now();
    let value = work();
    (start.elapsed().as_secs_f64(), value)
}
