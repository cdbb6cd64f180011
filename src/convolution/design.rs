//! The choice of a method and a ring for a convolution, by cost.

use super::mode::Window;
use super::{Method, Mode};
use crate::kernel::{RING_WIDTH, Wrap, whole_lines};
use crate::planner::sort_by_cost;
use crate::planner::{Model, product_of, products_from};
use crate::{Complex, Planner, Result, Sample};

/// How many bytes of output the direct method finishes at a time, so that they stay in L1.
const DIRECT_STEP: usize = 8 << 10;
/// Threads work on blocks of their own up to this many bytes, and share longer ones.
const PRIVATE_BLOCK: usize = 8 << 20;

/// A way to convolve, before its tables are made.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    pub(crate) method: Method,
    /// The model's cycles, on one thread, with the kernel's spectrum.
    pub(crate) cost: f64,
    /// At least what a [`Sliding`](super::Sliding) of this design allocates.
    pub(crate) bytes: usize,
    /// How many outputs a block gives.
    pub(crate) step: usize,
    pub(super) taps: usize,
    pub(super) radices: Vec<usize>,
    pub(super) wrap: Wrap,
    /// Whether the product itself wraps as the window does, so that it need not be folded.
    pub(super) wraps: bool,
    /// How many blocks are worked on at once.
    pub(super) buffers: usize,
}

impl Design {
    /// The cheapest design of the planner's method.
    pub(crate) fn best<S: Sample>(
        planner: &Planner,
        signal: usize,
        taps: usize,
        window: Window,
    ) -> Result<Self> {
        let (direct, model) = (
            Self::direct::<S>(planner, signal, taps, window)?,
            Model::new(planner.kernels::<S::Real>()?),
        );
        // Weighing the rings takes longer than a short convolution does.
        let points = signal / (model.size / size_of::<S>());
        if planner.method == Method::Direct
            || (planner.method == Method::Auto && direct.cost <= model.least_product(points))
        {
            return Ok(direct);
        }
        let mut designs = Self::all::<S>(planner, signal, taps, window)?.into_iter();
        let allowed = |design: &Self| [Method::Auto, design.method].contains(&planner.method);
        Ok(designs.find(allowed).expect("every method has a design"))
    }

    fn direct<S: Sample>(
        planner: &Planner,
        signal: usize,
        taps: usize,
        window: Window,
    ) -> Result<Self> {
        let outputs = if window.wraps() { window.full } else { window.len };
        let terms = (outputs as f64 + 64.0).min(signal as f64 + 128.0) * (taps + 2) as f64;
        Ok(Self {
            method: Method::Direct,
            cost: Model::new(planner.kernels::<S::Real>()?).fir(terms, S::IS_COMPLEX),
            bytes: taps * size_of::<S>(),
            step: DIRECT_STEP / size_of::<S>(),
            taps,
            radices: Vec::new(),
            wrap: if S::IS_COMPLEX { Wrap::Cyclic } else { Wrap::RightAngle },
            wraps: false,
            buffers: 0,
        })
    }

    /// Designs of every method, cheapest first, for a window that a signal and no more taps give.
    pub(crate) fn all<S: Sample>(
        planner: &Planner,
        signal: usize,
        taps: usize,
        window: Window,
    ) -> Result<Vec<Self>> {
        let kernels = planner.kernels::<S::Real>()?;
        let (start, outputs) =
            if window.wraps() { (0, window.full) } else { (window.start, window.len) };
        let direct = Self::direct::<S>(planner, signal, taps, window)?;
        let per_point = if S::IS_COMPLEX { 1 } else { 2 };
        let with_ring = |method, (radices, cost): (Vec<usize>, f64)| {
            let points = RING_WIDTH * radices.iter().product::<usize>();
            let ring = points * size_of::<Complex<S::Real>>();
            // A step of whole lines keeps every block as aligned as the first.
            let (step, line) = ((points * per_point + 1).saturating_sub(taps), whole_lines::<S>(1));
            let step = if method == Method::Fft { outputs } else { step - step % line };
            let blocks = outputs.div_ceil(step);
            let buffers = if ring <= PRIVATE_BLOCK { planner.threads().min(blocks) } else { 1 };
            // Padding adds up to a quarter to each buffer, and the tables half of one.
            let bytes = (ring + ring / 4) * (1 + buffers) + ring / 2 + (256 << 10);
            let cost = cost * (blocks as f64 + 0.5);
            Self { method, cost, bytes, step, radices, buffers, ..direct.clone() }
        };
        let rings = |samples: usize| products_from(kernels, samples.div_ceil(per_point));

        // What wraps around must miss the outputs.
        let skipped = (start + 1).saturating_sub(taps);
        let whole = (start + outputs - skipped)
            .max(signal.min(start + outputs) + taps - 1 - start)
            .max(taps);
        let mut designs: Vec<Self> =
            rings(whole).into_iter().map(|ring| with_ring(Method::Fft, ring)).collect();
        let mut samples = taps + (taps / 2).max(64);
        for _ in 0..8 {
            designs.extend(rings(samples).into_iter().map(|ring| with_ring(Method::Overlap, ring)));
            samples = samples.next_power_of_two().max(128 * per_point) + 1;
            if samples > whole {
                break;
            }
        }
        let wrap = match window.mode {
            Mode::Cyclic if S::IS_COMPLEX => Some(Wrap::Cyclic),
            Mode::Negacyclic => {
                Some(if S::IS_COMPLEX { Wrap::Negacyclic } else { Wrap::RightAngle })
            }
            _ => None,
        };
        if let Some(wrap) = wrap.filter(|_| window.start == 0 && signal.is_multiple_of(per_point)) {
            let exact =
                product_of(kernels, signal / per_point).map(|ring| with_ring(Method::Fft, ring));
            designs.extend(exact.map(|design| Self { wrap, wraps: true, ..design }));
        }
        designs.push(direct);
        sort_by_cost(&mut designs, |each| each.cost);
        Ok(designs)
    }
}
