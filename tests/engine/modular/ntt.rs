//! The number-theoretic and modular Hartley transforms.

use radixon::modular::{inverse_mod, ntt_primes};
use radixon::{Error, Norm, Ntt, Planner, Word};

use super::{add, assert_refused, mul, pow, words};
use crate::support::{NORMS, bearable, planners};

trait Narrow: Word + TryFrom<u64> {
    const BITS: u32 = 8 * size_of::<Self>() as u32;

    fn of(x: u64) -> Self {
        Self::try_from(x).ok().unwrap()
    }
}

impl<W: Word + TryFrom<u64>> Narrow for W {}

fn prime(order: usize, bits: u32) -> u64 {
    ntt_primes(order, bits).unwrap().next().unwrap()
}

fn residues<W: Narrow>(len: usize, m: u64) -> Vec<W> {
    words(len).take(len).map(|x| W::of(x % m)).collect()
}

fn plan<W: Narrow>(planner: &Planner, len: usize, m: u64, negacyclic: bool) -> Ntt<W> {
    let make = if negacyclic { Planner::negacyclic_ntt } else { Planner::ntt };
    make(planner, len, W::of(m)).unwrap()
}

/// The polynomial `x` at `z`.
fn horner<W: Narrow>(x: &[W], z: u64, m: u64) -> u64 {
    x.iter().rev().fold(0, |sum, &x| add(mul(sum, z, m), x.into(), m))
}

/// Checks both directions and orders, against the definition at some frequencies. All back ends
/// must agree at all of them.
fn check<W: Narrow>(planners: &[Planner], x: &[W], m: u64, negacyclic: bool) {
    let (n, mut first) = (x.len(), None);
    let reduced: Vec<W> = x.iter().map(|&x| W::of(x.into() % m)).collect();
    for planner in planners {
        let mut ntt = plan::<W>(planner, n, m, negacyclic);
        let (case, mut y) = (format!("{ntt:?} by {planner:?}"), vec![W::default(); n]);
        ntt.forward_into(x, &mut y).unwrap();
        let expected = first.get_or_insert_with(|| {
            let count = if n <= 256 { n } else { 4 };
            for k in (0..n).rev().step_by((n / count) | 1) {
                let z = pow(ntt.root().into(), if negacyclic { 2 * k + 1 } else { k } as u64, m);
                assert_eq!(y[k].into(), horner(x, z, m), "{case}: {k}");
            }
            y.clone()
        });
        assert!(y == *expected, "{case}");

        let mut unordered = x.to_vec();
        ntt.forward_unordered(&mut unordered).unwrap();
        let place = |k: usize| match n.is_power_of_two() {
            true => k.reverse_bits() >> 1 >> n.leading_zeros(),
            false => k,
        };
        assert!((0..n).all(|k| unordered[place(k)] == y[k]), "{case}");
        ntt.inverse_unordered(&mut unordered).unwrap();
        ntt.inverse(&mut y).unwrap();
        assert!(y == reduced && unordered == reduced, "{case}");
    }
}

/// The largest primes of each arithmetic, and others well inside them.
fn powers_of_two<W: Narrow>(sizes: &[u32]) {
    for n in bearable((0..=13).map(|log| 1 << log), |&n| 4 * n) {
        for (i, &bits) in sizes.iter().enumerate() {
            let m = prime(2 * n, bits);
            check::<W>(&planners(), &residues(n, m), m, i % 2 == 0);
            check::<W>(&planners(), &vec![W::of(m - 1); n], m, i % 2 == 1);
        }
    }
}

#[test]
fn powers_of_two_in_both_words() {
    powers_of_two::<u32>(&[18, 30, 31, 32]);
    powers_of_two::<u64>(&[18, 50, 51, 62, 63, 64]);
}

/// These pass the table of twiddles, L2, and what threads share.
#[test]
fn long_transforms_on_any_threads() {
    let mut planners = planners();
    planners.push(Planner::new().with_threads(3));
    for n in bearable([1 << 16, 1 << 19], |&n| n) {
        check::<u32>(&planners, &residues(n, prime(n, 30)), prime(n, 30), false);
        check::<u64>(&planners, &residues(n, prime(2 * n, 50)), prime(2 * n, 50), true);
    }
}

#[test]
fn other_lengths() {
    for n in bearable([3, 5, 6, 12, 17, 33, 96, 100, 1000, 3 << 11], |&n| 8 * n) {
        for negacyclic in [false, true] {
            let (small, friendly, large) = (prime(2 * n, 20), prime(n << 16, 50), prime(2 * n, 64));
            check::<u32>(&planners(), &residues(n, small), small, negacyclic);
            check::<u64>(&planners(), &residues(n, friendly), friendly, negacyclic);
            check::<u64>(&planners(), &residues(n, large), large, negacyclic);
        }
    }
}

#[test]
fn composite_and_tiny_moduli() {
    let fermat = (1 << 32) + 1;
    for (n, m) in
        [(2, 3), (2, 15), (4, 65), (6, 7 * 13), (16, 17 * 17), (128, fermat), (256, 257 * 769)]
    {
        check::<u64>(&planners(), &residues(n, m), m, false);
        check::<u64>(&planners(), &residues(n / 2, m), m, true);
    }
    let mut shifts = Planner::new().ntt_with_root::<u64>(64, fermat, 2).unwrap();
    let mut x: Vec<u64> = (0..64).map(|j| u64::from(j == 1)).collect();
    shifts.forward(&mut x).unwrap();
    assert!((0..64).all(|k| x[k] == (1 << k) % fermat));
}

fn any_words<W: Narrow>(bits: u32) {
    for n in [1, 4, 12, 256, 1024] {
        let m = prime(n * 2, bits);
        let x: Vec<W> = words(n).take(n).map(|x| W::of(x >> (64 - W::BITS))).collect();
        let reduced: Vec<W> = x.iter().map(|&x| W::of(x.into() % m)).collect();
        check(&planners(), &x, m, false);
        let mut one_over = reduced.clone();
        one_over[n - 1] = W::of(m);
        check(&planners(), &one_over, m, true);
        for planner in planners() {
            let mut ntt = plan::<W>(&planner, n, m, false);
            let [y, z] = [&x, &reduced].map(|x| {
                let (mut y, mut square) = (x.clone(), x.clone());
                ntt.inverse(&mut y).unwrap();
                ntt.multiply(&mut square, x).unwrap();
                (y, square)
            });
            assert!(y == z, "{ntt:?}");
            assert!(x.iter().zip(y.1).all(|(&x, y)| mul(x.into(), x.into(), m) == y.into()));
        }
    }
}

#[test]
fn inputs_need_not_be_reduced() {
    [14, 30, 32].into_iter().for_each(any_words::<u32>);
    [14, 50, 62, 64].into_iter().for_each(any_words::<u64>);
}

#[test]
fn products_of_spectra_are_convolutions() {
    for (planner, n) in planners().iter().flat_map(|planner| [(planner, 6), (planner, 128)]) {
        for (m, negacyclic) in [(prime(2 * n, 50), true), (prime(n, 64), false)] {
            let (mut a, mut b) = (residues::<u64>(2 * n, m), residues::<u64>(n, m));
            let term = |a: &[u64], j: usize, t: usize| {
                let term = mul(a[j], b[(n + t - j) % n], m);
                if negacyclic && j > t { m - term } else { term }
            };
            let sum = |a, t| (0..n).fold(0, |sum, j| add(sum, term(a, j, t), m));
            let expected: Vec<u64> =
                a.chunks(n).flat_map(|a| (0..n).map(move |t| sum(a, t))).collect();
            let mut ntt = plan::<u64>(planner, n, m, negacyclic);
            ntt.forward_unordered(&mut a).unwrap();
            ntt.forward_unordered(&mut b).unwrap();
            ntt.multiply(&mut a, &b).unwrap();
            ntt.inverse_unordered(&mut a).unwrap();
            assert_eq!(a, expected, "{ntt:?}");
        }
    }
}

#[test]
fn norms_and_batches() {
    for (n, side, rows) in bearable([(16, 4, 5), (36, 6, 3), (64, 8, 1500)], |case| case.0 * case.2)
    {
        let m = prime(2 * n, 30);
        let (x, ntt) = (
            residues::<u32>(n * rows, m),
            plan::<u32>(&Planner::new().with_threads(2), n, m, true),
        );
        let (mut single, mut spectra) = (ntt.clone(), x.clone());
        spectra.chunks_mut(n).for_each(|row| single.forward(row).unwrap());
        for (norm, divisor) in NORMS.into_iter().zip([1, side, n as u64, 1]) {
            let (mut ntt, mut y) = (ntt.clone().with_norm(norm).unwrap(), x.clone());
            let times = |x: &[u32], factor| {
                Vec::from_iter(x.iter().map(|&x| mul(x.into(), factor, m) as u32))
            };
            ntt.forward(&mut y).unwrap();
            assert!(times(&y, divisor) == spectra, "{norm}");
            ntt.inverse(&mut y).unwrap();
            assert!(y == times(&x, if norm == Norm::Unscaled { n as u64 } else { 1 }), "{norm}");
        }
    }
}

#[test]
fn hartley() {
    for (planner, n) in
        planners().iter().flat_map(|planner| [1, 2, 4, 12, 64].map(|n| (planner, n)))
    {
        for m in [prime(n, 20), prime(n, 64)] {
            let mut plan = planner.modular_hartley::<u64>(n, m).unwrap();
            let (x, r, n) = (residues::<u64>(2 * n, m), plan.root(), n as u64);
            let over = |x, y| mul(x, inverse_mod(y, m).unwrap(), m);
            let cas = |t: u64| {
                let (up, down) = (pow(r, t, m), pow(r, n - t, m));
                over(add(add(up, down, m), over(add(up, m - down, m), pow(r, n / 4, m)), m), 2)
            };
            let cas: Vec<u64> = (0..n).map(cas).collect();
            let sum = |x: &[u64], k| {
                (0..x.len()).fold(0, |sum, j| add(sum, mul(x[j], cas[j * k % x.len()], m), m))
            };
            let mut y = vec![0; x.len()];
            plan.forward_into(&x, &mut y).unwrap();
            let expected = x.chunks(n as usize).flat_map(|x| (0..x.len()).map(move |k| sum(x, k)));
            assert!(expected.eq(y.iter().copied()), "{plan:?}");
            plan.inverse(&mut y).unwrap();
            assert_eq!(y, x);
        }
    }
}

#[test]
fn what_cannot_work_says_why() {
    let planner = Planner::new();
    assert_refused(planner.ntt::<u32>(0, 17), "at least 1");
    assert_refused(planner.ntt::<u32>(32, 17), "32 does not divide 17 - 1");
    assert_refused(planner.negacyclic_ntt::<u32>(16, 17), "32 does not divide 17 - 1");
    assert_refused(planner.ntt::<u32>(4, 15), "it has the factor 3");
    [0, 1, 2, 1 << 20]
        .into_iter()
        .for_each(|m| assert_refused(planner.ntt::<u64>(2, m), "odd modulus"));
    assert_refused(planner.ntt_with_root::<u32>(8, 17, 4), "does not have the order 8");
    // 18 has the order 4 modulo 85, but is 1 modulo 17.
    assert_refused(planner.ntt_with_root::<u32>(4, 85, 18), "every prime factor");
    assert_refused(planner.modular_hartley::<u32>(6, 7), "multiple of 4");
    assert_refused(planner.ntt::<u32>(8, 17).unwrap().with_norm(Norm::Ortho), "square root");
    assert!(matches!(
        planner.ntt::<u64>(3 << 44, prime(3 << 44, 64)),
        Err(Error::Allocation { .. })
    ));

    let (mut ntt, mut data) = (planner.ntt::<u32>(8, 17).unwrap(), [1; 12]);
    assert_refused(ntt.forward(&mut data), "12 elements");
    assert_refused(ntt.inverse_into(&[0; 8], &mut data), "12 elements");
    assert_refused(ntt.multiply(&mut data[..8], &[0; 7]), "7 elements");
    assert_eq!(data, [1; 12]);
}
