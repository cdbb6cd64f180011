//! Comparisons, index sorts, and Hoare's partition.

use std::cmp::Ordering;

use crate::toolkit::permute::Permutation;
use crate::{Complex, Result};

/// The usual order, made total: NaNs of either sign come last and tie, and -0 ties with 0.
pub fn nan_last<T: PartialOrd>(a: &T, b: &T) -> Ordering {
    let is_nan = |value: &T| value.partial_cmp(value).is_none();
    a.partial_cmp(b).unwrap_or_else(|| is_nan(a).cmp(&is_nan(b)))
}

/// Orders by the real part, and then by the imaginary part, each as [`nan_last`] does.
pub fn complex_order<T: PartialOrd>(a: &Complex<T>, b: &Complex<T>) -> Ordering {
    nan_last(&a.re, &b.re).then_with(|| nan_last(&a.im, &b.im))
}

/// The permutation that sorts `data` by [`nan_last`]. Equal elements keep their order.
pub fn argsort<T: PartialOrd>(data: &[T]) -> Result<Permutation> {
    argsort_by(data, nan_last)
}

/// [`argsort`] by a comparison. As with `slice::sort_by`, one that is no total order may panic.
pub fn argsort_by<T>(
    data: &[T],
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> Result<Permutation> {
    let mut order = Permutation::identity(data.len())?;
    // Breaking ties by index is stable without the stable sort's buffer, whose allocation aborts.
    order.0.sort_unstable_by(|&i, &j| compare(&data[i], &data[j]).then(i.cmp(&j)));
    Ok(order)
}

/// Hoare's partition about the middle element. It gives a place p such that nothing in `..=p` is
/// greater than anything after it, or `None` for empty data. Of two or more elements, neither part
/// is empty.
///
/// ```
/// let mut data = [3, 1, 4, 1, 5, 9, 2, 6];
/// assert_eq!(radixon::toolkit::sort::partition(&mut data), Some(4));
/// assert_eq!(data, [2, 1, 4, 1, 3, 9, 5, 6]);
/// ```
pub fn partition<T: PartialOrd>(data: &mut [T]) -> Option<usize> {
    partition_by(data, nan_last)
}

/// [`partition`] by a comparison.
pub fn partition_by<T>(
    data: &mut [T],
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> Option<usize> {
    let last = data.len().checked_sub(1)?;
    data.swap(0, data.len() / 2);
    // The first swap takes the pivot to the upper part, and no later one reaches it there.
    let pivot = (1..=last).rfind(|&j| compare(&data[j], &data[0]).is_le()).unwrap_or(0);
    data.swap(0, pivot);
    let (mut low, mut high) = (0, pivot);
    while low < high {
        low = (low + 1..high).find(|&i| compare(&data[i], &data[pivot]).is_ge()).unwrap_or(high);
        high = (low..high).rfind(|&j| compare(&data[j], &data[pivot]).is_le()).unwrap_or(low - 1);
        if low < high {
            data.swap(low, high);
        }
    }
    Some(high)
}

/// Whether nothing in `..=place` is greater than anything after it, by [`nan_last`].
pub fn is_partitioned<T: PartialOrd>(data: &[T], place: usize) -> bool {
    is_partitioned_by(data, place, nan_last)
}

/// [`is_partitioned`] by a comparison.
pub fn is_partitioned_by<T>(
    data: &[T],
    place: usize,
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> bool {
    let (low, high) = data.split_at(place.saturating_add(1).min(data.len()));
    let greatest = low.iter().max_by(|a, b| compare(a, b));
    greatest.is_none_or(|greatest| high.iter().all(|other| compare(greatest, other).is_le()))
}
