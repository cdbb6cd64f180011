//! What the formats know reaches every command, and the output.

use std::fs;

use serde_json::json;

use crate::folder::Folder;

#[test]
fn every_command_takes_columns_and_a_rate() {
    let folder = Folder::new();
    fs::write(folder.path("scope.csv"), "Time (ms),A,B\n0,1,5\n1,2,6\n2,3,7\n3,4,8\n").unwrap();
    folder.vector("one.npy", &[1.0]);
    for job in ["convert scope.csv", "convolve scope.csv one.npy", "correlate scope.csv one.npy"] {
        let said = folder.run(&format!("{job} -o out.wav")).1;
        assert!(said.starts_with("note: scope.csv: ") && said.contains("time: column 1"), "{said}");
        assert_eq!(folder.json("info out.wav")["sample_rate"], 1000.0);
        assert_eq!(folder.run(&format!("{job} -o out.wav --columns B --rate 8k -q")).1, "");
        assert_eq!(folder.json("info out.wav")["sample_rate"], 8000.0);
        folder.assert_holds("out.wav", &[5.0, 6.0, 7.0, 8.0]);
    }
    folder.run("transform walsh scope.csv -o out.csv --columns 2");
    folder.assert_holds("out.csv", &[10.0, -2.0, -4.0, 0.0]);
    assert_eq!(folder.json("info scope.csv --columns 3")["channel_names"], json!(["B"]));
}

#[test]
fn an_option_that_no_input_takes_is_warned_of() {
    let folder = Folder::new();
    fs::write(folder.path("scope.csv"), "A,B\n1,5\n3,9\n2,4\n").unwrap();
    folder.vector("a.npy", &[1.0; 16]);
    for job in ["info a.npy", "convert a.npy -o out.npy", "spectrum a.npy -o out.csv"] {
        for option in ["--columns 2", "--format f32", "--channels 2", "--member x"] {
            let said = folder.run(&format!("{job} {option}")).1;
            let name = option.split(' ').next().unwrap();
            assert!(said.contains(&format!("{name} is ignored")), "{job} {option}: {said}");
        }
    }
    let said = folder.run("convolve a.npy scope.csv -o out.npy --columns B").1;
    assert!(!said.contains("ignored"), "{said}");
}

#[test]
fn a_radio_recording_keeps_its_rate_and_its_centre() {
    let folder = Folder::new();
    let meta = json!({
        "global": { "core:datatype": "ci16_le", "core:sample_rate": 2e6, "core:version": "1.0.0" },
        "captures": [{ "core:sample_start": 0, "core:frequency": 433.92e6 }],
        "annotations": [],
    });
    fs::write(folder.path("in.sigmf-meta"), meta.to_string()).unwrap();
    fs::write(
        folder.path("in.sigmf-data"),
        [16384_i16, 0, 0, -16384].map(i16::to_le_bytes).concat(),
    )
    .unwrap();
    folder.npy("taps.npy", "f4", &[2], &[1.0, 1.0]);
    for options in ["", "--method disk", "--normalize"] {
        folder.run(&format!("convolve in.sigmf-data taps.npy -o out.sigmf-meta {options}"));
        let file = folder.json("info out.sigmf-data");
        assert_eq!(
            (&file["sample_rate"], &file["centre_frequency"]),
            (&json!(2e6), &json!(433.92e6))
        );
        assert_eq!((&file["dtype"], &file["frames"]), (&json!("complex64"), &json!(3)));
        assert_eq!(folder.contents().len(), 5);
    }
}

#[test]
fn integers_are_exact_in_text_and_floating_point_in_audio() {
    let folder = Folder::new();
    folder.npy("a.npy", "i8", &[2], &[3_000_000_001.0, -1.0]);
    folder.run("convolve a.npy a.npy -o out.csv");
    let text = fs::read_to_string(folder.path("out.csv")).unwrap();
    assert!(text.lines().eq(["9000000006000000001", "-6000000002", "1"]), "{text}");
    folder.run("convolve a.npy a.npy -o out.npy");
    folder.run("convert out.npy -o again.csv");
    assert_eq!(fs::read_to_string(folder.path("again.csv")).unwrap(), text);
    assert!(folder.run("convert out.npy -o floats.npy").1.contains("beyond 2^53"));
    assert!(folder.run("convert a.npy -o out.wav --rate 8k").1.contains("are not scaled"));
    folder.run("convolve a.npy a.npy -o out.npy --modulus 2^5-1");
    folder.assert_holds(
        "out.npy",
        &[3_000_000_001_i64.pow(2), -6_000_000_002, 1].map(|x| x.rem_euclid(31) as f64),
    );
    assert_eq!(folder.json("convolve a.npy a.npy -o out.wav --rate 8k")["dtype"], "float64");
}

#[test]
fn channels_first_beside_a_recording_is_pointed_out() {
    let folder = Folder::new();
    folder.npy("taps.npy", "f4", &[2, 9], &[0.5; 18]);
    folder.wav("mono.wav", 8000, 1, &[0.5; 4]);
    folder.wav("stereo.wav", 8000, 2, &[0.5; 4]);
    let hint = "taps.npy is taken as 2 frames of 9 channels; transpose";
    assert!(
        folder
            .run("convolve mono.wav taps.npy -o out.wav")
            .1
            .starts_with(&format!("warning: {hint}"))
    );
    assert!(folder.run("convert taps.npy -o out.wav --rate 8k").1.contains(hint));
    folder.fails("convolve stereo.wav taps.npy -o out.wav", &["do not pair", hint]);
}

#[test]
fn names_cannot_drive_the_terminal() {
    let folder = Folder::new();
    let name = "a\u{9b}2J\u{202e}\u{7f}.csv";
    fs::write(folder.path(name), "\u{202e}x\x1b[2J,y\n1,7\n5,2\n").unwrap();
    for command in ["info", "info --json", "convert -o out.npy", "convert -o out.npy --json"] {
        let (out, error) = folder.run(&format!("{command} {name}"));
        assert!(
            (out + &error).chars().all(|c| c == '\n' || !c.is_control() && c != '\u{202e}'),
            "{command}"
        );
    }
    assert_eq!(folder.json(&format!("info {name}"))["file"], name);
}
