//! A plan of any KIND, as `plan` shows it and `bench` times it.

use std::hint::black_box;
use std::time::{Duration, Instant};

use radixon::job::Kind;
use radixon::{Complex, Contour, Error, Float, Planner, RealTransform, Result};

use crate::quantity;

/// The median of many short rounds is little moved by the few that something interrupts.
const ROUND: Duration = Duration::from_millis(2);
const ROUNDS_FOR: Duration = Duration::from_millis(100);
const LEAST_ROUNDS: usize = 3;

pub struct Planned {
    pub recipe: Option<String>,
    /// Measures the seconds of one forward transform.
    pub time: Box<dyn FnOnce() -> Result<f64>>,
}

/// A [`Planned`] whose input is made by `$value`, with `$lens` elements in its input and output.
macro_rules! planned {
    ($plan:ident, $lens:expr, $value:expr, $recipe:expr) => {{
        let (lens, recipe, mut plan) = ($lens, $recipe, $plan);
        let time = Box::new(move || time(lens, $value, &mut |x, y| plan.forward_into(x, y)));
        Ok(Planned { recipe, time })
    }};
}

pub fn plan<T: Float>(planner: &Planner, kind: Kind, shape: &[usize]) -> Result<Planned> {
    let axes = &Vec::from_iter(0..shape.len());
    let real = |j: usize| T::from_f64((j % 251) as f64 - 125.0);
    let complex = move |j: usize| Complex::new(real(j), real(j / 3));
    let real_to_real =
        |plan: RealTransform<T>| planned!(plan, [plan.len(); 2], real, Some(plan.recipe()));
    let chirp = |len: usize, contour: Contour| {
        let plan = planner.czt::<T>(len, contour)?;
        planned!(plan, [len, plan.output_len()], complex, Some(plan.recipe()))
    };
    match (kind, shape) {
        (Kind::Fft, &[n]) => {
            let plan = planner.fft::<T>(n)?;
            planned!(plan, [n; 2], complex, Some(plan.recipe().to_string()))
        }
        (Kind::Fft, _) => {
            let plan = planner.fft_nd::<T>(shape)?;
            planned!(plan, [plan.len(); 2], complex, None)
        }
        (Kind::Rfft, &[n]) => {
            let plan = planner.real_fft::<T>(n)?;
            planned!(plan, [n, plan.spectrum_len()], real, Some(plan.recipe().to_string()))
        }
        (Kind::Rfft, _) => {
            let plan = planner.real_fft_nd::<T>(shape)?;
            planned!(plan, [plan.len(), plan.spectrum_len()], real, None)
        }
        (Kind::Hartley, _) => real_to_real(planner.hartley_axes(shape, axes)?),
        (Kind::Dct(kind), _) => real_to_real(planner.dct_axes(shape, axes, kind)?),
        (Kind::Dst(kind), _) => real_to_real(planner.dst_axes(shape, axes, kind)?),
        (Kind::Walsh(order), _) => real_to_real(planner.walsh_axes(shape, axes, order)?),
        (Kind::Slant(order), _) => real_to_real(planner.slant_axes(shape, axes, order)?),
        (Kind::Haar(order), _) => real_to_real(planner.haar_axes(shape, axes, order)?),
        (Kind::FftPower { power }, _) => {
            let plan = planner.fft_power_axes::<T>(shape, axes, power)?;
            planned!(plan, [plan.len(); 2], complex, Some(plan.recipe()))
        }
        (Kind::Czt { points, w, a }, &[n]) => chirp(n, Contour::spiral(points.unwrap_or(n), w, a)),
        (Kind::Zoom { points, band }, &[n]) => {
            chirp(n, Contour::zoom(points.unwrap_or(n), band, 2.0, false))
        }
        (Kind::Frft { alpha }, &[n]) => chirp(n, Contour::fractional(n, alpha)),
        (Kind::Ntt { modulus }, &[n]) => modular(planner, n, modulus),
        _ => Err(Error::Usage(format!(
            "{kind} takes a length, and not the shape {}",
            quantity::shape(shape)
        ))),
    }
}

/// In the narrowest words that hold the modulus.
fn modular(planner: &Planner, len: usize, modulus: u64) -> Result<Planned> {
    let strategy = if len.is_power_of_two() { "in place" } else { "bluestein" };
    let recipe = |root: u64| Some(format!("{strategy}, with the root {root}"));
    if let Ok(modulus) = u32::try_from(modulus) {
        let plan = planner.ntt(len, modulus)?;
        return planned!(plan, [len; 2], move |j| j as u32 % modulus, recipe(plan.root().into()));
    }
    let plan = planner.ntt(len, modulus)?;
    planned!(plan, [len; 2], move |j| j as u64 % modulus, recipe(plan.root()))
}

/// The median seconds of one run, from one array to another, both aligned to a cache line.
fn time<I, O: Default>(
    [input_len, output_len]: [usize; 2],
    value: impl Fn(usize) -> I,
    run: &mut impl FnMut(&[I], &mut [O]) -> Result<()>,
) -> Result<f64> {
    let (mut input, mut output) = (Vec::new(), Vec::new());
    let input = aligned(&mut input, input_len, value)?;
    let output = aligned(&mut output, output_len, |_| O::default())?;
    median(&mut |runs| (0..runs).try_for_each(|_| run(black_box(input), output)))
}

/// The seconds of one run, where `repeat(k)` does k.
fn median(repeat: &mut dyn FnMut(u32) -> Result<()>) -> Result<f64> {
    let mut round = |runs: u32| {
        let start = Instant::now();
        repeat(runs).map(|()| start.elapsed())
    };
    // Finding the length of a round also warms the caches.
    let mut runs = 1;
    while round(runs)? < ROUND {
        runs *= 2;
    }
    let (mut rounds, start) = (Vec::new(), Instant::now());
    while rounds.len() < LEAST_ROUNDS || start.elapsed() < ROUNDS_FOR {
        rounds.push(round(runs)?);
    }
    rounds.sort();
    Ok(rounds[rounds.len() / 2].as_secs_f64() / f64::from(runs))
}

/// Fills `store`, and gives `len` of its elements, from the first that starts a cache line.
fn aligned<E>(store: &mut Vec<E>, len: usize, value: impl Fn(usize) -> E) -> Result<&mut [E]> {
    let spare = 64 / size_of::<E>();
    store.try_reserve_exact(len + spare).map_err(|_| {
        let size = quantity::bytes(len as u64 * size_of::<E>() as u64);
        Error::Resources(format!("cannot allocate {size} for the data"))
    })?;
    store.extend((0..len + spare).map(value));
    let start = store.as_ptr().align_offset(64).min(spare);
    Ok(&mut store[start..start + len])
}
