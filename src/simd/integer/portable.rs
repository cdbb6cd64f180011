//! Any CPU: 4 words of 32 bits through `wide`, and single words.
//!
//! No baseline instruction set multiplies vectors of 64-bit words, so those go one at a time.

use std::ptr::{read_unaligned, write_unaligned};

use wide::u32x4;

use super::{Integers, Lanes};

#[derive(Clone, Copy)]
pub(crate) struct U32(u32x4);

impl Lanes for U32 {
    lanes! { 4 x u32, load: read_unaligned::<u32x4>, store: write_unaligned::<u32x4> }
    exchange! { a, b:
        (0, _) => pick(a, b, [0, 1, 4, 5]), pick(a, b, [2, 3, 6, 7]);
        _ => pick(a, b, [0, 4, 2, 6]), pick(a, b, [1, 5, 3, 7]);
    }
    methods! {
        splat(word: u32) => u32x4::splat(word);
        xor(self, b: Self) => self.0 ^ b.0;
        low_half(self) => self.0 & u32x4::splat(0xffff);
        high_half(self) => self.0 >> 16;
        zip_low(self, b: Self) => pick(self.0, b.0, [0, 4, 1, 5]);
        zip_high(self, b: Self) => pick(self.0, b.0, [2, 6, 3, 7]);
        doubled(self) => pick(self.0, self.0, [0, 0, 2, 2]);
    }
}

/// From the 8 words of `a` and `b`, those at `indices`.
#[inline(always)]
fn pick(a: u32x4, b: u32x4, [i, j, k, l]: [usize; 4]) -> u32x4 {
    let both: [u32; 8] = wide::bytemuck::cast([a, b]);
    u32x4::from([both[i], both[j], both[k], both[l]])
}

impl Integers for U32 {
    meets!(a, b => a & b != u32x4::splat(0));
    methods! {
        or(self, b: Self) => self.0 | b.0;
        add(self, b: Self) => self.0 + b.0;
        sub(self, b: Self) => self.0 - b.0;
        min(self, b: Self) => self.0.min(b.0);
        sub_or_add(self, b: Self, m: Self) => self.0 - b.0 + (self.0.simd_lt(b.0) & m.0);
        mul_low(self, b: Self) => self.0 * b.0;
        mul_high(self, b: Self) => self.0.mul_keep_high(b.0);
    }
}

/// One word, which also serves transforms too short for a vector.
#[derive(Clone, Copy)]
pub(crate) struct Single<W>(W);

macro_rules! single {
    ($($word:ident in $double:ident),*) => {$(
        impl Lanes for Single<$word> {
            lanes! { 1 x $word, load: read_unaligned::<$word>, store: write_unaligned::<$word> }
            exchange! { a, b: _ => a, b; }
            methods! {
                splat(word: $word) => word;
                xor(self, b: Self) => self.0 ^ b.0;
                low_half(self) => self.0 & ($word::MAX >> ($word::BITS / 2));
                high_half(self) => self.0 >> ($word::BITS / 2);
                zip_low(self, _b: Self) => self.0;
                zip_high(self, b: Self) => b.0;
                doubled(self) => self.0;
            }
        }

        impl Integers for Single<$word> {
            meets!(a, b => a & b != 0);
            methods! {
                or(self, b: Self) => self.0 | b.0;
                add(self, b: Self) => self.0.wrapping_add(b.0);
                sub(self, b: Self) => self.0.wrapping_sub(b.0);
                min(self, b: Self) => std::hint::select_unpredictable(self.0 < b.0, self.0, b.0);
                sub_or_add(self, b: Self, m: Self) =>
                    self.sub(b).0.wrapping_add(std::hint::select_unpredictable(self.0 < b.0, m.0, 0));
                mul_low(self, b: Self) => self.0.wrapping_mul(b.0);
                mul_high(self, b: Self) =>
                    (($double::from(self.0) * $double::from(b.0)) >> $word::BITS) as $word;
            }
        }
    )*};
}
single!(u32 in u64, u64 in u128);
