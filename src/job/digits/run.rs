//! A job of digits from start to end: one thread works, while the caller's keeps the callbacks.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::output::Output;
use super::{Number, Report, Request, disk, integers, pi};
use crate::job::decide::{default_memory, overhead};
use crate::job::io::{failure, limits, os};
use crate::job::report::{Size, memory_option};
use crate::job::room::check_room;
use crate::job::{Method, Progress, Watch};
use crate::number::engine::{Engine, Monitor};
use crate::{Error, Result};

/// How often the callbacks are called.
const POLL: Duration = Duration::from_millis(10);

/// The buffers for text, and the stack of the thread that works.
const BUFFERS: u64 = 2 << 20;

/// What the work needs to know and to tell.
pub struct Context<'a> {
    pub request: &'a Request,
    pub monitor: &'a Monitor,
    /// The limit on the resident size.
    pub cap: u64,
    /// The size of the output, once it is known.
    total: &'a AtomicU64,
}

/// What the work has to report.
pub struct Outcome {
    pub method: Method,
    pub check: String,
    pub memory: u64,
    pub resumed: bool,
}

pub fn run(request: &Request, mut watch: Watch) -> Result<Report> {
    let (start, backend) = (Instant::now(), request.planner.backend()?);
    if !matches!(request.method, Method::Auto | Method::Fft | Method::Disk) {
        let method = request.method;
        return Err(Error::Usage(format!("digits have no method {method}; use fft or disk")));
    }
    let (monitor, total) = (Arc::new(Monitor::default()), AtomicU64::new(0));
    let cap = request.memory.unwrap_or_else(default_memory);
    let context = Context { request, monitor: &monitor, cap, total: &total };
    let engine = Engine::new(request.planner.clone(), Some(monitor.clone()));
    let ask = || monitor.cancelled.fetch_or((watch.cancel)(), Relaxed);
    ask();

    let (output, outcome) = thread::scope(|scope| {
        let (running, ended) = mpsc::channel::<()>();
        let worker = thread::Builder::new().spawn_scoped(scope, || {
            let _running = running;
            engine.run(|| work(&context))
        });
        let worker =
            worker.map_err(|error| Error::Resources(format!("cannot start a thread: {error}")))?;
        while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            let (at, total) = (*monitor.position(), total.load(Relaxed));
            if total > 0 {
                let done = (at.done * total as f64) as u64;
                (watch.progress)(&Progress { done: done.min(total), total, stage: at.stage });
            }
            ask();
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })?;

    let digits = output.digits - u64::from(matches!(request.number, Number::Pi { .. }));
    output.commit()?;
    let total = total.load(Relaxed);
    (watch.progress)(&Progress { done: total, total, stage: "done" });
    let Outcome { method, check, memory, resumed } = outcome;
    let (threads, seconds) = (request.planner.threads(), start.elapsed().as_secs_f64());
    Ok(Report { digits, method, check, backend, threads, memory, resumed, seconds })
}

fn work(context: &Context) -> Result<(Output, Outcome)> {
    let mut output = Output::new(context.request)?;
    let outcome = match &context.request.number {
        Number::Pi { decimals, method } => pi::write(context, *decimals, *method, &mut output),
        Number::Power { base, exponent } => integers::power(context, base, *exponent, &mut output),
        Number::Product(paths) => integers::product(context, paths, &mut output),
    }?;
    // The work on disk is kept until its result is durable. What is left, the next job clears.
    output.sync()?;
    let _ = disk::clear(context, &output, None);
    Ok((output, outcome))
}

impl Context<'_> {
    /// The resident size with `bytes` of numbers and tables.
    pub fn resident(&self, bytes: u64) -> u64 {
        bytes.saturating_add(overhead(&self.request.planner) + BUFFERS)
    }

    /// Refuses work that needs more than the cap, or than the machine has.
    pub fn check_memory(&self, what: &str, needed: u64) -> Result<()> {
        let (available, need) = (limits::available_memory(), Size(needed));
        if needed > available {
            return Err(Error::Resources(format!(
                "{what} needs {need} of memory, but only {} is available; ask for fewer digits",
                Size(available)
            )));
        }
        if needed > self.cap {
            return Err(Error::Resources(format!(
                "{what} needs {need} of memory, but may use only {}; give {}",
                Size(self.cap),
                memory_option(needed)
            )));
        }
        Ok(())
    }

    /// Reserves nothing, but refuses an output of `digits` that has no room beside `scratch` bytes
    /// of temporary files. From now on progress is shown.
    pub fn check_disk(&self, output: &Output, digits: u64, scratch: u64) -> Result<()> {
        let (home, bytes) = (output.folder().parent(), digits.saturating_add(2));
        let home = home.expect("it is beside the output");
        if let Some(limit) = os::file_size_limit().filter(|&limit| limit < bytes) {
            let (bytes, limit) = (Size(bytes), Size(limit));
            let text = format!("the digits take {bytes}, but files are limited to {limit}");
            return Err(Error::Resources(text));
        }
        if let Some(folder) = &self.request.scratch {
            std::fs::read_dir(folder).map_err(failure("use the folder", folder))?;
        }
        let folder = self.request.scratch.as_deref().unwrap_or(home);
        check_room([home, folder], [bytes, scratch], [0; 2])?;
        self.total.store(bytes, Relaxed);
        Ok(())
    }
}
