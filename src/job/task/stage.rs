//! One stage of a transform: some of its axes, in memory, a box of lines at a time.

use super::long::Long;
use crate::job::Kind;
use crate::job::io::{Array, Value};
use crate::job::method::{Boxes, Means, Needs, Scheme, Sweep, Transformer};
use crate::job::sweep::Runner;
use crate::{Norm, Result};

pub struct Stage {
    pub kind: Kind,
    pub inverse: bool,
    pub norm: Norm,
    pub rate: f64,
    /// A halved one is last.
    pub axes: Vec<usize>,
    /// The shape that its input has in its file, and the size of a sample there.
    pub stored: (Vec<usize>, usize),
    /// The shape that its input is cut or padded to, and its output's.
    pub from: Vec<usize>,
    pub to: Vec<usize>,
    /// The types of its input and its output.
    pub values: [Value; 2],
}

impl Stage {
    pub fn counts(&self) -> Vec<usize> {
        (0..self.to.len()).map(|k| if self.axes.contains(&k) { 1 } else { self.to[k] }).collect()
    }

    /// The shape that has the lengths of the transforms.
    pub fn lengths(&self) -> &[usize] {
        if self.inverse { &self.to } else { &self.from }
    }

    pub fn is_single(&self) -> bool {
        matches!(self.values[0], Value::Float { single: true, .. })
    }

    /// The same stage, by the matrix algorithm.
    pub fn long(&self) -> Long<'_> {
        Long::new(self)
    }

    /// The bytes that one of `boxes` takes from the input, and gives to the output.
    pub fn bytes(&self, boxes: &Boxes) -> [u64; 2] {
        let read = boxes.elements(&self.from).min(boxes.elements(&self.stored.0));
        [
            read as u64 * self.stored.1 as u64,
            boxes.elements(&self.to) as u64 * self.values[1].size() as u64,
        ]
    }

    pub fn needs(&self, scheme: Scheme, means: &Means) -> Needs {
        match scheme {
            Scheme::Boxes { lines, .. } => {
                Needs::of(&self.sweep(&Boxes::new(&self.counts(), lines), means), means)
            }
            _ => self.long().needs(scheme, means),
        }
    }

    /// The bytes of a box's input, and of its output unless that takes the input's place.
    fn sizes(&self, boxes: &Boxes) -> [usize; 2] {
        let apart = self.kind == Kind::Rfft || self.kind.is_chirp();
        let output = if apart { boxes.elements(&self.to) * self.values[1].size() } else { 0 };
        [boxes.elements(&self.from) * self.values[0].size(), output]
    }

    fn transformer(&self, boxes: &Boxes) -> Transformer<'_> {
        let Self { kind, inverse, norm, rate, values: [value, _], .. } = *self;
        Transformer {
            kind,
            inverse,
            norm,
            shape: boxes.shape(self.lengths()),
            axes: &self.axes,
            value,
            rate,
        }
    }

    fn sweep(&self, boxes: &Boxes, means: &Means) -> Sweep {
        let [input, output] = self.sizes(boxes);
        Sweep {
            stage: "transforming",
            steps: boxes.len(),
            traffic: self.bytes(boxes).iter().sum::<u64>() * boxes.len() as u64,
            piece: boxes.piece(&self.to) * self.values[1].size(),
            buffer: input.next_multiple_of(64) + output,
            tables: self.transformer(boxes).bytes(&means.planner),
            ..Sweep::PLAIN
        }
    }

    pub fn run(&self, lines: usize, [from, to]: [Array; 2], runner: &mut Runner) -> Result<()> {
        let boxes = &Boxes::new(&self.counts(), lines);
        let (sweep, [input, output]) = (self.sweep(boxes, runner.means), self.sizes(boxes));
        // A real transform of even length is a complex one of half that.
        let lens =
            self.axes.iter().map(|&axis| self.lengths()[axis]).flat_map(|n| [n, n.div_ceil(2)]);
        let planner = match self.is_single() {
            // With only one step there is nothing to resume, and no choice to hold to.
            _ if runner.needs.rounds == 1 => runner.means.planner.clone(),
            true => runner.planner_for::<f32>(lens)?,
            false => runner.planner_for::<f64>(lens)?,
        };
        let mut transform = self.transformer(boxes).plan(&planner)?;
        let result = if output == 0 { 0 } else { sweep.buffer - output };
        runner.sweep(
            &sweep,
            &mut |step, buffer, crew| {
                self.values[0].read(
                    from,
                    boxes.view(step, &self.stored.0, &self.from),
                    buffer,
                    crew,
                )
            },
            &mut |_, buffer| {
                let (from, to) = buffer.split_at_mut(sweep.buffer - output);
                transform(&mut from[..input], to)
            },
            &mut |step, buffer, crew| {
                self.values[1].write(
                    to,
                    boxes.view(step, &self.to, &self.to),
                    &mut buffer[result..],
                    crew,
                )
            },
        )
    }
}
