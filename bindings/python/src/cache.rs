//! The plans that were used last, within a limit on their bytes; and the planners that made them.
//!
//! A call takes its plan out of the cache and puts it back afterwards, so two threads never share
//! scratch. The lock is held only with the GIL and never across a call of Python: a fork cannot
//! find it taken.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use radixon::Planner;
use radixon_plans::{Convolution, ConvolutionSpec, Transform, TransformSpec};

use crate::error::raise;
use crate::meter::measure;

/// Room for a transform of 2^24 points in double precision.
const DEFAULT_LIMIT: usize = 512 << 20;
/// A search goes through the plans one by one, and so many take less time than planning does.
const MAX_PLANS: usize = 512;

enum Plan {
    Transform(TransformSpec<'static>, Transform),
    Convolution(ConvolutionSpec, Convolution),
}

struct Entry {
    plan: Plan,
    threads: usize,
    /// What making it took.
    bytes: usize,
}

struct Cache {
    /// The least recently used is first.
    entries: VecDeque<Box<Entry>>,
    /// One for each number of threads, since each has its own pool.
    planners: Vec<(usize, Planner)>,
    /// Of the entries, and of those that are in use.
    bytes: usize,
    in_use: usize,
    limit: usize,
}

static CACHE: Mutex<Cache> = Mutex::new(Cache::new(DEFAULT_LIMIT));

fn cache() -> MutexGuard<'static, Cache> {
    CACHE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Cache {
    const fn new(limit: usize) -> Self {
        Self { entries: VecDeque::new(), planners: Vec::new(), bytes: 0, in_use: 0, limit }
    }

    fn discard(&mut self, entry: Box<Entry>) {
        self.bytes = self.bytes.saturating_add_signed(measure(|| drop(entry)).1);
        // A planner keeps the names of tables a while longer, which would add up.
        if self.entries.is_empty() && self.in_use == 0 {
            self.bytes = 0;
        }
    }

    fn shrink(&mut self, bytes: usize, plans: usize) {
        while self.bytes > bytes || self.entries.len() > plans {
            let Some(oldest) = self.entries.pop_front() else { break };
            self.discard(oldest);
        }
    }
}

pub fn planner(threads: usize) -> Planner {
    let planners = &mut cache().planners;
    if let Some((_, planner)) = planners.iter().find(|(count, _)| *count == threads) {
        return planner.clone();
    }
    let planner = Planner::new().with_threads(threads);
    planners.push((threads, planner.clone()));
    planner
}

/// Lends `work` a cached plan that `fits`, or else a new one.
#[inline]
fn lend<R>(
    py: Python<'_>,
    threads: usize,
    fits: impl Fn(&Plan) -> bool,
    make: &(dyn Fn(&Planner) -> radixon::Result<Plan> + Sync),
    work: impl FnOnce(&mut Plan) -> PyResult<R>,
) -> PyResult<R> {
    let found = {
        let mut cache = cache();
        let index = cache.entries.iter().rposition(|old| old.threads == threads && fits(&old.plan));
        cache.in_use += usize::from(index.is_some());
        index.and_then(|index| cache.entries.remove(index))
    };
    let mut entry = match found {
        Some(entry) => entry,
        None => plan(py, threads, make)?,
    };
    let result = work(&mut entry.plan);
    let mut cache = cache();
    let limit = cache.limit;
    cache.in_use = cache.in_use.saturating_sub(1);
    if entry.bytes > limit {
        cache.discard(entry);
    } else {
        cache.entries.push_back(entry);
    }
    cache.shrink(limit, MAX_PLANS);
    result
}

#[cold]
fn plan(
    py: Python<'_>,
    threads: usize,
    make: &(dyn Fn(&Planner) -> radixon::Result<Plan> + Sync),
) -> PyResult<Box<Entry>> {
    let planner = planner(threads);
    let make = || make(&planner).map(|plan| Box::new(Entry { plan, threads, bytes: 0 }));
    let (entry, bytes) = py.detach(|| measure(make));
    let (mut entry, mut cache) = (entry.map_err(raise)?, cache());
    entry.bytes = bytes.max(0) as usize;
    cache.bytes = cache.bytes.saturating_add_signed(bytes);
    cache.in_use += 1;
    Ok(entry)
}

#[inline]
pub fn with_transform<R>(
    py: Python<'_>,
    spec: &TransformSpec<'_>,
    threads: usize,
    work: impl FnOnce(&mut Transform) -> PyResult<R>,
) -> PyResult<R> {
    lend(
        py,
        threads,
        |plan| matches!(plan, Plan::Transform(known, _) if known == spec),
        &|planner| Ok(Plan::Transform(spec.clone().into_owned(), Transform::new(planner, spec)?)),
        |plan| match plan {
            Plan::Transform(_, plan) => work(plan),
            Plan::Convolution(..) => unreachable!("a transform was asked for"),
        },
    )
}

pub fn with_convolution<R>(
    py: Python<'_>,
    spec: &ConvolutionSpec,
    work: impl FnOnce(&mut Convolution) -> PyResult<R>,
) -> PyResult<R> {
    lend(
        py,
        get_workers(),
        |plan| matches!(plan, Plan::Convolution(known, _) if known == spec),
        &|planner| Ok(Plan::Convolution(spec.clone(), Convolution::new(planner, spec)?)),
        |plan| match plan {
            Plan::Convolution(_, plan) => work(plan),
            Plan::Transform(..) => unreachable!("a convolution was asked for"),
        },
    )
}

/// The number of plans, their bytes, and the limit.
#[pyfunction]
pub fn cache_info() -> (usize, usize, usize) {
    let cache = cache();
    (cache.entries.len(), cache.bytes, cache.limit)
}

/// The threads end with their planners.
#[pyfunction]
pub fn clear_cache() {
    let mut cache = cache();
    cache.shrink(0, 0);
    cache.planners.clear();
}

#[pyfunction]
pub fn set_cache_limit(limit: usize) {
    let mut cache = cache();
    cache.limit = limit;
    cache.shrink(limit, MAX_PLANS);
}

/// For the child of a fork. It has none of the pools' threads, and one of them may have held a
/// planner's lock, so the old plans can be neither used nor dropped.
#[pyfunction]
pub fn abandon_cache() {
    let mut cache = cache();
    let fresh = Cache::new(cache.limit);
    std::mem::forget(std::mem::replace(&mut *cache, fresh));
}

thread_local! {
    static WORKERS: Cell<usize> = const { Cell::new(1) };
}

/// How many threads this thread's calls use, unless they say otherwise.
#[pyfunction]
pub fn get_workers() -> usize {
    WORKERS.get()
}

#[pyfunction]
pub fn set_workers(workers: usize) {
    WORKERS.set(workers);
}
