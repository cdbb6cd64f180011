//! Windows, the short-time transforms, Welch's method and the analytic signal, against their
//! definitions and against the values that `scipy_values.py` prints.

use proptest::prelude::*;
use radixon::{Complex, Error, Float, Planner, Sample, Window};

use super::{any_blocks, blocks, config};
use crate::definition::dft;
use crate::support::*;

/// The script's signal: a chirp on a slope.
fn wave<S: Sample>(len: usize) -> Vec<S> {
    let at = |t: f64| Complex::cis(0.05 * t * t) + Complex::new(0.03, 0.01) * t + 0.5;
    let narrow = |z: Complex<f64>| S::from_parts(Float::from_f64(z.re), Float::from_f64(z.im));
    (0..len).map(|t| narrow(at(t as f64))).collect()
}

fn welch<S: Sample>(case: &[&str]) -> Result<Vec<S::Real>, Error> {
    let [len, hop] = [case[0], case[1]].map(|number| number.parse().unwrap());
    let welch = Planner::new().welch::<S>(&Window::Hann.periodic(len)?, hop)?;
    let mut welch = welch.with_detrend(case[2].parse()?);
    welch.process(&blank(len + 1));
    welch.reset();
    wave(41).chunks(3).for_each(|block| welch.process(block));
    Ok(output(welch.spectrum_len(), |power| match case[3] {
        "density" => welch.density(50.0, power),
        _ => welch.spectrum(power),
    }))
}

fn ours<T: Float>(case: &[&str]) -> Result<Vec<T>, Error> {
    match case {
        ["periodic", name] => name.parse::<Window>()?.periodic(6),
        ["symmetric", name] => name.parse::<Window>()?.symmetric(6),
        ["welch", "real", rest @ ..] => welch::<T>(rest),
        ["welch", "complex", rest @ ..] => welch::<Complex<T>>(rest),
        ["hilbert", len] => {
            let input = wave::<T>(len.parse().unwrap());
            let mut plan = Planner::new().analytic(input.len())?;
            let signal = output(input.len(), |signal| plan.run(&input, signal));
            assert!(signal.iter().map(|z| z.re).eq(input));
            Ok(signal.iter().map(|z| z.im).collect())
        }
        _ => panic!("unknown case {case:?}"),
    }
}

fn values_are_scipys<T: Float>() {
    let tolerance = if size_of::<T>() == 4 { 1e-6 } else { 1e-14 };
    let lines = include_str!("scipy_values.txt").lines();
    assert_eq!(lines.clone().count(), 52);
    for (case, numbers) in lines.map(|line| line.split_once(" : ").unwrap()) {
        let expected: Vec<f64> = numbers.split(' ').map(|x| x.parse().unwrap()).collect();
        let actual = ours::<T>(&case.split(' ').collect::<Vec<_>>()).unwrap();
        let scale = expected.iter().fold(0.0, |peak, x| x.abs().max(peak));
        let near = |(a, e): (&T, &f64)| (a.to_f64() - e).abs() <= tolerance * scale;
        assert!(
            actual.len() == expected.len() && actual.iter().zip(&expected).all(near),
            "{case}: {actual:?}"
        );
    }
}

in_both_precisions!(values_are_scipys);

/// The errors of a signal's spectra and of its reconstruction.
fn there_and_back<S: Sample>(window: Window, len: usize, hop: usize, lens: &[usize]) -> [f64; 2] {
    let (planner, window) = (Planner::new(), window.periodic::<S::Real>(len).unwrap());
    let (mut stft, mut istft) =
        (planner.stft(&window, hop).unwrap(), planner.istft(&window, hop).unwrap());
    let (signal, bins) = (Random::new(len).samples::<S>(3 * len + 40), stft.spectrum_len());
    let (mut spectra, mut restored) = (Vec::new(), Vec::<S>::new());
    stft.process(&blank(len + 1), |spectrum| assert!(istft.process(spectrum).is_ok()));
    stft.reset();
    istft.reset();
    let mut each = |spectrum: &mut [Complex<S::Real>]| {
        spectra.extend_from_slice(spectrum);
        restored.extend_from_slice(istft.process(spectrum).unwrap());
    };
    blocks(signal.len(), lens).for_each(|block| stft.process(&signal[block], &mut each));
    stft.finish(&mut each);
    stft.finish(|_| panic!("an empty stream has no frames"));

    let padded =
        widen(&[vec![S::default(); len - hop], signal.clone(), vec![S::default(); len]].concat());
    let frame = |start: usize| {
        let terms: Vec<_> =
            padded[start..].iter().zip(widen(&window)).map(|(&x, w)| x * w).collect();
        dft(&terms, len).into_iter().take(bins)
    };
    let expected: Vec<_> = (0..len - hop + signal.len()).step_by(hop).flat_map(frame).collect();
    let restored = &restored[istft.latency()..][..signal.len()];
    [error(&spectra, &expected), error(restored, &widen(&signal))]
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn any_split_gives_the_frames_and_the_signal_back(
        window in prop::sample::select(vec![
            Window::Hann, Window::SqrtHann, Window::Hamming, Window::Rectangular, Window::Tukey(0.3),
        ]),
        len in 1..130usize, overlap in 2..6usize, lens in any_blocks(),
    ) {
        let hop = if window == Window::Rectangular { len } else { (len / overlap).max(1) };
        let real = there_and_back::<f32>(window, len, hop, &lens);
        let complex = there_and_back::<Complex<f64>>(window, len, hop, &lens);
        prop_assert!(real.iter().chain(&complex).all(|&e| e <= 3.0 * bound(len)), "{real:?} {complex:?}");
    }
}

#[test]
fn a_cleared_average_goes_on_with_its_stream() {
    let (signal, window) = (wave::<f64>(40), Window::Hann.periodic(8).unwrap());
    let mut whole = Planner::new().welch::<f64>(&window, 3).unwrap();
    let mut rest = whole.clone();
    whole.process(&signal[..13]);
    assert_eq!(whole.segments(), 2);
    whole.clear();
    whole.process(&signal[13..]);
    rest.process(&signal[6..]);
    assert_eq!(output(5, |power| whole.spectrum(power)), output(5, |power| rest.spectrum(power)));
}

#[test]
fn bad_windows_and_hops_are_errors() {
    let (planner, hann) = (Planner::new(), Window::Hann.periodic::<f32>(1024).unwrap());
    let says = |error: Error, words: &str| assert!(error.to_string().contains(words), "{error}");
    for hop in [1024, 1023] {
        says(planner.istft::<f32>(&hann, hop).unwrap_err(), "cannot reconstruct");
    }
    says(planner.istft::<f32>(&[0.0; 4], 1).unwrap_err(), "cannot reconstruct");
    says(planner.istft::<f32>(&[1.0, 0.0, 1.0, 0.0], 2).unwrap_err(), "sample 1 of each hop");
    says(planner.istft::<f32>(&hann, 512).unwrap().process(&[]).unwrap_err(), "needs 513");
    says(planner.stft::<f32>(&hann, 0).unwrap_err(), "not 0");
    says(planner.stft::<f32>(&hann, 1025).unwrap_err(), "not 1025");
    says(planner.welch::<f32>(&[], 1).unwrap_err(), "at least 1 value");
    says(planner.welch::<f32>(&[f32::NAN], 1).unwrap_err(), "finite");
    says(planner.welch::<f32>(&[0.0], 1).unwrap_err(), "no gain");
    let welch = planner.welch::<f32>(&[1.0; 2], 1).unwrap();
    says(welch.spectrum(&mut [0.0; 2]).unwrap_err(), "first segment");
    says(welch.density(0.0, &mut [0.0; 2]).unwrap_err(), "sample rate");
    says(planner.analytic::<f32>(4).unwrap().run(&[0.0; 4], &mut []).unwrap_err(), "the output");
    says("hanning".parse::<Window>().unwrap_err(), "choose from");
    says("tukey:2".parse::<Window>().unwrap_err(), "from 0 to 1");
    says(Window::Kaiser(f64::NAN).periodic::<f32>(4).unwrap_err(), "from 0 to 700");
    says(Window::Hann.periodic::<f32>(usize::MAX).unwrap_err(), "cannot allocate");
    assert!(Window::Hann.symmetric::<f32>(0).is_err());
    assert_eq!(Window::Hann.periodic::<f32>(1).unwrap(), [1.0]);
}
