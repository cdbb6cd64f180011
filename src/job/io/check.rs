//! What happens to samples on their way into a job, or out of it.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::format::Description;
use crate::sample::scalars;
use crate::{Error, Float, Result, Sample};

#[derive(Clone, Copy)]
pub enum Check<'a> {
    None,
    /// A NaN or an infinity in this file is an error, which ends with this advice.
    Finite(&'a Description, &'a str),
    /// Their hashes, which depend on their places, are added to this sum. Equal sums of all that
    /// was written and all that was read show that it came back unharmed, in whatever pieces.
    Tally(&'a AtomicU64),
}

impl Check<'_> {
    /// Looks at the samples from `position` on, of the file `path`.
    pub fn samples<S: Sample>(&self, path: &Path, position: usize, block: &[S]) -> Result<()> {
        let Self::Finite(description, advice) = self else { return Ok(()) };
        if all_finite(block) {
            return Ok(());
        }
        let index = block.chunks(1).position(|x| !all_finite(x)).expect("there is one");
        let nan = scalars(&block[index..=index]).iter().any(|x| x.to_f64().is_nan());
        let what = if nan { "a NaN" } else { "an infinity" };
        let cause = format!("{what} at {}{advice}", locate(description, position + index));
        Err(Error::File { path: path.into(), cause })
    }

    /// Looks at samples as they are stored, from `offset` on.
    pub fn bytes(&self, offset: u64, bytes: &[u8]) {
        if let Self::Tally(sum) = self {
            let words = bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word));
            let hashes = words.zip(offset / 4..).map(|(word, place)| hash(word, place));
            sum.fetch_add(hashes.fold(0, u64::wrapping_add), Relaxed);
        }
    }
}

/// x·0 is zero unless x is a NaN or an infinity. The loop has no early exit, so it vectorises.
pub fn all_finite<S: Sample>(samples: &[S]) -> bool {
    let zero = S::Real::default();
    scalars(samples).iter().fold(true, |finite, &x| finite & (x * zero == zero))
}

/// Different words at one place never have the same hash.
fn hash(word: u32, place: u64) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = (u64::from(word) ^ place.wrapping_mul(GOLDEN)).wrapping_mul(GOLDEN);
    mixed ^ mixed >> 32
}

/// A position in the words of the file's users.
fn locate(description: &Description, position: usize) -> String {
    match description.shape[..] {
        [_, channels] if description.framed => {
            format!("frame {}, channel {}", position / channels, position % channels)
        }
        _ if description.framed => format!("frame {position}"),
        [] | [_] => format!("index {position}"),
        ref shape => {
            let stride = |axis: usize| shape[axis + 1..].iter().product::<usize>();
            let indices = (0..shape.len()).map(|axis| position / stride(axis) % shape[axis]);
            format!("index {:?}", indices.collect::<Vec<_>>())
        }
    }
}
