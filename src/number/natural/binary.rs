//! What only the binary radix needs: bits, shifts and long division.

use super::super::engine;
use super::radix::wide;
use super::{Binary, Natural, Radix, compare};
use crate::Result;
use crate::modular::Modulus;

impl Natural {
    pub(crate) fn from_u128(value: u128) -> Self {
        Self::inline([value as u64, (value >> 64) as u64, 0, 0])
    }

    /// The position of the highest set bit, plus one.
    pub(crate) fn bits(&self) -> u64 {
        self.last().map_or(0, |top| 64 * self.len() as u64 - u64::from(top.leading_zeros()))
    }

    pub(crate) fn trailing_zeros(&self) -> u64 {
        let limbs = self.zero_limbs();
        self.get(limbs).map_or(0, |limb| 64 * limbs as u64 + u64::from(limb.trailing_zeros()))
    }

    /// The 128 bits from `position` up.
    pub(crate) fn window(&self, position: u64) -> u128 {
        let limb = |k: u64| self.get(limbs_in(position + 64 * k)).copied().unwrap_or(0);
        let word = |k: u64| (wide(limb(k + 1), limb(k)) >> (position % 64)) as u64;
        wide(word(1), word(0))
    }

    pub(crate) fn shift_left(&self, bits: u64) -> Result<Self> {
        if bits == 0 || self.is_empty() {
            return Ok(self.clone());
        }
        let (limbs, rest) = (limbs_in(bits), (bits % 64) as u32);
        Self::build(limbs.saturating_add(self.len() + 1), |out| {
            out[limbs] = self[0] << rest;
            funnel(self, 64 - rest, &mut out[limbs + 1..]);
            Ok(())
        })
    }

    /// ⌊self/2^bits⌋, plus one if `up`.
    pub(crate) fn shift_right(&self, bits: u64, up: bool) -> Result<Self> {
        let kept = self.get(limbs_in(bits)..).unwrap_or_default();
        Self::build(kept.len() + usize::from(up), |out| {
            funnel(kept, (bits % 64) as u32, &mut out[..kept.len()]);
            if up {
                Binary::add_into(out, &[1]);
            }
            Ok(())
        })
    }

    /// The quotient and remainder by a divisor that is not zero, a limb at a time.
    pub(crate) fn long_division(&self, divisor: &Self) -> Result<(Self, Self)> {
        if compare(self, divisor).is_lt() {
            return Ok((Self::small(0), self.clone()));
        }
        if let [limb] = **divisor {
            let (divisor, mut remainder) = (Modulus::of(limb), 0);
            let quotient = Self::edit(self, self.len(), |out| {
                for limb in out.iter_mut().rev() {
                    (*limb, remainder) = divisor.divide(wide(remainder, *limb));
                }
            })?;
            return Ok((quotient, Self::small(remainder)));
        }

        let shift = divisor.bits().wrapping_neg() % 64;
        let (dividend, divisor) = (self.shift_left(shift)?, divisor.shift_left(shift)?);
        // The remainder takes the low limbs, and the quotient the others.
        let both = Self::edit(&dividend, dividend.len() + 1, |out| reduce(out, &divisor))?;
        let (remainder, quotient) = both.split_at(divisor.len());
        let copy = |limbs: &[u64]| Self::edit(limbs, limbs.len(), |_| ());
        Ok((copy(quotient)?, copy(remainder)?.shift_right(shift, false)?))
    }
}

fn limbs_in(bits: u64) -> usize {
    usize::try_from(bits / 64).unwrap_or(usize::MAX)
}

/// `out = ⌊limbs/2^shift⌋` for equal lengths, and a shift of up to 64.
fn funnel(limbs: &[u64], shift: u32, out: &mut [u64]) {
    let Some((last, out)) = out.split_last_mut() else { return };
    *last = limbs[out.len()].unbounded_shr(shift);
    for ((out, low), high) in out.iter_mut().zip(limbs).zip(&limbs[1..]) {
        *out = low.unbounded_shr(shift) | high.unbounded_shl(64 - shift);
    }
}

/// Knuth's algorithm D, for a divisor of two limbs or more whose top bit is set. Each limb of the
/// quotient takes the place of the limb that it cancels; the top one must start as zero.
fn reduce(rest: &mut [u64], divisor: &[u64]) {
    let (n, loops) = (divisor.len(), engine::with(|engine| engine.loops));
    let (first, second) = (Modulus::of(divisor[n - 1]), u128::from(divisor[n - 2]));
    // In the complement of the remainder, subtracting a multiple is adding it.
    let complement = |limbs: &mut [u64]| limbs.iter_mut().for_each(|limb| *limb = !*limb);
    complement(rest);
    for start in (0..rest.len() - n).rev() {
        let (low, top) = rest[start..=start + n].split_at_mut(n);
        let mut limb = u64::MAX;
        if !top[0] < divisor[n - 1] {
            let remainder;
            (limb, remainder) = first.divide(!wide(top[0], low[n - 1]));
            limb -= u64::from(u128::from(limb) * second > wide(remainder, !low[n - 2]));
        }
        let (mut high, mut negative) = top[0].overflowing_add(loops.add_row(low, divisor, limb));
        while negative {
            let restored;
            (high, restored) = high.overflowing_sub(Binary::subtract(low, divisor).into());
            (limb, negative) = (limb - 1, !restored);
        }
        top[0] = limb;
    }
    complement(&mut rest[..n]);
}
