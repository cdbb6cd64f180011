//! Running a job: its progress bar, warnings and summary.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use radixon::Result;
use radixon::job::{Job, Method, Report};
use serde_json::{Value, json};

use crate::options::{Global, Output};
use crate::{console, quantity, signals};

const BAR: &str = "{msg} {wide_bar} {percent:>3}%  {binary_bytes_per_sec}  {eta} left";

pub fn run(job: Job<'static>, output: &Output, global: &Global) -> Result<()> {
    signals::watch();
    let bar = ProgressBar::hidden();
    let (shown, paused) = (bar.clone(), bar.clone());
    let job = output.apply(job).planner(global.planner()).cancel_when(signals::received);
    let job = job.on_start(move |plan| {
        for warning in &plan.warnings {
            paused.suspend(|| console::tell(&format!("warning: {warning}")));
        }
    });
    let job = job.on_progress(move |progress| {
        bar.set_message(progress.stage);
        bar.set_position(progress.done);
        if bar.length().is_none() {
            bar.set_length(progress.total);
            // A resumed job starts with a leap, which is no measure of its rate.
            bar.reset_eta();
        }
    });
    let report = thread::scope(|scope| {
        let (_running, ended) = mpsc::channel();
        if !global.quiet && io::stderr().is_terminal() {
            // The job can do without a bar if there is no thread for it.
            let _ = thread::Builder::new().spawn_scoped(scope, move || draw(&shown, &ended));
        }
        job.run()
    })?;

    if global.json {
        return console::answer_json(&object(&output.path, &report));
    }
    if !global.quiet {
        console::tell(&line(&output.path, &report));
    }
    Ok(())
}

/// Shows `bar` from the job's first second until the sender of `ended` is dropped.
fn draw(bar: &ProgressBar, ended: &Receiver<()>) {
    let lasts = |millis| {
        ended.recv_timeout(Duration::from_millis(millis)) == Err(RecvTimeoutError::Timeout)
    };
    if lasts(1000) {
        bar.set_style(ProgressStyle::with_template(BAR).expect("the template is valid"));
        bar.set_draw_target(ProgressDrawTarget::stderr());
        bar.tick();
        while lasts(200) {
            bar.tick();
        }
        bar.finish_and_clear();
    }
}

fn line(output: &Path, report: &Report) -> String {
    let plan = &report.plan;
    format!(
        "wrote {}: {} {}, {}, in {} ({}{}, {}, {} thread{})",
        output.display(),
        quantity::shape(&plan.shape),
        plan.encoding,
        quantity::bytes(plan.output),
        quantity::duration(report.seconds),
        plan.method,
        if plan.resumed { ", resumed" } else { "" },
        plan.backend,
        plan.threads,
        if plan.threads == 1 { "" } else { "s" },
    )
}

fn object(output: &Path, report: &Report) -> Value {
    let plan = &report.plan;
    let mut object = json!({
        "output": output.to_string_lossy(),
        "shape": plan.shape,
        "dtype": plan.encoding.to_string(),
        "method": plan.method.to_string(),
        "backend": plan.backend.to_string(),
        "threads": plan.threads,
        "seconds": report.seconds,
        "warnings": plan.warnings,
    });
    if plan.method == Method::Disk || plan.resumed {
        object["resumed"] = plan.resumed.into();
    }
    object
}
