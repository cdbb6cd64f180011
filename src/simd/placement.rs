//! Which core a thread is on, and leaving it. Only Linux tells.

#[cfg(target_os = "linux")]
mod system {
    use std::ffi::{c_int, c_ulong};

    /// A bit for each of 1024 cores.
    pub(super) type Mask = [c_ulong; 1024 / c_ulong::BITS as usize];

    unsafe extern "C" {
        pub(super) safe fn sched_getcpu() -> c_int;
        pub(super) fn sched_getaffinity(thread: c_int, bytes: usize, mask: *mut Mask) -> c_int;
        pub(super) fn sched_setaffinity(thread: c_int, bytes: usize, mask: *const Mask) -> c_int;
    }
}

/// The core that this thread is running on.
pub(crate) fn current() -> Option<usize> {
    #[cfg(target_os = "linux")]
    return usize::try_from(system::sched_getcpu()).ok();
    #[cfg(not(target_os = "linux"))]
    None
}

/// Moves this thread to another of the cores that it may use, if it is on `core`. It is not pinned.
pub(crate) fn leave(core: Option<usize>) {
    #[cfg(target_os = "linux")]
    if let Some(core) = core.filter(|_| core == current()) {
        use system::{Mask, sched_getaffinity, sched_setaffinity};
        let (mut allowed, bits) = (Mask::default(), std::ffi::c_ulong::BITS as usize);
        // SAFETY: each call gets a whole mask and its size; thread 0 is this one.
        unsafe {
            if core < bits * allowed.len()
                && sched_getaffinity(0, size_of::<Mask>(), &raw mut allowed) == 0
            {
                let mut others = allowed;
                others[core / bits] &= !(1 << (core % bits));
                // With no other core the first call fails, and changes nothing.
                sched_setaffinity(0, size_of::<Mask>(), &raw const others);
                sched_setaffinity(0, size_of::<Mask>(), &raw const allowed);
            }
        }
    }
    let _ = core;
}
