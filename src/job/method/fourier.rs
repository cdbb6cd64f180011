//! The matrix algorithm in floating point. With w = e^(-2πi/n), row k is multiplied by w^(kc)
//! before its cyclic product, and divided by that afterwards.
//!
//! Real data is packed as (x[j] + i·x[j+n])·u^j with u = e^(iπ/2n), the right-angle weights; the
//! cyclic product, unweighted, is then y[j] + i·y[j+n]. Of u^(rC+c), the row's factor is applied
//! as the input is read, and the column's joins the twiddle.

use std::marker::PhantomData;
use std::ops::Range;

use wide::bytemuck::{cast_slice, cast_slice_mut};

use super::Geometry;
use super::matrix::{ColumnWork, Ring, RowWork, Tile};
use super::rows::{ColumnTransform, Row, RowProduct};
use super::tiles::Layout;
use crate::job::io::{Lane, Sequence};
use crate::job::sweep::Runner;
use crate::kernel::Roots;
use crate::{Complex, Result, Sample};

pub struct Fourier<S> {
    geometry: Geometry,
    weights: Roots,
    sample: PhantomData<S>,
}

impl<S: Sample> Fourier<S> {
    pub fn new(geometry: Geometry) -> Result<Self> {
        Ok(Self { geometry, weights: Roots::new(4 * geometry.rows)?, sample: PhantomData })
    }

    /// The real samples that are the real parts of a tile, and those that are its imaginary parts.
    fn halves(&self, tile: &Tile) -> [Range<usize>; 2] {
        let Range { start, end } = tile.samples;
        [0, self.geometry.len() * tile.channels].map(|half| half + start..half + end)
    }
}

impl<S: Sample> Ring for Fourier<S> {
    type Sample = S;

    fn fill(
        &self,
        tile: &Tile,
        bytes: &mut [u8],
        input: &Sequence<S>,
        lane: &mut Lane,
    ) -> Result<()> {
        let (entries, [low, high]): (&mut [Complex<S::Real>], _) =
            (cast_slice_mut(bytes), self.halves(tile));
        entries[input.len.clamp(low.start, low.end) - low.start..].fill(Complex::default());
        if S::IS_COMPLEX {
            return input.visit(low.clone(), lane, &mut |at, block| {
                entries[at - low.start..][..block.len()].copy_from_slice(cast_slice(block));
            });
        }
        let weight = self.weights.get::<S::Real>(tile.row).conj();
        input.visit(low.clone(), lane, &mut |at, block| {
            entries[at - low.start..].iter_mut().zip(block).for_each(|(z, x)| *z = weight * x.re());
        })?;
        let weight = weight * Complex::i();
        input.visit(high.clone(), lane, &mut |at, block| {
            entries[at - high.start..]
                .iter_mut()
                .zip(block)
                .for_each(|(z, x)| *z += weight * x.re());
        })
    }

    fn drain(
        &self,
        tile: &Tile,
        bytes: &[u8],
        output: &Sequence<S>,
        lane: &mut Lane,
    ) -> Result<()> {
        let (entries, [low, high]): (&[Complex<S::Real>], _) =
            (cast_slice(bytes), self.halves(tile));
        if S::IS_COMPLEX {
            return output.visit(low.clone(), lane, &mut |at, block| {
                block.copy_from_slice(cast_slice(&entries[at - low.start..][..block.len()]));
            });
        }
        // The imaginary part of z is the real part of -iz.
        let weight = self.weights.get::<S::Real>(tile.row);
        [(low, weight), (high, -weight * Complex::i())].into_iter().try_for_each(|(half, w)| {
            output.visit(half.clone(), lane, &mut |at, block| {
                for (x, z) in block.iter_mut().zip(&entries[at - half.start..]) {
                    *x = S::from_parts(z.re * w.re - z.im * w.im, Default::default());
                }
            })
        })
    }

    fn columns(
        &self,
        (layout, _): (Layout, usize),
        back: bool,
        runner: &mut Runner,
    ) -> Result<ColumnWork<'_>> {
        let mut transform = ColumnTransform::<S::Real>::new(layout, runner)?;
        Ok(Box::new(move |panel| transform.run(panel, back)))
    }

    fn rows(
        &self,
        [first, second]: [(Layout, usize); 2],
        runner: &mut Runner,
    ) -> Result<RowWork<'_>> {
        let mut product = RowProduct::<S::Real>::new(self.geometry, !S::IS_COMPLEX, runner)?;
        Ok(Box::new(move |row, a, b| {
            let b = b.map(|b| Row::new(b, second.0, self.geometry, second.1));
            product.run(row, &Row::new(a, first.0, self.geometry, first.1), b.as_ref());
        }))
    }
}
