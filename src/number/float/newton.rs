//! Quotients and roots by Newton's method, with the precision doubling at each step.
//!
//! The iteration for x = d^(-1/n) needs no division. It stops at half the precision, and the last
//! step corrects the result itself, which is Karp and Markstein's saving:
//!
//! ```text
//! q = a·x,          a/d     ≈ q + x·(a - d·q)
//! r = d·x^(n-1),    d^(1/n) ≈ r + x^(n-1)·(d - r^n)/n
//! ```
//!
//! Every factor that has half the precision also has half the limbs, so its products are cheaper.

use super::super::iterate::Pade;
use super::super::{BigFloat, Real, invalid};
use crate::Result;
use crate::kernel::probe;

/// Results have this many bits more than asked for, so that exact ones round to themselves.
const GUARD: u64 = 24;

/// The bits that a start from `f64` can be trusted for.
const SEED: u64 = 48;

/// The precision that one step turns into `precision`: an error e becomes (n + 1)·e²/2.
fn half(precision: u64, degree: u32) -> u64 {
    (precision + u64::from(degree.ilog2())) / 2 + 4
}

/// d^(-1/n) for d > 0, within a few units of the last place.
fn inverse_root(d: &BigFloat, degree: u32, precision: u64) -> BigFloat {
    let d = d.with_precision(precision + 2);
    if precision <= SEED {
        let (exponent, n) = (d.exponent().unwrap_or(0), i64::from(degree));
        let log = d.scale(-exponent).to_f64().log2() + exponent.rem_euclid(n) as f64;
        // Adding zero passes on any failure of d.
        return (d * 0.0 + (-log / f64::from(degree)).exp2()).scale(-exponent.div_euclid(n));
    }
    let x = inverse_root(&d, degree, half(precision, degree)).with_precision(precision + 2);
    Pade::NEWTON.towards_inverse_root(&d, degree, &x)
}

/// Refuses at once a precision that cannot be had. Doubling towards it would exhaust the machine.
pub(in super::super) fn check_room(precision: u64) -> Result<()> {
    probe::<u64>(usize::try_from(precision / 16).unwrap_or(usize::MAX))
}

/// a/d, with guard bits beyond `precision`.
pub(super) fn quotient(a: &BigFloat, d: &BigFloat, precision: u64) -> Result<BigFloat> {
    if *d < 0.0 {
        return quotient(&-a, &-d, precision);
    }
    check_room(precision)?;
    let full = precision + GUARD;
    let half = half(full, 1);
    let x = inverse_root(d, 1, half);
    let q = (a.with_precision(half) * &x).with_precision(full);
    let residual = (a - d * &q).with_precision(half);
    Ok(q + residual * x)
}

/// d^(1/n), with guard bits beyond the precision of d.
pub(super) fn root(d: &BigFloat, degree: u32) -> Result<BigFloat> {
    match degree {
        0 => return Err(invalid("the degree of a root must be at least 1, not 0")),
        _ if degree == 1 || *d == 0.0 => return Ok(d.clone()),
        _ if *d > 0.0 => {}
        _ if degree % 2 == 1 => return Ok(-root(&-d, degree)?),
        _ => return Err(invalid(format!("a negative number has no real root of degree {degree}"))),
    }
    check_room(d.precision())?;
    let (full, n) = (d.precision() + GUARD, i64::from(degree));
    // The power multiplies the error of x by n.
    let half = half(full, degree) + u64::from(degree.ilog2()) + 2;
    let slope = inverse_root(d, degree, half).pow(n - 1);
    let r = (d.with_precision(half) * &slope).with_precision(full.max(half + 2));
    let residual = (d - r.pow(n)).with_precision(half);
    Ok(r + residual * slope / f64::from(degree))
}
