//! One sweep of a long signal past a short kernel, in memory that does not depend on the signal.
//!
//! A step reads again the last frames of the step before, as many as the kernel reaches back. So
//! steps are independent: they can be resumed, or shared among ranks, with no state to save.

use std::ops::Range;

use wide::bytemuck::cast_slice_mut;

use super::{Boxes, Inner, Means, Needs, Scheme, Sweep, cheapest, gather, scatter};
use crate::convolution::{Design, Sliding, Window};
use crate::job::io::Sequence;
use crate::job::sweep::Runner;
use crate::kernel::Buffer;
use crate::{Method, Mode, Result, Sample};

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

    /// The ways to slide the kernel along by `method`.
    fn designs<S: Sample>(&self, method: Inner, means: &Means) -> impl Iterator<Item = Design> {
        let (signal, taps) = (self.signal.0, self.kernel.0);
        let window = Window {
            start: self.window.start,
            len: self.window.len(),
            ..Window::new(signal, taps, Mode::Full, false)
        };
        let designs = Design::all::<S>(&means.planner, signal, taps, window).unwrap_or_default();
        designs.into_iter().filter(move |design| design.method == Method::from(method))
    }

    fn design<S: Sample>(&self, scheme: Scheme, means: &Means) -> (Design, Sweep, usize) {
        let Scheme::Stream { frames, block, method } = scheme else {
            unreachable!("it is a stream")
        };
        let design =
            self.designs::<S>(method, means).min_by_key(|design| design.step.abs_diff(block));
        let design = design.expect("every method has a design");
        let sweep = self.sweep::<S>(frames, &design);
        (design, sweep, frames)
    }

    pub fn needs<S: Sample>(&self, scheme: Scheme, means: &Means) -> Needs {
        Needs::of(&self.design::<S>(scheme, means).1, means)
    }

    fn sweep<S: Sample>(&self, frames: usize, design: &Design) -> Sweep {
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
            tables: kernels.saturating_mul(design.bytes).saturating_add(lines * size_of::<S>()),
            cycles: design.cost * self.channels() as f64,
            ..Sweep::PLAIN
        }
    }

    pub fn choose<S: Sample>(&self, method: Inner, means: &Means) -> Option<Scheme> {
        let choices = self.designs::<S>(method, means).flat_map(|design| {
            let blocks = Boxes::choices(&[self.window.len().div_ceil(design.step)]);
            blocks.map(move |blocks| {
                let frames = self.window.len().min(blocks * design.step);
                (
                    Scheme::Stream { frames, block: design.step, method },
                    self.sweep::<S>(frames, &design),
                )
            })
        });
        cheapest(choices, means, |(_, sweep)| Needs::of(sweep, means)).map(|(scheme, _)| scheme)
    }

    pub fn run<S: Sample>(
        &self,
        scheme: Scheme,
        [signal, kernel, output]: [&Sequence<S>; 3],
        runner: &mut Runner,
    ) -> Result<()> {
        let (design, sweep, frames) = self.design::<S>(scheme, runner.means);
        let mut sliders = self.load(kernel, &design, runner)?;
        let (inputs, outputs) = (self.signal.1, self.channels());
        let split = self.reach(frames) * inputs;
        let line = |len| Buffer::<S>::zeroed(if outputs > 1 { len } else { 0 });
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
                    sliders[0].run(&from[..read.len()], start, &mut to[..written.len()]);
                    return Ok(());
                }
                let (line_in, line_out) =
                    (&mut line_in[..read.len()], &mut line_out[..written.len()]);
                for output in 0..outputs {
                    gather(&from[output % inputs..], &[(read.len(), inputs)], line_in);
                    sliders[output % self.kernel.1].run(line_in, start, line_out);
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
    fn load<S: Sample>(
        &self,
        kernel: &Sequence<S>,
        design: &Design,
        runner: &mut Runner,
    ) -> Result<Vec<Sliding<S>>> {
        let (taps, channels) = self.kernel;
        let (mut all, mut line) = (Buffer::zeroed(taps * channels)?, Buffer::zeroed(taps)?);
        kernel.read(0, &mut all, &mut runner.crew)?;
        let sliders = (0..channels).map(|channel| {
            gather(&all[channel..], &[(taps, channels)], &mut line);
            let mut slider = Sliding::new(&runner.means.planner, design.clone())?;
            slider.load(&line);
            Ok(slider)
        });
        sliders.collect()
    }
}
