//! Permutations, combinations, subsets, parentheses, de Bruijn sequences and partitions, one after
//! another.
//!
//! A [`Generator`] lends each item from its own memory, so it allocates only when it is made.
//!
//! ```
//! use radixon::toolkit::generate::{CombinationOrder, Combinations, Generator};
//!
//! let mut pairs = Combinations::new(4, 2, CombinationOrder::Lexicographic)?;
//! let mut sums = Vec::new();
//! while let Some(pair) = pairs.next() {
//!     sums.push(pair[0] + pair[1]);
//! }
//! assert_eq!(sums, [1, 2, 3, 3, 4, 5]);
//! # Ok::<(), radixon::Error>(())
//! ```

mod combinations;
mod de_bruijn;
mod parentheses;
mod partitions;
mod permutations;
mod subsets;

pub use combinations::{CombinationOrder, Combinations};
pub use de_bruijn::{DeBruijn, ShiftSubsets};
pub use parentheses::Parentheses;
pub use partitions::Partitions;
pub use permutations::{PermutationOrder, Permutations};
pub use subsets::{SubsetOrder, Subsets};

mod sealed {
    pub trait Sealed {}
}
use sealed::Sealed;

/// A list whose items are lent, each until the next is asked for. It is sealed.
///
/// A new generator stands before its first item. After the last it gives `None` once, and is as
/// new again.
///
/// ```
/// use radixon::toolkit::generate::{Generator, Parentheses};
///
/// let all: Vec<String> = Parentheses::new(2)?.owned().collect();
/// assert_eq!(all, ["(())", "()()"]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub trait Generator: Sealed + Sized {
    /// What it lends.
    type Item: ?Sized + ToOwned;

    /// Steps to the next item.
    fn next(&mut self) -> Option<&Self::Item>;

    /// Visits each remaining item.
    #[inline]
    fn for_each(mut self, mut visit: impl FnMut(&Self::Item)) {
        while let Some(item) = self.next() {
            visit(item);
        }
    }

    /// An iterator over copies of the remaining items, each of which is an allocation.
    fn owned(mut self) -> impl Iterator<Item = <Self::Item as ToOwned>::Owned> {
        std::iter::from_fn(move || self.next().map(ToOwned::to_owned)).fuse()
    }
}

/// How a set differs from the one before it, in an order of minimal change.
///
/// ```
/// use radixon::toolkit::generate::{Change, Generator, SubsetOrder, Subsets};
///
/// let mut subsets = Subsets::new(3, SubsetOrder::Gray)?;
/// subsets.next();
/// subsets.next();
/// assert_eq!(subsets.change(), Some(Change { removed: None, added: Some(0) }));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Change {
    /// The element that left.
    pub removed: Option<usize>,
    /// The element that joined.
    pub added: Option<usize>,
}

/// A list with its room, which a clone keeps, so that it too never has to grow.
#[derive(Debug)]
struct Reserved<E>(Vec<E>);

impl<E: Copy> Clone for Reserved<E> {
    fn clone(&self) -> Self {
        let mut copy = Vec::with_capacity(self.0.capacity());
        copy.extend_from_slice(&self.0);
        Self(copy)
    }
}
