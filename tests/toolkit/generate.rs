//! Generators: their count, that no item comes twice, and what defines each order.

use std::collections::HashSet;

use radixon::toolkit::bits::BitCombinations;
use radixon::toolkit::generate::{
    Change, CombinationOrder, Combinations, DeBruijn, Generator, Parentheses, Partitions,
    PermutationOrder, Permutations, ShiftSubsets, SubsetOrder, Subsets,
};
use radixon::toolkit::permute::Permutation;
use radixon::{Error, Result};

type List = Vec<Vec<usize>>;

pub const PERMUTATION_ORDERS: [PermutationOrder; 6] = {
    use PermutationOrder::*;
    [Lexicographic, MinimalChange, Trotter, Derangement, Star, Visit]
};
pub const COMBINATION_ORDERS: [CombinationOrder; 4] = {
    use CombinationOrder::*;
    [Lexicographic, Colex, MinimalChange, AlternativeMinimalChange]
};
pub const SUBSET_ORDERS: [SubsetOrder; 4] = {
    use SubsetOrder::*;
    [Lexicographic, Gray, BySize, BySizeMinimalChange]
};

/// All the items, which must be `count` different ones, and the same again on a second round.
#[track_caller]
fn list(mut generator: impl Generator<Item = [usize]>, count: usize) -> List {
    let all: List = std::iter::from_fn(|| generator.next().map(Vec::from)).collect();
    assert_eq!((all.len(), all.iter().collect::<HashSet<_>>().len()), (count, count));
    assert!(generator.owned().eq(all.iter().cloned()), "the second round differs");
    all
}

fn binomial(n: usize, k: usize) -> usize {
    (0..k).fold(1, |product, i| product * n.saturating_sub(i) / (i + 1))
}

fn elements(word: u32) -> Vec<usize> {
    (0..32).filter(|i| word >> i & 1 == 1).collect()
}

/// The change between two sets, which must differ by at most one element each way.
fn difference(before: &[usize], after: &[usize]) -> Change {
    let only = |a: &[usize], b: &[usize]| {
        let mut extra = a.iter().copied().filter(|element| !b.contains(element));
        extra.next().inspect(|_| assert_eq!(extra.next(), None, "{before:?} to {after:?}"))
    };
    Change { removed: only(before, after), added: only(after, before) }
}

/// The order of minimal change by its recursive definition.
fn sweeps(n: usize) -> List {
    let Some(top) = n.checked_sub(1) else { return vec![vec![]] };
    let sweep = |(i, rest): (usize, Vec<usize>)| {
        let places = (0..n).map(move |step| if i % 2 == 0 { top - step } else { step });
        places.map(move |place| [&rest[..place], &[top], &rest[place..]].concat())
    };
    sweeps(top).into_iter().enumerate().flat_map(sweep).collect()
}

#[test]
fn permutations() -> Result<()> {
    use PermutationOrder::*;
    for (n, order) in (0..=7).flat_map(|n| PERMUTATION_ORDERS.map(|order| (n, order))) {
        if order == Derangement && n < 4 {
            assert!(matches!(Permutations::new(n, order), Err(Error::Invalid(_))));
            continue;
        }
        let mut generator = Permutations::new(n, order)?;
        let all = list(generator.clone(), (1..=n).product());
        let mut inverses = List::new();
        for (index, items) in all.iter().enumerate() {
            let p = Permutation::new(generator.next().unwrap().to_vec())?;
            assert_eq!(
                (p.len(), generator.index(), generator.sign()),
                (n, index as u64, p.sign()?)
            );
            assert_eq!(generator.inverse(), &*p.inverse()?);
            inverses.push(p.inverse()?.into());

            let before = &all[index.saturating_sub(1)];
            let moved: Vec<_> = (0..n).filter(|&k| items[k] != before[k]).collect();
            match (order, generator.swap()) {
                (_, None) if index == 0 => assert!(p.is_identity()),
                (MinimalChange | Trotter, Some((i, j))) => assert!(moved == [i, j] && j == i + 1),
                (Star, Some((0, j))) => assert_eq!(moved, [0, j]),
                (Derangement, None) => assert_eq!(moved.len(), n),
                (Lexicographic | Visit, None) => {}
                other => panic!("{other:?} at {items:?}"),
            }
        }
        let mirror = |p: &Vec<usize>| p.iter().rev().map(|item| n - 1 - item).collect::<Vec<_>>();
        match order {
            Lexicographic => assert!(all.is_sorted()),
            Visit => assert!(inverses.is_sorted()),
            MinimalChange => assert_eq!(all, sweeps(n)),
            Trotter => assert!(all.iter().map(mirror).eq(sweeps(n))),
            _ => {}
        }
    }
    Ok(())
}

/// Steps through `all` and back, with `step(forward)` giving each set and the reported change.
fn there_and_back(
    all: &List,
    minimal: bool,
    mut step: impl FnMut(bool) -> (Option<Vec<usize>>, Option<Change>),
) {
    for (forward, sets) in [(true, all.clone()), (false, all.iter().rev().cloned().collect())] {
        for (i, set) in sets.iter().enumerate() {
            let change = (minimal && i > 0).then(|| difference(&sets[i - 1], set));
            assert_eq!(step(forward), (Some(set.clone()), change));
            if i > 0 {
                assert_eq!(step(!forward).0.as_ref(), Some(&sets[i - 1]));
                step(forward);
            }
        }
        assert_eq!(step(forward), (None, None));
    }
}

fn combination_list(n: usize, k: usize, order: CombinationOrder) -> Result<List> {
    use CombinationOrder::*;
    let (bits, ones) = (n as u32, k as u32);
    Ok(match order {
        _ if k > n => List::new(),
        Lexicographic => BitCombinations::lex(bits, ones)?.map(elements).collect(),
        Colex => BitCombinations::colex(bits, ones)?.map(elements).collect(),
        MinimalChange => BitCombinations::minimal_change(bits, ones)?.map(elements).collect(),
        _ => BitCombinations::<u32>::minimal_change(bits, bits - ones)?
            .map(|word| (0..n).filter(|i| word >> (n - 1 - i) & 1 == 0).collect())
            .collect(),
    })
}

#[test]
fn combinations() -> Result<()> {
    for (n, k) in (0..=10).flat_map(|n| (0..=n + 1).map(move |k| (n, k))) {
        for (order, minimal) in COMBINATION_ORDERS.into_iter().zip([false, false, true, true]) {
            let mut sets = Combinations::new(n, k, order)?;
            let all = list(sets.clone(), binomial(n, k));
            assert_eq!(all, combination_list(n, k, order)?, "{k} of {n}, {order:?}");
            there_and_back(&all, minimal, |forward| {
                (if forward { sets.next() } else { sets.previous() }.map(Vec::from), sets.change())
            });
        }
    }
    Ok(())
}

#[test]
fn combinations_of_more_elements_than_any_word_has() -> Result<()> {
    for order in COMBINATION_ORDERS {
        list(Combinations::new(200, 2, order)?, 19_900);
        assert_eq!(Combinations::new(5, usize::MAX, order)?.next(), None);
    }
    let mut pairs = Combinations::new(usize::MAX, 2, CombinationOrder::Lexicographic)?;
    assert_eq!(pairs.previous().unwrap(), [usize::MAX - 2, usize::MAX - 1]);
    assert_eq!(pairs.next(), None);
    Ok(())
}

#[test]
fn subsets() -> Result<()> {
    for n in 0..=9 {
        let gray: List = (0..1 << n).map(|j| elements(j ^ (j >> 1))).collect();
        let mut sorted = gray.clone();
        sorted.sort();
        let by_size = |order| (0..=n).flat_map(move |k| combination_list(n, k, order).unwrap());
        let expected = [
            (sorted, false),
            (gray, true),
            (by_size(CombinationOrder::Colex).collect(), false),
            (by_size(CombinationOrder::AlternativeMinimalChange).collect(), true),
        ];
        for (order, (all, minimal)) in SUBSET_ORDERS.into_iter().zip(expected) {
            let mut sets = Subsets::new(n, order)?;
            assert_eq!(list(sets.clone(), 1 << n), all, "{n}, {order:?}");
            there_and_back(&all, minimal, |forward| {
                (if forward { sets.next() } else { sets.previous() }.map(Vec::from), sets.change())
            });
        }
    }
    Ok(())
}

#[test]
fn de_bruijn_sequences_show_every_window_once() -> Result<()> {
    for n in 1..=12 {
        let bits: Vec<_> = DeBruijn::new(n)?.collect();
        let cycle = [&bits[..], &bits[..n - 1]].concat();
        assert_eq!((bits.len(), cycle.windows(n).collect::<HashSet<_>>().len()), (1 << n, 1 << n));
        let all = list(ShiftSubsets::new(n)?, 1 << n);
        for (t, set) in all.into_iter().enumerate() {
            assert!(set.into_iter().eq((0..n).filter(|age| bits[(t + n - age) % bits.len()])));
        }
    }
    assert!(list(ShiftSubsets::new(0)?, 1)[0].is_empty());
    assert!(matches!(DeBruijn::new(0), Err(Error::Invalid(_))));
    Ok(())
}

#[test]
fn parentheses() -> Result<()> {
    for pairs in 0..=9 {
        let mut words = Parentheses::new(pairs)?;
        let all: Vec<_> = std::iter::from_fn(|| words.next().map(String::from)).collect();
        assert_eq!(all.len(), binomial(2 * pairs, pairs) / (pairs + 1));
        assert!(all.is_sorted_by(|a, b| a < b) && words.owned().eq(all.iter().cloned()));
        for word in all {
            let step = |depth: usize, c| depth.checked_add_signed(if c == '(' { 1 } else { -1 });
            assert_eq!((word.len(), word.chars().try_fold(0, step)), (2 * pairs, Some(0)));
        }
    }
    Ok(())
}

/// All the counts that make `sum`, with the last changing slowest.
fn partition_list(sum: usize, values: &[usize], limit: usize) -> List {
    let Some((value, others)) = values.split_last() else { return vec![vec![]; (sum == 0).into()] };
    let with = |count| {
        let rest = partition_list(sum - count * value, others, limit).into_iter();
        rest.map(move |counts| [counts, vec![count]].concat())
    };
    (0..=limit.min(sum / value)).flat_map(with).collect()
}

#[test]
fn partitions() -> Result<()> {
    let lists: [&[usize]; 6] =
        [&[], &[3], &[1, 2, 3, 4, 5, 6], &[4, 6, 9], &[5, 2, 2, 1], &[99, 7]];
    for (values, sum) in lists.into_iter().flat_map(|v| (0..=24).map(move |sum| (v, sum))) {
        for (partitions, limit) in
            [(Partitions::new(sum, values)?, usize::MAX), (Partitions::distinct(sum, values)?, 1)]
        {
            let total = partitions.total()? as usize;
            assert_eq!(list(partitions, total), partition_list(sum, values, limit));
        }
    }
    let total = |sum| Partitions::new(sum, &Vec::from_iter(1..=sum))?.total();
    assert_eq!(total(1000)?, 24_061_467_864_032_622_473_692_149_727_991);
    assert!(matches!(total(1500), Err(Error::Invalid(_))));
    assert!(matches!(Partitions::new(3, &[1, 0]), Err(Error::Invalid(_))));
    Ok(())
}
