//! The arrays that all contenders of one race share, and the data that they start from.
//!
//! An unscaled transform multiplies the size of its data by √n, so one that overwrites its input
//! would soon be timed on infinities. The data therefore starts tiny, and is put back, outside the
//! clock, before it can have grown too large.

use std::{ptr, slice};

use rivals::{Aligned, Case, Form, Kind, Precision, Slots};

/// Transforms start from values near 2^-60, whose rounding errors are still normal in `f32`...
const START_BITS: i32 = -60;
/// ...and may grow to 2^100.
const END_BITS: i32 = 100;

/// Short transforms take turns over this many bytes of separate arrays. On a single one, each run
/// in place would wait for the last, and time a latency where the others time a throughput.
const TURN_BYTES: usize = 2048;

/// The arrays of one race.
pub struct Arena {
    case: Case,
    source: Aligned,
    input: Aligned,
    output: Aligned,
    stride: usize,
    count: usize,
    /// The offset at which `input` holds a copy of `source`, if it does.
    fresh: Option<usize>,
}

impl Arena {
    pub fn new(case: &Case) -> Self {
        let (input_len, output_len) = case.scalars();
        let stride = (input_len.max(output_len) * case.precision.bytes()).next_multiple_of(64);
        let count = (TURN_BYTES / stride).max(1);
        let array = || Aligned::new(count * stride + 64);
        let (source, input, output) = (array(), array(), array());

        let scale = if case.kind == Kind::Convolution { 1.0 } else { 2f64.powi(START_BITS) };
        let mut state = 1u64;
        for index in 0..input_len {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let mut value = scale * (state as i64 as f64) / i64::MAX as f64;
            // The spectrum of real data is real at DC and at Nyquist.
            if case.kind == Kind::RealInverse && (index == 1 || index == case.points() + 1) {
                value = 0.0;
            }
            // SAFETY: the index is within one stride.
            unsafe {
                match case.precision {
                    Precision::Single => *source.start().cast::<f32>().add(index) = value as f32,
                    Precision::Double => *source.start().cast::<f64>().add(index) = value,
                }
            }
        }
        Self { case: case.clone(), source, input, output, stride, count, fresh: None }
    }

    /// The arrays, `offset` bytes past a 64-byte boundary, for a use that may overwrite them.
    pub fn slots(&mut self, offset: usize) -> Slots {
        assert!(offset < 64);
        self.fresh = None;
        let [input, output] =
            [&self.input, &self.output].map(|array| array.start().wrapping_add(offset));
        Slots { input, output, stride: self.stride, count: self.count }
    }

    /// The same, with the starting data in each input, for a run that `consumes` it or not.
    pub fn filled(&mut self, offset: usize, consumes: bool) -> Slots {
        let fresh = self.fresh == Some(offset);
        let slots = self.slots(offset);
        for slot in 0..if fresh { 0 } else { slots.count } {
            // SAFETY: the arrays are distinct, and have room for every slot at any offset.
            unsafe {
                let input = slots.input.add(slot * slots.stride);
                ptr::copy_nonoverlapping(self.source.start(), input, slots.stride);
            }
        }
        self.fresh = (!consumes).then_some(offset);
        slots
    }

    /// Zeroes the output, so that a run that writes nothing cannot pass with another's result.
    pub fn clear_output(&mut self) {
        // SAFETY: this is the size of the array.
        unsafe { self.output.start().write_bytes(0, self.count * self.stride + 64) }
    }

    /// How many times a transform may be applied to its own result.
    pub fn safe_passes(&self) -> usize {
        // One bit more than √n covers the real transforms, which count each frequency twice.
        let growth = (self.case.points() as f64).log2() / 2.0 + 1.0;
        (f64::from(END_BITS - START_BITS) / growth) as usize
    }

    /// The result of the last run in `form`.
    pub fn result(&self, offset: usize, form: Form) -> impl Iterator<Item = f64> {
        let array = if form == Form::InPlace { &self.input } else { &self.output };
        let (start, len) = (array.start().wrapping_add(offset), self.case.scalars().1);
        // SAFETY: one of the slices is empty, and the other is within the first slot.
        let (singles, doubles) = unsafe {
            (
                slice::from_raw_parts(start.cast::<f32>(), self.case.precision.pick(len, 0)),
                slice::from_raw_parts(start.cast::<f64>(), self.case.precision.pick(0, len)),
            )
        };
        singles.iter().map(|&value| f64::from(value)).chain(doubles.iter().copied())
    }
}
