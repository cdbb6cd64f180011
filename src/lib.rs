//! SIMD and cache-tuned transforms and convolution.

#![deny(unsafe_code, missing_docs)]

mod error;

pub use error::{Error, Result};
pub use num_complex::Complex;
