//! The Hartley transform modulo m, from the number-theoretic one.
//!
//! With i = r^(n/4), cas t = (r^t + r^-t)/2 + (r^t - r^-t)/2i, and so
//! H[k] = X[k]·(1 - i)/2 + X[-k]·(1 + i)/2.

use std::fmt;

use super::{Direction, Ntt, Scales, Word};
use crate::kernel::modular::Factor;
use crate::kernel::{Io, Scratch};
use crate::{Error, Norm, Planner, Result};

/// A plan for Hartley transforms modulo m: H\[k\] = Σ x\[j\]·cas(jk), where cas is the cosine plus
/// the sine that the root of an [`Ntt`] stands for. It is its own inverse, but for the factor n.
///
/// ```
/// let mut hartley = radixon::Planner::new().modular_hartley::<u32>(8, 17)?;
/// let mut data = [0, 1, 0, 0, 0, 0, 0, 0];
/// hartley.forward(&mut data)?;
/// assert_eq!((hartley.root(), data), (9, [1, 11, 1, 0, 16, 6, 16, 0]));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct ModularHartley<W: Word> {
    ntt: Ntt<W>,
    /// (1 ∓ i)/2
    weights: [u64; 2],
    scales: Scales,
    mirrored: Scratch<W>,
}

impl Planner {
    /// Plans a Hartley transform modulo `modulus`. The length is as for [`ntt`](Self::ntt), and
    /// also 1, 2 or a multiple of 4.
    pub fn modular_hartley<W: Word>(&self, len: usize, modulus: W) -> Result<ModularHartley<W>> {
        let ntt = self.ntt(len, modulus)?;
        if len > 2 && !len.is_multiple_of(4) {
            return Err(Error::Invalid(format!(
                "a Hartley transform modulo {modulus} takes the square root of -1 from the powers \
                 of its root, so its length must be a multiple of 4, not {len}"
            )));
        }
        // For 1 or 2 points all sines are 0, and any i will do.
        let m = ntt.field().modulus();
        let i = m.pow(ntt.root().into(), len as u64 / 4);
        let weights = [m.sub(1, i), m.add(1, i)].map(|w| m.mul(w, m.get() / 2 + 1));
        Ok(ModularHartley { weights, scales: ntt.scales, mirrored: Scratch::new(len)?, ntt })
    }
}

impl<W: Word> ModularHartley<W> {
    /// The length of one transform.
    #[expect(clippy::len_without_is_empty, reason = "a length is never 0")]
    pub fn len(&self) -> usize {
        self.ntt.len()
    }

    /// The modulus m.
    pub fn modulus(&self) -> W {
        self.ntt.modulus()
    }

    /// The root r that stands for e^(2πi/n).
    pub fn root(&self) -> W {
        self.ntt.root()
    }

    /// Sets how the two directions are scaled. [`Norm::Ortho`] needs a length that is a square.
    pub fn with_norm(self, norm: Norm) -> Result<Self> {
        Ok(Self { scales: Scales::new(self.ntt.field(), self.len(), norm)?, ..self })
    }

    four_directions!(W);

    fn run(&mut self, mut io: Io<'_, W>, direction: Direction) -> Result<()> {
        self.ntt.run(io.reborrow(), self.ntt.scales.forward)?;
        let (field, mirrored) = (self.ntt.field(), &mut *self.mirrored.0);
        let factors: [Factor; 2] =
            self.weights.map(|w| field.factor(field.modulus().mul(w, direction.scale)));
        for row in io.output().chunks_mut(mirrored.len()) {
            mirrored.copy_from_slice(row);
            mirrored[1..].reverse();
            field.sum(row, &[None, Some(mirrored)], &factors);
        }
        Ok(())
    }
}

impl<W: Word> fmt::Debug for ModularHartley<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ModularHartley({} modulo {}, root {})", self.len(), self.modulus(), self.root())
    }
}
