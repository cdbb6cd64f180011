//! Filters and spectra of streams.

mod filter;
mod realtime;
mod spectral;

use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::sampled;

/// Cuts `0..len` into blocks whose lengths go round `lens`, of which some must be above 0.
fn blocks(len: usize, lens: &[usize]) -> impl Iterator<Item = Range<usize>> {
    lens.iter().cycle().scan(0, move |start, &block| {
        let range = *start..len.min(*start + block);
        *start = range.end;
        (range.start < len).then_some(range)
    })
}

fn config(cases: u32) -> Config {
    let cases = if sampled() { cases / 8 } else { cases };
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn any_blocks() -> impl Strategy<Value = Vec<usize>> {
    (vec(prop_oneof![0..4usize, 0..=300usize, Just(64)], 0..12), 1..=300usize)
        .prop_map(|(lens, last)| [lens, vec![last]].concat())
}
