//! The Fourier transform of a real N-dimensional array: a real transform along one axis, which is
//! halved, then complex ones along the others.

use std::fmt;
use std::sync::Arc;

use super::axes::{Axes, transpose};
use super::norm::Scales;
use super::real::RealRows;
use super::{batch, check_axes, check_len};
use crate::kernel::{Io, Scratch};
use crate::planner::checked_shape;
use crate::strategy::Workers;
use crate::{Complex, Error, Float, Norm, Planner, Result};

/// A plan for Fourier transforms along some axes of a real array in C (row-major) order.
///
/// As in NumPy's `rfftn`, the last of the chosen axes goes from n samples to n/2 + 1 frequencies.
///
/// ```
/// use radixon::{Complex, Planner};
///
/// let mut fft = Planner::new().real_fft_nd::<f32>(&[3, 8])?;
/// assert_eq!(fft.spectrum_shape(), [3, 5]);
/// let mut spectrum = vec![Complex::default(); fft.spectrum_len()];
/// fft.forward_into(&[1.0; 24], &mut spectrum)?;
/// assert_eq!(spectrum[0].re, 24.0);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct RealFftNd<T: Float> {
    len: usize,
    shape: Vec<usize>,
    spectrum_shape: Vec<usize>,
    halved: usize,
    rows: Arc<RealRows<T>>,
    others: Axes<T>,
    /// One block of each end, transposed; empty if the halved axis is already along the rows.
    samples: Scratch<T>,
    frequencies: Scratch<Complex<T>>,
    /// Where the inverse transforms the other axes, since it may not change its input.
    spectrum: Scratch<Complex<T>>,
    scratch: Scratch<Complex<T>>,
    workers: Workers,
    scales: Scales<T>,
}

impl Planner {
    /// Plans a real Fourier transform along every axis; the last is halved.
    pub fn real_fft_nd<T: Float>(&self, shape: &[usize]) -> Result<RealFftNd<T>> {
        self.real_fft_axes(shape, &Vec::from_iter(0..shape.len()))
    }

    /// Plans a real Fourier transform along the given axes; the last one listed is halved.
    pub fn real_fft_axes<T: Float>(&self, shape: &[usize], axes: &[usize]) -> Result<RealFftNd<T>> {
        let len = checked_shape::<T>(shape)?;
        check_axes(shape, axes)?;
        let Some((&halved, others)) = axes.split_last() else {
            return Err(Error::Invalid("a real transform needs at least one axis".into()));
        };
        let mut spectrum_shape = shape.to_vec();
        spectrum_shape[halved] = shape[halved] / 2 + 1;
        let rows = RealRows::shared(self, shape[halved])?;
        let others = Axes::new(self, &spectrum_shape, others)?;
        let width: usize = shape[halved + 1..].iter().product();
        let transposed = if width > 1 { width } else { 0 };
        Ok(RealFftNd {
            len,
            shape: shape.to_vec(),
            halved,
            samples: Scratch::new(transposed * shape[halved])?,
            frequencies: Scratch::new(transposed * spectrum_shape[halved])?,
            spectrum: Scratch::new(if others.is_empty() {
                0
            } else {
                spectrum_shape.iter().product()
            })?,
            scratch: Scratch::new(
                rows.scratch(self.threads()).max(others.scratch(self.threads())),
            )?,
            workers: self.workers.clone(),
            scales: Scales::new(axes.iter().map(|&axis| shape[axis]).product(), Norm::default()),
            spectrum_shape,
            rows,
            others,
        })
    }
}

/// Runs `rows` along the halved axis, which has `len` elements in `input`.
fn along<A: Copy + Send + Sync, B: Copy + Send + Sync>(
    (input, output, len): (&[A], &mut [B], usize),
    (before, after, workers): (&mut [A], &mut [B], &Workers),
    mut rows: impl FnMut(&[A], &mut [B]),
) {
    if before.is_empty() {
        return rows(input, output);
    }
    for (input, output) in input.chunks(before.len()).zip(output.chunks_mut(after.len())) {
        transpose(input, before, len, workers);
        rows(before, after);
        transpose(after, output, before.len() / len, workers);
    }
}

impl<T: Float> RealFftNd<T> {
    length_and_norm!("The number of real samples in one array.");

    /// The shape of one real array.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The shape of one spectrum.
    pub fn spectrum_shape(&self) -> &[usize] {
        &self.spectrum_shape
    }

    /// The number of complex values in one spectrum.
    pub fn spectrum_len(&self) -> usize {
        self.spectrum_shape.iter().product()
    }

    /// Transforms one array, or a batch of consecutive ones, into as many spectra.
    pub fn forward_into(&mut self, input: &[T], output: &mut [Complex<T>]) -> Result<()> {
        check_len("the output", output.len(), batch(input.len(), self.len)? * self.spectrum_len())?;
        let (gain, scratch, workers) = (self.scales.forward, &mut *self.scratch.0, &self.workers);
        along(
            (input, output, self.shape[self.halved]),
            (&mut self.samples.0, &mut self.frequencies.0, workers),
            |input, output| self.rows.forward(input, output, gain, (scratch, workers)),
        );
        self.others.run(Io::InPlace(output), scratch, gain.unscaled(), workers);
        Ok(())
    }

    /// Undoes [`forward_into`](Self::forward_into).
    pub fn inverse_into(&mut self, input: &[Complex<T>], output: &mut [T]) -> Result<()> {
        let spectrum_len = self.spectrum_len();
        check_len("the output", output.len(), batch(input.len(), spectrum_len)? * self.len)?;
        let (gain, scratch, workers) = (self.scales.inverse, &mut *self.scratch.0, &self.workers);
        for (mut input, output) in input.chunks(spectrum_len).zip(output.chunks_mut(self.len)) {
            if !self.others.is_empty() {
                self.others.run(
                    Io::Apart(input, &mut self.spectrum.0),
                    scratch,
                    gain.unscaled(),
                    workers,
                );
                input = &self.spectrum.0;
            }
            along(
                (input, output, self.spectrum_shape[self.halved]),
                (&mut self.frequencies.0, &mut self.samples.0, workers),
                |input, output| self.rows.inverse(input, output, gain, (scratch, workers)),
            );
        }
        Ok(())
    }
}

impl<T: Float> fmt::Debug for RealFftNd<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RealFftNd({:?} to {:?})", self.shape, self.spectrum_shape)
    }
}
