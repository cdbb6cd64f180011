//! The built tool, run as a user runs it, on small files in a folder of their own.

mod commands;
mod failures;
mod folder;
