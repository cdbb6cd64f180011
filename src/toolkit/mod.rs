//! Bits, permutations, sorting and combinatorial generation.
//!
//! ```
//! use radixon::toolkit::{bits::Bits, permute};
//!
//! assert_eq!(0b110_u8.gray(), 0b101);
//!
//! let mut data = [0, 1, 2, 3, 4, 5, 6, 7];
//! permute::bit_reverse(&mut data)?;
//! assert_eq!(data, [0, 4, 2, 6, 1, 5, 3, 7]);
//! # Ok::<(), radixon::Error>(())
//! ```

pub mod bits;
pub mod generate;
pub(crate) mod memory;
pub mod permute;
pub mod sort;
