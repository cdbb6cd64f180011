//! Hints to the caches and the compiler. None changes a result.

/// The size of a cache line, in bytes.
pub(crate) const LINE: usize = 64;

/// Asks for the line at `address`, which need not be valid, to be brought into L2.
#[inline(always)]
pub(crate) fn prefetch<E>(address: *const E) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 has SSE.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly));
    }
    let _ = address;
}

/// Prefetches what a loop that runs through memory will reach once it has had time to arrive.
/// The hardware's own prefetcher starts anew on every page.
#[inline(always)]
pub(crate) fn prefetch_onward<E>(address: *const E) {
    prefetch(address.wrapping_byte_add(4096));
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
