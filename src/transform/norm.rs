//! How transforms are scaled.

use crate::Float;
use crate::kernel::Gain;
use crate::names::names;

/// The factors on a transform of n points and on its inverse, as in NumPy.
///
/// ```
/// use radixon::{Complex, Norm, Planner};
///
/// let mut data = [Complex::from(1.0_f32); 4];
/// Planner::new().fft(4)?.with_norm(Norm::Ortho).forward(&mut data)?;
/// assert_eq!(data[0].re, 2.0);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Norm {
    /// 1 forward, 1/n back.
    #[default]
    Backward,
    /// 1/√n both ways, which keeps the energy.
    Ortho,
    /// 1/n forward, 1 back.
    Forward,
    /// 1 both ways, so that a round trip multiplies by n.
    Unscaled,
}

names!(Norm, "norm": Backward = "backward", Ortho = "ortho", Forward = "forward", Unscaled = "unscaled");

impl Norm {
    /// The factors forward and back, where an unscaled round trip multiplies by `points`.
    pub(super) fn factors(self, points: usize) -> [f64; 2] {
        let whole = 1.0 / points as f64;
        match self {
            Self::Backward => [1.0, whole],
            Self::Ortho => [whole.sqrt(); 2],
            Self::Forward => [whole, 1.0],
            Self::Unscaled => [1.0; 2],
        }
    }
}

/// A norm, worked out for a number of points.
#[derive(Clone, Copy)]
pub(super) struct Scales<T> {
    points: usize,
    pub(super) forward: Gain<T>,
    pub(super) inverse: Gain<T>,
}

impl<T: Float> Scales<T> {
    pub(super) fn new(points: usize, norm: Norm) -> Self {
        let [forward, inverse] = norm.factors(points).map(T::from_f64);
        Self { points, forward: Gain::forward(forward), inverse: Gain::inverse(inverse) }
    }

    pub(super) fn with_norm(self, norm: Norm) -> Self {
        Self::new(self.points, norm)
    }
}
