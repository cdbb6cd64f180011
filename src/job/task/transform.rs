//! Fourier transforms along any axes, in as few stages as memory allows.
//!
//! A stage takes some axes in memory, a box of lines at a time, or one long axis through the
//! matrix algorithm. Between stages the array is in the scratch, in two places by turns.

use std::marker::PhantomData;
use std::sync::atomic::Ordering::Relaxed;

use wide::bytemuck::cast_slice_mut;

use super::long::Long;
use super::{Shapes, Task, check_size};
use crate::format::Encoding;
use crate::job::io::{Array, Check, PAGE};
use crate::job::method::{Boxes, Means, Needs, Scheme, Sweep, Transformer, cheapest, damaged};
use crate::job::options::Options;
use crate::job::prepare::Input;
use crate::job::sweep::Runner;
use crate::job::{Kind, Method};
use crate::{Complex, Error, Float, Norm, Result};

pub struct Transform<T> {
    real: bool,
    inverse: bool,
    norm: Norm,
    method: Method,
    /// The input's shape, and the size of its samples.
    stored: (Vec<usize>, usize),
    /// The shapes before and after a forward transform.
    signal: Vec<usize>,
    spectrum: Vec<usize>,
    /// In the order of the stages. The axis of a real transform is next to the real data.
    axes: Vec<usize>,
    precision: PhantomData<T>,
}

/// Some of the axes.
pub struct Stage<'t> {
    /// A halved one is last.
    pub axes: Vec<usize>,
    /// Whether it has real data on one side.
    pub real: bool,
    pub inverse: bool,
    pub norm: Norm,
    /// The shape that its input has in its file, and is cut or padded to; and its output's.
    pub stored: &'t [usize],
    pub from: &'t [usize],
    pub to: &'t [usize],
    /// The lengths of the transforms.
    pub lengths: &'t [usize],
    /// The size of a sample in its input and its output.
    pub sizes: [usize; 2],
}

impl<T: Float> Transform<T> {
    pub fn new(kind: Kind, options: &Options, inputs: &[Input]) -> Result<Self> {
        let Shapes { mut shapes, along: mut axes } = Shapes::new(inputs, options.axes.as_ref())?;
        let (stored, encoding) = (shapes.remove(0), inputs[0].description().encoding);
        let (real, inverse, last) = (kind == Kind::Rfft, options.inverse, axes[axes.len() - 1]);
        let refuse = |cause: &str| {
            Err(Error::File { path: inputs[0].source.path().into(), cause: cause.into() })
        };
        if real && !inverse && encoding.is_complex() {
            return refuse(
                "it is complex, but rfft takes real samples; use fft, or --inverse if it is a spectrum",
            );
        }
        if matches!(options.method, Method::Direct | Method::Overlap) {
            return Err(Error::Invalid(format!("a transform has no {} method", options.method)));
        }
        let mut signal = stored.clone();
        signal[last] = match options.length {
            Some(0) => {
                return Err(Error::Invalid("the length of a transform must be at least 1".into()));
            }
            None if real && inverse && stored[last] == 1 => {
                return refuse("a spectrum of one sample does not tell its length; give --length");
            }
            None if real && inverse => 2 * (stored[last] - 1),
            length => length.unwrap_or(stored[last]),
        };
        check_size(&signal)?;
        let mut spectrum = signal.clone();
        if real {
            spectrum[last] = signal[last] / 2 + 1;
        }
        // Neighbouring axes share a stage best, and later ones lie in larger pieces.
        axes.sort_by_key(|&axis| std::cmp::Reverse(axis));
        axes.sort_by_key(|&axis| (axis == last) == (real && inverse));
        let (norm, method, stored) = (options.norm, options.method, (stored, encoding.bytes()));
        Ok(Self {
            real,
            inverse,
            norm,
            method,
            stored,
            signal,
            spectrum,
            axes,
            precision: PhantomData,
        })
    }

    /// The stage that takes `count` axes, after `done` of them.
    fn stage(&self, done: usize, count: usize) -> Stage<'_> {
        let (first, last) = (done == 0, done + count == self.axes.len());
        let real = self.real && if self.inverse { last } else { first };
        let mut axes = self.axes[done..done + count].to_vec();
        if !self.inverse {
            axes.reverse();
        }
        let lengths = if real { &self.signal } else { &self.spectrum };
        let (from, to) =
            if self.inverse { (&self.spectrum, lengths) } else { (lengths, &self.spectrum) };
        let complex = size_of::<Complex<T>>();
        let (stored, size) = if first { (&self.stored.0, self.stored.1) } else { (from, complex) };
        let sizes = [size, if real && self.inverse { complex / 2 } else { complex }];
        Stage {
            axes,
            real,
            inverse: self.inverse,
            norm: self.norm,
            stored,
            from,
            to,
            lengths,
            sizes,
        }
    }

    fn stages<'t>(&'t self, schemes: &'t [Scheme]) -> impl Iterator<Item = (Stage<'t>, Scheme)> {
        schemes.iter().scan(0, |done, &scheme| {
            let count = if let Scheme::Boxes { axes, .. } = scheme { axes } else { 1 };
            *done += count;
            Some((self.stage(*done - count, count), scheme))
        })
    }

    /// Where in the scratch intermediate array `index` starts.
    fn intermediate(&self, index: usize) -> u64 {
        let bytes = self.spectrum.iter().product::<usize>() * size_of::<Complex<T>>();
        index as u64 * bytes.next_multiple_of(PAGE) as u64
    }

    /// Where the tiles start, after the intermediate arrays.
    fn tiles_offset(&self, schemes: &[Scheme]) -> u64 {
        self.intermediate((schemes.len() - 1).min(2))
    }

    fn best_stage(&self, done: usize, count: usize, means: &Means) -> Option<Scheme> {
        let stage = self.stage(done, count);
        let mut choices = Vec::new();
        if self.method == Method::Auto || self.method == Method::Fft && count == self.axes.len() {
            choices.extend(
                Boxes::choices(&stage.counts()).map(|lines| Scheme::Boxes { lines, axes: count }),
            );
        }
        if self.method != Method::Fft && count == 1 {
            choices.extend(Long::<T>::new(&stage).choices(means));
        }
        cheapest(choices, means, |&scheme| stage.needs::<T>(scheme, means))
    }
}

impl<T: Float> Task for Transform<T> {
    fn shape(&self) -> Vec<usize> {
        if self.inverse { &self.signal } else { &self.spectrum }.clone()
    }

    fn encoding(&self) -> Encoding {
        if self.real && self.inverse { Encoding::of::<T>() } else { Encoding::of::<Complex<T>>() }
    }

    fn identity(&self) -> String {
        let (inverse, real) =
            (if self.inverse { "inverse " } else { "" }, if self.real { "r" } else { "" });
        format!("{inverse}{real}fft of {:?} along {:?}, {}", self.signal, self.axes, self.norm)
    }

    fn choose(&self, means: &Means) -> Option<Vec<Scheme>> {
        // The cheapest way to have done each number of axes.
        let mut ways = vec![Some(Vec::new())];
        for end in 1..=self.axes.len() {
            let choices = ways.iter().enumerate().filter_map(|(done, way)| {
                Some([&way.as_ref()?[..], &[self.best_stage(done, end - done, means)?]].concat())
            });
            ways.push(cheapest(choices, means, |schemes| self.needs(schemes, means)));
        }
        ways.pop().flatten()
    }

    fn needs(&self, schemes: &[Scheme], means: &Means) -> Needs {
        let stages = self.stages(schemes).map(|(stage, scheme)| stage.needs::<T>(scheme, means));
        let (needs, arrays) =
            (stages.fold(Needs::default(), Needs::then), self.tiles_offset(schemes));
        Needs { scratch: arrays + needs.scratch, cost: needs.cost + 4.0 * arrays as f64, ..needs }
    }

    fn run(&self, schemes: &[Scheme], runner: &mut Runner) -> Result<()> {
        let files = runner.files;
        let between = |index: usize, tally| Array {
            disk: files.scratch.expect("several stages have a scratch"),
            offset: self.intermediate(index % 2),
            encoding: Encoding::of::<Complex<T>>(),
            transposed: None,
            check: Check::Tally(tally),
        };
        let outcome = self.stages(schemes).enumerate().try_for_each(|(index, (stage, scheme))| {
            let from = if index == 0 { files.inputs[0] } else { between(index - 1, &files.read) };
            let to = if index + 1 == schemes.len() {
                files.output
            } else {
                between(index, &files.written)
            };
            match scheme {
                Scheme::Boxes { lines, .. } => {
                    stage.run::<T>(&Boxes::new(&stage.counts(), lines), [from, to], runner)
                }
                _ => Long::<T>::new(&stage).run(
                    scheme,
                    [from, to],
                    self.tiles_offset(schemes),
                    runner,
                ),
            }
        });
        match files.scratch {
            Some(scratch)
                if outcome.is_ok() && files.read.load(Relaxed) != files.written.load(Relaxed) =>
            {
                Err(damaged(scratch.path()))
            }
            _ => outcome,
        }
    }
}

impl Stage<'_> {
    pub fn counts(&self) -> Vec<usize> {
        (0..self.to.len()).map(|k| if self.axes.contains(&k) { 1 } else { self.to[k] }).collect()
    }

    /// The bytes that one of `boxes` takes from the input, and gives to the output.
    pub fn bytes(&self, boxes: &Boxes) -> [u64; 2] {
        let read = boxes.elements(self.from).min(boxes.elements(self.stored));
        [read as u64 * self.sizes[0] as u64, boxes.elements(self.to) as u64 * self.sizes[1] as u64]
    }

    fn needs<T: Float>(&self, scheme: Scheme, means: &Means) -> Needs {
        match scheme {
            Scheme::Boxes { lines, .. } => {
                Needs::of(&self.sweep::<T>(&Boxes::new(&self.counts(), lines), means), means)
            }
            _ => Long::<T>::new(self).needs(scheme, means),
        }
    }

    /// The bytes of a box's spectrum. In a buffer its real data, if any, comes after that.
    fn spectrum_bytes<T: Float>(&self, boxes: &Boxes) -> usize {
        boxes.elements(if self.inverse { self.from } else { self.to }) * size_of::<Complex<T>>()
    }

    fn sweep<T: Float>(&self, boxes: &Boxes, means: &Means) -> Sweep {
        let reals = if self.real { boxes.elements(self.lengths) } else { 0 };
        Sweep {
            stage: "transforming",
            steps: boxes.len(),
            traffic: self.bytes(boxes).iter().sum::<u64>() * boxes.len() as u64,
            piece: boxes.piece(self.to) * self.sizes[1],
            buffer: self.spectrum_bytes::<T>(boxes) + reals * size_of::<T>(),
            tables: Transformer::<T>::bytes(
                &boxes.shape(self.lengths),
                &self.axes,
                self.real,
                means,
            ),
            ..Sweep::PLAIN
        }
    }

    fn run<T: Float>(
        &self,
        boxes: &Boxes,
        [from, to]: [Array; 2],
        runner: &mut Runner,
    ) -> Result<()> {
        let (sweep, split) =
            (self.sweep::<T>(boxes, runner.means), self.spectrum_bytes::<T>(boxes));
        // A real transform of even length is a complex one of half that.
        let lens =
            self.axes.iter().flat_map(|&axis| [self.lengths[axis], self.lengths[axis].div_ceil(2)]);
        let (planner, shape) = (runner.planner_for::<T>(lens)?, boxes.shape(self.lengths));
        let mut plan = Transformer::<T>::new(&shape, &self.axes, self.real, self.norm, &planner)?;
        runner.sweep(
            &sweep,
            &mut |step, buffer, crew| {
                let (view, (spectrum, reals)) =
                    (boxes.view(step, self.stored, self.from), buffer.split_at_mut(split));
                match self.real && !self.inverse {
                    true => from.input::<T>(view).read(0, cast_slice_mut(reals), crew),
                    false => from.input::<Complex<T>>(view).read(0, cast_slice_mut(spectrum), crew),
                }
            },
            &mut |_, buffer| {
                let (spectrum, reals) = buffer.split_at_mut(split);
                plan.run(cast_slice_mut(spectrum), cast_slice_mut(reals), self.inverse)
            },
            &mut |step, buffer, crew| {
                let (view, (spectrum, reals)) =
                    (boxes.view(step, self.to, self.to), buffer.split_at_mut(split));
                match self.real && self.inverse {
                    true => to.output::<T>(view).write(0, cast_slice_mut(reals), crew),
                    false => to.output::<Complex<T>>(view).write(0, cast_slice_mut(spectrum), crew),
                }
            },
        )
    }
}
