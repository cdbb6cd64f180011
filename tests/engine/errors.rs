//! Bad arguments give an error with the numbers, never a panic, and leave the data alone.

use std::fmt::Debug;
use std::process::Command;

use radixon::{Backend, Complex, Error, Method, Mode, Norm, Planner};

use crate::convolution::{METHODS, MODES};
use crate::support::{NORMS, Random, sampled};

#[track_caller]
fn assert_invalid(outcome: Result<impl Debug, Error>) {
    assert!(matches!(outcome, Err(Error::Invalid(_))), "{outcome:?}");
}

#[track_caller]
fn assert_length(outcome: Result<impl Debug, Error>, actual: usize, expected: usize) {
    let error = outcome.unwrap_err();
    let text = error.to_string();
    assert!(matches!(error, Error::Length { .. }), "{text}");
    assert!(text.contains(&actual.to_string()) && text.contains(&expected.to_string()), "{text}");
}

#[test]
fn a_length_of_zero_is_refused() {
    let planner = Planner::new();
    assert_invalid(planner.fft::<f32>(0));
    assert_invalid(planner.real_fft::<f64>(0));
    assert_invalid(planner.candidates::<f64>(0));
    assert_invalid(planner.fft_nd::<f32>(&[4, 0]));
    assert_invalid(planner.real_fft_nd::<f32>(&[0, 4]));
    for mode in MODES {
        assert_invalid(planner.convolution::<f32>(0, 4, mode));
        assert_invalid(planner.correlation::<f32>(4, 0, mode));
        assert_invalid(planner.convolution_nd::<f32>(&[4, 0], &[1, 1], mode));
        assert_invalid(radixon::convolve::<f64>(&[], &[1.0], mode));
    }
    assert_invalid(radixon::convolve_half_cyclic::<f32>(&[1.0], &[]));
    assert_invalid(radixon::convolve_right_angle::<f32>(&[], &[]));
}

#[test]
fn absurd_sizes_are_refused() {
    let top = usize::MAX;
    // The last three would fit in an address, but in no memory.
    let sizes = [
        top,
        top - 1,
        top / 2,
        top / 2 + 1,
        top / 16,
        top >> 12,
        1 << 45,
        (1 << 45) + 59,
        3usize.pow(28),
    ];
    for planner in [Planner::new(), Planner::new().with_threads(4)] {
        for n in sizes {
            assert!(planner.fft::<f32>(n).is_err(), "{n}");
            assert!(planner.real_fft::<f64>(n).is_err(), "{n}");
            assert!(planner.fft_nd::<f64>(&[n, n]).is_err(), "{n}");
            assert!(planner.real_fft_nd::<f32>(&[2, n, n]).is_err(), "{n}");
            assert!(radixon::fftfreq::<f64>(n, 1.0).is_err(), "{n}");
            for mode in MODES {
                let whole = planner.clone().with_method(Method::Fft);
                assert!(whole.convolution::<f32>(n, n, mode).is_err(), "{n}, {mode}");
                assert!(
                    planner.correlation_nd::<f32>(&[n, n], &[n, 2], mode).is_err(),
                    "{n}, {mode}"
                );
            }
        }
        for method in METHODS {
            assert!(
                planner.clone().with_method(method).convolution::<f32>(top, 2, Mode::Full).is_err()
            );
        }
    }
}

#[test]
fn slices_of_the_wrong_length_are_refused_untouched() {
    let planner = Planner::new();
    let x = Random::new(0).samples::<Complex<f32>>(100);
    let (mut y, mut reals) = (x.clone(), [1.0f32; 100]);

    let mut fft = planner.fft::<f32>(12).unwrap();
    assert_length(fft.forward(&mut y[..11]), 11, 12);
    assert_length(fft.inverse(&mut y[..25]), 25, 12);
    assert_length(fft.forward_into(&x[..24], &mut y[..12]), 12, 24);
    assert_length(fft.inverse_into(&x[..13], &mut y[..13]), 13, 12);

    let mut real = planner.real_fft::<f32>(12).unwrap();
    assert_length(real.forward_into(&reals[..13], &mut y[..7]), 13, 12);
    assert_length(real.forward_into(&reals[..24], &mut y[..13]), 13, 14);
    assert!(matches!(real.inverse_into(&x[..6], &mut reals[..12]), Err(Error::Length { .. })));

    assert_length(planner.fft_nd::<f32>(&[3, 4]).unwrap().forward(&mut y[..16]), 16, 12);
    let mut real = planner.real_fft_nd::<f32>(&[4, 6]).unwrap();
    assert_length(real.forward_into(&reals[..24], &mut y[..24]), 24, 16);

    let mut line = planner.convolution(20, 11, Mode::Full).unwrap();
    assert_length(line.run(&x[..19], &x[..11], &mut y[..30]), 19, 20);
    assert_length(line.run(&x[..20], &x[..22], &mut y[..30]), 22, 11);
    assert_length(line.run(&x[..20], &x[..11], &mut y[..31]), 31, 30);
    let mut image = planner.convolution_nd(&[4, 5], &[2, 3], Mode::Full).unwrap();
    assert_length(image.run(&x[..20], &x[..6], &mut y[..34]), 34, 35);
    assert_length(radixon::convolve_nd(&x[..19], &[4, 5], &x[..6], &[2, 3], Mode::Full), 19, 20);

    assert!(y == x && reals == [1.0; 100]);
}

#[test]
fn bad_axes_and_shapes_are_refused() {
    let planner = Planner::new();
    assert_invalid(planner.fft_axes::<f32>(&[4, 4], &[2]));
    assert_invalid(planner.fft_axes::<f32>(&[4, 4], &[1, 1]));
    assert_invalid(planner.real_fft_axes::<f32>(&[4, 4], &[usize::MAX]));
    assert_invalid(planner.real_fft_axes::<f32>(&[4, 4], &[]));
    assert_invalid(planner.convolution_nd::<f32>(&[4, 4], &[2], Mode::Full));
    assert_invalid(planner.convolution_nd::<f32>(&[4, 2], &[2, 4], Mode::Valid));
    assert_invalid(radixon::fftshift_axes(&mut [0; 4], &[2, 2], &[2]));
    assert_length(radixon::ifftshift_axes(&mut [0; 5], &[2, 3], &[0]), 5, 6);
}

#[test]
fn a_back_end_that_the_cpu_lacks_is_an_error() {
    let mut lacking = vec![Backend::Avx512, Backend::Avx2, Backend::Neon];
    lacking.retain(|backend| !Backend::available().contains(backend));
    assert!(!lacking.is_empty(), "no CPU has both AVX2 and NEON");
    for backend in lacking {
        let planner = Planner::new().with_backend(backend);
        let error = planner.fft::<f32>(16).unwrap_err();
        assert!(
            matches!(error, Error::Backend(_)) && error.to_string().contains(&backend.to_string())
        );
        assert!(planner.backend().is_err() && planner.real_fft::<f64>(1).is_err());
        assert!(planner.convolution::<f32>(1, 1, Mode::Full).is_err());
    }
}

/// The variable can be set safely only for a new process, so the test runs itself again.
#[test]
fn the_environment_selects_a_back_end() {
    if let Ok(name) = std::env::var("RADIXON_BACKEND") {
        let wanted = name.parse().ok().filter(|backend| Backend::available().contains(backend));
        assert_eq!(Planner::new().backend().ok(), wanted);
        assert_eq!(Planner::new().fft::<f32>(8).is_ok(), wanted.is_some());
    } else if !sampled() {
        // An emulated program cannot start another.
        for name in ["portable", "avx2", "neon", "sse9"] {
            let mut test = Command::new(std::env::current_exe().unwrap());
            test.args(["--exact", "errors::the_environment_selects_a_back_end"]);
            let report = test.env("RADIXON_BACKEND", name).output().unwrap().stdout;
            let report = String::from_utf8_lossy(&report);
            assert!(report.contains("ok. 1 passed"), "{name}: {report}");
        }
    }
}

#[test]
fn names_parse_and_unknown_ones_list_the_choices() {
    fn check<E>(values: &[E], names: &[&str])
    where
        E: std::str::FromStr<Err = Error> + ToString + PartialEq + Debug,
    {
        let error = "sideways".parse::<E>().unwrap_err().to_string();
        for (value, name) in values.iter().zip(names) {
            assert_eq!((&name.parse::<E>().unwrap(), value.to_string().as_str()), (value, *name));
            assert!(error.contains(name) && error.contains("sideways"), "{error}");
        }
    }
    check(&MODES, &["full", "same", "valid", "cyclic", "negacyclic"]);
    check(&METHODS, &["auto", "direct", "overlap", "fft"]);
    check(&NORMS, &["backward", "ortho", "forward", "unscaled"]);
    assert_eq!((Mode::default(), Norm::default()), (Mode::Full, Norm::Backward));
}
