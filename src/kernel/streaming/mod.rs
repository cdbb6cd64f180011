//! Kernels and memory for the plans that run in callbacks.

mod fold;
mod products;

use std::hint::black_box;

pub(crate) use fold::Fold;
pub(crate) use products::Products;
use wide::bytemuck::Pod;

use super::Buffer;
use crate::Result;

/// Zeros whose pages are mapped now, so that no callback has to wait for that.
pub(crate) fn resident<E: Pod>(len: usize) -> Result<Buffer<E>> {
    let mut buffer = Buffer::zeroed(len)?;
    black_box(&mut *buffer).fill(E::zeroed());
    Ok(buffer)
}
