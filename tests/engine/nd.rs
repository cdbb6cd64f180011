//! Transforms of arrays, complex and real, over any axes.

use radixon::{Complex, Float, Norm, Planner};

use crate::definition::{dft_axes, mirror};
use crate::real::{halved, signal, spectrum};
use crate::support::*;

/// Shapes with axes that are narrower than a vector, ragged, prime, of length 1, and long.
const SHAPES: &[&[usize]] = &[
    &[12],
    &[1, 1],
    &[2, 2],
    &[1, 9],
    &[9, 1],
    &[3, 5],
    &[8, 8],
    &[17, 6],
    &[4, 131],
    &[263, 7],
    &[64, 64],
    &[30, 100],
    &[2, 3, 4],
    &[5, 1, 16],
    &[16, 16, 16],
    &[7, 19, 10],
    &[3, 2, 4, 5],
    &[4096, 3],
    &[1009, 24],
    &[2, 20_000],
    &[256, 512],
    &[40, 48, 50],
];

/// Each shape with each of its sets of axes, and with all of them backwards.
fn cases() -> Vec<(&'static [usize], Vec<usize>)> {
    let mut cases = Vec::new();
    for &shape in bearable(SHAPES, |shape| shape.iter().product()) {
        let all = 0..shape.len();
        for set in 1..if sampled() { 2 } else { 1 << shape.len() } {
            cases.push((shape, all.clone().filter(|axis| set >> axis & 1 == 1).collect()));
        }
        cases.push((shape, all.rev().collect()));
    }
    cases
}

/// Each case with its number of points and a norm; the norms take turns.
fn normed_cases() -> impl Iterator<Item = (&'static [usize], Vec<usize>, usize, Norm)> {
    thinned(cases(), 3).into_iter().zip(NORMS.into_iter().cycle()).map(|((shape, axes), norm)| {
        let n = axes.iter().map(|&axis| shape[axis]).product();
        (shape, axes, n, norm)
    })
}

fn complex_over_any_axes<T: Float>() {
    let mut judge = Judge::default();
    for (shape, axes, n, norm) in normed_cases() {
        let x = pool::<Complex<T>>(shape.iter().product());
        let unscaled = dft_axes(&widen(&x), shape, &axes);
        let forward = scaled(&unscaled, n, norm, false);
        let inverse = scaled(&mirror(&unscaled, shape, &axes), n, norm, true);
        for planner in planners() {
            let case = format!("{shape:?} over {axes:?}, {norm}, {}", planner.backend().unwrap());
            let mut fft = planner.fft_axes::<T>(shape, &axes).unwrap().with_norm(norm);
            let mut check = |actual: &[_], expected, method| {
                judge.check(actual, expected, bound(n), format_args!("{case}, {method}"));
            };
            check(&output(x.len(), |y| fft.forward_into(&x, y)), &forward, "forward_into");
            check(&output(x.len(), |y| fft.inverse_into(&x, y)), &inverse, "inverse_into");
            let (mut there, mut back) = (x.clone(), x.clone());
            fft.forward(&mut there).and(fft.inverse(&mut back)).unwrap();
            check(&there, &forward, "forward");
            check(&back, &inverse, "inverse");
        }
    }
}

fn real_over_any_axes<T: Float>() {
    let mut judge = Judge::default();
    for (shape, axes, n, norm) in normed_cases() {
        let x = pool::<T>(shape.iter().product());
        let forward = scaled(&spectrum(&widen(&x), shape, &axes), n, norm, false);
        let half = Random::new(n).samples::<Complex<T>>(forward.len());
        let inverse = scaled(&signal(&widen(&half), shape, &axes), n, norm, true);
        for planner in planners() {
            let case = format!("{shape:?} over {axes:?}, {norm}, {}", planner.backend().unwrap());
            let mut fft = planner.real_fft_axes::<T>(shape, &axes).unwrap().with_norm(norm);
            assert_eq!(fft.spectrum_shape(), halved(shape, axes[axes.len() - 1]), "{case}");
            let actual = output(half.len(), |y| fft.forward_into(&x, y));
            judge.check(&actual, &forward, bound(n), format_args!("{case}, forward"));
            let actual = output(x.len(), |y| fft.inverse_into(&half, y));
            judge.check(&actual, &inverse, bound(n), format_args!("{case}, inverse"));
        }
    }
}

fn known_values<T: Float>() {
    let (planner, x) = (Planner::new(), [1, 2, 3, 4]);
    let mut complex = planner.fft_nd::<T>(&[2, 2]).unwrap();
    assert_eq!(complex.len(), 4);
    assert_values(&output(4, |y| complex.forward_into(&values(&x), y)), &[10, -2, -4, 0], &[]);
    let mut real = planner.real_fft_nd::<T>(&[2, 2]).unwrap();
    assert_values(&output(4, |y| real.forward_into(&values(&x), y)), &[10, -2, -4, 0], &[]);
    assert_eq!(planner.real_fft_nd::<T>(&[6, 8, 9]).unwrap().spectrum_shape(), [6, 8, 5]);
}

in_both_precisions!(complex_over_any_axes, real_over_any_axes, known_values);
