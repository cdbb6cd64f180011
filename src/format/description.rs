//! What a header says, in terms that are the same for every format.

use std::ops::Range;

use super::{Encoding, Format};

/// What a file holds, and how it is stored.
///
/// ```
/// let file = radixon::format::describe("examples/data/dry.wav")?;
/// assert!(file.framed);
/// let seconds = file.shape[0] as f64 / file.sample_rate.unwrap();
/// assert!(seconds < 10.0);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// The kind of file.
    pub format: Format,
    /// The length of each axis. A recording has `[frames]` or `[frames, channels]`, and a NumPy
    /// scalar has no axis at all.
    pub shape: Vec<usize>,
    /// Whether the format itself says that the axes are frames and channels.
    pub framed: bool,
    /// How each sample is stored.
    pub encoding: Encoding,
    /// Whether the first axis varies fastest in the file, and that makes a difference.
    pub fortran_order: bool,
    /// Frames per second.
    pub sample_rate: Option<f64>,
    /// The loudspeakers that the channels feed, as WAV's bit mask.
    pub channel_mask: Option<u32>,
    /// The radio frequency in Hz that the samples' 0 Hz stands for.
    pub centre_frequency: Option<f64>,
    /// The file's name for each channel, free of control characters; empty if it has none.
    pub channel_names: Vec<String>,
    /// What was taken as what, where the format leaves room for doubt.
    pub notes: Vec<String>,
    /// What was wrong with the file, but did not stop it from being read.
    pub warnings: Vec<String>,
    /// Where the first sample is.
    pub(crate) data_offset: u64,
}

impl Description {
    /// A file in C order, with nothing known but its shape and encoding.
    pub(crate) fn new(format: Format, shape: Vec<usize>, encoding: Encoding) -> Self {
        Self {
            format,
            shape,
            framed: !matches!(format, Format::Npy | Format::Npz),
            encoding,
            fortran_order: false,
            sample_rate: None,
            channel_mask: None,
            centre_frequency: None,
            channel_names: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            data_offset: 0,
        }
    }

    /// A recording of no frames yet.
    pub(super) fn frames(format: Format, channels: usize, encoding: Encoding) -> Self {
        Self::new(format, if channels == 1 { vec![0] } else { vec![0, channels] }, encoding)
    }

    /// The length of the second axis, or 1.
    pub(super) fn channels(&self) -> usize {
        *self.shape.get(1).unwrap_or(&1)
    }

    pub(super) fn frame_bytes(&self) -> u64 {
        self.channels() as u64 * self.encoding.bytes() as u64
    }

    /// Gives a recording the frames that `bytes` hold.
    pub(super) fn count_frames(&mut self, bytes: u64) {
        let frame = self.frame_bytes();
        self.shape[0] = usize::try_from(bytes / frame).unwrap_or(usize::MAX);
        // In a file of chunks one byte more may be the pad.
        if bytes % frame > u64::from(matches!(self.format, Format::Wav | Format::Aiff)) {
            self.warnings.push("the last frame is incomplete, and is left out".into());
        }
    }

    /// Gives a recording the frames of the bytes that are `present`, of more that were `promised`.
    pub(super) fn cut_short(&mut self, promised: u64, present: u64) {
        let frame = self.frame_bytes();
        self.count_frames(present - present % frame);
        self.warnings.push(format!(
            "the recording is cut short: the header promises {} frames, and the {} that are there \
             are read",
            promised / frame,
            present / frame
        ));
    }

    /// The number of samples, over all axes.
    pub fn elements(&self) -> usize {
        self.shape.iter().fold(1, |product, &length| length.saturating_mul(product))
    }

    /// Where in the file these elements lie, counted in the order of storage.
    pub(crate) fn byte_range(&self, elements: Range<usize>) -> Range<u64> {
        assert!(elements.end <= self.elements(), "{elements:?} is outside {:?}", self.shape);
        let place = |index| self.data_offset + index as u64 * self.encoding.bytes() as u64;
        place(elements.start)..place(elements.end)
    }

    /// The size of all samples, if a file can be that large.
    pub(super) fn checked_bytes(&self) -> Option<u64> {
        let elements = isize::try_from(self.elements()).ok()?;
        (elements as i64).checked_mul(self.encoding.bytes() as i64).map(|bytes| bytes as u64)
    }
}
