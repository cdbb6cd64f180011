//! A permutation as a table. What is done in place follows its cycles, with a bit per element to
//! mark those that are done.

use std::ops::Deref;

use crate::toolkit::bits::BitArray;
use crate::toolkit::memory::{allocation_error, collect};
use crate::{Error, Result};

/// An arrangement p of the numbers 0 to n - 1. Applying it gives `out[k] = data[p[k]]`.
///
/// It is valid by construction, and reads as a slice. Lengths that do not match and failed
/// allocations are errors, which leave everything as it was.
///
/// ```
/// use radixon::toolkit::permute::Permutation;
///
/// let p = Permutation::new(vec![2, 0, 1])?;
/// let mut data = ['a', 'b', 'c'];
/// p.apply(&mut data)?;
/// assert_eq!(data, ['c', 'a', 'b']);
/// assert!(p.pow(3)?.is_identity());
/// assert!(Permutation::new(vec![0, 0, 1]).is_err());
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Permutation(pub(in crate::toolkit) Vec<usize>);

impl Permutation {
    /// Checks that `indices` has each number below its length once.
    pub fn new(indices: Vec<usize>) -> Result<Self> {
        let len = indices.len();
        let mut seen = BitArray::new(len)?;
        for (place, &index) in indices.iter().enumerate() {
            let fault = match seen.set(index) {
                Ok(false) => continue,
                Ok(true) => "occurs twice",
                Err(_) => "is too large",
            };
            return Err(Error::Invalid(format!(
                "no permutation of {len} elements: {index}, in place {place}, {fault}"
            )));
        }
        Ok(Self(indices))
    }

    /// The permutation that moves nothing.
    pub fn identity(len: usize) -> Result<Self> {
        collect(0..len).map(Self)
    }

    /// A random permutation, by the Fisher-Yates shuffle. `random` must give 64 uniform bits; each
    /// choice is then uniform to within `len`/2^64.
    pub fn random(len: usize, mut random: impl FnMut() -> u64) -> Result<Self> {
        let mut shuffled = Self::identity(len)?;
        for last in (1..len).rev() {
            let choice = (u128::from(random()) * (last as u128 + 1)) >> 64;
            shuffled.0.swap(last, choice as usize);
        }
        Ok(shuffled)
    }

    /// Puts element `p[k]` in place k.
    pub fn apply<T>(&self, data: &mut [T]) -> Result<()> {
        self.require_len("the data", data.len())?;
        self.walk(|_, k, next| data.swap(k, next))
    }

    /// Puts element k in place `p[k]`.
    pub fn apply_inverse<T>(&self, data: &mut [T]) -> Result<()> {
        self.require_len("the data", data.len())?;
        self.walk(|start, _, next| data.swap(start, next))
    }

    /// Sets `output[k] = input[p[k]]`, without allocating.
    pub fn apply_into<T: Clone>(&self, input: &[T], output: &mut [T]) -> Result<()> {
        self.require_len("the input", input.len())?;
        self.require_len("the output", output.len())?;
        output.iter_mut().zip(&self.0).for_each(|(to, &from)| to.clone_from(&input[from]));
        Ok(())
    }

    /// Sets `output[p[k]] = input[k]`, without allocating.
    pub fn apply_inverse_into<T: Clone>(&self, input: &[T], output: &mut [T]) -> Result<()> {
        self.require_len("the input", input.len())?;
        self.require_len("the output", output.len())?;
        input.iter().zip(&self.0).for_each(|(from, &to)| output[to].clone_from(from));
        Ok(())
    }

    /// The permutation that undoes this one.
    pub fn inverse(&self) -> Result<Self> {
        let mut inverse = Self::identity(self.len())?;
        self.iter().enumerate().for_each(|(k, &image)| inverse.0[image] = k);
        Ok(inverse)
    }

    /// Becomes its inverse, in place.
    pub fn invert(&mut self) -> Result<()> {
        self.relink(|[before, _, _]| before)
    }

    /// Becomes its square, in place.
    pub fn square(&mut self) -> Result<()> {
        self.relink(|[_, _, second]| second)
    }

    /// The permutation `p[other[k]]`. Applying it is applying this one, and then `other`.
    pub fn compose(&self, other: &Self) -> Result<Self> {
        self.require_len("the other permutation", other.len())?;
        collect(other.iter().map(|&k| self[k])).map(Self)
    }

    /// This permutation `exponent` times over, in O(n) steps. The exponent may be negative.
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        let mut power = Self::identity(self.len())?;
        let mut done = BitArray::new(self.len())?;
        for start in 0..self.len() {
            if done.get(start) == Some(false) {
                let shift = exponent.rem_euclid(self.cycle(start).count() as i64) as usize;
                for (k, image) in self.cycle(start).zip(self.cycle(start).cycle().skip(shift)) {
                    done.set(k)?;
                    power.0[k] = image;
                }
            }
        }
        Ok(power)
    }

    /// Its cycles k, `p[k]`, `p[p[k]]`, …, fixed points included. Each starts with its least
    /// element, and those rise.
    pub fn cycles(&self) -> Result<Vec<Vec<usize>>> {
        fn push<E>(list: &mut Vec<E>, item: E) -> Result<()> {
            list.try_reserve(1).map_err(|_| allocation_error::<E>(2 * list.len() + 1))?;
            list.push(item);
            Ok(())
        }
        let (mut cycles, mut done) = (Vec::new(), BitArray::new(self.len())?);
        for start in 0..self.len() {
            let (mut cycle, mut k) = (Vec::new(), start);
            while !done.set(k)? {
                push(&mut cycle, k)?;
                k = self[k];
            }
            if !cycle.is_empty() {
                push(&mut cycles, cycle)?;
            }
        }
        Ok(cycles)
    }

    /// 1 if it is an even number of swaps, and -1 if an odd number.
    pub fn sign(&self) -> Result<i32> {
        let mut sign = 1;
        self.walk(|_, _, _| sign = -sign)?;
        Ok(sign)
    }

    /// How many elements stay where they are.
    pub fn count_fixed_points(&self) -> usize {
        self.iter().enumerate().filter(|&(k, &image)| k == image).count()
    }

    /// Whether it moves nothing.
    pub fn is_identity(&self) -> bool {
        self.is_sorted()
    }

    /// Whether it is its own inverse.
    pub fn is_involution(&self) -> bool {
        self.is_inverse_of(self)
    }

    /// Whether it undoes `other`.
    pub fn is_inverse_of(&self, other: &Self) -> bool {
        self.len() == other.len() && other.iter().map(|&k| self[k]).eq(0..self.len())
    }

    /// Whether it is `other` twice over.
    pub fn is_square_of(&self, other: &Self) -> bool {
        other.iter().map(|&k| &other[k]).eq(self.iter())
    }

    /// Whether it has the length of `other`, and differs from it in every place.
    pub fn is_derangement_of(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().zip(other.iter()).all(|(a, b)| a != b)
    }

    fn cycle(&self, start: usize) -> impl Iterator<Item = usize> + Clone {
        std::iter::successors(Some(start), move |&k| Some(self[k]).filter(|&next| next != start))
    }

    /// Calls `link(start, k, p[k])` along each cycle, for all links but the one back to its start.
    fn walk(&self, mut link: impl FnMut(usize, usize, usize)) -> Result<()> {
        let mut done = BitArray::new(self.len())?;
        for start in 0..self.len() {
            let mut k = start;
            while !done.set(k)? && self[k] != start {
                link(start, k, self[k]);
                k = self[k];
            }
        }
        Ok(())
    }

    /// Gives each element a new image, chosen from its predecessor and its next two successors.
    fn relink(&mut self, choose: impl Fn([usize; 3]) -> usize) -> Result<()> {
        let mut done = BitArray::new(self.len())?;
        for start in 0..self.len() {
            // The entries of the first two are overwritten before the walk comes round to them.
            let first = self[start];
            let second = self[first];
            let (mut before, mut k, mut next) = (start, first, second);
            while !done.set(k)? {
                let after = if next == first { second } else { self[next] };
                self.0[k] = choose([before, next, after]);
                (before, k, next) = (k, next, after);
            }
        }
        Ok(())
    }

    fn require_len(&self, what: &str, len: usize) -> Result<()> {
        if len == self.len() {
            return Ok(());
        }
        let own = self.len();
        Err(Error::Invalid(format!("{what} has {len} elements, but the permutation has {own}")))
    }
}

impl Deref for Permutation {
    type Target = [usize];

    fn deref(&self) -> &[usize] {
        &self.0
    }
}

impl TryFrom<Vec<usize>> for Permutation {
    type Error = Error;

    fn try_from(indices: Vec<usize>) -> Result<Self> {
        Self::new(indices)
    }
}

impl From<Permutation> for Vec<usize> {
    fn from(permutation: Permutation) -> Self {
        permutation.0
    }
}
