//! Running a job: its plan, progress bar, warnings and summary.

use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::path::Path;

use indicatif::ProgressBar;
use radixon::Result;
use radixon::format::is_pipe;
use radixon::job::{Job, Method, Plan, Progress, Report};
use serde_json::{Value, json};

use crate::options::{Global, Output};
use crate::{console, progress, quantity, signals};

pub fn run(job: Job<'_>, inputs: &[&Path], output: &Output, global: &Global) -> Result<()> {
    check_streams(inputs, output, global);
    let job = output.apply(job).planner(global.planner());
    if output.dry_run {
        return show_plan(&output.path, &job.plan()?, global);
    }
    let warned = Cell::new(0);
    let report = watched(global, |progress, cancelled| {
        let start = |plan: &Plan| {
            remark(&plan.notes, &plan.warnings, global);
            warned.set(plan.warnings.len());
        };
        job.on_start(start).on_progress(progress).cancel_when(cancelled).run()
    })?;
    // Some of what is wrong with a pipe shows only at its end.
    report.plan.warnings[warned.get()..].iter().for_each(|warning| console::warn(warning));
    if report.clipped > 0 {
        let (count, all) = (report.clipped, report.plan.shape.iter().product::<usize>());
        console::warn(&format!(
            "{count} of {all} samples were clipped; --normalize would scale them to fit"
        ));
    }
    let mut object = object(&output.path, &report.plan);
    object["clipped"] = report.clipped.into();
    if let Some(gain) = report.gain {
        object["gain"] = gain.into();
    }
    object["seconds"] = report.seconds.into();
    object["compute_seconds"] = report.compute_seconds.into();
    object["io_seconds"] = report.io_seconds.into();
    summary(global, &line(&output.path, &report), &object)
}

/// Refuses what cannot work with standard input and output, and prepares for a pipe that stalls.
fn check_streams(inputs: &[&Path], output: &Output, global: &Global) {
    check_json(&output.path, global);
    let standard = Path::new("-");
    if output.path == standard && !output.dry_run && io::stdout().is_terminal() {
        console::usage("standard output is a terminal; send the samples to a pipe, or name a file");
    }
    if inputs.contains(&standard) && io::stdin().is_terminal() {
        console::usage("standard input is a terminal; pipe the samples in, or name a file");
    }
    if inputs.iter().any(is_pipe) || is_pipe(&output.path) {
        signals::insist();
    }
}

pub fn check_json(output: &Path, global: &Global) {
    if output == Path::new("-") && global.json {
        console::usage("--json cannot go with '-o -', as both use standard output");
    }
}

/// Runs `work` with a callback that moves the progress bar, and one that tells of a signal.
pub fn watched<R>(global: &Global, work: impl FnOnce(&dyn Fn(&Progress), fn() -> bool) -> R) -> R {
    signals::watch();
    let bar = ProgressBar::hidden();
    let advance = |progress: &Progress| {
        let first = bar.length().is_none();
        bar.set_message(progress.stage);
        bar.set_length(progress.total);
        bar.set_position(progress.done);
        // A resumed job starts with a leap, which is no measure of its rate.
        if first {
            bar.reset_eta();
        }
    };
    progress::show(&bar, progress::BYTES, global, || work(&advance, signals::received))
}

/// Prints how a job ended: `object` with `--json`, and else `line`, unless `--quiet`.
pub fn summary(global: &Global, line: &str, object: &Value) -> Result<()> {
    if global.json {
        return console::answer_json(object);
    }
    if !global.quiet {
        console::tell(line);
    }
    Ok(())
}

/// Prints a job's warnings, after its notes unless `--quiet`.
pub fn remark(notes: &[String], warnings: &[String], global: &Global) {
    for note in notes.iter().filter(|_| !global.quiet) {
        console::tell(&format!("note: {note}"));
    }
    warnings.iter().for_each(|warning| console::warn(warning));
}

fn show_plan(output: &Path, plan: &Plan, global: &Global) -> Result<()> {
    remark(&plan.notes, &plan.warnings, global);
    if global.json {
        return console::answer_json(&object(output, plan));
    }
    let resuming = if plan.resumed { "; resuming an interrupted job" } else { "" };
    let each = if plan.ranks > 1 { " in each rank" } else { "" };
    console::answer_table(&[
        ("output", result(output, plan)),
        ("method", format!("{}: {}{resuming}", plan.method, plan.layout)),
        ("engine", engine(plan)),
        ("memory", format!("at most {}{each}", quantity::bytes(plan.memory))),
        ("scratch", quantity::bytes(plan.scratch)),
        ("traffic", format!("{} read and written", quantity::bytes(plan.traffic))),
    ])
}

fn result(output: &Path, plan: &Plan) -> String {
    let name = console::output_name(output);
    if plan.shape.first() == Some(&0) {
        return format!("{name}: {}, as long as the pipe makes it", plan.encoding);
    }
    let (shape, size) = (quantity::shape(&plan.shape), quantity::bytes(plan.output));
    format!("{name}: {shape} {}, {size}", plan.encoding)
}

fn engine(plan: &Plan) -> String {
    let ranks = if plan.ranks > 1 { format!("{} ranks of ", plan.ranks) } else { String::new() };
    let plural = if plan.threads == 1 { "" } else { "s" };
    format!("{}, {ranks}{} thread{plural}", plan.backend, plan.threads)
}

fn line(output: &Path, Report { plan, seconds, gain, .. }: &Report) -> String {
    let (time, resumed) =
        (quantity::duration(*seconds), if plan.resumed { ", resumed" } else { "" });
    let gain =
        gain.map(|gain| format!(", scaled by {:+.2} dB", 20.0 * gain.log10())).unwrap_or_default();
    format!(
        "wrote {}{gain}, in {time} ({}{resumed}, {})",
        result(output, plan),
        plan.method,
        engine(plan)
    )
}

fn object(output: &Path, plan: &Plan) -> Value {
    let mut object = json!({
        "output": output.to_string_lossy(),
        "shape": plan.shape,
        "dtype": plan.encoding.to_string(),
        "method": plan.method.to_string(),
        "backend": plan.backend.to_string(),
        "threads": plan.threads,
        "ranks": plan.ranks,
        "layout": plan.layout,
        "bytes": plan.output,
        "memory": plan.memory,
        "scratch": plan.scratch,
        "traffic": plan.traffic,
        "notes": plan.notes,
        "warnings": plan.warnings,
    });
    if plan.method == Method::Disk || plan.resumed {
        object["resumed"] = plan.resumed.into();
    }
    object
}
