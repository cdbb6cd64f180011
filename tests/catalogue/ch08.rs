//! Permutations.

use radixon::Result;
use radixon::toolkit::generate::{Generator, PermutationOrder, Permutations};
use radixon::toolkit::permute::{self, Permutation};

use crate::ch10::listing;

/// What becomes of 0, 1, 2, ….
fn permuted<const N: usize, R>(permute: impl Fn(&mut [usize]) -> R) -> [usize; N] {
    let mut data = std::array::from_fn(|k| k);
    permute(&mut data);
    data
}

/// §8.1 and §8.2
#[test]
fn bit_and_digit_reversal() -> Result<()> {
    assert_eq!(permuted(permute::bit_reverse), [0, 4, 2, 6, 1, 5, 3, 7]);
    let mut padded = [1, 2, 3, 4, 0, 0, 0, 0];
    permute::bit_reverse_padded(&mut padded)?;
    assert_eq!(padded, [1, 0, 3, 0, 2, 0, 4, 0]);
    assert_eq!(permuted(|data| permute::digit_reverse(data, 3)), [0, 3, 6, 1, 4, 7, 2, 5, 8]);
    Ok(())
}

/// §8.3 and §8.4. Reversal and rotation are `std`'s.
#[test]
fn transposition_rotation_and_zips() {
    assert_eq!(permuted(|data| permute::transpose(data, 2, 3)), [0, 3, 1, 4, 2, 5]);
    assert_eq!(permuted(|data| permute::transpose(data, 2, 4)), [0, 4, 1, 5, 2, 6, 3, 7]);
    assert_eq!(permuted(<[_]>::reverse), [3, 2, 1, 0]);
    assert_eq!(permuted(|data| data.rotate_left(1)), [1, 2, 3, 0]);
    assert_eq!(permuted(|data| data.rotate_right(1)), [3, 0, 1, 2]);
    assert_eq!(permuted(permute::zip), [0, 4, 1, 5, 2, 6, 3, 7]);
    assert_eq!(permuted(permute::unzip), [0, 2, 4, 6, 1, 3, 5, 7]);
    assert_eq!(permuted(permute::zip_rev), [0, 7, 1, 6, 2, 5, 3, 4]);
    assert_eq!(permuted(permute::unzip_rev), [0, 2, 4, 6, 7, 5, 3, 1]);
}

/// §8.5
#[test]
fn gray() {
    assert_eq!(permuted(permute::gray), [0, 1, 3, 2, 7, 6, 4, 5]);
    assert_eq!(permuted(permute::inverse_gray), [0, 1, 3, 2, 6, 7, 5, 4]);
}

/// §8.6
#[test]
fn general_permutations() -> Result<()> {
    let p = Permutation::new(vec![7, 6, 3, 2, 5, 1, 0, 4])?;
    let mut text = *b"ABadCafe";
    p.apply(&mut text)?;
    assert_eq!(&text, b"efdaaBAC");
    p.apply_inverse(&mut text)?;
    assert_eq!(&text, b"ABadCafe");
    assert_eq!(p.cycles()?, [vec![0, 7, 4, 5, 1, 6], vec![2, 3]]);
    assert!(p.inverse()?.is_inverse_of(&p) && p.compose(&p)?.is_square_of(&p));
    assert!(p.pow(3)?.is_involution() && p.pow(6)?.is_identity());
    assert!(p.is_derangement_of(&Permutation::identity(8)?));
    assert_eq!(p.pow(2)?.count_fixed_points(), 2);
    Ok(())
}

/// §8.7
#[test]
fn orders_of_all_permutations() -> Result<()> {
    use PermutationOrder::*;
    let of_three = [
        (Lexicographic, "012 021 102 120 201 210"),
        (MinimalChange, "012 021 201 210 120 102"),
        (Trotter, "012 102 120 210 201 021"),
        (Visit, "012 021 102 201 120 210"),
    ];
    for (order, expected) in of_three {
        assert_eq!(listing(Permutations::new(3, order)?.owned()), expected);
    }
    let of_four = [
        (MinimalChange, "0123 0132 0312 3012 3021", "1023"),
        (Derangement, "0123 3012 1230 2301 1023 3102 0231 2310", "1302"),
        (Star, "0123 1023 2013 0213 1203 2103 3102 0132", "3120"),
    ];
    for (order, start, end) in of_four {
        let all = listing(Permutations::new(4, order)?.owned());
        assert!(all.starts_with(start) && all.ends_with(end), "{order:?}: {all}");
    }
    Ok(())
}
