//! The modified cosine transform, X\[k\] = Σ w\[j\]·x\[j\]·cos(π(j + ½ + n/2)(k + ½)/n) over 2n samples.
//!
//! It is a DCT-IV of the four quarters a b c d of the frame, folded; r reverses:
//!
//! ```text
//! forward   a b c d   →   -r(c) - d,  a - r(b)           inverse   p q   →   q  -r(q)  -r(p)  -p
//! ```

use std::fmt;
use std::sync::Arc;

use super::separable::{Line, Separable, Way};
use super::{DctType, check_len, cosine};
use crate::kernel::{Buffer, Io, whole_lines};
use crate::planner::checked_len;
use crate::strategy::Workers;
use crate::{Error, Float, Norm, Planner, Result};

struct Lapped<T: Float> {
    cosine: Arc<dyn Line<T>>,
    window: Buffer<T>,
    /// What a round trip multiplies by: n, or half that under a window.
    points: usize,
}

impl<T: Float> Line<T> for Lapped<T> {
    fn len(&self) -> usize {
        self.window.len()
    }

    fn output_len(&self) -> usize {
        self.len() / 2
    }

    fn points(&self) -> usize {
        self.points
    }

    fn scratch(&self, threads: usize) -> usize {
        whole_lines::<T>(self.output_len()) + self.cosine.scratch(threads)
    }

    fn recipe(&self) -> String {
        self.cosine.recipe()
    }

    fn run(&self, mut io: Io<'_, T>, scratch: &mut [T], way: Way, workers: &Workers) {
        let (n, h, way) = (self.len() / 2, self.len() / 4, Way { scale: way.scale / 2.0, ..way });
        let (folded, scratch) = scratch.split_at_mut(whole_lines::<T>(n));
        let (folded, [wa, wb, wc, wd]) = (&mut folded[..n], quarters(&self.window));
        if way.inverse {
            self.cosine.run(Io::Apart(io.input(), folded), scratch, way, workers);
            let ((p, q), mut frame) = (folded.split_at(h), io.output().chunks_exact_mut(h));
            let mut next = |window| frame.next().into_iter().flatten().zip::<&[T]>(window);
            next(wa).zip(q).for_each(|((x, &w), &q)| *x = w * q);
            next(wb).zip(q.iter().rev()).for_each(|((x, &w), &q)| *x = -w * q);
            next(wc).zip(p.iter().rev()).for_each(|((x, &w), &p)| *x = -w * p);
            return next(wd).zip(p).for_each(|((x, &w), &p)| *x = -w * p);
        }
        let ([a, b, c, d], (p, q)) = (quarters(io.input()), folded.split_at_mut(h));
        let windowed = |x, w| <&[T]>::into_iter(x).zip::<&[T]>(w).map(|(&x, &w)| x * w);
        for (p, (c, d)) in p.iter_mut().zip(windowed(c, wc).rev().zip(windowed(d, wd))) {
            *p = -c - d;
        }
        for (q, (a, b)) in q.iter_mut().zip(windowed(a, wa).zip(windowed(b, wb).rev())) {
            *q = a - b;
        }
        self.cosine.run(Io::Apart(folded, io.output()), scratch, way, workers);
    }
}

fn quarters<T>(frame: &[T]) -> [&[T]; 4] {
    let len = frame.len() / 4;
    [0, 1, 2, 3].map(|index| &frame[index * len..][..len])
}

/// A plan for the MDCT, which takes frames of 2n samples to n coefficients.
///
/// The inverse gives 2n samples again. Where frames overlap by half, adding those restores the
/// signal, with no window or with one that has w\[j\] = w\[2n-1-j\] and w\[j\]² + w\[j+n\]² = 1.
///
/// ```
/// use radixon::Planner;
///
/// let window: Vec<f64> = (0..8).map(|j| ((j as f64 + 0.5) * std::f64::consts::PI / 8.0).sin()).collect();
/// let mut mdct = Planner::new().mdct(4, Some(&window))?;
/// let signal: Vec<f64> = (0..12).map(f64::from).collect();
/// let (mut coefficients, mut frames) = ([0.0; 8], [0.0; 16]);
/// mdct.forward_into(&[&signal[..8], &signal[4..]].concat(), &mut coefficients)?;
/// mdct.inverse_into(&coefficients, &mut frames)?;
/// assert!((frames[5] + frames[8 + 1] - signal[5]).abs() < 1e-12);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Mdct<T: Float>(Separable<T>);

impl Planner {
    /// Plans an MDCT with an even number of coefficients. A `window` has twice as many values, and
    /// is applied in both directions.
    pub fn mdct<T: Float>(&self, coefficients: usize, window: Option<&[T]>) -> Result<Mdct<T>> {
        self.mdct_axis(&[2 * checked_len::<T>(coefficients)?], 0, window)
    }

    /// Plans an [MDCT](Self::mdct) along one axis, which holds a frame and becomes half as long.
    pub fn mdct_axis<T: Float>(
        &self,
        shape: &[usize],
        axis: usize,
        window: Option<&[T]>,
    ) -> Result<Mdct<T>> {
        let line = |len: usize| {
            if !len.is_multiple_of(4) {
                let half = len as f64 / 2.0;
                return Err(Error::Invalid(format!(
                    "an MDCT needs an even number of coefficients, not {half}"
                )));
            }
            check_len("the window", window.map_or(len, <[T]>::len), len)?;
            Ok(Arc::new(Lapped {
                cosine: cosine::line(self, len / 2, DctType::IV, false)?,
                points: if window.is_some() { len / 4 } else { len / 2 },
                window: Buffer::table(1, len, |_, j| window.map_or(T::one(), |window| window[j]))?,
            }) as _)
        };
        self.separable(shape, &[axis], line).map(Mdct)
    }
}

impl<T: Float> Mdct<T> {
    /// The number of samples in one frame or array.
    #[expect(clippy::len_without_is_empty, reason = "a length is never 0")]
    pub fn len(&self) -> usize {
        self.0.lens[0]
    }

    /// The number of its coefficients, which is half that.
    pub fn output_len(&self) -> usize {
        self.0.lens[1]
    }

    /// The [`Recipe`](crate::Recipe) of the Fourier transform inside, for people to read.
    pub fn recipe(&self) -> String {
        self.0.recipe()
    }

    /// Sets how the two directions are scaled: as for n points, or n/2 with a window.
    #[must_use]
    pub fn with_norm(self, norm: Norm) -> Self {
        Self(self.0.with_norm(norm))
    }

    /// Transforms one frame, or a batch of whole frames, one after the other.
    pub fn forward_into(&mut self, input: &[T], output: &mut [T]) -> Result<()> {
        self.0.run(Io::Apart(input, output), false)
    }

    /// Turns coefficients into frames, for the caller to overlap and add.
    pub fn inverse_into(&mut self, input: &[T], output: &mut [T]) -> Result<()> {
        self.0.run(Io::Apart(input, output), true)
    }
}

impl<T: Float> fmt::Debug for Mdct<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mdct({:?} by {})", self.0.shape, self.recipe())
    }
}
