//! Any file or pipe as channels that are read side by side, front to back.
//!
//! An array is taken as `outer × frames × inner` around its axis of time. Each of the `outer`
//! stretches is then `inner` interleaved channels, and is read by position.

use std::ops::Range;
use std::path::Path;

use super::Options;
use crate::format::{Description, Reader, Source, Spool, is_pipe};
use crate::job::method::gather;
use crate::{Error, Result, Sample};

enum Origin {
    Pipe(Reader),
    File(Source),
}

pub(super) struct Input {
    origin: Origin,
    inner: usize,
    /// The channels that are wanted, out of `outer × inner`.
    pub(super) channels: Range<usize>,
    /// Unknown for most pipes.
    pub(super) frames: Option<usize>,
    pub(super) rate: Option<f64>,
    /// How many frames were read.
    pub(super) position: usize,
}

/// The axis of time in `shape`, which has at least one.
fn time_axis(options: &Options, shape: &[usize], framed: bool) -> Result<usize> {
    let (name, rank) = (options.input.display(), shape.len());
    let mut long = (0..rank).filter(|&axis| shape[axis] > 1);
    match (options.axis, long.next(), long.next()) {
        (Some(axis), ..) if framed && axis != 0 && axis != -(rank as isize) => Err(Error::Usage(
            format!("{name} is frames × channels, so its time is axis 0, not {axis}"),
        )),
        (Some(axis), ..) => {
            let found = if axis < 0 { rank.checked_add_signed(axis) } else { Some(axis as usize) };
            let lacks =
                || Error::Usage(format!("{name} has the shape {shape:?}, so no axis {axis}"));
            found.filter(|&axis| axis < rank).ok_or_else(lacks)
        }
        _ if framed => Ok(0),
        (None, only, None) => Ok(only.unwrap_or(0)),
        _ => Err(Error::Invalid(format!(
            "{name} has the shape {shape:?}; say which axis is time, as with --axis 0"
        ))),
    }
}

/// The input's `own` rate or the caller's, which must not differ.
fn rate(options: &Options, own: Option<f64>) -> Result<Option<f64>> {
    Err(Error::Invalid(match (own, options.rate) {
        (_, Some(rate)) if !(rate.is_finite() && rate > 0.0) => {
            format!("{rate} Hz is no sample rate")
        }
        (Some(own), Some(rate)) if own != rate => {
            let name = options.input.display();
            format!("{name} has a sample rate of {own} Hz, not {rate}; leave --rate out")
        }
        _ => return Ok(own.or(options.rate)),
    }))
}

impl Input {
    pub(super) fn open(
        options: &Options,
        folder: &Path,
        cancel: &dyn Fn() -> bool,
    ) -> Result<Self> {
        let (path, spool) = (options.input.as_path(), Spool { folder, cancel });
        let reading = options.reading.for_input(path, &[path]);
        let origin = match is_pipe(path) && options.axis.is_none_or(|axis| axis == 0) {
            true => Origin::Pipe(Reader::open(path, &reading, &spool)?),
            false => Origin::File(Source::open(path, &reading, &spool)?),
        };
        let mut input =
            Self { origin, inner: 1, channels: 0..0, frames: None, rate: None, position: 0 };
        let Description { shape, framed, sample_rate, .. } = input.description().clone();
        input.rate = rate(options, sample_rate)?;
        let shape = if shape.is_empty() { vec![1] } else { shape };
        let axis = time_axis(options, &shape, framed)?;
        input.frames = match &input.origin {
            Origin::File(_) => Some(shape[axis]),
            Origin::Pipe(reader) if axis == 0 => reader.frames(),
            Origin::Pipe(_) => {
                let cause =
                    format!("time is not the first axis of this piped array; give --axis {axis}");
                return Err(Error::Invalid(cause));
            }
        };
        let product = |axes: &[usize]| axes.iter().fold(1_usize, |n, &len| n.saturating_mul(len));
        input.inner = product(&shape[axis + 1..]);
        let count = product(&shape[..axis]).saturating_mul(input.inner);
        if count == 0 || input.frames == Some(0) {
            return Err(empty(path));
        }
        input.channels = match options.channel {
            None => 0..count,
            Some(channel) if (1..=count).contains(&channel) => channel - 1..channel,
            Some(channel) => {
                let name = path.display();
                return Err(Error::Usage(format!(
                    "{name} has channels 1 to {count}, not {channel}"
                )));
            }
        };
        Ok(input)
    }

    pub(super) fn description(&self) -> &Description {
        match &self.origin {
            Origin::Pipe(reader) => reader.description(),
            Origin::File(source) => source.description(),
        }
    }

    /// The elements that one frame takes while it is read.
    pub(super) fn width(&self) -> usize {
        self.inner
    }

    pub(super) fn names(&self) -> Vec<String> {
        let given =
            |k: usize| self.description().channel_names.get(k).filter(|name| !name.is_empty());
        let name = |k: usize| given(k).cloned().unwrap_or_else(|| format!("channel {}", k + 1));
        self.channels.clone().map(name).collect()
    }

    /// Fills `rows`, which has an equal part for each wanted channel, and says how many frames that
    /// took: fewer only at the end. `mixed` has room for that many frames of [`width`](Self::width).
    pub(super) fn read<S: Sample>(&mut self, rows: &mut [S], mixed: &mut [S]) -> Result<usize> {
        let (room, inner) = (rows.len() / self.channels.len(), self.inner);
        let mut count = 0;
        for (channel, row) in self.channels.clone().zip(rows.chunks_exact_mut(room)) {
            if channel == self.channels.start || channel % inner == 0 {
                count = match (&mut self.origin, self.frames.unwrap_or(0)) {
                    (Origin::Pipe(reader), _) => reader.read(mixed)? / inner,
                    (Origin::File(source), frames) => {
                        let count = room.min(frames - self.position);
                        let start = (channel / inner * frames + self.position) * inner;
                        source.read(start, &mut mixed[..count * inner]).map(|()| count)?
                    }
                };
            }
            gather(&mixed[channel % inner..], &[(count, inner)], &mut row[..count]);
        }
        self.position += count;
        Ok(count)
    }
}

pub(super) fn empty(path: &Path) -> Error {
    Error::File { path: path.into(), cause: "it has no samples, so no spectrum".into() }
}
