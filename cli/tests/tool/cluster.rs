//! Jobs on several ranks of this machine, against the same jobs in one process. It needs Open MPI.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::folder::{Folder, noise};

/// Keeps every message on this machine, and a deadlock from lasting.
const OPTIONS: &str = "--allow-run-as-root --oversubscribe --timeout 300 --mca btl self,vader \
                       --mca oob_tcp_if_include lo";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.vector("a.npy", &noise(700_001));
    folder.vector("b.npy", &noise(400_000));
    folder
}

/// `ranks` processes that each run the shell's `script`, in which $0 is the tool.
fn mpirun(folder: &Folder, ranks: usize, script: &str) -> Command {
    let mut command = Command::new("mpirun");
    command.current_dir(folder.path(".")).args(OPTIONS.split_whitespace());
    command.args(["-n", &ranks.to_string(), "sh", "-c", script, env!("CARGO_BIN_EXE_radixon")]);
    command
}

fn summary(folder: &Folder, ranks: usize, job: &str) -> Value {
    let output =
        mpirun(folder, ranks, &format!("exec $0 {job} --cluster --json")).output().unwrap();
    assert!(output.status.success(), "{job}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn assert_agree(folder: &Folder, tolerance: f64) {
    let (alone, shared) = (folder.samples("alone.npy"), folder.samples("c.npy"));
    let scale = alone.iter().map(|x| x.norm()).fold(0.0, f64::max);
    assert_eq!(alone.len(), shared.len());
    assert!(alone.iter().zip(shared).all(|(x, y)| (x - y).norm() <= tolerance * scale));
}

#[test]
fn any_number_of_ranks_gives_the_result_of_one_process() {
    let folder = folder();
    folder.npy("iq.npy", "c8", &[50_000, 3], &noise(300_000));
    folder.vector("taps.npy", &noise(5));
    for (job, method, tolerance) in [
        ("convolve a.npy b.npy", "disk", 1e-14),
        ("convolve a.npy a.npy --mode same", "fft", 1e-14),
        ("correlate iq.npy iq.npy --axis 0 --mode negacyclic", "disk", 1e-5),
        ("convolve taps.npy taps.npy", "disk", 1e-14),
        ("convolve a.npy taps.npy", "direct", 0.0),
    ] {
        folder.run(&format!("{job} -o alone.npy"));
        for ranks in [1, 2, 3] {
            let summary =
                summary(&folder, ranks, &format!("{job} -o c.npy --method {method} --memory 80M"));
            assert_eq!((&summary["ranks"], &summary["method"]), (&ranks.into(), &method.into()));
            assert_agree(&folder, tolerance);
            assert!(!folder.path("c.npy.radixon").exists());
        }
    }
}

#[test]
fn one_failure_ends_all_ranks_with_one_message() {
    let folder = folder();
    let mut values = noise(400_000);
    values[399_000] = f64::NAN;
    folder.vector("nan.npy", &values);
    let job = "convolve a.npy $input -o c.npy --method disk --cluster";
    for (choice, words) in [
        ("input=nan.npy", "a NaN at index 399000"),
        (
            "input=b.npy; [ $OMPI_COMM_WORLD_RANK != 2 ] || input=no.npy",
            "rank 2: cannot open no.npy",
        ),
    ] {
        let error =
            folder.refuses(mpirun(&folder, 3, &format!("{choice}; exec $0 {job}")), 1, &[words]);
        assert_eq!(error.matches("error: ").count(), 1, "{error}");
    }
}

#[test]
fn a_cluster_resumes_after_one_rank_is_killed() {
    let folder = folder();
    let job = "convolve a.npy b.npy -o c.npy --method disk --memory 80M --scratch .";
    summary(&folder, 3, job);
    fs::rename(folder.path("c.npy"), folder.path("alone.npy")).unwrap();
    let assassin = "(until [ -e c.npy.radixon/journal ]; do :; done; kill -9 $$) &";
    let script =
        format!("if [ $OMPI_COMM_WORLD_RANK = 1 ]; then {assassin} fi; exec $0 {job} --cluster");
    assert!(!mpirun(&folder, 3, &script).output().unwrap().status.success());
    assert_eq!(summary(&folder, 3, job)["resumed"], true);
    assert_agree(&folder, 0.0);
    assert!(folder.contents().keys().eq(["a.npy", "alone.npy", "b.npy", "c.npy"]));
}
