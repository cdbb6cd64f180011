//! Convolution and correlation: every mode, method and sample type, in one dimension and more.

use radixon::{Complex, Float, Method, Mode, Planner, Sample};

use crate::definition::{linear, product};
use crate::support::*;
use crate::wide::Wide;

pub const MODES: [Mode; 5] = [Mode::Full, Mode::Same, Mode::Valid, Mode::Cyclic, Mode::Negacyclic];
pub const METHODS: [Method; 4] = [Method::Auto, Method::Direct, Method::Overlap, Method::Fft];

/// Twice the bound of one transform. A cyclic result is held to that of its own length. A linear
/// one may be padded, so it is held to that of a smooth length, whatever its own factors are.
pub fn product_bound(a: &[usize], b: &[usize], mode: Mode) -> f64 {
    let lengths = a.iter().zip(b);
    if matches!(mode, Mode::Cyclic | Mode::Negacyclic) {
        return 2.0 * bound(lengths.map(|(a, b)| a.max(b)).product());
    }
    let full: usize = lengths.map(|(a, b)| a + b - 1).product();
    2.0 * (full as f64).log2().max(2.0).sqrt()
}

/// Pairs of random arrays, and their exact results one after the other.
struct Problem<S> {
    pairs: Vec<(Vec<S>, Vec<S>)>,
    expected: Vec<Wide>,
    shape: Vec<usize>,
    bound: f64,
}

impl<S: Sample> Problem<S> {
    fn new(a: &[usize], b: &[usize], mode: Mode, correlate: bool) -> Self {
        let (a_len, b_len): (usize, usize) = (a.iter().product(), b.iter().product());
        let (mut pairs, mut expected, mut shape) = (vec![], vec![], vec![]);
        let mut random = Random::new(a_len * 1000 + b_len);
        // A few valid outputs of long inputs would take too long to fill a pool.
        let work = if sampled() { 300 } else { 10 * POOL };
        while expected.len() < POOL && pairs.len() * (a_len + b_len) < work {
            let pair = (random.samples(a_len), random.samples(b_len));
            let result = product((&widen(&pair.0), a), (&widen(&pair.1), b), mode, correlate);
            expected.extend(result.0);
            shape = result.1;
            pairs.push(pair);
        }
        // Less than a pool counts as a single small case, which gets three times and not twice.
        let bound = product_bound(a, b, mode) * if expected.len() < POOL { 1.5 } else { 1.0 };
        Self { pairs, expected, shape, bound }
    }

    fn results(
        &self,
        mut run: impl FnMut(&[S], &[S], &mut [S]) -> Result<(), radixon::Error>,
    ) -> Vec<S> {
        let len = self.shape.iter().product();
        self.pairs.iter().flat_map(|(a, b)| output(len, |out| run(a, b, out))).collect()
    }
}

/// Calls `run` with a planner for each back end and each method that could finish in good time.
fn each_method(work: usize, mut run: impl FnMut(&Planner, Method, String)) {
    for planner in planners() {
        for method in
            METHODS.into_iter().filter(|&method| method != Method::Direct || work < 1 << 27)
        {
            let name = format!("{method} on {}", planner.backend().unwrap());
            run(&planner.clone().with_method(method), method, name);
        }
    }
}

fn check_lines<S: Sample>(lengths: &[(usize, usize)], modes: &[Mode], judge: &mut Judge) {
    for &(a, b) in lengths {
        for (&mode, correlate) in modes.iter().flat_map(|mode| [(mode, false), (mode, true)]) {
            let problem = Problem::<S>::new(&[a], &[b], mode, correlate);
            each_method(a * b, |planner, method, name| {
                let case = format!(
                    "{a} and {b}, {mode}, correlate: {correlate}, complex: {}, {name}",
                    S::IS_COMPLEX
                );
                let plan = if correlate {
                    planner.correlation(a, b, mode)
                } else {
                    planner.convolution(a, b, mode)
                };
                let mut plan = plan.expect(&case);
                assert_eq!([plan.output_len()], problem.shape[..], "{case}");
                assert!(plan.method() != Method::Auto, "{case}");
                assert!(method == Method::Auto || plan.method() == method, "{case}");
                let actual = problem.results(|a, b, out| plan.run(a, b, out));
                judge.check(&actual, &problem.expected, problem.bound, case);
            });
        }
    }
}

fn check_both_types<T: Float>(lengths: &[(usize, usize)], modes: &[Mode]) {
    let mut judge = Judge::default();
    check_lines::<T>(lengths, modes, &mut judge);
    check_lines::<Complex<T>>(lengths, modes, &mut judge);
}

fn every_pair_of_short_lengths<T: Float>() {
    let lengths: &[usize] = if sampled() { &[1, 4, 17] } else { &[1, 2, 3, 8, 16, 17, 33, 64] };
    let pairs: Vec<_> =
        lengths.iter().flat_map(|&a| lengths.iter().map(move |&b| (a, b))).collect();
    check_both_types::<T>(&pairs, &MODES);
}

fn longer_lengths<T: Float>() {
    let pairs = [
        (300, 70),
        (128, 128),
        (31, 1000),
        (1009, 200),
        (1024, 1024),
        (513, 4096),
        (10_000, 129),
        (6000, 5000),
    ];
    check_both_types::<T>(&pairs[..if sampled() { 2 } else { pairs.len() }], &MODES);
}

fn lengths_beyond_the_caches<T: Float>() {
    let pairs = [(200_000, 31), (1023, 250_000), (1 << 18, 1 << 18)];
    check_both_types::<T>(if sampled() { &[(3000, 20)] } else { &pairs }, &[Mode::Full]);
}

fn check_arrays<S: Sample>(judge: &mut Judge) {
    let shapes: [(&[usize], &[usize]); 10] = [
        (&[4, 5], &[2, 3]),
        (&[2, 3], &[4, 6]),
        (&[3, 8], &[5, 2]),
        (&[4, 3, 5], &[2, 3, 2]),
        (&[9], &[4]),
        (&[1, 7], &[1, 1]),
        (&[20, 1], &[3, 1]),
        (&[16, 16], &[16, 16]),
        (&[67, 90], &[5, 11]),
        (&[3, 4, 2, 5], &[2, 2, 2, 3]),
    ];
    for (a, b) in shapes.into_iter().take(if sampled() { 4 } else { shapes.len() }) {
        let covers = |a: &[usize], b: &[usize]| a.iter().zip(b).all(|(a, b)| a >= b);
        let modes =
            MODES.into_iter().filter(|&mode| mode != Mode::Valid || covers(a, b) || covers(b, a));
        for (mode, correlate) in modes.flat_map(|mode| [(mode, false), (mode, true)]) {
            let problem = Problem::<S>::new(a, b, mode, correlate);
            each_method(0, |planner, _, name| {
                let case = format!(
                    "{a:?} and {b:?}, {mode}, correlate: {correlate}, complex: {}, {name}",
                    S::IS_COMPLEX
                );
                let plan = if correlate {
                    planner.correlation_nd(a, b, mode)
                } else {
                    planner.convolution_nd(a, b, mode)
                };
                let mut plan = plan.expect(&case);
                assert_eq!(plan.output_shape(), problem.shape, "{case}");
                assert_eq!(plan.output_len(), problem.shape.iter().product::<usize>(), "{case}");
                let actual = problem.results(|a, b, out| plan.run(a, b, out));
                judge.check(&actual, &problem.expected, problem.bound, case);
            });
        }
    }
}

fn arrays<T: Float>() {
    let mut judge = Judge::default();
    check_arrays::<T>(&mut judge);
    check_arrays::<Complex<T>>(&mut judge);
}

/// The same slice twice takes a path of its own, which shares the transform.
fn check_squares<S: Sample>(judge: &mut Judge) {
    for n in bearable([64, 101, 1000, 4096, 70_000], |&n| n * n) {
        let x = pool::<S>(n);
        for (mode, correlate) in [Mode::Full, Mode::Same, Mode::Cyclic, Mode::Negacyclic]
            .into_iter()
            .flat_map(|mode| [(mode, false), (mode, true)])
        {
            let square = |x: &[Wide]| product((x, &[n]), (x, &[n]), mode, correlate).0;
            let expected: Vec<_> = widen(&x).chunks(n).flat_map(square).collect();
            for planner in planners().into_iter().map(|planner| planner.with_method(Method::Fft)) {
                let plan = if correlate {
                    planner.correlation(n, n, mode)
                } else {
                    planner.convolution(n, n, mode)
                };
                let mut plan = plan.unwrap();
                let actual: Vec<S> = x
                    .chunks(n)
                    .flat_map(|x| output(plan.output_len(), |out| plan.run(x, x, out)))
                    .collect();
                let case = format!(
                    "{n}, {mode}, correlate: {correlate}, complex: {}, {}",
                    S::IS_COMPLEX,
                    planner.backend().unwrap()
                );
                judge.check(&actual, &expected, product_bound(&[n], &[n], mode), case);
            }
        }
    }
}

fn squares<T: Float>() {
    let mut judge = Judge::default();
    check_squares::<T>(&mut judge);
    check_squares::<Complex<T>>(&mut judge);
}

/// h0 + wrap·h1, where h0 and h1 are the first n values of the linear result and the rest.
fn folded<S: Sample>(a: &[S], b: &[S], wrap: Wide) -> Vec<Wide> {
    let (full, n) = (linear(&widen(a), &widen(b)), a.len().max(b.len()));
    (0..n).map(|t| full[t] + wrap * full.get(n + t).copied().unwrap_or_default()).collect()
}

fn weighted_forms<T: Float>() {
    let mut judge = Judge::default();
    for (a_len, b_len) in
        bearable([(5, 5), (64, 64), (100, 37), (37, 263), (4096, 4096), (6000, 5000)], |pair| {
            10 * pair.0
        })
    {
        let mut random = Random::new(a_len);
        let bound = 1.5 * product_bound(&[a_len], &[b_len], Mode::Full);
        let (a, b) = (random.samples::<Complex<T>>(a_len), random.samples(b_len));
        for (re, im) in [
            (1.0, 0.0),
            (-1.0, 0.0),
            (0.0, 1.0),
            (0.6, -0.8),
            (0.0, 0.0),
            (1e-3, 0.0),
            (-30.0, 7.0),
        ] {
            let wrap: Complex<T> = Wide::new(re, im).round();
            let actual = radixon::convolve_weighted(&a, &b, wrap).unwrap();
            judge.check(
                &actual,
                &folded(&a, &b, Wide::of(wrap)),
                bound,
                format!("{a_len} and {b_len}, {wrap:?}"),
            );
        }
        let actual = radixon::convolve_half_cyclic(&a, &b).unwrap();
        judge.check(
            &actual,
            &folded(&a, &b, Wide::default()),
            bound,
            format!("half cyclic, {a_len} and {b_len}"),
        );
        let (a, b) = (random.samples::<T>(a_len), random.samples(b_len));
        let actual = radixon::convolve_right_angle(&a, &b).unwrap();
        judge.check(
            &actual,
            &folded(&a, &b, Wide::new(0.0, 1.0)),
            bound,
            format!("right angle, {a_len} and {b_len}"),
        );
    }
}

fn known_values<T: Float>() {
    let (x, y) = (values::<T>(&[1, 2, 3, 4]), values::<T>(&[5, 6, 7, 8]));
    let convolved = |a: &[T], b: &[T], mode| radixon::convolve(a, b, mode).unwrap();
    assert_values(&convolved(&x, &y, Mode::Full), &[5, 16, 34, 60, 61, 52, 32], &[]);
    assert_values(&convolved(&x, &y, Mode::Same), &[16, 34, 60, 61], &[]);
    assert_values(&convolved(&x[..2], &y, Mode::Same), &[16, 19], &[]);
    assert_values(&convolved(&x[..2], &y, Mode::Valid), &[16, 19, 22], &[]);
    assert_values(&convolved(&x, &y, Mode::Cyclic), &[66, 68, 66, 60], &[]);
    assert_values(&convolved(&x, &y, Mode::Negacyclic), &[-56, -36, 2, 60], &[]);
    assert_values(&radixon::convolve_half_cyclic(&x, &y).unwrap(), &[5, 16, 34, 60], &[]);
    assert_values(&radixon::convolve_right_angle(&x, &y).unwrap(), &[5, 16, 34, 60], &[61, 52, 32]);

    let correlated = |mode| radixon::correlate(&values(&[3, 1, 4, 1]), &x, mode).unwrap();
    assert_values(&correlated(Mode::Full), &[12, 13, 25, 21, 12, 6, 1], &[]);
    assert_values(&correlated(Mode::Cyclic), &[21, 24, 19, 26], &[]);
    assert_values(&correlated(Mode::Negacyclic), &[21, 0, -7, -24], &[]);

    let (image, shape) = radixon::convolve_nd(&x, &[2, 2], &y, &[2, 2], Mode::Full).unwrap();
    assert_eq!(shape, [3, 3]);
    assert_values(&image, &[5, 16, 12, 22, 60, 40, 21, 52, 32], &[]);
    let (image, _) = radixon::correlate_nd(&x, &[2, 2], &y, &[2, 2], Mode::Full).unwrap();
    assert_values(&image, &[8, 23, 14, 30, 70, 38, 18, 39, 20], &[]);
}

/// Direct sums are the method for data with NaNs: one spoils only the outputs that it is a term of.
fn direct_sums_keep_a_nan_local<T: Float>() {
    for planner in planners() {
        let mut plan =
            planner.with_method(Method::Direct).convolution::<T>(300, 5, Mode::Full).unwrap();
        for at in [0, 7, 150, 299] {
            let (mut a, b) = (Random::new(1).samples::<T>(300), Random::new(2).samples(5));
            a[at] = T::from_f64(f64::NAN);
            let c = output(304, |out| plan.run(&a, &b, out));
            let spoilt: Vec<_> = (0..304).filter(|&t| c[t].to_f64().is_nan()).collect();
            assert_eq!(spoilt, Vec::from_iter(at..at + 5));
        }
    }
}

in_both_precisions!(
    every_pair_of_short_lengths,
    longer_lengths,
    lengths_beyond_the_caches,
    arrays,
    squares,
    weighted_forms,
    known_values,
    direct_sums_keep_a_nan_local,
);
