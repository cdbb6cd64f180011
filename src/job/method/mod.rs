//! The ways of cutting work into steps that fit in memory, and what each way needs.

mod arithmetic;
mod boxes;
mod floats;
mod fourier;
mod geometry;
mod integers;
mod matrix;
mod residues;
mod rows;
mod stream;
mod tiles;
mod transformer;

use serde::{Deserialize, Serialize};

pub use arithmetic::{Arithmetic, Pairing, Price};
pub use boxes::{Boxes, gather, scatter};
pub use floats::Floats;
pub use geometry::{Entry, Geometry, Problem, Work};
pub use integers::Integers;
pub use matrix::Matrix;
pub use stream::Stream;
pub use tiles::damaged;
pub use transformer::Transformer;

use super::Method;
use super::io::Crew;
use crate::Planner;

/// Costs are in bytes moved, which at 3 GB/s and 3 GHz are also cycles. These are the costs of
/// starting one transfer, and of handing one step from thread to thread.
const TRANSFER_COST: f64 = 400e3;
const STEP_COST: f64 = 300e3;
/// A longer piece is moved in several transfers.
const LARGEST_TRANSFER: usize = 4 << 20;

/// What a job has to work with.
#[derive(Clone)]
pub struct Means {
    pub planner: Planner,
    /// The bytes that each rank may allocate and map.
    pub memory: usize,
    pub ranks: usize,
}

impl Means {
    pub fn for_sweeps(&self) -> usize {
        self.memory.saturating_sub(Crew::bytes(self.memory))
    }
}

/// A method with every size decided, so that it gives the same bits whenever it is run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scheme {
    /// In memory, so many convolutions to a step.
    Lines { lines: usize, method: Inner },
    /// In memory, a transform along so many axes, of so many lines to a step.
    Boxes { lines: usize, axes: usize },
    /// So many frames to a step, past a kernel that gives `block` of them at a time.
    Stream { frames: usize, block: usize, method: Inner },
    /// The matrix algorithm, with its tiles in scratch files.
    Matrix(Geometry),
    /// The same, with its tiles in the memory of a cluster.
    Spread(Geometry),
    /// A transform as the matrix algorithm's convolution with a chirp.
    Chirp(Geometry),
}

/// A method of convolving in memory.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Inner {
    Direct,
    Overlap,
    Fft,
}

impl From<Inner> for crate::Method {
    fn from(method: Inner) -> Self {
        match method {
            Inner::Direct => Self::Direct,
            Inner::Overlap => Self::Overlap,
            Inner::Fft => Self::Fft,
        }
    }
}

impl Scheme {
    /// The method that users know a series of schemes as.
    pub fn method(schemes: &[Self]) -> Method {
        match schemes {
            [Self::Lines { method, .. } | Self::Stream { method, .. }] => match method {
                Inner::Direct => Method::Direct,
                Inner::Overlap => Method::Overlap,
                Inner::Fft => Method::Fft,
            },
            [Self::Boxes { axes: 0, .. }] => Method::Direct,
            [Self::Boxes { .. } | Self::Spread(_)] => Method::Fft,
            _ => Method::Disk,
        }
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Lines { lines: 1, .. } | Self::Boxes { lines: 1, .. } => "in memory".into(),
            Self::Lines { lines, .. } | Self::Boxes { lines, .. } => {
                format!("in memory, {lines} at a time")
            }
            Self::Stream { frames, block, .. } => {
                format!("streamed {frames} frames at a time, in blocks of {block}")
            }
            Self::Matrix(geometry) => format!("three sweeps over {geometry}"),
            Self::Spread(geometry) => format!("three sweeps in memory over {geometry}"),
            Self::Chirp(geometry) => format!("three sweeps with a chirp over {geometry}"),
        }
    }
}

/// The outline of a sweep, from which its needs are known before it runs.
#[derive(Clone, Copy)]
pub struct Sweep {
    pub stage: &'static str,
    pub steps: usize,
    /// The bytes that all its steps read and write.
    pub traffic: u64,
    /// The bytes that lie together on the disk.
    pub piece: usize,
    /// The bytes of one buffer.
    pub buffer: usize,
    /// The bytes of one of the next sweep's, if that may have these buffers, and else 0.
    pub handed_on: usize,
    /// The other memory that it holds: tables, and the scratch of its plans.
    pub tables: usize,
    /// The cycles of arithmetic in all its steps, where that sets methods apart.
    pub cycles: f64,
    /// How many rounds may be stored that the journal has not counted.
    pub slack: usize,
    /// Whether a rank that has no step in the last round must still load and store.
    pub collective: bool,
}

impl Sweep {
    /// One that overwrites nothing that it reads, and in which ranks never meet.
    pub const PLAIN: Self = Self {
        stage: "",
        steps: 1,
        traffic: 0,
        piece: usize::MAX,
        buffer: 0,
        handed_on: 0,
        tables: 0,
        cycles: 0.0,
        slack: usize::MAX,
        collective: false,
    };

    /// In a round, each rank takes one step.
    pub fn rounds(&self, means: &Means) -> usize {
        self.steps.div_ceil(means.ranks)
    }

    /// The memory that it takes with as many buffers as it has use for.
    pub fn memory(&self, means: &Means) -> usize {
        self.tables.saturating_add(self.buffer.saturating_mul(self.rounds(means).min(2)))
    }

    fn cost(&self, means: &Means) -> f64 {
        let rounds = self.rounds(means) as f64;
        let moving =
            self.traffic as f64 * (1.0 + TRANSFER_COST / self.piece.min(LARGEST_TRANSFER) as f64);
        let step = (moving + self.cycles / means.planner.threads() as f64) / self.steps as f64;
        // Half of one step overlaps with nothing, and fresh memory costs its page faults.
        (rounds + 0.5) * step + rounds * STEP_COST + self.memory(means) as f64
    }
}

/// What a series of sweeps takes.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// The memory of the hungriest, and the least that it could do with.
    pub memory: usize,
    pub least_memory: usize,
    /// The size of each rank's scratch file.
    pub scratch: u64,
    /// Whether work between sweeps is kept in memory, and so cannot be resumed.
    pub volatile: bool,
    pub rounds: u64,
    pub traffic: u64,
    /// The smallest piece, if there is a sweep.
    pub piece: Option<usize>,
    pub cost: f64,
}

impl Needs {
    pub fn of(sweep: &Sweep, means: &Means) -> Self {
        Self {
            memory: sweep.memory(means),
            least_memory: sweep.tables.saturating_add(sweep.buffer),
            rounds: sweep.rounds(means) as u64,
            traffic: sweep.traffic,
            piece: Some(sweep.piece),
            cost: sweep.cost(means),
            ..Self::default()
        }
    }

    pub fn then(self, next: Self) -> Self {
        Self {
            memory: self.memory.max(next.memory),
            least_memory: self.least_memory.max(next.least_memory),
            scratch: self.scratch.max(next.scratch),
            volatile: self.volatile || next.volatile,
            rounds: self.rounds + next.rounds,
            traffic: self.traffic.saturating_add(next.traffic),
            piece: self.piece.into_iter().chain(next.piece).min(),
            cost: self.cost + next.cost,
        }
    }

    /// The same sweeps, while `bytes` of memory are held throughout.
    pub fn holding(self, bytes: usize) -> Self {
        let [memory, least_memory] =
            [self.memory, self.least_memory].map(|m| m.saturating_add(bytes));
        Self { memory, least_memory, ..self }
    }

    pub fn repeated(self, times: usize) -> Self {
        let (rounds, traffic) =
            (self.rounds * times as u64, self.traffic.saturating_mul(times as u64));
        Self { rounds, traffic, cost: self.cost * times as f64, ..self }
    }
}

/// The cheapest of `choices` that fits.
pub fn cheapest<C>(
    choices: impl IntoIterator<Item = C>,
    means: &Means,
    needs: impl Fn(&C) -> Needs,
) -> Option<C> {
    let priced = choices.into_iter().map(|choice| (needs(&choice), choice));
    let fitting = priced.filter(|(needs, _)| needs.memory <= means.for_sweeps());
    fitting.min_by(|(a, _), (b, _)| a.cost.total_cmp(&b.cost)).map(|(_, choice)| choice)
}
