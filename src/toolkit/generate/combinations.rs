//! The ways to choose k of n elements, as rising lists c, in four orders and both directions.
//!
//! In the order of minimal change the last entry rises, the one before it falls, and so on by
//! turns. A step moves the lowest entry that has room, and starts those below it anew, which
//! alters only the one just below.

use std::iter::repeat_n;

use super::{Change, Generator, Reserved, Sealed};
use crate::Result;
use crate::toolkit::memory::{collect, with_capacity};

/// The order in which [`Combinations`] come. Each starts with 0 to k - 1.
///
/// ```
/// use radixon::toolkit::generate::{CombinationOrder, Combinations, Generator};
///
/// let third = Combinations::new(4, 2, CombinationOrder::Colex)?.owned().nth(2);
/// assert_eq!(third, Some(vec![1, 2]));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CombinationOrder {
    /// 01 02 03 12 13 23.
    #[default]
    Lexicographic,
    /// Lexicographic from the last entry: 01 02 12 03 13 23.
    Colex,
    /// That of the Gray code, in which each step exchanges one element: 01 12 02 23 13 03.
    MinimalChange,
    /// Minimal change among the elements left out, mirrored. It ends on 1 to k: 01 03 02 23 13 12.
    AlternativeMinimalChange,
}
use CombinationOrder as Order;

/// The sets of k elements out of 0 to n - 1, each as a rising list.
///
/// ```
/// use radixon::toolkit::generate::{Change, CombinationOrder, Combinations, Generator};
///
/// let mut all = Combinations::new(5, 3, CombinationOrder::MinimalChange)?;
/// assert_eq!(all.next().unwrap(), [0, 1, 2]);
/// assert_eq!(all.next().unwrap(), [0, 2, 3]);
/// assert_eq!(all.change(), Some(Change { removed: Some(1), added: Some(3) }));
/// assert_eq!(all.previous().unwrap(), [0, 1, 2]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Combinations {
    order: Order,
    n: usize,
    k: usize,
    items: Reserved<usize>,
    /// In the alternative order, n - 1 - e for each element e that is left out.
    others: Reserved<usize>,
    change: Option<Change>,
    started: bool,
}

impl Combinations {
    /// The sets of `k` out of `n`. There are none if `k` exceeds `n`. They need memory for `k`
    /// numbers, but in the alternative order for `n`.
    pub fn new(n: usize, k: usize, order: CombinationOrder) -> Result<Self> {
        let others = if order == Order::AlternativeMinimalChange { n.saturating_sub(k) } else { 0 };
        let items = Reserved(collect(repeat_n(0, if k <= n { k } else { 0 }))?);
        let others = Reserved(collect(repeat_n(0, others))?);
        Ok(Self { order, n, k, items, others, change: None, started: false })
    }

    /// A generator for k = 0, with room to be resized to any k.
    pub(super) fn resizable(n: usize, order: CombinationOrder) -> Result<Self> {
        Ok(Self { items: Reserved(with_capacity(n)?), ..Self::new(n, 0, order)? })
    }

    /// Becomes a new generator for `k`, which is at most n.
    pub(super) fn resize(&mut self, k: usize) {
        self.items.0.resize(k, 0);
        if self.order == Order::AlternativeMinimalChange {
            self.others.0.resize(self.n - k, 0);
        }
        (self.k, self.started) = (k, false);
    }

    pub(super) fn items(&self) -> &[usize] {
        &self.items.0
    }

    /// Steps back. A new generator goes to the last set; before the first it gives `None` once, and
    /// is as new again.
    pub fn previous(&mut self) -> Option<&[usize]> {
        self.step(false).then_some(&self.items.0)
    }

    /// What the last step exchanged, in the two orders of minimal change.
    pub fn change(&self) -> Option<Change> {
        self.change
    }

    /// Tells whether there is a set in that direction.
    #[inline]
    pub(super) fn step(&mut self, forward: bool) -> bool {
        let (items, n) = (&mut self.items.0, self.n);
        self.started = match (self.started, self.order, forward) {
            (false, ..) => self.start(forward),
            (_, Order::Lexicographic, true) => next_lexicographic(items, n).is_some(),
            (_, Order::Lexicographic, false) => previous_lexicographic(items, n).is_some(),
            (_, Order::Colex, true) => next_colex(items, n).is_some(),
            (_, Order::Colex, false) => previous_colex(items).is_some(),
            (_, Order::MinimalChange | Order::AlternativeMinimalChange, _) => {
                self.exchange(forward)
            }
        };
        self.started
    }

    fn start(&mut self, first: bool) -> bool {
        let Some(left_out) = self.n.checked_sub(self.k) else { return false };
        let least = match self.order {
            Order::Lexicographic | Order::Colex if !first => left_out,
            Order::AlternativeMinimalChange if !first => left_out.min(1),
            _ => 0,
        };
        count_from(&mut self.items.0, least);
        count_from(&mut self.others.0, 0);
        // The last set of minimal change is the first, with its greatest element at the top.
        let revolving =
            if self.order == Order::MinimalChange { &mut self.items } else { &mut self.others };
        if let Some(greatest) = revolving.0.last_mut().filter(|_| !first) {
            *greatest = self.n - 1;
        }
        self.change = None;
        true
    }

    fn exchange(&mut self, forward: bool) -> bool {
        let (items, n) = (&mut self.items.0, self.n);
        let exchanged = if self.order == Order::MinimalChange {
            revolve(items, n, forward)
        } else {
            revolve(&mut self.others.0, n, forward).map(|(freed, left_out)| {
                let (removed, added) = (n - 1 - left_out, n - 1 - freed);
                items.remove(items.partition_point(|&item| item < removed));
                items.insert(items.partition_point(|&item| item < added), added);
                (removed, added)
            })
        };
        self.change =
            exchanged.map(|(removed, added)| Change { removed: Some(removed), added: Some(added) });
        exchanged.is_some()
    }
}

impl Sealed for Combinations {}

impl Generator for Combinations {
    type Item = [usize];

    #[inline]
    fn next(&mut self) -> Option<&[usize]> {
        self.step(true).then_some(&self.items.0)
    }
}

#[inline]
fn count_from(c: &mut [usize], first: usize) {
    c.iter_mut().enumerate().for_each(|(i, entry)| *entry = first + i);
}

/// The least value that entry `i` may have, given the one before.
fn floor(c: &[usize], i: usize) -> usize {
    if i == 0 { 0 } else { c[i - 1] + 1 }
}

/// The greatest value that entry `i` may have, given the one after.
#[inline]
fn ceiling(c: &[usize], i: usize, n: usize) -> usize {
    c.get(i + 1).unwrap_or(&n) - 1
}

#[inline]
fn next_lexicographic(c: &mut [usize], n: usize) -> Option<()> {
    let left_out = n - c.len();
    let (i, &entry) = c.iter().enumerate().rfind(|&(i, &entry)| entry < left_out + i)?;
    count_from(&mut c[i..], entry + 1);
    Some(())
}

fn previous_lexicographic(c: &mut [usize], n: usize) -> Option<()> {
    let i = (0..c.len()).rfind(|&i| c[i] > floor(c, i))?;
    c[i] -= 1;
    let tail = &mut c[i + 1..];
    count_from(tail, n - tail.len());
    Some(())
}

#[inline]
fn next_colex(c: &mut [usize], n: usize) -> Option<()> {
    let i = (0..c.len()).find(|&i| c[i] < ceiling(c, i, n))?;
    c[i] += 1;
    count_from(&mut c[..i], 0);
    Some(())
}

fn previous_colex(c: &mut [usize]) -> Option<()> {
    let i = (0..c.len()).find(|&i| c[i] > i)?;
    let first = c[i] - 1 - i;
    count_from(&mut c[..=i], first);
    Some(())
}

/// A step of minimal change, which gives the element removed and the element added.
fn revolve(c: &mut [usize], n: usize, forward: bool) -> Option<(usize, usize)> {
    for i in 0..c.len() {
        let (old, rising) = (c[i], ((c.len() - i) % 2 == 1) == forward);
        let (new, below) = match rising {
            true if old < ceiling(c, i, n) => (old + 1, old),
            false if old > i => (old - 1, i.saturating_sub(1)),
            _ => continue,
        };
        c[i] = new;
        if i == 0 {
            return Some((old, new));
        }
        let displaced = std::mem::replace(&mut c[i - 1], below);
        return Some(if rising { (displaced, new) } else { (old, below) });
    }
    None
}
