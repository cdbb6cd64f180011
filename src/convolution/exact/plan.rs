//! What the plans for integers and for residues share: every output as a 192-bit integer.
//!
//! Arrays are [laid out](crate::convolution::layout) as sequences, and a mode that is more than a
//! range of one sequence is folded from the full result before any value is narrowed. So only the
//! outputs themselves need fit.

use std::sync::Arc;

use crate::convolution::layout::{Input, Layout};
use crate::convolution::mode::add_stretches;
use crate::kernel::{Buffer, Scratch};
use crate::strategy::Workers;
use crate::strategy::modular::{Basis, Blocks, Operands, Wide, add, negate};
use crate::transform::check_len;
use crate::{Error, Method, Mode, Planner, Result};

/// How many outputs of the direct method a thread takes at a time.
const TASK: usize = 4096;

/// The cycles of one term of the direct method, and of transforms for each cycle of one prime's.
const TERM: f64 = 2.0;
const TYPICAL_PRIMES: f64 = 2.0;

/// What a plan will do, before it has any memory.
struct Design {
    layout: Layout,
    /// None for the direct method.
    blocks: Option<Blocks>,
    /// Whether the output is made from the full result.
    folds: bool,
    /// The most terms that an output has.
    terms: usize,
}

impl Design {
    fn new(planner: &Planner, shapes: [&[usize]; 2], mode: Mode, correlate: bool) -> Result<Self> {
        if mode == Mode::Dyadic {
            return Err(Error::Invalid("a convolution modulo m has no dyadic mode".into()));
        }
        let mut layout = Layout::new(shapes, mode, correlate)?;
        let ([a, b], rows, window) = (layout.spread_lens(), layout.rows(), layout.windows[0]);
        let counts = rows.map(|(rows, width)| rows * width);
        let (line, terms) = (layout.windows.len() == 1, counts[0].min(counts[1]));
        let mut folds = !line || window.wraps();
        let outputs = if folds { layout.full } else { window.len };

        let mut blocks =
            Blocks::linear([a.max(b), a.min(b)], outputs, planner.method, planner.threads());
        let may_wrap = line && window.wraps() && planner.method != Method::Overlap;
        let wrapped = Blocks::wrapped(window.len, mode == Mode::Negacyclic)
            .filter(|wrapped| may_wrap && wrapped.cost < blocks.cost);
        blocks = wrapped.unwrap_or(blocks);
        let direct = TERM * outputs as f64 * (terms + 4 * rows[0].0.min(rows[1].0)) as f64;
        if planner.method == Method::Direct
            || planner.method == Method::Auto && direct < TYPICAL_PRIMES * blocks.cost
        {
            return Ok(Self { layout, blocks: None, folds, terms });
        }
        if wrapped.is_some() {
            // What is left of the folding is a correlation's rotation.
            (layout.full, layout.windows[0].full, folds) =
                (window.len, window.len, window.start > 0);
        }
        Ok(Self { layout, blocks: Some(blocks), folds, terms })
    }

    /// The lengths of the buffers for the spread inputs, and for the full and folded results.
    fn buffers(&self) -> [usize; 4] {
        let (layout, output) = (&self.layout, self.layout.output_shape.iter().product());
        let spreads = self.blocks.is_some() && layout.windows.len() > 1;
        let [a, b] = if spreads { layout.spread_lens() } else { [0; 2] };
        if self.folds { [a, b, layout.full, output] } else { [a, b, 0, 0] }
    }
}

/// The most memory that a plan takes, for convolution or correlation, exact or modular.
#[cfg(feature = "files")]
pub(crate) fn bytes(planner: &Planner, a: &[usize], b: &[usize], mode: Mode) -> Result<usize> {
    let design = Design::new(planner, [a, b], mode, true)?;
    let ([a, b, full, folded], [(a_rows, _), (b_rows, width)]) =
        (design.buffers(), design.layout.rows());
    let words = [a, b, 3 * full, 3 * folded, a_rows, b_rows, b_rows * width];
    let primes = Basis::primes_to(design.terms as f64 * 2_f64.powi(128));
    let products = design.blocks.map_or(0, |blocks| blocks.bytes(primes, false));
    Ok(words.into_iter().fold(products, |sum, words| sum.saturating_add(words.saturating_mul(8))))
}

#[derive(Clone)]
pub(super) struct Plan {
    pub(super) layout: Layout,
    sums: Sums,
    /// The second input of a correlation, reversed; else empty.
    flipped: Scratch<u64>,
    /// Both are empty unless the result is folded.
    full: Scratch<Wide>,
    folded: Scratch<Wide>,
}

/// What computes a range of the full result.
#[derive(Clone)]
struct Sums {
    inputs: [Input<u64>; 2],
    /// Whether the words are the bits of `i64`s.
    signed: bool,
    /// None for the direct method.
    products: Option<(Blocks, Arc<Basis>, Scratch<u64>)>,
    workers: Workers,
}

impl Plan {
    /// For signed integers, or for residues if there is a modulus.
    pub(super) fn new(
        planner: &Planner,
        shapes: [&[usize]; 2],
        (mode, correlate): (Mode, bool),
        modulus: Option<u64>,
    ) -> Result<Self> {
        planner.token()?;
        let design = Design::new(planner, shapes, mode, correlate)?;
        let [a, b, full, folded] = design.buffers();
        let (full, folded) = (Scratch::new(full)?, Scratch::new(folded)?);
        let products = design.blocks.map(|blocks| {
            let basis = Basis::modulo(planner, modulus.unwrap_or(1), blocks.order(), design.terms)?;
            let scratch = Scratch::new(blocks.scratch(basis.primes(), false))?;
            Ok((blocks, basis, scratch))
        });
        let (products, mut inputs) = (products.transpose()?, design.layout.inputs()?);
        (inputs[0].spread, inputs[1].spread) = (Buffer::zeroed(a)?, Buffer::zeroed(b)?);
        let flipped = Scratch::new(if correlate { inputs[1].len() } else { 0 })?;
        let sums =
            Sums { inputs, signed: modulus.is_none(), products, workers: planner.workers.clone() };
        Ok(Self { layout: design.layout, sums, flipped, full, folded })
    }

    pub(super) fn output_len(&self) -> usize {
        self.layout.output_shape.iter().product()
    }

    pub(super) fn method(&self) -> Method {
        self.sums.products.as_ref().map_or(Method::Direct, |(blocks, ..)| blocks.method)
    }

    /// Sets each output to `narrow(index, value)`.
    pub(super) fn run(
        &mut self,
        [a, b]: [&[u64]; 2],
        output: &mut [u64],
        narrow: impl Fn(usize, Wide) -> u64 + Sync,
    ) -> Result<()> {
        check_len("the first input", a.len(), self.sums.inputs[0].len())?;
        check_len("the second input", b.len(), self.sums.inputs[1].len())?;
        check_len("the output", output.len(), self.output_len())?;
        self.flipped.0.iter_mut().zip(b.iter().rev()).for_each(|(to, from)| *to = *from);
        let b = if self.flipped.0.is_empty() { b } else { &self.flipped.0 };

        let (windows, full, folded) =
            (&self.layout.windows, &mut *self.full.0, &mut *self.folded.0);
        if full.is_empty() {
            let start = if windows[0].wraps() { 0 } else { windows[0].start };
            self.sums.run([a, b], start, output, narrow);
            return Ok(());
        }
        self.sums.run([a, b], 0, full, |_, value| value);
        folded.fill(Wide::default());
        add_stretches(
            windows,
            (&*full, &mut *folded),
            false,
            &|to: &mut [Wide], from: &[Wide], negated| {
                for (to, &from) in to.iter_mut().zip(from) {
                    *to = add(*to, if negated { negate(from) } else { from });
                }
            },
        );
        (0..).zip(output).zip(&*folded).for_each(|((at, output), &x)| *output = narrow(at, x));
        Ok(())
    }
}

impl Sums {
    fn run<E: Send>(
        &mut self,
        [a, b]: [&[u64]; 2],
        start: usize,
        output: &mut [E],
        convert: impl Fn(usize, Wide) -> E + Sync,
    ) {
        let ([first, second], workers, signed) = (&mut self.inputs, &self.workers, self.signed);
        let Some((blocks, basis, scratch)) = &mut self.products else {
            let (inputs, width) = ([(&*first, a), (&*second, b)], first.width + second.width - 1);
            let workers = workers.for_len::<u64>(a.len().saturating_mul(b.len()) / 8);
            let tasks = (0..).step_by(TASK).zip(output.chunks_mut(TASK));
            return workers.run(tasks, |(offset, output): (usize, &mut [E])| {
                for (at, output) in (offset..).zip(output) {
                    let t = (start + at) % width;
                    let rows =
                        Input::pairs(inputs, start + at - t).map(|rows| dot(rows, t, signed));
                    *output = convert(at, rows.fold(Wide::default(), add));
                }
            });
        };
        let primes = Basis::primes_to(bound([a, b], signed)).min(basis.primes());
        let same = std::ptr::eq(a, b) && first.rows == second.rows;
        let a = if first.spread.is_empty() { a } else { first.spread(a) };
        let b = if same {
            a
        } else if second.spread.is_empty() {
            b
        } else {
            second.spread(b)
        };
        let (signal, taps) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let operands = Operands { basis, primes, signal, taps, signed, kept: None };
        blocks.run(
            operands,
            (start, output),
            (&mut scratch.0, workers),
            &|offset, output, values| {
                let mut at = offset..;
                values.map(output, |value| convert(at.next().expect("it has no end"), value));
            },
        );
    }
}

/// No output is larger: each element of the shorter input has at most one term in it.
fn bound([a, b]: [&[u64]; 2], signed: bool) -> f64 {
    let size = |&x: &u64| if signed { (x as i64).unsigned_abs() } else { x };
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    // This is at most twice the largest, and quicker to find.
    let most = long.iter().map(size).fold(0, |all, x| all | x);
    most as f64 * short.iter().map(|x| u128::from(size(x))).sum::<u128>() as f64
}

/// Σ a[j]·b[t - j]
fn dot((a, b): (&[u64], &[u64]), t: usize, signed: bool) -> Wide {
    let first = (t + 1).saturating_sub(b.len());
    let terms = a[first..].iter().zip(b[..=t - first].iter().rev());
    let product = |(&x, &y): (&u64, &u64)| match signed {
        true => (i128::from(x as i64) * i128::from(y as i64)) as u128,
        false => u128::from(x) * u128::from(y),
    };
    let extended =
        |p: u128| [p as u64, (p >> 64) as u64, if signed { (p as i128 >> 127) as u64 } else { 0 }];
    terms.map(product).map(extended).fold(Wide::default(), add)
}
