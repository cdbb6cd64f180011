//! The complex FFT, by the planner's choice and by every strategy that it weighs.

use radixon::{Complex, Fft, Float, Norm, Planner, Recipe};

use crate::definition::{dft, mirror};
use crate::support::*;
use crate::wide::Wide;

/// Random arrays of one length, with their exact transforms.
pub struct Problem<T> {
    n: usize,
    input: Vec<Complex<T>>,
    forward: Vec<Wide>,
    inverse: Vec<Wide>,
}

impl<T: Float> Problem<T> {
    pub fn new(n: usize, norm: Norm) -> Self {
        let input = pool(n);
        let unscaled = dft(&widen(&input), n);
        let inverse = scaled(&mirror(&unscaled, &[n], &[0]), n, norm, true);
        Self { n, input, forward: scaled(&unscaled, n, norm, false), inverse }
    }

    /// Checks all four methods of a plan, on a batch.
    pub fn check(&self, planner: &Planner, mut fft: Fft<T>, judge: &mut Judge) {
        let case = format!("{} on {}, n = {}", fft.recipe(), planner.backend().unwrap(), self.n);
        assert_eq!(fft.len(), self.n, "{case}");
        let forward = output(self.input.len(), |y| fft.forward_into(&self.input, y));
        judge.check(&forward, &self.forward, bound(self.n), format_args!("{case}, forward"));
        let inverse = output(self.input.len(), |y| fft.inverse_into(&self.input, y));
        judge.check(&inverse, &self.inverse, bound(self.n), format_args!("{case}, inverse"));

        let mut data = self.input.clone();
        fft.forward(&mut data).unwrap();
        assert!(data == forward, "{case}: forward in place differs");
        data.copy_from_slice(&self.input);
        fft.inverse(&mut data).unwrap();
        assert!(data == inverse, "{case}: inverse in place differs");
    }
}

/// The first `each` candidates of every strategy.
pub fn recipes<T: Float>(planner: &Planner, n: usize, each: usize) -> Vec<Recipe> {
    let strategy = |recipe: &Recipe| recipe.to_string().replace(|c: char| !c.is_alphabetic(), "");
    let mut chosen: Vec<Recipe> = Vec::new();
    for candidate in planner.candidates::<T>(n).unwrap() {
        let name = strategy(&candidate.recipe);
        if chosen.iter().filter(|recipe| strategy(recipe) == name).count() < each {
            chosen.push(candidate.recipe);
        }
    }
    chosen
}

fn check_lengths<T: Float>(lengths: Vec<usize>, each: usize) {
    let mut judge = Judge::default();
    for n in lengths {
        let problem = Problem::<T>::new(n, Norm::Backward);
        for planner in planners() {
            let default = planner.fft(n).unwrap();
            let mut others = recipes::<T>(&planner, n, if sampled() { each.min(1) } else { each });
            others.retain(|recipe| recipe != default.recipe());
            problem.check(&planner, default, &mut judge);
            for recipe in others {
                problem.check(&planner, planner.fft_from_recipe(&recipe).unwrap(), &mut judge);
            }
        }
    }
}

fn every_short_length_by_every_candidate<T: Float>() {
    check_lengths::<T>(short_lengths(), usize::MAX);
}

fn powers_of_two<T: Float>() {
    check_lengths::<T>(bearable((10..=17).map(|exponent| 1 << exponent), |&n| n), 8);
}

fn smooth_lengths<T: Float>() {
    let powers = [729, 1331, 2197, 2401, 15_625, 59_049];
    let mixed = [1000, 1001, 1536, 1920, 5040, 30_030, 44_100, 48_000, 100_000];
    check_lengths::<T>(bearable(powers.into_iter().chain(mixed), |&n| n), 4);
}

/// Primes p with p - 1 smooth and not, and products with 17, 127, 131 and 1009.
fn lengths_with_large_factors<T: Float>() {
    let primes = [769, 1009, 2039, 4093, 10_007, 12_289, 65_537, 100_003];
    let products = [17 * 64, 17 * 17 * 17, 127 * 127, 127 * 256, 131 * 131, 1009 * 12];
    check_lengths::<T>(bearable(primes.into_iter().chain(products), |&n| n), 3);
}

fn lengths_beyond_the_caches<T: Float>() {
    let lengths = [1 << 18, 1 << 19, 1 << 22, 390_625, 1_000_000, 331_777, 500_009];
    // An emulator gets one that is just large enough for the matrix strategy to be weighed.
    check_lengths::<T>(if sampled() { vec![1 << 14] } else { lengths.into() }, 1);
}

fn norms<T: Float>() {
    let mut judge = Judge::default();
    let lengths = bearable([1, 2, 3, 8, 17, 32, 60, 128, 263, 1009, 2048, 20_000, 1 << 17], |&n| n);
    for n in thinned(lengths, 2) {
        for norm in NORMS {
            let problem = Problem::<T>::new(n, norm);
            for planner in planners() {
                problem.check(&planner, planner.fft(n).unwrap().with_norm(norm), &mut judge);
                // The other tests have each strategy scale its inverse; here it scales forward.
                for recipe in recipes::<T>(&planner, n, (norm == Norm::Forward).into()) {
                    let fft = planner.fft_from_recipe(&recipe).unwrap().with_norm(norm);
                    problem.check(&planner, fft, &mut judge);
                }
            }
        }
    }
}

/// A transform must not depend on its neighbours in a batch, nor on what ran before it.
fn rows_of_a_batch_are_independent<T: Float>() {
    for (planner, n) in planners().iter().flat_map(|p| [2, 5, 16, 100, 131, 1024].map(|n| (p, n))) {
        let mut fft = planner.fft::<T>(n).unwrap();
        for rows in [1, 2, 3, 7, 8, 9, 19] {
            let mut input = Random::new(rows).samples::<Complex<T>>(rows * n);
            let clean = output(input.len(), |y| fft.forward_into(&input, y));
            input[..n].copy_from_slice(&blank(n));
            fft.forward(&mut input).unwrap();
            assert!(input[..n].iter().all(|x| x.re.to_f64().is_nan()), "{rows} rows of {n}");
            assert!(input[n..] == clean[n..], "{rows} rows of {n}");
        }
    }
}

fn known_values<T: Float>() {
    let mut data = values::<Complex<T>>(&[1, 2, 3, 4]);
    let mut fft = Planner::new().fft::<T>(4).unwrap();
    fft.forward(&mut data).unwrap();
    assert_values(&data, &[10, -2, -2, -2], &[0, 2, 0, -2]);
    fft.inverse(&mut data).unwrap();
    assert_values(&data, &[1, 2, 3, 4], &[]);
}

in_both_precisions!(
    every_short_length_by_every_candidate,
    powers_of_two,
    smooth_lengths,
    lengths_with_large_factors,
    lengths_beyond_the_caches,
    norms,
    rows_of_a_batch_are_independent,
    known_values,
);
