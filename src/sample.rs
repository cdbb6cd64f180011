//! The element types: two precisions, real or complex.

use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex;
use wide::bytemuck::{self, Pod};

pub(crate) mod sealed {
    pub trait Sample {}

    /// What the lanes of a vector can hold. Integers wrap around.
    pub trait Element: wide::bytemuck::Pod + PartialEq + Send + Sync {
        const IS_INTEGER: bool;
        /// 1 and -1.
        const UNITS: [Self; 2];
        fn nearest(value: f64) -> Self;
        fn plus(self, b: Self) -> Self;
        fn minus(self, b: Self) -> Self;
        fn times(self, b: Self) -> Self;
        /// An integer's half is rounded down.
        fn halved(self) -> Self;
    }

    pub trait Vectorised: Element {
        /// The kernels of a back end that work on rows of this element.
        fn row_kernels(token: crate::simd::Token) -> &'static crate::kernel::RowKernels<Self>;
    }

    pub trait Float: Vectorised {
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

/// What the integer transforms work on: `i16`, `i32` or `i64`. It is sealed.
///
/// ```
/// use radixon::{Integer, Planner};
///
/// fn pyramid<I: Integer>(data: &mut [I]) -> radixon::Result<()> {
///     Planner::new().integer_haar(data.len())?.forward(data)
/// }
/// let mut pair = [1_i16, 2];
/// pyramid(&mut pair)?;
/// assert_eq!(pair, [1, -1]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub trait Integer: sealed::Vectorised + Debug + Default + Ord + Into<i64> {}

impl Integer for i16 {}
impl Integer for i32 {}
impl Integer for i64 {}

macro_rules! elements {
    ($($type:ty),*; $is_integer:literal, |$a:ident, $b:ident| $($name:ident: $body:expr),*; $half:expr) => {
        elements!(@each [$($type),*] {
            const IS_INTEGER: bool = $is_integer;
            const UNITS: [Self; 2] = [1 as Self, -1 as Self];
            #[inline(always)]
            fn nearest(value: f64) -> Self {
                value as Self
            }
            $(#[inline(always)]
            fn $name(self, $b: Self) -> Self {
                let $a = self;
                $body
            })*
            #[inline(always)]
            fn halved(self) -> Self {
                let $a = self;
                $half
            }
        });
    };
    (@each [$($type:ty),*] $items:tt) => { $(impl sealed::Element for $type $items)* };
}
elements!(f32, f64; false, |a, b| plus: a + b, minus: a - b, times: a * b; a * 0.5);
elements! {
    i16, i32, i64, i128; true,
    |a, b| plus: a.wrapping_add(b), minus: a.wrapping_sub(b), times: a.wrapping_mul(b); a >> 1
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
