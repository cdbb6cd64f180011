//! Logarithms and angles by the arithmetic-geometric mean, and their inverses by iteration.
//!
//! For |s| > 2^(p/2) in the right half-plane, log s = π/(2·AGM(1, 4/s)) to p bits. Its real part
//! serves the logarithm and its imaginary part the angle; e^x and e^(ix) then solve log z = x.
//! Each function returns guard bits beyond the precision of its argument.

use std::f64::consts::FRAC_PI_4;

use super::super::iterate::Pade;
use super::super::{Agm, BigFloat, Real, invalid};
use crate::Result;

/// Covers the cancellation between logarithms of size p, and the roundings of an AGM.
fn guarded(precision: u64) -> u64 {
    precision + 2 * u64::from(precision.ilog2()) + 32
}

/// How many zeros follow the point before the first bit of `x`.
fn smallness(x: &BigFloat) -> u64 {
    x.exponent().map_or(0, |exponent| exponent.min(0).unsigned_abs())
}

/// Whether x² is too small to count beside 1.
fn negligible_square(x: &BigFloat, precision: u64) -> bool {
    *x == 0.0 || 2 * smallness(x) > precision
}

/// Logarithms to an absolute error of about p·2^-p.
struct Logarithm {
    pi: BigFloat,
    ln2: BigFloat,
}

impl Logarithm {
    fn new(precision: u64) -> Result<Self> {
        let pi = BigFloat::pi(precision);
        let ln2 = Self::shifted(&pi, &pi.constant(1.0))? / Self::shift(precision) as f64;
        Ok(Self { pi, ln2 })
    }

    fn shift(precision: u64) -> i64 {
        precision as i64 / 2 + 8
    }

    /// log(x·2^shift) for x near 1, at its precision.
    fn shifted(pi: &BigFloat, x: &BigFloat) -> Result<BigFloat> {
        // AGM(1, 4/s) = AGM(x, 4/2^shift)/x saves a division.
        let small = x.constant(4.0).scale(-Self::shift(x.precision()));
        let mean = Agm::new(x, &small)?.converge()?.mean();
        Ok(pi.with_precision(x.precision()) * x / (2.0 * mean))
    }

    fn of(&self, x: &BigFloat) -> Result<BigFloat> {
        let (exponent, precision) = (x.exponent().unwrap_or(0), x.precision());
        let twos = BigFloat::from_integer(&(exponent - Self::shift(precision)).into(), precision);
        let shifted = Self::shifted(&self.pi, &x.scale(-exponent))?;
        Ok(shifted + twos * self.ln2.with_precision(precision))
    }
}

pub(super) fn ln(x: &BigFloat) -> Result<BigFloat> {
    if *x <= 0.0 {
        return Err(invalid("only a positive number has a real logarithm"));
    }
    let (precision, offset) = (guarded(x.precision()), x - 1.0);
    if negligible_square(&offset, precision) {
        let offset = offset.with_precision(precision);
        return Ok(&offset - offset.square() / 2.0);
    }
    // Near 1 the result is small, and needs that many bits more.
    let precision = precision + smallness(&offset);
    Logarithm::new(precision)?.of(&x.with_precision(precision))
}

/// The rising precisions at which steps of order 4 lead from an `f64` to `precision`.
fn ladder(precision: u64) -> impl Iterator<Item = u64> {
    let lower = |&bits: &u64| (bits > 160).then(|| guarded(bits / 4));
    std::iter::successors(Some(precision), lower).collect::<Vec<_>>().into_iter().rev()
}

/// For |x| < 2^59: 2^k·e^r, with |r| < log 2.
pub(super) fn exp(x: &BigFloat) -> Result<BigFloat> {
    let precision = guarded(x.precision());
    if negligible_square(x, precision) {
        return Ok(x.with_precision(precision) + 1.0);
    }
    let log = Logarithm::new(precision + 64)?;
    let twos = (x.with_precision(80) / log.ln2.with_precision(80)).round()?;
    let rest = x - BigFloat::from_integer(&twos, 64) * &log.ln2;
    let mut power = BigFloat::new(rest.to_f64().exp(), 53);
    for bits in ladder(precision) {
        power = power.with_precision(bits);
        let error = rest.with_precision(bits) - log.of(&power)?;
        power = Pade::series(4).times_exp(&power, &error);
    }
    Ok(power.scale(twos.to_i128().unwrap_or(0) as i64))
}

/// The angle of x + iy for |y| ≤ x or so, to an absolute error of about p²·2^-p.
fn small_angle(pi: &BigFloat, x: &BigFloat, y: &BigFloat) -> Result<BigFloat> {
    let precision = pi.precision();
    let mut a = [pi.constant(1.0), pi.constant(0.0)];
    // The conjugate is 4/s, but for a positive factor that leaves the angle alone.
    let shift = -Logarithm::shift(precision) - x.exponent().unwrap_or(0);
    let mut b = [x, &-y].map(|part| part.with_precision(precision).scale(shift));
    loop {
        let gap = ((&a[0] - &b[0]).abs() + (&a[1] - &b[1]).abs()).checked()?;
        let mean = [(&a[0] + &b[0]) / 2.0, (&a[1] + &b[1]) / 2.0];
        if negligible_square(&gap.scale(-a[0].exponent().unwrap_or(0)), precision) {
            return Ok(-(pi * &mean[1]) / (2.0 * (mean[0].square() + mean[1].square())));
        }
        let (re, im) = (&a[0] * &b[0] - &a[1] * &b[1], &a[0] * &b[1] + &a[1] * &b[0]);
        let root = (((re.square() + im.square()).sqrt() + re) / 2.0).sqrt();
        let other = im / (2.0 * &root);
        (a, b) = (mean, [root, other]);
    }
}

/// The angle of x + iy, in (-π, π].
pub(super) fn angle(x: &BigFloat, y: &BigFloat) -> Result<BigFloat> {
    let precision = guarded(x.precision().max(y.precision()));
    // Quarter turns bring the point to within 45° of the positive axis.
    let (turns, along, across) = match y.abs() > x.abs() {
        true if *y > 0.0 => (1.0, y.clone(), -x),
        true => (-1.0, -y, x.clone()),
        false if *x < 0.0 => (if *y < 0.0 { -2.0 } else { 2.0 }, -x, -y),
        false if *x == 0.0 => return Ok(x.clone()),
        false => (0.0, x.clone(), y.clone()),
    };
    let slope = (across.with_precision(precision) / &along).checked()?;
    if negligible_square(&slope, precision) {
        return Ok(slope + BigFloat::pi(precision) * (turns / 2.0));
    }
    let pi = BigFloat::pi(precision + smallness(&slope));
    Ok(small_angle(&pi, &along, &across)? + pi * (turns / 2.0))
}

/// √(1 - x²).
pub(super) fn other_leg(x: &BigFloat) -> Result<BigFloat> {
    if x.abs() > 1.0 {
        return Err(invalid("only a number from -1 to 1 is a sine or a cosine"));
    }
    let x = x.with_precision(guarded(x.precision()));
    ((1.0 - &x) * (1.0 + &x)).sqrt().checked()
}

pub(super) fn cos_sin(x: &BigFloat) -> Result<(BigFloat, BigFloat)> {
    let precision = guarded(x.precision());
    let (turns, rest) = quarter_turns(x, precision)?;
    let (mut cos, mut sin) = (rest.constant(1.0), rest.clone());
    if !negligible_square(&rest, precision) {
        // z = 1 + i·tangent is turned by the angle that it lacks, e^(i·error) to order 4.
        let pi = BigFloat::pi(precision + smallness(&rest));
        let mut tangent = BigFloat::new(rest.to_f64().tan(), 53);
        for bits in ladder(pi.precision()) {
            let one = BigFloat::new(1.0, bits);
            let error = &rest - small_angle(&pi.with_precision(bits), &one, &tangent)?;
            let turn = (&error + error.square() * &error / 3.0).with_precision(bits);
            tangent = (&tangent + &turn) / (one - &tangent * turn);
        }
        cos = 1.0 / (1.0 + tangent.square()).sqrt();
        sin = tangent * &cos;
    }
    Ok(match turns {
        0 => (cos, sin),
        1 => (-sin, cos),
        2 => (-cos, -sin),
        _ => (sin, -cos),
    })
}

/// k mod 4 and r in x = k·π/2 + r, with |r| ≤ π/4 or so, and r good to `precision` bits.
fn quarter_turns(x: &BigFloat, precision: u64) -> Result<(u64, BigFloat)> {
    if x.abs() < FRAC_PI_4 {
        return Ok((0, x.with_precision(precision)));
    }
    let whole_bits = x.exponent().unwrap_or(0).unsigned_abs();
    // The subtraction cancels as many bits as r is small, which only an attempt can tell.
    let mut spare = 16;
    loop {
        let quarter = BigFloat::pi(precision + whole_bits + spare) / 2.0;
        let turns = (x / &quarter).round()?;
        let rest = (x - BigFloat::from_integer(&turns, whole_bits + 2) * quarter).checked()?;
        if rest != 0.0 && smallness(&rest) <= spare {
            let low = turns.limbs().first().copied().unwrap_or(0);
            let low = if turns.is_negative() { low.wrapping_neg() } else { low };
            return Ok((low % 4, rest.with_precision(precision)));
        }
        spare = (2 * spare).max(smallness(&rest) + 16);
    }
}
