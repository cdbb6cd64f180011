//! Samples that are read or written by position, a block at a time, wherever they are kept.
//!
//! Blocks are handed over while they are in L1, so that a method can weight, pack or transpose
//! them on the way, and a sequence can be reversed or modulated, at no cost in memory traffic.

use std::ops::Range;

use wide::bytemuck::Pod;

use super::{Crew, Lane};
use crate::Result;

/// What a sequence holds: floating-point samples, or integers. The default is zero.
pub trait Element: Pod + Default + Send + Sync {}

impl<E: Pod + Default + Send + Sync> Element for E {}

/// Gets a block and its place. It takes the samples of an input, and fills in those of an output.
pub type Visitor<'v, S> = dyn FnMut(usize, &mut [S]) + 'v;

type Walk<'a, S> = dyn Fn(Range<usize>, &mut Lane, &mut Visitor<S>) -> Result<()> + Sync + 'a;

pub struct Sequence<'a, S> {
    pub len: usize,
    walk: Box<Walk<'a, S>>,
}

impl<'a, S: Element> Sequence<'a, S> {
    /// An input's `walk` visits every place in its range; an output's, those that it keeps.
    pub fn new(
        len: usize,
        walk: impl Fn(Range<usize>, &mut Lane, &mut Visitor<S>) -> Result<()> + Sync + 'a,
    ) -> Self {
        Self { len, walk: Box::new(walk) }
    }

    /// Visits the part of `range` that the sequence has, in any order.
    pub fn visit(
        &self,
        range: Range<usize>,
        lane: &mut Lane,
        visitor: &mut Visitor<S>,
    ) -> Result<()> {
        let range = range.start..range.end.min(self.len);
        if range.is_empty() { Ok(()) } else { (self.walk)(range, lane, visitor) }
    }

    /// Visits `range` with all of `crew`.
    pub fn visit_all(
        &self,
        range: Range<usize>,
        crew: &mut Crew,
        visitor: impl Fn(usize, &mut [S]) + Sync,
    ) -> Result<()> {
        let share = crew.share::<S>();
        crew.each(range.start / share..range.end.min(self.len).div_ceil(share), |_, part, lane| {
            let part = (part * share).max(range.start)..((part + 1) * share).min(range.end);
            self.visit(part, lane, &mut &visitor)
        })
    }

    /// Fills `samples` from the input, from `start` on.
    pub fn read(&self, start: usize, samples: &mut [S], crew: &mut Crew) -> Result<()> {
        let share = crew.share::<S>();
        crew.each(samples.chunks_mut(share), |part, samples, lane| {
            let start = start + part * share;
            self.visit(start..start + samples.len(), lane, &mut |at, block| {
                samples[at - start..][..block.len()].copy_from_slice(block);
            })
        })
    }

    /// Gives `samples` to the output, from `start` on.
    pub fn write(&self, start: usize, samples: &[S], crew: &mut Crew) -> Result<()> {
        self.visit_all(start..start + samples.len(), crew, |at, block| {
            block.copy_from_slice(&samples[at - start..][..block.len()]);
        })
    }

    /// The input, with `change` applied to each block after it is read.
    pub fn after_reading(self, change: impl Fn(usize, &mut [S]) + Sync + 'a) -> Self {
        Self::new(self.len, move |range, lane, visitor| {
            self.visit(range, lane, &mut |at, block| {
                change(at, block);
                visitor(at, block);
            })
        })
    }

    /// The output, with `change` applied to each block before it is written.
    pub fn before_writing(self, change: impl Fn(usize, &mut [S]) + Sync + 'a) -> Self {
        Self::new(self.len, move |range, lane, visitor| {
            self.visit(range, lane, &mut |at, block| {
                visitor(at, block);
                change(at, block);
            })
        })
    }

    /// The input, with its frames of `channels` samples back to front.
    pub fn mirrored(self, channels: usize) -> Self {
        let frames = self.len / channels;
        // Whole frames, or a part of one, are still neighbours in the mirror.
        let parts = move |Range { start, end }: Range<usize>| {
            let head = start.next_multiple_of(channels).min(end);
            let tail = (end - end % channels).max(head);
            let parts = [start..head, head..tail, tail..end].into_iter().filter(|p| !p.is_empty());
            parts.map(move |p| {
                ((frames - p.end.div_ceil(channels)) * channels + p.start % channels, p)
            })
        };
        Self::new(self.len, move |range, lane, visitor| {
            parts(range).try_for_each(|(start, part)| {
                self.visit(start..start + part.len(), lane, &mut |at, block| {
                    for (image, part) in parts(at..at + block.len()) {
                        let part = &mut block[part.start - at..part.end - at];
                        part.reverse();
                        if channels > 1 {
                            part.chunks_mut(channels).for_each(<[S]>::reverse);
                        }
                        visitor(image, part);
                    }
                })
            })
        })
    }

    /// The same sequence, cut off after `len` samples.
    pub fn truncated(self, len: usize) -> Self {
        Self { len: len.min(self.len), ..self }
    }
}
