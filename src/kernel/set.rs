//! Every kernel, compiled for every vector: tables of function pointers.
//!
//! The tables are statics, so the kernels are instantiated in this crate and not in its users'.
//! A quick build has only the portable ones, as do the unit tests, which run no kernel for its own sake.

use super::butterfly::{MAX_ODD, Radix};
use super::fir::{Fir, FirArguments};
use super::pass::{AnyOdd, FIRST, LAST, MIDDLE, Pass, PassArguments, UNDO};
use super::pointwise::{self, Each, PointArguments};
use super::ring::{self, MiddleArguments, MiddlePass};
use super::short::{Definition, Fused, ShortArguments, Whole};
use super::split::{SplitArguments, SplitPass};
use super::transpose::{TransposeArguments, TransposePass};
use super::turn::{TurnArguments, TurnPass};
use crate::Float;
use crate::simd::{self, Entry, Single, Token, Vector};

/// Calls a macro with the radices that have an unrolled butterfly.
macro_rules! with_radices {
    ($macro:ident) => {
        $macro! { 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 20 32 }
    };
}
pub(super) use with_radices;

macro_rules! list {
    ($($radix:literal)*) => { &[$($radix),*] };
}
/// The radices that have an unrolled butterfly.
pub(crate) const RADICES: &[usize] = with_radices!(list);

/// The size of a table that is indexed by radix.
const SLOTS: usize = 33;
/// The slot there of the odd radices that have none of their own.
const ANY_ODD: usize = 0;

/// A short transform's kernel for any gain, and for the plain one.
pub(super) type ShortEntries<T> = [Entry<ShortArguments<T>>; 2];

/// The kernels for one vector. A reference to it proves that the CPU can run them.
pub struct Kernels<T: 'static> {
    pub(crate) lanes: usize,
    pub(crate) registers: usize,
    /// The next narrower vector of the same back end, for transforms too short for this one.
    pub(crate) narrower: Option<&'static Self>,
    /// By radix and stage.
    passes: [[Option<Entry<PassArguments<T>>>; 4]; SLOTS],
    turns: [Option<Entry<TurnArguments<T>>>; SLOTS],
    /// By the first radix and a quarter of the second.
    fused: [[Option<ShortEntries<T>>; 5]; SLOTS],
    wholes: &'static [Option<Entry<ShortArguments<T>>>; SLOTS],
    pub(super) definition: Entry<ShortArguments<T>>,
    pub(super) split: [Entry<SplitArguments<T>>; 2],
    pub(super) transpose: Entry<TransposeArguments<T>>,
    /// By operation, and whether twiddles come in two factors.
    pub(super) middle: [[Entry<MiddleArguments<T>>; 2]; 3],
    /// Real, then complex.
    pub(super) fir: [Entry<FirArguments<T>>; 2],
    pub(super) weigh: Entry<PointArguments<T>>,
    #[cfg(feature = "files")]
    pub(super) twist: Entry<PointArguments<T>>,
    pub(super) zip: Entry<PointArguments<T>>,
    pub(super) unzip: Entry<PointArguments<T>>,
    /// Forward, then inverse.
    pub(super) untangle: [Entry<PointArguments<T>>; 2],
}

impl<T: Float> Kernels<T> {
    const fn of<V: Vector<Real = T>>(
        wholes: &'static [Option<Entry<ShortArguments<T>>>; SLOTS],
        narrower: Option<&'static Self>,
    ) -> Self {
        let (mut passes, mut turns, mut fused) =
            ([[None; 4]; SLOTS], [None; SLOTS], [[None; 5]; SLOTS]);
        macro_rules! passes {
            ($slot:ident: $butterfly:ty) => {
                passes[$slot] = [
                    Some(V::enter::<Pass<$butterfly, FIRST>> as _),
                    Some(V::enter::<Pass<$butterfly, MIDDLE>> as _),
                    Some(V::enter::<Pass<$butterfly, LAST>> as _),
                    None,
                ];
            };
            ($($radix:literal)*) => {$(
                let radix = $radix;
                if radix <= V::REGISTERS {
                    passes!(radix: Radix<$radix>);
                }
            )*};
        }
        macro_rules! turns {
            ($($radix:literal)*) => {$(
                if V::LANES <= $radix && $radix <= V::REGISTERS && $radix <= 16 * V::LANES {
                    turns[$radix] = Some(V::enter::<TurnPass<$radix>> as _);
                }
            )*};
        }
        macro_rules! undoing {
            ($($radix:literal)*) => {$(
                passes[$radix][UNDO as usize] = Some(V::enter::<Pass<Radix<$radix>, UNDO>> as _);
            )*};
        }
        macro_rules! fused {
            ($($($m:literal)* x $r:literal, $plain:literal;)*) => {$($(
                let (lanes, rows) = (V::LANES, $m);
                if lanes > 1 && lanes <= $r && lanes <= rows && rows <= 4 * lanes && rows <= V::REGISTERS {
                    let any: Entry<_> = V::enter::<Fused<$m, $r, false>>;
                    fused[$m][$r / 4] = Some([any, V::enter::<Fused<$m, $r, $plain>>]);
                }
            )*)*};
        }
        with_radices!(passes);
        passes!(1);
        passes!(ANY_ODD: AnyOdd);
        with_radices!(turns);
        undoing!(2 3 4 5 6 8 10 12 16);
        // The lengths that a call more would slow most; the most used get a plain form too.
        fused! {
            4 8 x 4, true;
            8 16 x 8, true;
            16 32 x 16, true;
            5 6 7 9 10 11 12 13 14 15 x 4, false;
            9 10 11 12 13 14 15 x 8, false;
        }
        macro_rules! middle {
            ($($operation:ident)*) => {[$([
                V::enter::<MiddlePass<{ ring::$operation }, false>>,
                V::enter::<MiddlePass<{ ring::$operation }, true>>,
            ]),*]};
        }
        Self {
            lanes: V::LANES,
            registers: V::REGISTERS,
            narrower,
            passes,
            turns,
            fused,
            wholes,
            definition: V::enter::<Definition>,
            split: [V::enter::<SplitPass<false>>, V::enter::<SplitPass<true>>],
            transpose: V::enter::<TransposePass>,
            middle: middle!(KEEP MULTIPLY SQUARE),
            fir: [V::enter::<Fir<false>>, V::enter::<Fir<true>>],
            weigh: V::enter::<Each<pointwise::Weigh>>,
            #[cfg(feature = "files")]
            twist: V::enter::<Each<super::twist::TwistStep>>,
            zip: V::enter::<Each<pointwise::Zip>>,
            unzip: V::enter::<Each<pointwise::Unzip>>,
            untangle: [
                V::enter::<Each<pointwise::Untangle<false>>>,
                V::enter::<Each<pointwise::Untangle<true>>>,
            ],
        }
    }

    /// Transforms of one butterfly, on single numbers.
    const fn wholes() -> [Option<Entry<ShortArguments<T>>>; SLOTS] {
        let mut wholes = [None; SLOTS];
        macro_rules! wholes {
            ($($radix:literal)*) => {$(
                wholes[$radix] = Some(Single::<T>::enter::<Whole<$radix>> as _);
            )*};
        }
        wholes!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);
        wholes
    }

    /// This set and the narrower ones, widest first.
    pub(crate) fn widths(&'static self) -> impl Iterator<Item = &'static Self> {
        std::iter::successors(Some(self), |kernels| kernels.narrower)
    }

    /// The passes of a radix, by stage.
    fn stages(&self, radix: usize) -> [Option<Entry<PassArguments<T>>>; 4] {
        match radix {
            _ if radix == 1 || RADICES.contains(&radix) => self.passes[radix],
            _ if radix % 2 == 1 && radix <= MAX_ODD => self.passes[ANY_ODD],
            _ => [None; 4],
        }
    }

    pub(super) fn pass(&self, radix: usize, stage: u8) -> Entry<PassArguments<T>> {
        self.stages(radix)[stage as usize].expect("the back end has the radix")
    }

    pub(crate) fn has_pass(&self, radix: usize) -> bool {
        radix > 1 && self.stages(radix)[FIRST as usize].is_some()
    }

    pub(crate) fn has_undo(&self, radix: usize) -> bool {
        self.stages(radix)[UNDO as usize].is_some()
    }

    pub(super) fn turn(&self, radix: usize) -> Option<Entry<TurnArguments<T>>> {
        *self.turns.get(radix)?
    }

    pub(crate) fn has_turn(&self, radix: usize) -> bool {
        self.turn(radix).is_some()
    }

    /// The kernel that does a whole transform of these radices in registers.
    pub(super) fn short(&self, radices: &[usize]) -> Option<ShortEntries<T>> {
        match *radices {
            [radix] => self.wholes.get(radix)?.map(|entry| [entry; 2]),
            [m, r] if r.is_multiple_of(4) => *self.fused.get(m)?.get(r / 4)?,
            _ => None,
        }
    }

    pub(crate) fn has_short(&self, radices: &[usize]) -> bool {
        self.short(radices).is_some()
    }
}

macro_rules! compile {
    ($($float:ident: $vector:ident),*) => {$(
        impl crate::sample::sealed::Float for $float {
            fn kernels(token: Token) -> &'static Kernels<Self> {
                type Set = Kernels<$float>;
                static WHOLES: [Option<Entry<ShortArguments<$float>>>; SLOTS] = Set::wholes();
                static PORTABLE: Set = Set::of::<simd::portable::$vector>(&WHOLES, None);
                #[cfg(all(target_arch = "x86_64", not(any(quick_build, test))))]
                static AVX2: Set = Set::of::<simd::avx2::$vector>(&WHOLES, Some(&PORTABLE));
                #[cfg(all(target_arch = "x86_64", not(any(quick_build, test))))]
                static AVX512: Set = Set::of::<simd::avx512::$vector>(&WHOLES, Some(&AVX2));
                #[cfg(all(target_arch = "aarch64", not(any(quick_build, test))))]
                static NEON: Set = Set::of::<simd::neon::$vector>(&WHOLES, None);
                match token.backend() {
                    #[cfg(all(target_arch = "x86_64", not(any(quick_build, test))))]
                    crate::Backend::Avx512 => &AVX512,
                    #[cfg(all(target_arch = "x86_64", not(any(quick_build, test))))]
                    crate::Backend::Avx2 => &AVX2,
                    #[cfg(all(target_arch = "aarch64", not(any(quick_build, test))))]
                    crate::Backend::Neon => &NEON,
                    _ => &PORTABLE,
                }
            }
        }
    )*};
}
compile!(f32: F32, f64: F64);
