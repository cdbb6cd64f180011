//! Streaming convolution without latency, by partitions that grow along the response.
//!
//! The first taps, the *head*, are summed directly. The rest go to *stages*, each a run of equal
//! partitions that are applied by overlap-save, once per block of the partitions' length B:
//!
//! ```text
//! taps     0   B1              2·B2                        2·B3
//!          [head|  |  |  |  |  |      |      |      |      |                    |    ...
//!               first stage    second stage                third stage
//! ```
//!
//! The first stage starts at tap B, so its work is due as soon as a block is complete; it is small.
//! The others start at tap 2B, which leaves a whole block's time to do theirs in, step by step.

// `filter` and `matrix` are the public faces of the `engine`, which runs the head and each `stage`
// of a `layout`. A stage takes its `transform` in steps, and multiplies by a `response`.
mod engine;
mod filter;
mod layout;
mod levels;
mod matrix;
mod response;
mod stage;
mod transform;

pub use filter::Filter;
pub use matrix::FilterMatrix;
pub use response::{FilterLayout, Response, Swap};
