//! Files built byte by byte, read through a source; and what sinks write, read back.

mod audio;
mod npy;
mod pipes;
mod radio;
mod sink;
mod text;
mod wav;

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Description, ReadOptions, Source, Spool, describe};
use crate::{Complex, Result, Sample};

fn read_all<S: Sample>(source: &Source) -> Vec<S> {
    let mut samples = vec![S::default(); source.description().elements()];
    source.read(0, &mut samples).unwrap();
    samples
}

fn source_at(path: &Path) -> Result<Source> {
    Source::open(
        path,
        &ReadOptions::new(),
        &Spool { folder: &std::env::temp_dir(), cancel: &|| false },
    )
}

/// Opens `bytes` under a name that gives no hint of their format.
fn open(bytes: &[u8]) -> Result<Source> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    source_at(file.path())
}

#[track_caller]
fn read(bytes: &[u8]) -> (Description, Vec<f64>) {
    let source = open(bytes).unwrap();
    (source.description().clone(), read_all(&source))
}

/// Reads `bytes` as a file of that `name`.
fn named<S: Sample>(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(Description, Vec<S>)> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    options.read(folder.path().join(name))
}

#[track_caller]
fn refusal_of(name: &str, bytes: &[u8], options: &ReadOptions) -> String {
    named::<Complex<f64>>(name, bytes, options).unwrap_err().to_string()
}

#[track_caller]
fn assert_refused(bytes: &[u8], cause: &str) {
    let message = open(bytes).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn other_files_are_refused_for_what_they_are() {
    assert_refused(b"", "empty");
    assert_refused(&[1, 2, 3, 200], "not recognised; if these are raw samples");
    assert_refused(b"\x1f\x8b\x08\0", "gzip");
    assert_refused(b"PK\x03\x04....", ".npz");
    assert_refused(b"fLaC....", "FLAC");
    assert_refused(b"RIFF\0\0\0\0AVI LIST", "\"AVI \", not WAV");
    let folder = tempfile::tempdir().unwrap();
    assert!(describe(&folder).unwrap_err().to_string().contains("folder"));
    let impostor = folder.path().join("text.WAV");
    fs::write(&impostor, "text").unwrap();
    assert!(describe(impostor).unwrap_err().to_string().contains("not a .wav file"));
}

#[test]
fn a_file_that_shrinks_is_an_error() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let bytes = npy::array("<f4", "(2,)", &[0; 8]);
    fs::write(&file, &bytes).unwrap();
    let source = source_at(file.path()).unwrap();
    file.as_file().set_len(bytes.len() as u64 - 1).unwrap();
    assert!(source.read(0, &mut [0.0_f32; 2]).unwrap_err().to_string().contains("shrank"));
}

/// Real files with their values, from a folder beside the checkout that not everyone has.
#[test]
fn shared_files_have_their_expected_values() {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/files");
    if !shared.is_dir() {
        return eprintln!("skipped: there is no {}", shared.display());
    }
    let mut checked = 0;
    for entry in ["wav", "npy", "csv", "sigmf"]
        .iter()
        .flat_map(|kind| fs::read_dir(shared.join(kind)).unwrap())
    {
        let path = entry.unwrap().path();
        let name = path.to_str().unwrap();
        if name.ends_with(".expected.npy") || name.ends_with(".sigmf-data") {
            continue;
        }
        let Ok(expected) = source_at(format!("{name}.expected.npy").as_ref()) else {
            let cause = describe(name).unwrap_err().to_string();
            assert!(cause.contains("structured dtype") || cause.contains("pickled"), "{cause}");
            continue;
        };
        let source = source_at(&path).unwrap();
        assert_eq!(source.description().shape, expected.description().shape, "{name}");
        assert_eq!(source.description().warnings, [""; 0], "{name}");
        assert_eq!(read_all::<Complex<f64>>(&source), read_all(&expected), "{name}");
        checked += 1;
    }
    assert!(checked > 0);
}

proptest! {
    #![proptest_config(Config {
        cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn damaged_headers_are_refused_or_promise_only_what_is_there(
        seed in 0..4_usize,
        damage in prop::collection::vec((0..100_usize, prop_oneof![Just(0), Just(255), 0..=255_u8]), 0..4),
        length in 0..400_usize,
    ) {
        let mut bytes = match seed {
            0 => npy::array("<i2", "(3, 4)", &[1; 24]),
            1 => wav::plain(1, 2, 16, &[1; 24]),
            2 => wav::riff(&[wav::extensible(3, 2, 32, 3), wav::chunk(b"data", &[1; 24])]),
            _ => wav::rf64(24, &[1; 24]),
        };
        for (place, byte) in damage {
            let place = place % bytes.len();
            bytes[place] = byte;
        }
        bytes.truncate(length);
        if let Ok(source) = open(&bytes) {
            let size = source.description().encoding.bytes();
            prop_assert!(read_all::<Complex<f32>>(&source).len() * size <= bytes.len());
        }
    }
}
