//! Sorting and searching.

use radixon::toolkit::sort::{self, Trend, Turn};
use radixon::{Complex, Result};

const V: [i32; 8] = [3, 1, 4, 1, 5, 9, 2, 6];
const SORTED: [i32; 7] = [1, 3, 3, 4, 5, 8, 8];

/// §9.1. Sorting, its test and the extremes are `std`'s.
#[test]
fn sorting() {
    assert_eq!((V.iter().min(), V.iter().max()), (Some(&1), Some(&9)));
    let mut data = V;
    assert_eq!((sort::partition(&mut data), data), (Some(4), [2, 1, 4, 1, 3, 9, 5, 6]));
    assert!(sort::is_partitioned(&data, 4) && !sort::is_partitioned(&data, 3) && !data.is_sorted());
    data.sort_unstable();
    assert!(data == [1, 1, 2, 3, 4, 5, 6, 9] && data.is_sorted());
}

/// §9.2
#[test]
fn searching() {
    assert_eq!(
        (sort::find_first(&SORTED, &3), sort::find_at_least(&SORTED, &6)),
        (Some(1), Some(5))
    );
    assert_eq!(SORTED.partition_point(|&a| a < 6), 5);
    // The second lies just above the last entry.
    let near = [2.9, 8.1, 6.0].map(|value| sort::find_near(&SORTED.map(f64::from), value, 0.25));
    assert_eq!(near, [Some(1), Some(5), None]);
    let mut position = 6;
    assert_eq!([5, 3].map(|v| sort::scan_down(&SORTED, &v, &mut position)), [Some(4), Some(2)]);
}

/// §9.3 to §9.5
#[test]
fn indices_references_and_comparisons() -> Result<()> {
    let data = [30, 10, 20];
    let order = sort::argsort(&data)?;
    assert_eq!(*order, [1, 2, 0]);
    assert_eq!(sort::find_first_by(&order, |&k| data[k].cmp(&20)), Some(1));
    assert_eq!(sort::find_near_by_key(&order, 29.0, 2.0, |&k| f64::from(data[k])), Some(2));
    assert_eq!(*sort::argsort_by(&data, |a, b| b.cmp(a))?, [0, 2, 1]);

    let mut references = data.each_ref();
    references.sort_unstable();
    assert_eq!(references, [&10, &20, &30]);

    let mut numbers = [(2, 0), (1, 5), (1, -5)].map(|(re, im)| Complex::new(re, im));
    numbers.sort_unstable_by(sort::complex_order);
    assert_eq!(numbers.map(|z| (z.re, z.im)), [(1, -5), (1, 5), (2, 0)]);
    Ok(())
}

/// §9.6. Squeezing is `std`'s.
#[test]
fn uniqueness() -> Result<()> {
    assert_eq!((sort::first_repeat(&SORTED), sort::count_distinct(&SORTED)), (Some(2), 5));
    let mut squeezed = SORTED.to_vec();
    squeezed.dedup();
    assert_eq!(squeezed, [1, 3, 4, 5, 8]);

    let mut near = vec![1.0, 3.0, 3.01, 4.0, 5.0, 7.99, 8.0];
    assert_eq!(sort::first_repeat_within(&near, 0.1), Some(2));
    assert_eq!(sort::count_distinct_within(&near, 0.1), 5);
    sort::quantise(&mut near, 0.5)?;
    assert_eq!(near, SORTED.map(f64::from));
    Ok(())
}

/// §9.7
#[test]
fn monotone_and_convex() {
    let trends = [[2, 2, 2], [3, 2, 2], [1, 3, 2]].map(|data| sort::monotone(&data));
    assert_eq!(trends, [Some(Trend::Rising), Some(Trend::Falling), None]);
    assert_eq!(sort::convex(&[1, 3, 5, 4, 2]), Some(Turn { before: Trend::Rising, index: 3 }));
    assert_eq!(sort::convex(&[5, 1, 2]), Some(Turn { before: Trend::Falling, index: 2 }));
    assert_eq!(sort::convex(&[1, 3, 2, 4]), None);
    assert_eq!((sort::strictly_monotone(&SORTED), sort::strictly_convex(&SORTED)), (None, None));
}
