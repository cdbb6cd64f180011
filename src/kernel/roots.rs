//! Roots of unity, w^k = e^(-2πi·k/n), good to the last bit of an f64.
//!
//! They are computed in 64-bit fixed point, from the first octant, with the index reduced as an
//! integer. So they are the same on every platform, and butterflies get theirs at compile time.

use super::buffer::collect;
use crate::{Complex, Float, Result};

/// A number in [-1, 1], times 2^62.
type Fixed = i64;
const ONE: Fixed = 1 << 62;

/// The cosine and sine of 2π·k/n.
#[inline]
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
    let c = ONE - (mul(even, square) >> 2) as Fixed;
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
const fn rounded(value: Fixed) -> Fixed {
    (value + 8) & !15
}

const fn float(value: Fixed) -> f64 {
    rounded(value) as f64 / ONE as f64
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

/// e^(2πi·turns), for a fraction of a turn in 64-bit fixed point.
pub(crate) fn phasor(turns: u64) -> Complex<f64> {
    let (cos, sin) = fixed_circle(turns.into(), 1 << 64);
    Complex::new(float(cos), float(sin))
}

/// Any n-th root of unity, from two tables of about √n.
///
/// With a coarse root c, kept to more than double precision, and a fine one 1 + δ, the root is
/// c + c·δ. As δ is small, only the last addition rounds noticeably.
pub(crate) struct Roots {
    n: usize,
    bits: u32,
    coarse: Vec<[Complex<f64>; 2]>,
    fine: Vec<Complex<f64>>,
}

impl Roots {
    pub(crate) fn new(n: usize) -> Result<Self> {
        let bits = (n.ilog2() / 2).min(n.ilog2().saturating_sub(6));
        let exact = |value: Fixed| value as f64 / ONE as f64;
        let coarse = |k: usize| {
            let (cos, sin) = fixed_circle((k << bits) as u128, n as u128);
            let rest = |value: Fixed| exact(rounded(value) - rounded(value) as f64 as Fixed);
            [Complex::new(float(cos), float(-sin)), Complex::new(rest(cos), rest(-sin))]
        };
        let fine = |k: usize| {
            let (cos, sin) = fixed_circle(k as u128, n as u128);
            Complex::new(exact(cos - ONE), exact(-sin))
        };
        let coarse = collect((0..n.div_ceil(1 << bits)).map(coarse))?;
        Ok(Self { n, bits, coarse, fine: collect((0..1 << bits).map(fine))? })
    }

    pub(crate) fn order(&self) -> usize {
        self.n
    }

    /// w^k, for k < n.
    #[inline]
    pub(crate) fn get<T: Float>(&self, k: usize) -> Complex<T> {
        let [high, low] = self.coarse[k >> self.bits];
        let root = high + (low + high * self.fine[k & ((1 << self.bits) - 1)]);
        Complex::new(T::from_f64(root.re), T::from_f64(root.im))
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
        for n in
            [1, 2, 3, 12, 97, 1000, 1 << 20, usize::try_from(5_000_000_011_u64).unwrap_or(1 << 30)]
        {
            let roots = Roots::new(n).unwrap();
            for k in (0..n).step_by(n / 500 + 1) {
                let angle = -std::f64::consts::TAU * k as f64 / n as f64;
                assert!((roots.get::<f64>(k) - Complex::cis(angle)).norm() < 2e-15, "{k}/{n}");
            }
        }
    }

    #[test]
    fn known_roots_are_exact() {
        let roots = Roots::new(24_576).unwrap();
        assert_eq!(roots.get::<f64>(6144), Complex::new(0.0, -1.0));
        assert_eq!(roots.get::<f64>(4096), Complex::new(0.5, -0.75_f64.sqrt()));
        assert_eq!(roots.get::<f64>(21_504).im, std::f64::consts::FRAC_1_SQRT_2);
    }
}
