//! `radixon._native`: plans, their cache, and the memory of NumPy's arrays.
//!
//! The Python package converts, pads and checks arguments as SciPy does. What arrives here is
//! contiguous and of the right type, apart from the arguments of [`transform::Transform::line`].

mod array;
mod cache;
mod convolution;
mod error;
mod files;
mod meter;
mod transform;

use pyo3::prelude::*;

// The cache and the borrowing of arrays rely on the GIL.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    // What the library sets up on first use must not be counted as a plan's, nor be half done in
    // another thread at a fork.
    let _ = radixon::Planner::new().fft::<f32>(2);
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<transform::Transform>()?;
    module.add_class::<convolution::Filter>()?;
    module.add_function(wrap_pyfunction!(convolution::convolve, module)?)?;
    module.add_function(wrap_pyfunction!(files::convolve_files, module)?)?;
    module.add_function(wrap_pyfunction!(cache::cache_info, module)?)?;
    module.add_function(wrap_pyfunction!(cache::clear_cache, module)?)?;
    module.add_function(wrap_pyfunction!(cache::set_cache_limit, module)?)?;
    module.add_function(wrap_pyfunction!(cache::abandon_cache, module)?)?;
    module.add_function(wrap_pyfunction!(cache::get_workers, module)?)?;
    module.add_function(wrap_pyfunction!(cache::set_workers, module)?)
}

/// Runs `work` on about so many bytes, without the GIL unless it is over in a few microseconds:
/// to win the GIL back from a busy thread takes milliseconds.
#[inline]
fn unlocked<R: Send>(py: Python<'_>, bytes: usize, work: impl FnOnce() -> R + Send) -> R {
    const BRIEF: usize = 16 << 10;
    if bytes <= BRIEF { work() } else { py.detach(work) }
}
