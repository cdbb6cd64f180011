//! A transform along one axis that is too long for memory.
//!
//! All kinds become a forward complex one. An inverse is that between two conjugations. A real
//! transform keeps the first half; its inverse is the real part of the inverse of that half, with
//! every term but the first and Nyquist's doubled.
//!
//! A length without suitable factors is Bluestein's convolution, with c[j] = e^(-πi·j²/n):
//!
//! ```text
//! X[k] = c[k] · Σ x[j]·c[j] · conj(c[k-j])
//! ```

use wide::bytemuck::cast_slice_mut;

use super::linear::period;
use super::stage::Stage;
use crate::job::Kind;
use crate::job::io::{Array, Sequence, View};
use crate::job::method::{
    Arithmetic, Boxes, Entry, Floats, Matrix, Means, Needs, Problem, Scheme, Work,
};
use crate::job::sweep::Runner;
use crate::kernel::Roots;
use crate::planner::footprint;
use crate::{Complex, Float, Norm, Result};

pub struct Long<'s> {
    stage: &'s Stage,
    axis: usize,
    /// The length of the transform, and the frames that go in and come out.
    len: usize,
    taken: usize,
    kept: usize,
    /// The lines that the later axes interleave, which are transformed together.
    channels: usize,
    groups: Boxes,
}

impl<'s> Long<'s> {
    pub fn new(stage: &'s Stage) -> Self {
        let axis = stage.axes[0];
        let channels = stage.to[axis + 1..].iter().product();
        let (len, taken, kept) =
            (stage.lengths()[axis], stage.from[axis].min(stage.stored.0[axis]), stage.to[axis]);
        let groups = Boxes::new(&stage.counts(), channels);
        Self { stage, axis, len, taken, kept, channels, groups }
    }

    fn problem(&self, chirp: bool) -> Problem {
        let work =
            if chirp { Work::Product { channels: 1 } } else { Work::Transform { kept: self.kept } };
        let [read, written] = self.stage.bytes(&self.groups);
        let entry = if self.stage.is_single() { Entry::Complex32 } else { Entry::Complex64 };
        Problem { entry, channels: self.channels, work, bytes: [read, 0, written], spread: false }
    }

    /// The frames of the convolution with the chirp that are the transform.
    fn window(&self) -> std::ops::Range<usize> {
        self.taken - 1..self.taken - 1 + self.kept
    }

    pub fn choices(&self, means: &Means) -> impl Iterator<Item = Scheme> {
        let factored = self.problem(false).factor(self.len, means).map(Scheme::Matrix);
        let means = Means {
            memory: means.memory.saturating_sub(footprint::roots(2 * self.len)),
            ..means.clone()
        };
        let period = period(self.taken, self.window().end, &self.window());
        factored.into_iter().chain(self.problem(true).cover(period, &means).map(Scheme::Chirp))
    }

    pub fn needs(&self, scheme: Scheme, means: &Means) -> Needs {
        let (Scheme::Matrix(geometry) | Scheme::Chirp(geometry)) = scheme else {
            unreachable!("no other is chosen")
        };
        let chirp = matches!(scheme, Scheme::Chirp(_));
        let needs = self.problem(chirp).needs(geometry, means);
        needs
            .holding(if chirp { footprint::roots(2 * self.len) } else { 0 })
            .repeated(self.groups.len())
    }

    /// The tiles go in the scratch from `offset` on.
    pub fn run(
        &self,
        scheme: Scheme,
        arrays: [Array; 2],
        offset: u64,
        runner: &mut Runner,
    ) -> Result<()> {
        let run = if self.stage.is_single() { Self::run_in::<f32> } else { Self::run_in::<f64> };
        run(self, scheme, arrays, offset, runner)
    }

    fn run_in<T: Float>(
        &self,
        scheme: Scheme,
        [from, to]: [Array; 2],
        offset: u64,
        runner: &mut Runner,
    ) -> Result<()> {
        let (Scheme::Matrix(geometry) | Scheme::Chirp(geometry)) = scheme else {
            unreachable!("no other is chosen")
        };
        let chirp = matches!(scheme, Scheme::Chirp(_)).then(|| Chirp::new(self.len)).transpose()?;
        let matrix = Matrix { problem: self.problem(chirp.is_some()), geometry, offset };
        for group in 0..self.groups.len() {
            let input = self.input::<T>(from, group);
            let Some(chirp) = &chirp else {
                matrix.transform(&input, &self.output(to, group, 0, |_, _| ()), runner)?;
                continue;
            };
            let (channels, delay) = (self.channels, self.window().start);
            let input = input.after_reading(move |at, block| chirp.modulate(at, channels, block));
            let output = self.output(to, group, delay, move |at, block| {
                chirp.modulate(at - delay * channels, channels, block);
            });
            let kernel = Sequence::new(self.window().end, |range, lane, take| {
                let block: &mut [Complex<T>] = cast_slice_mut(&mut lane.block);
                for at in range.clone().step_by(block.len()) {
                    let len = block.len().min(range.end - at);
                    (block.iter_mut().zip(at..range.end))
                        .for_each(|(x, m)| *x = chirp.at(m.abs_diff(delay)).conj());
                    take(at, &mut block[..len]);
                }
                Ok(())
            });
            Floats::default().multiply(&matrix, [&input, &kernel, &output], runner)?;
        }
        Ok(())
    }

    fn input<'a, T: Float>(&self, array: Array<'a>, group: usize) -> Sequence<'a, Complex<T>> {
        let Stage { stored: (ref stored, _), ref from, kind, inverse, .. } = *self.stage;
        let real = kind == Kind::Rfft;
        let input = array
            .input(self.groups.view(group, stored, from))
            .truncated(self.taken * self.channels);
        if !inverse {
            return input;
        }
        let doubled = if real { self.channels..self.len.div_ceil(2) * self.channels } else { 0..0 };
        input.after_reading(move |at, block: &mut [Complex<T>]| {
            for (x, at) in block.iter_mut().zip(at..) {
                *x = if doubled.contains(&at) { *x + *x } else { *x }.conj();
            }
        })
    }

    /// The output, after `delay` frames that are dropped. `change` gets the first look at a block.
    fn output<'a, T: Float>(
        &self,
        array: Array<'a>,
        group: usize,
        delay: usize,
        change: impl Fn(usize, &mut [Complex<T>]) + Sync + 'a,
    ) -> Sequence<'a, Complex<T>> {
        let Stage { ref to, kind, inverse, norm, .. } = *self.stage;
        let mut axes = self.groups.axes(group, to, to);
        axes[self.axis].skip = delay;
        axes[self.axis].span += delay;
        let scale = T::from_f64(match (norm, inverse) {
            (Norm::Ortho, _) => (self.len as f64).sqrt().recip(),
            (Norm::Backward, true) | (Norm::Forward, false) => (self.len as f64).recip(),
            _ => 1.0,
        });
        let view = View::new(axes);
        let output = if kind == Kind::Rfft && inverse {
            real_part(array.output(view))
        } else {
            array.output(view)
        };
        output.before_writing(move |at, block| {
            change(at, block);
            block.iter_mut().for_each(|x| *x = if inverse { x.conj() } else { *x } * scale);
        })
    }
}

/// A real output that takes complex samples.
fn real_part<T: Float>(output: Sequence<'_, T>) -> Sequence<'_, Complex<T>> {
    Sequence::new(output.len, move |range, lane, give| {
        let mut whole = [Complex::default(); 256];
        output.visit(range, lane, &mut |at, block| {
            for (part, at) in block.chunks_mut(whole.len()).zip((at..).step_by(whole.len())) {
                give(at, &mut whole[..part.len()]);
                part.iter_mut().zip(&whole).for_each(|(x, z)| *x = z.re);
            }
        })
    })
}

struct Chirp(Roots);

impl Chirp {
    fn new(len: usize) -> Result<Self> {
        Roots::new(2 * len).map(Self)
    }

    fn at<T: Float>(&self, j: usize) -> Complex<T> {
        self.0.power(j, j)
    }

    /// Multiplies each frame of a `block`, which starts at sample `at`, by its factor.
    fn modulate<T: Float>(&self, at: usize, channels: usize, block: &mut [Complex<T>]) {
        let (head, rest) = block.split_at_mut((channels - at % channels).min(block.len()));
        for (frame, j) in [head].into_iter().chain(rest.chunks_mut(channels)).zip(at / channels..) {
            let factor = self.at(j);
            frame.iter_mut().for_each(|x| *x *= factor);
        }
    }
}
