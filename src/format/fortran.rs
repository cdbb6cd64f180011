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

use wide::bytemuck;

use crate::Result;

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

/// Fills aligned bytes with the elements from a given one on, counted in the order of storage.
type Fetch<'a> = &'a dyn Fn(usize, &mut [u8]) -> Result<()>;

/// Fills `out` with the elements, of `size` bytes each, from `start` on.
pub(super) fn gather(
    shape: &[usize],
    size: usize,
    mut start: usize,
    mut out: &mut [u8],
    fetch: Fetch,
) -> Result<()> {
    let elements = shape.iter().product();
    assert!(start + out.len() / size <= elements);
    let mut axes = Vec::new();
    let (mut stored, mut wanted) = (1, elements);
    for &len in shape.iter().filter(|&&len| len > 1) {
        wanted /= len;
        axes.push(Axis { len, stored, wanted });
        stored *= len;
    }
    while !out.is_empty() {
        let count = out.len() / size;
        let index = |axis: &Axis| start / axis.wanted % axis.len;
        let fits = |axis: &Axis| start.is_multiple_of(axis.wanted) && axis.wanted <= count;
        let outer = axes.iter().position(fits).expect("the last axis steps by one");
        let mut sides = axes[outer..].to_vec();
        sides[0].len = (count / sides[0].wanted).min(sides[0].len - index(&sides[0]));
        let corner = axes.iter().map(|axis| index(axis) * axis.stored).sum();
        let (part, rest) = out.split_at_mut(sides[0].len * sides[0].wanted * size);
        read_box(corner, &sides, size, part, fetch)?;
        (start, out) = (start + part.len() / size, rest);
    }
    Ok(())
}

fn read_box(
    corner: usize,
    sides: &[Axis],
    size: usize,
    out: &mut [u8],
    fetch: Fetch,
) -> Result<()> {
    let mut words = Vec::<u64>::new();
    // Pairs of a place in the file and a place in `out`.
    let mut pending: Vec<(usize, usize)> = Vec::new();
    let mut counters = vec![0; sides.len()];
    let (mut from, mut to) = (corner, 0);
    for remaining in (0..out.len() / size).rev() {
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
            let bytes = (last + 1 - first) * size;
            words.resize(bytes.div_ceil(8), 0);
            let window = &mut bytemuck::cast_slice_mut(&mut words)[..bytes];
            fetch(first, window)?;
            for (from, to) in pending.drain(..) {
                out[to * size..][..size].copy_from_slice(&window[(from - first) * size..][..size]);
            }
        }
    }
    Ok(())
}
