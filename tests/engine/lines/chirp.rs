//! The chirp z-transform, and powers of the Fourier transform.

use radixon::{Complex, Contour, Float, Norm, Planner};

use crate::definition::{along, dft, dft_axes, roots};
use crate::support::*;
use crate::wide::Wide;

in_both_precisions!(arcs_of_the_circle, spirals, powers, eigenvectors);

/// A convolution's bound, at a length with a large prime factor.
fn chirp_bound(n: usize) -> f64 {
    2.5 * (n as f64).log2().max(2.0).sqrt()
}

fn arcs_of_the_circle<T: Float>() {
    let mut judge = Judge::default();
    let cases = [(1, 1), (1, 9), (7, 1), (50, 13), (13, 50), (1000, 1000), (9000, 6000)];
    for (n, m) in if sampled() { vec![(50, 13)] } else { cases.into() } {
        // Every fifth bin from the third of a longer transform, whose rate is no power of two.
        let (period, input) = ((5 * m + 3).max(n) / 4 * 4 + 5, pool::<Complex<T>>(n));
        let bins = |lines: &[Wide]| -> Vec<Wide> {
            let pad = |line: &[Wide]| [line, &vec![Wide::default(); period - n]].concat();
            let padded: Vec<_> = lines.chunks(n).flat_map(pad).collect();
            dft(&padded, period)
                .chunks(period)
                .flat_map(|bins| (0..m).map(|k| bins[3 + 5 * k]))
                .collect()
        };
        let contour = Contour::zoom(m, [3.0, 3.0 + 5.0 * m as f64], period as f64, false);
        let (shape, rows) = ([n, input.len() / n], bins(&widen(&input)));
        let columns = along(&widen(&input), &shape, 0, m, bins);
        for planner in planners() {
            for (plan, expected) in
                [(planner.czt(n, contour), &rows), (planner.czt_axis(&shape, 0, contour), &columns)]
            {
                let actual = output(expected.len(), |y| plan.unwrap().forward_into(&input, y));
                judge.check(&actual, expected, chirp_bound(n + m), format!("{n} to {m}"));
            }
        }
    }
    for (n, planner) in
        bearable([12, 1009, 100_003], |&n| n).into_iter().zip(planners().iter().cycle())
    {
        let input = pool::<Complex<T>>(n);
        let expected = scaled(&dft(&widen(&input), n), n, Norm::Ortho, false);
        for contour in
            [Contour::spiral(n, None, 1.0.into()), Contour::fractional(n, 1.0 - n as f64)]
        {
            let mut plan = planner.czt::<T>(n, contour).unwrap().with_norm(Norm::Ortho);
            judge.check(
                &output(input.len(), |y| plan.forward_into(&input, y)),
                &expected,
                chirp_bound(n),
                n,
            );
        }
    }
}

fn spirals<T: Float>() {
    let (planner, n, m) = (Planner::new(), 200, 150);
    let (input, a) = (Random::new(1).samples::<Complex<T>>(n), Complex::from_polar(1.01, 0.3));
    for (growth, method) in
        [(1e-5, "chirp"), (-1e-4, "chirp"), (-0.01, "direct"), (0.0006, "direct")]
    {
        let growth: f64 = if size_of::<T>() == 8 && growth == 0.0006 { 0.001 } else { growth };
        let w = Complex::from_polar(growth.exp(), -0.02);
        let mut plan = planner.czt::<T>(n, Contour::spiral(m, Some(w), a)).unwrap();
        assert!(plan.recipe().starts_with(method), "{plan:?}");
        let (actual, mut step) = (output(m, |y| plan.forward_into(&input, y)), Wide::of(a.inv()));
        for (k, actual) in actual.into_iter().enumerate() {
            let expected =
                input.iter().rev().fold(Wide::default(), |sum, &x| sum * step + Wide::of(x));
            let size: f64 = (0..n).map(|j| step.power().powi(j as i32)).sum();
            // Rounding w and a themselves moves the terms by up to n·m units of an f64.
            let allowed = 2e-11 + if size_of::<T>() == 4 { 1e-5 } else { 0.0 };
            assert!(
                (Wide::of(actual) - expected).power() <= allowed * allowed * size,
                "{growth}: {k}"
            );
            step = step * Wide::of(w);
        }
    }
    // Inside the unit circle the weights overflow, though a signal that dies away sums to little.
    let dying = Vec::from_iter((0..16_000).map(|j| Complex::from(T::from_f64(0.5_f64.powi(j)))));
    let mut plan = planner.czt::<T>(dying.len(), Contour::spiral(2, None, 0.75.into())).unwrap();
    assert!((output(2, |y| plan.forward_into(&dying, y))[0].re.to_f64() - 3.0).abs() < 1e-5);

    let one = Complex::from(1.0);
    let bad = [
        Contour::spiral(0, None, one),
        Contour::spiral(4, Some(0.0.into()), one),
        Contour::spiral(4, None, f64::NAN.into()),
        Contour::zoom(4, [1.0, 2.0], 0.0, true),
        Contour::fractional(4, f64::INFINITY),
    ];
    bad.into_iter()
        .for_each(|contour| assert!(planner.czt::<T>(4, contour).is_err(), "{contour:?}"));
}

fn powers<T: Float>() {
    let (mut judge, planner) = (Judge::default(), Planner::new());
    for shape in [&[1][..], &[2], &[15], &[64], &[6, 10]] {
        let (n, axes) = (shape.iter().product(), Vec::from_iter(0..shape.len()));
        let (input, plan) =
            (pool::<Complex<T>>(n), |t| planner.fft_power_axes::<T>(shape, &axes, t).unwrap());
        let mut data = input.clone();
        for power in [0.375, -7.75, 0.375] {
            plan(power).forward(&mut data).unwrap();
        }
        let expected = scaled(&dft_axes(&widen(&input), shape, &axes), n, Norm::Ortho, false);
        judge.check(&data, &expected, 3.0 * bound(4 * n), format!("{shape:?}"));
        plan(1.0).inverse(&mut data).unwrap();
        judge.check(&data, &widen(&input), 4.0 * bound(4 * n), format!("{shape:?} back"));
    }
    assert!(planner.fft_power::<T>(4, f64::NAN).is_err());
}

fn eigenvectors<T: Float>() {
    let (mut judge, planner, n) = (Judge::default(), Planner::new(), 1200);
    let input = Random::new(n).samples::<Complex<T>>(n);
    let parts = planner.fft_eigenvectors(&input).unwrap();
    let sum: Vec<_> =
        (0..n).map(|j| parts.iter().map(|part| part[j]).sum::<Complex<T>>()).collect();
    judge.check(&sum, &widen(&input), bound(n), "the sum");
    for (part, eigenvalue) in parts.iter().zip([0, 2, 1, 3].map(|quarter| roots(4)[quarter])) {
        let image = scaled(&dft(&widen(part), n), n, Norm::Ortho, false);
        judge.check(
            part,
            &Vec::from_iter(image.into_iter().map(|y| y * eigenvalue.conj())),
            bound(n),
            "a part",
        );
    }
}
