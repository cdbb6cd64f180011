//! A job from start to end: claim its folders, decide, do the work, and commit or tidy up.

use std::fs::File;
use std::io;
use std::path::Path;
use std::time::Instant;

use super::decide::{Decider, Decision};
use super::io::{Disk, Event, before, failure, os};
use super::prepare::{Input, Prepared};
use super::sweep::{Files, Runner};
use super::workspace::{Claim, Places, ensure_folder, is_scratch, sync_folder};
use super::{Job, Plan, Report};
use crate::format::Sink;
use crate::{Error, Result};

pub fn plan(job: &Job) -> Result<Plan> {
    let (options, team) = (&job.options, &*job.team);
    let attempt = || {
        let prepared = &Prepared::new(options, &job.watch.cancel)?;
        Ok(Decider { options, prepared, team }.decide(Places::beside(&options.output)?)?.plan)
    };
    agreed(job, attempt())
}

pub fn run(mut job: Job) -> Result<Report> {
    let mut held = Held::default();
    let outcome = attempt(&mut job, &mut held);
    agreed(&job, outcome).map_err(|error| held.settle(error))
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
            let _ = std::fs::remove_file(file);
            let _ = std::fs::remove_dir(file.parent().expect("it is in a folder"));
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
        let advised = |text: &dyn std::fmt::Display| {
            let folders = places.folders();
            format!(
                "{text}; run the same command again to resume, or delete {folders} to discard the work"
            )
        };
        match error {
            Error::Io { path, action, error } => {
                Error::Io { path, action, error: io::Error::new(error.kind(), advised(&error)) }
            }
            Error::Cancelled(text) => Error::Cancelled(advised(&text)),
            other => Error::Resources(advised(&other)),
        }
    }
}

fn attempt(job: &mut Job, held: &mut Held) -> Result<Report> {
    let start = Instant::now();
    let (options, team, output) = (&job.options, &*job.team, &job.options.output);
    let prepared = &Prepared::new(options, &job.watch.cancel)?;
    let places = Places::beside(output)?;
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

    let partial = reserved(&places.partial(), prepared.output_bytes, output, false)?;
    let sink = Sink::adopt(output, prepared.output.clone(), partial, &places.partial())?;
    let output_disk = Disk::new(sink.file(), output, true)?;
    let mut scratch = None;
    if needs.scratch > 0 {
        let path = places.scratch_file(team.rank());
        ensure_folder(&places.scratch)?;
        held.own_scratch = (!team.leads()).then(|| path.clone());
        scratch = Some(Disk::new(&reserved(&path, needs.scratch, &path, true)?, &path, true)?);
        // A journal must never vouch for a file whose name a power cut could lose.
        sync_folder(&places.scratch)?;
    }

    let files =
        Files::new(prepared.input_arrays(), prepared.output_array(&output_disk), scratch.as_ref());
    let schemes = journal.schemes.clone();
    let mut runner =
        Runner::new((&means, &needs), (journal, places.journal()), team, &files, &mut job.watch)?;
    prepared.task.run(&schemes, &mut runner)?;
    let (compute_seconds, io_seconds) =
        (runner.computing.as_secs_f64(), runner.moving.as_secs_f64());
    drop(runner);
    for input in &prepared.inputs {
        input.disk.sync()?;
    }
    prepared.inputs.iter().try_for_each(Input::confirm)?;
    output_disk.sync()?;
    team.agree(Ok(()))?;

    // Freeing the scratch takes time, so it comes first: if the output replaces an input, a job
    // that is killed after the rename would be done again on its own result.
    drop(scratch);
    held.clear(is_scratch)?;
    team.agree(Ok(()))?;
    if team.leads() {
        before(Event::Other, "create", output)?;
        sink.commit()?;
        // The job has succeeded, whatever is left: the next one for this output clears it.
        let _ = held.clear(|_| true);
    }
    Ok(Report { plan, seconds: start.elapsed().as_secs_f64(), compute_seconds, io_seconds })
}

/// Claims the scratch folder too, and clears away any work that is not being resumed.
fn take_over(decision: &Decision, output: &Path, held: &mut Held) -> Result<()> {
    let Decision { places, plan, abandoned, .. } = decision;
    if places.scratch != places.home {
        held.claims.push(Claim::new(&places.scratch, output)?);
    }
    if !plan.resumed {
        held.clear(|_| true)?;
        if let Some(folder) =
            abandoned.as_ref().filter(|old| **old != places.scratch && old.exists())
        {
            Claim::new(folder, output)?.clear(|_| true)?;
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
