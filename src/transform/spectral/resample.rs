//! An impulse response at another sample rate, with the same gain at each frequency.
//!
//! Each tap becomes a windowed sinc that ends just below the lower Nyquist frequency. At the new
//! rate that pulse's samples add up to the tap, so a filter keeps its gain, where a resampled
//! signal would keep its height. The gain is flat to 0.001 dB up to 92% of that frequency, and
//! images and aliases are about 100 dB down.

use std::f64::consts::PI;

use super::Window;
use crate::kernel::collect;
use crate::planner::checked_len;
use crate::{Complex, Error, Float, Result, Sample};

/// How many zeros of the sinc each half of the pulse spans; more make a steeper edge.
const ZEROS: usize = 96;
/// Where the gain is halved, as a share of the Nyquist frequency, which the edge then just reaches.
const CUTOFF: f64 = 0.965;
const WINDOW: Window = Window::Kaiser(10.0);
/// Entries of the table between two zeros; straight lines between them are wrong by 10^-6.
const STEPS: usize = 1024;

/// A response with `lead` taps of ringing before time 0, and as many after its end.
pub(crate) struct Resampled<S> {
    pub taps: Vec<S>,
    pub lead: usize,
}

/// Brings `taps` from one rate to another. Their ⌈len·to/from⌉ successors have the ringing around
/// them, without which a response that starts with a click would lose some of its gain.
pub(crate) fn resample<S: Sample>(taps: &[S], from: f64, to: f64) -> Result<Resampled<S>> {
    let ratio = to / from;
    if !(from > 0.0 && to > 0.0 && ratio.is_normal()) {
        return Err(Error::Invalid(format!("cannot resample from {from} Hz to {to} Hz")));
    }
    if from == to || taps.is_empty() {
        return Ok(Resampled { taps: collect(taps.iter().copied())?, lead: 0 });
    }
    let (half, mut pulse) = (ZEROS * STEPS, WINDOW.symmetric::<f64>(2 * ZEROS * STEPS + 1)?);
    for (step, value) in pulse[half..].iter_mut().enumerate().skip(1) {
        let angle = PI * step as f64 / STEPS as f64;
        *value *= angle.sin() / angle;
    }
    let pulse = &pulse[half..];

    // The pulse's zeros for each old tap, and how many old taps it reaches.
    let density = CUTOFF * ratio.min(1.0);
    let reach = ZEROS as f64 / density;
    let lead = (reach * ratio).ceil() as usize;
    let len =
        ((taps.len() as f64 * to / from).ceil() as usize).saturating_add(lead.saturating_mul(2));
    let tap = |index: usize| {
        let time = (index as f64 - lead as f64) / ratio;
        let end = taps.len().min((time + reach + 1.0) as usize);
        let mut sum = Complex::<f64>::default();
        for (j, tap) in taps[..end].iter().enumerate().skip((time - reach) as usize) {
            let at = (time - j as f64).abs() * density * STEPS as f64;
            let step = at as usize;
            if step < half {
                let weight = pulse[step] + (at - step as f64) * (pulse[step + 1] - pulse[step]);
                sum += Complex::new(tap.re().to_f64(), tap.im().to_f64()) * weight;
            }
        }
        sum *= density / ratio;
        S::from_parts(Float::from_f64(sum.re), Float::from_f64(sum.im))
    };
    Ok(Resampled { taps: collect((0..checked_len::<S::Real>(len)?).map(tap))?, lead })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The gain and phase at `hz`.
    fn response(taps: &[f64], lead: usize, rate: f64, hz: f64) -> Complex<f64> {
        let phase = |j: usize| -2.0 * PI * hz * (j as f64 - lead as f64) / rate;
        taps.iter().enumerate().map(|(j, &tap)| Complex::from_polar(tap, phase(j))).sum()
    }

    #[test]
    fn gain_and_phase_are_kept_and_images_are_not() {
        let taps = [1.0, 0.0, 0.0, -0.3, 0.2];
        for (from, to) in [(44_100.0, 48_000.0), (96_000.0, 44_100.0), (8000.0, 48_000.0_f64)] {
            let (new, nyquist) = (resample(&taps, from, to).unwrap(), to.min(from) / 2.0);
            assert_eq!(new.taps.len() - 2 * new.lead, (5.0 * to / from).ceil() as usize);
            for share in (0..=100).map(|i| f64::from(i) / 100.0) {
                let (kept, image) =
                    (0.92 * share * nyquist, nyquist + share * (to / 2.0 - nyquist));
                let error =
                    response(&new.taps, new.lead, to, kept) - response(&taps, 0, from, kept);
                assert!(error.norm() < 1e-4, "{from} to {to} at {kept} Hz: {error}");
                assert!(response(&new.taps, new.lead, to, image).norm() < 1e-4, "at {image} Hz");
            }
        }
        assert!(resample(&taps, 0.0, 1.0).is_err() && resample(&taps, 1.0, 1e300).is_err());
    }
}
