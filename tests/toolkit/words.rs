//! The word functions against loops over single bits: every word of 8 and 16 bits, and random
//! words of the other widths.

use proptest::prelude::*;
use radixon::toolkit::bits::Bits;

trait Word: Bits + TryFrom<u128> + TryInto<u128> {
    fn wide(self) -> u128 {
        self.try_into().ok().unwrap()
    }

    fn narrow(value: u128) -> Self {
        Self::try_from(value & (u128::MAX >> (128 - Self::BITS))).ok().unwrap()
    }
}
impl<W: Bits + TryFrom<u128> + TryInto<u128>> Word for W {}

/// A word of `n` bits that is only ever read one bit at a time, with zeros beyond both ends.
#[derive(Clone, Copy)]
struct Model {
    value: u128,
    n: i32,
}

impl Model {
    fn of<W: Word>(word: W) -> Self {
        Self { value: word.wide(), n: W::BITS as i32 }
    }

    fn at(self, i: i32) -> bool {
        (0..self.n).contains(&i) && (self.value >> i) & 1 == 1
    }

    fn odd(self, places: std::ops::Range<i32>) -> bool {
        places.filter(|&i| self.at(i)).count() % 2 == 1
    }

    fn count(self, holds: &dyn Fn(i32) -> bool) -> u32 {
        (0..self.n).filter(|&i| holds(i)).count() as u32
    }

    fn build(self, bit: &dyn Fn(i32) -> bool) -> u128 {
        (0..self.n).filter(|&i| bit(i)).fold(0, |word, i| word | (1 << i))
    }
}

/// Checks each word against the definition of its bit `$i`.
macro_rules! bitwise {
    ($model:ident, $i:ident: $($actual:expr => $bit:expr;)*) => {$(
        compare(stringify!($actual), $model, $actual.wide(), &|$i| $bit);
    )*};
}

#[track_caller]
#[inline(never)]
fn compare(name: &str, model: Model, actual: u128, bit: &dyn Fn(i32) -> bool) {
    assert_eq!(actual, model.build(bit), "{name} for {:#x} in {} bits", model.value, model.n);
}

fn check_ends<W: Word>(x: W) {
    let m = Model::of(x);
    let lowest = |bit| (0..m.n).find(|&i| m.at(i) == bit);
    let highest = |bit| (0..m.n).rfind(|&i| m.at(i) == bit);
    let (low, low_zero, high, high_zero) =
        (lowest(true), lowest(false), highest(true), highest(false));
    bitwise! { m, i:
        x.lowest_one_mask() => Some(i) == low;
        x.clear_lowest_one() => m.at(i) && Some(i) != low;
        x.lowest_zero_mask() => Some(i) == low_zero;
        x.set_lowest_zero() => m.at(i) || Some(i) == low_zero;
        x.trailing_ones_mask() => low_zero.is_none_or(|zero| i < zero);
        x.trailing_zeros_mask() => low.is_none_or(|low| i < low);
        x.lowest_run() => m.at(i) && (low.unwrap()..i).all(|j| m.at(j));
        x.up_to_lowest_one() => low.is_some_and(|low| i <= low);
        x.up_from_lowest_one() => low.is_some_and(|low| i >= low);
        x.highest_one_mask() => Some(i) == high;
        x.highest_zero_mask() => Some(i) == high_zero;
        x.set_highest_zero() => m.at(i) || Some(i) == high_zero;
        x.leading_ones_mask() => Some(i) > high_zero;
        x.leading_zeros_mask() => Some(i) > high;
        x.up_to_highest_one() => Some(i) <= high;
        x.up_from_highest_one() => high.is_some_and(|high| i >= high);
    }
    assert_eq!(x.lowest_one_index(), low.map(|i| i as u32));
    assert_eq!(x.highest_one_index(), high.map(|i| i as u32));
    assert_eq!(x.has_at_most_one_bit(), low == high);
    assert_eq!(x.ceil_log2(), m.count(&|k| 1 << k < m.value));
}

fn check_codes<W: Word>(x: W) {
    let m = Model::of(x);
    let half = m.n / 2;
    bitwise! { m, i:
        x.isolated_ones() => m.at(i) && !m.at(i - 1) && !m.at(i + 1);
        x.isolated_bits() => m.at(i) != m.at(i - 1) && m.at(i) != m.at(i + 1);
        x.borders() => m.at(i) != m.at(i - 1) || m.at(i) != m.at(i + 1);
        x.ones_in_runs() => m.at(i) && (m.at(i - 1) || m.at(i + 1));
        x.interior_ones() => m.at(i) && m.at(i - 1) && m.at(i + 1);
        x.zip_bits() => m.at(i % 2 * half + i / 2);
        x.unzip_bits() => m.at(i % half * 2 + i / half);
        x.gray() => m.odd(i..i + 2);
        x.inverse_gray() => m.odd(i..m.n);
        x.green() => m.odd(i - 1..i + 1);
        x.inverse_green() => m.odd(0..i + 1);
        x.bytewise_gray() => m.at(i) != (i % 8 < 7 && m.at(i + 1));
        x.bytewise_inverse_gray() => m.odd(i..i / 8 * 8 + 8);
        x.bytewise_parity() => i % 8 == 0 && m.odd(i..i + 8);
    }
    assert_eq!(x.has_zero_byte(), (0..m.n).step_by(8).any(|i| (i..i + 8).all(|j| !m.at(j))));
    assert_eq!(x.count_runs(), m.count(&|i| m.at(i) && !m.at(i - 1)));
    assert_eq!(x.count_long_runs(), m.count(&|i| m.at(i) && !m.at(i - 1) && m.at(i + 1)));
    assert_eq!(x.parity() == 1, m.odd(0..m.n));
    assert_eq!(x.grs(), (-1_i32).pow(m.count(&|i| m.at(i) && m.at(i + 1))));
    assert_eq!(x.sequency(), m.count(&|i| m.at(i) != m.at(i + 1)));

    let rotations: Vec<_> = (0..m.n).map(|by| m.build(&|i| m.at((i + by) % m.n))).collect();
    assert_eq!(Some(&x.least_rotation().wide()), rotations.iter().min());
    for other in [rotations[(m.value % m.n as u128) as usize], m.value / 3] {
        let expected = rotations.iter().position(|&rotation| rotation == other);
        assert_eq!(W::narrow(other).cyclic_match(x), expected.map(|by| by as u32));
        assert_eq!(x.toggle_between(x, W::narrow(other)).wide(), other);
        assert_eq!(x.toggle_between(W::narrow(other), x).wide(), other);
    }
}

/// The functions that take places or widths, which may lie beyond the word.
fn check_arguments<W: Word>(x: W, a: u32, b: u32) {
    let m = Model::of(x);
    let (start, level, width) = (a.min(999) as i32, a % 9, b.min(W::BITS) as i32);
    let (p, q, size) = ((a % W::BITS) as i32, (b % W::BITS) as i32, 1 << level);
    let by = a.checked_rem(width as u32).unwrap_or(0) as i32;
    bitwise! { m, i:
        W::low_mask(b) => i < width;
        W::run(a, b) => (start..start + width).contains(&i);
        W::wrapping_run(a, b) => (i - p).rem_euclid(m.n) < width;
        x.swap_bits(a, b) => m.at(if i == p { q } else if i == q { p } else { i });
        x.swap_groups(level) => m.at(if 2 * size > m.n { i } else { i ^ size });
        x.butterfly(level) => {
            let in_middle = 4 * size <= m.n && matches!(i / size % 4, 1 | 2);
            m.at(if in_middle { i ^ (3 * size) } else { i })
        };
        x.reverse_low(b) => m.at(width - 1 - i);
        x.reverse_low(b).next_reversed(b) => {
            Model { value: m.value.wrapping_add(1), ..m }.at(width - 1 - i)
        };
        x.rotate_low_left(a, b) => i < width && m.at((i - by).rem_euclid(width));
        x.rotate_low_right(a, b) => i < width && m.at((i + by) % width);
    }
    assert_eq!(x.has_bit(a), m.at(start));
}

/// The successor in colex order moves up the lowest one that has a zero above it, and the ones
/// below that to the bottom. The steps of minimal change undo each other, and exchange one bit.
fn check_steps<W: Word>(x: W) {
    let m = Model::of(x);
    let next = (0..m.n - 1).find(|&i| m.at(i) && !m.at(i + 1)).map(|moved| {
        let below = m.count(&|i| i < moved && m.at(i)) as i32;
        m.build(&|i| i < below || i == moved + 1 || (i > moved && m.at(i)))
    });
    assert_eq!(x.next_colex().map(W::wide), next);
    assert!(x.next_colex().is_none_or(|next| next.previous_colex() == Some(x)));
    if let Some(next) = x.next_minimal_change() {
        assert_eq!([x & !next, next & !x].map(|word| word.wide().count_ones()), [1, 1]);
        assert!(next.inverse_gray() > x.inverse_gray());
        assert_eq!(next.previous_minimal_change(), Some(x));
    }
    let is_first = x == W::low_mask(m.value.count_ones());
    assert_eq!(x.previous_colex().is_none(), is_first);
    assert_eq!(x.previous_minimal_change().is_none(), is_first);
}

fn check<W: Word>(value: u128, a: u32, b: u32) {
    let x = W::narrow(value);
    check_ends(x);
    check_codes(x);
    check_steps(x);
    check_arguments(x, a, b);
}

fn check_wide(value: u128, a: u32, b: u32) {
    check::<u32>(value, a, b);
    check::<u64>(value, a, b);
    check::<u128>(value, a, b);
    check::<usize>(value, a, b);
}

#[test]
fn every_word_of_8_bits_with_every_argument() {
    let arguments = || (0..=17).chain([u32::MAX]);
    for x in 0..=u8::MAX {
        check::<u8>(x.into(), 0, 0);
        arguments().for_each(|a| arguments().for_each(|b| check_arguments(x, a, b)));
    }
}

#[test]
fn every_word_of_16_bits() {
    for x in 0..=u16::MAX {
        check::<u16>(x.into(), 0, 0);
        (0..=17).for_each(|width| check_arguments(x, (u32::from(x) + width) % 19, width));
    }
}

#[test]
fn wide_words_at_their_extremes() {
    let places = [0, 1, 31, 32, 63, 64, 127, 128, u32::MAX];
    for value in [0, 1, 1 << 31, 1 << 63, 1 << 127].into_iter().flat_map(|x: u128| [x, !x]) {
        places.iter().for_each(|&a| places.iter().for_each(|&b| check_wide(value, a, b)));
    }
}

proptest! {
    /// The shifts make long runs at both ends, which uniform words lack.
    #[test]
    fn wide_words(value: u128, up in 0..64, down in 0..128, flip: bool, a in 0..140_u32, b in 0..140_u32) {
        let shaped: u128 = (value << up) >> down;
        check_wide(value, a, b);
        check_wide(if flip { !shaped } else { shaped }, a, b);
    }
}
