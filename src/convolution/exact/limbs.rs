//! The product of two huge numbers: the exact convolution of their limbs, and its carries.
//!
//! A coefficient is Σ vᵢ·Wᵢ, with Garner's digits vᵢ and the weights Wᵢ = p₀···pᵢ₋₁. Written in the
//! numbers' own radix, Wᵢ has i limbs, so each vᵢ·limb goes straight to its column of the result:
//!
//! ```text
//! column k      v₀ + v₁·W₁[0] + v₂·W₂[0] + v₃·W₃[0]
//! column k + 1                  v₂·W₂[1] + v₃·W₃[1]
//! column k + 2                             v₃·W₃[2]
//! ```
//!
//! A column stays under 2^117, and costs one division by the radix that waits for no other.

use std::sync::{Arc, Mutex, PoisonError};

use crate::kernel::{Buffer, collect};
use crate::modular::Modulus;
use crate::strategy::modular::{Basis, Blocks, Digits, Operands, PRIMES};
use crate::{Cpu, Method, Planner, Result};

/// What the limbs of a number count in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Radix {
    /// 2^64
    Binary,
    /// [`Radix::DECIMAL`]
    Decimal,
}

impl Radix {
    /// The largest power of ten in a word.
    pub(crate) const DECIMAL: u64 = 10_u64.pow(19);

    /// The quotient and remainder of `x`, which is below 2^64 times the radix.
    #[inline(always)]
    fn divide(self, x: u128) -> (u64, u64) {
        match self {
            Self::Binary => ((x >> 64) as u64, x as u64),
            Self::Decimal => const { Modulus::of(Self::DECIMAL) }.divide(x),
        }
    }

    /// The same for the sum of a limb and a carry below 2^62.
    #[inline(always)]
    fn add(self, limb: u64, carry: u64) -> (u64, u64) {
        let (sum, overflow) = limb.overflowing_add(carry);
        match self {
            Self::Binary => (overflow.into(), sum),
            Self::Decimal => {
                ((sum >= Self::DECIMAL).into(), sum.min(sum.wrapping_sub(Self::DECIMAL)))
            }
        }
    }

    /// How many primes a product needs whose shorter factor has `len` limbs.
    fn primes(self, len: usize) -> usize {
        let radix = if self == Self::Binary { 2_f64.powi(64) } else { Self::DECIMAL as f64 };
        // No coefficient is negative, so half the range will do.
        Basis::primes_to(len as f64 * radix * radix / 2.0)
    }

    /// The same for these very factors. No coefficient exceeds the product of their norms, and for
    /// typical limbs that is a third of the worst case.
    fn primes_of(self, a: &[u64], b: &[u64]) -> usize {
        let (fewest, most) = (self.primes(1), self.primes(a.len().min(b.len())));
        if most == fewest {
            return most;
        }
        let norm = |x: &[u64]| x.iter().map(|&x| x as f64 * x as f64).sum::<f64>().sqrt();
        Basis::primes_to(norm(a) * norm(b) / 2.0).clamp(fewest, most)
    }
}

/// What a stretch of columns leaves over for those after it.
type Spill = [u64; PRIMES.len()];

/// The columns of a product, from left to right.
#[derive(Clone, Copy)]
struct Carries {
    radix: Radix,
    weights: [[u64; PRIMES.len() - 1]; PRIMES.len()],
    /// What earlier coefficients have put into this column and the next.
    pending: [u128; 2],
    carry: u64,
}

impl Carries {
    fn new(radix: Radix) -> Self {
        let mut weights = [[1, 0, 0]; PRIMES.len()];
        for i in 1..PRIMES.len() {
            let mut carry = 0;
            weights[i] = weights[i - 1].map(|limb| {
                let low;
                (carry, low) =
                    radix.divide(u128::from(limb) * u128::from(PRIMES[i - 1]) + u128::from(carry));
                low
            });
        }
        Self { radix, weights, pending: [0; 2], carry: 0 }
    }

    fn run(&mut self, limbs: &mut [u64], digits: Digits<'_>) {
        match (self.radix, digits[3].is_empty()) {
            (Radix::Binary, true) => self.columns::<3>(Radix::Binary, limbs, digits),
            (Radix::Binary, false) => self.columns::<4>(Radix::Binary, limbs, digits),
            (Radix::Decimal, true) => self.columns::<3>(Radix::Decimal, limbs, digits),
            (Radix::Decimal, false) => self.columns::<4>(Radix::Decimal, limbs, digits),
        }
    }

    #[inline(always)]
    fn columns<const K: usize>(&mut self, radix: Radix, limbs: &mut [u64], digits: Digits<'_>) {
        let Self { weights, mut pending, mut carry, .. } = *self;
        let digits: [&[u64]; K] = std::array::from_fn(|i| &digits[i][..limbs.len()]);
        for (at, limb) in limbs.iter_mut().enumerate() {
            let term = |i: usize, place: usize| match i < K {
                true => u128::from(digits[i][at]) * u128::from(weights[i][place]),
                false => 0,
            };
            let column =
                pending[0] + u128::from(digits[0][at]) + term(1, 0) + term(2, 0) + term(3, 0);
            pending = [term(2, 1) + term(3, 1) + if K > 3 { pending[1] } else { 0 }, term(3, 2)];
            let (quotient, rest) = radix.divide(column);
            (carry, *limb) = radix.add(rest, carry);
            carry += quotient;
        }
        (self.pending, self.carry) = (pending, carry);
    }

    fn spill(mut self) -> Spill {
        let mut spill = Spill::default();
        self.run(&mut spill, [&Spill::default(); PRIMES.len()]);
        spill
    }
}

/// The transforms of a factor that several products share.
pub(crate) struct Spectra {
    blocks: Blocks,
    primes: usize,
    /// The most limbs that the other factor may have.
    longest: usize,
    words: Buffer<u64>,
}

/// Multiplies numbers of any lengths, and keeps its tables and scratch for the next ones.
pub(crate) struct Multiplier {
    planner: Planner,
    basis: Option<Arc<Basis>>,
    scratch: Buffer<u64>,
    longest: usize,
}

impl Multiplier {
    pub(crate) fn new(planner: &Planner) -> Result<Self> {
        planner.token()?;
        Ok(Self { planner: planner.clone(), basis: None, scratch: Buffer::zeroed(0)?, longest: 0 })
    }

    /// The most limbs that a product has had.
    pub(crate) fn longest(&self) -> usize {
        self.longest
    }

    fn blocks(a: usize, b: usize, threads: usize) -> Blocks {
        Blocks::linear([a.max(b), a.min(b)], a + b - 1, Method::Auto, threads)
    }

    /// The bytes that a product needs beside its factors and its result, with a thread per core.
    #[cfg_attr(not(feature = "files"), allow(dead_code))]
    pub(crate) fn memory(radix: Radix, a_len: usize, b_len: usize, square: bool) -> u64 {
        let (a, b) = (a_len.max(1), b_len.max(1));
        Self::blocks(a, b, Cpu::detect().cores()).bytes(radix.primes(a.min(b)), square) as u64
    }

    /// The tables for these blocks.
    fn basis(&mut self, blocks: &Blocks, primes: usize) -> Result<Arc<Basis>> {
        let entries = Basis::entries_for(blocks.order());
        let basis = match self.basis.take() {
            Some(basis) if basis.primes() >= primes && basis.entries() >= entries => basis,
            _ => Basis::shared(&self.planner, primes, entries)?,
        };
        Ok(self.basis.insert(basis).clone())
    }

    /// Transforms `taps` for products with up to `longest` limbs, unless those take several blocks.
    pub(crate) fn spectra(
        &mut self,
        radix: Radix,
        taps: &[u64],
        longest: usize,
    ) -> Result<Option<Spectra>> {
        let blocks = Self::blocks(longest, taps.len(), self.planner.threads());
        if blocks.method != Method::Fft {
            return Ok(None);
        }
        self.longest = self.longest.max(longest + taps.len());
        let primes = radix.primes(longest.min(taps.len()));
        let (basis, mut words) =
            (&self.basis(&blocks, primes)?, Buffer::zeroed(blocks.kept_len(primes))?);
        let operands = Operands { basis, primes, signal: &[], taps, signed: false, kept: None };
        blocks.keep(&operands, &mut words, &self.planner.workers);
        Ok(Some(Spectra { blocks, primes, longest, words }))
    }

    /// Sets `out`, which is as long as both together, to the product of `a` and `b`. Limbs rise in
    /// significance. It takes a third less time with the `spectra` of `b`, or for the same slice twice.
    pub(crate) fn mul(
        &mut self,
        radix: Radix,
        a: &[u64],
        (b, spectra): (&[u64], Option<&Spectra>),
        out: &mut [u64],
    ) -> Result<()> {
        assert!(out.len() == a.len() + b.len() && !a.is_empty() && !b.is_empty());
        self.longest = self.longest.max(out.len());
        let spectra = spectra.filter(|spectra| a.len() <= spectra.longest);
        let (signal, taps) = if a.len() >= b.len() || spectra.is_some() { (a, b) } else { (b, a) };
        let (blocks, primes) = spectra.map_or_else(
            || (Self::blocks(a.len(), b.len(), self.planner.threads()), radix.primes_of(a, b)),
            |spectra| (spectra.blocks, spectra.primes),
        );
        let (basis, words) =
            (&self.basis(&blocks, primes)?, blocks.scratch(primes, std::ptr::eq(a, b)));
        if self.scratch.len() < words {
            // The old one goes first, so that both are never held.
            self.scratch = Buffer::zeroed(0)?;
            self.scratch = Buffer::zeroed(words)?;
        }

        let mut spills = collect(std::iter::repeat_n((0, Spill::default()), blocks.tasks()))?;
        spills.clear();
        let (spills, carries) = (Mutex::new(spills), Carries::new(radix));
        let (top, columns) = out.split_last_mut().expect("there are two limbs or more");
        let kept = spectra.map(|spectra| &*spectra.words);
        let operands = Operands { basis, primes, signal, taps, signed: false, kept };
        let means = (&mut *self.scratch, &self.planner.workers);
        blocks.run(operands, (0, columns), means, &|start, limbs, coefficients| {
            let (end, mut carries) = (start + limbs.len(), carries);
            coefficients.digits(limbs, |limbs, digits| carries.run(limbs, digits));
            spills.lock().unwrap_or_else(PoisonError::into_inner).push((end, carries.spill()));
        });
        *top = 0;
        for (start, spill) in spills.into_inner().unwrap_or_else(PoisonError::into_inner) {
            let mut carry = 0;
            for (at, limb) in out[start..].iter_mut().enumerate() {
                let Some(term) = spill.get(at).copied().or((carry > 0).then_some(0)) else { break };
                (carry, *limb) =
                    radix.divide(u128::from(*limb) + u128::from(term) + u128::from(carry));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Factors of only the largest limb have the largest coefficients and the longest carries.
    #[test]
    fn products_have_the_right_residues_and_limbs() {
        let m = Modulus::of(u64::MAX - 58);
        let mut multiplier = Multiplier::new(&Planner::new().with_threads(2)).unwrap();
        for (radix, largest) in [(Radix::Binary, u64::MAX), (Radix::Decimal, Radix::DECIMAL - 1)] {
            let value = |x: &[u64]| {
                x.iter().rev().fold(0, |sum, &x| m.add(m.mul(sum, m.add(largest, 1)), x))
            };
            let random =
                Vec::from_iter(m.geometric(3, 0x1234_5679).take(50_000).map(|x| x % largest));
            for limbs in [random, vec![largest; 50_000]] {
                for [a, b] in
                    [[1, 1], [2, 40], [300, 300], [777, 500], [50_000, 90], [30_000, 20_000]]
                {
                    let (a, b, mut out) = (&limbs[..a], &limbs[..b], vec![1; a + b]);
                    multiplier.mul(radix, a, (b, None), &mut out).unwrap();
                    assert!(out.iter().all(|&limb| limb <= largest));
                    assert_eq!(value(&out), m.mul(value(a), value(b)), "{} × {}", a.len(), b.len());
                    // Spectra serve any factor up to their length, and are passed over beyond it.
                    for longest in [b.len(), 2 * b.len() + 9, b.len().div_ceil(2)] {
                        let spectra = multiplier.spectra(radix, a, longest).unwrap();
                        let mut again = vec![1; out.len()];
                        multiplier.mul(radix, b, (a, spectra.as_ref()), &mut again).unwrap();
                        assert!(again == out, "{} × {} of {longest}", a.len(), b.len());
                    }
                }
            }
        }
    }

    /// Only factors of millions of limbs need the fourth prime.
    #[test]
    fn four_digits_are_carried() {
        let m = Modulus::of(u64::MAX - 58);
        let digits = PRIMES.map(|p| [p - 1; 5]);
        for (radix, base) in [(Radix::Binary, m.reduce(1 << 64)), (Radix::Decimal, Radix::DECIMAL)]
        {
            let (mut carries, mut limbs) = (Carries::new(radix), [0; 5]);
            carries.run(&mut limbs, digits.each_ref().map(|digit| &digit[..]));
            let value = |x: &[u64]| x.iter().rev().fold(0, |sum, &x| m.add(m.mul(sum, base), x));
            let coefficient = m.sub(PRIMES.iter().fold(1, |all, &p| m.mul(all, p)), 1);
            assert_eq!(value(&[&limbs[..], &carries.spill()].concat()), value(&[coefficient; 5]));
        }
        assert_eq!([3_700_000, 1 << 22].map(|len| Radix::Binary.primes(len)), [3, 4]);
    }

    /// 2^22 products of 0.95·2^64 by itself are just within the range of three primes.
    #[test]
    fn the_fourth_prime_is_taken_as_soon_as_a_coefficient_needs_it() {
        let primes = [0.0, 0.95, 0.951, 1.0].map(|part| {
            let limbs = vec![(part * 2_f64.powi(64)) as u64; 1 << 22];
            Radix::Binary.primes_of(&limbs, &limbs)
        });
        assert_eq!(primes, [3, 3, 4, 4]);
    }
}
