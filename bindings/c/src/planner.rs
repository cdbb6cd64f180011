//! The planner.

use crate::Status;
use crate::arguments::{create, free};

/// Makes plans, which share its threads, and their tables while they live.
pub struct Planner(pub(crate) radixon::Planner);

/// Makes a planner whose plans use up to so many `threads`; 0 means one for each core. It does no
/// I/O and times nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_planner_new(threads: usize, planner: *mut *mut Planner) -> Status {
    unsafe { create(planner, || Ok(Planner(radixon::Planner::new().with_threads(threads)))) }
}

/// Frees a planner, but not its plans. Like all that free, it ignores a null pointer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_planner_free(planner: *mut Planner) {
    unsafe { free(planner) }
}
