//! NEON: 4 words of 32 bits, or 2 of 64 that are multiplied as `f64`.

use std::arch::aarch64::*;

use super::{Floats, Integers, Lanes};

#[derive(Clone, Copy)]
pub(crate) struct U32(uint32x4_t);

#[derive(Clone, Copy)]
pub(crate) struct U64(uint64x2_t);

impl Lanes for U32 {
    lanes! { 4 x u32, features: "neon", load: vld1q_u32, store: vst1q_u32 }
    exchange! { a, b:
        (0, _) =>
            vcombine_u32(vget_low_u32(a), vget_low_u32(b)),
            vcombine_u32(vget_high_u32(a), vget_high_u32(b));
        _ => vtrn1q_u32(a, b), vtrn2q_u32(a, b);
    }
    methods! {
        splat(word: u32) => vdupq_n_u32(word);
        xor(self, b: Self) => veorq_u32(self.0, b.0);
        low_half(self) => vandq_u32(self.0, vdupq_n_u32(0xffff));
        high_half(self) => vshrq_n_u32::<16>(self.0);
        zip_low(self, b: Self) => vzip1q_u32(self.0, b.0);
        zip_high(self, b: Self) => vzip2q_u32(self.0, b.0);
        doubled(self) => vtrn1q_u32(self.0, self.0);
    }
}

impl Integers for U32 {
    meets!(a, b => vmaxvq_u32(vandq_u32(a, b)) != 0);
    methods! {
        or(self, b: Self) => vorrq_u32(self.0, b.0);
        add(self, b: Self) => vaddq_u32(self.0, b.0);
        sub(self, b: Self) => vsubq_u32(self.0, b.0);
        min(self, b: Self) => vminq_u32(self.0, b.0);
        sub_or_add(self, b: Self, m: Self) =>
            vaddq_u32(self.sub(b).0, vandq_u32(vcltq_u32(self.0, b.0), m.0));
        mul_low(self, b: Self) => vmulq_u32(self.0, b.0);
        mul_high(self, b: Self) => vuzp2q_u32(
            vreinterpretq_u32_u64(vmull_u32(vget_low_u32(self.0), vget_low_u32(b.0))),
            vreinterpretq_u32_u64(vmull_high_u32(self.0, b.0)),
        );
    }
}

impl Lanes for U64 {
    lanes! { 2 x u64, features: "neon", load: vld1q_u64, store: vst1q_u64 }
    exchange! { a, b: _ => vzip1q_u64(a, b), vzip2q_u64(a, b); }
    methods! {
        splat(word: u64) => vdupq_n_u64(word);
        xor(self, b: Self) => veorq_u64(self.0, b.0);
        low_half(self) => vandq_u64(self.0, vdupq_n_u64(0xffff_ffff));
        high_half(self) => vshrq_n_u64::<32>(self.0);
        zip_low(self, b: Self) => vzip1q_u64(self.0, b.0);
        zip_high(self, b: Self) => vzip2q_u64(self.0, b.0);
        doubled(self) => vzip1q_u64(self.0, self.0);
    }
}

/// Applies an intrinsic for `f64` to some vectors.
macro_rules! as_floats {
    ($intrinsic:ident($($vector:expr),*)) => {
        vreinterpretq_u64_f64($intrinsic($(vreinterpretq_f64_u64($vector.0)),*))
    };
}

impl Floats for U64 {
    methods! {
        plus(self, b: Self) => as_floats!(vaddq_f64(self, b));
        minus(self, b: Self) => as_floats!(vsubq_f64(self, b));
        times(self, b: Self) => as_floats!(vmulq_f64(self, b));
        mul_add(self, b: Self, c: Self) => as_floats!(vfmaq_f64(c, self, b));
        neg_mul_add(self, b: Self, c: Self) => as_floats!(vfmsq_f64(c, self, b));
        plus_if_negative(self, b: Self) =>
            self.plus(Self(vandq_u64(vcltzq_f64(vreinterpretq_f64_u64(self.0)), b.0))).0;
    }
}
