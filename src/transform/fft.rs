//! The complex Fourier transform, X[k] = Σ x[j]·e^(-2πi·jk/n).

use std::fmt;
use std::sync::Arc;

use super::batch;
use super::norm::Scales;
use crate::kernel::{Gain, Io, Scratch};
use crate::strategy::{Rows, Workers};
use crate::{Complex, Float, Norm, Planner, Recipe, Result};

/// A plan for complex Fourier transforms of one length.
///
/// It owns its scratch; a clone shares the tables, and can run on another thread at the same time.
///
/// ```
/// use radixon::{Complex, Planner};
///
/// let mut fft = Planner::new().fft::<f32>(1000)?;
/// let mut data = vec![Complex::new(1.0, 0.0); 1000];
/// fft.forward(&mut data)?;
/// assert!((data[0].re - 1000.0).abs() < 1e-3);
/// fft.inverse(&mut data)?;
/// assert!((data[7].re - 1.0).abs() < 1e-6);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Fft<T: Float> {
    len: usize,
    rows: Arc<Rows<T>>,
    scratch: Scratch<Complex<T>>,
    workers: Workers,
    scales: Scales<T>,
}

impl Planner {
    /// Plans a complex Fourier transform of any length from 1.
    pub fn fft<T: Float>(&self, len: usize) -> Result<Fft<T>> {
        self.fft_from_recipe(&self.recipe::<T>(len)?)
    }

    /// Plans a complex Fourier transform by a given recipe, if the back end can run it.
    pub fn fft_from_recipe<T: Float>(&self, recipe: &Recipe) -> Result<Fft<T>> {
        let (rows, len) = (self.rows_from_recipe(recipe)?, recipe.len());
        let scratch = Scratch::new(rows.scratch(self.threads()))?;
        let (workers, scales) = (self.workers.clone(), Scales::new(len, Norm::default()));
        Ok(Fft { len, rows, scratch, workers, scales })
    }
}

impl<T: Float> Fft<T> {
    length_and_norm!("The length of one transform.");
    four_directions!(Complex<T>);

    /// How it is computed.
    pub fn recipe(&self) -> &Recipe {
        self.rows.recipe()
    }

    #[inline(always)]
    fn run(&mut self, io: Io<'_, Complex<T>>, gain: Gain<T>) -> Result<()> {
        match batch(io.len(), self.len)? {
            1 => self.rows.run_one(io, &mut self.scratch.0, gain, &self.workers),
            _ => self.rows.run(io, &mut self.scratch.0, gain, &self.workers),
        }
        Ok(())
    }
}

impl<T: Float> fmt::Debug for Fft<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fft({})", self.recipe())
    }
}
