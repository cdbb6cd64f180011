//! Truncated transforms down the columns of a matrix (van der Hoeven's).
//!
//! Of the R = 2^k nodes that a column splits into, only the first r are computed and stored. They
//! determine a product that has at most r rows, so the cost follows its length in small steps:
//!
//! ```text
//!            input    spectrum   on the way back
//! r rows     a a 0    A A A      known outputs
//! R - r      0        unwanted   known inputs: zeros
//! ```
//!
//! The last R - r rows are only workspace, so they may lie elsewhere.

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::Range;

use super::field::Factor;
use super::ladder::Ladder;
use super::pass::{PassArguments, RADIX};
use crate::kernel::Grid;
use crate::simd::integer::Unsigned;

/// How many words of workspace the stack lends.
const SPARE: usize = 2048;

/// The most columns that are taken at a time, so that 16 rows of them stay near L1.
const STRIP: usize = 256;

/// The first levels of a transform, on a matrix whose rows they turn into nodes.
#[derive(Clone, Copy)]
pub(crate) struct Columns<'a, W: 'static> {
    pub(crate) ladder: &'a Ladder<W>,
    /// The node that the whole matrix is.
    pub(crate) node: usize,
    /// r
    pub(crate) rows: usize,
}

impl<W: Unsigned> Columns<'_, W> {
    /// R
    pub(crate) fn height(&self) -> usize {
        self.rows.next_power_of_two()
    }

    /// Splits some columns of a grid, from wide to wide. Only the first `live` rows are read, and
    /// the others count as zeros.
    pub(crate) fn split(&self, grid: &mut Grid<'_, W>, columns: Range<usize>, live: usize) {
        let (all, live) = (Span { node: self.node, first: 0, len: self.height() }, live.max(1));
        self.strips(grid, columns, |strip| strip.split(all, live.min(self.rows), self.rows));
    }

    /// Joins them again, from narrow to plain, and multiplies them by R and by `scale`.
    pub(crate) fn join(
        &self,
        grid: &mut Grid<'_, W>,
        columns: Range<usize>,
        scale: Option<Factor>,
    ) {
        let all = Span { node: self.node, first: 0, len: self.height() };
        self.strips(grid, columns, |strip| {
            for row in self.rows..all.len {
                // SAFETY: the row is the strip's. Zero bits are zero in every form.
                unsafe { strip.row(row).write_bytes(0, strip.width) };
            }
            strip.join(all, self.rows);
            for row in (0..self.rows).map(|row| strip.row(row)) {
                // SAFETY: the row is the strip's.
                let row = unsafe { std::slice::from_raw_parts_mut(row, strip.width) };
                self.ladder.field.export(row, scale);
            }
        });
    }

    /// The grid has R rows, or else r if R is at most 16.
    fn strips(&self, grid: &mut Grid<'_, W>, columns: Range<usize>, work: impl Fn(&Strip<'_, W>)) {
        let (own, view, height) = (grid.columns(), grid.view(), self.height());
        assert!(own.start <= columns.start && columns.end <= own.end);
        assert!(
            view.rows == height || view.rows == self.rows && (height - view.rows) * STRIP <= SPARE
        );
        assert!((self.node + 1) * height / 2 <= self.ladder.entries());
        let mut spare = Aligned([const { MaybeUninit::<W>::uninit() }; SPARE]);
        for start in columns.clone().step_by(STRIP) {
            work(&Strip {
                ladder: self.ladder,
                first: view.first.cast_mut().wrapping_add(start - own.start),
                stride: view.stride,
                stored: view.rows,
                spare: spare.0.as_mut_ptr().cast(),
                width: STRIP.min(columns.end - start),
                grid: PhantomData,
            });
        }
    }
}

#[repr(align(64))]
struct Aligned<E>(E);

/// The rows that make up a node.
#[derive(Clone, Copy)]
struct Span {
    node: usize,
    first: usize,
    len: usize,
}

impl Span {
    fn part(self, i: usize, parts: usize) -> Self {
        let len = self.len / parts;
        Self { node: self.node * parts + i, first: self.first + i * len, len }
    }
}

/// `width` columns of all R rows, which it borrows for writing. The table has their twiddles.
struct Strip<'a, W: 'static> {
    ladder: &'a Ladder<W>,
    first: *mut W,
    stride: usize,
    stored: usize,
    /// The rows from `stored` on. Each is written before it is read.
    spare: *mut W,
    width: usize,
    grid: PhantomData<&'a mut W>,
}

impl<W: Unsigned> Strip<'_, W> {
    fn row(&self, row: usize) -> *mut W {
        match row.checked_sub(self.stored) {
            None => self.first.wrapping_add(row * self.stride),
            Some(row) => self.spare.wrapping_add(row * STRIP),
        }
    }

    /// Makes the first `wanted` outputs from the first `live` inputs.
    fn split(&self, span: Span, live: usize, wanted: usize) {
        if span.len == 1 || live == span.len && wanted == span.len {
            return self.whole(span, false);
        }
        let half = span.len / 2;
        self.butterflies(span, 0..live.saturating_sub(half), false);
        if wanted > half {
            for row in span.first + live.saturating_sub(half)..span.first + live.min(half) {
                // SAFETY: they are two rows of the strip.
                unsafe { self.row(row).copy_to_nonoverlapping(self.row(row + half), self.width) };
            }
            self.split(span.part(1, 2), live.min(half), wanted - half);
        }
        self.split(span.part(0, 2), live.min(half), wanted.min(half));
    }

    /// From the first `known` outputs and the other inputs times the span's length, makes the first
    /// `known` inputs times that length. The halves are u = x + w·y and v = x - w·y.
    fn join(&self, span: Span, known: usize) {
        if known == 0 || known == span.len {
            return self.whole(Span { len: known, ..span }, true);
        }
        let (field, half) = (&self.ladder.field, span.len / 2);
        let (m, w) = (field.modulus(), self.ladder.twiddle(span.node, false));
        let [one, two, minus_w] = [1, 2, m.get() - w].map(|w| field.factor(w));
        let mix = |to: usize, from: usize, factors| {
            let (to, from) = (self.row(span.first + to), self.row(span.first + from));
            // SAFETY: they are two rows of the strip, and both have been written.
            unsafe {
                let to = std::slice::from_raw_parts_mut(to, self.width);
                field.mix(to, std::slice::from_raw_parts(from, self.width), factors);
            }
        };
        if known >= half {
            self.whole(span.part(0, 2), true);
            for j in known - half..half {
                // v = u - 2w·y, and 2x = u + v.
                mix(j + half, j, [minus_w, one]);
                mix(j, j + half, [one, one]);
            }
            self.join(span.part(1, 2), known - half);
            self.butterflies(span, 0..known - half, true);
        } else {
            let halves = [1, w].map(|w| field.factor(m.mul(w, m.get() / 2 + 1)));
            (known..half).for_each(|j| mix(j, j + half, halves));
            self.join(span.part(0, 2), known);
            (0..known).for_each(|j| mix(j, j + half, [two, minus_w]));
        }
    }

    /// One level, between some rows of the first half and their partners.
    fn butterflies(&self, span: Span, rows: Range<usize>, undo: bool) {
        for row in rows.map(|row| span.first + row) {
            let halves = [self.row(row), self.row(row + span.len / 2)];
            let arguments = self.ladder.arguments(span.node, undo);
            let arguments = PassArguments { halves, width: self.width, blocks: 1, ..arguments };
            // SAFETY: they are two rows of the strip.
            unsafe { self.ladder.enter(&arguments, 2, undo) };
        }
    }

    /// All levels of a span whose outputs are all wanted, and whose rows are therefore stored.
    fn whole(&self, span: Span, undo: bool) {
        if span.len <= 1 {
            return;
        }
        let radix = if span.len == 16 { 4 } else { span.len.min(RADIX) };
        let arguments = PassArguments {
            halves: [self.row(span.first), self.row(span.first + span.len / 2)],
            leg: span.len / radix * self.stride,
            width: self.width,
            blocks: span.len / radix,
            stride: self.stride,
            ..self.ladder.arguments(span.node, undo)
        };
        // SAFETY: the legs are the span's rows.
        let pass = || unsafe { self.ladder.enter(&arguments, radix, undo) };
        if !undo {
            pass();
        }
        (0..radix).for_each(|i| self.whole(span.part(i, radix), undo));
        if undo {
            pass();
        }
    }
}
