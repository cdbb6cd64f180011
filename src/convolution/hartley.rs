//! Cyclic and negacyclic convolution through the Hartley transform, in real arithmetic throughout.
//!
//! With c and d the transforms of the inputs, and a bar for the partner index -k, the transform of
//! their cyclic convolution is (c·(d + d̄) + c̄·(d - d̄))/2. For the negacyclic one the partner is
//! n-1-k, and the data is shifted by half a frequency before and after:
//! x\[j\] ← x\[j\]·cos(πj/n) + x\[-j\]·sin(πj/n), which is its own inverse.

use std::fmt;
use std::sync::Arc;

use super::Mode;
use crate::kernel::{Buffer, Roots, Scratch};
use crate::transform::check_len;
use crate::{Complex, Error, Float, Planner, RealTransform, Result};

/// A plan for the cyclic or negacyclic convolution of two real sequences of one length, through
/// the Hartley transform. A [`Convolution`](crate::Convolution) gives the same results.
///
/// ```
/// use radixon::{Mode, Planner};
///
/// let mut plan = Planner::new().hartley_convolution::<f32>(4, Mode::Cyclic)?;
/// let mut output = [0.0; 4];
/// plan.run(&[1.0, 2.0, 3.0, 4.0], &[5.0, 6.0, 7.0, 8.0], &mut output)?;
/// assert_eq!(output, [66.0, 68.0, 66.0, 60.0]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct HartleyConvolution<T: Float> {
    hartley: RealTransform<T>,
    /// e^(-iπj/n) from j = 1, if it is negacyclic.
    shift: Option<Arc<Buffer<Complex<T>>>>,
    spectrum: Scratch<T>,
}

impl Planner {
    /// Plans a convolution through the Hartley transform; the mode is `Cyclic` or `Negacyclic`.
    pub fn hartley_convolution<T: Float>(
        &self,
        len: usize,
        mode: Mode,
    ) -> Result<HartleyConvolution<T>> {
        let hartley = self.hartley(len)?;
        let shift = match mode {
            Mode::Cyclic => None,
            Mode::Negacyclic => {
                let roots = Roots::new(2 * len)?;
                Some(Arc::new(Buffer::table(1, (len - 1) / 2, |_, j| roots.get(j + 1))?))
            }
            _ => {
                return Err(Error::Invalid(format!(
                    "a Hartley convolution is cyclic or negacyclic, not {mode}"
                )));
            }
        };
        Ok(HartleyConvolution { hartley, shift, spectrum: Scratch::new(len)? })
    }
}

/// Each element of the first half with its mirror image; the middle of an odd length is left out.
fn partners<T>(data: &mut [T]) -> impl Iterator<Item = (&mut T, &mut T)> {
    let (low, high) = data.split_at_mut(data.len() / 2);
    low.iter_mut().zip(high.iter_mut().rev())
}

impl<T: Float> HartleyConvolution<T> {
    /// Computes the result. All three slices have the plan's length.
    pub fn run(&mut self, a: &[T], b: &[T], output: &mut [T]) -> Result<()> {
        let Self { hartley, shift, spectrum: Scratch(spectrum) } = self;
        check_len("the first input", a.len(), hartley.len())?;
        check_len("the second input", b.len(), hartley.len())?;
        check_len("the output", output.len(), hartley.len())?;
        let shifted = |data: &mut [T]| {
            for ((x, y), w) in
                partners(&mut data[1..]).zip(shift.iter().flat_map(|shift| shift.iter()))
            {
                (*x, *y) = (*x * w.re - *y * w.im, -(*x * w.im + *y * w.re));
            }
        };
        for (input, data) in [(a, &mut *output), (b, spectrum)] {
            data.copy_from_slice(input);
            shifted(data);
            hartley.forward(data)?;
        }
        // Frequencies that are their own partners are simply multiplied.
        let first = usize::from(shift.is_none());
        let (count, half) = (a.len() - first, T::from_f64(0.5));
        for own in (0..first).chain((count % 2 == 1).then_some(first + count / 2)) {
            output[own] *= spectrum[own];
        }
        for ((c, c_bar), (d, d_bar)) in
            partners(&mut output[first..]).zip(partners(&mut spectrum[first..]))
        {
            let (even, odd) = ((*d + *d_bar) * half, (*d - *d_bar) * half);
            (*c, *c_bar) = (*c * even + *c_bar * odd, *c_bar * even - *c * odd);
        }
        hartley.inverse(output)?;
        shifted(output);
        Ok(())
    }
}

impl<T: Float> fmt::Debug for HartleyConvolution<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mode = if self.shift.is_some() { Mode::Negacyclic } else { Mode::Cyclic };
        write!(f, "HartleyConvolution({}, {mode})", self.hartley.len())
    }
}
