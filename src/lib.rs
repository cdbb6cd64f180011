//! SIMD and cache-tuned transforms and convolution, for every length.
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
//! | Hartley, cosine, sine, Walsh, slant, Haar | [`RealTransform`], [`IntegerTransform`], [`Mdct`] | |
//! | chirp z, zoom and fractional transforms | [`Czt`], [`FftPower`] | |
//! | streams, in real time | [`Filter`], [`FilterMatrix`], [`Stft`], [`Istft`], [`Welch`] | |
//! | integers and residues | [`Ntt`], [`ExactConvolution`], [`ModularConvolution`] | [`convolve_exact`], [`convolve_modular`], [`modular`] |
//! | huge numbers; bits and combinatorics | | [`number`], [`toolkit`] |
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
pub mod modular;
mod names;
pub mod number;
#[path = "../asm/peak.rs"]
mod peak;
mod planner;
mod sample;
mod simd;
mod strategy;
pub mod toolkit;
mod transform;

pub use convolution::exact::{
    ExactConvolution, ModularConvolution, convolve_exact, convolve_modular, correlate_exact,
    correlate_modular,
};
pub use convolution::streaming::{Filter, FilterLayout, FilterMatrix, Response, Swap};
pub use convolution::{
    Convolution, ConvolutionNd, HartleyConvolution, Method, Mode, convolve,
    convolve_dyadic_acyclic, convolve_half_cyclic, convolve_nd, convolve_right_angle,
    convolve_weighted, correlate, correlate_nd,
};
pub use error::{Error, Result};
pub use kernel::Codelet;
pub use num_complex::Complex;
pub use planner::{Candidate, Effort, Planner, Profile};
pub use sample::{Float, Integer, Sample};
pub use simd::{Backend, Cpu};
pub use strategy::{Recipe, WalshOrder};
pub use transform::ntt::{ModularHartley, Ntt, Word};
pub use transform::spectral::{Analytic, Detrend, Istft, Stft, Welch, Window};
pub use transform::{
    Contour, Czt, DctType, Fft, FftNd, FftPower, HaarOrder, IntegerTransform, Mdct, Norm, Packing,
    RealFft, RealFftNd, RealTransform, SlantOrder, fftfreq, fftshift, fftshift_axes,
    fourier_to_hartley, hartley_to_fourier, ifftshift, ifftshift_axes, next_fast_len, rfftfreq,
};

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
