//! The threads that move data. Disks want few and large requests, and many of them waiting, so
//! there are more of these threads than cores: most are asleep while one checks or decodes.

use std::sync::Mutex;
use std::thread;

use super::{PAGE, Pages, pages};
use crate::Result;

const THREADS: usize = 16;
/// What a thread touches of its stack.
const STACK: usize = 16 << 10;
/// Samples are decoded, checked and placed in blocks that stay in L1.
const BLOCK: usize = 16 << 10;

/// One thread's buffers.
pub struct Lane {
    /// The most bytes of a file that it handles at once.
    pub chunk: usize,
    /// Room for a chunk at any alignment.
    pub stored: Pages,
    pub block: Pages,
}

pub struct Crew {
    lanes: Vec<Lane>,
}

impl Crew {
    /// The number of lanes, and the bytes of each. More would suit the disk, but take memory from
    /// the sweeps; the most is one huge page, which the disk can fill in one piece.
    fn size_for(memory: usize) -> (usize, usize) {
        ((memory >> 26).clamp(4, 8), 1 << (memory / 100).clamp(32 << 10, 2 << 20).ilog2())
    }

    /// What a crew takes out of `memory`: for each lane its buffers, and a mapped window.
    pub fn bytes(memory: usize) -> usize {
        let (lanes, bytes) = Self::size_for(memory);
        lanes * (2 * bytes + BLOCK + 2 * STACK)
    }

    pub fn new(memory: usize) -> Result<Self> {
        let (lanes, bytes) = Self::size_for(memory);
        let lane =
            |_| Ok(Lane { chunk: bytes - 2 * PAGE, stored: pages(bytes)?, block: pages(BLOCK)? });
        Ok(Self { lanes: (0..lanes).map(lane).collect::<Result<_>>()? })
    }

    /// How many elements of type `E` make one thread's share of a long stretch.
    pub fn share<E>(&self) -> usize {
        self.lanes[0].chunk / size_of::<E>()
    }

    /// Does `work` on every item and its index, and stops at the first failure.
    pub fn each<I: Send>(
        &mut self,
        items: impl ExactSizeIterator<Item = I> + Send,
        work: impl Fn(usize, I, &mut Lane) -> Result<()> + Sync,
    ) -> Result<()> {
        share_out(&mut self.lanes, items, work)
    }

    /// As [`Crew::each`], for work that needs no buffers and so can have more threads.
    pub fn each_unbuffered<I: Send>(
        &self,
        items: impl ExactSizeIterator<Item = I> + Send,
        work: impl Fn(usize, I) -> Result<()> + Sync,
    ) -> Result<()> {
        let threads = &mut [(); THREADS][..THREADS.min(2 * self.lanes.len())];
        share_out(threads, items, |index, item, ()| work(index, item))
    }
}

/// Runs a thread for each of `states`, the first of them this one.
fn share_out<L: Send, I: Send>(
    states: &mut [L],
    items: impl ExactSizeIterator<Item = I> + Send,
    work: impl Fn(usize, I, &mut L) -> Result<()> + Sync,
) -> Result<()> {
    let threads = states.len().min(items.len().max(1));
    let (queue, failures) = (Mutex::new(items.enumerate()), Mutex::new(Vec::new()));
    in_parallel(&mut states[..threads], &|state| {
        let next = || queue.lock().unwrap().next();
        while let Some((index, item)) = next() {
            if let Err(error) = work(index, item, state) {
                failures.lock().unwrap().push((index, error));
                while next().is_some() {}
            }
        }
    });
    let first = failures.into_inner().unwrap().into_iter().min_by_key(|(index, _)| *index);
    first.map_or(Ok(()), |(_, error)| Err(error))
}

fn in_parallel<L: Send>(states: &mut [L], serve: &(dyn Fn(&mut L) + Sync)) {
    let (own, others) = states.split_first_mut().expect("a crew has threads");
    thread::scope(|scope| {
        for state in others {
            // A thread that cannot be started leaves its share to the others.
            let _ = thread::Builder::new().spawn_scoped(scope, || serve(state));
        }
        serve(own);
    });
}
