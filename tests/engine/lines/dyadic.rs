//! Every Walsh recipe, the integer transforms, and dyadic convolution.

use std::time::Duration;

use radixon::{
    Complex, Effort, Float, Integer, Mode, Norm, Planner, Profile, Sample, SlantOrder, WalshOrder,
};

use super::kinds::{ORDERS, walsh};
use crate::support::*;
use crate::wide::Wide;

in_both_precisions!(every_recipe, sign_changes, convolutions);

/// Whole numbers so small that no sum is rounded.
fn small<S: Sample>(len: usize) -> Vec<S> {
    let round = |x: S::Real| S::Real::from_f64((x.to_f64() * 7.0).round());
    Random::new(len)
        .samples::<S>(len)
        .iter()
        .map(|x| S::from_parts(round(x.re()), round(x.im())))
        .collect()
}

fn every_recipe<T: Float>() {
    for (order, bits) in
        ORDERS.into_iter().flat_map(|order| (0..=16).map(move |bits| (order, bits)))
    {
        if sampled() && bits > 10 {
            continue;
        }
        let input = small::<T>(1 << bits);
        let expected: Vec<T> = walsh(&widen(&input), order).into_iter().map(Wide::round).collect();
        for planner in planners() {
            let candidates = planner.walsh_candidates::<T>(1 << bits, order).unwrap();
            let has =
                |name| candidates.iter().any(|found| found.recipe.to_string().starts_with(name));
            assert!(has("gray") && has("walsh") == (order != WalshOrder::Gray));
            for recipe in candidates.into_iter().map(|found| found.recipe) {
                assert_eq!(recipe.to_string().parse::<radixon::Recipe>().unwrap(), recipe);
                let planner = planner.clone().with_threads(1 + 2 * (bits / 16));
                let mut plan = planner.walsh_from_recipe::<T>(&recipe, order).unwrap();
                let mut data = output(input.len(), |y| plan.forward_into(&input, y));
                assert!(data == expected, "{order} by {recipe}");
                plan.inverse(&mut data).unwrap();
                assert!(data == input, "{order} by {recipe}, back");
            }
        }
    }
}

fn sign_changes<T: Float>() {
    let (planner, n) = (Planner::new(), 64);
    let changes = |plan: radixon::RealTransform<T>| -> Vec<usize> {
        let mut rows: Vec<T> =
            (0..n * n).map(|at| T::from_f64(f64::from(at % (n + 1) == 0))).collect();
        plan.with_norm(Norm::Ortho).inverse(&mut rows).unwrap();
        rows.chunks(n)
            .map(|row| row.windows(2).filter(|pair| pair[0] * pair[1] < T::zero()).count())
            .collect()
    };
    assert_eq!(changes(planner.walsh(n, WalshOrder::Sequency).unwrap()), Vec::from_iter(0..n));
    assert_eq!(changes(planner.slant(n, SlantOrder::Sequency).unwrap()), Vec::from_iter(0..n));
    let up_and_down = (0..n).step_by(2).chain((1..n).rev().step_by(2));
    assert_eq!(
        changes(planner.walsh(n, WalshOrder::Hartley).unwrap()),
        Vec::from_iter(up_and_down)
    );
}

#[test]
fn walsh_recipes_are_tuned_stored_and_checked() {
    let planner = Planner::new().with_time_budget(Duration::from_millis(5));
    let mut profile = Profile::new();
    let tuned = profile.tune_walsh::<f32>(&planner, 4096, WalshOrder::Paley).unwrap();
    assert_eq!(profile.to_string().parse::<Profile>().unwrap(), profile);
    for recipe in planner.walsh_candidates::<f32>(4096, WalshOrder::Paley).unwrap() {
        let text = profile.to_string().replace(&tuned.to_string(), &recipe.recipe.to_string());
        let plan = planner
            .clone()
            .with_profile(text.parse().unwrap())
            .walsh::<f32>(4096, WalshOrder::Paley);
        assert_eq!(plan.unwrap().recipe(), recipe.recipe.to_string());
    }
    let unusable = profile.to_string().replace(&tuned.to_string(), "walsh(4096)").parse().unwrap();
    planner.clone().with_profile(unusable).walsh::<f32>(4096, WalshOrder::Paley).unwrap();
    planner.clone().with_effort(Effort::Measure).walsh::<f64>(512, WalshOrder::Sequency).unwrap();

    assert!(
        planner.fft_from_recipe::<f32>(&tuned).unwrap_err().to_string().contains("for a Walsh")
    );
    for text in ["radix(4,4)", "walsh(3,4)", "gray(4,1024)"] {
        assert!(
            planner.walsh_from_recipe::<f32>(&text.parse().unwrap(), WalshOrder::Paley).is_err()
        );
    }
}

fn integers<I: Integer>(wrap: fn(i64) -> I, [least, most]: [I; 2]) {
    for (planner, bits) in
        planners().iter().flat_map(|planner| (0..=11).map(move |bits| (planner, bits)))
    {
        let (n, noise) = (1_usize << bits, Random::new(bits).samples::<f64>(1 << bits));
        // Sums of these leave the narrower types, and are exact in f64.
        let large: Vec<f64> = noise.iter().map(|x| (x * 1e11).round()).collect();
        let narrowed = |x: &[f64]| -> Vec<I> { x.iter().map(|&x| wrap(x as i64)).collect() };
        for order in ORDERS {
            let expected: Vec<f64> =
                walsh(&widen(&large), order).into_iter().map(Wide::round).collect();
            let (mut plan, mut data) =
                (planner.integer_walsh::<I>(n, order).unwrap(), narrowed(&large));
            plan.forward(&mut data).unwrap();
            assert_eq!(data, narrowed(&expected), "{order} {n}");
            plan.inverse(&mut data).unwrap();
            assert_eq!(data, narrowed(&Vec::from_iter(large.iter().map(|x| x * n as f64))));
        }

        let mut expected: Vec<i64> = noise.iter().map(|x| (x * 1e4) as i64).collect();
        let mut data: Vec<I> = expected.iter().map(|&x| wrap(x)).collect();
        for len in (1..=bits).rev().map(|bits| 1 << bits) {
            let pairs = expected[..len].chunks(2);
            let means = pairs.clone().map(|pair| (pair[0] + pair[1]).div_euclid(2));
            let level: Vec<i64> = means.chain(pairs.map(|pair| pair[0] - pair[1])).collect();
            expected[..len].copy_from_slice(&level);
        }
        planner.integer_haar::<I>(n).unwrap().forward(&mut data).unwrap();
        assert_eq!(Vec::from_iter(data.into_iter().map(I::into)), expected, "Haar {n}");

        let extremes = [least, most, wrap(0), wrap(-1), most, least];
        let input: Vec<I> = noise.iter().map(|x| extremes[((x + 1.0) * 2.99) as usize]).collect();
        for shape in [[1, n], [1 << (bits / 2), n >> (bits / 2)]] {
            let (mut plan, mut data) =
                (planner.integer_haar_axes(&shape, &[0, 1]).unwrap(), input.clone());
            plan.forward_into(&input, &mut data).unwrap();
            plan.inverse(&mut data).unwrap();
            assert_eq!(data, input, "Haar {shape:?}");
        }
    }
}

#[test]
fn integers_wrap_and_round_trip() {
    integers(|x| x as i16, [i16::MIN, i16::MAX]);
    integers(|x| x as i32, [i32::MIN, i32::MAX]);
    integers(|x| x, [i64::MIN, i64::MAX]);
}

fn convolution<S: Sample>(a_shape: [usize; 2], b_shape: [usize; 2]) {
    let (a, b) = (small::<S>(a_shape[0] * a_shape[1]), small::<S>(b_shape[0] * b_shape[1]));
    let shape = [0, 1].map(|axis| a_shape[axis].max(b_shape[axis]));
    for correlate in [false, true] {
        let mut expected = vec![S::default(); shape[0] * shape[1]];
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            let at = ((i / a_shape[1]) ^ (j / b_shape[1])) * shape[1]
                + ((i % a_shape[1]) ^ (j % b_shape[1]));
            expected[at] = expected[at] + a[i] * if correlate { b[j].conj() } else { b[j] };
        }
        let array = if correlate { radixon::correlate_nd } else { radixon::convolve_nd };
        assert_eq!(
            array(&a, &a_shape, &b, &b_shape, Mode::Dyadic).unwrap(),
            (expected.clone(), shape.to_vec())
        );
        if shape[0] == 1 {
            let line = if correlate { radixon::correlate } else { radixon::convolve };
            assert_eq!(line(&a, &b, Mode::Dyadic).unwrap(), expected);
        }
    }
}

fn convolutions<T: Float>() {
    for (a, b) in [([1, 1], [1, 1]), ([1, 256], [1, 256]), ([1, 5], [1, 64]), ([8, 3], [2, 16])] {
        convolution::<T>(a, b);
        convolution::<Complex<T>>(a, b);
    }
    let refusal = Planner::new().convolution::<T>(12, 8, Mode::Dyadic).unwrap_err().to_string();
    assert!(refusal.contains("the nearest are 8 and 16"), "{refusal}");
}
