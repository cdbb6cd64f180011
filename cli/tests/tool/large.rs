//! Jobs larger than memory, as the system sees them: resident size, signals, and `--dry-run`.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::folder::{Folder, noise};

const JOB: &str = "convolve a.npy b.npy -o c.npy --memory 20M";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.vector("a.npy", &noise(1 << 21));
    folder.vector("b.npy", &noise(1_500_000));
    folder
}

/// Starts the job, and sends it `signal` once it has some work to keep.
fn signalled(folder: &Folder, signal: &str) -> Child {
    let mut child = folder.command(JOB).stderr(Stdio::piped()).spawn().unwrap();
    while !folder.path("c.npy.radixon/journal").exists() {
        assert!(child.try_wait().unwrap().is_none(), "it ended first");
        std::thread::yield_now();
    }
    let kill = format!("kill -s {signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    child
}

#[test]
fn the_same_command_resumes_after_any_signal() {
    let folder = folder();
    assert_eq!(folder.json(JOB)["resumed"], false);
    let expected = fs::read(folder.path("c.npy")).unwrap();
    for signal in ["INT", "TERM", "KILL"] {
        fs::remove_file(folder.path("c.npy")).unwrap();
        let end = signalled(&folder, signal).wait_with_output().unwrap();
        let said = String::from_utf8(end.stderr).unwrap();
        assert!(end.status.code().is_none() && !folder.path("c.npy").exists());
        assert!(signal == "KILL" || said.contains("to resume, or delete"), "{said}");
        assert!(folder.run(&format!("{JOB} --dry-run")).0.contains("resuming"));
        assert_eq!(folder.json(JOB)["resumed"], true);
        assert!(fs::read(folder.path("c.npy")).unwrap() == expected);
        assert!(folder.contents().keys().eq(["a.npy", "b.npy", "c.npy"]));
    }
}

#[test]
fn a_dry_run_prints_the_plan_and_writes_nothing() {
    let folder = folder();
    let text = folder.run(&format!("{JOB} --dry-run")).0;
    assert!(
        ["3597151 float64", "disk", "memory", "scratch"].iter().all(|w| text.contains(w)),
        "{text}"
    );
    let plan = folder.json(&format!("{JOB} --dry-run"));
    assert!(
        plan["memory"].as_u64() <= Some(20 << 20)
            && plan["scratch"].as_u64() > plan["bytes"].as_u64()
    );
    assert!(folder.contents().keys().eq(["a.npy", "b.npy"]));
}

/// The highest resident size that the running command is seen to have had.
fn peak(mut command: Command) -> u64 {
    let (mut child, mut peak) = (command.spawn().unwrap(), 0);
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        let is_tool = status.starts_with("Name:\tradixon");
        if let Some(size) = line.filter(|_| is_tool) {
            peak = size.trim_end_matches("kB").trim().parse::<u64>().unwrap() << 10;
        }
        std::thread::sleep(Duration::from_micros(500));
    }
    assert!(child.wait().unwrap().success());
    peak
}

#[test]
fn every_method_keeps_within_the_memory_that_it_plans() {
    let folder = folder();
    folder.vector("taps.npy", &noise(30_000));
    folder.npy("image.npy", "f4", &[1500, 1009], &noise(1500 * 1009));
    let whole = Vec::from_iter(noise(700_000).iter().map(|x| x * 1e6));
    folder.npy("whole.npy", "i8", &[whole.len()], &whole);
    folder.npy("few.npy", "i8", &[5000], &whole[..5000]);
    folder.npy("blur.npy", "f4", &[9, 9], &noise(81));
    for job in [
        "convolve a.npy b.npy --memory 16M",
        "convolve a.npy b.npy --memory 44M",
        "correlate a.npy b.npy --mode cyclic --method fft",
        "convolve a.npy taps.npy --memory 18M",
        "convolve image.npy blur.npy --axis all --method fft",
        "convolve image.npy blur.npy --axis all --method direct",
        "transform rfft a.npy --memory 18M",
        "transform fft b.npy --length 1500007",
        "transform fft b.npy --length 1500007 --memory 24M",
        "transform rfft image.npy --axis 1 --axis 0",
        "transform fft image.npy --axis all --memory 18M",
        "convert a.npy --memory 14M",
        "convert a.npy --memory 14M --normalize",
        "convolve whole.npy whole.npy",
        "convolve whole.npy few.npy --memory 18M",
        "correlate whole.npy whole.npy --modulus 2^61-1 --memory 24M",
        "convolve a.npy taps.npy --mode dyadic",
        "transform ntt whole.npy --length 2^21 --modulus 998244353",
        "transform hartley a.npy",
        "transform dct1 b.npy",
        "transform dst4 b.npy --length 1500001",
        "transform dct2 image.npy --axis all",
        "transform walsh a.npy --order sequency",
        "transform slant a.npy",
        "transform haar a.npy --order in-place",
        "transform czt b.npy --points 1e5",
        "transform fftpower b.npy --power 0.5",
    ] {
        let job = format!("{job} -o c.npy --threads 2 --quiet");
        let planned = folder.json(&format!("{job} --dry-run"))["memory"].as_u64().unwrap();
        let peak = peak(folder.command(&job));
        assert!(peak <= planned, "{job}: {peak} bytes of {planned}");
    }
}

#[test]
fn digits_keep_within_the_memory_that_they_report() {
    let folder = Folder::new();
    for (job, method) in
        [("pi 5e5", "chudnovsky"), ("power 9 2e7", "fft"), ("power 9 2e7 --memory 40M", "disk")]
    {
        let mut command = folder.command(&format!("digits {job} -o out --threads 2 --json"));
        command.stdout(std::fs::File::create(folder.path("report")).unwrap());
        let peak = peak(command);
        let report: serde_json::Value =
            serde_json::from_slice(&fs::read(folder.path("report")).unwrap()).unwrap();
        assert!(
            report["method"] == method && Some(peak) <= report["memory"].as_u64(),
            "{peak}: {report}"
        );
    }
}

#[cfg(not(feature = "mpi"))]
#[test]
fn a_build_without_mpi_says_how_to_get_it() {
    Folder::new().fails("convolve a.npy b.npy -o c.npy --cluster", &["--features mpi"]);
}
