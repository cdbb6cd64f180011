//! Convolution without rounding: of integers, of residues, and of the limbs of huge numbers.

mod integers;
mod limbs;
mod plan;
mod residues;

pub use integers::{ExactConvolution, convolve_exact, correlate_exact};
pub(crate) use limbs::{Multiplier, Radix, Spectra};
#[cfg(feature = "files")]
pub(crate) use plan::bytes;
pub use residues::{ModularConvolution, convolve_modular, correlate_modular};
