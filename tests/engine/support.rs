//! Seeded data, the back ends, and the error bounds.

use std::fmt::Display;

use radixon::{Backend, Float, Norm, Planner, Sample};

use crate::wide::Wide;

/// An error bound holds for the pool of at least this many random values.
pub const POOL: usize = 4096;

pub const NORMS: [Norm; 4] = [Norm::Backward, Norm::Ortho, Norm::Forward, Norm::Unscaled];

/// Whether to test only a sample of the sizes, because the CPU is emulated.
pub fn sampled() -> bool {
    std::env::var_os("RADIXON_TEST_SAMPLE").is_some_and(|value| !value.is_empty())
}

/// Every length to 512, or a sample with one of each sort.
pub fn short_lengths() -> Vec<usize> {
    let sample = [24, 30, 32, 37, 49, 60, 64, 77, 128, 131, 169, 240, 256, 263, 289, 512];
    if sampled() { (1..=17).chain(sample).collect() } else { (1..=512).collect() }
}

/// The cases whose `size` an emulator can bear, or all of them.
pub fn bearable<C>(cases: impl IntoIterator<Item = C>, size: impl Fn(&C) -> usize) -> Vec<C> {
    cases.into_iter().filter(|case| !sampled() || size(case) <= 5000).collect()
}

/// One in `step` of the cases for an emulator, or all of them.
pub fn thinned<C>(cases: impl IntoIterator<Item = C>, step: usize) -> Vec<C> {
    cases.into_iter().step_by(if sampled() { step } else { 1 }).collect()
}

/// A one-thread planner for each back end that this CPU has. An emulated one gets only its best,
/// since the others have their turn on an older one.
pub fn planners() -> Vec<Planner> {
    let most = if sampled() { 1 } else { usize::MAX };
    Backend::available()
        .into_iter()
        .take(most)
        .map(|backend| Planner::new().with_backend(backend))
        .collect()
}

/// SplitMix64.
pub struct Random(u64);

impl Random {
    pub fn new(seed: usize) -> Self {
        Self(seed as u64)
    }

    /// Uniform between -1 and 1, with every bit random.
    fn next<T: Float>(&mut self) -> T {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        T::from_f64((mixed ^ mixed >> 31) as i64 as f64 / i64::MAX as f64)
    }

    pub fn samples<S: Sample>(&mut self, len: usize) -> Vec<S> {
        (0..len).map(|_| S::from_parts(self.next(), self.next())).collect()
    }
}

/// Enough random arrays of `len` values to fill a [`POOL`].
pub fn pool<S: Sample>(len: usize) -> Vec<S> {
    Random::new(len).samples(POOL.next_multiple_of(len))
}

pub fn widen<S: Sample>(samples: &[S]) -> Vec<Wide> {
    samples.iter().map(|&sample| Wide::of(sample)).collect()
}

/// NaNs, which show in the error wherever a plan reads its output or fails to write it.
pub fn blank<S: Sample>(len: usize) -> Vec<S> {
    let nan = S::Real::from_f64(f64::NAN);
    vec![S::from_parts(nan, nan); len]
}

/// What a plan writes into an output of `len` values.
pub fn output<S: Sample>(
    len: usize,
    run: impl FnOnce(&mut [S]) -> Result<(), radixon::Error>,
) -> Vec<S> {
    let mut output = blank(len);
    run(&mut output).unwrap();
    output
}

/// An unscaled transform of `n` points, scaled as `norm` has it.
pub fn scaled(unscaled: &[Wide], n: usize, norm: Norm, inverse: bool) -> Vec<Wide> {
    let scale = match (norm, inverse) {
        (Norm::Ortho, _) => Wide::sqrt(n).over(n),
        (Norm::Backward, true) | (Norm::Forward, false) => Wide::new(1.0, 0.0).over(n),
        _ => return unscaled.to_vec(),
    };
    unscaled.iter().map(|&value| value * scale).collect()
}

/// `n` without its prime factors up to 13.
pub fn rough_part(mut n: usize) -> usize {
    for prime in [2, 3, 5, 7, 11, 13] {
        while n.is_multiple_of(prime) {
            n /= prime;
        }
    }
    n
}

/// The most relative RMS error of one transform of `n` points, in units of 2^-24 or 2^-53.
pub fn bound(n: usize) -> f64 {
    let constant = match rough_part(n) {
        _ if n.is_power_of_two() => 0.7,
        1 => 1.0,
        _ => 2.5,
    };
    constant * (n as f64).log2().max(2.0).sqrt()
}

/// The relative RMS error, in the units of [`bound`].
pub fn error<S: Sample>(actual: &[S], expected: &[Wide]) -> f64 {
    assert_eq!(actual.len(), expected.len());
    let wrong: f64 = actual.iter().zip(expected).map(|(&a, &e)| (Wide::of(a) - e).power()).sum();
    let power: f64 = expected.iter().map(|expected| expected.power()).sum();
    let digits = if size_of::<S::Real>() == 4 { 24 } else { 53 };
    (wrong / power).sqrt() * 2f64.powi(digits)
}

/// Fails its test when it is dropped, if any error was beyond its bound. Seeing all the failing
/// cases together tells more of a bug than seeing the first.
#[derive(Default)]
pub struct Judge {
    cases: usize,
    failures: Vec<String>,
}

impl Judge {
    pub fn check<S: Sample>(
        &mut self,
        actual: &[S],
        expected: &[Wide],
        bound: f64,
        case: impl Display,
    ) {
        let error = error(actual, expected);
        self.cases += 1;
        if error > bound || error.is_nan() {
            self.failures.push(format!("{case}: error {error:.3}, bound {bound:.3}"));
        }
    }
}

impl Drop for Judge {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            let (cases, failed) = (self.cases, self.failures.len());
            let some: Vec<_> = self.failures.drain(..).step_by(failed / 40 + 1).collect();
            assert!(cases > 0, "nothing was checked");
            assert!(failed == 0, "{failed} of {cases} cases failed:\n{}", some.join("\n"));
        }
    }
}

/// Asserts that a result is some small whole numbers, but for rounding.
#[track_caller]
pub fn assert_values<S: Sample>(actual: &[S], re: &[i32], im: &[i32]) {
    let part = |parts: &[i32], at: usize| f64::from(*parts.get(at).unwrap_or(&0));
    let expected: Vec<_> = (0..re.len()).map(|at| Wide::new(part(re, at), part(im, at))).collect();
    assert!(
        error(actual, &expected) <= 3.0 * bound(re.len()),
        "{actual:?} is not {re:?} + i·{im:?}"
    );
}

/// Whole numbers as samples.
pub fn values<S: Sample>(re: &[i32]) -> Vec<S> {
    re.iter().map(|&re| Wide::new(re.into(), 0.0).round()).collect()
}
