//! Fractional powers of the unitary Fourier transform U, and its eigenvectors.
//!
//! U² reverses and U⁴ is the identity, so U has the eigenvalues λ = 1, -i, -1 and i, and the part of
//! x that belongs to one is (x + Ux/λ + U²x/λ² + U³x/λ³)/4. Any function of U weighs those parts,
//! and so is a combination of x, Ux and their reversals: one transform.

use std::f64::consts::FRAC_PI_2;
use std::fmt;
use std::sync::Arc;

use super::separable::{Line, Separable, Way};
use crate::kernel::{Gain, Io, collect, whole_lines};
use crate::strategy::{Rows, Workers};
use crate::{Complex, Error, Float, Norm, Planner, Result};

/// The angles of the eigenvalues 1, -1, -i and i, in quarter turns; a power multiplies these.
const ANGLES: [i32; 4] = [0, 2, -1, 1];

/// The function of U that multiplies the part of each eigenvalue by its weight.
struct Combination<T: Float> {
    len: usize,
    fourier: Arc<Rows<T>>,
    /// The factors of x, Ux, U²x and U³x, forward and inverse.
    factors: [[Complex<T>; 4]; 2],
}

impl<T: Float> Combination<T> {
    /// The inverse has the conjugate weights.
    fn new(planner: &Planner, len: usize, weights: [Complex<f64>; 4]) -> Result<Self> {
        let factors = [weights, weights.map(|weight| weight.conj())].map(|weights| {
            [0, 1, 2, 3].map(|power| {
                let terms = weights
                    .iter()
                    .zip(ANGLES)
                    .map(|(weight, angle)| weight * Complex::<f64>::i().powi(-angle * power));
                let sum = terms.sum::<Complex<f64>>() / 4.0;
                Complex::new(T::from_f64(sum.re), T::from_f64(sum.im))
            })
        });
        Ok(Self { len, fourier: planner.rows(len)?, factors })
    }
}

impl<T: Float> Line<Complex<T>> for Combination<T> {
    fn len(&self) -> usize {
        self.len
    }

    fn scratch(&self, threads: usize) -> usize {
        whole_lines::<Complex<T>>(self.len) + self.fourier.scratch(threads)
    }

    fn recipe(&self) -> String {
        self.fourier.recipe().to_string()
    }

    fn run(
        &self,
        mut io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        way: Way,
        workers: &Workers,
    ) {
        let (n, [a, b, c, d]) = (self.len, self.factors[usize::from(way.inverse)]);
        let (u, scratch) = scratch.split_at_mut(whole_lines::<Complex<T>>(n));
        let gain = Gain::forward(T::from_f64(way.scale));
        self.fourier.run_one(Io::Apart(io.input(), &mut u[..n]), scratch, gain, workers);
        let x = io.input();
        for (j, k) in (0..=n / 2).map(|j| (j, if j == 0 { 0 } else { n - j })) {
            let mix = |j: usize, k: usize| (a * x[j] + c * x[k]) + (b * u[j] + d * u[k]);
            (u[j], u[k]) = (mix(j, k), mix(k, j));
        }
        io.output().copy_from_slice(&u[..n]);
    }
}

/// A plan for a power U^t of the orthonormal Fourier transform. It is unitary, so it has no norm
/// to choose, and its inverse is U^-t.
///
/// The parts of the data with the eigenvalues 1, -1, -i and i are multiplied by 1, e^(iπt),
/// e^(-iπt/2) and e^(iπt/2).
///
/// ```
/// use radixon::{Complex, Planner};
///
/// let mut data = [1.0, 0.0, 0.0, 0.0].map(Complex::from);
/// Planner::new().fft_power::<f64>(4, 0.5)?.forward(&mut data)?;
/// assert!((data[0] - Complex::new(0.75, 0.25)).norm() < 1e-15);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct FftPower<T: Float>(Separable<Complex<T>>);

impl<T: Float> FftPower<T> {
    four_directions!(Complex<T>, |plan, io, inverse| plan.0.run(io, inverse));

    /// The number of elements in one line or array.
    #[expect(clippy::len_without_is_empty, reason = "a length is never 0")]
    pub fn len(&self) -> usize {
        self.0.lens[0]
    }

    /// The [`Recipe`](crate::Recipe) of the Fourier transform along each axis, for people to read.
    pub fn recipe(&self) -> String {
        self.0.recipe()
    }
}

impl<T: Float> fmt::Debug for FftPower<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FftPower({:?} by {})", self.0.shape, self.recipe())
    }
}

impl Planner {
    /// Plans a fractional power of the Fourier transform, of any length from 1.
    pub fn fft_power<T: Float>(&self, len: usize, power: f64) -> Result<FftPower<T>> {
        self.fft_power_axes(&[len], &[0], power)
    }

    /// Plans a [fractional power](Self::fft_power) along each of the given axes.
    pub fn fft_power_axes<T: Float>(
        &self,
        shape: &[usize],
        axes: &[usize],
        power: f64,
    ) -> Result<FftPower<T>> {
        if !power.is_finite() {
            return Err(Error::Invalid(format!("the power must be a finite number, not {power}")));
        }
        let weight = |angle: i32| {
            let quarters = f64::from(angle) * (power % 4.0);
            Complex::<f64>::i().powi(quarters.round() as i32)
                * Complex::cis((quarters - quarters.round()) * FRAC_PI_2)
        };
        self.combination((shape, axes), ANGLES.map(weight)).map(FftPower)
    }

    fn combination<T: Float>(
        &self,
        array: (&[usize], &[usize]),
        weights: [Complex<f64>; 4],
    ) -> Result<Separable<Complex<T>>> {
        self.backend()?;
        let line = |len| Ok(Arc::new(Combination::<T>::new(self, len, weights)?) as _);
        Ok(Separable::new(self, array, None, line)?.with_norm(Norm::Ortho))
    }

    /// Splits `data` into four parts that add up to it: eigenvectors of the orthonormal Fourier
    /// transform with the eigenvalues 1, -1, -i and i, or zero.
    pub fn fft_eigenvectors<T: Float>(&self, data: &[Complex<T>]) -> Result<[Vec<Complex<T>>; 4]> {
        let mut parts = [const { Vec::new() }; 4];
        for (part, own) in parts.iter_mut().zip(ANGLES) {
            let weights = ANGLES.map(|angle| Complex::from(f64::from(angle == own)));
            *part = collect(data.iter().copied())?;
            self.combination((&[data.len()], &[0]), weights)?.run(Io::InPlace(part), false)?;
        }
        Ok(parts)
    }

    /// Splits `data` into two parts that add up to it: eigenvectors of the orthonormal Hartley
    /// transform with the eigenvalues 1 and -1, or zero.
    pub fn hartley_eigenvectors<T: Float>(&self, data: &[T]) -> Result<[Vec<T>; 2]> {
        let mut image = collect(data.iter().copied())?;
        self.hartley(data.len())?.with_norm(Norm::Ortho).forward(&mut image)?;
        let part = |sign: T| {
            collect(data.iter().zip(&image).map(|(&x, &h)| (x + sign * h) * T::from_f64(0.5)))
        };
        Ok([part(T::one())?, part(-T::one())?])
    }
}
