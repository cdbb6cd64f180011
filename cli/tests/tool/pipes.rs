//! The tool in a pipe, and what goes with audio: `--bits`, `--normalize` and `--resample`.

use std::f64::consts::TAU;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::Stdio;
use std::thread;

use radixon::Complex;

use crate::folder::{Folder, noise};

/// Runs a command that is fed the file `input` through a pipe, and whose standard output goes to
/// `piped.wav`. Returns its standard error.
#[track_caller]
fn piped(folder: &Folder, input: &str, arguments: &str) -> String {
    let (mut command, bytes) = (folder.command(arguments), fs::read(folder.path(input)).unwrap());
    command.env("TMPDIR", folder.path(".")).stdout(File::create(folder.path("piped.wav")).unwrap());
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that does not read its input closes the pipe.
    let _ = child.stdin.take().unwrap().write_all(&bytes);
    let end = child.wait_with_output().unwrap();
    let error = String::from_utf8(end.stderr).unwrap();
    assert!(end.status.success(), "{arguments}: {error}");
    error
}

fn scaled(count: usize, scale: f64) -> Vec<f64> {
    noise(count).into_iter().map(|x| x * scale).collect()
}

#[test]
fn a_pipe_gives_what_a_file_gives() {
    let folder = Folder::new();
    folder.wav("long.wav", 8000, 2, &scaled(2 * 40_960, 0.9));
    folder.wav("short.wav", 8000, 1, &scaled(100, 0.9));
    folder.wav("hall.wav", 8000, 2, &scaled(2 * 3001, 0.1));
    folder.vector("taps.npy", &[0.5, 0.25, -1.0]);
    for (job, input) in [
        ("convert -", "long.wav"),
        ("convolve - hall.wav", "long.wav"),
        ("convolve hall.wav -", "short.wav"),
        ("convolve - taps.npy --mode same", "long.wav"),
        ("convolve - hall.wav --mode same", "short.wav"),
        ("convolve hall.wav - --mode same", "long.wav"),
        ("correlate - hall.wav --mode valid", "long.wav"),
        ("correlate - hall.wav --mode valid --method direct", "short.wav"),
        ("correlate hall.wav -", "long.wav"),
        ("convolve long.wav -  --mode cyclic", "taps.npy"),
        ("convolve - hall.wav --method disk --normalize", "long.wav"),
        ("convolve - taps.npy --rate 8000", "taps.npy"),
        ("transform dct2 -", "hall.wav"),
    ] {
        let from_file = job.replacen(" - ", &format!(" {input} "), 1);
        let from_file =
            from_file.strip_suffix(" -").map_or(from_file.clone(), |job| format!("{job} {input}"));
        let shape = &folder.json(&format!("{from_file} -o file.wav"))["shape"];
        let expected = folder.samples("file.wav");
        for (job, output) in [(job, "-"), (job, "out.wav"), (&from_file, "-")] {
            let said = piped(&folder, input, &format!("{job} -o {output}"));
            assert!(
                said.contains(&format!(": {} ", shape[0])) && said.lines().count() == 1,
                "{job}: {said}"
            );
            folder.assert_holds(if output == "-" { "piped.wav" } else { output }, &expected);
        }
        assert_eq!(folder.contents().len(), 7, "{job} left something");
    }
}

#[test]
fn raw_samples_come_out_raw() {
    let folder = Folder::new();
    fs::write(folder.path("in.bin"), [0_i16, 16384, -8192, 0].map(i16::to_le_bytes).concat())
        .unwrap();
    folder.npy("taps.npy", "f4", &[2], &[1.0, 1.0]);
    let output = || fs::read(folder.path("piped.wav")).unwrap();
    piped(&folder, "in.bin", "convolve - taps.npy -o - --format ri16_le --bits 16");
    assert_eq!(output(), [0_i16, 16384, 8192, -8192, 0].map(i16::to_le_bytes).concat());
    piped(&folder, "in.bin", "convolve - taps.npy -o - --format ci16_le --method direct");
    assert_eq!(output(), [0.0_f32, 0.5, -0.25, 0.5, -0.25, 0.0].map(f32::to_le_bytes).concat());
}

#[test]
fn an_endless_pipe_flows_until_its_reader_leaves() {
    let folder = Folder::new();
    folder.wav("hall.wav", 8000, 1, &scaled(24_000, 0.01));
    let mut command = folder.command("convolve - hall.wav -o - --format rf32_le --memory 16M");
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let feeder = thread::spawn(move || while input.write_all(&[0x3c; 1 << 16]).is_ok() {});
    let wanted = 48 << 20;
    let mut output = output.take(wanted);
    assert_eq!(std::io::copy(&mut output, &mut std::io::sink()).unwrap(), wanted);
    if let Ok(status) = fs::read_to_string(format!("/proc/{}/status", child.id())) {
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        assert!(peak.trim_end_matches("kB").trim().parse::<u64>().unwrap() <= 16 << 10, "{peak}");
    }
    drop(output);
    let end = child.wait_with_output().unwrap();
    feeder.join().unwrap();
    assert_eq!((end.status.code(), &end.stderr[..]), (Some(0), &[][..]));
    assert!(folder.contents().keys().eq(["hall.wav"]));
}

#[test]
fn a_pipe_that_is_cut_short_or_empty_says_so() {
    let folder = Folder::new();
    folder.wav("cut.wav", 8000, 1, &[0.5, 0.25, 0.125]);
    folder.cut("cut.wav", 2);
    let said = piped(&folder, "cut.wav", "convert - -o out.npy --quiet");
    assert!(said.starts_with("warning: standard input: the recording is cut short"), "{said}");
    folder.cut("cut.wav", 4);
    let mut command = folder.command("convert - -o out.npy");
    command.stdin(File::open(folder.path("cut.wav")).unwrap());
    folder.refuses(command, 1, &["standard input", "no samples"]);
    folder.assert_holds("out.npy", &[0.5, 0.25]);
}

#[test]
fn pcm_counts_what_it_clips_and_normalising_clips_nothing() {
    let folder = Folder::new();
    folder.wav("in.wav", 8000, 1, &[0.5, -0.75, 0.125, -0.25]);
    folder.vector("gain.npy", &[4.0]);
    for bits in [16, 24, 32] {
        let (job, top) =
            (format!("convolve in.wav gain.npy --bits {bits}"), 1.0 - 0.5_f64.powi(bits - 1));
        let summary = folder.json(&format!("{job} -o out.wav"));
        assert_eq!(
            (&summary["clipped"], &summary["dtype"]),
            (&2.into(), &format!("{bits}-bit PCM").into())
        );
        assert_eq!(folder.samples("out.wav"), [top, -1.0, 0.5, -1.0].map(Complex::from));
        assert!(
            piped(&folder, "in.wav", &format!("{job} -o - -q"))
                .contains("2 of 4 samples were clipped")
        );

        let summary = folder.json(&format!("{job} -o out.wav --normalize"));
        assert!(
            summary["clipped"] == 0
                && (summary["gain"].as_f64().unwrap() - top / 3.0).abs() < 1e-12
        );
        assert_eq!(folder.samples("out.wav")[1].re, -top);
    }
    folder.run("convert in.wav -o out.npy --normalize");
    folder.assert_holds("out.npy", &[0.5, -0.75, 0.125, -0.25].map(|x| x / 0.75));
    folder.npy("scalar.npy", "f4", &[], &[-0.25]);
    folder.run("convert scalar.npy -o out.wav --rate 8k --normalize");
    folder.assert_holds("out.wav", &[-1.0]);
    folder.vector("silence.npy", &[0.0; 3]);
    assert_eq!(folder.json("convert silence.npy -o out.npy --normalize")["gain"], 1.0);
}

#[test]
fn a_resampled_response_keeps_its_gain_and_its_delay() {
    let folder = Folder::new();
    let tone = |t: f64| 0.5 * (TAU * 440.0 * t).sin();
    folder.wav(
        "tone.wav",
        48_000,
        1,
        &Vec::from_iter((0..6000).map(|j| tone(f64::from(j) / 48_000.0))),
    );
    // A click at once, and an echo 10 ms later.
    let mut response = vec![0.0; 882];
    (response[0], response[441]) = (0.5, 0.25);
    folder.wav("echo.wav", 44_100, 1, &response);
    let check = |name: &str, len: usize, start: usize| {
        let samples = folder.samples(name);
        assert_eq!(samples.len(), len);
        for (j, sample) in samples.iter().enumerate().take(4500).skip(1000) {
            let t = (start + j) as f64 / 48_000.0;
            assert!(
                (sample.re - 0.5 * tone(t) - 0.25 * tone(t - 0.01)).abs() < 1e-4,
                "{name}[{j}]"
            );
        }
    };
    for (mode, len, start) in [("full", 6959, 0), ("same", 6000, 479), ("valid", 5041, 959)] {
        for method in ["direct", "overlap", "fft", "disk"] {
            let job = format!(
                "convolve tone.wav echo.wav -o out.wav --resample --mode {mode} --method {method}"
            );
            assert_eq!(folder.json(&job)["method"], method);
            check("out.wav", len, start);
        }
        let said = piped(
            &folder,
            "tone.wav",
            &format!("convolve - echo.wav -o - --resample --mode {mode}"),
        );
        assert!(said.contains("echo.wav: resampled from 44100 Hz to 48000 Hz"), "{said}");
        check("piped.wav", len, start);
    }
    folder.vector("echo.npy", &response);
    let job = "convolve tone.wav echo.npy -o out.wav --resample";
    assert!(folder.run(job).1.contains("echo.npy has no sample rate"));
    folder.run(&format!("{job} --rate 44.1k"));
    check("out.wav", 6959, 0);
    folder.fails("convolve tone.wav echo.wav -o out.wav", &["--resample"]);
}
