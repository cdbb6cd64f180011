//! Iterators over words, the bit array, the tiny sets and colours.

use std::fmt::Debug;

use proptest::prelude::*;
use radixon::toolkit::bits::{
    BitArray, BitCombinations, BitSubsets, Bits, Rgb, TINY_PRIMES, tiny_divisors,
};
use radixon::{Error, Result};

/// Checks an iterator forwards, backwards, and from both ends at once.
#[track_caller]
fn check<W: Debug + Copy + Eq>(mut words: impl DoubleEndedIterator<Item = W> + Clone, list: &[W]) {
    assert_eq!(words.clone().collect::<Vec<_>>(), list);
    assert!(words.clone().rev().eq(list.iter().rev().copied()));
    let mut list = list.iter().copied();
    for _ in 0..list.len() / 2 + 2 {
        assert_eq!((words.next(), words.next_back()), (list.next(), list.next_back()));
    }
}

#[test]
fn combinations_of_up_to_16_bits() -> Result<()> {
    for (n, k) in (0..=16).flat_map(|n| (0..=n + 1).map(move |k| (n, k))) {
        let all = || 0..=((1_u32 << n) - 1) as u16;
        let mut list: Vec<_> = all().filter(|word| word.count_ones() == k).collect();
        check(BitCombinations::colex(n, k)?, &list);
        let decoded: Vec<_> = list.iter().map(|word| word.inverse_gray()).collect();
        check(BitCombinations::sequency(n, k)?, &decoded);
        list.sort_by_cached_key(|word| (0..n).filter(|i| word >> i & 1 == 1).collect::<Vec<_>>());
        check(BitCombinations::lex(n, k)?, &list);
        let list: Vec<_> = all().map(|j| j ^ (j >> 1)).filter(|g| g.count_ones() == k).collect();
        check(BitCombinations::minimal_change(n, k)?, &list);
    }
    Ok(())
}

#[test]
fn combinations_fill_the_widest_word() -> Result<()> {
    let orders =
        [BitCombinations::<u128>::colex, BitCombinations::lex, BitCombinations::minimal_change];
    for order in orders {
        for (k, count) in [(0, 1), (1, 128), (2, 8128), (126, 8128), (128, 1), (u32::MAX, 0)] {
            let mut list: Vec<_> = order(128, k)?.collect();
            check(order(128, k)?, &list);
            list.sort_unstable();
            list.dedup();
            assert!(list.len() == count && list.iter().all(|word| word.count_ones() == k));
        }
        assert!(matches!(order(129, 1), Err(Error::Invalid(_))));
    }
    Ok(())
}

#[test]
fn subsets_of_masks() {
    for mask in (0..=u8::MAX).map(u16::from).chain([0x8001, 0xa5c3, u16::MAX]) {
        let list: Vec<_> = (0..=mask).filter(|word| word & !mask == 0).collect();
        check(BitSubsets::new(mask), &list);
        assert_eq!((mask.next_subset(mask), 0.previous_subset(mask)), (0, mask));
    }
    check(BitSubsets::new(1_u128 << 127 | 1), &[0, 1, 1 << 127, 1 << 127 | 1]);
}

#[test]
fn tiny_sets() {
    for n in 0..64_u32 {
        assert_eq!(TINY_PRIMES.has_bit(n), n > 1 && (2..n).all(|d| n % d != 0));
        assert!((0..64).all(|d| tiny_divisors(n).unwrap().has_bit(d) == (d > 0 && n % d == 0)));
    }
    assert_eq!(tiny_divisors(64), None);
}

#[test]
fn colours_work_on_each_channel_alone() {
    for (x, y) in (0..256).flat_map(|x| (0..256).map(move |y| (x, y))) {
        let channels = [(x, y), (255 - y, x), (y, x ^ 0x5a)];
        let each = |f: &dyn Fn(u32, u32) -> u32| {
            Rgb(channels.iter().fold(0, |word, &(a, b)| word << 8 | f(a, b)))
        };
        let (a, b) = (Rgb(each(&|a, _| a).0 | 0xff << 24), Rgb(each(&|_, b| b).0 | y << 24));
        assert_eq!(a.mix_50(b), each(&|a, b| a / 2 + b / 2));
        assert_eq!(a.mix_75(b), each(&|a, b| a / 2 + (a / 2 + b / 2) / 2));
        assert_eq!(a.mean(b), each(&|a, b| (a + b) / 2));
        assert_eq!(a.saturating_double(), each(&|a, _| (2 * a).min(255)));
        assert_eq!(a.saturating_add(b), each(&|a, b| (a + b).min(255)));
        assert_eq!(a.product(b), each(&|a, b| a * b / 256));
        for t in [0, 256 * y + x, 65_536, u32::MAX] {
            let part = f64::from(t.min(65_536)) / 65_536.0;
            let between = |a: u32, b: u32| (a as f64 + (b as f64 - a as f64) * part) as u32;
            assert_eq!((a.scale(t), a.mix(b, t)), (each(&|a, _| between(0, a)), each(&between)));
        }
    }
}

proptest! {
    #[test]
    fn bit_array_is_a_list_of_bools(
        len in prop_oneof![0..200_usize, Just(0), Just(64), Just(128)],
        steps in prop::collection::vec((0..11, 0..210_usize), 1..60),
    ) {
        let (mut array, mut model) = (BitArray::new(len).unwrap(), vec![false; len]);
        for (step, index) in steps {
            let before = model.get(index).copied();
            if step >= 9 {
                array.fill(step == 9);
                model.fill(step == 9);
            } else {
                let change = [BitArray::set, BitArray::clear, BitArray::flip][step as usize % 3];
                assert_eq!(change(&mut array, index).ok(), before);
                if let Some(bit) = model.get_mut(index) {
                    *bit = [true, false, !*bit][step as usize % 3];
                }
            }
            assert!((0..=len).all(|k| array.get(k) == model.get(k).copied()));
            assert_eq!(array.next_set(index), (index..len).find(|&k| model[k]));
            assert_eq!(array.next_clear(index), (index..len).find(|&k| !model[k]));
            assert_eq!(array.all_set(), !model.contains(&false));
            assert_eq!(array.all_clear(), !model.contains(&true));
        }
        assert_eq!((array.len(), array.is_empty(), array.next_clear(usize::MAX)), (len, len == 0, None));
    }
}
