//! Hartley transform.

use radixon::{Complex, DctType, Mode, Norm, Packing, Planner};

use crate::support::*;

#[test]
fn hartley_transform_is_its_own_inverse() {
    assert_transform(Planner::new().hartley(4), &X, &[10.0, -4.0, -2.0, 0.0]);
    assert_transform(Planner::new().hartley(4), &[10.0, -4.0, -2.0, 0.0], &X.map(|x| 4.0 * x));
}

#[test]
fn hartley_and_fourier_spectra_convert() {
    // Complex data is an array whose last axis holds the parts.
    let (planner, mut parts) = (Planner::new(), V);
    planner.hartley_axes(&[4, 2], &[0]).unwrap().forward(&mut parts).unwrap();
    let pairs = |parts: [f64; 8]| [0, 2, 4, 6].map(|i| Complex::new(parts[i], parts[i + 1]));
    let (mut spectrum, mut fourier) = (pairs(parts), pairs(V));
    planner.fft(4).unwrap().forward(&mut fourier).unwrap();
    radixon::hartley_to_fourier(&mut spectrum);
    assert_eq!(spectrum, fourier);
    radixon::fourier_to_hartley(&mut spectrum);
    assert_eq!(spectrum, pairs(parts));

    let mut half = [Complex::default(); 3];
    Packing::Hartley.unpack(&[10.0, -4.0, -2.0, 0.0], &mut half).unwrap();
    assert_eq!(half, [10.0.into(), Complex::new(-2.0, 2.0), (-2.0).into()]);
}

#[test]
fn cosine_and_sine_transforms() {
    let planner = Planner::new();
    assert_transform(planner.dct(4, DctType::II), &X, &[20.0, -6.3086, 0.0, -0.4483]);
    assert_transform(planner.dst(4, DctType::II), &X, &[13.0656, -5.6569, 5.4120, -4.0]);
    let orthonormal = planner.dct(4, DctType::II).map(|plan| plan.with_norm(Norm::Ortho));
    assert_transform(orthonormal, &X, &[5.0, -2.2304, 0.0, -0.1585]);
}

/// The shift of §3.2 is a step of the negacyclic one.
#[test]
fn convolutions() {
    for (mode, expected) in
        [(Mode::Cyclic, [66.0, 68.0, 66.0, 60.0]), (Mode::Negacyclic, [-56.0, -36.0, 2.0, 60.0])]
    {
        let mut output = [0.0; 4];
        Planner::new().hartley_convolution(4, mode).unwrap().run(&X, &Y, &mut output).unwrap();
        assert_close(&output, &expected);
    }
}
