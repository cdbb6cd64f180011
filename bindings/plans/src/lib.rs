//! radixon's plans, with their types chosen at run time.
//!
//! C and Python learn a precision and a kind of transform from values, not from types. The plans
//! here take their samples as bytes and say which [`Element`] those must be, so the choice is
//! written and compiled once, and neither binding is generic.

#![forbid(unsafe_code)]

mod convolution;
mod element;
mod filter;
mod transform;

pub use convolution::{Convolution, ConvolutionSpec};
pub use element::{Element, Precision};
pub use filter::Filter;
pub use transform::{Kind, Transform, TransformSpec};
