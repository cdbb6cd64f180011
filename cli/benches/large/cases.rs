//! The cases, each of which works in an empty folder.

use std::fs;
use std::path::Path;

use crate::files::{GIB, Signal, sample, shrinkage, spot_check};
use crate::measure::{Run, arithmetic_floor, convolve, disk_floor, geometry, run};

type Case = fn(&Path);

pub const ALL: [(&str, Case); 6] = [
    ("cap", cap),
    ("floors", floors),
    ("times16", |folder| scaling(folder, 16)),
    ("times40", |folder| scaling(folder, 40)),
    ("long", long),
    ("audio", audio),
];

const SINGLE: f64 = f32::EPSILON as f64 / 2.0;
const DOUBLE: f64 = f64::EPSILON / 2.0;

/// The disk that a job takes, over the size of one of two equal inputs.
const FOOTPRINT: f64 = 8.4;

fn inputs(folder: &Path, [(a, a_type), (b, b_type)]: [(usize, &str); 2]) -> (Signal, Signal) {
    let (a, b) = (Signal { seed: 1, len: a }, Signal { seed: 2, len: b });
    std::thread::scope(|scope| {
        scope.spawn(|| a.save(&folder.join("a.npy"), a_type));
        b.save(&folder.join("b.npy"), b_type);
    });
    (a, b)
}

/// Two f32 files of 1 GiB in 256 MiB of memory.
fn cap(folder: &Path) {
    let (a, b) = inputs(folder, [((1 << 28) / shrinkage(folder, FOOTPRINT * GIB), "f4"); 2]);
    convolve(folder, 256);
    spot_check(&folder.join("out.npy"), a, b, SINGLE);
}

/// Two f64 files of 4 GiB in 512 MiB of memory, against the disk and the arithmetic alone.
fn floors(folder: &Path) {
    let (a, b) = inputs(folder, [((1 << 29) / shrinkage(folder, 4.0 * FOOTPRINT * GIB), "f8"); 2]);
    let (seconds, summary) = convolve(folder, 512);
    spot_check(&folder.join("out.npy"), a, b, DOUBLE);
    let bytes = |key: &str| summary[key].as_u64().unwrap();
    let disk = disk_floor(folder, bytes("traffic"), bytes("scratch"));
    let arithmetic = arithmetic_floor(geometry(&summary));
    let ratio = seconds / disk.max(arithmetic);
    println!(
        "floors: disk {disk:.2} s, arithmetic {arithmetic:.2} s; the job took {ratio:.2} times the larger"
    );
}

/// The time per byte with inputs that together are 4 times the memory, and `most` times.
fn scaling(folder: &Path, most: usize) {
    let mebibytes = 256 / shrinkage(folder, most as f64 / 8.0 * FOOTPRINT * GIB);
    let [near, far] = [4, most].map(|times| {
        let (a, b) = inputs(folder, [((times * mebibytes) << 16, "f8"); 2]);
        let (seconds, summary) = convolve(folder, mebibytes);
        spot_check(&folder.join("out.npy"), a, b, DOUBLE);
        fs::remove_file(folder.join("out.npy")).unwrap();
        let (each, piece) =
            (seconds * 1024.0 / (times * mebibytes) as f64, geometry(&summary)[2] / 64);
        println!(
            "{times} times the memory: {each:.2} s for each GiB of input, in pieces of {piece} KiB"
        );
        each
    });
    println!("the time per byte changes by {:+.0}%", 100.0 * (far / near - 1.0));
}

/// An input and a result of more than 2^32 samples, through the disk.
fn long(folder: &Path) {
    let factor = shrinkage(folder, 56.0 * GIB);
    let (a, b) =
        inputs(folder, [(((1 << 32) + 1_000_003) / factor, "i1"), ((1 << 27) / factor, "f4")]);
    convolve(folder, 1024 / factor);
    spot_check(&folder.join("out.npy"), a, b, SINGLE);
}

/// Ten minutes of 24-bit stereo with a response of three seconds, beside ffmpeg. The inputs are
/// cached; the tool syncs its output, and ffmpeg does not.
fn audio(folder: &Path) {
    const ROUNDS: usize = 5;
    let frames = 600 * 48_000;
    Signal { seed: 1, len: 2 * frames }.save_wav(&folder.join("dry.wav"));
    Signal { seed: 2, len: 2 * 3 * 48_000 }.save_wav(&folder.join("hall.wav"));
    // Its longest partitions are its fastest.
    let afir = "-v error -i dry.wav -i hall.wav -filter_complex afir=gtype=none:minp=32768:maxp=32768 \
                -c:a pcm_f32le theirs.wav";
    let ours = "convolve dry.wav hall.wav -o ours.wav --quiet";
    let rivals =
        [(env!("CARGO_BIN_EXE_radixon"), ours, "ours.wav"), ("ffmpeg", afir, "theirs.wav")];
    let mut runs: [Vec<Run>; 2] = Default::default();
    for _ in 0..ROUNDS {
        for ((program, arguments, output), runs) in rivals.iter().zip(&mut runs) {
            let _ = fs::remove_file(folder.join(output));
            runs.push(run(folder, program, arguments));
            fs::File::open(folder.join(output)).unwrap().sync_all().unwrap();
        }
    }
    // Versions of afir differ in their gain.
    let at = |index| rivals.map(|(.., output)| sample(&folder.join(output), index));
    let pairs = Vec::from_iter((0..2 * frames).step_by(999_983).map(at));
    let dot = |i: usize, j: usize| pairs.iter().map(|pair| pair[i] * pair[j]).sum::<f64>();
    assert!(dot(0, 1) / (dot(0, 0) * dot(1, 1)).sqrt() > 1.0 - 1e-9, "the results differ");

    let [ours, theirs] = runs.map(|mut runs| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let peak = runs.iter().map(|run| run.peak_mebibytes).fold(0.0, f64::max);
        (runs[ROUNDS / 2].seconds, peak * 1.048_576)
    });
    println!(
        "radixon {:.3} s in {:.0} MB; ffmpeg {:.3} s in {:.0} MB",
        ours.0, ours.1, theirs.0, theirs.1
    );
    println!("{:.2} times as fast", theirs.0 / ours.0);
}
