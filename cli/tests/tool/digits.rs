//! `radixon digits`.

use std::fs::{self, File};

use crate::folder::Folder;

#[test]
fn it_writes_the_digits_and_reports_their_check() {
    let folder = Folder::new();
    let (out, summary) = folder.run("digits pi 2e1 -o pi.txt");
    assert_eq!(fs::read_to_string(folder.path("pi.txt")).unwrap(), "3.14159265358979323846\n");
    assert!(out.is_empty() && summary.contains("20 digits") && summary.contains("Bellard"));

    let report = folder.json("digits pi 30 --method borwein4 --threads 1 -o pi.txt");
    assert!(report["method"] == "borwein4" && report["digits"] == 30 && report["threads"] == 1);
    assert!(report["seconds"].is_f64() && report["backend"].is_string());

    let report = folder.json("digits power -3 41 -o power.txt --method disk");
    assert!(report["method"] == "disk" && report["resumed"] == false);
    assert!(report["check"].as_str().unwrap().contains("residues"));
    let square = folder.run("digits product power.txt power.txt -o - --quiet");
    assert_eq!(square, ("1330279464729113309844748891857449678409\n".into(), String::new()));

    let mut piped = folder.command("digits product - power.txt -o -");
    let piped = piped.stdin(File::open(folder.path("power.txt")).unwrap()).output().unwrap();
    assert_eq!(piped.stdout, square.0.as_bytes());
    assert!(folder.contents().keys().eq(["pi.txt", "power.txt"]));
}

#[test]
fn bad_requests_are_refused_and_change_nothing() {
    let folder = Folder::new();
    for (name, text) in [("out", "old"), ("good", "12\n"), ("bad", "12.5\n"), ("blank", " -\n")] {
        fs::write(folder.path(name), text).unwrap();
    }
    folder.fails("digits product good bad -o out", &["bad", "byte 3 is '.'"]);
    folder.fails("digits product blank good -o out", &["blank", "no digits"]);
    folder.fails("digits product good missing -o out", &["missing"]);
    folder.fails("digits pi 5 -o nowhere/out", &["nowhere"]);
    folder.fails("digits power 2 9 -o out --scratch nowhere", &["nowhere"]);
    folder.fails("digits pi 1e7 -o out --memory 32M", &["32 MiB", "give --memory"]);
    folder.fails("digits pi 18446744073709551615 -o out", &["memory"]);
    folder.fails("digits power 9 1e7 -o out --memory 16M --method fft", &["give --memory"]);
    folder.fails("digits power 9 1e7 -o out --memory 1M", &["even on disk", "give --memory"]);
    folder.fails("digits power 99 18446744073709551615 -o out", &["free", "make room"]);
    let usages =
        ["pi -1", "pi 1.5", "pi 5 --method guess", "power x 2", "power 2 -1", "product good"];
    for usage in usages.map(|usage| format!("digits {usage} -o out")) {
        folder.refuses(folder.command(&usage), 2, &["error"]);
    }
    folder.refuses(folder.command("digits pi 5 -o - --json"), 2, &["--json"]);
}
