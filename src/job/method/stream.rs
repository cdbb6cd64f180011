//! One sweep of a long signal past a short kernel, in memory that does not depend on the signal.
//!
//! A step reads again the last frames of the step before, as many as the kernel reaches back. So
//! steps are independent: they can be resumed, or shared among ranks, with no state to save.

use std::ops::Range;

use wide::bytemuck::cast_slice_mut;

use super::arithmetic::{Price, Slider};
use super::{Arithmetic, Boxes, Inner, Means, Needs, Scheme, Sweep, cheapest, gather, scatter};
use crate::Result;
use crate::job::io::Sequence;
use crate::job::sweep::Runner;
use crate::kernel::Buffer;

/// Frames and channels.
pub type Extent = (usize, usize);

pub struct Stream {
    pub signal: Extent,
    pub kernel: Extent,
    /// The frames of the full convolution that are kept.
    pub window: Range<usize>,
    /// The bytes in the files of the signal and the output.
    pub bytes: [u64; 2],
    /// The bytes of them that lie together.
    pub piece: usize,
}

impl Stream {
    fn channels(&self) -> usize {
        self.signal.1.max(self.kernel.1)
    }

    /// The frames of the signal that a step of `frames` needs, at most.
    fn reach(&self, frames: usize) -> usize {
        (frames + self.kernel.0 - 1).min(self.signal.0)
    }

    /// The frames of a step, the way to compute them, and the sweep that `scheme` stands for.
    fn outline<A: Arithmetic>(
        &self,
        numbers: &A,
        scheme: Scheme,
        means: &Means,
    ) -> (usize, (Inner, usize), Sweep) {
        let Scheme::Stream { frames, block, method } = scheme else {
            unreachable!("it is a stream")
        };
        let blocks = numbers.blocks(self, method, &means.planner).into_iter();
        let nearest = blocks.min_by_key(|(step, _)| step.abs_diff(block));
        let (block, price) = nearest.expect("every method has a block");
        (frames, (method, block), self.sweep::<A::Sample>(frames, price))
    }

    pub fn needs(&self, numbers: &impl Arithmetic, scheme: Scheme, means: &Means) -> Needs {
        Needs::of(&self.outline(numbers, scheme, means).2, means)
    }

    fn sweep<S>(&self, frames: usize, price: Price) -> Sweep {
        let (taps, kernels) = self.kernel;
        let (reach, steps) = (self.reach(frames), self.window.len().div_ceil(frames));
        let lines = if self.channels() > 1 { reach + frames } else { 0 };
        // The taps are gone before the sweep starts, so they can have the memory of its buffers.
        let buffer = reach * self.signal.1 + frames * self.channels();
        let reread = (steps as f64 * reach as f64 / self.signal.0 as f64).max(1.0);
        Sweep {
            stage: "streaming",
            steps,
            traffic: (self.bytes[0] as f64 * reread) as u64 + self.bytes[1],
            piece: self.piece.min(frames * self.channels() * size_of::<S>()),
            buffer: buffer.max(taps * (kernels + 1)) * size_of::<S>(),
            tables: kernels.saturating_mul(price.bytes).saturating_add(lines * size_of::<S>()),
            cycles: price.cycles * self.channels() as f64,
            ..Sweep::PLAIN
        }
    }

    pub fn choose<A: Arithmetic>(
        &self,
        numbers: &A,
        method: Inner,
        means: &Means,
    ) -> Option<Scheme> {
        let choices =
            numbers.blocks(self, method, &means.planner).into_iter().flat_map(|(block, price)| {
                Boxes::choices(&[self.window.len().div_ceil(block)]).map(move |blocks| {
                    let frames = self.window.len().min(blocks * block);
                    (
                        Scheme::Stream { frames, block, method },
                        self.sweep::<A::Sample>(frames, price),
                    )
                })
            });
        cheapest(choices, means, |(_, sweep)| Needs::of(sweep, means)).map(|(scheme, _)| scheme)
    }

    pub fn run<A: Arithmetic>(
        &self,
        numbers: &A,
        scheme: Scheme,
        [signal, kernel, output]: [&Sequence<A::Sample>; 3],
        runner: &mut Runner,
    ) -> Result<()> {
        let (frames, way, sweep) = self.outline(numbers, scheme, runner.means);
        let mut sliders = self.load(numbers, way, kernel, runner)?;
        let (inputs, outputs) = (self.signal.1, self.channels());
        let split = self.reach(frames) * inputs;
        let line = |len| Buffer::<A::Sample>::zeroed(if outputs > 1 { len } else { 0 });
        let (mut line_in, mut line_out) = (line(self.reach(frames))?, line(frames)?);
        // The frames of the signal that a step reads, and those of the output that it writes.
        let ranges = |step: usize| {
            let start = self.window.start + step * frames;
            let end = self.window.end.min(start + frames);
            ((start + 1).saturating_sub(self.kernel.0)..end.min(self.signal.0), start..end)
        };
        runner.sweep(
            &sweep,
            &mut |step, buffer, crew| {
                let read = ranges(step).0;
                signal.read(
                    read.start * inputs,
                    &mut cast_slice_mut(buffer)[..read.len() * inputs],
                    crew,
                )
            },
            &mut |step, buffer| {
                let (read, written) = ranges(step);
                let (from, to) = cast_slice_mut(buffer).split_at_mut(split);
                let start = written.start - read.start;
                if outputs == 1 {
                    return sliders[0](&from[..read.len()], start, &mut to[..written.len()]);
                }
                let (line_in, line_out) =
                    (&mut line_in[..read.len()], &mut line_out[..written.len()]);
                for output in 0..outputs {
                    gather(&from[output % inputs..], &[(read.len(), inputs)], line_in);
                    sliders[output % self.kernel.1](line_in, start, line_out)?;
                    scatter(line_out, &[(written.len(), outputs)], &mut to[output..]);
                }
                Ok(())
            },
            &mut |step, buffer, crew| {
                let written = ranges(step).1;
                let samples = &cast_slice_mut(buffer)[split..][..written.len() * outputs];
                output.write(written.start * outputs, samples, crew)
            },
        )
    }

    /// Prepares each channel of the kernel.
    fn load<A: Arithmetic>(
        &self,
        numbers: &A,
        way: (Inner, usize),
        kernel: &Sequence<A::Sample>,
        runner: &mut Runner,
    ) -> Result<Vec<Slider<A::Sample>>> {
        let (taps, channels) = self.kernel;
        let (mut all, mut line) = (Buffer::zeroed(taps * channels)?, Buffer::zeroed(taps)?);
        kernel.read(0, &mut all, &mut runner.crew)?;
        let sliders = (0..channels).map(|channel| {
            gather(&all[channel..], &[(taps, channels)], &mut line);
            numbers.slider(self, way, &line, &runner.means.planner)
        });
        sliders.collect()
    }
}
