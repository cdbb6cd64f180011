//! Measures memory by counting what each thread allocates and frees.
//!
//! Plans share tables, so a plan has no size of its own. But what making it takes, and what
//! dropping it gives back, add up to exactly what all the live plans hold.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static BALANCE: Cell<isize> = const { Cell::new(0) };
}

/// The result of `work`, and the bytes that it allocated less those that it freed.
pub fn measure<R>(work: impl FnOnce() -> R) -> (R, isize) {
    let before = BALANCE.get();
    let result = work();
    (result, BALANCE.get().wrapping_sub(before))
}

fn count(bytes: isize) {
    BALANCE.set(BALANCE.get().wrapping_add(bytes));
}

fn counted(allocation: *mut u8, bytes: isize) -> *mut u8 {
    if !allocation.is_null() {
        count(bytes);
    }
    allocation
}

struct Meter;

#[global_allocator]
static METER: Meter = Meter;

// SAFETY: every call goes unchanged to the system's allocator, under the caller's guarantees. The
// counter needs no initialisation and has no destructor, so using it neither allocates nor panics.
unsafe impl GlobalAlloc for Meter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        counted(unsafe { System.alloc(layout) }, layout.size() as isize)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        counted(unsafe { System.alloc_zeroed(layout) }, layout.size() as isize)
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let growth = size as isize - layout.size() as isize;
        counted(unsafe { System.realloc(old, layout, size) }, growth)
    }

    unsafe fn dealloc(&self, allocation: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(allocation, layout) }
    }
}
