//! The tuner and its profiles: whatever they choose, or hold, the results stay right.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use radixon::{Backend, Cpu, Effort, Error, Float, Norm, Planner, Profile, WalshOrder};

use crate::complex::Problem;
use crate::support::{Judge, bearable, planners};

const VERSION_1: &str = include_str!("samples/version-1.profile");
const ITS_CPU: &str = "Sample CPU (family 1, model 2)";

/// The sample, as if it had been measured here.
fn own() -> String {
    VERSION_1.replace(ITS_CPU, Cpu::detect().name())
}

fn measured_plans_are_right_and_remembered<T: Float>() {
    let mut judge = Judge::default();
    for n in bearable([1, 16, 97, 480, 20_000], |&n| n) {
        let problem = Problem::<T>::new(n, Norm::Backward);
        for planner in planners() {
            for budget in [0, 20].map(Duration::from_millis) {
                let planner = planner.clone().with_effort(Effort::Measure).with_time_budget(budget);
                let fft = planner.fft::<T>(n).unwrap();
                assert_eq!(&planner.clone().recipe::<T>(n).unwrap(), fft.recipe());
                problem.check(&planner, fft, &mut judge);
            }
        }
    }
}

in_both_precisions!(measured_plans_are_right_and_remembered);

#[test]
fn a_profile_decides_for_its_back_end_precision_and_length_alone() {
    let model = Planner::new().with_backend(Backend::Portable).with_profile(Profile::new());
    let tuned = model.clone().with_profile(own().parse().unwrap());
    let recipe = |planner: &Planner, n| planner.fft::<f32>(n).unwrap().recipe().to_string();
    assert_eq!(recipe(&tuned, 64), "radix(2,2,2,2,2,2)");
    assert_eq!(tuned.recipe::<f64>(64).unwrap(), model.recipe::<f64>(64).unwrap());
    let walsh = |planner: &Planner, order| planner.walsh::<f32>(256, order).unwrap().recipe();
    assert_eq!(walsh(&tuned, WalshOrder::Paley), "gray(2,4,32)");
    assert_eq!(walsh(&tuned, WalshOrder::Natural), walsh(&model, WalshOrder::Natural));
    // For another back end, for another precision, one that cannot run, and none.
    for n in [1024, 263, 524, 128] {
        assert_eq!(recipe(&tuned, n), recipe(&model, n));
    }
}

#[test]
fn a_profile_of_another_cpu_is_read_but_never_used() {
    let mut foreign: Profile = VERSION_1.parse().unwrap();
    assert_eq!(foreign.cpu(), ITS_CPU);
    let planner = Planner::new().with_backend(Backend::Portable);
    let offered = planner.clone().with_profile(foreign.clone());
    assert_eq!(offered.recipe::<f32>(64).unwrap(), planner.recipe::<f32>(64).unwrap());
    assert!(foreign.tune::<f32>(&planner, 64).is_err());
}

#[test]
fn a_profile_prints_its_entries_and_parses_back() {
    let profile: Profile = VERSION_1.parse().unwrap();
    let text = profile.to_string();
    let mut entries = VERSION_1.lines().filter(|line| !line.starts_with('#'));
    assert!(entries.all(|line| text.contains(line)), "{text}");
    assert_eq!(text.parse::<Profile>().unwrap(), profile);
}

#[test]
fn a_profile_that_is_cut_anywhere_is_refused() {
    for end in 0..VERSION_1.trim_end().len() {
        assert!(VERSION_1[..end].parse::<Profile>().is_err(), "cut after {end} bytes");
    }
}

#[test]
fn no_changed_byte_leads_to_a_wrong_result() {
    let (text, problem) = (own().into_bytes(), Problem::<f32>::new(64, Norm::Backward));
    let line = own().find("portable f32 fft 64").unwrap();
    let mut judge = Judge::default();
    for (at, byte) in (line..line + 40).flat_map(|at| b"148, \xff".map(|byte| (at, byte))) {
        let mut damaged = text.clone();
        damaged[at] = byte;
        if let Ok(profile) = String::from_utf8_lossy(&damaged).parse() {
            let planner = Planner::new().with_backend(Backend::Portable).with_profile(profile);
            problem.check(&planner, planner.fft(64).unwrap(), &mut judge);
        }
    }
}

#[test]
fn loading_names_the_file_and_the_cause() {
    let name = format!("{}.profile", std::process::id());
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(&name);
    let load = |text: &str| fs::write(&path, text).map(|()| Profile::load(&path)).unwrap();
    assert_eq!(load(&own().replace('\n', "\r\n")).unwrap(), own().parse().unwrap());
    for (text, cause) in [
        (VERSION_1, ITS_CPU),
        (&own().replace("profile 1", "profile 2"), "version 2"),
        (&own().replace("fft 1024", "fft 1000"), "line 5"),
        (&own().replace("avx2", "mmx"), "mmx"),
        ("", "not a tuning profile"),
    ] {
        let error = load(text).unwrap_err().to_string();
        assert!(error.contains(&name) && error.contains(cause), "{error}");
    }
    fs::remove_file(&path).unwrap();
    assert!(matches!(Profile::load(&path), Err(Error::Io { .. })));
}
