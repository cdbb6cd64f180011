//! Convolution in memory, a box of lines at a time.

use wide::bytemuck::cast_slice_mut;

use super::Convolve;
use crate::Result;
use crate::job::method::{
    Arithmetic, Boxes, Inner, Means, Needs, Pairing, Price, Scheme, Sweep, cheapest, gather,
    scatter,
};
use crate::job::sweep::Runner;
use crate::kernel::Buffer;

impl<A: Arithmetic> Convolve<A> {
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

    pub(super) fn lines_scheme(&self, method: Inner, means: &Means) -> Option<Scheme> {
        let price = self.numbers.price(&self.pairing(), method, &means.planner).ok()?;
        let needs = |&lines: &usize| Needs::of(&self.lines_sweep(lines, price), means);
        let lines = cheapest(Boxes::choices(&self.counts()), means, needs)?;
        Some(Scheme::Lines { lines, method })
    }

    pub(super) fn lines_needs(&self, lines: usize, method: Inner, means: &Means) -> Needs {
        let price = self.numbers.price(&self.pairing(), method, &means.planner);
        Needs::of(
            &self.lines_sweep(lines, price.unwrap_or(Price { bytes: usize::MAX, cycles: 0.0 })),
            means,
        )
    }

    /// The samples of each array in a buffer. A square has no use for the second.
    fn box_sizes(&self, boxes: &Boxes) -> [usize; 3] {
        [0, 1, 2].map(|k| if self.square && k == 1 { 0 } else { boxes.elements(&self.shapes[k]) })
    }

    fn lines_sweep(&self, lines: usize, Price { bytes, cycles }: Price) -> Sweep {
        let boxes = &Boxes::new(&self.counts(), lines);
        let line: usize = self.line_sizes(boxes).iter().sum();
        let step_bytes =
            (0..3).filter(|&k| !self.square || k != 1).map(|k| self.bytes(k, boxes)).sum::<u64>();
        Sweep {
            stage: "convolving",
            steps: boxes.len(),
            traffic: step_bytes * boxes.len() as u64,
            piece: boxes.piece(&self.shapes[2]) * size_of::<A::Sample>(),
            buffer: self.box_sizes(boxes).iter().sum::<usize>() * size_of::<A::Sample>(),
            tables: bytes.saturating_add(line * size_of::<A::Sample>()),
            cycles: cycles * (boxes.len() * boxes.lines()) as f64,
            ..Sweep::PLAIN
        }
    }

    pub(super) fn run_lines(&self, lines: usize, method: Inner, runner: &mut Runner) -> Result<()> {
        let (files, planner, boxes) =
            (runner.files, &runner.means.planner, &Boxes::new(&self.counts(), lines));
        let (numbers, pairing) = (&self.numbers, &self.pairing());
        let sweep = self.lines_sweep(lines, numbers.price(pairing, method, planner)?);
        let (mut convolve, sizes) =
            (numbers.convolver(pairing, method, planner)?, self.box_sizes(boxes));
        let [line_a, line_b, line_out] = self.line_sizes(boxes).map(Buffer::zeroed);
        let (mut line_a, mut line_b, mut line_out) = (line_a?, line_b?, line_out?);
        let steps = self.shapes.each_ref().map(|shape| boxes.steps(shape));
        let view = |k: usize, step| boxes.view(step, &self.shapes[k], &self.shapes[k]);
        runner.sweep(
            &sweep,
            &mut |step, buffer, crew| {
                let (a, b) = cast_slice_mut::<_, A::Sample>(buffer).split_at_mut(sizes[0]);
                numbers.input(files.inputs[0], view(0, step)).read(0, a, crew)?;
                numbers.input(files.inputs[1], view(1, step)).read(0, &mut b[..sizes[1]], crew)
            },
            &mut |_, buffer| {
                let (inputs, out) = cast_slice_mut(buffer).split_at_mut(sizes[0] + sizes[1]);
                let (a, b) = inputs.split_at(sizes[0]);
                if boxes.lines() == 1 {
                    return convolve(a, if self.square { a } else { b }, out);
                }
                for line in 0..boxes.lines() {
                    let start = |k: usize| boxes.start(line, &self.shapes[k]);
                    gather(&a[start(0)..], &steps[0], &mut line_a);
                    if !self.square {
                        gather(&b[start(1)..], &steps[1], &mut line_b);
                    }
                    convolve(&line_a, if self.square { &line_a } else { &line_b }, &mut line_out)?;
                    scatter(&line_out, &steps[2], &mut out[start(2)..]);
                }
                Ok(())
            },
            &mut |step, buffer, crew| {
                let out = &cast_slice_mut::<_, A::Sample>(buffer)[sizes[0] + sizes[1]..];
                numbers.output(files.output, view(2, step)).write(0, out, crew)
            },
        )
    }
}
