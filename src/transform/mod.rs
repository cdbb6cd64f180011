//! The public plans of transforms.

/// Gives a plan with the fields `len` and `scales` its length and its norm.
macro_rules! length_and_norm {
    ($len:literal) => {
        #[doc = $len]
        #[expect(clippy::len_without_is_empty, reason = "a length is never 0")]
        pub fn len(&self) -> usize {
            self.len
        }

        /// Sets how the two directions are scaled.
        #[must_use]
        pub fn with_norm(self, norm: crate::Norm) -> Self {
            Self { scales: self.scales.with_norm(norm), ..self }
        }
    };
}

/// Gives a plan the four ways to run it, from its `run(io, gain)`.
macro_rules! four_directions {
    ($element:ty) => {
        /// Transforms `data` in place. Any multiple of [`len`](Self::len) elements is a batch of
        /// that many transforms.
        #[inline]
        pub fn forward(&mut self, data: &mut [$element]) -> crate::Result<()> {
            self.run(crate::kernel::Io::InPlace(data), self.scales.forward)
        }

        /// Undoes [`forward`](Self::forward).
        #[inline]
        pub fn inverse(&mut self, data: &mut [$element]) -> crate::Result<()> {
            self.run(crate::kernel::Io::InPlace(data), self.scales.inverse)
        }

        /// As [`forward`](Self::forward), into an `output` of the same length.
        #[inline]
        pub fn forward_into(
            &mut self,
            input: &[$element],
            output: &mut [$element],
        ) -> crate::Result<()> {
            self.run(super::apart(input, output)?, self.scales.forward)
        }

        /// As [`inverse`](Self::inverse), into an `output` of the same length.
        #[inline]
        pub fn inverse_into(
            &mut self,
            input: &[$element],
            output: &mut [$element],
        ) -> crate::Result<()> {
            self.run(super::apart(input, output)?, self.scales.inverse)
        }
    };
}

mod axes;
mod fft;
mod frequencies;
mod nd;
mod norm;
mod real;
mod real_nd;

pub use fft::Fft;
pub use frequencies::{
    fftfreq, fftshift, fftshift_axes, ifftshift, ifftshift_axes, next_fast_len, rfftfreq,
};
pub use nd::FftNd;
pub use norm::Norm;
pub use real::RealFft;
pub use real_nd::RealFftNd;

use crate::kernel::Io;
use crate::{Error, Result};

#[inline]
pub(crate) fn check_len(what: &'static str, actual: usize, expected: usize) -> Result<()> {
    if actual == expected {
        Ok(())
    } else {
        Err(Error::Length { what, actual, expected, batch: false })
    }
}

/// How many transforms of length `expected` an input of `actual` elements is.
#[inline]
fn batch(actual: usize, expected: usize) -> Result<usize> {
    match actual {
        _ if actual == expected => Ok(1),
        _ if actual.is_multiple_of(expected) => Ok(actual / expected),
        _ => Err(Error::Length { what: "the input", actual, expected, batch: true }),
    }
}

#[inline]
fn apart<'a, E>(input: &'a [E], output: &'a mut [E]) -> Result<Io<'a, E>> {
    check_len("the output", output.len(), input.len())?;
    Ok(Io::Apart(input, output))
}

/// Refuses axes that `shape` lacks, or that are given twice.
fn check_axes(shape: &[usize], axes: &[usize]) -> Result<()> {
    for (i, axis) in axes.iter().enumerate() {
        if *axis >= shape.len() {
            return Err(Error::Invalid(format!("an array of shape {shape:?} has no axis {axis}")));
        }
        if axes[..i].contains(axis) {
            return Err(Error::Invalid(format!("axis {axis} is given twice")));
        }
    }
    Ok(())
}
