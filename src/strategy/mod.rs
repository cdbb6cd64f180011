//! Recipes, and the strategies that run them. No strategy knows how another works.

mod bluestein;
mod check;
mod matrix;
pub(crate) mod modular;
mod panels;
#[cfg(feature = "threads")]
mod pool;
mod product;
mod rader;
mod radix;
mod recipe;
mod rows;
mod walsh;
mod workers;

pub(crate) use bluestein::Bluestein;
pub(crate) use panels::Sweep;
pub(crate) use product::Product;
pub(crate) use recipe::Node;
pub use recipe::Recipe;
pub(crate) use rows::Rows;
pub(crate) use walsh::Walsh;
pub use walsh::WalshOrder;
pub(crate) use workers::Workers;

use crate::kernel::{Gain, Io, Kernels, Short};
use crate::{Complex, Float, Result};

/// One way to transform one row of one length, with its tables.
pub(crate) trait Strategy<T: Float>: Send + Sync {
    /// How many elements of scratch it needs, in whole cache lines.
    fn scratch(&self, threads: usize) -> usize;

    /// Whether it shares one transform among threads.
    fn is_parallel(&self) -> bool {
        false
    }

    fn run(
        &self,
        io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    );
}

/// A recipe with its tables.
enum Built<T: Float> {
    /// Kept apart because an indirect call more would double the time of the shortest.
    Short(Short<T>),
    Long(Box<dyn Strategy<T>>),
}

impl<T: Float> Built<T> {
    /// Makes the tables of a recipe that has been [checked](Node::check).
    fn new(node: &Node, kernels: &'static Kernels<T>) -> Result<Self> {
        let kernels = node.vector(kernels).expect("the recipe was checked");
        Ok(Self::Long(match node {
            Node::Direct(len) => return Short::direct(kernels, *len).map(Self::Short),
            Node::Radix(radices) => match Short::in_registers(kernels, radices)? {
                Some(short) => return Ok(Self::Short(short)),
                None => Box::new(radix::Radix::new(kernels, radices)?),
            },
            Node::Split(rows, last) => Box::new(radix::Split::new(kernels, *rows, *last)?),
            Node::Matrix { columns, rows, panels, stream } => {
                Box::new(matrix::Matrix::new(kernels, [columns, rows], *panels, *stream)?)
            }
            Node::Rader(inner) => {
                Box::new(rader::Rader::new(kernels, Self::new(inner, kernels)?, node.len())?)
            }
            Node::Bluestein(len, radices) => {
                Box::new(bluestein::Bluestein::new(kernels, *len, radices)?)
            }
            Node::Narrow(inner) => return Self::new(inner, kernels),
            Node::Walsh { .. } => unreachable!("the recipe was checked"),
        }))
    }
}

impl<T: Float> Strategy<T> for Built<T> {
    fn scratch(&self, threads: usize) -> usize {
        if let Self::Long(long) = self { long.scratch(threads) } else { 0 }
    }

    fn is_parallel(&self) -> bool {
        matches!(self, Self::Long(long) if long.is_parallel())
    }

    #[inline(always)]
    fn run(
        &self,
        io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        match self {
            Self::Short(short) => short.run(io, &gain),
            Self::Long(long) => long.run(io, scratch, gain, workers),
        }
    }
}
