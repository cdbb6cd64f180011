//! Powers and products. They are computed in a decimal radix, so nothing is ever converted.

use std::f64::consts::LOG10_2;
use std::fs;
use std::path::PathBuf;

use super::check::{self, Residues};
use super::disk::{Bench, MAX_FACTOR};
use super::output::Output;
use super::run::{Context, Outcome};
use super::text::{self, Text};
use crate::Result;
use crate::convolution::exact::Multiplier;
use crate::job::Method;
use crate::number::natural::{Decimal, Natural, Radix};
use crate::number::{BigInt, engine};

/// A power on disk starts from one of at most this many digits, which is computed in memory.
const SEED_DIGITS: u64 = 1 << 18;

/// The part of the time that writing takes.
const WRITING: f64 = 0.2;

/// The resident size of this many limbs. The allocator keeps some that have been freed.
pub fn footprint(limbs: u64) -> u64 {
    let bytes = limbs.saturating_mul(8);
    bytes.saturating_add((bytes / 2).min(64 << 20))
}

/// The tables and scratch of a product of factors with these numbers of limbs.
pub fn tables<R: Radix>(limbs: [u64; 2], square: bool) -> u64 {
    // Longer ones could never fit, and would overflow the sums.
    let [a, b] = limbs.map(|limbs| limbs.clamp(1, 1 << 36) as usize);
    Multiplier::memory(R::KIND, a, b, square)
}

fn limbs(digits: u64) -> u64 {
    digits / Decimal::DIGITS as u64 + 2
}

/// Whether to work in memory, which takes `needed` bytes. It is refused if it must but cannot.
fn in_memory(context: &Context, what: &str, needed: u64) -> Result<bool> {
    match (context.request.method, context.check_memory(what, needed)) {
        (Method::Disk, _) | (Method::Auto, Err(_)) => Ok(false),
        (_, fits) => fits.map(|()| true),
    }
}

/// The sign and the residues that a result must have.
#[derive(Clone, Copy)]
pub struct Expected {
    pub negative: bool,
    pub residues: Residues,
}

impl Expected {
    /// Writes the sign and what `digits` writes, and checks that.
    pub fn write(
        self,
        output: &mut Output,
        digits: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()>,
    ) -> Result<()> {
        engine::begin("writing", WRITING)?;
        digits(&mut |digits| {
            if self.negative && output.digits == 0 && digits != b"0" {
                output.punctuate(b"-")?;
            }
            output.write(digits)
        })?;
        output.verify(self.residues)
    }

    fn write_number(
        self,
        output: &mut Output,
        number: &Natural<Decimal>,
        memory: u64,
    ) -> Result<Outcome> {
        self.write(output, |write| text::print(number, 1.0, write))?;
        Ok(Outcome {
            method: Method::Fft,
            check: check::DESCRIPTION.into(),
            memory,
            resumed: false,
        })
    }
}

pub fn power(
    context: &Context,
    base: &BigInt,
    exponent: u64,
    output: &mut Output,
) -> Result<Outcome> {
    let of_base = Residues::of_number(&base.magnitude);
    let negative = base.is_negative() && exponent % 2 == 1;
    let expected = Expected { negative, residues: of_base.pow(exponent) };
    let base = base.magnitude.convert::<Decimal>()?;
    let digits = |exponent: u64| (base.log2() * LOG10_2 * exponent as f64 + 1.0) as u64;
    let (what, all) = (format!("a power of {} digits", digits(exponent)), limbs(digits(exponent)));

    // The last square is alive beside its root, and then beside its product with the base.
    let (square, last) = (tables::<Decimal>([all / 2; 2], true), [all, base.len() as u64]);
    let tables = square.max(if base.len() > 1 { tables::<Decimal>(last, false) } else { 0 });
    let memory = context.resident(footprint(all.saturating_mul(5) / 2).saturating_add(tables));
    if in_memory(context, &what, memory)? {
        context.check_disk(output, digits(exponent), 0)?;
        engine::begin("squaring", 1.0 - WRITING)?;
        return expected.write_number(output, &base.pow(exponent)?, memory);
    }

    // The exponents on the way, falling. A small base rides on the carries of a square.
    let small = base.get(1).is_none().then(|| base.first().copied().unwrap_or(0));
    let small = small.filter(|&base| base <= MAX_FACTOR);
    let halves = |exponent: u64| small.is_some() || exponent.is_multiple_of(2);
    let chain: Vec<u64> = std::iter::successors(Some(exponent), |&e| {
        let further = e > 1 && (e == exponent || digits(e) > SEED_DIGITS);
        further.then(|| if halves(e) { e / 2 } else { e - 1 })
    })
    .collect();
    let identity = format!("power-{of_base}-{exponent}");
    let memory = Bench::admit(context, output, &what, digits(exponent))?;
    Bench::new(context, output, &identity, memory)?.finish(output, expected, |bench| {
        let name = |exponent: u64| format!("power-{exponent}");
        let made = chain.iter().position(|&exponent| bench.has(&name(exponent)));
        let (start, all) =
            (made.unwrap_or(chain.len() - 1), chain.iter().map(|&e| digits(e) as f64));
        let share = |exponent| (1.0 - WRITING) * digits(exponent) as f64 / all.clone().sum::<f64>();
        engine::begin("squaring", chain[start..].iter().map(|&exponent| share(exponent)).sum())?;
        let mut power = bench.store(&name(chain[start]), || base.pow(chain[start]))?;
        for step in chain[..=start].windows(2).rev() {
            let (exponent, before) = (step[0], step[1]);
            engine::begin("squaring", share(exponent))?;
            power = if halves(exponent) {
                let factor = small.filter(|_| exponent % 2 == 1).unwrap_or(1);
                bench.multiply(&name(exponent), [&power, &power], factor)?
            } else {
                let base = bench.store("base", || Ok(base.clone()))?;
                bench.multiply(&name(exponent), [&power, &base], 1)?
            };
            bench.discard(&name(before));
        }
        Ok(power)
    })
}

pub fn product(context: &Context, paths: &[PathBuf; 2], output: &mut Output) -> Result<Outcome> {
    let open = |k: usize| Text::input(&paths[k], &output.folder().join(format!("partial.{k}")));
    let real = |k: usize| fs::canonicalize(&paths[k]).unwrap_or_else(|_| paths[k].clone());
    let (a, other) = (open(0)?, (real(0) != real(1)).then(|| open(1)).transpose()?);
    let (b, square) = (other.as_ref().unwrap_or(&a), other.is_none());
    let digits = a.digits() + b.digits();
    let what = format!("a product of {digits} digits");
    let tables = tables::<Decimal>([limbs(a.digits()), limbs(b.digits())], square);
    let memory = context.resident(footprint(2 * limbs(digits)).saturating_add(tables));
    let in_memory = in_memory(context, &what, memory)?;
    let memory = match in_memory {
        true => context.check_disk(output, digits, 0).map(|()| memory),
        false => Bench::admit(context, output, &what, digits),
    }?;

    engine::begin("reading", 0.1)?;
    let of_a = a.residues(0.25)?;
    let of_b = if square { of_a } else { b.residues(0.25)? };
    let expected = Expected { negative: a.negative != b.negative, residues: of_a.times(of_b) };
    if in_memory {
        let x = a.load(0.25)?;
        let y = if square { x.clone() } else { b.load(0.25)? };
        engine::begin("multiplying", 0.9 - WRITING)?;
        return expected.write_number(output, &x.multiply(&y)?, memory);
    }
    let identity = format!("product-{of_a}-{of_b}-{square}");
    Bench::new(context, output, &identity, memory)?.finish(output, expected, |bench| {
        engine::begin("multiplying", 0.9 - WRITING)?;
        bench.multiply("product", [&a, b], 1)
    })
}
