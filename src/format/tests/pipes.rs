//! Reading and writing from front to back.

use std::fs::{self, File};
use std::io::Cursor;
use std::path::Path;

use tempfile::tempdir;

use super::wav::{DATA, VALUES, chunk, mono16, plain, riff, sized, wave64};
use super::{npy, read_all};
use crate::format::pipe::Pipe;
use crate::format::reader::fuzz_pipe;
use crate::format::{Description, Encoding, Format, ReadOptions, Reader, Spool, Writer, read};
use crate::{Complex, Error};

#[test]
fn a_pipe_gives_what_a_file_would() {
    let data = |size| sized(b"data", size, &DATA);
    let (list, floats) = (chunk(b"LIST", b"odd"), VALUES.map(f64::to_le_bytes).concat());
    for (bytes, warning) in [
        (riff(&[list.clone(), mono16(), data(6), list]), ""),
        (riff(&[mono16(), data(u32::MAX)]), ""),
        (riff(&[mono16(), data(0x7fff_f000)]), ""),
        (riff(&[mono16(), data(0)]), ""),
        (riff(&[mono16(), data(100)]), "cut short"),
        (riff(&[mono16(), data(6), vec![0; 9]]), "9 bytes after"),
        (riff(&[data(6), mono16()]), ""),
        (riff(&[chunk(b"JUNK", &vec![0; 2 << 20]), mono16(), data(6)]), ""),
        (wave64(i64::MAX as u64, &DATA), ""),
        (npy::array("<f8", "(3,)", &floats), ""),
        (b"0.5\n-1\n0.25\n".into(), ""),
    ] {
        let (file, values) = fuzz_pipe(&bytes, &ReadOptions::new()).unwrap();
        assert_eq!((file.shape, values), (vec![3], VALUES.map(Complex::from).into()));
        let warnings = file.warnings.concat();
        assert!(
            warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
            "{warnings}"
        );
    }
    let raw = ReadOptions::new().raw("ri16_le".parse().unwrap()).channels(3);
    let (file, values) = fuzz_pipe(&DATA.repeat(30)[..179], &raw).unwrap();
    assert_eq!((file.shape, values.len(), file.warnings.len()), (vec![29, 3], 87, 1));
}

#[test]
fn a_pipe_can_be_spooled_after_its_header_and_an_endless_one_is_not() {
    let folder = tempdir().unwrap();
    let (options, spool) = (ReadOptions::new(), Spool { folder: folder.path(), cancel: &|| false });
    let pipe = Pipe::new("pipe".as_ref(), Box::new(Cursor::new(plain(1, 1, 16, &DATA))));
    let source = Reader::from_pipe(pipe, &options, &spool).unwrap().into_source(&spool).unwrap();
    assert_eq!((read_all::<f64>(&source), source.origins().len()), (VALUES.into(), 0));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);

    let endless = |byte| Pipe::new("pipe".as_ref(), Box::new(std::io::repeat(byte)));
    assert!(matches!(Reader::from_pipe(endless(0), &options, &spool), Err(Error::File { .. })));
    let spool = Spool { cancel: &|| true, ..spool };
    assert!(matches!(Reader::from_pipe(endless(b'1'), &options, &spool), Err(Error::Cancelled(_))));
}

fn output(path: &Path, bits: Option<u32>) -> Description {
    let format = Format::of_output(path).unwrap();
    let file = Description::for_output(path, format, vec![0], Encoding::of::<f32>(), bits).unwrap();
    Description { sample_rate: Some(8e3), ..file }
}

#[test]
fn what_is_written_in_blocks_reads_back() {
    let folder = tempdir().unwrap();
    let partial = folder.path().join("partial");
    for (name, bits) in
        [("a.wav", None), ("b.wav", Some(24)), ("c.csv", None), ("d.s16", None), ("e.npy", None)]
    {
        let path = folder.path().join(name);
        let to_file =
            Writer::file(&path, output(&path, bits), File::create(&partial).unwrap(), &partial);
        let to_pipe = |frames| {
            Writer::stream(
                &path,
                Box::new(File::create(&path).unwrap()),
                output(&path, bits),
                frames,
            )
        };
        let check = |mut writer: Writer| {
            VALUES.chunks(2).for_each(|block| writer.write(block).unwrap());
            assert_eq!(writer.finish().unwrap(), 0);
            let (file, values) = read::<f64>(&path).unwrap();
            assert_eq!((values, file.warnings), (VALUES.into(), vec![]), "{name}");
        };
        check(to_file.unwrap());
        for frames in [Some(3), None] {
            match to_pipe(frames) {
                Ok(writer) => check(writer),
                Err(_) => assert!(["c.csv", "e.npy"].contains(&name)),
            }
        }
    }
}

#[test]
fn pcm_is_rounded_and_what_is_clipped_is_counted() {
    for bits in [16, 24, 32] {
        let (full, encoding) =
            (f64::from(1_u32 << (bits - 1)), output("a.wav".as_ref(), Some(bits)).encoding);
        let samples = [0.4 / full, 0.6 / full, -1.5 / full, -1.0, 1.0, 1.001, -9.0, f64::NAN];
        let (mut bytes, mut back) = (vec![0; 8 * encoding.bytes()], [0.0; 8]);
        assert_eq!(encoding.encode(&samples, &mut bytes), 3);
        encoding.decode(&bytes, &mut back);
        assert_eq!(
            back.map(|x| x * full),
            [0.0, 1.0, -2.0, -full, full - 1.0, full - 1.0, -full, 0.0]
        );
    }
    let mut bytes = [0; 4];
    "cu16_be".parse::<Encoding>().unwrap().encode(&[0.5_f32], &mut bytes);
    assert_eq!(bytes, [0xc0, 0, 0x80, 0]);
}
