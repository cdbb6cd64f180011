//! One plan of each kind, strategy and method behind one interface, for the promises that all of
//! them make: about alignment, threads, allocation and the stack.

use ::wide::bytemuck::{cast_slice, cast_slice_mut};
use radixon::{Complex, Error, Float, Mode, Planner, Sample};

use crate::complex::recipes;
use crate::convolution::METHODS;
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
    products::<T>(planner, size, &mut plans);
    products::<Complex<T>>(planner, size, &mut plans);
    for plan in &mut plans {
        plan.name += &format!(" on {}", planner.backend().unwrap());
    }
    plans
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
