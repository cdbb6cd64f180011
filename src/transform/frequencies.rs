//! Helpers around a spectrum: fast lengths, the frequency of each bin, and centring.

use super::{check_axes, check_len};
use crate::kernel::collect;
use crate::{Error, Float, Result};

/// The least length from `len` on whose prime factors are all at most 11, as in SciPy.
///
/// Transforms of such lengths take little longer per point than those of powers of two.
///
/// ```
/// assert_eq!(radixon::next_fast_len(1009)?, 1024);
/// assert_eq!(radixon::next_fast_len(93_059)?, 93_170);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn next_fast_len(len: usize) -> Result<usize> {
    /// The least multiple of `so_far`, by `primes` and 2, that reaches `len`.
    fn least(len: u128, so_far: u128, primes: &[u128]) -> u128 {
        let Some((prime, rest)) = primes.split_first() else {
            return so_far * len.div_ceil(so_far).next_power_of_two();
        };
        let powers = std::iter::successors(Some(so_far), |&n| (n < len).then_some(n * prime));
        powers.map(|n| least(len, n, rest)).fold(u128::MAX, u128::min)
    }
    let fast = usize::try_from(least(len as u128, 1, &[11, 7, 5, 3]));
    fast.map_err(|_| Error::Invalid(format!("no fast length from {len} on fits a usize")))
}

/// The frequency of each bin of a complex transform of `len` samples taken `spacing` apart.
///
/// ```
/// assert_eq!(radixon::fftfreq(4, 0.25)?, [0.0, 1.0, -2.0, -1.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn fftfreq<T: Float>(len: usize, spacing: T) -> Result<Vec<T>> {
    let duration = duration(len, spacing)?;
    let signed = |k: usize| if k < len.div_ceil(2) { k as f64 } else { -((len - k) as f64) };
    collect((0..len).map(|k| T::from_f64(signed(k) / duration)))
}

/// The frequency of each bin of a real transform of `len` samples taken `spacing` apart.
///
/// ```
/// assert_eq!(radixon::rfftfreq(4, 0.25)?, [0.0, 1.0, 2.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn rfftfreq<T: Float>(len: usize, spacing: T) -> Result<Vec<T>> {
    let duration = duration(len, spacing)?;
    collect((0..len / 2 + 1).map(|k| T::from_f64(k as f64 / duration)))
}

fn duration<T: Float>(len: usize, spacing: T) -> Result<f64> {
    match len as f64 * spacing.to_f64() {
        duration if duration.is_finite() && duration != 0.0 => Ok(duration),
        _ => Err(Error::Invalid(format!("{len} samples {spacing:?} apart have no frequencies"))),
    }
}

/// Rotates a spectrum so that its frequencies rise, with zero in the middle.
///
/// ```
/// let mut bins = [0, 1, 2, -2, -1];
/// radixon::fftshift(&mut bins);
/// assert_eq!(bins, [-2, -1, 0, 1, 2]);
/// ```
pub fn fftshift<E>(data: &mut [E]) {
    data.rotate_right(data.len() / 2);
}

/// Undoes [`fftshift`].
pub fn ifftshift<E>(data: &mut [E]) {
    data.rotate_left(data.len() / 2);
}

/// [`fftshift`] along some axes of an array in C order.
///
/// ```
/// let mut image = [1, 2, 3, 4];
/// radixon::fftshift_axes(&mut image, &[2, 2], &[0, 1])?;
/// assert_eq!(image, [4, 3, 2, 1]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn fftshift_axes<E>(data: &mut [E], shape: &[usize], axes: &[usize]) -> Result<()> {
    rotate_axes(data, shape, axes, <[E]>::rotate_right)
}

/// Undoes [`fftshift_axes`].
pub fn ifftshift_axes<E>(data: &mut [E], shape: &[usize], axes: &[usize]) -> Result<()> {
    rotate_axes(data, shape, axes, <[E]>::rotate_left)
}

fn rotate_axes<E>(
    data: &mut [E],
    shape: &[usize],
    axes: &[usize],
    rotate: fn(&mut [E], usize),
) -> Result<()> {
    check_axes(shape, axes)?;
    check_len(
        "the array",
        data.len(),
        shape.iter().fold(1, |len, &axis| len.saturating_mul(axis)),
    )?;
    if !data.is_empty() {
        for &axis in axes {
            let width: usize = shape[axis + 1..].iter().product();
            data.chunks_mut(shape[axis] * width)
                .for_each(|block| rotate(block, shape[axis] / 2 * width));
        }
    }
    Ok(())
}
