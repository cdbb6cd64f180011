//! Column transforms by recursive split radix, decimating in frequency.
//!
//! A step on the quarters a, b, c, d of N rows leaves a half and two quarters:
//!
//! ```text
//! [ a + c | b + d ]  → X[2k]     (a - c - i(b - d))·w^j → X[4k+1]     (a - c + i(b - d))·w^3j → X[4k+3]
//! ```

use super::ahead::Ahead;
use super::buffer::{Buffer, collect};
use super::butterfly::{Finish, Gain};
use super::pass::{FIRST, Outside, PassArguments, Shape};
use super::roots::Roots;
use super::set::Kernels;
use crate::simd::{Entry, Kernel, Vector};
use crate::{Complex, Float, Result};

/// `4·quarter` rows of `pitch` are valid at both ends, and two twiddles for each of `quarter`.
pub(super) struct SplitArguments<T> {
    from: *const Complex<T>,
    to: *mut Complex<T>,
    quarter: usize,
    pitch: usize,
    twiddles: *const Complex<T>,
    /// What the parts of the input are multiplied by, if it is `ENTERING`.
    scale: Complex<T>,
}

pub(super) struct SplitPass<const ENTERING: bool>;

impl<T: Float, const ENTERING: bool> Kernel<T> for SplitPass<ENTERING> {
    type Arguments = SplitArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(s: &SplitArguments<T>) {
        let (leg, scale) = (s.quarter * s.pitch, V::pair(s.scale.re, s.scale.im));
        for j in 0..s.quarter {
            for vector in 0..s.pitch / V::LANES {
                let at = j * s.pitch + vector * V::LANES;
                // SAFETY: the arguments' promise.
                unsafe {
                    let load = inline!(|q: usize| {
                        let x = V::load(s.from.add(at + q * leg));
                        if ENTERING { x.mul(scale) } else { x }
                    });
                    let twiddled = inline!(|x: V, i: usize| {
                        let w = *s.twiddles.add(2 * j + i);
                        x.rotate(V::splat(w.re), V::splat(w.im))
                    });
                    let (a, b, c, d) = (load(0), load(1), load(2), load(3));
                    let (one, three) = Finish::forward().pair(a.sub(c), d.sub(b));
                    a.add(c).store(s.to.add(at));
                    b.add(d).store(s.to.add(at + leg));
                    twiddled(one, 0).store(s.to.add(at + 2 * leg));
                    twiddled(three, 1).store(s.to.add(at + 3 * leg));
                }
            }
        }
    }
}

pub(crate) struct SplitRadix<T: 'static> {
    kernels: &'static Kernels<T>,
    len: usize,
    pitch: usize,
    /// The recursion ends in butterflies of this radix, and of half of it.
    leaf: usize,
    leaves: [Entry<PassArguments<T>>; 2],
    /// w_N^j and w_N^3j for j < N/4, from index N/2, for each N.
    twiddles: Buffer<Complex<T>>,
}

impl<T: Float> SplitRadix<T> {
    /// The shortest columns that it takes.
    pub(crate) const MIN_LEN: usize = 32;

    /// For `len` rows of `pitch`. The order of `roots` is a multiple of `len`.
    pub(crate) fn new(
        kernels: &'static Kernels<T>,
        len: usize,
        pitch: usize,
        roots: &Roots,
    ) -> Result<Self> {
        assert!(
            len.is_power_of_two() && len >= Self::MIN_LEN && pitch.is_multiple_of(kernels.lanes)
        );
        let leaf = kernels.registers / 2;
        let twiddles = Buffer::table(len / 2, 2, |row, i| {
            let quarter = 1 << row.max(1).ilog2();
            roots.get(row % quarter * (1 + 2 * i) * (roots.order() / (4 * quarter)))
        })?;
        let leaves = [kernels.pass(leaf / 2, FIRST), kernels.pass(leaf, FIRST)];
        Ok(Self { kernels, len, pitch, leaf, leaves, twiddles })
    }

    /// Where [`run`](Self::run) leaves each frequency's row.
    pub(crate) fn positions(&self) -> Result<Vec<usize>> {
        fn row(k: usize, len: usize, leaf: usize) -> usize {
            match k % 4 {
                _ if len <= leaf => k,
                1 => len / 2 + row(k / 4, len / 4, leaf),
                3 => len / 4 * 3 + row(k / 4, len / 4, leaf),
                _ => row(k / 2, len / 2, leaf),
            }
        }
        collect((0..self.len).map(|k| row(k, self.len, self.leaf) * self.pitch))
    }

    pub(crate) fn run(&self, input: &[Complex<T>], work: &mut [Complex<T>], gain: Gain<T>) {
        let size = self.len * self.pitch;
        let (from, to) = (input[..size].as_ptr(), work[..size].as_mut_ptr());
        // SAFETY: both have all the rows.
        unsafe { self.recurse(from, to, self.len, gain.scale) }
    }

    unsafe fn recurse(
        &self,
        from: *const Complex<T>,
        to: *mut Complex<T>,
        len: usize,
        scale: Complex<T>,
    ) {
        let (quarter, pitch, lanes) = (len / 4, self.pitch, self.kernels.lanes);
        // SAFETY: the caller promises `len` rows at each end.
        unsafe {
            if len <= self.leaf {
                let shape = Shape { radix: len, leg: pitch, odd_roots: Vec::new() };
                let mut idle = Ahead::IDLE;
                let arguments = PassArguments {
                    shape: &shape,
                    work: to,
                    rows: &[0],
                    vectors: pitch >> lanes.trailing_zeros(),
                    twiddles: std::ptr::null(),
                    twiddle_step: 0,
                    outside: std::ptr::null(),
                    ahead: &raw mut idle,
                };
                let outside =
                    Outside::in_place(&arguments, (pitch, lanes), Gain::forward(T::one()));
                let leaf = self.leaves[usize::from(len == self.leaf)];
                return leaf(&PassArguments { outside: &outside, ..arguments });
            }
            let twiddles = self.twiddles[2 * quarter..4 * quarter].as_ptr();
            let arguments = SplitArguments { from, to, quarter, pitch, twiddles, scale };
            self.kernels.split[usize::from(len == self.len)](&arguments);
            for (start, len) in [(0, 2 * quarter), (2 * quarter, quarter), (3 * quarter, quarter)] {
                let part = to.add(start * pitch);
                self.recurse(part, part, len, scale);
            }
        }
    }
}
