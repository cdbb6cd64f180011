//! Vectors of unsigned words, for arithmetic modulo m.
//!
//! As with [`Vector`](super::Vector), a back end holds no algorithm, and its methods are safe to
//! call because code is generic over it only below [`Lanes::enter`].

/// Implements the entrance and the memory accesses of a vector.
macro_rules! lanes {
    ($lanes:literal x $word:ty, $(features: $features:literal,)? load: $load:expr, store: $store:expr) => {
        type Word = $word;
        const LANES: usize = $lanes;

        $(#[target_feature(enable = $features)])?
        unsafe fn enter<K: super::Loop>(arguments: &K::Arguments) {
            // SAFETY: the caller's promises are the kernel's.
            unsafe { K::run(arguments) }
        }
        #[inline(always)]
        unsafe fn load(from: *const $word) -> Self {
            // SAFETY: the caller promises `LANES` readable words.
            Self(unsafe { $load(from.cast()) })
        }
        #[inline(always)]
        unsafe fn store(self, to: *mut $word) {
            // SAFETY: the caller promises `LANES` writable words.
            unsafe { $store(to.cast(), self.0) }
        }
    };
}

/// Implements [`Lanes::exchange`] from the two results of each case of (step, undo).
macro_rules! exchange {
    ($a:ident, $b:ident: $($case:pat => $first:expr, $second:expr;)*) => {
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn exchange(self, b: Self, step: usize, undo: bool) -> [Self; 2] {
            let ($a, $b) = (self.0, b.0);
            // SAFETY: a vector is only used below its `enter`, where the CPU has its instructions.
            unsafe {
                match (step, undo) {
                    $($case => [Self($first), Self($second)],)*
                }
            }
        }
    };
}

/// Implements [`Integers::meets`].
macro_rules! meets {
    ($a:ident, $b:ident => $test:expr) => {
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn meets(self, b: Self) -> bool {
            let ($a, $b) = (self.0, b.0);
            // SAFETY: a vector is only used below its `enter`, where the CPU has its instructions.
            unsafe { $test }
        }
    };
}

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
#[cfg(target_arch = "aarch64")]
pub(crate) mod neon;
pub(crate) mod portable;

use wide::bytemuck::Pod;

/// The most words that any vector holds.
pub(crate) const MAX_WORDS: usize = 16;

/// An unsigned integer in a lane.
pub trait Unsigned: Pod + Ord + Default + Into<u64> + Send + Sync {
    /// The low bits of `x`.
    fn truncate(x: u64) -> Self;
}

impl Unsigned for u32 {
    #[inline(always)]
    fn truncate(x: u64) -> Self {
        x as Self
    }
}

impl Unsigned for u64 {
    #[inline(always)]
    fn truncate(x: u64) -> Self {
        x
    }
}

/// [`LANES`](Self::LANES) words in one register.
pub(crate) trait Lanes: Copy {
    type Word: Unsigned;
    const LANES: usize;

    /// Runs a kernel with this vector's instructions enabled.
    ///
    /// # Safety
    /// The CPU has those instructions, and the arguments are as the kernel demands.
    unsafe fn enter<K: Loop>(arguments: &K::Arguments);

    /// # Safety
    /// `LANES` words at `from` are readable; any alignment will do.
    unsafe fn load(from: *const Self::Word) -> Self;
    /// # Safety
    /// `LANES` words at `to` are writable; any alignment will do.
    unsafe fn store(self, to: *mut Self::Word);

    fn splat(word: Self::Word) -> Self;
    fn xor(self, b: Self) -> Self;
    /// The less significant half of each word.
    fn low_half(self) -> Self;
    /// The more significant half of each word, shifted down.
    fn high_half(self) -> Self;
    /// Interleaves the first halves of `self` and `b`.
    fn zip_low(self, b: Self) -> Self;
    /// Interleaves the second halves of `self` and `b`.
    fn zip_high(self, b: Self) -> Self;
    /// The even lanes, each twice.
    fn doubled(self) -> Self;
    /// The cheapest shuffle that brings partners into matching lanes of two vectors.
    ///
    /// With their words numbered from 0 to 2L - 1, steps 0 to s leave partners L/2^(s+1) apart.
    /// With `undo` and falling steps, the partners come the other way round and the words end in
    /// order, though on the way they may be in other lanes. Only the last step parts words 2j and
    /// 2j + 1, which are neighbours until then.
    fn exchange(self, b: Self, step: usize, undo: bool) -> [Self; 2];
}

/// Lanes as integers. Sums wrap; products see only the low [`BITS`](Self::BITS) of each word.
pub(crate) trait Integers: Lanes {
    const BITS: u32 = 8 * size_of::<Self::Word>() as u32;

    fn add(self, b: Self) -> Self;
    fn sub(self, b: Self) -> Self;
    fn or(self, b: Self) -> Self;
    fn min(self, b: Self) -> Self;
    /// `self - b`, plus `m` where that is negative.
    fn sub_or_add(self, b: Self, m: Self) -> Self;
    /// `self·b` mod 2^BITS
    fn mul_low(self, b: Self) -> Self;
    /// ⌊`self·b` / 2^BITS⌋
    fn mul_high(self, b: Self) -> Self;

    /// Whether `self` and `b` have a set bit in common.
    fn meets(self, b: Self) -> bool;

    /// `self·b + c·d` in the low `BITS`, and anything above them.
    #[inline(always)]
    fn dot_low(self, b: Self, c: Self, d: Self) -> Self {
        self.mul_low(b).add(c.mul_low(d))
    }
    /// Clears what is above the low `BITS`.
    #[inline(always)]
    fn trim(self) -> Self {
        self
    }
}

/// Lanes as the bits of `f64`s, on a CPU that fuses a product with a sum.
pub(crate) trait Floats: Lanes<Word = u64> {
    fn plus(self, b: Self) -> Self;
    fn minus(self, b: Self) -> Self;
    fn times(self, b: Self) -> Self;
    /// `self·b + c`
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `c - self·b`
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    /// `self`, plus `b` where it is below zero.
    fn plus_if_negative(self, b: Self) -> Self;
}

/// A loop over one kind of vector.
pub(crate) trait Loop {
    type Arguments;

    /// Implementations are `#[inline(always)]`, as is all that they call.
    ///
    /// # Safety
    /// The pointers in `arguments` are valid as their fields say.
    unsafe fn run(arguments: &Self::Arguments);
}
