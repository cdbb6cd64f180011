//! Slices of residues modulo one odd m: the safe entrances of the pointwise kernels.
//!
//! The modulus need not be prime. Where no form is named, residues are plain.

use std::ptr::null;

use super::pointwise::{PointArguments, TERMS};
use super::set::Kernels;
use crate::modular::Modulus;
use crate::simd::Entry;
use crate::simd::integer::{MAX_WORDS, Unsigned};

/// A constant, made ready for one [`Field`] to multiply by.
#[derive(Clone, Copy, Default)]
pub(crate) struct Factor(pub(super) [u64; 2]);

/// A source of a kernel: a slice, or None for the one that it writes.
type Source<'a, W> = Option<&'a [W]>;

pub(crate) struct Field<W: 'static> {
    pub(super) kernels: &'static Kernels<W>,
    pub(super) constants: [u64; 2],
    modulus: Modulus,
    /// What a product of two variables is divided by.
    unit: u64,
    /// The weights of a word's halves.
    halves: [Factor; 2],
    /// Minus the top bit of a word.
    bias: u64,
}

impl<W: Unsigned> Field<W> {
    const BITS: u32 = 8 * size_of::<W>() as u32;

    /// The modulus is odd, at least 3, and suits the kernels.
    pub(crate) fn new(kernels: &'static Kernels<W>, modulus: Modulus) -> Self {
        let constants = (kernels.constants)(&modulus);
        let factor = |w| Factor((kernels.factor)(modulus.reduce(w), &modulus, constants));
        Self {
            kernels,
            constants,
            modulus,
            unit: modulus.reduce(1 << kernels.shift),
            halves: [1, 1 << (Self::BITS / 2)].map(factor),
            bias: modulus.sub(0, 1 << (Self::BITS - 1)),
        }
    }

    pub(crate) fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    /// `w` is below the modulus.
    pub(crate) fn factor(&self, w: u64) -> Factor {
        Factor((self.kernels.factor)(w, &self.modulus, self.constants))
    }

    /// The same for [`multiply`](Self::multiply).
    pub(crate) fn gain(&self, w: u64) -> Factor {
        self.factor(self.modulus.mul(w, self.unit))
    }

    /// The gain that divides by the length of a transform, a power of two.
    pub(crate) fn shrink(&self, len: usize) -> Factor {
        // With len dividing m - 1, len·(m - 1)/len = -1.
        let m = self.modulus.get();
        self.gain(m - ((m - 1) >> len.ilog2()))
    }

    pub(crate) fn largest(&self, words: &[W]) -> u64 {
        let mut largest = W::default();
        // SAFETY: both are references.
        unsafe { (self.kernels.largest)(&(words, &mut largest)) };
        largest.into()
    }

    /// From any words, or from their two's complement if `signed`, to wide.
    pub(crate) fn reduce(&self, to: &mut [W], from: Source<'_, W>, signed: bool) {
        if !signed && self.modulus.get() >> (Self::BITS / 2) > 0 {
            return self.each(self.kernels.fold, to, &[from], &[self.halves[1]]);
        }
        // Flipping the top bit of a signed word adds its weight.
        let sign = Factor(if signed { [1 << (Self::BITS - 1), self.bias] } else { [0; 2] });
        self.each(self.kernels.reduce, to, &[from], &[self.halves[0], self.halves[1], sign]);
    }

    /// From any words to plain, which is quick if they are so already.
    pub(crate) fn admit(&self, data: &mut [W]) {
        if self.largest(data) >= self.modulus.get() {
            self.reduce(data, None, false);
            self.export(data, None);
        }
    }

    /// From plain to narrow.
    pub(crate) fn import(&self, data: &mut [W]) {
        if let Some(import) = self.kernels.import {
            self.each(import, data, &[None], &[]);
        }
    }

    /// From wide to plain, and times a factor if there is one.
    pub(crate) fn export(&self, data: &mut [W], factor: Option<Factor>) {
        let entry = if factor.is_some() { self.kernels.scale } else { self.kernels.export };
        self.each(entry, data, &[None], factor.as_slice());
    }

    /// Multiplies `data` by `other`, or by itself, and by a [gain](Self::gain).
    pub(crate) fn multiply(&self, data: &mut [W], other: Source<'_, W>, gain: Factor) {
        self.each(self.kernels.multiply, data, &[None, other], &[gain]);
    }

    /// Sums one to four terms, each times its factor. They may be residues of another modulus that
    /// suits the same kernels.
    pub(crate) fn sum(&self, to: &mut [W], terms: &[Source<'_, W>], factors: &[Factor]) {
        self.each(self.kernels.sum, to, terms, factors);
    }

    /// x = a·x + b·y, from wide to narrow.
    pub(super) fn mix(&self, x: &mut [W], y: &[W], factors: [Factor; 2]) {
        self.each(self.kernels.mix, x, &[None, Some(y)], &factors);
    }

    /// Multiplies word j by θ^j, from wide to narrow.
    pub(super) fn twist(&self, data: &mut [W], theta: u64) {
        let (modulus, lanes) = (&self.modulus, self.kernels.lanes);
        assert!(data.len().is_multiple_of(TERMS * lanes));
        let (mut powers, mut step) = ([W::truncate(self.unit); MAX_WORDS], theta);
        for known in (0..lanes.ilog2()).map(|bit| 1 << bit) {
            for j in 0..known {
                powers[known + j] = W::truncate(modulus.mul(powers[j].into(), step));
            }
            step = modulus.mul(step, step);
        }
        let factors = [step, modulus.pow(step, TERMS as u64)].map(|w| self.factor(w));
        let mut arguments = self.arguments(data, &factors);
        arguments.from[0] = powers.as_ptr();
        // SAFETY: the length was checked, and `powers` fills a vector.
        unsafe { (self.kernels.twist)(&arguments) }
    }

    #[inline(always)]
    fn arguments(&self, to: &mut [W], factors: &[Factor]) -> PointArguments<W> {
        PointArguments {
            constants: self.constants,
            to: to.as_mut_ptr(),
            from: [null(); TERMS],
            terms: 0,
            factors: std::array::from_fn(|i| factors.get(i).map_or([0; 2], |factor| factor.0)),
            len: to.len() & self.kernels.lanes.wrapping_neg(),
        }
    }

    /// Runs a kernel with as many sources as it takes.
    #[inline(always)]
    fn each(
        &self,
        entry: Entry<PointArguments<W>>,
        to: &mut [W],
        sources: &[Source<'_, W>],
        factors: &[Factor],
    ) {
        let mut arguments = PointArguments { terms: sources.len(), ..self.arguments(to, factors) };
        assert!((1..=TERMS).contains(&sources.len()));
        for (from, source) in arguments.from.iter_mut().zip(sources) {
            *from = source.map_or(arguments.to, |source| source[..to.len()].as_ptr());
        }
        // SAFETY: every source is as long as `to`.
        unsafe {
            entry(&arguments);
            if arguments.len < to.len() {
                self.last_words(entry, &arguments, to.len() - arguments.len);
            }
        }
    }

    /// Runs a kernel on copies of the `count` words, less than a vector, after those that it did.
    unsafe fn last_words(
        &self,
        entry: Entry<PointArguments<W>>,
        done: &PointArguments<W>,
        count: usize,
    ) {
        let (mut to, mut copies) = ([W::default(); MAX_WORDS], [[W::default(); MAX_WORDS]; TERMS]);
        // SAFETY: the caller promises those words, and the copies fill a vector.
        unsafe {
            for (copy, from) in copies.iter_mut().zip(done.from).take(done.terms) {
                from.add(done.len).copy_to_nonoverlapping(copy.as_mut_ptr(), count);
            }
            let from = copies.each_ref().map(|copy| copy.as_ptr());
            entry(&PointArguments { to: to.as_mut_ptr(), from, len: self.kernels.lanes, ..*done });
            to.as_ptr().copy_to_nonoverlapping(done.to.add(done.len), count);
        }
    }
}
