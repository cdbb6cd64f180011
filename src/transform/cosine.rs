//! The cosine and sine transforms, with SciPy's definitions.
//!
//! Types II to IV of an even length are a Fourier transform of half that length between two
//! [steps](Fold); of an odd one they are [`Embedded`]. Type I is the real Fourier transform of the
//! data with its mirror image. The shorter ways to that one subtract neighbours, and lose digits.

use std::f64::consts::SQRT_2;
use std::sync::Arc;

use super::RealTransform;
use super::embedded::Embedded;
use super::hartley::even_part;
use super::real::RealRows;
use super::separable::{Line, Way};
use crate::kernel::{Fold, Gain, Io, whole_lines};
use crate::names::names;
use crate::sample::{complexes, complexes_mut};
use crate::strategy::{Rows, Workers};
use crate::{Error, Float, Planner, Result};

/// The type of a cosine or sine transform, as in SciPy and FFTW. Unscaled, y\[k\] is:
///
/// | type | cosine | sine |
/// |---|---|---|
/// | I | 2 Σ x\[j\]·cos(πjk/(n-1)), with x\[0\] and x\[n-1\] halved | 2 Σ x\[j\]·sin(π(j+1)(k+1)/(n+1)) |
/// | II | 2 Σ x\[j\]·cos(π(j+½)k/n) | 2 Σ x\[j\]·sin(π(j+½)(k+1)/n) |
/// | III | 2 Σ x\[j\]·cos(πj(k+½)/n), with x\[0\] halved | 2 Σ x\[j\]·sin(π(j+1)(k+½)/n), with x\[n-1\] halved |
/// | IV | 2 Σ x\[j\]·cos(π(j+½)(k+½)/n) | 2 Σ x\[j\]·sin(π(j+½)(k+½)/n) |
///
/// Types II and III undo each other, and I and IV themselves. A [`Norm`](crate::Norm) takes twice
/// the denominator above as the number of points.
///
/// ```
/// use radixon::{DctType, Planner};
///
/// let mut data = [1.0, 2.0, 3.0, 4.0];
/// Planner::new().dct::<f64>(4, DctType::II)?.forward(&mut data)?;
/// assert!((data[1] + 6.3086).abs() < 1e-4);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DctType {
    /// The cosine transform needs two points or more.
    I,
    /// The one that is called *the* DCT.
    #[default]
    II,
    /// The inverse of type II.
    III,
    /// The one inside the MDCT.
    IV,
}

names!(DctType, "type of a cosine or sine transform": I = "1", II = "2", III = "3", IV = "4");

impl DctType {
    /// The type that this one runs as.
    pub(super) fn towards(self, way: Way) -> Self {
        match self {
            Self::II if way.inverse => Self::III,
            Self::III if way.inverse => Self::II,
            same => same,
        }
    }
}

impl Way {
    /// The weight of an end point: inputs are multiplied by it, and outputs divided.
    pub(super) fn edge<T: Float>(self) -> T {
        T::from_f64(if self.orthogonal { SQRT_2 } else { 1.0 })
    }
}

/// Types II to IV, of an even length.
struct Halved<T: Float> {
    len: usize,
    kind: DctType,
    sine: bool,
    pairs: Arc<Rows<T>>,
    reorder: Fold<T>,
    fold: Arc<Fold<T>>,
}

impl<T: Float> Line<T> for Halved<T> {
    fn len(&self) -> usize {
        self.len
    }

    fn points(&self) -> usize {
        2 * self.len
    }

    fn scratch(&self, threads: usize) -> usize {
        let own = if self.kind == DctType::IV { 0 } else { whole_lines::<T>(self.len) };
        own + 2 * self.pairs.scratch(threads)
    }

    fn recipe(&self) -> String {
        self.pairs.recipe().to_string()
    }

    fn run(&self, mut io: Io<'_, T>, scratch: &mut [T], way: Way, workers: &Workers) {
        let Self { len: n, sine, ref fold, ref reorder, .. } = *self;
        let pairs = |z: &mut [T], scratch: &mut [T], gain| {
            self.pairs.run_one(Io::InPlace(complexes_mut(z)), even_part(scratch), gain, workers);
        };
        if self.kind == DctType::IV {
            workers.share(fold.task(io.reborrow(), false, sine));
            pairs(io.output(), scratch, Gain::forward(T::from_f64(2.0 * way.scale)));
            return workers.share(fold.task(Io::InPlace(io.output()), true, sine));
        }
        let (z, scratch) = scratch.split_at_mut(whole_lines::<T>(n));
        let (z, scale, root) = (&mut z[..n], T::from_f64(way.scale), T::from_f64(SQRT_2));
        // The places of the frequencies 0 and n/2.
        let (first, middle) = if sine { (n - 1, n / 2 - 1) } else { (0, n / 2) };
        if self.kind.towards(way) == DctType::II {
            workers.share(reorder.task(Io::Apart(io.input(), z), false, sine));
            pairs(z, scratch, Gain::forward(scale));
            let output = io.output();
            workers.share(fold.task(Io::Apart(z, output), false, sine));
            output[first] = (z[0] + z[1]) * T::from_f64(2.0) / way.edge();
            output[middle] = (z[0] - z[1]) * root;
        } else {
            let input = io.input();
            workers.share(fold.task(Io::Apart(input, z), true, sine));
            let (first, middle) = (input[first] * way.edge(), input[middle] * root);
            (z[0], z[1]) = (first + middle, first - middle);
            pairs(z, scratch, Gain::inverse(scale));
            workers.share(reorder.task(Io::Apart(z, io.output()), true, sine));
        }
    }
}

/// Type I.
struct Mirrored<T: Float> {
    len: usize,
    sine: bool,
    /// The length of the data with its mirror image.
    period: usize,
    real: Arc<RealRows<T>>,
}

impl<T: Float> Line<T> for Mirrored<T> {
    fn len(&self) -> usize {
        self.len
    }

    fn points(&self) -> usize {
        self.period
    }

    fn scratch(&self, threads: usize) -> usize {
        2 * (whole_lines::<T>(self.period + 2) + self.real.scratch(threads))
    }

    fn recipe(&self) -> String {
        self.real.recipe().to_string()
    }

    fn run(&self, mut io: Io<'_, T>, scratch: &mut [T], way: Way, workers: &Workers) {
        let (signal, scratch) = scratch.split_at_mut(whole_lines::<T>(self.period + 2));
        let (spectrum, scratch) = scratch.split_at_mut(signal.len());
        let (half, first) = (self.period / 2, usize::from(self.sine));
        let (signal, spectrum) = (&mut signal[..2 * half], &mut spectrum[..2 * half + 2]);
        (signal[0], signal[half]) = (T::zero(), T::zero());
        signal[first..][..self.len].copy_from_slice(io.input());
        signal[0] *= way.edge();
        signal[half] *= way.edge();
        let (low, high) = signal.split_at_mut(half);
        let sign = T::from_f64(if self.sine { -1.0 } else { 1.0 });
        high[1..].iter_mut().zip(low.iter().rev()).for_each(|(image, &x)| *image = x * sign);

        let gain = Gain::forward(T::from_f64(way.scale) * sign);
        self.real.forward(signal, complexes_mut(spectrum), gain, (even_part(scratch), workers));
        spectrum[0] /= way.edge();
        spectrum[2 * half] /= way.edge();
        for (y, z) in io.output().iter_mut().zip(&complexes(spectrum)[first..]) {
            *y = if self.sine { z.im } else { z.re };
        }
    }
}

pub(super) fn line<T: Float>(
    planner: &Planner,
    len: usize,
    kind: DctType,
    sine: bool,
) -> Result<Arc<dyn Line<T>>> {
    if kind == DctType::I {
        let period = if sine { 2 * (len + 1) } else { 2 * (len - 1) };
        if period == 0 {
            return Err(Error::Invalid(
                "a cosine transform of type I needs 2 points or more, not 1".into(),
            ));
        }
        return Ok(Arc::new(Mirrored {
            len,
            sine,
            period,
            real: RealRows::shared(planner, period)?,
        }));
    }
    if len % 2 == 1 {
        return Ok(Arc::new(Embedded::cosine(planner, len, kind, sine)?));
    }
    let (kernels, pairs) = (planner.row_kernels()?, planner.rows(len / 2)?);
    let fold = match kind {
        DctType::IV => planner.shared(format!("type IV {len}"), || Fold::type_iv(kernels, len)),
        _ => planner.shared(format!("cosine {len}"), || Fold::cosine(kernels, len)),
    };
    Ok(Arc::new(Halved {
        len,
        kind,
        sine,
        pairs,
        reorder: Fold::reorder(kernels, len)?,
        fold: fold?,
    }))
}

impl Planner {
    /// Plans a discrete cosine transform of any length, as `scipy.fft.dct` and `idct`.
    pub fn dct<T: Float>(&self, len: usize, kind: DctType) -> Result<RealTransform<T>> {
        self.dct_axes(&[len], &[0], kind)
    }

    /// Plans a discrete sine transform of any length, as `scipy.fft.dst` and `idst`.
    pub fn dst<T: Float>(&self, len: usize, kind: DctType) -> Result<RealTransform<T>> {
        self.dst_axes(&[len], &[0], kind)
    }

    /// Plans a [cosine transform](Self::dct) along the given axes.
    pub fn dct_axes<T: Float>(
        &self,
        shape: &[usize],
        axes: &[usize],
        kind: DctType,
    ) -> Result<RealTransform<T>> {
        self.separable(shape, axes, |len| line(self, len, kind, false)).map(RealTransform)
    }

    /// Plans a [sine transform](Self::dst) along the given axes.
    pub fn dst_axes<T: Float>(
        &self,
        shape: &[usize],
        axes: &[usize],
        kind: DctType,
    ) -> Result<RealTransform<T>> {
        self.separable(shape, axes, |len| line(self, len, kind, true)).map(RealTransform)
    }
}
