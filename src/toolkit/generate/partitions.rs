//! The ways to write a sum as Σ c_k·v_k over given values v.
//!
//! The counts c_1, c_2, … run like an odometer whose wheels turn over when the sum is used up;
//! c_0 must then take exactly what is left. Their number is the coefficient of z^sum in
//! Π 1/(1 - z^v), or in Π (1 + z^v) if no value may be repeated.

use std::iter::repeat_n;

use super::{Generator, Sealed};
use crate::toolkit::memory::collect;
use crate::{Error, Result};

/// The partitions of a sum into given values, each as the list of how often it takes each value.
/// The second count rises fastest, and the last slowest.
///
/// ```
/// use radixon::toolkit::generate::{Generator, Partitions};
///
/// let mut change = Partitions::new(100, &[1, 5, 10, 25, 50])?;
/// assert_eq!(change.total()?, 292);
/// assert_eq!(change.next().unwrap(), [100, 0, 0, 0, 0]);
/// assert_eq!(change.next().unwrap(), [95, 1, 0, 0, 0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Partitions {
    sum: usize,
    values: Vec<usize>,
    /// The greatest count: 1, or unbounded.
    limit: usize,
    counts: Vec<usize>,
    /// What the values after the first leave of the sum.
    rest: usize,
    started: bool,
}

impl Partitions {
    /// The partitions of `sum` into `values`, which must be positive.
    pub fn new(sum: usize, values: &[usize]) -> Result<Self> {
        if let Some(place) = values.iter().position(|&value| value == 0) {
            return Err(Error::Invalid(format!(
                "the values of a partition must be positive, but that in place {place} is 0"
            )));
        }
        let counts = collect(repeat_n(0, values.len()))?;
        let values = collect(values.iter().copied())?;
        Ok(Self { sum, values, limit: usize::MAX, counts, rest: sum, started: false })
    }

    /// Those that take each of `values` at most once.
    pub fn distinct(sum: usize, values: &[usize]) -> Result<Self> {
        Ok(Self { limit: 1, ..Self::new(sum, values)? })
    }

    /// How many there are in all, from a table as long as the sum, without listing them. It is an
    /// error if that is `u128::MAX` or more.
    pub fn total(&self) -> Result<u128> {
        let mut ways = collect(repeat_n(0_u128, self.sum.saturating_add(1)))?;
        ways[0] = 1;
        for &value in &self.values {
            // Going upwards builds on sums that have this value already; going downwards does not.
            let add = |sum: usize| ways[sum] = ways[sum].saturating_add(ways[sum - value]);
            let sums = value..=self.sum;
            if self.limit == 1 { sums.rev().for_each(add) } else { sums.for_each(add) }
        }
        Some(ways[self.sum]).filter(|&total| total < u128::MAX).ok_or_else(|| {
            Error::Invalid(format!("{} has too many partitions to count in 128 bits", self.sum))
        })
    }

    /// Steps the odometer, and tells whether it has yet to come round to 0.
    fn turn(&mut self) -> bool {
        for (count, &value) in self.counts.iter_mut().zip(&self.values).skip(1) {
            if value <= self.rest && *count < self.limit {
                *count += 1;
                self.rest -= value;
                return true;
            }
            self.rest += std::mem::take(count) * value;
        }
        false
    }

    /// Gives what is left to the first value, if that comes out even.
    fn settle(&mut self) -> bool {
        let Some(&value) = self.values.first() else { return self.rest == 0 };
        self.counts[0] = self.rest / value;
        self.rest.is_multiple_of(value) && self.counts[0] <= self.limit
    }
}

impl Sealed for Partitions {}

impl Generator for Partitions {
    type Item = [usize];

    fn next(&mut self) -> Option<&[usize]> {
        loop {
            self.started = !self.started || self.turn();
            if !self.started {
                return None;
            }
            if self.settle() {
                return Some(&self.counts);
            }
        }
    }
}
