//! Bad input and wrong usage: one message with the cause, the right status, and nothing lost.

use std::fs;

use crate::folder::{Folder, noise};

/// A good input, and an older output that every failure must leave as it is.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.vector("good.npy", &[1.0, 2.0]);
    folder.vector("out.npy", &[7.0]);
    folder
}

#[test]
fn unusable_files_are_named_by_every_command() {
    let folder = folder();
    fs::write(folder.path("empty.wav"), "").unwrap();
    fs::write(folder.path("text.npy"), "not numbers").unwrap();
    fs::create_dir(folder.path("folder")).unwrap();
    folder.vector("cut.npy", &[1.0; 100]);
    folder.cut("cut.npy", 9);
    for (name, cause) in [
        ("missing.npy", "cannot open"),
        ("empty.wav", "is empty"),
        ("text.npy", "not a .npy file"),
        ("folder", "is a folder"),
        ("cut.npy", "cut short"),
    ] {
        for command in [
            format!("convolve {name} good.npy -o out.npy"),
            format!("correlate good.npy {name} -o new.npy --json"),
            format!("transform fft {name} -o out.npy --quiet"),
            format!("convert {name} -o out.npy"),
            format!("info {name}"),
        ] {
            folder.fails(&command, &[name, cause]);
        }
    }
}

#[test]
fn inputs_need_samples() {
    let folder = folder();
    folder.vector("none.npy", &[]);
    folder.wav("none.wav", 8000, 2, &[]);
    folder.fails("convolve good.npy none.npy -o out.npy", &["none.npy", "no samples"]);
    folder.fails("transform rfft none.wav -o out.npy", &["none.wav", "no samples"]);
}

#[test]
fn recordings_must_pair() {
    let folder = folder();
    folder.wav("cd.wav", 44100, 2, &[0.5; 6]);
    folder.wav("dat.wav", 48000, 2, &[0.5; 6]);
    folder.wav("three.wav", 44100, 3, &[0.5; 6]);
    folder.fails("convolve cd.wav dat.wav -o out.wav", &["cd.wav", "44100", "dat.wav", "48000"]);
    folder.fails("convolve cd.wav three.wav -o out.wav", &["cd.wav", "three.wav", "channels"]);
}

#[test]
fn an_array_of_several_axes_needs_to_be_told_which() {
    let folder = folder();
    folder.npy("image.npy", "f4", &[2, 3], &[0.0; 6]);
    for command in ["convolve image.npy image.npy", "transform fft image.npy"] {
        folder.fails(&format!("{command} -o out.npy"), &["image.npy", "--axis all"]);
        folder.refuses(folder.command(&format!("{command} -o out.npy --axis 2")), 2, &["axis 2"]);
    }
}

#[test]
fn only_the_direct_method_takes_what_is_not_finite() {
    let folder = folder();
    for (bad, name) in [(f64::NAN, "NaN"), (f64::INFINITY, "inf")] {
        let mut values = vec![1.0; 5000];
        values[4321] = bad;
        folder.vector("bad.npy", &values);
        for method in ["auto", "overlap", "fft", "disk"] {
            let command = format!("convolve good.npy bad.npy -o out.npy --method {method}");
            folder.fails(&command, &["bad.npy", name, "4321", "--method direct"]);
        }
        folder.run("convolve good.npy bad.npy -o spread.npy --method direct");
        let samples = folder.samples("spread.npy");
        assert!((0..samples.len()).filter(|&t| !samples[t].is_finite()).eq([4321, 4322]));
    }
}

#[test]
fn too_little_memory_is_told_what_would_do() {
    let folder = folder();
    folder.vector("long.npy", &noise(300_000));
    let command = "convolve long.npy long.npy -o out.npy --memory";
    let error = folder.fails(&format!("{command} 64K"), &["--memory "]);
    let advice = error.rsplit("--memory ").next().unwrap();
    let enough = advice.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap();
    folder.run(&format!("{command} {enough}"));
}

#[test]
fn outputs_that_cannot_be_written_are_refused() {
    let folder = folder();
    folder.wav("a.wav", 8000, 1, &[0.5]);
    folder.fails("convert good.npy -o out.mp3", &["out.mp3", ".npy or .wav"]);
    folder.fails("convert good.npy -o nowhere/out.npy", &["no folder nowhere"]);
    folder.fails("convert good.npy -o out.wav", &["out.wav", "--rate"]);
    folder.fails("transform fft a.wav -o out.wav", &["out.wav", "complex"]);
}

#[test]
fn an_unknown_back_end_is_an_error() {
    let folder = folder();
    for arguments in ["info", "plan fft 8", "convolve good.npy good.npy -o out.npy"] {
        let mut command = folder.command(arguments);
        command.env("RADIXON_BACKEND", "abacus");
        folder.refuses(command, 1, &["RADIXON_BACKEND", "abacus"]);
    }
}

#[cfg(unix)]
#[test]
fn a_limit_on_file_size_is_an_error_and_no_signal() {
    let folder = folder();
    folder.vector("long.npy", &noise(10_000));
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -f 8 && exec \"$0\" convert long.npy -o out.npy"]);
    shell.arg(env!("CARGO_BIN_EXE_radixon")).current_dir(folder.path("."));
    folder.refuses(shell, 1, &["cannot write", "out.npy"]);
}

#[test]
fn wrong_usage_has_status_2() {
    let folder = folder();
    let convolve = |options| format!("convolve good.npy good.npy {options}");
    for (arguments, word) in [
        (String::new(), "Usage"),
        ("convolute".into(), "convolve"),
        ("plan fft 0".into(), "at least 1"),
        ("transform dft good.npy -o out.npy".into(), "rfft"),
        (convolve(""), "--output"),
        (convolve("-o - --json"), "standard"),
        (convolve("-o out.npy --mode circular"), "negacyclic"),
        (convolve("-o out.npy --memory lots"), "512M"),
        (convolve("-o out.npy --axis x"), "all"),
        (convolve("-o out.npy --axis all --axis 0"), "--axis all"),
        (convolve("-o out.npy --threads many"), "--threads"),
        (convolve("-o out.npy --modulus 2^64"), "2^64-1"),
        (convolve("-o out.wav --bits 12"), "24"),
        (convolve("-o out.npy --mode dyadic --method disk"), "dyadic"),
        ("convolve - - -o out.npy".into(), "only one"),
        ("transform frft good.npy -o out.npy".into(), "--alpha"),
        ("transform fft good.npy -o out.npy --order paley".into(), "walsh"),
        ("transform haar good.npy -o out.npy --order paley".into(), "in-place"),
        ("transform czt good.npy -o out.npy --inverse".into(), "no inverse"),
    ] {
        folder.refuses(folder.command(&arguments), 2, &[word]);
    }
}
