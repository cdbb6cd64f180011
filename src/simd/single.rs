//! One complex number as a vector: for the shortest transforms, and the ends of loops.

use std::ptr::{read, write};

use super::{Arithmetic, MAX_LANES, Vector};
use crate::Float;

#[derive(Clone, Copy)]
pub(crate) struct Single<T>([T; 2]);

impl<T: Float> Arithmetic for Single<T> {
    type Real = T;
    methods! {
        pair(re: T, im: T) => [re, im];
        splat(value: T) => [value, value];
        add(self, b: Self) => [self.0[0] + b.0[0], self.0[1] + b.0[1]];
        sub(self, b: Self) => [self.0[0] - b.0[0], self.0[1] - b.0[1]];
        mul(self, b: Self) => [self.0[0] * b.0[0], self.0[1] * b.0[1]];
        mul_add(self, b: Self, c: Self) => self.mul(b).add(c).0;
        mul_sub(self, b: Self, c: Self) => self.mul(b).sub(c).0;
        neg_mul_add(self, b: Self, c: Self) => c.sub(self.mul(b)).0;
        swap(self) => [self.0[1], self.0[0]];
    }
}

impl<T: Float> Vector for Single<T> {
    const LANES: usize = 1;
    const REGISTERS: usize = 16;
    accesses! { load: read, store: write, stream: write }
    methods! {
        reals(self) => [self.0[0]; 2];
        imaginaries(self) => [self.0[1]; 2];
        blend(self, b: Self) => [self.0[0], b.0[1]];
        reverse(self) => self.0;
        flip(self, mask: usize) => if mask == 0 { self.0 } else { self.swap().0 };
        zip_low(self, b: Self) => [self.0[0], b.0[0]];
        zip_high(self, b: Self) => [self.0[1], b.0[1]];
        unzip_re(self, b: Self) => self.zip_low(b).0;
        unzip_im(self, b: Self) => self.zip_high(b).0;
    }

    #[inline(always)]
    fn transpose(_: &mut [Self; MAX_LANES]) {}
}
