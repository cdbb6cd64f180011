//! Signed integers of 192 bits, which hold any sum of products of 64-bit values.

use crate::modular::Modulus;

/// In two's complement, the least significant word first.
pub(crate) type Wide = [u64; 3];

#[inline]
fn low(x: Wide) -> u128 {
    u128::from(x[1]) << 64 | u128::from(x[0])
}

#[inline]
pub(crate) fn add(x: Wide, y: Wide) -> Wide {
    let (sum, carry) = low(x).overflowing_add(low(y));
    [sum as u64, (sum >> 64) as u64, x[2].wrapping_add(y[2]).wrapping_add(carry.into())]
}

#[inline]
pub(crate) fn negate(x: Wide) -> Wide {
    add(x.map(|word| !word), [1, 0, 0])
}

/// x·factor + term
#[inline]
pub(super) fn mul_add(x: Wide, factor: u64, mut term: u64) -> Wide {
    x.map(|word| {
        let sum = u128::from(word) * u128::from(factor) + u128::from(term);
        term = (sum >> 64) as u64;
        sum as u64
    })
}

/// The value, if it fits.
#[inline]
pub(crate) fn narrow(x: Wide) -> Option<i64> {
    let sign = (x[0] as i64 >> 63) as u64;
    (x[1] == sign && x[2] == sign).then_some(x[0] as i64)
}

#[inline]
pub(crate) fn residue(x: Wide, modulus: &Modulus) -> u64 {
    let negative = (x[2] as i64) < 0;
    let x = if negative { negate(x) } else { x };
    let high = if x[2] == 0 { x[1] } else { modulus.reduce(low([x[1], x[2], 0])) };
    let rest = modulus.reduce(low([x[0], high, 0]));
    if negative && rest > 0 { modulus.get() - rest } else { rest }
}
