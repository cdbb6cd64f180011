//! Reading WAV files.

use super::{assert_refused, read};

/// Three 16-bit samples and their values.
pub const DATA: [u8; 6] = [0, 0x40, 0, 0x80, 0, 0x20];
pub const VALUES: [f64; 3] = [0.5, -1.0, 0.25];

pub fn sized(name: &[u8], size: u32, body: &[u8]) -> Vec<u8> {
    [name, &size.to_le_bytes(), body].concat()
}

pub fn chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [sized(name, body.len() as u32, body), vec![0; body.len() % 2]].concat()
}

pub fn riff(chunks: &[Vec<u8>]) -> Vec<u8> {
    sized(b"RIFF", 4 + chunks.concat().len() as u32, &[&b"WAVE"[..], &chunks.concat()].concat())
}

fn format(tag: u16, channels: u16, frame: u16, bits: u16) -> Vec<u8> {
    let fields = [tag, channels, 8000, 0, 0, 0, frame, bits];
    chunk(b"fmt ", &fields.map(u16::to_le_bytes).concat())
}

pub fn mono16() -> Vec<u8> {
    format(1, 1, 2, 16)
}

pub fn extensible(tag: u16, channels: u16, bits: u16, mask: u16) -> Vec<u8> {
    let common = format(0xfffe, channels, channels * bits / 8, bits);
    let more = [22, 0, mask, 0, tag, 0, 0, 0x10, 0x80, 0xaa00, 0x3800, 0x719b];
    chunk(b"fmt ", &[&common[8..], &more.map(u16::to_le_bytes).concat()].concat())
}

pub fn plain(tag: u16, channels: u16, bits: u16, data: &[u8]) -> Vec<u8> {
    riff(&[format(tag, channels, channels * bits.div_ceil(8), bits), chunk(b"data", data)])
}

pub fn rf64(size: u64, rest: &[u8]) -> Vec<u8> {
    let sizes = chunk(b"ds64", &[0, size, 0, 0].map(u64::to_le_bytes).concat()[..28]);
    [sized(b"RF64", u32::MAX, b"WAVE"), sizes, mono16(), sized(b"data", u32::MAX, rest)].concat()
}

/// Checks that the file holds `VALUES`, with that warning or none.
#[track_caller]
fn assert_values(bytes: &[u8], warning: Option<&str>) {
    let (description, values) = read(bytes);
    assert_eq!((values, description.sample_rate), (VALUES.into(), Some(8000.0)));
    assert_eq!(description.warnings.len(), warning.iter().len(), "{:?}", description.warnings);
    assert!(warning.is_none_or(|text| description.warnings[0].contains(text)), "{description:?}");
}

#[test]
fn pcm_of_every_width_is_scaled_to_full_scale() {
    assert_eq!(read(&plain(1, 1, 8, &[0, 128, 255])).1, [-1.0, 0.0, 127.0 / 128.0]);
    assert_values(&plain(1, 1, 12, &DATA), None);
    for bytes in 2..=8 {
        let full = 1_i128 << (8 * bytes - 1);
        let data = [-full, -1, 1, full / 2].map(|x| x.to_le_bytes()[..bytes].to_vec()).concat();
        let step = 1.0 / full as f64;
        assert_eq!(read(&plain(1, 1, 8 * bytes as u16, &data)).1, [-1.0, -step, step, 0.5]);
    }
}

#[test]
fn floats_are_neither_scaled_nor_clipped() {
    assert_eq!(read(&plain(3, 1, 32, &(-7.5_f32).to_le_bytes())).1, [-7.5]);
    assert_eq!(read(&plain(3, 1, 64, &1e100_f64.to_le_bytes())).1, [1e100]);
}

#[test]
fn companded_samples_have_the_values_of_g711() {
    let linear = |tag, codes| read(&plain(tag, 1, 8, codes)).1.into_iter().map(|x| x * 32768.0);
    assert!(linear(7, &[0x00, 0x80, 0xff, 0xfe, 0x6f]).eq([-32124.0, 32124.0, 0.0, 8.0, -132.0]));
    assert!(linear(6, &[0x2a, 0xaa, 0xd5, 0x55, 0xc5]).eq([-32256.0, 32256.0, 8.0, -8.0, 264.0]));
}

#[test]
fn only_a_plain_header_puts_24_bits_in_the_low_bytes() {
    let data = chunk(b"data", &[0, 0, 0xc0, 0]);
    assert_eq!(read(&riff(&[format(1, 1, 4, 24), data.clone()])).1, [-0.5]);
    assert_eq!(read(&riff(&[extensible(1, 1, 32, 0), data])).1, [0.75 / 128.0]);
}

#[test]
fn an_extensible_header_gives_the_channel_mask() {
    let (description, values) = read(&riff(&[extensible(1, 3, 16, 7), chunk(b"data", &DATA)]));
    assert_eq!((description.shape, description.channel_mask), (vec![1, 3], Some(7)));
    assert_eq!(values, VALUES);
}

#[test]
fn rifx_is_big_endian_throughout() {
    let format = [1, 1, 0, 8000, 0, 16000, 2, 16].map(u16::to_be_bytes).concat();
    let data = b"data\0\0\0\x06\x40\0\x80\0\x20\0";
    assert_values(&[&b"RIFX\0\0\0\x2aWAVEfmt \0\0\0\x10"[..], &format, data].concat(), None);
}

#[test]
fn rf64_takes_its_size_from_ds64() {
    assert_values(&rf64(6, &[&DATA[..], &chunk(b"LIST", b"text")].concat()), None);
    assert_values(&rf64(u64::MAX, &DATA), Some("cut short"));
    assert_values(&rf64(0, &DATA), Some("never finished"));
}

#[test]
fn other_chunks_are_skipped_wherever_they_are() {
    let (data, odd) = (chunk(b"data", &DATA), chunk(b"LIST", b"odd"));
    assert_values(&riff(&[odd.clone(), mono16(), odd.clone(), data.clone(), odd.clone()]), None);
    assert_values(&riff(&[mono16(), sized(b"note", 3, b"odd"), data.clone()]), None);
    assert_values(&riff(&[data.clone(), odd, mono16()]), None);
    assert_values(&riff(&[mono16(), data, b"TAGtitle".repeat(16)]), Some("128 bytes after"));
}

#[test]
fn wrong_data_sizes_give_way_to_the_length_of_the_file() {
    let with_size = |size, data: &[u8]| riff(&[mono16(), sized(b"data", size, data)]);
    for from_a_pipe in [u32::MAX, 0x7fff_f000, 0x8000_0000] {
        assert_values(&with_size(from_a_pipe, &DATA), None);
    }
    assert_values(&with_size(0, &DATA), Some("never finished"));
    let cut = with_size(100, &[&DATA[..], &[1]].concat());
    assert_values(&cut, Some("promises 50 frames, and the 3 that are there"));
    let empty = riff(&[mono16(), chunk(b"data", &[]), chunk(b"LIST", b"text")]);
    assert_eq!(read(&empty).0.shape, [0]);
}

/// The file is sparse, which other systems do not do unasked.
#[cfg(target_os = "linux")]
#[test]
fn a_plain_riff_may_run_past_4_gib() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, plain(1, 1, 16, &DATA)).unwrap();
    file.as_file().set_len(44 + (1 << 32) + 6).unwrap();
    assert_eq!(crate::format::describe(&file).unwrap().shape, [(1 << 31) + 3]);
}

#[test]
fn bad_headers_are_refused_with_the_cause() {
    let data = chunk(b"data", &DATA);
    assert_refused(&plain(1, 1, 16, &DATA)[..30], "no fmt chunk");
    assert_refused(&riff(&[mono16()]), "no data chunk");
    assert_refused(&riff(&[vec![0; 1 << 20]]), "no fmt chunk");
    assert_refused(&riff(&[chunk(b"fmt ", &[1; 14]), data.clone()]), "too short");
    assert_refused(&riff(&[format(1, 2, 2, 16), data]), "16-bit samples");
    assert_refused(&plain(1, 0, 16, &DATA), "0 channels");
    assert_refused(&plain(3, 1, 24, &DATA), "24-bit samples");
    assert_refused(&plain(2, 1, 4, &DATA), "ADPCM");
}

pub fn wave64(size: u64, rest: &[u8]) -> Vec<u8> {
    let tail = b"\xf3\xac\xd3\x11\x8c\xd1\0\xc0\x4f\x8e\xdb\x8a";
    let chunk =
        |name: &[u8], size: u64, body: &[u8]| [name, tail, &size.to_le_bytes(), body].concat();
    let riff = b"riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\0\0\0\0\0\0\0\0\0\0wave";
    let (odd, format) = (chunk(b"junk", 27, &[1; 8]), chunk(b"fmt ", 40, &mono16()[8..]));
    [&riff[..], tail, &odd, &format, &chunk(b"data", size, rest)].concat()
}

#[test]
fn wave64_counts_its_headers_and_pads_to_eight() {
    assert_values(&wave64(30, &[&DATA[..], &[0; 2]].concat()), None);
    assert_values(&wave64(i64::MAX as u64, &DATA), None);
    assert_values(&wave64(100, &DATA), Some("cut short"));
    assert_refused(&wave64(23, &wave64(23, &DATA)), "header is repeated");
}

#[test]
fn samples_that_look_like_a_chunk_do_not_end_a_recording() {
    let samples = [&chunk(b"loud", &[1; 4])[..], &[0; 40]].concat();
    let (description, _) = read(&riff(&[mono16(), sized(b"data", 0, &samples)]));
    assert_eq!(description.shape, [26]);
}
