//! What holds for any file, however damaged.

use std::path::PathBuf;
use std::sync::LazyLock;

use radixon::Complex;
use radixon::format::{Description, Format, ReadOptions};
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

pub type Contents = (Description, Vec<Complex<f64>>);

pub fn write(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

/// Reads `bytes` as the file `name`. What is described must be there to read, and nothing that is
/// said about the file may hold a control character or run to pages.
pub fn read(name: &str, bytes: &[u8], options: &ReadOptions) -> Option<Contents> {
    let check = |text: &str| {
        assert!(!text.contains(char::is_control) && text.len() < 10_000, "{text:?}");
        assert!(!text.contains("shrank"), "{text}");
    };
    let contents = options.read(write(name, bytes));
    let (file, samples) = contents.inspect_err(|error| check(&error.to_string())).ok()?;
    [&file.warnings, &file.notes, &file.channel_names].into_iter().flatten().for_each(|s| check(s));
    assert!(file.sample_rate.is_none_or(|rate| rate.is_finite() && rate > 0.0), "{file:?}");
    if matches!(file.format, Format::Wav | Format::Aiff | Format::Npy) {
        assert!(samples.len() * file.encoding.bytes() <= bytes.len());
    }
    Some((file, samples))
}

/// Whether one of the two is the start of the other.
pub fn agree(a: &[Complex<f64>], b: &[Complex<f64>]) -> bool {
    a.iter().zip(b).all(|(a, b)| a == b || a.is_nan() && b.is_nan())
}
