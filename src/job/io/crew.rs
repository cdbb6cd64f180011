//! The threads that move data. Several keep the disk's queue full while one of them decodes.

use std::sync::Mutex;
use std::thread;

use super::{PAGE, Pages, pages};
use crate::Result;

const THREADS: usize = 4;
/// Samples are decoded, checked and placed in blocks that stay in L1.
const BLOCK: usize = 16 << 10;

/// One thread's buffers.
pub struct Lane {
    /// The most bytes of a file that it handles at once; a power of two.
    pub chunk: usize,
    /// Room for a chunk at any alignment.
    pub stored: Pages,
    pub block: Pages,
}

pub struct Crew {
    lanes: Vec<Lane>,
}

impl Crew {
    /// Larger chunks suit the disk, but only up to a point, and take memory from the sweeps.
    fn chunk_for(memory: usize) -> usize {
        1 << (memory / 256).clamp(16 << 10, 1 << 20).ilog2()
    }

    /// What a crew takes out of `memory`: for each thread its buffers, and a mapped window.
    pub fn bytes(memory: usize) -> usize {
        THREADS * (2 * (Self::chunk_for(memory) + 2 * PAGE) + BLOCK)
    }

    pub fn new(memory: usize) -> Result<Self> {
        let chunk = Self::chunk_for(memory);
        let lane = |_| Ok(Lane { chunk, stored: pages(chunk + 2 * PAGE)?, block: pages(BLOCK)? });
        Ok(Self { lanes: (0..THREADS).map(lane).collect::<Result<_>>()? })
    }

    /// How many elements of type `E` make one thread's share of a long stretch.
    pub fn share<E>(&self) -> usize {
        self.lanes[0].chunk / size_of::<E>()
    }

    /// Does `work` on every item, and stops at the first failure.
    pub fn each<I: Send>(
        &mut self,
        items: impl ExactSizeIterator<Item = I> + Send,
        work: impl Fn(usize, I, &mut Lane) -> Result<()> + Sync,
    ) -> Result<()> {
        let helpers = items.len().saturating_sub(1);
        let queue = Mutex::new(items.enumerate());
        let failures = Mutex::new(Vec::new());
        let serve = |lane: &mut Lane| {
            let next = || queue.lock().unwrap().next();
            while let Some((index, item)) = next() {
                if let Err(error) = work(index, item, lane) {
                    failures.lock().unwrap().push((index, error));
                    while next().is_some() {}
                }
            }
        };
        let (own, others) = self.lanes.split_first_mut().expect("a crew has threads");
        thread::scope(|scope| {
            for lane in others.iter_mut().take(helpers) {
                // A thread that cannot be started leaves its share to the others.
                let _ = thread::Builder::new().spawn_scoped(scope, || serve(lane));
            }
            serve(own);
        });
        let first = failures.into_inner().unwrap().into_iter().min_by_key(|(index, _)| *index);
        first.map_or(Ok(()), |(_, error)| Err(error))
    }
}
