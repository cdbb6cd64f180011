//! Convolution and correlation of integers and of residues, in every mode and by every method.

use radixon::{Error, Method, Mode, Planner, convolve_exact};

use super::{add, assert_refused, mul, words};
use crate::support::{bearable, planners};

const MODES: [Mode; 5] = [Mode::Full, Mode::Same, Mode::Valid, Mode::Cyclic, Mode::Negacyclic];
const METHODS: [Method; 4] = [Method::Auto, Method::Direct, Method::Overlap, Method::Fft];

/// The shapes of two inputs.
type Shapes = [&'static [usize]; 2];

const SHAPES: [Shapes; 13] = [
    [&[1], &[1]],
    [&[5], &[3]],
    [&[4], &[9]],
    [&[64], &[64]],
    [&[70], &[128]],
    [&[256], &[200]],
    [&[700], &[6]],
    [&[40], &[500]],
    [&[9, 7], &[4, 3]],
    [&[3, 1, 20], &[5, 1, 21]],
    [&[6, 2], &[2, 5]],
    [&[30, 1], &[7, 1]],
    [&[], &[]],
];

/// Along one axis: how many outputs there are, and to which a[i]·b[j] goes, and whether negated.
fn place(
    [a, b]: [usize; 2],
    [i, j]: [usize; 2],
    mode: Mode,
    correlate: bool,
) -> (usize, Option<(usize, bool)>) {
    let (full, n) = (if correlate { i + b - 1 - j } else { i + j }, a.max(b));
    let window =
        |start, len| (len, full.checked_sub(start).filter(|&t| t < len).map(|t| (t, false)));
    match mode {
        Mode::Full => window(0, a + b - 1),
        Mode::Same => window((b - 1) / 2, a),
        Mode::Valid => window(a.min(b) - 1, a.abs_diff(b) + 1),
        _ => {
            let (t, wraps) = if correlate { (n + i - j, j > i) } else { (i + j, i + j >= n) };
            (n, Some((t % n, wraps && mode == Mode::Negacyclic)))
        }
    }
}

/// The terms of the definition: the indices in a, b and the output, and whether they are negated.
fn terms([a, b]: Shapes, mode: Mode, correlate: bool) -> Vec<(usize, usize, usize, bool)> {
    a.iter().zip(b).fold(vec![(0, 0, 0, false)], |outer, (&a, &b)| {
        let mut all = Vec::new();
        for (i, j) in (0..a).flat_map(|i| (0..b).map(move |j| (i, j))) {
            if let (len, Some((t, negated))) = place([a, b], [i, j], mode, correlate) {
                all.extend(
                    outer.iter().map(|o| (o.0 * a + i, o.1 * b + j, o.2 * len + t, o.3 != negated)),
                );
            }
        }
        all
    })
}

fn each_case(mut test: impl FnMut(Shapes, [usize; 2], Mode, bool)) {
    let lens = |shapes: Shapes| shapes.map(|shape| shape.iter().product::<usize>());
    for shapes in bearable(SHAPES, |&shapes| lens(shapes).iter().product()) {
        for mode in MODES.into_iter().filter(|&mode| mode != Mode::Valid || shapes[0] != [6, 2]) {
            [false, true]
                .into_iter()
                .for_each(|correlate| test(shapes, lens(shapes), mode, correlate));
        }
    }
}

/// Every method on the best back end, and the transforms on the others.
fn means() -> Vec<Planner> {
    let all = planners();
    let others = all[1..].iter().map(|planner| planner.clone().with_method(Method::Fft));
    METHODS.map(|method| all[0].clone().with_method(method)).into_iter().chain(others).collect()
}

fn integers(len: usize, bits: u32) -> Vec<i64> {
    words(len + bits as usize).take(len).map(|x| x as i64 >> (64 - bits)).collect()
}

#[test]
fn integers_in_every_mode() {
    each_case(|shapes, lens, mode, correlate| {
        let make =
            if correlate { Planner::exact_correlation_nd } else { Planner::exact_convolution_nd };
        let terms = terms(shapes, mode, correlate);
        let mut plans = Vec::from_iter(
            means().iter().map(|planner| make(planner, shapes[0], shapes[1], mode).unwrap()),
        );
        // One prime, two, two with some outputs too large, and three.
        for bits in [[8, 9], [40, 17], [31, 32], [60, 50]] {
            let (a, b) = (integers(lens[0], bits[0]), integers(lens[1], bits[1]));
            let mut sums = vec![0_i128; plans[0].output_len()];
            for &(i, j, t, negated) in &terms {
                sums[t] += i128::from(a[i]) * i128::from(b[j]) * if negated { -1 } else { 1 };
            }
            let expected: Vec<i64> = sums.iter().map(|&sum| sum.try_into().unwrap_or(0)).collect();
            let overflow = sums.iter().position(|&sum| i64::try_from(sum).is_err());
            for plan in &mut plans {
                let mut output = vec![-7; sums.len()];
                match (plan.run(&a, &b, &mut output), overflow) {
                    (result, None) => result.unwrap(),
                    (result, Some(at)) => {
                        assert!(matches!(result, Err(Error::Overflow { index, .. }) if index == at))
                    }
                }
                assert_eq!(
                    output, expected,
                    "{plan:?} of {shapes:?}, {mode}, {correlate}, {bits:?}"
                );
            }
        }
    });
}

#[test]
fn residues_in_every_mode() {
    let mut moduli = [1, 2, 1000, 998_244_353, 257 * 769, 1 << 63, 0xffff_ffff_0000_0001, u64::MAX]
        .into_iter()
        .cycle();
    each_case(|shapes, lens, mode, correlate| {
        let make = if correlate {
            Planner::modular_correlation_nd
        } else {
            Planner::modular_convolution_nd
        };
        let terms = terms(shapes, mode, correlate);
        let [a, b] = [0, 1].map(|i| Vec::from_iter(words(i).take(lens[i])));
        for m in moduli.by_ref().take(3) {
            let mut expected = None;
            for planner in means() {
                let mut plan = make(&planner, shapes[0], shapes[1], mode, m).unwrap();
                let mut output = vec![7; plan.output_len()];
                let expected = expected.get_or_insert_with(|| {
                    let mut sums = vec![0; output.len()];
                    for &(i, j, t, negated) in &terms {
                        let term = mul(a[i], b[j], m);
                        sums[t] = add(sums[t], if negated { m - term } else { term }, m);
                    }
                    sums
                });
                plan.run(&a, &b, &mut output).unwrap();
                assert_eq!(output, *expected, "{plan:?} of {shapes:?}, {mode}, {correlate}");
            }
        }
    });
}

/// A product of polynomials has the product of their values, which checks all its terms at once.
#[test]
fn every_truncation_and_long_products_on_any_threads() {
    let m = u64::MAX - 58;
    let value =
        |x: &[u64]| x.iter().rev().fold(0, |sum, &x| add(mul(sum, 0x1234_5678_9abc, m), x, m));
    let steps = (1..=32).map(|rows| [rows * 100 - 30, rows * 28 + 31]);
    let long = [[100_000, 70_000], [150_000, 300], [40_000, 40_000]];
    let mut planners = planners();
    planners.push(Planner::new().with_threads(3));
    for [a, b] in bearable(steps.chain(long), |lens| 2 * lens[0]) {
        let x: Vec<u64> = words(a).take(a + b).collect();
        // The inputs of equal length are one slice, which is squared.
        let (a, b) = (&x[..a], if a == b { &x[..a] } else { &x[a..] });
        let expected = mul(value(a), value(b), m);
        for planner in &planners {
            let mut plan = planner.modular_convolution(a.len(), b.len(), Mode::Full, m).unwrap();
            let mut output = vec![0; plan.output_len()];
            plan.run(a, b, &mut output).unwrap();
            assert_eq!(value(&output), expected, "{plan:?} by {planner:?}");
        }
    }
}

#[test]
fn only_the_outputs_need_fit() {
    for planner in means() {
        let run = |a: &[i64], b: &[i64], mode| {
            let mut plan = planner.exact_convolution(a.len(), b.len(), mode)?;
            let mut output = vec![0; plan.output_len()];
            plan.run(a, b, &mut output).map(|()| output)
        };
        let (least, most) = (i64::MIN, i64::MAX);
        assert_eq!(run(&[least, most], &[1], Mode::Full).unwrap(), [least, most]);
        assert_refused(run(&[most, least], &[-1], Mode::Full), "element 1 ");
        assert_refused(run(&[most, 1], &[1, 1], Mode::Full), "element 1 ");
        assert_eq!(run(&[most; 3], &[most, -most], Mode::Valid).unwrap(), [0, 0]);
        assert_eq!(run(&[least; 3], &[most, -most, 0], Mode::Cyclic).unwrap(), [0; 3]);
        // The sum is 2^128, which is 0 in 64 bits and in 128.
        assert_refused(run(&[least; 4], &[least; 4], Mode::Valid), "element 0 ");
    }
}

#[test]
fn integers_in_dyadic_mode() {
    let (a, b) = (integers(8 * 16, 31), integers(3 * 16, 28));
    let sum = |t: usize| b.iter().enumerate().map(|(j, b)| a[j ^ t] * b).sum::<i64>();
    for planner in planners() {
        let mut plan = planner.exact_correlation_nd(&[8, 16], &[3, 16], Mode::Dyadic).unwrap();
        let mut output = vec![0; plan.output_len()];
        plan.run(&a, &b, &mut output).unwrap();
        assert_eq!(plan.output_shape(), [8, 16]);
        assert!((0..a.len()).map(sum).eq(output.iter().copied()));
        assert_refused(plan.run(&a, &a, &mut output), "the second input has 128");
    }
    assert_refused(convolve_exact(&[i64::MAX, 1], &[1, 1], Mode::Dyadic), "does not fit");
    assert_refused(convolve_exact(&[1; 3], &[1], Mode::Dyadic), "power of two");
}

#[test]
fn bad_arguments() {
    let planner = Planner::new();
    assert_refused(planner.modular_convolution(2, 2, Mode::Dyadic, 7), "no dyadic mode");
    assert_refused(convolve_exact(&[], &[1], Mode::Full), "length 0");
    assert_refused(planner.exact_convolution_nd(&[2, 2], &[2], Mode::Full), "number of axes");
    assert_refused(planner.exact_correlation_nd(&[6, 2], &[2, 5], Mode::Valid), "no valid outputs");
    assert_refused(planner.modular_convolution(2, 2, Mode::Full, 0), "at least 1");
    for len in [1 << 44, usize::MAX] {
        let plan = planner.exact_convolution(len, len, Mode::Full);
        assert!(matches!(plan, Err(Error::Allocation { .. })), "{plan:?}");
    }
    let mut plan = planner.exact_convolution(3, 2, Mode::Full).unwrap();
    assert_refused(plan.run(&[0; 2], &[0; 2], &mut [0; 4]), "the first input has 2");
    assert_refused(plan.run(&[0; 3], &[0; 2], &mut [0; 5]), "the output has 5");
}
