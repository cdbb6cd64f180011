//! Transforms so short that one kernel does them, without scratch.

use std::mem::MaybeUninit;

use super::buffer::Buffer;
use super::butterfly::{Butterfly, Finish, Gain, MAX_ODD, Radix};
use super::columns::Strips;
use super::grid::Io;
use super::roots::Roots;
use super::set::{Kernels, ShortEntries};
use super::turn::{transposed, two_rows};
use crate::simd::{Kernel, Vector};
use crate::{Complex, Float, Result};

/// `len` elements at each end are valid, and the table is the kernel's. All reads of the input
/// come before the first write, so the ends may be the same.
pub(super) struct ShortArguments<T> {
    input: *const Complex<T>,
    output: *mut Complex<T>,
    table: *const Complex<T>,
    len: usize,
    gain: *const Gain<T>,
}

/// One butterfly.
pub(super) struct Whole<const R: usize>;

impl<T: Float, const R: usize> Kernel<T> for Whole<R>
where
    Radix<R>: Butterfly,
{
    type Arguments = ShortArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &ShortArguments<T>) {
        // SAFETY: the length is R, and the vector has one lane.
        Radix::<R>::run(
            Finish::new(unsafe { *a.gain }),
            inline!(|j| unsafe { V::load(a.input.add(j)) }),
            inline!(|k, x: V| unsafe { x.store(a.output.add(k)) }),
        );
    }
}

/// A column pass of radix M and a [turn](super::turn) of radix R that never leave the registers.
/// L divides R.
/// The table has each twiddle vector as its real parts, then its imaginary ones.
/// A `PLAIN` one is forward and unscaled, which saves a tenth of its operations.
pub(super) struct Fused<const M: usize, const R: usize, const PLAIN: bool>;

impl<T: Float, const M: usize, const R: usize, const PLAIN: bool> Kernel<T> for Fused<M, R, PLAIN>
where
    Radix<M>: Butterfly,
    Radix<R>: Butterfly,
{
    type Arguments = ShortArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &ShortArguments<T>) {
        let mut strips = [[V::splat(T::zero()); M]; 4];
        // SAFETY: the length is M·R, and the table twice that.
        unsafe {
            let (entering, leaving) = match PLAIN {
                true => (Finish::forward(), Finish::forward()),
                false => (Finish::new((*a.gain).entering()), Finish::new((*a.gain).leaving())),
            };
            let mut down = inline!(|v: usize| {
                let load = inline!(|j: usize| V::load(a.input.add(j * R + v * V::LANES)));
                Radix::<M>::run(entering, load, inline!(|k: usize, x| strips[v][k] = x));
            });
            unroll!(v < R / V::LANES, fewest => { down(v); });
            let across = inline!(|first: usize| {
                let x = transposed::<V, R>(inline!(|l, v: usize| {
                    two_rows(
                        first + l,
                        inline!(|k: usize| {
                            let (x, w): (V, _) =
                                (strips[v][k], a.table.add(2 * (k * R + v * V::LANES)));
                            if k == 0 { x } else { x.rotate(V::load(w), V::load(w.add(V::LANES))) }
                        }),
                    )
                }));
                let store = inline!(|q: usize, y: V| y.store(a.output.add(q * M + first)));
                Radix::<R>::run(leaving, inline!(|j: usize| x[j]), store);
            });
            unroll!(i < M.div_ceil(V::LANES), fewest => { across((i * V::LANES).min(M - V::LANES)); });
        }
    }
}

/// The definition, for any length up to [`MAX_ODD`], with consecutive frequencies as lanes.
///
/// With s, d = x[j] ± x[n-j], the sums of (s.re, d.im) and of (s.im, d.re) times (cos, -sin) hold
/// the four real sums that make X[k] and X[n-k]. The table has w^(jk) for each strip of k from 1,
/// and each j from 1.
pub(super) struct Definition;

impl<T: Float> Kernel<T> for Definition {
    type Arguments = ShortArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(a: &ShortArguments<T>) {
        // SAFETY: the arguments' promise.
        let gain = unsafe { *a.gain };
        let (n, half, lanes) = (a.len, a.len / 2, V::LANES);
        let (strips, finish) = (Strips::new(lanes, half, 0), Finish::<V>::new(gain));
        let conj = V::pair(T::one(), -T::one());
        let mut folded = MaybeUninit::<[[Complex<T>; MAX_ODD / 2]; 2]>::uninit();
        let p = folded.as_mut_ptr().cast::<Complex<T>>();
        // SAFETY: lanes <= half <= MAX_ODD / 2; the strips fill `half` of each fold before use.
        unsafe {
            let (q, first) = (p.add(MAX_ODD / 2), *a.input);
            for strip in 0..strips.count {
                let j = strips.spacing.offset(strip);
                let low = V::load(a.input.add(1 + j));
                let high = V::load(a.input.add(n - lanes - j)).reverse();
                high.mul_add(conj, low).store(p.add(j));
                high.neg_mul_add(conj, low).swap().store(q.add(j));
            }
            let (zero, start) = (V::splat(T::zero()), V::pair(first.re, first.im));
            let mut total = Complex::default();
            for pair in 0..strips.count.div_ceil(2) {
                // Two strips share the broadcasts; an odd one out is summed twice.
                let both = [2 * pair, (2 * pair + 1).min(strips.count - 1)];
                let mut sums = [(zero, zero); 2];
                total = first;
                for j in 0..half {
                    let (p, q) = (*p.add(j), *q.add(j));
                    // The middle term of an even length is in the folds twice.
                    let weight = if 2 * j + 2 == n { T::from_f64(0.5) } else { T::one() };
                    total += Complex::new(p.re, q.re) * weight;
                    for i in 0..2 {
                        let w = V::load(a.table.add((both[i] * half + j) * lanes));
                        sums[i].0 = V::pair(p.re, p.im).mul_add(w, sums[i].0);
                        sums[i].1 = V::pair(q.re, q.im).mul_add(w, sums[i].1);
                    }
                }
                for i in 0..2 {
                    let (u, v) = sums[i];
                    let (low, high) = finish.pair(u.blend(v.swap()).add(start), v.swap().blend(u));
                    let k = strips.spacing.offset(both[i]);
                    high.reverse().store(a.output.add(n - lanes - k));
                    low.store(a.output.add(1 + k));
                }
            }
            *a.output = Complex::new(total.re * gain.scale.re, total.im * gain.scale.im);
        }
    }
}

pub(crate) struct Short<T> {
    entries: ShortEntries<T>,
    len: usize,
    table: Buffer<Complex<T>>,
}

impl<T: Float> Short<T> {
    /// The transform of one or two radices, if it fits in the registers.
    pub(crate) fn in_registers(kernels: &Kernels<T>, radices: &[usize]) -> Result<Option<Self>> {
        let Some(entries) = kernels.short(radices) else { return Ok(None) };
        let (len, lanes) = (radices.iter().product(), kernels.lanes);
        let (roots, width) = (Roots::new(len)?, radices.get(1).map_or(0, |&r| r));
        let table = Buffer::table(radices[0], 2 * width, |k, i| {
            let w: Complex<T> = roots.get(k * (i / (2 * lanes) * lanes + i % lanes));
            let part = if i / lanes % 2 == 0 { w.re } else { w.im };
            Complex::new(part, part)
        })?;
        Ok(Some(Self { entries, len, table }))
    }

    /// The transform by its definition.
    pub(crate) fn direct(kernels: &Kernels<T>, len: usize) -> Result<Self> {
        let (half, lanes) = (len / 2, kernels.lanes);
        assert!(half >= lanes && len <= MAX_ODD);
        let (roots, strips) = (Roots::new(len)?, Strips::new(lanes, half, 0));
        let circle: Vec<Complex<T>> = (0..len).map(|k| roots.get(k)).collect();
        let table = Buffer::table(strips.count * half, lanes, |row, l| {
            let (j, k) = (1 + row % half, 1 + strips.spacing.offset(row / half) + l);
            circle[j * k % len] * T::from_f64(if 2 * j == len { 0.5 } else { 1.0 })
        })?;
        Ok(Self { entries: [kernels.definition; 2], len, table })
    }

    #[inline]
    pub(crate) fn run(&self, io: Io<'_, Complex<T>>, gain: &Gain<T>) {
        let entry = self.entries[usize::from(gain.plain)];
        let (input, output) = io.pointers(self.len);
        let table = self.table.as_ptr();
        // SAFETY: `pointers` checked the lengths, and the table was made for the kernel.
        unsafe { entry(&ShortArguments { input, output, table, len: self.len, gain }) }
    }
}
