//! Roots of unity, w^k = e^(-2πi·k/n), good to the last bit of an f64.
//!
//! They are computed in 64-bit fixed point, from the first octant, with the index reduced as an
//! integer. So they are the same on every platform, and butterflies get theirs at compile time.

use super::buffer::collect;
use crate::{Complex, Float, Result};

/// A number in [-1, 1], times 2^62.
type Fixed = i64;

/// The cosine and sine of 2π·k/n.
const fn fixed_circle(k: u128, n: u128) -> (Fixed, Fixed) {
    const QUARTER_PI: u128 = 0xc90f_daa2_2168_c235; // times 2^64
    /// 2^64 / (i + 2)!
    const INVERSE_FACTORIALS: [u64; 18] = {
        let mut table = [1 << 63; 18];
        let mut i = 1;
        while i < table.len() {
            table[i] = table[i - 1] / (i as u64 + 2);
            i += 1;
        }
        table
    };
    const fn mul(a: u64, b: u64) -> u64 {
        ((a as u128 * b as u128) >> 64) as u64
    }

    let (octant, within) = (8 * k / n, 8 * k % n);
    let within = if octant % 2 == 1 { n - within } else { within };
    let angle = ((((within << 63) / n) * QUARTER_PI) >> 63) as u64;
    let square = mul(angle, angle);
    // Horner's rule for (1 - cos)/x² and (x - sin)/x³.
    let (mut even, mut odd, mut i) = (0, 0, INVERSE_FACTORIALS.len());
    while i > 0 {
        i -= 2;
        even = INVERSE_FACTORIALS[i] - mul(even, square);
        odd = INVERSE_FACTORIALS[i + 1] - mul(odd, square);
    }
    let c = (1 << 62) - (mul(even, square) >> 2) as Fixed;
    let s = ((angle - mul(angle, mul(odd, square))) >> 2) as Fixed;
    match octant % 8 {
        0 => (c, s),
        1 => (s, c),
        2 => (-s, c),
        3 => (-c, s),
        4 => (-c, -s),
        5 => (-s, -c),
        6 => (s, -c),
        _ => (c, -s),
    }
}

/// Drops the last bits, which hold the error, so that 0 and ±1 come out exact.
#[inline]
const fn float(value: Fixed) -> f64 {
    ((value + 8) >> 4) as f64 / (1_u64 << 58) as f64
}

/// The cosine and sine of 2π·k/N for each k.
pub(super) const fn circle<const N: usize>() -> [(f64, f64); N] {
    let mut table = [(0.0, 0.0); N];
    let mut k = 0;
    while k < N {
        let (cos, sin) = fixed_circle(k as u128, N as u128);
        table[k] = (float(cos), float(sin));
        k += 1;
    }
    table
}

/// Any n-th root of unity as the product of entries of two tables of about √n.
pub(crate) struct Roots {
    n: usize,
    bits: u32,
    coarse: Vec<(Fixed, Fixed)>,
    fine: Vec<(Fixed, Fixed)>,
}

impl Roots {
    pub(crate) fn new(n: usize) -> Result<Self> {
        let bits = n.ilog2() / 2;
        let entry = |k: usize| fixed_circle(k as u128, n as u128);
        let coarse = collect((0..n.div_ceil(1 << bits)).map(|k| entry(k << bits)))?;
        Ok(Self { n, bits, coarse, fine: collect((0..1 << bits).map(entry))? })
    }

    pub(crate) fn order(&self) -> usize {
        self.n
    }

    /// w^k, for k < n.
    #[inline]
    pub(crate) fn get<T: Float>(&self, k: usize) -> Complex<T> {
        let (a, b) = (self.coarse[k >> self.bits], self.fine[k & ((1 << self.bits) - 1)]);
        let mul = |x: Fixed, y: Fixed| i128::from(x) * i128::from(y);
        let part = |wide: i128| T::from_f64(float((wide >> 62) as Fixed));
        Complex::new(part(mul(a.0, b.0) - mul(a.1, b.1)), part(-mul(a.0, b.1) - mul(a.1, b.0)))
    }

    /// w^(j·k), for any j and k.
    #[inline]
    pub(crate) fn power<T: Float>(&self, j: usize, k: usize) -> Complex<T> {
        match j.checked_mul(k) {
            Some(exponent) if exponent < self.n => self.get(exponent),
            _ => self.get((j as u128 * k as u128 % self.n as u128) as usize),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_match_the_library_functions() {
        for n in [1, 2, 3, 12, 97, 1000, 1 << 20, 5_000_000_011_usize] {
            let roots = Roots::new(n).unwrap();
            for k in (0..n).step_by(n / 500 + 1) {
                let angle = -std::f64::consts::TAU * k as f64 / n as f64;
                assert!((roots.get::<f64>(k) - Complex::cis(angle)).norm() < 2e-15, "{k}/{n}");
            }
        }
    }

    #[test]
    fn known_roots_are_exact() {
        let roots = Roots::new(24_000).unwrap();
        assert_eq!(roots.get::<f64>(6000), Complex::new(0.0, -1.0));
        assert_eq!(roots.get::<f64>(4000), Complex::new(0.5, -0.75_f64.sqrt()));
        assert_eq!(roots.get::<f64>(21_000).im, std::f64::consts::FRAC_1_SQRT_2);
    }
}
