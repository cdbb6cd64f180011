//! `bench`, `tune` and `--tuning`: what they print and write, and nothing of how fast they are.

use std::fs;

use radixon::{Cpu, Planner, Profile};

use crate::folder::Folder;

/// A recipe that no planner would pick.
const ODD: &str = "radix(2,2,2,2,2,2)";

fn profile(cpu: &str) -> String {
    let backend = Planner::new().backend().unwrap();
    format!("radixon profile 1\ncpu {cpu}\n{backend} f32 fft 64 {ODD}\nend\n")
}

#[test]
fn bench_gives_figures_that_agree() {
    let folder = Folder::new();
    for (kind, operations) in [("", 5.0), ("rfft", 2.5), ("walsh --order paley", 1.0)] {
        let answer = folder.json(&format!("bench {kind} 2^8 16x16 --precision f64"));
        let results = answer["results"].as_array().unwrap();
        assert_eq!((results.len(), &results[1]["shape"]), (2, &serde_json::json!([16, 16])));
        for result in results {
            let number = |key: &str| result[key].as_f64().unwrap();
            let share = number("gflops") / answer["peak_gflops"].as_f64().unwrap();
            let counted = number("gflops") * 1e9 * number("seconds");
            assert!((counted - operations * 256.0 * 8.0).abs() < 1e-6, "{result}");
            assert!((number("share_of_peak") - share).abs() < 1e-12, "{result}");
        }
    }
}

#[test]
fn bench_times_every_family() {
    let folder = Folder::new();
    for kind in ["dct4", "czt --points 9", "fftpower", "ntt"] {
        assert!(
            folder.json(&format!("bench {kind} 64"))["results"][0]["seconds"].as_f64() > Some(0.0)
        );
    }
}

#[test]
fn tune_times_walsh_transforms_too() {
    let folder = Folder::new();
    let answer = folder.json("tune 2^10 --precision f32 --seconds 0.05 -o my.profile");
    let walsh =
        answer["results"].as_array().unwrap().iter().filter(|result| result["kind"] == "walsh");
    assert_eq!(walsh.clone().count(), 3);
    for result in walsh {
        let order = result["order"].as_str().unwrap();
        let plan = folder
            .json(&format!("plan walsh 2^10 --order {order} --candidates --tuning my.profile"));
        assert_eq!(plan["recipe"], result["recipe"]);
        assert!(plan["candidates"].as_array().unwrap().len() > 1);
    }
}

#[test]
fn bench_prints_a_table_and_draws_it() {
    let folder = Folder::new();
    let (table, _) = folder.run("bench fft 1 60 4096 -o speed.svg");
    assert!(table.contains("GFLOP/s  of peak") && table.contains("2^12"), "{table}");
    let picture = fs::read_to_string(folder.path("speed.svg")).unwrap();
    assert!(picture.starts_with("<svg") && picture.matches("<circle").count() == 3);
}

#[test]
fn bad_requests_are_refused_before_any_timing() {
    let folder = Folder::new();
    for (arguments, word) in [
        ("bench dct 64", "rfft"),
        ("bench 64 fft", "KIND"),
        ("bench 8x0", "at least 1"),
        ("bench 64 -o speed.png", ".svg"),
        ("tune --seconds 0", "seconds"),
    ] {
        folder.refuses(folder.command(arguments), 2, &[word]);
    }
    folder.fails("bench 2^50", &["allocate"]);
    folder.fails("bench -o missing/speed.svg", &["missing/speed.svg"]);
    folder.fails("tune -o missing/my.profile", &["missing/my.profile"]);
    folder.fails("tune 2^50 -o my.profile", &["allocate"]);
    folder.fails("tune -o .", &["not a regular file"]);
}

#[test]
fn tune_adds_to_a_profile_that_plans_then_follow() {
    let folder = Folder::new();
    fs::write(folder.path("my.profile"), profile(Cpu::detect().name())).unwrap();
    let answer = folder.json("tune 480 97 --seconds 0.1 -o my.profile");
    assert_eq!(answer["results"].as_array().unwrap().len(), 4);
    for result in answer["results"].as_array().unwrap() {
        let (size, precision) = (&result["size"], result["precision"].as_str().unwrap());
        let plan =
            folder.json(&format!("plan fft {size} --precision {precision} --tuning my.profile"));
        assert_eq!(plan["recipe"], result["recipe"]);
    }
    assert_eq!(folder.json("plan fft 64 --tuning my.profile")["recipe"], ODD);
    assert_eq!(folder.contents().len(), 1);
}

#[cfg(unix)]
#[test]
fn the_users_profile_is_found_without_being_named() {
    let folder = Folder::new();
    let answer = folder.json("tune --seconds 0.2");
    let path = answer["output"].as_str().unwrap();
    assert!(path.starts_with(folder.path("config/radixon").to_str().unwrap()), "{path}");
    assert!(answer["skipped"].as_u64() > Some(0) && Profile::load(path).is_ok());
    fs::write(path, profile(Cpu::detect().name())).unwrap();
    assert_eq!(folder.json("plan fft 64")["recipe"], ODD);
}

#[test]
fn an_unusable_profile_gives_a_warning_and_the_default_plans() {
    let folder = Folder::new();
    let (default, whole) = (folder.run("plan fft 64").0, profile(Cpu::detect().name()));
    for (name, text, cause) in [
        ("foreign", Some(profile("Z80").as_str()), "Z80"),
        ("cut", Some(&whole[..whole.len() - 4]), "cut short"),
        ("damaged", Some(&whole.replace("2,2)", "2,3)")), "line 3"),
        ("other", Some("\0\0"), "not a tuning profile"),
        ("missing", None, "cannot read"),
    ] {
        text.inspect(|text| fs::write(folder.path(name), text).unwrap());
        let (plan, warning) = folder.run(&format!("plan fft 64 --tuning {name}"));
        assert_eq!(plan, default);
        assert!(warning.starts_with("warning: ") && warning.lines().count() == 1, "{warning}");
        assert!(warning.contains(name) && warning.contains(cause), "{warning}");
    }
}
