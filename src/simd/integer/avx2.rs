//! AVX2: 8 words of 32 bits, or 4 of 64 that are multiplied as `f64`.

use std::arch::x86_64::*;

use super::{Floats, Integers, Lanes};

#[derive(Clone, Copy)]
pub(crate) struct U32(__m256i);

#[derive(Clone, Copy)]
pub(crate) struct U64(__m256i);

/// Exchanges the two middle quarters, which turns shuffles within halves into whole ones.
macro_rules! cross {
    ($vector:expr) => {
        _mm256_permute4x64_epi64::<0b11_01_10_00>($vector)
    };
}

impl Lanes for U32 {
    lanes! {
        8 x u32, features: "avx2,fma",
        load: _mm256_loadu_si256, store: _mm256_storeu_si256
    }
    exchange! { a, b:
        (0, _) => _mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b);
        (1, _) => _mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b);
        _ =>
            _mm256_blend_epi32::<0xaa>(a, Self(b).doubled().0),
            _mm256_blend_epi32::<0xaa>(Self(a).odd_words().0, b);
    }
    methods! {
        splat(word: u32) => _mm256_set1_epi32(word as i32);
        xor(self, b: Self) => _mm256_xor_si256(self.0, b.0);
        low_half(self) => _mm256_and_si256(self.0, _mm256_set1_epi32(0xffff));
        high_half(self) => _mm256_srli_epi32::<16>(self.0);
        zip_low(self, b: Self) => _mm256_unpacklo_epi32(cross!(self.0), cross!(b.0));
        zip_high(self, b: Self) => _mm256_unpackhi_epi32(cross!(self.0), cross!(b.0));
        doubled(self) => _mm256_shuffle_epi32::<0xa0>(self.0);
    }
}

impl U32 {
    methods! {
        // The odd words, each twice.
        odd_words(self) => _mm256_shuffle_epi32::<0xf5>(self.0);
    }
}

impl Integers for U32 {
    meets!(a, b => _mm256_testz_si256(a, b) == 0);
    methods! {
        or(self, b: Self) => _mm256_or_si256(self.0, b.0);
        add(self, b: Self) => _mm256_add_epi32(self.0, b.0);
        sub(self, b: Self) => _mm256_sub_epi32(self.0, b.0);
        min(self, b: Self) => _mm256_min_epu32(self.0, b.0);
        sub_or_add(self, b: Self, m: Self) => {
            let enough = _mm256_cmpeq_epi32(self.min(b).0, b.0);
            _mm256_add_epi32(self.sub(b).0, _mm256_andnot_si256(enough, m.0))
        };
        mul_low(self, b: Self) => _mm256_mullo_epi32(self.0, b.0);
        mul_high(self, b: Self) => {
            let even = Self(_mm256_mul_epu32(self.0, b.0));
            let odd = _mm256_mul_epu32(self.odd_words().0, b.odd_words().0);
            _mm256_blend_epi32::<0xaa>(even.odd_words().0, odd)
        };
    }
}

impl Lanes for U64 {
    lanes! {
        4 x u64, features: "avx2,fma",
        load: _mm256_loadu_si256, store: _mm256_storeu_si256
    }
    exchange! { a, b:
        (0, _) => _mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b);
        _ => _mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b);
    }
    methods! {
        splat(word: u64) => _mm256_set1_epi64x(word as i64);
        xor(self, b: Self) => _mm256_xor_si256(self.0, b.0);
        low_half(self) => _mm256_and_si256(self.0, _mm256_set1_epi64x(0xffff_ffff));
        high_half(self) => _mm256_srli_epi64::<32>(self.0);
        zip_low(self, b: Self) => _mm256_unpacklo_epi64(cross!(self.0), cross!(b.0));
        zip_high(self, b: Self) => _mm256_unpackhi_epi64(cross!(self.0), cross!(b.0));
        doubled(self) => _mm256_unpacklo_epi64(self.0, self.0);
    }
}

/// Applies an intrinsic for `f64` to some vectors.
macro_rules! as_floats {
    ($intrinsic:ident $(::<$constant:ident>)? ($($vector:expr),*)) => {
        _mm256_castpd_si256($intrinsic $(::<$constant>)? ($(_mm256_castsi256_pd($vector.0)),*))
    };
}

impl Floats for U64 {
    methods! {
        plus(self, b: Self) => as_floats!(_mm256_add_pd(self, b));
        minus(self, b: Self) => as_floats!(_mm256_sub_pd(self, b));
        times(self, b: Self) => as_floats!(_mm256_mul_pd(self, b));
        mul_add(self, b: Self, c: Self) => as_floats!(_mm256_fmadd_pd(self, b, c));
        neg_mul_add(self, b: Self, c: Self) => as_floats!(_mm256_fnmadd_pd(self, b, c));
        plus_if_negative(self, b: Self) => {
            let negative = as_floats!(_mm256_cmp_pd::<_CMP_LT_OQ>(self, Self::splat(0)));
            self.plus(Self(_mm256_and_si256(negative, b.0))).0
        };
    }
}
