//! Text, with a choice of columns after the byte 1 if there is one.

#![no_main]

use radixon::format::ReadOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == 1);
    let text = parts.next().unwrap_or_default();
    let columns = parts.next().and_then(|list| str::from_utf8(list).ok()?.parse().ok());
    let options = columns.map_or_else(ReadOptions::new, |list| ReadOptions::new().columns(list));
    radixon_fuzz::read("in.csv", text, &options);
});
