//! Vectors of plain numbers, for the transforms that have no use for complex ones.
//!
//! Floats ride in the complex [`Vector`]s. Integers, and the ends of loops, are arrays, which the
//! compiler vectorises with the instructions that it may assume.

use std::marker::PhantomData;

use super::{Kernel, MAX_LANES, Vector};
use crate::Float;
use crate::sample::sealed::Element;

/// The most numbers that any [`Lanes`] holds.
pub(crate) const MAX_REALS: usize = 2 * MAX_LANES;

/// [`LANES`](Self::LANES) numbers, under the same rules as a [`Vector`].
pub(crate) trait Lanes: Copy {
    type Element: Element;
    const LANES: usize;
    /// How many of these a kernel should hold at once.
    const HELD: usize;

    /// # Safety
    /// As for [`Vector::enter`].
    unsafe fn enter<K: Loop<Self::Element>>(arguments: &K::Arguments);
    /// # Safety
    /// `LANES` elements at `from` are readable; any alignment will do.
    unsafe fn load(from: *const Self::Element) -> Self;
    /// # Safety
    /// `LANES` elements at `to` are writable; any alignment will do.
    unsafe fn store(self, to: *mut Self::Element);

    fn splat(value: Self::Element) -> Self;
    fn add(self, b: Self) -> Self;
    fn sub(self, b: Self) -> Self;
    fn mul(self, b: Self) -> Self;
    /// `self·b + c`
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `c - self·b`
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    fn halved(self) -> Self;
    /// Moves lane i to i ^ `mask`, which is best a constant.
    fn flip(self, mask: usize) -> Self;
    /// Interleaves two vectors.
    fn zip(self, b: Self) -> [Self; 2];
    /// The even lanes of two vectors, and the odd ones.
    fn unzip(self, b: Self) -> [Self; 2];
    /// Transposes the square of the first `LANES` vectors.
    fn transpose(rows: &mut [Self; MAX_REALS]);

    #[inline(always)]
    fn reverse(self) -> Self {
        self.flip(Self::LANES - 1)
    }

    /// The first `LANES` of some constants.
    #[inline(always)]
    fn first_of(values: &[Self::Element; MAX_REALS]) -> Self {
        // SAFETY: no vector is longer than the array.
        unsafe { Self::load(values.as_ptr()) }
    }
}

/// A loop that is written once, for any [`Lanes`]; otherwise like a [`Kernel`].
pub(crate) trait Loop<E: Element> {
    type Arguments;

    /// # Safety
    /// The pointers in `arguments` are valid as their fields say.
    unsafe fn run<L: Lanes<Element = E>>(arguments: &Self::Arguments);
}

/// A loop, as a kernel for the entrance of a vector.
struct OnReals<K>(PhantomData<K>);

impl<T: Float, K: Loop<T>> Kernel<T> for OnReals<K> {
    type Arguments = K::Arguments;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(arguments: &K::Arguments) {
        // SAFETY: the caller's promise.
        unsafe { K::run::<Reals<V>>(arguments) }
    }
}

/// The real and imaginary parts of a vector, as lanes of their own.
#[derive(Clone, Copy)]
pub(crate) struct Reals<V>(V);

impl<V: Vector> Lanes for Reals<V> {
    type Element = V::Real;
    const LANES: usize = 2 * V::LANES;
    const HELD: usize = V::REGISTERS / 2;

    #[inline(always)]
    unsafe fn enter<K: Loop<V::Real>>(arguments: &K::Arguments) {
        // SAFETY: the caller's promise.
        unsafe { V::enter::<OnReals<K>>(arguments) }
    }
    #[inline(always)]
    unsafe fn load(from: *const V::Real) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { V::load(from.cast()) })
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut V::Real) {
        // SAFETY: the caller's promise.
        unsafe { self.0.store(to.cast()) }
    }
    methods! {
        splat(value: V::Real) => V::splat(value);
        add(self, b: Self) => self.0.add(b.0);
        sub(self, b: Self) => self.0.sub(b.0);
        mul(self, b: Self) => self.0.mul(b.0);
        mul_add(self, b: Self, c: Self) => self.0.mul_add(b.0, c.0);
        neg_mul_add(self, b: Self, c: Self) => self.0.neg_mul_add(b.0, c.0);
        halved(self) => self.0.mul(V::splat(V::Real::from_f64(0.5)));
        flip(self, mask: usize) => self.0.flip(mask);
    }
    #[inline(always)]
    fn zip(self, b: Self) -> [Self; 2] {
        [Self(self.0.zip_low(b.0)), Self(self.0.zip_high(b.0))]
    }
    #[inline(always)]
    fn unzip(self, b: Self) -> [Self; 2] {
        [Self(self.0.unzip_re(b.0)), Self(self.0.unzip_im(b.0))]
    }

    /// Transposes 2×2 squares, and then the two squares of the pairs that this makes.
    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_REALS]) {
        let (mut even, mut odd) = ([rows[0].0; MAX_LANES], [rows[0].0; MAX_LANES]);
        macro_rules! each {
            ($i:ident => $body:expr) => { each!($i => $body, 0 1 2 3 4 5 6 7) };
            ($i:ident => $body:expr, $($index:literal)*) => {$(if const { $index < V::LANES } {
                let $i = $index;
                $body;
            })*};
        }
        each!(i => [even[i], odd[i]] = rows[2 * i].0.exchange_alone(rows[2 * i + 1].0));
        V::transpose(&mut even);
        V::transpose(&mut odd);
        each!(i => (rows[2 * i], rows[2 * i + 1]) = (Self(even[i]), Self(odd[i])));
    }
}

/// An array, for any CPU.
#[derive(Clone, Copy)]
pub(crate) struct Words<E, const N: usize>([E; N]);

/// One number.
pub(crate) type Scalar<E> = Words<E, 1>;

/// The array whose lane `$i` is `$value`.
macro_rules! words {
    ($i:ident => $value:expr) => {{
        let (mut words, mut $i) = ([E::UNITS[0]; N], 0);
        while $i < N {
            words[$i] = $value;
            $i += 1;
        }
        Words(words)
    }};
}

macro_rules! lane_by_lane {
    ($($name:ident($($argument:ident $(: $type:ty)?),*) $i:ident => $value:expr;)*) => {$(
        #[inline(always)]
        fn $name($($argument $(: $type)?),*) -> Self {
            words!($i => $value)
        }
    )*};
}

impl<E: Element, const N: usize> Lanes for Words<E, N> {
    type Element = E;
    const LANES: usize = N;
    const HELD: usize = if N == 1 { 2 } else { 4 };

    unsafe fn enter<K: Loop<E>>(arguments: &K::Arguments) {
        // SAFETY: the caller's promise.
        unsafe { K::run::<Self>(arguments) }
    }
    #[inline(always)]
    unsafe fn load(from: *const E) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { from.cast::<[E; N]>().read() })
    }
    #[inline(always)]
    unsafe fn store(self, to: *mut E) {
        // SAFETY: the caller's promise.
        unsafe { to.cast::<[E; N]>().write(self.0) }
    }
    lane_by_lane! {
        splat(value: E) i => value;
        add(self, b: Self) i => self.0[i].plus(b.0[i]);
        sub(self, b: Self) i => self.0[i].minus(b.0[i]);
        mul(self, b: Self) i => self.0[i].times(b.0[i]);
        mul_add(self, b: Self, c: Self) i => self.0[i].times(b.0[i]).plus(c.0[i]);
        neg_mul_add(self, b: Self, c: Self) i => c.0[i].minus(self.0[i].times(b.0[i]));
        halved(self) i => self.0[i].halved();
        flip(self, mask: usize) i => self.0[(i ^ mask) % N];
    }
    #[inline(always)]
    fn zip(self, b: Self) -> [Self; 2] {
        let both = [self.0, b.0];
        [words!(i => both[i % 2][i / 2]), words!(i => both[(N + i) % 2][(N + i) / 2])]
    }
    #[inline(always)]
    fn unzip(self, b: Self) -> [Self; 2] {
        let both = [self.0, b.0];
        [
            words!(i => both[2 * i / N][2 * i % N]),
            words!(i => both[(2 * i + 1) / N][(2 * i + 1) % N]),
        ]
    }
    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_REALS]) {
        let before = *rows;
        for (column, row) in rows[..N].iter_mut().enumerate() {
            *row = words!(i => before[i].0[column]);
        }
    }
}
