//! The running filter: the inputs' recent past, the outputs' near future, and the crossfade.
//!
//! There are two *voices*, each a response with outputs of its own. They share the inputs and their
//! spectra, so a response that is swapped in has heard all that went before. While both sound,
//! y = old + g·(new - old), where g rises in a straight line from 0 to 1.

use std::ops::Range;

use super::Swap;
use super::levels::flush_input;
use super::response::{FilterLayout, Response};
use super::stage::Stage;
use crate::kernel::streaming::{Products, resident};
use crate::kernel::{Buffer, Kernels};
use crate::sample::{scalars, scalars_mut};
use crate::{Complex, Error, Float, Planner, Result, Sample};

/// The longest piece that is worked on at once: no head is longer.
const PIECE: usize = 256;
/// How many taps of a head are summed apart, which keeps its rounding error near a transform's.
const RUN: usize = 64;

/// For each channel a ring of samples, whose length every block divides.
#[derive(Clone)]
pub(super) struct Rings<S: Sample> {
    samples: Buffer<S>,
    len: usize,
}

impl<S: Sample> Rings<S> {
    /// Before each ring there is room to repeat its last [`PIECE`], and one can be read after it.
    fn new(channels: usize, len: usize) -> Result<Self> {
        let total = channels.saturating_mul(PIECE + len).saturating_add(PIECE);
        Ok(Self { samples: resident(total)?, len })
    }

    fn start(&self, channel: usize) -> usize {
        channel * (PIECE + self.len) + PIECE
    }

    /// `len` samples from `position`, which is less than one turn past the end.
    pub(super) fn at(&mut self, channel: usize, position: usize, len: usize) -> &mut [S] {
        let start = self.start(channel) + position.checked_sub(self.len).unwrap_or(position);
        &mut self.samples[start..][..len]
    }

    /// `len` samples from `distance` before `position`; all on one side of the end.
    pub(super) fn before(
        &self,
        channel: usize,
        position: usize,
        distance: usize,
        len: usize,
    ) -> &[S] {
        let position = position.checked_sub(distance).unwrap_or(position + self.len - distance);
        &self.samples[self.start(channel) + position..][..len]
    }

    /// What `taps` taps meet on their way to the `len` outputs from `position`.
    fn reach(&self, channel: usize, position: usize, taps: usize, len: usize) -> &[S] {
        &self.samples[self.start(channel) + position + 1 - taps..][..len + taps - 1]
    }

    fn repeat_ends(&mut self) {
        let rings = self.samples.chunks_exact_mut(PIECE + self.len);
        rings.for_each(|ring| ring.copy_within(self.len.., 0));
    }
}

#[derive(Clone)]
pub(super) struct Voice<S: Sample> {
    pub(super) response: Response<S>,
    /// What the stages have added up for the outputs to come.
    pub(super) sums: Rings<S>,
    pub(super) sounding: bool,
    /// For how many more samples `sums` may hold something, once it is silent.
    residue: usize,
}

/// A crossfade from the first voice to the second, in samples since the swap.
#[derive(Clone, Copy)]
struct Fade {
    now: usize,
    start: usize,
    len: usize,
}

#[derive(Clone)]
pub(super) struct Engine<S: Sample> {
    pub(super) layout: FilterLayout<S>,
    pub(super) max_block: usize,
    kernels: &'static Kernels<S::Real>,
    history: Rings<S>,
    /// Where in the rings the next sample goes.
    now: usize,
    /// No piece crosses a multiple of this, the shortest block.
    quantum: usize,
    stages: Vec<Stage<S>>,
    voices: [Voice<S>; 2],
    /// Which voice is heard, or is fading out.
    current: usize,
    fade: Option<Fade>,
    /// What one head adds to a piece.
    direct: Buffer<S>,
    /// The latest piece of each output.
    outputs: Buffer<S>,
}

impl<S: Sample> Engine<S> {
    pub(super) fn new(
        planner: &Planner,
        [inputs, outputs]: [usize; 2],
        responses: &[&[S]],
        max_block: usize,
    ) -> Result<Self> {
        if max_block == 0 {
            return Err(Error::Invalid(
                "the longest block must be at least 1 sample, not 0".into(),
            ));
        }
        let layout = FilterLayout::new(planner, [inputs, outputs], responses, max_block)?;
        let (response, stages) = (layout.prepare_matrix(responses)?, &layout.cuts.stages);
        // A stage still reads two blocks while a third arrives.
        let len = 3 * stages.iter().map(|stage| stage.block).fold(PIECE, usize::max);
        let voice = |sounding| {
            let (response, sums) = (response.clone(), Rings::new(outputs, len)?);
            Ok(Voice { response, sums, sounding, residue: 0 })
        };
        let products = Products::new(planner.token()?);
        let stage = |index| Stage::new(&layout, index, products);
        Ok(Self {
            max_block,
            kernels: planner.kernels()?,
            history: Rings::new(inputs, len)?,
            now: 0,
            quantum: stages.first().map_or(PIECE, |stage| stage.block),
            stages: (0..stages.len()).map(stage).collect::<Result<_>>()?,
            voices: [voice(true)?, voice(false)?],
            current: 0,
            fade: None,
            direct: resident(PIECE)?,
            outputs: resident(outputs * PIECE)?,
            layout,
        })
    }

    /// Cuts a block into pieces. For each in turn, the caller fills every [`input`](Self::input),
    /// calls [`run`](Self::run), and reads every [`output`](Self::output).
    pub(super) fn pieces(&self, len: usize) -> Result<impl Iterator<Item = Range<usize>> + use<S>> {
        if len > self.max_block {
            let what = "the block, which must not be longer than max_block,";
            return Err(Error::Length {
                what,
                actual: len,
                expected: self.max_block,
                batch: false,
            });
        }
        let (quantum, mut start) = (self.quantum, 0);
        let mut end = quantum - (self.now & (quantum - 1));
        Ok(std::iter::from_fn(move || {
            let piece = start..end.min(len);
            (start, end) = (end, end + quantum);
            (!piece.is_empty()).then_some(piece)
        }))
    }

    pub(super) fn input(&mut self, channel: usize, len: usize) -> &mut [S] {
        self.history.at(channel, self.now, len)
    }

    pub(super) fn output(&self, channel: usize, len: usize) -> &[S] {
        &self.outputs[channel * PIECE..][..len]
    }

    pub(super) fn run(&mut self, len: usize) {
        let (inputs, outputs) = (self.layout.cuts.inputs, self.layout.cuts.outputs);
        (0..inputs).for_each(|input| flush_input(self.input(input, len)));
        for output in 0..outputs {
            self.add_heads(output, len);
            self.mix(output, len);
        }
        for voice in self.voices.iter_mut().filter(|voice| voice.sounding || voice.residue > 0) {
            (0..outputs).for_each(|output| voice.sums.at(output, self.now, len).fill(S::default()));
            voice.residue = voice.residue.saturating_sub(len);
        }
        self.now += len;
        if self.now == self.history.len {
            self.history.repeat_ends();
            self.now = 0;
        }
        for stage in &mut self.stages {
            stage.advance(self.now, &self.history, &mut self.voices);
        }
        self.advance_fade(len);
    }

    fn add_heads(&mut self, output: usize, len: usize) {
        // The kernel is many times slower on odd ends than on four whole vectors, so it runs on
        // into stale samples. Only outputs that are dropped depend on them.
        let unit = 4 * self.kernels.lanes * size_of::<Complex<S::Real>>() / size_of::<S>();
        let direct = &mut self.direct[..len.next_multiple_of(unit)];
        for voice in self.voices.iter_mut().filter(|voice| voice.sounding) {
            for input in 0..self.layout.cuts.inputs {
                let taps = &voice.response.path(output, input).head;
                for (index, run) in taps.chunks(RUN).enumerate() {
                    let reach = index * RUN + run.len();
                    let signal = self.history.reach(input, self.now, reach, direct.len());
                    self.kernels.fir(
                        &signal[..direct.len() + run.len() - 1],
                        run,
                        direct,
                        index > 0,
                    );
                }
                if !taps.is_empty() {
                    let sums = voice.sums.at(output, self.now, len).iter_mut();
                    sums.zip(&*direct).for_each(|(sum, &term)| *sum = *sum + term);
                }
            }
        }
    }

    fn mix(&mut self, output: usize, len: usize) {
        let [(old, old_lift), (new, new_lift)] = [self.current, 1 - self.current].map(|voice| {
            let Voice { sums, response, .. } = &self.voices[voice];
            (scalars(sums.before(output, self.now, 0, len)), response.lift)
        });
        let to = scalars_mut(&mut self.outputs[output * PIECE..][..len]);
        to.iter_mut().zip(old).for_each(|(to, &sum)| *to = old_lift.lower(sum));
        let Some(fade) = self.fade else { return };
        let (parts, slope) = (size_of::<S>() / size_of::<S::Real>(), 1.0 / (fade.len as f64 + 1.0));
        let first = fade.start.saturating_sub(fade.now).min(len);
        for (part, (to, &sum)) in to.iter_mut().zip(new).enumerate().skip(first * parts) {
            let (elapsed, new) = (fade.now + part / parts - fade.start, new_lift.lower(sum));
            let gain = S::Real::from_f64((elapsed + 1) as f64 * slope);
            *to = if elapsed < fade.len { *to + gain * (new - *to) } else { new };
        }
    }

    fn advance_fade(&mut self, len: usize) {
        let Some(fade) = &mut self.fade else { return };
        fade.now += len;
        if fade.now >= fade.start.saturating_add(fade.len) {
            self.end_fade();
        }
    }

    fn end_fade(&mut self) {
        if self.fade.take().is_some() {
            let old = &mut self.voices[self.current];
            (old.sounding, old.residue) = (false, self.history.len);
            self.current = 1 - self.current;
        }
    }

    pub(super) fn is_fading(&self) -> bool {
        self.fade.is_some()
    }

    pub(super) fn swap(&mut self, response: &Response<S>, len: usize) -> Result<Option<Swap<S>>> {
        if response.cuts != self.layout.cuts {
            let cause = "the response was prepared for a filter of another layout; \
                         prepare it with this filter's own";
            return Err(Error::Invalid(cause.into()));
        }
        if self.is_fading() {
            return Ok(None);
        }
        // Until then the new voice's sums lack the blocks that were begun without it, and may have
        // something left of its former response.
        let start = self.stages.last().map_or(0, |stage| stage.next_output(self.now));
        let voice = &mut self.voices[1 - self.current];
        let _retired = std::mem::replace(&mut voice.response, response.clone());
        voice.sounding = true;
        self.fade = Some(Fade { now: 0, start, len });
        self.advance_fade(0);
        Ok(Some(Swap { delay: start, _retired }))
    }

    pub(super) fn reset(&mut self) {
        self.end_fade();
        self.now = 0;
        self.history.samples.fill(S::default());
        self.stages.iter_mut().for_each(Stage::reset);
        for voice in self.voices.iter_mut().filter(|voice| voice.sounding || voice.residue > 0) {
            voice.sums.samples.fill(S::default());
            voice.residue = 0;
        }
    }
}
