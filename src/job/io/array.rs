//! An array in a file, read or written through a view.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use wide::bytemuck::cast_slice_mut;

use super::sequence::Visitor;
use super::view::Run;
use super::{Check, Disk, Element, Lane, PAGE, Sequence, View};
use crate::format::{Description, Encoding, Source};
use crate::{Error, Result, Sample};

/// The most runs that share one transfer.
const BATCH: usize = 512;

/// Turns the stored bytes of a run into its elements, or the other way round.
type Decoder<'d, E> = dyn Fn(Run, &[u8], &mut [E]) -> Result<()> + 'd;
type Encoder<'e, E> = dyn Fn(Run, &[E], &mut [u8]) -> Result<()> + 'e;

#[derive(Clone, Copy)]
pub struct Array<'a> {
    pub disk: &'a Disk,
    pub offset: u64,
    pub encoding: Encoding,
    /// The file, if it is in Fortran order and so must gather its samples itself.
    pub transposed: Option<&'a Source>,
    pub check: Check<'a>,
    /// Counts the samples that were written, but are beyond the range of the encoding.
    pub clipped: Option<&'a AtomicU64>,
}

impl<'a> Array<'a> {
    pub fn new(disk: &'a Disk, offset: u64, encoding: Encoding) -> Self {
        Self { disk, offset, encoding, transposed: None, check: Check::None, clipped: None }
    }

    /// The samples of the file that `description` tells of, as they lie in `disk`.
    pub fn of(disk: &'a Disk, description: &Description) -> Self {
        Self::new(disk, description.data_offset, description.encoding)
    }

    pub fn checked(self, check: Check<'a>) -> Self {
        Self { check, ..self }
    }

    pub fn input<S: Sample>(self, view: View) -> Sequence<'a, S> {
        let decode = move |run: Run, bytes: &[u8], block: &mut [S]| {
            self.encoding.decode(bytes, block);
            self.check.samples(self.disk.path(), run.position, block)?;
            if run.negated {
                block.iter_mut().for_each(|x| *x = -*x);
            }
            Ok(())
        };
        Sequence::new(view.len(), move |range, lane, take| {
            self.read(&view, range, lane, take, &decode)
        })
    }

    pub fn output<S: Sample>(self, view: View) -> Sequence<'a, S> {
        let encode = move |run: Run, block: &[S], bytes: &mut [u8]| {
            self.check.samples(self.disk.path(), run.position, block)?;
            let clipped = self.encoding.encode(block, bytes) as u64;
            self.clipped.filter(|_| clipped > 0).map(|count| count.fetch_add(clipped, Relaxed));
            Ok(())
        };
        Sequence::new(view.len(), move |range, lane, give| {
            self.write(&view, range, lane, give, &encode)
        })
    }

    /// Integers, as their residues if there is a `modulus`, and else as the bits of an `i64`.
    pub fn integer_input(self, view: View, modulus: Option<u64>) -> Sequence<'a, u64> {
        let word = move |value: i128| match modulus.map(i128::from) {
            Some(m) if (0..m).contains(&value) => Ok(value as u64),
            Some(m) => Ok(value.rem_euclid(m) as u64),
            None => i64::try_from(value).map(i64::cast_unsigned).map_err(|_| value),
        };
        let decode = move |run: Run, bytes: &[u8], block: &mut [u64]| {
            let mut values = [0; 256];
            let parts = bytes.chunks(values.len() * self.encoding.bytes());
            for (bytes, block) in parts.zip(block.chunks_mut(values.len())) {
                self.encoding.decode_integers(bytes, &mut values[..block.len()]);
                for (x, &value) in block.iter_mut().zip(&values) {
                    *x = word(if run.negated { -value } else { value }).map_err(|value| {
                        Error::File {
                            path: self.disk.path().into(),
                            cause: format!(
                                "{value} does not fit int64; give --precision f64 for a rounded \
                             result, or --modulus"
                            ),
                        }
                    })?;
                }
            }
            Ok(())
        };
        Sequence::new(view.len(), move |range, lane, take| {
            self.read(&view, range, lane, take, &decode)
        })
    }

    /// The bits of 64-bit integers, signed or not.
    pub fn integer_output(self, view: View) -> Sequence<'a, u64> {
        let encode = |_, block: &[u64], bytes: &mut [u8]| {
            bytes.as_chunks_mut().0.iter_mut().zip(block).for_each(|(to, x)| *to = x.to_le_bytes());
            Ok(())
        };
        Sequence::new(view.len(), move |range, lane, give| {
            self.write(&view, range, lane, give, &encode)
        })
    }

    fn read<E: Element>(
        &self,
        view: &View,
        range: Range<usize>,
        lane: &mut Lane,
        take: &mut Visitor<E>,
        decode: &Decoder<E>,
    ) -> Result<()> {
        let (chunk, size) = (self.chunk::<E>(lane), self.encoding.bytes());
        let block: &mut [E] = cast_slice_mut(&mut lane.block);
        let mut next = range.start;
        // Reading through a gap within a page costs nothing.
        batches(view.runs(range.clone(), chunk), chunk, PAGE / size, |runs, span| {
            let mut hand_over = |bytes: &[u8]| {
                for run in blocks(runs, block.len()) {
                    zeros(next..run.at, block, take);
                    let bytes = &bytes[(run.position - span.start) * size..][..run.len * size];
                    self.check.bytes(self.place(run.position), bytes);
                    decode(run, bytes, &mut block[..run.len])?;
                    take(run.at, &mut block[..run.len]);
                    next = run.at + run.len;
                }
                Ok(())
            };
            let Some(source) = self.transposed else {
                let places = self.place(span.start)..self.place(span.end);
                return self.disk.window(places, &mut lane.stored, hand_over);
            };
            let bytes = &mut lane.stored[..span.len() * size];
            source.read_bytes(span.start, bytes)?;
            hand_over(bytes)
        })?;
        zeros(next..range.end, block, take);
        Ok(())
    }

    fn write<E: Element>(
        &self,
        view: &View,
        range: Range<usize>,
        lane: &mut Lane,
        give: &mut Visitor<E>,
        encode: &Encoder<E>,
    ) -> Result<()> {
        let (chunk, size) = (self.chunk::<E>(lane), self.encoding.bytes());
        let block: &mut [E] = cast_slice_mut(&mut lane.block);
        batches(view.runs(range, chunk), chunk, 0, |runs, span| {
            let offset = self.place(span.start);
            let bytes = &mut lane.stored[offset as usize % PAGE..][..span.len() * size];
            for run in blocks(runs, block.len()) {
                let bytes = &mut bytes[(run.position - span.start) * size..][..run.len * size];
                give(run.at, &mut block[..run.len]);
                encode(run, &block[..run.len], bytes)?;
                self.check.bytes(self.place(run.position), bytes);
            }
            self.disk.write(offset, bytes)
        })
    }

    fn place(&self, position: usize) -> u64 {
        self.offset + position as u64 * self.encoding.bytes() as u64
    }

    /// The samples in one transfer: whole pages, if their size is a power of two.
    fn chunk<E>(&self, lane: &Lane) -> usize {
        lane.chunk / self.encoding.bytes().max(size_of::<E>()).next_power_of_two()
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

fn zeros<E: Element>(range: Range<usize>, block: &mut [E], take: &mut Visitor<E>) {
    for at in range.clone().step_by(block.len()) {
        let len = block.len().min(range.end - at);
        block[..len].fill(E::default());
        take(at, &mut block[..len]);
    }
}
