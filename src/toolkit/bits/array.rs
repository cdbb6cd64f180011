//! An array of bits, packed into words.

use std::iter::repeat_n;

use super::Bits;
use crate::toolkit::memory::collect;
use crate::{Error, Result};

const WORD: usize = u64::BITS as usize;

/// A fixed number of bits. Each change returns the bit as it was, or an error if the index is
/// beyond the end.
///
/// ```
/// let mut seen = radixon::toolkit::bits::BitArray::new(100)?;
/// assert!(!seen.set(70)?);
/// assert!(seen.set(70)?);
/// assert_eq!((seen.next_set(0), seen.next_clear(70)), (Some(70), Some(71)));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitArray {
    /// The bits beyond `len` are clear.
    words: Vec<u64>,
    len: usize,
}

impl BitArray {
    /// `len` clear bits.
    pub fn new(len: usize) -> Result<Self> {
        Ok(Self { words: collect(repeat_n(0, len.div_ceil(WORD)))?, len })
    }

    /// How many bits it has.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has no bits.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether a bit is set, or `None` beyond the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<bool> {
        (index < self.len).then(|| self.words[index / WORD].has_bit((index % WORD) as u32))
    }

    /// Sets a bit.
    #[inline]
    pub fn set(&mut self, index: usize) -> Result<bool> {
        self.change(index, |word, bit| word | bit)
    }

    /// Clears a bit.
    #[inline]
    pub fn clear(&mut self, index: usize) -> Result<bool> {
        self.change(index, |word, bit| word & !bit)
    }

    /// Flips a bit.
    #[inline]
    pub fn flip(&mut self, index: usize) -> Result<bool> {
        self.change(index, |word, bit| word ^ bit)
    }

    /// Sets or clears every bit.
    pub fn fill(&mut self, value: bool) {
        self.words.fill(if value { u64::MAX } else { 0 });
        if let Some(partial) = self.words.get_mut(self.len / WORD) {
            *partial &= u64::low_mask((self.len % WORD) as u32);
        }
    }

    /// Whether no bit is clear.
    pub fn all_set(&self) -> bool {
        self.next_clear(0).is_none()
    }

    /// Whether no bit is set.
    pub fn all_clear(&self) -> bool {
        self.next_set(0).is_none()
    }

    /// The first set bit at or after `from`.
    pub fn next_set(&self, from: usize) -> Option<usize> {
        self.next_unlike(from, 0)
    }

    /// The first clear bit at or after `from`.
    pub fn next_clear(&self, from: usize) -> Option<usize> {
        self.next_unlike(from, u64::MAX)
    }

    fn next_unlike(&self, from: usize, background: u64) -> Option<usize> {
        let mut skipped = u64::low_mask((from % WORD) as u32);
        let found = self.words.iter().enumerate().skip(from / WORD).find_map(|(i, word)| {
            let unlike = (word ^ background) & !std::mem::take(&mut skipped);
            Some(i * WORD + unlike.lowest_one_index()? as usize)
        });
        found.filter(|&index| index < self.len)
    }

    #[inline]
    fn change(&mut self, index: usize, update: impl FnOnce(u64, u64) -> u64) -> Result<bool> {
        let before = self.get(index).ok_or_else(|| {
            Error::Invalid(format!("there is no bit {index} in an array of {}", self.len))
        })?;
        let word = &mut self.words[index / WORD];
        *word = update(*word, 1 << (index % WORD));
        Ok(before)
    }
}
