//! Recipes: they print and parse, any good one computes the transform, and bad ones are refused.

use radixon::{Error, Float, Norm, Planner, Recipe};

use crate::complex::Problem;
use crate::support::{Judge, bearable, planners, sampled};

/// Recipes that every back end can run, and that no planner need propose.
const WRITTEN: &[&str] = &[
    "direct(5)",
    "direct(127)",
    "radix(1)",
    "radix(2,2,2,2,2,2)",
    "radix(3,5,7,11,4)",
    "radix(127,3)",
    "radix(19,23,2)",
    "split(64,8)",
    "split(1024,16)",
    "matrix(radix(3), radix(4), panel=2)",
    "matrix(radix(8,4), radix(4,8), panel=2)",
    "matrix(radix(5,7), radix(9,11), panel=3x2, stream)",
    "matrix(radix(16,16), radix(8), panel=64, stream)",
    "matrix(radix(17), radix(13,10), panel=2x5)",
    "rader(radix(16))",
    "rader(radix(16,16))",
    "rader(matrix(radix(4,7), radix(6,6), panel=2))",
    "bluestein(17, product(2,8))",
    "bluestein(34, product(8,16))",
    "bluestein(263, product(3,4,8))",
    "narrow(radix(8,8))",
    "narrow(narrow(radix(4,16,4)))",
];

fn written_recipes<T: Float>() {
    let mut judge = Judge::default();
    let recipes = WRITTEN.iter().map(|text| text.parse::<Recipe>().expect(text));
    for recipe in bearable(recipes, Recipe::len) {
        let problem = Problem::<T>::new(recipe.len(), Norm::Backward);
        for planner in planners() {
            let fft = planner.fft_from_recipe(&recipe).unwrap();
            assert_eq!(fft.recipe(), &recipe);
            problem.check(&planner, fft, &mut judge);
        }
    }
}

/// Each butterfly in each of the passes that it is compiled into.
fn every_radix_in_every_place<T: Float>() {
    let mut judge = Judge::default();
    for radix in (2..=17).chain([20, 32]).filter(|radix| !sampled() || [5, 12, 16].contains(radix))
    {
        let texts = [
            format!("radix({radix},8,8)"),
            format!("radix(8,{radix},8)"),
            format!("radix(8,8,{radix})"),
            format!("matrix(radix(2,{radix}), radix(4,8), panel=2)"),
            format!("matrix(radix(4,4), radix(4,{radix}), panel=2, stream)"),
        ];
        let problem = Problem::<T>::new(64 * radix, Norm::Backward);
        for (planner, text) in
            planners().iter().flat_map(|p| texts.iter().map(move |text| (p, text)))
        {
            match planner.fft_from_recipe(&text.parse().unwrap()) {
                Ok(fft) => problem.check(planner, fft, &mut judge),
                // Only a back end with 32 registers has the larger ones.
                Err(error) => assert!(radix > 16, "{text}: {error}"),
            }
        }
    }
}

in_both_precisions!(written_recipes, every_radix_in_every_place);

#[test]
fn recipes_print_as_they_are_written() {
    for text in WRITTEN {
        assert_eq!(text.parse::<Recipe>().unwrap().to_string(), *text);
    }
    let spaced: Recipe =
        " matrix ( radix(8, 16,16),radix(8,16,16) ,\n panel = 8 ) ".parse().unwrap();
    assert_eq!(spaced.to_string(), "matrix(radix(8,16,16), radix(8,16,16), panel=8)");
    assert_eq!(spaced.len(), 1 << 22);
}

#[test]
fn candidates_are_sorted_and_parse_back() {
    for planner in planners() {
        for n in [1, 16, 97, 1000, 4096, 10_007, 1 << 20, 1_000_000, 1 << 33] {
            let candidates = planner.candidates::<f32>(n).unwrap();
            assert!(!candidates.is_empty() && candidates.is_sorted_by_key(|c| c.cost), "n = {n}");
            for candidate in candidates {
                assert!(candidate.cost > 0.0 && candidate.cost.is_finite(), "{candidate:?}");
                assert_eq!(candidate.recipe.len(), n);
                assert_eq!(
                    candidate.recipe.to_string().parse::<Recipe>().unwrap(),
                    candidate.recipe
                );
            }
        }
    }
}

#[test]
fn every_strategy_is_weighed_where_it_applies() {
    for planner in planners() {
        for (n, strategies) in
            [(4096, &["radix(", "split(", "matrix("][..]), (1009, &["rader(", "bluestein("])]
        {
            let candidates = planner.candidates::<f64>(n).unwrap();
            for strategy in strategies {
                let found = candidates.iter().any(|c| c.recipe.to_string().starts_with(strategy));
                assert!(found, "no {strategy}…) for {n} from {planner:?}");
            }
        }
    }
}

#[test]
fn bad_text_is_refused() {
    let (deep, long) = ("rader(".repeat(100_000), format!("radix({}2)", "2,".repeat(100_000)));
    let texts = [
        "",
        "radix",
        "radix()",
        "radix(0)",
        "radix(4,1)",
        "radix(4,",
        "radix(4))",
        "radix(-4)",
        "radix(4.0)",
        "radix(４)",
        "Radix(4)",
        "butterfly(4)",
        "radix(99999999999999999999)",
        "radix(4294967296,4294967296)",
        "matrix(radix(4))",
        "matrix(radix(4), radix(4), panel=0)",
        "bluestein(17)",
        "split(8)",
        &deep,
        &long,
    ];
    for text in texts {
        let error = text.parse::<Recipe>().expect_err(text);
        assert!(matches!(error, Error::Invalid(_)) && error.to_string().len() < 200, "{error}");
    }
}

#[test]
fn recipes_that_cannot_run_are_refused() {
    let texts = [
        "direct(100000)",
        "radix(4096)",
        "radix(18,4)",
        "radix(131,4)",
        "radix(4,64)",
        "split(24,8)",
        "split(64,3)",
        "rader(radix(8))",
        "bluestein(1000, product(2,8))",
        "bluestein(17, product(1000))",
        "matrix(radix(1000), radix(4), panel=2)",
    ];
    for text in texts {
        let plan = text.parse().and_then(|recipe| Planner::new().fft_from_recipe::<f32>(&recipe));
        assert!(matches!(plan, Err(Error::Invalid(_))), "{text}: {plan:?}");
    }
}
