//! `.npy` and `.npz`.

#![no_main]

use radixon::format::ReadOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"PK") {
        radixon_fuzz::read("in.npz", bytes, &ReadOptions::new());
        radixon_fuzz::read("in.npz", bytes, &ReadOptions::new().member("a"));
    } else if bytes.starts_with(b"\x93NUMPY") {
        radixon_fuzz::read("in.npy", bytes, &ReadOptions::new());
    }
});
