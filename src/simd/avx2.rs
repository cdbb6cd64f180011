//! AVX2 with FMA: 4 complex f32 or 2 complex f64 in each of 16 registers.

use std::arch::x86_64::*;

use super::{Arithmetic, MAX_LANES, Vector};

#[derive(Clone, Copy)]
pub(crate) struct F32(__m256);

#[derive(Clone, Copy)]
pub(crate) struct F64(__m256d);

/// Exchanges the two middle quarters of a register.
const MIDDLES: i32 = 0b11_01_10_00;

impl Arithmetic for F32 {
    type Real = f32;
    methods! {
        pair(re: f32, im: f32) => _mm256_castpd_ps(_mm256_set1_pd(wide::bytemuck::cast([re, im])));
        splat(value: f32) => _mm256_set1_ps(value);
        add(self, b: Self) => _mm256_add_ps(self.0, b.0);
        sub(self, b: Self) => _mm256_sub_ps(self.0, b.0);
        mul(self, b: Self) => _mm256_mul_ps(self.0, b.0);
        mul_add(self, b: Self, c: Self) => _mm256_fmadd_ps(self.0, b.0, c.0);
        mul_sub(self, b: Self, c: Self) => _mm256_fmsub_ps(self.0, b.0, c.0);
        neg_mul_add(self, b: Self, c: Self) => _mm256_fnmadd_ps(self.0, b.0, c.0);
        swap(self) => _mm256_permute_ps::<0b10_11_00_01>(self.0);
    }
}

impl Vector for F32 {
    const LANES: usize = 4;
    const REGISTERS: usize = 16;
    accesses! {
        features: "avx2,fma",
        load: _mm256_loadu_ps, store: _mm256_storeu_ps, stream: _mm256_stream_ps
    }
    methods! {
        reals(self) => _mm256_moveldup_ps(self.0);
        imaginaries(self) => _mm256_movehdup_ps(self.0);
        blend(self, b: Self) => _mm256_blend_ps::<0xaa>(self.0, b.0);
        reverse(self) => self.quarters::<0b00_01_10_11>().0;
        flip(self, mask: usize) => _mm256_permutevar8x32_ps(
            self.0,
            _mm256_xor_si256(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(mask as i32)),
        );
        zip_low(self, b: Self) =>
            _mm256_unpacklo_ps(self.quarters::<MIDDLES>().0, b.quarters::<MIDDLES>().0);
        zip_high(self, b: Self) =>
            _mm256_unpackhi_ps(self.quarters::<MIDDLES>().0, b.quarters::<MIDDLES>().0);
        unzip_re(self, b: Self) => Self(_mm256_shuffle_ps::<0x88>(self.0, b.0)).quarters::<MIDDLES>().0;
        unzip_im(self, b: Self) => Self(_mm256_shuffle_ps::<0xdd>(self.0, b.0)).quarters::<MIDDLES>().0;
        rotate(self, re: Self, im: Self) => _mm256_fmaddsub_ps(self.0, re.0, self.swap().mul(im).0);
        rotate_back(self, re: Self, im: Self) =>
            _mm256_fmsubadd_ps(self.0, re.0, self.swap().mul(im).0);
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        let [a, b, c, d, ..] = *rows;
        // SAFETY: below `enter`, the CPU has AVX2.
        unsafe {
            let (ab0, ab1) =
                (_mm256_shuffle_ps::<0x44>(a.0, b.0), _mm256_shuffle_ps::<0xee>(a.0, b.0));
            let (cd0, cd1) =
                (_mm256_shuffle_ps::<0x44>(c.0, d.0), _mm256_shuffle_ps::<0xee>(c.0, d.0));
            rows[0].0 = _mm256_permute2f128_ps::<0x20>(ab0, cd0);
            rows[1].0 = _mm256_permute2f128_ps::<0x20>(ab1, cd1);
            rows[2].0 = _mm256_permute2f128_ps::<0x31>(ab0, cd0);
            rows[3].0 = _mm256_permute2f128_ps::<0x31>(ab1, cd1);
        }
    }
}

impl F32 {
    #[inline(always)]
    fn quarters<const ORDER: i32>(self) -> Self {
        // SAFETY: below `enter`, the CPU has AVX2.
        Self(unsafe { _mm256_castpd_ps(_mm256_permute4x64_pd::<ORDER>(_mm256_castps_pd(self.0))) })
    }
}

impl Arithmetic for F64 {
    type Real = f64;
    methods! {
        pair(re: f64, im: f64) => _mm256_setr_pd(re, im, re, im);
        splat(value: f64) => _mm256_set1_pd(value);
        add(self, b: Self) => _mm256_add_pd(self.0, b.0);
        sub(self, b: Self) => _mm256_sub_pd(self.0, b.0);
        mul(self, b: Self) => _mm256_mul_pd(self.0, b.0);
        mul_add(self, b: Self, c: Self) => _mm256_fmadd_pd(self.0, b.0, c.0);
        mul_sub(self, b: Self, c: Self) => _mm256_fmsub_pd(self.0, b.0, c.0);
        neg_mul_add(self, b: Self, c: Self) => _mm256_fnmadd_pd(self.0, b.0, c.0);
        swap(self) => _mm256_permute_pd::<0b0101>(self.0);
    }
}

impl Vector for F64 {
    const LANES: usize = 2;
    const REGISTERS: usize = 16;
    accesses! {
        features: "avx2,fma",
        load: _mm256_loadu_pd, store: _mm256_storeu_pd, stream: _mm256_stream_pd
    }
    methods! {
        reals(self) => _mm256_movedup_pd(self.0);
        imaginaries(self) => _mm256_permute_pd::<0b1111>(self.0);
        blend(self, b: Self) => _mm256_blend_pd::<0b1010>(self.0, b.0);
        reverse(self) => _mm256_permute2f128_pd::<0x01>(self.0, self.0);
        flip(self, mask: usize) => _mm256_castps_pd(F32(_mm256_castpd_ps(self.0)).flip(2 * mask).0);
        zip_low(self, b: Self) => _mm256_unpacklo_pd(self.middles().0, b.middles().0);
        zip_high(self, b: Self) => _mm256_unpackhi_pd(self.middles().0, b.middles().0);
        unzip_re(self, b: Self) => Self(_mm256_unpacklo_pd(self.0, b.0)).middles().0;
        unzip_im(self, b: Self) => Self(_mm256_unpackhi_pd(self.0, b.0)).middles().0;
        rotate(self, re: Self, im: Self) => _mm256_fmaddsub_pd(self.0, re.0, self.swap().mul(im).0);
        rotate_back(self, re: Self, im: Self) =>
            _mm256_fmsubadd_pd(self.0, re.0, self.swap().mul(im).0);
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        let [a, b, ..] = *rows;
        // SAFETY: below `enter`, the CPU has AVX2.
        unsafe {
            rows[0].0 = _mm256_permute2f128_pd::<0x20>(a.0, b.0);
            rows[1].0 = _mm256_permute2f128_pd::<0x31>(a.0, b.0);
        }
    }
}

impl F64 {
    methods! {
        middles(self) => _mm256_permute4x64_pd::<MIDDLES>(self.0);
    }
}
