//! Each kind of file, on its whole way through the tool.

use std::fs;

use radixon::Complex;
use radixon::format::{describe, read};

use crate::folder::Folder;

#[test]
fn a_scope_export_is_filtered_by_a_line_of_taps() {
    let folder = Folder::new();
    let export = "Model;X\r\nZeit (ms);A;B\r\n0;1,5;9\r\n0,5;2,5;8\r\n1;-1;9\r\n";
    fs::write(folder.path("scope.CSV"), export).unwrap();
    fs::write(folder.path("taps.txt"), "1 0.5\n").unwrap();
    let (_, said) =
        folder.run("convolve scope.CSV taps.txt --columns a --method direct -o out.csv");
    assert!(
        said.contains("data: column 2, from line 3") && said.contains("time: column 1"),
        "{said}"
    );
    let out = fs::read_to_string(folder.path("out.csv")).unwrap();
    assert_eq!(out, "# sample rate: 2000 Hz\n1.5\n3.25\n0.25\n-0.5\n");

    folder.run("convert scope.CSV --rate 8k -o out.wav");
    let file = describe(folder.path("out.wav")).unwrap();
    assert_eq!((file.shape, file.sample_rate), (vec![3, 2], Some(8e3)));
    fs::write(folder.path("holed.csv"), "1.5,2\n2.5,\n").unwrap();
    folder.fails("transform fft holed.csv -o out.npy", &["holed.csv", "line 2", "empty"]);
}

#[test]
fn rate_and_centre_frequency_go_from_sigmf_to_sigmf() {
    let folder = Folder::new();
    let metadata = r#"{"global": {"core:datatype": "cu8", "core:sample_rate": 2.4e6},
                       "captures": [{"core:frequency": 1e8}]}"#;
    fs::write(folder.path("in.sigmf-meta"), metadata).unwrap();
    fs::write(folder.path("in.sigmf-data"), [192, 64, 128, 160]).unwrap();
    fs::write(folder.path("gain.f32"), 0.5_f32.to_le_bytes()).unwrap();
    folder.run("convolve in.sigmf-data gain.f32 -o out.sigmf-meta");
    let (file, samples) = read::<Complex<f32>>(folder.path("out.sigmf-data")).unwrap();
    assert_eq!((file.sample_rate, file.centre_frequency), (Some(2.4e6), Some(1e8)));
    assert_eq!(samples, [Complex::new(0.25, -0.25), Complex::new(0.0, 0.125)]);
    assert_eq!(folder.contents().len(), 5);

    fs::rename(folder.path("out.sigmf-data"), folder.path("capture.bin")).unwrap();
    folder.fails("convert capture.bin -o out.cs16", &["capture.bin", "--format"]);
    folder.run("convolve capture.bin gain.f32 --format cf32_le -o out.cs16");
    assert_eq!(fs::read(folder.path("out.cs16")).unwrap(), [0, 0x10, 0, 0xf0, 0, 0, 0, 0x08]);
}

#[test]
fn the_channel_mask_is_carried_to_pcm() {
    let folder = Folder::new();
    let format = [
        0xfffe, 3, 8000, 0, 48_000, 0, 6, 16, 22, 16, 0xb, 0, 1, 0, 0, 16, 128, 0xaa00, 0x3800,
        0x719b,
    ];
    let format = format.map(u16::to_le_bytes).concat();
    let wav =
        [&b"RIFF\x42\0\0\0WAVEfmt \x28\0\0\0"[..], &format, b"data\x06\0\0\0\0\x40\0\x80\0\x20"];
    fs::write(folder.path("in.wav"), wav.concat()).unwrap();
    folder.run("convert in.wav --bits 24 -o out.wav");
    let (file, samples) = read::<f32>(folder.path("out.wav")).unwrap();
    assert_eq!((file.channel_mask, samples), (Some(0xb), vec![0.5, -1.0, 0.25]));
    // The header, nine bytes of samples, and the pad.
    assert_eq!(fs::read(folder.path("out.wav")).unwrap().len(), 68 + 9 + 1);
}

#[cfg(target_os = "linux")]
#[test]
fn paths_may_hold_spaces_and_any_bytes() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let folder = Folder::new();
    let names =
        [&b"caf\xe9 1.csv"[..], b"caf\xe9 2.SIGMF-DATA", b"caf\xe9 3.NPY"].map(OsStr::from_bytes);
    fs::write(folder.path("").join(names[0]), "0.5\n1.5\n").unwrap();
    for pair in names.windows(2) {
        let mut command = folder.command("convert --json");
        assert!(command.arg(pair[0]).arg("-o").arg(pair[1]).output().unwrap().status.success());
    }
    assert_eq!(read::<f64>(folder.path("").join(names[2])).unwrap().1, [0.5, 1.5]);
    assert!(folder.command("info --json").arg(names[1]).output().unwrap().status.success());
}
