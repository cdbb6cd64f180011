//! Haar transform.

use std::f64::consts::FRAC_1_SQRT_2;

use radixon::toolkit::permute;
use radixon::{HaarOrder, Norm, Planner};

use crate::support::*;

#[test]
fn orders_and_scalings() {
    let planner = Planner::new();
    let orthonormal = planner.haar(4, HaarOrder::Standard).map(|plan| plan.with_norm(Norm::Ortho));
    assert_transform(orthonormal, &X, &[5.0, -2.0, -FRAC_1_SQRT_2, -FRAC_1_SQRT_2]);
    let standard = [31.0, -13.0, -1.0, 6.0, 2.0, 3.0, -4.0, -4.0];
    assert_transform(planner.haar(8, HaarOrder::Standard), &V, &standard);
    let mut in_place = [31.0, 2.0, -1.0, 3.0, -13.0, -4.0, 6.0, -4.0];
    assert_transform(planner.haar(8, HaarOrder::InPlace), &V, &in_place);
    permute::haar(&mut in_place).unwrap();
    assert_eq!(in_place, standard);
}

#[test]
fn permutation() {
    let mut data = [0, 1, 2, 3, 4, 5, 6, 7];
    permute::haar(&mut data).unwrap();
    assert_eq!(data, [0, 4, 2, 6, 1, 3, 5, 7]);
}

#[test]
fn integers() {
    let cases: [(&[i32], &[i32]); 2] =
        [(&V.map(|v| v as i32), &[3, -3, 0, 3, 2, 3, -4, -4]), (&[1, 2], &[1, -1])];
    for (input, expected) in cases {
        let (mut plan, mut data) =
            (Planner::new().integer_haar(input.len()).unwrap(), input.to_vec());
        plan.forward(&mut data).unwrap();
        assert_eq!(data, expected);
        plan.inverse(&mut data).unwrap();
        assert_eq!(data, input);
    }
}
