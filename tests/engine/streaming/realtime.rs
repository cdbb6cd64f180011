//! What a callback relies on: no calls to the allocator, and no denormal numbers.

use radixon::{Complex, Detrend, Float, Planner, Sample, Window};

use super::blocks;
use crate::allocation::CALLS;
use crate::support::*;

#[track_caller]
fn without_the_allocator(work: impl FnOnce()) {
    let before = CALLS.get();
    work();
    assert_eq!(CALLS.get(), before);
}

fn filters<S: Sample>(planner: &Planner) {
    let len = if sampled() { 3000 } else { 40_000 };
    let (signal, mut output) = (Random::new(0).samples::<S>(4 * len), blank::<S>(1000));
    let mut filter = planner.filter(&signal[..len], 500).unwrap();
    let mut matrix = planner.filter_matrix(1, 2, &[&signal[..len], &signal[..99]], 500).unwrap();
    let single = filter.layout().prepare(&signal[1..len]).unwrap();
    let pair = matrix.layout().prepare_matrix(&[&signal[..5], &signal[1..len]]).unwrap();
    // The filters alone own their first responses, so that dropping those would free them.
    let mut swaps = Vec::with_capacity(signal.len());
    without_the_allocator(|| {
        for block in blocks(signal.len(), &[64, 500, 0, 7]) {
            let (input, (left, right)) = (&signal[block.clone()], output.split_at_mut(500));
            let (left, right) = (&mut left[..block.len()], &mut right[..block.len()]);
            filter.process(input, left).unwrap();
            matrix.process(&[input], &mut [left, right]).unwrap();
            swaps.extend(filter.swap(&single, 300).unwrap());
            swaps.extend(matrix.swap(&pair, 300).unwrap());
        }
        matrix.process_interleaved(&signal[..500], &mut output).unwrap();
        filter.process_in_place(&mut output[..500]).unwrap();
        assert!(filter.process_in_place(&mut output).is_err());
        filter.reset();
        matrix.reset();
    });
    assert!(swaps.len() >= 6);
}

fn spectra<S: Sample>(planner: &Planner, len: usize) {
    let (window, hop) = (Window::Hann.periodic(len).unwrap(), len / 3);
    let mut stft = planner.stft::<S>(&window, hop).unwrap();
    let mut istft = planner.istft::<S>(&window, hop).unwrap();
    let mut welch = planner.welch::<S>(&window, hop).unwrap().with_detrend(Detrend::Linear);
    let (signal, mut power) = (Random::new(0).samples::<S>(3 * len), blank(welch.spectrum_len()));
    without_the_allocator(|| {
        assert!(welch.spectrum(&mut power).is_err());
        for block in blocks(signal.len(), &[64, 2500, 1]) {
            stft.process(&signal[block.clone()], |bins| assert!(istft.process(bins).is_ok()));
            welch.process(&signal[block]);
        }
        stft.finish(|bins| assert!(istft.process(bins).is_ok()));
        welch.density(48_000.0, &mut power).unwrap();
        istft.reset();
        welch.reset();
    });
}

#[test]
fn nothing_allocates_or_frees_once_it_is_made() {
    // Threads must make no difference.
    let planner = Planner::new().with_threads(2);
    filters::<f32>(&planner);
    filters::<Complex<f64>>(&planner);
    for len in bearable([1024, 1009, 1 << 17], |&len| len) {
        spectra::<f32>(&planner, len);
        spectra::<Complex<f64>>(&planner, len);
        let mut analytic = Planner::new().analytic::<f32>(len).unwrap();
        let (input, mut output) = (vec![1.0; len], blank(len));
        without_the_allocator(|| analytic.run(&input, &mut output).unwrap());
    }
}

/// Whether any result was rounded into the denormal range during `work`.
#[cfg(target_arch = "x86_64")]
fn underflows(work: impl FnOnce()) -> bool {
    const UNDERFLOW: u32 = 1 << 4;
    let mut status = 0_u32;
    // SAFETY: this changes only a sticky status flag, which any arithmetic may change too.
    unsafe {
        std::arch::asm!("stmxcsr [{0}]", "and dword ptr [{0}], {1}", "ldmxcsr [{0}]",
            in(reg) &raw mut status, const !UNDERFLOW as i32);
        work();
        std::arch::asm!("stmxcsr [{0}]", in(reg) &raw mut status);
    }
    status & UNDERFLOW != 0
}

#[cfg(not(target_arch = "x86_64"))]
fn underflows(work: impl FnOnce()) -> bool {
    work();
    false
}

fn decaying_tails_make_no_denormals<T: Float>() {
    let least = if size_of::<T>() == 4 { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    // Noise that falls through the denormal range to zero.
    let decaying = |len: usize| -> Vec<T> {
        let level = |t: usize| least.powf(1.3 * t as f64 / len as f64);
        let noise = Random::new(len).samples::<f64>(len);
        noise.iter().enumerate().map(|(t, x)| T::from_f64(x * level(t))).collect()
    };
    let denormal = |x: &T| *x != T::default() && x.to_f64().abs() < least;
    let (taps, signal) = (decaying(5000), [decaying(20_000), vec![T::default(); 6000]].concat());
    assert!(taps.iter().any(denormal) && signal.iter().any(denormal));
    for planner in planners() {
        let (mut filter, mut data) = (planner.filter(&taps, 64).unwrap(), signal.clone());
        let run = || data.chunks_mut(64).for_each(|block| filter.process_in_place(block).unwrap());
        assert!(!underflows(run), "{planner:?}");
        assert!(!data.iter().any(denormal) && data[5000] != T::default());
    }
}

in_both_precisions!(decaying_tails_make_no_denormals);
