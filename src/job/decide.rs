//! Before a job starts: whether it resumes, by which method it works, and whether the memory is
//! there for that.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use super::input::Input;
use super::io::{Crew, limits};
use super::journal::Journal;
use super::method::{Means, Needs, Scheme};
use super::options::Options;
use super::output;
use super::prepare::{Prepared, bytes};
use super::report::{Size, memory_option};
use super::team::Team;
use super::workspace::Places;
use super::{Method, Plan};
use crate::{Backend, Error, Planner, Result};

/// The resident size of a program that has opened its files and touched its kernels, and what
/// each worker thread adds. They are constants so that a cap always gives the same plan.
const PROGRAM: u64 = 12 << 20;
const THREAD: u64 = 128 << 10;

/// Under this size, pieces take a disk much longer than their bytes do.
const SLOW_PIECE: usize = 256 << 10;

/// The memory that a job takes before it holds any data.
pub fn overhead(planner: &Planner) -> u64 {
    PROGRAM + THREAD * planner.threads() as u64
}

pub fn default_memory() -> u64 {
    limits::available_memory() / 2
}

pub struct Decision {
    pub journal: Journal,
    pub places: Places,
    pub means: Means,
    pub needs: Needs,
    pub plan: Plan,
    /// The scratch folder of an interrupted job that this one replaces.
    pub abandoned: Option<std::path::PathBuf>,
}

pub struct Decider<'a> {
    pub options: &'a Options,
    pub prepared: &'a Prepared,
    pub team: &'a dyn Team,
}

impl Decider<'_> {
    /// The leader decides, and the others follow.
    pub fn decide(&self, mut places: Places) -> Result<Decision> {
        let available = limits::available_memory() / self.team.neighbours() as u64;
        let cap = self.team.least(self.options.memory.unwrap_or(available / 2))?;
        let mut warnings =
            output::warnings(self.options, &self.prepared.named(), &self.prepared.output);
        let (mut text, mut abandoned) = (String::new(), None);
        if self.team.leads() {
            let old = Journal::read(&places.journal())?.map(|text| Journal::from_text(&text));
            let journal = match old.as_ref().map(|old| self.resumable(old.as_ref(), &places, cap)) {
                Some(Ok(journal)) => journal,
                obstacle => {
                    let name = self.options.output.display();
                    warnings.extend(obstacle.and_then(Result::err).map(|reason| {
                        format!("an interrupted job for {name} {reason}, so this one starts afresh")
                    }));
                    abandoned = old.flatten().and_then(|old| old.scratch).map(Into::into);
                    self.fresh(&places, cap)?
                }
            };
            text = journal.to_text();
        }
        let journal = Journal::from_text(&self.team.share(text)?)
            .ok_or_else(|| Error::Invalid("the ranks run different versions of radixon".into()))?;
        if journal.task != self.prepared.identity(self.options) {
            return Err(Error::Invalid("the ranks were given different jobs".into()));
        }
        places.scratch = journal.scratch.as_ref().map_or(places.scratch, Into::into);

        let mut means = self.means(cap);
        means.planner = means.planner.with_backend(journal.backend.parse()?);
        let needs = self.prepared.needs(&journal.schemes, &means);
        if needs.least_memory > means.for_sweeps() {
            let least = needs.least_memory + Crew::bytes(2 * needs.least_memory + (1 << 20));
            let least = self.overhead() + least as u64;
            if least > self.options.memory.unwrap_or(available) {
                return Err(Error::Resources(format!(
                    "the job was laid out for more memory than {}; give {} to resume it, or delete {}",
                    Size(cap),
                    memory_option(least),
                    places.folders(),
                )));
            }
            means.memory = (least - self.overhead()) as usize;
        }
        if self.team.leads() {
            self.check_disks(&places, &needs)?;
        }
        warnings.extend(self.faster(&needs, cap));
        let plan = self.plan(&journal, &means, &needs, warnings)?;
        Ok(Decision { journal, places, means, needs, plan, abandoned })
    }

    fn overhead(&self) -> u64 {
        overhead(&self.options.planner) + self.team.footprint()
    }

    fn means(&self, cap: u64) -> Means {
        // The bound keeps sums of sizes from overflowing.
        let memory = cap.saturating_sub(self.overhead()).min(usize::MAX as u64 >> 2) as usize;
        Means { planner: self.options.planner.clone(), memory, ranks: self.team.size() }
    }

    fn stamps(&self) -> Vec<String> {
        self.prepared.inputs.iter().map(Input::stamp).collect()
    }

    /// The `old` journal, or what is wrong with the job that left it.
    fn resumable(
        &self,
        old: Option<&Journal>,
        places: &Places,
        cap: u64,
    ) -> Result<Journal, &'static str> {
        let require = |condition: bool, otherwise| condition.then_some(()).ok_or(otherwise);
        let old = old.ok_or("left a journal that is damaged or of another version")?;
        require(old.inputs == self.stamps(), "had other inputs, or they have changed")?;
        let same_method =
            [Method::Auto, Scheme::method(&old.schemes)].contains(&self.options.method);
        require(
            old.task == self.prepared.identity(self.options) && same_method,
            "had other options",
        )?;
        require(old.ranks == self.team.size(), "had another number of ranks")?;
        let runs_here =
            Backend::available().iter().any(|backend| backend.to_string() == old.backend);
        require(runs_here, "used a back end that this CPU lacks")?;

        let needs = self.prepared.needs(&old.schemes, &self.means(cap));
        let scratch = old.scratch.as_ref().map_or(places.home.clone(), Into::into);
        let len = |path: &Path| fs::metadata(path).map_or(0, |file| file.len());
        let has_scratch =
            len(&Places { scratch, ..places.clone() }.scratch_file(0)) == needs.scratch;
        let has_output = len(&places.partial()) == bytes(self.prepared.partial());
        require(
            has_output && (has_scratch || old.done == needs.rounds),
            "has lost some of its files",
        )?;
        Ok(old.clone())
    }

    fn fresh(&self, places: &Places, cap: u64) -> Result<Journal> {
        let backend = self.options.planner.backend()?.to_string();
        let means = self.means(cap);
        let schemes = self.prepared.task.choose(&means).ok_or_else(|| self.too_little(cap))?;
        let scratch =
            self.options.scratch.as_ref().map(|parent| places.scratch_in(parent)).transpose()?;
        let uses_scratch = self.prepared.needs(&schemes, &means).scratch > 0;
        Ok(Journal {
            task: self.prepared.identity(self.options),
            inputs: self.stamps(),
            ranks: self.team.size(),
            backend,
            schemes,
            recipes: Default::default(),
            scratch: scratch.filter(|_| uses_scratch).map(Into::into),
            seed: RandomState::new().hash_one(std::process::id()),
            done: 0,
            balance: 0,
            clipped: 0,
        })
    }

    /// The least whole number of MiB above `cap`, or nearly, that is `enough`.
    fn search(&self, cap: u64, enough: impl Fn(&Means) -> bool) -> Option<u64> {
        let enough = |mebibytes: u64| enough(&self.means(mebibytes << 20));
        let mut low = cap >> 20;
        let mut high = (0..40)
            .map(|bits| low + (1 << bits))
            .take_while(|&high| high < 1 << 40)
            .find(|&high| enough(high))?;
        while high - low > 1 {
            let middle = low.midpoint(high);
            *(if enough(middle) { &mut high } else { &mut low }) = middle;
        }
        Some(high << 20)
    }

    fn too_little(&self, cap: u64) -> Error {
        let (job, others) = match self.options.method {
            Method::Auto if self.options.needs_whole_lines() => {
                ("this job, which must hold a whole line".into(), "")
            }
            Method::Auto => ("this job".into(), ""),
            method => {
                (format!("this job by the {method} method"), ", and another method may need less")
            }
        };
        Error::Resources(
            match self.search(cap, |means| self.prepared.task.choose(means).is_some()) {
                Some(least) => format!(
                    "{} of memory is too little for {job}; {} would do{others}",
                    Size(cap),
                    memory_option(least)
                ),
                None => format!("no amount of memory is enough for {job}"),
            },
        )
    }

    /// A warning, if the job is large and more memory would spare it small pieces.
    fn faster(&self, needs: &Needs, cap: u64) -> Option<String> {
        let slow =
            |needs: &Needs| needs.piece.filter(|&piece| piece < SLOW_PIECE && needs.scratch > 0);
        let piece = slow(needs).filter(|_| needs.scratch > cap.max(256 << 20))?;
        let task = &self.prepared.task;
        let better = self.search(cap, |means| {
            task.choose(means).is_some_and(|schemes| slow(&task.needs(&schemes, means)).is_none())
        })?;
        let (piece, option) = (Size(piece as u64), memory_option(better));
        Some(format!("the disk is used in pieces of only {piece}; {option} would be faster"))
    }

    fn plan(
        &self,
        journal: &Journal,
        means: &Means,
        needs: &Needs,
        warnings: Vec<String>,
    ) -> Result<Plan> {
        let layouts: Vec<String> = journal.schemes.iter().map(Scheme::describe).collect();
        let memory = Crew::bytes(means.memory) + needs.memory.min(means.for_sweeps());
        Ok(Plan {
            method: Scheme::method(&journal.schemes),
            layout: layouts.join(", then "),
            backend: means.planner.backend()?,
            threads: means.planner.threads(),
            ranks: means.ranks,
            shape: self.prepared.output.shape.clone(),
            encoding: self.prepared.output.encoding,
            memory: self.overhead() + memory as u64,
            scratch: needs.scratch * means.ranks as u64
                + self.prepared.interim.as_ref().map_or(0, bytes),
            output: bytes(&self.prepared.output),
            traffic: needs.traffic,
            resumed: journal.done > 0,
            notes: output::notes(self.options, &self.prepared.named(), &self.prepared.output),
            warnings,
        })
    }
}
