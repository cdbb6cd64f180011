//! The word functions, each written once. `mod.rs` makes of this list the trait, and for every
//! width the `const` functions; it also defines `Word`, `BITS`, `LEVELS`, `BYTES` and `GROUPS`.

/// Hands the list to the macro `$then`, with `$W` for the word in signatures.
macro_rules! with_functions {
    ($then:ident, $W:ty) => { $then! {
        /// The word whose lowest `len` bits are set.
        new low_mask(len) { if len < BITS { (1 << len) - 1 } else { Word::MAX } }
        /// A run of `len` ones from bit `start` upwards, cut off at the top.
        new run(start, len) { low_mask(len).unbounded_shl(start) }
        /// A run of `len` ones from bit `start` upwards, which goes on at bit 0 after the top.
        new wrapping_run(start, len) { low_mask(len).rotate_left(start) };

        /// Whether bit `index` is set. Bits beyond the top are not.
        fn has_bit(x, index: u32) -> bool { x.unbounded_shr(index) & 1 == 1 }
        /// `b` if the word is `a`, and `a` if it is `b`: the xor of all three.
        fn toggle_between(x, a: $W, b: $W) -> $W { x ^ a ^ b }
        /// Whether any byte is 0.
        fn has_zero_byte(x) -> bool { x.wrapping_sub(BYTES) & !x & (BYTES << 7) != 0 }
        /// Whether the word is 0 or a power of two.
        fn has_at_most_one_bit(x) -> bool { clear_lowest_one(x) == 0 }
        /// The least k with 2^k at least the word.
        fn ceil_log2(x) -> u32 { BITS - x.saturating_sub(1).leading_zeros() }

        /// The lowest one alone.
        fn lowest_one_mask(x) -> $W { x & x.wrapping_neg() }
        /// The word without its lowest one.
        fn clear_lowest_one(x) -> $W { x & x.wrapping_sub(1) }
        /// The place of the lowest one.
        fn lowest_one_index(x) -> Option<u32> { lowest_one_mask(x).checked_ilog2() }
        /// A one in the place of the lowest zero.
        fn lowest_zero_mask(x) -> $W { lowest_one_mask(!x) }
        /// The word with its lowest zero set.
        fn set_lowest_zero(x) -> $W { x | x.wrapping_add(1) }
        /// The ones below the lowest zero.
        fn trailing_ones_mask(x) -> $W { trailing_zeros_mask(!x) }
        /// Ones in the places below the lowest one; everywhere for 0.
        fn trailing_zeros_mask(x) -> $W { !x & x.wrapping_sub(1) }
        /// The lowest run of ones alone.
        fn lowest_run(x) -> $W { x & !x.wrapping_add(lowest_one_mask(x)) }
        /// Ones from bit 0 up to and including the lowest one.
        fn up_to_lowest_one(x) -> $W { if x == 0 { 0 } else { x ^ (x - 1) } }
        /// Ones from the lowest one to the top.
        fn up_from_lowest_one(x) -> $W { x | x.wrapping_neg() }

        /// The highest one alone.
        fn highest_one_mask(x) -> $W { x & !(up_to_highest_one(x) >> 1) }
        /// The place of the highest one, which is the floor of the binary logarithm.
        fn highest_one_index(x) -> Option<u32> { x.checked_ilog2() }
        /// A one in the place of the highest zero.
        fn highest_zero_mask(x) -> $W { highest_one_mask(!x) }
        /// The word with its highest zero set.
        fn set_highest_zero(x) -> $W { x | highest_zero_mask(x) }
        /// The ones above the highest zero.
        fn leading_ones_mask(x) -> $W { leading_zeros_mask(!x) }
        /// Ones in the places above the highest one; everywhere for 0.
        fn leading_zeros_mask(x) -> $W { !up_to_highest_one(x) }
        /// Ones from bit 0 up to and including the highest one.
        fn up_to_highest_one(x) -> $W { Word::MAX.unbounded_shr(x.leading_zeros()) }
        /// Ones from the highest one to the top.
        fn up_from_highest_one(x) -> $W { highest_one_mask(x).wrapping_neg() }

        /// How many runs of ones there are.
        fn count_runs(x) -> u32 { (x & !(x << 1)).count_ones() }
        /// How many runs of two or more ones there are.
        fn count_long_runs(x) -> u32 { count_runs(ones_in_runs(x)) }
        /// The ones with no one beside them. Here and below, zeros lie beyond both ends.
        fn isolated_ones(x) -> $W { x & !((x << 1) | (x >> 1)) }
        /// Ones in the places that differ from both neighbours.
        fn isolated_bits(x) -> $W { green(x) & gray(x) }
        /// Ones in the places that differ from either neighbour.
        fn borders(x) -> $W { green(x) | gray(x) }
        /// The ones with a one beside them.
        fn ones_in_runs(x) -> $W { x ^ isolated_ones(x) }
        /// The ones with ones on both sides.
        fn interior_ones(x) -> $W { x & (x << 1) & (x >> 1) }

        /// Swaps neighbouring groups of 2^`level` bits. If two do not fit, nothing changes.
        fn swap_groups(x, level: u32) -> $W {
            if level >= LEVELS {
                return x;
            }
            let (low, size) = (GROUPS[level as usize], 1 << level);
            ((x & low) << size) | ((x >> size) & low)
        }
        /// Swaps bits `i` and `j`, whose places count modulo the word's width.
        fn swap_bits(x, i: u32, j: u32) -> $W {
            let differ = (x.wrapping_shr(i) ^ x.wrapping_shr(j)) & 1;
            x ^ differ.wrapping_shl(i) ^ differ.wrapping_shl(j)
        }
        /// The lowest `width` bits in reverse order, without the others.
        fn reverse_low(x, width: u32) -> $W { x.reverse_bits().unbounded_shr(BITS - clamp(width)) }
        /// From the reversal of j in `width` bits to that of j + 1. After the last comes 0.
        fn next_reversed(x, width: u32) -> $W {
            // The carry runs downwards, as far as the highest zero.
            let mask = low_mask(width);
            (x ^ !(up_to_highest_one(!x & mask) >> 1)) & mask
        }
        /// The lowest `width` bits, rotated towards the top by `by`, without the others.
        fn rotate_low_left(x, by: u32, width: u32) -> $W {
            let (width, mask) = (clamp(width), low_mask(width));
            let Some(by) = by.checked_rem(width) else { return 0 };
            ((x << by) & mask) | (x & mask).unbounded_shr(width - by)
        }
        /// The lowest `width` bits, rotated towards bit 0 by `by`, without the others.
        fn rotate_low_right(x, by: u32, width: u32) -> $W {
            let Some(by) = by.checked_rem(clamp(width)) else { return 0 };
            rotate_low_left(x, clamp(width) - by, width)
        }
        /// The least r for which the word is `other.rotate_right(r)`.
        fn cyclic_match(x, other: $W) -> Option<u32> {
            let mut by = 0;
            while by < BITS && x != other.rotate_right(by) {
                by += 1;
            }
            if by < BITS { Some(by) } else { None }
        }
        /// The least of the word's rotations.
        fn least_rotation(x) -> $W {
            let (mut least, mut by) = (x, 1);
            while by < BITS {
                if x.rotate_right(by) < least {
                    least = x.rotate_right(by);
                }
                by += 1;
            }
            least
        }
        /// Swaps the middle two of every four groups of 2^`level` bits: a step of the zip. If four
        /// do not fit, nothing changes.
        fn butterfly(x, level: u32) -> $W {
            if level >= LEVELS - 1 {
                return x;
            }
            let (second, size) = (!GROUPS[level as usize] & GROUPS[level as usize + 1], 1 << level);
            let differ = (x ^ (x >> size)) & second;
            x ^ differ ^ (differ << size)
        }
        /// Spreads the low half over the even places, and the high half over the odd ones.
        fn zip_bits(x) -> $W {
            let (mut x, mut level) = (x, LEVELS - 1);
            while level > 0 {
                level -= 1;
                x = butterfly(x, level);
            }
            x
        }
        /// Gathers the even places in the low half, and the odd ones in the high half.
        fn unzip_bits(x) -> $W {
            let (mut x, mut level) = (x, 0);
            while level < LEVELS - 1 {
                x = butterfly(x, level);
                level += 1;
            }
            x
        }

        /// The Gray code, `x ^ (x >> 1)`. The codes of successive numbers differ in one bit.
        fn gray(x) -> $W { x ^ (x >> 1) }
        /// The number that has this Gray code: the xor of all shifts to the right.
        fn inverse_gray(x) -> $W {
            let (mut x, mut shift) = (x, 1);
            while shift < BITS {
                x ^= x >> shift;
                shift *= 2;
            }
            x
        }
        /// The green code, `x ^ (x << 1)`: the Gray code's mirror image.
        fn green(x) -> $W { x ^ (x << 1) }
        /// The number that has this green code: the xor of all shifts to the left.
        fn inverse_green(x) -> $W { inverse_gray(x.reverse_bits()).reverse_bits() }
        /// 1 if the number of ones is odd, else 0.
        fn parity(x) -> u32 { x.count_ones() % 2 }
        /// The Gray code of each byte.
        fn bytewise_gray(x) -> $W { x ^ ((x >> 1) & (BYTES * 0x7f)) }
        /// The inverse Gray code of each byte.
        fn bytewise_inverse_gray(x) -> $W {
            let x = bytewise_gray(x);
            let x = x ^ ((x >> 2) & (BYTES * 0x3f));
            x ^ ((x >> 4) & (BYTES * 0x0f))
        }
        /// The parity of each byte, in its lowest bit.
        fn bytewise_parity(x) -> $W { bytewise_inverse_gray(x) & BYTES }
        /// The Golay-Rudin-Shapiro sign: -1 if the number of adjacent pairs of ones is odd, else 1.
        fn grs(x) -> i32 { if parity(x & (x >> 1)) == 1 { -1 } else { 1 } }
        /// How many bits differ from the one above them, with a zero above the top.
        fn sequency(x) -> u32 { gray(x).count_ones() }

        /// The next greater word with as many ones.
        fn next_colex(x) -> Option<$W> {
            // The top of the lowest run moves up, and the rest of that run drops to bit 0.
            match x.checked_add(lowest_one_mask(x)) {
                None | Some(0) => None,
                Some(carried) => Some(carried | (lowest_run(x) >> x.trailing_zeros() >> 1)),
            }
        }
        /// The next smaller word with as many ones.
        fn previous_colex(x) -> Option<$W> {
            match next_colex(!x) {
                Some(complement) => Some(!complement),
                None => None,
            }
        }
        /// The next word with as many ones, in the order in which the Gray code reaches them.
        fn next_minimal_change(x) -> Option<$W> {
            // The ranks of neighbours in this order differ by a power of two.
            let (rank, mut step) = (inverse_gray(x), 2);
            while let (Some(rank), true) = (rank.checked_add(step), step != 0) {
                if sequency(rank) == x.count_ones() {
                    return Some(gray(rank));
                }
                step <<= 1;
            }
            None
        }
        /// The previous word with as many ones, in the order in which the Gray code reaches them.
        fn previous_minimal_change(x) -> Option<$W> {
            let (rank, mut step) = (inverse_gray(x), 2);
            while let (Some(rank), true) = (rank.checked_sub(step), step != 0) {
                if sequency(rank) == x.count_ones() {
                    return Some(gray(rank));
                }
                step <<= 1;
            }
            None
        }
        /// The next greater word whose ones all lie in `mask`, from one that does. After `mask`
        /// comes 0.
        fn next_subset(x, mask: $W) -> $W { x.wrapping_sub(mask) & mask }
        /// The next smaller word whose ones all lie in `mask`, from one that does. After 0 comes
        /// `mask`.
        fn previous_subset(x, mask: $W) -> $W { x.wrapping_sub(1) & mask }
    }};
}
pub(super) use with_functions;
