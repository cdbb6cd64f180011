//! Integers and floats of any size, and the iterations that compute with them.
//!
//! ```
//! use radixon::number::{BigFloat, BigInt, Real};
//!
//! let power = BigInt::from(9).pow(81)?;
//! assert_eq!((&power * &power)?.to_decimal()?.len(), 155);
//!
//! let x = (BigFloat::pi(200) * BigFloat::new(163.0, 200).sqrt()).exp();
//! assert_eq!(x.to_decimal(14)?, "262537412640768743.99999999999925");
//! # Ok::<(), radixon::Error>(())
//! ```
//!
//! Long products are number-theoretic transforms, so they are exact, and everything else is a few
//! of those. They run on one thread, unless [`with_planner`] gives them more. Whatever takes a
//! [`Real`] works on `f64` and on [`BigFloat`] alike.

mod agm;
pub(crate) mod engine;
mod float;
mod fraction;
mod integer;
pub mod iterate;
#[path = "../../asm/limbs.rs"]
mod limbs;
mod matrix;
pub(crate) mod natural;
pub(crate) mod pi;
mod real;
mod series;
mod tree;

pub use agm::{Agm, agm, elliptic_e, elliptic_k};
pub use engine::with_planner;
pub use float::BigFloat;
pub use fraction::{continued_fraction, convergents, evaluate_fraction};
pub use integer::BigInt;
pub use matrix::Matrix;
pub use pi::PiMethod;
pub use real::Real;
pub use series::{Series, sum_alternating, sum_alternating_partial};
pub use tree::binary_split;

fn invalid(text: impl Into<String>) -> crate::Error {
    crate::Error::Invalid(text.into())
}
