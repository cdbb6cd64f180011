//! The Hartley transform, H\[k\] = Σ x\[j\]·(cos + sin)(2πjk/n): the real part of the Fourier transform
//! less its imaginary part.

use std::sync::Arc;

use super::RealTransform;
use super::embedded::Embedded;
use super::separable::{Line, Way};
use crate::kernel::{Fold, Gain, Io, whole_lines};
use crate::sample::{complexes, complexes_mut};
use crate::strategy::{Rows, Workers};
use crate::{Complex, Float, Planner, Result};

/// An even length, from the Fourier transform of its pairs.
struct Hartley<T: Float> {
    len: usize,
    pairs: Arc<Rows<T>>,
    fold: Arc<Fold<T>>,
}

impl<T: Float> Line<T> for Hartley<T> {
    fn len(&self) -> usize {
        self.len
    }

    fn scratch(&self, threads: usize) -> usize {
        whole_lines::<T>(self.len) + 2 * self.pairs.scratch(threads)
    }

    fn recipe(&self) -> String {
        self.pairs.recipe().to_string()
    }

    fn run(&self, mut io: Io<'_, T>, scratch: &mut [T], way: Way, workers: &Workers) {
        let (z, scratch) = scratch.split_at_mut(whole_lines::<T>(self.len));
        let pairs = Io::Apart(complexes(io.input()), complexes_mut(&mut z[..self.len]));
        let gain = Gain::forward(T::from_f64(way.scale / 2.0));
        self.pairs.run_one(pairs, even_part(scratch), gain, workers);
        let (output, two) = (io.output(), T::from_f64(2.0));
        workers.share(self.fold.task(Io::Apart(z, output), false, false));
        (output[0], output[self.len / 2]) = ((z[0] + z[1]) * two, (z[0] - z[1]) * two);
    }
}

/// Real scratch, as complex scratch.
pub(super) fn even_part<T: Float>(scratch: &mut [T]) -> &mut [Complex<T>] {
    let len = scratch.len() & !1;
    complexes_mut(&mut scratch[..len])
}

impl Planner {
    /// Plans a Hartley transform of any length from 1. It is its own inverse, up to the scale.
    pub fn hartley<T: Float>(&self, len: usize) -> Result<RealTransform<T>> {
        self.hartley_axes(&[len], &[0])
    }

    /// Plans a [Hartley transform](Self::hartley) along each of the given axes in turn, as FFTW's
    /// does; that is not the transform whose kernel is (cos + sin) of the sum of the angles.
    pub fn hartley_axes<T: Float>(
        &self,
        shape: &[usize],
        axes: &[usize],
    ) -> Result<RealTransform<T>> {
        let line = |len: usize| {
            if len % 2 == 1 {
                return Ok(Arc::new(Embedded::<T>::hartley(self, len)?) as _);
            }
            let pairs = self.rows::<T>(len / 2)?;
            let fold =
                self.shared(format!("hartley {len}"), || Fold::hartley(self.row_kernels()?, len))?;
            Ok(Arc::new(Hartley { len, pairs, fold }) as _)
        };
        self.separable(shape, axes, line).map(RealTransform)
    }
}

/// Turns the Hartley transform of complex data into its Fourier transform, or the other way round:
/// y\[k\] = (x\[k\] + x\[-k\])/2 ∓ i·(x\[k\] - x\[-k\])/2.
fn exchange<T: Float>(spectrum: &mut [Complex<T>], sign: f64) {
    let (half, turn) = (T::from_f64(0.5), Complex::new(T::zero(), T::from_f64(0.5 * sign)));
    let Some((_, rest)) = spectrum.split_first_mut() else { return };
    let (low, high) = rest.split_at_mut(rest.len() / 2);
    for (x, mirror) in low.iter_mut().zip(high.iter_mut().rev()) {
        let (even, odd) = ((*x + *mirror) * half, (*x - *mirror) * turn);
        (*x, *mirror) = (even + odd, even - odd);
    }
}

/// Turns the Hartley transform of complex data into its Fourier transform. For real data, see
/// [`Packing::Hartley`](crate::Packing::Hartley).
///
/// ```
/// use radixon::Complex;
///
/// let mut spectrum = [10.0, -4.0, -2.0, 0.0].map(Complex::from);
/// radixon::hartley_to_fourier(&mut spectrum);
/// assert_eq!(spectrum[1], Complex::new(-2.0, 2.0));
/// ```
pub fn hartley_to_fourier<T: Float>(spectrum: &mut [Complex<T>]) {
    exchange(spectrum, -1.0);
}

/// Undoes [`hartley_to_fourier`].
pub fn fourier_to_hartley<T: Float>(spectrum: &mut [Complex<T>]) {
    exchange(spectrum, 1.0);
}
