//! What `std` lacks for sorting and searching: index sorts, tolerances, and tests of shape.
//!
//! NaN, or any value that is not comparable with itself, sorts last, as in [`nan_last`]. It equals
//! nothing and is near nothing. Empty input is never an error. A search in data that is not sorted
//! gives a meaningless answer, but does not panic.
//!
//! ```
//! use radixon::toolkit::sort;
//!
//! let mut data = [0.3, f64::NAN, 0.1, 0.2];
//! let order = sort::argsort(&data)?;
//! assert_eq!(*order, [2, 3, 0, 1]);
//! order.apply(&mut data)?;
//! assert_eq!(sort::find_near(&data, 0.21, 0.05), Some(1));
//! # Ok::<(), radixon::Error>(())
//! ```

mod order;
mod search;
mod shape;
mod unique;

pub use order::{
    argsort, argsort_by, complex_order, is_partitioned, is_partitioned_by, nan_last, partition,
    partition_by,
};
pub use search::{
    find_at_least, find_first, find_first_by, find_near, find_near_by_key, scan_down, scan_down_by,
};
pub use shape::{Trend, Turn, convex, monotone, strictly_convex, strictly_monotone};
pub use unique::{
    count_distinct, count_distinct_within, first_repeat, first_repeat_within, quantise,
};
