//! Convolution from file to file.
//!
//! The job runs without the GIL. Between its steps it takes it, to report progress and to let
//! Python handle signals. The first exception cancels the job, and is raised once that has stopped.

use std::cell::OnceCell;
use std::path::PathBuf;

use pyo3::prelude::*;
use radixon::format::ReadOptions;
use radixon::job::{Axes, Job, Report};

use crate::cache::planner;
use crate::error::{parse, raise};

/// The arguments of `radixon.signal.convolve_files`, checked.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    correlate: bool,
    mode: String,
    method: String,
    /// Empty for all.
    axes: Option<Vec<isize>>,
    precision: Option<String>,
    modulus: Option<u64>,
    bits: Option<u32>,
    normalize: bool,
    resample: bool,
    format: Option<String>,
    columns: Option<String>,
    member: Option<String>,
    channels: Option<usize>,
    rate: Option<f64>,
    memory: Option<u64>,
    scratch: Option<PathBuf>,
    workers: usize,
}

/// The fields of `radixon.signal.Report`.
#[derive(IntoPyObject)]
pub struct Summary {
    shape: Vec<usize>,
    method: String,
    backend: String,
    seconds: f64,
    resumed: bool,
    clipped: u64,
    gain: Option<f64>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// Applies a builder's method if there is a value for it.
fn given<B, T>(builder: B, value: Option<T>, set: impl FnOnce(B, T) -> B) -> B {
    match value {
        Some(value) => set(builder, value),
        None => builder,
    }
}

impl Options {
    fn job<'a>(self, [a, b, output]: [PathBuf; 3]) -> PyResult<Job<'a>> {
        let raw = self.format.as_deref().map(parse).transpose()?;
        let reading = given(ReadOptions::new(), raw, ReadOptions::raw);
        let reading = given(reading, self.channels, ReadOptions::channels);
        let columns = self.columns.as_deref().map(parse).transpose()?;
        let reading = given(reading, columns, ReadOptions::columns);
        let reading = given(reading, self.member, ReadOptions::member);
        let axes =
            self.axes.map(|axes| if axes.is_empty() { Axes::All } else { Axes::Listed(axes) });

        let mut job = match self.correlate {
            false => Job::convolve(a, b, output),
            true => Job::correlate(a, b, output),
        };
        job = job.mode(parse(&self.mode)?).method(parse(&self.method)?).reading(reading);
        job = job.normalize(self.normalize).resample(self.resample);
        job = given(job, self.precision.as_deref().map(parse).transpose()?, Job::precision);
        job = given(job, axes, Job::axes);
        job = given(job, self.modulus, Job::modulus);
        job = given(job, self.bits, Job::bits);
        job = given(job, self.rate, Job::rate);
        job = given(job, self.memory, Job::memory);
        Ok(given(job, self.scratch, Job::scratch))
    }
}

#[pyfunction]
pub fn convolve_files(
    py: Python<'_>,
    paths: [PathBuf; 3],
    options: Options,
    progress: Option<Py<PyAny>>,
) -> PyResult<Summary> {
    let planner = planner(options.workers);
    let Report { plan, seconds, clipped, gain, .. } = py.detach(|| {
        let raised = OnceCell::new();
        let call = |python: &dyn Fn(Python<'_>) -> PyResult<()>| {
            if raised.get().is_none()
                && let Err(exception) = Python::attach(python)
            {
                raised.get_or_init(|| exception);
            }
        };
        let job = options.job(paths)?.planner(planner).on_progress(|step| {
            if let Some(progress) = &progress {
                call(&|py| progress.call1(py, (step.done, step.total)).map(drop));
            }
        });
        let job = job.cancel_when(|| {
            call(&|py| py.check_signals());
            raised.get().is_some()
        });
        match (job.run(), raised.into_inner()) {
            (outcome, None) => outcome.map_err(raise),
            (Ok(_), Some(exception)) => Err(exception),
            // The job's own message says what it has kept, and how to resume.
            (Err(error), Some(exception)) => Python::attach(|py| {
                exception.value(py).call_method1("add_note", (error.to_string(),))?;
                Err(exception)
            }),
        }
    })?;
    Ok(Summary {
        method: plan.method.to_string(),
        backend: plan.backend.to_string(),
        shape: plan.shape,
        resumed: plan.resumed,
        warnings: plan.warnings,
        seconds,
        clipped,
        gain,
        notes: plan.notes,
    })
}
