//! The Chudnovskys' series, by binary splitting.
//!
//! ```text
//! 426880·√10005/π = Σ (A + B·k)·p(1)…p(k)/(q(1)…q(k))
//! p(k) = -(6k - 5)(2k - 1)(6k - 1),    q(k) = k³·640320³/24
//! ```

use super::super::natural::{Binary, Natural, Radix};
use super::super::{BigFloat, BigInt, Real, Series, engine, invalid, tree};
use crate::Result;

const A: u64 = 13_591_409;
const B: u64 = 545_140_134;

/// 640320³/24 is this times 2^15. Powers of two are kept out of the products, as shifts.
const ODD_PART: u64 = 333_833_583_375;
const TWOS: u64 = 15;

/// Terms are gathered by products with single limbs, in place, this many to a leaf of the tree.
const LEAF: u64 = 16;

/// A term adds at most three limbs, and T has two more than Q.
const LEAF_LIMBS: usize = 3 * LEAF as usize + 4;

pub(super) fn terms_for(precision: u64) -> u64 {
    // Each term is smaller than the last by 640320³/1728, or 47.11 bits.
    (precision as f64 / 47.11) as u64 + 2
}

/// Some terms, whose true Q is that of the series times 2^twos.
struct Part {
    series: Series,
    twos: u64,
}

/// π from this many terms.
pub(super) fn estimate(terms: u64, precision: u64) -> Result<BigFloat> {
    if terms > (u64::MAX - A) / B {
        return Err(invalid("the series for π is limited to 10^12 bits"));
    }
    engine::begin("series", 0.55)?;
    let leaves = terms.div_ceil(LEAF);
    let leaf = |index| leaf(index * LEAF..terms.min((index + 1) * LEAF));
    let Part { series, twos } = tree::fold(0..leaves, &leaf, &|left, right, range| {
        let (Series { p, q, t }, next) = (left.series, right.series);
        let [t, q] = {
            // The last join sets the peak of memory, so it keeps no transforms. Q is positive.
            let longest = t.magnitude.len().max(q.magnitude.len());
            let factor =
                next.q.magnitude.into_factor(if range == (0..leaves) { 0 } else { longest })?;
            [t, q].map(|x| -> Result<_> {
                Ok(BigInt::new(x.is_negative(), x.magnitude.multiply_add(&factor, &[])?))
            })
        };
        let t = ((t? << right.twos)? + (&p * next.t)?)?;
        // No terms follow the last, so nothing will need the product of their p.
        let p = if range.end == leaves { BigInt::default() } else { (p * next.p)? };
        Ok(Part { series: Series { p, q: q?, t }, twos: left.twos + right.twos })
    })?;

    engine::begin("division", 0.12)?;
    let [q, t] = [series.q, series.t].map(|x| BigFloat::from_integer(&x, precision));
    let ratio = q.scale(twos as i64) / t;
    engine::advance(0.5)?;
    (ratio * BigFloat::new(10_005.0 * 426_880.0 * 426_880.0, precision.max(53)).sqrt()).checked()
}

/// A magnitude that grows in place.
#[derive(Clone)]
struct Short {
    limbs: [u64; LEAF_LIMBS],
    len: usize,
}

impl Short {
    fn new(value: u64) -> Self {
        let mut limbs = [0; LEAF_LIMBS];
        limbs[0] = value;
        Self { limbs, len: 1 }
    }

    /// Multiplies by all the factors, in as few passes as they fit.
    fn multiply(&mut self, factors: &[u64]) {
        let last = factors.iter().fold(1_u64, |gathered, &factor| {
            gathered.checked_mul(factor).unwrap_or_else(|| {
                self.scale(gathered);
                factor
            })
        });
        self.scale(last);
    }

    fn scale(&mut self, factor: u64) {
        self.limbs[self.len] = Binary::scale(&mut self.limbs[..self.len], factor.into(), 0);
        self.len += usize::from(self.limbs[self.len] != 0);
    }

    fn integer(&self, negative: bool) -> Result<BigInt> {
        Ok(BigInt::new(negative, Natural::edit(&self.limbs[..self.len], self.len, |_| ())?))
    }
}

/// By T' = T·q + (A + Bk)·P'. The first term outweighs all others, so it gives T its sign.
fn leaf(terms: std::ops::Range<u64>) -> Result<Part> {
    let (mut p, mut q, mut t, mut twos) = (Short::new(1), Short::new(1), Short::new(0), 0);
    for k in terms.clone() {
        if k > 0 {
            let odd = k >> k.trailing_zeros();
            twos += TWOS + 3 * u64::from(k.trailing_zeros());
            p.multiply(&[6 * k - 5, 2 * k - 1, 6 * k - 1]);
            q.multiply(&[ODD_PART, odd, odd, odd]);
            t.multiply(&[ODD_PART, k, k, k, 1 << TWOS]);
        }
        let mut term = p.clone();
        term.scale(A + B * k);
        t.len = t.len.max(term.len);
        let (sum, term) = (&mut t.limbs[..=t.len], &term.limbs[..term.len]);
        if (k - terms.start).is_multiple_of(2) {
            Binary::add_into(sum, term);
        } else {
            Binary::subtract_from(sum, term);
        }
        t.len += usize::from(t.limbs[t.len] != 0);
    }
    // Every p but that of k = 0 is negative.
    let negative_factors = terms.end - terms.start.max(1);
    let (p, t) = (p.integer(negative_factors % 2 == 1)?, t.integer(terms.start > 0)?);
    Ok(Part { series: Series { p, q: q.integer(false)?, t }, twos })
}
