//! One plan of each kind, strategy and method behind one interface, for the promises that all of
//! them make: about alignment, threads, allocation and the stack.

use ::wide::bytemuck::{cast_slice, cast_slice_mut};
use radixon::{Complex, Contour, Error, Float, Mode, Planner, Sample};

use crate::complex::recipes;
use crate::convolution::METHODS;
use crate::lines::Kind;
use crate::support::{Random, output};

/// A method of a plan, from real numbers to real numbers.
pub struct Plan<T> {
    pub name: String,
    pub input: Vec<T>,
    pub output_len: usize,
    #[expect(clippy::type_complexity)]
    pub run: Box<dyn FnMut(&[T], &mut [T]) -> Result<(), Error> + Send>,
}

impl<T: Float> Plan<T> {
    fn new<I: Sample<Real = T>, O: Sample<Real = T>>(
        name: String,
        (input_len, output_len): (usize, usize),
        mut run: impl FnMut(&[I], &mut [O]) -> Result<(), Error> + Send + 'static,
    ) -> Self {
        Self {
            name,
            input: cast_slice(&Random::new(input_len).samples::<I>(input_len)).to_vec(),
            output_len: output_len * size_of::<O>() / size_of::<T>(),
            run: Box::new(move |input, output| run(cast_slice(input), cast_slice_mut(output))),
        }
    }

    /// Its result for its input.
    pub fn result(&mut self) -> Vec<T> {
        output(self.output_len, |output| (self.run)(&self.input, output))
    }
}

/// Plans that work on about `size` values, a power of two from 64.
pub fn plans<T: Float>(planner: &Planner, size: usize) -> Vec<Plan<T>> {
    let mut plans = Vec::new();
    let is_prime = |n: &usize| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    let prime = (size..).find(is_prime).unwrap();
    for (n, rows) in [(size, 1), (size / 16 * 15, 1), (prime, 1), (16, size / 16), (37, size / 32)]
    {
        let len = n * rows;
        for recipe in recipes::<T>(planner, n, 1) {
            let mut fft = planner.fft_from_recipe::<T>(&recipe).unwrap();
            let mut twin = fft.clone();
            plans.push(Plan::new(format!("{rows} × {recipe}"), (len, len), move |x, y| {
                fft.forward_into(x, y)
            }));
            plans.push(Plan::new(
                format!("{rows} × {recipe}, in place"),
                (len, len),
                move |x, y| {
                    y.copy_from_slice(x);
                    twin.inverse(y)
                },
            ));
        }
        let mut fft = planner.real_fft::<T>(n).unwrap();
        let (mut twin, half) = (fft.clone(), rows * fft.spectrum_len());
        plans.push(Plan::new(format!("{rows} × real {n}"), (len, half), move |x, y| {
            fft.forward_into(x, y)
        }));
        plans.push(Plan::new(format!("{rows} × real inverse {n}"), (half, len), move |x, y| {
            twin.inverse_into(x, y)
        }));
    }

    let side = size.isqrt();
    for shape in [vec![side, side], vec![3, side + 1, side / 2 + 1], vec![size / 2, 2]] {
        let (len, mut fft) = (shape.iter().product(), planner.fft_nd::<T>(&shape).unwrap());
        plans.push(Plan::new(format!("{shape:?}"), (len, len), move |x, y| fft.forward_into(x, y)));
        let mut fft = planner.real_fft_nd::<T>(&shape).unwrap();
        let (mut twin, half) = (fft.clone(), fft.spectrum_shape().iter().product());
        plans.push(Plan::new(format!("real {shape:?}"), (len, half), move |x, y| {
            fft.forward_into(x, y)
        }));
        plans.push(Plan::new(format!("real inverse {shape:?}"), (half, len), move |x, y| {
            twin.inverse_into(x, y)
        }));
    }
    lines::<T>(planner, size, &mut plans);
    products::<T>(planner, size, &mut plans);
    products::<Complex<T>>(planner, size, &mut plans);
    for plan in &mut plans {
        plan.name += &format!(" on {}", planner.backend().unwrap());
    }
    plans
}

fn lines<T: Float>(planner: &Planner, size: usize, plans: &mut Vec<Plan<T>>) {
    let side = 1 << (size.ilog2() / 2);
    for (index, kind) in Kind::all().enumerate() {
        let mut arrays = vec![(vec![size], vec![0]), (vec![side, size / side], vec![0, 1])];
        if !kind.is_dyadic() {
            arrays.push((vec![size - 1], vec![0]));
        }
        // Large ones take long, and share their code for axes and for odd lengths.
        arrays.truncate(if size > 4096 && index % 4 != 0 { 1 } else { 3 });
        for (shape, axes) in arrays {
            let mut plan = kind.plan::<T>(planner, &shape, &axes).unwrap();
            let (mut twin, lens) = (plan.clone(), (plan.len(), plan.len()));
            plans.push(Plan::new(format!("{kind:?} {shape:?}"), lens, move |x, y| {
                plan.forward_into(x, y)
            }));
            plans.push(Plan::new(format!("{kind:?} {shape:?}, in place"), lens, move |x, y| {
                y.copy_from_slice(x);
                twin.inverse(y)
            }));
        }
    }
    let mut mdct = planner.mdct::<T>(size / 2, None).unwrap();
    plans.push(Plan::new("MDCT".into(), (size, size / 2), move |x, y| mdct.forward_into(x, y)));
    let mut czt = planner.czt::<T>(size, Contour::zoom(size / 3, [0.1, 0.2], 1.0, true)).unwrap();
    plans.push(Plan::new("zoom".into(), (size, size / 3), move |x, y| czt.forward_into(x, y)));
    let mut power = planner.fft_power::<T>(size, 0.3).unwrap();
    plans.push(Plan::new("power".into(), (size, size), move |x, y| power.forward_into(x, y)));
    let mut hartley = planner.hartley_convolution::<T>(size, Mode::Negacyclic).unwrap();
    plans.push(Plan::new("Hartley convolution".into(), (2 * size, size), move |x: &[T], y| {
        hartley.run(&x[..size], &x[size..], y)
    }));
    let mut analytic = planner.analytic::<T>(size).unwrap();
    plans.push(Plan::new("analytic signal".into(), (size, size), move |x, y| analytic.run(x, y)));
    let mut filter = planner.filter(&Random::new(1).samples::<T>(size / 2 + 3), size).unwrap();
    plans.push(Plan::new("filter".into(), (size, size), move |x, y| {
        filter.reset();
        filter.process(x, y)
    }));
    let mut dyadic = planner.convolution::<T>(size, 21, Mode::Dyadic).unwrap();
    plans.push(Plan::new("dyadic convolution".into(), (size + 21, size), move |x: &[T], y| {
        dyadic.run(&x[..size], &x[size..], y)
    }));
}

fn products<S: Sample>(planner: &Planner, size: usize, plans: &mut Vec<Plan<S::Real>>) {
    let (taps, side) = (21, size.isqrt());
    for method in METHODS {
        let planner = planner.clone().with_method(method);
        let name = format!("by {method}, complex: {}", S::IS_COMPLEX);
        for mode in [Mode::Full, Mode::Negacyclic] {
            let mut plan = planner.correlation::<S>(size, taps, mode).unwrap();
            let lengths = (size + taps, plan.output_len());
            plans.push(Plan::new(
                format!("{mode} correlation {name}"),
                lengths,
                move |x: &[S], y| plan.run(&x[..size], &x[size..], y),
            ));
        }
        let mut plan = planner.convolution_nd::<S>(&[side, side], &[3, 7], Mode::Same).unwrap();
        let lengths = (side * side + taps, plan.output_len());
        plans.push(Plan::new(format!("2-D convolution {name}"), lengths, move |x: &[S], y| {
            plan.run(&x[taps..], &x[..taps], y)
        }));
    }
}
