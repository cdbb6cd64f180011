//! Arrays in memory and in a temporary folder.

use std::fs;
use std::path::PathBuf;

use radixon::Complex;
use radixon::job::Job;
use tempfile::TempDir;

/// Leaves a job with one thread under 1 MiB of its own.
pub const TIGHT: u64 = 13 << 20;

#[derive(Clone, Debug)]
pub struct Array {
    pub shape: Vec<usize>,
    pub values: Vec<Complex<f64>>,
}

impl Array {
    /// Seeded values in ±1 that an f32 holds exactly.
    pub fn noise(shape: &[usize], complex: bool, mut seed: u64) -> Self {
        let mut next = || {
            seed = seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (seed as i64 >> 44) as f64 / f64::from(1 << 19)
        };
        Self::from_fn(shape, |_| Complex::new(next(), if complex { next() } else { 0.0 }))
    }

    pub fn from_fn(shape: &[usize], value: impl FnMut(Vec<usize>) -> Complex<f64>) -> Self {
        Self { shape: shape.to_vec(), values: indices(shape).map(value).collect() }
    }

    /// An axis of length 1 serves every index.
    pub fn at(&self, index: &[usize]) -> Complex<f64> {
        self.values[index.iter().zip(&self.shape).fold(0, |place, (i, len)| place * len + i % len)]
    }

    /// Checks the shape, and the RMS error relative to `expected`, or to 1 if that is larger.
    #[track_caller]
    pub fn assert_near(&self, expected: &Self, tolerance: f64) {
        assert_eq!(self.shape, expected.shape);
        let pairs = self.values.iter().zip(&expected.values);
        let error: f64 = pairs.map(|(x, y)| (x - y).norm_sqr()).sum();
        let energy: f64 = expected.values.iter().map(Complex::norm_sqr).sum();
        let relative = (error / energy.max(self.values.len() as f64)).sqrt();
        assert!(relative <= tolerance, "the error is {relative:e}");
    }
}

/// Every index of `shape`, in C order.
pub fn indices(shape: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let strides: Vec<usize> = (1..=shape.len()).map(|k| shape[k..].iter().product()).collect();
    (0..shape.iter().product()).map(move |place: usize| {
        strides.iter().zip(shape).map(|(stride, len)| place / stride % len).collect()
    })
}

fn header(dtype: &str, shape: &[usize]) -> Vec<u8> {
    let shape = shape.iter().fold(String::new(), |text, len| format!("{text}{len},"));
    let text = format!("{{'descr':'<{dtype}','fortran_order':False,'shape':({shape})}}\n");
    [b"\x93NUMPY\x01\x00", &(text.len() as u16).to_le_bytes()[..], text.as_bytes()].concat()
}

pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap())
    }

    /// For small files that are synced very often: in memory, if the system allows.
    pub fn quick() -> Self {
        TempDir::new_in("/dev/shm").map_or_else(|_| Self::new(), Self)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The names in it, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Writes `array` as a NumPy `dtype`: f4, f8, c8 or c16.
    pub fn save(&self, name: &str, dtype: &str, array: &Array) -> PathBuf {
        let mut bytes = header(dtype, &array.shape);
        let parts = if dtype.starts_with('c') { 2 } else { 1 };
        for part in array.values.iter().flat_map(|x| [x.re, x.im].into_iter().take(parts)) {
            match dtype {
                "f4" | "c8" => bytes.extend((part as f32).to_le_bytes()),
                _ => bytes.extend(part.to_le_bytes()),
            }
        }
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    /// Writes `values` as an integer `dtype`, such as i2 or u8.
    pub fn save_integers(&self, name: &str, dtype: &str, shape: &[usize], values: &[i128]) {
        let (mut bytes, size) = (header(dtype, shape), dtype[1..].parse().unwrap());
        bytes.extend(values.iter().flat_map(|value| value.to_le_bytes().into_iter().take(size)));
        fs::write(self.path(name), bytes).unwrap();
    }

    /// The values of a file that must hold 64-bit integers.
    pub fn load_integers(&self, name: &str) -> Vec<i128> {
        let (file, bytes) = (
            radixon::format::describe(self.path(name)).unwrap(),
            fs::read(self.path(name)).unwrap(),
        );
        let words = bytes[bytes.len() - 8 * file.elements()..].as_chunks().0.iter();
        match file.encoding.to_string().as_str() {
            "int64" => words.map(|&word| i64::from_le_bytes(word).into()).collect(),
            "uint64" => words.map(|&word| u64::from_le_bytes(word).into()).collect(),
            other => panic!("{name} holds {other}"),
        }
    }

    pub fn load(&self, name: &str) -> Array {
        let file = radixon::format::describe(self.path(name)).unwrap();
        let (bytes, dtype) = (fs::read(self.path(name)).unwrap(), file.encoding.to_string());
        let data = &bytes[bytes.len() - file.elements() * file.encoding.bytes()..];
        let parts: Vec<f64> = match dtype.as_str() {
            "float32" | "complex64" => {
                data.as_chunks().0.iter().map(|&x| f32::from_le_bytes(x).into()).collect()
            }
            _ => data.as_chunks().0.iter().map(|&x| f64::from_le_bytes(x)).collect(),
        };
        let samples = parts.chunks(parts.len() / file.elements());
        let values = samples.map(|x| Complex::new(x[0], x.get(1).copied().unwrap_or(0.0)));
        Array { shape: file.shape, values: values.collect() }
    }

    /// The convolution of `a.npy` and `b.npy` into `out.npy`.
    pub fn convolve<'a>(&self) -> Job<'a> {
        Job::convolve(self.path("a.npy"), self.path("b.npy"), self.path("out.npy"))
    }

    /// Gives it an `a.npy` and a `b.npy` of real noise.
    pub fn with_noise(self, dtype: &str, a: &[usize], b: &[usize]) -> Self {
        self.save("a.npy", dtype, &Array::noise(a, false, 1));
        self.save("b.npy", dtype, &Array::noise(b, false, 2));
        self
    }
}

/// Whether a NumPy `dtype` is complex, and the relative RMS error that a large job in it may have.
pub fn traits(dtype: &str) -> (bool, f64) {
    let roundoff = if ["f4", "c8"].contains(&dtype) { 2_f64.powi(-24) } else { 2_f64.powi(-53) };
    (dtype.starts_with('c'), 16.0 * roundoff)
}
