//! Jobs from file to file, as a program uses them.

mod arrays;
mod convolve;
mod interruptions;
mod limits;
mod transform;
