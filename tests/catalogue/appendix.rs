//! Appendices.

use radixon::{Complex, Contour, Mode, Norm, Planner};

use crate::support::*;

fn parts(values: &[Complex<f64>]) -> Vec<f64> {
    values.iter().flat_map(|z| [z.re, z.im]).collect()
}

/// Z(z) = Σ f[n]·z^n
fn series(f: &[f64], z: f64) -> f64 {
    let (f, mut sum) = (Vec::from_iter(f.iter().map(Complex::from)), [Complex::default()]);
    let point = Contour::spiral(1, None, z.recip().into());
    Planner::new().czt(f.len(), point).unwrap().forward_into(&f, &mut sum).unwrap();
    sum[0].re
}

#[test]
fn rules_of_the_z_transform() {
    let terms = |term: &dyn Fn(f64) -> f64| Vec::from_iter((0..30).map(f64::from).map(term));
    let (f, z) = (|n: f64| n * n + 1.0, 0.1_f64);
    let whole = |z: f64| (1.0 - z + 2.0 * z * z) / (1.0 - z).powi(3);
    let integral = -2.0 * (1.0 - z).ln() - 3.0 / (1.0 - z) + 1.0 / (1.0 - z).powi(2) + 2.0;
    let rules = [
        (terms(&f), whole(z)),
        (radixon::convolve(&terms(&f), &X, Mode::Full).unwrap(), whole(z) * series(&X, z)),
        (terms(&|n| f(n + 1.0) - f(n)), ((1.0 - z) * whole(z) - f(0.0)) / z),
        (terms(&|n| 2_f64.powf(n) * f(n)), whole(2.0 * z)),
        (terms(&|n| f(n) / (n + 1.0)), integral / z),
    ];
    for (terms, expected) in rules {
        assert!((series(&terms, z) - expected).abs() < 1e-12, "{expected}");
    }
}

#[test]
fn eigenvectors() {
    let (planner, v) = (Planner::new(), V.map(Complex::from));
    let eigenvalues = [1.0.into(), (-1.0).into(), -Complex::i(), Complex::i()];
    let vectors = planner.fft_eigenvectors(&v).unwrap();
    for (vector, eigenvalue) in vectors.iter().zip(eigenvalues) {
        let mut image = vector.clone();
        planner.fft(8).unwrap().with_norm(Norm::Ortho).forward(&mut image).unwrap();
        assert_close(
            &parts(&image),
            &parts(&Vec::from_iter(vector.iter().map(|x| x * eigenvalue))),
        );
    }
    let sum: Vec<_> = (0..8).map(|j| vectors.iter().map(|vector| vector[j]).sum()).collect();
    assert_close(&parts(&sum), &parts(&v));

    let [kept, negated] = planner.hartley_eigenvectors(&V).unwrap();
    let hartley = || planner.hartley(8).map(|plan| plan.with_norm(Norm::Ortho));
    assert_transform(hartley(), &kept, &kept);
    assert_transform(hartley(), &negated, &Vec::from_iter(negated.iter().map(|x| -x)));
    assert_close(&Vec::from_iter(kept.iter().zip(negated).map(|(a, b)| a + b)), &V);
}

#[test]
fn square_root_of_the_fourier_transform() {
    let mut root = Planner::new().fft_power(4, 0.5).unwrap();
    let mut data = [1.0, 0.0, 0.0, 0.0].map(Complex::from);
    root.forward(&mut data).unwrap();
    assert_close(&parts(&data), &[0.75, 0.25, 0.25, -0.25, 0.25, -0.25, 0.25, -0.25]);
    root.forward(&mut data).unwrap();
    assert_close(&parts(&data), &parts(&[Complex::from(0.5); 4]));
}
