//! Vectors whose allocation may fail.

use crate::{Error, Result};

/// `Vec::with_capacity`, with an error in place of an abort.
pub(crate) fn with_capacity<E>(len: usize) -> Result<Vec<E>> {
    let mut all = Vec::new();
    all.try_reserve_exact(len).map_err(|_| allocation_error::<E>(len))?;
    Ok(all)
}

/// `Iterator::collect`, with an error in place of an abort.
pub(crate) fn collect<E>(items: impl ExactSizeIterator<Item = E>) -> Result<Vec<E>> {
    let mut all = with_capacity(items.len())?;
    all.extend(items);
    Ok(all)
}

pub(crate) fn allocation_error<E>(len: usize) -> Error {
    Error::Allocation { bytes: len as u128 * size_of::<E>() as u128 }
}
