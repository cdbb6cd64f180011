//! Views of memory that slices cannot express: the ends of a transform, columns, and legs.

use std::marker::PhantomData;
use std::ops::Range;

use crate::simd::hint::opaque;

/// Where a transform reads and writes.
pub(crate) enum Io<'a, E> {
    InPlace(&'a mut [E]),
    /// Two slices of one length.
    Apart(&'a [E], &'a mut [E]),
}

impl<'a, E> Io<'a, E> {
    #[inline]
    pub(crate) fn input(&self) -> &[E] {
        match self {
            Self::InPlace(data) => data,
            Self::Apart(input, _) => input,
        }
    }

    #[inline]
    pub(crate) fn output(&mut self) -> &mut [E] {
        match self {
            Self::InPlace(output) | Self::Apart(_, output) => output,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.input().len()
    }

    #[inline]
    pub(crate) fn reborrow(&mut self) -> Io<'_, E> {
        match self {
            Self::InPlace(data) => Io::InPlace(data),
            Self::Apart(input, output) => Io::Apart(input, output),
        }
    }

    pub(crate) fn split_at(self, middle: usize) -> (Self, Self) {
        match self {
            Self::InPlace(data) => {
                let (first, second) = data.split_at_mut(middle);
                (Self::InPlace(first), Self::InPlace(second))
            }
            Self::Apart(input, output) => {
                let (first, second) = output.split_at_mut(middle);
                (Self::Apart(&input[..middle], first), Self::Apart(&input[middle..], second))
            }
        }
    }

    /// Reads both ends into cache.
    #[inline]
    pub(crate) fn warm(&self)
    where
        E: Copy,
    {
        super::warm(self.input());
        if let Self::Apart(_, output) = self {
            super::warm(output);
        }
    }

    /// Consecutive pieces of `len` elements; the last may be shorter.
    #[inline]
    pub(crate) fn chunks(self, len: usize) -> impl DoubleEndedIterator<Item = Self> {
        let (input, output) = match self {
            Self::InPlace(data) => (None, data),
            Self::Apart(input, output) => (Some(input), output),
        };
        output.chunks_mut(len).enumerate().map(move |(i, output)| match input {
            None => Self::InPlace(output),
            Some(input) => Self::Apart(&input[i * len..][..output.len()], output),
        })
    }

    /// Pointers to `len` elements of each end.
    #[inline]
    pub(super) fn pointers(self, len: usize) -> (*const E, *mut E) {
        match self {
            Self::InPlace(data) => {
                let data = data[..len].as_mut_ptr();
                (data, data)
            }
            Self::Apart(input, output) => (input[..len].as_ptr(), output[..len].as_mut_ptr()),
        }
    }
}

/// Some columns of a matrix, to be read.
#[derive(Clone, Copy)]
pub(crate) struct View<'a, E> {
    pub(super) first: *const E,
    pub(super) rows: usize,
    pub(super) width: usize,
    pub(super) stride: usize,
    lifetime: PhantomData<&'a [E]>,
}

// SAFETY: a view is a shared borrow of its elements.
unsafe impl<E: Sync> Sync for View<'_, E> {}

impl<'a, E> View<'a, E> {
    /// The first `rows` rows of `width` elements.
    #[inline]
    pub(crate) fn new(data: &'a [E], rows: usize, width: usize) -> Self {
        let first = data[..rows * width].as_ptr();
        Self { first, rows, width, stride: width, lifetime: PhantomData }
    }

    #[inline]
    pub(crate) fn columns(self, range: Range<usize>) -> Self {
        assert!(range.start <= range.end && range.end <= self.width);
        Self { first: self.first.wrapping_add(range.start), width: range.len(), ..self }
    }
}

/// Some columns of a matrix, to be written. Grids that are split apart can go to different threads.
///
/// Only a window of the matrix need exist; [`Grid::row`] gives what does.
pub(crate) struct Grid<'a, E> {
    /// Where the element at `window.start` is.
    data: *mut E,
    window: Range<usize>,
    rows: usize,
    columns: Range<usize>,
    stride: usize,
    lifetime: PhantomData<&'a mut [E]>,
}

// SAFETY: a grid is an exclusive borrow of its elements.
unsafe impl<E: Send> Send for Grid<'_, E> {}

impl<'a, E> Grid<'a, E> {
    /// A matrix of `rows` × `width`, whose elements from index `start` on are `data`.
    #[inline]
    pub(crate) fn window(data: &'a mut [E], start: usize, rows: usize, width: usize) -> Self {
        let (window, data) = (start..start + data.len(), data.as_mut_ptr());
        Self { data, window, rows, columns: 0..width, stride: width, lifetime: PhantomData }
    }

    #[inline]
    pub(crate) fn new(data: &'a mut [E], rows: usize, width: usize) -> Self {
        Self::window(&mut data[..rows * width], 0, rows, width)
    }

    /// Which columns of the matrix these are.
    #[inline]
    pub(crate) fn columns(&self) -> Range<usize> {
        self.columns.clone()
    }

    /// Splits off the columns before the matrix's column `end`.
    #[inline]
    pub(crate) fn split_to(&mut self, end: usize) -> Self {
        assert!(self.columns.start <= end && end <= self.columns.end);
        let start = std::mem::replace(&mut self.columns.start, end);
        Self { window: self.window.clone(), columns: start..end, ..*self }
    }

    /// The elements that exist among these columns of a row, and how many are missing before them.
    #[inline]
    pub(crate) fn row(&mut self, row: usize, columns: Range<usize>) -> (usize, &mut [E]) {
        assert!(row < self.rows && self.columns.start <= columns.start);
        assert!(columns.start <= columns.end && columns.end <= self.columns.end);
        let index = |column: usize| row * self.stride + column;
        let clip = |column: usize| index(column).max(self.window.start).min(self.window.end);
        let (start, end) = (clip(columns.start), clip(columns.end));
        let missing = start.saturating_sub(index(columns.start)).min(columns.len());
        // SAFETY: the elements are in the window, and in columns that no other grid has.
        let first = unsafe { self.data.add(start - self.window.start) };
        // SAFETY: as above.
        (missing, unsafe { std::slice::from_raw_parts_mut(first, end - start) })
    }

    #[inline]
    pub(crate) fn view(&self) -> View<'_, E> {
        assert!(self.window == (0..self.rows * self.stride), "a view needs the whole matrix");
        let (first, width) = (self.data.wrapping_add(self.columns.start), self.columns.len());
        View { first, rows: self.rows, width, stride: self.stride, lifetime: PhantomData }
    }
}

/// The addresses of a butterfly's legs.
#[derive(Clone, Copy)]
pub(super) struct Legs<E> {
    pub(super) first: *mut E,
    pub(super) stride: usize,
}

impl<E> Legs<E> {
    #[inline(always)]
    pub(super) fn new(first: *mut E, stride: usize) -> Self {
        Self { first, stride }
    }

    /// Four legs share a base register. Left alone, the compiler keeps a pointer per leg.
    #[inline(always)]
    pub(super) fn at(self, leg: usize) -> *mut E {
        opaque(self.first.wrapping_add(leg / 4 * 4 * self.stride))
            .wrapping_add(leg % 4 * self.stride)
    }
}
