//! Cancelling, killing, resuming, damage, and jobs that meet.

use std::cell::Cell;
use std::fs;
use std::process::Command;

use radixon::job::{Axes, Job, Kind, Method};
use radixon::{Backend, Error, Mode, Planner};

use crate::arrays::{Array, Folder, TIGHT};

fn folder() -> Folder {
    Folder::quick().with_noise("f8", &[90_000], &[70_000])
}

fn job<'a>(folder: &Folder) -> Job<'a> {
    folder.convolve().memory(2 * TIGHT).method(Method::Disk)
}

/// Cancels `job` once `fraction` of it is done, and returns the message.
pub fn interrupt(job: Job<'static>, fraction: f64) -> String {
    let done = Cell::new(0.0);
    let job: Job = job;
    let job = job.on_progress(|p| done.set(p.done as f64 / p.total as f64));
    match job.cancel_when(|| done.get() >= fraction).run() {
        Err(Error::Cancelled(text)) => text,
        other => panic!("{other:?}"),
    }
}

fn output(folder: &Folder) -> Vec<u8> {
    fs::read(folder.path("out.npy")).unwrap()
}

#[test]
fn a_job_resumes_as_it_was_laid_out_whatever_has_changed_since() {
    let folder = folder();
    let portable = || job(&folder).planner(Planner::new().with_backend(Backend::Portable));
    let layout = portable().run().unwrap().plan.layout;
    let expected = output(&folder);
    let message = interrupt(portable(), 0.5);
    assert!(message.contains("resume") && message.contains("out.npy.radixon"), "{message}");

    let changed =
        || folder.convolve().planner(Planner::new().with_threads(2)).scratch(folder.0.path());
    assert!(changed().plan().unwrap().resumed);
    let plan = changed().run().unwrap().plan;
    assert!(plan.resumed && plan.warnings.is_empty());
    assert_eq!((plan.layout, plan.backend), (layout, Backend::Portable));
    assert!(output(&folder) == expected);
    assert_eq!(folder.names(), ["a.npy", "b.npy", "out.npy"]);
}

#[test]
fn too_little_memory_to_resume_loses_nothing() {
    let folder = folder();
    interrupt(job(&folder), 0.5);
    let error = job(&folder).memory(1 << 20).run().unwrap_err().to_string();
    assert!(error.contains("give --memory 13M to resume"), "{error}");
    assert!(job(&folder).memory(TIGHT).run().unwrap().plan.resumed);
}

#[test]
fn a_change_starts_it_afresh_and_it_says_so() {
    let folder = folder();
    let work = folder.path("out.npy.radixon");
    let changes: [(&dyn Fn(), Mode, &str); 4] = [
        (&|| (), Mode::Same, "other options"),
        (
            &|| drop(folder.save("b.npy", "f8", &Array::noise(&[70_000], false, 9))),
            Mode::Full,
            "changed",
        ),
        (&|| fs::write(work.join("journal"), "{").unwrap(), Mode::Full, "damaged"),
        (&|| fs::remove_file(work.join("partial")).unwrap(), Mode::Full, "lost"),
    ];
    for (change, mode, word) in changes {
        interrupt(job(&folder).scratch(folder.0.path()), 0.8);
        change();
        let plan = job(&folder).scratch(folder.0.path()).mode(mode).run().unwrap().plan;
        assert!(!plan.resumed && plan.warnings[0].contains(word), "{plan:?}");
        assert_eq!(folder.names(), ["a.npy", "b.npy", "out.npy"]);
        let found = folder.load("out.npy");
        folder.convolve().mode(mode).run().unwrap();
        found.assert_near(&folder.load("out.npy"), 1e-14);
    }
}

#[test]
fn damaged_scratch_never_reaches_the_result() {
    let folder = folder();
    folder.save("image.npy", "c8", &Array::noise(&[600, 700], true, 1));
    let transform = || {
        Job::transform(Kind::Fft, folder.path("image.npy"), folder.path("out.npy"))
            .axes(Axes::All)
            .memory(TIGHT + (1 << 20))
    };
    for job in [&(|| job(&folder)) as &dyn Fn() -> Job<'static>, &transform] {
        interrupt(job(), 0.2);
        let scratch = folder.path("out.npy.radixon/scratch-0");
        let mut bytes = fs::read(&scratch).unwrap();
        let place = bytes.len() / 5;
        bytes[place - place % 4] ^= 1;
        fs::write(scratch, bytes).unwrap();
        let error = job().run().unwrap_err().to_string();
        assert!(error.contains("scratch is damaged"), "{error}");
        assert_eq!(folder.names(), ["a.npy", "b.npy", "image.npy"]);
    }
}

#[test]
fn an_input_that_changes_under_the_job_is_noticed() {
    let folder = folder();
    let append = |_: &_| {
        let mut file = fs::File::options().append(true).open(folder.path("a.npy")).unwrap();
        std::io::Write::write_all(&mut file, &[0]).unwrap();
    };
    let error = job(&folder).on_start(append).run().unwrap_err().to_string();
    assert!(error.contains("a.npy: it changed"), "{error}");
    assert_eq!(folder.names(), ["a.npy", "b.npy"]);
}

#[test]
fn jobs_share_a_scratch_folder_but_not_an_output() {
    let (first, second, scratch) = (folder(), folder(), Folder::quick());
    let mut met = false;
    let meet = |progress: &radixon::job::Progress| {
        if progress.done > progress.total / 2 && !std::mem::replace(&mut met, true) {
            job(&second).scratch(scratch.0.path()).run().unwrap();
            let error = first.convolve().mode(Mode::Valid).run().unwrap_err().to_string();
            assert!(error.contains("another job is writing"), "{error}");
        }
    };
    job(&first).scratch(scratch.0.path()).on_progress(meet).run().unwrap();
    assert!(met && output(&first) == output(&second) && scratch.names().is_empty());
}

#[test]
fn the_output_may_be_an_input_even_if_the_job_resumes() {
    let folder = folder();
    job(&folder).run().unwrap();
    let in_place = || {
        let [a, b] = ["a.npy", "b.npy"].map(|name| folder.path(name));
        Job::convolve(&a, b, &a).memory(2 * TIGHT).method(Method::Disk)
    };
    interrupt(in_place(), 0.9);
    assert!(in_place().run().unwrap().plan.resumed);
    assert!(fs::read(folder.path("a.npy")).unwrap() == output(&folder));
}

#[cfg(unix)]
#[test]
fn scratch_is_private_but_the_output_is_an_ordinary_file() {
    use std::os::unix::fs::PermissionsExt;
    let folder = folder();
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    interrupt(job(&folder), 0.5);
    assert_eq!((mode("out.npy.radixon"), mode("out.npy.radixon/scratch-0")), (0o700, 0o600));
    job(&folder).run().unwrap();
    assert_eq!(mode("out.npy"), mode("a.npy"));
}

/// Not a test, but the process that the next one starts: it dies with no chance to tidy up.
#[test]
#[ignore = "another test runs it"]
fn victim() {
    let Ok(order) = std::env::var("RADIXON_TEST_VICTIM") else { return };
    let (percent, folder) = order.split_once(' ').unwrap();
    let [a, b, out] = ["a", "b", "out"].map(|name| format!("{folder}/{name}.npy"));
    let job = Job::convolve(a, b, out).memory(2 * TIGHT).method(Method::Disk).on_progress(|p| {
        if 100 * p.done >= percent.parse::<u64>().unwrap() * p.total {
            std::process::exit(9);
        }
    });
    job.run().unwrap();
}

#[test]
fn a_process_that_dies_loses_under_a_tenth() {
    let folder = folder();
    job(&folder).run().unwrap();
    let expected = output(&folder);
    for percent in (2..=100).step_by(7) {
        let mut victim = Command::new(std::env::current_exe().unwrap());
        victim.args(["--ignored", "--exact", "interruptions::victim"]);
        victim.env("RADIXON_TEST_VICTIM", format!("{percent} {}", folder.0.path().display()));
        // Under emulation a program cannot start itself.
        let Ok(death) = victim.output() else { return };
        assert_eq!(death.status.code(), Some(9));
        let mut kept = None;
        let watched = job(&folder).on_progress(|p| _ = kept.get_or_insert(100 * p.done / p.total));
        watched.run().unwrap();
        assert!(kept.unwrap_or(100) + 5 >= percent, "{kept:?} of {percent}%");
        assert!(output(&folder) == expected);
        assert_eq!(folder.names(), ["a.npy", "b.npy", "out.npy"]);
    }
}

#[test]
fn a_resumed_job_still_counts_what_it_clipped_and_finds_its_peak() {
    let folder = folder();
    for normalize in [false, true] {
        let job = || {
            let [a, b, out] = ["a.npy", "b.npy", "out.wav"].map(|name| folder.path(name));
            Job::convolve(a, b, out).method(Method::Disk).rate(8000.0).bits(16).normalize(normalize)
        };
        let (whole, expected) = (job().run().unwrap(), fs::read(folder.path("out.wav")).unwrap());
        assert!(if normalize { whole.clipped == 0 } else { whole.clipped > 150_000 });
        interrupt(job(), 0.93);
        let resumed = job().run().unwrap();
        assert_eq!(
            (resumed.plan.resumed, resumed.clipped, resumed.gain),
            (true, whole.clipped, whole.gain)
        );
        assert!(fs::read(folder.path("out.wav")).unwrap() == expected);
        assert_eq!(folder.names(), ["a.npy", "b.npy", "out.wav"]);
    }
}
