//! radixon as a contender: through its public API.

use std::hint::black_box;
use std::slice::{from_raw_parts, from_raw_parts_mut};
use std::time::Instant;

use anyhow::Result;
use radixon::{
    Backend, Complex, Contour, Effort, Float, HaarOrder, Mode, Norm, Planner, Profile,
    RealTransform,
};
use rivals::{Case, Form, Kind, Library, Precision, Runner, Slots};

/// Where recipes come from.
#[derive(Clone, Copy)]
pub enum Planning {
    /// The built-in profile, or else the cost model.
    Default,
    /// The cost model alone, as on a CPU without a profile.
    Model,
    /// Timing the candidates now.
    Measured,
}

/// One way to use radixon.
#[derive(Clone, Copy)]
pub struct Ours {
    pub backend: Option<Backend>,
    pub planning: Planning,
    pub threads: usize,
    pub in_place: bool,
    /// How far past a 64-byte boundary the arrays start.
    pub offset: usize,
    /// The work to do in place of a case's own, as a yardstick for it.
    pub instead: Option<Kind>,
}

impl Default for Ours {
    fn default() -> Self {
        Self {
            backend: None,
            planning: Planning::Default,
            threads: 1,
            in_place: false,
            offset: 0,
            instead: None,
        }
    }
}

impl Ours {
    fn planner(&self) -> Planner {
        let planner = Planner::new().with_threads(self.threads);
        let planner = match self.planning {
            Planning::Default => planner,
            Planning::Model => planner.with_profile(Profile::new()),
            Planning::Measured => planner.with_effort(Effort::Measure),
        };
        match self.backend {
            Some(backend) => planner.with_backend(backend),
            None => planner,
        }
    }

    /// The seconds that making a complex plan takes. No other plan may be alive to share tables.
    pub fn time_planning(&self, case: &Case) -> Result<f64> {
        fn time<T: Float>(ours: &Ours, n: usize) -> Result<f64> {
            let start = Instant::now();
            let _plan = black_box(ours.planner().fft::<T>(n)?);
            Ok(start.elapsed().as_secs_f64())
        }
        match case.precision {
            Precision::Single => time::<f32>(self, case.points()),
            Precision::Double => time::<f64>(self, case.points()),
        }
    }

    /// # Safety
    /// The runner must be given arrays for `case`, whose precision must be `T`.
    unsafe fn runner<T: Float>(&self, case: &Case) -> Result<Runner> {
        let (planner, n) = (self.planner(), case.points());
        let (mut runner, recipe) = unsafe {
            match (self.instead.unwrap_or(case.kind), &case.shape[..]) {
                (Kind::Complex, [_]) => {
                    let mut fft = planner.fft::<T>(n)?;
                    let recipe = fft.recipe().to_string();
                    let runner = if self.in_place {
                        Runner::new(true, move |data, _| {
                            let data = from_raw_parts_mut(data.cast::<Complex<T>>(), n);
                            fft.forward(data).expect("the right length");
                        })
                    } else {
                        out_of_place(n, n, move |input, output| fft.forward_into(input, output))
                    };
                    (runner, Some(recipe))
                }
                (Kind::Complex, shape) => {
                    let mut fft = planner.fft_nd::<T>(shape)?;
                    (out_of_place(n, n, move |x, y| fft.forward_into(x, y)), None)
                }
                (Kind::RealForward | Kind::RealInverse, _) => {
                    let mut fft = planner.real_fft::<T>(n)?.with_norm(Norm::Unscaled);
                    let (recipe, half) = (fft.recipe().to_string(), fft.spectrum_len());
                    let runner = if case.kind != Kind::RealInverse {
                        out_of_place(n, half, move |x, y| fft.forward_into(x, y))
                    } else {
                        out_of_place(half, n, move |x, y| fft.inverse_into(x, y))
                    };
                    (runner, Some(recipe))
                }
                (Kind::Convolution, shape) => {
                    let (a_len, (input_len, output_len)) = (shape[0], case.scalars());
                    let mut plan = planner.convolution::<T>(a_len, shape[1], Mode::Full)?;
                    let method = plan.method().to_string();
                    let runner = out_of_place(input_len, output_len, move |input: &[T], output| {
                        plan.run(&input[..a_len], &input[a_len..], output)
                    });
                    (runner, Some(method))
                }
                (Kind::Chirp, _) => {
                    let mut czt = planner.czt::<T>(n, Contour::zoom(n, [0.1, 0.35], 1.0, false))?;
                    let recipe = czt.recipe();
                    (out_of_place(n, n, move |x, y| czt.forward_into(x, y)), Some(recipe))
                }
                (Kind::Copy, _) => (
                    out_of_place(n, n, |x: &[T], y| {
                        y.copy_from_slice(x);
                        Ok(())
                    }),
                    None,
                ),
                (Kind::Hartley, _) => self.line(planner.hartley::<T>(n)?),
                (Kind::Cosine(kind), _) => {
                    self.line(planner.dct::<T>(n, kind.to_string().parse()?)?)
                }
                (Kind::Sine(kind), _) => self.line(planner.dst::<T>(n, kind.to_string().parse()?)?),
                (Kind::Walsh(order), _) => self.line(planner.walsh::<T>(n, order.parse()?)?),
                (Kind::Haar, _) => {
                    self.line(planner.haar::<T>(n, HaarOrder::Standard)?.with_norm(Norm::Ortho))
                }
            }
        };
        runner.recipe = recipe;
        runner.factor = runner.factor.filter(|_| self.instead.is_none());
        Ok(runner)
    }

    /// # Safety
    /// The runner must be given arrays of the plan's length.
    unsafe fn line<T: Float>(&self, mut plan: RealTransform<T>) -> (Runner, Option<String>) {
        let (n, recipe) = (plan.len(), Some(plan.recipe()));
        if !self.in_place {
            return (unsafe { out_of_place(n, n, move |x, y| plan.forward_into(x, y)) }, recipe);
        }
        let step = move |data: *mut u8, _| {
            plan.forward(unsafe { from_raw_parts_mut(data.cast(), n) }).expect("the right length");
        };
        (Runner::new(true, step), recipe)
    }
}

/// # Safety
/// The runner must be given distinct arrays of these types and lengths.
unsafe fn out_of_place<I, O>(
    input_len: usize,
    output_len: usize,
    mut step: impl FnMut(&[I], &mut [O]) -> Result<(), radixon::Error> + 'static,
) -> Runner {
    Runner::new(false, move |input, output| unsafe {
        let input = from_raw_parts(input.cast(), input_len);
        step(input, from_raw_parts_mut(output.cast(), output_len)).expect("the right lengths");
    })
}

impl Library for Ours {
    fn version(&self) -> String {
        self.planner().backend().map_or_else(|error| error.to_string(), |best| best.to_string())
    }

    unsafe fn plan(&self, case: &Case, form: Form, _: Slots) -> Result<Option<Runner>> {
        if form != if self.in_place { Form::InPlace } else { Form::OutOfPlace } {
            return Ok(None);
        }
        let runner = match case.precision {
            Precision::Single => unsafe { self.runner::<f32>(case) },
            Precision::Double => unsafe { self.runner::<f64>(case) },
        };
        runner.map(Some)
    }
}
