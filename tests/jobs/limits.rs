//! What a job refuses before it starts, and that its advice is good.

use std::fs;

use radixon::Error;
use radixon::job::{Job, Kind, Method};

use crate::arrays::{Array, Folder};

#[test]
fn the_memory_that_is_advised_is_just_enough() {
    let folder = Folder::quick().with_noise("f8", &[400_000], &[300_000]);
    let transform =
        || Job::transform(Kind::Fft, folder.path("a.npy"), folder.path("out.npy")).length(500_009);
    for method in [Method::Auto, Method::Fft, Method::Disk] {
        for job in [&(|| folder.convolve()) as &dyn Fn() -> Job<'static>, &transform] {
            let error = job().method(method).memory(1000).run().unwrap_err().to_string();
            let advice = error.split_once("--memory ").and_then(|(_, rest)| rest.split_once('M'));
            let least = advice.unwrap().0.parse::<u64>().unwrap() << 20;
            assert!(job().method(method).memory(least - (1 << 20)).plan().is_err());
            assert!(job().method(method).memory(least).run().unwrap().plan.memory <= least);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_job_too_large_for_the_disk_is_refused_with_the_numbers() {
    let folder = Folder::new();
    let input = folder.save("a.npy", "f8", &Array::noise(&[10], false, 0));
    let job = Job::transform(Kind::Fft, input, folder.path("out.npy")).length(1 << 44);
    let error = job.memory(1 << 40).run().unwrap_err();
    assert!(
        matches!(&error, Error::Resources(text) if text.contains("256 TiB of output")),
        "{error}"
    );
    assert_eq!(folder.names(), ["a.npy"]);
}

#[test]
fn a_plan_writes_nothing_and_is_what_happens() {
    let folder = Folder::quick().with_noise("f4", &[50_000], &[60_000]);
    let plan = folder.convolve().method(Method::Disk).plan().unwrap();
    assert_eq!(folder.names(), ["a.npy", "b.npy"]);
    let len = |name| fs::metadata(folder.path(name)).unwrap().len();
    let mut done = Vec::new();
    let job = folder.convolve().method(Method::Disk).on_progress(|progress| {
        assert_eq!(
            (progress.total, len("out.npy.radixon/scratch-0")),
            (plan.traffic, plan.scratch)
        );
        done.push(progress.done);
    });
    job.run().unwrap();
    assert!(done.is_sorted() && done.last() == Some(&plan.traffic));
    assert_eq!(len("out.npy"), plan.output);
}

#[test]
fn folders_that_cannot_be_used_are_named() {
    let folder = Folder::quick().with_noise("f4", &[5], &[6]);
    let error = folder.convolve().scratch(folder.path("missing")).run().unwrap_err();
    assert!(error.to_string().contains("missing"), "{error}");
    fs::write(folder.path("out.npy.radixon"), "somebody's").unwrap();
    assert!(folder.convolve().run().unwrap_err().to_string().contains("move it away"));
    assert_eq!(folder.names(), ["a.npy", "b.npy", "out.npy.radixon"]);
}

/// Files this large bypass the page cache, and an odd length leaves pieces off its pages.
#[test]
fn large_files_are_moved_whole() {
    let folder = Folder::new();
    let (a, delay) = (Array::noise(&[4_500_001], false, 1), 4_000_003);
    folder.save("a.npy", "c16", &a);
    let impulse = Array::from_fn(&[delay + 1], |index| f64::from(index[0] == delay).into());
    folder.save("b.npy", "f4", &impulse);
    folder.convolve().memory(48 << 20).run().unwrap();
    let expected = Array {
        shape: vec![delay + a.shape[0]],
        values: [&impulse.values[..delay], &a.values].concat(),
    };
    folder.load("out.npy").assert_near(&expected, 1e-15);
}
