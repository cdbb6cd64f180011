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

/// Gives a plan the four ways to run it: from an expression, or from its `run(io, gain)`.
macro_rules! four_directions {
    ($element:ty) => {
        four_directions!($element, |plan, io, inverse| {
            plan.run(io, if inverse { plan.scales.inverse } else { plan.scales.forward })
        });
    };
    ($element:ty, |$plan:ident, $io:ident, $inverse:ident| $run:expr) => {
        #[inline(always)]
        fn direct(
            &mut self,
            $io: crate::kernel::Io<'_, $element>,
            $inverse: bool,
        ) -> crate::Result<()> {
            let $plan = self;
            $run
        }

        /// Transforms `data` in place. Any multiple of [`len`](Self::len) elements is a batch of
        /// that many transforms.
        #[inline]
        pub fn forward(&mut self, data: &mut [$element]) -> crate::Result<()> {
            self.direct(crate::kernel::Io::InPlace(data), false)
        }

        /// Undoes [`forward`](Self::forward).
        #[inline]
        pub fn inverse(&mut self, data: &mut [$element]) -> crate::Result<()> {
            self.direct(crate::kernel::Io::InPlace(data), true)
        }

        /// As [`forward`](Self::forward), into an `output` of the same length.
        #[inline]
        pub fn forward_into(
            &mut self,
            input: &[$element],
            output: &mut [$element],
        ) -> crate::Result<()> {
            self.direct(super::apart(input, output)?, false)
        }

        /// As [`inverse`](Self::inverse), into an `output` of the same length.
        #[inline]
        pub fn inverse_into(
            &mut self,
            input: &[$element],
            output: &mut [$element],
        ) -> crate::Result<()> {
            self.direct(super::apart(input, output)?, true)
        }
    };
}

mod axes;
mod chirp;
mod cosine;
mod embedded;
mod fft;
mod frequencies;
mod haar;
mod hartley;
mod mdct;
mod nd;
mod norm;
pub(crate) mod ntt;
mod packing;
mod power;
mod real;
mod real_nd;
mod real_to_real;
mod separable;
mod slant;
pub(crate) mod spectral;
mod walsh;

pub use chirp::{Contour, Czt};
pub use cosine::DctType;
pub use fft::Fft;
pub use frequencies::{
    fftfreq, fftshift, fftshift_axes, ifftshift, ifftshift_axes, next_fast_len, rfftfreq,
};
pub use haar::HaarOrder;
pub use hartley::{fourier_to_hartley, hartley_to_fourier};
pub use mdct::Mdct;
pub use nd::FftNd;
pub use norm::Norm;
pub use packing::Packing;
pub use power::FftPower;
pub use real::RealFft;
pub use real_nd::RealFftNd;
pub use real_to_real::{IntegerTransform, RealTransform};
pub(crate) use separable::Separable;
pub use slant::SlantOrder;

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
