//! The cost model: about how many cycles each step takes, from its operations and the caches.

use crate::kernel::{Kernels, RADICES, RING_WIDTH};
use crate::simd::hint::LINE;
use crate::{Complex, Cpu, Float};

/// What a call of a kernel costs.
const CALL: f64 = 30.0;
/// What a short piece of a row costs to find, when it is not in L2: a TLB miss, mostly.
const PIECE: f64 = 25.0;

/// What matters of a vector and a CPU, for one precision.
#[derive(Clone, Copy)]
pub(crate) struct Model {
    pub(crate) lanes: usize,
    registers: usize,
    /// Bytes in an element.
    pub(crate) size: usize,
    /// Cycles per vector operation.
    operation: f64,
    pub(crate) cpu: &'static Cpu,
}

/// The vector operations of a butterfly, shuffles included.
fn operations(radix: usize) -> f64 {
    let half = (radix / 2) as f64;
    match radix {
        1 => 0.0,
        2 => 2.0,
        4 => 9.0,
        8 => 29.0,
        16 => 79.0,
        32 => 201.0,
        6 | 10 | 14 => 2.0 * operations(radix / 2) + half * operations(2),
        12 | 20 => 4.0 * operations(radix / 4) + half / 2.0 * operations(4),
        15 => 3.0 * operations(5) + 5.0 * operations(3),
        // Multiply-adds have half of the units, and in loops each one needs a load too.
        _ if RADICES.contains(&radix) => 2.8 * half * half + 5.0 * half,
        _ => 5.0 * half * (radix / 2).next_multiple_of(4) as f64 + 14.0 * half,
    }
}

impl Model {
    pub(crate) fn new<T: Float>(kernels: &Kernels<T>) -> Self {
        let (lanes, size) = (kernels.lanes, size_of::<Complex<T>>());
        let operation = match lanes * size {
            64 => 0.5,
            32 => 0.3,
            _ => 0.35,
        };
        Self { lanes, registers: kernels.registers, size, operation, cpu: Cpu::detect() }
    }

    /// A butterfly with `extra` operations for each leg, per leg.
    fn butterfly(&self, radix: usize, extra: f64) -> f64 {
        let spilled =
            if RADICES.contains(&radix) { (radix + 4).saturating_sub(self.registers) } else { 0 };
        let legs = radix as f64;
        self.operation
            * ((operations(radix) + 10.0 + 4.0 * spilled as f64) / legs + extra + 1.5).max(5.0)
    }

    /// A twiddled pass, per vector.
    pub(crate) fn pass(&self, radix: usize) -> f64 {
        let spills = if radix >= self.registers && RADICES.contains(&radix) { 2.5 } else { 0.0 };
        self.butterfly(radix, 3.0 - 3.0 / radix as f64 + spills)
    }

    /// All passes down `strips` columns of vectors.
    pub(crate) fn columns(&self, radices: &[usize], strips: usize) -> f64 {
        let later: f64 = radices[1..].iter().map(|&radix| self.pass(radix)).sum();
        let vectors = radices.iter().product::<usize>() as f64 * strips as f64;
        vectors * (self.butterfly(radices[0], 0.5) + later) + CALL * radices.len() as f64
    }

    /// The operations of transposing and twiddling, per vector.
    fn transposition(&self) -> f64 {
        f64::from(self.lanes.ilog2()) * 1.3 + 4.5
    }

    /// The last pass of the radix strategy, over `rows` rows.
    pub(crate) fn turn(&self, rows: usize, radix: usize) -> f64 {
        let padded = radix.next_multiple_of(self.lanes) as f64;
        let per_strip = radix as f64 * self.butterfly(radix, 0.5)
            + padded * self.transposition() * self.operation;
        rows.div_ceil(self.lanes) as f64 * per_strip + CALL
    }

    pub(crate) fn in_registers(&self, radices: &[usize]) -> f64 {
        let len = radices.iter().product::<usize>() as f64;
        let each: f64 = radices.iter().map(|&radix| operations(radix) / radix as f64).sum();
        CALL + match radices {
            [_] => 0.6 * len * (each + 2.0),
            _ => len / self.lanes as f64 * (each + self.transposition()) * self.operation,
        }
    }

    pub(crate) fn direct(&self, len: usize) -> f64 {
        let pairs = (len / 2).div_ceil(2 * self.lanes) as f64;
        let table = self.stream(len * len / 4, len * len / 4);
        2.0 * CALL + pairs * ((len / 2) as f64 * (10.0 * self.operation).max(4.0) + 20.0) + table
    }

    pub(crate) fn split(&self, rows: usize, strips: usize) -> f64 {
        let levels = f64::from(rows.ilog2());
        (rows * strips) as f64 * levels * 3.2 * self.operation
            + (rows / self.registers * 3) as f64 * CALL
    }

    /// The share of `footprint` elements that misses a cache: from none at half its size to all at twice.
    fn missing(&self, footprint: usize, cache: usize) -> f64 {
        ((footprint as f64 * self.size as f64 / cache as f64 - 0.5) / 1.5).clamp(0.0, 1.0)
    }

    /// Moving `len` elements once between L1 and whichever level holds `footprint` elements.
    pub(crate) fn stream(&self, len: usize, footprint: usize) -> f64 {
        let missing = |cache: usize| self.missing(footprint, cache);
        // Other cores have their share of L3.
        let line = 0.8 * missing(self.cpu.l1())
            + 1.5 * missing(self.cpu.l2())
            + 8.0 * missing(self.cpu.l3() / 3);
        len as f64 * self.size as f64 / LINE as f64 * line
    }

    /// As `stream`, through the legs of a pass over all `len`. Legs whose distance has a large
    /// power of two share sets of L1, where they evict each other's prefetched lines.
    fn through_legs(&self, radix: usize, len: usize, footprint: usize) -> f64 {
        let alignment = 1 << (len / radix * self.size).trailing_zeros().min(12);
        let crowd = (radix * alignment / 4096).max(radix / 2) as f64;
        // Beyond L2 the wait for memory hides much of that.
        let near = self.stream(len, footprint.min(2 * self.cpu.l2() / self.size));
        self.stream(len, footprint) + near * (crowd / 16.0).powi(2)
    }

    pub(crate) fn radix(&self, radices: &[usize]) -> f64 {
        let (down, last) = (&radices[..radices.len() - 1], radices[radices.len() - 1]);
        let (rows, strips) = (down.iter().product::<usize>(), last.div_ceil(self.lanes));
        self.columns(down, strips)
            + self.turn(rows, last)
            + self.radix_traffic(rows * last, [down[0], last])
    }

    /// Input and output through their radices, the twiddles once, and the work buffer four times.
    pub(crate) fn radix_traffic(&self, len: usize, ends: [usize; 2]) -> f64 {
        let ends: f64 = ends.iter().map(|&radix| self.through_legs(radix, len, 4 * len)).sum();
        ends + self.stream(len, 4 * len) + 4.0 * self.stream(len, 2 * len)
    }

    /// Transforms down all columns of a matrix, in panels of `lines` cache lines. `strided` says
    /// whether the first and the last pass meet the matrix in pieces.
    pub(crate) fn sweep(
        &self,
        radices: &[usize],
        (width, lines): (usize, usize),
        strided: [bool; 2],
    ) -> f64 {
        let (rows, panel) =
            (radices.iter().product::<usize>(), (lines * LINE / self.size).min(width));
        let (panels, len) = (width.div_ceil(panel) as f64, rows * width);
        // Nothing waits for the pieces of a matrix that is only written.
        let piece = if strided[0] { PIECE } else { PIECE / 8.0 };
        let pieces = panels * rows as f64 * (1.0 + piece * self.missing(2 * len, self.cpu.l2()));
        let ends = [radices[0], radices[radices.len() - 1]].into_iter().zip(strided);
        let ends = ends.map(|(radix, strided)| {
            let traffic = self.through_legs(radix, len, 3 * len);
            if strided { traffic + pieces } else { 0.5 * (traffic + self.stream(len, 3 * len)) }
        });
        // Each level moves its blocks through whichever cache holds one.
        let blocks = radices[..radices.len() - 1]
            .iter()
            .scan(rows * panel, |block, radix| Some(std::mem::replace(block, *block / radix)));
        // A source in one piece is prefetched beside the panel.
        let copies = if strided[0] { 2 } else { 4 };
        let inner: f64 = blocks.map(|block| 2.0 * self.stream(len, copies * block)).sum();
        // An array that is not aligned takes one panel more.
        (panels + if strided[1] && panels >= 4.0 { 0.5 } else { 0.0 })
            * self.columns(radices, panel.div_ceil(self.lanes))
            + ends.sum::<f64>()
            + inner
    }

    /// The step between the sweeps of a matrix transform.
    pub(crate) fn transpose(&self, n1: usize, n2: usize) -> f64 {
        let vectors = n1.div_ceil(self.lanes) as f64 * n2.next_multiple_of(self.lanes) as f64;
        vectors * (self.transposition() + 5.0) * self.operation + 12.0 * CALL
    }

    /// A pass that does little but move `len` elements.
    pub(crate) fn pointwise(&self, len: usize) -> f64 {
        CALL + (len / self.lanes) as f64 * 5.0 * self.operation
    }

    /// A product with a kept spectrum, from input to output. Making the spectrum costs half.
    pub(crate) fn product(&self, radices: &[usize]) -> f64 {
        let len = RING_WIDTH * radices.iter().product::<usize>();
        let passes: f64 = radices.iter().map(|&radix| self.pass(radix)).sum();
        let middle = self.butterfly(RING_WIDTH, self.transposition() + 1.5);
        // A level moves its blocks through whichever cache holds one.
        let blocks =
            radices.iter().scan(len, |block, radix| Some(std::mem::replace(block, *block / radix)));
        let traffic: f64 = blocks.map(|block| 3.0 * self.stream(len, 2 * block)).sum();
        let calls = CALL * (24 + 2 * radices.len()) as f64;
        2.0 * ((len / self.lanes) as f64 * (passes + middle) + self.pointwise(len))
            + traffic
            + calls
    }

    /// Less than any products that take in `len` points in all.
    pub(crate) fn least_product(&self, len: usize) -> f64 {
        self.product(&[2, 8]) + (len / self.lanes) as f64 * 8.0 * self.pass(8)
    }

    pub(crate) fn rader(&self, len: usize, inner: f64) -> f64 {
        let permutation = 1.5 * len as f64 + (LINE / self.size) as f64 * self.stream(len, len);
        2.0 * (inner + permutation) + self.pointwise(len) + self.stream(2 * len, 4 * len)
    }

    /// Direct convolution: `terms` products of a tap with a real or complex sample.
    pub(crate) fn fir(&self, terms: f64, complex: bool) -> f64 {
        terms / self.lanes as f64 * self.operation * if complex { 4.4 } else { 1.1 }
    }
}
