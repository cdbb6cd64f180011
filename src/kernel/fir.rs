//! Convolution by its definition, with consecutive outputs as lanes.

use super::set::Kernels;
use crate::sample::{scalars, scalars_mut};
use crate::simd::{Kernel, Single, Vector};
use crate::{Complex, Float, Sample};

/// `pairs` pairs of scalars are valid at `output`; at `signal`, those of `taps - 1` samples more.
pub(super) struct FirArguments<T> {
    signal: *const T,
    taps: *const [T],
    output: *mut Complex<T>,
    pairs: usize,
    accumulate: bool,
}

pub(super) struct Fir<const COMPLEX: bool>;

impl<const COMPLEX: bool> Fir<COMPLEX> {
    /// Sums N vectors of outputs from pair `at`.
    #[inline(always)]
    unsafe fn step<V: Vector, const N: usize>(a: &FirArguments<V::Real>, at: usize) {
        let (zero, width) = (V::splat(V::Real::default()), 1 + usize::from(COMPLEX));
        let mut sums = [(zero, zero); N];
        // SAFETY: the caller keeps the N vectors below `pairs`.
        unsafe {
            let mut signal = a.signal.add(2 * at);
            for tap in (*a.taps).rchunks_exact(width) {
                unroll!(i < N, few => {
                    let x = V::load(signal.add(2 * i * V::LANES).cast());
                    sums[i].0 = x.mul_add(V::splat(tap[0]), sums[i].0);
                    if COMPLEX {
                        sums[i].1 = x.mul_add(V::splat(tap[width - 1]), sums[i].1);
                    }
                });
                signal = signal.add(width);
            }
            unroll!(i < N, few => {
                let (by_re, by_im) = sums[i];
                let sum = if COMPLEX { by_re.add(by_im.swap().conj_left()) } else { by_re };
                let to = a.output.add(at + i * V::LANES);
                if a.accumulate { sum.add(V::load(to)) } else { sum }.store(to);
            });
        }
    }
}

impl<T: Float, const COMPLEX: bool> Kernel<T> for Fir<COMPLEX> {
    type Arguments = FirArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &FirArguments<T>) {
        // Eight sums hide the latency of a multiply-add.
        let (mut at, wide) = (0, if COMPLEX { 4 } else { 8 } * V::LANES);
        // SAFETY: each loop stays below `pairs`.
        unsafe {
            while at + wide <= a.pairs {
                if const { COMPLEX } {
                    Self::step::<V, 4>(a, at)
                } else {
                    Self::step::<V, 8>(a, at)
                }
                at += wide;
            }
            while at + V::LANES <= a.pairs {
                Self::step::<V, 1>(a, at);
                at += V::LANES;
            }
            for at in at..a.pairs {
                Self::step::<Single<T>, 1>(a, at);
            }
        }
    }
}

impl<T: Float> Kernels<T> {
    /// Sets `output[t]` to Σ taps[k]·signal[t + taps.len() - 1 - k], or adds that to it.
    #[inline]
    pub(crate) fn fir<S: Sample<Real = T>>(
        &self,
        signal: &[S],
        taps: &[S],
        output: &mut [S],
        accumulate: bool,
    ) {
        assert!(signal.len() + 1 == output.len() + taps.len() && !taps.is_empty());
        if !S::IS_COMPLEX && output.len() % 2 == 1 {
            let t = output.len() - 1;
            let terms = signal[t..].iter().zip(taps.iter().rev());
            let sum = terms.fold(S::default(), |sum, (&x, &tap)| sum + x * tap);
            output[t] = if accumulate { output[t] + sum } else { sum };
        }
        let output = scalars_mut(output);
        let arguments = FirArguments {
            signal: scalars(signal).as_ptr(),
            taps: scalars(taps),
            pairs: output.len() / 2,
            output: output.as_mut_ptr().cast(),
            accumulate,
        };
        // SAFETY: the lengths were checked above.
        unsafe { self.fir[usize::from(S::IS_COMPLEX)](&arguments) }
    }
}
