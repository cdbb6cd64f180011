//! Inputs whose samples can be recomputed, so that any output can be checked by a direct sum.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::{FileExt, OpenOptionsExt};
use std::path::Path;

use memmap2::{Advice, MmapMut};

pub const GIB: f64 = (1 << 30) as f64;
const HEADER: usize = 4096;

/// Pseudo-random whole numbers from -128 to 127, which every type holds exactly.
#[derive(Clone, Copy)]
pub struct Signal {
    pub seed: u64,
    pub len: usize,
}

impl Signal {
    pub fn at(self, index: usize) -> i8 {
        let x = (index as u64 + (self.seed << 48)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((x ^ x >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 56) as i8
    }

    /// Writes a `.npy` file of `i1`, `f4` or `f8`, none of which is left in the page cache.
    pub fn save(self, path: &Path, dtype: &str) {
        match dtype {
            "i1" => self.save_as(path, dtype, i8::to_le_bytes),
            "f4" => self.save_as(path, dtype, |x| f32::from(x).to_le_bytes()),
            _ => self.save_as(path, dtype, |x| f64::from(x).to_le_bytes()),
        }
    }

    fn save_as<const N: usize>(self, path: &Path, dtype: &str, encode: impl Fn(i8) -> [u8; N]) {
        let text = format!("{{'descr':'<{dtype}','fortran_order':False,'shape':({},)}}", self.len);
        let (mut file, mut block) = (uncached(path), block());
        let header =
            [&b"\x93NUMPY\x01\0\xf6\x0f"[..], format!("{text:4085}\n").as_bytes()].concat();
        block[..HEADER].copy_from_slice(&header);
        file.write_all(&block[..HEADER]).unwrap();
        for start in (0..self.len).step_by(block.len() / N) {
            (block.as_chunks_mut().0.iter_mut().zip(start..))
                .for_each(|(x, i)| *x = encode(self.at(i)));
            file.write_all(&block).unwrap();
        }
        file.set_len((HEADER + N * self.len) as u64).and_then(|()| file.sync_all()).unwrap();
    }

    /// Writes it as the interleaved samples of a 24-bit stereo WAV file at 48 kHz.
    pub fn save_wav(self, path: &Path) {
        let size = 3 * self.len as u32;
        let mut bytes = [&b"RIFF"[..], &(36 + size).to_le_bytes(), b"WAVEfmt "].concat();
        bytes.extend(
            [16, 2 << 16 | 1, 48_000, 6 * 48_000, 24 << 16 | 6]
                .into_iter()
                .flat_map(u32::to_le_bytes),
        );
        bytes.extend([*b"data", size.to_le_bytes()].as_flattened());
        bytes.extend((0..self.len).flat_map(|index| [0, 0, self.at(index) as u8]));
        fs::write(path, bytes).and_then(|()| File::open(path)?.sync_all()).unwrap();
    }
}

/// A buffer for transfers past the page cache.
pub fn block() -> MmapMut {
    let block = MmapMut::map_anon(16 << 20).unwrap();
    let _ = block.advise(Advice::HugePage);
    block
}

pub fn uncached(path: &Path) -> File {
    let mut options = File::options();
    options
        .read(true)
        .write(true)
        .create(true)
        .custom_flags(rustix::fs::OFlags::DIRECT.bits() as i32);
    options.open(path).expect("the file system allows direct I/O")
}

/// One sample of a file of f32 or f64 whose samples are its last bytes.
pub fn sample(path: &Path, index: usize) -> f64 {
    let (about, file) = (radixon::format::describe(path).unwrap(), File::open(path).unwrap());
    let (size, mut bytes) = (about.encoding.bytes(), [0; 8]);
    let offset = file.metadata().unwrap().len() - ((about.elements() - index) * size) as u64;
    file.read_exact_at(&mut bytes[..size], offset).unwrap();
    match size {
        4 => f32::from_bits(u64::from_le_bytes(bytes) as u32).into(),
        _ => f64::from_le_bytes(bytes),
    }
}

/// Compares some samples of the full convolution in `path` with exact sums, and prints the worst
/// error relative to a typical sample.
pub fn spot_check(path: &Path, a: Signal, b: Signal, roundoff: f64) {
    let full = a.len + b.len - 1;
    let typical = 128.0 * 128.0 / 3.0 * (b.len.min(a.len) as f64).sqrt();
    let errors =
        [0, 12_345, full / 7, full / 2 + 1, a.len - 1, full - full / 31, full - 1].map(|t| {
            let terms = (t + 1).saturating_sub(a.len)..b.len.min(t + 1);
            let sum: i64 = terms.map(|j| i64::from(a.at(t - j)) * i64::from(b.at(j))).sum();
            (sample(path, t) - sum as f64).abs() / typical
        });
    let worst = errors.into_iter().fold(0.0, f64::max);
    println!("{} spot checks: the worst error is {worst:.1e} of a typical sample", errors.len());
    // Three times the bound on the RMS error of a convolution.
    assert!(errors.iter().all(|&error| error <= 6.0 * roundoff * (full as f64).log2().sqrt()));
}

/// The power of two by which a case that needs `bytes` must shrink to fit in `folder`.
pub fn shrinkage(folder: &Path, bytes: f64) -> usize {
    let disk = rustix::fs::statvfs(folder).unwrap();
    let free = 0.9 * (disk.f_bavail * disk.f_frsize) as f64;
    let factor = ((bytes / free).ceil() as usize).next_power_of_two();
    if factor > 1 {
        println!("it needs {:.0} GiB of disk, so its data is {factor} times smaller", bytes / GIB);
    }
    factor
}
