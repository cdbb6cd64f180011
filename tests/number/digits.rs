//! Jobs of digits: in memory and on disk against binary arithmetic, and what they do when stopped.

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};

use radixon::job::Method;
use radixon::job::digits::Digits;
use radixon::number::{BigInt, PiMethod};
use radixon::{Error, Planner, Result};
use tempfile::TempDir;

use crate::support::{integer, pi_digits};

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn out(&self) -> PathBuf {
        self.path("out")
    }

    #[track_caller]
    fn assert_holds(&self, expected: &BigInt) {
        assert!(fs::read_to_string(self.out()).unwrap() == format!("{expected}\n"));
        assert!(!self.path("out.radixon").exists());
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn pi_is_truncated_and_agrees_with_mpmath() -> Result<()> {
    let (folder, mut longest) = (Folder::new(), String::new());
    for (position, digits) in pi_digits() {
        let job = Digits::pi(position as u64, PiMethod::default(), folder.out());
        assert_eq!(job.planner(Planner::new().with_threads(2)).run()?.digits, position as u64);
        longest = fs::read_to_string(folder.out()).unwrap();
        assert_eq!(longest[position - 38..], format!("{digits}\n"));
    }
    // Six nines follow digit 761.
    let lengths = [0, 1, 4, 18, 19, 761, 767].map(|decimals| (decimals, PiMethod::default()));
    for (decimals, method) in lengths.into_iter().chain([(30_000, PiMethod::Schoenhage)]) {
        Digits::pi(decimals as u64, method, folder.out()).run()?;
        assert!(
            fs::read_to_string(folder.out()).unwrap() == format!("{}\n", &longest[..decimals + 2])
        );
    }
    Ok(())
}

#[test]
fn powers_agree_with_binary_arithmetic() -> Result<()> {
    let folder = Folder::new();
    let small =
        [(0, 0), (0, 7), (1, u64::MAX), (-1, u64::MAX), (-7, 1), (-7, 1001), (10, 57), (9, 40_001)];
    let cases = small.map(|(base, exponent): (i64, u64)| (base.into(), exponent));
    let large = [(999_999_999_999_i64.into(), 501), (integer(1, 0), 333), (integer(90, 2), 6)];
    for (base, exponent) in cases.into_iter().chain(large) {
        for method in [Method::Fft, Method::Disk] {
            assert_eq!(
                Digits::power(&base, exponent, folder.out()).method(method).run()?.method,
                method
            );
            folder.assert_holds(&base.pow(exponent)?);
        }
    }
    Ok(())
}

#[test]
fn products_agree_with_binary_arithmetic() -> Result<()> {
    let folder = Folder::new();
    // Balanced limbs are at their largest in runs of 499999 and 500000.
    let texts = [
        "-0".into(),
        " +0012\r\n".into(),
        "9".repeat(1300),
        format!("-{}", "499999".repeat(3000)),
        "500000".repeat(700),
        integer(700, 2).to_string(),
    ];
    let numbers: Vec<BigInt> = texts.iter().map(|text| text.trim().parse().unwrap()).collect();
    let path = |k: usize| folder.path(&k.to_string());
    texts.iter().enumerate().for_each(|(k, text)| fs::write(path(k), text).unwrap());
    for (a, b) in [(0, 1), (1, 2), (2, 2), (2, 3), (3, 3), (3, 4), (5, 3)] {
        for method in [Method::Fft, Method::Disk] {
            Digits::product(path(a), path(b), folder.out()).method(method).run()?;
            folder.assert_holds(&(&numbers[a] * &numbers[b])?);
        }
    }
    Ok(())
}

#[test]
fn a_cancelled_job_leaves_the_old_output_and_progress_only_rises() {
    let (folder, done) = (Folder::new(), Cell::new(0));
    fs::write(folder.out(), "old").unwrap();
    let job = Digits::pi(5_000_000, PiMethod::default(), folder.out()).on_progress(|progress| {
        assert!((done.get()..=progress.total).contains(&progress.done));
        done.set(progress.done);
    });
    assert!(matches!(job.cancel_when(|| done.get() > 0).run(), Err(Error::Cancelled(_))));
    assert_eq!(fs::read_to_string(folder.out()).unwrap(), "old");
    assert_eq!(entries(folder.0.path()), [folder.out()]);
}

#[test]
fn a_job_on_disk_resumes_from_its_scratch() -> Result<()> {
    let (folder, scratch) = (Folder::new(), Folder::new());
    let (base, exponent) = (BigInt::from(7), 2_000_001);
    let job =
        || Digits::power(&base, exponent, folder.out()).method(Method::Disk).scratch(&scratch.0);
    let started = || entries(scratch.0.path()).iter().any(|found| !entries(found).is_empty());
    let error = job().cancel_when(started).run().unwrap_err();
    assert!(matches!(&error, Error::Cancelled(text) if text.contains("to resume")), "{error}");
    assert!(job().run()?.resumed && entries(scratch.0.path()).is_empty());
    folder.assert_holds(&base.pow(exponent)?);
    Ok(())
}

/// Version 1 of the scratch, as a job for 12^5 leaves it after its first step.
#[test]
fn stored_work_is_taken_up_and_damage_fails_the_check() -> Result<()> {
    let folder = Folder::new();
    let resume = |square: &str| {
        let work = folder.path("out.radixon/digits-1-b6a27522be59bbe3");
        fs::create_dir_all(&work).unwrap();
        fs::write(work.join("power-2.txt"), square).unwrap();
        Digits::power(&12.into(), 5, folder.out()).method(Method::Disk).run()
    };
    let error = resume("000145").unwrap_err().to_string();
    assert!(error.contains("failed their check"), "{error}");
    assert!(entries(folder.0.path()).is_empty());
    assert!(resume("000144")?.resumed);
    folder.assert_holds(&248_832.into());
    Ok(())
}
