//! The journals of interrupted jobs, behind a checksum that is always right.

#![no_main]

libfuzzer_sys::fuzz_target!(|body: &str| radixon::job::fuzz_journal(body));
