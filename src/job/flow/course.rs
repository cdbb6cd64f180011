//! Whether a job can flow, and with which blocks and buffers.

use std::ops::Range;

use crate::convolution::{Design, Window};
use crate::format::{Description, Encoding, is_pipe};
use crate::job::decide::{default_memory, overhead};
use crate::job::input::{Input, Named, Samples};
use crate::job::io::with_sample;
use crate::job::options::{Operation, Options};
use crate::job::prepare::{bytes, explained};
use crate::job::task::{Shapes, window};
use crate::job::{Method, Plan, output};
use crate::{Mode, Result, Sample};

/// A round has about this many samples, unless a block is longer: enough to fill a pipe.
const ROUND: usize = 16 << 10;
/// What the reader and the writer hold, and a crew that reads the kernel.
const BUFFERS: usize = 768 << 10;

/// How a flow will go.
pub struct Course {
    pub plan: Plan,
    pub(super) samples: Samples,
    pub(super) output: Description,
    /// None for a conversion.
    pub(super) design: Option<Design>,
    /// The frames of a round, and those of the output if they are known.
    pub(super) round: usize,
    pub(super) frames: Option<usize>,
}

pub fn channels(file: &Description) -> usize {
    file.shape.get(1).copied().unwrap_or(1)
}

impl Course {
    /// The input to stream, if the job has a pipe and its options allow that.
    pub fn signal(options: &Options) -> Option<usize> {
        let in_order = match options.operation {
            Operation::Transform(_) => false,
            Operation::Convert => true,
            Operation::Convolve | Operation::Correlate => {
                matches!(options.mode, Mode::Full | Mode::Same | Mode::Valid)
                    && !matches!(options.method, Method::Fft | Method::Disk)
                    && options.modulus.is_none()
            }
        };
        let commutes = options.operation == Operation::Convolve
            && options.mode != Mode::Same
            && !options.resample;
        let piped = options.inputs.iter().position(is_pipe).filter(|&k| k == 0 || commutes);
        piped.or(is_pipe(&options.output).then_some(0)).filter(|_| in_order && !options.normalize)
    }

    /// The course for a signal of `frames`, unless it is no recording or the kernel does not fit.
    pub fn new(
        options: &Options,
        (signal, frames): (Named, Option<usize>),
        kernel: Option<&Input>,
    ) -> Result<Option<Self>> {
        let index = Self::signal(options).expect("it has a signal");
        let mut inputs = Vec::from_iter(kernel.map(Input::named));
        inputs.insert(index, signal);
        if !inputs.iter().any(|input| input.file.framed) || frames == Some(0) {
            return Ok(None);
        }
        let shapes =
            Shapes::new(&inputs, options.axes.as_ref()).map_err(|e| explained(e, &inputs))?.shapes;
        let outputs = shapes.iter().filter_map(|shape| shape.get(1).copied()).max();
        let samples = Samples::new(options, &inputs);
        let computed = with_sample!(samples.single, samples.complex, S => Encoding::of::<S>());
        let (taps, kernels) =
            kernel.map_or((1, 0), |k| (k.file.elements() / channels(&k.file), channels(&k.file)));

        let (width, size) = (outputs.unwrap_or(1), computed.bytes());
        let round = |design: Option<&Design>| {
            let block = design.map_or(1, |design| design.step);
            (ROUND / width / block).max(1) * block
        };
        let memory = |design: Option<&Design>| {
            let held =
                round(design) * (2 * width + 1) + (round(design) + taps) * channels(signal.file);
            let kernel =
                kernels * design.map_or(0, |design| design.bytes) + (kernels + 1) * taps * size;
            overhead(&options.planner) + (held * size + kernel + BUFFERS) as u64
        };
        let (cap, mut design) = (options.memory.unwrap_or_else(default_memory), None);
        if kernel.is_some() {
            let designs =
                with_sample!(samples.single, samples.complex, S => designs::<S>(options, taps))?;
            design = designs.into_iter().find(|design| memory(Some(design)) <= cap);
        }
        if design.is_some() != kernel.is_some() || memory(design.as_ref()) > cap {
            return Ok(None);
        }

        let kept = frames.map(|frames| kept(frames, kernel, options.mode).len());
        let shape = Vec::from_iter([kept.unwrap_or(0)].into_iter().chain(outputs));
        let output = output::describe(options, &inputs, shape, computed)
            .map_err(|e| explained(e, &inputs))?;
        let read = frames.unwrap_or(0) * channels(signal.file) * signal.file.encoding.bytes();
        let written = kept.map_or(0, |_| bytes(&output));
        let round = round(design.as_ref());
        let plan = Plan {
            method: match design.as_ref().map(|design| design.method) {
                Some(crate::Method::Overlap) => Method::Overlap,
                _ => Method::Direct,
            },
            layout: format!("in order, {round} frames at a time"),
            backend: options.planner.backend()?,
            threads: options.planner.threads(),
            ranks: 1,
            shape: output.shape.clone(),
            encoding: output.encoding,
            memory: memory(design.as_ref()),
            scratch: 0,
            output: written,
            traffic: read as u64 + written,
            resumed: false,
            notes: output::notes(options, &inputs, &output),
            warnings: output::warnings(options, &inputs, &output),
        };
        Ok(Some(Self { plan, samples, output, design, round, frames: kept }))
    }
}

/// The frames of the full result that a signal of `frames` gives.
pub fn kept(frames: usize, kernel: Option<&Input>, mode: Mode) -> Range<usize> {
    kernel
        .map_or(0..frames, |k| window(frames, k.file.elements() / channels(&k.file), k.lead, mode))
}

/// The ways to slide `taps` along a long signal, cheapest first. Longer blocks than these would
/// save little, and hold the output back.
fn designs<S: Sample>(options: &Options, taps: usize) -> Result<Vec<Design>> {
    let signal = taps.saturating_mul(1024).max(1 << 24);
    let mut designs = Design::all::<S>(
        &options.planner,
        signal,
        taps,
        Window::new(signal, taps, Mode::Full, false),
    )?;
    designs.retain(|design| match design.method {
        crate::Method::Direct => options.method != Method::Overlap,
        crate::Method::Overlap => {
            options.method != Method::Direct && design.step <= ROUND.max(3 * taps)
        }
        _ => false,
    });
    // The direct method always fits, but with a long kernel it would never end.
    let best = designs.first().map_or(0.0, |design| design.cost);
    designs.retain(|design| design.cost <= 8.0 * best);
    Ok(designs)
}
