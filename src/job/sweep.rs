//! Every job is a series of sweeps, and a sweep is a series of steps: load a buffer, compute on
//! it, store it. With two buffers, one is drained and refilled while the workers have the other.
//!
//! ```text
//! this thread   load 0   load 1      store 0  load 2   store 1  load 3   …
//! workers                compute 0   compute 1         compute 2         …
//! ```
//!
//! A step may be repeated without harm until the journal counts it, which it does at a
//! checkpoint, after all that the step wrote is durable. A resumed job skips the counted steps.

use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Watch;
use super::io::{Array, Crew, Disk, Pages, os, pages};
use super::journal::Journal;
use super::method::{Means, Needs, Sweep};
use super::team::Team;
use crate::{Error, Float, Planner, Result};

/// The files of a running job.
pub struct Files<'a> {
    pub inputs: Vec<Array<'a>>,
    pub output: Array<'a>,
    pub scratch: Option<&'a Disk>,
    /// The tallies of the intermediate arrays in the scratch.
    pub written: AtomicU64,
    pub read: AtomicU64,
}

type Mover<'m> = dyn FnMut(usize, &mut [u8], &mut Crew) -> Result<()> + 'm;
type Computer<'c> = dyn FnMut(usize, &mut [u8]) -> Result<()> + Send + 'c;

/// A buffer on its way through a step.
struct Slot {
    step: usize,
    buffer: Pages,
    /// The tally of all that was read up to this step, which is ahead of the stores.
    read: u64,
}

pub struct Runner<'r, 'w> {
    pub means: &'r Means,
    pub team: &'r dyn Team,
    pub files: &'r Files<'r>,
    pub crew: Crew,
    pub journal: Journal,
    journal_path: PathBuf,
    pub needs: &'r Needs,
    watch: &'r mut Watch<'w>,
    /// The rounds that are behind us, in this run or an earlier one, and their traffic.
    position: u64,
    moved: u64,
    /// The traffic at the last checkpoint.
    saved: u64,
    /// The buffers that the last sweep has left to the next.
    inherited: Vec<Pages>,
    pub computing: Duration,
    pub moving: Duration,
}

impl<'r, 'w> Runner<'r, 'w> {
    pub fn new(
        (means, needs): (&'r Means, &'r Needs),
        (journal, journal_path): (Journal, PathBuf),
        team: &'r dyn Team,
        files: &'r Files<'r>,
        watch: &'r mut Watch<'w>,
    ) -> Result<Self> {
        files.written.store(journal.balance, Relaxed);
        if team.leads() {
            files.output.clipped.inspect(|count| count.store(journal.clipped, Relaxed));
        }
        Ok(Self {
            means,
            team,
            files,
            crew: Crew::new(means.memory)?,
            journal,
            journal_path,
            needs,
            watch,
            position: 0,
            moved: 0,
            saved: 0,
            inherited: Vec::new(),
            computing: Duration::ZERO,
            moving: Duration::ZERO,
        })
    }

    /// The samples that all ranks have clipped so far.
    pub fn clipped(&self) -> Result<u64> {
        self.team.sum(self.files.output.clipped.map_or(0, |count| count.load(Relaxed)))
    }

    /// A number that no other sweep of this job or another has, until the next one starts.
    pub fn seed(&self) -> u64 {
        self.journal.seed.wrapping_add(self.position)
    }

    /// What the journal has under `key`, or else what `choose` says, which then goes into it.
    pub fn recall<V: Serialize + DeserializeOwned>(
        &mut self,
        key: String,
        choose: impl FnOnce() -> Result<V>,
    ) -> Result<V> {
        if let Some(value) =
            self.journal.recipes.get(&key).and_then(|text| serde_json::from_str(text).ok())
        {
            return Ok(value);
        }
        let value = choose()?;
        self.journal.recipes.insert(key, serde_json::to_string(&value).expect("it is plain data"));
        Ok(value)
    }

    /// A planner whose transforms of these lengths are the journal's, whatever has been tuned since.
    pub fn planner_for<T: Float>(
        &mut self,
        lens: impl IntoIterator<Item = usize>,
    ) -> Result<Planner> {
        let planner = &self.means.planner;
        let recipes = lens.into_iter().map(|len| {
            self.recall(format!("fft {len}"), || Ok(planner.recipe::<T>(len)?.to_string()))?.parse()
        });
        planner.pinned::<T>(recipes.collect::<Result<_>>()?)
    }

    /// Takes this rank's steps of `sweep`, those that the journal counts apart.
    pub fn sweep(
        &mut self,
        sweep: &Sweep,
        load: &mut Mover,
        compute: &mut Computer,
        store: &mut Mover,
    ) -> Result<()> {
        let (rounds, moved) = (sweep.rounds(self.means), self.moved);
        let moved = |round| moved + (sweep.traffic as u128 * round as u128 / rounds as u128) as u64;
        let first = self.journal.done.saturating_sub(self.position).min(rounds as u64) as usize;
        if first > 0 {
            (self.position, self.moved) = (self.position + first as u64, moved(first));
            self.saved = self.moved;
        }
        if first == rounds {
            return Ok(());
        }
        self.show(sweep);
        os::release_freed_memory();
        let mut free = self.buffers(sweep, rounds - first)?;
        let takes_part = |step| sweep.collective || step < sweep.steps;

        thread::scope(|scope| {
            let (submit, submitted) = mpsc::channel::<Slot>();
            let (finish, finished) = mpsc::channel();
            let worker = move || {
                for mut slot in submitted {
                    let start = Instant::now();
                    let idle = slot.step >= sweep.steps;
                    let outcome = if idle { Ok(()) } else { compute(slot.step, &mut slot.buffer) };
                    if finish.send(outcome.map(|()| (slot, start.elapsed()))).is_err() {
                        break;
                    }
                }
            };
            let worker = thread::Builder::new().spawn_scoped(scope, worker);
            worker.map_err(|error| Error::Resources(format!("cannot start a thread: {error}")))?;

            let mut loaded = first;
            let mut read = self.files.read.load(Relaxed);
            for round in first..rounds {
                while loaded < rounds
                    && let Some(mut buffer) = free.pop()
                {
                    self.stop_if_cancelled(read)?;
                    let step = loaded * self.team.size() + self.team.rank();
                    if takes_part(step) {
                        self.timed(|runner| load(step, &mut buffer, &mut runner.crew))?;
                    }
                    let slot = Slot { step, buffer, read: self.files.read.load(Relaxed) };
                    // If the worker has gone, its reason is waiting below.
                    let _ = submit.send(slot);
                    loaded += 1;
                }
                let (mut slot, spent) = finished.recv().expect("the worker has not panicked")?;
                self.computing += spent;
                self.stop_if_cancelled(read)?;
                if takes_part(slot.step) {
                    self.timed(|runner| store(slot.step, &mut slot.buffer, &mut runner.crew))?;
                }
                (self.position, self.moved, read) =
                    (self.position + 1, moved(round + 1), slot.read);
                free.push(slot.buffer);
                if self.checkpoint_is_due(sweep, round + 1 == rounds) {
                    self.timed(|runner| runner.checkpoint(read))?;
                } else {
                    self.team.agree(Ok(()))?;
                }
                self.show(sweep);
            }
            // Fresh pages are slow to come by. What the next sweep has no room for goes now.
            let kept = sweep.handed_on.min(sweep.buffer);
            if kept > 0 {
                self.inherited.extend(free.into_iter().filter_map(|old| os::resize(old, kept)));
            }
            Ok(())
        })
    }

    fn buffers(&mut self, sweep: &Sweep, rounds: usize) -> Result<Vec<Pages>> {
        // A job that resumes with less memory may have to do without the overlap. If one rank
        // must, all do, or they would come to their exchanges in different orders.
        let fitting = if sweep.memory(self.means) > self.means.for_sweeps() { 1 } else { 2 };
        let count = rounds.min(self.team.least(fitting)? as usize);
        self.inherited.truncate(count);
        let buffers = (0..count).map(|_| {
            let inherited = self.inherited.pop().and_then(|old| os::resize(old, sweep.buffer));
            inherited.map_or_else(|| pages(sweep.buffer), Ok)
        });
        buffers.collect()
    }

    fn timed(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let start = Instant::now();
        work(self)?;
        self.moving += start.elapsed();
        Ok(())
    }

    fn show(&mut self, sweep: &Sweep) {
        self.watch.show(self.moved, self.needs.traffic, sweep.stage);
    }

    fn checkpoint_is_due(&self, sweep: &Sweep, last: bool) -> bool {
        // With the steps in flight, this keeps the loss from a kill under a tenth.
        let (unsaved, interval) = (self.moved - self.saved, self.needs.traffic / 25);
        if self.needs.volatile {
            false
        } else if self.needs.scratch > 0 {
            // The next sweep may overwrite what this one has read.
            last || unsaved >= interval || self.position - self.journal.done >= sweep.slack as u64
        } else {
            // Small jobs are not worth the wait for the disk.
            let worthwhile = self.means.memory.min(128 << 20) as u64;
            !last && unsaved >= interval.max(worthwhile)
        }
    }

    fn checkpoint(&mut self, read: u64) -> Result<()> {
        self.files.scratch.into_iter().chain([self.files.output.disk]).try_for_each(Disk::sync)?;
        // The sum also waits until every rank's steps are durable.
        self.journal.clipped = self.clipped()?;
        self.journal.done = self.position;
        self.journal.balance = self.files.written.load(Relaxed).wrapping_sub(read);
        self.saved = self.moved;
        if self.team.leads() {
            self.journal.save(&self.journal_path)?;
        }
        self.team.agree(Ok(()))
    }

    fn stop_if_cancelled(&mut self, read: u64) -> Result<()> {
        if !(self.watch.cancel)() {
            return Ok(());
        }
        // The other ranks are not expecting a checkpoint.
        if self.team.size() == 1 && (1..self.position).contains(&self.journal.done) {
            self.checkpoint(read)?;
        }
        Err(cancelled())
    }
}

pub fn cancelled() -> Error {
    Error::Cancelled("the job was interrupted".into())
}
