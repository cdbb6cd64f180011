//! SIMD and cache-tuned transforms and convolution.

#![deny(unsafe_code, missing_docs)]

mod convolution;
mod error;
#[cfg(feature = "files")]
pub mod format;
#[cfg(feature = "files")]
pub mod job;
mod kernel;
mod modular;
mod names;
#[path = "../asm/peak.rs"]
mod peak;
mod planner;
mod sample;
mod simd;
mod strategy;
mod transform;

pub use convolution::{
    Convolution, ConvolutionNd, Method, Mode, convolve, convolve_half_cyclic, convolve_nd,
    convolve_right_angle, convolve_weighted, correlate, correlate_nd,
};
pub use error::{Error, Result};
pub use kernel::Codelet;
pub use num_complex::Complex;
pub use planner::{Candidate, Effort, Planner, Profile};
pub use sample::{Float, Sample};
pub use simd::{Backend, Cpu};
pub use strategy::Recipe;
pub use transform::{
    Fft, FftNd, Norm, RealFft, RealFftNd, fftfreq, fftshift, fftshift_axes, ifftshift,
    ifftshift_axes, next_fast_len, rfftfreq,
};
