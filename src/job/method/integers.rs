//! Exact convolution of integers, and convolution modulo m, by number-theoretic transforms.
//!
//! A sample is a `u64`: a residue if there is a modulus, and else the bits of an `i64`.

use std::path::PathBuf;

use wide::bytemuck::{cast_slice, cast_slice_mut};

use super::arithmetic::{Convolver, Price, Slider};
use super::residues::Residues;
use super::{Arithmetic, Entry, Inner, Matrix, Pairing, Stream};
use crate::convolution::{Dyadic, exact};
use crate::format::Encoding;
use crate::job::io::{Array, Sequence, Value, View};
use crate::job::sweep::Runner;
use crate::kernel::Buffer;
use crate::planner::footprint;
use crate::strategy::modular::Basis;
use crate::{Error, Mode, Planner, Result};

/// About how many cycles a point of a product takes, for each prime; and a term of a direct sum.
const POINT: f64 = 20.0;
const TERM: f64 = 3.0;

#[derive(Clone)]
pub struct Integers {
    pub modulus: Option<u64>,
    /// Every sum of products is under 2^bits in size.
    pub bits: u32,
    /// The file that would hold the result.
    pub output: PathBuf,
}

impl Integers {
    pub(super) fn primes(&self) -> usize {
        Basis::primes_for(self.bits)
    }

    pub(super) fn overflow(&self) -> Error {
        let cause = "the exact result has values that do not fit int64; give --precision f64 for \
                     a rounded one, or --modulus";
        Error::File { path: self.output.clone(), cause: cause.into() }
    }

    /// The valid part of a convolution of one stretch of a signal, which is `outputs` long.
    fn stretch(outputs: usize, taps: usize) -> Pairing {
        Pairing { a: vec![outputs + taps - 1], b: vec![taps], mode: Mode::Valid, correlate: false }
    }
}

impl Arithmetic for Integers {
    type Sample = u64;

    fn encoding(&self) -> Encoding {
        self.modulus.map_or(Encoding::INT64, |modulus| Value::Residue(modulus).encoding())
    }

    fn identity(&self) -> String {
        let modulo = self.modulus.map(|m| format!(", modulo {m}")).unwrap_or_default();
        format!("{modulo}, by {} primes", self.primes())
    }

    fn input<'f>(&self, array: Array<'f>, view: View) -> Sequence<'f, u64> {
        array.integer_input(view, self.modulus)
    }

    fn output<'f>(&self, array: Array<'f>, view: View) -> Sequence<'f, u64> {
        array.integer_output(view)
    }

    fn may_overflow(&self) -> bool {
        self.modulus.is_none() && self.bits > 63
    }

    fn price(&self, pairing: &Pairing, method: Inner, planner: &Planner) -> Result<Price> {
        let Pairing { a, b, mode, .. } = pairing;
        let planner = planner.clone().with_method(method.into());
        let [a_len, b_len] = [a, b].map(|shape| shape.iter().product::<usize>() as f64);
        let full: f64 = a.iter().zip(b).map(|(a, b)| (a + b) as f64).product();
        let cycles = match method {
            Inner::Direct => TERM * a_len * b_len,
            Inner::Overlap => POINT * self.primes() as f64 * (full + 2.0 * a_len.min(b_len)),
            Inner::Fft => POINT * self.primes() as f64 * 1.5 * full,
        };
        let bytes = match mode {
            Mode::Dyadic => {
                let len: usize = a.iter().zip(b).map(|(a, b)| a.max(b)).product();
                footprint::dyadic(&planner, len * size_of::<i128>())
            }
            _ => exact::bytes(&planner, a, b, *mode)?,
        };
        Ok(Price { bytes, cycles })
    }

    fn convolver(
        &self,
        pairing: &Pairing,
        method: Inner,
        planner: &Planner,
    ) -> Result<Convolver<u64>> {
        let Pairing { a, b, mode, correlate } = pairing;
        let planner = planner.clone().with_method(method.into());
        if *mode == Mode::Dyadic {
            let (mut plan, path) =
                (Dyadic::<i128, i128>::new(&planner, [a, b])?, self.output.clone());
            return Ok(Box::new(move |a, b, output| {
                let outcome =
                    plan.run_exactly([cast_slice(a), cast_slice(b)], cast_slice_mut(output));
                outcome.map_err(|error| Error::File {
                    path: path.clone(),
                    cause: format!("{error}; give --precision f64 for a rounded result"),
                })
            }));
        }
        if let Some(modulus) = self.modulus {
            let plan = if *correlate {
                Planner::modular_correlation_nd
            } else {
                Planner::modular_convolution_nd
            };
            let mut plan = plan(&planner, a, b, *mode, modulus)?;
            return Ok(Box::new(move |a, b, output| plan.run(a, b, output)));
        }
        let plan =
            if *correlate { Planner::exact_correlation_nd } else { Planner::exact_convolution_nd };
        let (mut plan, integers) = (plan(&planner, a, b, *mode)?, self.clone());
        Ok(Box::new(move |a, b, output| {
            match plan.run(cast_slice(a), cast_slice(b), cast_slice_mut(output)) {
                Err(Error::Overflow { .. }) => Err(integers.overflow()),
                outcome => outcome,
            }
        }))
    }

    fn blocks(&self, stream: &Stream, method: Inner, planner: &Planner) -> Vec<(usize, Price)> {
        let (outputs, taps) = (stream.window.len(), stream.kernel.0);
        // Each block transforms the kernel again, which a long one makes up for.
        let blocks = (0..8).map(|doublings| (taps.max(2048) << doublings).min(outputs));
        let priced = blocks.filter_map(|block| {
            let Price { bytes, cycles } =
                self.price(&Self::stretch(block, taps), method, planner).ok()?;
            let bytes = bytes.saturating_add((block + 2 * taps) * size_of::<u64>());
            Some((block, Price { bytes, cycles: cycles * outputs.div_ceil(block) as f64 }))
        });
        priced.collect()
    }

    fn slider(
        &self,
        _: &Stream,
        (method, block): (Inner, usize),
        taps: &[u64],
        planner: &Planner,
    ) -> Result<Slider<u64>> {
        let (integers, planner, reach) = (self.clone(), planner.clone(), taps.len() - 1);
        let taps = Buffer::table(1, taps.len(), |_, k| taps[k])?;
        let mut stretch = Buffer::<u64>::zeroed(block + reach)?;
        let mut planned: Option<(usize, Convolver<u64>)> = None;
        Ok(Box::new(move |signal, start, output| {
            for (start, output) in (start..).step_by(block).zip(output.chunks_mut(block)) {
                let stretch = &mut stretch[..output.len() + reach];
                let present = start.saturating_sub(reach)..signal.len().min(start + output.len());
                stretch.fill(0);
                stretch[reach.saturating_sub(start)..][..present.len()]
                    .copy_from_slice(&signal[present]);
                // The last block has a plan of its own, as what lies past it could overflow.
                let (_, mut plan) = match planned.take().filter(|(len, _)| *len == output.len()) {
                    Some(planned) => planned,
                    None => {
                        let pairing = Self::stretch(output.len(), taps.len());
                        (output.len(), integers.convolver(&pairing, method, &planner)?)
                    }
                };
                plan(stretch, &taps, output)?;
                planned = Some((output.len(), plan));
            }
            Ok(())
        }))
    }

    fn entry(&self) -> Entry {
        Entry::Residues(self.primes())
    }

    fn entries(&self, full: usize, _: usize) -> usize {
        full
    }

    fn multiply(
        &self,
        matrix: &Matrix,
        sequences: [&Sequence<u64>; 3],
        runner: &mut Runner,
    ) -> Result<()> {
        matrix.convolve(
            &Residues::new(self, matrix.geometry, &runner.means.planner)?,
            sequences,
            runner,
        )
    }
}
