//! SIMD and cache-tuned transforms and convolution.

#![deny(unsafe_code, missing_docs)]

mod error;
#[cfg(feature = "files")]
pub mod format;
mod sample;

pub use error::{Error, Result};
pub use num_complex::Complex;
pub use sample::{Float, Sample};
