//! Every convolution as a window on one linear convolution of two sequences.
//!
//! - A correlation is a convolution with the second input mirrored.
//! - A cyclic one is the valid part of a linear one, once the longer input is continued
//!   periodically by one less than the length of the shorter.
//! - Several axes are one, if each inner axis is padded until nothing that spills over into the
//!   next line lands in the window (Kronecker's substitution).

use std::ops::Range;

use crate::Mode;
use crate::job::io::Axis;

/// What becomes of one axis.
#[derive(Clone, Copy)]
pub struct Line {
    /// The two inputs and the output, with the same span if this is an inner axis.
    pub views: [Axis; 3],
}

impl Line {
    pub fn new(a: usize, b: usize, mode: Mode, correlate: bool) -> Self {
        let (short, long) = (a.min(b), a.max(b));
        let mut inputs = [Axis::whole(a), Axis::whole(b)];
        let (skip, len) = match mode {
            Mode::Full => (0, a + b - 1),
            Mode::Same => ((b - 1) / 2, a),
            Mode::Valid => (short - 1, long - short + 1),
            Mode::Cyclic | Mode::Negacyclic => {
                let first = match (correlate, a >= b) {
                    (false, _) => 1 - short as isize,
                    (true, true) => 0,
                    (true, false) => 1 - long as isize,
                };
                let len = long + short - 1;
                inputs[usize::from(a < b)] = Axis { extent: long, first, skip: 0, len, span: len };
                (short - 1, long)
            }
        };
        let output = Axis { extent: len, first: 0, skip, len, span: skip + len };
        Self { views: [inputs[0], inputs[1], output] }
    }

    /// The same line as an inner axis.
    pub fn padded(self) -> Self {
        let [a, b, output] = self.views;
        let span = period(a.len, b.len, &(output.skip..output.span)).max(a.len).max(b.len);
        Self { views: self.views.map(|axis| Axis { span, ..axis }) }
    }
}

/// The shortest cyclic convolution that agrees with the linear one within `window`.
pub fn period(a: usize, b: usize, window: &Range<usize>) -> usize {
    (a + b - 1 - window.start).max(window.end)
}

/// The places, in frames, from the first to the last that one array's `axes` show.
pub fn occupied(axes: impl Iterator<Item = Axis>) -> Range<usize> {
    let (first, last) = axes.fold((0, 0), |(first, last), axis| {
        (first * axis.span + axis.skip, last * axis.span + axis.skip + axis.len - 1)
    });
    first..last + 1
}
