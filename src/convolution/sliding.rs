//! One kernel, made ready once, against any stretch of a signal.
//!
//! In overlap-save, a ring of N samples takes a block of the signal; its product with m taps wraps
//! around into the first m - 1 places, and the others are outputs:
//!
//! ```text
//! signal    [ m - 1 |       step        ]
//! product   [ spoilt|      outputs      ]
//! ```
//!
//! The whole transform is the case of a ring so long that one block does.

use std::sync::Arc;

use super::mode::Window;
use super::{Method, Mode, direct};
use crate::kernel::{Buffer, Kernels, Middle, RING_WIDTH, Scratch, Wrap, probe, whole_lines};
use crate::planner::{Model, product_of, products_from};
use crate::strategy::{Product, Workers};
use crate::{Complex, Planner, Result, Sample};

/// How many bytes of output the direct method finishes at a time, so that they stay in L1.
const DIRECT_STEP: usize = 8 << 10;
/// How many bytes of output a thread takes at a time, unless a block is longer.
const TASK: usize = 256 << 10;
/// Threads work on blocks of their own up to this many bytes, and share longer ones.
const PRIVATE_BLOCK: usize = 8 << 20;

/// A way to convolve, before its tables are made.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    pub(crate) method: Method,
    /// The model's cycles, on one thread, with the kernel's spectrum.
    pub(crate) cost: f64,
    /// At least what a [`Sliding`] of this design allocates.
    pub(crate) bytes: usize,
    /// How many outputs a block gives.
    pub(crate) step: usize,
    taps: usize,
    radices: Vec<usize>,
    wrap: Wrap,
    /// Whether the product itself wraps as the window does, so that it need not be folded.
    pub(super) wraps: bool,
    /// How many blocks are worked on at once.
    buffers: usize,
}

impl Design {
    /// The cheapest design of the planner's method.
    pub(crate) fn best<S: Sample>(
        planner: &Planner,
        signal: usize,
        taps: usize,
        window: Window,
    ) -> Result<Self> {
        let mut designs = Self::all::<S>(planner, signal, taps, window)?.into_iter();
        let allowed = |design: &Self| [Method::Auto, design.method].contains(&planner.method);
        Ok(designs.find(allowed).expect("every method has a design"))
    }

    /// Designs of every method, cheapest first, for a window that a signal and no more taps give.
    pub(crate) fn all<S: Sample>(
        planner: &Planner,
        signal: usize,
        taps: usize,
        window: Window,
    ) -> Result<Vec<Self>> {
        let kernels = planner.kernels::<S::Real>()?;
        let (start, outputs) =
            if window.wraps() { (0, window.full) } else { (window.start, window.len) };
        let terms = (outputs as f64 + 64.0).min(signal as f64 + 128.0) * (taps + 2) as f64;
        let direct = Self {
            method: Method::Direct,
            cost: Model::new(kernels).fir(terms, S::IS_COMPLEX),
            bytes: taps * size_of::<S>(),
            step: DIRECT_STEP / size_of::<S>(),
            taps,
            radices: Vec::new(),
            wrap: if S::IS_COMPLEX { Wrap::Cyclic } else { Wrap::RightAngle },
            wraps: false,
            buffers: 0,
        };
        let per_point = if S::IS_COMPLEX { 1 } else { 2 };
        let with_ring = |method, (radices, cost): (Vec<usize>, f64)| {
            let points = RING_WIDTH * radices.iter().product::<usize>();
            let ring = points * size_of::<Complex<S::Real>>();
            // A step of whole lines keeps every block as aligned as the first.
            let (step, line) = ((points * per_point + 1).saturating_sub(taps), whole_lines::<S>(1));
            let step = if method == Method::Fft { outputs } else { step - step % line };
            let blocks = outputs.div_ceil(step);
            let buffers = if ring <= PRIVATE_BLOCK { planner.threads().min(blocks) } else { 1 };
            // Padding adds up to a quarter to each buffer, and the tables half of one.
            let bytes = (ring + ring / 4) * (1 + buffers) + ring / 2 + (256 << 10);
            let cost = cost * (blocks as f64 + 0.5);
            Self { method, cost, bytes, step, radices, buffers, ..direct.clone() }
        };
        let rings = |samples: usize| products_from(kernels, samples.div_ceil(per_point));

        // What wraps around must miss the outputs.
        let skipped = (start + 1).saturating_sub(taps);
        let whole = (start + outputs - skipped)
            .max(signal.min(start + outputs) + taps - 1 - start)
            .max(taps);
        let mut designs: Vec<Self> =
            rings(whole).into_iter().map(|ring| with_ring(Method::Fft, ring)).collect();
        let mut samples = taps + (taps / 2).max(64);
        for _ in 0..8 {
            designs.extend(rings(samples).into_iter().map(|ring| with_ring(Method::Overlap, ring)));
            samples = samples.next_power_of_two().max(128 * per_point) + 1;
            if samples > whole {
                break;
            }
        }
        let wrap = match window.mode {
            Mode::Cyclic if S::IS_COMPLEX => Some(Wrap::Cyclic),
            Mode::Negacyclic => {
                Some(if S::IS_COMPLEX { Wrap::Negacyclic } else { Wrap::RightAngle })
            }
            _ => None,
        };
        if let Some(wrap) = wrap.filter(|_| window.start == 0 && signal.is_multiple_of(per_point)) {
            let exact =
                product_of(kernels, signal / per_point).map(|ring| with_ring(Method::Fft, ring));
            designs.extend(exact.map(|design| Self { wrap, wraps: true, ..design }));
        }
        designs.push(direct);
        designs.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Ok(designs)
    }
}

#[derive(Clone)]
pub(crate) struct Sliding<S: Sample> {
    design: Design,
    kernels: &'static Kernels<S::Real>,
    workers: Workers,
    /// The kernel: as it is for the direct method, and else as the spectrum of a product.
    taps: Buffer<S>,
    product: Option<Arc<Product<S::Real>>>,
    spectrum: Buffer<Complex<S::Real>>,
    work: Scratch<Complex<S::Real>>,
}

impl<S: Sample> Sliding<S> {
    /// `design` was made for this planner and sample type.
    pub(crate) fn new(planner: &Planner, design: Design) -> Result<Self> {
        let (kernels, direct) = (planner.kernels()?, design.method == Method::Direct);
        probe::<u8>(design.bytes / 2)?;
        let make = || Product::new(kernels, &design.radices, design.wrap);
        let name = || format!("{:?} {:?}", design.radices, design.wrap);
        let product = (!direct).then(|| planner.shared(name(), make)).transpose()?;
        let span = product.as_ref().map_or(0, |product| product.span());
        Ok(Self {
            kernels,
            workers: planner.workers.clone(),
            taps: Buffer::zeroed(if direct { design.taps } else { 0 })?,
            product,
            spectrum: Buffer::zeroed(span)?,
            work: Scratch::new(span * design.buffers)?,
            design,
        })
    }

    pub(crate) fn design(&self) -> &Design {
        &self.design
    }

    /// Makes a kernel of the design's length ready.
    pub(crate) fn load(&mut self, taps: &[S]) {
        assert!(taps.len() == self.design.taps);
        match &self.product {
            None => self.taps.copy_from_slice(taps),
            Some(product) => {
                product.load(&mut self.spectrum, (taps, [&[]; 2]), Middle::Keep, &self.workers)
            }
        }
    }

    /// Sets `output[i]` to Σ taps[k]·signal[start + i - k], with zeros around the signal.
    /// A design of [`Method::Fft`] serves only the lengths that it was made for.
    pub(crate) fn run(&mut self, signal: &[S], start: usize, output: &mut [S]) {
        self.run_with(signal, start, output, false);
    }

    /// As `load` and `run` with the signal as its own kernel, but with one transform for both.
    pub(crate) fn square(&mut self, signal: &[S], start: usize, output: &mut [S]) {
        let one_block = self.product.is_some() && output.len() <= self.design.step;
        if !one_block {
            self.load(signal);
        }
        self.run_with(signal, start, output, one_block);
    }

    fn run_with(&mut self, signal: &[S], start: usize, output: &mut [S], square: bool) {
        let Design { step, taps, buffers, .. } = self.design;
        let task = step * (TASK / size_of::<S>() / step).max(1);
        let Some(product) = &self.product else {
            // Long kernels make even a few outputs worth a thread.
            let (workers, task) =
                (self.workers.for_len::<S>(output.len().saturating_mul(taps) / 32), task / 8);
            return workers.run(
                (start..).step_by(task).zip(output.chunks_mut(task)),
                |(start, output)| {
                    for (start, output) in (start..).step_by(step).zip(output.chunks_mut(step)) {
                        direct::convolve(self.kernels, (signal, &self.taps), start, output, false);
                    }
                },
            );
        };
        let middle = if square { Middle::Square } else { Middle::Multiply(&self.spectrum) };
        let samples =
            |from: usize, to: usize| &signal[from.min(signal.len())..to.min(signal.len())];
        let blocks =
            |start: usize, output: &mut [S], work: &mut [Complex<S::Real>], workers: &Workers| {
                for (start, output) in (start..).step_by(step).zip(output.chunks_mut(step)) {
                    let (first, end) = ((start + 1).saturating_sub(taps), start + output.len());
                    product.load(
                        work,
                        (samples(first, end), [output, samples(end, end + step)]),
                        middle,
                        workers,
                    );
                    product.unload(work, (output, start - first), workers);
                }
            };
        if buffers == 1 || output.len() <= task {
            return blocks(start, output, &mut self.work.0, &self.workers);
        }
        let tasks = (start..).step_by(task).zip(output.chunks_mut(task));
        self.workers.for_each(
            tasks,
            (&mut self.work.0, product.span()),
            |(start, output), work| {
                blocks(start, output, work, Workers::serial());
            },
        );
    }
}
