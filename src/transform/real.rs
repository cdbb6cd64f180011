//! The Fourier transform of real data.
//!
//! An even length n = 2h is taken in pairs, as h complex numbers, whose transform Z holds those of
//! the even and the odd samples. With a = Z[k], b = conj Z[h-k] and t = -i·w^k,
//!
//! ```text
//! X[k] = (a + b)/2 + t·(a - b)/2
//! ```
//!
//! and the inverse is the same with conj t. An odd length is transformed as complex data.

use std::fmt;
use std::sync::Arc;

use super::norm::Scales;
use super::{batch, check_len};
use crate::kernel::{Buffer, Gain, Io, Kernels, Roots, Scratch, warm, whole_lines};
use crate::planner::checked_len;
use crate::sample::{complexes, complexes_mut};
use crate::strategy::{Rows, Workers};
use crate::{Complex, Float, Norm, Planner, Recipe, Result};

/// The tables for real rows of one length.
pub(super) struct RealRows<T: Float> {
    len: usize,
    kernels: &'static Kernels<T>,
    complex: Arc<Rows<T>>,
    /// (1 + t)/2, from k = 1.
    table: Buffer<Complex<T>>,
}

impl<T: Float> RealRows<T> {
    pub(super) fn shared(planner: &Planner, len: usize) -> Result<Arc<Self>> {
        let even = checked_len::<T>(len)?.is_multiple_of(2);
        let complex = planner.rows::<T>(if even { len / 2 } else { len })?;
        planner.shared(format!("{len} by {}", complex.recipe()), || {
            let roots = Roots::new(len)?;
            let table = Buffer::table(usize::from(even), len / 4, |_, i| {
                let w = roots.get::<f64>(i + 1);
                Complex::new(T::from_f64(0.5 + 0.5 * w.im), T::from_f64(-0.5 * w.re))
            })?;
            Ok(Self { len, kernels: planner.kernels()?, complex, table })
        })
    }

    pub(super) fn recipe(&self) -> &Recipe {
        self.complex.recipe()
    }

    fn own_scratch(&self) -> usize {
        whole_lines::<Complex<T>>(self.len % 2 * self.len)
    }

    pub(super) fn scratch(&self, threads: usize) -> usize {
        let rows_at_once = if self.complex.is_parallel() { 1 } else { threads };
        self.own_scratch()
            .saturating_mul(rows_at_once)
            .saturating_add(self.complex.scratch(threads))
    }

    /// The step between Z and X, for k from 1 to h - 1.
    #[inline]
    fn untangle(&self, io: Io<'_, Complex<T>>, inverse: bool, workers: &Workers) {
        /// How many elements of each end a thread takes at a time; whole vectors keep the bits.
        const TASK: usize = 1 << 13;
        if workers.threads() == 1 || !self.complex.is_parallel() {
            return self.kernels.untangle(io, &self.table, inverse);
        }
        let (len, outer) = (io.len(), io.len() / 2 / TASK * TASK);
        let (low, rest) = io.split_at(outer);
        let (centre, high) = rest.split_at(len - 2 * outer);
        let tasks = low.chunks(TASK).zip(high.chunks(TASK).rev()).zip(self.table.chunks(TASK));
        workers.run(tasks, |((low, high), table)| {
            self.kernels.untangle_apart([low, high], table, inverse)
        });
        self.kernels.untangle(centre, &self.table[outer..], inverse);
    }

    /// Runs `one` on each row of `input`, `lens[0]` long, and of `output`, `lens[1]` long.
    #[inline]
    fn each_row<A: Copy + Sync, B: Copy + Send>(
        &self,
        (input, output, lens): (&[A], &mut [B], [usize; 2]),
        (scratch, workers): (&mut [Complex<T>], &Workers),
        one: impl Fn(&[A], &mut [B], &mut [Complex<T>], &Workers) + Sync,
    ) {
        if input.len() == lens[0] {
            return one(input, output, scratch, workers);
        }
        let rows =
            |input: &[A], output: &mut [B], scratch: &mut [Complex<T>], workers: &Workers| {
                let pairs = input.chunks(lens[0]).zip(output.chunks_mut(lens[1]));
                pairs.for_each(|(input, output)| one(input, output, scratch, workers));
            };
        if self.complex.is_parallel() {
            return rows(input, output, scratch, workers);
        }
        let (count, cold) = (
            self.complex.rows_per_task(),
            self.complex.needs_warming(size_of_val(input) / size_of::<Complex<T>>()),
        );
        let tasks = input.chunks(count * lens[0]).zip(output.chunks_mut(count * lens[1]));
        workers.for_len::<A>(input.len()).for_each(
            tasks,
            (scratch, self.scratch(1)),
            |(input, output), scratch| {
                if cold {
                    warm(input);
                    warm(output);
                }
                rows(input, output, scratch, Workers::serial());
            },
        );
    }

    #[inline]
    pub(super) fn forward(
        &self,
        input: &[T],
        output: &mut [Complex<T>],
        gain: Gain<T>,
        means: (&mut [Complex<T>], &Workers),
    ) {
        let (n, h) = (self.len, self.len / 2);
        self.each_row((input, output, [n, h + 1]), means, |input, output, scratch, workers| {
            if n % 2 == 1 {
                let (work, scratch) = scratch.split_at_mut(self.own_scratch());
                self.kernels.zip([Some(input), None], &mut work[..n]);
                self.complex.run_one(Io::InPlace(&mut work[..n]), scratch, gain, workers);
                work[0].im = T::zero();
                return output.copy_from_slice(&work[..=h]);
            }
            self.complex.run_one(
                Io::Apart(complexes(input), &mut output[..h]),
                scratch,
                gain,
                workers,
            );
            let Complex { re, im } = output[0];
            (output[0], output[h]) = (Complex::from(re + im), Complex::from(re - im));
            self.untangle(Io::InPlace(&mut output[1..h]), false, workers);
        });
    }

    #[inline]
    pub(super) fn inverse(
        &self,
        input: &[Complex<T>],
        output: &mut [T],
        gain: Gain<T>,
        means: (&mut [Complex<T>], &Workers),
    ) {
        let (n, h, two) = (self.len, self.len / 2, T::from_f64(2.0));
        // Either way, half of the spectrum stands for all of it.
        let gain = Gain::inverse(gain.scale.re * two);
        self.each_row((input, output, [h + 1, n]), means, |input, output, scratch, workers| {
            if n % 2 == 1 {
                let (work, scratch) = scratch.split_at_mut(self.own_scratch());
                work[..=h].copy_from_slice(input);
                work[h + 1..].fill(Complex::default());
                work[0] = Complex::from(input[0].re / two);
                self.complex.run_one(Io::InPlace(&mut work[..n]), scratch, gain, workers);
                return self.kernels.unzip(&work[..n], [Some(output), None]);
            }
            let (output, first, last) = (complexes_mut(output), input[0].re, input[h].re);
            output[0] = Complex::new(first + last, first - last) / two;
            self.untangle(Io::Apart(&input[1..h], &mut output[1..]), true, workers);
            self.complex.run_one(Io::InPlace(output), scratch, gain, workers);
        });
    }
}

/// A plan for Fourier transforms of n real numbers, whose spectrum is n/2 + 1 complex ones.
///
/// ```
/// use radixon::{Complex, Planner};
///
/// let mut fft = Planner::new().real_fft::<f64>(4)?;
/// let mut spectrum = vec![Complex::default(); fft.spectrum_len()];
/// fft.forward_into(&[1.0, 2.0, 3.0, 4.0], &mut spectrum)?;
/// assert_eq!(spectrum, [10.0.into(), Complex::new(-2.0, 2.0), (-2.0).into()]);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct RealFft<T: Float> {
    len: usize,
    rows: Arc<RealRows<T>>,
    scratch: Scratch<Complex<T>>,
    workers: Workers,
    scales: Scales<T>,
}

impl Planner {
    /// Plans a real Fourier transform of any length from 1. Odd lengths take twice as long.
    pub fn real_fft<T: Float>(&self, len: usize) -> Result<RealFft<T>> {
        let rows = RealRows::shared(self, len)?;
        let scratch = Scratch::new(rows.scratch(self.threads()))?;
        let (workers, scales) = (self.workers.clone(), Scales::new(len, Norm::default()));
        Ok(RealFft { len, rows, scratch, workers, scales })
    }
}

impl<T: Float> RealFft<T> {
    length_and_norm!("The number of real samples in one transform.");

    /// The number of complex values in one spectrum.
    pub fn spectrum_len(&self) -> usize {
        self.len / 2 + 1
    }

    /// How the complex transform inside is computed: of half the length, unless that is odd.
    pub fn recipe(&self) -> &Recipe {
        self.rows.recipe()
    }

    /// Transforms one signal, or a batch of consecutive ones, into as many spectra.
    pub fn forward_into(&mut self, input: &[T], output: &mut [Complex<T>]) -> Result<()> {
        check_len("the output", output.len(), batch(input.len(), self.len)? * self.spectrum_len())?;
        self.rows.forward(input, output, self.scales.forward, (&mut self.scratch.0, &self.workers));
        Ok(())
    }

    /// Undoes [`forward_into`](Self::forward_into). The imaginary parts at DC and at the Nyquist
    /// frequency are ignored.
    pub fn inverse_into(&mut self, input: &[Complex<T>], output: &mut [T]) -> Result<()> {
        check_len("the output", output.len(), batch(input.len(), self.spectrum_len())? * self.len)?;
        self.rows.inverse(input, output, self.scales.inverse, (&mut self.scratch.0, &self.workers));
        Ok(())
    }
}

impl<T: Float> fmt::Debug for RealFft<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RealFft({} by {})", self.len, self.recipe())
    }
}
