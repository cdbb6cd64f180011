//! Seeded property tests: sizes, shapes and recipes that nobody thought of.
//!
//! Each is a single small case, which gets three times the bound of one transform.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use radixon::{Complex, Planner, Recipe};

use crate::convolution::{METHODS, MODES, product_bound};
use crate::definition::{dft, dft_axes, product};
use crate::support::*;
use crate::wide::Wide;

fn config(cases: u32) -> Config {
    let cases = if sampled() { cases / 32 } else { cases };
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn any_planner() -> impl Strategy<Value = Planner> {
    (select(planners()), 1..4usize).prop_map(|(planner, threads)| planner.with_threads(threads))
}

/// Text in the grammar of recipes, with numbers that may or may not make sense.
fn any_recipe() -> impl Strategy<Value = String> {
    let number =
        || prop_oneof![8 => 2..17usize, 2 => select(vec![4, 8, 16, 20, 32]), 1 => 0..140usize];
    let list =
        |most| vec(number(), 1..=most).prop_map(|list| format!("{list:?}").replace(['[', ']'], ""));
    let plain = prop_oneof![
        1 => number().prop_map(|n| format!("direct({n})")),
        4 => list(4).prop_map(|list| format!("radix({list})")),
        1 => (0..9, number()).prop_map(|(rows, last)| format!("split({},{last})", 1 << rows)),
        4 => (list(2), list(2), number(), number(), select(vec!["", ", stream"])).prop_map(
            |(a, b, first, second, stream)| format!("matrix(radix({a}), radix({b}), panel={first}x{second}{stream})")
        ),
        2 => (0..300, list(3)).prop_map(|(n, list)| format!("bluestein({n}, product({list}))")),
    ];
    (plain, vec(select(vec!["narrow", "narrow", "rader"]), 0..3)).prop_map(|(plain, outer)| {
        outer.iter().fold(plain, |inner, name| format!("{name}({inner})"))
    })
}

proptest! {
    #![proptest_config(config(256))]

    #[test]
    fn any_length_by_any_candidate(planner in any_planner(), n in 513..6000usize, choice: Index) {
        let recipe = choice.get(&planner.candidates::<f32>(n)?).recipe.clone();
        let (mut fft, x) = (planner.fft_from_recipe::<f32>(&recipe)?, Random::new(n).samples(n));
        let error = error(&output(n, |y| fft.forward_into(&x, y)), &dft(&widen(&x), n));
        prop_assert!(error <= 3.0 * bound(n), "{recipe}: {error}");
    }

    #[test]
    fn inverse_undoes_forward(planner in any_planner(), n in 1..9000usize, norm in select(&NORMS[..3])) {
        let (mut fft, x) = (planner.real_fft::<f64>(n)?.with_norm(norm), Random::new(n).samples(n));
        let half = output(n / 2 + 1, |y| fft.forward_into(&x, y));
        prop_assert!(error(&output(n, |y| fft.inverse_into(&half, y)), &widen(&x)) <= 3.0 * bound(n));
    }

    /// Noise hides one wrong twiddle among thousands; an impulse shows each on its own.
    #[test]
    fn an_impulse_gives_the_roots(planner in any_planner(), n in 1..3000usize, at: Index) {
        let (mut x, at) = (vec![Complex::default(); n], at.index(n));
        x[at] = Complex::new(1.0, 0.0);
        planner.fft::<f64>(n)?.forward(&mut x)?;
        let (step, mut root) = (Wide::root(at, n), Wide::new(1.0, 0.0));
        for k in 0..n {
            // A worst value is allowed four times the bound on the mean.
            prop_assert!(error(&x[k..=k], &[root]) <= 4.0 * bound(n), "bin {k}");
            root = root * step;
        }
    }

    #[test]
    fn any_shape_over_any_axes(planner in any_planner(), axes in vec((1..14usize, any::<bool>()), 1..5)) {
        let shape: Vec<_> = axes.iter().map(|axis| axis.0).collect();
        let axes: Vec<_> = (0..axes.len()).filter(|&axis| axes[axis].1).collect();
        let mut x = Random::new(0).samples::<Complex<f32>>(shape.iter().product());
        let expected = dft_axes(&widen(&x), &shape, &axes);
        planner.fft_axes::<f32>(&shape, &axes)?.forward(&mut x)?;
        prop_assert!(error(&x, &expected) <= 3.0 * bound(axes.iter().map(|&axis| shape[axis]).product()));
    }

    #[test]
    fn any_convolution(
        planner in any_planner(),
        (a_len, b_len) in (1..2000usize, 1..300usize),
        (mode, method) in (select(&MODES[..]), select(&METHODS[..])),
        (swap, correlate) in any::<(bool, bool)>(),
    ) {
        let (a_len, b_len) = if swap { (b_len, a_len) } else { (a_len, b_len) };
        let (mut random, planner) = (Random::new(a_len), planner.with_method(method));
        let (a, b) = (random.samples::<f32>(a_len), random.samples(b_len));
        let make = if correlate { Planner::correlation } else { Planner::convolution };
        let mut plan = make(&planner, a_len, b_len, mode)?;
        let (expected, _) = product((&widen(&a), &[a_len]), (&widen(&b), &[b_len]), mode, correlate);
        let error = error(&output(plan.output_len(), |out| plan.run(&a, &b, out)), &expected);
        prop_assert!(error <= 1.5 * product_bound(&[a_len], &[b_len], mode), "{error}");
    }
}

proptest! {
    #![proptest_config(config(4096))]

    /// Recipes come from files, so no text may lead to a panic or a wrong result.
    #[test]
    fn any_recipe_is_refused_or_right(planner in any_planner(), text in any_recipe()) {
        let recipe = text.parse::<Recipe>().ok().filter(|recipe| recipe.len() < 5000);
        if let Some(mut fft) = recipe.and_then(|recipe| planner.fft_from_recipe::<f32>(&recipe).ok()) {
            let (n, x) = (fft.len(), Random::new(0).samples(fft.len()));
            // A convolution may be asked for at a smooth length, so all get the widest bound.
            let bound = 3.0 * 2.5 * (n as f64).log2().max(2.0).sqrt();
            prop_assert!(error(&output(n, |y| fft.forward_into(&x, y)), &dft(&widen(&x), n)) <= bound);
        }
    }
}
