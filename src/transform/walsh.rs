//! The plans of the Walsh transform.

use super::separable::{Line, Separable, Way};
use super::{IntegerTransform, RealTransform};
use crate::kernel::Io;
use crate::sample::sealed::{Element, Vectorised};
use crate::strategy::{Walsh, Workers};
use crate::{Float, Integer, Norm, Planner, Recipe, Result, WalshOrder};

impl<E: Element> Line<E> for Walsh<E> {
    fn len(&self) -> usize {
        self.recipe().len()
    }

    fn scratch(&self, _: usize) -> usize {
        self.spare()
    }

    fn recipe(&self) -> String {
        self.recipe().to_string()
    }

    fn run(&self, io: Io<'_, E>, scratch: &mut [E], way: Way, workers: &Workers) {
        self.transform(io, scratch, (E::nearest(way.scale), way.inverse), workers);
    }
}

impl Planner {
    /// Plans a Walsh transform, whose length is a power of two.
    pub fn walsh<T: Float>(&self, len: usize, order: WalshOrder) -> Result<RealTransform<T>> {
        self.walsh_axes(&[len], &[0], order)
    }

    /// Plans a [Walsh transform](Self::walsh) along the given axes.
    pub fn walsh_axes<T: Float>(
        &self,
        shape: &[usize],
        axes: &[usize],
        order: WalshOrder,
    ) -> Result<RealTransform<T>> {
        let line =
            |len| Ok(self.walsh_line::<T>(&self.walsh_recipe::<T>(len, order)?, order)? as _);
        self.separable(shape, axes, line).map(RealTransform)
    }

    /// Plans a Walsh transform by one of its [recipes](Self::walsh_candidates).
    pub fn walsh_from_recipe<T: Float>(
        &self,
        recipe: &Recipe,
        order: WalshOrder,
    ) -> Result<RealTransform<T>> {
        let line = |_| Ok(self.walsh_line::<T>(recipe, order)? as _);
        self.separable(&[recipe.len()], &[0], line).map(RealTransform)
    }

    /// Plans a Walsh transform of integers. Both directions are unscaled, so a round trip
    /// multiplies by the length. Every result is right modulo 2^bits, and so exact if it fits the
    /// type, whatever happens on the way; all fit if the sum of the magnitudes does.
    pub fn integer_walsh<I: Integer>(
        &self,
        len: usize,
        order: WalshOrder,
    ) -> Result<IntegerTransform<I>> {
        self.integer_walsh_axes(&[len], &[0], order)
    }

    /// Plans an [integer Walsh transform](Self::integer_walsh) along the given axes.
    pub fn integer_walsh_axes<I: Integer>(
        &self,
        shape: &[usize],
        axes: &[usize],
        order: WalshOrder,
    ) -> Result<IntegerTransform<I>> {
        self.unscaled_walsh(shape, axes, order).map(IntegerTransform)
    }

    pub(crate) fn unscaled_walsh<E: Vectorised>(
        &self,
        shape: &[usize],
        axes: &[usize],
        order: WalshOrder,
    ) -> Result<Separable<E>> {
        let line = |len| {
            Ok(self.walsh_line::<E>(&self.propose_walsh::<E>(len, order)?[0].recipe, order)? as _)
        };
        Ok(self.separable(shape, axes, line)?.with_norm(Norm::Unscaled))
    }
}
