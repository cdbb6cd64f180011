//! De Bruijn sequences, and the subsets that a window on one shows.
//!
//! The least such sequence is the Lyndon words whose length divides n, joined in lexicographic
//! order. From one Lyndon word, the next is found by repeating it to length n, dropping the
//! greatest symbols from the end, and raising the last that is left.

use std::iter::FusedIterator;

use super::{Generator, Reserved, Sealed};
use crate::toolkit::memory::with_capacity;
use crate::{Error, Result};

/// The least binary sequence of length 2^n in which, read as a cycle, every word of n bits occurs
/// once.
///
/// ```
/// let bits: Vec<u8> = radixon::toolkit::generate::DeBruijn::new(3)?.map(u8::from).collect();
/// assert_eq!(bits, [0, 0, 0, 1, 0, 1, 1, 1]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DeBruijn {
    n: usize,
    /// The current Lyndon word, which is empty after the last.
    word: Reserved<bool>,
    given: usize,
}

impl DeBruijn {
    /// The sequence for words of `n` bits, which must be at least 1.
    pub fn new(n: usize) -> Result<Self> {
        if n == 0 {
            return Err(Error::Invalid("a de Bruijn sequence needs words of 1 bit or more".into()));
        }
        let mut sequence = Self { n, word: Reserved(with_capacity(n)?), given: 0 };
        sequence.rewind();
        Ok(sequence)
    }

    fn rewind(&mut self) {
        self.word.0.clear();
        self.word.0.push(false);
        self.given = 0;
    }
}

impl Iterator for DeBruijn {
    type Item = bool;

    fn next(&mut self) -> Option<bool> {
        let word = &mut self.word.0;
        while self.given >= word.len() || !self.n.is_multiple_of(word.len()) {
            self.given = 0;
            if word.is_empty() {
                return None;
            }
            (0..self.n - word.len()).for_each(|i| word.push(word[i]));
            while word.pop_if(|bit| *bit).is_some() {}
            *word.last_mut()? = true;
        }
        self.given += 1;
        Some(word[self.given - 1])
    }
}

impl FusedIterator for DeBruijn {}

/// The 2^n subsets of 0 to n - 1 in the order of a shift register, ending on the empty set.
///
/// Each step raises every element by one, drops n, and adds 0 if the next bit of the
/// [`DeBruijn`] sequence is set.
///
/// ```
/// use radixon::toolkit::generate::{Generator, ShiftSubsets};
///
/// let all: Vec<_> = ShiftSubsets::new(2)?.owned().collect();
/// assert_eq!(all, [vec![0], vec![0, 1], vec![1], vec![]]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ShiftSubsets {
    n: usize,
    bits: DeBruijn,
    items: Reserved<usize>,
    started: bool,
}

impl ShiftSubsets {
    /// The subsets of `n` elements.
    pub fn new(n: usize) -> Result<Self> {
        let (bits, items) = (DeBruijn::new(n.max(1))?, Reserved(with_capacity(n)?));
        Ok(Self { n, bits, items, started: false })
    }
}

impl Sealed for ShiftSubsets {}

impl Generator for ShiftSubsets {
    type Item = [usize];

    fn next(&mut self) -> Option<&[usize]> {
        let items = &mut self.items.0;
        if !self.started {
            // The zeros that open the sequence are shifted in last, after it has run out.
            self.bits.rewind();
            self.bits.by_ref().take(self.n).for_each(drop);
        } else if items.is_empty() {
            self.started = false;
            return None;
        }
        self.started = true;
        items.iter_mut().for_each(|item| *item += 1);
        items.pop_if(|item| *item == self.n);
        if self.bits.next() == Some(true) {
            items.insert(0, 0);
        }
        Some(items)
    }
}
