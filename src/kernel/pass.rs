//! One pass over columns: butterflies on whole vectors, with one twiddle for all lanes.

use std::mem::MaybeUninit;

use super::ahead::Ahead;
use super::butterfly::{Butterfly, Finish, Gain, MAX_ODD, Radix, any_odd};
use super::grid::Legs;
use crate::simd::hint::{LINE, prefetch};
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

/// The butterfly of a pass: an unrolled one, or [`AnyOdd`].
pub(super) trait PassButterfly {
    /// How many twiddles it has, if that is a constant, and else 0.
    const TWIDDLES: usize;
    fn radix<T>(shape: &Shape<T>) -> usize;
    fn run<V: Vector>(
        shape: &Shape<V::Real>,
        finish: Finish<V>,
        load: impl Fn(usize) -> V,
        store: impl FnMut(usize, V),
    );
}

impl<const R: usize> PassButterfly for Radix<R>
where
    Self: Butterfly,
{
    const TWIDDLES: usize = R - 1;

    #[inline(always)]
    fn radix<T>(_: &Shape<T>) -> usize {
        R
    }

    #[inline(always)]
    fn run<V: Vector>(
        _: &Shape<V::Real>,
        finish: Finish<V>,
        load: impl Fn(usize) -> V,
        store: impl FnMut(usize, V),
    ) {
        <Self as Butterfly>::run(finish, load, store);
    }
}

pub(super) struct AnyOdd;

impl PassButterfly for AnyOdd {
    const TWIDDLES: usize = 0;

    #[inline(always)]
    fn radix<T>(shape: &Shape<T>) -> usize {
        shape.radix
    }

    #[inline(always)]
    fn run<V: Vector>(
        shape: &Shape<V::Real>,
        finish: Finish<V>,
        load: impl Fn(usize) -> V,
        store: impl FnMut(usize, V),
    ) {
        any_odd(shape.radix, &shape.odd_roots, finish, load, store);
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

/// The matrix that a `FIRST` pass reads, or a `LAST` one writes. Leg q of vector v in the pass's
/// row i is at `base + rows[i]·stride + spacing.offset(v) + q·leg`.
#[derive(Clone, Copy)]
pub(super) struct Outside<T> {
    pub(super) base: *mut Complex<T>,
    pub(super) rows: *const usize,
    pub(super) stride: usize,
    pub(super) spacing: Spacing,
    pub(super) leg: usize,
    pub(super) gain: Gain<T>,
    /// How many entries further on in `rows` to prefetch; 0 for not at all.
    pub(super) lead: usize,
    /// From which vector of a row to which they are stored past the caches: whole lines.
    pub(super) stream: [usize; 2],
}

impl<T: Float> Outside<T> {
    /// The work buffer itself, for a `FIRST` pass in place.
    pub(super) fn in_place(
        a: &PassArguments<T>,
        (leg, lanes): (usize, usize),
        gain: Gain<T>,
    ) -> Self {
        let spacing = Spacing::even(lanes);
        Self {
            base: a.work,
            rows: a.rows.cast(),
            stride: 1,
            spacing,
            leg,
            gain,
            lead: 0,
            stream: [0; 2],
        }
    }

    /// One butterfly's legs. Those of the same vector `lead` rows on are prefetched: no hardware
    /// foresees the jump from one short piece of a row to the next.
    #[inline(always)]
    unsafe fn legs<V: Vector>(&self, row: usize, vector: usize, radix: usize) -> Legs<Complex<T>> {
        let column = self.base.wrapping_add(self.spacing.offset(vector));
        // SAFETY: `rows` reaches `lead` entries past the pass's.
        let legs = inline!(|row| Legs::new(
            column.wrapping_add(unsafe { *self.rows.add(row) } * self.stride),
            self.leg
        ));
        if self.lead != 0 && (vector * size_of::<V>()).is_multiple_of(LINE) {
            let later = legs(row + self.lead);
            for leg in 0..radix {
                prefetch(later.at(leg));
            }
        }
        legs(row)
    }
}

/// What all passes of one level have in common.
pub(super) struct Shape<T> {
    pub(super) radix: usize,
    /// The distance between the legs of a butterfly in the work buffer.
    pub(super) leg: usize,
    /// The roots for [`any_odd`].
    pub(super) odd_roots: Vec<Complex<T>>,
}

/// Leg q of vector v in row i is at `work + rows[i] + v·LANES + q·leg`. All those are valid, as are
/// the same vectors of `outside` if the stage has one, and the twiddles of each row.
pub(super) struct PassArguments<T> {
    pub(super) shape: *const Shape<T>,
    pub(super) work: *mut Complex<T>,
    pub(super) rows: *const [usize],
    pub(super) vectors: usize,
    /// For legs 1 and up, moving on by `twiddle_step` with each row.
    pub(super) twiddles: *const Complex<T>,
    pub(super) twiddle_step: usize,
    pub(super) outside: *const Outside<T>,
    pub(super) ahead: *mut Ahead,
}

pub(super) struct Pass<B, const STAGE: u8>(B);

impl<T: Float, B: PassButterfly, const STAGE: u8> Kernel<T> for Pass<B, STAGE> {
    type Arguments = PassArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &PassArguments<T>) {
        // SAFETY: the arguments' promise.
        unsafe {
            let finish = match STAGE {
                MIDDLE => Finish::forward(),
                UNDO => Finish::inverse(),
                _ => Finish::new((*a.outside).gain),
            };
            let streamed = if const { STAGE == LAST } { (*a.outside).stream } else { [0; 2] };
            let (shape, ahead, mut twiddles) = (&*a.shape, &mut *a.ahead, a.twiddles);
            let (radix, leg) = (B::radix(shape), shape.leg);
            // Streamed lines are put together here, so that each leaves in one piece.
            let mut lines = MaybeUninit::<Lines>::uninit();
            let (lines, per_line) =
                (lines.as_mut_ptr().cast::<Complex<T>>(), LINE / size_of::<V>());
            for (row, &start) in (*a.rows).iter().enumerate() {
                let splat = inline!(|i: usize| (
                    V::splat((*twiddles.add(i)).re),
                    V::splat((*twiddles.add(i)).im)
                ));
                // With 16 registers, a product cannot take a broadcast from memory as its operand.
                let mut spread = [(V::splat(T::zero()), V::splat(T::zero())); 16];
                let spreads = const { V::REGISTERS == 16 && STAGE != FIRST && B::TWIDDLES > 0 };
                unroll!(i < B::TWIDDLES * (V::REGISTERS == 16 && STAGE != FIRST) as usize => { spread[i] = splat(i); });
                let twiddle = inline!(|leg: usize| if spreads {
                    spread[(leg - 1) % 16]
                } else {
                    splat(leg - 1)
                });

                for vector in 0..a.vectors {
                    let work = Legs::new(a.work.wrapping_add(start + vector * V::LANES), leg);
                    let stream = streamed[0] <= vector && vector < streamed[1];
                    let outside = match STAGE {
                        FIRST | LAST => (*a.outside).legs::<V>(row, vector, radix),
                        _ => work,
                    };
                    let (from, to) = match STAGE {
                        FIRST => (outside, work),
                        _ if stream => (
                            work,
                            Legs::new(lines.add(vector % per_line * V::LANES), per_line * V::LANES),
                        ),
                        _ => (work, outside),
                    };
                    let load = inline!(|leg| {
                        let x = V::load(from.at(leg));
                        if const { STAGE == FIRST || STAGE == UNDO } || leg == 0 {
                            return x;
                        }
                        let (re, im) = twiddle(leg);
                        x.rotate(re, im)
                    });
                    let store = inline!(|leg, mut x: V| {
                        if const { STAGE == UNDO } && leg != 0 {
                            let (re, im) = twiddle(leg);
                            x = x.rotate_back(re, im);
                        }
                        x.store(to.at(leg));
                    });
                    B::run(shape, finish, load, store);
                    if stream && vector % per_line == per_line - 1 {
                        stream_lines::<V>(lines, outside, radix);
                    }
                    ahead.tick(radix);
                }
                twiddles = twiddles.wrapping_add(a.twiddle_step);
            }
        }
    }
}

/// A cache line for each leg of a butterfly.
#[repr(align(64))]
struct Lines {
    _bytes: [[u8; LINE]; MAX_ODD],
}

/// Writes each line past the caches, so that it ends with its leg's vector.
#[inline(always)]
unsafe fn stream_lines<V: Vector>(
    lines: *const Complex<V::Real>,
    to: Legs<Complex<V::Real>>,
    radix: usize,
) {
    let per_line = LINE / size_of::<V>();
    let mut line = to.first.wrapping_sub((per_line - 1) * V::LANES);
    for leg in 0..radix {
        for i in 0..per_line {
            // SAFETY: the caller has filled the lines, and promises their aligned places.
            unsafe {
                V::load(lines.add((leg * per_line + i) * V::LANES)).stream(line.add(i * V::LANES))
            };
        }
        line = line.wrapping_add(to.stride);
    }
}
