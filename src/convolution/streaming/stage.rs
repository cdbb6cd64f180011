//! One run of equal partitions: Y = Σ H[p]·X[now - p], with X the spectra of the latest blocks.
//!
//! The work on a block is a fixed series of steps of about equal cost. With r rows, they are
//!
//! ```text
//! for each input     r gathers, r forward transforms
//! for each output    for each row: the products of each input, in groups; a backward transform
//!                    r scatters
//! ```
//!
//! and at any time as large a share of them is done as has arrived of the next block.

use std::sync::Arc;

use super::engine::{Rings, Voice};
use super::layout::Partitions;
use super::response::FilterLayout;
use super::transform::Transform;
use crate::kernel::Buffer;
use crate::kernel::streaming::{Products, resident};
use crate::{Complex, Result, Sample};

/// How many terms a step of products has, unless two rows are more: they take a transform's time.
const GROUP: usize = 2048;

#[derive(Clone)]
pub(super) struct Stage<S: Sample> {
    /// Its place in the layout.
    index: usize,
    partitions: Partitions,
    transform: Arc<Transform<S>>,
    products: Products<S::Real>,
    inputs: usize,
    /// The partitions in a step of products.
    group: usize,
    /// How many steps a block takes, and how many of them are done.
    steps: usize,
    done: usize,
    /// Where in the rings the block ends that is being worked on.
    end: usize,
    /// The inputs' spectra: by input, then row, then slot, then column. Older ones follow the
    /// `newest` slot, around the end.
    spectra: Buffer<Complex<S::Real>>,
    newest: usize,
    /// How many slots were filled since the last reset, which thus need not clear any.
    filled: usize,
    /// One for each voice; the inputs pass through the first.
    work: [Buffer<Complex<S::Real>>; 2],
    scratch: Buffer<Complex<S::Real>>,
}

impl<S: Sample> Stage<S> {
    pub(super) fn new(
        layout: &FilterLayout<S>,
        index: usize,
        products: Products<S::Real>,
    ) -> Result<Self> {
        let (partitions, transform) = (layout.cuts.stages[index], layout.transforms[index].clone());
        let (inputs, outputs) = (layout.cuts.inputs, layout.cuts.outputs);
        let group = (GROUP / transform.width).max(2);
        let per_output = inputs * partitions.count.div_ceil(group) + 2;
        let steps = transform.rows * (2 * inputs + outputs * per_output);
        Ok(Self {
            index,
            partitions,
            products,
            inputs,
            group,
            steps,
            done: steps,
            end: 0,
            spectra: resident(inputs.saturating_mul(partitions.count * transform.len()))?,
            newest: 0,
            filled: 0,
            work: [resident(transform.span())?, resident(transform.span())?],
            scratch: resident(transform.scratch())?,
            transform,
        })
    }

    pub(super) fn reset(&mut self) {
        (self.done, self.newest, self.filled) = (self.steps, 0, 0);
    }

    /// How many samples after `now` the output of the next block starts.
    pub(super) fn next_output(&self, now: usize) -> usize {
        self.partitions.offset - now % self.partitions.block
    }

    /// Does what is due now that the input has reached `now`. No block's end may be skipped.
    pub(super) fn advance(&mut self, now: usize, history: &Rings<S>, voices: &mut [Voice<S>]) {
        let Partitions { block, offset, count } = self.partitions;
        let phase = now & (block - 1);
        if phase > 0 {
            let due = (self.steps as u64 * phase as u64) >> block.trailing_zeros();
            return self.work_until(due as usize, history, voices);
        }
        self.work_until(self.steps, history, voices);
        (self.done, self.end, self.filled) = (0, now, count.min(self.filled + 1));
        self.newest = self.newest.checked_sub(1).unwrap_or(count - 1);
        if offset == block {
            self.work_until(self.steps, history, voices);
        }
    }

    fn work_until(&mut self, due: usize, history: &Rings<S>, voices: &mut [Voice<S>]) {
        let analysis = 2 * self.transform.rows * self.inputs;
        while self.done < due {
            match self.done.checked_sub(analysis) {
                None => self.analyse(self.done, history),
                Some(step) => {
                    for (slot, voice) in voices.iter_mut().enumerate().filter(|v| v.1.sounding) {
                        self.synthesise(step, slot, voice);
                    }
                }
            }
            self.done += 1;
        }
    }

    /// One step from the inputs to their spectra.
    fn analyse(&mut self, step: usize, history: &Rings<S>) {
        let (Partitions { block, count, .. }, transform) = (self.partitions, &*self.transform);
        let (input, step) = (step / (2 * transform.rows), step % (2 * transform.rows));
        let Some(row) = step.checked_sub(transform.rows) else {
            let blocks = [2, 1].map(|age| history.before(input, self.end, age * block, block));
            return transform.gather(blocks, step, &mut self.work[0]);
        };
        let slot = (input * transform.rows + row) * count + self.newest;
        let spectrum = &mut self.spectra[slot * transform.width..][..transform.width];
        transform.forward(&mut self.work[0], row, spectrum, &mut self.scratch);
    }

    /// One step from those spectra to the outputs of a voice.
    fn synthesise(&mut self, step: usize, slot: usize, voice: &mut Voice<S>) {
        let (Partitions { block, offset, count }, transform) = (self.partitions, &*self.transform);
        let (Transform { rows, width, .. }, work) = (transform, &mut self.work[slot]);
        let groups = count.div_ceil(self.group);
        let per_row = self.inputs * groups + 1;
        let (output, step) = (step / (rows * (per_row + 1)), step % (rows * (per_row + 1)));
        if let Some(panel) = step.checked_sub(rows * per_row) {
            let to = voice.sums.at(output, self.end + offset - block, block);
            return transform.scatter(work, panel, to);
        }
        let (row, step) = (step / per_row, step % per_row);
        if step == per_row - 1 {
            return transform.backward(work, row, &mut self.scratch);
        }
        let sum = transform.row(work, row);
        if step == 0 {
            sum.fill(Complex::default());
        }
        let (input, first) = (step / groups, step % groups * self.group);
        let taps = &voice.response.path(output, input).spectra[self.index];
        let present = taps.len() / transform.len();
        let end = (first + self.group).min(present).min(self.filled);
        let wrap = count - self.newest;
        let (signal, taps) =
            (&self.spectra[(input * rows + row) * count * width..], &taps[row * present * width..]);
        for ages in [first..end.min(wrap), first.max(wrap)..end] {
            if !ages.is_empty() {
                let (slot, len) = ((self.newest + ages.start) % count, ages.len() * width);
                let taps = &taps[ages.start * width..][..len];
                self.products.add(sum, &signal[slot * width..][..len], taps);
            }
        }
    }
}
