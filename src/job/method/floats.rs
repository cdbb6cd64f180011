//! Convolution in floating point, by the engine's plans.

use std::marker::PhantomData;

use super::arithmetic::{Convolver, Price, Slider};
use super::fourier::Fourier;
use super::{Arithmetic, Entry, Inner, Matrix, Pairing, Stream};
use crate::convolution::{Design, Sliding, Window};
use crate::format::Encoding;
use crate::job::io::{Array, Sequence, View};
use crate::job::sweep::Runner;
use crate::planner::footprint;
use crate::{Mode, Planner, Result, Sample};

#[derive(Default)]
pub struct Floats<S>(PhantomData<S>);

impl<S: Sample> Floats<S> {
    fn designs(stream: &Stream, method: Inner, planner: &Planner) -> impl Iterator<Item = Design> {
        let (signal, taps) = (stream.signal.0, stream.kernel.0);
        let (start, len) = (stream.window.start, stream.window.len());
        let window = Window { start, len, ..Window::new(signal, taps, Mode::Full, false) };
        let designs = Design::all::<S>(planner, signal, taps, window).unwrap_or_default();
        designs.into_iter().filter(move |design| design.method == method.into())
    }
}

impl<S: Sample> Arithmetic for Floats<S> {
    type Sample = S;

    fn encoding(&self) -> Encoding {
        Encoding::of::<S>()
    }

    fn input<'f>(&self, array: Array<'f>, view: View) -> Sequence<'f, S> {
        array.input(view)
    }

    fn output<'f>(&self, array: Array<'f>, view: View) -> Sequence<'f, S> {
        array.output(view)
    }

    fn conjugate(block: &mut [S]) {
        block.iter_mut().for_each(|x| *x = x.conj());
    }

    fn price(&self, pairing: &Pairing, method: Inner, planner: &Planner) -> Result<Price> {
        let Pairing { a, b, mode, correlate } = pairing;
        let planner = planner.clone().with_method(method.into());
        let (bytes, cycles) = footprint::convolution::<S>(&planner, [a, b], *mode, *correlate)?;
        Ok(Price { bytes, cycles })
    }

    fn convolver(
        &self,
        pairing: &Pairing,
        method: Inner,
        planner: &Planner,
    ) -> Result<Convolver<S>> {
        let Pairing { a, b, mode, correlate } = pairing;
        let planner = planner.clone().with_method(method.into());
        if let ([a], [b]) = (&a[..], &b[..]) {
            let plan = if *correlate { Planner::correlation } else { Planner::convolution };
            let mut plan = plan(&planner, *a, *b, *mode)?;
            return Ok(Box::new(move |a, b, output| plan.run(a, b, output)));
        }
        let plan = if *correlate { Planner::correlation_nd } else { Planner::convolution_nd };
        let mut plan = plan(&planner, a, b, *mode)?;
        Ok(Box::new(move |a, b, output| plan.run(a, b, output)))
    }

    fn blocks(&self, stream: &Stream, method: Inner, planner: &Planner) -> Vec<(usize, Price)> {
        let designs = Self::designs(stream, method, planner);
        designs
            .map(|design| (design.step, Price { bytes: design.bytes, cycles: design.cost }))
            .collect()
    }

    fn slider(
        &self,
        stream: &Stream,
        (method, block): (Inner, usize),
        taps: &[S],
        planner: &Planner,
    ) -> Result<Slider<S>> {
        let design = Self::designs(stream, method, planner).find(|design| design.step == block);
        let mut sliding = Sliding::new(planner, design.expect("it is one of the blocks"))?;
        sliding.load(taps);
        Ok(Box::new(move |signal, start, output| {
            sliding.run(signal, start, output);
            Ok(())
        }))
    }

    fn entry(&self) -> Entry {
        Entry::of::<S::Real>()
    }

    fn entries(&self, _: usize, period: usize) -> usize {
        // One complex number holds two real ones.
        if S::IS_COMPLEX { period } else { period.div_ceil(2) }
    }

    fn multiply(
        &self,
        matrix: &Matrix,
        sequences: [&Sequence<S>; 3],
        runner: &mut Runner,
    ) -> Result<()> {
        matrix.convolve(&Fourier::new(matrix.geometry)?, sequences, runner)
    }
}
