//! Transforms of a power of two of residues, in place, depth first, to bit-reversed order.
//!
//! With the [twiddles](super::twiddles) T, *node* b is a polynomial modulo z^n - T[b]². It splits
//! into z^(n/2) ∓ T[b], which are nodes 2b and 2b + 1. So node 0 is a cyclic transform, node 1 a
//! negacyclic one, and one table serves all lengths and levels.
//!
//! The table need not grow with the length. With θ^n = T[b]², weighting word j by θ^j turns node b
//! into node 0 with the same outputs. That is the twiddle step of the matrix algorithm, and it is
//! taken wherever a node lies beyond the table.

use super::field::{Factor, Field};
use super::pass::{PassArguments, RADIX};
use super::set::Kernels;
use super::twiddles::{TABLE, Twiddles};
use crate::Result;
use crate::modular::Modulus;
use crate::simd::integer::Unsigned;

/// The bytes of a block that is finished level by level, in L1.
const LEAF: usize = 16 << 10;

/// What is done to a node.
#[derive(Clone, Copy)]
pub(crate) enum Trip<'a, W> {
    /// From wide words to their plain spectrum.
    Down,
    /// From any words as a spectrum, back to narrow ones that are n times too large.
    Up,
    /// Down, times another spectrum or else itself and a [gain](Field::gain), and up.
    Through(Option<&'a [W]>, Factor),
}

pub(crate) struct Ladder<W: 'static> {
    pub(crate) field: Field<W>,
    /// Forward, then inverse.
    twiddles: [Twiddles<W>; 2],
}

impl<W: Unsigned> Ladder<W> {
    /// `root` has the power of two `order`. Node b of length n needs (b + 1)·n to be at most that,
    /// and at most twice `entries` unless those are at least [`TABLE`].
    pub(crate) fn new(
        kernels: &'static Kernels<W>,
        modulus: Modulus,
        (root, order): (u64, u64),
        entries: usize,
    ) -> Result<Self> {
        let field = Field::new(kernels, modulus);
        let entries = (entries as u64).next_power_of_two().min(order / 2).max(1) as usize;
        let down = Twiddles::new(&field, (root, order), entries, false)?;
        let up = Twiddles::new(&field, (modulus.inverse(root)?, order), entries, true)?;
        Ok(Self { field, twiddles: [down, up] })
    }

    pub(crate) fn entries(&self) -> usize {
        self.twiddles[0].entries()
    }

    /// T[b], or its inverse.
    pub(super) fn twiddle(&self, b: usize, undo: bool) -> u64 {
        self.twiddles[usize::from(undo)].get(b, self.field.modulus())
    }

    /// Takes `data`, a power of two of words that the kernels suit, as that node.
    pub(crate) fn run(&self, data: &mut [W], node: usize, trip: Trip<'_, W>) {
        let (len, field) = (data.len(), &self.field);
        let (down, up) = (!matches!(trip, Trip::Up), !matches!(trip, Trip::Down));
        // A row is twisted as a whole or not at all.
        let reach = if len <= 2 * TABLE { len / 2 } else { RADIX / 2 };
        let twisted = (node + 1) * reach > self.entries();
        let (weight, node) = if twisted { (node * (len / 2), 0) } else { (0, node) };
        if twisted && down {
            field.twist(data, self.twiddle(weight, false));
        }
        if size_of_val(data) <= LEAF {
            self.leaf(data, node, len, trip);
        } else {
            let radix = self.radix(len);
            if down {
                self.pass(data, node, (len, radix), false);
            }
            self.children(data, node, radix, trip);
            if up {
                self.pass(data, node, (len, radix), true);
            }
        }
        if twisted && up {
            field.twist(data, self.twiddle(weight, true));
        }
    }

    /// As [`run`](Self::run), from any words to plain ones, where the first pass has a form that
    /// does this on the side. It says whether that is so; if not, it does nothing.
    pub(crate) fn run_plain(&self, data: &mut [W], node: usize, trip: Trip<'_, W>) -> bool {
        let (len, radix) = (data.len(), self.radix(data.len()));
        let reach = if size_of_val(data) <= LEAF { len / 2 } else { radix / 2 };
        let fits = len >= 4 * self.bottom() && (node + 1) * reach <= self.entries();
        let Some([down, up]) = self.field.kernels.edges.filter(|_| fits) else { return false };
        if !matches!(trip, Trip::Up) {
            let (leg, mut start) = (len / radix, 0);
            while start < leg {
                let (mut done, rest) = (leg, leg - start);
                let all = self.in_blocks(data, node, (len, radix), false);
                let halves = all.halves.map(|half| half.wrapping_add(start));
                // SAFETY: those are the last columns of the block.
                unsafe {
                    down[radix / 8](&PassArguments {
                        halves,
                        width: rest,
                        stopped: &mut done,
                        ..all
                    })
                };
                start += done;
                if start < leg {
                    data.chunks_mut(leg).for_each(|leg| self.field.admit(&mut leg[start..]));
                }
            }
        }
        self.children(data, node, radix, trip);
        if !matches!(trip, Trip::Down) {
            // SAFETY: the block is the slice, and the table has its twiddles.
            unsafe { up[radix / 8](&self.in_blocks(data, node, (len, radix), true)) };
        }
        true
    }

    /// Reverses the bits of every index.
    pub(crate) fn reverse(&self, data: &mut [W]) {
        assert!(data.len().is_power_of_two() && data.len() >= self.field.kernels.lanes.pow(2));
        // SAFETY: the length is as the kernel needs it.
        unsafe { (self.field.kernels.reverse)(&(data as *mut [W])) }
    }

    /// The length of the blocks that the last kernel takes.
    fn bottom(&self) -> usize {
        RADIX * self.field.kernels.lanes
    }

    /// The radix that splits a block of `len`. Two passes of 4 beat one of 8 and one of 2.
    fn radix(&self, len: usize) -> usize {
        match len >> self.bottom().ilog2() {
            0 => len,
            16 => 4,
            blocks => blocks.min(RADIX),
        }
    }

    fn children(&self, data: &mut [W], node: usize, radix: usize, trip: Trip<'_, W>) {
        let len = data.len() >> radix.ilog2();
        if size_of_val(data) <= LEAF {
            return self.leaf(data, node * radix, len, trip);
        }
        for (i, block) in data.chunks_mut(len).enumerate() {
            self.run(block, node * radix + i, trip.from(i * len));
        }
    }

    /// The whole trip, level by level, for the blocks of `len` in `data`.
    fn leaf(&self, data: &mut [W], node: usize, len: usize, trip: Trip<'_, W>) {
        let field = &self.field;
        if !matches!(trip, Trip::Up) {
            self.levels(data, node, len, false);
        } else if field.kernels.edges.is_none() || len < self.bottom() {
            field.admit(data);
        }
        if let Trip::Through(other, gain) = trip {
            field.multiply(data, other, gain);
        }
        if !matches!(trip, Trip::Down) {
            self.levels(data, node, len, true);
        }
    }

    /// All passes on the blocks of `len` in `data`, of which the first is `node`.
    fn levels(&self, data: &mut [W], node: usize, len: usize, undo: bool) {
        if len == self.bottom() {
            let (mut done, all) = (data.len(), self.in_blocks(data, node, (len, len), undo));
            let entry = self.field.kernels.bottom[usize::from(undo)];
            // SAFETY: the blocks fill the slice, and the table has their twiddles.
            unsafe { entry(&PassArguments { stopped: &mut done, ..all }) };
            if done < data.len() {
                self.field.admit(&mut data[done..]);
                self.levels(&mut data[done..], node + done / len, len, undo);
            }
            return;
        }
        // Only a transform of less than eight single words comes to this.
        if len == 1 {
            return if undo { self.field.import(data) } else { self.field.export(data, None) };
        }
        let radix = self.radix(len);
        if !undo {
            self.pass(data, node, (len, radix), undo);
        }
        self.levels(data, node * radix, len >> radix.ilog2(), undo);
        if undo {
            self.pass(data, node, (len, radix), undo);
        }
    }

    fn pass(&self, data: &mut [W], node: usize, (len, radix): (usize, usize), undo: bool) {
        let arguments = self.in_blocks(data, node, (len, radix), undo);
        // SAFETY: the blocks fill the slice, and the table has their twiddles.
        unsafe { self.enter(&arguments, radix, undo) }
    }

    /// The arguments to split each `len` words of `data` into `parts`, once they are checked.
    #[inline(always)]
    fn in_blocks(
        &self,
        data: &mut [W],
        node: usize,
        (len, parts): (usize, usize),
        undo: bool,
    ) -> PassArguments<W> {
        let (blocks, leg, first) =
            (data.len() >> len.ilog2(), len >> parts.ilog2(), data.as_mut_ptr());
        assert!(len.is_power_of_two() && (node + blocks) * parts / 2 <= self.entries());
        PassArguments {
            halves: [first, first.wrapping_add(len / 2)],
            leg,
            width: leg,
            blocks,
            stride: len,
            node_step: 1,
            ..self.arguments(node, undo)
        }
    }

    /// The arguments of a pass over no blocks.
    #[inline(always)]
    pub(super) fn arguments(&self, node: usize, undo: bool) -> PassArguments<W> {
        let twiddles = &self.twiddles[usize::from(undo)];
        PassArguments {
            constants: self.field.constants,
            table: twiddles.pointers(),
            within: twiddles.within.as_ptr(),
            halves: [std::ptr::null_mut(); 2],
            leg: 0,
            width: 0,
            blocks: 0,
            stride: 0,
            node,
            node_step: 0,
            stopped: std::ptr::null_mut(),
        }
    }

    /// # Safety
    /// The blocks of `arguments` are valid, and the table has their twiddles.
    #[inline(always)]
    pub(super) unsafe fn enter(&self, arguments: &PassArguments<W>, radix: usize, undo: bool) {
        let kernels = self.field.kernels;
        assert!(arguments.width & (kernels.lanes - 1) == 0);
        // SAFETY: the caller's promise, and the legs are whole vectors.
        unsafe { kernels.passes[usize::from(undo)][radix.ilog2() as usize - 1](arguments) }
    }
}

impl<W> Trip<'_, W> {
    /// The same trip for the words from `start` on.
    pub(crate) fn from(self, start: usize) -> Self {
        match self {
            Self::Through(other, gain) => Self::Through(other.map(|other| &other[start..]), gain),
            _ => self,
        }
    }
}
