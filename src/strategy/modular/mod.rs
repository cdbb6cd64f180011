//! The engine's strategies on residues: the matrix algorithm, products through several primes,
//! overlap-save, and Bluestein's algorithm.

mod basis;
mod blocks;
mod bluestein;
#[cfg(feature = "files")]
mod disk;
mod matrix;
mod wide;

pub(crate) use basis::{Basis, Digits, PRIMES};
pub(crate) use blocks::{Blocks, Operands};
pub(crate) use bluestein::Bluestein;
#[cfg(feature = "files")]
pub(crate) use disk::Matrix;
pub(crate) use matrix::in_place;
pub(crate) use wide::{Wide, add, narrow, negate, residue};
