//! One pass over columns: butterflies on whole vectors, with one twiddle for all lanes.

use super::ahead::Ahead;
use super::butterfly::{Butterfly, Finish, Gain, Radix, any_odd};
use crate::simd::hint::opaque;
use crate::simd::{Kernel, Vector};
use crate::{Complex, Float};

/// Without twiddles, from one place to another, with a gain.
pub(super) const FIRST: u8 = 0;
/// Twiddles, then butterflies, in place.
pub(super) const MIDDLE: u8 = 1;
/// As `MIDDLE`, but to another place, with a gain.
pub(super) const LAST: u8 = 2;
/// The inverse of `MIDDLE`, unscaled.
pub(super) const UNDO: u8 = 3;

/// The butterfly of a pass.
pub(super) trait PassButterfly {
    /// # Safety
    /// The arguments are valid.
    unsafe fn run<V: Vector>(
        a: &PassArguments<V::Real>,
        finish: Finish<V>,
        load: impl Fn(usize) -> V,
        store: impl FnMut(usize, V),
    );
}

impl<const R: usize> PassButterfly for Radix<R>
where
    Self: Butterfly,
{
    #[inline(always)]
    unsafe fn run<V: Vector>(
        _: &PassArguments<V::Real>,
        finish: Finish<V>,
        load: impl Fn(usize) -> V,
        store: impl FnMut(usize, V),
    ) {
        <Self as Butterfly>::run(finish, load, store);
    }
}

pub(super) struct AnyOdd;

impl PassButterfly for AnyOdd {
    #[inline(always)]
    unsafe fn run<V: Vector>(
        a: &PassArguments<V::Real>,
        finish: Finish<V>,
        load: impl Fn(usize) -> V,
        store: impl FnMut(usize, V),
    ) {
        // SAFETY: the caller's promise.
        any_odd(a.odd.0, unsafe { &*a.odd.1 }, finish, load, store);
    }
}

/// Where the vectors of a row are, in elements from its start.
///
/// No vector is partial: one that would stick out at either end overlaps its neighbour instead.
#[derive(Clone, Copy)]
pub(crate) struct Spacing {
    pub(super) step: usize,
    /// How far the first vector would stick out.
    pub(super) skew: usize,
    /// The last place where a vector fits.
    pub(super) last: usize,
}

impl Spacing {
    /// Vectors `step` apart, all of which fit.
    #[inline]
    pub(super) const fn even(step: usize) -> Self {
        Self { step, skew: 0, last: usize::MAX }
    }

    #[inline(always)]
    pub(super) fn offset(self, vector: usize) -> usize {
        (vector * self.step).saturating_sub(self.skew).min(self.last)
    }
}

/// One end of a pass. Leg q of vector v in row i is at
/// `base + rows[i]·row_scale + spacing.offset(v) + q·leg`.
#[derive(Clone, Copy)]
pub(super) struct Side<T> {
    pub(super) base: *mut Complex<T>,
    pub(super) rows: *const usize,
    pub(super) row_scale: usize,
    pub(super) spacing: Spacing,
    pub(super) leg: usize,
}

/// Every vector that the sides describe is valid, as are the twiddles of each row.
pub(super) struct PassArguments<T> {
    pub(super) from: Side<T>,
    /// Not used by passes in place.
    pub(super) to: Side<T>,
    pub(super) rows: usize,
    pub(super) vectors: usize,
    /// For legs 1 and up, moving on by `twiddle_step` with each row.
    pub(super) twiddles: *const Complex<T>,
    pub(super) twiddle_step: usize,
    pub(super) gain: Gain<T>,
    /// Whether `LAST` stores past the caches.
    pub(super) stream: bool,
    pub(super) ahead: *mut Ahead,
    /// The radix and the roots for [`any_odd`].
    pub(super) odd: (usize, *const [Complex<T>]),
}

/// The addresses of a butterfly's legs.
#[derive(Clone, Copy)]
pub(super) struct Legs<T> {
    first: *mut Complex<T>,
    bytes: usize,
}

impl<T> Legs<T> {
    #[inline(always)]
    pub(super) fn new(first: *mut Complex<T>, stride: usize) -> Self {
        Self { first, bytes: opaque(stride.wrapping_mul(size_of::<Complex<T>>())) }
    }

    #[inline(always)]
    pub(super) fn at(self, leg: usize) -> *mut Complex<T> {
        self.first.wrapping_byte_add(leg.wrapping_mul(self.bytes))
    }
}

pub(super) struct Pass<B, const STAGE: u8>(B);

impl<T: Float, B: PassButterfly, const STAGE: u8> Kernel<T> for Pass<B, STAGE> {
    type Arguments = PassArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &PassArguments<T>) {
        let in_place = const { STAGE == MIDDLE || STAGE == UNDO };
        let finish = match STAGE {
            MIDDLE => Finish::forward(),
            UNDO => Finish::inverse(),
            _ => Finish::new(a.gain),
        };
        // SAFETY: the arguments promise every address below.
        unsafe {
            let ahead = &mut *a.ahead;
            for row in 0..a.rows {
                let start = inline!(|side: &Side<T>| {
                    side.base.wrapping_add(*side.rows.add(row) * side.row_scale)
                });
                let twiddles = a.twiddles.wrapping_add(row * a.twiddle_step);
                for vector in 0..a.vectors {
                    let legs = inline!(|side: &Side<T>| {
                        Legs::new(start(side).add(side.spacing.offset(vector)), side.leg)
                    });
                    let (from, to) = if in_place {
                        let first = a.from.base.wrapping_add(*a.from.rows.add(row));
                        let legs = Legs::new(first.add(vector * V::LANES), a.from.leg);
                        (legs, legs)
                    } else {
                        (legs(&a.from), legs(&a.to))
                    };
                    let twiddle = inline!(|leg: usize| {
                        let w = twiddles.wrapping_add(leg - 1);
                        (V::splat((*w).re), V::splat((*w).im))
                    });
                    let load = inline!(|leg| {
                        let x = V::load(from.at(leg));
                        if const { STAGE == FIRST || STAGE == UNDO } || leg == 0 {
                            return x;
                        }
                        let (re, im) = twiddle(leg);
                        x.rotate(re, im)
                    });
                    let store = inline!(|leg, x: V| {
                        if const { STAGE == UNDO } && leg != 0 {
                            let (re, im) = twiddle(leg);
                            x.rotate_back(re, im).store(to.at(leg));
                        } else if const { STAGE == LAST } && a.stream {
                            x.stream(to.at(leg));
                        } else {
                            x.store(to.at(leg));
                        }
                    });
                    B::run(a, finish, load, store);
                    if const { STAGE != FIRST } {
                        ahead.tick();
                    }
                }
            }
        }
    }
}
