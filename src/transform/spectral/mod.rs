//! Spectra of streams: windows, the short-time transform and its inverse, Welch's power spectrum,
//! and the analytic signal.

mod analytic;
mod frames;
mod istft;
#[cfg(feature = "files")]
mod resample;
mod stft;
mod welch;
mod window;

pub use analytic::Analytic;
pub use istft::Istft;
#[cfg(feature = "files")]
pub(crate) use resample::resample;
pub use stft::Stft;
pub use welch::{Detrend, Welch};
pub use window::Window;
