//! Convolution, y[t] = Σ a[j]·b[t-j], and correlation, c[t] = Σ a[j+t]·conj(b[j]).
//!
//! A correlation is the convolution with b reversed and conjugated, and every mode but the dyadic
//! is a part of the full result, or that result folded. So a method need only compute a range of it.

mod design;
mod direct;
mod dyadic;
pub(crate) mod exact;
mod hartley;
mod layout;
mod mode;
mod nd;
mod plan;
mod sliding;
pub(crate) mod streaming;
mod weighted;

pub(crate) use design::Design;
#[cfg(feature = "files")]
pub(crate) use dyadic::Dyadic;
pub use dyadic::convolve_dyadic_acyclic;
pub use hartley::HartleyConvolution;
#[cfg(feature = "files")]
pub(crate) use mode::Window;
pub use mode::{Method, Mode};
pub use nd::{ConvolutionNd, convolve_nd, correlate_nd};
pub use plan::{Convolution, convolve, correlate};
pub(crate) use sliding::Sliding;
pub use weighted::{convolve_half_cyclic, convolve_right_angle, convolve_weighted};
