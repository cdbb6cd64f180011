//! SigMF's metadata, with the names of raw types, beside a dataset of 100 bytes.

#![no_main]

use radixon::format::ReadOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    radixon_fuzz::write("in.sigmf-data", &[7; 100]);
    radixon_fuzz::read("in.sigmf-meta", bytes, &ReadOptions::new());
});
