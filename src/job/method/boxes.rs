//! Arrays as sets of independent *lines*, and boxes of such lines to take one at a time.
//!
//! A line has every index of the axes that are worked along, and one index of each of the others.

use crate::job::io::{Axis, View};

/// A grid of equal boxes; those at the far edges may stick out.
#[derive(Clone)]
pub struct Boxes {
    /// For each axis, the lines along it: 1 if it is worked along.
    counts: Vec<usize>,
    /// Those of them in one box.
    spans: Vec<usize>,
}

impl Boxes {
    /// Boxes of at most `lines`, which take in the later axes first so as to lie in few pieces.
    pub fn new(counts: &[usize], mut lines: usize) -> Self {
        let mut spans = vec![1; counts.len()];
        for (span, &count) in spans.iter_mut().zip(counts).rev() {
            *span = count.min(lines);
            lines /= *span;
        }
        Self { counts: counts.to_vec(), spans }
    }

    /// The numbers of lines worth trying: powers of two, and all.
    pub fn choices(counts: &[usize]) -> impl Iterator<Item = usize> + use<> {
        let all: usize = counts.iter().product();
        (0..usize::BITS).map(|bits| 1 << bits).take_while(move |&lines| lines < all).chain([all])
    }

    pub fn len(&self) -> usize {
        self.counts.iter().zip(&self.spans).map(|(count, &span)| count.div_ceil(span)).product()
    }

    pub fn lines(&self) -> usize {
        self.spans.iter().product()
    }

    /// The part of an array of `shape` that is in one box. A length of 1 serves every line.
    pub fn shape(&self, shape: &[usize]) -> Vec<usize> {
        let sides = shape.iter().zip(&self.counts).zip(&self.spans);
        sides.map(|((&len, &count), &span)| if count == 1 { len } else { span.min(len) }).collect()
    }

    pub fn elements(&self, shape: &[usize]) -> usize {
        self.shape(shape).iter().product()
    }

    /// Box `index` of an array that has the shape `stored`, cut or padded to `shape`.
    pub fn axes(&self, mut index: usize, stored: &[usize], shape: &[usize]) -> Vec<Axis> {
        let sides = self.shape(shape);
        let axes = (0..shape.len()).rev().map(|k| {
            let across = self.counts[k].div_ceil(self.spans[k]);
            let first = if shape[k] == 1 { 0 } else { index % across * self.spans[k] };
            index /= across;
            Axis::part(stored[k], first, sides[k])
        });
        axes.collect::<Vec<_>>().into_iter().rev().collect()
    }

    pub fn view(&self, index: usize, stored: &[usize], shape: &[usize]) -> View {
        View::new(self.axes(index, stored, shape))
    }

    /// How many elements of a box lie together in an array of `shape`.
    pub fn piece(&self, shape: &[usize]) -> usize {
        self.view(0, shape, shape).run_len()
    }

    /// Where line `line` of a box starts, in that box of an array of `shape`.
    pub fn start(&self, mut line: usize, shape: &[usize]) -> usize {
        let (mut start, mut stride) = (0, 1);
        for ((&len, &count), &span) in shape.iter().zip(&self.counts).zip(&self.spans).rev() {
            let side = if count == 1 { len } else { span.min(len) };
            start += line % span % side * stride;
            (line, stride) = (line / span, stride * side);
        }
        start
    }

    /// The length and the stride of each axis of a line, in a box of an array of `shape`.
    pub fn steps(&self, shape: &[usize]) -> Vec<(usize, usize)> {
        let sides = self.shape(shape);
        let along = (0..shape.len()).filter(|&k| self.counts[k] == 1);
        along.map(|k| (sides[k], sides[k + 1..].iter().product())).collect()
    }
}

/// Copies the line that starts `from`, and has these lengths and strides, to `line`.
pub fn gather<E: Copy>(from: &[E], steps: &[(usize, usize)], line: &mut [E]) {
    match *steps {
        [] | [(_, 1)] => line.copy_from_slice(&from[..line.len()]),
        // A constant stride lets the compiler vectorise the commonest case, stereo.
        [(_, 2)] => gather_axis(from, 2, line),
        [(_, stride)] => gather_axis(from, stride, line),
        [(len, stride), ..] => {
            for (part, from) in line.chunks_mut(line.len() / len).zip(from.chunks(stride)) {
                gather(from, &steps[1..], part);
            }
        }
    }
}

/// The reverse of [`gather`].
pub fn scatter<E: Copy>(line: &[E], steps: &[(usize, usize)], to: &mut [E]) {
    match *steps {
        [] | [(_, 1)] => to[..line.len()].copy_from_slice(line),
        [(_, 2)] => scatter_axis(line, 2, to),
        [(_, stride)] => scatter_axis(line, stride, to),
        [(len, stride), ..] => {
            for (part, to) in line.chunks(line.len() / len).zip(to.chunks_mut(stride)) {
                scatter(part, &steps[1..], to);
            }
        }
    }
}

/// The last element is taken apart, as less than a stride may follow it.
#[inline(always)]
fn gather_axis<E: Copy>(from: &[E], stride: usize, line: &mut [E]) {
    let Some((last, line)) = line.split_last_mut() else { return };
    *last = from[line.len() * stride];
    line.iter_mut().zip(from.chunks_exact(stride)).for_each(|(to, x)| *to = x[0]);
}

#[inline(always)]
fn scatter_axis<E: Copy>(line: &[E], stride: usize, to: &mut [E]) {
    let Some((&last, line)) = line.split_last() else { return };
    to[line.len() * stride] = last;
    to.chunks_exact_mut(stride).zip(line).for_each(|(to, &x)| to[0] = x);
}
