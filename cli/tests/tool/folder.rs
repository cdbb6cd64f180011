//! A temporary folder to run the tool in, with a writer of files that owes it nothing.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use radixon::Complex;
use radixon::format::Format;
use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a `.npy` file of `i8`, `f4`, `f8`, `c8` or `c16`; `parts` alternate for complex numbers.
    pub fn npy(&self, name: &str, dtype: &str, shape: &[usize], parts: &[f64]) {
        let shape: String = shape.iter().map(|length| format!("{length}, ")).collect();
        let text = format!("{{'descr': '<{dtype}', 'fortran_order': False, 'shape': ({shape})}}");
        let mut bytes = [b"\x93NUMPY\x01\0v\0", format!("{text:117}\n").as_bytes()].concat();
        for &part in parts {
            match dtype {
                "f4" | "c8" => bytes.extend((part as f32).to_le_bytes()),
                "i8" => bytes.extend((part as i64).to_le_bytes()),
                _ => bytes.extend(part.to_le_bytes()),
            }
        }
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn vector(&self, name: &str, values: &[f64]) {
        self.npy(name, "f8", &[values.len()], values);
    }

    /// Writes a 16-bit WAV file.
    pub fn wav(&self, name: &str, rate: u32, channels: u32, samples: &[f64]) {
        let size = 2 * samples.len() as u32;
        let [riff, wave, fmt, data] =
            [*b"RIFF", *b"WAVE", *b"fmt ", *b"data"].map(u32::from_le_bytes);
        let format =
            [fmt, 16, channels << 16 | 1, rate, 2 * channels * rate, 16 << 16 | (2 * channels)];
        let words = [riff, 36 + size, wave].into_iter().chain(format).chain([data, size]);
        let samples = samples.iter().flat_map(|x| ((x * 32768.0) as i16).to_le_bytes());
        let bytes: Vec<u8> = words.flat_map(u32::to_le_bytes).chain(samples).collect();
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Takes `count` bytes off the end of a file.
    pub fn cut(&self, name: &str, count: usize) {
        let bytes = fs::read(self.path(name)).unwrap();
        fs::write(self.path(name), &bytes[..bytes.len() - count]).unwrap();
    }

    /// The samples of a file that the tool wrote. Those in floating point are its last bytes.
    pub fn samples(&self, name: &str) -> Vec<Complex<f64>> {
        let (file, samples) = radixon::format::read(self.path(name)).unwrap();
        let dtype = file.encoding.to_string();
        if file.format == Format::Text
            || !dtype.starts_with("float") && !dtype.starts_with("complex")
        {
            return samples;
        }
        let bytes = fs::read(self.path(name)).unwrap();
        let data = &bytes[bytes.len() - file.elements() * file.encoding.bytes()..];
        let part = |bytes: &[u8]| match bytes.len() {
            4 => f32::from_le_bytes(bytes.try_into().unwrap()).into(),
            _ => f64::from_le_bytes(bytes.try_into().unwrap()),
        };
        let sample = |bytes: &[u8]| match bytes.split_at(bytes.len() / 2) {
            (re, im) if file.encoding.is_complex() => Complex::new(part(re), part(im)),
            _ => part(bytes).into(),
        };
        data.chunks(file.encoding.bytes()).map(sample).collect()
    }

    /// Checks a file's samples to within single precision of the largest.
    #[track_caller]
    pub fn assert_holds<T: Copy + Into<Complex<f64>>>(&self, name: &str, expected: &[T]) {
        let expected: Vec<Complex<f64>> = expected.iter().map(|&x| x.into()).collect();
        let actual = self.samples(name);
        let tolerance = 1e-6 * expected.iter().map(|x| x.norm()).fold(0.0, f64::max);
        assert_eq!(actual.len(), expected.len());
        for (index, (actual, expected)) in actual.iter().zip(expected).enumerate() {
            assert!((actual - expected).norm() <= tolerance, "[{index}]: {actual} for {expected}");
        }
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_radixon"));
        command.current_dir(&self.0).args(arguments.split_whitespace());
        // The tool must neither read nor replace the tuning profile of whoever runs the tests.
        command.env("XDG_CONFIG_HOME", self.path("config"));
        command
    }

    /// Runs a command that must succeed, and returns its standard output and error.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> (String, String) {
        let (status, out, error) = texts(self.command(arguments).output().unwrap());
        assert_eq!(status, Some(0), "{arguments}: {error}");
        (out, error)
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json")).0).unwrap()
    }

    /// Runs a command that must end with `status`, say all of `words` and change no file.
    #[track_caller]
    pub fn refuses(&self, mut command: Command, status: i32, words: &[&str]) -> String {
        let before = self.contents();
        let (actual, out, error) = texts(command.output().unwrap());
        assert_eq!((actual, out.as_str()), (Some(status), ""), "{command:?}: {error}");
        assert!(words.iter().all(|word| error.contains(word)), "{words:?} not all in: {error}");
        assert!(self.contents() == before, "{command:?} changed the folder");
        error
    }

    /// Runs a job that must fail with one message.
    #[track_caller]
    pub fn fails(&self, arguments: &str, words: &[&str]) -> String {
        let error = self.refuses(self.command(arguments), 1, words);
        assert!(error.starts_with("error: ") && error.lines().count() == 1, "{error}");
        error
    }

    /// Every entry's name, and its bytes if it is a file.
    pub fn contents(&self) -> BTreeMap<String, Option<Vec<u8>>> {
        let entries = fs::read_dir(&self.0).unwrap().map(Result::unwrap);
        entries.map(|e| (e.file_name().to_string_lossy().into(), fs::read(e.path()).ok())).collect()
    }
}

fn texts(output: Output) -> (Option<i32>, String, String) {
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

/// Repeatable values in ±1.
pub fn noise(count: usize) -> Vec<f64> {
    (0..count as u64).map(|i| (i * i % 65_521 * 31_337 % 2001) as f64 / 1000.0 - 1.0).collect()
}
