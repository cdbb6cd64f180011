//! All permutations of n elements, in six orders.
//!
//! The orders of swaps count in the factorial base: digit m runs from 0 to m. In the sweeps it is
//! how far element m has got among the smaller ones; in the star order the digit that a step raises
//! is the greatest k whose factorial divides the step's number.

use std::iter::repeat_n;

use super::{Generator, Sealed};
use crate::toolkit::memory::collect;
use crate::{Error, Result};

/// The order in which [`Permutations`] come. Each starts with the identity.
///
/// ```
/// use radixon::toolkit::generate::{Generator, PermutationOrder, Permutations};
///
/// let second = Permutations::new(3, PermutationOrder::Trotter)?.owned().nth(1);
/// assert_eq!(second, Some(vec![1, 0, 2]));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PermutationOrder {
    /// 012 021 102 120 201 210.
    #[default]
    Lexicographic,
    /// Each step swaps neighbours, as n - 1 sweeps leftwards and back through the order for
    /// n - 1: 012 021 201 210 120 102.
    MinimalChange,
    /// The mirror image of that, in which 0 sweeps rightwards first: 012 102 120 210 201 021.
    Trotter,
    /// Each step changes every place: 0123 3012 1230 2301 1023 …. It needs n ≥ 4.
    Derangement,
    /// Ehrlich's, in which each step swaps with place 0: 012 102 201 021 120 210.
    Star,
    /// The inverses of the lexicographic list: 012 021 102 201 120 210.
    Visit,
}
use PermutationOrder as Order;

/// The n! permutations of 0 to n - 1.
///
/// ```
/// use radixon::toolkit::generate::{Generator, PermutationOrder, Permutations};
///
/// let mut all = Permutations::new(3, PermutationOrder::MinimalChange)?;
/// assert_eq!(all.next().unwrap(), [0, 1, 2]);
/// assert_eq!(all.next().unwrap(), [0, 2, 1]);
/// assert_eq!((all.swap(), all.sign(), all.index()), (Some((1, 2)), -1, 1));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Permutations {
    order: Order,
    items: Vec<usize>,
    /// The inverse of `items`, but stale in lexicographic order, and that of `base` for derangements.
    places: Vec<usize>,
    /// The star order's places to swap with, or the permutation that derangements are rotations of.
    base: Vec<usize>,
    /// The inverse of a derangement, once it has been asked for.
    spare: Vec<usize>,
    digits: Vec<usize>,
    /// Whether each sweep is on its way back.
    returning: Vec<bool>,
    swap: Option<(usize, usize)>,
    /// The parity of `items`, or of `base` for derangements.
    odd: bool,
    index: u64,
    started: bool,
}

impl Permutations {
    /// The permutations of `n` elements. Of none there is one, which is empty.
    pub fn new(n: usize, order: PermutationOrder) -> Result<Self> {
        if order == Order::Derangement && n < 4 {
            return Err(Error::Invalid(format!(
                "the derangement order needs at least 4 elements, not {n}"
            )));
        }
        Ok(Self {
            order,
            items: collect(0..n)?,
            places: collect(0..n)?,
            base: collect(0..n)?,
            spare: collect(0..n)?,
            digits: collect(repeat_n(0, n))?,
            returning: collect(repeat_n(false, n))?,
            swap: None,
            odd: false,
            index: 0,
            started: false,
        })
    }

    /// The two places that the last step swapped, the lower first, in the orders `MinimalChange`,
    /// `Trotter` and `Star`.
    pub fn swap(&self) -> Option<(usize, usize)> {
        self.swap
    }

    /// 1 if the current permutation is even, and -1 if it is odd.
    pub fn sign(&self) -> i32 {
        // A rotation by one place is n - 1 swaps.
        let odd_rotation = self.order == Order::Derangement
            && self.items.len().is_multiple_of(2)
            && self.rotation() % 2 == 1;
        if self.odd == odd_rotation { 1 } else { -1 }
    }

    /// How many permutations came before the current one.
    pub fn index(&self) -> u64 {
        self.index
    }

    /// The inverse of the current permutation. It costs n steps in the orders `Lexicographic` and
    /// `Derangement`, and nothing in the others.
    pub fn inverse(&mut self) -> &[usize] {
        if matches!(self.order, Order::Lexicographic | Order::Derangement) {
            invert(&self.items, &mut self.spare);
            return &self.spare;
        }
        &self.places
    }

    /// Kept apart, so that the lexicographic step is small enough to inline.
    fn step_in_other_order(&mut self) -> Option<()> {
        let n = self.items.len();
        match self.order {
            Order::Lexicographic | Order::Visit => {
                self.odd ^= next_lexicographic(&mut self.places)?;
                invert(&self.places, &mut self.items);
            }
            Order::MinimalChange | Order::Trotter | Order::Star => {
                let (i, j) = if self.order == Order::Star { self.star()? } else { self.sweep(n)? };
                swap_places(&mut self.items, &mut self.places, i, j);
                (self.swap, self.odd) = (Some((i, j)), !self.odd);
            }
            Order::Derangement => {
                self.digits[n - 1] = (self.digits[n - 1] + 1) % n;
                if self.digits[n - 1] == 0 {
                    let (i, j) = self.sweep(n - 1)?;
                    swap_places(&mut self.base, &mut self.places, i, j);
                    self.odd = !self.odd;
                }
                let rotation = self.rotation();
                self.items[rotation..].copy_from_slice(&self.base[..n - rotation]);
                self.items[..rotation].copy_from_slice(&self.base[n - rotation..]);
            }
        }
        Some(())
    }

    /// The places of the next swap of neighbours among the first `n`.
    fn sweep(&mut self, n: usize) -> Option<(usize, usize)> {
        let mirrored = self.order != Order::MinimalChange;
        for m in (1..n).rev() {
            if self.digits[m] < m {
                self.digits[m] += 1;
                let place = self.places[if mirrored { n - 1 - m } else { m }];
                let low = place - usize::from(self.returning[m] == mirrored);
                return Some((low, low + 1));
            }
            (self.digits[m], self.returning[m]) = (0, !self.returning[m]);
        }
        None
    }

    fn star(&mut self) -> Option<(usize, usize)> {
        let k = (1..self.digits.len()).find(|&k| self.digits[k] < k)?;
        self.digits[..k].fill(0);
        self.digits[k] += 1;
        self.base[1..k].reverse();
        Some((0, self.base[k]))
    }

    /// 0, 1, …, n - 3, n - 1, n - 2. The last is two places from the next 0, which the swap of
    /// neighbours that comes with it cannot make up for.
    fn rotation(&self) -> usize {
        let n = self.items.len();
        let count = self.digits[n - 1];
        if count < n - 2 { count } else { 2 * n - 3 - count }
    }

    #[cold]
    fn reset(&mut self) {
        for list in [&mut self.items, &mut self.places, &mut self.base] {
            list.iter_mut().enumerate().for_each(|(k, entry)| *entry = k);
        }
        self.digits.fill(0);
        self.returning.fill(false);
        (self.swap, self.odd, self.index, self.started) = (None, false, 0, false);
    }
}

impl Sealed for Permutations {}

impl Generator for Permutations {
    type Item = [usize];

    #[inline]
    fn next(&mut self) -> Option<&[usize]> {
        if !self.started {
            self.started = true;
            return Some(&self.items);
        }
        let stepped = match self.order {
            Order::Lexicographic => next_lexicographic(&mut self.items).map(|odd| self.odd ^= odd),
            _ => self.step_in_other_order(),
        };
        if stepped.is_none() {
            self.reset();
            return None;
        }
        self.index += 1;
        Some(&self.items)
    }
}

/// Raises the entry before the falling tail as little as possible, and makes the tail rise. Tells
/// whether that took an odd number of swaps.
#[inline]
fn next_lexicographic(items: &mut [usize]) -> Option<bool> {
    let pivot = items.windows(2).rposition(|pair| pair[0] < pair[1])?;
    let (pivot, tail) = items[pivot..].split_first_mut()?;
    std::mem::swap(tail.iter_mut().rfind(|item| **item > *pivot)?, pivot);
    tail.reverse();
    Some((tail.len() / 2).is_multiple_of(2))
}

fn swap_places(items: &mut [usize], places: &mut [usize], i: usize, j: usize) {
    items.swap(i, j);
    (places[items[i]], places[items[j]]) = (i, j);
}

fn invert(items: &[usize], places: &mut [usize]) {
    items.iter().enumerate().for_each(|(place, &item)| places[item] = place);
}
