//! Running a job: its plan, progress bar, warnings and summary.

use std::path::Path;

use indicatif::ProgressBar;
use radixon::Result;
use radixon::job::{Job, Method, Plan, Report};
use serde_json::{Value, json};

use crate::options::{Global, Output};
use crate::{console, progress, quantity, signals};

pub fn run(job: Job<'_>, output: &Output, global: &Global) -> Result<()> {
    signals::watch();
    let bar = ProgressBar::hidden();
    let (shown, paused) = (bar.clone(), bar.clone());
    let job = output.apply(job).planner(global.planner()).cancel_when(signals::received);
    if output.dry_run {
        return show_plan(&output.path, &job.plan()?, global);
    }
    let job = job.on_start(move |plan| paused.suspend(|| warn(plan)));
    let job = job.on_progress(move |progress| {
        // What an earlier run has done would count towards this one's rate.
        if bar.length().is_none() {
            bar.set_position(progress.done);
            bar.reset_eta();
        }
        bar.set_message(progress.stage);
        bar.set_position(progress.done);
        if bar.length().is_none() {
            bar.set_length(progress.total);
            // A resumed job starts with a leap, which is no measure of its rate.
            bar.reset_eta();
        }
    });
    let report = progress::show(&shown, progress::BYTES, global, || job.run())?;

    if global.json {
        let mut object = object(&output.path, &report.plan);
        object["seconds"] = report.seconds.into();
        object["compute_seconds"] = report.compute_seconds.into();
        object["io_seconds"] = report.io_seconds.into();
        return console::answer_json(&object);
    }
    if !global.quiet {
        console::tell(&line(&output.path, &report));
    }
    Ok(())
}

fn warn(plan: &Plan) {
    for warning in &plan.warnings {
        console::tell(&format!("warning: {warning}"));
    }
}

fn show_plan(output: &Path, plan: &Plan, global: &Global) -> Result<()> {
    warn(plan);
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
    let (shape, size) = (quantity::shape(&plan.shape), quantity::bytes(plan.output));
    format!("{}: {shape} {}, {size}", output.display(), plan.encoding)
}

fn engine(plan: &Plan) -> String {
    let ranks = if plan.ranks > 1 { format!("{} ranks of ", plan.ranks) } else { String::new() };
    let plural = if plan.threads == 1 { "" } else { "s" };
    format!("{}, {ranks}{} thread{plural}", plan.backend, plan.threads)
}

fn line(output: &Path, Report { plan, seconds, .. }: &Report) -> String {
    let (time, resumed) =
        (quantity::duration(*seconds), if plan.resumed { ", resumed" } else { "" });
    format!(
        "wrote {}, in {time} ({}{resumed}, {})",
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
        "warnings": plan.warnings,
    });
    if plan.method == Method::Disk || plan.resumed {
        object["resumed"] = plan.resumed.into();
    }
    object
}
