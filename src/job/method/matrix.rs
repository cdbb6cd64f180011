//! The matrix algorithm (MFA) for data that memory cannot hold, in three sweeps.
//!
//! A sequence of n = R·C frames is R rows of C. With w a root of unity of order n, complex or
//! modular:
//!
//! ```text
//!              convolution                           transform
//! 1. columns   transform both inputs'                transform
//! 2. row k     times w^(kc); cyclic product;         times w^(kc); transform
//!              divided by w^(kc)
//! 3. columns   transform back                        transpose
//! ```
//!
//! The channels of a frame stay interleaved: to the column transforms they are just more columns.

use std::ops::Range;
use std::sync::RwLock;

use wide::bytemuck::cast_slice;

use super::fourier::Fourier;
use super::geometry::Outline;
use super::rows::{Row, RowTransform};
use super::tiles::{Layout, Store, Tiles};
use super::{Geometry, Problem, Sweep};
use crate::job::io::{Crew, Element, Lane, PAGE, Sequence, pages};
use crate::job::sweep::Runner;
use crate::{Complex, Float, Result};

/// Which part of a sequence a tile stands for.
pub struct Tile {
    pub row: usize,
    pub samples: Range<usize>,
    pub channels: usize,
}

/// Transforms the columns of a panel.
pub type ColumnWork<'r> = Box<dyn FnMut(&mut [u8]) + Send + 'r>;
/// Replaces a numbered row by its product with another, or else by its square.
pub type RowWork<'r> = Box<dyn FnMut(usize, &mut [u8], Option<&mut [u8]>) + Send + 'r>;

/// The numbers in a matrix. A layout comes with the channels of the matrix that has it.
pub trait Ring: Sync {
    type Sample: Element;

    /// Makes a tile from `input`. The padding with zeros is made here, and never read as such.
    fn fill(
        &self,
        tile: &Tile,
        bytes: &mut [u8],
        input: &Sequence<Self::Sample>,
        lane: &mut Lane,
    ) -> Result<()>;

    /// Gives `output` the part of a finished tile that it keeps.
    fn drain(
        &self,
        tile: &Tile,
        bytes: &[u8],
        output: &Sequence<Self::Sample>,
        lane: &mut Lane,
    ) -> Result<()>;

    fn columns(
        &self,
        layout: (Layout, usize),
        back: bool,
        runner: &mut Runner,
    ) -> Result<ColumnWork<'_>>;

    fn rows(&self, layouts: [(Layout, usize); 2], runner: &mut Runner) -> Result<RowWork<'_>>;
}

pub struct Matrix {
    pub problem: Problem,
    pub geometry: Geometry,
    /// Where its tiles start in the scratch.
    pub offset: u64,
}

impl Matrix {
    pub(super) fn convolve<R: Ring>(
        &self,
        ring: &R,
        [a, b, output]: [&Sequence<R::Sample>; 3],
        runner: &mut Runner,
    ) -> Result<()> {
        let outline = self.problem.outline(self.geometry, runner.means);
        let memory =
            self.problem.spread.then(|| pages(outline.store_bytes as usize).map(RwLock::new));
        let memory = memory.transpose()?;
        let [first, second, product] =
            self.tiles(&outline, memory.as_ref().map(|m| m as _), runner);
        let channels = [self.problem.channels, self.problem.second_channels()];
        self.columns(ring, &outline.first.0, (a, channels[0]), &first, runner)?;
        if let Some((sweep, _)) = &outline.second {
            self.columns(ring, sweep, (b, channels[1]), &second, runner)?;
        }

        let mut rows =
            ring.rows([(first.layout, channels[0]), (second.layout, channels[1])], runner)?;
        let split = first.layout.row_bytes().next_multiple_of(PAGE);
        let second = outline.second.map(|_| second);
        runner.sweep(
            &outline.rows,
            &mut |row, buffer, crew| {
                first.get_row(row, buffer, crew)?;
                second.map_or(Ok(()), |second| second.get_row(row, &mut buffer[split..], crew))
            },
            &mut |row, buffer| {
                let (a, b) = buffer.split_at_mut(split);
                rows(row, a, second.and(Some(b)));
                Ok(())
            },
            &mut |row, buffer, crew| product.put_row(row, buffer, crew),
        )?;
        drop(rows);
        self.columns_back(ring, &outline.last, &product, output, runner)
    }

    /// The forward transform, unscaled.
    pub fn transform<T: Float>(
        &self,
        input: &Sequence<Complex<T>>,
        output: &Sequence<Complex<T>>,
        runner: &mut Runner,
    ) -> Result<()> {
        let outline = self.problem.outline(self.geometry, runner.means);
        let ([first, _, spectrum], channels) =
            (self.tiles(&outline, None, runner), self.problem.channels);
        self.columns(
            &Fourier::new(self.geometry)?,
            &outline.first.0,
            (input, channels),
            &first,
            runner,
        )?;

        let mut rows = RowTransform::<T>::new(self.geometry, runner)?;
        runner.sweep(
            &outline.rows,
            &mut |row, buffer, crew| first.get_row(row, buffer, crew),
            &mut |row, buffer| {
                rows.run(row, &Row::new(buffer, first.layout, self.geometry, channels))
            },
            &mut |row, buffer, crew| spectrum.put_row(row, buffer, crew),
        )?;
        drop(rows);

        let team = runner.team;
        runner.sweep(
            &outline.last,
            &mut |panel, buffer, crew| spectrum.get_panel(panel, buffer, crew, team),
            &mut |_, _| Ok(()),
            &mut |panel, buffer, crew| {
                self.write_transposed(panel, cast_slice(buffer), output, crew)
            },
        )
    }

    /// The tiles of the first input, of the second, and of the rows that are done.
    fn tiles<'a>(
        &self,
        outline: &Outline,
        memory: Option<&'a dyn Store>,
        runner: &Runner<'a, '_>,
    ) -> [Tiles<'a>; 3] {
        let store = memory.or(runner.files.scratch.map(|disk| disk as _)).expect("it has a store");
        let ((_, layout), [stride, second_stride]) = (outline.first, outline.strides);
        let done = Tiles { layout, store, offset: self.offset, stride, seed: runner.seed() };
        let first = Tiles { offset: done.offset + (outline.spare * layout.strip()) as u64, ..done };
        let offset = (done.offset + layout.rounds() as u64 * stride).next_multiple_of(PAGE as u64);
        let layout = outline.second.map_or(layout, |(_, layout)| layout);
        [first, Tiles { layout, offset, stride: second_stride, ..done }, done]
    }

    fn tile(&self, row: usize, panel: usize, channels: usize) -> Tile {
        let Geometry { columns, width, .. } = self.geometry;
        let [start, end] = [panel, panel + 1].map(|p| row * columns + columns.min(p * width));
        Tile { row, samples: start * channels..end * channels, channels }
    }

    fn columns<R: Ring>(
        &self,
        ring: &R,
        sweep: &Sweep,
        (input, channels): (&Sequence<R::Sample>, usize),
        tiles: &Tiles,
        runner: &mut Runner,
    ) -> Result<()> {
        let (layout, team) = (tiles.layout, runner.team);
        let mut transform = ring.columns((layout, channels), false, runner)?;
        runner.sweep(
            sweep,
            &mut |panel, buffer, crew| {
                let rows = if panel < layout.panels { layout.rows } else { 0 };
                crew.each(buffer.chunks_mut(layout.tile).take(rows), |row, bytes, lane| {
                    ring.fill(&self.tile(row, panel, channels), bytes, input, lane)
                })
            },
            &mut |_, buffer| {
                transform(buffer);
                Ok(())
            },
            &mut |panel, buffer, crew| tiles.put_panel(panel, buffer, crew, team),
        )
    }

    fn columns_back<R: Ring>(
        &self,
        ring: &R,
        sweep: &Sweep,
        tiles: &Tiles,
        output: &Sequence<R::Sample>,
        runner: &mut Runner,
    ) -> Result<()> {
        let (layout, team, channels) = (tiles.layout, runner.team, self.problem.channels);
        let mut transform = ring.columns((layout, channels), true, runner)?;
        runner.sweep(
            sweep,
            &mut |panel, buffer, crew| tiles.get_panel(panel, buffer, crew, team),
            &mut |_, buffer| {
                transform(buffer);
                Ok(())
            },
            &mut |panel, buffer, crew| {
                let rows = if panel < layout.panels { layout.rows } else { 0 };
                crew.each(buffer.chunks(layout.tile).take(rows), |row, bytes, lane| {
                    ring.drain(&self.tile(row, panel, channels), bytes, output, lane)
                })
            },
        )
    }

    /// Row k and column c hold frame k + R·c, so a panel is one stretch of the output.
    fn write_transposed<E: Element>(
        &self,
        panel: usize,
        buffer: &[E],
        output: &Sequence<E>,
        crew: &mut Crew,
    ) -> Result<()> {
        let (rows, channels) = (self.geometry.rows, self.problem.channels);
        let columns = self.tile(0, panel, channels).samples;
        let (start, pitch) = (rows * columns.start, buffer.len() / rows);
        output.visit_all(start..rows * columns.end, crew, |at, block| {
            let (frame, mut channel) = ((at - start) / channels, (at - start) % channels);
            let (mut row, mut column) = (frame % rows, frame / rows * channels);
            for x in block {
                *x = buffer[row * pitch + column + channel];
                channel += 1;
                if channel == channels {
                    (channel, row) = (0, row + 1);
                    if row == rows {
                        (row, column) = (0, column + channels);
                    }
                }
            }
        })
    }
}
