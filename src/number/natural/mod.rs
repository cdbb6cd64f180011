//! Natural numbers in a binary or a decimal radix: the ground for integers and floats.

mod binary;
mod convert;
mod product;
mod radix;

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

#[cfg(feature = "files")]
pub(crate) use convert::{parse_limbs, print_limbs};
pub(crate) use radix::{Binary, Decimal, Radix};

use super::engine;
use crate::Result;
use crate::convolution::exact::Spectra;
use crate::kernel::{Buffer, probe};

/// Values of up to this many limbs take no allocation.
const INLINE: usize = 4;

/// Little-endian limbs, the last of which is not zero. It never changes, so clones share them.
#[derive(Clone)]
pub(crate) struct Natural<R = Binary> {
    store: Store,
    len: usize,
    radix: PhantomData<R>,
}

#[derive(Clone)]
enum Store {
    Inline([u64; INLINE]),
    Shared(Arc<Buffer<u64>>),
}

/// A number with the transforms that its products would each compute anew.
pub(crate) struct Factor<R> {
    value: Natural<R>,
    spectra: Option<Spectra>,
}

impl<R> Deref for Natural<R> {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match &self.store {
            Store::Inline(limbs) => &limbs[..self.len],
            Store::Shared(limbs) => &limbs[..self.len],
        }
    }
}

impl<R: Radix> Natural<R> {
    fn inline(limbs: [u64; INLINE]) -> Self {
        Self { len: trimmed(&limbs).len(), store: Store::Inline(limbs), radix: PhantomData }
    }

    pub(crate) fn small(value: u64) -> Self {
        let (high, low) = R::split(value.into());
        Self::inline([low, high, 0, 0])
    }

    /// The number that `fill` leaves in `len` limbs, which start as zeros.
    pub(crate) fn build(len: usize, fill: impl FnOnce(&mut [u64]) -> Result<()>) -> Result<Self> {
        let mut short = [0; INLINE];
        let mut long = if len > INLINE { Some(Buffer::zeroed(len)?) } else { None };
        fill(long.as_deref_mut().unwrap_or(&mut short[..len.min(INLINE)]))?;
        Ok(match long {
            None => Self::inline(short),
            Some(limbs) => Self {
                len: trimmed(&limbs).len(),
                store: Store::Shared(Arc::new(limbs)),
                radix: PhantomData,
            },
        })
    }

    /// What `change` makes of a copy of `limbs`, with zeros up to `len`.
    pub(crate) fn edit(limbs: &[u64], len: usize, change: impl FnOnce(&mut [u64])) -> Result<Self> {
        Self::build(len, |out| {
            out[..limbs.len()].copy_from_slice(limbs);
            change(out);
            Ok(())
        })
    }

    pub(crate) fn add(&self, other: &Self) -> Result<Self> {
        let (long, short) = if self.len >= other.len { (self, other) } else { (other, self) };
        Self::edit(long, long.len + 1, |out| _ = R::add_into(out, short))
    }

    /// The distance to `other`, and whether that is the larger.
    pub(crate) fn distance(&self, other: &Self) -> Result<(Self, bool)> {
        let less = compare(self, other).is_lt();
        let (large, small) = if less { (other, self) } else { (self, other) };
        Ok((Self::edit(large, large.len, |out| _ = R::subtract_from(out, small))?, less))
    }

    pub(crate) fn multiply(&self, other: &Self) -> Result<Self> {
        match (&**self, &**other) {
            ([], _) | (_, [1]) => Ok(self.clone()),
            (_, []) | ([1], _) => Ok(other.clone()),
            _ => self.multiply_add(&Factor { value: other.clone(), spectra: None }, &[]),
        }
    }

    /// Makes it ready to be multiplied by several numbers of up to `longest` limbs. With 0 that
    /// takes no time or memory.
    pub(crate) fn into_factor(self, longest: usize) -> Result<Factor<R>> {
        let spectra = product::spectra::<R>(&self[self.zero_limbs()..], longest)?;
        Ok(Factor { value: self, spectra })
    }

    /// `self·factor + term`.
    pub(crate) fn multiply_add(&self, factor: &Factor<R>, term: &[u64]) -> Result<Self> {
        let (factor, spectra) = (&factor.value, factor.spectra.as_ref());
        let len = self.len + factor.len;
        Self::build(len.max(term.len()) + usize::from(!term.is_empty()), |out| {
            if self.len > 0 && factor.len > 0 {
                // Whole limbs of zeros, such as powers of ten end with, need no products.
                let [a, b] = [self, factor].map(|x| &x[x.zero_limbs()..]);
                product::multiply::<R>(a, (b, spectra), &mut out[len - a.len() - b.len()..len])?;
            }
            R::add_into(out, term);
            Ok(())
        })
    }

    /// By squarings, which count as one whole stage of progress.
    pub(crate) fn pow(&self, exponent: u64) -> Result<Self> {
        probe::<u64>((self.log2() * exponent as f64 / 64.0) as usize)?;
        engine::keeping_tables(|| {
            let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
            bits.into_iter().try_fold(Self::small(1), |power, bit| {
                let square = power.multiply(&power)?;
                engine::advance(0.5_f64.powi(bit as i32 + 1))?;
                if exponent >> bit & 1 == 1 { square.multiply(self) } else { Ok(square) }
            })
        })
    }

    /// The logarithm to base 2, to about 15 digits; 0 for 0.
    pub(crate) fn log2(&self) -> f64 {
        let (base, low) = (R::MAX as f64 + 1.0, self.len.saturating_sub(2));
        let top = self[low..].iter().rev().fold(0.0, |top, &limb| top * base + limb as f64);
        top.max(1.0).log2() + low as f64 * base.log2()
    }

    /// How many of the lowest limbs are zero.
    pub(crate) fn zero_limbs(&self) -> usize {
        self.iter().take_while(|&&limb| limb == 0).count()
    }
}

/// Without the zeros at the top.
#[inline]
fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
}

/// The order of two numbers without zeros at the top.
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}
