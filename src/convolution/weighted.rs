//! Convolutions that treat the part that wraps around in other ways.
//!
//! With n the longer length, the full result is a low half h0 and a high half h1, which a cyclic
//! convolution would add. Combining the halves afterwards is accurate for any weight, whereas
//! weighting the inputs by its n-th roots loses digits unless it has modulus 1.

use super::{Mode, convolve};
use crate::kernel::collect;
use crate::{Complex, Float, Result, Sample};

/// `combine(h0[t], h1[t])` for each t below the longer length.
fn halves<S: Sample, O>(a: &[S], b: &[S], combine: impl Fn(S, S) -> O) -> Result<Vec<O>> {
    let full = convolve(a, b, Mode::Full)?;
    let (low, high) = full.split_at(a.len().max(b.len()));
    collect(
        low.iter()
            .enumerate()
            .map(|(t, &low)| combine(low, high.get(t).copied().unwrap_or_default())),
    )
}

/// The cyclic convolution whose terms that wrap around are multiplied by `weight`: the product of
/// polynomials modulo zⁿ - `weight`, with n the longer length.
///
/// ```
/// let (a, b) = ([1.0, 2.0, 3.0, 4.0], [5.0, 6.0, 7.0, 8.0]);
/// assert_eq!(radixon::convolve_weighted(&a, &b, -1.0)?, [-56.0, -36.0, 2.0, 60.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn convolve_weighted<S: Sample>(a: &[S], b: &[S], weight: S) -> Result<Vec<S>> {
    halves(a, b, |low, high| low + weight * high)
}

/// The weighted convolution of real sequences with the weight i: the first n outputs of the full
/// convolution are its real parts, and the others its imaginary parts.
///
/// ```
/// let y = radixon::convolve_right_angle(&[1.0, 2.0, 3.0, 4.0], &[5.0, 6.0, 7.0, 8.0])?;
/// assert_eq!(y[1], radixon::Complex::new(16.0, 52.0));
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn convolve_right_angle<T: Float>(a: &[T], b: &[T]) -> Result<Vec<Complex<T>>> {
    halves(a, b, Complex::new)
}

/// The first n outputs of the full convolution, with n the longer length: the product of power
/// series, cut off at zⁿ.
///
/// ```
/// let y = radixon::convolve_half_cyclic(&[1.0, 2.0, 3.0, 4.0], &[5.0, 6.0, 7.0, 8.0])?;
/// assert_eq!(y, [5.0, 16.0, 34.0, 60.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn convolve_half_cyclic<S: Sample>(a: &[S], b: &[S]) -> Result<Vec<S>> {
    halves(a, b, |low, _| low)
}
