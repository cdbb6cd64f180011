//! Vectors of interleaved complex numbers, and the CPUs that have them.
//!
//! A back end is a thin file of intrinsics that implements [`Vector`]; it holds no algorithm.
//! Its methods are safe to call, though they need instructions that not every CPU has, because
//! code is generic over vectors only below [`Vector::enter`], whose caller holds a [`Token`].

#![allow(unsafe_code)]
#![cfg_attr(any(quick_build, test), allow(dead_code))]

/// Implements vector methods that are one expression each.
macro_rules! methods {
    ($($name:ident($($argument:ident $(: $type:ty)?),*) => $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name($($argument $(: $type)?),*) -> Self {
            // SAFETY: a vector is only used below its `enter`, where the CPU has its instructions.
            Self(unsafe { $body })
        }
    )*};
}

/// Implements the entrance and the memory accesses of a vector.
macro_rules! accesses {
    ($(features: $features:literal,)? load: $load:expr, store: $store:expr, stream: $stream:expr) => {
        $(#[target_feature(enable = $features)])?
        unsafe fn enter<K: super::Kernel<Self::Real>>(arguments: &K::Arguments) {
            // SAFETY: the caller's promises are the kernel's.
            unsafe { K::run::<Self>(arguments) }
        }
        #[inline(always)]
        unsafe fn load(from: *const crate::Complex<Self::Real>) -> Self {
            // SAFETY: the caller promises `LANES` readable elements.
            Self(unsafe { $load(from.cast()) })
        }
        #[inline(always)]
        unsafe fn store(self, to: *mut crate::Complex<Self::Real>) {
            // SAFETY: the caller promises `LANES` writable elements.
            unsafe { $store(to.cast(), self.0) }
        }
        #[inline(always)]
        unsafe fn stream(self, to: *mut crate::Complex<Self::Real>) {
            // SAFETY: the caller promises `LANES` writable elements, aligned to the vector.
            unsafe { $stream(to.cast(), self.0) }
        }
    };
}

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
mod backend;
mod cpu;
pub(crate) mod hint;
pub(crate) mod integer;
mod lanes;
#[cfg(target_arch = "aarch64")]
pub(crate) mod neon;
#[cfg(feature = "threads")]
pub(crate) mod placement;
pub(crate) mod portable;
mod single;

pub use backend::Backend;
pub(crate) use backend::Token;
pub use cpu::Cpu;
pub(crate) use lanes::{Lanes, Loop, MAX_REALS, Reals, Scalar, Words};
pub(crate) use single::Single;

use crate::{Complex, Float};

/// The most complex numbers that any vector holds.
pub(crate) const MAX_LANES: usize = 8;

/// What a butterfly needs of its values. Operations treat real and imaginary parts alike.
pub(crate) trait Arithmetic: Copy {
    type Real: Float;

    /// `re + i·im` in every lane.
    fn pair(re: Self::Real, im: Self::Real) -> Self;
    /// `value` in every part.
    fn splat(value: Self::Real) -> Self;
    fn add(self, b: Self) -> Self;
    fn sub(self, b: Self) -> Self;
    fn mul(self, b: Self) -> Self;
    /// `self·b + c`
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `self·b - c`
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// `c - self·b`
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    /// Exchanges the real and imaginary part of each lane.
    fn swap(self) -> Self;
}

/// [`LANES`](Self::LANES) complex numbers in one register.
pub(crate) trait Vector: Arithmetic {
    const LANES: usize;
    /// How many of these the register file holds.
    const REGISTERS: usize;

    /// Runs a kernel with this vector's instructions enabled.
    ///
    /// # Safety
    /// The CPU has those instructions, and the arguments are as the kernel demands.
    unsafe fn enter<K: Kernel<Self::Real>>(arguments: &K::Arguments);

    /// # Safety
    /// `LANES` elements at `from` are readable; any alignment will do.
    unsafe fn load(from: *const Complex<Self::Real>) -> Self;
    /// # Safety
    /// `LANES` elements at `to` are writable; any alignment will do.
    unsafe fn store(self, to: *mut Complex<Self::Real>);
    /// Stores past the caches.
    ///
    /// # Safety
    /// As for `store`, but `to` is aligned to the vector's size, and [`hint::fence`] follows.
    unsafe fn stream(self, to: *mut Complex<Self::Real>);

    /// Each lane's real part, in both of its places.
    fn reals(self) -> Self;
    /// Each lane's imaginary part, in both of its places.
    fn imaginaries(self) -> Self;
    /// The real parts of `self` with the imaginary parts of `b`.
    fn blend(self, b: Self) -> Self;
    /// The lanes in reverse order.
    fn reverse(self) -> Self;
    /// Takes `self` as reals, and moves the one at i to i ^ `mask`, which is best a constant.
    fn flip(self, mask: usize) -> Self;
    /// Takes `self` and `b` as reals, and interleaves their first halves.
    fn zip_low(self, b: Self) -> Self;
    /// Takes `self` and `b` as reals, and interleaves their second halves.
    fn zip_high(self, b: Self) -> Self;
    /// The real parts of `self`, then those of `b`.
    fn unzip_re(self, b: Self) -> Self;
    /// The imaginary parts of `self`, then those of `b`.
    fn unzip_im(self, b: Self) -> Self;
    /// Transposes the square of the first `LANES` vectors.
    fn transpose(rows: &mut [Self; MAX_LANES]);

    /// The complex product with `re + i·im`, whose parts are each given twice per lane.
    #[inline(always)]
    fn rotate(self, re: Self, im: Self) -> Self {
        self.mul_add(re, self.swap().mul(im.conj_left()))
    }
    /// The complex product with `re - i·im`.
    #[inline(always)]
    fn rotate_back(self, re: Self, im: Self) -> Self {
        self.mul_sub(re, self.swap().mul(im.conj_left()))
    }
    /// The complex product, lane by lane.
    #[inline(always)]
    fn times(self, w: Self) -> Self {
        self.rotate(w.reals(), w.imaginaries())
    }
    /// Exchanges the imaginary parts of `self` with the real parts of `b`.
    #[inline(always)]
    fn exchange(self, b: Self) -> [Self; 2] {
        [self.blend(b.reals()), self.imaginaries().blend(b)]
    }
    /// The same, where no other shuffle follows that the compiler could merge it with.
    #[inline(always)]
    fn exchange_alone(self, b: Self) -> [Self; 2] {
        self.exchange(b)
    }
    /// Negates the real parts.
    #[inline(always)]
    fn conj_left(self) -> Self {
        self.mul(Self::pair(Self::Real::from_f64(-1.0), Self::Real::from_f64(1.0)))
    }
}

/// A loop that is written once, for any vector.
pub(crate) trait Kernel<T: Float> {
    type Arguments;

    /// Implementations are `#[inline(always)]`, as is all that they call: only code inlined into
    /// [`Vector::enter`] is compiled with the vector's instructions.
    ///
    /// # Safety
    /// The pointers in `arguments` are valid as their fields say.
    unsafe fn run<V: Vector<Real = T>>(arguments: &Self::Arguments);
}

/// A kernel, compiled for one vector.
pub(crate) type Entry<A> = unsafe fn(&A);

#[cfg(test)]
mod tests;
