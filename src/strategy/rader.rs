//! Rader's algorithm: a transform of prime length p as a cyclic convolution of length p - 1.
//!
//! With g a primitive root, X[g^k] = x[0] + Σ x[g^j]·w^(g^(j+k)). That is a correlation, so two
//! forward transforms with a fixed spectrum between them compute it.

use super::{Built, Strategy, Workers};
use crate::kernel::{Buffer, Gain, Io, Kernels, Roots, collect, whole_lines};
use crate::{Complex, Float, Result, modular};

pub(super) struct Rader<T: Float> {
    kernels: &'static Kernels<T>,
    inner: Built<T>,
    /// g^j for each j, and the j of each index from 1.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
    spectrum: Buffer<Complex<T>>,
}

impl<T: Float> Rader<T> {
    pub(super) fn new(kernels: &'static Kernels<T>, inner: Built<T>, len: usize) -> Result<Self> {
        let prime = u32::try_from(len).expect("the recipe was checked");
        let generator = modular::primitive_root(prime.into())?;
        let mut powers = modular::Modulus::new(prime.into())?.geometric(1, generator);
        let next = |_| powers.next().expect("they have no end") as u32;
        let (powers, mut logarithms) = (collect((1..prime).map(next))?, collect(1..prime)?);
        (0..).zip(&powers).for_each(|(j, &power)| logarithms[power as usize - 1] = j);

        let roots = Roots::new(len)?;
        let mut spectrum = Buffer::table(1, len - 1, |_, j| roots.get(powers[j] as usize))?;
        let (mut scratch, scale) = (Buffer::zeroed(inner.scratch(1))?, 1.0 / (len - 1) as f64);
        inner.run(
            Io::InPlace(&mut spectrum),
            &mut scratch,
            Gain::inverse(T::from_f64(scale)),
            Workers::serial(),
        );
        // The roots sum to -1. Every other term is far larger, so rounding would swamp this one.
        spectrum[0] = Complex::from(T::from_f64(-scale));
        Ok(Self { kernels, inner, powers, logarithms, spectrum })
    }
}

impl<T: Float> Strategy<T> for Rader<T> {
    fn scratch(&self, threads: usize) -> usize {
        whole_lines::<Complex<T>>(self.powers.len()) + self.inner.scratch(threads)
    }

    fn is_parallel(&self) -> bool {
        self.inner.is_parallel()
    }

    fn run(
        &self,
        mut io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        let (work, scratch) = scratch.split_at_mut(whole_lines::<Complex<T>>(self.powers.len()));
        let (work, input, scale) = (&mut work[..self.powers.len()], io.input(), gain.scale.re);
        work.iter_mut().zip(&self.powers).for_each(|(x, &index)| *x = input[index as usize]);
        self.inner.run(Io::InPlace(work), scratch, Gain::forward(T::one()), workers);

        let (first, ones) = (input[0], Complex::new(T::one(), T::one()));
        let total = (first + work[0]) * scale;
        self.kernels.weigh(Io::InPlace(work), &self.spectrum, [ones; 2]);
        work[0] += first;
        self.inner.run(Io::InPlace(work), scratch, Gain::forward(scale), workers);

        let output = io.output();
        output[0] = total;
        let place = |(x, &j): (&mut Complex<T>, &u32)| *x = work[j as usize];
        // The inverse is the forward transform with its indices negated.
        if gain.sign > T::zero() {
            output[1..].iter_mut().zip(&self.logarithms).for_each(place);
        } else {
            output[1..].iter_mut().zip(self.logarithms.iter().rev()).for_each(place);
        }
    }
}
