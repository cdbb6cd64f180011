//! Transforms against the definition, and under small caps against the same job in memory.

use std::f64::consts::TAU;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;
use radixon::job::{Axes, Job, Kind, Method, Precision};
use radixon::{Complex, Norm};

use crate::arrays::{Array, Folder, TIGHT, traits};

/// The first `kept` terms of a transform of `len` along one axis. If `hermitian`, the input is
/// half of a spectrum.
fn along(x: &Array, axis: usize, [len, kept]: [usize; 2], inverse: bool, hermitian: bool) -> Array {
    let mut shape = x.shape.clone();
    shape[axis] = kept;
    Array::from_fn(&shape, |mut index| {
        let k = index[axis];
        let terms = (0..len).map(|j| {
            let mirrored = hermitian && j > len / 2;
            index[axis] = if mirrored { len - j } else { j };
            let value = if index[axis] < x.shape[axis] { x.at(&index) } else { Complex::default() };
            let angle = TAU * (j * k % len) as f64 / len as f64;
            Complex::cis(if inverse { angle } else { -angle })
                * if mirrored { value.conj() } else { value }
        });
        let sum: Complex<f64> = terms.sum();
        if hermitian { sum.re.into() } else { sum }
    })
}

fn definition(
    x: &Array,
    axes: &[usize],
    kind: Kind,
    inverse: bool,
    norm: Norm,
    len: usize,
) -> Array {
    let (&last, others) = axes.split_last().unwrap();
    let points = others.iter().map(|&axis| x.shape[axis]).product::<usize>() * len;
    let x = others
        .iter()
        .fold(x.clone(), |x, &axis| along(&x, axis, [x.shape[axis]; 2], inverse, false));
    let kept = if kind == Kind::Rfft && !inverse { len / 2 + 1 } else { len };
    let mut x = along(&x, last, [len, kept], inverse, kind == Kind::Rfft && inverse);
    let power = match (norm, inverse) {
        (Norm::Ortho, _) => 0.5,
        (Norm::Backward, true) | (Norm::Forward, false) => 1.0,
        _ => 0.0,
    };
    x.values.iter_mut().for_each(|x| *x /= (points as f64).powf(power));
    x
}

fn job(folder: &Folder, kind: Kind, inverse: bool, axes: &[usize]) -> Job<'static> {
    let axes = Axes::Listed(axes.iter().map(|&axis| axis as isize).collect());
    Job::transform(kind, folder.path("in.npy"), folder.path("out.npy")).inverse(inverse).axes(axes)
}

fn shape_and_axes() -> impl Strategy<Value = (Vec<usize>, Vec<usize>)> {
    prop::collection::vec(1..10_usize, 1..=3).prop_flat_map(|shape| {
        let axes = subsequence(Vec::from_iter(0..shape.len()), 1..=shape.len()).prop_shuffle();
        (Just(shape), axes)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn both_methods_meet_the_definition(
        (shape, axes) in shape_and_axes(),
        kind in select(&[Kind::Fft, Kind::Rfft][..]),
        inverse: bool,
        norm in select(&[Norm::Backward, Norm::Ortho, Norm::Forward, Norm::Unscaled][..]),
        dtype in select(&["f4", "f8", "c8", "c16"][..]),
        len in 1..14_usize,
    ) {
        let (folder, (complex, tolerance)) = (Folder::quick(), traits(dtype));
        prop_assume!(!complex || inverse || kind == Kind::Fft);
        let x = Array::noise(&shape, complex, 3);
        folder.save("in.npy", dtype, &x);
        for method in [Method::Fft, Method::Disk] {
            let report = job(&folder, kind, inverse, &axes).norm(norm).length(len).method(method).run();
            prop_assert_eq!(report.unwrap().plan.method, method);
            folder.load("out.npy").assert_near(&definition(&x, &axes, kind, inverse, norm, len), tolerance);
        }
    }
}

/// Under a small cap the layout must have these `words`, and agree with memory in f64.
fn agrees_when_tight(shape: &[usize], axes: &[usize], words: &str) {
    let folder = Folder::quick();
    for (kind, inverse, dtype) in [
        (Kind::Fft, false, "c8"),
        (Kind::Fft, true, "f8"),
        (Kind::Rfft, false, "f8"),
        (Kind::Rfft, true, "c8"),
    ] {
        let (complex, tolerance) = traits(dtype);
        folder.save("in.npy", dtype, &Array::noise(shape, complex, 5));
        let job = || {
            job(&folder, kind, inverse, axes).norm(Norm::Ortho).length(shape[axes[axes.len() - 1]])
        };
        job().precision(Precision::F64).run().unwrap();
        let expected = folder.load("out.npy");
        let plan = job().memory(TIGHT + (2 << 20)).run().unwrap().plan;
        assert!(plan.method == Method::Disk && plan.layout.contains(words), "{plan:?}");
        folder.load("out.npy").assert_near(&expected, tolerance);
    }
}

#[test]
fn a_long_file_of_any_length_goes_through_the_disk() {
    agrees_when_tight(&[3 * 5 * 7 * 11 * 256], &[0], "sweeps over");
    agrees_when_tight(&[200_003], &[0], "chirp");
    agrees_when_tight(&[100_003, 3], &[0], "chirp");
}

#[test]
fn a_large_array_is_transformed_in_stages() {
    agrees_when_tight(&[700, 701], &[0, 1], "then");
    agrees_when_tight(&[70, 81, 90], &[2, 0, 1], "then");
    agrees_when_tight(&[2, 131_072, 2], &[0, 2, 1], "sweeps");
}

#[test]
fn lengths_default_as_in_numpy() {
    let folder = Folder::quick();
    folder.save("in.npy", "c8", &Array::noise(&[3, 5], true, 0));
    let plan = |kind, inverse| job(&folder, kind, inverse, &[1]).plan();
    assert_eq!(plan(Kind::Fft, true).unwrap().shape, [3, 5]);
    assert_eq!(plan(Kind::Rfft, true).unwrap().shape, [3, 8]);
    assert!(plan(Kind::Rfft, false).unwrap_err().to_string().contains("it is complex"));
}
