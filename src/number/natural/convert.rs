//! From one radix to the other in quasi-linear time, and between decimal limbs and text.
//!
//! Limbs of radix A are a polynomial, to be evaluated at A in the arithmetic of the new radix:
//! low + high·A^k, by halves. That takes products only, and serves both directions.

use super::super::{invalid, tree};
use super::{Decimal, Natural, Radix};
use crate::Result;
use crate::kernel::allocation_error;

/// Pieces of up to this many limbs are converted by Horner's rule.
const HORNER: usize = 32;

/// Text is read and written eight digits at a time.
const EIGHT: u64 = 100_000_000;

impl<A: Radix> Natural<A> {
    /// The same number in radix B. It counts as one whole stage of progress.
    pub(crate) fn convert<B: Radix>(&self) -> Result<Natural<B>> {
        let leaves = self.len().div_ceil(HORNER).next_power_of_two();
        let piece = self.len().div_ceil(leaves);
        if leaves == 1 {
            return horner::<A, B>(self);
        }
        // A^(piece·2^level), for the joins of each level.
        let mut unit = [0; HORNER + 1];
        unit[piece] = 1;
        let mut powers = vec![horner::<A, B>(&unit[..=piece])?];
        for level in 1..leaves.ilog2() as usize {
            powers.push(powers[level - 1].multiply(&powers[level - 1])?);
        }
        // The last serves one join only. A part is less than the power that it is joined by.
        let last = powers.len() - 1;
        let powers = powers.into_iter().enumerate().map(|(level, power)| {
            let longest = if level < last { power.len() } else { 0 };
            power.into_factor(longest)
        });
        let powers = powers.collect::<Result<Vec<_>>>()?;
        let leaf = |k| horner::<A, B>(self.chunks(piece).nth(k as usize).unwrap_or_default());
        tree::fold(0..leaves as u64, &leaf, &|low, high, range| {
            let level = (range.end - range.start).ilog2() - 1;
            high.multiply_add(&powers[level as usize], &low)
        })
    }
}

fn horner<A: Radix, B: Radix>(limbs: &[u64]) -> Result<Natural<B>> {
    // A decimal limb holds at least 59 bits.
    Natural::build(limbs.len() + limbs.len() / 8 + 2, |out| {
        let mut len = 0;
        for &limb in limbs.iter().rev() {
            let mut carry = B::scale(&mut out[..len], u128::from(A::MAX) + 1, limb);
            while carry > 0 {
                (carry, out[len]) = B::split(carry.into());
                len += 1;
            }
        }
        Ok(())
    })
}

impl Natural<Decimal> {
    /// From one or more ASCII digits.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        if text.is_empty() {
            return Err(invalid("a number needs at least one digit"));
        }
        if let Some(stray) = text.chars().find(|c| !c.is_ascii_digit()) {
            return Err(invalid(format!("{stray:?} is not a decimal digit")));
        }
        Self::build(text.len().div_ceil(Decimal::DIGITS), |limbs| {
            parse_limbs(text.as_bytes(), limbs);
            Ok(())
        })
    }

    /// How many digits it is written with.
    pub(crate) fn digits(&self) -> usize {
        self.last().map_or(1, |top| (self.len() - 1) * Decimal::DIGITS + top.ilog10() as usize + 1)
    }

    /// Its digits, with zeros in front up to `width`, and room for a few characters more.
    pub(crate) fn text(&self, width: usize) -> Result<String> {
        let (len, mut text) = (self.digits().max(width), Vec::new());
        text.try_reserve_exact(len.saturating_add(32)).map_err(|_| allocation_error::<u8>(len))?;
        text.resize(len, b'0');
        print_limbs(self, &mut text);
        Ok(String::from_utf8(text).expect("digits are ASCII"))
    }
}

/// Fills `limbs` from the end of `text`, which is all digits.
pub(crate) fn parse_limbs(text: &[u8], limbs: &mut [u64]) {
    for (limb, digits) in limbs.iter_mut().zip(text.rchunks(Decimal::DIGITS)) {
        let (head, eights) = digits.as_rchunks::<8>();
        let head = head.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
        *limb = eights.iter().fold(head, |value, &eight| value * EIGHT + value_of_eight(eight));
    }
}

/// The inverse of [`eight_digits`].
#[inline]
fn value_of_eight(digits: [u8; 8]) -> u64 {
    let ones = u64::from_le_bytes(digits) & 0x0f0f_0f0f_0f0f_0f0f;
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    (fours * 10_000 + (fours >> 32)) & 0xffff_ffff
}

/// Fills `text` from its end with the digits of `limbs`, until either runs out.
pub(crate) fn print_limbs(limbs: &[u64], text: &mut [u8]) {
    for (&limb, text) in limbs.iter().zip(text.rchunks_mut(Decimal::DIGITS)) {
        let (high, low) = (limb / EIGHT, limb % EIGHT);
        let groups = [eight_digits(high / EIGHT), eight_digits(high % EIGHT), eight_digits(low)];
        let digits = groups.as_flattened();
        text.copy_from_slice(&digits[digits.len() - text.len()..]);
    }
}

/// Splits a value below 10^8 into lanes of 4, 2 and then 1 digit, all lanes of a word at once.
#[inline]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    // 10486/2^20 and 103/2^10 are close enough to 1/100 and 1/10 for the values in a lane.
    let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    (tens | (twos - 10 * tens) << 8 | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}
