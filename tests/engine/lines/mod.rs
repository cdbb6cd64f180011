//! The Hartley, cosine, sine, Walsh, slant, Haar and chirp transforms.

mod chirp;
mod dyadic;
mod kinds;
mod scipy;

pub use kinds::Kind;
use radixon::{DctType, Float, Mode, Norm, Packing, Planner};

use crate::definition::{along, product, roots};
use crate::support::*;
use crate::wide::Wide;

in_both_precisions!(
    short_lines,
    long_lines,
    norms_and_inverses,
    axes_of_arrays,
    mdct_and_overlap,
    packed_spectra,
    hartley_convolutions,
);

fn against_definition<T: Float>(kind: Kind, n: usize, judge: &mut Judge) {
    let input = pool::<T>(n);
    let expected = kind.definition(&widen(&input), n);
    for planner in planners() {
        let mut plan = kind.plan::<T>(&planner, &[n], &[0]).unwrap();
        let actual = output(input.len(), |y| plan.forward_into(&input, y));
        judge.check(&actual, &expected, kind.bound(n), format!("{kind:?} {n} {planner:?}"));
        let mut in_place = input.clone();
        plan.forward(&mut in_place).unwrap();
        assert!(in_place == actual, "{kind:?} {n} {planner:?} in place");
    }
}

fn short_lines<T: Float>() {
    let mut judge = Judge::default();
    let all = (1..=40).chain([64, 66, 128, 135, 140, 256, 262, 512]);
    for n in if sampled() { vec![2, 5, 8, 64, 66] } else { all.collect() } {
        Kind::all()
            .filter(|kind| kind.takes(n))
            .for_each(|kind| against_definition::<T>(kind, n, &mut judge));
    }
}

fn long_lines<T: Float>() {
    let mut judge = Judge::default();
    for n in bearable([1024, 2048, 4095, 6000, 1 << 13, 1 << 17], |&n| 4 * n) {
        for kind in Kind::all().filter(|kind| kind.takes(n)) {
            // Type I is at its best one away from a power of two, and its definition at its fastest.
            let n = match kind {
                Kind::Cosine(DctType::I) if n > 6000 => n + 1,
                Kind::Sine(DctType::I) if n > 6000 => n - 1,
                _ => n,
            };
            against_definition::<T>(kind, n, &mut judge);
        }
    }
}

fn norms_and_inverses<T: Float>() {
    let (mut judge, planners) = (Judge::default(), planners());
    for (kind, n) in Kind::all().flat_map(|kind| [1, 2, 7, 16, 90, 1024].map(|n| (kind, n))) {
        for planner in planners.iter().filter(|_| kind.takes(n)) {
            let (input, plan) = (pool::<T>(n), kind.plan::<T>(planner, &[n], &[0]).unwrap());
            for norm in [Norm::Backward, Norm::Ortho, Norm::Forward] {
                let (mut plan, case) =
                    (plan.clone().with_norm(norm), format!("{kind:?} {n} {norm}"));
                let mut data = output(input.len(), |y| plan.forward_into(&input, y));
                if norm == Norm::Ortho {
                    let energy = |x: &[T]| x.iter().map(|x| x.to_f64().powi(2)).sum::<f64>();
                    assert!((energy(&data) / energy(&input) - 1.0).abs() < 1e-6, "{case}");
                }
                let back = output(input.len(), |y| plan.inverse_into(&data, y));
                // With so few points, the error is that of a few constants: a single small case.
                let small = if n <= 2 { 3.0 } else { 1.0 };
                judge.check(&back, &widen(&input), 2.0 * small * kind.bound(n), &case);
                plan.inverse(&mut data).unwrap();
                assert!(data == back, "{case}");
            }
        }
    }
}

fn axes_of_arrays<T: Float>() {
    let mut judge = Judge::default();
    let arrays: [(&[usize], &[usize]); 6] = [
        (&[64, 32], &[0, 1]),
        (&[16, 2], &[0]),
        (&[3, 32, 37], &[1]),
        (&[4, 1, 8, 2], &[2, 0]),
        (&[21, 50], &[1, 0]),
        (&[5, 3], &[]),
    ];
    let cases = Kind::all().flat_map(|kind| arrays.map(|array| (kind, array)));
    for (kind, (shape, axes)) in thinned(cases, 5) {
        if !axes.iter().all(|&axis| kind.takes(shape[axis])) {
            continue;
        }
        let input = pool::<T>(shape.iter().product());
        let expected = axes.iter().fold(widen(&input), |x, &axis| {
            along(&x, shape, axis, shape[axis], |lines| kind.definition(lines, shape[axis]))
        });
        let bound = axes.iter().map(|&axis| kind.bound(shape[axis]).powi(2)).sum::<f64>().sqrt();
        for planner in planners() {
            let mut plan = kind.plan::<T>(&planner, shape, axes).unwrap();
            let mut data = output(input.len(), |y| plan.forward_into(&input, y));
            judge.check(&data, &expected, bound, format!("{kind:?} {shape:?}"));
            plan.inverse(&mut data).unwrap();
            judge.check(&data, &widen(&input), 2.0 * bound, format!("{kind:?} {shape:?} back"));
        }
    }
}

fn mdct_and_overlap<T: Float>() {
    let mut judge = Judge::default();
    let (planners, lengths) = (planners(), bearable([2, 6, 18, 64, 120], |&n| n * n));
    for (planner, n) in planners.iter().flat_map(|p| lengths.iter().map(move |&n| (p, n))) {
        let (signal, roots) =
            (Random::new(n).samples::<T>(POOL.next_multiple_of(n) + n), roots(8 * n));
        let frames: Vec<T> = signal.windows(2 * n).step_by(n).flatten().copied().collect();
        let sine = |j| ((j as f64 + 0.5) * std::f64::consts::FRAC_PI_2 / n as f64).sin();
        let window: Vec<T> = (0..2 * n).map(|j| T::from_f64(sine(j))).collect();
        let bound = Kind::Cosine(DctType::IV).bound(2 * n);
        for window in [None, Some(&window[..])] {
            let mut mdct = planner.mdct(n, window).unwrap();
            let actual = output(frames.len() / 2, |y| mdct.forward_into(&frames, y));
            let coefficient = |frame: &[T], k: usize| {
                let sum = (0..2 * n).fold(Wide::default(), |sum, j| {
                    let weight = Wide::of(window.map_or(T::one(), |window| window[j]));
                    sum + weight
                        * Wide::of(frame[j])
                        * roots[(2 * j + 1 + n) * (2 * k + 1) % (8 * n)]
                });
                (sum + sum.conj()).over(2)
            };
            let expected =
                frames.chunks(2 * n).flat_map(|frame| (0..n).map(|k| coefficient(frame, k)));
            judge.check(&actual, &Vec::from_iter(expected), bound, format!("MDCT {n}"));

            let pairs: Vec<T> = frames[..2 * n].iter().flat_map(|&x| [T::zero(), x]).collect();
            let mut down = planner.mdct_axis(&[2 * n, 2], 0, window).unwrap();
            let columns = output(down.output_len(), |y| down.forward_into(&pairs, y));
            assert!(columns.iter().skip(1).step_by(2).eq(&actual[..n]));

            let back = output(frames.len(), |y| mdct.inverse_into(&actual, y));
            let overlaps = back[n..].chunks_exact(2 * n);
            let sums: Vec<T> =
                overlaps.flat_map(|both| (0..n).map(|j| both[j] + both[n + j])).collect();
            // A rounded window is not quite complementary.
            let square =
                |j: usize| window.map_or(Wide::new(0.5, 0.0), |w| Wide::of(w[j]) * Wide::of(w[j]));
            let kept = (0..sums.len())
                .map(|t| Wide::of(signal[n + t]) * (square(t % n) + square(n + t % n)));
            judge.check(&sums, &Vec::from_iter(kept), 2.0 * bound, format!("overlap {n}"));
        }
    }
    let refusal = Planner::new().mdct::<T>(7, None).unwrap_err().to_string();
    assert!(refusal.contains("even number of coefficients, not 7"), "{refusal}");
}

fn packed_spectra<T: Float>() {
    let spectrum = |n: i32| -> Vec<_> {
        let part = |k: i32| T::from_f64(k.into());
        let im = |k| if k == 0 || 2 * k == n { 0 } else { 10 * k };
        (0..=n / 2).map(|k| radixon::Complex::new(part(k + 1), part(im(k)))).collect()
    };
    let cases: [(Packing, [&[i32]; 2]); 5] = [
        (Packing::Halfcomplex, [&[1, 2, 3, 4, 20, 10], &[1, 2, 3, 20, 10]]),
        (Packing::Parallel, [&[1, 2, 3, 4, 10, 20], &[1, 2, 3, 10, 20]]),
        (Packing::Paired, [&[1, 4, 2, 10, 3, 20], &[1, 2, 10, 3, 20]]),
        (Packing::Fftpack, [&[1, 2, 10, 3, 20, 4], &[1, 2, 10, 3, 20]]),
        (Packing::Hartley, [&[1, -8, -17, 4, 23, 12], &[1, -8, -17, 23, 12]]),
    ];
    for (packing, [even, odd]) in cases {
        for packed in [even, odd, &[1], &[1, 2]].map(values::<T>) {
            let spectrum = spectrum(packed.len() as i32);
            assert_eq!(output(packed.len(), |y| packing.pack(&spectrum, y)), packed, "{packing}");
            assert_eq!(
                output(spectrum.len(), |y| packing.unpack(&packed, y)),
                spectrum,
                "{packing}"
            );
            assert!(packing.pack(&spectrum[1..], &mut packed.clone()).is_err());
        }
    }
}

fn hartley_convolutions<T: Float>() {
    let mut judge = Judge::default();
    for (n, mode) in
        [1, 2, 5, 6, 37, 64, 1000].map(|n| [(n, Mode::Cyclic), (n, Mode::Negacyclic)]).concat()
    {
        let (a, mut plan) =
            (pool::<T>(2 * n), Planner::new().hartley_convolution::<T>(n, mode).unwrap());
        let (mut actual, mut expected) = (Vec::new(), Vec::new());
        for (a, b) in a.chunks(2 * n).map(|both| both.split_at(n)) {
            actual.extend(output(n, |y| plan.run(a, b, y)));
            expected.extend(product((&widen(a), &[n]), (&widen(b), &[n]), mode, false).0);
        }
        // The negacyclic frequencies are the odd ones of twice the length.
        let period = if mode == Mode::Cyclic { n } else { 2 * n };
        judge.check(&actual, &expected, 2.0 * bound(period), format!("{mode} {n}"));
    }
    assert!(Planner::new().hartley_convolution::<T>(8, Mode::Full).is_err());
}

#[test]
fn bad_lengths_are_refused_with_the_way_out() {
    let planner = Planner::new();
    for kind in Kind::all() {
        let refusal = |shape: &[usize], axis| {
            kind.plan::<f32>(&planner, shape, &[axis]).unwrap_err().to_string()
        };
        assert!(refusal(&[0], 0).contains("length 0"));
        assert!(refusal(&[4], 1).contains("no axis 1"));
        assert!(refusal(&[1 << (usize::BITS - 2)], 0).contains("cannot allocate"));
        if kind.is_dyadic() {
            assert!(refusal(&[1000], 0).contains("not 1000; the nearest are 512 and 1024"));
        }
        let mut plan = kind.plan::<f32>(&planner, &[8], &[0]).unwrap();
        assert!(
            plan.forward(&mut [0.0; 12]).is_err()
                && plan.inverse_into(&[0.0; 8], &mut [0.0; 16]).is_err()
        );
        plan.forward(&mut []).unwrap();
    }
    assert!(
        planner.dct::<f64>(1, DctType::I).unwrap_err().to_string().contains("2 points or more")
    );
}
