//! An array in a file, read or written through a view.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use wide::bytemuck::{cast_slice, cast_slice_mut};

use super::sequence::Visitor;
use super::view::Run;
use super::{Disk, Lane, PAGE, Sequence, View};
use crate::format::{Description, Encoding, Source};
use crate::sample::scalars;
use crate::{Error, Float, Result, Sample};

/// The most runs that share one transfer.
const BATCH: usize = 512;

/// What happens to every sample on its way in or out.
#[derive(Clone, Copy)]
pub enum Check<'a> {
    None,
    /// A NaN or an infinity in this file is an error, which ends with this advice.
    Finite(&'a Description, &'a str),
    /// Its hash, which depends on its position, is added to this sum. Equal sums of all that was
    /// written and all that was read show that it came back unharmed, in whatever pieces.
    Tally(&'a AtomicU64),
}

#[derive(Clone, Copy)]
pub struct Array<'a> {
    pub disk: &'a Disk,
    pub offset: u64,
    pub encoding: Encoding,
    /// The file, if it is in Fortran order and so must gather its samples itself.
    pub transposed: Option<&'a Source>,
    pub check: Check<'a>,
}

impl<'a> Array<'a> {
    /// The samples of the file that `description` tells of, as they lie in `disk`.
    pub fn new(disk: &'a Disk, description: &Description) -> Self {
        let (offset, encoding) = (description.data_offset, description.encoding);
        Self { disk, offset, encoding, transposed: None, check: Check::None }
    }

    pub fn checked(self, check: Check<'a>) -> Self {
        Self { check, ..self }
    }

    pub fn input<S: Sample>(self, view: View) -> Sequence<'a, S> {
        Sequence::new(view.len(), move |range, lane, take| self.read(&view, range, lane, take))
    }

    pub fn output<S: Sample>(self, view: View) -> Sequence<'a, S> {
        Sequence::new(view.len(), move |range, lane, give| self.write(&view, range, lane, give))
    }

    fn read<S: Sample>(
        &self,
        view: &View,
        range: Range<usize>,
        lane: &mut Lane,
        take: &mut Visitor<S>,
    ) -> Result<()> {
        let chunk = self.chunk::<S>(lane);
        let block: &mut [S] = cast_slice_mut(&mut lane.block);
        let mut next = range.start;
        // Reading through a gap within a page costs nothing.
        batches(
            view.runs(range.clone(), chunk),
            chunk,
            PAGE / self.encoding.bytes(),
            |runs, span| {
                let mut hand_over = |fetch: &dyn Fn(Range<usize>, &mut [S])| {
                    for run in blocks(runs, block.len()) {
                        zeros(next..run.at, block, take);
                        let (block, from) = (&mut block[..run.len], run.position - span.start);
                        fetch(from..from + run.len, block);
                        self.inspect(run.position, block)?;
                        if run.negated {
                            block.iter_mut().for_each(|x| *x = -*x);
                        }
                        take(run.at, block);
                        next = run.at + run.len;
                    }
                    Ok(())
                };
                if let Some(source) = self.transposed {
                    let samples = &mut cast_slice_mut(&mut lane.stored)[..span.len()];
                    source.read::<S>(span.start, samples)?;
                    return hand_over(&|part, block| block.copy_from_slice(&samples[part]));
                }
                self.disk.window(
                    self.place(span.start)..self.place(span.end),
                    &mut lane.stored,
                    |bytes| {
                        let size = self.encoding.bytes();
                        hand_over(&|part, block| {
                            self.encoding.decode(&bytes[part.start * size..part.end * size], block);
                        })
                    },
                )
            },
        )?;
        zeros(next..range.end, block, take);
        Ok(())
    }

    fn write<S: Sample>(
        &self,
        view: &View,
        range: Range<usize>,
        lane: &mut Lane,
        give: &mut Visitor<S>,
    ) -> Result<()> {
        let (chunk, size) = (self.chunk::<S>(lane), self.encoding.bytes());
        let block: &mut [S] = cast_slice_mut(&mut lane.block);
        batches(view.runs(range, chunk), chunk, 0, |runs, span| {
            let offset = self.place(span.start);
            let bytes = &mut lane.stored[offset as usize % PAGE..][..span.len() * size];
            for run in blocks(runs, block.len()) {
                let block = &mut block[..run.len];
                give(run.at, block);
                self.inspect(run.position, block)?;
                let from = (run.position - span.start) * size;
                self.encoding.encode(block, &mut bytes[from..][..run.len * size]);
            }
            self.disk.write(offset, bytes)
        })
    }

    fn place(&self, position: usize) -> u64 {
        self.offset + position as u64 * self.encoding.bytes() as u64
    }

    /// The samples in one transfer: whole pages, if their size is a power of two.
    fn chunk<S>(&self, lane: &Lane) -> usize {
        lane.chunk / self.encoding.bytes().max(size_of::<S>()).next_power_of_two()
    }

    fn inspect<S: Sample>(&self, position: usize, block: &[S]) -> Result<()> {
        match self.check {
            Check::Finite(description, advice) if !all_finite(block) => {
                let index = block.chunks(1).position(|x| !all_finite(x)).expect("there is one");
                let nan = scalars(&block[index..=index]).iter().any(|x| x.to_f64().is_nan());
                let what = if nan { "a NaN" } else { "an infinity" };
                let cause = format!("{what} at {}{advice}", locate(description, position + index));
                return Err(Error::File { path: self.disk.path().into(), cause });
            }
            Check::Tally(sum) => {
                let first = (position * size_of::<S>() / 8) as u64;
                let hashes =
                    cast_slice(block).iter().zip(first..).map(|(&word, at)| hash(word, at));
                sum.fetch_add(hashes.fold(0, u64::wrapping_add), Relaxed);
            }
            _ => {}
        }
        Ok(())
    }
}

/// Groups `runs` that fit in one chunk, each at most `gap` after the last, and gives `transfer`
/// each group with the positions that it spans.
fn batches(
    runs: impl Iterator<Item = Run>,
    chunk: usize,
    gap: usize,
    mut transfer: impl FnMut(&[Run], Range<usize>) -> Result<()>,
) -> Result<()> {
    let (mut runs, mut batch) = (runs.peekable(), Vec::new());
    while let Some(first) = runs.next() {
        let mut end = first.position + first.len;
        batch.clear();
        batch.push(first);
        while batch.len() < BATCH
            && let Some(run) = runs.next_if(|run| {
                (end..=end + gap).contains(&run.position)
                    && run.position + run.len - first.position <= chunk
            })
        {
            end = run.position + run.len;
            batch.push(run);
        }
        transfer(&batch, first.position..end)?;
    }
    Ok(())
}

/// Cuts `runs` into pieces of at most `len`.
fn blocks(runs: &[Run], len: usize) -> impl Iterator<Item = Run> {
    runs.iter().flat_map(move |&run| {
        (0..run.len).step_by(len).map(move |done| Run {
            at: run.at + done,
            position: run.position + done,
            len: len.min(run.len - done),
            ..run
        })
    })
}

fn zeros<S: Sample>(range: Range<usize>, block: &mut [S], take: &mut Visitor<S>) {
    for at in range.clone().step_by(block.len()) {
        let len = block.len().min(range.end - at);
        block[..len].fill(S::default());
        take(at, &mut block[..len]);
    }
}

/// x·0 is zero unless x is a NaN or an infinity. The loop has no early exit, so it vectorises.
fn all_finite<S: Sample>(samples: &[S]) -> bool {
    let zero = S::Real::default();
    scalars(samples).iter().fold(true, |finite, &x| finite & (x * zero == zero))
}

/// Different words at one place never have the same hash.
fn hash(word: u64, place: u64) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = (word ^ word >> 29).wrapping_add(place.wrapping_mul(GOLDEN)).wrapping_mul(GOLDEN);
    mixed ^ mixed >> 32
}

/// A position in the words of the file's users.
fn locate(description: &Description, position: usize) -> String {
    match description.shape[..] {
        [_, channels] if description.framed => {
            format!("frame {}, channel {}", position / channels, position % channels)
        }
        _ if description.framed => format!("frame {position}"),
        [] | [_] => format!("index {position}"),
        ref shape => {
            let stride = |axis: usize| shape[axis + 1..].iter().product::<usize>();
            let indices = (0..shape.len()).map(|axis| position / stride(axis) % shape[axis]);
            format!("index {:?}", indices.collect::<Vec<_>>())
        }
    }
}
