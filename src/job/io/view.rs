//! A C-order array seen as one long sequence: cropped, padded with zeros, or continued
//! periodically along each axis.
//!
//! ```text
//! array    a b c         rows:     first 0, len 2, span 2
//!          d e f         columns:  first -1, len 4, span 6
//!
//! view     c a b c 0 0 f d e f 0 0
//! ```
//!
//! This is all that the methods know of shapes, axes and modes.

use std::ops::Range;

/// One axis. Of its `span` places, `len` from `skip` on show the array's indices from `first` on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    /// The array's own length.
    pub extent: usize,
    /// Indices outside the array wrap around.
    pub first: isize,
    pub skip: usize,
    pub len: usize,
    pub span: usize,
}

impl Axis {
    /// The `span` indices from `first` on, with zeros for those that the array lacks.
    pub fn part(extent: usize, first: usize, span: usize) -> Self {
        Self {
            extent,
            first: first as isize,
            skip: 0,
            len: span.min(extent.saturating_sub(first)),
            span,
        }
    }

    pub fn whole(extent: usize) -> Self {
        Self::part(extent, 0, extent)
    }
}

/// Neighbours in both the view and the array.
#[derive(Clone, Copy)]
pub struct Run {
    /// Its place in the view.
    pub at: usize,
    /// Its place in the array.
    pub position: usize,
    pub len: usize,
    pub negated: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    axes: Vec<Axis>,
    negacyclic: bool,
}

impl View {
    pub fn new(axes: impl IntoIterator<Item = Axis>) -> Self {
        let mut axes: Vec<Axis> = [Axis::whole(1)].into_iter().chain(axes).collect();
        // Whole axes at the end only make the runs of the axis before them longer.
        while let [.., outer, inner] = &mut axes[..]
            && *inner == Axis::whole(inner.extent)
        {
            outer.first *= inner.extent as isize;
            for length in [&mut outer.extent, &mut outer.skip, &mut outer.len, &mut outer.span] {
                *length *= inner.extent;
            }
            axes.pop();
        }
        Self { axes, negacyclic: false }
    }

    /// Says whether what wraps around changes its sign, once for each axis on which it does.
    pub fn negacyclic(self, negacyclic: bool) -> Self {
        Self { negacyclic, ..self }
    }

    pub fn len(&self) -> usize {
        self.axes.iter().map(|axis| axis.span).product()
    }

    /// The length of its runs, edges apart.
    pub fn run_len(&self) -> usize {
        self.axes[self.axes.len() - 1].len
    }

    /// The runs within `range`, in order, cut to be at most `longest`.
    pub fn runs(&self, range: Range<usize>, longest: usize) -> impl Iterator<Item = Run> {
        let (mut at, end) = (range.start, range.end.min(self.len()));
        std::iter::from_fn(move || {
            while at < end {
                match self.locate(at) {
                    Ok(run) => {
                        let len = run.len.min(end - at).min(longest);
                        at += len;
                        return Some(Run { len, ..run });
                    }
                    Err(next) => at = next,
                }
            }
            None
        })
    }

    /// The run that starts at `at`, or a later place to try if that is padding.
    fn locate(&self, at: usize) -> Result<Run, usize> {
        let mut run = Run { at, position: 0, len: 0, negated: false };
        let mut stride = self.len();
        for axis in &self.axes {
            let line = at - at % stride;
            stride /= axis.span;
            let place = (at - line) / stride;
            if place < axis.skip {
                return Err(line + axis.skip * stride);
            } else if place >= axis.skip + axis.len {
                return Err(line + axis.span * stride);
            }
            let index = axis.first + (place - axis.skip) as isize;
            let wrapped = index.rem_euclid(axis.extent as isize);
            run.negated ^= self.negacyclic && wrapped != index;
            run.position = run.position * axis.extent + wrapped as usize;
            run.len = (axis.skip + axis.len - place).min(axis.extent - wrapped as usize);
        }
        Ok(run)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The view of an array that holds 1, 2, 3, …
    fn show(view: &View) -> Vec<isize> {
        let mut values = vec![0; view.len()];
        for run in view.runs(0..usize::MAX, 4) {
            for i in 0..run.len {
                let value = (run.position + i + 1) as isize;
                values[run.at + i] = if run.negated { -value } else { value };
            }
        }
        values
    }

    #[test]
    fn wraps_pads_and_crops() {
        let wrapped = Axis { extent: 3, first: -1, skip: 0, len: 4, span: 6 };
        let view = View::new([Axis::whole(2), wrapped]).negacyclic(true);
        assert_eq!(show(&view), [-3, 1, 2, 3, 0, 0, -6, 4, 5, 6, 0, 0]);
        let delayed = Axis { skip: 1, span: 3, ..Axis::part(4, 3, 2) };
        assert_eq!(show(&View::new([delayed, Axis::whole(2)])), [0, 0, 7, 8, 0, 0]);
    }

    #[test]
    fn places_may_pass_32_bits() {
        let view = View::new([Axis::whole(3), Axis::part(5 << 30, 0, 6 << 30)]);
        let run = view.runs(11 << 30..usize::MAX, usize::MAX).next().unwrap();
        assert_eq!((run.at, run.position, run.len), (12 << 30, 10 << 30, 5 << 30));
    }
}
