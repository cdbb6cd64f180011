//! What a job computes: the result's shape, the choice of method, and the views that make that
//! method give this result.

mod convert;
mod convolve;
mod exact;
mod linear;
mod lines;
mod long;
mod shapes;
mod stage;
mod transform;

use convert::Convert;
use convolve::Convolve;
pub use linear::window;
pub use shapes::Shapes;
use transform::Transform;

use super::input::{Input, Samples};
use super::io::with_sample;
use super::method::{Floats, Integers, Means, Needs, Scheme};
use super::options::{Operation, Options};
use super::sweep::Runner;
use crate::format::{Encoding, Format};
use crate::{Error, Result};

pub trait Task {
    fn shape(&self) -> Vec<usize>;

    fn encoding(&self) -> Encoding;

    /// The operation and its options, in words that go into the journal.
    fn identity(&self) -> String;

    /// The fastest series of schemes that fits, if any does.
    fn choose(&self, means: &Means) -> Option<Vec<Scheme>>;

    fn needs(&self, schemes: &[Scheme], means: &Means) -> Needs;

    fn run(&self, schemes: &[Scheme], runner: &mut Runner) -> Result<()>;
}

/// The task that `options` ask for. Unless it is exact, it computes on `samples`.
pub fn new(
    options: &Options,
    inputs: &[Input],
    samples: Samples,
    cancel: &dyn Fn() -> bool,
) -> Result<Box<dyn Task>> {
    let Samples { single, complex, .. } = samples;
    Ok(match options.operation {
        Operation::Transform(kind) => Box::new(Transform::new(kind, options, &inputs[0], single)?),
        // Text has no type, so it can keep every digit of an integer.
        Operation::Convert
            if matches!(Format::of_output(&options.output), Ok(Format::Text))
                && exact::applies(options, inputs)? =>
        {
            let integers = Integers { modulus: None, bits: 63, output: options.output.clone() };
            Box::new(Convert::new(integers, &inputs[0]))
        }
        Operation::Convert => {
            with_sample!(single, complex, S => Box::new(Convert::new(Floats::<S>::default(), &inputs[0])))
        }
        _ if exact::applies(options, inputs)? => Box::new(exact::task(options, inputs, cancel)?),
        _ => {
            with_sample!(single, complex, S => Box::new(Convolve::new(Floats::<S>::default(), options, inputs)?))
        }
    })
}

/// Refuses a result so large that sums of its sizes could overflow.
fn check_size(shape: &[usize]) -> Result<()> {
    match shape.iter().try_fold(1_usize << 8, |product, &len| product.checked_mul(len)) {
        Some(_) => Ok(()),
        None => Err(Error::Invalid(format!("a result of shape {shape:?} is too large to address"))),
    }
}
