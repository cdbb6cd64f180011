//! Iterations of a chosen order, a step at a time.
//!
//! [`Real`](super::Real) has roots, logarithms and the rest ready-made. These are the methods to
//! choose from, on `f64` or at any precision. One of order n multiplies the correct digits by n.
//!
//! ```
//! use radixon::number::iterate::Pade;
//! use radixon::number::{BigFloat, Real};
//!
//! let (two, mut x) = (BigFloat::new(2.0, 200), BigFloat::new(1.4, 200));
//! for _ in 0..2 {
//!     x = Pade::new(2, 2).root_step(&two, 2, &x)?;
//! }
//! assert_eq!(format!("{x:.40}"), "1.4142135623730950488016887242096980785697");
//! # Ok::<(), radixon::Error>(())
//! ```

mod means;
mod pade;
mod roots;
mod solve;

pub use means::{LogFormula, landen_products};
pub use pade::Pade;
pub use roots::{RootMethod, rational_sqrt_step};
pub use solve::{Solver, aitken, quotient_derivatives};

use super::invalid;
use crate::Result;

fn check_degree(degree: u32) -> Result<()> {
    if degree == 0 {
        Err(invalid("the degree of a root must be at least 1, not 0"))
    } else {
        Ok(())
    }
}

fn check_order(order: u8) -> Result<()> {
    match order {
        0 | 1 => Err(invalid(format!("the order of an iteration must be at least 2, not {order}"))),
        _ => Ok(()),
    }
}
