//! Convolution and correlation: in memory, streamed, or by the matrix algorithm.

use std::marker::PhantomData;

use wide::bytemuck::cast_slice_mut;

use super::linear::{Line, occupied, period};
use super::{Shapes, Task, check_size};
use crate::format::Encoding;
use crate::job::Method;
use crate::job::io::{Sequence, View};
use crate::job::method::{
    Boxes, Inner, Matrix, Means, Needs, Pairing, Problem, Scheme, Stream, Sweep, Work, cheapest,
    gather, scatter,
};
use crate::job::options::{Operation, Options};
use crate::job::prepare::Input;
use crate::job::sweep::{Files, Runner};
use crate::kernel::Buffer;
use crate::{Error, Mode, Result, Sample};

/// Arrays of three are for the two inputs and the output.
pub struct Convolve<S> {
    mode: Mode,
    correlate: bool,
    /// Whether the inputs are one file, and so need one transform.
    square: bool,
    method: Method,
    encoding: Encoding,
    result: Vec<usize>,
    /// The shapes without their trivial axes, and with neighbouring sets of lines as one.
    shapes: [Vec<usize>; 3],
    /// For each of those axes, what becomes of it if it is worked along.
    lines: Vec<Option<Line>>,
    /// The size of a sample in each file.
    stored: [usize; 3],
    sample: PhantomData<S>,
}

impl<S: Sample> Convolve<S> {
    pub fn new(options: &Options, inputs: &[Input]) -> Result<Self> {
        let Shapes { shapes, along } = Shapes::new(inputs, options.axes.as_ref())?;
        let (a, b, mode) = (&shapes[0], &shapes[1], options.mode);
        if mode == Mode::Valid
            && along.iter().any(|&k| a[k] < b[k])
            && along.iter().any(|&k| a[k] > b[k])
        {
            return Err(Error::Invalid(format!(
                "--mode valid needs one input to be at least as long as the other along every \
                 axis, but their shapes are {a:?} and {b:?}"
            )));
        }
        let correlate = options.operation == Operation::Correlate;
        let line = |k: usize| along.contains(&k).then(|| Line::new(a[k], b[k], mode, correlate));
        let result: Vec<usize> =
            (0..a.len()).map(|k| line(k).map_or(a[k].max(b[k]), |l| l.views[2].len)).collect();

        let (mut shapes, mut lines) = (<[Vec<usize>; 3]>::default(), Vec::<Option<Line>>::new());
        let main = along.iter().copied().max_by_key(|&k| a[k].max(b[k]));
        for k in (0..a.len()).filter(|&k| a[k].max(b[k]) > 1 || Some(k) == main) {
            let sides = [a[k], b[k], result[k]];
            let pairs_alike = shapes
                .iter()
                .zip(sides)
                .all(|(shape, side)| (shape.last() == Some(&1)) == (side == 1));
            if line(k).is_none() && matches!(lines.last(), Some(None)) && pairs_alike {
                shapes
                    .iter_mut()
                    .zip(sides)
                    .for_each(|(shape, side)| shape[lines.len() - 1] *= side);
                continue;
            }
            let inner = lines.iter().any(Option::is_some);
            lines.push(line(k).map(|line| if inner { line.padded() } else { line }));
            shapes.iter_mut().zip(sides).for_each(|(shape, side)| shape.push(side));
        }
        let spans = lines
            .iter()
            .zip(&shapes[2])
            .map(|(line, &len)| line.map_or(len, |l| l.padded().views[2].span));
        check_size(&spans.collect::<Vec<_>>())?;

        let stored = |k: usize| inputs[k].description().encoding.bytes();
        Ok(Self {
            mode,
            correlate,
            square: !correlate && inputs[0].is_same_file(&inputs[1]),
            method: options.method,
            encoding: Encoding::of::<S>(),
            result,
            shapes,
            lines,
            stored: [stored(0), stored(1), size_of::<S>()],
            sample: PhantomData,
        })
    }

    /// The same task by `method`, with its result rounded to integers.
    pub fn rounded(self, method: Method) -> Self {
        Self { method, encoding: Encoding::INT64, ..self }
    }

    /// A bound on the base-2 logarithm of the length of any of its transforms.
    pub fn levels(&self) -> f64 {
        self.lines
            .iter()
            .flatten()
            .map(|line| (line.padded().views[0].span as f64).log2() + 2.0)
            .sum()
    }

    /// A bound on the times that periodic continuation repeats a sample.
    pub fn continuation(&self) -> f64 {
        let wraps = matches!(self.mode, Mode::Cyclic | Mode::Negacyclic);
        if wraps { 2_f64.powi(self.lines.iter().flatten().count() as i32) } else { 1.0 }
    }

    /// A bound on the multiplications of the direct method.
    pub fn products(&self) -> f64 {
        let terms =
            self.lines.iter().flatten().map(|line| line.views[0].len.min(line.views[1].len));
        terms.chain(self.result.iter().copied()).map(|len| len as f64).product()
    }

    fn counts(&self) -> Vec<usize> {
        self.lines.iter().zip(&self.shapes[2]).map(|(line, &len)| line.map_or(len, |_| 1)).collect()
    }

    /// The bytes of one array that one of `boxes` takes from its file.
    fn bytes(&self, array: usize, boxes: &Boxes) -> u64 {
        boxes.elements(&self.shapes[array]) as u64 * self.stored[array] as u64
    }
}

/// In memory, a box of lines at a time.
impl<S: Sample> Convolve<S> {
    fn line_shape(&self, array: usize) -> Vec<usize> {
        self.shapes[array]
            .iter()
            .zip(&self.lines)
            .filter_map(|(&len, line)| line.and(Some(len)))
            .collect()
    }

    fn pairing(&self) -> Pairing {
        Pairing {
            a: self.line_shape(0),
            b: self.line_shape(1),
            mode: self.mode,
            correlate: self.correlate,
        }
    }

    /// The samples in a copy of one line of each array; none if a box is one line already.
    fn line_sizes(&self, boxes: &Boxes) -> [usize; 3] {
        [0, 1, 2].map(|k| if boxes.lines() > 1 { self.line_shape(k).iter().product() } else { 0 })
    }

    fn lines_scheme(&self, method: Inner, means: &Means) -> Option<Scheme> {
        let plan = self.pairing().needs::<S>(method, &means.planner).ok()?;
        let needs = |&lines: &usize| Needs::of(&self.lines_sweep(lines, plan), means);
        let lines = cheapest(Boxes::choices(&self.counts()), means, needs)?;
        Some(Scheme::Lines { lines, method })
    }

    /// The samples of each array in a buffer. A square has no use for the second.
    fn box_sizes(&self, boxes: &Boxes) -> [usize; 3] {
        [0, 1, 2].map(|k| if self.square && k == 1 { 0 } else { boxes.elements(&self.shapes[k]) })
    }

    fn lines_sweep(&self, lines: usize, (plan, cycles): (usize, f64)) -> Sweep {
        let boxes = &Boxes::new(&self.counts(), lines);
        let line: usize = self.line_sizes(boxes).iter().sum();
        let step_bytes =
            (0..3).filter(|&k| !self.square || k != 1).map(|k| self.bytes(k, boxes)).sum::<u64>();
        Sweep {
            stage: "convolving",
            steps: boxes.len(),
            traffic: step_bytes * boxes.len() as u64,
            piece: boxes.piece(&self.shapes[2]) * size_of::<S>(),
            buffer: self.box_sizes(boxes).iter().sum::<usize>() * size_of::<S>(),
            tables: plan.saturating_add(line * size_of::<S>()),
            cycles: cycles * (boxes.len() * boxes.lines()) as f64,
            ..Sweep::PLAIN
        }
    }

    fn run_lines(&self, lines: usize, method: Inner, runner: &mut Runner) -> Result<()> {
        let (files, planner, boxes) =
            (runner.files, &runner.means.planner, &Boxes::new(&self.counts(), lines));
        let sweep = self.lines_sweep(lines, self.pairing().needs::<S>(method, planner)?);
        let (mut plan, sizes) = (self.pairing().plan::<S>(method, planner)?, self.box_sizes(boxes));
        let [line_a, line_b, line_out] = self.line_sizes(boxes).map(Buffer::zeroed);
        let (mut line_a, mut line_b, mut line_out) = (line_a?, line_b?, line_out?);
        let steps = self.shapes.each_ref().map(|shape| boxes.steps(shape));
        let view = |k: usize, step| boxes.view(step, &self.shapes[k], &self.shapes[k]);
        runner.sweep(
            &sweep,
            &mut |step, buffer, crew| {
                let (a, b) = cast_slice_mut::<_, S>(buffer).split_at_mut(sizes[0]);
                files.inputs[0].input(view(0, step)).read(0, a, crew)?;
                files.inputs[1].input(view(1, step)).read(0, &mut b[..sizes[1]], crew)
            },
            &mut |_, buffer| {
                let (inputs, out) = cast_slice_mut(buffer).split_at_mut(sizes[0] + sizes[1]);
                let (a, b) = inputs.split_at(sizes[0]);
                if boxes.lines() == 1 {
                    return plan.run(a, if self.square { a } else { b }, out);
                }
                for line in 0..boxes.lines() {
                    let start = |k: usize| boxes.start(line, &self.shapes[k]);
                    gather(&a[start(0)..], &steps[0], &mut line_a);
                    if !self.square {
                        gather(&b[start(1)..], &steps[1], &mut line_b);
                    }
                    plan.run(&line_a, if self.square { &line_a } else { &line_b }, &mut line_out)?;
                    scatter(&line_out, &steps[2], &mut out[start(2)..]);
                }
                Ok(())
            },
            &mut |step, buffer, crew| {
                let out = &cast_slice_mut::<_, S>(buffer)[sizes[0] + sizes[1]..];
                files.output.output(view(2, step)).write(0, out, crew)
            },
        )
    }
}

/// As sequences of frames, a *group* at a time: one line, or all that the last axis interleaves.
impl<S: Sample> Convolve<S> {
    fn channels(&self, array: usize) -> usize {
        let last = self.lines.len() - 1;
        self.lines[last].map_or(self.shapes[array][last], |_| 1)
    }

    fn groups(&self) -> Boxes {
        Boxes::new(&self.counts(), self.channels(2))
    }

    fn frames(&self, array: usize) -> std::ops::Range<usize> {
        occupied(self.lines.iter().flatten().map(|line| line.views[array]))
    }

    fn sequence<'f>(&self, array: usize, group: usize, files: &Files<'f>) -> Sequence<'f, S> {
        let axes = self.groups().axes(group, &self.shapes[array], &self.shapes[array]);
        let axes = axes
            .into_iter()
            .zip(&self.lines)
            .map(|(axis, line)| line.map_or(axis, |l| l.views[array]));
        let (view, len) = (View::new(axes), self.frames(array).end * self.channels(array));
        let Some(input) = files.inputs.get(array) else { return files.output.output(view) };
        let input = input.input(view.negacyclic(self.mode == Mode::Negacyclic)).truncated(len);
        if self.correlate && array == 1 { input.mirrored(self.channels(1)) } else { input }
    }

    /// The stream, and which input is its signal.
    fn stream(&self) -> (Stream, usize) {
        let extent = |k: usize| (self.frames(k).end, self.channels(k));
        let signal = usize::from(extent(0).0 < extent(1).0);
        let groups = self.groups();
        let stream = Stream {
            signal: extent(signal),
            kernel: extent(1 - signal),
            window: self.frames(2),
            bytes: [signal, 2].map(|k| self.bytes(k, &groups)),
            piece: groups.piece(&self.shapes[2]) * size_of::<S>(),
        };
        (stream, signal)
    }

    /// The matrix algorithm's problem, and which input is its first.
    fn problem(&self, spread: bool) -> (Problem, usize) {
        let first = usize::from(self.channels(0) < self.channels(1));
        let same_views = self.lines.iter().flatten().all(|line| line.views[0] == line.views[1]);
        let work = match self.square && same_views {
            true => Work::Square,
            false => Work::Product { channels: self.channels(1 - first) },
        };
        let bytes = [first, 1 - first, 2].map(|k| self.bytes(k, &self.groups()));
        (Problem { channels: self.channels(2), work, bytes, spread }, first)
    }

    fn matrix_scheme(&self, spread: bool, means: &Means) -> Option<Scheme> {
        let period = period(self.frames(0).end, self.frames(1).end, &self.frames(2));
        // One complex number holds two real ones.
        let len = if S::IS_COMPLEX { period } else { period.div_ceil(2) };
        let geometry = self.problem(spread).0.cover::<S::Real>(len, means)?;
        Some(if spread { Scheme::Spread(geometry) } else { Scheme::Matrix(geometry) })
    }
}

impl<S: Sample> Task for Convolve<S> {
    fn shape(&self) -> Vec<usize> {
        self.result.clone()
    }

    fn encoding(&self) -> Encoding {
        self.encoding
    }

    fn identity(&self) -> String {
        let operation = if self.correlate { "correlate" } else { "convolve" };
        let ([a, b, _], counts) = (&self.shapes, self.counts());
        format!("{operation} {a:?} with {b:?}, {}, in {counts:?} lines", self.mode)
    }

    fn choose(&self, means: &Means) -> Option<Vec<Scheme>> {
        let allows = |method| [Method::Auto, method].contains(&self.method);
        let (mut choices, stream) = (Vec::new(), self.stream().0);
        // Over several axes the padding would be taps too, and carry a NaN where it does not belong.
        let has_padding = self.lines.iter().flatten().count() > 1;
        if allows(Method::Direct) {
            choices.extend(self.lines_scheme(Inner::Direct, means));
            choices.extend(stream.choose::<S>(Inner::Direct, means).filter(|_| !has_padding));
        }
        if allows(Method::Overlap) {
            choices.extend(self.lines_scheme(Inner::Overlap, means));
            choices.extend(stream.choose::<S>(Inner::Overlap, means));
        }
        if allows(Method::Fft) {
            choices.extend(self.lines_scheme(Inner::Fft, means));
        }
        if means.ranks > 1 && allows(Method::Fft) {
            choices.extend(self.matrix_scheme(true, means));
        }
        if allows(Method::Disk) {
            choices.extend(self.matrix_scheme(false, means));
        }
        cheapest(choices.into_iter().map(|scheme| vec![scheme]), means, |schemes| {
            self.needs(schemes, means)
        })
    }

    fn needs(&self, schemes: &[Scheme], means: &Means) -> Needs {
        let of_group = match schemes[0] {
            Scheme::Lines { lines, method } => {
                let plan =
                    self.pairing().needs::<S>(method, &means.planner).unwrap_or((usize::MAX, 0.0));
                return Needs::of(&self.lines_sweep(lines, plan), means);
            }
            Scheme::Stream { .. } => self.stream().0.needs::<S>(schemes[0], means),
            Scheme::Matrix(geometry) => self.problem(false).0.needs::<S::Real>(geometry, means),
            Scheme::Spread(geometry) => self.problem(true).0.needs::<S::Real>(geometry, means),
            Scheme::Boxes { .. } | Scheme::Chirp(_) => unreachable!("those are for transforms"),
        };
        of_group.repeated(self.groups().len())
    }

    fn run(&self, schemes: &[Scheme], runner: &mut Runner) -> Result<()> {
        if let Scheme::Lines { lines, method } = schemes[0] {
            return self.run_lines(lines, method, runner);
        }
        for group in 0..self.groups().len() {
            let sequences = [0, 1, 2].map(|array| self.sequence(array, group, runner.files));
            // The methods want the inputs in an order of their own, and convolution commutes.
            let ordered = |first: usize| [first, 1 - first, 2].map(|k| &sequences[k]);

            match schemes[0] {
                Scheme::Matrix(geometry) | Scheme::Spread(geometry) => {
                    let (problem, first) = self.problem(matches!(schemes[0], Scheme::Spread(_)));
                    Matrix { problem, geometry, offset: 0 }.convolve(ordered(first), runner)?;
                }
                Scheme::Stream { .. } => {
                    let (stream, signal) = self.stream();
                    stream.run(schemes[0], ordered(signal), runner)?;
                }
                _ => unreachable!("no other is chosen"),
            }
        }
        Ok(())
    }
}
