//! The complex Fourier transform of an N-dimensional array.

use std::fmt;

use super::axes::Axes;
use super::norm::Scales;
use super::{batch, check_axes};
use crate::kernel::{Gain, Io, Scratch};
use crate::planner::checked_shape;
use crate::strategy::Workers;
use crate::{Complex, Float, Norm, Planner, Result};

/// A plan for complex Fourier transforms along some axes of an array in C (row-major) order.
///
/// ```
/// use radixon::{Complex, Planner};
///
/// let mut image = [1.0, 2.0, 3.0, 4.0].map(Complex::from);
/// Planner::new().fft_nd::<f64>(&[2, 2])?.forward(&mut image)?;
/// assert_eq!(image, [10.0, -2.0, -4.0, 0.0].map(Complex::from));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct FftNd<T: Float> {
    len: usize,
    shape: Vec<usize>,
    axes: Axes<T>,
    scratch: Scratch<Complex<T>>,
    workers: Workers,
    scales: Scales<T>,
}

impl Planner {
    /// Plans a complex Fourier transform along every axis.
    pub fn fft_nd<T: Float>(&self, shape: &[usize]) -> Result<FftNd<T>> {
        self.fft_axes(shape, &Vec::from_iter(0..shape.len()))
    }

    /// Plans a complex Fourier transform along the given axes, counted from 0.
    pub fn fft_axes<T: Float>(&self, shape: &[usize], axes: &[usize]) -> Result<FftNd<T>> {
        let len = checked_shape::<T>(shape)?;
        check_axes(shape, axes)?;
        let scales = Scales::new(axes.iter().map(|&axis| shape[axis]).product(), Norm::default());
        let axes = Axes::new(self, shape, axes)?;
        let scratch = Scratch::new(axes.scratch(self.threads()))?;
        Ok(FftNd {
            len,
            shape: shape.to_vec(),
            axes,
            scratch,
            workers: self.workers.clone(),
            scales,
        })
    }
}

impl<T: Float> FftNd<T> {
    length_and_norm!("The number of elements in one array.");
    four_directions!(Complex<T>);

    /// The shape of one array.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    fn run(&mut self, io: Io<'_, Complex<T>>, gain: Gain<T>) -> Result<()> {
        batch(io.len(), self.len)?;
        self.axes.run(io, &mut self.scratch.0, gain, &self.workers);
        Ok(())
    }
}

impl<T: Float> fmt::Debug for FftNd<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FftNd({:?})", self.shape)
    }
}
