//! Every modular kernel, compiled for every arithmetic: static tables of function pointers.

use super::arithmetic::{Arithmetic, Lazy, Tight};
use super::bottom::{Bottom, Pattern, Trace};
use super::floating::Floating;
use super::pass::{Pass, PassArguments, RADIX};
use super::pointwise::{self as point, Each, PointArguments};
use super::reverse::Reverse;
use crate::modular::Modulus;
use crate::simd::integer::{self, Lanes, Unsigned, portable};
use crate::simd::{Backend, Cpu, Entry, Token};

/// The kernels for one arithmetic. A reference to it proves that the CPU can run them.
pub struct Kernels<W> {
    pub(super) lanes: usize,
    pub(super) modulus_bits: u32,
    pub(super) shift: u32,
    pub(super) constants: fn(&Modulus) -> [u64; 2],
    pub(super) factor: fn(u64, &Modulus, [u64; 2]) -> [u64; 2],
    /// Forward, then inverse: of the radices 2, 4 and 8.
    pub(super) passes: [[Entry<PassArguments<W>>; 3]; 2],
    /// The same at the edge of a transform, of the radices 4 and 8, if the arithmetic screens.
    pub(super) edges: Option<[[Entry<PassArguments<W>>; 2]; 2]>,
    pub(super) bottom: [Entry<PassArguments<W>>; 2],
    pub(super) pattern: Entry<(*mut Pattern<W>, bool)>,
    pub(super) reverse: Entry<*mut [W]>,
    pub(super) largest: Entry<(*const [W], *mut W)>,
    /// None where there is nothing to do.
    pub(super) import: Option<Entry<PointArguments<W>>>,
    pub(super) export: Entry<PointArguments<W>>,
    pub(super) scale: Entry<PointArguments<W>>,
    pub(super) reduce: Entry<PointArguments<W>>,
    pub(super) fold: Entry<PointArguments<W>>,
    pub(super) multiply: Entry<PointArguments<W>>,
    pub(super) mix: Entry<PointArguments<W>>,
    pub(super) sum: Entry<PointArguments<W>>,
    pub(super) twist: Entry<PointArguments<W>>,
}

impl<W: Unsigned> Kernels<W> {
    const fn of<A: Arithmetic<V: Lanes<Word = W>>>() -> Self {
        macro_rules! passes {
            ($($undo:literal)*) => {[$([
                A::V::enter::<Pass<A, 2, $undo, false>>,
                A::V::enter::<Pass<A, 4, $undo, false>>,
                A::V::enter::<Pass<A, 8, $undo, false>>,
            ]),*]};
        }
        let edges: [[Entry<_>; 2]; 2] = [
            [A::V::enter::<Pass<A, 4, false, true>>, A::V::enter::<Pass<A, 8, false, true>>],
            [A::V::enter::<Pass<A, 4, true, true>>, A::V::enter::<Pass<A, 8, true, true>>],
        ];
        let import: Entry<_> = A::V::enter::<Each<A, point::Import>>;
        Self {
            lanes: A::V::LANES,
            modulus_bits: A::MODULUS_BITS,
            shift: A::SHIFT,
            constants: A::constants,
            factor: A::factor,
            passes: passes!(false true),
            edges: if A::SCREENS { Some(edges) } else { None },
            bottom: [A::V::enter::<Bottom<A, false>>, A::V::enter::<Bottom<A, true>>],
            pattern: A::V::enter::<Trace<A::V>>,
            reverse: A::V::enter::<Reverse<A::V>>,
            largest: A::V::enter::<point::Largest<A::V>>,
            import: if A::PLAIN_IS_NARROW { None } else { Some(import) },
            export: A::V::enter::<Each<A, point::Export>>,
            scale: A::V::enter::<Each<A, point::Scale>>,
            reduce: A::V::enter::<Each<A, point::Reduce>>,
            fold: A::V::enter::<Each<A, point::Fold>>,
            multiply: A::V::enter::<Each<A, point::Multiply>>,
            mix: A::V::enter::<Each<A, point::Mix>>,
            sum: A::V::enter::<Each<A, point::Sum>>,
            twist: A::V::enter::<point::Twist<A>>,
        }
    }

    /// Whether they can do a transform of `len` points modulo `modulus`.
    pub(super) fn suit(&self, modulus: u64, len: usize) -> bool {
        modulus.ilog2() < self.modulus_bits
            && (self.lanes == 1 || len >= self.lanes * self.lanes.max(RADIX))
    }
}

impl<W: Compiled> Kernels<W> {
    /// The fastest kernels of a back end for transforms of at least `len` points.
    pub(crate) fn best(token: Token, modulus: u64, len: usize) -> &'static Self {
        let suitable = W::sets(token).iter().find(|kernels| kernels.suit(modulus, len));
        suitable.expect("the last set takes anything")
    }
}

/// A word that the kernels are compiled for.
pub trait Compiled: Unsigned {
    /// The kernels that a back end can run, fastest first.
    fn sets(token: Token) -> &'static [Kernels<Self>];
}

impl Compiled for u32 {
    fn sets(token: Token) -> &'static [Kernels<Self>] {
        static SETS: &[Kernels<u32>] = &[
            #[cfg(target_arch = "x86_64")]
            Kernels::of::<Lazy<integer::avx512::U32>>(),
            #[cfg(target_arch = "x86_64")]
            Kernels::of::<Tight<integer::avx512::U32>>(),
            #[cfg(target_arch = "x86_64")]
            Kernels::of::<Lazy<integer::avx2::U32>>(),
            #[cfg(target_arch = "x86_64")]
            Kernels::of::<Tight<integer::avx2::U32>>(),
            #[cfg(target_arch = "aarch64")]
            Kernels::of::<Lazy<integer::neon::U32>>(),
            #[cfg(target_arch = "aarch64")]
            Kernels::of::<Tight<integer::neon::U32>>(),
            Kernels::of::<Lazy<portable::U32>>(),
            Kernels::of::<Tight<portable::U32>>(),
            Kernels::of::<Tight<portable::Single<u32>>>(),
        ];
        let count = match token.backend() {
            Backend::Avx512 => 7,
            Backend::Avx2 | Backend::Neon => 5,
            Backend::Portable => 3,
        };
        &SETS[SETS.len() - count..]
    }
}

impl Compiled for u64 {
    fn sets(token: Token) -> &'static [Kernels<Self>] {
        static SETS: &[Kernels<u64>] = &[
            #[cfg(target_arch = "x86_64")]
            Kernels::of::<Lazy<integer::avx512::U52>>(),
            #[cfg(target_arch = "x86_64")]
            Kernels::of::<Floating<integer::avx512::U64>>(),
            #[cfg(target_arch = "x86_64")]
            Kernels::of::<Lazy<integer::avx512::U64>>(),
            #[cfg(target_arch = "x86_64")]
            Kernels::of::<Tight<integer::avx512::U64>>(),
            #[cfg(target_arch = "x86_64")]
            Kernels::of::<Floating<integer::avx2::U64>>(),
            #[cfg(target_arch = "aarch64")]
            Kernels::of::<Floating<integer::neon::U64>>(),
            Kernels::of::<Lazy<portable::Single<u64>>>(),
            Kernels::of::<Tight<portable::Single<u64>>>(),
        ];
        let count = match token.backend() {
            Backend::Avx512 if Cpu::detect().features().contains(&"avx512ifma") => 7,
            Backend::Avx512 => 6,
            Backend::Avx2 | Backend::Neon => 3,
            Backend::Portable => 2,
        };
        &SETS[SETS.len() - count..]
    }
}
