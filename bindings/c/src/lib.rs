//! radixon for C and C++. The comments on what is public here are those of `radixon.h`.
//!
//! # Safety
//!
//! Every function has the one contract that the header opens with: a pointer is null or what it
//! is declared to be, an array is as long as it is said to be, and one thread at a time uses a
//! plan. Each passes its arguments on to [`arguments`] under that contract, and has no other
//! unsafe step. An enum comes as `MaybeUninit`, since C may pass any number for it.

#![allow(clippy::missing_safety_doc, reason = "the contract is the same for all")]

mod arguments;
mod convolution;
mod filter;
mod planner;
mod status;
mod transform;

pub use convolution::*;
pub use filter::*;
pub use planner::*;
pub use status::*;
pub use transform::*;

pub type Cf32 = radixon::Complex<f32>;
pub type Cf64 = radixon::Complex<f64>;
