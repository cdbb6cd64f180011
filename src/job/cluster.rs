//! A team of MPI ranks.

use std::cell::Cell;

use mpi::collective::SystemOperation;
use mpi::environment::{Threading, Universe};
use mpi::point_to_point::send_receive_replace_into;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Root};
use serde::{Deserialize, Serialize};

use super::team::Team;
use crate::{Error, Result};

/// Anything longer is split: MPI counts in 32 bits, and keeps a copy of a message that it replaces.
const MESSAGE: usize = 512 << 10;

/// The processes that `mpirun` has started. Keep it on the thread that joined.
///
/// ```
/// use radixon::job::{Cluster, Job};
///
/// # fn main() -> radixon::Result<()> { Ok(()) }
/// fn on_every_rank() -> radixon::Result<()> {
///     let cluster = Cluster::join()?;
///     let report = Job::convolve("a.npy", "b.npy", "c.npy").cluster(&cluster).run()?;
///     if cluster.rank() == 0 {
///         println!("{} ranks took {} s", report.plan.ranks, report.seconds);
///     }
///     Ok(())
/// }
/// ```
pub struct Cluster {
    world: SimpleCommunicator,
    neighbours: usize,
    /// Ends MPI when it is dropped, if we started it.
    _universe: Option<Universe>,
}

impl Cluster {
    /// Starts MPI, unless the program has. Dropping the cluster then ends MPI for good, and waits
    /// for every rank to do the same.
    pub fn join() -> Result<Self> {
        if mpi::environment::is_finalized() {
            return Err(Error::Invalid("MPI has ended, and cannot be started twice".into()));
        }
        // Other threads compute and move data, but only this one calls MPI.
        let universe = mpi::initialize_with_threading(Threading::Funneled).map(|(all, _)| all);
        let world = SimpleCommunicator::world().duplicate();
        let neighbours = world.split_shared(0).size() as usize;
        Ok(Self { world, neighbours, _universe: universe })
    }

    /// This process's number, from 0. Every rank learns of any failure; let rank 0 report it.
    pub fn rank(&self) -> usize {
        self.world.rank() as usize
    }

    pub(super) fn team(&self) -> impl Team {
        Ranks { cluster: self, failed: Cell::new(false) }
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        // The others would wait for this rank for ever.
        if std::thread::panicking() {
            self.world.abort(101);
        }
    }
}

impl std::fmt::Debug for Cluster {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Cluster(rank {} of {})", self.world.rank(), self.world.size())
    }
}

/// One job's use of a cluster.
struct Ranks<'a> {
    cluster: &'a Cluster,
    /// Whether all ranks know that the job has failed, and so have stopped talking.
    failed: Cell<bool>,
}

/// An error on its way to the other ranks, with as much of its kind as they act on.
#[derive(Serialize, Deserialize)]
enum Failure {
    File { path: String, cause: String },
    Cancelled(String),
    Usage(String),
    Other(String),
}

impl Ranks<'_> {
    fn minimum(&self, value: u64) -> u64 {
        let mut least = 0;
        self.cluster.world.all_reduce_into(&value, &mut least, SystemOperation::min());
        least
    }

    fn broadcast(&self, from: usize, text: String) -> String {
        let root = self.cluster.world.process_at_rank(from as i32);
        let mut bytes = text.into_bytes();
        let mut len = bytes.len() as u64;
        root.broadcast_into(&mut len);
        bytes.resize(len as usize, 0);
        bytes.chunks_mut(MESSAGE).for_each(|message| root.broadcast_into(message));
        String::from_utf8_lossy(&bytes).into()
    }
}

impl Team for Ranks<'_> {
    fn rank(&self) -> usize {
        self.cluster.rank()
    }

    fn size(&self) -> usize {
        self.cluster.world.size() as usize
    }

    fn neighbours(&self) -> usize {
        self.cluster.neighbours
    }

    fn footprint(&self) -> u64 {
        // The library itself, and a shared segment for each neighbour.
        (20 + 2 * self.neighbours() as u64) << 20
    }

    fn agree(&self, outcome: Result<()>) -> Result<()> {
        if self.failed.get() {
            return outcome;
        }
        let first = self.minimum(if outcome.is_ok() { u64::MAX } else { self.rank() as u64 });
        if first == u64::MAX {
            return Ok(());
        }
        self.failed.set(true);
        let failure = outcome.as_ref().err().map(|error| match error {
            Error::File { path, cause } => {
                Failure::File { path: path.display().to_string(), cause: cause.clone() }
            }
            Error::Cancelled(text) => Failure::Cancelled(text.clone()),
            Error::Usage(text) => Failure::Usage(text.clone()),
            other => Failure::Other(format!("rank {first}: {other}")),
        });
        let text = serde_json::to_string(&failure).expect("it is plain data");
        let text = self.broadcast(first as usize, text);
        outcome?;
        Err(match serde_json::from_str(&text).unwrap_or(Failure::Other(text)) {
            Failure::File { path, cause } => Error::File { path: path.into(), cause },
            Failure::Cancelled(text) => Error::Cancelled(text),
            Failure::Usage(text) => Error::Usage(text),
            Failure::Other(text) => Error::Resources(text),
        })
    }

    fn least(&self, value: u64) -> Result<u64> {
        self.agree(Ok(())).map(|()| self.minimum(value))
    }

    fn sum(&self, value: u64) -> Result<u64> {
        self.agree(Ok(()))?;
        let mut sum = 0;
        self.cluster.world.all_reduce_into(&value, &mut sum, SystemOperation::sum());
        Ok(sum)
    }

    fn share(&self, text: String) -> Result<String> {
        self.agree(Ok(())).map(|()| self.broadcast(0, text))
    }

    fn exchange(&self, tiles: &mut [u8], tile_bytes: usize) -> Result<()> {
        self.agree(Ok(()))?;
        let (rank, size) = (self.rank(), self.size());
        // In turn k, the ranks whose numbers add up to k are partners.
        for partner in (0..size).map(|turn| (turn + size - rank) % size).filter(|&p| p != rank) {
            let process = self.cluster.world.process_at_rank(partner as i32);
            for tile in tiles.chunks_mut(tile_bytes).skip(partner).step_by(size) {
                for message in tile.chunks_mut(MESSAGE) {
                    send_receive_replace_into(message, &process, &process);
                }
            }
        }
        Ok(())
    }
}
