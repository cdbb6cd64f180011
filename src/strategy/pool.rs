//! A rayon pool that works beside the calling thread, and stays awake between close calls.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::simd::placement;

/// How long a thread looks for more work before it sleeps. Waking one takes about as long as a
/// sweep of a mid-sized transform.
const LINGER: Duration = Duration::from_millis(1);

#[derive(Debug)]
pub(super) struct Pool(rayon::ThreadPool);

impl Pool {
    pub(super) fn start(threads: usize) -> Option<Self> {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
        builder.thread_name(|i| format!("radixon-{i}")).build().ok().map(Self)
    }

    /// Runs the tasks on the caller and `others` of the pool, each with `each` of the scratch.
    pub(super) fn share<I: Iterator + Send, E: Send>(
        &self,
        (tasks, others): (I, usize),
        (scratch, each): (&mut [E], usize),
        job: impl Fn(I::Item, &mut [E]) + Sync,
    ) {
        // The caller keeps the first scratch, which its cache has from last time.
        let (own, rest) = scratch.split_at_mut(each);
        let (tasks, scratch) = (Mutex::new(tasks), Mutex::new([own, rest]));
        self.run(others, &|is_other| {
            let take = || scratch.lock().ok()?[usize::from(is_other)].split_off_mut(..each);
            let (scratch, next) =
                (take().expect("each thread has scratch"), || tasks.lock().ok()?.next());
            std::iter::from_fn(next).for_each(|task| job(task, scratch));
        });
    }

    /// Runs `work` on the caller and on `others` of the pool, and tells it which.
    fn run(&self, others: usize, work: &(dyn Fn(bool) + Sync)) {
        let (busy, core) = (AtomicUsize::new(others), placement::current());
        self.0.in_place_scope(|scope| {
            for _ in 0..others {
                scope.spawn(|_| {
                    placement::leave(core);
                    work(true);
                    linger();
                    busy.fetch_sub(1, Relaxed);
                });
            }
            // A thread tends to wake on its waker's core, and would wait there for a whole time
            // slice. This lets it run, to move away.
            std::thread::yield_now();
            work(false);
            // The scope would sleep until the others' last tasks end.
            let start = Instant::now();
            while busy.load(Relaxed) > 0 && start.elapsed() < LINGER {
                std::thread::yield_now();
            }
        });
    }
}

/// Keeps this thread of the pool looking for work for a while, unless it already is.
fn linger() {
    thread_local!(static LINGERS: Cell<bool> = const { Cell::new(false) });
    if LINGERS.get() {
        return;
    }
    rayon::spawn(|| {
        if LINGERS.replace(true) {
            return;
        }
        let mut idle_since = Instant::now();
        while idle_since.elapsed() < LINGER {
            match rayon::yield_now() {
                Some(rayon::Yield::Executed) => idle_since = Instant::now(),
                _ => std::thread::yield_now(),
            }
        }
        LINGERS.set(false);
    });
}
