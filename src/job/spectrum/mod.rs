//! The power spectrum or the spectrogram of a file of any size, by [`Welch`](crate::Welch)'s method.
//!
//! The file is read once, front to back, so it may be a pipe, and memory does not grow with it.
//! Values are `f64` and scaled as SciPy's. Frequencies rise: from zero for real samples, and from
//! minus half the rate for complex ones.

// A `Spectrum` reads its `input` into an `analysis`, whose rows go to a `table` or an `overview`.
mod analysis;
mod input;
mod overview;
mod summary;
mod table;

use std::fmt;
use std::path::{Path, PathBuf};

pub use overview::Overview;
pub use summary::{Summary, Ticks};

use super::{Progress, Watch};
use crate::format::ReadOptions;
use crate::names::names;
use crate::{Detrend, Planner, Result, Window};

/// What the values of a spectrum are.
///
/// ```
/// use radixon::job::spectrum::Scaling;
///
/// assert_eq!("spectrum".parse::<Scaling>()?, Scaling::Spectrum);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scaling {
    /// Power per unit of frequency, so that noise has one level whatever the segment.
    #[default]
    Density,
    /// Power in a bin, so that a tone has one level whatever the segment.
    Spectrum,
}

names!(Scaling, "scaling": Density = "density", Spectrum = "spectrum");

/// The job of taking a file's spectrum, with its options.
///
/// ```
/// use radixon::job::spectrum::Spectrum;
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let output = folder.path().join("dry.csv");
/// let summary = Spectrum::power("examples/data/dry.wav").segment(1024).write(output)?;
/// assert_eq!(summary.frequencies.len, 513);
/// # Ok::<(), radixon::Error>(())
/// ```
#[must_use = "a job does nothing until it is run"]
pub struct Spectrum<'a> {
    options: Options,
    watch: Watch<'a>,
    start: analysis::Start<'a>,
}

#[derive(Debug)]
struct Options {
    input: PathBuf,
    spectrogram: bool,
    reading: ReadOptions,
    rate: Option<f64>,
    axis: Option<isize>,
    channel: Option<usize>,
    window: Window,
    segment: Option<usize>,
    overlap: f64,
    detrend: Detrend,
    scaling: Scaling,
    scratch: Option<PathBuf>,
    planner: Planner,
}

impl<'a> Spectrum<'a> {
    /// One spectrum for each channel: the mean over all segments.
    pub fn power(input: impl AsRef<Path>) -> Self {
        Self::new(input.as_ref(), false)
    }

    /// The spectrum of each segment of each channel.
    pub fn spectrogram(input: impl AsRef<Path>) -> Self {
        Self::new(input.as_ref(), true)
    }

    fn new(input: &Path, spectrogram: bool) -> Self {
        let options = Options {
            input: input.into(),
            spectrogram,
            reading: ReadOptions::default(),
            rate: None,
            axis: None,
            channel: None,
            window: Window::default(),
            segment: None,
            overlap: 0.5,
            detrend: Detrend::default(),
            scaling: Scaling::default(),
            scratch: None,
            planner: Planner::new(),
        };
        Self { options, watch: Watch::default(), start: Box::new(|_| Ok(())) }
    }

    /// How to read an input that does not say all about itself.
    pub fn reading(mut self, reading: ReadOptions) -> Self {
        self.options.reading = reading;
        self
    }

    /// The sample rate in Hz, where the input has none. Without any, frequencies are in cycles per
    /// sample and times in samples.
    pub fn rate(mut self, rate: f64) -> Self {
        self.options.rate = Some(rate);
        self
    }

    /// The axis of time, from 0 or back from -1, which an array with several that are longer than 1
    /// must be given. Its other axes are the channels, in C order.
    pub fn axis(mut self, axis: isize) -> Self {
        self.options.axis = Some(axis);
        self
    }

    /// Takes only one channel, counted from 1.
    pub fn channel(mut self, channel: usize) -> Self {
        self.options.channel = Some(channel);
        self
    }

    /// The window. The default is Hann's.
    pub fn window(mut self, window: Window) -> Self {
        self.options.window = window;
        self
    }

    /// The frames in a segment; an input that has fewer is one segment, with a warning. The default
    /// is 4096, or for a spectrogram 1024, which is halved until the input holds 8, down to 16.
    pub fn segment(mut self, frames: usize) -> Self {
        self.options.segment = Some(frames);
        self
    }

    /// The share of a segment that the next one repeats, from 0 to less than 1. The default is half.
    pub fn overlap(mut self, share: f64) -> Self {
        self.options.overlap = share;
        self
    }

    /// What is taken out of each segment. The default is its mean.
    pub fn detrend(mut self, detrend: Detrend) -> Self {
        self.options.detrend = detrend;
        self
    }

    /// What the values are. The default is a density.
    pub fn scaling(mut self, scaling: Scaling) -> Self {
        self.options.scaling = scaling;
        self
    }

    /// The folder in which to decode an input that cannot be read as it lies, such as text or FLAC.
    /// The default is the output's, or for an overview the system's temporary folder.
    pub fn scratch(mut self, folder: impl AsRef<Path>) -> Self {
        self.options.scratch = Some(folder.as_ref().into());
        self
    }

    /// The planner whose back end and profile are used. The work stays on the caller's thread.
    pub fn planner(mut self, planner: Planner) -> Self {
        self.options.planner = planner;
        self
    }

    /// Calls `start` once the first piece of the input is read, with a summary of no segments yet.
    /// An error from it ends the job.
    pub fn on_start(self, start: impl FnOnce(&Summary) -> Result<()> + 'a) -> Self {
        Self { start: Box::new(start), ..self }
    }

    /// Calls `progress` after each piece of the input. The total is 0 for a pipe of unknown length.
    pub fn on_progress(mut self, progress: impl FnMut(&Progress) + 'a) -> Self {
        self.watch.progress = Box::new(progress);
        self
    }

    /// Asks `cancel` again and again whether to stop with [`Error::Cancelled`].
    ///
    /// [`Error::Cancelled`]: crate::Error::Cancelled
    pub fn cancel_when(mut self, cancel: impl Fn() -> bool + 'a) -> Self {
        self.watch.cancel = Box::new(cancel);
        self
    }

    /// Writes every value to a `.csv` or `.npy` file, which appears whole or not at all.
    ///
    /// A power spectrum is a table with a row for each bin: its frequency, then each channel. In
    /// CSV a spectrogram is such a table for each segment, with the time in front. In `.npy` it has
    /// the shape `(segments, bins)` or `(segments, bins, channels)`, and the summary has its axes.
    pub fn write(mut self, output: impl AsRef<Path>) -> Result<Summary> {
        table::write(&self.options, (&mut self.watch, self.start), output.as_ref())
    }

    /// The values in memory, thinned out to at most so many times and frequencies, for a picture.
    /// Neighbouring frequencies give their peak, and then neighbouring times their mean.
    pub fn overview(mut self, times: usize, frequencies: usize) -> Result<Overview> {
        overview::gather(&self.options, (&mut self.watch, self.start), times, frequencies)
    }
}

impl fmt::Debug for Spectrum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spectrum").field(&self.options).finish()
    }
}
