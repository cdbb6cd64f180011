//! Permutations of slices, in place and for any element type.
//!
//! The functions only swap elements, and never allocate. One that refuses a length leaves the
//! data as it was. [`Permutation`] is for an order that has no formula.
//!
//! ```
//! use radixon::toolkit::permute;
//!
//! let mut matrix = ["a", "b", "c", "d", "e", "f"];
//! permute::transpose(&mut matrix, 2, 3)?;
//! assert_eq!(matrix, ["a", "d", "b", "e", "c", "f"]);
//! # Ok::<(), radixon::Error>(())
//! ```

mod gray;
mod permutation;
mod reversal;
mod tiles;
mod transpose;
mod zip;

pub use gray::{gray, inverse_gray};
pub use permutation::Permutation;
pub use reversal::{bit_reverse, bit_reverse_padded, digit_reverse, haar, inverse_haar};
pub use transpose::transpose;
pub use zip::{unzip, unzip_rev, zip, zip_rev};

use crate::simd::hint::{LINE, prefetch};
use crate::{Error, Result};

fn require_power_of_two(what: &str, len: usize) -> Result<()> {
    if len.is_power_of_two() {
        return Ok(());
    }
    Err(Error::Invalid(format!("{what} needs a length that is a power of two, not {len}")))
}

/// Prefetches every line that a value may lie in, however it is aligned. The lines of a large one
/// are left to the hardware, once it has seen the first few.
#[inline(always)]
fn prefetch_all<E>(start: *const E) {
    for line in 0..=size_of::<E>().div_ceil(LINE).min(8) {
        prefetch(start.wrapping_byte_add(line * LINE));
    }
}
