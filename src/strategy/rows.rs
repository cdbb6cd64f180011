//! A recipe with its tables, run on any number of consecutive rows.

use super::{Built, Recipe, Strategy, Workers};
use crate::kernel::{Gain, Io, Kernels, probe};
use crate::{Complex, Cpu, Error, Float, Result};

/// How many bytes of short rows a thread takes at a time.
const TASK: usize = 64 << 10;

pub(crate) struct Rows<T: Float> {
    recipe: Recipe,
    len: usize,
    strategy: Built<T>,
}

impl<T: Float> Rows<T> {
    pub(crate) fn new(recipe: &Recipe, kernels: &'static Kernels<T>) -> Result<Self> {
        let len = recipe.len();
        recipe
            .0
            .check(kernels)
            .map_err(|cause| Error::Invalid(format!("cannot run {recipe}: {cause}")))?;
        probe::<Complex<T>>(len)?;
        let strategy = Built::new(&recipe.0, kernels)?;
        Ok(Self { recipe: recipe.clone(), len, strategy })
    }

    pub(crate) fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    pub(crate) fn is_parallel(&self) -> bool {
        self.strategy.is_parallel()
    }

    pub(crate) fn scratch(&self, threads: usize) -> usize {
        match self.is_parallel() {
            true => self.strategy.scratch(threads),
            false => self.strategy.scratch(1).saturating_mul(threads),
        }
    }

    /// Transforms exactly one row.
    #[inline(always)]
    pub(crate) fn run_one(
        &self,
        io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        self.strategy.run(io, scratch, gain, workers);
    }

    /// Transforms whole rows.
    pub(crate) fn run(
        &self,
        io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        if self.is_parallel() {
            return io.chunks(self.len).for_each(|row| self.run_one(row, scratch, gain, workers));
        }
        let (workers, cold) =
            (workers.for_len::<Complex<T>>(io.len()), self.needs_warming(io.len()));
        let tasks = io.chunks(self.rows_per_task() * self.len);
        workers.for_each(tasks, (scratch, self.scratch(1)), |rows, scratch| {
            if cold {
                rows.warm();
            }
            rows.chunks(self.len)
                .for_each(|row| self.run_one(row, scratch, gain, Workers::serial()));
        });
    }

    /// Whether the rows of an array of `total` elements are beyond L2, and too long for the
    /// hardware to take their legs for one stream, yet short enough to be read ahead of their use.
    pub(crate) fn needs_warming(&self, total: usize) -> bool {
        let (size, l2) = (size_of::<Complex<T>>(), Cpu::detect().l2());
        total * size > l2 && (1024..=l2 / 2).contains(&(self.len * size))
    }

    pub(crate) fn rows_per_task(&self) -> usize {
        TASK.div_ceil(self.len * size_of::<Complex<T>>())
    }
}
