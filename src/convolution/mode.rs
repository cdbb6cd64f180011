//! Which part of a convolution is wanted, and how it is computed.

use crate::Sample;
use crate::names::names;

/// Which outputs a convolution or correlation of n and m samples has.
///
/// ```
/// use radixon::{Mode, convolve};
///
/// let (a, b) = ([1.0, 2.0, 3.0, 4.0], [5.0, 6.0, 7.0, 8.0]);
/// assert_eq!(convolve(&a, &b, Mode::Full)?, [5.0, 16.0, 34.0, 60.0, 61.0, 52.0, 32.0]);
/// assert_eq!(convolve(&a, &b, Mode::Cyclic)?, [66.0, 68.0, 66.0, 60.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// All n + m - 1. A correlation starts at the lag 1 - m.
    #[default]
    Full,
    /// The middle n, as many as the first input has, even if the second is longer.
    Same,
    /// Those in which the shorter input lies wholly within the longer.
    Valid,
    /// As many as the longer input has, with indices taken modulo that length.
    Cyclic,
    /// As `Cyclic`, but the terms that wrap around are negated.
    Negacyclic,
    /// y\[t\] = Σ a\[j\]·b\[j ^ t\], through the Walsh transform. The longer input's length is a power
    /// of two, and the shorter is padded with zeros.
    Dyadic,
}

names!(Mode, "mode": Full = "full", Same = "same", Valid = "valid", Cyclic = "cyclic", Negacyclic = "negacyclic", Dyadic = "dyadic");

/// How a convolution in memory is computed.
///
/// The transforms spread a NaN or an infinity over many outputs, and their error is relative to
/// the size of the whole result. `Direct` does neither.
///
/// ```
/// use radixon::{Method, Mode, Planner};
///
/// let plan = Planner::new().convolution::<f32>(1 << 20, 3, Mode::Same)?;
/// assert_eq!(plan.method(), Method::Direct);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Whichever costs least.
    #[default]
    Auto,
    /// The sums of the definition.
    Direct,
    /// Overlap-save: the longer input in blocks, against one spectrum of the shorter.
    Overlap,
    /// One transform of each whole input.
    Fft,
}

names!(Method, "method": Auto = "auto", Direct = "direct", Overlap = "overlap", Fft = "fft");

/// Where the outputs of a mode lie in the full result, along one axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// The length of the full result.
    pub(crate) full: usize,
    /// The index there of output 0.
    pub(crate) start: usize,
    pub(crate) len: usize,
    pub(crate) mode: Mode,
}

impl Window {
    pub(crate) fn new(a: usize, b: usize, mode: Mode, correlate: bool) -> Self {
        let full = a + b - 1;
        let (start, len) = match mode {
            Mode::Full => (0, full),
            Mode::Same => ((b - 1) / 2, a),
            Mode::Valid => (a.min(b) - 1, a.abs_diff(b) + 1),
            Mode::Dyadic => (0, a.max(b)),
            Mode::Cyclic | Mode::Negacyclic => (if correlate { b - 1 } else { 0 }, a.max(b)),
        };
        Self { full, start, len, mode }
    }

    pub(crate) fn wraps(&self) -> bool {
        matches!(self.mode, Mode::Cyclic | Mode::Negacyclic)
    }

    /// The stretches of the full result that add up to the output: where each starts in the full
    /// result and in the output, its length, and whether it is negated. The first is the window.
    pub(crate) fn stretches(&self) -> impl Iterator<Item = (usize, usize, usize, bool)> + use<> {
        let Self { full, start, len, mode } = *self;
        let negated = mode == Mode::Negacyclic;
        // A cyclic correlation with a longer second input has a window that sticks out of it.
        let inside = len.min(full - start);
        let wrapped = |wraps: bool| match wraps {
            true => {
                [(0, len - start, start, negated), (start + len, 0, full - start - inside, negated)]
            }
            false => [(0, 0, 0, false); 2],
        };
        let [before, after] = wrapped(self.wraps());
        [(start, 0, inside, false), before, after].into_iter().filter(|stretch| stretch.2 > 0)
    }
}

/// `to += from`, or `to -= from`.
pub(super) fn accumulate<S: Sample>(to: &mut [S], from: &[S], negated: bool) {
    to.iter_mut()
        .zip(from)
        .for_each(|(to, &from)| *to = if negated { *to - from } else { *to + from });
}

/// What a correlation convolves with: `from` reversed and conjugated.
pub(super) fn flip<S: Sample>(from: &[S], to: &mut [S]) {
    to.iter_mut().zip(from.iter().rev()).for_each(|(to, from)| *to = from.conj());
}

/// Makes the output from the full result, given each axis's window.
pub(super) fn fold<S: Sample>(windows: &[Window], full: &[S], output: &mut [S]) {
    output.fill(S::default());
    add_stretches(windows, (full, output), false, &accumulate);
}

/// Calls `add(to, from, negated)` with every stretch of the full result that the output has.
pub(super) fn add_stretches<E>(
    windows: &[Window],
    (full, output): (&[E], &mut [E]),
    negated: bool,
    add: &impl Fn(&mut [E], &[E], bool),
) {
    let (window, inner) = (windows[0], &windows[1..]);
    let (from_stride, to_stride) = (full.len() / window.full, output.len() / window.len);
    for (from, to, len, negates) in window.stretches() {
        let (from, to) =
            (&full[from * from_stride..][..len * from_stride], &mut output[to * to_stride..]);
        if inner.is_empty() {
            add(to, from, negated != negates);
        } else {
            let slices = from.chunks(from_stride).zip(to.chunks_mut(to_stride));
            slices.for_each(|slices| add_stretches(inner, slices, negated != negates, add));
        }
    }
}
