//! Sorting and searching against linear scans, on every short list of a few awkward values.

use radixon::toolkit::sort::{self, Trend, Turn, nan_last};
use radixon::{Complex, Error};

const VALUES: [f64; 6] = [f64::NEG_INFINITY, -0.0, 0.0, 1.0, 2.5, f64::NAN];

/// Every list of up to five of `VALUES`, the empty one included.
fn lists() -> impl Iterator<Item = Vec<f64>> {
    (0..=5).flat_map(|len| {
        let list = move |code| (0..len).map(|k| VALUES[code / 6_usize.pow(k) % 6]).collect();
        (0..6_usize.pow(len)).map(list)
    })
}

/// A value's rank in the order that is promised.
fn rank(value: &f64) -> i64 {
    if value.is_nan() { i64::MAX } else { (*value as i32).into() }
}

fn sorted_lists() -> impl Iterator<Item = Vec<f64>> {
    lists().filter(|list| list.is_sorted_by_key(rank))
}

#[test]
fn index_sorts_are_stable_and_put_nan_last() {
    let long = (0..500).map(|k| -VALUES[k * k % 11 % 6]).collect();
    for list in lists().chain([long]) {
        let mut expected: Vec<_> = (0..list.len()).collect();
        expected.sort_by_key(|&k| rank(&list[k]));
        assert_eq!(*sort::argsort(&list).unwrap(), expected);
    }
}

#[test]
fn complex_numbers_go_by_their_parts() {
    let all: Vec<_> = VALUES.iter().flat_map(|&re| VALUES.map(|im| Complex::new(re, im))).collect();
    let key = |z: &Complex<f64>| (rank(&z.re), rank(&z.im));
    assert!(
        all.iter().all(|a| all.iter().all(|b| sort::complex_order(a, b) == key(a).cmp(&key(b))))
    );
}

#[test]
fn partition_splits_and_loses_nothing() {
    let bits = |list: &[f64]| {
        let mut bits: Vec<_> = list.iter().map(|value| value.to_bits()).collect();
        bits.sort_unstable();
        bits
    };
    let splits = |list: &[f64], p: usize| {
        list.iter().take(p + 1).all(|a| list.iter().skip(p + 1).all(|b| rank(a) <= rank(b)))
    };
    let long = (6..80).map(|len| (0..len).map(|k| f64::from(k * k * len % 37)).collect());
    for list in lists().chain(long) {
        assert!((0..7).all(|p| sort::is_partitioned(&list, p) == splits(&list, p)));
        assert!(sort::is_partitioned(&list, usize::MAX));
        let mut data = list.clone();
        match sort::partition(&mut data) {
            Some(p) => assert!(splits(&data, p) && p + 1 < list.len().max(2), "{list:?}"),
            None => assert!(list.is_empty()),
        }
        assert_eq!(bits(&data), bits(&list));
    }
}

#[test]
fn searches_find_the_first_match() {
    let targets = || VALUES.into_iter().chain([-1.0, 0.5, 3.0, f64::INFINITY]);
    for (list, value) in sorted_lists().flat_map(|list| targets().map(move |v| (list.clone(), v))) {
        let first = |matches: &dyn Fn(f64) -> bool| list.iter().position(|&a| matches(a));
        assert_eq!(sort::find_first(&list, &value), first(&|a| a == value));
        assert_eq!(sort::find_at_least(&list, &value), first(&|a| a >= value));
        for tolerance in [-1.0, 0.0, 0.5, 1.5, f64::INFINITY, f64::NAN] {
            let near = |a: f64| (a - value).abs() <= tolerance || (a == value && tolerance >= 0.0);
            assert_eq!(sort::find_near(&list, value, tolerance), first(&near));
        }
        for start in [0, 2, usize::MAX] {
            let mut position = start;
            let last = (0..list.len()).rfind(|&k| k <= start && list[k] == value);
            assert_eq!(sort::scan_down(&list, &value, &mut position), last);
            let mut passed = (0..list.len()).filter(|&k| position < k && k <= start);
            assert!(passed.all(|k| nan_last(&list[k], &value).is_gt()));
        }
    }
}

#[test]
fn repeats_and_distinct_values() {
    for list in sorted_lists() {
        let repeats = |same: &dyn Fn(f64, f64) -> bool| {
            let places: Vec<_> =
                (0..list.len()).filter(|&k| list[..k].iter().any(|&a| same(a, list[k]))).collect();
            (places.first().copied(), list.len() - places.len())
        };
        let exact = (sort::first_repeat(&list), sort::count_distinct(&list));
        assert_eq!(exact, repeats(&|a, b| a == b));
        for gap in [0.0, 1.0, 1.25, f64::NAN] {
            let near =
                (sort::first_repeat_within(&list, gap), sort::count_distinct_within(&list, gap));
            assert_eq!(near, repeats(&|a, b| b - a < gap || (a == b && gap > 0.0)));
        }
    }
}

#[test]
fn quantising_rounds_halves_up_and_keeps_what_it_cannot_round() {
    let odd = 2_f64.powi(52) + 1.0;
    let mut data = [0.5, -0.5, 0.5_f64.next_down(), -1.6, odd, f64::INFINITY, f64::NAN];
    sort::quantise(&mut data, 1.0).unwrap();
    assert!(data[..6] == [1.0, 0.0, 0.0, -2.0, odd, f64::INFINITY] && data[6].is_nan());
    let mut huge = [1e300];
    sort::quantise(&mut huge, 1e-300).unwrap();
    assert_eq!(huge, [1e300]);
    for step in [0.0, -1.0, f32::INFINITY, f32::NAN] {
        assert!(matches!(sort::quantise(&mut [1.0], step), Err(Error::Invalid(_))));
    }
}

#[test]
fn shapes() {
    for list in lists() {
        let goes = |part: &[f64], trend| {
            part.is_sorted_by(|a, b| if trend == Trend::Rising { a <= b } else { a >= b })
                && !part.iter().any(|value| value.is_nan())
        };
        let (up, down, len) = (Trend::Rising, Trend::Falling, list.len());
        let monotone = [up, down].into_iter().find(|&trend| goes(&list, trend));
        let turning = [(up, down), (down, up)].into_iter().find_map(|(before, after)| {
            let turns = |&k: &usize| goes(&list[..k], before) && goes(&list[k - 1..], after);
            (1..len).rfind(turns).map(|index| Turn { before, index })
        });
        let convex = monotone.map(|before| Turn { before, index: len }).or(turning);
        assert_eq!((sort::monotone(&list), sort::convex(&list)), (monotone, convex), "{list:?}");
        let strict = list.windows(2).all(|pair| pair[0] != pair[1]);
        assert_eq!(sort::strictly_monotone(&list), monotone.filter(|_| strict));
        assert_eq!(sort::strictly_convex(&list), convex.filter(|_| strict));
    }
}
