//! Butterflies: short DFTs on whole vectors, unrolled in registers.
//!
//! A DFT is linear over the reals, so each one runs as a *real* transform that takes a vector for
//! a number, and yields C[k] = Σ x[j]·cos(2πjk/R) and S[k] = -Σ x[j]·sin(2πjk/R). Only the last
//! step needs a shuffle:
//!
//! ```text
//! X[k] = C[k] + i·S[k]        X[R-k] = C[k] - i·S[k]
//! ```
//!
//! That step also sets the direction and the scale, so one copy serves forward and inverse.
//! Inputs come from `load(j)` and outputs go to `store(k, value)`, after the last load.

use std::mem::MaybeUninit;

use super::roots::circle;
use crate::simd::Arithmetic;
use crate::{Complex, Float};

/// The largest radix of [`any_odd`].
pub(crate) const MAX_ODD: usize = 127;

/// A direction and a scale for a butterfly, which computes `DFT_sign(x)`, and multiplies the real
/// parts by `scale.re` and the imaginary ones by `scale.im`.
///
/// An inverse transform is conj(DFT(conj x)), so that all passes and tables are forward ones:
/// its first butterflies take [`Gain::entering`] and its last ones [`Gain::leaving`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gain<T> {
    /// 1 for the forward direction, -1 for the inverse.
    pub(crate) sign: T,
    pub(crate) scale: Complex<T>,
    /// Set only if it is forward and unscaled.
    pub(crate) plain: bool,
}

impl<T: Float> Gain<T> {
    #[inline(always)]
    pub(crate) fn forward(scale: T) -> Self {
        Self { sign: T::one(), scale: Complex::new(scale, scale), plain: scale == T::one() }
    }

    #[inline(always)]
    pub(crate) fn inverse(scale: T) -> Self {
        Self { sign: -T::one(), scale: Complex::new(scale, scale), plain: false }
    }

    /// The same direction, without scaling.
    #[inline(always)]
    pub(crate) fn unscaled(self) -> Self {
        Self { sign: self.sign, plain: self.sign > T::zero(), ..Self::forward(T::one()) }
    }

    /// Conjugates the input of an inverse: DFT(conj x) = conj(inverse DFT(x)).
    #[inline(always)]
    pub(crate) fn entering(self) -> Self {
        Self { scale: Complex::new(T::one(), self.sign), ..self }
    }

    /// Scales the output, and conjugates that of an inverse.
    #[inline(always)]
    pub(crate) fn leaving(self) -> Self {
        Self {
            sign: T::one(),
            scale: Complex::new(self.scale.re, self.scale.im * self.sign),
            ..self
        }
    }
}

/// A [`Gain`] in registers.
#[derive(Clone, Copy)]
pub(crate) struct Finish<V> {
    scale: V,
    /// ±i, as the factors for a swapped vector.
    turn: V,
    scaled_turn: V,
}

impl<V: Arithmetic> Finish<V> {
    #[inline(always)]
    pub(crate) fn new(gain: Gain<V::Real>) -> Self {
        // A pair loaded at once from two recent stores would wait for both to reach the cache.
        let pair = inline!(|re, im| V::pair(V::Real::from_f64(re), V::Real::from_f64(im)));
        let (re, im, sign) =
            (V::splat(gain.scale.re), V::splat(gain.scale.im), V::splat(gain.sign));
        let (scale, turn) =
            (re.mul_add(pair(1.0, 0.0), im.mul(pair(0.0, 1.0))), sign.mul(pair(-1.0, 1.0)));
        Self { scale, turn, scaled_turn: scale.mul(turn) }
    }

    #[inline(always)]
    fn unscaled(sign: f64) -> Self {
        let turn = V::pair(V::Real::from_f64(-sign), V::Real::from_f64(sign));
        Self { scale: constant(1.0), turn, scaled_turn: turn }
    }

    #[inline(always)]
    pub(crate) fn forward() -> Self {
        Self::unscaled(1.0)
    }

    #[inline(always)]
    pub(crate) fn inverse() -> Self {
        Self::unscaled(-1.0)
    }

    /// X[k] and X[R-k] from C[k] and S[k].
    #[inline(always)]
    pub(crate) fn pair(self, c: V, s: V) -> (V, V) {
        let (c, s) = (c.mul(self.scale), s.swap());
        (s.mul_add(self.scaled_turn, c), s.neg_mul_add(self.scaled_turn, c))
    }
}

/// Names a butterfly by its radix.
pub(crate) struct Radix<const R: usize>;

/// The DFT of some vectors.
pub(crate) trait Butterfly {
    fn run<V: Arithmetic>(
        finish: Finish<V>,
        load: impl Fn(usize) -> V,
        store: impl FnMut(usize, V),
    );
}

macro_rules! butterflies {
    ($($($radix:literal)* => |$x:ident| $real:expr;)* coprime: $($r:literal = $a:literal x $b:literal),*) => {
        $($(impl Butterfly for Radix<$radix> {
            #[inline(always)]
            fn run<V: Arithmetic>(finish: Finish<V>, load: impl Fn(usize) -> V, store: impl FnMut(usize, V)) {
                let $x = &inline!(|j: usize| load(j.rem_euclid($radix)));
                from_real::<V, $radix>($real, finish, store);
            }
        })*)*
        $(impl Butterfly for Radix<$r> {
            #[inline(always)]
            fn run<V: Arithmetic>(finish: Finish<V>, load: impl Fn(usize) -> V, store: impl FnMut(usize, V)) {
                coprime::<V, $a, $b>(finish, load, store);
            }
        })*
    };
}
butterflies! {
    1 3 5 7 9 11 13 => |x| real_odd(x);
    2 => |x| real2(x, 0, 1);
    4 => |x| real4(x, 0, 1);
    8 => |x| real8(x, 0, 1);
    16 => |x| real16(x, 0, 1);
    32 => |x| real32(x, 0, 1);
    coprime: 6 = 2 x 3, 10 = 2 x 5, 12 = 4 x 3, 14 = 2 x 7, 15 = 3 x 5, 20 = 4 x 5
}

/// A butterfly on an array.
#[inline(always)]
pub(crate) fn transformed<V: Arithmetic, const R: usize>(finish: Finish<V>, x: [V; R]) -> [V; R]
where
    Radix<R>: Butterfly,
{
    let mut y = x;
    Radix::<R>::run(finish, inline!(|j: usize| x[j]), inline!(|k: usize, value| y[k] = value));
    y
}

/// Good and Thomas: for coprime A and B the indices can be so arranged that no twiddles are needed.
#[inline(always)]
fn coprime<V: Arithmetic, const A: usize, const B: usize>(
    finish: Finish<V>,
    load: impl Fn(usize) -> V,
    mut store: impl FnMut(usize, V),
) where
    Radix<A>: Butterfly,
    Radix<B>: Butterfly,
{
    let one = constant::<V>(1.0);
    let unscaled = Finish { scale: one, turn: finish.turn, scaled_turn: finish.turn };
    let mut middle = [[one; B]; A];
    unroll!(b < B, few => {
        let mut x = [one; A];
        unroll!(a < A, fewest => { x[a] = load((B * a + A * b) % (A * B)); });
        let y = transformed(unscaled, x);
        unroll!(a < A, fewest => { middle[a][b] = y[a]; });
    });
    // The k with k mod A = a and k mod B = b.
    let remainders = const {
        let (mut table, mut k) = ([[0; B]; A], 0);
        while k < A * B {
            table[k % A][k % B] = k;
            k += 1;
        }
        table
    };
    unroll!(a < A, fewest => {
        let y = transformed(finish, middle[a]);
        unroll!(b < B, few => { store(remainders[a][b], y[b]); });
    });
}

/// Makes the outputs of a real transform, laid out as C[0], C[1], ..., C[R/2], ..., S[2], S[1].
#[inline(always)]
fn from_real<V: Arithmetic, const R: usize>(
    real: [V; R],
    finish: Finish<V>,
    mut store: impl FnMut(usize, V),
) {
    store(0, real[0].mul(finish.scale));
    if const { R.is_multiple_of(2) } {
        store(R / 2, real[R / 2].mul(finish.scale));
    }
    unroll!(i < (R - 1) / 2 => {
        let (low, high) = finish.pair(real[i + 1], real[R - 1 - i]);
        store(i + 1, low);
        store(R - 1 - i, high);
    });
}

#[inline(always)]
fn constant<V: Arithmetic>(value: f64) -> V {
    V::splat(V::Real::from_f64(value))
}

/// The definition, with the terms j and R-j taken together.
#[inline(always)]
fn real_odd<V: Arithmetic, const R: usize>(x: &impl Fn(usize) -> V) -> [V; R] {
    let first = x(0);
    let mut folded = [first; R];
    unroll!(i < R / 2, few => {
        let (low, high) = (x(i + 1), x(R - 1 - i));
        (folded[i + 1], folded[R - 1 - i]) = (high.add(low), high.sub(low));
    });
    sums_of_folds(folded)
}

#[inline(always)]
fn sums_of_folds<V: Arithmetic, const R: usize>(folded: [V; R]) -> [V; R] {
    let circle = const { &circle::<R>() };
    let mut out = [folded[0]; R];
    unroll!(i < R / 2, few => {
        let k = i + 1;
        out[0] = out[0].add(folded[k]);
        unroll!(i < R / 2, few => {
            let (j, (cos, sin)) = (i + 1, circle[(i + 1) * k % R]);
            out[k] = folded[j].mul_add(constant(cos), out[k]);
            out[R - k] = match j {
                1 => folded[R - j].mul(constant(sin)),
                _ if sin == 0.0 => out[R - k],
                _ => folded[R - j].mul_add(constant(sin), out[R - k]),
            };
        });
    });
    out
}

#[inline(always)]
fn real1<V: Arithmetic>(x: &impl Fn(usize) -> V, at: usize, _: usize) -> [V; 1] {
    [x(at)]
}

#[inline(always)]
fn real2<V: Arithmetic>(x: &impl Fn(usize) -> V, at: usize, step: usize) -> [V; 2] {
    let (a, b) = (x(at), x(at + step));
    [a.add(b), a.sub(b)]
}

/// Defines the real transform of x[at + j·step] from the next two smaller ones.
macro_rules! split_radix {
    ($($name:ident: $n:literal = $half:ident + 2 $quarter:ident;)*) => {$(
        #[inline(always)]
        fn $name<V: Arithmetic>(x: &impl Fn(usize) -> V, at: usize, step: usize) -> [V; $n] {
            let even = $half(x, at, 2 * step);
            let after = $quarter(x, at + step, 4 * step);
            join(&even, &after, &$quarter(x, at + ($n - 1) * step, 4 * step))
        }
    )*};
}
split_radix! {
    real4: 4 = real2 + 2 real1;
    real8: 8 = real4 + 2 real2;
    real16: 16 = real8 + 2 real4;
    real32: 32 = real16 + 2 real8;
}

/// A split-radix step, X[k] = U[k] + w^k·Z[k] + w^-k·Y[k], from the real transforms of x[2j],
/// x[4j+1] and x[4j-1]. Writing w^k as cos·(1 - i·tan) fuses every product into a sum.
#[inline(always)]
fn join<V: Arithmetic, const N: usize>(u: &[V], z: &[V], y: &[V]) -> [V; N] {
    let circle = const { &circle::<N>() };
    let (half, quarter, eighth) = (N / 2, N / 4, N / 8);
    let mut x = [u[quarter]; N];
    let sum = z[0].add(y[0]);
    (x[0], x[half], x[N - quarter]) = (u[0].add(sum), u[0].sub(sum), y[0].sub(z[0]));

    unroll!(i < N / 8, fewest => {
        let k = i + 1;
        let (cos, tan) = (constant::<V>(circle[k].0), constant::<V>(circle[k].1 / circle[k].0));
        let (sum_re, sum_im);
        let mut cos_im = cos;
        if k == eighth {
            (sum_re, sum_im) = (z[k].add(y[k]), y[k].sub(z[k]));
            // √½ lies almost midway between two f64s. Using both keeps its rounding error from
            // adding up, pass after pass, to a gain.
            cos_im = constant(circle[k].0.next_down());
        } else {
            let m = quarter - k;
            let (z_re, z_im) = (z[m].mul_add(tan, z[k]), z[k].neg_mul_add(tan, z[m]));
            let (y_re, y_im) = (y[m].neg_mul_add(tan, y[k]), y[k].mul_add(tan, y[m]));
            (sum_re, sum_im) = (z_re.add(y_re), z_im.add(y_im));
            let (re, im) = (z_im.sub(y_im), y_re.sub(z_re));
            (x[m], x[N - m]) = (re.neg_mul_add(cos, u[m]), im.mul_add(cos, u[half - m]));
            (x[half - m], x[half + m]) = (re.mul_add(cos, u[m]), im.mul_sub(cos, u[half - m]));
        }
        (x[k], x[N - k]) = (sum_re.mul_add(cos, u[k]), sum_im.mul_add(cos_im, u[half - k]));
        (x[half - k], x[half + k]) = (sum_re.neg_mul_add(cos, u[k]), sum_im.mul_sub(cos_im, u[half - k]));
    });
    x
}

/// How many outputs [`any_odd`] sums at once: enough to hide the latency of a multiply-add.
pub(crate) const ODD_GROUP: usize = 4;

/// The DFT of an odd number of vectors up to [`MAX_ODD`], by the definition, in loops.
///
/// `roots` holds w^(jk) for each group of k from 1, each j from 1 to radix/2, and each k in it.
#[inline(always)]
pub(crate) fn any_odd<V: Arithmetic>(
    radix: usize,
    roots: &[Complex<V::Real>],
    finish: Finish<V>,
    load: impl Fn(usize) -> V,
    mut store: impl FnMut(usize, V),
) {
    let (half, first) = (radix / 2, load(0));
    let (mut total, mut folded) = (first, [const { MaybeUninit::uninit() }; MAX_ODD / 2]);
    for (j, slot) in (1..).zip(&mut folded[..half]) {
        let (low, high) = (load(j), load(radix - j));
        total = total.add(slot.write((low.add(high), low.sub(high))).0);
    }
    store(0, total.mul(finish.scale));
    for (group, roots) in roots.chunks_exact(half * ODD_GROUP).enumerate() {
        let mut sums = [(first, constant::<V>(0.0)); ODD_GROUP];
        for (slot, roots) in folded[..half].iter().zip(roots.chunks_exact(ODD_GROUP)) {
            // SAFETY: the first `half` were written above.
            let (sum, difference): (V, V) = unsafe { slot.assume_init() };
            for (out, w) in sums.iter_mut().zip(roots) {
                *out =
                    (sum.mul_add(V::splat(w.re), out.0), difference.mul_add(V::splat(w.im), out.1));
            }
        }
        unroll!(i < ODD_GROUP, fewest => {
            let k = group * ODD_GROUP + i + 1;
            if k <= half {
                let (low, high) = finish.pair(sums[i].0, sums[i].1);
                store(k, low);
                store(radix - k, high);
            }
        });
    }
}
