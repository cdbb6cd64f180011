//! Writing files.

use std::fs::{self, File};
use std::path::Path;

use tempfile::tempdir;

use super::{read_all, source_at};
use crate::format::{Description, Encoding, Format, Positioned, Sink, header};
use crate::{Complex, Result};

fn floats(path: &Path, shape: &[usize]) -> Description {
    let format = Format::of_output(path).unwrap();
    let description = Description::new(format, shape.into(), Encoding::of::<f32>());
    Description { sample_rate: Some(48e3), ..description }
}

/// Starts or resumes the output `path`, and stores `samples` from the element `start` on.
fn write(path: &Path, mut file: Description, start: usize, samples: &[f64]) -> Result<Sink> {
    let partial = Sink::folder(path)?.join("partial");
    file.data_offset = header(path, &file)?.len() as u64;
    let opened = File::options().write(true).create(true).truncate(false).open(&partial).unwrap();
    let sink = Sink::adopt(path, file.clone(), opened.try_clone().unwrap(), &partial)?;
    let mut bytes = vec![0; samples.len() * file.encoding.bytes()];
    file.encoding.encode(samples, &mut bytes);
    let writer = Positioned { file: opened, path: partial };
    writer.write(file.byte_range(start..start).start, &bytes).map(|()| sink)
}

fn holding(path: &Path, samples: &[f64]) -> Sink {
    write(path, floats(path, &[samples.len()]), 0, samples).unwrap()
}

fn values(path: &Path) -> Vec<f32> {
    read_all(&source_at(path).unwrap())
}

#[test]
fn what_is_written_in_two_sittings_reads_back() {
    let folder = tempdir().unwrap();
    let samples: Vec<f64> = (0..120_000).map(f64::from).collect();
    for (name, shape, mask) in [
        ("a.npy", &[10, 3, 4000][..], None),
        ("mono.WAV", &[120_000], None),
        ("stereo.wav", &[60_000, 2], None),
        ("surround.wav", &[20_000, 6], Some(0x3f)),
    ] {
        for encoding in [Encoding::of::<f32>(), Encoding::of::<f64>()] {
            let path = folder.path().join(name);
            let description = Description { channel_mask: mask, encoding, ..floats(&path, shape) };
            drop(write(&path, description.clone(), 70_001, &samples[70_001..]).unwrap());
            write(&path, description.clone(), 0, &samples[..70_001]).unwrap().commit().unwrap();
            let source = source_at(&path).unwrap();
            let sample_rate = description.sample_rate.filter(|_| description.framed);
            let data_offset = source.description().data_offset;
            assert_eq!(
                source.description(),
                &Description { sample_rate, data_offset, ..description }
            );
            assert_eq!(read_all::<f64>(&source), samples);
        }
    }
}

#[test]
fn npy_has_the_bytes_that_numpy_writes() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("a.npy");
    let description = Description::new(Format::Npy, vec![2], Encoding::INT64);
    write(&path, description, 0, &[2.9999, -1.0001]).unwrap().commit().unwrap();
    let text = format!("{:117}\n", "{'descr': '<i8', 'fortran_order': False, 'shape': (2,), }");
    let data = [3, -1].map(i64::to_le_bytes).concat();
    assert_eq!(fs::read(path).unwrap(), [b"\x93NUMPY\x01\0v\0", text.as_bytes(), &data].concat());
}

/// The files are sparse, which other systems do not do unasked.
#[cfg(target_os = "linux")]
#[test]
fn wav_becomes_rf64_when_its_size_needs_it() {
    use std::os::unix::fs::FileExt;
    let folder = tempdir().unwrap();
    let path = folder.path().join("long.wav");
    for (frames, magic) in [((1 << 30) - 1023, b"RIFF"), ((1 << 30) - 1022, b"RF64")] {
        write(&path, floats(&path, &[frames]), frames - 1, &[0.5]).unwrap().commit().unwrap();
        let source = source_at(&path).unwrap();
        let (mut opening, mut end) = ([0; 4], [1.0_f32; 2]);
        source.file().read_exact_at(&mut opening, 0).unwrap();
        source.read(frames - 2, &mut end).unwrap();
        let Description { shape, data_offset, warnings, .. } = source.description();
        assert_eq!((&opening, end, shape[0], *data_offset), (magic, [0.0, 0.5], frames, 4096));
        assert!(warnings.is_empty());
    }
}

#[test]
fn an_output_changes_only_on_commit() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("out.npy");
    drop(holding(&path, &[1.0]));
    assert!(!path.exists());
    holding(&path, &[2.0]).commit().unwrap();
    drop(holding(&path, &[3.0]));
    let input = source_at(&path).unwrap();
    holding(&path, &[4.0]).commit().unwrap();
    assert_eq!((read_all::<f32>(&input), values(&path)), (vec![2.0], vec![4.0]));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_stays_one() {
    let folder = tempdir().unwrap();
    let [link, path] = ["link.npy", "out.npy"].map(|name| folder.path().join(name));
    std::os::unix::fs::symlink("out.npy", &link).unwrap();
    holding(&link, &[1.0]).commit().unwrap();
    assert!(link.is_symlink());
    assert_eq!(values(&path), [1.0]);
}

#[test]
fn what_cannot_be_written_is_refused_at_the_start() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("out.wav");
    let refused = |path: &Path, description, cause: &str| {
        let message = write(path, description, 0, &[]).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    };
    let good = || floats(&path, &[4]);
    refused(&path, Description { encoding: Encoding::of::<Complex<f32>>(), ..good() }, "complex");
    refused(&path, Description { sample_rate: None, ..good() }, "needs a sample rate");
    refused(&path, Description { sample_rate: Some(0.5), ..good() }, "0.5 Hz");
    refused(&path, floats(&path, &[2, 2, 2]), "3 axes");
    refused(&path, floats(&path, &[2, 44100]), "44100 channels");
    refused(&path.join("out.wav"), good(), "there is no folder");
    refused(folder.path(), good(), "is a folder");
    assert!(Format::of_output("out.mp3".as_ref()).unwrap_err().to_string().contains(".npy or"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn text_has_the_fewest_digits_that_read_back() {
    let folder = tempdir().unwrap();
    let samples = [0.1, -2.0, 1e-30, f64::INFINITY];
    for (name, encoding, shape, text) in [
        ("a.csv", Encoding::of::<f32>(), &[2, 2][..], "# ch1,ch2\n0.1,-2.0\n1e-30,inf\n"),
        ("a.txt", Encoding::of::<f64>(), &[1, 4], "# ch1 ch2 ch3 ch4\n0.1 -2.0 1e-30 inf\n"),
        ("a.tsv", Encoding::of::<Complex<f64>>(), &[2], "0.1+0.0j\n-2.0+0.0j\n"),
        ("b.csv", Encoding::INT64, &[1, 2], "# ch1,ch2\n0,-2\n"),
    ] {
        let path = folder.path().join(name);
        let file = Description { encoding, ..floats(&path, shape) };
        write(&path, file.clone(), 0, &samples[..file.elements()]).unwrap().commit().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), format!("# sample rate: 48000 Hz\n{text}"));
        let back = crate::format::describe(&path).unwrap();
        assert_eq!((back.shape, back.sample_rate), (file.shape, file.sample_rate));
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
}

#[test]
fn both_files_of_sigmf_are_replaced_or_neither() {
    let folder = tempdir().unwrap();
    let [meta, data] = ["a.sigmf-meta", "a.sigmf-data"].map(|name| folder.path().join(name));
    let file = Description { centre_frequency: Some(1e8), ..floats(&meta, &[1, 2]) };
    holding(&data, &[9.0]).commit().unwrap();
    write(&meta, file.clone(), 0, &[1.0, 2.0]).unwrap().commit().unwrap();
    assert_eq!((source_at(&data).unwrap().description(), values(&meta)), (&file, vec![1.0, 2.0]));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);

    let doomed = holding(&meta, &[3.0]);
    fs::remove_file(folder.path().join("partial")).unwrap();
    assert!(doomed.commit().is_err());
    assert_eq!((source_at(&data).unwrap().description(), values(&meta)), (&file, vec![1.0, 2.0]));
}

#[test]
fn a_name_and_a_number_of_bits_must_agree() {
    for (name, bits, cause) in [
        ("a.wav", Some(8), "not 8"),
        ("a.npy", Some(16), "--bits is for WAV"),
        ("a.cf32", Some(16), "the name asks for complex64"),
        ("a.f32", None, "the result is complex"),
        ("a.sigmf-meta", Some(24), "no datatype"),
        ("a.flac", None, "read but not written"),
    ] {
        let (path, computed) = (Path::new(name), Encoding::of::<Complex<f32>>());
        let file = Format::of_output(path)
            .and_then(|format| Description::for_output(path, format, vec![1], computed, bits));
        let error = file.and_then(|file| header(path, &file)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    let pair = Description::for_output(
        "a.cf32".as_ref(),
        Format::Raw,
        vec![9, 2],
        Encoding::of::<f32>(),
        None,
    );
    assert!(pair.unwrap_err().to_string().contains("I and Q"));
}
