//! `radixon info`.

use std::path::{Path, PathBuf};

use radixon::{Backend, Cpu, Result};
use serde_json::json;

use crate::options::{Global, Reading, input};
use crate::{console, quantity};

#[derive(clap::Args)]
pub struct Arguments {
    /// A file of samples, or - for standard input [default: describe the CPU]
    #[arg(value_parser = input())]
    file: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        match &self.file {
            Some(path) => describe_file(path, &self.reading, global),
            None => describe_cpu(global),
        }
    }
}

fn describe_file(path: &Path, reading: &Reading, global: &Global) -> Result<()> {
    let file = reading.options().describe(path)?;
    for warning in &file.warnings {
        console::warn(&format!("{}: {warning}", path.display()));
    }
    let frames = file.framed.then(|| file.shape[0]);
    let channels = file.framed.then(|| *file.shape.get(1).unwrap_or(&1));
    let seconds = frames.zip(file.sample_rate).map(|(frames, rate)| frames as f64 / rate);
    if global.json {
        return console::answer_json(&json!({
            "file": path.to_string_lossy(),
            "format": file.format.to_string(),
            "dtype": file.encoding.to_string(),
            "shape": file.shape,
            "fortran_order": file.fortran_order,
            "frames": frames,
            "channels": channels,
            "channel_mask": file.channel_mask,
            "channel_names": file.channel_names,
            "sample_rate": file.sample_rate,
            "centre_frequency": file.centre_frequency,
            "duration": seconds,
            "notes": file.notes,
            "warnings": file.warnings,
        }));
    }
    let size = file.elements() as u64 * file.encoding.bytes() as u64;
    let rows = [
        ("file", Some(path.display().to_string())),
        ("format", Some(file.format.to_string())),
        ("samples", Some(file.encoding.to_string())),
        ("shape", (!file.framed).then(|| quantity::shape(&file.shape))),
        ("order", file.fortran_order.then(|| "Fortran".into())),
        ("frames", frames.map(|count| count.to_string())),
        ("channels", channels.map(|count| count.to_string())),
        ("channel mask", file.channel_mask.map(|mask| format!("{mask:#x}"))),
        ("names", (!file.channel_names.is_empty()).then(|| file.channel_names.join(", "))),
        ("sample rate", file.sample_rate.map(|rate| format!("{rate} Hz"))),
        ("centre", file.centre_frequency.map(|frequency| format!("{frequency} Hz"))),
        ("duration", seconds.map(quantity::duration)),
        ("data", Some(quantity::bytes(size))),
    ];
    let rows = rows.into_iter().filter_map(|(name, value)| Some((name, value?)));
    let rows: Vec<_> = rows.chain(file.notes.iter().map(|note| ("note", note.clone()))).collect();
    console::answer_table(&rows)
}

fn describe_cpu(global: &Global) -> Result<()> {
    let (cpu, planner) = (Cpu::detect(), global.planner());
    let backend = planner.backend()?.to_string();
    let available: Vec<_> = Backend::available().iter().map(Backend::to_string).collect();
    if global.json {
        return console::answer_json(&json!({
            "version": env!("CARGO_PKG_VERSION"),
            "cpu": cpu.name(),
            "features": cpu.features(),
            "caches": { "l1": cpu.l1(), "l2": cpu.l2(), "l3": cpu.l3() },
            "cores": cpu.cores(),
            "threads": planner.threads(),
            "backend": backend,
            "backends": available,
        }));
    }
    let [l1, l2, l3] = [cpu.l1(), cpu.l2(), cpu.l3()].map(|size| quantity::bytes(size as u64));
    console::answer_table(&[
        ("version", env!("CARGO_PKG_VERSION").into()),
        ("cpu", cpu.name().into()),
        ("features", cpu.features().join(" ")),
        ("caches", format!("L1 {l1}, L2 {l2}, L3 {l3}")),
        ("cores", cpu.cores().to_string()),
        ("threads", planner.threads().to_string()),
        ("back end", format!("{backend} (available: {})", available.join(", "))),
    ])
}
