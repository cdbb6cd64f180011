//! Bluestein's algorithm on residues: a transform of any length as a convolution modulo m.
//!
//! The root w may have no square root, so the chirp is c[j] = w^(j(j-1)/2), for which
//! w^(jk) = c[j + k] / (c[j]·c[k]).

use std::sync::Arc;

use super::{Basis, Blocks, Operands, residue};
use crate::kernel::{Buffer, Scratch, probe};
use crate::modular::Modulus;
use crate::simd::integer::Unsigned;
use crate::strategy::Workers;
use crate::{Method, Planner, Result};

#[derive(Clone)]
pub(crate) struct Bluestein {
    modulus: Modulus,
    /// c, for 2n - 1 indices, then 1/c for n.
    chirps: Arc<Buffer<u64>>,
    basis: Arc<Basis>,
    blocks: Blocks,
    /// The weighted input, the convolution, and its scratch.
    scratch: Scratch<u64>,
}

impl Bluestein {
    /// `root` has the order `len`.
    pub(crate) fn new(planner: &Planner, len: usize, modulus: Modulus, root: u64) -> Result<Self> {
        let blocks = Self::blocks(len, planner.threads());
        probe::<u64>(blocks.scratch(1, false))?;
        let basis = Basis::modulo(planner, modulus.get(), blocks.order(), len)?;
        let scratch = Scratch::new(blocks.scratch(basis.primes(), false) + 2 * len)?;
        let chirps = planner.shared(format!("chirp {len} {root} {}", modulus.get()), || {
            let mut chirps = Buffer::zeroed(3 * len - 1)?;
            let (chirp, inverse) = chirps.split_at_mut(2 * len - 1);
            for (table, root) in [(chirp, root), (inverse, modulus.inverse(root)?)] {
                let mut c = 1;
                for (entry, step) in table.iter_mut().zip(modulus.geometric(1, root)) {
                    (*entry, c) = (c, modulus.mul(c, step));
                }
            }
            Ok(chirps)
        })?;
        Ok(Self { modulus, chirps, basis, blocks, scratch })
    }

    fn blocks(len: usize, threads: usize) -> Blocks {
        Blocks::linear([2 * len - 1, len], len, Method::Auto, threads)
    }

    /// The most memory that one needs.
    #[cfg(feature = "files")]
    pub(crate) fn bytes(len: usize, threads: usize) -> usize {
        let (blocks, primes) =
            (Self::blocks(len, threads), Basis::primes_to(len as f64 * 2_f64.powi(128)));
        blocks.bytes(primes, false).saturating_add(40 * len)
    }

    /// X[k] = Σ x[j]·w^(jk), from any words to plain ones.
    pub(crate) fn run<W: Unsigned>(&mut self, data: &mut [W], workers: &Workers) {
        let (modulus, len, basis) = (self.modulus, data.len(), &*self.basis);
        let (signal, inverse) = self.chirps.split_at(2 * len - 1);
        let (scratch, rest) =
            self.scratch.0.split_at_mut(self.blocks.scratch(basis.primes(), false));
        let (taps, sums) = rest.split_at_mut(len);
        for ((tap, &x), &c) in taps.iter_mut().rev().zip(&*data).zip(inverse) {
            *tap = modulus.mul(x.into(), c);
        }
        let needed = Basis::primes_to(len as f64 * (modulus.get() as f64).powi(2));
        let operands = Operands {
            basis,
            primes: needed.min(basis.primes()),
            signal,
            taps,
            signed: false,
            kept: None,
        };
        self.blocks.run(operands, (len - 1, sums), (scratch, workers), &|_, sums, values| {
            values.map(sums, |sum| residue(sum, &modulus));
        });
        for ((x, &sum), &c) in data.iter_mut().zip(&*sums).zip(inverse) {
            *x = W::truncate(modulus.mul(sum, c));
        }
    }
}
