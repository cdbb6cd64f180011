//! The number-theoretic transform, X[k] = Σ x[j]·r^(jk) mod m, and its negacyclic form.

use std::fmt;
use std::sync::Arc;

use super::{Direction, Scales, Word, batch};
use crate::kernel::Io;
#[cfg(feature = "files")]
use crate::kernel::modular::table_bytes;
use crate::kernel::modular::{Factor, Field, Kernels, Ladder, TABLE, Trip};
use crate::modular::{Modulus, is_root_of_unity, root_of_unity};
use crate::planner::checked_len;
use crate::strategy::Workers;
use crate::strategy::modular::{Bluestein, in_place};
use crate::transform::check_len;
use crate::{Error, Norm, Planner, Result};

/// A plan stores all its twiddles while they have no more bytes than this. Reading more from memory
/// is slower than twisting the rows.
const STORED: u64 = 2 << 20;

/// About how many words of a batch a thread takes at a time.
const TASK: usize = 1 << 14;

/// A plan for number-theoretic transforms of one length n modulo an odd m.
///
/// | plan | X\[k\] | its root r | a product of spectra is one modulo |
/// |---|---|---|---|
/// | [`ntt`](Planner::ntt) | Σ x\[j\]·r^(jk) | has the order n | zⁿ - 1 |
/// | [`negacyclic_ntt`](Planner::negacyclic_ntt) | Σ x\[j\]·r^(j(2k+1)) | has the order 2n | zⁿ + 1 |
///
/// Inputs may be any words, and outputs are below m. Powers of two are by far the fastest lengths.
///
/// ```
/// let mut ntt = radixon::Planner::new().ntt::<u32>(4, 17)?;
/// let mut data = [1, 2, 3, 4];
/// ntt.forward(&mut data)?;
/// assert_eq!((ntt.root(), data), (13, [10, 6, 15, 7]));
///
/// // A convolution needs no order.
/// let (mut a, mut b) = ([1, 2, 0, 0], [3, 4, 0, 0]);
/// ntt.forward_unordered(&mut a)?;
/// ntt.forward_unordered(&mut b)?;
/// ntt.multiply(&mut a, &b)?;
/// ntt.inverse_unordered(&mut a)?;
/// assert_eq!(a, [3, 10, 8, 0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Ntt<W: Word> {
    len: usize,
    root: u64,
    negacyclic: bool,
    /// Without twiddles unless the length is a power of two.
    ladder: Arc<Ladder<W>>,
    /// For any other length.
    bluestein: Option<Bluestein>,
    /// The gain of a product of spectra.
    unit: Factor,
    pub(super) scales: Scales,
    workers: Workers,
}

impl Planner {
    /// Plans a number-theoretic transform with the [usual root](root_of_unity). The length must
    /// divide p - 1 for every prime p of the modulus.
    pub fn ntt<W: Word>(&self, len: usize, modulus: W) -> Result<Ntt<W>> {
        Ntt::new(self, (len, false), modulus, None)
    }

    /// As [`ntt`](Self::ntt), with a given [root](is_root_of_unity) of order `len`.
    pub fn ntt_with_root<W: Word>(&self, len: usize, modulus: W, root: W) -> Result<Ntt<W>> {
        Ntt::new(self, (len, false), modulus, Some(root))
    }

    /// Plans a negacyclic transform. Twice the length must divide p - 1 for every prime p of the
    /// modulus.
    pub fn negacyclic_ntt<W: Word>(&self, len: usize, modulus: W) -> Result<Ntt<W>> {
        Ntt::new(self, (len, true), modulus, None)
    }

    /// As [`negacyclic_ntt`](Self::negacyclic_ntt), with a given root of order 2·`len`.
    pub fn negacyclic_ntt_with_root<W: Word>(
        &self,
        len: usize,
        modulus: W,
        root: W,
    ) -> Result<Ntt<W>> {
        Ntt::new(self, (len, true), modulus, Some(root))
    }
}

impl<W: Word> Ntt<W> {
    fn new(
        planner: &Planner,
        (len, negacyclic): (usize, bool),
        m: W,
        root: Option<W>,
    ) -> Result<Self> {
        let (m, order) = (m.into(), checked_len::<f32>(len)? << u32::from(negacyclic));
        if m < 3 || m.is_multiple_of(2) {
            return Err(Error::Invalid(format!(
                "a transform needs an odd modulus from 3, since {m} has no root of unity but 1 \
                 that it could use"
            )));
        }
        let (modulus, usual) = (Modulus::new(m)?, root_of_unity(order, m)?);
        let root = root.map_or(usual, |root| root.into() % m);
        if !is_root_of_unity(root, order, m)? {
            return Err(Error::Invalid(format!(
                "{root} does not have the order {order} modulo every prime factor of {m}, as {usual} has"
            )));
        }
        let kernels = Kernels::best(planner.token()?, m, len);
        let twos = if len.is_power_of_two() { (root, order as u64) } else { (1, 1) };
        let make = || Ladder::new(kernels, modulus, twos, Self::entries(twos.1));
        let ladder = planner.shared(format!("{len} {twos:?} {m}"), make)?;
        let cyclic_root = modulus.pow(root, (order / len) as u64);
        let bluestein =
            (!len.is_power_of_two()).then(|| Bluestein::new(planner, len, modulus, cyclic_root));
        Ok(Self {
            len,
            root,
            negacyclic,
            bluestein: bluestein.transpose()?,
            unit: ladder.field.gain(1),
            scales: Scales::new(&ladder.field, len, Norm::default())?,
            ladder,
            workers: planner.workers.clone(),
        })
    }

    /// The size of the table for a root of this order.
    fn entries(order: u64) -> usize {
        if order / 2 <= STORED / size_of::<W>() as u64 { order as usize / 2 } else { TABLE }
    }

    /// The most memory that a plan takes.
    #[cfg(feature = "files")]
    pub(crate) fn bytes(len: usize, threads: usize) -> usize {
        match len.is_power_of_two() {
            true => table_bytes::<W>(Self::entries(len as u64).max(Self::entries(2 * len as u64))),
            false => Bluestein::bytes(len, threads).saturating_add(table_bytes::<W>(1)),
        }
    }

    /// The length of one transform.
    #[expect(clippy::len_without_is_empty, reason = "a length is never 0")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The modulus m.
    pub fn modulus(&self) -> W {
        W::truncate(self.field().modulus().get())
    }

    /// The root r.
    pub fn root(&self) -> W {
        W::truncate(self.root)
    }

    /// Sets how the two directions are scaled. [`Norm::Ortho`] needs a length that is a square.
    pub fn with_norm(self, norm: Norm) -> Result<Self> {
        Ok(Self { scales: Scales::new(self.field(), self.len, norm)?, ..self })
    }

    four_directions!(W);

    /// As [`forward`](Self::forward), but quicker: if the length is a power of two, the spectrum
    /// is left in bit-reversed order. For other lengths it is in natural order.
    pub fn forward_unordered(&mut self, data: &mut [W]) -> Result<()> {
        self.batch(Io::InPlace(data), self.scales.forward, false)
    }

    /// Undoes [`forward_unordered`](Self::forward_unordered).
    pub fn inverse_unordered(&mut self, data: &mut [W]) -> Result<()> {
        self.batch(Io::InPlace(data), self.scales.inverse, false)
    }

    /// Multiplies `spectrum` by `other`, element by element. Both have the same order and length,
    /// or `spectrum` is a batch of which each is multiplied by the one `other`.
    pub fn multiply(&self, spectrum: &mut [W], other: &[W]) -> Result<()> {
        /// How many words are checked and multiplied while they are in L1.
        const PIECE: usize = 1024;
        batch(spectrum.len(), self.len)?;
        if other.len() != self.len {
            check_len("the other spectrum", other.len(), spectrum.len())?;
        }
        let (field, modulus) = (self.field(), self.field().modulus());
        for row in spectrum.chunks_mut(other.len().max(1)) {
            for (piece, other) in row.chunks_mut(PIECE).zip(other.chunks(PIECE)) {
                if field.largest(piece).max(field.largest(other)) < modulus.get() {
                    field.multiply(piece, Some(other), self.unit);
                } else {
                    let product = |x: W, y: W| W::truncate(modulus.mul(x.into(), y.into()));
                    piece.iter_mut().zip(other).for_each(|(x, &y)| *x = product(*x, y));
                }
            }
        }
        Ok(())
    }

    pub(super) fn field(&self) -> &Field<W> {
        &self.ladder.field
    }

    pub(super) fn run(&mut self, io: Io<'_, W>, direction: Direction) -> Result<()> {
        self.batch(io, direction, true)
    }

    fn batch(&mut self, io: Io<'_, W>, direction: Direction, ordered: bool) -> Result<()> {
        let count = batch(io.len(), self.len)?;
        if self.bluestein.is_some() {
            io.chunks(self.len).for_each(|row| self.by_chirp(copied(row), direction));
        } else if count == 1 {
            self.by_ladder(copied(io), direction, ordered, &self.workers);
        } else if Workers::worth_sharing::<W>(self.len) {
            io.chunks(self.len)
                .for_each(|row| self.by_ladder(copied(row), direction, ordered, &self.workers));
        } else {
            self.workers.for_len::<W>(io.len()).run(io.chunks(self.len.max(TASK)), |rows| {
                for row in rows.chunks(self.len) {
                    self.by_ladder(copied(row), direction, ordered, Workers::serial());
                }
            });
        }
        Ok(())
    }

    fn by_ladder(&self, data: &mut [W], direction: Direction, ordered: bool, workers: &Workers) {
        let (ladder, node) = (&*self.ladder, usize::from(self.negacyclic));
        if ordered && direction.inverse {
            ladder.reverse(data);
        }
        let trip = if direction.inverse { Trip::Up } else { Trip::Down };
        in_place(ladder, (data, node), trip, direction.factor, workers);
        if !direction.inverse {
            if let Some(factor) = direction.factor {
                ladder.field.sum(data, &[None], &[factor]);
            }
            if ordered {
                ladder.reverse(data);
            }
        }
    }

    /// A negacyclic transform is a cyclic one of x[j]·r^j, and an inverse reverses the indices.
    fn by_chirp(&mut self, data: &mut [W], direction: Direction) {
        let modulus = *self.field().modulus();
        let weigh = |data: &mut [W], ratio: u64| {
            if (direction.scale, ratio) != (1, 1) {
                for (x, weight) in data.iter_mut().zip(modulus.geometric(direction.scale, ratio)) {
                    *x = W::truncate(modulus.mul((*x).into(), weight));
                }
            }
        };
        let ratio = if self.negacyclic { self.root } else { 1 };
        if !direction.inverse {
            weigh(data, ratio);
        }
        self.bluestein.as_mut().expect("the caller checked").run(data, &self.workers);
        if direction.inverse {
            data[1..].reverse();
            weigh(data, modulus.pow(ratio, 2 * self.len as u64 - 1));
        }
    }
}

/// The output, holding the input.
fn copied<W: Copy>(io: Io<'_, W>) -> &mut [W] {
    match io {
        Io::InPlace(data) => data,
        Io::Apart(input, output) => {
            output.copy_from_slice(input);
            output
        }
    }
}

impl<W: Word> fmt::Debug for Ntt<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.negacyclic { ", negacyclic" } else { "" };
        write!(f, "Ntt({} modulo {}, root {}{kind})", self.len, self.modulus(), self.root)
    }
}
