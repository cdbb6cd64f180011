//! The decimal digits of π, with two checks that meet in the binary value M/2^s.
//!
//! An error anywhere in a series or an iteration garbles the last bits of M, which Bellard's
//! formula gives independently. The digits are D in M·5^N = D·2^(s-N) + F, and the residues of that
//! equation cover the product, the conversion and the printing.

use std::f64::consts::LOG2_10;

use super::check::{self, Residues};
use super::output::Output;
use super::run::{Context, Outcome};
use super::{integers, text};
use crate::job::Method;
use crate::number::natural::{Binary, Decimal, Natural};
use crate::number::pi::extract;
use crate::number::{PiMethod, Real, engine};
use crate::{Error, Result};

/// Bits beyond the last digit. Truncation could only go wrong at 38 nines or zeros in a row.
const GUARD: u64 = 128;

/// How many of the extracted bits must agree; the others are lost to its roundings.
const AGREEING: u32 = 64;

/// The numbers that are alive at once, and the longest factor, in units of the precision.
const SERIES: (u64, f64) = (16, 2.0);
const ITERATION: (u64, f64) = (36, 1.0);

pub fn write(
    context: &Context,
    decimals: u64,
    method: PiMethod,
    output: &mut Output,
) -> Result<Outcome> {
    if context.request.method == Method::Disk {
        return Err(Error::Usage("π is computed in memory only, not on disk".into()));
    }
    // The last digit's place in binary, such that F is a whole number of limbs. No request that
    // the bound cuts short could fit.
    let fraction_limbs = (decimals.min(1 << 50) as f64 * (LOG2_10 - 1.0) / 64.0) as u64 + 1;
    let position = decimals.min(1 << 50) + 64 * fraction_limbs;
    let places = position + GUARD;

    let limbs = method.effort(places).1 / 64;
    let (alive, longest) = if method == PiMethod::Chudnovsky { SERIES } else { ITERATION };
    let tables = integers::tables::<Binary>([(limbs as f64 * longest) as u64, limbs], false);
    let memory = context.resident(integers::footprint(alive * limbs).saturating_add(tables));
    context.check_memory(&format!("π to {decimals} digits"), memory)?;
    context.check_disk(output, decimals + 2, 0)?;

    let slow = method != PiMethod::Chudnovsky;
    let share = |part: f64| if slow { part / 6.0 } else { part };
    let mantissa = method.compute(places + 2)?.scale(places as i64).round()?.magnitude;

    engine::begin("checking", share(0.15))?;
    let extraction = format!("Bellard's formula at bit {position}");
    if !ends_as_pi(&mantissa, position)? {
        return Err(output.failed_check(&extraction));
    }

    engine::begin("scaling", share(0.03))?;
    let scaled = mantissa.multiply(&Natural::small(5).pow(decimals)?)?;
    let (fraction, whole) = scaled.split_at((places - decimals) as usize / 64);
    let expected = Residues::of_number(&mantissa).times(Residues::of(5).pow(decimals));
    let expected = expected.minus(Residues::of_limbs::<Binary>(fraction)).halved(places - decimals);

    engine::begin("converting", share(0.13))?;
    let digits = Natural::<Binary>::edit(whole, whole.len(), |_| ())?.convert::<Decimal>()?;
    engine::begin("writing", share(0.02))?;
    text::print(&digits, 1.0, |digits| {
        if output.digits > 0 {
            return output.write(digits);
        }
        output.write(&digits[..1])?;
        output.punctuate(b".")?;
        output.write(&digits[1..])
    })?;
    output.verify(expected)?;
    let check = format!("{extraction}, and {}", check::DESCRIPTION);
    Ok(Outcome { method: Method::Fft, check, memory, resumed: false })
}

/// Whether the guard bits of `mantissa` open as the bits of π after `position` do.
fn ends_as_pi(mantissa: &Natural<Binary>, position: u64) -> Result<bool> {
    let difference = extract::bits_after(position)?.wrapping_sub(mantissa.window(0));
    Ok((difference as i128).unsigned_abs() >> (u128::BITS - AGREEING) == 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::BigFloat;

    #[test]
    fn an_error_in_any_place_of_a_divisor_fails_the_check() {
        let (position, bits) = (1000, 1300);
        let passes = |pi: BigFloat| {
            let mantissa = pi.scale((position + GUARD) as i64).round().unwrap().magnitude;
            ends_as_pi(&mantissa, position).unwrap()
        };
        assert!(passes(BigFloat::pi(bits)));
        for place in [1, 64, 500, 1000, 1060] {
            let one = BigFloat::new(1.0, bits);
            assert!(!passes(BigFloat::pi(bits) / (one.clone() + one.scale(-place))), "{place}");
        }
    }
}
