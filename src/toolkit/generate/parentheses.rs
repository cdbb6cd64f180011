//! Balanced parentheses. A step closes the last parenthesis that could have been closed instead of
//! opened, and completes the word with all its openings first.

use std::iter::repeat_n;

use super::{Generator, Sealed};
use crate::Result;
use crate::toolkit::memory::allocation_error;

/// The balanced words of so many pairs of parentheses, in lexicographic order with `(` first.
///
/// ```
/// use radixon::toolkit::generate::{Generator, Parentheses};
///
/// let mut words = Parentheses::new(3)?;
/// assert_eq!(words.next(), Some("((()))"));
/// assert_eq!(words.next(), Some("(()())"));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parentheses {
    /// It always has its whole length between steps.
    word: String,
    started: bool,
}

impl Parentheses {
    /// The words of `pairs` pairs. Of none there is one, which is empty.
    pub fn new(pairs: usize) -> Result<Self> {
        let mut word = String::new();
        word.try_reserve_exact(pairs.saturating_mul(2))
            .map_err(|_| allocation_error::<[u8; 2]>(pairs))?;
        complete(&mut word, pairs, pairs);
        Ok(Self { word, started: false })
    }
}

fn complete(word: &mut String, opening: usize, closing: usize) {
    word.extend(repeat_n('(', opening).chain(repeat_n(')', closing)));
}

impl Sealed for Parentheses {}

impl Generator for Parentheses {
    type Item = str;

    fn next(&mut self) -> Option<&str> {
        if !std::mem::replace(&mut self.started, true) {
            return Some(&self.word);
        }
        let (mut opening, mut closing) = (0, 0);
        while let Some(symbol) = self.word.pop() {
            *(if symbol == '(' { &mut opening } else { &mut closing }) += 1;
            if symbol == '(' && closing > opening {
                self.word.push(')');
                complete(&mut self.word, opening, closing - 1);
                return Some(&self.word);
            }
        }
        complete(&mut self.word, opening, closing);
        self.started = false;
        None
    }
}
