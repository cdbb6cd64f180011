//! Permutations that are linear over the bits of the index: y\[i\] = x\[P·i\], with ^ as the sum.
//!
//! Bit reversal is one, and stays one when it is combined with Gray codes. Such a P sends the lanes
//! of an output vector to L different input vectors, whose other lanes fill L - 1 more output
//! vectors. So the row falls into square *tiles*, each of which is transposed in registers. Tiles
//! are visited in an order that alternates between neighbours in the input and in the output.

use super::set::RowKernels;
use super::{Steps, Task};
use crate::kernel::Io;
use crate::sample::sealed::Element;
use crate::simd::hint::{opaque, prefetch};
use crate::simd::{Lanes, Loop, MAX_REALS};

/// Where the tiles lie in the input or in the output.
#[derive(Default)]
struct Side {
    /// The vectors of a tile, to be added to its start.
    rows: [usize; MAX_REALS],
    /// Whether those with an odd number of bits in their index lie backwards.
    mirrored: bool,
    /// Tile t starts at the sum of those of these that the Gray code of t picks.
    basis: Vec<usize>,
}

/// Each step is a tile. The two sides lie within the row, and differ.
#[derive(Clone, Copy)]
pub(crate) struct ShuffleArguments {
    sides: [*const Side; 2],
    prefetches: bool,
}

pub(super) struct ShuffleTiles;

impl<E: Element> Loop<E> for ShuffleTiles {
    type Arguments = Steps<E, ShuffleArguments>;

    #[inline(always)]
    unsafe fn run<L: Lanes<Element = E>>(a: &Self::Arguments) {
        // SAFETY: the task borrows the sides, whose sums are all vectors of the row.
        unsafe {
            let (input, output) = (&*a.own.sides[0], &*a.own.sides[1]);
            let mut next = [0; 2];
            for bit in 0..input.basis.len() {
                if (a.start ^ a.start >> 1) >> bit & 1 == 1 {
                    next = [next[0] ^ input.basis[bit], next[1] ^ *output.basis.as_ptr().add(bit)];
                }
            }
            // Left alone, the compiler works out the addresses in vector registers.
            let place = inline!(|row: *const E, start: usize, offset: usize| opaque(
                row.add(start ^ offset).cast_mut()
            ));
            let mirror = inline!(|x: &mut [L; MAX_REALS]| {
                unroll!(row < L::LANES => {
                    x[row] = if row.count_ones() % 2 == 1 { x[row].reverse() } else { x[row] };
                });
            });
            for tile in a.start..a.end {
                let ([from, to], bit) = (next, (tile + 1).trailing_zeros() as usize);
                if bit < input.basis.len() {
                    next = [from ^ input.basis[bit], to ^ *output.basis.as_ptr().add(bit)];
                }
                for row in 0..if a.own.prefetches { L::LANES } else { 0 } {
                    prefetch(place(a.from, next[0], input.rows[row]));
                    prefetch(place(a.to, next[1], output.rows[row]));
                }
                let mut x = [L::splat(E::UNITS[0]); MAX_REALS];
                unroll!(row < L::LANES => { x[row] = L::load(place(a.from, from, input.rows[row])); });
                if input.mirrored {
                    mirror(&mut x);
                }
                L::transpose(&mut x);
                if output.mirrored {
                    mirror(&mut x);
                }
                unroll!(row < L::LANES => { x[row].store(place(a.to, to, output.rows[row])); });
            }
        }
    }
}

/// Independent vectors of bits, each with its highest bit clear in all the later ones.
#[derive(Default)]
struct Span(Vec<(usize, usize)>);

impl Span {
    /// What is left of `vector` after those in the span are taken off, with the sum of their tags.
    fn reduce(&self, vector: usize, tag: usize) -> (usize, usize) {
        self.0.iter().fold((vector, tag), |rest, own| rest.min((rest.0 ^ own.0, rest.1 ^ own.1)))
    }

    /// Adds a vector, unless it is in the span.
    fn extend(&mut self, vector: usize, tag: usize) -> bool {
        let rest = self.reduce(vector, tag);
        self.0.extend((rest.0 != 0).then_some(rest));
        rest.0 != 0
    }
}

pub(crate) struct Shuffle<E: 'static> {
    kernels: &'static RowKernels<E>,
    len: usize,
    sides: [Side; 2],
    prefetches: bool,
}

impl<E: Element> Shuffle<E> {
    /// `source` is P: linear, and one to one below `len`, a power of two.
    pub(crate) fn new(
        kernels: &'static RowKernels<E>,
        len: usize,
        source: impl Fn(usize) -> usize,
    ) -> Self {
        let units = (0..len.ilog2()).map(|bit| 1 << bit);
        let mut images = Span::default();
        assert!(units.clone().all(|unit| source(unit) < len && images.extend(source(unit), unit)));
        // From the unit vectors alone, so that memory safety does not rest on the caller.
        let images_of_units: Vec<usize> = units.map(source).collect();
        let source = |i: usize| {
            let picked = images_of_units.iter().enumerate().filter(|(bit, _)| i >> bit & 1 == 1);
            picked.fold(0, |sum, (_, image)| sum ^ image)
        };
        let target = |j: usize| images.reduce(j, 0).1;
        let fitting = kernels.widths().filter(|kernels| kernels.lanes * kernels.lanes <= len);
        let mut tilings = fitting.filter_map(|kernels| {
            let sides = tiling(len, kernels.lanes, &source, &target)?;
            let prefetches = len * size_of::<E>() > crate::Cpu::detect().l2() / 2;
            Some(Self { kernels, len, sides, prefetches: prefetches && kernels.lanes > 1 })
        });
        tilings.next().expect("a single lane tiles any permutation")
    }

    /// The permutation, or its inverse.
    #[inline]
    pub(crate) fn task<'a>(
        &'a self,
        from: &'a [E],
        to: &'a mut [E],
        inverse: bool,
    ) -> Task<'a, E, ShuffleArguments> {
        let [input, output] = &self.sides;
        let sides: [*const Side; 2] = if inverse { [output, input] } else { [input, output] };
        let own = ShuffleArguments { sides, prefetches: self.prefetches };
        let (tiles, ends) = (1 << input.basis.len(), Io::Apart(from, to).pointers(self.len));
        let grain = (4 * super::GRAIN) >> (2 * self.kernels.lanes.trailing_zeros());
        // SAFETY: `pointers` checked the lengths, and tiles are disjoint.
        unsafe { Task::new(self.kernels.shuffle, ends, (0..tiles, grain), own) }
    }
}

/// The two sides, if P and its inverse fall into tiles of this many lanes.
fn tiling(
    len: usize,
    lanes: usize,
    source: &dyn Fn(usize) -> usize,
    target: &dyn Fn(usize) -> usize,
) -> Option<[Side; 2]> {
    let low = lanes - 1;
    let side = |map: &dyn Fn(usize) -> usize| {
        let mut side = Side { mirrored: low > 0 && map(1) & low != 0, ..Side::default() };
        for (lane, row) in side.rows[..lanes].iter_mut().enumerate() {
            let backwards = side.mirrored && lane.count_ones() % 2 == 1;
            *row =
                Some(map(lane) ^ if backwards { low } else { 0 }).filter(|row| row & low == 0)?;
        }
        Some(side)
    };
    let (mut input, mut output) = (side(source)?, side(target)?);
    let (mut span, units) = (Span::default(), (0..len.ilog2()).map(|bit| 1_usize << bit));
    for unit in units.flat_map(|unit| [unit, target(unit)]).enumerate() {
        let (within_tile, vector) = (unit.0 < 2 * lanes.ilog2() as usize, unit.1);
        if span.extend(vector, 0) && !within_tile {
            // The tile's corner: the place that starts a vector on both sides.
            let corner = (vector ^ target(source(vector) & low)) & !low;
            let corner = corner ^ target(source(corner) & low);
            input.basis.push(source(corner));
            output.basis.push(corner);
        }
    }
    let aligned = input.basis.iter().chain(&output.basis).all(|start| start & low == 0);
    (aligned && (lanes * lanes) << input.basis.len() == len).then_some([input, output])
}
