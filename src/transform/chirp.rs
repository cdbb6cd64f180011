//! The chirp z-transform: X\[k\] = Σ x\[j\]·z_k^-j at the points z_k = a·w^-k of a spiral.
//!
//! It is [Bluestein's convolution](Bluestein) with the chirp w^(j²/2). Angles are fractions of a
//! turn in 128-bit fixed point, so that j² times one loses nothing. Off the unit circle the
//! chirp's magnitude runs away and takes the digits with it; then the sums are done directly.

use std::f64::consts::{LN_2, TAU};
use std::fmt;
use std::sync::Arc;

use super::separable::{Line, Separable, Way};
use crate::kernel::{Buffer, Gain, Io, phasor};
use crate::planner::{checked_len, products_from};
use crate::strategy::{Bluestein, Strategy, Workers};
use crate::{Complex, Error, Float, Norm, Planner, Result};

/// A complex number as its logarithm.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Polar {
    growth: f64,
    /// A whole turn is 2^128.
    angle: u128,
}

impl Polar {
    /// e^(2πi·turns/parts)
    fn on_circle(turns: f64, parts: usize) -> Self {
        let parts = parts.max(1) as u128;
        // Long division, 64 bits at a time; an f64 has no bits beyond those that matter here.
        let (mut rest, mut carried, mut angle) = (turns.abs() % parts as f64, 0, 0_u128);
        for _ in 0..3 {
            let dividend = (carried << 64) + rest as u128;
            (angle, carried) = ((angle << 64) + dividend / parts, dividend % parts);
            rest = rest.fract() * 2_f64.powi(64);
        }
        let growth = if turns.is_finite() { 0.0 } else { f64::NAN };
        Self { growth, angle: if turns < 0.0 { angle.wrapping_neg() } else { angle } }
    }

    /// The same for `frequency`/`rate` turns, with the remainder of that division.
    fn of_frequency(frequency: f64, rate: f64, parts: usize) -> Self {
        let turns = frequency / rate;
        let rest = (-turns).mul_add(rate, frequency) / rate;
        Self::on_circle(turns, parts).times(Self::on_circle(rest, parts))
    }

    /// A number that only rounding keeps off the unit circle is taken to be on it.
    fn of(z: Complex<f64>) -> Self {
        let growth =
            Some(z.norm().ln()).filter(|growth| growth.is_nan() || growth.abs() > f64::EPSILON);
        Self { growth: growth.unwrap_or(0.0), ..Self::on_circle(z.arg() / TAU, 1) }
    }

    /// Its power `halves`/2.
    fn power(self, halves: i128) -> Self {
        Self {
            growth: self.growth * halves as f64 / 2.0,
            angle: (self.angle >> 1).wrapping_mul(halves as u128),
        }
    }

    fn times(self, other: Self) -> Self {
        Self { growth: self.growth + other.growth, angle: self.angle.wrapping_add(other.angle) }
    }

    fn value<T: Float>(self) -> Complex<T> {
        let z = phasor((self.angle >> 64) as u64)
            * if self.growth == 0.0 { 1.0 } else { self.growth.exp() };
        Complex::new(T::from_f64(z.re), T::from_f64(z.im))
    }
}

/// The points at which a [`Czt`] evaluates the z-transform. Planning checks them.
///
/// ```
/// use radixon::{Complex, Contour};
///
/// let band = Contour::zoom(100, [950.0, 1050.0], 48_000.0, false);
/// let spiral = Contour::spiral(64, Some(Complex::from_polar(1.001, -0.05)), 1.0.into());
/// assert_eq!((band.points(), spiral.points()), (100, 64));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contour {
    points: usize,
    w: Polar,
    a: Polar,
}

impl Contour {
    /// The points a·w^-k, as for `scipy.signal.czt`. Without a `w`, they go once around the circle.
    pub fn spiral(points: usize, w: Option<Complex<f64>>, a: Complex<f64>) -> Self {
        Self { points, w: w.map_or(Polar::on_circle(-1.0, points), Polar::of), a: Polar::of(a) }
    }

    /// Evenly spaced frequencies of a signal with this sample rate, as for `scipy.signal.zoom_fft`:
    /// from the first of `band` to the second, which is among them only with `endpoint`.
    pub fn zoom(points: usize, [from, to]: [f64; 2], rate: f64, endpoint: bool) -> Self {
        let steps = points.saturating_sub(usize::from(endpoint));
        let w = Polar::of_frequency(from, rate, steps).times(Polar::of_frequency(-to, rate, steps));
        Self { points, w, a: Polar::of_frequency(from, rate, 1) }
    }

    /// The fractional Fourier transform Σ x\[j\]·e^(-2πi·alpha·jk/n), with n `points`.
    pub fn fractional(points: usize, alpha: f64) -> Self {
        Self { points, w: Polar::on_circle(-alpha, points), a: Polar::on_circle(0.0, 1) }
    }

    /// How many points there are.
    pub fn points(&self) -> usize {
        self.points
    }
}

enum Sums<T: Float> {
    Chirp(Box<Bluestein<T>>, Vec<usize>),
    /// Horner's rule at each 1/z.
    Direct(Buffer<Complex<f64>>),
}

struct Chirp<T: Float> {
    lens: [usize; 2],
    sums: Sums<T>,
}

impl<T: Float> Chirp<T> {
    fn new(planner: &Planner, len: usize, Contour { points, w, a }: Contour) -> Result<Self> {
        let (kernels, lens) = (planner.kernels::<T>()?, [len, checked_len::<T>(points)?]);
        if !(w.growth + a.growth).is_finite() {
            let cause = "the points of a chirp z-transform must be finite and not 0, and a sample rate not 0";
            return Err(Error::Invalid(cause.into()));
        }
        let chirp = |j: usize, sign: i128| w.power(sign * (j as i128).pow(2));
        // The error grows with the range of the chirp, which may take a quarter of the bits.
        // And the weights a^-j must stay well below the largest float.
        let (bits, exponent) = if size_of::<T>() == 4 { (24.0, 128.0) } else { (53.0, 1024.0) };
        let range = chirp(len.max(points) - 1, 1).growth.abs();
        if range > bits / 4.0 * LN_2 || -a.growth * (len - 1) as f64 > exponent / 2.0 * LN_2 {
            let steps =
                Buffer::table(1, points, |_, k| a.power(-2).times(w.power(2 * k as i128)).value())?;
            return Ok(Self { lens, sums: Sums::Direct(steps) });
        }
        crate::kernel::probe::<Complex<T>>(4 * (len + points))?;
        let before =
            Buffer::table(1, len, |_, j| a.power(-2 * j as i128).times(chirp(j, 1)).value())?;
        let after = Buffer::table(1, points, |_, k| chirp(k, 1).value())?;
        let (radices, _) = products_from(kernels, len + points - 1).swap_remove(0);
        let convolution = Bluestein::weighted(kernels, &radices, (before, Some(after)), |_, j| {
            chirp(j, -1).value()
        })?;
        Ok(Self { lens, sums: Sums::Chirp(Box::new(convolution), radices) })
    }
}

impl<T: Float> Line<Complex<T>> for Chirp<T> {
    fn len(&self) -> usize {
        self.lens[0]
    }

    fn output_len(&self) -> usize {
        self.lens[1]
    }

    fn scratch(&self, threads: usize) -> usize {
        match &self.sums {
            Sums::Chirp(convolution, _) => convolution.scratch(threads),
            Sums::Direct(points) => points.len(),
        }
    }

    fn recipe(&self) -> String {
        match &self.sums {
            Sums::Chirp(_, radices) => format!(
                "chirp(product({}))",
                Vec::from_iter(radices.iter().map(usize::to_string)).join(",")
            ),
            Sums::Direct(_) => "direct".into(),
        }
    }

    fn run(
        &self,
        mut io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        way: Way,
        workers: &Workers,
    ) {
        /// How many sums go together, to hide each other's latency.
        const GROUP: usize = 8;
        let steps = match &self.sums {
            Sums::Chirp(convolution, _) => {
                return convolution.run(
                    io,
                    scratch,
                    Gain::forward(T::from_f64(way.scale)),
                    workers,
                );
            }
            Sums::Direct(steps) => steps,
        };
        let (input, results) = (io.input(), &mut scratch[..steps.len()]);
        workers.run(steps.chunks(GROUP).zip(results.chunks_mut(GROUP)), |(steps, results)| {
            let mut sums = [Complex::<f64>::default(); GROUP];
            for x in input.iter().rev().map(|x| Complex::new(x.re.to_f64(), x.im.to_f64())) {
                sums.iter_mut().zip(steps).for_each(|(sum, step)| *sum = *sum * step + x);
            }
            for (result, sum) in results.iter_mut().zip(sums.map(|sum| sum * way.scale)) {
                *result = Complex::new(T::from_f64(sum.re), T::from_f64(sum.im));
            }
        });
        io.output().copy_from_slice(results);
    }
}

/// A plan for the chirp z-transform, the zoom FFT or the fractional Fourier transform.
///
/// It has no inverse: unless the points go around the whole circle, they do not determine the
/// input to within rounding. A spiral that leaves the unit circle so fast that the chirp would
/// lose a quarter of the bits, or whose a^-n is near overflowing, is summed directly, in time n·m.
///
/// ```
/// use radixon::{Complex, Contour, Planner};
///
/// // The polynomial 1 + 2t + 3t² at t = 1, 2 and 4.
/// let mut czt = Planner::new().czt::<f64>(3, Contour::spiral(3, Some(2.0.into()), 1.0.into()))?;
/// let mut values = [Complex::default(); 3];
/// czt.forward_into(&[1.0, 2.0, 3.0].map(Complex::from), &mut values)?;
/// assert_eq!(values.map(|z| z.re.round()), [6.0, 17.0, 57.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Czt<T: Float>(Separable<Complex<T>>);

impl Planner {
    /// Plans the z-transform of `len` samples at the points of a contour.
    pub fn czt<T: Float>(&self, len: usize, contour: Contour) -> Result<Czt<T>> {
        self.czt_axis(&[len], 0, contour)
    }

    /// Plans a [chirp z-transform](Self::czt) along one axis, whose length becomes the contour's.
    pub fn czt_axis<T: Float>(
        &self,
        shape: &[usize],
        axis: usize,
        contour: Contour,
    ) -> Result<Czt<T>> {
        let line = |len| Ok(Arc::new(Chirp::<T>::new(self, len, contour)?) as _);
        Separable::new(self, (shape, &[axis]), None, line).map(Czt)
    }
}

impl<T: Float> Czt<T> {
    /// The number of elements in one input.
    #[expect(clippy::len_without_is_empty, reason = "a length is never 0")]
    pub fn len(&self) -> usize {
        self.0.lens[0]
    }

    /// The number of elements in one result.
    pub fn output_len(&self) -> usize {
        self.0.lens[1]
    }

    /// Scales the result as that of a Fourier transform of the same samples.
    #[must_use]
    pub fn with_norm(self, norm: Norm) -> Self {
        Self(self.0.with_norm(norm))
    }

    /// How it is computed, for people to read.
    pub fn recipe(&self) -> String {
        self.0.recipe()
    }

    /// Transforms one input, or a batch of consecutive ones, into as many results.
    pub fn forward_into(&mut self, input: &[Complex<T>], output: &mut [Complex<T>]) -> Result<()> {
        self.0.run(Io::Apart(input, output), false)
    }
}

impl<T: Float> fmt::Debug for Czt<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Czt({:?} to {} by {})", self.0.shape, self.output_len(), self.recipe())
    }
}
