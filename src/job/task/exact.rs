//! When a convolution is exact, and how large its sums can be.
//!
//! No sum of products exceeds ‖a‖·‖b‖ (Cauchy and Schwarz), so one pass over the inputs tells how
//! many primes the result needs. Periodic continuation shows a sum no sample twice.

use std::sync::Mutex;

use super::Convolve;
use crate::job::input::Input;
use crate::job::io::{Axis, Crew, View};
use crate::job::method::Integers;
use crate::job::options::Options;
use crate::job::output;
use crate::job::sweep::cancelled;
use crate::{Error, Mode, Result};

pub fn applies(options: &Options, inputs: &[Input]) -> Result<bool> {
    let holds_integers = output::holds_integers(&options.output)?;
    let rounds = options.precision.is_some() || options.normalize || options.resample;
    let Some(modulus) = options.modulus else {
        return Ok(holds_integers
            && !rounds
            && inputs.iter().all(|input| input.file.encoding.is_integer()));
    };
    if rounds || options.mode == Mode::Dyadic {
        let other = "--precision, --normalize, --resample or --mode dyadic";
        return Err(Error::Usage(format!("--modulus cannot go with {other}")));
    }
    check_modular(modulus, inputs, options).map(|()| true)
}

/// Fails unless the inputs and the output suit arithmetic modulo `modulus`.
pub fn check_modular(modulus: u64, inputs: &[Input], options: &Options) -> Result<()> {
    if modulus < 2 {
        return Err(Error::Usage(format!("a modulus must be at least 2, not {modulus}")));
    }
    if let Some(input) = inputs.iter().find(|input| !input.file.encoding.is_integer()) {
        let encoding = input.file.encoding;
        return Err(input
            .refusal(format!("it holds {encoding}, but --modulus needs an integer .npy array")));
    }
    match output::holds_integers(&options.output)? && !options.normalize {
        true => Ok(()),
        false => {
            Err(Error::Usage("residues can only be written as they are, to .npy or text".into()))
        }
    }
}

pub fn task(
    options: &Options,
    inputs: &[Input],
    cancel: &dyn Fn() -> bool,
) -> Result<Convolve<Integers>> {
    let size = match options.modulus {
        Some(modulus) => {
            let terms = inputs[0].file.elements().min(inputs[1].file.elements());
            terms as f64 * (modulus as f64).powi(2)
        }
        None if inputs[0].is_same_file(&inputs[1]) => energy(&inputs[0], cancel)?,
        None => (energy(&inputs[0], cancel)? * energy(&inputs[1], cancel)?).sqrt(),
    };
    // The margin covers the rounding of the norms themselves.
    let bits = (1.01 * size + 1.0).log2().ceil() as u32;
    let integers = Integers { modulus: options.modulus, bits, output: options.output.clone() };
    Convolve::new(integers, options, inputs)
}

/// The sum of squares.
fn energy(input: &Input, cancel: &dyn Fn() -> bool) -> Result<f64> {
    const STEP: usize = 1 << 24;
    let samples = input.array().input::<f64>(View::new([Axis::whole(input.file.elements())]));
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
