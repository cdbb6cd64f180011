//! Large jobs through the tool: peak memory, speed against floors and ffmpeg, and spot checks.
//!
//! ```text
//! cargo bench -p radixon-cli --bench large -- [CASE]... [--in DIR]
//! ```
//!
//! The cases are cap, floors, times16, times40, long and audio.
//! It needs Linux, GNU time and fincore, and ffmpeg for `audio`. A case that the disk of DIR (by
//! default the build's) has no room for is scaled down, and says so.

#[cfg(target_os = "linux")]
mod cases;
#[cfg(target_os = "linux")]
mod files;
#[cfg(target_os = "linux")]
mod measure;

#[cfg(target_os = "linux")]
fn main() {
    let mut parent = env!("CARGO_TARGET_TMPDIR").to_string();
    let (mut arguments, mut chosen, mut wanted) = (std::env::args().skip(1), Vec::new(), false);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--in" => parent = arguments.next().expect("--in needs a folder"),
            // `cargo test` runs benchmarks too, without this.
            "--bench" => wanted = true,
            _ => chosen.push(argument),
        }
    }
    for (name, case) in cases::ALL.into_iter().filter(|_| wanted) {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            println!("== {name}");
            case(tempfile::TempDir::new_in(&parent).expect("the folder is writable").path());
        }
    }
}

#[cfg(not(target_os = "linux"))]
fn main() {}
