//! Combinatorial generation.

use radixon::Result;
use radixon::toolkit::generate::{
    CombinationOrder, Combinations, DeBruijn, Generator, Parentheses, Partitions, ShiftSubsets,
    SubsetOrder, Subsets,
};

/// Lists as words of digits.
pub fn listing(lists: impl Iterator<Item = Vec<usize>>) -> String {
    let word = |list: Vec<usize>| match &list[..] {
        [] => "∅".to_string(),
        list => list.iter().map(usize::to_string).collect(),
    };
    lists.map(word).collect::<Vec<_>>().join(" ")
}

/// §10.1
#[test]
fn parentheses() -> Result<()> {
    assert!(Parentheses::new(3)?.owned().eq(["((()))", "(()())", "(())()", "()(())", "()()()"]));
    Ok(())
}

/// §10.2 to §10.5
#[test]
fn combinations() -> Result<()> {
    use CombinationOrder::*;
    let lists = [
        (Lexicographic, "012 013 014 023 024 034 123 124 134 234"),
        (Colex, "012 013 023 123 014 024 124 034 134 234"),
        (MinimalChange, "012 023 123 013 034 134 234 024 124 014"),
        (AlternativeMinimalChange, "012 014 013 034 024 023 234 134 124 123"),
    ];
    for (order, expected) in lists {
        let mut sets = Combinations::new(5, 3, order)?;
        let backwards: Vec<_> = std::iter::from_fn(|| sets.previous().map(Vec::from)).collect();
        assert_eq!(listing(backwards.into_iter().rev()), expected);
        assert_eq!(listing(sets.owned()), expected);
    }
    Ok(())
}

/// §10.6 to §10.8. Every order starts with the empty set.
#[test]
fn subsets() -> Result<()> {
    let all = |n, order| Subsets::new(n, order).map(|sets| listing(sets.owned()));
    assert_eq!(all(3, SubsetOrder::Lexicographic)?, "∅ 0 01 012 02 1 12 2");
    assert_eq!(all(3, SubsetOrder::Gray)?, "∅ 0 01 1 12 012 02 2");
    assert!(all(4, SubsetOrder::BySize)?.starts_with("∅ 0 1 2 3 01 02 12 03 13 23 012 "));
    let minimal = all(4, SubsetOrder::BySizeMinimalChange)?;
    assert!(minimal.starts_with("∅ 0 2 3 1 01 03 02 23 13 12 012 "));
    Ok(())
}

/// §10.9
#[test]
fn shift_registers() -> Result<()> {
    for (n, expected) in [(3, "00010111"), (5, "00000100011001010011101011011111")] {
        assert!(DeBruijn::new(n)?.eq(expected.chars().map(|digit| digit == '1')));
    }
    assert_eq!(listing(ShiftSubsets::new(3)?.owned()), "0 1 02 01 012 12 2 ∅");
    Ok(())
}

/// §10.10
#[test]
fn partitions() -> Result<()> {
    assert_eq!(listing(Partitions::new(4, &[1, 2, 3, 4])?.owned()), "4000 2100 0200 1010 0001");
    let up_to_ten = Vec::from_iter(1..=10);
    let counts = [
        (Partitions::new(100, &[1, 5, 10, 25, 50])?, 292),
        (Partitions::new(10, &up_to_ten)?, 42),
        (Partitions::distinct(10, &up_to_ten)?, 10),
    ];
    for (partitions, count) in counts {
        assert_eq!((partitions.total()?, partitions.owned().count()), (count as u128, count));
    }
    Ok(())
}
