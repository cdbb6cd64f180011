//! Transforms along any axes, in as few stages as memory allows.
//!
//! A stage takes some axes in memory, a box of lines at a time, or one long axis of a Fourier
//! transform through the matrix algorithm. Between stages the array is in the scratch, in two
//! places by turns.

use std::sync::atomic::Ordering::Relaxed;

use super::stage::Stage;
use super::{Shapes, Task, check_size, exact};
use crate::format::Encoding;
use crate::job::input::Input;
use crate::job::io::{Array, Check, PAGE, Value};
use crate::job::method::{Boxes, Means, Needs, Scheme, cheapest, damaged};
use crate::job::options::Options;
use crate::job::sweep::Runner;
use crate::job::{Kind, Method};
use crate::modular::root_of_unity;
use crate::planner::checked_power_of_two;
use crate::{DctType, Error, Norm, Result};

pub struct Transform {
    kind: Kind,
    inverse: bool,
    norm: Norm,
    method: Method,
    rate: f64,
    /// The input's shape, and the size of its samples.
    stored: (Vec<usize>, usize),
    /// The shapes and types before and after a forward transform.
    signal: (Vec<usize>, Value),
    spectrum: (Vec<usize>, Value),
    /// In the order of the stages. The axis that `rfft` halves is next to the real data.
    axes: Vec<usize>,
}

impl Transform {
    pub fn new(kind: Kind, options: &Options, input: &Input, single: bool) -> Result<Self> {
        let Shapes { mut shapes, along: mut axes } =
            Shapes::new(&[input.named()], options.axes.as_ref())?;
        let (stored, encoding) = (shapes.remove(0), input.file.encoding);
        let (halves, inverse, last) = (kind == Kind::Rfft, options.inverse, axes[axes.len() - 1]);
        if halves && !inverse && encoding.is_complex() {
            return Err(input.refusal(
                "it is complex, but rfft takes real samples; use fft, or --inverse if it is a spectrum",
            ));
        }
        check_options(kind, options)?;
        let mut signal = stored.clone();
        signal[last] = match options.length {
            None if halves && inverse && stored[last] == 1 => {
                return Err(input
                    .refusal("a spectrum of one sample does not tell its length; give --length"));
            }
            None if halves && inverse => 2 * (stored[last] - 1),
            length => length.unwrap_or(stored[last]),
        };
        let mut spectrum = signal.clone();
        for &axis in &axes {
            match kind {
                Kind::Rfft if axis == last => spectrum[axis] = signal[axis] / 2 + 1,
                Kind::Dct(DctType::I) if signal[axis] == 1 => {
                    return Err(input.refusal("dct1 needs a length of at least 2, not 1"));
                }
                Kind::Walsh(_) | Kind::Slant(_) | Kind::Haar(_) => {
                    let advice =
                        if axis == last { "; --length cuts or pads the input" } else { "" };
                    checked_power_of_two(&kind.to_string(), signal[axis])
                        .map_err(|e| input.refusal(format!("{e}{advice}")))?;
                }
                _ => spectrum[axis] = kind.points().unwrap_or(signal[axis]),
            }
        }
        check_size(&Vec::from_iter(signal.iter().zip(&spectrum).map(|(&n, &m)| n.max(m))))?;
        let float = |complex| Value::Float { single, complex };
        let values = match kind {
            Kind::Ntt { modulus } => {
                exact::check_modular(modulus, std::slice::from_ref(input), options)?;
                for &axis in &axes {
                    root_of_unity(signal[axis], modulus)
                        .map_err(|e| input.refusal(e.to_string()))?;
                }
                [Value::Residue(modulus); 2]
            }
            _ if kind.is_real() => [float(encoding.is_complex()); 2],
            _ => [float(!halves), float(true)],
        };
        // Neighbouring axes share a stage best, and later ones lie in larger pieces.
        axes.sort_by_key(|&axis| std::cmp::Reverse(axis));
        axes.sort_by_key(|&axis| (axis == last) == (halves && inverse));
        Ok(Self {
            kind,
            inverse,
            norm: options.norm,
            method: options.method,
            rate: input.file.sample_rate.or(options.rate).unwrap_or(2.0),
            stored: (stored, encoding.bytes()),
            signal: (signal, values[0]),
            spectrum: (spectrum, values[1]),
            axes,
        })
    }

    /// The shape and type of the array once `done` axes are transformed.
    fn after(&self, done: usize) -> (Vec<usize>, Value) {
        let (from, to) = if self.inverse {
            (&self.spectrum, &self.signal)
        } else {
            (&self.signal, &self.spectrum)
        };
        let mut shape = from.0.clone();
        self.axes[..done].iter().for_each(|&axis| shape[axis] = to.0[axis]);
        match done {
            0 => (shape, from.1),
            _ if done == self.axes.len() => (shape, to.1),
            _ => (shape, self.spectrum.1),
        }
    }

    /// The stage that takes `count` axes, after `done` of them.
    fn stage(&self, done: usize, count: usize) -> Stage {
        let ((from, taken), (to, given)) = (self.after(done), self.after(done + count));
        let mut axes = self.axes[done..done + count].to_vec();
        if !self.inverse {
            axes.reverse();
        }
        Stage {
            kind: if self.kind == Kind::Rfft && taken == given { Kind::Fft } else { self.kind },
            inverse: self.inverse,
            norm: self.norm,
            rate: self.rate,
            axes,
            stored: if done == 0 { self.stored.clone() } else { (from.clone(), taken.size()) },
            from,
            to,
            values: [taken, given],
        }
    }

    fn stages(&self, schemes: &[Scheme]) -> impl Iterator<Item = (Stage, Scheme)> {
        schemes.iter().scan(0, |done, &scheme| {
            let count = if let Scheme::Boxes { axes, .. } = scheme { axes } else { 1 };
            *done += count;
            Some((self.stage(*done - count, count), scheme))
        })
    }

    /// Where in the scratch intermediate array `index` starts.
    fn intermediate(&self, index: usize) -> u64 {
        let elements = (1..self.axes.len()).map(|done| self.after(done).0.iter().product());
        let bytes = elements.fold(0, usize::max) * self.spectrum.1.size();
        index as u64 * bytes.next_multiple_of(PAGE) as u64
    }

    /// Where the tiles start, after the intermediate arrays.
    fn tiles_offset(&self, schemes: &[Scheme]) -> u64 {
        self.intermediate((schemes.len() - 1).min(2))
    }

    fn best_stage(&self, done: usize, count: usize, means: &Means) -> Option<Scheme> {
        let (stage, mut choices) = (self.stage(done, count), Vec::new());
        let in_memory = match self.method {
            _ if self.kind.is_chirp() => count == 1,
            Method::Auto => true,
            method => method == Method::Fft && count == self.axes.len(),
        };
        if in_memory {
            choices.extend(
                Boxes::choices(&stage.counts()).map(|lines| Scheme::Boxes { lines, axes: count }),
            );
        }
        if self.kind.is_fourier() && self.method != Method::Fft && count == 1 {
            choices.extend(stage.long().choices(means));
        }
        cheapest(choices, means, |&scheme| stage.needs(scheme, means))
    }
}

fn check_options(kind: Kind, options: &Options) -> Result<()> {
    let methods = [Method::Auto, Method::Fft, Method::Disk];
    Err(Error::Usage(if [options.length, kind.points()].contains(&Some(0)) {
        "the length of a transform must be at least 1".into()
    } else if !methods[..2 + usize::from(kind.is_fourier())].contains(&options.method) {
        format!("{kind} has no {} method", options.method)
    } else if kind.is_chirp() && options.inverse {
        format!("{kind} has no inverse")
    } else {
        return Ok(());
    }))
}

impl Task for Transform {
    fn shape(&self) -> Vec<usize> {
        self.after(self.axes.len()).0
    }

    fn encoding(&self) -> Encoding {
        self.after(self.axes.len()).1.encoding()
    }

    fn identity(&self) -> String {
        let Self { kind, signal: (shape, _), axes, norm, .. } = self;
        let inverse = if self.inverse { "inverse " } else { "" };
        format!("{inverse}{kind:?} of {shape:?} along {axes:?}, {norm}")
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
        let stages = self.stages(schemes).map(|(stage, scheme)| stage.needs(scheme, means));
        let (needs, arrays) =
            (stages.fold(Needs::default(), Needs::then), self.tiles_offset(schemes));
        Needs { scratch: arrays + needs.scratch, cost: needs.cost + 4.0 * arrays as f64, ..needs }
    }

    fn run(&self, schemes: &[Scheme], runner: &mut Runner) -> Result<()> {
        let files = runner.files;
        let between = |index: usize, tally| {
            let scratch = files.scratch.expect("several stages have a scratch");
            Array::new(scratch, self.intermediate(index % 2), self.spectrum.1.encoding())
                .checked(Check::Tally(tally))
        };
        for (index, (stage, scheme)) in self.stages(schemes).enumerate() {
            let from = if index == 0 { files.inputs[0] } else { between(index - 1, &files.read) };
            let to = if index + 1 == schemes.len() {
                files.output
            } else {
                between(index, &files.written)
            };
            match scheme {
                Scheme::Boxes { lines, .. } => stage.run(lines, [from, to], runner)?,
                _ => stage.long().run(scheme, [from, to], self.tiles_offset(schemes), runner)?,
            }
        }
        match files.scratch {
            Some(scratch) if files.read.load(Relaxed) != files.written.load(Relaxed) => {
                Err(damaged(scratch.path()))
            }
            _ => Ok(()),
        }
    }
}
