//! What a job computes: the result's shape, the choice of method, and the views that make that
//! method give this result.

mod convert;
mod convolve;
mod exact;
mod linear;
mod long;
mod shapes;
mod transform;

use convert::Convert;
use convolve::Convolve;
use shapes::Shapes;
use transform::Transform;

use super::method::{Means, Needs, Scheme};
use super::options::{Operation, Options};
use super::prepare::Input;
use super::sweep::Runner;
use crate::format::Encoding;
use crate::{Complex, Error, Result, Sample};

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

/// The task that `options` ask for, in `single` or else double precision.
pub fn new(
    options: &Options,
    inputs: &[Input],
    single: bool,
    cancel: &dyn Fn() -> bool,
) -> Result<Box<dyn Task>> {
    if exact::applies(options, inputs) {
        return Ok(Box::new(exact::task(options, inputs, cancel)?));
    }
    match (single, inputs.iter().any(|input| input.description().encoding.is_complex())) {
        (true, false) => of::<f32>(options, inputs),
        (false, false) => of::<f64>(options, inputs),
        (true, true) => of::<Complex<f32>>(options, inputs),
        (false, true) => of::<Complex<f64>>(options, inputs),
    }
}

fn of<S: Sample>(options: &Options, inputs: &[Input]) -> Result<Box<dyn Task>> {
    Ok(match options.operation {
        Operation::Convolve | Operation::Correlate => {
            Box::new(Convolve::<S>::new(options, inputs)?)
        }
        Operation::Transform(kind) => Box::new(Transform::<S::Real>::new(kind, options, inputs)?),
        Operation::Convert => Box::new(Convert::<S>::new(&inputs[0])),
    })
}

/// Refuses a result so large that sums of its sizes could overflow.
fn check_size(shape: &[usize]) -> Result<()> {
    match shape.iter().try_fold(1_usize << 8, |product, &len| product.checked_mul(len)) {
        Some(_) => Ok(()),
        None => Err(Error::Invalid(format!("a result of shape {shape:?} is too large to address"))),
    }
}
