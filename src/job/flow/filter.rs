//! A kernel against a signal that arrives some frames at a time.

use super::channels;
use crate::convolution::{Design, Sliding};
use crate::job::input::Input;
use crate::job::method::{gather, scatter};
use crate::job::options::{Operation, Options};
use crate::job::output::Finiteness;
use crate::kernel::Buffer;
use crate::{Result, Sample};

/// The kernel's channels, and the latest frames of the signal's.
pub struct Filter<S: Sample> {
    pub taps: usize,
    sliders: Vec<Sliding<S>>,
    lines: Vec<Buffer<S>>,
    /// The frames in each of `lines`.
    held: usize,
    result: Buffer<S>,
}

impl<S: Sample> Filter<S> {
    pub fn new(
        kernel: &Input,
        design: &Design,
        (round, inputs): (usize, usize),
        finiteness: &Finiteness,
        options: &Options,
    ) -> Result<Self> {
        let (all, kernels) =
            (kernel.read::<S>(finiteness.of_input(&kernel.file))?, channels(&kernel.file));
        let taps = all.len() / kernels;
        let mut line = Buffer::zeroed(taps)?;
        let slider = |channel: usize| {
            gather(&all[channel..], &[(taps, kernels)], &mut line);
            if options.operation == Operation::Correlate {
                line.reverse();
                line.iter_mut().for_each(|x| *x = x.conj());
            }
            let mut slider = Sliding::new(&options.planner, design.clone())?;
            slider.load(&line);
            Ok(slider)
        };
        let sliders = (0..kernels).map(slider).collect::<Result<_>>()?;
        let lines = (0..inputs).map(|_| Buffer::zeroed(taps - 1 + round)).collect::<Result<_>>()?;
        Ok(Self { taps, sliders, lines, held: 0, result: Buffer::zeroed(round)? })
    }

    pub fn take(&mut self, frames: &[S]) {
        let inputs = self.lines.len();
        let (kept, new) = (self.held.min(self.taps - 1), frames.len() / inputs);
        for (channel, line) in self.lines.iter_mut().enumerate() {
            line.copy_within(self.held - kept..self.held, 0);
            gather(
                frames.get(channel..).unwrap_or_default(),
                &[(new, inputs)],
                &mut line[kept..kept + new],
            );
        }
        self.held = kept + new;
    }

    /// Fills `frames` with those of the full result from `start` on, once `read` have been taken.
    pub fn give(&mut self, start: usize, read: usize, frames: &mut [S], outputs: usize) {
        let (result, kernels) = (&mut self.result[..frames.len() / outputs], self.sliders.len());
        for output in 0..outputs {
            let line = &self.lines[output % self.lines.len()][..self.held];
            self.sliders[output % kernels].run(line, start - (read - self.held), result);
            scatter(result, &[(result.len(), outputs)], &mut frames[output..]);
        }
    }
}
