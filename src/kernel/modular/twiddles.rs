//! The twiddles of one direction of a [ladder](super::ladder).
//!
//! With ρ_k the root of order 2^k, T[b] is the product of ρ_(i+2) over the bits i of b.

use super::bottom;
use super::field::Field;
use crate::Result;
use crate::kernel::Buffer;
use crate::modular::Modulus;
use crate::simd::integer::Unsigned;

/// A table of this many twiddles is enough for any length. It serves rows of twice as many words:
/// long enough to pay for setting up a twist, short enough to stay in L2 beside it.
pub(crate) const TABLE: usize = 1 << 13;

/// The most memory that a ladder with so many twiddles takes.
pub(crate) fn table_bytes<W>(entries: usize) -> usize {
    // Each has a companion, and both are also held in the order of the lanes, in two directions.
    let words = 2 * (2 + bottom::pitch(64 / size_of::<W>()) * size_of::<W>() / 64);
    words * entries.next_power_of_two() * size_of::<W>() + 4096
}

pub(super) struct Twiddles<W> {
    /// The ρ_(i+2).
    roots: Vec<u64>,
    /// The factors T[b], then their companions.
    table: Buffer<W>,
    /// The same for the levels within vectors.
    pub(super) within: Buffer<W>,
}

impl<W: Unsigned> Twiddles<W> {
    /// `root` has the power of two `order`, and `entries` is one too, at most half as large.
    pub(super) fn new(
        field: &Field<W>,
        (root, order): (u64, u64),
        entries: usize,
        undo: bool,
    ) -> Result<Self> {
        let squares = std::iter::successors(Some(root), |&x| Some(field.modulus().mul(x, x)));
        let mut roots: Vec<u64> = squares.take(order.ilog2().max(1) as usize - 1).collect();
        roots.reverse();

        let mut table = Buffer::<W>::zeroed(2 * entries)?;
        let (factors, companions) = table.split_at_mut(entries);
        factors[0] = W::truncate(1);
        for (bit, &root) in roots[..entries.ilog2() as usize].iter().enumerate() {
            let (known, next) = factors[..2 << bit].split_at_mut(1 << bit);
            field.sum(next, &[Some(known)], &[field.factor(root)]);
        }
        for (w, companion) in factors.iter_mut().zip(&mut *companions) {
            [*w, *companion] = field.factor((*w).into()).0.map(W::truncate);
        }
        Ok(Self {
            within: bottom::table(field.kernels, [factors, companions], undo)?,
            roots,
            table,
        })
    }

    #[inline(always)]
    pub(super) fn entries(&self) -> usize {
        self.table.len() / 2
    }

    /// Where the factors start, and their companions.
    #[inline(always)]
    pub(super) fn pointers(&self) -> [*const W; 2] {
        [self.table.as_ptr(), self.table[self.entries()..].as_ptr()]
    }

    /// T[b], which may lie beyond the table.
    pub(super) fn get(&self, mut b: usize, modulus: &Modulus) -> u64 {
        let mut product = 1;
        while b > 0 {
            (product, b) =
                (modulus.mul(product, self.roots[b.trailing_zeros() as usize]), b & (b - 1));
        }
        product
    }
}
