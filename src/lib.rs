//! SIMD and cache-tuned Fourier transforms and convolution, for every length.
//!
//! A [`Planner`] makes plans. A plan owns its scratch, works on any slice, and on one thread runs
//! without allocating, locking or doing I/O. Bad lengths and failed allocations are [`Error`]s.
//!
//! ```
//! use radixon::{Complex, Mode, Norm, Planner};
//!
//! let mut fft = Planner::new().fft::<f32>(1000)?.with_norm(Norm::Ortho);
//! let mut data = vec![Complex::new(1.0, 0.0); 1000];
//! fft.forward(&mut data)?;
//! fft.inverse(&mut data)?;
//!
//! let product = radixon::convolve(&[1.0, 2.0], &[3.0, 4.0], Mode::Full)?;
//! assert_eq!(product, [3.0, 10.0, 8.0]);
//! # Ok::<(), radixon::Error>(())
//! ```
//!
//! | work | plan | for one use |
//! |---|---|---|
//! | complex transform | [`Fft`], [`FftNd`] | |
//! | real transform | [`RealFft`], [`RealFftNd`] | |
//! | convolution, correlation | [`Convolution`], [`ConvolutionNd`] | [`convolve`], [`correlate`], [`convolve_nd`], [`correlate_nd`] |
//! | from file to file | | `job::Job`, with the feature `files` |
//!
//! Conventions are NumPy's and SciPy's: the forward sign is minus, output is in natural order,
//! arrays are in C order, and by default the inverse is scaled ([`Norm`]).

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

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
