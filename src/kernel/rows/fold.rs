//! The steps that make a Hartley, cosine or sine transform of n = 2h reals from a Fourier transform
//! of h complex numbers. Each works from both ends of a row, with real and imaginary parts apart.
//!
//! With Z the transform of the reals taken in pairs, a = Z\[k\] and b = conj Z\[h-k\], twice their
//! spectrum is a + b - i·w^k·(a - b). A DCT-II is the real part of that times t = w^(k/4), for the
//! samples in [another order](Reorder); a Hartley transform its real less its imaginary part.

use std::marker::PhantomData;

use super::set::RowKernels;
use super::{GRAIN, Steps, Task};
use crate::kernel::{Buffer, Io, Roots, whole_lines};
use crate::sample::sealed::Element;
use crate::simd::{Lanes, Loop, Scalar};
use crate::{Complex, Float, Result};

/// Both rows have `len` elements, and the table has its rows `pitch` apart.
#[derive(Clone, Copy)]
pub(crate) struct FoldArguments<E> {
    len: usize,
    table: *const E,
    pitch: usize,
    sine: bool,
}

type Arguments<L> = Steps<<L as Lanes>::Element, FoldArguments<<L as Lanes>::Element>>;

pub(super) trait Step {
    /// # Safety
    /// `i + L::LANES` is at most the number of steps that [`Fold`] gives it.
    unsafe fn at<L: Lanes>(a: &Arguments<L>, i: usize);
}

/// Takes a step on whole vectors, then on the numbers that are left.
pub(super) struct Each<S>(PhantomData<S>);

impl<E: Element, S: Step> Loop<E> for Each<S> {
    type Arguments = Steps<E, FoldArguments<E>>;

    #[inline(always)]
    unsafe fn run<L: Lanes<Element = E>>(a: &Self::Arguments) {
        // A copy, which no store can change, stays in registers.
        let (a, count) = (&{ *a }, a.end - a.start);
        // SAFETY: both loops stay below the end.
        unsafe {
            for vector in 0..count / L::LANES {
                S::at::<L>(a, a.start + vector * L::LANES);
            }
            for i in 0..count % L::LANES {
                S::at::<Scalar<E>>(a, a.end - count % L::LANES + i);
            }
        }
    }
}

#[inline(always)]
unsafe fn load_pairs<L: Lanes>(from: *const L::Element) -> [L; 2] {
    // SAFETY: the caller promises two vectors.
    unsafe { L::load(from).unzip(L::load(from.add(L::LANES))) }
}

#[inline(always)]
unsafe fn store_pairs<L: Lanes>([re, im]: [L; 2], to: *mut L::Element) {
    let [low, high] = re.zip(im);
    // SAFETY: the caller promises two vectors.
    unsafe {
        low.store(to);
        high.store(to.add(L::LANES));
    }
}

/// x·w
#[inline(always)]
fn times<L: Lanes>([re, im]: [L; 2], [cos, sin]: [L; 2]) -> [L; 2] {
    [im.neg_mul_add(sin, re.mul(cos)), im.mul_add(cos, re.mul(sin))]
}

/// conj(x)·w
#[inline(always)]
fn conj_times<L: Lanes>([re, im]: [L; 2], [cos, sin]: [L; 2]) -> [L; 2] {
    [im.mul_add(sin, re.mul(cos)), im.neg_mul_add(cos, re.mul(sin))]
}

#[inline(always)]
fn sum_and_difference<L: Lanes>(a: L, b: L) -> [L; 2] {
    [a.add(b), a.sub(b)]
}

/// The even samples, then the odd ones backwards, negated for a sine.
pub(super) struct Reorder<const BACK: bool>;

impl<const BACK: bool> Step for Reorder<BACK> {
    #[inline(always)]
    unsafe fn at<L: Lanes>(a: &Arguments<L>, i: usize) {
        let sign = L::splat(L::Element::nearest(if a.own.sine { -1.0 } else { 1.0 }));
        let mirror = a.own.len - i - L::LANES;
        // SAFETY: there are half as many steps as elements.
        unsafe {
            if BACK {
                let odd = L::load(a.from.add(mirror)).mul(sign).reverse();
                store_pairs([L::load(a.from.add(i)), odd], a.to.add(2 * i));
            } else {
                let [even, odd] = load_pairs::<L>(a.from.add(2 * i));
                even.store(a.to.add(i));
                odd.reverse().mul(sign).store(a.to.add(mirror));
            }
        }
    }
}

/// From Z\[k\] and Z\[h-k\] to the results at k, n-k, h-k and h+k, for k = i + 1; or the transpose of
/// that. A sine transform has its results in reverse order.
///
/// The table has conj(-i·w^k·t), and then, if it is `TURNED` for a cosine transform, conj t.
pub(super) struct Quarters<const BACK: bool, const TURNED: bool>;

impl<const BACK: bool, const TURNED: bool> Step for Quarters<BACK, TURNED> {
    #[inline(always)]
    unsafe fn at<L: Lanes>(a: &Arguments<L>, i: usize) {
        let (FoldArguments { len: n, table, pitch, sine }, k) = (a.own, i + 1);
        let (sine, last) = (TURNED && sine, i + L::LANES);
        let shift = usize::from(sine);
        let places = [k - shift, n - last - shift, n / 2 + k - shift, n / 2 - last - shift];
        let eighth = L::splat(L::Element::nearest(std::f64::consts::FRAC_1_SQRT_2));
        let reflect = inline!(|y: [L; 4]| if sine { [y[1], y[0], y[3], y[2]] } else { y });
        // SAFETY: k is from 1 to h/2.
        unsafe {
            let row = inline!(|row: usize| L::load(table.add(row * pitch + i)));
            if BACK {
                let y = inline!(|place: usize| L::load(a.from.add(places[place])));
                let [ur, ui, up, down] = reflect([y(0), y(1).reverse(), y(2), y(3).reverse()]);
                let [mr, mi] = sum_and_difference(down, up);
                let p = [mr.mul_add(eighth, ur), mi.mul_add(eighth, ui)];
                let q = [mr.neg_mul_add(eighth, ur), mi.neg_mul_add(eighth, ui)];
                let (sum, difference) =
                    (conj_times(p, [row(2), row(3)]), conj_times(q, [row(0), row(1)]));
                let [ar, br] = sum_and_difference(sum[0], difference[0]);
                let [ai, bi] = sum_and_difference(difference[1], sum[1]);
                store_pairs([br.reverse(), bi.reverse()], a.to.add(n - 2 * last));
                return store_pairs([ar, ai], a.to.add(2 * k));
            }
            let [ar, ai] = load_pairs::<L>(a.from.add(2 * k));
            let [br, bi] = load_pairs::<L>(a.from.add(n - 2 * last));
            let (br, bi) = (br.reverse(), bi.reverse());
            // The conjugates of the two terms, of their sum u and of their difference m.
            let p = [ar.add(br), bi.sub(ai)];
            let p = if TURNED { times(p, [row(2), row(3)]) } else { p };
            let q = conj_times([ar.sub(br), ai.add(bi)], [row(0), row(1)]);
            let ([ur, mr], [ui, mi]) =
                (sum_and_difference(p[0], q[0]), sum_and_difference(p[1], q[1]));
            let [plus, minus] = sum_and_difference(mr, mi);
            let y = match TURNED {
                true => reflect([ur, ui, minus.mul(eighth), plus.mul(eighth)]),
                false => [ur.add(ui), ur.sub(ui), plus, minus],
            };
            y[3].reverse().store(a.to.add(places[3]));
            y[2].store(a.to.add(places[2]));
            y[1].reverse().store(a.to.add(places[1]));
            y[0].store(a.to.add(places[0]));
        }
    }
}

/// The steps before and `AFTER` the transform of type IV, with τ\[j\] = e^(-iπ(j + 1/8)/n):
///
/// ```text
/// z[j] = (x[2j] + i·x[n-1-2j])·τ[j]         y[2k] - i·y[n-1-2k] = Z[k]·τ[k]
/// ```
///
/// A sine transform has its input reversed, and its odd results negated.
pub(super) struct Ends<const AFTER: bool>;

impl<const AFTER: bool> Step for Ends<AFTER> {
    #[inline(always)]
    unsafe fn at<L: Lanes>(a: &Arguments<L>, i: usize) {
        let FoldArguments { len, table, pitch, sine } = a.own;
        let mirror = len / 2 - i - L::LANES;
        // SAFETY: there are h/2 steps, rounded up, and both ends are read before one is written.
        unsafe {
            let tau = inline!(|j: usize| [L::load(table.add(j)), L::load(table.add(pitch + j))]);
            let (low, high) =
                (load_pairs::<L>(a.from.add(2 * i)), load_pairs(a.from.add(2 * mirror)));
            let [low, high] = if AFTER {
                let sign = L::splat(L::Element::nearest(if sine { 1.0 } else { -1.0 }));
                let (low, high) = (times(low, tau(i)), times(high, tau(mirror)));
                [[low[0], high[1].mul(sign).reverse()], [high[0], low[1].mul(sign).reverse()]]
            } else {
                let pair = inline!(|even: L, odd: L| match sine {
                    true => [odd.reverse(), even],
                    false => [even, odd.reverse()],
                });
                [times(pair(low[0], high[1]), tau(i)), times(pair(high[0], low[1]), tau(mirror))]
            };
            store_pairs(low, a.to.add(2 * i));
            store_pairs(high, a.to.add(2 * mirror));
        }
    }
}

/// One kind of step, with its table for one length.
pub(crate) struct Fold<T: 'static> {
    kernels: &'static RowKernels<T>,
    kind: usize,
    len: usize,
    steps: usize,
    table: Buffer<T>,
    pitch: usize,
}

impl<T: Float> Fold<T> {
    const REORDER: usize = 0;
    const HARTLEY: usize = 1;
    const COSINE: usize = 2;
    const TYPE_IV: usize = 3;

    /// [`Reorder`], for any length. It leaves the middle of an odd one to its caller.
    pub(crate) fn reorder(kernels: &'static RowKernels<T>, len: usize) -> Result<Self> {
        Self::new(kernels, Self::REORDER, [len, len / 2, 0], &[])
    }

    /// [`Quarters`] for a Hartley transform, forward only. It leaves 0 and h to its caller.
    pub(crate) fn hartley(kernels: &'static RowKernels<T>, len: usize) -> Result<Self> {
        let roots = Roots::new(len)?;
        let term = |i: usize| (roots.get::<T>(i + 1) * -Complex::i()).conj();
        Self::new(kernels, Self::HARTLEY, [len, len / 4, len / 4], &[&term])
    }

    /// [`Quarters`] for types II and III.
    pub(crate) fn cosine(kernels: &'static RowKernels<T>, len: usize) -> Result<Self> {
        let roots = Roots::new(4 * len)?;
        let term = |i: usize| roots.get::<T>(5 * (i + 1) + len).conj();
        let turn = |i: usize| roots.get::<T>(i + 1).conj();
        Self::new(kernels, Self::COSINE, [len, len / 4, len / 4], &[&term, &turn])
    }

    /// [`Ends`], which can work in place.
    pub(crate) fn type_iv(kernels: &'static RowKernels<T>, len: usize) -> Result<Self> {
        let roots = Roots::new(16 * len)?;
        Self::new(
            kernels,
            Self::TYPE_IV,
            [len, len.div_ceil(4), len / 2],
            &[&|j| roots.get(8 * j + 1)],
        )
    }

    fn new(
        kernels: &'static RowKernels<T>,
        kind: usize,
        [len, steps, entries]: [usize; 3],
        rows: &[&dyn Fn(usize) -> Complex<T>],
    ) -> Result<Self> {
        assert!(len.is_multiple_of(2) || kind == Self::REORDER);
        // The extra lines keep the rows out of each other's cache sets.
        let pitch = whole_lines::<T>(entries) + 5 * whole_lines::<T>(1);
        let mut table = Buffer::zeroed(2 * rows.len() * pitch)?;
        for (row, entry) in table.chunks_exact_mut(2 * pitch).zip(rows) {
            for i in 0..entries {
                Complex { re: row[i], im: row[pitch + i] } = entry(i);
            }
        }
        Ok(Self { kernels, kind, len, steps, table, pitch })
    }

    /// The step, or with `back` the one that goes with it.
    #[inline]
    pub(crate) fn task<'a>(
        &'a self,
        io: Io<'a, T>,
        back: bool,
        sine: bool,
    ) -> Task<'a, T, FoldArguments<T>> {
        assert!(matches!(io, Io::Apart(..)) || self.kind == Self::TYPE_IV);
        assert!(!back || self.kind != Self::HARTLEY);
        let folds = self.kernels.folds.as_ref().expect("every back end has them");
        let own =
            FoldArguments { len: self.len, table: self.table.as_ptr(), pitch: self.pitch, sine };
        let entry = folds[self.kind][usize::from(back)];
        // SAFETY: `pointers` checks the lengths, and each step has elements of its own.
        unsafe { Task::new(entry, io.pointers(self.len), (0..self.steps, GRAIN), own) }
    }
}
