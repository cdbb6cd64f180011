//! An input as a series of rows: each is the mean spectrum of the next segments, by bin and channel.

use std::ops::Range;
use std::path::Path;

use super::input::{Input, empty};
use super::{Options, Scaling, Summary, Ticks};
use crate::job::decide::default_memory;
use crate::job::io::all_finite;
use crate::job::report::Size;
use crate::job::sweep::cancelled;
use crate::job::{Progress, Watch};
use crate::kernel::{Buffer, collect};
use crate::{Complex, Error, Result, Sample, Welch, fftshift};

/// The default segments: long for fine frequencies, or shorter for fine times too.
const POWER_SEGMENT: usize = 4096;
const SPECTROGRAM_SEGMENT: usize = 1024;
/// A short input's default segment is halved until the input holds this many, or it is this short.
const FEWEST_SEGMENTS: usize = 8;
const SHORTEST_SEGMENT: usize = 16;
/// A bound on what a channel's plan, buffers and tables take, in lengths of a segment.
const FOOTPRINT: usize = 16;

pub(super) trait Rows {
    /// The next row, over `segments` segments or as many as are left, and how many that was.
    fn next(&mut self, segments: usize) -> Result<Option<(&[f64], usize)>>;
    /// The summary of the segments so far, with a time for each.
    fn summary(&self) -> Summary;
}

pub(super) fn open<'a>(
    options: &'a Options,
    watch: &'a mut Watch<'_>,
    (folder, start): (&Path, Start<'_>),
) -> Result<Box<dyn Rows + 'a>> {
    let Options { segment, overlap, .. } = *options;
    if segment == Some(0) {
        return Err(Error::Usage("a segment must have at least 1 frame, not 0".into()));
    }
    if !(0.0..1.0).contains(&overlap) {
        return Err(Error::Usage(format!("the overlap must be from 0 to below 1, not {overlap}")));
    }
    let input = Input::open(options, options.scratch.as_deref().unwrap_or(folder), &*watch.cancel)?;
    let callbacks = (&mut *watch.progress as _, &*watch.cancel as _);
    let rows: Box<dyn Rows> = match input.description().encoding.is_complex() {
        true => Box::new(Analysis::<Complex<f64>>::new(options, input, callbacks)?),
        false => Box::new(Analysis::<f64>::new(options, input, callbacks)?),
    };
    start(&rows.summary()).map(|()| rows)
}

/// Refuses work that would take more than half of the memory that is available.
pub(super) fn check_memory(bytes: f64) -> Result<()> {
    let allowed = default_memory();
    if bytes <= allowed as f64 {
        return Ok(());
    }
    Err(Error::Resources(format!(
        "this spectrum needs {} of memory, and there is {} to spare; take a shorter --segment, or \
         one --channel",
        Size(bytes as u64),
        Size(allowed)
    )))
}

pub(super) type Start<'a> = Box<dyn FnOnce(&Summary) -> Result<()> + 'a>;
type Callbacks<'a> = (&'a mut dyn FnMut(&Progress), &'a dyn Fn() -> bool);

struct Analysis<'a, S: Sample> {
    options: &'a Options,
    callbacks: Callbacks<'a>,
    input: Input,
    /// A piece of each channel, `room` apart, of which the frames `unused` are still to be taken.
    pieces: Buffer<S>,
    room: usize,
    unused: Range<usize>,
    mixed: Buffer<S>,
    segment: usize,
    hop: usize,
    segments: usize,
    plans: Vec<Welch<S>>,
    spectrum: Buffer<f64>,
    row: Buffer<f64>,
}

impl<'a, S: Sample<Real = f64>> Analysis<'a, S> {
    fn new(options: &'a Options, input: Input, callbacks: Callbacks<'a>) -> Result<Self> {
        let usual = if options.spectrogram { SPECTROGRAM_SEGMENT } else { POWER_SEGMENT };
        let most = input.frames.unwrap_or(usize::MAX);
        let (wanted, channels) = (options.segment.unwrap_or(usual).min(most), input.channels.len());
        // The first piece shows whether the input is too short for that segment.
        let room = wanted.max(FEWEST_SEGMENTS * SPECTROGRAM_SEGMENT).min(most);
        let samples = (room as f64 + FOOTPRINT as f64 * wanted as f64) * channels as f64;
        let bytes = (samples + room as f64 * input.width() as f64) * size_of::<S>() as f64;
        // However short it is, each channel has a plan and a name.
        check_memory(bytes + 2048.0 * channels as f64)?;
        let mut analysis = Self {
            options,
            callbacks,
            pieces: Buffer::zeroed(room * channels)?,
            room,
            unused: 0..0,
            mixed: Buffer::zeroed(room * input.width())?,
            input,
            segment: wanted,
            hop: 0,
            segments: 0,
            plans: Vec::new(),
            spectrum: Buffer::zeroed(0)?,
            row: Buffer::zeroed(0)?,
        };
        if !analysis.refill()? {
            return Err(empty(&options.input));
        }
        analysis.plan()?;
        Ok(analysis)
    }

    /// Settles on a segment that suits the first piece.
    fn plan(&mut self) -> Result<()> {
        let (options, frames, channels) =
            (self.options, self.unused.end, self.input.channels.len());
        if options.spectrogram && options.segment.is_none() {
            let fits = (frames / FEWEST_SEGMENTS).clamp(SHORTEST_SEGMENT, SPECTROGRAM_SEGMENT);
            self.segment = 1 << fits.ilog2();
        }
        self.segment = self.segment.min(frames);
        // 70% of 44100 comes out just below a whole number.
        let shared = options.overlap * self.segment as f64 * (1.0 + 4.0 * f64::EPSILON);
        self.hop = (self.segment - shared as usize).max(1);
        let window = options.window.periodic(self.segment)?;
        let plan = |_| Ok(options.planner.welch(&window, self.hop)?.with_detrend(options.detrend));
        self.plans = collect((0..channels).map(plan))?.into_iter().collect::<Result<_>>()?;
        self.spectrum = Buffer::zeroed(self.plans[0].spectrum_len())?;
        self.row = Buffer::zeroed(self.spectrum.len() * channels)?;
        Ok(())
    }

    /// Reads the next piece, unless the input is at its end.
    fn refill(&mut self) -> Result<bool> {
        let first = self.input.position;
        self.unused = 0..self.input.read(&mut self.pieces, &mut self.mixed)?;
        for (channel, piece) in self.input.channels.clone().zip(self.pieces.chunks(self.room)) {
            if !all_finite(&piece[self.unused.clone()]) {
                let at = piece.chunks(1).take_while(|sample| all_finite(sample)).count();
                let (frame, channel, value) = (first + at, channel + 1, piece[at]);
                let cause = format!(
                    "frame {frame} of channel {channel} is {value:?}, which would spoil every frequency"
                );
                return Err(Error::File { path: self.options.input.clone(), cause });
            }
        }
        let frame = self.input.channels.len().max(self.input.width()) as u64
            * self.input.description().encoding.bytes() as u64;
        let [done, total] =
            [self.input.position, self.input.frames.unwrap_or(0)].map(|n| n as u64 * frame);
        (self.callbacks.0)(&Progress { done, total, stage: "spectrum" });
        Ok(!self.unused.is_empty())
    }

    fn rate(&self) -> f64 {
        self.input.rate.unwrap_or(1.0)
    }
}

impl<S: Sample<Real = f64>> Rows for Analysis<'_, S> {
    fn next(&mut self, segments: usize) -> Result<Option<(&[f64], usize)>> {
        let lead = if self.segments == 0 { self.segment - self.hop } else { 0 };
        let mut wanted = segments.saturating_mul(self.hop).saturating_add(lead);
        while wanted > 0 && (!self.unused.is_empty() || self.refill()?) {
            if (self.callbacks.1)() {
                return Err(cancelled());
            }
            // A few segments at a time keep a job with a short hop ready to stop.
            let len = wanted.min(self.unused.len()).min(self.hop.saturating_mul(16));
            for (plan, piece) in self.plans.iter_mut().zip(self.pieces.chunks(self.room)) {
                plan.process(&piece[self.unused.start..][..len]);
            }
            (self.unused.start, wanted) = (self.unused.start + len, wanted - len);
        }
        let (found, channels, rate) =
            (self.plans[0].segments() as usize, self.plans.len(), self.rate());
        if found == 0 {
            return Ok(None);
        }
        self.segments += found;
        for (channel, plan) in self.plans.iter_mut().enumerate() {
            match self.options.scaling {
                Scaling::Density => plan.density(rate, &mut self.spectrum)?,
                Scaling::Spectrum => plan.spectrum(&mut self.spectrum)?,
            }
            plan.clear();
            if S::IS_COMPLEX {
                fftshift(&mut self.spectrum);
            }
            let bins = self.row.chunks_exact_mut(channels);
            bins.zip(&*self.spectrum).for_each(|(bin, &power)| bin[channel] = power);
        }
        Ok(Some((&self.row, found)))
    }

    fn summary(&self) -> Summary {
        let (file, options, segment) = (self.input.description(), self.options, self.segment);
        let (rate, mut warnings) = (self.rate(), file.warnings.clone());
        warnings.extend(options.reading.unused(&[file.format]));
        if let Some(wanted) = options.segment.filter(|&wanted| wanted > segment) {
            let name = options.input.display();
            warnings.push(format!(
                "{name} has only {segment} frames, so its one segment is not {wanted}"
            ));
        }
        let step = rate / segment as f64;
        let centre = file.centre_frequency.filter(|_| self.input.rate.is_some()).unwrap_or(0.0);
        let first = if S::IS_COMPLEX { centre - (segment / 2) as f64 * step } else { 0.0 };
        let (start, hop) = (segment as f64 / 2.0 / rate, self.hop as f64 / rate);
        let times = Ticks { first: start, step: hop, len: self.segments };
        Summary {
            frequencies: Ticks { first, step, len: self.spectrum.len() },
            times: if options.spectrogram { times } else { times.grouped(times.len.max(1)) },
            channels: self.input.names(),
            sample_rate: self.input.rate,
            two_sided: S::IS_COMPLEX,
            scaling: options.scaling,
            window: options.window,
            segment,
            hop: self.hop,
            segments: self.segments,
            backend: options.planner.backend().expect("it has made plans"),
            notes: file.notes.clone(),
            warnings,
        }
    }
}
