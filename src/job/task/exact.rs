//! Exact convolution of integers, where f64 is enough to get it.
//!
//! No partial sum of the direct method exceeds ‖a‖·‖b‖ (Cauchy and Schwarz), so that method is
//! exact while this is under 2^53. With transforms of length 2^k the error of any element is at
//! most about 13·k·u·‖a‖·‖b‖, where u = 2^-53 (Percival's bound for radix 2); while that is under
//! a half, rounding removes it. Anything larger is refused.

use std::sync::Mutex;

use super::convolve::Convolve;
use crate::format::Format;
use crate::job::Method;
use crate::job::io::{Axis, Crew, View};
use crate::job::options::{Operation, Options};
use crate::job::prepare::Input;
use crate::job::sweep::cancelled;
use crate::{Error, Result};

/// In place of 13, for other radices, real transforms and the twiddles between sweeps.
const ERROR_PER_LEVEL: f64 = 32.0;

/// The most multiplications that a job falls back on unasked: about a minute's.
const DIRECT_LIMIT: f64 = 1e12;

pub fn applies(options: &Options, inputs: &[Input]) -> bool {
    matches!(options.operation, Operation::Convolve | Operation::Correlate)
        && options.precision.is_none()
        && Format::of_output(&options.output).is_ok_and(|format| format == Format::Npy)
        && inputs.iter().all(|input| input.description().encoding.is_integer())
}

pub fn task(
    options: &Options,
    inputs: &[Input],
    cancel: &dyn Fn() -> bool,
) -> Result<Convolve<f64>> {
    let task = Convolve::new(options, inputs)?;
    let size = (energy(&inputs[0], cancel)? * energy(&inputs[1], cancel)?).sqrt();
    // The margin covers the rounding of the norms themselves.
    let direct_is_exact = size < 0.99 * 2_f64.powi(53);
    let error =
        ERROR_PER_LEVEL * task.levels() * size * task.continuation().sqrt() / 2_f64.powi(53);
    match options.method {
        method if error < 0.5 => return Ok(task.rounded(method)),
        Method::Direct if direct_is_exact => return Ok(task.rounded(Method::Direct)),
        Method::Auto if direct_is_exact && task.products() < DIRECT_LIMIT => {
            return Ok(task.rounded(Method::Direct));
        }
        _ => {}
    }
    let slowly =
        if direct_is_exact { "--method direct for an exact but slow result, or " } else { "" };
    Err(Error::Invalid(format!(
        "the integers in {} and {} are too large to be convolved exactly in f64 (the product of \
         their norms is {size:.1e}); give {slowly}--precision f64 for a rounded one",
        inputs[0].name(),
        inputs[1].name(),
    )))
}

/// The sum of squares.
fn energy(input: &Input, cancel: &dyn Fn() -> bool) -> Result<f64> {
    const STEP: usize = 1 << 24;
    let samples =
        input.array().input::<f64>(View::new([Axis::whole(input.description().elements())]));
    let (mut crew, sum) = (Crew::new(0)?, Mutex::new(0.0));
    for start in (0..samples.len).step_by(STEP) {
        if cancel() {
            return Err(cancelled());
        }
        samples.visit_all(start..start + STEP, &mut crew, |_, block| {
            let part: f64 = block.iter().map(|x| x * x).sum();
            *sum.lock().unwrap() += part;
        })?;
    }
    Ok(sum.into_inner().unwrap())
}
