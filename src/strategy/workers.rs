//! The threads that a plan may use: the caller's, and a rayon pool for the others.

#[cfg(feature = "threads")]
use super::pool::Pool;
use crate::kernel::Task;

/// Below this many bytes of data, waking a thread costs more than it saves.
const WORTH_SHARING: usize = 256 << 10;

#[derive(Clone, Debug)]
pub(crate) struct Workers {
    threads: usize,
    /// Started when it is first needed; if that fails, the caller does all the work.
    #[cfg(feature = "threads")]
    pool: Option<std::sync::Arc<std::sync::OnceLock<Option<Pool>>>>,
}

static SERIAL: Workers = Workers {
    threads: 1,
    #[cfg(feature = "threads")]
    pool: None,
};

impl Workers {
    /// Only the calling thread.
    pub(crate) fn serial() -> &'static Self {
        &SERIAL
    }

    /// Without the `threads` feature, any number gives one.
    pub(crate) fn new(threads: usize) -> Self {
        #[cfg(feature = "threads")]
        if threads > 1 {
            return Self { threads, pool: Some(Default::default()) };
        }
        let _ = threads;
        SERIAL.clone()
    }

    #[inline]
    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    pub(crate) fn worth_sharing<E>(len: usize) -> bool {
        len >= WORTH_SHARING / size_of::<E>()
    }

    /// These workers, or only the caller if `len` elements are too few to share.
    #[inline]
    pub(crate) fn for_len<E>(&self, len: usize) -> &Self {
        if Self::worth_sharing::<E>(len) { self } else { &SERIAL }
    }

    /// Runs `job` on each task, in any order. Each thread has its own `each` elements of `scratch`,
    /// so no more run than that has room for.
    #[inline]
    pub(crate) fn for_each<I, E: Send>(
        &self,
        tasks: I,
        (scratch, each): (&mut [E], usize),
        job: impl Fn(I::Item, &mut [E]) + Sync,
    ) where
        I: Iterator + Send,
    {
        #[cfg(feature = "threads")]
        if let Some(pool) = &self.pool {
            let limits = [tasks.size_hint().1, scratch.len().checked_div(each)];
            let threads = limits.into_iter().flatten().fold(self.threads, usize::min);
            let start = || pool.get_or_init(|| Pool::start(self.threads - 1)).as_ref();
            if let Some(pool) = (threads > 1).then(start).flatten() {
                return pool.share((tasks, threads - 1), (scratch, each), job);
            }
        }
        tasks.for_each(|task| job(task, &mut scratch[..each]));
    }

    /// Runs the steps of a row kernel.
    #[inline]
    pub(crate) fn share<E: Copy + Send + Sync, Own: Copy>(&self, task: Task<'_, E, Own>) {
        if self.threads == 1 { task.run() } else { self.run(task.pieces(), Task::run) }
    }

    /// As [`for_each`](Self::for_each), for a job without scratch.
    #[inline]
    pub(crate) fn run<I: Iterator + Send>(&self, tasks: I, job: impl Fn(I::Item) + Sync) {
        self.for_each(tasks, (&mut [(); 0], 0), |task, _| job(task));
    }
}
