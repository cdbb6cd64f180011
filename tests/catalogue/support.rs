//! The test data of the tables, and how a result is held to their digits.

use radixon::{RealTransform, Result};

pub const X: [f64; 4] = [1.0, 2.0, 3.0, 4.0];
pub const Y: [f64; 4] = [5.0, 6.0, 7.0, 8.0];
pub const V: [f64; 8] = [3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0];

/// Check values are given to four decimals.
#[track_caller]
pub fn assert_close(actual: &[f64], expected: &[f64]) {
    let close = actual.iter().zip(expected).all(|(a, e)| (a - e).abs() <= 5e-5);
    assert!(close && actual.len() == expected.len(), "{actual:?} is not {expected:?}");
}

/// Asserts what a plan makes of `input`, and that its inverse gives that back.
#[track_caller]
pub fn assert_transform(plan: Result<RealTransform<f64>>, input: &[f64], expected: &[f64]) {
    let (mut plan, mut data) = (plan.unwrap(), input.to_vec());
    plan.forward(&mut data).unwrap();
    assert_close(&data, expected);
    plan.inverse(&mut data).unwrap();
    assert_close(&data, input);
}
