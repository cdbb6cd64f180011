//! Any CPU: 128-bit vectors from `wide`, which picks its instructions at compile time.
//!
//! Products and sums round apart, so that the bits do not depend on the compiler's flags.

use std::ptr::{read_unaligned, write_unaligned};

use wide::{f32x4, f64x2};

use super::{Arithmetic, MAX_LANES, Vector};

/// Builds a vector from the parts of two, numbered on through the second.
macro_rules! pick {
    ($a:expr, $b:expr, $($index:literal)*) => {{
        let both = [$a.0.to_array(), $b.0.to_array()];
        [$(both[$index / both[0].len()][$index % both[0].len()]),*].into()
    }};
}

macro_rules! vector {
    ($name:ident($inner:ty), $real:ty, $lanes:literal, swap: $($swap:literal)*) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name($inner);

        impl Arithmetic for $name {
            type Real = $real;
            methods! {
                pair(re: $real, im: $real) => wide::bytemuck::cast([[re, im]; $lanes]);
                splat(value: $real) => <$inner>::splat(value);
                add(self, b: Self) => self.0 + b.0;
                sub(self, b: Self) => self.0 - b.0;
                mul(self, b: Self) => self.0 * b.0;
                mul_add(self, b: Self, c: Self) => self.0 * b.0 + c.0;
                mul_sub(self, b: Self, c: Self) => self.0 * b.0 - c.0;
                neg_mul_add(self, b: Self, c: Self) => c.0 - self.0 * b.0;
                swap(self) => pick!(self, self, $($swap)*);
            }
        }
    };
}
vector!(F32(f32x4), f32, 2, swap: 1 0 3 2);
vector!(F64(f64x2), f64, 1, swap: 1 0);

impl Vector for F32 {
    const LANES: usize = 2;
    const REGISTERS: usize = 16;
    accesses! { load: read_unaligned, store: write_unaligned, stream: write_unaligned }
    methods! {
        reals(self) => pick!(self, self, 0 0 2 2);
        imaginaries(self) => pick!(self, self, 1 1 3 3);
        blend(self, b: Self) => pick!(self, b, 0 5 2 7);
        reverse(self) => pick!(self, self, 2 3 0 1);
        flip(self, mask: usize) => {
            let pairs = if mask & 2 == 0 { self } else { self.reverse() };
            if mask & 1 == 0 { pairs.0 } else { pairs.swap().0 }
        };
        zip_low(self, b: Self) => pick!(self, b, 0 4 1 5);
        zip_high(self, b: Self) => pick!(self, b, 2 6 3 7);
        unzip_re(self, b: Self) => pick!(self, b, 0 2 4 6);
        unzip_im(self, b: Self) => pick!(self, b, 1 3 5 7);
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        let [a, b, ..] = *rows;
        (rows[0].0, rows[1].0) = (pick!(a, b, 0 1 4 5), pick!(a, b, 2 3 6 7));
    }
}

impl Vector for F64 {
    const LANES: usize = 1;
    const REGISTERS: usize = 16;
    accesses! { load: read_unaligned, store: write_unaligned, stream: write_unaligned }
    methods! {
        reals(self) => pick!(self, self, 0 0);
        imaginaries(self) => pick!(self, self, 1 1);
        blend(self, b: Self) => pick!(self, b, 0 3);
        reverse(self) => self.0;
        flip(self, mask: usize) => if mask == 0 { self.0 } else { self.swap().0 };
        zip_low(self, b: Self) => pick!(self, b, 0 2);
        zip_high(self, b: Self) => pick!(self, b, 1 3);
        unzip_re(self, b: Self) => pick!(self, b, 0 2);
        unzip_im(self, b: Self) => pick!(self, b, 1 3);
    }

    #[inline(always)]
    fn transpose(_: &mut [Self; MAX_LANES]) {}
}
