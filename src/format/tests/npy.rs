//! Reading `.npy` files.

use std::io::Write;

use rawzip::{CompressionMethod, ZipArchiveWriter};

use super::{assert_refused, open, read, read_all};
use crate::Complex;
use crate::format::ReadOptions;

fn file(version: u8, header: &str, data: &[u8]) -> Vec<u8> {
    let length = (header.len() as u32).to_le_bytes();
    let length = &length[..if version == 1 { 2 } else { 4 }];
    [b"\x93NUMPY", &[version, 0][..], length, header.as_bytes(), data].concat()
}

pub fn array(dtype: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    file(1, &format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': {shape}, }}\n"), data)
}

#[test]
fn every_real_dtype_is_read_in_both_byte_orders() {
    let minus_two_and_a_half: u128 = if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        0xdead_c000_a000 << 48
    } else {
        0xc000_4000 << 96
    };
    let cases: [(&str, &[u8], f64); 14] = [
        ("b1", &[2], 1.0),
        ("i1", &[0x80], -128.0),
        ("u1", &[0x80], 128.0),
        ("i2", &(-300_i16).to_le_bytes(), -300.0),
        ("u2", &65_000_u16.to_le_bytes(), 65e3),
        ("i4", &(-16_777_217_i32).to_le_bytes(), -16_777_217.0),
        ("u4", &4_000_000_001_u32.to_le_bytes(), 4_000_000_001.0),
        ("i8", &(-5_000_000_001_i64).to_le_bytes(), -5_000_000_001.0),
        ("u8", &10_u64.pow(19).to_le_bytes(), 1e19),
        ("f2", &[0, 0xc1], -2.5),
        ("f4", &0.1_f32.to_le_bytes(), 0.1_f32.into()),
        ("f8", &0.1_f64.to_le_bytes(), 0.1),
        ("f12", &(0x3ffe_c000_u128 << 48).to_le_bytes()[..12], 0.75),
        ("f16", &minus_two_and_a_half.to_le_bytes(), -2.5),
    ];
    for (dtype, little, value) in cases {
        let big: Vec<u8> = little.iter().rev().copied().collect();
        for (order, bytes) in [("<", little), (">", &big)] {
            let source = open(&array(&format!("{order}{dtype}"), "(37,)", &bytes.repeat(37)));
            let source = source.unwrap();
            assert_eq!(read_all::<f64>(&source), [value; 37], "{order}{dtype}");
            assert_eq!(read_all::<Complex<f32>>(&source), [Complex::new(value as f32, 0.0); 37]);
        }
    }
}

#[test]
fn complex_parts_are_swapped_one_by_one() {
    let data = [1.5_f32, -2.0].map(f32::to_be_bytes).concat();
    let source = open(&array(">c8", "()", &data)).unwrap();
    assert_eq!(source.description().encoding.to_string(), "complex64, big-endian");
    assert_eq!(read_all::<Complex<f64>>(&source), [Complex::new(1.5, -2.0)]);
}

#[test]
fn every_float16_matches_its_definition() {
    let data: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_le_bytes).collect();
    for (bits, value) in (0..).zip(read(&array("<f2", "(65536,)", &data)).1) {
        let (exponent, fraction) = (bits >> 10 & 31, f64::from(bits & 1023));
        let magnitude = match exponent {
            0 => fraction / f64::from(1 << 24),
            31 if fraction == 0.0 => f64::INFINITY,
            31 => f64::NAN,
            _ => (1024.0 + fraction) * f64::from(1 << exponent) / f64::from(1 << 25),
        };
        assert!(value.abs() == magnitude || value.is_nan() && magnitude.is_nan(), "{bits:#x}");
        assert!(value.is_nan() || value.is_sign_negative() == (bits >= 0x8000));
    }
}

#[test]
fn headers_of_every_version_and_writer_are_read() {
    for (version, header) in [
        (1, "{'descr': '|u1', 'fortran_order': False, 'shape': (1L, 2L), }    \n"),
        (2, "{\"shape\":(1,2,),\"fortran_order\":True,\"descr\":\"u1\"}"),
        (3, "{ 'descr' : '=u1' ,\n 'shape' : ( 1 , 2 ) , 'fortran_order' : False }\n"),
    ] {
        let (description, values) = read(&file(version, header, &[7, 9]));
        assert_eq!((description.shape, values), (vec![1, 2], vec![7.0, 9.0]), "{header}");
    }
}

#[test]
fn any_stretch_of_a_fortran_array_comes_in_c_order() {
    for shape in [[2, 3, 4], [5, 1, 3], [700, 2, 9], [2, 3, 3000]] {
        let [a, b, c] = shape;
        let len = a * b * c;
        let c_index = |stored: usize| (stored % a * b + stored / a % b) * c + stored / (a * b);
        let data: Vec<u8> = (0..len).flat_map(|i| (c_index(i) as u32).to_le_bytes()).collect();
        let header = format!("{{'descr': '<u4', 'fortran_order': True, 'shape': ({a}, {b}, {c})}}");
        let source = open(&file(1, &header, &data)).unwrap();
        let cuts: Vec<usize> = (0..len).step_by(len / 30 * 2 + 1).chain([len]).collect();
        for (i, &start) in cuts.iter().enumerate() {
            for &end in &cuts[i..] {
                let mut values = vec![0.0; end - start];
                source.read::<f64>(start, &mut values).unwrap();
                assert!(values.into_iter().eq((start..end).map(|i| i as f64)), "{shape:?}");
            }
        }
    }
}

#[test]
fn bad_arrays_are_refused_with_the_cause() {
    assert_refused(&array("<f4", "(3,)", &[0; 11]), "needs 12 bytes of data, but only 11");
    assert_refused(&array("<f4", "(3,)", &[])[..30], "cut short inside its header");
    assert_refused(&array("<f8", "(1000000000000,)", &[]), "cut short");
    assert_refused(&array("<f8", "(4294967296, 4294967296)", &[]), "more elements");
    assert_refused(&array("<f8", "(-1,)", &[]), "expected a length");
    assert_refused(&array("<f8", &format!("({})", "1,".repeat(65)), &[0; 8]), "64 axes");
    assert_refused(&array("|O", "(1,)", &[]), "pickled");
    assert_refused(&array("<U3", "(1,)", &[]), "text");
    assert_refused(&array("<M8[s]", "(1,)", &[]), "dates");
    assert_refused(&array("\x1b[2J", "(1,)", &[]), r#""\u{1b}[2J""#);
    assert_refused(&file(1, "{'descr': [('a', '<f4')], }", &[]), "structured");
    assert_refused(&file(1, "{'descr': '<f4'}", &[]), "lacks");
    assert_refused(&file(4, "{}", &[]), "version 4.0");
    assert_refused(b"\x93NUMPY\x02\0\xff\xff\xff\xff{", "limit");
}

#[test]
fn a_second_array_in_the_file_is_a_warning() {
    let (description, values) = read(&array("|u1", "(1,)", &[5]).repeat(2));
    assert_eq!(values, [5.0]);
    assert!(description.warnings[0].contains("after the end of the array"));
}

fn archive(names: &[&str], member: &[u8], method: CompressionMethod) -> Vec<u8> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for name in names {
        let (mut entry, checker) =
            archive.new_file(*name).compression_method(method).start().unwrap();
        let out: Box<dyn Write> = match method {
            CompressionMethod::STORE => Box::new(&mut entry),
            _ => Box::new(flate2::write::DeflateEncoder::new(&mut entry, Default::default())),
        };
        let mut out = checker.wrap(out);
        out.write_all(&[member, &name.as_bytes()[..1]].concat()).unwrap();
        let summary = out.finish().unwrap().1;
        entry.finish(summary).unwrap();
    }
    archive.finish().unwrap()
}

#[test]
fn a_member_of_an_archive_is_read_by_name() {
    let (folder, member) = (tempfile::tempdir().unwrap(), array("|u1", "(1,)", &[]));
    for method in [CompressionMethod::STORE, CompressionMethod::DEFLATE] {
        let two = archive(&["a.npy", "b/c.npy"], &member, method);
        std::fs::write(folder.path().join("x.npz"), &two).unwrap();
        let options = ReadOptions::new().member("a");
        let values =
            |name: &str| options.read::<f64>(folder.path().join(name)).map(|found| found.1);
        assert_eq!(values("x.npz").unwrap(), [97.0]);
        assert_eq!(values("x.npz:b/c").unwrap(), [98.0]);
        assert!(values("x.npz:d").unwrap_err().to_string().contains("no array \"d\", only \"a\""));
        assert_refused(&two, "the arrays \"a\", \"b/c\"; name one");
        assert_refused(&two[..two.len() - 30], "cut short");
        assert_eq!(read(&archive(&["c.npy"], &member, method)).1, [99.0]);
        assert_refused(&archive(&["c.npy"], &array("|u1", "(9,)", &[]), method), "needs 9 bytes");
        assert_refused(&archive(&["xl/workbook.xml"], &[], method), "workbook");
    }
}

#[test]
fn integers_are_read_exactly() {
    for (dtype, value) in [(">i2", -257), ("<i8", -2), ("<u8", u64::MAX as i128 - 1), ("|b1", 1)] {
        let source = open(&array(dtype, "(1,)", &(-2_i64).to_le_bytes())).unwrap();
        let encoding = source.description().encoding;
        let (mut bytes, mut values) = (vec![0; encoding.bytes()], [0]);
        source.read_bytes(0, &mut bytes).unwrap();
        encoding.decode_integers(&bytes, &mut values);
        assert_eq!(values, [value], "{dtype}");
    }
}
