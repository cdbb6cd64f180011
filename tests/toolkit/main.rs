//! The toolkit against slow twins that are written straight from the definitions.

mod allocation;
mod bit_sets;
mod generate;
mod permute;
mod sort;
mod words;
