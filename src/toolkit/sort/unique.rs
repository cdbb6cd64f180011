//! Repeated values in sorted data, and rounding to a grid, which makes near values equal.

use super::search::distance;
use crate::{Error, Float, Result};

/// The first element that equals the one before it.
pub fn first_repeat<T: PartialEq>(sorted: &[T]) -> Option<usize> {
    (1..sorted.len()).find(|&k| sorted[k - 1] == sorted[k])
}

/// The first element whose gap to the one before it is less than `tolerance`.
pub fn first_repeat_within<T: Float>(sorted: &[T], tolerance: T) -> Option<usize> {
    (1..sorted.len()).find(|&k| distance(sorted[k - 1], sorted[k]) < tolerance)
}

/// How many different values there are. Each NaN counts as one.
pub fn count_distinct<T: PartialEq>(sorted: &[T]) -> usize {
    sorted.chunk_by(T::eq).count()
}

/// How many groups there are, if each gap less than `tolerance` joins two neighbours.
pub fn count_distinct_within<T: Float>(sorted: &[T], tolerance: T) -> usize {
    sorted.chunk_by(|&a, &b| distance(a, b) < tolerance).count()
}

/// Rounds each value a to step·⌊a/step + ½⌋. The step must be positive and finite. NaN, infinities
/// and values whose quotient overflows stay as they are.
///
/// ```
/// let mut data = [0.3, 0.75, -0.75];
/// radixon::toolkit::sort::quantise(&mut data, 0.5)?;
/// assert_eq!(data, [0.5, 1.0, -0.5]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn quantise<T: Float>(data: &mut [T], step: T) -> Result<()> {
    let step = step.to_f64();
    if !step.is_finite() || step <= 0.0 {
        return Err(Error::Invalid(format!("a step must be positive and finite, not {step}")));
    }
    for value in data {
        let steps = value.to_f64() / step;
        if steps.is_finite() {
            // Adding ½ first would round, and so raise some values that lie below a half.
            let whole = steps.floor();
            *value = T::from_f64(step * (whole + f64::from(steps - whole >= 0.5)));
        }
    }
    Ok(())
}
