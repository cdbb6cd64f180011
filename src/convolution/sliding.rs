//! One kernel, made ready once, against any stretch of a signal.
//!
//! In overlap-save, a ring of N samples takes a block of the signal; its product with m taps wraps
//! around into the first m - 1 places, and the others are outputs:
//!
//! ```text
//! signal    [ m - 1 |       step        ]
//! product   [ spoilt|      outputs      ]
//! ```
//!
//! The whole transform is the case of a ring so long that one block does.

use std::sync::Arc;

use super::{Design, Method, direct};
use crate::kernel::{Buffer, Kernels, Middle, Scratch, probe};
use crate::strategy::{Product, Workers};
use crate::{Complex, Planner, Result, Sample};

/// How many bytes of output a thread takes at a time, unless a block is longer.
const TASK: usize = 256 << 10;

#[derive(Clone)]
pub(crate) struct Sliding<S: Sample> {
    design: Design,
    kernels: &'static Kernels<S::Real>,
    workers: Workers,
    /// The kernel: as it is for the direct method, and else as the spectrum of a product.
    taps: Buffer<S>,
    product: Option<Arc<Product<S::Real>>>,
    spectrum: Buffer<Complex<S::Real>>,
    work: Scratch<Complex<S::Real>>,
}

impl<S: Sample> Sliding<S> {
    /// `design` was made for this planner and sample type.
    pub(crate) fn new(planner: &Planner, design: Design) -> Result<Self> {
        let (kernels, direct) = (planner.kernels()?, design.method == Method::Direct);
        probe::<u8>(design.bytes / 2)?;
        let make = || Product::new(kernels, &design.radices, design.wrap);
        let name = || format!("{:?} {:?}", design.radices, design.wrap);
        let product = (!direct).then(|| planner.shared(name(), make)).transpose()?;
        let span = product.as_ref().map_or(0, |product| product.span());
        Ok(Self {
            kernels,
            workers: planner.workers.clone(),
            taps: Buffer::zeroed(if direct { design.taps } else { 0 })?,
            product,
            spectrum: Buffer::zeroed(span)?,
            work: Scratch::new(span * design.buffers)?,
            design,
        })
    }

    pub(crate) fn design(&self) -> &Design {
        &self.design
    }

    /// Makes a kernel of the design's length ready.
    pub(crate) fn load(&mut self, taps: &[S]) {
        assert!(taps.len() == self.design.taps);
        match &self.product {
            None => self.taps.copy_from_slice(taps),
            Some(product) => {
                product.load(&mut self.spectrum, (taps, [&[]; 2]), Middle::Keep, &self.workers)
            }
        }
    }

    /// Sets `output[i]` to Σ taps[k]·signal[start + i - k], with zeros around the signal.
    /// A design of [`Method::Fft`] serves only the lengths that it was made for.
    pub(crate) fn run(&mut self, signal: &[S], start: usize, output: &mut [S]) {
        self.run_with(signal, start, output, false);
    }

    /// As `load` and `run` with the signal as its own kernel, but with one transform for both.
    pub(crate) fn square(&mut self, signal: &[S], start: usize, output: &mut [S]) {
        let one_block = self.product.is_some() && output.len() <= self.design.step;
        if !one_block {
            self.load(signal);
        }
        self.run_with(signal, start, output, one_block);
    }

    fn run_with(&mut self, signal: &[S], start: usize, output: &mut [S], square: bool) {
        let Design { step, taps, buffers, .. } = self.design;
        let task = step * (TASK / size_of::<S>() / step).max(1);
        let Some(product) = &self.product else {
            // Long kernels make even a few outputs worth a thread.
            let (workers, task) =
                (self.workers.for_len::<S>(output.len().saturating_mul(taps) / 32), task / 8);
            return workers.run(
                (start..).step_by(task).zip(output.chunks_mut(task)),
                |(start, output)| {
                    for (start, output) in (start..).step_by(step).zip(output.chunks_mut(step)) {
                        direct::convolve(self.kernels, (signal, &self.taps), start, output, false);
                    }
                },
            );
        };
        let middle = if square { Middle::Square } else { Middle::Multiply(&self.spectrum) };
        let samples =
            |from: usize, to: usize| &signal[from.min(signal.len())..to.min(signal.len())];
        let blocks =
            |start: usize, output: &mut [S], work: &mut [Complex<S::Real>], workers: &Workers| {
                for (start, output) in (start..).step_by(step).zip(output.chunks_mut(step)) {
                    let (first, end) = ((start + 1).saturating_sub(taps), start + output.len());
                    product.load(
                        work,
                        (samples(first, end), [output, samples(end, end + step)]),
                        middle,
                        workers,
                    );
                    product.unload(work, (output, start - first), workers);
                }
            };
        if buffers == 1 || output.len() <= task {
            return blocks(start, output, &mut self.work.0, &self.workers);
        }
        let tasks = (start..).step_by(task).zip(output.chunks_mut(task));
        self.workers.for_each(
            tasks,
            (&mut self.work.0, product.span()),
            |(start, output), work| {
                blocks(start, output, work, Workers::serial());
            },
        );
    }
}
