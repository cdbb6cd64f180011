//! The real FFT and its inverse.

use radixon::{Complex, Float, Norm, Planner};

use crate::definition::{along, dft, dft_axes, mirror, remap};
use crate::support::*;
use crate::wide::Wide;

/// The shape of the spectrum of a real array.
pub fn halved(shape: &[usize], axis: usize) -> Vec<usize> {
    let mut half = shape.to_vec();
    half[axis] = shape[axis] / 2 + 1;
    half
}

/// The unscaled spectrum of real data: the last of `axes` keeps only its first half.
pub fn spectrum(x: &[Wide], shape: &[usize], axes: &[usize]) -> Vec<Wide> {
    let last = axes[axes.len() - 1];
    remap(&dft_axes(x, shape, axes), shape, last, shape[last] / 2 + 1, |line, k| line[k])
}

/// The unscaled inverse of any half spectrum: complex over all but the last of `axes`, and there
/// the real part of the sum over the half and its conjugate mirror image.
pub fn signal(half: &[Wide], shape: &[usize], axes: &[usize]) -> Vec<Wide> {
    let (&last, others) = axes.split_last().unwrap();
    let (n, half_shape) = (shape[last], halved(shape, last));
    let half = mirror(&dft_axes(half, &half_shape, others), &half_shape, others);
    let whole = remap(&half, &half_shape, last, n, |line, k| {
        if k == 0 || 2 * k == n {
            (line[k] + line[k].conj()).over(2)
        } else if 2 * k < n {
            line[k].conj()
        } else {
            line[n - k]
        }
    });
    along(&whole, shape, last, n, |lines| dft(lines, n))
}

fn check_lengths<T: Float>(lengths: Vec<usize>, norms: &[Norm]) {
    let mut judge = Judge::default();
    for n in lengths {
        let x = pool::<T>(n);
        // Its imaginary parts at DC and Nyquist are not 0, and must be ignored.
        let half = Random::new(n + 1).samples::<Complex<T>>(x.len() / n * (n / 2 + 1));
        let (forward, inverse) =
            (spectrum(&widen(&x), &[n], &[0]), signal(&widen(&half), &[n], &[0]));
        for &norm in norms {
            let (forward, inverse) =
                (scaled(&forward, n, norm, false), scaled(&inverse, n, norm, true));
            for planner in planners() {
                let mut fft = planner.real_fft::<T>(n).unwrap().with_norm(norm);
                let case =
                    format!("n = {n}, {norm}, {} on {}", fft.recipe(), planner.backend().unwrap());
                assert_eq!((fft.len(), fft.spectrum_len()), (n, n / 2 + 1));
                let actual = output(half.len(), |y| fft.forward_into(&x, y));
                judge.check(&actual, &forward, bound(n), format_args!("{case}, forward"));
                let actual = output(x.len(), |y| fft.inverse_into(&half, y));
                judge.check(&actual, &inverse, bound(n), format_args!("{case}, inverse"));
            }
        }
    }
}

fn every_short_length<T: Float>() {
    check_lengths::<T>(thinned(short_lengths(), 3), &[Norm::Backward]);
}

fn long_lengths<T: Float>() {
    let even = [1000, 1024, 2018, 2048, 4096, 1 << 14, 44_100, 1 << 16, 131_074, 1 << 18, 1 << 21];
    let odd = [1001, 1009, 2039, 15_625, 59_049, 100_003];
    check_lengths::<T>(bearable(even.into_iter().chain(odd), |&n| n), &[Norm::Backward]);
}

fn norms<T: Float>() {
    check_lengths::<T>(vec![1, 2, 9, 32, 50, 263, 2048], &NORMS);
}

fn the_spectrum_is_real_at_both_ends<T: Float>() {
    for planner in planners() {
        for n in [1, 2, 7, 8, 30, 131, 262, 1024] {
            let (mut fft, x) = (planner.real_fft::<T>(n).unwrap(), Random::new(n).samples(n));
            let half = output(n / 2 + 1, |y| fft.forward_into(&x, y));
            assert_eq!(half[0].im.to_f64(), 0.0, "n = {n}");
            assert!(n % 2 == 1 || half[n / 2].im.to_f64() == 0.0, "n = {n}");
        }
    }
}

fn known_values<T: Float>() {
    let mut fft = Planner::new().real_fft::<T>(4).unwrap();
    let half = output(3, |y| fft.forward_into(&values(&[1, 2, 3, 4]), y));
    assert_values(&half, &[10, -2, -2], &[0, 2, 0]);
    assert_values(&output(4, |y| fft.inverse_into(&half, y)), &[1, 2, 3, 4], &[]);
}

in_both_precisions!(
    every_short_length,
    long_lengths,
    norms,
    the_spectrum_is_real_at_both_ends,
    known_values
);
