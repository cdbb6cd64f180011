//! A job from start to end: claim its folders, decide, do the work, and commit or tidy up.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::time::Instant;

use super::decide::{Decider, Decision};
use super::finish::Finish;
use super::input::Input;
use super::io::{Array, Disk, Event, before, failure, os};
use super::open::{Opened, open};
use super::options::Options;
use super::prepare::{Prepared, bytes};
use super::sweep::{Files, Runner};
use super::workspace::{Claim, Places, discard, ensure_folder, is_scratch, sync_folder};
use super::{Job, Plan, Report, output};
use crate::format::{Format, Sink, Writer, is_pipe};
use crate::{Error, Result};

pub fn plan(job: &Job) -> Result<Plan> {
    let (options, team) = (&job.options, &*job.team);
    let plan = open(job).and_then(|opened| match opened {
        Opened::Flow(flow) => Ok(flow.course.plan),
        Opened::Files(inputs) => {
            let prepared = &Prepared::new(options, inputs, &job.watch.cancel)?;
            Ok(Decider { options, prepared, team }.decide(places(options)?)?.plan)
        }
    });
    agreed(job, plan)
}

pub fn run(mut job: Job) -> Result<Report> {
    let (start, mut held) = (Instant::now(), Held::default());
    let outcome = open(&job).and_then(|opened| match opened {
        Opened::Flow(flow) => flow.run(&job.options, &mut job.watch, start),
        Opened::Files(inputs) => attempt(&mut job, inputs, &mut held, start),
    });
    let mut report = agreed(&job, outcome).map_err(|error| held.settle(error))?;
    // The length of a text is known only once it is written.
    if matches!(Format::of_output(&job.options.output), Ok(Format::Text)) {
        report.plan.output = fs::metadata(&job.options.output).map_or(0, |file| file.len());
    }
    Ok(report)
}

fn places(options: &Options) -> Result<Places> {
    match is_pipe(&options.output) {
        true => Ok(Places::temporary(&output::folder(options)?)),
        false => Places::beside(&options.output),
    }
}

fn agreed<V>(job: &Job, outcome: Result<V>) -> Result<V> {
    let mut value = None;
    job.team.agree(outcome.map(|found| value = Some(found)))?;
    Ok(value.expect("a failure is never agreed to"))
}

/// What a job holds on the disk.
#[derive(Default)]
struct Held {
    /// The leader's folders, the output's first.
    claims: Vec<Claim>,
    /// Set once the files in them are this job's, and not an earlier one's.
    places: Option<Places>,
    /// A follower's scratch, which may be where the leader cannot see it.
    own_scratch: Option<std::path::PathBuf>,
}

impl Held {
    fn clear(&self, doomed: impl Fn(&Path) -> bool) -> Result<()> {
        if let Some(file) = self.own_scratch.as_ref().filter(|file| doomed(file)) {
            let _ = fs::remove_file(file);
            let _ = fs::remove_dir(file.parent().expect("it is in a folder"));
        }
        self.claims.iter().try_for_each(|claim| claim.clear(&doomed))
    }

    /// After a failure, keeps the work that running again would resume, and says so.
    fn settle(&self, error: Error) -> Error {
        let Some(places) = &self.places else { return error };
        // What is wrong with a file's contents will still be wrong next time.
        if matches!(error, Error::File { .. }) || !places.journal().exists() {
            let _ = self.clear(|_| true);
            return error;
        }
        with_advice(error, &places.folders())
    }
}

/// Says how to resume the work in `folders`, in place of any such advice from a job within it.
pub fn with_advice(error: Error, folders: &str) -> Error {
    const ADVICE: &str = "; run the same command again to resume";
    let advised = |text: &dyn std::fmt::Display| {
        let text = text.to_string();
        let cause = text.split(ADVICE).next().unwrap_or_default();
        format!("{cause}{ADVICE}, or delete {folders} to discard the work")
    };
    match error {
        Error::Io { path, action, error } => {
            let (kind, text) = (error.kind(), advised(&error));
            Error::Io { path, action, error: io::Error::new(kind, Advised { text, cause: error }) }
        }
        Error::Cancelled(text) => Error::Cancelled(advised(&text)),
        other => Error::Resources(advised(&other)),
    }
}

/// A system's error in other words, which keeps the original, and its number, as the source.
#[derive(Debug)]
struct Advised {
    text: String,
    cause: io::Error,
}

impl std::fmt::Display for Advised {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Advised {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.cause)
    }
}

fn attempt(job: &mut Job, inputs: Vec<Input>, held: &mut Held, start: Instant) -> Result<Report> {
    let (options, team, output) = (&job.options, &*job.team, &job.options.output);
    let prepared = &Prepared::new(options, inputs, &job.watch.cancel)?;
    let places = places(options)?;
    if team.leads() {
        held.claims.push(Claim::new(&places.home, output)?);
    }
    let decision = Decider { options, prepared, team }.decide(places)?;
    team.agree(Ok(()))?;
    if team.leads() {
        take_over(&decision, output, held)?;
    }
    let Decision { journal, places, means, needs, plan, .. } = decision;
    held.places = Some(places.clone());
    (job.watch.start)(&plan);
    team.agree(Ok(()))?;

    let partial = reserved(&places.partial(), bytes(prepared.partial()), output, false)?;
    let output_disk = Disk::new(&partial, output, true)?;
    let sink = prepared
        .interim
        .is_none()
        .then(|| Sink::adopt(output, prepared.output.clone(), partial, &places.partial()));
    let sink = sink.transpose()?;
    let mut scratch = None;
    if needs.scratch > 0 {
        let path = places.scratch_file(team.rank());
        ensure_folder(&places.scratch)?;
        held.own_scratch = (!team.leads()).then(|| path.clone());
        scratch = Some(Disk::new(&reserved(&path, needs.scratch, &path, true)?, &path, true)?);
        // A journal must never vouch for a file whose name a power cut could lose.
        sync_folder(&places.scratch)?;
    }

    let count = AtomicU64::new(0);
    let files = Files {
        inputs: prepared.input_arrays(),
        output: Array { clipped: Some(&count), ..prepared.output_array(&output_disk) },
        scratch: scratch.as_ref(),
        written: AtomicU64::new(0),
        read: AtomicU64::new(0),
    };
    let schemes = journal.schemes.clone();
    let mut runner =
        Runner::new((&means, &needs), (journal, places.journal()), team, &files, &mut job.watch)?;
    prepared.task.run(&schemes, &mut runner)?;
    let mut report = Report {
        plan,
        seconds: 0.0,
        compute_seconds: runner.computing.as_secs_f64(),
        io_seconds: runner.moving.as_secs_f64(),
        clipped: runner.clipped()?,
        gain: None,
    };
    drop(runner);
    for input in &prepared.inputs {
        input.disk.sync()?;
    }
    prepared.inputs.iter().try_for_each(Input::confirm)?;
    if !is_pipe(output) {
        output_disk.sync()?;
    }
    team.agree(job.watch.stop_if_cancelled())?;

    // Freeing the scratch takes time, so it comes first: if the output replaces an input, a job
    // that is killed after the rename would be done again on its own result.
    drop(scratch);
    held.clear(is_scratch)?;
    team.agree(Ok(()))?;
    if team.leads() {
        before(Event::Other, "create", output)?;
        if let Some(sink) = sink {
            sink.commit()?;
        } else {
            let mut writer = writer(prepared, output, &places)?;
            let finish = Finish {
                interim: (&output_disk, prepared.partial()),
                output: prepared.output.encoding,
                normalize: options.normalize,
                memory: needs.memory.min(means.memory),
                traffic: needs.traffic - prepared.finishing()..needs.traffic,
                watch: &mut job.watch,
            };
            report.gain = finish.run(&mut writer)?;
            report.clipped = writer.finish()?;
        }
        // The job has succeeded, whatever is left: the next one for this output clears it.
        let _ = held.clear(|_| true);
    }
    Ok(Report { seconds: start.elapsed().as_secs_f64(), ..report })
}

/// What takes an interim result in order.
fn writer(prepared: &Prepared, output: &Path, places: &Places) -> Result<Writer> {
    let description = prepared.output.clone();
    if is_pipe(output) {
        let frames = description.shape.first().copied().unwrap_or(1);
        return Writer::pipe(output, description, Some(frames));
    }
    let partial = places.partial().with_extension("finished");
    let file = File::options().read(true).write(true).create(true).truncate(true).open(&partial);
    Writer::file(output, description, file.map_err(failure("create", output))?, &partial)
}

/// Claims the scratch folder too, and clears away any work that is not being resumed.
fn take_over(decision: &Decision, output: &Path, held: &mut Held) -> Result<()> {
    let Decision { places, plan, abandoned, .. } = decision;
    if places.scratch != places.home {
        held.claims.push(Claim::new(&places.scratch, output)?);
    }
    if !plan.resumed {
        held.clear(|_| true)?;
        if let Some(folder) = abandoned.as_ref().filter(|old| **old != places.scratch) {
            discard(folder, output)?;
        }
    }
    Ok(())
}

/// Opens or makes the file `path`, with room for `len` bytes. Errors call it `name`.
fn reserved(path: &Path, len: u64, name: &Path, private: bool) -> Result<File> {
    before(Event::Other, "create", name)?;
    let file = os::open_or_create(path, private).map_err(failure("create", name))?;
    os::reserve(&file, len).map_err(failure("write", name))?;
    Ok(file)
}
