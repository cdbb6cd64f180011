//! Commands that succeed: each option reaches the result, and the right things are printed.

use std::fs;

use radixon::Complex;
use serde_json::json;

use crate::folder::{Folder, noise};

fn with_vectors() -> Folder {
    let folder = Folder::new();
    folder.vector("a.npy", &[1.0, 2.0, 3.0, 4.0]);
    folder.vector("b.npy", &[1.0, 10.0, 100.0]);
    folder
}

#[test]
fn a_mono_recording_takes_a_stereo_response() {
    let folder = Folder::new();
    folder.wav("dry.wav", 8000, 1, &[0.5, -0.25]);
    folder.wav("hall.wav", 8000, 2, &[0.5, 0.0, 0.25, -1.0]);
    let (out, error) = folder.run("convolve dry.wav hall.wav -o wet.wav");
    assert!(out.is_empty() && error.lines().count() == 1, "{error}");
    assert!(error.starts_with("wrote wet.wav: 3 × 2 float32"), "{error}");
    folder.assert_holds("wet.wav", &[0.25, 0.0, 0.0, -0.5, -0.0625, 0.25]);
    assert_eq!(folder.json("info wet.wav")["sample_rate"], 8000.0);
}

#[test]
fn every_mode_has_its_values() {
    let folder = with_vectors();
    let cases: [(&str, &[f64]); 9] = [
        ("convolve", &[1.0, 12.0, 123.0, 234.0, 340.0, 400.0]),
        ("convolve --mode same", &[12.0, 123.0, 234.0, 340.0]),
        ("convolve --mode valid", &[123.0, 234.0]),
        ("convolve --mode cyclic", &[341.0, 412.0, 123.0, 234.0]),
        ("convolve --mode negacyclic", &[-339.0, -388.0, 123.0, 234.0]),
        ("correlate", &[100.0, 210.0, 321.0, 432.0, 43.0, 4.0]),
        ("correlate --mode valid", &[321.0, 432.0]),
        ("correlate --mode cyclic", &[321.0, 432.0, 143.0, 214.0]),
        ("correlate --mode negacyclic", &[321.0, 432.0, -57.0, -206.0]),
    ];
    for (command, expected) in cases {
        for method in ["direct", "overlap", "fft", "disk"] {
            let summary = folder.json(&format!("{command} a.npy b.npy -o c.npy --method {method}"));
            assert_eq!(summary["method"], method);
            assert_eq!(summary.get("resumed"), (method == "disk").then_some(&json!(false)));
            folder.assert_holds("c.npy", expected);
        }
    }
    assert!(folder.contents().keys().eq(["a.npy", "b.npy", "c.npy"]));
}

#[test]
fn correlation_conjugates_the_second_input() {
    let folder = with_vectors();
    folder.npy("i.npy", "c8", &[1], &[0.0, 1.0]);
    assert_eq!(folder.json("correlate b.npy i.npy -o c.npy")["dtype"], "complex128");
    folder.assert_holds("c.npy", &[-1.0, -10.0, -100.0].map(|im| Complex::new(0.0, im)));
}

#[test]
fn axes_say_how_an_array_is_convolved() {
    let folder = Folder::new();
    folder.npy("a.npy", "f4", &[2, 2], &[1.0, 2.0, 3.0, 4.0]);
    folder.npy("b.npy", "f4", &[2], &[1.0, 1.0]);
    assert_eq!(folder.json("convolve a.npy b.npy -o c.npy --axis 0")["shape"], json!([3, 2]));
    folder.assert_holds("c.npy", &[1.0, 2.0, 4.0, 6.0, 3.0, 4.0]);
    folder.run("convolve a.npy b.npy -o c.npy --axis -1");
    folder.assert_holds("c.npy", &[1.0, 3.0, 2.0, 3.0, 7.0, 4.0]);
    for both in ["--axis all", "--axis 0 --axis 1", "--axis -2,-1"] {
        folder.run(&format!("convolve a.npy a.npy -o c.npy {both}"));
        folder.assert_holds("c.npy", &[1.0, 4.0, 4.0, 6.0, 20.0, 16.0, 9.0, 24.0, 16.0]);
    }
}

#[test]
fn files_larger_than_memory_go_through_the_disk() {
    let folder = Folder::new();
    let n = 3_000_000;
    let a = noise(n);
    let b: Vec<f64> = a.iter().rev().map(|x| x * x - 0.3).collect();
    folder.vector("a.npy", &a);
    folder.vector("b.npy", &b);
    fs::create_dir(folder.path("scratch")).unwrap();
    let summary = folder.json("convolve a.npy b.npy -o c.npy --memory 24M --scratch scratch");
    assert_eq!(summary["method"], "disk");
    let c = folder.samples("c.npy");
    assert_eq!(c.len(), 2 * n - 1);
    for t in [0, 1, 999_983, n - 1, n, 2 * n - 2] {
        let sum: f64 = (t.saturating_sub(n - 1)..n.min(t + 1)).map(|j| a[j] * b[t - j]).sum();
        assert!((c[t].re - sum).abs() < 1e-6, "[{t}]: {} for {sum}", c[t]);
    }
    assert_eq!(fs::read_dir(folder.path("scratch")).unwrap().count(), 0);
}

#[test]
fn transforms_follow_numpy() {
    let folder = with_vectors();
    let spectrum = [(10.0, 0.0), (-2.0, 2.0), (-2.0, 0.0), (-2.0, -2.0)];
    let spectrum = spectrum.map(|(re, im)| Complex::new(re, im));
    folder.run("transform fft a.npy -o f.npy");
    folder.assert_holds("f.npy", &spectrum);
    folder.run("transform fft f.npy -o back.npy --inverse");
    folder.assert_holds("back.npy", &[1.0, 2.0, 3.0, 4.0]);
    folder.run("transform rfft a.npy -o f.npy --norm ortho");
    folder.assert_holds("f.npy", &spectrum.map(|x| x / 2.0)[..3]);
    folder.run("transform fft a.npy -o f.npy --length 2^1");
    folder.assert_holds("f.npy", &[3.0, -1.0]);
    folder.run("transform rfft a.npy -o f.npy --length 5");
    folder.run("transform rfft f.npy -o back.npy --inverse --length 5");
    folder.assert_holds("back.npy", &[1.0, 2.0, 3.0, 4.0, 0.0]);
}

#[test]
fn every_kind_and_its_options_reach_the_result() {
    let folder = with_vectors();
    let cases: [(&str, &[f64]); 8] = [
        ("hartley", &[10.0, -4.0, -2.0, 0.0]),
        ("dct1", &[15.0, -4.0, 0.0, -1.0]),
        ("dct2", &[20.0, -6.308_644, 0.0, -0.448_342]),
        ("walsh", &[10.0, -2.0, -4.0, 0.0]),
        ("walsh --order sequency --norm ortho", &[5.0, -2.0, 0.0, -1.0]),
        ("czt --points 3 --ratio 2", &[10.0, 49.0, 313.0]),
        ("czt --points 2 --zoom 0,8k --rate 8k", &[10.0, -2.0]),
        ("fftpower --power 2", &[1.0, 4.0, 3.0, 2.0]),
    ];
    for (kind, expected) in cases {
        folder.run(&format!("transform {kind} a.npy -o t.npy"));
        folder.assert_holds("t.npy", expected);
    }
    folder.run("transform frft a.npy -o t.npy --alpha 1/2");
    assert!((folder.samples("t.npy")[1] - Complex::new(-0.4142, -7.2426)).norm() < 1e-4);
    folder.npy("i.npy", "i8", &[4], &[1.0, 2.0, 3.0, 4.0]);
    for kind in "dct3 dct4 dst1 dst2 dst3 dst4 slant haar".split(' ').chain(["ntt --modulus 17"]) {
        assert!(folder.json(&format!("plan {kind} 16"))["recipe"].as_str() > Some(""));
        folder.run(&format!("transform {kind} i.npy -o t.npy"));
        assert_ne!(folder.samples("t.npy"), folder.samples("a.npy"));
        folder.run(&format!("transform {kind} t.npy -o t.npy --inverse"));
        folder.assert_holds("t.npy", &[1.0, 2.0, 3.0, 4.0]);
    }
    folder.run("convolve a.npy b.npy -o c.npy --mode dyadic");
    folder.assert_holds("c.npy", &[321.0, 412.0, 143.0, 234.0]);
}

#[test]
fn convert_changes_format_and_precision() {
    let folder = Folder::new();
    let samples = [0.5, -1.0, 0.25, 0.0];
    folder.wav("in.dat", 8000, 2, &samples);
    assert_eq!(folder.json("convert in.dat -o a.NPY")["dtype"], "float32");
    let summary = folder.json("convert a.NPY -o b.wav --precision f64 --rate 44.1k");
    assert_eq!((&summary["dtype"], &summary["shape"]), (&json!("float64"), &json!([2, 2])));
    assert_eq!(folder.samples("b.wav"), samples.map(Complex::from));
    assert_eq!(folder.json("info b.wav")["sample_rate"], 44100.0);
}

#[test]
fn the_output_may_be_an_input() {
    let folder = with_vectors();
    folder.run("convolve b.npy b.npy -o b.npy");
    folder.assert_holds("b.npy", &[1.0, 20.0, 300.0, 2000.0, 10000.0]);
}

#[test]
fn a_cut_recording_is_read_with_a_warning() {
    let folder = Folder::new();
    folder.wav("cut.wav", 8000, 1, &[0.5, 0.25, 0.125]);
    folder.cut("cut.wav", 1);
    for command in ["convert cut.wav -o a.npy --quiet", "info cut.wav"] {
        let error = folder.run(command).1;
        assert!(error.starts_with("warning: cut.wav: the recording is cut short"), "{error}");
        assert_eq!(error.lines().count(), 1);
    }
    folder.assert_holds("a.npy", &[0.5, 0.25]);
}

#[test]
fn global_options_go_before_or_after_the_command() {
    let folder = with_vectors();
    assert_eq!(folder.run("--quiet convolve a.npy b.npy -o c.npy"), Default::default());
    assert_eq!(folder.run("convolve a.npy b.npy -o c.npy --json").1, "");
    let summary = folder.json("--threads 1 convolve a.npy b.npy -o c.npy -q");
    assert_eq!((&summary["threads"], &summary["output"]), (&json!(1), &json!("c.npy")));
    assert_eq!(summary["backend"], folder.json("info")["backend"]);
    assert!(summary["seconds"].as_f64().unwrap() > 0.0);
}

#[test]
fn info_describes_a_file_or_the_cpu() {
    let folder = Folder::new();
    folder.wav("a.wav", 4, 2, &[0.0; 12]);
    let text = folder.run("info a.wav").0;
    assert!(["16-bit PCM", "4 Hz", "1.50 s"].iter().all(|fact| text.contains(fact)), "{text}");
    let file = folder.json("info a.wav");
    assert_eq!((&file["frames"], &file["channels"]), (&json!(6), &json!(2)));
    assert!(folder.run("info").0.contains(radixon::Cpu::detect().name()));
    let output = folder.command("info --json").env("RADIXON_BACKEND", "portable").output().unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().contains(r#""backend":"portable""#));
}

#[test]
fn plan_prints_recipes_that_parse() {
    let folder = Folder::new();
    let plan = folder.json("plan fft 2^12 --precision f64 --candidates");
    let recipe = plan["recipe"].as_str().unwrap();
    assert_eq!(recipe.parse::<radixon::Recipe>().unwrap().len(), 4096);
    let candidates = plan["candidates"].as_array().unwrap();
    assert!(candidates.len() > 1 && candidates.is_sorted_by_key(|c| c["cost"].as_f64()));
    assert!(folder.run("plan fft 4096 --precision f64").0.contains(recipe));
    assert_eq!(folder.json("plan rfft 1e3")["size"], 1000);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = with_vectors();
    for arguments in ["info", "plan fft 64 --candidates", "convert a.npy -o c.npy", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(arguments);
        let status = command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn any_bytes_make_a_name() {
    use std::os::unix::ffi::OsStrExt;
    let folder = with_vectors();
    let name = std::ffi::OsStr::from_bytes(b"my \xff\x1b[2J.npy");
    let output = folder.command("convert a.npy -o").arg(name).output().unwrap();
    assert!(output.status.success() && !output.stderr.contains(&0x1b));
    assert!(folder.command("convert -q -o c.npy").arg(name).status().unwrap().success());
    folder.assert_holds("c.npy", &[1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn an_output_has_the_permissions_of_any_new_file() {
    let folder = with_vectors();
    folder.run("convolve a.npy b.npy -o c.npy --method disk");
    let permissions = |name| folder.path(name).metadata().unwrap().permissions();
    assert_eq!(permissions("c.npy"), permissions("a.npy"));
}
