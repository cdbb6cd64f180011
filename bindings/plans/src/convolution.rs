//! A plan for a convolution or correlation of any type of element.

use radixon::{
    Complex, ConvolutionNd, Error, ExactConvolution, Method, Mode, ModularConvolution, Planner,
    Result, Sample,
};

use crate::Element;
use crate::element::{typed, typed_mut};

/// All that tells one convolution from another.
#[derive(Clone, Debug, PartialEq)]
pub struct ConvolutionSpec {
    pub shapes: [Vec<usize>; 2],
    /// [`Element::I64`] is convolved exactly.
    pub element: Element,
    /// What [`Element::U64`] needs, and nothing else has.
    pub modulus: Option<u64>,
    pub mode: Mode,
    pub method: Method,
    pub correlate: bool,
}

pub struct Convolution {
    plan: Box<dyn Run>,
    element: Element,
    output_shape: Vec<usize>,
}

/// Boxes a plan that has an `output_shape`.
macro_rules! shaped {
    ($plan:expr) => {{
        let plan = $plan?;
        (plan.output_shape().to_vec(), Box::new(plan) as Box<dyn Run>)
    }};
}

impl Convolution {
    pub fn new(planner: &Planner, spec: &ConvolutionSpec) -> Result<Self> {
        let planner = &planner.clone().with_method(spec.method);
        let ConvolutionSpec { shapes: [ref a, ref b], element, mode, .. } = *spec;
        let (output_shape, plan) = match (element, spec.modulus) {
            (Element::F32, None) => floating::<f32>(planner, spec)?,
            (Element::F64, None) => floating::<f64>(planner, spec)?,
            (Element::ComplexF32, None) => floating::<Complex<f32>>(planner, spec)?,
            (Element::ComplexF64, None) => floating::<Complex<f64>>(planner, spec)?,
            (Element::I64, None) => shaped!(match spec.correlate {
                false => planner.exact_convolution_nd(a, b, mode),
                true => planner.exact_correlation_nd(a, b, mode),
            }),
            (Element::U64, Some(modulus)) => shaped!(match spec.correlate {
                false => planner.modular_convolution_nd(a, b, mode, modulus),
                true => planner.modular_correlation_nd(a, b, mode, modulus),
            }),
            _ => return Err(Error::Invalid("u64, and nothing else, needs a modulus".into())),
        };
        Ok(Self { plan, element, output_shape })
    }

    pub fn element(&self) -> Element {
        self.element
    }

    pub fn output_shape(&self) -> &[usize] {
        &self.output_shape
    }

    pub fn run(&mut self, a: &[u8], b: &[u8], output: &mut [u8]) -> Result<()> {
        self.plan.run_bytes(a, b, output)
    }
}

fn floating<S: Sample>(
    planner: &Planner,
    spec: &ConvolutionSpec,
) -> Result<(Vec<usize>, Box<dyn Run>)> {
    let ([a, b], mode) = (&spec.shapes, spec.mode);
    if let (&[a], &[b]) = (&a[..], &b[..]) {
        let plan = match spec.correlate {
            false => planner.convolution::<S>(a, b, mode)?,
            true => planner.correlation(a, b, mode)?,
        };
        return Ok((vec![plan.output_len()], Box::new(plan)));
    }
    Ok(shaped!(match spec.correlate {
        false => planner.convolution_nd::<S>(a, b, mode),
        true => planner.correlation_nd(a, b, mode),
    }))
}

trait Run: Send + Sync {
    fn run_bytes(&mut self, a: &[u8], b: &[u8], output: &mut [u8]) -> Result<()>;
}

macro_rules! run_bytes {
    () => {
        fn run_bytes(&mut self, a: &[u8], b: &[u8], output: &mut [u8]) -> Result<()> {
            self.run(typed(a)?, typed(b)?, typed_mut(output)?)
        }
    };
}

impl<S: Sample> Run for radixon::Convolution<S> {
    run_bytes!();
}

impl<S: Sample> Run for ConvolutionNd<S> {
    run_bytes!();
}

impl Run for ExactConvolution {
    run_bytes!();
}

impl Run for ModularConvolution {
    run_bytes!();
}
