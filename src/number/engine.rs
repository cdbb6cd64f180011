//! What products on this thread run on: a planner, its tables, and whoever is watching.
//!
//! Operators have no room for such arguments, so each thread has an engine of its own.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::limbs::Loops;
use crate::convolution::exact::Multiplier;
use crate::{Backend, Error, Planner, Result};

/// The longest product whose tables a thread keeps for good.
const KEPT: usize = 1 << 14;

thread_local!(static ENGINE: Cell<Option<Box<Engine>>> = const { Cell::new(None) });

pub(crate) struct Engine {
    pub(super) planner: Planner,
    pub(super) loops: Loops,
    pub(super) monitor: Option<Arc<Monitor>>,
    pub(super) multiplier: Option<Multiplier>,
    /// Whether it ends with a call, and so may keep large tables until then.
    scoped: bool,
    /// For Karatsuba's products.
    pub(super) scratch: Vec<u64>,
}

impl Engine {
    pub(crate) fn new(planner: Planner, monitor: Option<Arc<Monitor>>) -> Self {
        // A back end that cannot be had is reported by the first transform.
        let loops = Loops::new(planner.backend().unwrap_or(Backend::Portable));
        Self { planner, loops, monitor, multiplier: None, scoped: false, scratch: Vec::new() }
    }

    /// Runs `work` with this as the thread's engine.
    pub(crate) fn run<V>(self, work: impl FnOnce() -> V) -> V {
        struct Restore(Option<Box<Engine>>);
        impl Drop for Restore {
            fn drop(&mut self) {
                replace(self.0.take());
            }
        }
        let _restore = Restore(replace(Some(Box::new(Self { scoped: true, ..self }))));
        work()
    }

    /// Frees large tables and scratch, unless they are kept for now.
    pub(super) fn trim(&mut self) {
        self.multiplier.take_if(|multiplier| !self.scoped && multiplier.longest() > KEPT);
    }

    pub(super) fn check(&self) -> Result<()> {
        match &self.monitor {
            Some(monitor) if monitor.cancelled.load(Relaxed) => {
                Err(Error::Cancelled("the job was interrupted".into()))
            }
            _ => Ok(()),
        }
    }
}

/// A thread that is ending has no engine.
fn replace(engine: Option<Box<Engine>>) -> Option<Box<Engine>> {
    ENGINE.try_with(|slot| slot.replace(engine)).ok().flatten()
}

/// Lends out the thread's engine. It leaves its slot meanwhile, since a thread that waits for
/// others may run an unrelated rayon task.
pub(super) fn with<V>(work: impl FnOnce(&mut Engine) -> V) -> V {
    let mut engine = replace(None).unwrap_or_else(|| Box::new(Engine::new(Planner::new(), None)));
    let value = work(&mut engine);
    replace(Some(engine));
    value
}

/// Runs `work`, whose arithmetic on this thread then has the planner's back end and threads.
///
/// Tables and scratch are kept until it returns, which speeds up a run of long products. Outside
/// of it, those of a product beyond a million bits are freed at once.
///
/// ```
/// use radixon::Planner;
/// use radixon::number::{BigInt, with_planner};
///
/// let power = with_planner(&Planner::new().with_threads(2), || BigInt::from(3).pow(100_000))?;
/// assert_eq!(power.bits(), 158_497);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn with_planner<V>(planner: &Planner, work: impl FnOnce() -> V) -> V {
    Engine::new(planner.clone(), None).run(work)
}

/// Runs `work`, and keeps the tables of its products until it is done.
pub(super) fn keeping_tables<V>(work: impl FnOnce() -> V) -> V {
    struct Scope;
    impl Drop for Scope {
        fn drop(&mut self) {
            with(|engine| {
                engine.scoped = false;
                engine.trim();
            });
        }
    }
    let _scope = with(|engine| !std::mem::replace(&mut engine.scoped, true)).then(|| Scope);
    work()
}

/// Through this another thread follows a computation, and stops it.
#[derive(Default)]
pub(crate) struct Monitor {
    pub(crate) cancelled: AtomicBool,
    position: Mutex<Position>,
}

/// Where a computation is, in parts of the whole.
#[derive(Clone, Copy, Default)]
#[cfg_attr(not(feature = "files"), expect(dead_code))]
pub(crate) struct Position {
    pub(crate) stage: &'static str,
    pub(crate) done: f64,
    /// The stage's size, and where it ends.
    share: f64,
    end: f64,
}

impl Monitor {
    pub(crate) fn position(&self) -> MutexGuard<'_, Position> {
        self.position.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Starts a stage that takes about `share` of the whole time.
pub(crate) fn begin(stage: &'static str, share: f64) -> Result<()> {
    report(|at| *at = Position { stage, done: at.end, share, end: (at.end + share).min(1.0) })
}

/// Counts `part` of the current stage as done.
pub(crate) fn advance(part: f64) -> Result<()> {
    report(|at| at.done = at.end.min(at.done + part * at.share))
}

fn report(change: impl FnOnce(&mut Position)) -> Result<()> {
    with(|engine| {
        if let Some(monitor) = &engine.monitor {
            change(&mut monitor.position());
        }
        engine.check()
    })
}
