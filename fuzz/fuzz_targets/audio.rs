//! WAV from a file and from a pipe, which must agree, and AIFF and FLAC.

#![no_main]

use radixon::format::{Format, ReadOptions, fuzz_pipe};
use radixon_fuzz::{agree, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !matches!(bytes.first(), Some(b'R' | b'B' | b'r' | b'F' | b'f' | b'I')) {
        return;
    }
    let options = ReadOptions::new();
    let stored = read("in.wav", bytes, &options).filter(|(file, _)| file.format == Format::Wav);
    if bytes[0] | 0x20 != b'f'
        && let (Ok((_, piped)), Some((_, stored))) = (fuzz_pipe(bytes, &options), stored)
    {
        assert!(agree(&piped, &stored));
    }
});
