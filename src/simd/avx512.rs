//! AVX-512: 8 complex f32 or 4 complex f64 in each of 32 registers.

use std::arch::x86_64::*;

use super::hint::opaque;
use super::{Arithmetic, MAX_LANES, Vector};

#[derive(Clone, Copy)]
pub(crate) struct F32(__m512);

#[derive(Clone, Copy)]
pub(crate) struct F64(__m512d);

impl Arithmetic for F32 {
    type Real = f32;
    methods! {
        pair(re: f32, im: f32) => _mm512_castpd_ps(_mm512_set1_pd(wide::bytemuck::cast([re, im])));
        splat(value: f32) => _mm512_set1_ps(value);
        add(self, b: Self) => _mm512_add_ps(self.0, b.0);
        sub(self, b: Self) => _mm512_sub_ps(self.0, b.0);
        mul(self, b: Self) => _mm512_mul_ps(self.0, b.0);
        mul_add(self, b: Self, c: Self) => _mm512_fmadd_ps(self.0, b.0, c.0);
        mul_sub(self, b: Self, c: Self) => _mm512_fmsub_ps(self.0, b.0, c.0);
        neg_mul_add(self, b: Self, c: Self) => _mm512_fnmadd_ps(self.0, b.0, c.0);
        swap(self) => _mm512_permute_ps::<0b10_11_00_01>(self.0);
    }
}

impl Vector for F32 {
    const LANES: usize = 8;
    const REGISTERS: usize = 32;
    accesses! {
        features: "avx512f,avx512dq,avx512vl,avx2,fma",
        load: _mm512_loadu_ps, store: _mm512_storeu_ps, stream: _mm512_stream_ps
    }
    methods! {
        reals(self) => _mm512_moveldup_ps(self.0);
        imaginaries(self) => _mm512_movehdup_ps(self.0);
        blend(self, b: Self) => _mm512_mask_blend_ps(0xaaaa, self.0, b.0);
        reverse(self) => _mm512_castpd_ps(_mm512_permutexvar_pd(
            _mm512_setr_epi64(7, 6, 5, 4, 3, 2, 1, 0),
            _mm512_castps_pd(self.0),
        ));
        flip(self, mask: usize) => _mm512_permutexvar_ps(
            _mm512_xor_si512(
                _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
                _mm512_set1_epi32(mask as i32),
            ),
            self.0,
        );
        zip_low(self, b: Self) => self.pick(b, [0, 16, 1, 17, 2, 18, 3, 19], 4).0;
        zip_high(self, b: Self) => self.pick(b, [8, 24, 9, 25, 10, 26, 11, 27], 4).0;
        unzip_re(self, b: Self) => self.pick(b, [0, 2, 4, 6, 8, 10, 12, 14], 16).0;
        unzip_im(self, b: Self) => self.pick(b, [1, 3, 5, 7, 9, 11, 13, 15], 16).0;
        rotate(self, re: Self, im: Self) => _mm512_fmaddsub_ps(self.0, re.0, self.swap().mul(im).0);
        rotate_back(self, re: Self, im: Self) =>
            _mm512_fmsubadd_ps(self.0, re.0, self.swap().mul(im).0);
    }

    /// Two masked moves; given masks that it can see through, the compiler takes four shuffles.
    #[inline(always)]
    fn exchange_alone(self, b: Self) -> [Self; 2] {
        let odd = opaque(std::ptr::without_provenance_mut::<u8>(0xaaaa)).addr() as u16;
        let even = !odd;
        // SAFETY: below `enter`, the CPU has AVX-512.
        unsafe {
            [
                Self(_mm512_mask_moveldup_ps(self.0, odd, b.0)),
                Self(_mm512_mask_movehdup_ps(b.0, even, self.0)),
            ]
        }
    }

    /// Transposes 2×2 squares of elements, then the 4×4 square of those.
    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        // SAFETY: below `enter`, the CPU has AVX-512.
        unsafe {
            let mut even = [_mm512_setzero_pd(); 4];
            let mut odd = even;
            for i in 0..4 {
                let (a, b) = (_mm512_castps_pd(rows[2 * i].0), _mm512_castps_pd(rows[2 * i + 1].0));
                (even[i], odd[i]) = (_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b));
            }
            let (even, odd) = (transpose_quarters(even), transpose_quarters(odd));
            for i in 0..4 {
                rows[2 * i] = Self(_mm512_castpd_ps(even[i]));
                rows[2 * i + 1] = Self(_mm512_castpd_ps(odd[i]));
            }
        }
    }
}

impl F32 {
    methods! {
        // From the 32 parts of `self` and `b`: those at `first`, then those `offset` further on.
        pick(self, b: Self, first: [i32; 8], offset: i32) => {
            let first = _mm256_loadu_si256(first.as_ptr().cast());
            let second = _mm256_add_epi32(first, _mm256_set1_epi32(offset));
            let indices = _mm512_inserti64x4::<1>(_mm512_castsi256_si512(first), second);
            _mm512_permutex2var_ps(self.0, indices, b.0)
        };
    }
}

impl Arithmetic for F64 {
    type Real = f64;
    methods! {
        pair(re: f64, im: f64) => _mm512_broadcast_f64x2(_mm_setr_pd(re, im));
        splat(value: f64) => _mm512_set1_pd(value);
        add(self, b: Self) => _mm512_add_pd(self.0, b.0);
        sub(self, b: Self) => _mm512_sub_pd(self.0, b.0);
        mul(self, b: Self) => _mm512_mul_pd(self.0, b.0);
        mul_add(self, b: Self, c: Self) => _mm512_fmadd_pd(self.0, b.0, c.0);
        mul_sub(self, b: Self, c: Self) => _mm512_fmsub_pd(self.0, b.0, c.0);
        neg_mul_add(self, b: Self, c: Self) => _mm512_fnmadd_pd(self.0, b.0, c.0);
        swap(self) => _mm512_permute_pd::<0x55>(self.0);
    }
}

impl Vector for F64 {
    const LANES: usize = 4;
    const REGISTERS: usize = 32;
    accesses! {
        features: "avx512f,avx512dq,avx512vl,avx2,fma",
        load: _mm512_loadu_pd, store: _mm512_storeu_pd, stream: _mm512_stream_pd
    }
    methods! {
        reals(self) => _mm512_movedup_pd(self.0);
        imaginaries(self) => _mm512_permute_pd::<0xff>(self.0);
        blend(self, b: Self) => _mm512_mask_blend_pd(0xaa, self.0, b.0);
        reverse(self) => _mm512_shuffle_f64x2::<0b00_01_10_11>(self.0, self.0);
        flip(self, mask: usize) => _mm512_permutexvar_pd(
            _mm512_xor_si512(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), _mm512_set1_epi64(mask as i64)),
            self.0,
        );
        zip_low(self, b: Self) => self.pick(b, [0, 8, 1, 9, 2, 10, 3, 11]).0;
        zip_high(self, b: Self) => self.pick(b, [4, 12, 5, 13, 6, 14, 7, 15]).0;
        unzip_re(self, b: Self) => self.pick(b, [0, 2, 4, 6, 8, 10, 12, 14]).0;
        unzip_im(self, b: Self) => self.pick(b, [1, 3, 5, 7, 9, 11, 13, 15]).0;
        rotate(self, re: Self, im: Self) => _mm512_fmaddsub_pd(self.0, re.0, self.swap().mul(im).0);
        rotate_back(self, re: Self, im: Self) =>
            _mm512_fmsubadd_pd(self.0, re.0, self.swap().mul(im).0);
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        let [a, b, c, d] = transpose_quarters([rows[0].0, rows[1].0, rows[2].0, rows[3].0]);
        (rows[0], rows[1], rows[2], rows[3]) = (Self(a), Self(b), Self(c), Self(d));
    }
}

impl F64 {
    methods! {
        // From the 16 parts of `self` and `b`, those at `indices`.
        pick(self, b: Self, indices: [i64; 8]) =>
            _mm512_permutex2var_pd(self.0, _mm512_loadu_si512(indices.as_ptr().cast()), b.0);
    }
}

/// Transposes a 4×4 square of 128-bit quarters.
#[inline(always)]
fn transpose_quarters([a, b, c, d]: [__m512d; 4]) -> [__m512d; 4] {
    // SAFETY: below `enter`, the CPU has AVX-512.
    unsafe {
        let (ab0, ab1) = (_mm512_shuffle_f64x2::<0x44>(a, b), _mm512_shuffle_f64x2::<0xee>(a, b));
        let (cd0, cd1) = (_mm512_shuffle_f64x2::<0x44>(c, d), _mm512_shuffle_f64x2::<0xee>(c, d));
        [
            _mm512_shuffle_f64x2::<0x88>(ab0, cd0),
            _mm512_shuffle_f64x2::<0xdd>(ab0, cd0),
            _mm512_shuffle_f64x2::<0x88>(ab1, cd1),
            _mm512_shuffle_f64x2::<0xdd>(ab1, cd1),
        ]
    }
}
