//! Operations on the bits of a word, sets of bits, and packed colours.
//!
//! [`Bits`] adds its methods to every unsigned integer. A trait's methods cannot be `const`, so
//! each is also a `const fn` in the module of its type, from [`const_u8`] to [`const_usize`].
//!
//! ```
//! use radixon::toolkit::bits::{Bits, const_u32};
//!
//! const CODE: u32 = const_u32::gray(0xef0f_0000);
//! assert_eq!(CODE.inverse_gray(), 0xef0f_0000);
//! ```

mod array;
mod colour;
mod functions;
mod iterators;
mod tiny;

use std::fmt::{Binary, Debug};
use std::hash::Hash;
use std::ops::{BitAnd, BitOr, BitXor, Not};

pub use array::BitArray;
pub use colour::Rgb;
use functions::with_functions;
pub use iterators::{BitCombinations, BitSubsets};
pub use tiny::{TINY_PRIMES, tiny_divisors};

mod sealed {
    pub trait Sealed {}
}

/// The functions as the trait declares them.
macro_rules! declarations {
    (
        $($(#[$about:meta])* new $maker:ident($($size:ident),*) $_made:block)*;
        $($(#[$doc:meta])* fn $name:ident($x:ident $(, $a:ident: $t:ty)*) -> $r:ty $_body:block)*
    ) => {
        $($(#[$about])* #[must_use] fn $maker($($size: u32),*) -> Self;)*
        $($(#[$doc])* #[must_use] fn $name(self $(, $a: $t)*) -> $r;)*
    };
}

/// The functions of the type `Word`, and the trait's methods that call them.
macro_rules! definitions {
    (
        $($(#[$about:meta])* new $maker:ident($($size:ident),*) $made:block)*;
        $($(#[$doc:meta])* fn $name:ident($x:ident $(, $a:ident: $t:ty)*) -> $r:ty $body:block)*
    ) => {
        $($(#[$about])* #[inline] #[must_use] pub const fn $maker($($size: u32),*) -> Word $made)*
        $($(#[$doc])* #[inline] #[must_use] pub const fn $name($x: Word $(, $a: $t)*) -> $r $body)*

        impl super::sealed::Sealed for Word {}
        impl super::Bits for Word {
            const BITS: u32 = BITS;
            $(#[inline] fn $maker($($size: u32),*) -> Self { $maker($($size),*) })*
            $(#[inline] fn $name(self $(, $a: $t)*) -> $r { $name(self $(, $a)*) })*
        }
    };
}

/// Operations on the bits of `u8`, `u16`, `u32`, `u64`, `u128` and `usize`.
///
/// Bit 0 is the lowest. None of them panics: a mask of something that the word lacks is 0, its
/// index is `None`, and a `width` or `len` beyond the word's counts as the word's.
///
/// ```
/// use radixon::toolkit::bits::Bits;
///
/// assert_eq!(0b0101_1100_u8.lowest_run(), 0b0001_1100);
/// assert_eq!(0b001_usize.reverse_low(3), 0b100);
/// assert_eq!(u128::MAX.highest_one_index(), Some(127));
/// assert_eq!(u16::run(4, 8), 0x0ff0);
/// ```
pub trait Bits:
    sealed::Sealed
    + Copy
    + Debug
    + Binary
    + Default
    + Hash
    + Ord
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
{
    /// How many bits the word has.
    const BITS: u32;

    with_functions!(declarations, Self);
}

macro_rules! words {
    ($($module:ident: $word:ty),*) => {$(
        #[doc = concat!("The methods of [`Bits`] for `", stringify!($word), "`, as `const fn`.")]
        pub mod $module {
            type Word = $word;
            const BITS: u32 = Word::BITS;
            const LEVELS: u32 = BITS.ilog2();
            /// The lowest bit of every byte.
            const BYTES: Word = Word::MAX / 0xff;
            /// Every other group of 2^level bits: 0x55…, 0x33…, 0x0f…, and so on.
            const GROUPS: [Word; LEVELS as usize] = {
                let (mut masks, mut level) = ([0; LEVELS as usize], 0);
                while level < masks.len() {
                    masks[level] = Word::MAX / ((1 << (1 << level)) + 1);
                    level += 1;
                }
                masks
            };

            const fn clamp(width: u32) -> u32 {
                if width < BITS { width } else { BITS }
            }

            super::with_functions!(definitions, $word);
        }
    )*};
}

words!(const_u8: u8, const_u16: u16, const_u32: u32, const_u64: u64, const_u128: u128, const_usize: usize);
