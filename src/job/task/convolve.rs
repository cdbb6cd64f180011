//! Convolution and correlation: in memory, streamed, or by the matrix algorithm.

use super::linear::{Line, occupied, period};
use super::{Shapes, Task, check_size};
use crate::format::Encoding;
use crate::job::Method;
use crate::job::input::Input;
use crate::job::io::{Sequence, View};
use crate::job::method::{
    Arithmetic, Boxes, Inner, Matrix, Means, Needs, Problem, Scheme, Stream, Work, cheapest,
};
use crate::job::options::{Operation, Options};
use crate::job::sweep::{Files, Runner};
use crate::planner::checked_power_of_two;
use crate::{Error, Mode, Result};

/// Arrays of three are for the two inputs and the output.
pub struct Convolve<A> {
    pub(super) numbers: A,
    pub(super) mode: Mode,
    pub(super) correlate: bool,
    /// Whether the inputs are one file, and so need one transform.
    pub(super) square: bool,
    /// The frames of ringing at each end of a second input that has been resampled.
    lead: usize,
    method: Method,
    result: Vec<usize>,
    /// The shapes without their trivial axes, and with neighbouring sets of lines as one.
    pub(super) shapes: [Vec<usize>; 3],
    /// For each of those axes, what becomes of it if it is worked along.
    pub(super) lines: Vec<Option<Line>>,
    /// The size of a sample in each file.
    stored: [usize; 3],
}

impl<A: Arithmetic> Convolve<A> {
    pub fn new(numbers: A, options: &Options, inputs: &[Input]) -> Result<Self> {
        let named = [inputs[0].named(), inputs[1].named()];
        let Shapes { shapes, along } = Shapes::new(&named, options.axes.as_ref())?;
        let (a, b, mode, lead) = (&shapes[0], &shapes[1], options.mode, inputs[1].lead);
        if mode == Mode::Dyadic {
            if !matches!(options.method, Method::Auto | Method::Fft) {
                return Err(Error::Usage(format!(
                    "--mode dyadic has no {} method",
                    options.method
                )));
            }
            for &k in &along {
                let longer = &inputs[usize::from(a[k] < b[k])];
                checked_power_of_two("--mode dyadic", a[k].max(b[k]))
                    .map_err(|e| longer.refusal(e.to_string()))?;
            }
        }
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
        let line =
            |k: usize| along.contains(&k).then(|| Line::new(a[k], b[k], lead, mode, correlate));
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

        let stored = |k: usize| inputs[k].file.encoding.bytes();
        Ok(Self {
            numbers,
            mode,
            correlate,
            square: !correlate && inputs[0].is_same_file(&inputs[1]),
            method: options.method,
            lead,
            result,
            shapes,
            lines,
            stored: [stored(0), stored(1), size_of::<A::Sample>()],
        })
    }

    pub(super) fn counts(&self) -> Vec<usize> {
        self.lines.iter().zip(&self.shapes[2]).map(|(line, &len)| line.map_or(len, |_| 1)).collect()
    }

    /// The bytes of one array that one of `boxes` takes from its file.
    pub(super) fn bytes(&self, array: usize, boxes: &Boxes) -> u64 {
        boxes.elements(&self.shapes[array]) as u64 * self.stored[array] as u64
    }
}

/// As sequences of frames, a *group* at a time: one line, or all that the last axis interleaves.
impl<A: Arithmetic> Convolve<A> {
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

    fn sequence<'f>(
        &self,
        array: usize,
        group: usize,
        files: &Files<'f>,
    ) -> Sequence<'f, A::Sample> {
        let axes = self.groups().axes(group, &self.shapes[array], &self.shapes[array]);
        let axes = axes
            .into_iter()
            .zip(&self.lines)
            .map(|(axis, line)| line.map_or(axis, |l| l.views[array]));
        let (view, len) = (View::new(axes), self.frames(array).end * self.channels(array));
        let Some(&input) = files.inputs.get(array) else {
            return self.numbers.output(files.output, view);
        };
        let input = self
            .numbers
            .input(input, view.negacyclic(self.mode == Mode::Negacyclic))
            .truncated(len);
        match self.correlate && array == 1 {
            true => input.mirrored(self.channels(1)).after_reading(|_, block| A::conjugate(block)),
            false => input,
        }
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
            piece: groups.piece(&self.shapes[2]) * size_of::<A::Sample>(),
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
        (
            Problem {
                entry: self.numbers.entry(),
                channels: self.channels(2),
                work,
                bytes,
                spread,
            },
            first,
        )
    }

    fn matrix_scheme(&self, spread: bool, means: &Means) -> Option<Scheme> {
        let (a, b) = (self.frames(0).end, self.frames(1).end);
        let len = self.numbers.entries(a + b - 1, period(a, b, &self.frames(2)));
        let geometry = self.problem(spread).0.cover(len, means)?;
        Some(if spread { Scheme::Spread(geometry) } else { Scheme::Matrix(geometry) })
    }
}

impl<A: Arithmetic> Task for Convolve<A> {
    fn shape(&self) -> Vec<usize> {
        self.result.clone()
    }

    fn encoding(&self) -> Encoding {
        self.numbers.encoding()
    }

    fn identity(&self) -> String {
        let operation = if self.correlate { "correlate" } else { "convolve" };
        let ([a, b, _], counts) = (&self.shapes, self.counts());
        let numbers = self.numbers.identity();
        format!("{operation} {a:?} with {b:?}, {}, in {counts:?} lines{numbers}", self.mode)
    }

    fn choose(&self, means: &Means) -> Option<Vec<Scheme>> {
        let allows = |method| [Method::Auto, method].contains(&self.method);
        if self.mode == Mode::Dyadic {
            return self.lines_scheme(Inner::Fft, means).map(|scheme| vec![scheme]);
        }
        let (mut choices, stream) = (Vec::new(), self.stream().0);
        let has_padding = self.lines.iter().flatten().count() > 1;
        for (method, inner) in [
            (Method::Direct, Inner::Direct),
            (Method::Overlap, Inner::Overlap),
            (Method::Fft, Inner::Fft),
        ] {
            let streams = match inner {
                // Over several axes the padding would be taps too, and carry a NaN where it does
                // not belong; and the sums that land in it are not kept, but could overflow.
                Inner::Direct => !has_padding,
                Inner::Overlap => !(has_padding && self.numbers.may_overflow()),
                // The plans for lines know only the windows of the modes.
                Inner::Fft => self.lead > 0,
            };
            if allows(method) && self.lead == 0 {
                choices.extend(self.lines_scheme(inner, means));
            }
            if allows(method) && streams {
                choices.extend(stream.choose(&self.numbers, inner, means));
            }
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
            Scheme::Lines { lines, method } => return self.lines_needs(lines, method, means),
            Scheme::Stream { .. } => self.stream().0.needs(&self.numbers, schemes[0], means),
            Scheme::Matrix(geometry) => self.problem(false).0.needs(geometry, means),
            Scheme::Spread(geometry) => self.problem(true).0.needs(geometry, means),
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
                    self.numbers.multiply(
                        &Matrix { problem, geometry, offset: 0 },
                        ordered(first),
                        runner,
                    )?;
                }
                Scheme::Stream { .. } => {
                    let (stream, signal) = self.stream();
                    stream.run(&self.numbers, schemes[0], ordered(signal), runner)?;
                }
                _ => unreachable!("no other is chosen"),
            }
        }
        Ok(())
    }
}
