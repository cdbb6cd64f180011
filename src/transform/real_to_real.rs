//! The plans of the transforms that take real numbers to as many real numbers.

use std::fmt;
use std::sync::Arc;

use super::separable::{Line, Separable};
use crate::sample::sealed::Vectorised;
use crate::{Float, Integer, Norm, Planner, Result};

/// A plan for a Hartley, cosine, sine, Walsh, slant or Haar transform, along one line or along
/// some axes of an array in C order.
///
/// It owns its scratch; a clone shares the tables. For complex data, take the parts as a last axis
/// of length 2 that is not transformed.
///
/// ```
/// use radixon::{DctType, Norm, Planner};
///
/// let mut dct = Planner::new().dct_axes::<f32>(&[8, 8], &[0, 1], DctType::II)?.with_norm(Norm::Ortho);
/// let mut block = [1.0; 64];
/// dct.forward(&mut block)?;
/// assert!((block[0] - 8.0).abs() < 1e-5 && block[9].abs() < 1e-5);
/// dct.inverse(&mut block)?;
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct RealTransform<T: Float>(pub(crate) Separable<T>);

/// A plan for a Walsh or Haar transform of integers, whose sums wrap around as `wrapping_add` does.
/// A Haar inverse restores the data; a Walsh inverse is unscaled, and gives n times the data.
///
/// ```
/// use radixon::{Planner, WalshOrder};
///
/// let mut data = [3, 1, 4, 1];
/// Planner::new().integer_walsh::<i32>(4, WalshOrder::Natural)?.forward(&mut data)?;
/// assert_eq!(data, [9, 5, -1, -1]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct IntegerTransform<I: Integer>(pub(super) Separable<I>);

macro_rules! plans {
    ($($name:ident<$bound:ident>),*) => {$(
        impl<E: $bound> $name<E> {
            four_directions!(E, |plan, io, inverse| plan.0.run(io, inverse));

            /// The number of elements in one line or array.
            #[expect(clippy::len_without_is_empty, reason = "a length is never 0")]
            pub fn len(&self) -> usize {
                self.0.lens[0]
            }

            /// The shape of one array.
            pub fn shape(&self) -> &[usize] {
                &self.0.shape
            }

            /// How each axis is computed, for people to read: mostly its [`Recipe`](crate::Recipe),
            /// or that of the Fourier transform inside.
            pub fn recipe(&self) -> String {
                self.0.recipe()
            }
        }

        impl<E: $bound> fmt::Debug for $name<E> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({:?} by {})", stringify!($name), self.shape(), self.recipe())
            }
        }
    )*};
}
plans!(RealTransform<Float>, IntegerTransform<Integer>);

impl<T: Float> RealTransform<T> {
    /// Sets how the two directions are scaled. [`Norm::Ortho`] makes every kind orthonormal.
    #[must_use]
    pub fn with_norm(self, norm: Norm) -> Self {
        Self(self.0.with_norm(norm))
    }

    /// SciPy's `orthogonalize`: whether cosine and sine transforms weigh their end points by √2.
    /// Unless this says otherwise, they do under [`Norm::Ortho`] alone.
    #[must_use]
    pub fn with_orthogonalize(self, orthogonalize: bool) -> Self {
        Self(self.0.with_orthogonal(orthogonalize))
    }
}

impl Planner {
    /// Applies `line(n)` along each of the axes.
    pub(super) fn separable<E: Vectorised>(
        &self,
        shape: &[usize],
        axes: &[usize],
        line: impl Fn(usize) -> Result<Arc<dyn Line<E>>>,
    ) -> Result<Separable<E>> {
        Separable::new(self, (shape, axes), Some(self.row_kernels()?), line)
    }
}
