//! Every convolution as a window on one linear convolution of two sequences.
//!
//! - A correlation is a convolution with the second input mirrored.
//! - A cyclic one is the valid part of a linear one, once the longer input is continued
//!   periodically by one less than the length of the shorter.
//! - Several axes are one, if each inner axis is padded until nothing that spills over into the
//!   next line lands in the window (Kronecker's substitution).

use std::ops::Range;

use crate::Mode;
use crate::convolution::Window;
use crate::job::io::Axis;

/// What becomes of one axis.
#[derive(Clone, Copy)]
pub struct Line {
    /// The two inputs and the output, with the same span if this is an inner axis.
    pub views: [Axis; 3],
}

/// The part of the full linear convolution of `a` and `b` samples that a mode keeps. The first and
/// last `lead` samples of `b` are ringing, which does not count towards its length or its delay.
pub fn window(a: usize, b: usize, lead: usize, mode: Mode) -> Range<usize> {
    let Window { start, len, .. } = Window::new(a, b - 2 * lead, mode, false);
    lead + start..lead + start + len
}

impl Line {
    pub fn new(a: usize, b: usize, lead: usize, mode: Mode, correlate: bool) -> Self {
        let (short, long) = (a.min(b), a.max(b));
        let (mut inputs, mut kept) = ([Axis::whole(a), Axis::whole(b)], window(a, b, lead, mode));
        if matches!(mode, Mode::Cyclic | Mode::Negacyclic) {
            let first = match (correlate, a >= b) {
                (false, _) => 1 - short as isize,
                (true, true) => 0,
                (true, false) => 1 - long as isize,
            };
            let len = long + short - 1;
            inputs[usize::from(a < b)] = Axis { extent: long, first, skip: 0, len, span: len };
            kept = short - 1..len;
        }
        let output = Axis {
            extent: kept.len(),
            first: 0,
            skip: kept.start,
            len: kept.len(),
            span: kept.end,
        };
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
