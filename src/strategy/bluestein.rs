//! Bluestein's algorithm: a transform of any length n as a convolution of any length from 2n - 2.
//!
//! As jk = (j² + k² - (k - j)²)/2, the chirp c[j] = w^(j²/2) gives X = c·((c·x) ∗ conj c).
//! That holds for any w and any number of outputs, which makes it the chirp z-transform too.

use super::product::{Part, part};
use super::{Product, Strategy, Workers};
use crate::kernel::{Buffer, Gain, Io, Kernels, Middle, Roots, Wrap};
use crate::{Complex, Float, Result};

pub(crate) struct Bluestein<T: Float> {
    kernels: &'static Kernels<T>,
    product: Product<T>,
    /// The weights of the inputs, and of the outputs unless they are the same.
    before: Buffer<Complex<T>>,
    after: Option<Buffer<Complex<T>>>,
    spectrum: Buffer<Complex<T>>,
}

impl<T: Float> Bluestein<T> {
    pub(super) fn new(kernels: &'static Kernels<T>, len: usize, radices: &[usize]) -> Result<Self> {
        let roots = Roots::new(2 * len)?;
        let mut chirp = Buffer::zeroed(len)?;
        // (j + 1)² = j² + 2j + 1, modulo 2n.
        chirp.iter_mut().enumerate().fold(0, |square, (j, c)| {
            *c = roots.get(square);
            let next = square + 2 * j + 1;
            if next >= 2 * len { next - 2 * len } else { next }
        });
        Self::weighted(kernels, radices, (chirp, None), |chirp, j| chirp[j].conj())
    }

    /// y\[k\] = after\[k\]·Σ before\[j\]·x\[j\]·tap(before, |k - j|), by a product of at least one point
    /// fewer than there are inputs and outputs; two fewer, if they are equally many.
    pub(crate) fn weighted(
        kernels: &'static Kernels<T>,
        radices: &[usize],
        (before, after): (Buffer<Complex<T>>, Option<Buffer<Complex<T>>>),
        tap: impl Fn(&[Complex<T>], usize) -> Complex<T> + Sync,
    ) -> Result<Self> {
        let product = Product::new(kernels, radices, Wrap::Cyclic)?;
        let (period, outputs) = (product.len(), after.as_ref().unwrap_or(&before).len());
        let mut spectrum = Buffer::zeroed(product.span())?;
        let mirrored = |j: usize| match period - j {
            _ if j < outputs => tap(&before, j),
            back if back < before.len() => tap(&before, back),
            _ => Complex::default(),
        };
        let fill =
            |start, to: &mut [Complex<T>]| (start..).zip(to).for_each(|(j, x)| *x = mirrored(j));
        product.forward(&mut spectrum, fill, Middle::Keep, Workers::serial());
        Ok(Self { kernels, product, before, after, spectrum })
    }
}

impl<T: Float> Strategy<T> for Bluestein<T> {
    fn scratch(&self, _: usize) -> usize {
        self.product.span()
    }

    fn is_parallel(&self) -> bool {
        Workers::worth_sharing::<Complex<T>>(self.product.len())
    }

    fn run(
        &self,
        mut io: Io<'_, Complex<T>>,
        work: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        let (input, ones) = (io.input(), Complex::new(T::one(), T::one()));
        let fill = |start: usize, to: &mut [Complex<T>]| {
            let (x, chirp) =
                (part(input, 0, start, to.len()).1, part(&self.before, 0, start, to.len()).1);
            let (to, padding) = to.split_at_mut(x.len());
            self.kernels.weigh(Io::Apart(x, to), chirp, [gain.entering().scale, ones]);
            padding.fill(Complex::default());
        };
        self.product.forward(work, fill, Middle::Multiply(&self.spectrum), workers);
        let drain =
            |start: usize, from: &[Complex<T>], [(_, to), _]: [Part<&mut [Complex<T>]>; 2]| {
                let chirp = part(self.after.as_ref().unwrap_or(&self.before), 0, start, to.len()).1;
                self.kernels.weigh(
                    Io::Apart(&from[..to.len()], to),
                    chirp,
                    [ones, gain.leaving().scale],
                );
            };
        self.product.finish(work, (io.output(), 0), drain, workers);
    }
}
