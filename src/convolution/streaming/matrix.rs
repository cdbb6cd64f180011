//! The streaming filter of several channels, y[o] = Σ h[o][i] * x[i].

use std::fmt;

use super::engine::Engine;
use super::filter::controls;
use super::{FilterLayout, Response};
use crate::kernel::collect;
use crate::transform::check_len;
use crate::{Error, Planner, Result, Sample};

/// A [`Filter`](crate::Filter) with a response from each input to each output: two by two for true
/// stereo, or one by two for a binaural source. Each channel is transformed once, however many
/// responses it meets.
///
/// ```
/// // The left input goes to both outputs; the right one to the right, a sample late.
/// let responses: [&[f32]; 4] = [&[1.0], &[], &[0.5], &[0.0, 1.0]];
/// let mut filter = radixon::Planner::new().filter_matrix(2, 2, &responses, 64)?;
/// let (mut left, mut right) = ([0.0; 2], [0.0; 2]);
/// filter.process(&[[2.0, 0.0], [3.0, 0.0]], &mut [&mut left, &mut right])?;
/// assert_eq!((left, right), ([2.0, 0.0], [1.0, 3.0]));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct FilterMatrix<S: Sample> {
    engine: Engine<S>,
}

impl Planner {
    /// Plans a streaming filter for blocks of up to `max_block` frames, in which
    /// `responses[o * inputs + i]` leads from input i to output o. Their lengths may differ, and an
    /// empty one is no connection.
    pub fn filter_matrix<S: Sample>(
        &self,
        inputs: usize,
        outputs: usize,
        responses: &[impl AsRef<[S]>],
        max_block: usize,
    ) -> Result<FilterMatrix<S>> {
        let responses = collect(responses.iter().map(AsRef::as_ref))?;
        Ok(FilterMatrix { engine: Engine::new(self, [inputs, outputs], &responses, max_block)? })
    }
}

impl<S: Sample> FilterMatrix<S> {
    controls!();

    /// The number of input channels.
    pub fn inputs(&self) -> usize {
        self.layout().cuts.inputs
    }

    /// The number of output channels.
    pub fn outputs(&self) -> usize {
        self.layout().cuts.outputs
    }

    /// Filters the next block, given as a slice for each channel. All have one length, up to the
    /// maximum. After an error the filter is as it was.
    pub fn process(
        &mut self,
        inputs: &[impl AsRef<[S]>],
        outputs: &mut [impl AsMut<[S]>],
    ) -> Result<()> {
        check_len("the list of inputs", inputs.len(), self.inputs())?;
        check_len("the list of outputs", outputs.len(), self.outputs())?;
        let len = inputs[0].as_ref().len();
        inputs.iter().try_for_each(|input| check_len("an input", input.as_ref().len(), len))?;
        outputs.iter_mut().try_for_each(|to| check_len("an output", to.as_mut().len(), len))?;
        for piece in self.engine.pieces(len)? {
            for (channel, input) in inputs.iter().enumerate() {
                let input = &input.as_ref()[piece.clone()];
                self.engine.input(channel, piece.len()).copy_from_slice(input);
            }
            self.engine.run(piece.len());
            for (channel, output) in outputs.iter_mut().enumerate() {
                let output = &mut output.as_mut()[piece.clone()];
                output.copy_from_slice(self.engine.output(channel, piece.len()));
            }
        }
        Ok(())
    }

    /// As [`process`](Self::process), on frames that each hold one sample of every channel.
    pub fn process_interleaved(&mut self, input: &[S], output: &mut [S]) -> Result<()> {
        let (inputs, outputs, actual) = (self.inputs(), self.outputs(), input.len());
        if !actual.is_multiple_of(inputs) {
            return Err(Error::Length { what: "the input", actual, expected: inputs, batch: true });
        }
        check_len("the output", output.len(), (actual / inputs).saturating_mul(outputs))?;
        for piece in self.engine.pieces(actual / inputs)? {
            for channel in 0..inputs {
                let from = input[piece.start * inputs + channel..].iter().step_by(inputs);
                let to = self.engine.input(channel, piece.len());
                to.iter_mut().zip(from).for_each(|(to, sample)| *to = *sample);
            }
            self.engine.run(piece.len());
            for channel in 0..outputs {
                let to = output[piece.start * outputs + channel..].iter_mut().step_by(outputs);
                let from = self.engine.output(channel, piece.len());
                to.zip(from).for_each(|(to, sample)| *to = *sample);
            }
        }
        Ok(())
    }
}

impl<S: Sample> fmt::Debug for FilterMatrix<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FilterMatrix({} to {}, {})", self.inputs(), self.outputs(), self.layout())
    }
}
