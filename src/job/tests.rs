//! Faults at every operation of small jobs, and what only the inside of a job can show.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::io::faults::{Fault, inject};
use super::journal::Journal;
use super::method::{Entry, Geometry, Means, Problem, Scheme, Work};
use super::{Axes, Job, Kind, Method};
use crate::format::{self, Description, Encoding, Format};
use crate::{Error, Planner};

/// A folder with `a.npy`, `b.npy` and an older `out.npy`; in memory if it can be, as these tests
/// sync thousands of times.
fn folder(a: &[usize], b: &[usize]) -> TempDir {
    let folder = TempDir::new_in("/dev/shm").or_else(|_| TempDir::new()).unwrap();
    for (name, shape) in [("a.npy", a), ("b.npy", b)] {
        let path = folder.path().join(name);
        let file = Description::new(Format::Npy, shape.to_vec(), Encoding::of::<f32>());
        let mut bytes = format::header(&path, &file).unwrap();
        bytes
            .extend((0..file.elements()).flat_map(|i| ((i * i % 1009) as f32).sin().to_le_bytes()));
        fs::write(path, bytes).unwrap();
    }
    fs::write(folder.path().join("out.npy"), "older").unwrap();
    folder
}

fn paths(folder: &Path) -> [PathBuf; 3] {
    ["a.npy", "b.npy", "out.npy"].map(|name| folder.join(name))
}

/// Strikes each operation of `job` in turn, with each kind of fault. The output must then be the
/// older one or the whole new one, and running again must give the same bits and tidy up.
fn survives_every_fault(folder: &Path, job: impl Fn([PathBuf; 3]) -> Job<'static>) {
    let ([.., output], job) = (paths(folder), || job(paths(folder)));
    job().run().unwrap();
    let expected = fs::read(&output).unwrap();
    for fault in [Fault::Failure, Fault::Kill, Fault::PowerCut] {
        let mut resumed = 0;
        for operation in 0.. {
            fs::write(&output, "older").unwrap();
            let (outcome, struck) = inject(folder, fault, operation, || job().run());
            let left = fs::read(&output).unwrap();
            match outcome {
                Ok(_) => assert!(left == expected, "{fault:?} at {operation}"),
                Err(Error::Io { .. }) => assert!(left == b"older", "{fault:?} at {operation}"),
                Err(other) => panic!("{fault:?} at {operation}: {other}"),
            }
            if !struck {
                assert!(resumed > operation / 2, "{resumed} of {operation} resumed");
                break;
            }
            let again =
                job().run().unwrap_or_else(|error| panic!("{fault:?} at {operation}: {error}"));
            resumed += usize::from(again.plan.resumed);
            assert!(fs::read(&output).unwrap() == expected, "{fault:?} at {operation}");
            assert_eq!(fs::read_dir(folder).unwrap().count(), 3, "{fault:?} at {operation}");
        }
    }
}

#[test]
fn a_convolution_on_disk_survives_every_fault() {
    let folder = folder(&[12], &[9]);
    survives_every_fault(folder.path(), |[a, b, out]| {
        Job::convolve(a, b, out).method(Method::Disk).scratch(folder.path())
    });
}

#[test]
fn a_transform_in_stages_survives_every_fault() {
    let folder = folder(&[6, 4], &[1]);
    survives_every_fault(folder.path(), |[a, _, out]| {
        Job::transform(Kind::Rfft, a, out).axes(Axes::All).method(Method::Disk)
    });
}

#[test]
fn a_stream_survives_every_fault() {
    let folder = folder(&[500_000], &[3]);
    survives_every_fault(folder.path(), |[a, b, out]| Job::correlate(a, b, out).memory(13 << 20));
}

#[test]
fn a_journal_of_the_first_version_is_read() {
    let text = include_str!("../../tests/jobs/journal-1.txt");
    let journal = Journal::from_text(text).unwrap();
    assert_eq!(journal.schemes, [Scheme::Matrix(Geometry { rows: 32, columns: 512, width: 43 })]);
    assert_eq!((journal.done, journal.backend.as_str()), (25, "avx512"));
    assert_eq!(journal.to_text(), text);
    assert_eq!(Journal::from_text(&text.replace("\"done\": 25", "\"done\": 1")), None);
    assert_eq!(Journal::from_text(&text.replace("journal 1", "journal 2")), None);
}

#[test]
fn scratch_is_within_its_bound_at_any_size() {
    let problem = Problem {
        entry: Entry::Complex64,
        channels: 1,
        work: Work::Product { channels: 1 },
        bytes: [0; 3],
        spread: false,
    };
    for (memory, lens) in [(20 << 20, 1_usize << 20..1 << 26), (500 << 20, 1 << 24..1 << 35)] {
        let means = Means { planner: Planner::new(), memory, ranks: 1 };
        let lens = std::iter::successors(Some(lens.start), |len| {
            Some(len + len / 7).filter(|len| lens.contains(len))
        });
        for len in lens {
            let geometry = problem.cover(len, &means).unwrap();
            let needs = problem.needs(geometry, &means);
            assert!(geometry.len() >= len && needs.memory <= memory);
            assert!(needs.scratch as f64 <= 2.2 * 16.0 * len as f64, "{len}: {geometry}");
        }
    }
}
