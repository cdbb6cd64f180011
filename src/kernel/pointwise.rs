//! Loops that take one element, or one pair, at a time.

use std::marker::PhantomData;
use std::ptr::null;

use super::grid::Io;
use super::set::Kernels;
use crate::simd::hint::prefetch_onward;
use crate::simd::{Kernel, MAX_LANES, Single, Vector};
use crate::{Complex, Float};

/// What the pointers mean is up to each step; they are valid for `count` steps of one lane.
pub(super) struct PointArguments<T> {
    pub(super) count: usize,
    pub(super) from: *const Complex<T>,
    pub(super) to: *mut Complex<T>,
    pub(super) table: *const Complex<T>,
    pub(super) factors: [Complex<T>; 2],
    /// Two arrays of reals, each with a mask for its indices that is 0 if it is only a stand-in.
    pub(super) parts: [(*mut Complex<T>, usize); 2],
    /// The ends of two arrays that are walked backwards: one read, one written.
    pub(super) mirror: (*const Complex<T>, *mut Complex<T>),
}

impl<T: Float> PointArguments<T> {
    pub(super) fn new(
        count: usize,
        (from, to): (*const Complex<T>, *mut Complex<T>),
        table: *const Complex<T>,
    ) -> Self {
        Self {
            count,
            from,
            to,
            table,
            factors: Default::default(),
            parts: [(to, 0); 2],
            mirror: (from, to),
        }
    }
}

pub(super) trait Step {
    /// # Safety
    /// `i + V::LANES` is at most the count.
    unsafe fn at<V: Vector>(a: &PointArguments<V::Real>, i: usize);
}

/// Takes a step on whole vectors, then on the numbers that are left.
pub(super) struct Each<S>(PhantomData<S>);

impl<T: Float, S: Step> Kernel<T> for Each<S> {
    type Arguments = PointArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &PointArguments<T>) {
        let vectors = a.count / V::LANES;
        // SAFETY: both loops stay below the count.
        unsafe {
            for vector in 0..vectors {
                S::at::<V>(a, vector * V::LANES);
            }
            for i in 0..a.count % V::LANES {
                S::at::<Single<T>>(a, vectors * V::LANES + i);
            }
        }
    }
}

pub(super) struct Weigh;

impl Step for Weigh {
    #[inline(always)]
    unsafe fn at<V: Vector>(a: &PointArguments<V::Real>, i: usize) {
        let [before, after] = a.factors;
        // SAFETY: all three arrays have `count` elements.
        unsafe {
            let x = V::load(a.from.add(i)).mul(V::pair(before.re, before.im));
            x.times(V::load(a.table.add(i))).mul(V::pair(after.re, after.im)).store(a.to.add(i));
        }
    }
}

pub(super) struct Zip;

impl Step for Zip {
    #[inline(always)]
    unsafe fn at<V: Vector>(a: &PointArguments<V::Real>, i: usize) {
        let [(re, re_mask), (im, im_mask)] = a.parts;
        // SAFETY: a step is two reals of each part, and two complex numbers.
        unsafe {
            let (re, im) = (re.add(i & re_mask), im.add(i & im_mask));
            for address in [re, im, a.to.add(2 * i), a.to.add(2 * i + V::LANES)] {
                prefetch_onward(address);
            }
            let (re, im) = (V::load(re), V::load(im));
            re.zip_low(im).store(a.to.add(2 * i));
            re.zip_high(im).store(a.to.add(2 * i + V::LANES));
        }
    }
}

pub(super) struct Unzip;

impl Step for Unzip {
    #[inline(always)]
    unsafe fn at<V: Vector>(a: &PointArguments<V::Real>, i: usize) {
        let [(re, re_mask), (im, im_mask)] = a.parts;
        // SAFETY: as for `Zip`.
        unsafe {
            let (low, high) = (V::load(a.from.add(2 * i)), V::load(a.from.add(2 * i + V::LANES)));
            let (re, im) = (re.add(i & re_mask), im.add(i & im_mask));
            prefetch_onward(re);
            prefetch_onward(im);
            low.unzip_re(high).store(re);
            low.unzip_im(high).store(im);
        }
    }
}

pub(super) struct Untangle<const INVERSE: bool>;

impl<const INVERSE: bool> Step for Untangle<INVERSE> {
    #[inline(always)]
    unsafe fn at<V: Vector>(a: &PointArguments<V::Real>, i: usize) {
        let conj = V::pair(V::Real::from_f64(1.0), V::Real::from_f64(-1.0));
        // SAFETY: all the arrays have `count` elements.
        unsafe {
            let (low, high) =
                (V::load(a.from.add(i)), V::load(a.mirror.0.sub(i + V::LANES)).reverse());
            let (difference, w) = (high.neg_mul_add(conj, low), V::load(a.table.add(i)));
            let turned = match INVERSE {
                false => difference.times(w),
                true => difference.rotate_back(w.reals(), w.imaginaries()),
            };
            low.sub(turned).mul(conj).reverse().store(a.mirror.1.sub(i + V::LANES));
            high.mul_add(conj, turned).store(a.to.add(i));
        }
    }
}

impl<T: Float> Kernels<T> {
    /// y[j] = after ∘ (weights[j]·(before ∘ x[j])), where ∘ multiplies the parts separately.
    #[inline]
    pub(crate) fn weigh(
        &self,
        io: Io<'_, Complex<T>>,
        weights: &[Complex<T>],
        [before, after]: [Complex<T>; 2],
    ) {
        let arguments =
            PointArguments::new(weights.len(), io.pointers(weights.len()), weights.as_ptr());
        // SAFETY: `pointers` checked the lengths.
        unsafe { (self.weigh)(&PointArguments { factors: [before, after], ..arguments }) }
    }

    /// to[j] = re[j] + i·im[j]; a missing part is zero.
    #[inline]
    pub(crate) fn zip(&self, parts: [Option<&[T]>; 2], to: &mut [Complex<T>]) {
        let (len, zeros) = (to.len(), [Complex::<T>::default(); MAX_LANES]);
        if len % 2 == 1 {
            let [re, im] = parts.map(|part| part.map_or(T::zero(), |part| part[len - 1]));
            to[len - 1] = Complex::new(re, im);
        }
        let parts = parts.map(|part| match part {
            Some(part) => (part[..len].as_ptr().cast_mut().cast(), usize::MAX),
            None => (zeros.as_ptr().cast_mut(), 0),
        });
        let arguments = PointArguments::new(len / 2, (null(), to.as_mut_ptr()), null());
        // SAFETY: each part is long enough, or a vector of zeros; neither is written.
        unsafe { (self.zip)(&PointArguments { parts, ..arguments }) }
    }

    /// The inverse of [`zip`](Self::zip); a missing part is dropped.
    #[inline]
    pub(crate) fn unzip(&self, from: &[Complex<T>], mut parts: [Option<&mut [T]>; 2]) {
        let (len, mut dropped) = (from.len(), [Complex::<T>::default(); MAX_LANES]);
        if let Some(last) = from.last() {
            for (part, value) in parts.iter_mut().zip([last.re, last.im]) {
                part.iter_mut().for_each(|part| part[len - 1] = value);
            }
        }
        let dropped = dropped.as_mut_ptr();
        let parts = parts.map(|part| match part {
            Some(part) => (part[..len].as_mut_ptr().cast(), usize::MAX),
            None => (dropped, 0),
        });
        let arguments = PointArguments::new(len / 2, (from.as_ptr(), dropped), null());
        // SAFETY: each part is long enough, or a spare vector.
        unsafe { (self.unzip)(&PointArguments { parts, ..arguments }) }
    }

    /// Mixes each element with its mirror image: with a = x[j] and b = conj(x[last - j]),
    /// y[j] = b + (a - b)·table[j] and y[last - j] = conj(a - (a - b)·table[j]).
    /// The `inverse` conjugates the table, which covers half of the elements, rounded up.
    #[inline]
    pub(crate) fn untangle(&self, io: Io<'_, Complex<T>>, table: &[Complex<T>], inverse: bool) {
        let len = io.len();
        assert!(table.len() == len.div_ceil(2));
        let (from, to) = io.pointers(len);
        // SAFETY: each half is as long as the table, and both are read before a step writes.
        unsafe { self.untangle_ends((from, to), (from.add(len), to.add(len)), table, inverse) }
    }

    /// The same for the two ends of a sequence, each as long as the table.
    pub(crate) fn untangle_apart(
        &self,
        [low, high]: [Io<'_, Complex<T>>; 2],
        table: &[Complex<T>],
        inverse: bool,
    ) {
        let (len, (from, to)) = (table.len(), high.pointers(table.len()));
        // SAFETY: `pointers` checked the lengths.
        unsafe {
            self.untangle_ends(low.pointers(len), (from.add(len), to.add(len)), table, inverse)
        }
    }

    #[inline]
    unsafe fn untangle_ends(
        &self,
        start: (*const Complex<T>, *mut Complex<T>),
        mirror: (*const Complex<T>, *mut Complex<T>),
        table: &[Complex<T>],
        inverse: bool,
    ) {
        let arguments =
            PointArguments { mirror, ..PointArguments::new(table.len(), start, table.as_ptr()) };
        // SAFETY: the caller's promise.
        unsafe { self.untangle[usize::from(inverse)](&arguments) }
    }
}
