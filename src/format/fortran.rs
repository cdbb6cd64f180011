//! Reading a stretch, in C order, of an array that is stored in Fortran order.
//!
//! The stretch is cut into boxes, at most two per axis. Each box is walked in the order of
//! storage, so that its runs lie at rising places in the file, and near ones share a read.
//!
//! ```text
//! . . . a a
//! b b b b b      the stretch a, b, c of a 4 × 5 array
//! b b b b b
//! c c . . .
//! ```

use super::Source;
use crate::{Result, Sample};

/// The most elements in one read.
const WINDOW: usize = 4096;
/// Reading past this many unwanted elements costs about as much as another system call.
const GAP: usize = 512;

/// A length, and the distance between neighbours in the file and in C order.
#[derive(Clone, Copy)]
struct Axis {
    len: usize,
    stored: usize,
    wanted: usize,
}

pub(super) fn read<S: Sample>(source: &Source, mut start: usize, mut out: &mut [S]) -> Result<()> {
    let description = source.description();
    assert!(start + out.len() <= description.elements());
    let mut axes = Vec::new();
    let (mut stored, mut wanted) = (1, description.elements());
    for &len in description.shape.iter().filter(|&&len| len > 1) {
        wanted /= len;
        axes.push(Axis { len, stored, wanted });
        stored *= len;
    }
    while !out.is_empty() {
        let index = |axis: &Axis| start / axis.wanted % axis.len;
        let fits = |axis: &Axis| start.is_multiple_of(axis.wanted) && axis.wanted <= out.len();
        let outer = axes.iter().position(fits).expect("the last axis steps by one");
        let mut sides = axes[outer..].to_vec();
        sides[0].len = (out.len() / sides[0].wanted).min(sides[0].len - index(&sides[0]));
        let corner = axes.iter().map(|axis| index(axis) * axis.stored).sum();
        let (part, rest) = out.split_at_mut(sides[0].len * sides[0].wanted);
        read_box(source, corner, &sides, part)?;
        (start, out) = (start + part.len(), rest);
    }
    Ok(())
}

fn read_box<S: Sample>(
    source: &Source,
    corner: usize,
    sides: &[Axis],
    out: &mut [S],
) -> Result<()> {
    let mut window = Vec::new();
    // Pairs of a place in the file and a place in `out`.
    let mut pending: Vec<(usize, usize)> = Vec::new();
    let mut counters = vec![0; sides.len()];
    let (mut from, mut to) = (corner, 0);
    for remaining in (0..out.len()).rev() {
        pending.push((from, to));
        let (first, last) = (pending[0].0, from);
        for (side, counter) in sides.iter().zip(&mut counters) {
            *counter += 1;
            (from, to) = (from + side.stored, to + side.wanted);
            if *counter < side.len {
                break;
            }
            *counter = 0;
            (from, to) = (from - side.len * side.stored, to - side.len * side.wanted);
        }
        if remaining == 0 || from - last > GAP || from - first >= WINDOW {
            window.resize(last + 1 - first, S::default());
            source.read_stored(first, &mut window)?;
            pending.drain(..).for_each(|(from, to)| out[to] = window[from - first]);
        }
    }
    Ok(())
}
