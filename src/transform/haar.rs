//! The plans of the Haar transform.
//!
//! The in-place order interleaves the coarser coefficients with the finest ones, level by level:
//!
//! ```text
//! standard   s a b b c c c c   →   s b a b   →   s c b c a c b c   in place
//! ```

use std::sync::Arc;

use super::separable::{Line, Way};
use super::{IntegerTransform, RealTransform};
use crate::kernel::{Io, Kernels, Pyramid, whole_lines};
use crate::names::names;
use crate::planner::checked_power_of_two;
use crate::sample::sealed::{Element, Vectorised};
use crate::sample::{complexes, complexes_mut};
use crate::strategy::Workers;
use crate::{Float, Integer, Norm, Planner, Result};

/// Where the coefficients of a Haar transform lie. The sum is first in both.
///
/// ```
/// use radixon::{HaarOrder, Planner};
///
/// let mut data = [3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0];
/// Planner::new().haar::<f32>(8, HaarOrder::InPlace)?.forward(&mut data)?;
/// assert_eq!(data, [31.0, 2.0, -1.0, 3.0, -13.0, -4.0, 6.0, -4.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HaarOrder {
    /// Coarsest first: that of block b among 2^l is at 2^l + b.
    #[default]
    Standard,
    /// A block's coefficient is in its middle, at the start of its second half.
    InPlace,
}

names!(HaarOrder, "order of a Haar transform": Standard = "standard", InPlace = "in-place");

struct Haar<E: 'static> {
    len: usize,
    pyramid: Pyramid<E>,
}

impl<E: Vectorised> Haar<E> {
    fn new(planner: &Planner, len: usize) -> Result<Self> {
        let len = checked_power_of_two("a Haar transform", len)?;
        Ok(Self { len, pyramid: Pyramid::new(planner.row_kernels()?, len) })
    }
}

impl<E: Element> Line<E> for Haar<E> {
    fn len(&self) -> usize {
        self.len
    }

    /// Each level is scaled as a transform of its own.
    fn points(&self) -> usize {
        2
    }

    fn scratch(&self, _: usize) -> usize {
        self.pyramid.scratch()
    }

    fn recipe(&self) -> String {
        format!("pyramid({})", self.len)
    }

    fn run(&self, io: Io<'_, E>, scratch: &mut [E], way: Way, workers: &Workers) {
        // The scale is 2^(-halvings/2). Built from its exponent, a power of it has one rounding.
        let halvings = usize::from(way.scale < 1.0) + usize::from(way.scale < 0.6);
        let factor = |levels: usize| {
            let root =
                if (levels * halvings) % 2 == 1 { std::f64::consts::FRAC_1_SQRT_2 } else { 1.0 };
            E::nearest(root * f64::from_bits((1023 - (levels * halvings / 2) as u64) << 52))
        };
        self.pyramid.tasks(io, scratch, (factor, way.inverse), |task| workers.share(task));
    }
}

/// The transform in the in-place order.
struct Interleaved<T: Float> {
    standard: Haar<T>,
    kernels: &'static Kernels<T>,
}

impl<T: Float> Line<T> for Interleaved<T> {
    fn len(&self) -> usize {
        self.standard.len
    }

    fn points(&self) -> usize {
        self.standard.points()
    }

    fn scratch(&self, threads: usize) -> usize {
        whole_lines::<T>(self.len()) + self.standard.scratch(threads).max(self.len())
    }

    fn recipe(&self) -> String {
        self.standard.recipe()
    }

    fn run(&self, mut io: Io<'_, T>, scratch: &mut [T], way: Way, workers: &Workers) {
        let (n, (ordered, scratch)) =
            (self.len(), scratch.split_at_mut(whole_lines::<T>(self.len())));
        if n <= 2 {
            return self.standard.run(io, scratch, way, workers);
        }
        // The m coarsest coefficients, in their in-place order, are scratch[m..2m].
        let (ordered, levels) = (&mut ordered[..n], (0..n.ilog2()).map(|level| 1 << level));
        if way.inverse {
            for m in levels.rev() {
                let (coarse, both) = scratch.split_at_mut(2 * m);
                let both = if 2 * m == n { io.input() } else { &both[..2 * m] };
                self.kernels
                    .unzip(complexes(both), [Some(&mut coarse[m..]), Some(&mut ordered[m..])]);
            }
            ordered[0] = scratch[1];
            return self.standard.run(Io::Apart(ordered, io.output()), scratch, way, workers);
        }
        self.standard.run(Io::Apart(io.input(), ordered), scratch, way, workers);
        scratch[1] = ordered[0];
        for m in levels {
            let (coarse, both) = scratch.split_at_mut(2 * m);
            let both = if 2 * m == n { io.output() } else { &mut both[..2 * m] };
            self.kernels.zip([Some(&coarse[m..]), Some(&ordered[m..])], complexes_mut(both));
        }
    }
}

impl Planner {
    /// Plans a Haar transform, whose length is a power of two: the sum, and for each block of
    /// L = n, n/2, …, 2 samples the sum of its left half less that of its right.
    ///
    /// A norm scales each of those as a transform of L points. So the default is unnormalised,
    /// [`Norm::Ortho`] is orthonormal, and the `Unscaled` inverse is the transpose.
    pub fn haar<T: Float>(&self, len: usize, order: HaarOrder) -> Result<RealTransform<T>> {
        self.haar_axes(&[len], &[0], order)
    }

    /// Plans a whole [Haar transform](Self::haar) along each of the given axes.
    pub fn haar_axes<T: Float>(
        &self,
        shape: &[usize],
        axes: &[usize],
        order: HaarOrder,
    ) -> Result<RealTransform<T>> {
        let line = |len| {
            let standard = Haar::<T>::new(self, len)?;
            Ok(match order {
                HaarOrder::Standard => Arc::new(standard) as _,
                HaarOrder::InPlace => {
                    Arc::new(Interleaved { standard, kernels: self.kernels()? }) as _
                }
            })
        };
        self.separable(shape, axes, line).map(RealTransform)
    }

    /// Plans the lossless Haar transform of integers, in the standard order: a pair p, q becomes
    /// d = p - q and the mean q + ⌊d/2⌋. The inverse restores any data, even where d wraps around.
    pub fn integer_haar<I: Integer>(&self, len: usize) -> Result<IntegerTransform<I>> {
        self.integer_haar_axes(&[len], &[0])
    }

    /// Plans a [lossless Haar transform](Self::integer_haar) along the given axes, the last first.
    pub fn integer_haar_axes<I: Integer>(
        &self,
        shape: &[usize],
        axes: &[usize],
    ) -> Result<IntegerTransform<I>> {
        let line = |len| Ok(Arc::new(Haar::<I>::new(self, len)?) as _);
        Ok(IntegerTransform(self.separable(shape, axes, line)?.with_norm(Norm::Unscaled)))
    }
}
