//! Recipes, and the strategies that run them. No strategy knows how another works.

mod bluestein;
mod matrix;
mod panels;
mod product;
mod rader;
mod radix;
mod recipe;
mod rows;
mod workers;

pub(crate) use panels::Sweep;
pub(crate) use product::Product;
pub(crate) use recipe::Node;
pub use recipe::Recipe;
pub(crate) use rows::Rows;
pub(crate) use workers::Workers;

use crate::kernel::{Gain, Io, Kernels, Short};
use crate::{Complex, Error, Float, Result};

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

/// Makes a recipe's tables, for the widest of `kernels` and its narrower sets that can run it.
fn build<T: Float>(node: &Node, kernels: &'static Kernels<T>) -> Result<Box<dyn Strategy<T>>> {
    let kernels = kernels.widths().find(|kernels| kernels.lanes <= node.width());
    let kernels =
        kernels.ok_or_else(|| Error::Invalid("it is too narrow for any vector".into()))?;
    Ok(match node {
        Node::Direct(len) => Box::new(Short::direct(kernels, *len)?),
        Node::Radix(radices) => radix::build(kernels, radices)?,
        Node::Split(rows, last) => Box::new(radix::Split::new(kernels, *rows, *last)?),
        Node::Matrix { columns, rows, panels, stream } => {
            Box::new(matrix::Matrix::new(kernels, [columns, rows], *panels, *stream)?)
        }
        Node::Rader(inner) => {
            Box::new(rader::Rader::new(kernels, build(inner, kernels)?, node.len())?)
        }
        Node::Bluestein(len, radices) => {
            Box::new(bluestein::Bluestein::new(kernels, *len, radices)?)
        }
        Node::Narrow(inner) => build(inner, kernels.narrower.unwrap_or(kernels))?,
    })
}

impl<T: Float> Strategy<T> for Short<T> {
    fn scratch(&self, _: usize) -> usize {
        0
    }

    fn run(&self, io: Io<'_, Complex<T>>, _: &mut [Complex<T>], gain: Gain<T>, _: &Workers) {
        self.run(io, gain);
    }
}
