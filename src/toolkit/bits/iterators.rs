//! Words as sets: those with k of n bits, and the subsets of a mask.

use std::iter::FusedIterator;

use super::Bits;
use crate::{Error, Result};

/// The first and last words that an iterator has yet to give.
#[derive(Clone, Debug)]
struct Ends<W>(Option<(W, W)>);

impl<W: Bits> Ends<W> {
    #[inline]
    fn take_front(&mut self, next: impl FnOnce(W) -> Option<W>) -> Option<W> {
        let (front, back) = self.0?;
        self.0 = if front == back { None } else { next(front).map(|front| (front, back)) };
        Some(front)
    }

    #[inline]
    fn take_back(&mut self, previous: impl FnOnce(W) -> Option<W>) -> Option<W> {
        let (front, back) = self.0?;
        self.0 = if front == back { None } else { previous(back).map(|back| (front, back)) };
        Some(back)
    }
}

#[derive(Clone, Copy, Debug)]
enum Order {
    Colex,
    Lex,
    MinimalChange,
    Sequency,
}

/// The words that have `k` of their lowest `n` bits set, from either end.
///
/// There are none if `k` exceeds `n`. It is an error if the word has fewer than `n` bits.
///
/// ```
/// use radixon::toolkit::bits::BitCombinations;
///
/// let words: Vec<u8> = BitCombinations::colex(4, 2)?.collect();
/// assert_eq!(words, [0b0011, 0b0101, 0b0110, 0b1001, 0b1010, 0b1100]);
/// assert_eq!(BitCombinations::<u8>::minimal_change(4, 2)?.next_back(), Some(0b1001));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BitCombinations<W> {
    ends: Ends<W>,
    order: Order,
    n: u32,
}

impl<W: Bits> BitCombinations<W> {
    /// In colexicographic order, which is that of rising value.
    pub fn colex(n: u32, k: u32) -> Result<Self> {
        Self::new(n, k, Order::Colex)
    }

    /// In the lexicographic order of the lists of places.
    pub fn lex(n: u32, k: u32) -> Result<Self> {
        Self::new(n, k, Order::Lex)
    }

    /// In the order of the Gray code. Neighbours differ in two bits, which their xor shows.
    pub fn minimal_change(n: u32, k: u32) -> Result<Self> {
        Self::new(n, k, Order::MinimalChange)
    }

    /// The words whose Gray codes [`colex`](Self::colex) gives: those of `n` bits whose
    /// [`sequency`](Bits::sequency) is `k`.
    pub fn sequency(n: u32, k: u32) -> Result<Self> {
        Self::new(n, k, Order::Sequency)
    }

    fn new(n: u32, k: u32, order: Order) -> Result<Self> {
        if n > W::BITS {
            return Err(Error::Invalid(format!("{n} bits do not fit in a word of {}", W::BITS)));
        }
        let last = || match order {
            Order::MinimalChange if k > 0 => W::low_mask(k - 1) | W::run(n - 1, 1),
            _ => W::run(n - k, k),
        };
        Ok(Self { ends: Ends((k <= n).then(|| (W::low_mask(k), last()))), order, n })
    }

    fn finish(&self, word: W) -> W {
        if matches!(self.order, Order::Sequency) { word.inverse_gray() } else { word }
    }
}

/// Reversal turns lexicographic order into colexicographic order backwards.
fn mirrored<W: Bits>(word: W, n: u32, step: impl FnOnce(W) -> Option<W>) -> Option<W> {
    step(word.reverse_low(n)).map(|word| word.reverse_low(n))
}

impl<W: Bits> Iterator for BitCombinations<W> {
    type Item = W;

    #[inline]
    fn next(&mut self) -> Option<W> {
        let word = self.ends.take_front(|word| match self.order {
            Order::Colex | Order::Sequency => word.next_colex(),
            Order::Lex => mirrored(word, self.n, W::previous_colex),
            Order::MinimalChange => word.next_minimal_change(),
        })?;
        Some(self.finish(word))
    }
}

impl<W: Bits> DoubleEndedIterator for BitCombinations<W> {
    #[inline]
    fn next_back(&mut self) -> Option<W> {
        let word = self.ends.take_back(|word| match self.order {
            Order::Colex | Order::Sequency => word.previous_colex(),
            Order::Lex => mirrored(word, self.n, W::next_colex),
            Order::MinimalChange => word.previous_minimal_change(),
        })?;
        Some(self.finish(word))
    }
}

impl<W: Bits> FusedIterator for BitCombinations<W> {}

/// The words whose ones all lie in a mask, rising from 0 to the mask.
///
/// ```
/// use radixon::toolkit::bits::BitSubsets;
///
/// assert!(BitSubsets::new(0b1010_u8).eq([0b0000, 0b0010, 0b1000, 0b1010]));
/// ```
#[derive(Clone, Debug)]
pub struct BitSubsets<W> {
    ends: Ends<W>,
    mask: W,
}

impl<W: Bits> BitSubsets<W> {
    /// The subsets of `mask`.
    pub fn new(mask: W) -> Self {
        Self { ends: Ends(Some((W::default(), mask))), mask }
    }
}

impl<W: Bits> Iterator for BitSubsets<W> {
    type Item = W;

    #[inline]
    fn next(&mut self) -> Option<W> {
        self.ends.take_front(|word| Some(word.next_subset(self.mask)))
    }
}

impl<W: Bits> DoubleEndedIterator for BitSubsets<W> {
    #[inline]
    fn next_back(&mut self) -> Option<W> {
        self.ends.take_back(|word| Some(word.previous_subset(self.mask)))
    }
}

impl<W: Bits> FusedIterator for BitSubsets<W> {}
