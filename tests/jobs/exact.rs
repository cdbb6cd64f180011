//! Integers: every method against the definition in 128 bits, and the ends of int64.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use radixon::job::{Axes, Job, Kind, Method, Precision};
use radixon::{Error, Mode};

use crate::arrays::{Folder, TIGHT};
use crate::convolve::{MODES, axis, job, terms};
use crate::interruptions::interrupt;

const METHODS: [Method; 4] = [Method::Direct, Method::Overlap, Method::Fft, Method::Disk];

/// Seeded integers of `bits` bits, the sign's among them.
fn integers(len: usize, bits: u32, mut seed: u64) -> Vec<i128> {
    let next = |_| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        i128::from(seed as i64 >> (64 - bits))
    };
    (0..len).map(next).collect()
}

/// Gives `folder` an `a.npy` and a `b.npy` of such integers, and returns them.
fn fill(folder: &Folder, shapes: [&[usize]; 2], bits: u32) -> [Vec<i128>; 2] {
    [0, 1].map(|k| {
        let values = integers(shapes[k].iter().product(), bits, k as u64);
        folder.save_integers(
            ["a.npy", "b.npy"][k],
            if bits <= 16 { "i2" } else { "i8" },
            shapes[k],
            &values,
        );
        values
    })
}

fn product(a: i128, b: i128, modulus: Option<u64>) -> i128 {
    modulus.map_or(a * b, |m| (a * b).rem_euclid(m.into()))
}

fn definition(
    inputs: &[Vec<i128>; 2],
    (shape, terms): (Vec<usize>, Vec<([usize; 3], f64)>),
    modulus: Option<u64>,
) -> Vec<i128> {
    let mut sums = vec![0; shape.iter().product()];
    for ([i, j, place], sign) in terms {
        sums[place] += product(inputs[0][i], inputs[1][j], modulus) * sign as i128;
    }
    sums.into_iter().map(|sum| product(sum, 1, modulus)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn every_method_is_exact(
        axes in prop::collection::vec(axis(), 1..=3).prop_filter("no axis", |axes| axes.iter().any(|axis| axis.2)),
        mode in select(&MODES[..]),
        correlate: bool,
        (bits, modulus) in select(&[(9, None), (28, None), (16, Some(2)), (64, Some(1_000_000_007)), (64, Some(u64::MAX))][..]),
    ) {
        let along: Vec<bool> = axes.iter().map(|axis| axis.2).collect();
        let (a, b): (Vec<_>, Vec<_>) = axes.iter().map(|&(a, b, _)| (a, b)).unzip();
        let exceeds = |a: &[usize], b: &[usize]| (0..a.len()).any(|k| along[k] && a[k] > b[k]);
        prop_assume!(mode != Mode::Valid || !exceeds(&a, &b) || !exceeds(&b, &a));
        let folder = Folder::quick();
        let expected = definition(&fill(&folder, [&a, &b], bits), terms([&a, &b], &along, mode, correlate), modulus);
        for method in METHODS {
            let job = modulus.into_iter().fold(job(&folder, "b.npy", &along, mode, correlate), Job::modulus);
            prop_assert_eq!(job.method(method).run().unwrap().plan.method, method);
            prop_assert_eq!(&folder.load_integers("out.npy"), &expected);
        }
    }
}

/// The value at `x` of the polynomial with these coefficients, modulo the prime `m`.
fn value_at(coefficients: &[i128], x: i128, m: u64) -> i128 {
    coefficients.iter().rev().fold(0, |sum, c| (sum * x + c).rem_euclid(m.into()))
}

#[test]
fn long_inputs_stream_or_go_through_the_disk_and_resume() {
    const PRIME: u64 = (1 << 61) - 1;
    let folder = Folder::quick();
    for (lens, second, bits, modulus, method) in [
        ([300_001, 199_999], "b.npy", 12, None, Method::Disk),
        ([240_000, 1], "a.npy", 24, None, Method::Disk),
        ([180_000, 140_001], "b.npy", 64, Some(PRIME), Method::Disk),
        ([700, 800_000], "b.npy", 26, None, Method::Overlap),
        ([800_000, 3], "b.npy", 64, Some(PRIME), Method::Direct),
    ] {
        let [a, b] = fill(&folder, [&lens[..1], &lens[1..]], bits);
        let job = || {
            modulus
                .into_iter()
                .fold(job(&folder, second, &[true], Mode::Full, false), Job::modulus)
                .memory(TIGHT + (6 << 20))
        };
        interrupt(job(), 0.7);
        let plan = job().run().unwrap().plan;
        assert!(plan.method == method && plan.resumed, "{plan:?}");
        // A product of polynomials has the product of their values.
        let b = if second == "a.npy" { &a } else { &b };
        let [a, b, c] =
            [&a, b, &folder.load_integers("out.npy")].map(|p| value_at(p, 0x1234_5678_9abc, PRIME));
        assert_eq!(product(a, b, Some(PRIME)), c, "{plan:?}");
    }
}

#[test]
fn int64_is_used_to_its_ends_and_no_further() {
    let (folder, (min, max)) = (Folder::quick(), (i128::from(i64::MIN), i128::from(i64::MAX)));
    let run = |a: &[i128], b: &[i128], mode, method| {
        folder.save_integers("a.npy", "i8", &[a.len()], a);
        folder.save_integers("b.npy", "i8", &[b.len()], b);
        folder.convolve().mode(mode).method(method).run().map(|_| folder.load_integers("out.npy"))
    };
    for method in METHODS {
        assert_eq!(run(&[max, min], &[1, 1], Mode::Full, method).unwrap(), [max, -1, min]);
        // What is not kept need not fit.
        assert_eq!(run(&[max, max, max - 1], &[4, -4], Mode::Valid, method).unwrap(), [0, -4]);
        for (a, b) in [([max, 1], [1, 1]), ([min, -1], [1, 1]), ([1 << 32, 0], [1 << 32, 0])] {
            let error = run(&a, &b, Mode::Full, method).unwrap_err().to_string();
            assert!(error.contains("int64") && error.contains("--precision f64"), "{error}");
            assert_eq!(folder.load_integers("out.npy"), [0, -4]);
            assert_eq!(folder.names(), ["a.npy", "b.npy", "out.npy"]);
        }
    }
    let rounded = folder.convolve().precision(Precision::F64).run().unwrap();
    assert_eq!(rounded.plan.encoding.to_string(), "float64");
    folder.save_integers("a.npy", "u8", &[1], &[1 << 63]);
    assert!(
        folder
            .convolve()
            .run()
            .unwrap_err()
            .to_string()
            .contains("9223372036854775808 does not fit")
    );
}

#[test]
fn a_dyadic_convolution_is_exact_too() {
    let (folder, shapes) = (Folder::quick(), [&[3, 16][..], &[4, 9]]);
    let expected = definition(
        &fill(&folder, shapes, 29),
        terms(shapes, &[true; 2], Mode::Dyadic, false),
        None,
    );
    job(&folder, "b.npy", &[true; 2], Mode::Dyadic, false).run().unwrap();
    assert_eq!(folder.load_integers("out.npy"), expected);
}

#[test]
fn the_ntt_turns_a_cyclic_convolution_into_a_product() {
    const MODULUS: u64 = u64::MAX - (1 << 32) + 2;
    let (folder, shape) = (Folder::quick(), [6, 40]);
    let [a, _] = fill(&folder, [&shape; 2], 64);
    let ntt = |from: &str, inverse| {
        let job = Job::transform(
            Kind::Ntt { modulus: MODULUS },
            folder.path(from),
            folder.path("ntt.npy"),
        );
        job.axes(Axes::All).inverse(inverse).run().unwrap();
        folder.load_integers("ntt.npy")
    };
    job(&folder, "b.npy", &[true; 2], Mode::Cyclic, false).modulus(MODULUS).run().unwrap();
    let [c, b, spectrum] = ["out.npy", "b.npy", "a.npy"].map(|name| ntt(name, false));
    let products =
        spectrum.iter().zip(b).map(|(&a, b)| a as u128 * b as u128 % u128::from(MODULUS));
    assert!(products.eq(c.into_iter().map(|c| c as u128)));
    let residues = Vec::from_iter(a.iter().map(|a| a.rem_euclid(MODULUS.into())));
    assert_eq!(spectrum[0], residues.iter().sum::<i128>() % i128::from(MODULUS));
    assert_eq!(ntt("ntt.npy", true), residues);
}

#[test]
fn a_modulus_needs_integers_and_an_ntt_a_root() {
    let folder = Folder::quick().with_noise("f4", &[5], &[5]);
    assert!(matches!(folder.convolve().modulus(17).plan(), Err(Error::File { .. })));
    fill(&folder, [&[5], &[5]], 8);
    assert!(matches!(folder.convolve().modulus(1).plan(), Err(Error::Usage(_))));
    let ntt =
        || Job::transform(Kind::Ntt { modulus: 17 }, folder.path("a.npy"), folder.path("out.npy"));
    assert!(ntt().run().unwrap_err().to_string().contains("17"));
    assert_eq!(folder.names(), ["a.npy", "b.npy"]);
    assert_eq!(ntt().length(8).run().unwrap().plan.shape, [8]);
}
