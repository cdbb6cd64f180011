//! The streaming filter.

use radixon_plans as plans;

use crate::arguments::{Samples, create, ends, exclusive, free, samples, shared, store};
use crate::status::{Failure, guard};
use crate::{Cf32, Cf64, Planner, Status};

/// Convolves a stream with a response of any length, block by block, and adds no latency.
pub struct Filter(plans::Filter);

unsafe fn make(
    planner: *const Planner,
    taps: Samples,
    max_block: usize,
    filter: *mut *mut Filter,
) -> Status {
    unsafe {
        create(filter, || {
            let planner = &shared("the planner", planner)?.0;
            let bytes = taps.read("the response", taps.element)?;
            Ok(Filter(plans::Filter::new(planner, taps.element, bytes, max_block)?))
        })
    }
}

unsafe fn process(filter: *mut Filter, arrays: [Samples; 2]) -> Status {
    guard(|| unsafe {
        let filter = &mut exclusive("the filter", filter)?.0;
        let (input, output) = ends(arrays, [filter.element(); 2])?;
        Ok(filter.process(input, output)?)
    })
}

unsafe fn swap(filter: *mut Filter, taps: Samples, fade: usize, delay: *mut usize) -> Status {
    guard(|| unsafe {
        let filter = &mut exclusive("the filter", filter)?.0;
        let later = filter.swap(taps.read("the response", filter.element())?, fade)?;
        let later =
            later.ok_or_else(|| Failure(Status::Busy, "the filter is still fading".into()))?;
        if delay.is_null() { Ok(()) } else { store("delay", delay, later) }
    })
}

/// Plans a filter with a copy of these taps, for blocks of up to `max_block` samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_filter_f32(
    planner: *const Planner,
    taps: *const f32,
    tap_count: usize,
    max_block: usize,
    filter: *mut *mut Filter,
) -> Status {
    unsafe { make(planner, samples(taps, tap_count), max_block, filter) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_filter_f64(
    planner: *const Planner,
    taps: *const f64,
    tap_count: usize,
    max_block: usize,
    filter: *mut *mut Filter,
) -> Status {
    unsafe { make(planner, samples(taps, tap_count), max_block, filter) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_filter_cf32(
    planner: *const Planner,
    taps: *const Cf32,
    tap_count: usize,
    max_block: usize,
    filter: *mut *mut Filter,
) -> Status {
    unsafe { make(planner, samples(taps, tap_count), max_block, filter) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_filter_cf64(
    planner: *const Planner,
    taps: *const Cf64,
    tap_count: usize,
    max_block: usize,
    filter: *mut *mut Filter,
) -> Status {
    unsafe { make(planner, samples(taps, tap_count), max_block, filter) }
}

/// Filters the next `len` samples, in place or into an output that is apart. It runs on the caller's
/// thread and suits an audio callback. After an error the filter is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_process_f32(
    filter: *mut Filter,
    input: *const f32,
    output: *mut f32,
    len: usize,
) -> Status {
    unsafe { process(filter, [samples(input, len), samples(output, len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_process_f64(
    filter: *mut Filter,
    input: *const f64,
    output: *mut f64,
    len: usize,
) -> Status {
    unsafe { process(filter, [samples(input, len), samples(output, len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_process_cf32(
    filter: *mut Filter,
    input: *const Cf32,
    output: *mut Cf32,
    len: usize,
) -> Status {
    unsafe { process(filter, [samples(input, len), samples(output, len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_process_cf64(
    filter: *mut Filter,
    input: *const Cf64,
    output: *mut Cf64,
    len: usize,
) -> Status {
    unsafe { process(filter, [samples(input, len), samples(output, len)]) }
}

/// Changes to other taps, no more than it was planned with, by a crossfade of `fade` samples that
/// starts `*delay` samples later; `delay` may be null. This allocates, and takes about as long as a
/// transform of the taps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_swap_f32(
    filter: *mut Filter,
    taps: *const f32,
    tap_count: usize,
    fade: usize,
    delay: *mut usize,
) -> Status {
    unsafe { swap(filter, samples(taps, tap_count), fade, delay) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_swap_f64(
    filter: *mut Filter,
    taps: *const f64,
    tap_count: usize,
    fade: usize,
    delay: *mut usize,
) -> Status {
    unsafe { swap(filter, samples(taps, tap_count), fade, delay) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_swap_cf32(
    filter: *mut Filter,
    taps: *const Cf32,
    tap_count: usize,
    fade: usize,
    delay: *mut usize,
) -> Status {
    unsafe { swap(filter, samples(taps, tap_count), fade, delay) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_swap_cf64(
    filter: *mut Filter,
    taps: *const Cf64,
    tap_count: usize,
    fade: usize,
    delay: *mut usize,
) -> Status {
    unsafe { swap(filter, samples(taps, tap_count), fade, delay) }
}

/// Forgets all input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_reset(filter: *mut Filter) -> Status {
    guard(|| unsafe { exclusive("the filter", filter) }.map(|filter| filter.0.reset()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_filter_free(filter: *mut Filter) {
    unsafe { free(filter) }
}
