//! Dyadic convolution, y\[t\] = Σ a\[j\]·b\[j ^ t\], which the Walsh transform turns into a product.
//!
//! The ^ of two indices of an array whose axes are powers of two is that of each of their parts,
//! so an array is convolved as a sequence.

use std::ops::Mul;

use wide::bytemuck::{Pod, cast_slice_mut};

use super::{Mode, convolve};
use crate::kernel::{Io, Scratch, collect};
use crate::planner::{checked_power_of_two, checked_shape};
use crate::sample::sealed::Vectorised;
use crate::transform::{Separable, check_len};
use crate::{Error, Norm, Planner, Result, Sample, WalshOrder};

/// Copies samples to as many values.
type Convert<'a, I, V> = &'a dyn Fn(&[I], &mut [V]);

/// The convolution of values `V`, each of which is one or two lanes `E`.
#[derive(Clone)]
pub(crate) struct Dyadic<V: Pod, E: Pod> {
    /// Those of the inputs, and of the result.
    shapes: [Vec<usize>; 3],
    walsh: Separable<E>,
    spectra: [Scratch<V>; 2],
}

impl<V: Pod + Mul<Output = V>, E: Vectorised> Dyadic<V, E> {
    /// For shapes with equally many axes.
    fn with(
        [a, b]: [&[usize]; 2],
        walsh: impl Fn(&[usize]) -> Result<Separable<E>>,
    ) -> Result<Self> {
        let longer =
            |(&a, &b): (&usize, &usize)| checked_power_of_two("a dyadic convolution", a.max(b));
        let shape = a.iter().zip(b).map(longer).collect::<Result<Vec<_>>>()?;
        let (len, parts) = (checked_shape::<f64>(&shape)?, size_of::<V>() / size_of::<E>());
        Ok(Self {
            walsh: walsh(&[len, parts])?,
            spectra: [Scratch::new(len)?, Scratch::new(len)?],
            shapes: [a.to_vec(), b.to_vec(), shape],
        })
    }

    /// n times the convolution of the inputs, whose samples `values[i]` converts.
    fn unscaled<I: Copy>(
        &mut self,
        inputs: [&[I]; 2],
        values: [Convert<'_, I, V>; 2],
    ) -> Result<&[V]> {
        for (i, Scratch(spectrum)) in self.spectra.iter_mut().enumerate() {
            if inputs[i].len() < spectrum.len() {
                spectrum.fill(V::zeroed());
            }
            pad((inputs[i], &self.shapes[i]), (spectrum, &self.shapes[2]), values[i]);
            self.walsh.run(Io::InPlace(cast_slice_mut(spectrum)), false)?;
        }
        let [Scratch(a), Scratch(b)] = &mut self.spectra;
        a.iter_mut().zip(b.iter()).for_each(|(a, &b)| *a = *a * b);
        self.walsh.run(Io::InPlace(cast_slice_mut(a)), true)?;
        Ok(a)
    }
}

/// Puts an array in the corner of a larger one.
fn pad<I, V>(from: (&[I], &[usize]), to: (&mut [V], &[usize]), copy: Convert<'_, I, V>) {
    if from.1.len() <= 1 || from.1[1..] == to.1[1..] {
        return copy(from.0, &mut to.0[..from.0.len()]);
    }
    let lens = (from.0.len() / from.1[0], to.0.len() / to.1[0]);
    for (slice, place) in from.0.chunks(lens.0).zip(to.0.chunks_mut(lens.1)) {
        pad((slice, &from.1[1..]), (place, &to.1[1..]), copy);
    }
}

impl<S: Sample> Dyadic<S, S::Real> {
    pub(super) fn of_floats(planner: &Planner, shapes: [&[usize]; 2]) -> Result<Self> {
        let walsh = |shape: &[usize]| planner.walsh_axes(shape, &[0], WalshOrder::Natural);
        Self::with(shapes, |shape| Ok(walsh(shape)?.0.with_norm(Norm::Unscaled)))
    }

    /// The lengths have been checked. A correlation differs only in conjugating `b`.
    pub(super) fn run(
        &mut self,
        inputs: [&[S]; 2],
        correlate: bool,
        output: &mut [S],
    ) -> Result<()> {
        let copy = |from: &[S], to: &mut [S]| to.copy_from_slice(from);
        let conjugate =
            |from: &[S], to: &mut [S]| to.iter_mut().zip(from).for_each(|(to, x)| *to = x.conj());
        let result = self.unscaled(inputs, [&copy, if correlate { &conjugate } else { &copy }])?;
        let scale = crate::Float::from_f64(1.0 / output.len() as f64);
        for (y, x) in output.iter_mut().zip(result) {
            *y = S::from_parts(x.re() * scale, x.im() * scale);
        }
        Ok(())
    }
}

impl Dyadic<i128, i128> {
    pub(crate) fn new(planner: &Planner, shapes: [&[usize]; 2]) -> Result<Self> {
        Self::with(shapes, |shape| planner.unscaled_walsh(shape, &[0], WalshOrder::Natural))
    }

    /// The exact result, or an error if it leaves the range of `i64`.
    pub(crate) fn run_exactly(&mut self, [a, b]: [&[i64]; 2], output: &mut [i64]) -> Result<()> {
        // No product of the spectra, nor any sum of those, is beyond n·Σ|a|·Σ|b|.
        let sum = |x: &[i64]| x.iter().map(|x| u128::from(x.unsigned_abs())).sum::<u128>();
        let bits = output.len().ilog2();
        if sum(a).checked_mul(sum(b)).is_none_or(|most| most >> (127 - bits) != 0) {
            return Err(Error::Invalid(
                "the values are too large for an exact dyadic convolution: the length times the \
                 sums of both inputs' magnitudes must stay below 2^127"
                    .into(),
            ));
        }
        let widen = |from: &[i64], to: &mut [i128]| {
            to.iter_mut().zip(from).for_each(|(to, &x)| *to = x.into())
        };
        let result = self.unscaled([a, b], [&widen, &widen])?;
        for (index, (y, x)) in output.iter_mut().zip(result).enumerate() {
            *y = (x >> bits).try_into().map_err(|_| Error::Overflow { index })?;
        }
        Ok(())
    }
}

/// The acyclic form of the [dyadic convolution](Mode::Dyadic) of two sequences of n samples, a
/// power of two from 2. Its 2n outputs are the dyadic convolutions of their halves: low with low,
/// low with high, high with low, and high with high.
///
/// ```
/// let y = radixon::convolve_dyadic_acyclic(&[1.0, 2.0, 3.0, 4.0], &[5.0, 6.0, 7.0, 8.0])?;
/// assert_eq!(y, [17.0, 16.0, 23.0, 22.0, 39.0, 38.0, 53.0, 52.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn convolve_dyadic_acyclic<S: Sample>(a: &[S], b: &[S]) -> Result<Vec<S>> {
    let len = checked_power_of_two("a dyadic convolution", a.len())?;
    check_len("the second input", b.len(), len)?;
    if len == 1 {
        return Err(Error::Invalid(
            "an acyclic dyadic convolution needs 2 samples or more, not 1".into(),
        ));
    }
    let mut output = collect(std::iter::repeat_n(S::default(), 2 * len))?;
    let pairs = a.chunks(len / 2).flat_map(|a| b.chunks(len / 2).map(move |b| (a, b)));
    for ((a, b), output) in pairs.zip(output.chunks_mut(len / 2)) {
        output.copy_from_slice(&convolve(a, b, Mode::Dyadic)?);
    }
    Ok(output)
}
