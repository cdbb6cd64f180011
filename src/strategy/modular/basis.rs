//! The primes that exact products go through, and the Chinese remainder theorem over them.
//!
//! Garner's form gives x = v₀ + p₀·(v₁ + p₁·(v₂ + p₂·v₃)), where each *digit* vᵢ is a sum modulo pᵢ
//! of the residue and the digits before it. So all but the last step runs in vectors.

use std::sync::Arc;

use super::wide::{Wide, mul_add};
use crate::kernel::modular::{Factor, Kernels, Ladder, TABLE};
use crate::modular::{Modulus, root_of_order};
use crate::{Planner, Result};

/// The order of their roots, and so the longest product.
pub(super) const ORDER: u64 = 1 << 40;

/// The largest primes of 50 bits that have such a root. Scratch files depend on them.
pub(crate) const PRIMES: [u64; 4] =
    [1008 * ORDER + 1, 988 * ORDER + 1, 975 * ORDER + 1, 933 * ORDER + 1];

/// No row is shorter, so that every back end has its widest vectors.
pub(super) const SHORTEST: usize = 64;

/// How many values get their digits at a time.
const CHUNK: usize = 256;

/// The digits of some values, or their residues: a slice for each prime, and then empty ones.
pub(crate) type Digits<'a> = [&'a [u64]; PRIMES.len()];

pub(crate) struct Basis {
    pub(super) ladders: Vec<Ladder<u64>>,
    /// For each prime, the factors of its residue and of the digits before it.
    garner: Vec<Vec<Factor>>,
    /// Whether the values are integers around zero, and not just residues of one modulus.
    centred: bool,
}

impl Basis {
    /// How many primes tell apart all values of up to this size, of either sign.
    pub(crate) fn primes_to(bound: f64) -> usize {
        // The margin covers the rounding of the bound.
        let range = |count: usize| PRIMES[..count].iter().map(|&p| p as f64).product::<f64>();
        (1..PRIMES.len()).find(|&count| 2.001 * bound < range(count)).unwrap_or(PRIMES.len())
    }

    /// The first `primes` primes, each with a table of so many twiddles.
    pub(crate) fn shared(planner: &Planner, primes: usize, entries: usize) -> Result<Arc<Self>> {
        let make = || Self::of(planner, &PRIMES[..primes], ORDER, entries);
        planner.shared(format!("{primes} {entries}"), make)
    }

    /// For products modulo m that need a root of this order and have at most so many terms: m
    /// itself if it has the root, and else the primes that any 64-bit values need.
    pub(crate) fn modulo(
        planner: &Planner,
        m: u64,
        order: usize,
        terms: usize,
    ) -> Result<Arc<Self>> {
        let (entries, order) = (Self::entries_for(order), order as u64);
        if m == 1 || m % order != 1 || root_of_order(order, m).is_err() {
            return Self::shared(planner, Self::primes_to(terms as f64 * 2_f64.powi(128)), entries);
        }
        let make = || Ok(Self { centred: false, ..Self::of(planner, &[m], order, entries)? });
        planner.shared(format!("{order} modulo {m}"), make)
    }

    /// The table for a product that needs a root of this order.
    pub(crate) fn entries_for(order: usize) -> usize {
        (order / 2).min(TABLE)
    }

    pub(super) fn of(
        planner: &Planner,
        moduli: &[u64],
        order: u64,
        entries: usize,
    ) -> Result<Self> {
        let (mut ladders, mut garner) = (Vec::new(), Vec::new());
        for (i, &p) in moduli.iter().enumerate() {
            let (modulus, kernels) =
                (Modulus::new(p)?, Kernels::best(planner.token()?, p, SHORTEST));
            let ladder = Ladder::new(kernels, modulus, (root_of_order(order, p)?, order), entries)?;
            let weight = |j: usize| moduli[..j].iter().fold(1, |w, &q| modulus.mul(w, q));
            let inverse = modulus.inverse(weight(i))?;
            let earlier = (0..i).map(|j| modulus.sub(0, modulus.mul(weight(j), inverse)));
            garner.push(
                [inverse].into_iter().chain(earlier).map(|w| ladder.field.factor(w)).collect(),
            );
            ladders.push(ladder);
        }
        Ok(Self { ladders, garner, centred: true })
    }

    pub(crate) fn primes(&self) -> usize {
        self.ladders.len()
    }

    pub(crate) fn entries(&self) -> usize {
        self.ladders[0].entries()
    }

    /// Calls `visit` with the digits of a few values at a time, given their residues modulo the
    /// first primes.
    pub(super) fn digits(&self, residues: &[&[u64]], visit: &mut dyn FnMut(Digits<'_>)) {
        let mut buffers = [[0; CHUNK]; PRIMES.len() - 1];
        for (start, first) in (0..).step_by(CHUNK).zip(residues[0].chunks(CHUNK)) {
            let mut digits: Digits<'_> = [first, &[], &[], &[]];
            for (i, buffer) in (1..residues.len()).zip(&mut buffers) {
                let terms = [&residues[i][start..], digits[0], digits[1], digits[2]].map(Some);
                self.ladders[i].field.sum(
                    &mut buffer[..first.len()],
                    &terms[..=i],
                    &self.garner[i],
                );
                digits[i] = &buffer[..first.len()];
            }
            visit(digits);
        }
    }

    /// Calls `visit` with each of the values that these are the digits of.
    #[inline]
    pub(crate) fn values(&self, digits: Digits<'_>, mut visit: impl FnMut(usize, Wide)) {
        let top = digits.iter().rposition(|digit| !digit.is_empty()).unwrap_or(0);
        let p = self.ladders[top].field.modulus().get();
        let most = if self.centred { p / 2 } else { p };
        for (at, &digit) in digits[top].iter().enumerate() {
            // A top digit in the upper half stands for itself less p.
            let sign = u64::from(digit > most).wrapping_neg();
            let start = [digit.wrapping_sub(sign & p), sign, sign];
            visit(at, (0..top).rev().fold(start, |x, i| mul_add(x, PRIMES[i], digits[i][at])));
        }
    }
}
