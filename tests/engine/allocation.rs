//! What plans ask of the allocator, seen through one that counts, and can refuse.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use radixon::{Error, Float, Method, Mode, Planner};

use crate::every_plan::plans;
use crate::support::{bearable, blank, planners, sampled};

// Each thread has its own counts, so that tests can run side by side.
thread_local! {
    pub static CALLS: Cell<usize> = const { Cell::new(0) };
    static HELD: Cell<isize> = const { Cell::new(0) };
    /// How many more large requests succeed.
    static GRANTS: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// A request from this size up grows with the data, and so must be allowed to fail.
const LARGE: usize = 256 << 10;

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: the system's allocator does the work, and a null pointer is always a valid answer.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LARGE && GRANTS.replace(GRANTS.get().saturating_sub(1)) == 0 {
            return std::ptr::null_mut();
        }
        CALLS.set(CALLS.get() + 1);
        HELD.set(HELD.get().wrapping_add_unsigned(layout.size()));
        unsafe { System.alloc(layout) }
    }

    #[cfg(target_os = "linux")]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        crate::guard::allocate(layout).unwrap_or_else(|| unsafe {
            let start = self.alloc(layout);
            if !start.is_null() {
                start.write_bytes(0, layout.size());
            }
            start
        })
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        #[cfg(target_os = "linux")]
        if crate::guard::owns(start) {
            return;
        }
        CALLS.set(CALLS.get() + 1);
        HELD.set(HELD.get().wrapping_sub_unsigned(layout.size()));
        unsafe { System.dealloc(start, layout) }
    }
}

/// Gives what `make` made, and how many bytes more are held for it.
fn held<V>(make: impl FnOnce() -> V) -> (V, isize) {
    let before = HELD.get();
    (make(), HELD.get() - before)
}

fn running_never_allocates<T: Float>() {
    for size in bearable([64, 1024, 1 << 17], |&size| size) {
        for mut plan in planners().iter().flat_map(|planner| plans::<T>(planner, size)) {
            let mut output = blank(plan.output_len);
            let before = CALLS.get();
            // The first run counts too: nothing may be left until it is needed.
            (plan.run)(&plan.input, &mut output).unwrap();
            assert_eq!(CALLS.get(), before, "{}", plan.name);
        }
    }
}

in_both_precisions!(running_never_allocates);

#[test]
fn tables_are_shared_and_freed_with_the_last_plan() {
    // Rader's and Bluestein's tables are at least as large as the data.
    let (planner, n) = (Planner::new(), 10_007);
    let data = 16 * n as isize;
    let ((), left) = held(|| {
        let (first, alone) = held(|| planner.fft::<f64>(n).unwrap());
        let (_second, again) = held(|| planner.fft::<f64>(n).unwrap());
        let (_third, cloned) = held(|| first.clone());
        assert!(again <= alone - data && cloned <= alone - data, "{alone}, {again}, {cloned}");
    });
    assert!(left < data / 10, "{left} bytes are left");
}

#[test]
fn a_failed_allocation_is_an_error() {
    let planner = Planner::new();
    let n = if sampled() { 1 << 15 } else { 1 << 18 };
    let (overlap, whole) =
        (planner.clone().with_method(Method::Overlap), planner.clone().with_method(Method::Fft));
    let x = vec![1.0f64; n];
    type Attempt<'a> = &'a dyn Fn() -> Result<(), Error>;
    let attempts: [(&str, Attempt); 10] = [
        ("fft", &|| planner.fft::<f64>(n).map(drop)),
        ("Rader", &|| planner.fft::<f64>(40_961).map(drop)),
        ("Bluestein", &|| planner.fft::<f64>(n + 3).map(drop)),
        ("real", &|| planner.real_fft::<f64>(2 * n).map(drop)),
        ("2-D", &|| planner.fft_nd::<f64>(&[n, 3]).map(drop)),
        ("real 2-D", &|| planner.real_fft_nd::<f64>(&[n, 4]).map(drop)),
        ("overlap", &|| overlap.convolution::<f64>(8 * n, n / 2, Mode::Full).map(drop)),
        ("whole", &|| whole.convolution_nd::<f64>(&[n / 64, 64], &[9, 9], Mode::Full).map(drop)),
        ("convolve", &|| radixon::convolve(&x, &x[..9], Mode::Full).map(drop)),
        ("fftfreq", &|| radixon::fftfreq::<f64>(n, 1.0).map(drop)),
    ];
    for (name, attempt) in attempts {
        // Refuses the first large request, then the second, until there is none left to refuse.
        for grants in 0.. {
            GRANTS.set(grants);
            let outcome = attempt();
            GRANTS.set(usize::MAX);
            match outcome {
                Err(Error::Allocation { bytes, .. }) => assert!(bytes >= LARGE as u128, "{name}"),
                Ok(()) if grants > 0 => break,
                other => panic!("{name}, after {grants} large requests: {other:?}"),
            }
        }
    }
}
