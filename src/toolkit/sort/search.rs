//! Searches in rising data. Where several elements match, a binary search gives the first, which
//! `slice::binary_search` does not promise.

use std::cmp::Ordering;

use super::nan_last;
use crate::Float;

/// The first element that equals `value`.
pub fn find_first<T: PartialOrd>(sorted: &[T], value: &T) -> Option<usize> {
    find_at_least(sorted, value).filter(|&place| sorted[place] == *value)
}

/// The first element for which `compare`, which orders an element against the target, is `Equal`.
///
/// ```
/// use radixon::toolkit::sort::{argsort, find_first_by};
///
/// let data = [30, 10, 20];
/// let order = argsort(&data)?;
/// assert_eq!(find_first_by(&order, |&k| data[k].cmp(&30)), Some(2));
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn find_first_by<T>(sorted: &[T], mut compare: impl FnMut(&T) -> Ordering) -> Option<usize> {
    let place = sorted.partition_point(|element| compare(element).is_lt());
    compare(sorted.get(place)?).is_eq().then_some(place)
}

/// The first element that is greater than or equal to `value`.
pub fn find_at_least<T: PartialOrd>(sorted: &[T], value: &T) -> Option<usize> {
    let place = sorted.partition_point(|element| element < value);
    (sorted.get(place)? >= value).then_some(place)
}

/// The first element that differs from `value` by at most `tolerance`. An infinity differs from
/// itself by 0. Nothing is within a negative tolerance, or NaN.
pub fn find_near<T: Float>(sorted: &[T], value: T, tolerance: T) -> Option<usize> {
    find_near_by_key(sorted, value, tolerance, |&element| element)
}

/// [`find_near`] on the numbers that `key` gives.
pub fn find_near_by_key<E, T: Float>(
    sorted: &[E],
    value: T,
    tolerance: T,
    mut key: impl FnMut(&E) -> T,
) -> Option<usize> {
    find_first_by(sorted, |element| match key(element) {
        key if distance(key, value) <= tolerance => Ordering::Equal,
        key if key < value => Ordering::Less,
        _ => Ordering::Greater,
    })
}

pub(super) fn distance<T: Float>(a: T, b: T) -> T {
    match a.partial_cmp(&b) {
        Some(Ordering::Equal) => T::zero(),
        Some(Ordering::Less) => b - a,
        _ => a - b,
    }
}

/// Moves `position` down to the last element that is not greater than `value`, or to 0, and gives
/// that place if the element equals `value`. A position beyond the end starts at the end.
///
/// Searches for falling values that keep the position take one pass over the data together.
///
/// ```
/// use radixon::toolkit::sort::scan_down;
///
/// let (sorted, mut position) = ([1, 3, 4, 8], usize::MAX);
/// assert_eq!([8, 5, 3].map(|v| scan_down(&sorted, &v, &mut position)), [Some(3), None, Some(1)]);
/// ```
pub fn scan_down<T: PartialOrd>(sorted: &[T], value: &T, position: &mut usize) -> Option<usize> {
    scan_down_by(sorted, position, |element| nan_last(element, value))
        .filter(|&place| sorted[place] == *value)
}

/// [`scan_down`] with `compare`, which orders an element against the target.
pub fn scan_down_by<T>(
    sorted: &[T],
    position: &mut usize,
    mut compare: impl FnMut(&T) -> Ordering,
) -> Option<usize> {
    let start = sorted.len().checked_sub(1)?.min(*position);
    *position = sorted[..=start].iter().rposition(|element| compare(element).is_le()).unwrap_or(0);
    compare(&sorted[*position]).is_eq().then_some(*position)
}
