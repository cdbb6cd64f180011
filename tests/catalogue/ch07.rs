//! Bits.

use radixon::Result;
use radixon::toolkit::bits::{
    BitArray, BitCombinations, BitSubsets, Bits, Rgb, TINY_PRIMES, const_u8, tiny_divisors,
};

const U: u8 = 0b0101_1100;

/// §7.1. All but the last two are `std`'s.
#[test]
fn trivia() {
    assert_eq!([-5_i8, 5].map(|a| (a.min(0), a.max(0))), [(-5, 0), (0, 5)]);
    assert_eq!((U.abs_diff(100), U.min(7), U.max(7)), (8, 7, U));
    assert_eq!(255_u8.midpoint(252), 253);
    assert_eq!([U, 7].map(|x| x.toggle_between(U, 7)), [7, U]);
    assert!(0x1100_2233_u32.has_zero_byte() && !0x1110_0233_u32.has_zero_byte());
}

/// §7.2
#[test]
fn low_bits() {
    assert_eq!((U.lowest_one_mask(), U.clear_lowest_one()), (0b100, 0b0101_1000));
    assert_eq!((U.lowest_one_index(), U.lowest_zero_mask()), (Some(2), 1));
    assert_eq!((U.set_lowest_zero(), U.trailing_ones_mask()), (0b0101_1101, 0));
    assert_eq!((U.trailing_zeros_mask(), 0_u8.trailing_zeros_mask()), (0b11, 0xff));
    assert_eq!(const { const_u8::lowest_run(U) }, 0b0001_1100);
    assert_eq!((U.up_to_lowest_one(), U.up_from_lowest_one()), (0b0000_0111, 0b1111_1100));
}

/// §7.3
#[test]
fn high_bits() {
    assert_eq!((U.highest_one_mask(), U.highest_one_index()), (0b0100_0000, Some(6)));
    assert_eq!((U.up_to_highest_one(), U.up_from_highest_one()), (0b0111_1111, 0b1100_0000));
    assert_eq!((U.highest_zero_mask(), U.set_highest_zero()), (0b1000_0000, 0b1101_1100));
    assert_eq!((U.leading_zeros_mask(), U.leading_ones_mask()), (0b1000_0000, 0));
}

/// §7.4 and §7.5
#[test]
fn logarithms_and_counts() {
    assert_eq!([0, U].map(|x| x.checked_ilog2().unwrap_or(0)), [0, 6]);
    assert_eq!([0, 64, U].map(u8::has_at_most_one_bit), [true, true, false]);
    assert_eq!([0, 64, U].map(u8::is_power_of_two), [false, true, false]);
    assert_eq!((U.checked_next_power_of_two(), U.ceil_log2()), (Some(128), 7));
    assert_eq!((U.count_ones(), U.count_runs(), U.count_long_runs()), (4, 2, 1));
    assert_eq!(0b0110_u8.count_long_runs(), 1);
}

/// §7.6 and §7.7
#[test]
fn swaps_and_reversal() {
    assert_eq!((U.swap_groups(0), U.swap_bits(0, 6)), (0b1010_1100, 0b0001_1101));
    assert_eq!((43_u8.reverse_bits(), 43_u32.reverse_low(8)), (212, 212));
    assert_eq!(212_u32.next_reversed(8), 44_u32.reverse_low(8));
}

/// §7.8, §7.12 and §7.15
#[test]
fn combinations() -> Result<()> {
    assert!(BitCombinations::<u8>::colex(5, 3)?.eq([7, 11, 13, 14, 19, 21, 22, 25, 26, 28]));
    assert!(BitCombinations::<u8>::lex(5, 3)?.eq([7, 11, 19, 13, 21, 25, 14, 22, 26, 28]));
    let mut minimal = BitCombinations::<u8>::minimal_change(5, 3)?;
    assert!(minimal.clone().eq([7, 13, 14, 11, 25, 26, 28, 21, 22, 19]));
    assert_eq!(minimal.next_back().map(u8::inverse_gray), Some(31 ^ (7 / 3)));
    assert!(BitCombinations::<u8>::sequency(8, 5)?.take(6).eq([21, 53, 37, 45, 41, 43]));
    assert_eq!(43_u8.sequency(), 5);
    Ok(())
}

/// §7.9 and §7.10
#[test]
fn subsets_and_tiny_sets() {
    let subsets = [2, 8, 10, 16, 18, 24, 26, 0];
    assert!(BitSubsets::new(26_u8).cycle().skip(1).take(8).eq(subsets));
    assert_eq!((26_u8.next_subset(26), 8_u8.previous_subset(26)), (0, 2));
    assert_eq!((TINY_PRIMES, tiny_divisors(6)), (0x2820_8a20_a08a_28ac, Some(0x4e)));
}

/// §7.11
#[test]
fn gray_code() {
    let x = 0xef0f_0000_u32;
    assert_eq!((x.gray(), x.inverse_gray()), (0x9888_8000, 0xb5f5_ffff));
    assert_eq!((x.green(), x.inverse_green()), (0x3111_0000, 0xa505_0000));
    assert_eq!((x.parity(), x.bytewise_parity()), (1, 0x0100_0000));
    assert_eq!((x.bytewise_gray(), x.bytewise_inverse_gray()), (0x9808_0000, 0xb50a_0000));
    assert!((0..20_u32).filter(|k| k.grs() < 0).eq([3, 6, 11, 12, 13, 15, 19]));
}

/// §7.13 and §7.14
#[test]
fn rotation_and_zip() {
    assert_eq!((U.least_rotation(), U.rotate_right(2), 23.cyclic_match(U)), (23, 23, Some(2)));
    assert_eq!((0b110_u8.rotate_low_left(1, 3), 0b110_u8.rotate_low_right(1, 3)), (0b101, 0b011));
    assert_eq!((0x0f_u8.zip_bits(), 0x55_u8.unzip_bits()), (0b0101_0101, 0b0000_1111));
    assert_eq!(0x0f_u8.butterfly(1).butterfly(0), 0b0101_0101);
}

/// §7.16
#[test]
fn runs() {
    assert_eq!((u8::run(6, 3), u8::wrapping_run(6, 3)), (0b1100_0000, 0b1100_0001));
    assert_eq!(
        [U.isolated_ones(), U.isolated_bits(), U.borders(), U.ones_in_runs(), U.interior_ones()],
        [0b0100_0000, 0b0110_0000, 0b1111_0110, 0b0001_1100, 0b0000_1000]
    );
}

/// §7.17
#[test]
fn bit_array() -> Result<()> {
    let mut bits = BitArray::new(70)?;
    assert_eq!([bits.set(65)?, bits.flip(3)?, bits.clear(3)?], [false, false, true]);
    assert_eq!((bits.get(65), bits.next_set(0), bits.next_set(66)), (Some(true), Some(65), None));
    bits.fill(true);
    assert!(bits.all_set() && bits.next_clear(0).is_none());
    Ok(())
}

/// §7.18
#[test]
fn colours() {
    let (a, b) = (Rgb(0xff8001), Rgb(0x038103));
    assert_eq!([a.mix_50(b), a.mix_75(b), a.product(b)], [0x808001, 0xbf8000, 0x024000].map(Rgb));
    assert_eq!(a.mix_50(b).saturating_double(), Rgb(0xffff02));
    assert_eq!([a.mean(b), a.mean(b).saturating_double()], [0x818002, 0xffff04].map(Rgb));
    assert_eq!([a.scale(0x8000), a.mix(b, 0x8000)], [0x7f4000, 0x818002].map(Rgb));
}
