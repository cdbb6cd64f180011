//! The innermost loops of big integers, on little-endian limbs of 64 bits.
//!
//! They are in assembly for x86-64 because a compiler keeps no carry in a flag around a loop, let
//! alone two. Each has a portable twin.

#![allow(unsafe_code)]

use crate::Backend;

/// A choice of loops. Only detection makes the one that needs mulx and adx.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loops {
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    adx: bool,
}

impl Loops {
    /// The fastest that this CPU has, or the twins for the portable back end.
    pub(super) fn new(backend: Backend) -> Self {
        #[cfg(target_arch = "x86_64")]
        let present = is_x86_feature_detected!("adx") && is_x86_feature_detected!("bmi2");
        #[cfg(not(target_arch = "x86_64"))]
        let present = false;
        Self { adx: present && backend != Backend::Portable }
    }

    /// `out += a·factor` for equal lengths. Returns the limb that sticks out.
    #[inline]
    pub(super) fn add_row(self, out: &mut [u64], a: &[u64], factor: u64) -> u64 {
        assert_eq!(out.len(), a.len());
        #[cfg(target_arch = "x86_64")]
        if self.adx {
            let top;
            // SAFETY: `new` found the instructions. The routine touches `a.len()` limbs of each.
            unsafe {
                std::arch::asm!(
                    include_str!("limbs_row_x86_64.s"),
                    inout("rdi") out.as_mut_ptr() => _,
                    inout("rsi") a.as_ptr() => _,
                    inout("rcx") a.len() % 4 => _,
                    in("r8") a.len() / 4,
                    in("rdx") factor,
                    out("rax") top,
                    out("r9") _,
                    out("r10") _,
                    options(nostack),
                );
            }
            return top;
        }
        portable::add_row(out, a, factor)
    }
}

/// Defines a sum or a difference, whose instructions every x86-64 CPU has.
macro_rules! chain {
    ($(#[$doc:meta])* $name:ident, $instruction:literal) => {
        $(#[$doc])*
        #[inline]
        pub(super) fn $name(out: &mut [u64], a: &[u64]) -> bool {
            assert_eq!(out.len(), a.len());
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the routine touches `a.len()` limbs of each slice.
            unsafe {
                let carry: u64;
                std::arch::asm!(
                    r".macro carrying limb, at",
                    concat!($instruction, r" \limb, [rsi + \at]"),
                    ".endm",
                    include_str!("limbs_add_x86_64.s"),
                    inout("rdi") out.as_mut_ptr() => _,
                    inout("rsi") a.as_ptr() => _,
                    inout("rcx") a.len() % 4 => _,
                    in("rdx") a.len() / 4,
                    out("rax") carry,
                    out("r8") _,
                    options(nostack),
                );
                carry != 0
            }
            #[cfg(not(target_arch = "x86_64"))]
            portable::$name(out, a)
        }
    };
}

chain!(
    /// `out += a` for equal lengths. Returns the carry.
    add, "adc"
);
chain!(
    /// `out -= a` for equal lengths. Returns the borrow.
    subtract, "sbb"
);

mod portable {
    pub(super) fn add_row(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
        out.iter_mut().zip(a).fold(0, |carry, (limb, &a)| {
            let sum = u128::from(a) * u128::from(factor) + u128::from(*limb) + u128::from(carry);
            *limb = sum as u64;
            (sum >> 64) as u64
        })
    }

    #[cfg(any(test, not(target_arch = "x86_64")))]
    pub(super) fn add(out: &mut [u64], a: &[u64]) -> bool {
        out.iter_mut().zip(a).fold(false, |carry, (limb, &a)| {
            let sum = u128::from(*limb) + u128::from(a) + u128::from(carry);
            *limb = sum as u64;
            sum >> 64 != 0
        })
    }

    #[cfg(any(test, not(target_arch = "x86_64")))]
    pub(super) fn subtract(out: &mut [u64], a: &[u64]) -> bool {
        out.iter_mut().zip(a).fold(false, |borrow, (limb, &a)| {
            let difference = i128::from(*limb) - i128::from(a) - i128::from(borrow);
            *limb = difference as u64;
            difference < 0
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn limb() -> impl Strategy<Value = u64> {
        prop_oneof![Just(0), Just(u64::MAX), any::<u64>()]
    }

    proptest! {
        #[test]
        fn each_loop_agrees_with_its_twin(
            pairs in prop::collection::vec((limb(), limb()), 0..20),
            factor in limb(),
        ) {
            let (mut ours, a): (Vec<u64>, Vec<u64>) = pairs.into_iter().unzip();
            let mut twins = ours.clone();
            let loops = Loops::new(Backend::available()[0]);
            assert_eq!(add(&mut ours, &a), portable::add(&mut twins, &a));
            let top = loops.add_row(&mut ours, &a, factor);
            assert_eq!(top, portable::add_row(&mut twins, &a, factor));
            assert_eq!(subtract(&mut ours, &a), portable::subtract(&mut twins, &a));
            assert_eq!(ours, twins);
        }
    }
}
