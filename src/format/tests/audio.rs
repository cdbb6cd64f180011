//! Reading FLAC and AIFF.

use super::{assert_refused, read};

fn crc(bytes: &[u8], polynomial: u16, bits: u32) -> u16 {
    let step = |crc: u16| crc << 1 ^ if crc >> 15 == 1 { polynomial << (16 - bits) } else { 0 };
    let byte = |crc: u16, &byte: &u8| (0..8).fold(crc ^ u16::from(byte) << 8, |crc, _| step(crc));
    bytes.iter().fold(0, byte) >> (16 - bits)
}

/// Three blocks of 16 frames of 24-bit stereo at 48 kHz. Frame n is (n, -n)/2^23, stored verbatim.
fn flac(md5: u8) -> [Vec<u8>; 4] {
    let facts: u64 = 48_000 << 44 | 1 << 41 | 23 << 36 | 48;
    let opening = b"fLaC\x80\0\0\x22\0\x10\0\x10\0\0\0\0\0\0";
    let block = |number: u8| {
        let mut bytes = vec![0xff, 0xf8, 0x6a, 0x1c, number, 15];
        bytes.push(crc(&bytes, 7, 8) as u8);
        for sign in [1, -1] {
            bytes.push(2);
            let samples = (0..16).map(|n| sign * (16 * i32::from(number) + n));
            bytes.extend(samples.flat_map(|x| x.to_be_bytes().into_iter().skip(1)));
        }
        [&bytes[..], &crc(&bytes, 0x8005, 16).to_be_bytes()].concat()
    };
    [[&opening[..], &facts.to_be_bytes(), &[md5; 16]].concat(), block(0), block(1), block(2)]
}

#[test]
fn flac_is_decoded_exactly_and_as_far_as_it_goes() {
    let expected: Vec<f64> =
        (0..48).flat_map(|n| [n, -n]).map(|n| f64::from(n) / 8_388_608.0).collect();
    let whole = flac(0).concat();
    let tags = [&b"APETAGEX\xd0\x07\0\0\x20"[..], &[0; 19], b"TAG", &[b' '; 125]].concat();
    for (before, after) in [(&b""[..], &b""[..]), (b"ID3\x04\0\0\0\0\0\x03abc", &tags)] {
        let (file, values) = read(&[before, &whole, after].concat());
        assert_eq!((file.shape, file.sample_rate, &values), (vec![48, 2], Some(48e3), &expected));
        assert!(file.warnings.is_empty() && file.encoding.fits_f32());
    }
    let (file, values) = read(&whole[..whole.len() - 9]);
    assert_eq!(values, expected[..64]);
    assert!(file.warnings[0].contains("promises 48 frames, and the 32"));
}

#[test]
fn flac_names_its_loudspeakers_by_their_number_or_in_a_comment() {
    let mask = |channels: u8, comment: &str| {
        let [mut opening, ..] = flac(0);
        (opening[4], opening[20]) = (0, opening[20] & 0xf1 | (channels - 1) << 1);
        let size = comment.len() as u8;
        let block = [0x84, 0, 0, 12 + size, 0, 0, 0, 0, 1, 0, 0, 0, size, 0, 0, 0];
        let mut frame = vec![0xff, 0xf8, 0x6a, (channels - 1) << 4 | 0x0c, 0, 15];
        frame.push(crc(&frame, 7, 8) as u8);
        frame.extend([0, 0, 0, 1].repeat(channels.into()));
        frame.extend(crc(&frame, 0x8005, 16).to_be_bytes());
        read(&[&opening[..], &block, comment.as_bytes(), &frame].concat()).0.channel_mask
    };
    assert_eq!((mask(2, "TITLE=hall"), mask(6, "TITLE=hall")), (None, Some(0x60f)));
    assert_eq!(mask(6, "WaveFormatExtensible_Channel_Mask=0x003F"), Some(0x3f));
    assert_eq!(mask(4, "WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x0"), None);
}

#[test]
fn damaged_flac_is_refused() {
    let mut parts = flac(0);
    parts[2][20] ^= 1;
    assert_refused(&parts.concat(), "damaged after 16 frames");
    assert_refused(&flac(1).concat(), "checksum");
    assert_refused(&flac(0)[0][..20], "cut short");
}

/// Mono at 8 kHz, in AIFF-C if there is a `codec`.
fn aiff(bits: u8, codec: &[u8], data: &[u8]) -> Vec<u8> {
    let chunk = |name: &[u8], body: &[u8]| {
        [name, &(body.len() as u32).to_be_bytes(), body, &vec![0; body.len() % 2]].concat()
    };
    let frames = data.len() as u8 / (bits / 8);
    let common = [&[0, 1, 0, 0, 0, frames, 0, bits, 0x40, 0x0b, 0xfa][..], &[0; 7], codec].concat();
    let kind = if codec.is_empty() { b"AIFF" } else { b"AIFC" };
    let sound = chunk(b"SSND", &[&[0; 8], data].concat());
    chunk(b"FORM", &[&kind[..], &chunk(b"COMM", &common), &chunk(b"NAME", b"odd"), &sound].concat())
}

#[test]
fn aiff_is_read_in_each_encoding() {
    let floats = [0.5_f32, -1.0, 0.25].map(f32::to_be_bytes).concat();
    let cases: [(u8, &[u8], &[u8]); 8] = [
        (8, b"", &[0x40, 0x80, 0x20]),
        (16, b"", &[0x40, 0, 0x80, 0, 0x20, 0]),
        (24, b"", &[0x40, 0, 0, 0x80, 0, 0, 0x20, 0, 0]),
        (16, b"sowt\0\0", &[0, 0x40, 0, 0x80, 0, 0x20]),
        (24, b"sowt\0\0", &[0, 0, 0x40, 0, 0, 0x80, 0, 0, 0x20]),
        (32, b"23ni\0\0", &[0, 0, 0, 0x40, 0, 0, 0, 0x80, 0, 0, 0, 0x20]),
        (8, b"twos\0\0", &[0x40, 0x80, 0x20]),
        (32, b"fl32\0\0", &floats),
    ];
    for (bits, codec, data) in cases {
        let (file, values) = read(&aiff(bits, codec, data));
        assert_eq!((values, file.sample_rate), (vec![0.5, -1.0, 0.25], Some(8e3)), "{bits}");
        assert!(file.warnings.is_empty());
    }
    let whole = aiff(16, b"", cases[1].2);
    let (file, values) = read(&whole[..whole.len() - 1]);
    assert!(values == [0.5, -1.0] && file.warnings[0].contains("cut short"));
    assert_refused(&whole[..20], "cut short");
    assert_refused(&[&whole[..20], &[0x80], &whole[21..]].concat(), "32769 channels");
    assert_refused(&aiff(16, b"ima4\0\0", &[0; 4]), "cannot be read");
}

#[test]
fn aiff_is_read_wherever_its_samples_lie() {
    let data = [0x40, 0, 0x80, 0];
    let whole = aiff(16, b"", &data);
    let (common, sound) = (&whole[12..38], &whole[50..]);
    let sized = |size: u32, rest: &[u8]| [b"SSND", &size.to_be_bytes(), rest, &data].concat();
    let aligned = [0, 0, 0, 2, 0, 0, 0, 4, 9, 9];
    for chunks in [
        [sound, common].concat(),
        [common, sound, b"ID3 \xff\xff\xff\xff"].concat(),
        [common, &sized(14, &aligned)].concat(),
        // From ffmpeg and from sox, through a pipe.
        [common, &sized(0, &[0; 8])].concat(),
        [common, &sized(0x7f00_0008, &[0; 8])].concat(),
    ] {
        let (file, values) = read(&[b"FORM\0\0\0\0AIFF", &chunks[..]].concat());
        assert_eq!((values, file.warnings), (vec![0.5, -1.0], vec![]));
    }
    assert_refused(&whole[..50], "no SSND chunk");
    assert_refused(&[&whole[..50], &sized(9, &aligned)].concat(), "after their chunk ends");
}
