//! Hints to the caches and the compiler. None changes a result.

/// The size of a cache line, in bytes.
pub(crate) const LINE: usize = 64;

/// Asks for the line at `address`, which need not be valid, to be brought into cache level 1 or 2.
#[inline(always)]
pub(crate) fn prefetch<const LEVEL: u8>(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 has SSE.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _MM_HINT_T1, _mm_prefetch};
        match LEVEL {
            1 => _mm_prefetch::<_MM_HINT_T0>(address.cast()),
            _ => _mm_prefetch::<_MM_HINT_T1>(address.cast()),
        }
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults.
    unsafe {
        match LEVEL {
            1 => {
                std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly))
            }
            _ => {
                std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly))
            }
        }
    }
    let _ = address;
}

/// Orders earlier streaming stores before all later accesses.
#[inline(always)]
pub(crate) fn fence() {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE.
    unsafe {
        std::arch::x86_64::_mm_sfence();
    }
}

/// Hides from the compiler how a value came about, so that it cannot undo the choice of
/// instructions that the code around it makes.
#[inline(always)]
#[allow(unused_mut, clippy::pointers_in_nomem_asm_block, reason = "nothing is dereferenced")]
pub(crate) fn opaque<E>(mut value: *mut E) -> *mut E {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the assembly is empty.
    unsafe {
        std::arch::asm!("/* {} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
    }
    value
}
