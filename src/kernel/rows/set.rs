//! The row kernels, compiled for every vector and element.

use super::Steps;
use super::fold::{self, Each, FoldArguments};
use super::network::{GRAY, MOVED, PLAIN, Pass, PassArguments, UNGRAY};
use super::pyramid::{LevelArguments, Levels};
use super::shuffle::{ShuffleArguments, ShuffleTiles};
use super::tiles::{TileArguments, Tiles};
use crate::sample::sealed::{Element, Vectorised};
use crate::simd::{self, Entry, Lanes, Reals, Scalar, Token, Words};

/// A Walsh pass: of each kind.
pub(super) type Passes<E> = [Entry<Steps<E, PassArguments<E>>>; 4];
/// A kernel forward and back.
pub(super) type Pair<E, Own> = [Entry<Steps<E, Own>>; 2];
/// Each kind of [`Fold`](super::Fold) step.
type Folds<E> = [Pair<E, FoldArguments<E>>; 4];

/// The row kernels for one vector. A reference to it proves that the CPU can run them.
pub struct RowKernels<E: 'static> {
    pub(crate) lanes: usize,
    /// The next narrower vector; the last has one lane.
    narrower: Option<&'static Self>,
    /// By the logarithm of the radix.
    pub(super) passes: [Option<Passes<E>>; 5],
    /// By the logarithm of the number of vectors.
    pub(super) leaves: [Option<Passes<E>>; 5],
    pub(super) shuffle: Entry<Steps<E, ShuffleArguments>>,
    pub(super) tiles: Entry<TileArguments<E>>,
    /// By the number of levels less one.
    pub(super) levels: [Pair<E, LevelArguments<E>>; 3],
    /// Only for vectors of floats.
    pub(super) folds: Option<Folds<E>>,
}

impl<E: Element> RowKernels<E> {
    const fn of<L: Lanes<Element = E>>(narrower: Option<&'static Self>) -> Self {
        macro_rules! passes {
            ($leaf:literal: $($radix:literal if $wanted:literal),*) => {[$(
                if $wanted && $radix <= L::HELD {
                    Some([
                        L::enter::<Pass<$radix, PLAIN, $leaf>>,
                        L::enter::<Pass<$radix, GRAY, $leaf>>,
                        L::enter::<Pass<$radix, UNGRAY, $leaf>>,
                        L::enter::<Pass<$radix, MOVED, $leaf>>,
                    ])
                } else {
                    None
                }
            ),*]};
        }
        macro_rules! levels {
            ($($vectors:literal)*) => {
                [$([L::enter::<Levels<$vectors, false>>, L::enter::<Levels<$vectors, true>>]),*]
            };
        }
        Self {
            lanes: L::LANES,
            narrower,
            passes: passes!(false: 1 if false, 2 if true, 4 if true, 8 if true, 16 if true),
            leaves: passes!(true: 1 if true, 2 if false, 4 if false, 8 if true, 16 if true),
            shuffle: L::enter::<ShuffleTiles>,
            tiles: L::enter::<Tiles>,
            levels: levels!(2 4 8),
            folds: None,
        }
    }

    const fn with_folds<L: Lanes<Element = E>>(narrower: &'static Self) -> Self {
        macro_rules! folds {
            ($($step:ident $(, $flag:literal)?;)*) => {[$([
                L::enter::<Each<fold::$step<false $(, $flag)?>>>,
                L::enter::<Each<fold::$step<true $(, $flag)?>>>,
            ]),*]};
        }
        let folds: Folds<E> = folds!(Reorder; Quarters, false; Quarters, true; Ends;);
        Self { folds: Some(folds), ..Self::of::<L>(Some(narrower)) }
    }
}

impl<E> RowKernels<E> {
    /// This set and the narrower ones, widest first.
    pub(crate) fn widths(&'static self) -> impl Iterator<Item = &'static Self> {
        std::iter::successors(Some(self), |kernels| kernels.narrower)
    }

    /// The radices of its Walsh passes.
    pub(crate) fn radices(&self) -> impl Iterator<Item = usize> {
        (0..self.passes.len()).filter(|&bits| self.passes[bits].is_some()).map(|bits| 1 << bits)
    }

    /// The lengths of the Walsh transforms that it does in registers.
    pub(crate) fn leaves(&self) -> impl Iterator<Item = usize> {
        let vectors = (0..self.leaves.len()).filter(|&bits| self.leaves[bits].is_some());
        vectors.map(|bits| self.lanes << bits)
    }
}

macro_rules! floats {
    ($($float:ident: $vector:ident),*) => {$(
        impl Vectorised for $float {
            fn row_kernels(token: Token) -> &'static RowKernels<Self> {
                type Set = RowKernels<$float>;
                static SCALAR: Set = Set::of::<Scalar<$float>>(None);
                static PORTABLE: Set = Set::with_folds::<Reals<simd::portable::$vector>>(&SCALAR);
                #[cfg(all(target_arch = "x86_64", not(any(quick_build, test))))]
                static AVX2: Set = Set::with_folds::<Reals<simd::avx2::$vector>>(&PORTABLE);
                #[cfg(all(target_arch = "x86_64", not(any(quick_build, test))))]
                static AVX512: Set = Set::with_folds::<Reals<simd::avx512::$vector>>(&AVX2);
                #[cfg(target_arch = "aarch64")]
                static NEON: Set = Set::with_folds::<Reals<simd::neon::$vector>>(&SCALAR);
                match token.backend() {
                    #[cfg(all(target_arch = "x86_64", not(any(quick_build, test))))]
                    crate::Backend::Avx512 => &AVX512,
                    #[cfg(all(target_arch = "x86_64", not(any(quick_build, test))))]
                    crate::Backend::Avx2 => &AVX2,
                    #[cfg(target_arch = "aarch64")]
                    crate::Backend::Neon => &NEON,
                    _ => &PORTABLE,
                }
            }
        }
    )*};
}
floats!(f32: F32, f64: F64);

/// Integers have one vector for all back ends: each set of kernels more is seconds of compiling.
macro_rules! integers {
    ($($integer:ident: $lanes:literal),*) => {$(
        impl Vectorised for $integer {
            fn row_kernels(_: Token) -> &'static RowKernels<Self> {
                type Set = RowKernels<$integer>;
                static SCALAR: Set = Set::of::<Scalar<$integer>>(None);
                static VECTOR: Set = Set::of::<Words<$integer, $lanes>>(Some(&SCALAR));
                &VECTOR
            }
        }
    )*};
}
integers!(i16: 8, i32: 4, i64: 2);

/// For the exact dyadic convolution of `i64`s.
impl Vectorised for i128 {
    fn row_kernels(_: Token) -> &'static RowKernels<Self> {
        static SCALAR: RowKernels<i128> = RowKernels::of::<Scalar<i128>>(None);
        &SCALAR
    }
}
