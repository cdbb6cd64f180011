//! Keeps denormal numbers, which some CPUs take a hundred times longer over, out of the arithmetic.
//!
//! Rust code may not run with the CPU set to flush them. So every factor is either zero or large
//! enough that no product comes near them. In f32, whose least normal number is 2^-126:
//!
//! ```text
//! input    zero, or from 2^-70
//! taps     times a power of two that lifts their peak to 2^32; then zero, or from 2^-8
//! product  zero, or from 2^-78, which leaves 48 bits for cancellation, twiddles and scaling
//! ```
//!
//! The output is brought down by the same power of two, which rounds nothing.

use crate::sample::{scalars, scalars_mut};
use crate::{Error, Float, Result, Sample};

/// The exponent that the peak of a response is lifted to.
const PEAK: i32 = 32;

/// Exponents of two, for one precision.
struct Limits {
    least_normal: i32,
    least_input: i32,
    /// Relative to the peak of the tap's own response; far below its rounding errors.
    least_tap: i32,
}

const fn limits<T>() -> Limits {
    match size_of::<T>() {
        4 => Limits { least_normal: f32::MIN_EXP - 1, least_input: -70, least_tap: -40 },
        _ => Limits { least_normal: f64::MIN_EXP - 1, least_input: -800, least_tap: -80 },
    }
}

/// For a normal result.
const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + f64::MAX_EXP - 1) as u64) << (f64::MANTISSA_DIGITS - 1))
}

/// Zero if `x` is nearer to it than `floor`. A NaN stays.
#[inline]
fn flushed<T: Float>(x: T, floor: T) -> T {
    if (x < floor) & (x > -floor) { T::zero() } else { x }
}

#[inline]
pub(super) fn flush_input<S: Sample>(samples: &mut [S]) {
    let floor = S::Real::from_f64(const { power_of_two(limits::<S::Real>().least_input) });
    scalars_mut(samples).iter_mut().for_each(|x| *x = flushed(*x, floor));
}

/// The largest part of any tap.
pub(super) fn peak<S: Sample>(taps: &[S]) -> Result<f64> {
    let magnitudes = scalars(taps).iter().map(|part| part.to_f64().abs());
    match magnitudes.clone().position(|part| !part.is_finite()) {
        None => Ok(magnitudes.fold(0.0, f64::max)),
        Some(part) => {
            let index = part / (size_of::<S>() / size_of::<S::Real>());
            Err(Error::Invalid(format!("tap {index} is {:?}; taps must be finite", taps[index])))
        }
    }
}

/// The power of two between a response as it was given and as it is used.
#[derive(Clone, Copy)]
pub(super) struct Lift<T> {
    up: f64,
    down: T,
    /// The least output that is normal once it is brought down.
    floor: T,
}

impl<T: Float> Lift<T> {
    pub(super) fn new(peak: f64) -> Self {
        let least = limits::<T>().least_normal;
        let up = (f64::from(PEAK) - peak.log2().ceil()).clamp(0.0, f64::from(-least)) as i32;
        let (down, floor) = (power_of_two(-up), power_of_two(least + up));
        Self { up: power_of_two(up), down: T::from_f64(down), floor: T::from_f64(floor) }
    }

    /// Lifts `taps`, which belong to a response with this `peak`, to the start of `to`.
    pub(super) fn raise<S: Sample<Real = T>>(self, taps: &[S], peak: f64, to: &mut [S]) {
        let floor = peak * power_of_two(limits::<T>().least_tap);
        let (to, padding) = to.split_at_mut(taps.len());
        for (to, tap) in scalars_mut(to).iter_mut().zip(scalars(taps)) {
            *to = T::from_f64(flushed(tap.to_f64(), floor) * self.up);
        }
        padding.fill(S::default());
    }

    #[inline]
    pub(super) fn lower(self, output: T) -> T {
        flushed(output, self.floor) * self.down
    }
}
