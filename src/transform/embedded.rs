//! Hartley, cosine and sine transforms of an odd length, each the real part of a weighted complex
//! Fourier transform F of that length. With v the even samples and then the odd ones backwards,
//! and t\[k\] = e^(-iπk/2n):
//!
//! ```text
//! Hartley   y = Re((1 + i)·F x)
//! II        y = Re(2t·F v)
//! III       v = Re F(2t·x), with x[0] halved
//! IV        y = Re(2t[k + ½]·F(t[2j]·v)), with the odd samples negated
//! ```
//!
//! A sine transform has the other sign on the odd samples, and its frequencies in reverse order,
//! or for type IV a factor of i.

use std::sync::Arc;

use super::DctType;
use super::hartley::even_part;
use super::separable::{Line, Way};
use crate::kernel::{Buffer, Fold, Gain, Io, Kernels, Roots, whole_lines};
use crate::sample::complexes_mut;
use crate::strategy::{Rows, Workers};
use crate::{Complex, Float, Planner, Result};

pub(super) struct Embedded<T: Float> {
    len: usize,
    /// `None` for the Hartley transform.
    kind: Option<DctType>,
    sine: bool,
    kernels: &'static Kernels<T>,
    fourier: Arc<Rows<T>>,
    reorder: Fold<T>,
    /// The weights of the frequencies, and for type IV then those of the samples.
    weights: Arc<Buffer<Complex<T>>>,
}

impl<T: Float> Embedded<T> {
    pub(super) fn hartley(planner: &Planner, len: usize) -> Result<Self> {
        Self::new(planner, len, None, false)
    }

    pub(super) fn cosine(planner: &Planner, len: usize, kind: DctType, sine: bool) -> Result<Self> {
        Self::new(planner, len, Some(kind), sine)
    }

    fn new(planner: &Planner, len: usize, kind: Option<DctType>, sine: bool) -> Result<Self> {
        let (fourier, reorder) = (planner.rows(len)?, Fold::reorder(planner.row_kernels()?, len)?);
        let weights = planner.shared(format!("{len} {kind:?} {sine}"), || {
            let (roots, two) = (Roots::new(8 * len)?, T::from_f64(2.0));
            match kind {
                None => Buffer::zeroed(0),
                Some(DctType::IV) => Buffer::table(2, len, |row, k| match row {
                    0 => roots.power::<T>(1, 2 * k + 1 + if sine { 6 * len } else { 0 }) * two,
                    _ => roots.get(4 * k),
                }),
                Some(_) => Buffer::table(1, len, |_, k| roots.get::<T>(2 * k) * two),
            }
        })?;
        Ok(Self { len, kind, sine, kernels: planner.kernels()?, fourier, reorder, weights })
    }
}

impl<T: Float> Line<T> for Embedded<T> {
    fn len(&self) -> usize {
        self.len
    }

    fn points(&self) -> usize {
        if self.kind.is_some() { 2 * self.len } else { self.len }
    }

    fn scratch(&self, threads: usize) -> usize {
        3 * whole_lines::<T>(self.len) + 2 * self.fourier.scratch(threads)
    }

    fn recipe(&self) -> String {
        self.fourier.recipe().to_string()
    }

    fn run(&self, mut io: Io<'_, T>, scratch: &mut [T], way: Way, workers: &Workers) {
        let Self { len: n, sine, kernels, ref reorder, .. } = *self;
        let (v, scratch) = scratch.split_at_mut(whole_lines::<T>(n));
        let (z, scratch) = scratch.split_at_mut(2 * v.len());
        let (v, z) = (&mut v[..n], &mut complexes_mut(z)[..n]);
        let mut fourier = |z: &mut [Complex<T>]| {
            let gain = Gain::forward(T::from_f64(way.scale));
            self.fourier.run_one(Io::InPlace(z), even_part(scratch), gain, workers);
        };
        let weigh = |z: &mut [Complex<T>], row: usize| {
            let ones = Complex::new(T::one(), T::one());
            kernels.weigh(Io::InPlace(z), &self.weights[row * n..][..n], [ones; 2]);
        };
        match self.kind.map(|kind| kind.towards(way)) {
            None => {
                kernels.zip([Some(io.input()), None], z);
                fourier(z);
                io.output().iter_mut().zip(z).for_each(|(y, z)| *y = z.re - z.im);
            }
            Some(DctType::III) => {
                v.copy_from_slice(io.input());
                if sine {
                    v.reverse();
                }
                v[0] *= way.edge::<T>() * T::from_f64(0.5);
                kernels.zip([Some(v), None], z);
                weigh(z, 0);
                fourier(z);
                kernels.unzip(z, [Some(v), None]);
                workers.share(reorder.task(Io::Apart(v, io.output()), true, sine));
                io.output()[n - 1] = v[n / 2];
            }
            Some(kind) => {
                let fourth = kind == DctType::IV;
                workers.share(reorder.task(Io::Apart(io.input(), v), false, sine != fourth));
                v[n / 2] = io.input()[n - 1];
                kernels.zip([Some(v), None], z);
                if fourth {
                    weigh(z, 1);
                }
                fourier(z);
                weigh(z, 0);
                z[0].re /= if fourth { T::one() } else { way.edge() };
                kernels.unzip(z, [Some(io.output()), None]);
                if sine && !fourth {
                    io.output().reverse();
                }
            }
        }
    }
}
