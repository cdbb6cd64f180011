//! NEON: 2 complex f32 or 1 complex f64 in each of 32 registers.

use std::arch::aarch64::*;

use super::{Arithmetic, MAX_LANES, Vector};

#[derive(Clone, Copy)]
pub(crate) struct F32(float32x4_t);

#[derive(Clone, Copy)]
pub(crate) struct F64(float64x2_t);

impl Arithmetic for F32 {
    type Real = f32;
    methods! {
        pair(re: f32, im: f32) => vld1q_f32([re, im, re, im].as_ptr());
        splat(value: f32) => vdupq_n_f32(value);
        add(self, b: Self) => vaddq_f32(self.0, b.0);
        sub(self, b: Self) => vsubq_f32(self.0, b.0);
        mul(self, b: Self) => vmulq_f32(self.0, b.0);
        mul_add(self, b: Self, c: Self) => vfmaq_f32(c.0, self.0, b.0);
        mul_sub(self, b: Self, c: Self) => vfmaq_f32(vnegq_f32(c.0), self.0, b.0);
        neg_mul_add(self, b: Self, c: Self) => vfmsq_f32(c.0, self.0, b.0);
        swap(self) => vrev64q_f32(self.0);
    }
}

impl Vector for F32 {
    const LANES: usize = 2;
    const REGISTERS: usize = 32;
    accesses! { features: "neon", load: vld1q_f32, store: vst1q_f32, stream: vst1q_f32 }
    methods! {
        reals(self) => vtrn1q_f32(self.0, self.0);
        imaginaries(self) => vtrn2q_f32(self.0, self.0);
        blend(self, b: Self) => vtrn1q_f32(self.0, b.swap().0);
        reverse(self) => vextq_f32::<2>(self.0, self.0);
        flip(self, mask: usize) => {
            let pairs = if mask & 2 == 0 { self } else { self.reverse() };
            if mask & 1 == 0 { pairs.0 } else { pairs.swap().0 }
        };
        zip_low(self, b: Self) => vzip1q_f32(self.0, b.0);
        zip_high(self, b: Self) => vzip2q_f32(self.0, b.0);
        unzip_re(self, b: Self) => vuzp1q_f32(self.0, b.0);
        unzip_im(self, b: Self) => vuzp2q_f32(self.0, b.0);
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        let [a, b, ..] = *rows;
        // SAFETY: below `enter`, the CPU has NEON.
        unsafe {
            rows[0].0 = vcombine_f32(vget_low_f32(a.0), vget_low_f32(b.0));
            rows[1].0 = vcombine_f32(vget_high_f32(a.0), vget_high_f32(b.0));
        }
    }
}

impl Arithmetic for F64 {
    type Real = f64;
    methods! {
        pair(re: f64, im: f64) => vld1q_f64([re, im].as_ptr());
        splat(value: f64) => vdupq_n_f64(value);
        add(self, b: Self) => vaddq_f64(self.0, b.0);
        sub(self, b: Self) => vsubq_f64(self.0, b.0);
        mul(self, b: Self) => vmulq_f64(self.0, b.0);
        mul_add(self, b: Self, c: Self) => vfmaq_f64(c.0, self.0, b.0);
        mul_sub(self, b: Self, c: Self) => vfmaq_f64(vnegq_f64(c.0), self.0, b.0);
        neg_mul_add(self, b: Self, c: Self) => vfmsq_f64(c.0, self.0, b.0);
        swap(self) => vextq_f64::<1>(self.0, self.0);
    }
}

impl Vector for F64 {
    const LANES: usize = 1;
    const REGISTERS: usize = 32;
    accesses! { features: "neon", load: vld1q_f64, store: vst1q_f64, stream: vst1q_f64 }
    methods! {
        reals(self) => vdupq_laneq_f64::<0>(self.0);
        imaginaries(self) => vdupq_laneq_f64::<1>(self.0);
        blend(self, b: Self) => vcopyq_laneq_f64::<1, 1>(self.0, b.0);
        reverse(self) => self.0;
        flip(self, mask: usize) => if mask == 0 { self.0 } else { self.swap().0 };
        zip_low(self, b: Self) => vzip1q_f64(self.0, b.0);
        zip_high(self, b: Self) => vzip2q_f64(self.0, b.0);
        unzip_re(self, b: Self) => vuzp1q_f64(self.0, b.0);
        unzip_im(self, b: Self) => vuzp2q_f64(self.0, b.0);
    }

    #[inline(always)]
    fn transpose(_: &mut [Self; MAX_LANES]) {}
}
