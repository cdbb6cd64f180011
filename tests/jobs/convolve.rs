//! Every method against the definition, and under small caps against the same job in memory.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use radixon::job::{Axes, Job, Method, Precision};
use radixon::{Complex, Mode, Planner};

use crate::arrays::{Array, Folder, TIGHT, indices, traits};

pub const MODES: [Mode; 5] = [Mode::Full, Mode::Same, Mode::Valid, Mode::Cyclic, Mode::Negacyclic];
const DTYPES: [&str; 4] = ["f4", "f8", "c8", "c16"];

/// Along one axis: the result's length, and where the product of a[i] and b[j] goes, with its sign.
fn target(
    lens: [usize; 2],
    [i, j]: [usize; 2],
    mode: Mode,
    correlate: bool,
) -> (usize, Option<(usize, f64)>) {
    let [a, b, i, j] = [lens[0], lens[1], i, j].map(|x| x as isize);
    let (lag, long) = (if correlate { i - j } else { i + j }, a.max(b));
    let full = if correlate { lag + b - 1 } else { lag };
    let (len, place) = match mode {
        Mode::Full => (a + b - 1, full),
        Mode::Same => (a, full - (b - 1) / 2),
        Mode::Valid => ((a - b).abs() + 1, full - (a.min(b) - 1)),
        Mode::Dyadic => (long, i ^ j),
        _ => (long, lag.rem_euclid(long)),
    };
    let sign = if mode == Mode::Negacyclic && place != lag { -1.0 } else { 1.0 };
    (len as usize, (0..len).contains(&place).then_some((place as usize, sign)))
}

/// A product in a convolution: the places of its factors and of its sum, and its sign.
pub type Term = ([usize; 3], f64);

/// The shape of the result for inputs of the shapes `a` and `b`, and all the products in it.
pub fn terms(
    [a, b]: [&[usize]; 2],
    along: &[bool],
    mode: Mode,
    correlate: bool,
) -> (Vec<usize>, Vec<Term>) {
    let axis = |k: usize, i: usize, j: usize| match [a[k], b[k]] {
        lens if along[k] => target(lens, [i, j], mode, correlate),
        [m, n] => (m.max(n), (i == j || m.min(n) == 1).then_some((i.max(j), 1.0))),
    };
    let (shape, mut terms) =
        (Vec::from_iter((0..along.len()).map(|k| axis(k, 0, 0).0)), Vec::new());
    for (first, i) in indices(a).enumerate() {
        for (second, j) in indices(b).enumerate() {
            let found = (0..along.len()).try_fold((0, 1.0), |(place, sign), k| {
                axis(k, i[k], j[k]).1.map(|(t, s)| (place * shape[k] + t, sign * s))
            });
            terms.extend(found.map(|(place, sign)| ([first, second, place], sign)));
        }
    }
    (shape, terms)
}

fn definition(a: &Array, b: &Array, along: &[bool], mode: Mode, correlate: bool) -> Array {
    let (shape, terms) = terms([&a.shape, &b.shape], along, mode, correlate);
    let mut result = Array::from_fn(&shape, |_| Complex::default());
    for ([i, j, place], sign) in terms {
        result.values[place] +=
            a.values[i] * if correlate { b.values[j].conj() } else { b.values[j] } * sign;
    }
    result
}

pub fn job(folder: &Folder, b: &str, along: &[bool], mode: Mode, correlate: bool) -> Job<'static> {
    let [a, b, out] = ["a.npy", b, "out.npy"].map(|name| folder.path(name));
    let axes = (0..).zip(along).filter_map(|(k, &along)| along.then_some(k)).collect();
    let job = if correlate { Job::correlate(a, b, out) } else { Job::convolve(a, b, out) };
    job.axes(Axes::Listed(axes)).mode(mode)
}

/// The two lengths of an axis, and whether it is worked along.
pub fn axis() -> impl Strategy<Value = (usize, usize, bool)> {
    let lines = (1..4_usize, any::<[bool; 2]>())
        .prop_map(|(n, [a, b])| (if a { n } else { 1 }, if b { n } else { 1 }, false));
    prop_oneof![(1..8_usize, 1..8_usize, Just(true)), lines]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn every_method_meets_the_definition(
        axes in prop::collection::vec(axis(), 1..=4).prop_filter("no axis", |axes| axes.iter().any(|axis| axis.2)),
        mode in select(&MODES[..]),
        dtype in select(&DTYPES[..]),
        correlate: bool,
        same_file in prop::bool::weighted(0.15),
    ) {
        let along: Vec<bool> = axes.iter().map(|axis| axis.2).collect();
        let (a, b): (Vec<_>, Vec<_>) = axes.iter().map(|&(a, b, _)| (a, if same_file { a } else { b })).unzip();
        let exceeds = |a: &[usize], b: &[usize]| (0..a.len()).any(|k| along[k] && a[k] > b[k]);
        prop_assume!(mode != Mode::Valid || !exceeds(&a, &b) || !exceeds(&b, &a));
        let (folder, (complex, tolerance)) = (Folder::quick(), traits(dtype));
        let (a, b) = (Array::noise(&a, complex, 1), Array::noise(&b, complex, if same_file { 1 } else { 2 }));
        folder.save("a.npy", dtype, &a);
        folder.save("b.npy", dtype, &b);
        let expected = definition(&a, &b, &along, mode, correlate);
        for method in [Method::Direct, Method::Overlap, Method::Fft, Method::Disk] {
            let job = job(&folder, if same_file { "a.npy" } else { "b.npy" }, &along, mode, correlate);
            prop_assert_eq!(job.method(method).run().unwrap().plan.method, method);
            folder.load("out.npy").assert_near(&expected, tolerance);
        }
    }
}

/// Under a small cap the job must choose `method`, and agree with itself in memory in f64.
fn agrees_when_tight(a: &[usize], b: &[usize], along: &[bool], method: Method) {
    let folder = Folder::quick();
    for (case, mode) in MODES.into_iter().chain(MODES).enumerate() {
        let (dtype, correlate) = (DTYPES[case % 4], case >= MODES.len());
        let (complex, tolerance) = traits(dtype);
        folder.save("a.npy", dtype, &Array::noise(a, complex, 1));
        folder.save("b.npy", dtype, &Array::noise(b, complex, 2));
        let job = || job(&folder, "b.npy", along, mode, correlate);
        job().method(Method::Fft).precision(Precision::F64).run().unwrap();
        let expected = folder.load("out.npy");
        let planner = Planner::new().with_threads(1 + case % 2);
        let plan = job().memory(TIGHT + (1 << 20)).planner(planner).run().unwrap().plan;
        println!("{mode}, {dtype}, correlate: {correlate}, {plan:?}");
        assert!(plan.memory <= TIGHT + (1 << 20));
        assert!(
            plan.method == method || mode == Mode::Valid || mode == Mode::Same,
            "{mode}: {plan:?}"
        );
        folder.load("out.npy").assert_near(&expected, tolerance);
    }
}

#[test]
fn long_inputs_go_through_the_disk() {
    agrees_when_tight(&[150_001], &[99_999], &[true], Method::Disk);
    agrees_when_tight(&[50_000, 1], &[70_000, 3], &[true, false], Method::Disk);
}

#[test]
fn large_arrays_go_through_the_disk() {
    agrees_when_tight(&[2, 300, 270], &[1, 290, 201], &[false, true, true], Method::Disk);
}

#[test]
fn a_short_kernel_streams() {
    agrees_when_tight(&[300_000], &[4], &[true], Method::Direct);
    agrees_when_tight(&[100_000, 2], &[900, 2], &[true, false], Method::Overlap);
    agrees_when_tight(&[700, 1], &[100_000, 3], &[true, false], Method::Overlap);
    agrees_when_tight(&[2000, 150], &[5, 7], &[true, true], Method::Overlap);
}

#[test]
fn many_lines_are_taken_a_box_at_a_time() {
    agrees_when_tight(&[30, 9001], &[3, 1], &[true, false], Method::Direct);
    agrees_when_tight(&[7, 1001, 40], &[7, 1, 3], &[false, false, true], Method::Direct);
}

#[test]
fn a_square_needs_half_the_scratch() {
    let folder = Folder::quick().with_noise("f8", &[100_000], &[100_000]);
    let scratch = |b| {
        job(&folder, b, &[true], Mode::Full, false).method(Method::Disk).plan().unwrap().scratch
    };
    assert!(scratch("a.npy") * 9 < scratch("b.npy") * 5);
}

#[test]
fn threads_do_not_change_the_bits() {
    let folder = Folder::new().with_noise("f4", &[1_500_000], &[1_000_000]);
    let [one, three] = [1, 3].map(|threads| {
        folder
            .convolve()
            .method(Method::Disk)
            .planner(Planner::new().with_threads(threads))
            .run()
            .unwrap();
        folder.load("out.npy").values
    });
    assert!(one == three);
}

#[test]
fn vectors_keep_their_form_and_other_shapes_are_explained() {
    let shape = |a: &[usize], b: &[usize], axes: Option<Vec<isize>>| {
        let folder = Folder::quick().with_noise("f4", a, b);
        let job =
            axes.into_iter().fold(folder.convolve(), |job, axes| job.axes(Axes::Listed(axes)));
        job.plan().map(|plan| plan.shape).map_err(|error| error.to_string())
    };
    assert_eq!(shape(&[1, 5], &[3], None).unwrap(), [1, 7]);
    assert_eq!(shape(&[], &[3, 1], None).unwrap(), [3, 1]);
    assert_eq!(shape(&[4, 5], &[3], Some(vec![-1])).unwrap(), [4, 7]);
    assert!(shape(&[4, 5], &[3], None).unwrap_err().contains("--axis all"));
    assert!(shape(&[4, 5], &[3], Some(vec![0, 1])).unwrap_err().contains("needs 2 axes"));
    assert!(shape(&[4, 5], &[3, 2], Some(vec![0])).unwrap_err().contains("do not pair"));
    assert!(shape(&[4, 5], &[3, 2], Some(vec![1, -1])).unwrap_err().contains("twice"));
}

#[test]
fn a_dyadic_convolution_pairs_indices_by_their_xor() {
    let folder = Folder::quick();
    for (a, b, along, dtype) in [
        (&[64][..], &[19][..], &[true][..], "f4"),
        (&[3, 5, 8], &[1, 8, 2], &[false, true, true], "c16"),
    ] {
        let (complex, tolerance) = traits(dtype);
        let (a, b) = (Array::noise(a, complex, 1), Array::noise(b, complex, 2));
        folder.save("a.npy", dtype, &a);
        folder.save("b.npy", dtype, &b);
        for correlate in [false, true] {
            job(&folder, "b.npy", along, Mode::Dyadic, correlate).run().unwrap();
            folder
                .load("out.npy")
                .assert_near(&definition(&a, &b, along, Mode::Dyadic, correlate), tolerance);
        }
    }
    let folder = folder.with_noise("f4", &[100], &[3]);
    let error = folder.convolve().mode(Mode::Dyadic).plan().unwrap_err().to_string();
    assert!(error.contains("a.npy") && error.contains("64 and 128"), "{error}");
    // The methods for long lines would give linear sums.
    let folder = folder.with_noise("f4", &[1 << 19], &[3]);
    let error = folder.convolve().mode(Mode::Dyadic).memory(TIGHT).run().unwrap_err().to_string();
    assert!(error.contains("a whole line; --memory"), "{error}");
}

#[test]
fn what_is_not_finite_is_located_and_leaves_nothing() {
    let folder = Folder::quick().with_noise("f4", &[40_000, 3], &[30_000, 3]);
    let mut b = folder.load("b.npy");
    b.values[3 * 29_000 + 2].re = f64::NAN;
    folder.save("b.npy", "f4", &b);
    let job = || folder.convolve().axes(Axes::Listed(vec![0]));
    let error = job().method(Method::Disk).run().unwrap_err().to_string();
    assert!(
        error.contains("b.npy: a NaN at index [29000, 2]") && error.contains("--method direct"),
        "{error}"
    );
    assert_eq!(folder.names(), ["a.npy", "b.npy"]);

    b.values.fill(3e38.into());
    folder.save("b.npy", "f4", &b);
    assert!(
        job().run().unwrap_err().to_string().contains("too large for f32; give --precision f64")
    );
    assert_eq!(folder.names(), ["a.npy", "b.npy"]);
}
