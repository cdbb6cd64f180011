//! Whether data goes one way, or turns once.

use std::cmp::Ordering;

/// The way that data goes.
///
/// ```
/// use radixon::toolkit::sort::{Trend, monotone, strictly_monotone};
///
/// assert_eq!(monotone(&[3, 3, 1]), Some(Trend::Falling));
/// assert_eq!(strictly_monotone(&[3, 3, 1]), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trend {
    /// Upwards. Constant data counts as rising, and so do fewer than two elements.
    Rising,
    /// Downwards.
    Falling,
}

/// The shape of data that changes direction at most once.
///
/// ```
/// use radixon::toolkit::sort::{Trend, Turn, convex};
///
/// assert_eq!(convex(&[1, 3, 5, 4, 2]), Some(Turn { before: Trend::Rising, index: 3 }));
/// assert_eq!(convex(&[1, 3, 2, 4]), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Turn {
    /// The way that it goes first.
    pub before: Trend,
    /// The first element past the turn, or the length if there is none.
    pub index: usize,
}

/// The way that the data goes, unless it goes both ways or has a NaN.
pub fn monotone<T: PartialOrd>(data: &[T]) -> Option<Trend> {
    convex(data).filter(|turn| turn.index == data.len()).map(|turn| turn.before)
}

/// [`monotone`], but `None` if two neighbours are equal.
pub fn strictly_monotone<T: PartialOrd>(data: &[T]) -> Option<Trend> {
    monotone(data).filter(|_| super::first_repeat(data).is_none())
}

/// Where the data turns, unless it turns more than once or has a NaN. This is the sense of convex
/// that is also called unimodal or bitonic; it says nothing of second differences.
pub fn convex<T: PartialOrd>(data: &[T]) -> Option<Turn> {
    let mut turn = Turn { before: Trend::Rising, index: data.len() };
    let mut current = None;
    for (k, element) in data.iter().enumerate() {
        // The first element meets itself, which finds a lone NaN.
        let trend = match data[k.saturating_sub(1)].partial_cmp(element)? {
            Ordering::Less => Trend::Rising,
            Ordering::Greater => Trend::Falling,
            Ordering::Equal => continue,
        };
        match current.replace(trend) {
            None => turn.before = trend,
            Some(last) if last == trend => {}
            Some(_) if trend == turn.before => return None,
            Some(_) => turn.index = k,
        }
    }
    Some(turn)
}

/// [`convex`], but `None` if two neighbours are equal.
pub fn strictly_convex<T: PartialOrd>(data: &[T]) -> Option<Turn> {
    convex(data).filter(|_| super::first_repeat(data).is_none())
}
