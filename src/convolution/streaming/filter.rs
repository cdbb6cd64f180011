//! The streaming filter of one channel, y[t] = Σ taps[k]·x[t-k].

use std::fmt;

use super::engine::Engine;
use super::{FilterLayout, Response};
use crate::transform::check_len;
use crate::{Planner, Result, Sample};

/// Convolves a stream with a response of any length, block by block, and adds no latency.
///
/// Once it is made, nothing that it does allocates, frees, locks or waits for another thread, and
/// the time of a call is about in proportion to its block. Blocks may differ in length from call to
/// call. A clone has the same state, and shares the response.
///
/// To keep denormal numbers out, inputs below 2⁻⁷⁰ (in `f64`, 2⁻⁸⁰⁰) count as zero, and so do taps
/// below 2⁻⁴⁰ (2⁻⁸⁰) of the largest. That takes headroom: keep `f32` inputs below 10¹⁵.
///
/// ```
/// let mut filter = radixon::Planner::new().filter::<f32>(&[1.0, 0.0, 0.5], 64)?;
/// let mut output = [0.0; 2];
/// filter.process(&[1.0, 2.0], &mut output)?;
/// assert_eq!(output, [1.0, 2.0]);
/// filter.process(&[0.0, 0.0], &mut output)?;
/// assert_eq!(output, [0.5, 1.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Filter<S: Sample> {
    engine: Engine<S>,
}

impl Planner {
    /// Plans a streaming filter for blocks of up to `max_block` samples. There must be at least one
    /// tap, and all must be finite. It runs on the caller's thread, whatever the planner's threads.
    pub fn filter<S: Sample>(&self, taps: &[S], max_block: usize) -> Result<Filter<S>> {
        Ok(Filter { engine: Engine::new(self, [1, 1], &[taps], max_block)? })
    }
}

/// Gives a filter with the field `engine` all that does not depend on its channels.
macro_rules! controls {
    () => {
        /// The length of the longest block.
        pub fn max_block(&self) -> usize {
            self.engine.max_block
        }

        /// How the response is cut up, and what prepares others for [`swap`](Self::swap).
        pub fn layout(&self) -> &FilterLayout<S> {
            &self.engine.layout
        }

        /// Forgets all input, a NaN or an infinity too. A swap that is under way is completed.
        pub fn reset(&mut self) {
            self.engine.reset();
        }

        /// Changes to another response, with a linear crossfade over `fade` samples between the
        /// outputs that the two would have given had they always been there.
        ///
        /// Nothing is freed here, but dropping the [`Swap`](crate::Swap) or `response` may.
        ///
        /// While the filter [`is_fading`](Self::is_fading), the result is `None` and nothing changes.
        /// A response of another layout is an error.
        pub fn swap(
            &mut self,
            response: &Response<S>,
            fade: usize,
        ) -> Result<Option<crate::Swap<S>>> {
            self.engine.swap(response, fade)
        }

        /// Whether a swap is under way. Calls then take up to twice as long.
        pub fn is_fading(&self) -> bool {
            self.engine.is_fading()
        }
    };
}
pub(super) use controls;

impl<S: Sample> Filter<S> {
    controls!();

    /// Filters the next block, of any length up to the maximum, into an `output` of that length.
    /// After an error the filter is as it was.
    pub fn process(&mut self, input: &[S], output: &mut [S]) -> Result<()> {
        check_len("the output", output.len(), input.len())?;
        for piece in self.engine.pieces(input.len())? {
            output[piece.clone()].copy_from_slice(self.piece(&input[piece]));
        }
        Ok(())
    }

    /// As [`process`](Self::process), with the output in place of the input.
    pub fn process_in_place(&mut self, block: &mut [S]) -> Result<()> {
        for piece in self.engine.pieces(block.len())? {
            let output = self.piece(&block[piece.clone()]);
            block[piece].copy_from_slice(output);
        }
        Ok(())
    }

    fn piece(&mut self, input: &[S]) -> &[S] {
        self.engine.input(0, input.len()).copy_from_slice(input);
        self.engine.run(input.len());
        self.engine.output(0, input.len())
    }
}

impl<S: Sample> fmt::Debug for Filter<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Filter({})", self.layout())
    }
}
