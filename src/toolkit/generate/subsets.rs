//! All subsets of n elements, as rising lists, in four orders and both directions.

use super::{Change, CombinationOrder, Combinations, Generator, Reserved, Sealed};
use crate::Result;
use crate::toolkit::memory::with_capacity;

/// The order in which [`Subsets`] come. Each starts with the empty set.
///
/// ```
/// use radixon::toolkit::generate::{Generator, SubsetOrder, Subsets};
///
/// let sizes = Subsets::new(3, SubsetOrder::BySize)?.owned().map(|set| set.len());
/// assert!(sizes.eq([0, 1, 1, 1, 2, 2, 2, 3]));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SubsetOrder {
    /// ∅ 0 01 012 02 1 12 2.
    #[default]
    Lexicographic,
    /// Step t adds or removes element `t.trailing_zeros()`: ∅ 0 01 1 12 012 02 2.
    Gray,
    /// By size, and in colex order within a size: ∅ 0 1 2 01 02 12 012.
    BySize,
    /// By size, where each step exchanges or adds one element: ∅ 0 2 1 01 02 12 012.
    BySizeMinimalChange,
}

/// The 2^n subsets of 0 to n - 1, each as a rising list. [`ShiftSubsets`](super::ShiftSubsets)
/// has one more order.
///
/// ```
/// use radixon::toolkit::generate::{Generator, SubsetOrder, Subsets};
///
/// let all: Vec<_> = Subsets::new(2, SubsetOrder::Lexicographic)?.owned().collect();
/// assert_eq!(all, [vec![], vec![0], vec![0, 1], vec![1]]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subsets {
    n: usize,
    state: State,
    change: Option<Change>,
    started: bool,
}

#[derive(Clone, Debug)]
enum State {
    Lexicographic(Reserved<usize>),
    Gray(Reserved<usize>),
    BySize { sets: Combinations, minimal: bool },
}

impl Subsets {
    /// The subsets of `n` elements.
    pub fn new(n: usize, order: SubsetOrder) -> Result<Self> {
        let by_size = |order, minimal| {
            Combinations::resizable(n, order).map(|sets| State::BySize { sets, minimal })
        };
        let state = match order {
            SubsetOrder::Lexicographic => State::Lexicographic(Reserved(with_capacity(n)?)),
            SubsetOrder::Gray => State::Gray(Reserved(with_capacity(n)?)),
            SubsetOrder::BySize => by_size(CombinationOrder::Colex, false)?,
            SubsetOrder::BySizeMinimalChange => {
                by_size(CombinationOrder::AlternativeMinimalChange, true)?
            }
        };
        Ok(Self { n, state, change: None, started: false })
    }

    /// Steps back. A new generator goes to the last set; before the first it gives `None` once, and
    /// is as new again.
    pub fn previous(&mut self) -> Option<&[usize]> {
        self.step(false)
    }

    /// What the last step changed, in the orders `Gray` and `BySizeMinimalChange`.
    pub fn change(&self) -> Option<Change> {
        self.change
    }

    fn step(&mut self, forward: bool) -> Option<&[usize]> {
        self.change = None;
        if self.started {
            self.started = self.advance(forward).is_some();
        } else {
            self.start(forward);
        }
        self.started.then_some(match &self.state {
            State::Lexicographic(items) | State::Gray(items) => &items.0,
            State::BySize { sets, .. } => sets.items(),
        })
    }

    fn start(&mut self, first: bool) {
        match &mut self.state {
            State::Lexicographic(items) | State::Gray(items) => {
                items.0.clear();
                items.0.extend(self.n.checked_sub(1).filter(|_| !first));
            }
            State::BySize { sets, .. } => {
                sets.resize(if first { 0 } else { self.n });
                sets.step(first);
            }
        }
        self.started = true;
    }

    fn advance(&mut self, forward: bool) -> Option<()> {
        match &mut self.state {
            State::Lexicographic(items) if forward => next_lexicographic(&mut items.0, self.n)?,
            State::Lexicographic(items) => previous_lexicographic(&mut items.0, self.n)?,
            State::Gray(items) => self.change = Some(flip(&mut items.0, self.n, forward)?),
            State::BySize { sets, minimal } => {
                if sets.step(forward) {
                    self.change = sets.change();
                    return Some(());
                }
                let size = sets.items().len().checked_add_signed(if forward { 1 } else { -1 });
                sets.resize(size.filter(|&size| size <= self.n)?);
                sets.step(forward);
                // One size ends on 1 to k, and the next starts on 0 to k.
                self.change = minimal.then(|| single(0, forward));
            }
        }
        Some(())
    }
}

impl Sealed for Subsets {}

impl Generator for Subsets {
    type Item = [usize];

    fn next(&mut self) -> Option<&[usize]> {
        self.step(true)
    }
}

fn single(element: usize, added: bool) -> Change {
    Change { removed: (!added).then_some(element), added: added.then_some(element) }
}

/// The least element that could be appended.
fn following(items: &[usize]) -> usize {
    items.last().map_or(0, |last| last + 1)
}

fn next_lexicographic(items: &mut Vec<usize>, n: usize) -> Option<()> {
    if following(items) < n {
        items.push(following(items));
    } else {
        items.pop();
        *items.last_mut()? += 1;
    }
    Some(())
}

fn previous_lexicographic(items: &mut Vec<usize>, n: usize) -> Option<()> {
    let last = items.pop()?;
    if last > following(items) {
        items.extend([last - 1, n - 1]);
    }
    Some(())
}

/// Every other step flips 0, and those between flip the successor of the least element.
fn flip(items: &mut Vec<usize>, n: usize, forward: bool) -> Option<Change> {
    let (place, element) =
        if items.len().is_multiple_of(2) == forward { (0, 0) } else { (1, items.first()? + 1) };
    if element == n {
        return None;
    }
    let added = items.get(place) != Some(&element);
    if added {
        items.insert(place, element);
    } else {
        items.remove(place);
    }
    Some(single(element, added))
}
