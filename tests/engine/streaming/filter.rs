//! `Filter` and `FilterMatrix` against the linear convolution.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use radixon::{Complex, Error, Filter, Float, Planner, Sample};

use super::{any_blocks, blocks, config};
use crate::definition::linear;
use crate::support::*;
use crate::wide::Wide;

fn convolved<S: Sample>(signal: &[S], taps: &[S]) -> Vec<Wide> {
    match taps {
        [] => vec![Wide::default(); signal.len()],
        _ => linear(&widen(signal), &widen(taps))[..signal.len()].to_vec(),
    }
}

/// A convolution gets twice the bound of its transform.
fn filter_bound(taps: usize) -> f64 {
    2.0 * bound((2 * taps).next_power_of_two())
}

fn filtered<S: Sample>(filter: &mut Filter<S>, signal: &[S], lens: &[usize]) -> Vec<S> {
    let mut output = blank(signal.len());
    for block in blocks(signal.len(), lens) {
        filter.process(&signal[block.clone()], &mut output[block]).unwrap();
    }
    output
}

fn every_length<S: Sample>(judge: &mut Judge) {
    for taps in bearable([1, 2, 31, 33, 64, 65, 129, 257, 700, 2049, 4100, 20_000], |&taps| taps) {
        let mut random = Random::new(taps);
        let (taps, signal) = (random.samples::<S>(taps), random.samples::<S>(POOL + 2 * taps));
        let expected = convolved(&signal, &taps);
        for planner in planners() {
            let mut filter = planner.filter(&taps, 600).unwrap();
            let output = filtered(&mut filter, &signal, &[64, 0, 1, 600, 37]);
            judge.check(&output, &expected, filter_bound(taps.len()), format!("{filter:?}"));
        }
    }
}

fn a_stream_gets_the_linear_convolution<T: Float>() {
    let mut judge = Judge::default();
    every_length::<T>(&mut judge);
    every_length::<Complex<T>>(&mut judge);
}

in_both_precisions!(a_stream_gets_the_linear_convolution);

/// Rows longer than the usual, and stages that go round their rings and spectra more than once.
#[test]
fn a_response_of_half_a_minute() {
    let len = if sampled() { 70_000 } else { 1_500_000 };
    let (taps, mut signal) = (Random::new(1).samples::<f32>(len), vec![0.0; 2 * len + 999]);
    let mut expected = vec![0.0_f64; signal.len()];
    for (at, height) in [(0, 1.0), (12_345, -0.5), (len + 77, 0.25)] {
        signal[at] = height;
        let echo = expected[at..].iter_mut().zip(&taps);
        echo.for_each(|(sum, &tap)| *sum += f64::from(tap * height));
    }
    let mut filter = Planner::new().filter(&taps, 512).unwrap();
    let error = error(&filtered(&mut filter, &signal, &[512, 480]), &widen(&expected));
    assert!(error <= filter_bound(len), "{filter:?}: {error}");
}

/// Swaps each of `responses` in at the first block that allows it, and checks the whole output.
fn crossfades(planner: &Planner, responses: &[usize], fade: usize, lens: &[usize]) -> f64 {
    let (mut random, longest) = (Random::new(fade), responses[0]);
    let signal = random.samples::<f32>(longest + responses.len() * (longest + fade + 600));
    let first = random.samples(longest);
    let mut filter = planner.filter(&first, 300).unwrap();
    let (mut expected, mut output) = (convolved(&signal, &first), blank(signal.len()));
    let mut next = responses[1..].iter().map(|&len| random.samples::<f32>(len % (longest + 1)));
    for block in blocks(signal.len(), lens) {
        let ready = block.start >= longest && !filter.is_fading();
        if let Some(taps) = ready.then(|| next.next()).flatten() {
            let response = filter.layout().prepare(&taps).unwrap();
            let start = block.start + filter.swap(&response, fade).unwrap().unwrap().delay();
            let pairs = expected.iter_mut().zip(convolved(&signal, &taps)).skip(start);
            for (elapsed, (old, new)) in pairs.enumerate() {
                let gain = Wide::new((elapsed + 1).min(fade + 1) as f64, 0.0).over(fade + 1);
                *old = *old + gain * (new - *old);
            }
        }
        filter.process(&signal[block.clone()], &mut output[block]).unwrap();
    }
    assert!(next.next().is_none() && !filter.is_fading(), "the signal was too short");
    error(&output, &expected)
}

fn any_taps() -> impl Strategy<Value = usize> {
    prop_oneof![1..300usize, 1..if sampled() { 2000 } else { 9000usize }]
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn any_split_gives_the_offline_convolution(
        planner in select(planners()), taps in any_taps(), lens in any_blocks(),
    ) {
        let mut random = Random::new(taps);
        let (taps, signal) = (random.samples::<Complex<f64>>(taps), random.samples(POOL + taps));
        let (mut filter, mut data) = (planner.filter(&taps, 300)?, signal.clone());
        for block in blocks(data.len(), &lens) {
            filter.process_in_place(&mut data[block])?;
        }
        prop_assert!(error(&data, &convolved(&signal, &taps)) <= filter_bound(taps.len()));
    }

    #[test]
    fn any_split_of_a_matrix_sums_its_paths(
        planner in select(planners()), inputs in 1..4usize, outputs in 1..3usize,
        first in any_taps(), others in vec(prop_oneof![Just(0), 1..3000usize], 5),
        lens in any_blocks(),
    ) {
        let (mut random, frames) = (Random::new(first), POOL + first);
        let taps = [first].into_iter().chain(others).take(inputs * outputs);
        let responses: Vec<Vec<f32>> = taps.map(|len| random.samples(len)).collect();
        let signals: Vec<Vec<f32>> = (0..inputs).map(|_| random.samples(frames)).collect();
        let mut planar = planner.filter_matrix(inputs, outputs, &responses, 300)?;
        let mut interleaved = planar.clone();
        let (mut results, mut woven) = (vec![blank(frames); outputs], blank(frames * outputs));
        for block in blocks(frames, &lens) {
            let from: Vec<_> = signals.iter().map(|signal| &signal[block.clone()]).collect();
            let mut to: Vec<_> = results.iter_mut().map(|to| &mut to[block.clone()]).collect();
            planar.process(&from, &mut to)?;
            let from: Vec<_> = block.clone().flat_map(|t| signals.iter().map(move |x| x[t])).collect();
            interleaved.process_interleaved(&from, &mut woven[block.start * outputs..block.end * outputs])?;
        }
        let mut expected = vec![Wide::default(); frames * outputs];
        for (path, taps) in responses.iter().enumerate() {
            let sums = expected[path / inputs * frames..].iter_mut();
            sums.zip(convolved(&signals[path % inputs], taps)).for_each(|(sum, y)| *sum = *sum + y);
        }
        prop_assert!(error(&results.concat(), &expected) <= filter_bound(first.max(3000)));
        prop_assert!(woven.iter().enumerate().all(|(i, &y)| y == results[i % outputs][i / outputs]));
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn swaps_crossfade_between_whole_convolutions(
        planner in select(planners()), first in any_taps(), others in vec(0..9000usize, 1..4),
        fade in prop_oneof![0..2usize, 0..1500usize], lens in any_blocks(),
    ) {
        let error = crossfades(&planner, &[vec![first], others].concat(), fade, &lens);
        prop_assert!(error <= filter_bound(first), "{error}");
    }
}

#[test]
fn a_swap_waits_for_the_last_and_a_reset_completes_it() {
    let mut random = Random::new(2);
    let [old, new, signal] = [3000, 2500, 5000].map(|len| random.samples::<f64>(len));
    let mut filter = Planner::new().filter(&old, 64).unwrap();
    let layout = filter.layout().clone();
    let mut response = std::thread::scope(|scope| scope.spawn(|| layout.prepare(&new)).join());
    let response = response.as_mut().unwrap().as_mut().unwrap();
    filtered(&mut filter, &signal, &[50]);
    assert!(filter.swap(response, 1000).unwrap().is_some() && filter.is_fading());
    filtered(&mut filter, &signal[..100], &[50]);
    assert!(filter.swap(response, 1000).unwrap().is_none());
    filter.reset();
    let output = filtered(&mut filter, &signal, &[64]);
    assert!(!filter.is_fading() && error(&output, &convolved(&signal, &new)) <= filter_bound(3000));
}

#[test]
fn a_reset_clears_a_nan() {
    let [taps, signal] = [5000, 12_000].map(|len| Random::new(len).samples::<f32>(len));
    let mut filter = Planner::new().filter(&taps, 64).unwrap();
    let fresh = filtered(&mut filter.clone(), &signal, &[64]);
    for len in [1, 700, 9001] {
        let poisoned = filtered(&mut filter, &blank(len), &[64]);
        assert!(poisoned.iter().all(|y| y.is_nan()));
        filter.reset();
        assert!(filtered(&mut filter, &signal, &[64]) == fresh, "after {len} NaNs");
    }
}

#[test]
fn a_nan_stays_in_its_channels() {
    let taps = Random::new(3).samples::<f32>(2000);
    let responses = [&taps[..], &[], &[], &taps];
    let mut filter = Planner::new().filter_matrix(2, 2, &responses, 4000).unwrap();
    let mut outputs = [blank(4000), blank(4000)];
    filter.process(&[blank(4000), vec![1.0; 4000]], &mut outputs).unwrap();
    assert!(outputs[0].iter().all(|y| y.is_nan()) && outputs[1].iter().all(|y| y.is_finite()));
}

#[test]
fn levels_far_from_one_keep_their_precision() {
    let mut judge = Judge::default();
    for (gain, level) in [(1e-30, 1e10), (1e25, 1e-15), (1.0, 1e20), (1e-9, 1e-15)] {
        let scaled = |len: usize, by: f32| -> Vec<f32> {
            Random::new(len).samples::<f32>(len).iter().map(|x| x * by).collect()
        };
        let (taps, signal) = (scaled(3000, gain), scaled(5000, level));
        let output = filtered(&mut Planner::new().filter(&taps, 64).unwrap(), &signal, &[64]);
        judge.check(&output, &convolved(&signal, &taps), filter_bound(3000), format!("{gain}"));
    }
}

#[test]
fn bad_arguments_are_errors_that_change_nothing() {
    let planner = Planner::new();
    let says = |error: Error, words: &str| assert!(error.to_string().contains(words), "{error}");
    says(planner.filter::<f32>(&[], 64).unwrap_err(), "at least 1 tap");
    says(planner.filter(&[1.0], 0).unwrap_err(), "at least 1 sample");
    says(planner.filter(&[1.0, f64::NAN], 8).unwrap_err(), "tap 1 is NaN");
    says(planner.filter_matrix(2, 2, &[[1.0]; 3], 8).unwrap_err(), "3 responses");
    says(planner.filter_matrix(usize::MAX, 2, &[[1.0]], 8).unwrap_err(), "1 responses");
    assert_eq!(planner.filter(&[1.0; 900], usize::MAX).unwrap().max_block(), usize::MAX);

    let mut filter = planner.filter(&[1.0, 1.0], 2).unwrap();
    says(filter.process(&[9.0; 3], &mut [0.0; 3]).unwrap_err(), "max_block, has 3");
    says(filter.process(&[9.0; 2], &mut [0.0; 1]).unwrap_err(), "the output has 1");
    says(filter.layout().prepare(&[1.0; 3]).unwrap_err(), "3 taps");
    let foreign = planner.filter(&[1.0; 3], 2).unwrap().layout().prepare(&[1.0]).unwrap();
    says(filter.swap(&foreign, 0).unwrap_err(), "another layout");
    assert_eq!(filtered(&mut filter, &[1.0, 2.0], &[2]), [1.0, 3.0]);

    let mut matrix = planner.filter_matrix(2, 1, &[[1.0]; 2], 4).unwrap();
    says(matrix.process(&[[1.0]], &mut [[0.0]]).unwrap_err(), "the list of inputs has 1");
    says(matrix.process(&[&[1.0][..], &[]], &mut [[0.0]]).unwrap_err(), "an input has 0");
    says(matrix.process_interleaved(&[1.0; 3], &mut [0.0]).unwrap_err(), "a multiple of 2");
}
