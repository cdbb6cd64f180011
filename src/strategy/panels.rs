//! A sweep over the columns of a matrix, one panel at a time.

use std::ops::Range;

use super::Workers;
use crate::kernel::{
    Ahead, Columns, Gain, Grid, Io, Kernels, Roots, Strips, Traffic, View, whole_lines,
};
use crate::{Complex, Cpu, Float, Result};

/// The columns of a matrix, cut into panels that are at least a vector wide.
///
/// A `skew` shortens the first panel by that much, so that the others start on cache lines.
#[derive(Clone, Copy)]
pub(crate) struct Panels {
    width: usize,
    panel: usize,
    lanes: usize,
    /// Elements in a cache line.
    line: usize,
}

impl Panels {
    /// Panels of `lines` cache lines, two or more.
    pub(crate) fn new<T: Float>(lanes: usize, width: usize, lines: usize) -> Self {
        let line = whole_lines::<Complex<T>>(1);
        Self {
            width,
            panel: lines.saturating_mul(line).min(width.next_multiple_of(lanes)),
            lanes,
            line,
        }
    }

    /// How many vectors wide the widest is.
    pub(crate) fn strips(&self) -> usize {
        self.panel / self.lanes
    }

    /// The skew for a matrix at `data`: none if the extra panel would cost too much.
    pub(crate) fn skew<E>(&self, data: &[E]) -> usize {
        if self.width >= 4 * self.panel { Strips::skew(self.line, data, self.width) } else { 0 }
    }

    pub(crate) fn count(&self, skew: usize) -> usize {
        (self.width + skew).div_ceil(self.panel)
    }

    /// The columns of a panel; none, past the last.
    pub(crate) fn get(&self, index: usize, skew: usize) -> Range<usize> {
        let edge = |index: usize| match (index * self.panel).saturating_sub(skew) {
            edge if edge >= self.width => self.width,
            edge if edge + self.lanes > self.width => edge - self.line,
            edge => edge,
        };
        edge(index)..edge(index + 1)
    }
}

/// Transforms down all columns of a matrix.
pub(crate) struct Sweep<T: Float> {
    pub(super) columns: Columns<T>,
    pub(super) panels: Panels,
    pub(super) traffic: Traffic,
}

impl<T: Float> Sweep<T> {
    /// For a `width` of at least a vector. The order of `roots` is a multiple of the height.
    pub(crate) fn new(
        kernels: &'static Kernels<T>,
        radices: &[usize],
        (width, lines): (usize, usize),
        roots: &Roots,
    ) -> Result<Self> {
        let panels = Panels::new::<T>(kernels.lanes, width, lines);
        let columns = Columns::new(kernels, radices, panels.strips(), roots)?;
        let cached = columns.len() * width * size_of::<Complex<T>>() <= Cpu::detect().l2() / 2;
        Ok(Self {
            columns,
            panels,
            traffic: if cached { Traffic::Cached } else { Traffic::Prefetched },
        })
    }

    /// The scratch of each thread.
    pub(crate) fn scratch(&self) -> usize {
        whole_lines::<Complex<T>>(self.columns.span())
    }

    /// Cuts a matrix into its panels, each with its index and its own skew.
    pub(super) fn cut<'a>(
        &self,
        matrix: &'a mut [Complex<T>],
        skew: usize,
    ) -> impl Iterator<Item = (usize, usize, Grid<'a, Complex<T>>)> {
        let (panels, mut grid) =
            (self.panels, Grid::new(matrix, self.columns.len(), self.panels.width));
        (0..panels.count(skew)).map(move |index| {
            (index, if index == 0 { skew } else { 0 }, grid.split_to(panels.get(index, skew).end))
        })
    }

    /// Transforms one matrix.
    pub(crate) fn run(
        &self,
        io: Io<'_, Complex<T>>,
        scratch: &mut [Complex<T>],
        gain: Gain<T>,
        workers: &Workers,
    ) {
        let io = if self.traffic == Traffic::Cached {
            self.columns.in_one_pass(io, gain)
        } else {
            Some(io)
        };
        let Some(io) = io else { return };
        let (input, output) = match io {
            Io::InPlace(data) => (None, data),
            Io::Apart(input, output) => {
                (Some(View::new(input, self.columns.len(), self.panels.width)), output)
            }
        };
        let skew = self.panels.skew(output);
        workers.for_each(
            self.cut(output, skew),
            (scratch, self.scratch()),
            |(_, skew, mut panel), work| {
                let from = input.map_or(panel.view(), |input| input.columns(panel.columns()));
                self.columns.gather((from, skew), work, gain.entering(), self.traffic);
                self.columns.scatter(
                    work,
                    (&mut panel, skew),
                    gain.leaving(),
                    self.traffic,
                    &mut { Ahead::IDLE },
                );
            },
        );
    }
}
