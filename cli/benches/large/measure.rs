//! Timing a process, and the two floors under a job on disk.

use std::fs;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use radixon::{Complex, Mode, Planner};
use serde_json::Value;

use crate::files::{GIB, block, uncached};

pub struct Run {
    pub seconds: f64,
    pub peak_mebibytes: f64,
    pub printed: String,
}

/// Runs `program` in `folder`, with `arguments` that are separated by spaces.
pub fn run(folder: &Path, program: &str, arguments: &str) -> Run {
    let mut command = Command::new("time");
    command.current_dir(folder).args(["-f", "%M", program]).args(arguments.split(' '));
    let start = Instant::now();
    let output = command.output().expect("GNU time is installed");
    let (seconds, errors) =
        (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{program} {arguments}: {errors}");
    let peak: f64 = errors.lines().last().unwrap().parse().unwrap();
    Run {
        seconds,
        peak_mebibytes: peak / 1024.0,
        printed: String::from_utf8(output.stdout).unwrap(),
    }
}

/// Convolves `a.npy` and `b.npy` into `out.npy`, prints how that went, and returns the time and
/// the tool's summary.
pub fn convolve(folder: &Path, mebibytes: usize) -> (f64, Value) {
    let arguments = format!("convolve a.npy b.npy -o out.npy --memory {mebibytes}M --json");
    let Run { seconds, peak_mebibytes, printed } =
        run(folder, env!("CARGO_BIN_EXE_radixon"), &arguments);
    let summary: Value = serde_json::from_str(&printed).unwrap();
    let number = |key: &str| summary[key].as_f64().unwrap();
    let cached = run(folder, "fincore", "-bn -o RES a.npy b.npy out.npy").printed;
    let cached: f64 = cached.split_whitespace().map(|bytes| bytes.parse::<f64>().unwrap()).sum();
    println!("{} samples, {}", summary["shape"][0], summary["layout"].as_str().unwrap());
    println!(
        "{seconds:.2} s; {:.1} GiB moved at {:.2} GB/s; I/O busy {:.0}%, arithmetic {:.0}%",
        number("traffic") / GIB,
        number("traffic") / seconds / 1e9,
        100.0 * number("io_seconds") / seconds,
        100.0 * number("compute_seconds") / seconds,
    );
    println!(
        "peak resident size {peak_mebibytes:.1} of {mebibytes} MiB; scratch {:.2} times the result; \
         {:.1} MiB left in the page cache",
        number("scratch") / number("bytes"),
        1024.0 * cached / GIB,
    );
    assert!(peak_mebibytes <= mebibytes as f64);
    (seconds, summary)
}

/// The time to write half of `traffic` and read it back: in order, uncached and synced, a file of
/// at most `room` bytes at a time.
pub fn disk_floor(folder: &Path, traffic: u64, room: u64) -> f64 {
    let (path, mut block, mut seconds) = (folder.join("floor"), block(), 0.0);
    block.iter_mut().enumerate().for_each(|(i, byte)| *byte = (i % 251) as u8);
    for done in (0..traffic / 2).step_by(room as usize) {
        let (file, len, start) = (uncached(&path), room.min(traffic / 2 - done), Instant::now());
        let offsets = (0..len).step_by(block.len());
        let reserved = len.next_multiple_of(block.len() as u64);
        rustix::fs::fallocate(&file, rustix::fs::FallocateFlags::empty(), 0, reserved).unwrap();
        offsets.clone().for_each(|offset| file.write_all_at(&block, offset).unwrap());
        file.sync_data().unwrap();
        offsets.for_each(|offset| file.read_exact_at(&mut block, offset).unwrap());
        seconds += start.elapsed().as_secs_f64();
        fs::remove_file(&path).unwrap();
    }
    seconds
}

/// The rows, columns and panel width in the tool's summary.
pub fn geometry(summary: &Value) -> [usize; 3] {
    let words = summary["layout"].as_str().unwrap().split(' ');
    Vec::from_iter(words.filter_map(|word| word.parse().ok())).try_into().expect("it is a matrix")
}

/// The time of the job's column transforms and row products in f64, on data that is in memory.
/// It leaves out the twiddles, so it errs on the low side.
pub fn arithmetic_floor([rows, columns, width]: [usize; 3]) -> f64 {
    let planner = Planner::new().with_threads(0);
    let mut down =
        planner.fft_axes::<f64>(&[rows, width], &[0]).unwrap().with_norm(radixon::Norm::Ortho);
    let mut along = planner.convolution(columns, columns, Mode::Cyclic).unwrap();
    let data = |len: usize| Vec::from_iter((0..len).map(|i| Complex::new((i % 7) as f64, 1.0)));
    let [mut panel, a, b, mut product] = [rows * width, columns, columns, columns].map(data);
    along.run(&a, &b, &mut product).unwrap();
    let start = Instant::now();
    (0..3 * columns.div_ceil(width)).for_each(|_| down.forward(&mut panel).unwrap());
    (0..rows).for_each(|_| along.run(&a, &b, &mut product).unwrap());
    start.elapsed().as_secs_f64()
}
