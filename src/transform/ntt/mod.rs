//! The number-theoretic transform and its Hartley form: sums of residues with a root of unity.

mod hartley;
mod plan;

pub use hartley::ModularHartley;
pub use plan::Ntt;

use super::{apart, batch};
use crate::kernel::modular::{Compiled, Factor, Field};
use crate::{Error, Norm, Result};

/// The integers that hold residues: `u32` and `u64`. Twice as many of the first fit a vector.
///
/// This trait is sealed.
pub trait Word: Compiled + std::fmt::Debug + std::fmt::Display {}

impl Word for u32 {}
impl Word for u64 {}

/// One of the two directions of a transform, with its scale.
#[derive(Clone, Copy)]
struct Direction {
    inverse: bool,
    scale: u64,
    /// The same, made ready; None if it is 1.
    factor: Option<Factor>,
}

/// A norm, worked out for a length and a modulus.
#[derive(Clone, Copy)]
struct Scales {
    forward: Direction,
    inverse: Direction,
}

impl Scales {
    fn new<W: Word>(field: &Field<W>, len: usize, norm: Norm) -> Result<Self> {
        let divisors = match norm {
            Norm::Backward => [1, len],
            Norm::Ortho if len.isqrt().pow(2) == len => [len.isqrt(); 2],
            Norm::Ortho => {
                return Err(Error::Invalid(format!(
                    "the norm ortho divides by the square root of the length, and that of {len} is \
                     not an integer; use backward, forward or unscaled"
                )));
            }
            Norm::Forward => [len, 1],
            Norm::Unscaled => [1, 1],
        };
        let direction = |inverse: bool| {
            let scale = field.modulus().inverse(divisors[usize::from(inverse)] as u64)?;
            Ok(Direction { inverse, scale, factor: (scale != 1).then(|| field.factor(scale)) })
        };
        Ok(Self { forward: direction(false)?, inverse: direction(true)? })
    }
}
