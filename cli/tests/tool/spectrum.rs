//! `radixon spectrum`: its numbers, its pictures and its refusals.

use std::f64::consts::TAU;
use std::fs::{self, File};
use std::io::Write;
use std::process::Stdio;

use radixon::job::spectrum::Spectrum;
use radixon::{Complex, Error};

use crate::folder::{Folder, noise};

/// Bins 8 and 20 of a segment of 64, at amplitudes 0.5 and 0.25, as two channels.
fn tones(frames: usize) -> Vec<f64> {
    let phase = |t: usize| TAU * t as f64 / 64.0;
    (0..frames)
        .flat_map(|t| [0.5 * (8.0 * phase(t)).cos(), 0.25 * (20.0 * phase(t)).sin()])
        .collect()
}

fn reals(folder: &Folder, name: &str) -> Vec<f64> {
    folder.samples(name).iter().map(|value| value.re).collect()
}

/// The heading of a CSV file, and all its numbers.
fn csv(folder: &Folder, name: &str) -> (String, Vec<f64>) {
    let text = fs::read_to_string(folder.path(name)).unwrap();
    let (heading, rest) = text.split_once('\n').unwrap();
    (heading.into(), rest.split_terminator([',', '\n']).map(|x| x.parse().unwrap()).collect())
}

#[test]
fn tones_have_their_power_at_their_frequencies() {
    let folder = Folder::new();
    folder.wav("in.wav", 6400, 2, &tones(20_000));
    let summary = folder.json("spectrum in.wav -o out.npy --segment 64 --scaling spectrum");
    assert_eq!((&summary["segments"], &summary["method"]), (&624.into(), &"welch".into()));
    let table = reals(&folder, "out.npy");
    assert_eq!((table.len(), table[3 * 8], table[3 * 20]), (33 * 3, 800.0, 2000.0));
    assert!((table[3 * 8 + 1] - 0.125).abs() < 1e-4 && (table[3 * 20 + 2] - 0.03125).abs() < 1e-4);

    folder.run("spectrum in.wav -o out.csv --segment 64 --scaling spectrum");
    assert_eq!(
        csv(&folder, "out.csv"),
        ("frequency_hz,spectrum_channel_1,spectrum_channel_2".into(), table)
    );
    // A density adds up to the mean power.
    folder.run("spectrum in.wav -o out.npy --segment 64 --channel 2 --window kaiser:9");
    let power: f64 = reals(&folder, "out.npy").chunks(2).map(|row| 100.0 * row[1]).sum();
    assert!((power - 0.03125).abs() < 1e-4, "{power}");
}

#[test]
fn complex_samples_have_both_sides() {
    let folder = Folder::new();
    let tone = (0..100).map(|t| Complex::cis(-TAU * f64::from(t) * 0.2));
    folder.npy("in.npy", "c16", &[100], &tone.flat_map(|z| [z.re, z.im]).collect::<Vec<_>>());
    folder.run("spectrum in.npy -o out.npy --segment 5 --window boxcar --rate 10");
    folder.assert_holds("out.npy", &[-4.0, 0.0, -2.0, 0.5, 0.0, 0.0, 2.0, 0.0, 4.0, 0.0]);
    folder.run("spectrum in.npy -o out.svg --rate 10");
    assert!(fs::read_to_string(folder.path("out.svg")).unwrap().contains("\n−4\n"));
}

#[test]
fn a_spectrogram_is_the_same_from_any_axis_and_from_a_pipe() {
    let (folder, frames) = (Folder::new(), 9000);
    let samples: Vec<f64> = noise(2 * frames).iter().map(|x| (x * 64.0).round() / 128.0).collect();
    let rows: Vec<f64> = (0..2 * frames).map(|i| samples[i % frames * 2 + i / frames]).collect();
    folder.wav("in.wav", 1000, 2, &samples);
    folder.npy("rows.npy", "f8", &[2, frames], &rows);
    let options = "--spectrogram --segment 100 --overlap 25%";
    let summary = folder.json(&format!("spectrum in.wav -o out.npy {options}"));
    assert_eq!(summary["times"], serde_json::json!({"first": 0.05, "step": 0.075, "count": 119}));
    assert_eq!(radixon::format::describe(folder.path("out.npy")).unwrap().shape, [119, 51, 2]);
    let values = reals(&folder, "out.npy");

    folder.run(&format!("spectrum rows.npy -o rows.csv {options} --axis -1 --rate 1000"));
    let table = csv(&folder, "rows.csv").1;
    assert!(table.chunks(4).flat_map(|row| &row[2..]).eq(&values));
    assert_eq!(table[4 * 52..][..2], [0.125, 10.0]);

    let mut command = folder.command(&format!("spectrum - -o piped.npy -q {options}"));
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(&fs::read(folder.path("in.wav")).unwrap()).unwrap();
    assert!(child.wait().unwrap().success() && reals(&folder, "piped.npy") == values);

    // An overview has the mean of 32 segments, and then of 23, and the peak of 3 bins in each.
    let job = Spectrum::spectrogram(folder.path("in.wav")).segment(100).overlap(0.25);
    let overview = job.overview(5, 17).unwrap();
    assert_eq!((overview.summary.times.len, overview.summary.frequencies.len), (4, 17));
    for (index, value) in overview.values.iter().enumerate() {
        let group = values.chunks(102).skip(index / 34 * 32).take(32);
        let bins = [0, 2, 4].map(|bin| index % 34 / 2 * 6 + bin + index % 2);
        let peaks = group.map(|row| bins.iter().map(|&bin| row[bin]).fold(0.0, f64::max));
        assert!((peaks.clone().sum::<f64>() / peaks.len() as f64 / value - 1.0).abs() < 1e-12);
    }
}

#[test]
fn a_picture_shows_a_tone_at_its_height() {
    let folder = Folder::new();
    folder.wav("in.wav", 6400, 2, &tones(4000));
    folder.run("spectrum in.wav -o out.png --spectrogram --channel 1 --segment 64");
    let mut reader =
        png::Decoder::new(File::open(folder.path("out.png")).unwrap()).read_info().unwrap();
    let mut rgb = vec![0; reader.output_buffer_size()];
    let frame = reader.next_frame(&mut rgb).unwrap();
    // Down the middle, the panel is what has colour, and green rises with the level.
    let column = rgb.chunks(frame.line_size).map(|row| &row[frame.line_size / 6 * 3..][..3]);
    let panel: Vec<u8> = column.filter(|dot| dot[0] != dot[2]).map(|dot| dot[1]).collect();
    let brightest = panel.iter().rev().position(|green| Some(green) == panel.iter().max()).unwrap();
    assert!((brightest as f64 / panel.len() as f64 - 7.5 / 32.0).abs() < 0.01, "{brightest}");
}

#[test]
fn text_from_a_file_stays_text() {
    let folder = Folder::new();
    let rows: String = tones(200).chunks(2).map(|row| format!("{},{}\n", row[0], row[1])).collect();
    fs::write(folder.path("a&b.csv"), format!("=cmd(),<script>\n{rows}")).unwrap();
    for (kind, label) in [("", "Frequency (Hz)"), ("--spectrogram", "Time (seconds)")] {
        folder.run(&format!("spectrum a&b.csv -o out.svg --rate 100 --log {kind}"));
        let svg = fs::read_to_string(folder.path("out.svg")).unwrap();
        assert!(
            [label, "dB/Hz", "&lt;script&gt;", "a&amp;b.csv"].iter().all(|text| svg.contains(text))
        );
        assert!(!svg.contains("<script") && svg.trim_end().ends_with("</svg>"));
    }
    let summary = folder.json("spectrum a&b.csv -o out.csv");
    assert_eq!(summary["channels"], serde_json::json!(["=cmd()", "<script>"]));
    assert_eq!(csv(&folder, "out.csv").0, "frequency_per_sample,density__cmd__,density__script_");
}

#[test]
fn silence_and_short_inputs_are_drawn() {
    let folder = Folder::new();
    folder.vector("zeros.npy", &[0.0; 300]);
    folder.vector("one.npy", &[1.0]);
    for arguments in
        ["zeros.npy", "zeros.npy --spectrogram", "one.npy --log", "one.npy --spectrogram"]
    {
        folder.run(&format!("spectrum {arguments} -o out.svg"));
        assert!(!fs::read_to_string(folder.path("out.svg")).unwrap().contains("NaN"));
    }
    let (_, said) = folder.run("spectrum zeros.npy -o out.csv --segment 512");
    assert!(said.contains("warning: zeros.npy has only 300 frames"), "{said}");
}

#[test]
fn refusals_name_their_cause_and_leave_the_old_output() {
    let folder = Folder::new();
    folder.vector("nan.npy", &[[0.0; 9000].as_slice(), &[f64::NAN]].concat());
    folder.vector("empty.npy", &[]);
    folder.wav("in.wav", 8000, 1, &noise(9));
    folder.npy("wide.npy", "f4", &[20, 9], &noise(180));
    for name in ["out.csv", "out.png"] {
        fs::write(folder.path(name), "old").unwrap();
        folder.fails(
            &format!("spectrum nan.npy -o {name} --spectrogram"),
            &["nan.npy", "frame 9000", "NaN"],
        );
    }
    folder.fails("spectrum in.wav -o out.csv --rate 9k", &["8000 Hz", "--rate"]);
    folder.fails("spectrum empty.npy -o out.csv", &["empty.npy", "no samples"]);
    folder.fails("spectrum wide.npy -o out.csv", &["[20, 9]", "--axis"]);
    folder.fails("spectrum wide.npy -o out.png --axis 0 --spectrogram", &["not 9", "--channel"]);
    for (arguments, word) in [
        ("-o out.jpg", ".png"),
        ("-o out.csv --overlap 1", "percentage"),
        ("-o out.csv --window hanning", "kaiser:BETA"),
        ("-o out.csv --axis 2", "no axis 2"),
        ("-o out.csv --axis 0 --channel 10", "1 to 9"),
    ] {
        folder.refuses(folder.command(&format!("spectrum wide.npy {arguments}")), 2, &[word]);
    }
}

#[test]
fn a_job_reports_progress_and_can_be_cancelled() {
    let folder = Folder::new();
    folder.vector("in.npy", &noise(30_000));
    let (before, seen) = (folder.contents(), std::cell::Cell::new((0, 0)));
    let job = || {
        Spectrum::power(folder.path("in.npy")).on_progress(|now| seen.set((now.done, now.total)))
    };
    let stopped = job().cancel_when(|| seen.get().0 > 100_000).write(folder.path("out.npy"));
    assert!(matches!(stopped, Err(Error::Cancelled(_))) && folder.contents() == before);
    job().write(folder.path("out.npy")).unwrap();
    assert_eq!(seen.get(), (240_000, 240_000));
}
