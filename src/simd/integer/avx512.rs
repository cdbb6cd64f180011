//! AVX-512: 16 words of 32 bits or 8 of 64, and with IFMA products of 52 bits.

use std::arch::x86_64::*;

use super::{Floats, Integers, Lanes};
use crate::simd::hint::opaque;

#[derive(Clone, Copy)]
pub(crate) struct U32(__m512i);

#[derive(Clone, Copy)]
pub(crate) struct U64(__m512i);

/// Needs IFMA too.
#[derive(Clone, Copy)]
pub(crate) struct U52(__m512i);

/// Applies an intrinsic for `f64` to some vectors.
macro_rules! as_floats {
    ($intrinsic:ident($($vector:expr),*)) => {
        _mm512_castpd_si512($intrinsic($(_mm512_castsi512_pd($vector.0)),*))
    };
}

/// The same for `f32`, which has some shuffles of its own.
macro_rules! as_singles {
    ($intrinsic:ident $(::<$constant:literal>)? ($($vector:expr),*)) => {
        _mm512_castps_si512($intrinsic $(::<$constant>)? ($(_mm512_castsi512_ps($vector)),*))
    };
}

impl Lanes for U32 {
    lanes! {
        16 x u32, features: "avx512f,avx512dq,avx512vl,avx2,fma",
        load: _mm512_loadu_si512, store: _mm512_storeu_si512
    }
    exchange! { a, b:
        (0, false) | (1, true) =>
            _mm512_shuffle_i64x2::<0x44>(a, b), _mm512_shuffle_i64x2::<0xee>(a, b);
        (1, false) | (0, true) =>
            _mm512_shuffle_i64x2::<0x88>(a, b), _mm512_shuffle_i64x2::<0xdd>(a, b);
        (2, _) => _mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b);
        (_, false) =>
            as_singles!(_mm512_shuffle_ps::<0x88>(a, b)),
            as_singles!(_mm512_shuffle_ps::<0xdd>(a, b));
        (_, true) => _mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b);
    }
    methods! {
        splat(word: u32) => _mm512_set1_epi32(word as i32);
        xor(self, b: Self) => _mm512_xor_si512(self.0, b.0);
        low_half(self) => _mm512_and_si512(self.0, _mm512_set1_epi32(0xffff));
        high_half(self) => _mm512_srli_epi32::<16>(self.0);
        zip_low(self, b: Self) => self.zip(b, 0).0;
        zip_high(self, b: Self) => self.zip(b, 8).0;
        doubled(self) => as_singles!(_mm512_moveldup_ps(self.0));
    }
}

impl U32 {
    methods! {
        // Interleaves 8 words of `self` and `b`, from the `first`.
        zip(self, b: Self, first: u32) => {
            let indices = [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23];
            let indices = Self::load(indices.as_ptr()).add(Self::splat(first));
            _mm512_permutex2var_epi32(self.0, indices.0, b.0)
        };
        // The odd words, each twice.
        odd_words(self) => as_singles!(_mm512_movehdup_ps(self.0));
    }
}

impl Integers for U32 {
    meets!(a, b => _mm512_test_epi32_mask(a, b) != 0);
    methods! {
        or(self, b: Self) => _mm512_or_si512(self.0, b.0);
        add(self, b: Self) => _mm512_add_epi32(self.0, b.0);
        sub(self, b: Self) => _mm512_sub_epi32(self.0, b.0);
        min(self, b: Self) => _mm512_min_epu32(self.0, b.0);
        sub_or_add(self, b: Self, m: Self) => {
            let difference = self.sub(b).0;
            _mm512_mask_add_epi32(difference, _mm512_cmplt_epu32_mask(self.0, b.0), difference, m.0)
        };
        mul_low(self, b: Self) => _mm512_mullo_epi32(self.0, b.0);
        mul_high(self, b: Self) => {
            let even = _mm512_mul_epu32(self.0, b.0);
            let odd = _mm512_mul_epu32(self.odd_words().0, b.odd_words().0);
            // Given a mask that it can see through, the compiler takes a slower shuffle.
            let evens = opaque(std::ptr::without_provenance_mut::<u8>(0x5555)).addr() as u16;
            _mm512_mask_shuffle_epi32::<0xf5>(odd, evens, even)
        };
    }
}

/// All but the products are the same with and without IFMA.
macro_rules! quadwords {
    ($vector:ident, $features:literal, $($products:tt)*) => {
        impl Lanes for $vector {
            lanes! {
                8 x u64, features: $features,
                load: _mm512_loadu_si512, store: _mm512_storeu_si512
            }
            exchange! { a, b:
                (0, false) | (1, true) =>
                    _mm512_shuffle_i64x2::<0x44>(a, b), _mm512_shuffle_i64x2::<0xee>(a, b);
                (1, false) | (0, true) =>
                    _mm512_shuffle_i64x2::<0x88>(a, b), _mm512_shuffle_i64x2::<0xdd>(a, b);
                _ => _mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b);
            }
            methods! {
                splat(word: u64) => _mm512_set1_epi64(word as i64);
                xor(self, b: Self) => _mm512_xor_si512(self.0, b.0);
                low_half(self) => _mm512_and_si512(self.0, _mm512_set1_epi64(0xffff_ffff));
                high_half(self) => _mm512_srli_epi64::<32>(self.0);
                zip_low(self, b: Self) => self.pick(b, [0, 8, 1, 9, 2, 10, 3, 11]).0;
                zip_high(self, b: Self) => self.pick(b, [4, 12, 5, 13, 6, 14, 7, 15]).0;
                doubled(self) => as_floats!(_mm512_movedup_pd(self));
            }
        }

        impl $vector {
            methods! {
                // From the 16 words of `self` and `b`, those at `indices`.
                pick(self, b: Self, indices: [u64; 8]) =>
                    _mm512_permutex2var_epi64(self.0, Self::load(indices.as_ptr()).0, b.0);
            }
        }

        impl Integers for $vector {
            meets!(a, b => _mm512_test_epi64_mask(a, b) != 0);
            methods! {
                or(self, b: Self) => _mm512_or_si512(self.0, b.0);
                add(self, b: Self) => _mm512_add_epi64(self.0, b.0);
                sub(self, b: Self) => _mm512_sub_epi64(self.0, b.0);
                min(self, b: Self) => _mm512_min_epu64(self.0, b.0);
                sub_or_add(self, b: Self, m: Self) => {
                    let (difference, less) = (self.sub(b).0, _mm512_cmplt_epu64_mask(self.0, b.0));
                    _mm512_mask_add_epi64(difference, less, difference, m.0)
                };
            }
            $($products)*
        }
    };
}

quadwords! {
    U64, "avx512f,avx512dq,avx512vl,avx2,fma",
    methods! {
        mul_low(self, b: Self) => _mm512_mullo_epi64(self.0, b.0);
        mul_high(self, b: Self) => {
            // With shifts here, the compiler sees a product of 128 bits and leaves the vectors.
            let upper = Self(_mm512_shuffle_epi32::<0xf5>(self.0));
            let other = Self(_mm512_shuffle_epi32::<0xf5>(b.0));
            let first = upper.halves(b).add(self.halves(b).high_half());
            let second = self.halves(other).add(first.low_half());
            upper.halves(other).add(first.high_half()).add(second.high_half()).0
        };
    }
}

impl U64 {
    methods! {
        // The whole products of the low halves.
        halves(self, b: Self) => _mm512_mul_epu32(self.0, b.0);
    }
}

quadwords! {
    U52, "avx512f,avx512dq,avx512vl,avx512ifma,avx2,fma",
    const BITS: u32 = 52;
    methods! {
        mul_low(self, b: Self) => _mm512_madd52lo_epu64(_mm512_setzero_si512(), self.0, b.0);
        mul_high(self, b: Self) => _mm512_madd52hi_epu64(_mm512_setzero_si512(), self.0, b.0);
        dot_low(self, b: Self, c: Self, d: Self) =>
            _mm512_madd52lo_epu64(self.mul_low(b).0, c.0, d.0);
        trim(self) => _mm512_and_si512(self.0, _mm512_set1_epi64((1 << 52) - 1));
    }
}

impl Floats for U64 {
    methods! {
        plus(self, b: Self) => as_floats!(_mm512_add_pd(self, b));
        minus(self, b: Self) => as_floats!(_mm512_sub_pd(self, b));
        times(self, b: Self) => as_floats!(_mm512_mul_pd(self, b));
        mul_add(self, b: Self, c: Self) => as_floats!(_mm512_fmadd_pd(self, b, c));
        neg_mul_add(self, b: Self, c: Self) => as_floats!(_mm512_fnmadd_pd(self, b, c));
        plus_if_negative(self, b: Self) => {
            let negative = _mm512_cmplt_pd_mask(_mm512_castsi512_pd(self.0), _mm512_setzero_pd());
            _mm512_mask_mov_epi64(self.0, negative, self.plus(b).0)
        };
    }
}
