//! The element types: two precisions, real or complex.

use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex;
use wide::bytemuck::{self, Pod};

pub(crate) mod sealed {
    pub trait Sample {}

    pub trait Float: Sized {
        /// The kernels of a back end, in this precision.
        fn kernels(token: crate::simd::Token) -> &'static crate::kernel::Kernels<Self>;
    }
}

/// What can be convolved: `f32`, `f64`, and [`Complex`] of either. It is sealed.
///
/// ```
/// use radixon::{Complex, Sample};
///
/// fn energy<S: Sample>(x: S) -> S::Real {
///     (x * x.conj()).re()
/// }
/// assert_eq!(energy(Complex::new(3.0_f32, 4.0)), energy(5.0_f32));
/// ```
pub trait Sample:
    sealed::Sample
    + Pod
    + Default
    + Debug
    + PartialEq
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    /// The type of each part.
    type Real: Float;
    /// Whether there is an imaginary part.
    const IS_COMPLEX: bool;
    /// Makes a sample; a real one drops `im`.
    fn from_parts(re: Self::Real, im: Self::Real) -> Self;
    /// The real part.
    fn re(self) -> Self::Real;
    /// The imaginary part, which is zero for a real sample.
    fn im(self) -> Self::Real;
    /// The complex conjugate.
    fn conj(self) -> Self {
        Self::from_parts(self.re(), -self.im())
    }
}

/// A precision: `f32` or `f64`. It is sealed.
///
/// ```
/// use radixon::Float;
///
/// fn half<T: Float>(x: T) -> T {
///     x * T::from_f64(0.5)
/// }
/// assert_eq!(half(3.0_f32).to_f64(), half(3.0_f64));
/// ```
pub trait Float: sealed::Float + Sample<Real = Self> + num_traits::NumAssign + PartialOrd {
    /// The nearest value to `value`.
    fn from_f64(value: f64) -> Self;
    /// The same value as an `f64`.
    fn to_f64(self) -> f64;
}

macro_rules! real {
    ($($float:ty),*) => {$(
        impl sealed::Sample for $float {}

        impl Sample for $float {
            type Real = Self;
            const IS_COMPLEX: bool = false;
            #[inline(always)]
            fn from_parts(re: Self, _: Self) -> Self {
                re
            }
            #[inline(always)]
            fn re(self) -> Self {
                self
            }
            #[inline(always)]
            fn im(self) -> Self {
                0.0
            }
        }

        impl Float for $float {
            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn to_f64(self) -> f64 {
                self.into()
            }
        }
    )*};
}
real!(f32, f64);

impl<T: Float> sealed::Sample for Complex<T> {}

impl<T: Float> Sample for Complex<T> {
    type Real = T;
    const IS_COMPLEX: bool = true;
    #[inline(always)]
    fn from_parts(re: T, im: T) -> Self {
        Self { re, im }
    }
    #[inline(always)]
    fn re(self) -> T {
        self.re
    }
    #[inline(always)]
    fn im(self) -> T {
        self.im
    }
}

/// The parts of `samples`, in memory order.
pub(crate) fn scalars<S: Sample>(samples: &[S]) -> &[S::Real] {
    bytemuck::cast_slice(samples)
}

/// The parts of `samples`, in memory order.
pub(crate) fn scalars_mut<S: Sample>(samples: &mut [S]) -> &mut [S::Real] {
    bytemuck::cast_slice_mut(samples)
}

/// Complex samples as they are, or an even number of real ones taken in pairs.
pub(crate) fn complexes<S: Sample>(samples: &[S]) -> &[Complex<S::Real>] {
    bytemuck::cast_slice(samples)
}

/// Complex samples as they are, or an even number of real ones taken in pairs.
pub(crate) fn complexes_mut<S: Sample>(samples: &mut [S]) -> &mut [Complex<S::Real>] {
    bytemuck::cast_slice_mut(samples)
}
