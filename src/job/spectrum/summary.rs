//! What the values of a spectrum mean.

use super::Scaling;
use crate::{Backend, Window};

/// Evenly spaced times or frequencies.
///
/// ```
/// let job = radixon::job::spectrum::Spectrum::power("examples/data/dry.wav").segment(100);
/// let frequencies = job.overview(1, usize::MAX)?.summary.frequencies;
/// assert_eq!(frequencies.at(frequencies.len - 1), 11_025.0);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ticks {
    /// The first of them.
    pub first: f64,
    /// From each to the next.
    pub step: f64,
    /// How many there are.
    pub len: usize,
}

impl Ticks {
    /// The one at `index`.
    pub fn at(&self, index: usize) -> f64 {
        self.first + index as f64 * self.step
    }

    /// The centres of whole groups of `size`, enough of them to cover these.
    pub(super) fn grouped(self, size: usize) -> Self {
        let first = self.first + (size - 1) as f64 / 2.0 * self.step;
        Self { first, step: self.step * size as f64, len: self.len.div_ceil(size) }
    }
}

/// The axes of a spectrum, and how it was taken.
///
/// ```
/// let job = radixon::job::spectrum::Spectrum::power("examples/data/hall.wav");
/// let summary = job.overview(1, 1000)?.summary;
/// assert_eq!((summary.channels.len(), summary.segment, summary.hop), (2, 4096, 2048));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The frequency of each bin, with the centre frequency of a complex recording added.
    pub frequencies: Ticks,
    /// The time at the middle of each spectrum's frames. A power spectrum has just one.
    pub times: Ticks,
    /// The name of each channel: the file's own, which may be any text, or else `channel 1` and so on.
    pub channels: Vec<String>,
    /// Frames per second. Without it, the unit of time is one frame.
    pub sample_rate: Option<f64>,
    /// Whether the samples are complex, so that the spectrum has both sides.
    pub two_sided: bool,
    /// What the values are.
    pub scaling: Scaling,
    /// The window.
    pub window: Window,
    /// The frames in a segment.
    pub segment: usize,
    /// The frames from the start of one segment to that of the next.
    pub hop: usize,
    /// How many segments the input holds. Frames after the last are not used.
    pub segments: usize,
    /// The back end that did the arithmetic.
    pub backend: Backend,
    /// What in the input was taken as what.
    pub notes: Vec<String>,
    /// What the user should know, though it did not stop the job.
    pub warnings: Vec<String>,
}
