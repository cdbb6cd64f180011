//! Reading SigMF and raw samples.

use std::fs;

use tempfile::tempdir;

use super::{named, refusal_of};
use crate::format::{Description, Encoding, Format, ReadOptions, describe, read};
use crate::{Complex, Result};

/// Reads a recording whose metadata has these members in `global`, and these captures.
fn recording(
    global: &str,
    captures: &str,
    data: &[u8],
) -> Result<(Description, Vec<Complex<f64>>)> {
    let folder = tempdir().unwrap();
    let json = format!("{{\"global\": {{{global}}}, \"captures\": [{captures}]}}");
    fs::write(folder.path().join("a.sigmf-meta"), json.replace('\'', "\"")).unwrap();
    fs::write(folder.path().join("a.sigmf-data"), data).unwrap();
    read(folder.path().join("a.sigmf-data"))
}

#[test]
fn every_datatype_of_sigmf_is_read() {
    let cases: [(&str, [&[u8]; 2]); 8] = [
        ("f32", [&0.5_f32.to_le_bytes(), &(-1_f32).to_le_bytes()]),
        ("f64", [&0.5_f64.to_le_bytes(), &(-1_f64).to_le_bytes()]),
        ("i32", [&[0, 0, 0, 0x40], &[0, 0, 0, 0x80]]),
        ("i16", [&[0, 0x40], &[0, 0x80]]),
        ("i8", [&[0x40], &[0x80]]),
        ("u32", [&[0, 0, 0, 0xc0], &[0; 4]]),
        ("u16", [&[0, 0xc0], &[0; 2]]),
        ("u8", [&[0xc0], &[0]]),
    ];
    for (kind, parts) in cases {
        let big = parts.map(|part| part.iter().rev().copied().collect::<Vec<_>>()).concat();
        for (order, data) in [("_le", parts.concat()), ("_be", big)] {
            let order = if kind.ends_with('8') { "" } else { order };
            let global = |class| format!("'core:datatype': '{class}{kind}{order}'");
            let values = |class| recording(&global(class), "", &data).unwrap().1;
            assert_eq!(values('c'), [Complex::new(0.5, -1.0)], "{kind}{order}");
            assert_eq!(values('r'), [0.5.into(), (-1.0).into()], "{kind}{order}");
        }
    }
}

#[test]
fn a_recording_is_named_by_either_file_or_their_stem() {
    let folder = tempdir().unwrap();
    let json = "\u{feff}{\"global\": {\"core:datatype\": \"ri8\", \"core:sample_rate\": 2.4e6, \
                \"core:num_channels\": 2.0}, \"captures\": [{\"core:frequency\": 915000000}]}";
    for (meta, data) in [("a.1.sigmf-meta", "a.1.sigmf-data"), ("B.SIGMF-META", "B.SIGMF-DATA")] {
        fs::write(folder.path().join(meta), json).unwrap();
        fs::write(folder.path().join(data), b"RIFF..").unwrap();
        for name in [meta, data, "a.1"] {
            let file = describe(folder.path().join(name)).unwrap();
            assert_eq!((file.format, file.shape), (Format::Sigmf, vec![3, 2]));
            assert_eq!((file.sample_rate, file.centre_frequency), (Some(2.4e6), Some(915e6)));
        }
    }
}

#[test]
fn bytes_that_are_not_samples_are_skipped() {
    let global = "'core:datatype': 'ri8', 'core:trailing_bytes': 1, 'core:offset': 10";
    let captures = "{'core:sample_start': 10, 'core:header_bytes': 2, 'core:frequency': 1}, \
                    {'core:sample_start': 12, 'core:header_bytes': 1, 'core:frequency': 2}";
    let (file, values) = recording(global, captures, &[9, 9, 32, 64, 9, 96, 9]).unwrap();
    assert_eq!(values, [0.25, 0.5, 0.75].map(Complex::from));
    assert!(file.warnings[0].contains("differ in centre frequency"));
}

#[test]
fn bad_metadata_is_refused_with_the_cause() {
    let deep = format!("'x': {}{}", "[".repeat(70), "]".repeat(70));
    for (more, cause) in [
        ("'core:num_channels': 0", "1 to 65535 channels"),
        ("'core:num_channels': 1e18", "1 to 65535 channels"),
        ("'core:trailing_bytes': -1", "whole number"),
        ("'core:dataset': '../secret'", "not a plain file name"),
        ("'core:dataset': 'other.bin'", "samples are missing"),
        ("'core:dataset': 'other.bin', 'core:metadata_only': true", "metadata_only"),
        ("'core:sample_rate': 'fast'", "line 1: this is not SigMF metadata"),
        (&deep, "nested past the limit"),
    ] {
        let error = recording(&format!("'core:datatype': 'cu8', {more}"), "", &[0; 2]).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    let error = recording("'core:datatype': 'cf16_le'", "", &[]).unwrap_err();
    assert!(error.to_string().contains("not a datatype"));
    assert!(
        refusal_of("a.sigmf-data", &[1], &ReadOptions::new()).contains("a.sigmf-meta is missing")
    );
}

#[test]
fn raw_samples_have_the_type_of_their_name_or_of_the_option() {
    let (none, floats) = (ReadOptions::new(), [0.5_f32, -1.0].map(f32::to_le_bytes).concat());
    let told = ReadOptions::new().raw("CI16_BE".parse().unwrap());
    let cases: [(&str, &[u8], &ReadOptions, usize); 8] = [
        ("a.cf32", &floats, &none, 0),
        ("a.CFILE", &floats, &none, 0),
        ("a.cs16", &[0, 0x40, 0, 0x80], &none, 0),
        ("a.cu8", &[0xc0, 0, 7], &none, 1),
        ("a.bin", &[0x40, 0, 0x80, 0], &told, 0),
        ("a.sigmf-data", &[0x40, 0, 0x80, 0], &told, 0),
        ("a.cs16", &[0x40, 0, 0x80, 0], &told, 1),
        ("a.cf32", &floats, &told.for_input("a.cf32".as_ref(), &["a.cf32", "b.bin"]), 0),
    ];
    for (name, bytes, options, warnings) in cases {
        let (file, values) = named::<Complex<f32>>(name, bytes, options).unwrap();
        assert_eq!(
            (values, file.warnings.len()),
            (vec![Complex::new(0.5, -1.0)], warnings),
            "{name}"
        );
    }
    // The first two bytes are gzip's.
    let (file, _) =
        named::<f32>("a.s8", b"\x1f\x8b\0\0", &none.clone().channels(2).rate(8.0)).unwrap();
    assert_eq!((file.shape, file.sample_rate), (vec![2, 2], Some(8.0)));
    assert_eq!(named::<f32>("a.f32", b"0.5\n1.5\n", &none).unwrap().1, [0.5, 1.5]);
    for taps in ["# low pass\n1\n2\n", "1 2"] {
        assert_eq!(named::<f32>("taps.dat", taps.as_bytes(), &told).unwrap().1, [1.0, 2.0]);
    }
    assert!(refusal_of("a.cu8", &[0; 2], &none.channels(0)).contains("not 0"));
    assert!(
        ["", "c", "cf", "cf31", "xf32", "cf32_me"].iter().all(|s| s.parse::<Encoding>().is_err())
    );
}
