//! Convolution by its definition, with consecutive outputs as lanes.

use super::set::Kernels;
use crate::sample::{scalars, scalars_mut};
use crate::simd::hint::prefetch_onward;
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
    /// Scalars in a sample.
    const WIDTH: usize = 1 + COMPLEX as usize;

    /// Adds G taps, each a vector's length before the last, to N vectors of sums. They meet the
    /// same vectors of the signal, shifted by one, so each unaligned load serves up to G of them.
    #[inline(always)]
    unsafe fn taps<V: Vector, const N: usize, const G: usize>(
        signal: *const V::Real,
        tap: *const V::Real,
        sums: &mut [(V, V); N],
    ) {
        let (scalars, zero) = (2 * V::LANES, V::splat(V::Real::default()));
        let mut taps = [(zero, zero); G];
        // SAFETY: the caller promises those taps, and N + G - 1 vectors of the signal.
        unsafe {
            for (g, slot) in taps.iter_mut().enumerate() {
                let tap = tap.sub(g * scalars);
                *slot = (V::splat(*tap), V::splat(*tap.add(Self::WIDTH - 1)));
            }
            unroll!(i < N + G - 1 => {
                let x = V::load(signal.add(i * scalars).cast());
                for (g, (re, im)) in taps.into_iter().enumerate() {
                    if let Some(sum) = sums.get_mut(i.wrapping_sub(g)) {
                        *sum = (x.mul_add(re, sum.0), if COMPLEX { x.mul_add(im, sum.1) } else { zero });
                    }
                }
            });
        }
    }

    /// Sums N vectors of outputs from pair `at`.
    #[inline(always)]
    unsafe fn step<V: Vector, const N: usize>(a: &FirArguments<V::Real>, at: usize) {
        let (zero, scalars, len) = (V::splat(V::Real::default()), 2 * V::LANES, a.taps.len());
        let mut sums = [(zero, zero); N];
        // SAFETY: the caller keeps the N vectors below `pairs`; each offset is that of a tap.
        unsafe {
            for phase in 0..scalars.min(len) / Self::WIDTH {
                let mut offset = phase * Self::WIDTH;
                while offset < len {
                    let signal = a.signal.add(2 * at + offset);
                    let tap = a.taps.cast::<V::Real>().add(len - Self::WIDTH - offset);
                    if const { N > 1 } && offset + 3 * scalars < len {
                        Self::taps::<V, N, 4>(signal, tap, &mut sums);
                        offset += 4 * scalars;
                    } else if const { N > 1 } && offset + scalars < len {
                        Self::taps::<V, N, 2>(signal, tap, &mut sums);
                        offset += 2 * scalars;
                    } else {
                        Self::taps::<V, N, 1>(signal, tap, &mut sums);
                        offset += scalars;
                    }
                }
            }
            unroll!(i < N, few => {
                let (by_re, by_im) = sums[i];
                let sum = if COMPLEX { by_re.add(by_im.swap().conj_left()) } else { by_re };
                let to = a.output.add(at + i * V::LANES);
                prefetch_onward(to);
                prefetch_onward(a.signal.add(2 * (at + i * V::LANES)));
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
        let mut at = 0;
        // SAFETY: each loop stays below `pairs`.
        unsafe {
            while const { !COMPLEX } && at + 8 * V::LANES <= a.pairs {
                Self::step::<V, 8>(a, at);
                at += 8 * V::LANES;
            }
            // Four vectors are also a real audio block, on the widest.
            while at + 4 * V::LANES <= a.pairs {
                Self::step::<V, 4>(a, at);
                at += 4 * V::LANES;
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
