//! A transform of one line, applied along some axes of an array in C order.
//!
//! Along the last axis the lines lie in place. Along another they are columns, which go through
//! scratch a panel at a time, transposed.

use std::sync::Arc;

use wide::bytemuck::Pod;

use super::{batch, check_axes, check_len};
use crate::kernel::{Grid, Io, RowKernels, Scratch, View, probe, transpose_panel, whole_lines};
use crate::planner::checked_shape;
use crate::strategy::Workers;
use crate::{Norm, Planner, Result};

/// How many bytes of short lines a thread takes at a time.
const TASK: usize = 64 << 10;
/// Threads work on lines of their own while each needs no more bytes of scratch than this.
const PRIVATE: usize = 4 << 20;

/// How to run a line.
#[derive(Clone, Copy)]
pub(crate) struct Way {
    pub(super) inverse: bool,
    /// The norm's factor, for the line's [`points`](Line::points).
    pub(super) scale: f64,
    /// Whether a cosine or sine transform weighs its ends so as to be orthogonal.
    pub(super) orthogonal: bool,
}

/// A transform of one line, with its tables.
pub(crate) trait Line<E>: Send + Sync {
    /// The length of its input.
    fn len(&self) -> usize;
    /// The length of its output. If that differs, it is never run in place.
    fn output_len(&self) -> usize {
        self.len()
    }
    /// What an unscaled round trip multiplies by.
    fn points(&self) -> usize {
        self.len()
    }
    fn scratch(&self, threads: usize) -> usize;
    fn recipe(&self) -> String;
    fn run(&self, io: Io<'_, E>, scratch: &mut [E], way: Way, workers: &Workers);
}

#[derive(Clone)]
struct Axis<E: 'static> {
    line: Arc<dyn Line<E>>,
    /// The lengths of a line before and after the forward transform.
    lens: [usize; 2],
    /// The distance between the elements of a line, and how many such columns make a panel.
    width: usize,
    panel: usize,
    /// The scratch of a thread that has lines of its own.
    each: usize,
    /// Forward and inverse.
    ways: [Way; 2],
    kernels: Option<&'static RowKernels<E>>,
}

impl<E: Pod + Send + Sync> Axis<E> {
    /// The distance between the lines of a panel; the gap keeps them out of one cache set.
    fn pitch(len: usize) -> usize {
        whole_lines::<E>(len) + whole_lines::<E>(1)
    }

    /// The scratch for the two sides of a panel, of which the second may not be needed.
    fn panels(&self) -> [usize; 2] {
        let size = self.panel * Self::pitch(self.lens[0].max(self.lens[1]));
        [self.width > 1, self.width > 1 && self.lens[0] != self.lens[1]]
            .map(|used| usize::from(used) * size)
    }

    fn shared_scratch(&self, threads: usize) -> usize {
        let line = whole_lines::<E>(self.line.scratch(threads));
        self.panels().into_iter().fold(line, usize::saturating_add)
    }

    fn is_private(&self) -> bool {
        self.each <= PRIVATE / size_of::<E>()
    }

    /// Transforms whole blocks: matrices whose columns are lines.
    fn run(&self, io: Io<'_, E>, scratch: &mut [E], inverse: bool, workers: &Workers) {
        let (way, [from, to]) = (self.ways[usize::from(inverse)], self.lens);
        let [from, to] = if inverse { [to, from] } else { [from, to] };
        let workers = workers.for_len::<E>(io.len());
        // Either the threads take lines of their own, or they share each line.
        let many = self.is_private() && io.len() / from / self.panel >= workers.threads();
        let (outer, inner, each) = match many {
            true => (workers, Workers::serial(), self.each),
            false => (Workers::serial(), workers.for_len::<E>(from), scratch.len()),
        };
        if self.width == 1 {
            let count = TASK.div_ceil(from * size_of::<E>());
            return outer.for_each(
                lines(io, [count * from, count * to]),
                (scratch, each),
                |io, scratch| {
                    lines(io, [from, to]).for_each(|io| self.line.run(io, scratch, way, inner));
                },
            );
        }
        let (width, panel) = (self.width, self.panel);
        let panels = lines(io, [from * width, to * width]).flat_map(move |io| {
            let (input, output) = match io {
                Io::InPlace(data) => (None, data),
                Io::Apart(input, output) => (Some(input), output),
            };
            let mut rest = Grid::new(output, to, width);
            (1..=width.div_ceil(panel))
                .map(move |end| (input, rest.split_to(width.min(end * panel))))
        });
        outer.for_each(panels, (scratch, each), |(input, mut output), scratch| {
            let columns = output.columns();
            let (first, scratch) = scratch.split_at_mut(self.panels()[0]);
            let (second, scratch) = scratch.split_at_mut(self.panels()[1]);
            let (count, pitch) = (columns.len(), first.len() / panel);
            let input =
                input.map_or(output.view(), |input| View::new(input, from, width).columns(columns));
            transpose_panel(
                self.kernels,
                input,
                &mut Grid::new(first, count, pitch).split_to(from),
            );
            for start in (0..count).map(|line| line * pitch) {
                let io = match from == to {
                    true => Io::InPlace(&mut first[start..][..to]),
                    false => Io::Apart(&first[start..][..from], &mut second[start..][..to]),
                };
                self.line.run(io, scratch, way, inner);
            }
            let done = if from == to { first } else { second };
            transpose_panel(
                self.kernels,
                View::new(done, count, pitch).columns(0..to),
                &mut output,
            );
        });
    }
}

/// Consecutive pieces of both ends, of `lens` elements; the last may be shorter.
fn lines<E>(io: Io<'_, E>, lens: [usize; 2]) -> impl Iterator<Item = Io<'_, E>> {
    let (mut inputs, output) = match io {
        Io::InPlace(data) => ([].chunks(1), data),
        Io::Apart(input, output) => (input.chunks(lens[0]), output),
    };
    output.chunks_mut(lens[1]).map(move |output| match inputs.next() {
        Some(input) => Io::Apart(input, output),
        None => Io::InPlace(output),
    })
}

#[derive(Clone)]
pub(crate) struct Separable<E: Pod> {
    /// The number of elements in an array, before and after the forward transform.
    pub(super) lens: [usize; 2],
    pub(super) shape: Vec<usize>,
    /// Innermost first.
    axes: Vec<Axis<E>>,
    /// Whether the ends are weighed, if that is not left to the norm.
    orthogonal: Option<bool>,
    scratch: Scratch<E>,
    workers: Workers,
}

impl<E: Pod + Send + Sync> Separable<E> {
    /// `line(n)` makes the transform for an axis of length n; one that changes the length must be
    /// the only one. `kernels` serve to transpose.
    pub(super) fn new(
        planner: &Planner,
        (shape, axes): (&[usize], &[usize]),
        kernels: Option<&'static RowKernels<E>>,
        line: impl Fn(usize) -> Result<Arc<dyn Line<E>>>,
    ) -> Result<Self> {
        let len = checked_shape::<f32>(shape)?;
        check_axes(shape, axes)?;
        let mut all: Vec<Axis<E>> = Vec::new();
        for axis in (0..shape.len()).rev().filter(|axis| axes.contains(axis)) {
            probe::<E>(shape[axis])?;
            let known = all.iter().find(|known| known.lens[0] == shape[axis]);
            let line = known.map_or_else(|| line(shape[axis]), |known| Ok(known.line.clone()))?;
            let (lens, width) =
                ([line.len(), line.output_len()], shape[axis + 1..].iter().product());
            // Two cache lines of each row, while such a panel stays in L2.
            let wide = 2 * whole_lines::<E>(1);
            let panel = if lens[0] <= 2048 { wide } else { wide / 2 }.min(width);
            let ways = [false, true].map(|inverse| Way { inverse, scale: 1.0, orthogonal: false });
            let axis = Axis { line, lens, width, panel, each: 0, ways, kernels };
            all.push(Axis { each: axis.shared_scratch(1), ..axis });
        }
        let threads = planner.threads();
        let needs = all.iter().map(|axis| {
            axis.shared_scratch(threads).max(if axis.is_private() {
                axis.each * threads
            } else {
                0
            })
        });
        let scratch = Scratch::new(needs.max().unwrap_or(0))?;
        let output = all
            .first()
            .map_or(Ok(len), |axis| checked_shape::<f32>(&[len / axis.lens[0], axis.lens[1]]))?;
        let workers = planner.workers.clone();
        let plan = Self {
            lens: [len, output],
            shape: shape.to_vec(),
            axes: all,
            orthogonal: None,
            scratch,
            workers,
        };
        Ok(plan.with_norm(Norm::default()))
    }

    pub(crate) fn with_norm(mut self, norm: Norm) -> Self {
        for axis in &mut self.axes {
            for (way, scale) in axis.ways.iter_mut().zip(norm.factors(axis.line.points())) {
                (way.scale, way.orthogonal) =
                    (scale, self.orthogonal.unwrap_or(norm == Norm::Ortho));
            }
        }
        self
    }

    pub(super) fn with_orthogonal(mut self, orthogonal: bool) -> Self {
        self.axes
            .iter_mut()
            .flat_map(|axis| &mut axis.ways)
            .for_each(|way| way.orthogonal = orthogonal);
        Self { orthogonal: Some(orthogonal), ..self }
    }

    /// The recipes of the axes, outermost first.
    pub(super) fn recipe(&self) -> String {
        Vec::from_iter(self.axes.iter().rev().map(|axis| axis.line.recipe())).join(" × ")
    }

    /// Transforms a batch of arrays.
    #[inline]
    pub(crate) fn run(&mut self, mut io: Io<'_, E>, inverse: bool) -> Result<()> {
        let (from, to) = (self.lens[usize::from(inverse)], self.lens[usize::from(!inverse)]);
        let count = batch(io.len(), from)?;
        check_len("the output", io.output().len(), count.saturating_mul(to))?;
        match &self.axes[..] {
            [axis] if count == 1 && self.lens[0] == axis.lens[0] => {
                let (way, workers) =
                    (axis.ways[usize::from(inverse)], self.workers.for_len::<E>(from));
                axis.line.run(io, &mut self.scratch.0, way, workers);
            }
            _ => self.run_axes(io, inverse),
        }
        Ok(())
    }

    /// An inverse takes the axes in reverse, since the integer Haar transforms do not commute.
    fn run_axes(&mut self, mut io: Io<'_, E>, inverse: bool) {
        if let (Io::Apart(input, output), []) = (&mut io, &self.axes[..]) {
            output.copy_from_slice(input);
        }
        for index in 0..self.axes.len() {
            let axis = &self.axes[if inverse { self.axes.len() - 1 - index } else { index }];
            let io = if index == 0 { io.reborrow() } else { Io::InPlace(io.output()) };
            axis.run(io, &mut self.scratch.0, inverse, &self.workers);
        }
    }
}
