//! The built tool, run as a user runs it, on small files in a folder of their own.

#[cfg(feature = "mpi")]
mod cluster;
mod commands;
mod failures;
mod folder;
#[cfg(target_os = "linux")]
mod large;
mod speed;
