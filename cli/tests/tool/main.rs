//! The built tool, run as a user runs it, on small files in a folder of their own.

#[cfg(feature = "mpi")]
mod cluster;
mod commands;
mod digits;
mod failures;
mod folder;
mod formats;
#[cfg(target_os = "linux")]
mod large;
mod pipes;
mod reading;
mod spectrum;
mod speed;
