//! Big numbers against their definitions and against mpmath, and the order of every iteration.

#[cfg(feature = "files")]
mod digits;
mod floats;
mod integers;
mod matrices;
mod orders;
mod support;
