//! The kernels of number-theoretic transforms, each written once over an arithmetic of residues.
//!
//! In memory a residue is *plain*, an integer below the modulus, or in one of the two inner forms
//! of its [`Arithmetic`](arithmetic::Arithmetic): *narrow* or *wide*. Plain ones are the same on
//! every back end, and are all that leaves the library or reaches a disk.

mod arithmetic;
mod bottom;
mod columns;
mod field;
mod floating;
mod ladder;
mod pass;
mod pointwise;
mod reverse;
mod set;
#[cfg(test)]
mod tests;
mod twiddles;

pub(crate) use columns::Columns;
pub(crate) use field::{Factor, Field};
pub(crate) use ladder::{Ladder, Trip};
pub(crate) use set::{Compiled, Kernels};
pub(crate) use twiddles::{TABLE, table_bytes};
