//! Convolves two files that do not fit the memory it is allowed, and shows the progress.
//!
//!     cargo run --release --features files --example large_job

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use radixon::job::{Job, Method};

const LEN: usize = 1 << 22;
const MEMORY: u64 = 32 << 20;

/// Writes a sawtooth as a `.npy` file of float32.
fn make(path: &Path, period: usize) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let header = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({LEN},)}}");
    file.write_all(&[b"\x93NUMPY\x01\0v\0", format!("{header:117}\n").as_bytes()].concat())?;
    (0..LEN).try_for_each(|t| file.write_all(&((t % period) as f32).to_le_bytes()))?;
    file.flush()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let [a, b, output] = ["a.npy", "b.npy", "c.npy"].map(|name| folder.path().join(name));
    make(&a, 1000)?;
    make(&b, 777)?;

    // An interrupted job would resume here. `cancel_when` takes a callback that stops it.
    let report = Job::convolve(a, b, output)
        .memory(MEMORY)
        .on_start(|plan| eprintln!("{}: {}", plan.method, plan.layout))
        .on_progress(|now| eprint!("\r{:3}% {:20}", 100 * now.done / now.total, now.stage))
        .run()?;

    eprintln!();
    println!("{:?} samples in {:.2} s", report.plan.shape, report.seconds);
    assert!(report.plan.method == Method::Disk && report.plan.shape == [2 * LEN - 1]);
    Ok(())
}
