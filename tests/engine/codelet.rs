//! The code that the generator prints, read back and run, and the probe of the peak.

use std::collections::HashMap;

use radixon::{Codelet, Complex};

use crate::definition::dft;
use crate::support::{Judge, bound, planners, pool, sampled, widen};

/// Runs the printed function on `x`.
fn interpret(text: &str, x: &[Complex<f64>]) -> Vec<Complex<f64>> {
    let mut names = HashMap::new();
    for (j, x) in x.iter().enumerate() {
        names.extend([(format!("re[{j}]"), x.re), (format!("im[{j}]"), x.im)]);
    }
    let mut parts: Vec<Vec<f64>> = Vec::new();
    for line in text.lines().filter_map(|line| line.strip_suffix(';')) {
        let value = |word: &str| match (word.parse(), word.strip_prefix('-')) {
            (Ok(constant), _) => constant,
            (_, Some(name)) => -names[name],
            (_, None) => names[word],
        };
        let line = line.replace(".mul_add(", " fma ").replace([',', ')'], "").replace("= [", "= ");
        let (name, result): (_, f64) = match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["let", name, "=", a, "+", b] => (name, value(a) + value(b)),
            ["let", name, "=", a, "-", b] => (name, value(a) - value(b)),
            ["let", name, "=", a, "*", b] => (name, value(a) * value(b)),
            ["let", name, "=", a, "fma", b, c] => (name, value(a).mul_add(value(b), value(c))),
            ["*re" | "*im", "=", ref list @ ..] => {
                parts.push(list.iter().map(|word| value(word.trim_end_matches(']'))).collect());
                continue;
            }
            _ => panic!("cannot read {line}"),
        };
        names.insert(name.into(), result);
    }
    parts[0].iter().zip(&parts[1]).map(|(&re, &im)| Complex::new(re, im)).collect()
}

#[test]
fn printed_code_computes_the_transform() {
    let mut judge = Judge::default();
    for radix in (2..=16).chain([20, 32]).filter(|radix| !sampled() || *radix == 12) {
        let (text, x) = (Codelet::new(radix).unwrap().to_string(), pool(radix));
        let actual: Vec<_> = x.chunks(radix).flat_map(|x| interpret(&text, x)).collect();
        judge.check(&actual, &dft(&widen(&x), radix), bound(radix), radix);
    }
    assert!(Codelet::new(0).is_err() && Codelet::new(1000).is_err());
}

/// Split radix has (8/3)·n·log2(n) - (16/9)·n + 2 - (2/9)·(-1)^log2(n) additions, and here every
/// product is fused into one of them.
#[test]
fn powers_of_two_take_no_more_operations_than_split_radix_has_additions() {
    for (radix, operations) in [(2, 4), (4, 16), (8, 52), (16, 144), (32, 372)] {
        let codelet = Codelet::new(radix).unwrap();
        assert_eq!(codelet.multiplications, 0);
        assert_eq!(codelet.additions + codelet.multiply_adds, operations);
        assert_eq!(codelet.to_string().matches("let ").count(), operations);
    }
}

/// Measuring also checks that the probe did all the work that it counts.
#[test]
fn every_back_end_has_a_peak() {
    for planner in planners() {
        let peak = planner.measure_peak::<f32>().unwrap();
        assert!(peak.is_normal() && peak > 0.0, "{planner:?}");
    }
}
