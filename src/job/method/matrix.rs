//! The matrix algorithm (MFA) for data that memory cannot hold, in three sweeps.
//!
//! A sequence of n = R·C frames is R rows of C. With w = e^(-2πi/n):
//!
//! ```text
//!              convolution                           transform
//! 1. columns   transform both inputs'                transform
//! 2. row k     times w^(kc); cyclic product;         times w^(kc); transform
//!              divided by w^(kc)
//! 3. columns   transform back                        transpose
//! ```
//!
//! Real data is packed as (x[j] + i·x[j+n])·u^j with u = e^(iπ/2n), the right-angle weights; the
//! cyclic product, unweighted, is then y[j] + i·y[j+n]. Of u^(rC+c), the row's factor is applied
//! as the input is read, and the column's joins the twiddle.
//!
//! The channels of a frame stay interleaved: to the column transforms they are just more columns.

use std::ops::Range;
use std::sync::RwLock;

use wide::bytemuck::{cast_slice, cast_slice_mut};

use super::geometry::Outline;
use super::rows::{ColumnTransform, Row, RowProduct, RowTransform};
use super::tiles::{Store, Tiles};
use super::{Geometry, Problem, Sweep};
use crate::job::io::{Crew, PAGE, Sequence, pages};
use crate::job::sweep::Runner;
use crate::kernel::Roots;
use crate::{Complex, Float, Result, Sample};

pub struct Matrix {
    pub problem: Problem,
    pub geometry: Geometry,
    /// Where its tiles start in the scratch.
    pub offset: u64,
}

impl Matrix {
    pub fn convolve<S: Sample>(
        &self,
        [a, b, output]: [&Sequence<S>; 3],
        runner: &mut Runner,
    ) -> Result<()> {
        let outline = self.problem.outline::<S::Real>(self.geometry, runner.means);
        let memory =
            self.problem.spread.then(|| pages(outline.store_bytes as usize).map(RwLock::new));
        let memory = memory.transpose()?;
        let [first, second, product] =
            self.tiles(&outline, memory.as_ref().map(|m| m as _), runner);
        let channels = [self.problem.channels, self.problem.second_channels()];
        self.columns(&outline.first.0, a, channels[0], &first, runner)?;
        if let Some((sweep, _)) = &outline.second {
            self.columns(sweep, b, channels[1], &second, runner)?;
        }

        let mut rows = RowProduct::<S::Real>::new(self.geometry, !S::IS_COMPLEX, runner)?;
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
                let a = Row::new(a, first.layout, self.geometry, channels[0]);
                let b = second.map(|second| Row::new(b, second.layout, self.geometry, channels[1]));
                rows.run(row, &a, b.as_ref());
                Ok(())
            },
            &mut |row, buffer, crew| product.put_row(row, buffer, crew),
        )?;
        drop(rows);
        self.columns_back(&outline.last, &product, output, runner)
    }

    /// The forward transform, unscaled.
    pub fn transform<T: Float>(
        &self,
        input: &Sequence<Complex<T>>,
        output: &Sequence<Complex<T>>,
        runner: &mut Runner,
    ) -> Result<()> {
        let outline = self.problem.outline::<T>(self.geometry, runner.means);
        let ([first, _, spectrum], channels) =
            (self.tiles(&outline, None, runner), self.problem.channels);
        self.columns(&outline.first.0, input, channels, &first, runner)?;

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

    /// The samples of a tile in a sequence, and for real data those that are its imaginary parts.
    fn places(&self, row: usize, panel: usize, channels: usize) -> [Range<usize>; 2] {
        let Geometry { columns, width, .. } = self.geometry;
        let (start, end) = (panel * width, columns.min((panel + 1) * width));
        [0, self.geometry.len()].map(|half| {
            (half + row * columns + start) * channels..(half + row * columns + end) * channels
        })
    }

    fn columns<S: Sample>(
        &self,
        sweep: &Sweep,
        input: &Sequence<S>,
        channels: usize,
        tiles: &Tiles,
        runner: &mut Runner,
    ) -> Result<()> {
        let (layout, team) = (tiles.layout, runner.team);
        let mut transform = ColumnTransform::<S::Real>::new(layout, runner)?;
        let weights = Roots::new(4 * layout.rows)?;
        let load = &mut |panel: usize, buffer: &mut [u8], crew: &mut Crew| {
            let rows = if panel < layout.panels { layout.rows } else { 0 };
            crew.each(buffer.chunks_mut(layout.tile).take(rows), |row, tile, lane| {
                let tile: &mut [Complex<S::Real>] = cast_slice_mut(tile);
                let [low, high] = self.places(row, panel, channels);
                // The padding with zeros is made here, and never read or stored as such.
                tile[input.len.clamp(low.start, low.end) - low.start..].fill(Complex::default());
                if S::IS_COMPLEX {
                    return input.visit(low.clone(), lane, &mut |at, block| {
                        tile[at - low.start..][..block.len()].copy_from_slice(cast_slice(block));
                    });
                }
                let weight = weights.get::<S::Real>(row).conj();
                input.visit(low.clone(), lane, &mut |at, block| {
                    (tile[at - low.start..].iter_mut().zip(block))
                        .for_each(|(z, x)| *z = weight * x.re());
                })?;
                let weight = weight * Complex::i();
                input.visit(high.clone(), lane, &mut |at, block| {
                    (tile[at - high.start..].iter_mut().zip(block))
                        .for_each(|(z, x)| *z += weight * x.re());
                })
            })
        };
        runner.sweep(
            sweep,
            load,
            &mut |_, buffer| transform.forward(buffer),
            &mut |panel, buffer, crew| tiles.put_panel(panel, buffer, crew, team),
        )
    }

    fn columns_back<S: Sample>(
        &self,
        sweep: &Sweep,
        tiles: &Tiles,
        output: &Sequence<S>,
        runner: &mut Runner,
    ) -> Result<()> {
        let (layout, team) = (tiles.layout, runner.team);
        let mut transform = ColumnTransform::<S::Real>::new(layout, runner)?;
        let weights = Roots::new(4 * layout.rows)?;
        let store = &mut |panel: usize, buffer: &mut [u8], crew: &mut Crew| {
            let rows = if panel < layout.panels { layout.rows } else { 0 };
            crew.each(buffer.chunks(layout.tile).take(rows), |row, tile, lane| {
                let tile: &[Complex<S::Real>] = cast_slice(tile);
                let [low, high] = self.places(row, panel, self.problem.channels);
                if S::IS_COMPLEX {
                    return output.visit(low.clone(), lane, &mut |at, block| {
                        block.copy_from_slice(cast_slice(&tile[at - low.start..][..block.len()]));
                    });
                }
                // The imaginary part of z is the real part of -iz.
                let weight = weights.get::<S::Real>(row);
                [(low, weight), (high, -weight * Complex::i())].into_iter().try_for_each(
                    |(half, w)| {
                        output.visit(half.clone(), lane, &mut |at, block| {
                            for (x, z) in block.iter_mut().zip(&tile[at - half.start..]) {
                                *x = S::from_parts(z.re * w.re - z.im * w.im, Default::default());
                            }
                        })
                    },
                )
            })
        };
        let load = &mut |panel: usize, buffer: &mut [u8], crew: &mut Crew| {
            tiles.get_panel(panel, buffer, crew, team)
        };
        runner.sweep(sweep, load, &mut |_, buffer| transform.inverse(buffer), store)
    }

    /// Row k and column c hold frame k + R·c, so a panel is one stretch of the output.
    fn write_transposed<E: Sample>(
        &self,
        panel: usize,
        buffer: &[E],
        output: &Sequence<E>,
        crew: &mut Crew,
    ) -> Result<()> {
        let (rows, channels) = (self.geometry.rows, self.problem.channels);
        let [columns, _] = self.places(0, panel, channels);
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
