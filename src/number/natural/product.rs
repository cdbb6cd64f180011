//! Products of limbs: schoolbook, Karatsuba or a transform, by the length of the shorter factor.
//!
//! With U = U0 + B·U1 and V = V0 + B·V1, Karatsuba's product takes three of half the length:
//!
//! ```text
//! UV = (1 + B)·U0·V0 - B·(U0 - U1)(V0 - V1) + (B + B²)·U1·V1
//! ```

use super::super::engine::{self, Engine};
use super::super::limbs::Loops;
use super::{Radix, compare, trimmed};
use crate::convolution::exact::{Multiplier, Spectra};
use crate::kernel::allocation_error;
use crate::{Backend, Result};

/// The length of the shorter factor from which the transform wins.
fn transform_from(engine: &Engine) -> usize {
    match engine.planner.backend() {
        Ok(Backend::Avx512) => 128,
        Ok(Backend::Avx2) => 400,
        _ => 1500,
    }
}

/// The transforms of `b`, if its products with `longest` limbs would take them.
pub(super) fn spectra<R: Radix>(b: &[u64], longest: usize) -> Result<Option<Spectra>> {
    engine::with(|engine| match b.len().min(longest) >= transform_from(engine) {
        true => transform(engine, |multiplier| multiplier.spectra(R::KIND, b, longest)),
        false => Ok(None),
    })
}

/// `out = a·b`, where `out` is as long as both factors together, and neither is empty. `b` may come
/// with its [`spectra`].
pub(super) fn multiply<R: Radix>(
    a: &[u64],
    (b, spectra): (&[u64], Option<&Spectra>),
    out: &mut [u64],
) -> Result<()> {
    let factors = (a, (b, spectra));
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    engine::with(|engine| {
        if b.len() < R::KARATSUBA {
            R::schoolbook(engine.loops, a, b, out);
            return Ok(());
        }
        if b.len() >= transform_from(engine) {
            return transform(engine, |multiplier| {
                multiplier.mul(R::KIND, factors.0, factors.1, out)
            });
        }
        // A level takes twice its longer factor, which is under twice `b`, and the next is half.
        let len = 8 * b.len() + 64;
        if engine.scratch.len() < len {
            engine.scratch.try_reserve(len).map_err(|_| allocation_error::<u64>(len))?;
            engine.scratch.resize(len, 0);
        }
        karatsuba::<R>(engine.loops, a, b, out, &mut engine.scratch);
        Ok(())
    })
}

fn transform<V>(engine: &mut Engine, work: impl FnOnce(&mut Multiplier) -> Result<V>) -> Result<V> {
    engine.check()?;
    let multiplier = match &mut engine.multiplier {
        Some(multiplier) => multiplier,
        none => none.insert(Multiplier::new(&engine.planner)?),
    };
    let outcome = work(multiplier);
    engine.trim();
    outcome
}

fn karatsuba<R: Radix>(loops: Loops, a: &[u64], b: &[u64], out: &mut [u64], scratch: &mut [u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let (half, square) = (a.len().div_ceil(2), std::ptr::eq(a, b));
    if b.len() < R::KARATSUBA << usize::from(square) {
        return R::schoolbook(loops, a, b, out);
    }
    if b.len() <= half {
        let (product, scratch) = scratch.split_at_mut(2 * b.len());
        out.fill(0);
        for (index, piece) in a.chunks(b.len()).enumerate() {
            let product = &mut product[..piece.len() + b.len()];
            karatsuba::<R>(loops, piece, b, product, scratch);
            R::add_into(&mut out[index * b.len()..], product);
        }
        return;
    }

    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (cross, scratch) = scratch.split_at_mut(2 * half);
    // The differences borrow the start of `out`.
    let (u, v) = out[..2 * half].split_at_mut(half);
    let u_negative = distance::<R>(a0, a1, u);
    let negative = !square && u_negative != distance::<R>(b0, b1, v);
    karatsuba::<R>(loops, u, if square { u } else { v }, cross, scratch);
    let (low, high) = out.split_at_mut(2 * half);
    karatsuba::<R>(loops, a0, b0, low, scratch);
    karatsuba::<R>(loops, a1, b1, high, scratch);

    let middle = &mut scratch[..2 * half + 1];
    middle[..2 * half].copy_from_slice(low);
    middle[2 * half] = 0;
    R::add_into(middle, high);
    if negative {
        R::add_into(middle, cross);
    } else {
        R::subtract_from(middle, cross);
    }
    R::add_into(&mut out[half..], trimmed(middle));
}

/// `out = |x - y|`, where `x` and `out` are as long as `y` or longer. Returns whether x < y.
fn distance<R: Radix>(x: &[u64], y: &[u64], out: &mut [u64]) -> bool {
    let (x, y) = (trimmed(x), trimmed(y));
    let less = compare(x, y).is_lt();
    let (larger, smaller) = if less { (y, x) } else { (x, y) };
    out[..larger.len()].copy_from_slice(larger);
    out[larger.len()..].fill(0);
    R::subtract_from(out, smaller);
    less
}
