//! `radixon::modular`, against brute force and known hard cases.

use radixon::modular::*;

use super::{add, assert_refused, mul, pow, words};

#[test]
fn operations_are_exact_for_every_size_of_modulus() {
    for bits in 1..=64 {
        let top = 1 << (bits - 1);
        let random = words(bits).take(4).map(|x| x >> (64 - bits) | top);
        for m in random.chain([top, top | 1, top | (top - 1)]) {
            let modulus = Modulus::new(m).unwrap();
            let values: Vec<u64> =
                words(m as usize).take(12).chain([0, 1, m - 1, m, u64::MAX]).collect();
            for (&a, &b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
                assert_eq!(modulus.mul(a, b), mul(a, b, m), "{a}·{b} mod {m}");
                assert_eq!(modulus.add(a, b), add(a, b, m), "{a} + {b} mod {m}");
                assert_eq!(add(modulus.sub(a, b), b, m), a % m, "{a} - {b} mod {m}");
                let x = u128::from(a) << 64 | u128::from(b);
                assert_eq!(u128::from(modulus.reduce(x)), x % u128::from(m));
            }
            for (&a, &b) in values.iter().zip(values.iter().rev()) {
                assert_eq!(modulus.pow(a, b), pow(a, b, m));
                let product = modulus.inverse(a).ok().map(|inverse| mul(a, inverse, m));
                assert_eq!(product, (gcd(a, m) == 1).then_some(1 % m), "1/{a} mod {m}");
            }
        }
    }
}

#[test]
fn primality() {
    for n in 0..5000_u64 {
        assert_eq!(is_prime(n), n > 1 && (2..=n.isqrt()).all(|d| n % d != 0), "{n}");
    }
    // The least strong pseudoprimes to the first 1, 2, ... primes.
    let liars = [2047, 1_373_653, 25_326_001, 3_215_031_751, 2_152_302_898_747, 3_474_749_660_383];
    for n in liars.into_iter().chain([341_550_071_728_321, 3_825_123_056_546_413_051]) {
        assert!(!is_prime(n), "{n}");
    }
    assert!(
        (u64::MAX - 100..=u64::MAX)
            .filter(|&n| is_prime(n))
            .map(u64::wrapping_neg)
            .eq([95, 83, 59])
    );
}

#[test]
fn factoring() {
    let (p, q) = (4_294_967_279, 4_294_967_291);
    assert_eq!(factorize(p * q).unwrap(), [(p, 1), (q, 1)]);
    assert_eq!(factorize(q * q).unwrap(), [(q, 2)]);
    let powers = (257..1500_u64).flat_map(|n| [n * n, n * (n + 2), n.pow(3), n.pow(6)]);
    for n in (1..2000).chain(powers).chain(words(1).take(100)).chain([u64::MAX]) {
        let factors = factorize(n).unwrap();
        assert!(
            factors.iter().all(|&(p, _)| is_prime(p)) && factors.is_sorted_by(|a, b| a.0 < b.0)
        );
        assert_eq!(factors.iter().map(|&(p, k)| p.pow(k)).product::<u64>(), n);
    }
}

#[test]
fn the_group_of_units() {
    for m in 1..200 {
        let slow = |a| {
            let powers = std::iter::successors(Some(a), |x| Some(x * a % m));
            powers.take(m as usize).position(|x| x == 1 % m).map_or(0, |k| k as u64 + 1)
        };
        let orders: Vec<u64> = (0..m).map(slow).collect();
        assert!((0..m).map(|a| order(a, m).unwrap()).eq(orders.iter().copied()), "{m}");
        let (units, most) =
            (orders.iter().filter(|&&n| n > 0).count() as u64, *orders.iter().max().unwrap());
        let least = orders.iter().position(|&n| n == most).unwrap() as u64;
        assert_eq!(
            [totient(m), max_order(m), max_order_element(m)].map(Result::unwrap),
            [units, most, least]
        );
        assert_eq!(has_primitive_root(m).unwrap(), units == most);
        assert_eq!(primitive_root(m).ok(), (units == most).then_some(least));
    }
}

/// A root is usable exactly if its transform can be undone.
#[test]
fn roots_of_unity() {
    for (m, n) in (2..100).flat_map(|m| (1..=12).map(move |n| (m, n))) {
        let cancels = |r, k| (0..n).map(|j| pow(r, j * k, m)).sum::<u64>() % m == 0;
        let usable = |r| gcd(n, m) == 1 && pow(r, n, m) == 1 && (1..n).all(|k| cancels(r, k));
        let roots: Vec<u64> = (0..m).filter(|&r| usable(r)).collect();
        assert!(
            (0..m)
                .filter(|&r| is_root_of_unity(r, n as usize, m).unwrap())
                .eq(roots.iter().copied())
        );
        assert!(
            root_of_unity(n as usize, m).map_or(roots.is_empty(), |r| roots.contains(&r)),
            "{n}, {m}"
        );
    }
}

#[test]
fn the_search_for_primes() {
    for len in [1, 2, 6, 64, 1000, 5000] {
        let expected = (2..1 << 12).rev().filter(|&p| is_prime(p) && (p - 1) % len == 0);
        assert!(ntt_primes(len as usize, 12).unwrap().eq(expected), "{len}");
    }
    assert_eq!(ntt_primes(1 << 32, 64).unwrap().next(), Some(0xffff_ffff_0000_0001));
}

#[test]
fn chinese_remainders() {
    for (m, n) in (1..13).flat_map(|m| (1..13).map(move |n| (m, n))) {
        for (a, b) in (0..m).flat_map(|a| (0..n).map(move |b| (a, b))) {
            let least = (0..m * n).find(|x| x % m == a && x % n == b);
            let expected = least.map(|x| (x.into(), (m * n / gcd(m, n)).into()));
            assert_eq!(chinese_remainder(&[(a + m, m), (b, n)]).ok(), expected);
        }
    }
    let (x, moduli) = (u128::MAX / 3 - 7, [u64::MAX, u64::MAX - 1]);
    let congruences = moduli.map(|m| ((x % u128::from(m)) as u64, m));
    assert_eq!(chinese_remainder(&congruences).unwrap().0, x);
    assert_eq!(chinese_remainder(&[]).unwrap(), (0, 1));
}

#[test]
fn errors_say_why() {
    assert_refused(mul_mod(1, 2, 0), "at least 1");
    assert_refused(order(1, 0), "at least 1");
    assert_refused(factorize(0), "no factorization");
    assert_refused(inverse_mod(6, 15), "divisible by 3");
    assert_refused(primitive_root(8), "no primitive root");
    assert_refused(root_of_unity(0, 17), "not 0");
    assert_refused(ntt_primes(8, 65).map(drop), "2 to 64 bits");
    assert_refused(chinese_remainder(&[(1, 4), (2, 6)]), "no number is both");
    assert_refused(chinese_remainder(&[(0, u64::MAX), (0, u64::MAX - 1), (0, 11)]), "128 bits");
}
