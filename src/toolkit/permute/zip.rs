//! Interleaving the halves of a slice, in O(n) swaps for any length.
//!
//! For a power of two that is the transposition of two rows, by bit reversals. Any other length
//! has its longest such part split off by a rotation:
//!
//! ```text
//! [ a1 a2 | b1 b2 ]  ->  [ a1 b1 ] [ a2 b2 ]
//! ```

use super::reversal::reverse_bits;

/// Spreads the low half over the even places, and the high half over the odd ones. Of an odd
/// length, the low half is the longer.
///
/// ```
/// let mut data = [0, 1, 2, 3, 4, 5, 6];
/// radixon::toolkit::permute::zip(&mut data);
/// assert_eq!(data, [0, 4, 1, 5, 2, 6, 3]);
/// ```
pub fn zip<T>(data: &mut [T]) {
    let Some((pairs, low)) = split(data.len()) else { return };
    data[pairs..low + pairs].rotate_right(pairs);
    let (head, tail) = data.split_at_mut(2 * pairs);
    head.chunks_exact_mut(pairs).for_each(reverse_bits);
    reverse_bits(head);
    zip(tail);
}

/// Undoes [`zip`]: the elements in even places, then those in odd places.
pub fn unzip<T>(data: &mut [T]) {
    let Some((pairs, low)) = split(data.len()) else { return };
    let (head, tail) = data.split_at_mut(2 * pairs);
    unzip(tail);
    reverse_bits(head);
    head.chunks_exact_mut(pairs).for_each(reverse_bits);
    data[pairs..low + pairs].rotate_left(pairs);
}

/// Undoes [`unzip_rev`]: as [`zip`], with the high half taken backwards.
pub fn zip_rev<T>(data: &mut [T]) {
    reverse_high_half(data);
    zip(data);
}

/// The elements in even places, then those in odd places backwards, as a cosine transform
/// needs them.
pub fn unzip_rev<T>(data: &mut [T]) {
    unzip(data);
    reverse_high_half(data);
}

/// The greatest power of two of pairs that there are, and the length of the low half.
fn split(len: usize) -> Option<(usize, usize)> {
    Some((1 << (len / 2).checked_ilog2()?, len.div_ceil(2)))
}

fn reverse_high_half<T>(data: &mut [T]) {
    let low = data.len().div_ceil(2);
    data[low..].reverse();
}
