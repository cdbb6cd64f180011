//! A range of the exact convolution of two sequences of words, through the primes of a [`Basis`].
//!
//! As with samples, a long signal meets a short kernel by overlap-save, and the whole product is
//! the case of one block. A block is multiplied modulo every prime before the next one is begun.

use std::ops::Range;

use super::basis::{Basis, Digits, PRIMES, SHORTEST};
use super::matrix::{Rows, Shape};
use crate::Method;
use crate::kernel::Fate;
use crate::kernel::modular::table_bytes;
use crate::strategy::Workers;
use crate::strategy::product::Unordered;

/// How many outputs of one long block a thread takes at a time.
const TASK: usize = 1 << 14;

/// What a convolution is of.
#[derive(Clone, Copy)]
pub(crate) struct Operands<'a> {
    pub(crate) basis: &'a Basis,
    /// How many of its primes the values need.
    pub(crate) primes: usize,
    pub(crate) signal: &'a [u64],
    /// If it is the same slice as the signal, one block transforms it only once.
    pub(crate) taps: &'a [u64],
    /// Whether the words are the bits of `i64`s.
    pub(crate) signed: bool,
    /// What [`Blocks::keep`] made of the taps, for a product of one block.
    pub(crate) kept: Option<&'a [u64]>,
}

/// How a convolution is cut into blocks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blocks {
    pub(crate) method: Method,
    /// About how many cycles it takes for each prime.
    pub(crate) cost: f64,
    shape: Shape,
    /// How many outputs a block has, and how many blocks there are.
    step: usize,
    count: usize,
    /// How many are worked on at once.
    buffers: usize,
}

impl Blocks {
    /// The cheapest way to some `outputs` of a linear convolution, by `method` unless it is `Auto`.
    pub(crate) fn linear(
        [signal, taps]: [usize; 2],
        outputs: usize,
        method: Method,
        threads: usize,
    ) -> Self {
        let whole =
            Self::new(Method::Fft, Shape::holding(signal + taps - 1), outputs, outputs, threads);
        let lens = std::iter::successors(Some(taps.next_power_of_two().max(SHORTEST)), |&len| {
            (len < outputs + taps - 1).then_some(2 * len)
        });
        let overlapped = lens.map(|len| {
            Self::new(Method::Overlap, Shape::holding(len), len - taps + 1, outputs, threads)
        });
        let allowed = [whole].into_iter().chain(overlapped);
        let allowed = allowed.filter(|blocks| method == Method::Auto || blocks.method == method);
        allowed.min_by(|a, b| a.cost.total_cmp(&b.cost)).unwrap_or(whole)
    }

    /// The product modulo z^len - 1, or z^len + 1, if a transform has exactly that length.
    pub(crate) fn wrapped(len: usize, negacyclic: bool) -> Option<Self> {
        let shape = Shape { node: negacyclic.into(), ..Shape::holding(len) };
        (shape.whole() == len).then(|| Self::new(Method::Fft, shape, len, len, 1))
    }

    fn new(method: Method, shape: Shape, step: usize, outputs: usize, threads: usize) -> Self {
        let (count, len) = (outputs.div_ceil(step), shape.len());
        // Besides its levels, a transform has its way in or out, and calls.
        let transform = 0.3 * (len * (len.ilog2() as usize + 4)) as f64 + 300.0;
        // Threads share a long block, and else take one each.
        let apart = !Workers::worth_sharing::<u64>(len) && Workers::worth_sharing::<u64>(outputs);
        let buffers = if apart { threads.min(count) } else { 1 };
        Self { method, cost: transform * (2 * count + 1) as f64, shape, step, count, buffers }
    }

    /// The order of the root that it needs.
    pub(crate) fn order(&self) -> usize {
        self.shape.whole() << self.shape.node
    }

    /// How many spectra of the kernel are held at once.
    fn spectra(&self, primes: usize, square: bool) -> usize {
        if self.count > 1 { primes } else { usize::from(!square) }
    }

    /// How many words of scratch it needs.
    pub(crate) fn scratch(&self, primes: usize, square: bool) -> usize {
        self.shape.span().saturating_mul(self.spectra(primes, square) + self.buffers * primes)
    }

    /// The memory of that scratch and of the tables.
    pub(crate) fn bytes(&self, primes: usize, square: bool) -> usize {
        let tables = primes * table_bytes::<u64>(Basis::entries_for(self.order()));
        self.scratch(primes, square).saturating_mul(8).saturating_add(tables)
    }

    /// The most calls that [`run`](Self::run) makes of its `drain`.
    pub(crate) fn tasks(&self) -> usize {
        self.count * self.step.div_ceil(TASK)
    }

    /// How many words the spectra of the taps have, modulo so many primes.
    pub(crate) fn kept_len(&self, primes: usize) -> usize {
        self.shape.span().saturating_mul(primes)
    }

    /// Transforms the taps modulo every prime.
    pub(crate) fn keep(&self, operands: &Operands<'_>, spectra: &mut [u64], workers: &Workers) {
        for (prime, spectrum) in spectra.chunks_mut(self.shape.span()).enumerate() {
            self.product(operands, prime, (operands.taps, spectrum), Fate::Keep, workers);
        }
    }

    /// Computes the outputs from index `start` of the full result. For each stretch of them, in
    /// any order, it calls `drain(offset, stretch, coefficients)`.
    pub(crate) fn run<E: Send>(
        &self,
        operands: Operands<'_>,
        (start, output): (usize, &mut [E]),
        (scratch, workers): (&mut [u64], &Workers),
        drain: &(dyn Fn(usize, &mut [E], Coefficients<'_>) + Sync),
    ) {
        let (Operands { basis, primes, signal, taps, .. }, span) = (operands, self.shape.span());
        let square = std::ptr::eq(signal, taps);
        let (spectra, work) = scratch.split_at_mut(span * self.spectra(primes, square));
        let samples = |offset: usize, len: usize| {
            let first = (start + offset + 1).saturating_sub(taps.len());
            (&signal[first..signal.len().min(start + offset + len)], start + offset - first)
        };
        let finish =
            |offset: usize, output: &mut [E], work: &[u64], skip: usize, workers: &Workers| {
                let workers = workers.for_len::<u64>(output.len());
                let task = if workers.threads() > 1 { TASK } else { output.len() };
                workers.run(
                    (0..).step_by(task).zip(output.chunks_mut(task)),
                    |(at, output): (usize, _)| {
                        let range = skip + at..skip + at + output.len();
                        drain(
                            offset + at,
                            output,
                            Coefficients { basis, primes, shape: self.shape, work, range },
                        );
                    },
                );
            };
        if self.count == 1 {
            let (samples, skip) = if square { (signal, start) } else { samples(0, output.len()) };
            for (prime, work) in work.chunks_mut(span).take(primes).enumerate() {
                let fate = match operands.kept {
                    Some(kept) => Fate::Multiply(&kept[prime * span..][..span]),
                    None if square => Fate::Square,
                    None => {
                        self.product(&operands, prime, (taps, spectra), Fate::Keep, workers);
                        Fate::Multiply(spectra)
                    }
                };
                self.product(&operands, prime, (samples, work), fate, workers);
            }
            return finish(0, output, work, skip, workers);
        }
        self.keep(&operands, spectra, workers);
        let block = |(offset, output): (usize, &mut [E]), work: &mut [u64], workers: &Workers| {
            let (samples, skip) = samples(offset, output.len());
            for (prime, (work, spectrum)) in
                work.chunks_mut(span).zip(spectra.chunks(span)).enumerate()
            {
                self.product(&operands, prime, (samples, work), Fate::Multiply(spectrum), workers);
            }
            finish(offset, output, work, skip, workers);
        };
        let tasks = (0..).step_by(self.step).zip(output.chunks_mut(self.step));
        if self.buffers == 1 {
            return tasks.for_each(|task| block(task, work, workers));
        }
        let buffers = (&mut work[..self.buffers * primes * span], primes * span);
        workers.for_each(tasks, buffers, |task, work| block(task, work, Workers::serial()));
    }

    /// Transforms `words` modulo one prime, and unless the spectrum is kept, finishes the product.
    fn product(
        &self,
        operands: &Operands<'_>,
        prime: usize,
        (words, work): (&[u64], &mut [u64]),
        fate: Fate<'_, u64>,
        workers: &Workers,
    ) {
        let (ladder, shape) = (&operands.basis.ladders[prime], self.shape);
        let (live, gain) = (words.len().div_ceil(shape.width), ladder.field.shrink(shape.whole()));
        let fill = |start: usize, piece: &mut [u64]| {
            let reach = |end: usize| end.saturating_sub(start).min(piece.len());
            let (count, end) = (reach(words.len()), reach(live * shape.width));
            if count > 0 {
                ladder.field.reduce(&mut piece[..count], Some(&words[start..]), operands.signed);
            }
            piece[count..end].fill(0);
        };
        let product = Unordered(Rows { ladder, shape, live, gain, scale: None });
        product.forward(work, fill, fate, workers);
        if !matches!(fate, Fate::Keep) {
            product.finish_in_place(work, workers);
        }
    }
}

/// Some consecutive outputs, as residues in the work buffers of all primes.
pub(crate) struct Coefficients<'a> {
    basis: &'a Basis,
    primes: usize,
    shape: Shape,
    work: &'a [u64],
    range: Range<usize>,
}

impl Coefficients<'_> {
    /// Calls `visit` with a few outputs at a time and their digits, in order.
    pub(crate) fn digits<E>(
        self,
        mut output: &mut [E],
        mut visit: impl FnMut(&mut [E], Digits<'_>),
    ) {
        let (Shape { width, leg, .. }, mut at) = (self.shape, self.range.start);
        while at < self.range.end {
            let rest = if leg == width { usize::MAX } else { width - at % width };
            let (len, place) = (rest.min(self.range.end - at), at / width * leg + at % width);
            let mut residues = [&[][..]; PRIMES.len()];
            for (residues, work) in
                residues[..self.primes].iter_mut().zip(self.work.chunks(self.shape.span()))
            {
                *residues = &work[place..][..len];
            }
            self.basis.digits(&residues[..self.primes], &mut |digits| {
                visit(output.split_off_mut(..digits[0].len()).expect("it has as many"), digits);
            });
            at += len;
        }
    }

    /// Sets each output to a function of its value.
    pub(crate) fn map<E>(self, output: &mut [E], mut convert: impl FnMut(super::Wide) -> E) {
        let basis = self.basis;
        self.digits(output, |output, digits| basis.values(digits, |at, x| output[at] = convert(x)));
    }
}
