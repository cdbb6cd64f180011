//! Jobs from file to file, as a program uses them.

mod arrays;
mod convolve;
mod exact;
mod interruptions;
mod kinds;
mod limits;
mod transform;
