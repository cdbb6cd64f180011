//! Reversing the digits of each index, and the Haar order, which is made of such reversals.
//!
//! An index is cut into (row, tile, column), with as many bits in the row as in the column. Its
//! reversal is (rev column, rev tile, rev row). So if the rows are listed in reversed order, each
//! tile changes places with the transpose of its partner.

use std::array;

use super::require_power_of_two;
use super::tiles::{SIDE, exchange_tiles};
use crate::toolkit::bits::Bits;
use crate::{Error, Result};

/// Swaps each element with the one whose index has the same bits in reverse. The length must be a
/// power of two. It is its own inverse.
pub fn bit_reverse<T>(data: &mut [T]) -> Result<()> {
    require_power_of_two("bit reversal", data.len())?;
    reverse_bits(data);
    Ok(())
}

/// [`bit_reverse`] for data whose upper half is padding, all alike, which ends up in the odd
/// places. The order within the padding is not kept.
pub fn bit_reverse_padded<T>(data: &mut [T]) -> Result<()> {
    require_power_of_two("bit reversal", data.len())?;
    let half = data.len() / 2;
    reverse_bits(&mut data[..half]);
    (1..half).rev().for_each(|k| data.swap(k, 2 * k));
    Ok(())
}

/// Bit reversal of a length that is 0 or a power of two.
pub(super) fn reverse_bits<T>(data: &mut [T]) {
    let Some(width) = data.len().checked_ilog2() else { return };
    let Some(tile_bits) = width.checked_sub(2 * SIDE.ilog2()) else {
        return reverse_bits_singly(data);
    };
    let rows = array::from_fn(|row| row.reverse_low(width));
    exchange_tiles(data, &rows, tile_pairs(tile_bits));
}

fn reverse_bits_singly<T>(data: &mut [T]) {
    for k in 1..data.len() {
        let partner = k.reverse_low(data.len().ilog2());
        if k < partner {
            data.swap(k, partner);
        }
    }
}

/// The starts of each tile and its partner, once. The number of a tile is cut into (rev x, middle,
/// z); while the middle is fixed, both stay within a few pages of each row.
fn tile_pairs(bits: u32) -> impl Iterator<Item = [usize; 2]> {
    /// Sixteen tiles of doubles are half a page wide, and all their pages fit in the TLB.
    const GROUP_BITS: u32 = 4;
    let ends = GROUP_BITS.min(bits / 2);
    let middles = (0..1_usize << (bits - 2 * ends)).map(move |middle| middle << ends);
    middles.filter(move |&middle| middle <= middle.reverse_low(bits)).flat_map(move |middle| {
        let symmetric = middle == middle.reverse_low(bits);
        (0..1_usize << (2 * ends)).filter_map(move |step| {
            let (x, z) = (step >> ends, step % (1 << ends));
            let tile = x.reverse_low(bits) | middle | z;
            (!symmetric || x <= z).then(|| [tile * SIDE, tile.reverse_low(bits) * SIDE])
        })
    })
}

/// Swaps each element with the one whose index has the same digits in reverse, in base `radix`.
/// The length must be a power of `radix`. It is its own inverse.
///
/// ```
/// let mut data = [0, 1, 2, 3, 4, 5, 6, 7, 8];
/// radixon::toolkit::permute::digit_reverse(&mut data, 3)?;
/// assert_eq!(data, [0, 3, 6, 1, 4, 7, 2, 5, 8]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn digit_reverse<T>(data: &mut [T], radix: usize) -> Result<()> {
    let len = data.len();
    let Some(count) = len.checked_ilog(radix).filter(|&count| radix.pow(count) == len) else {
        return Err(Error::Invalid(format!(
            "digit reversal needs a radix of 2 or more, and a length that is a power of it, \
             not radix {radix} and length {len}"
        )));
    };
    if radix == 2 {
        return bit_reverse(data);
    }
    // The partner counts with its digits in reverse: the carry runs from the greatest weight down.
    let mut weights = [0; usize::BITS as usize];
    (0..count).for_each(|digit| weights[digit as usize] = radix.pow(count - 1 - digit));
    let mut partner = 0;
    for k in 1..len {
        for weight in weights {
            if partner < (radix - 1) * weight {
                partner += weight;
                break;
            }
            partner -= (radix - 1) * weight;
        }
        if k < partner {
            data.swap(k, partner);
        }
    }
    Ok(())
}

/// Takes Haar coefficients from the order of the in-place transform to the standard order, coarsest
/// first. The length must be a power of two.
///
/// ```
/// let mut data = [0, 1, 2, 3, 4, 5, 6, 7];
/// radixon::toolkit::permute::haar(&mut data)?;
/// assert_eq!(data, [0, 4, 2, 6, 1, 3, 5, 7]);
/// # Ok::<(), radixon::Error>(())
/// ```
pub fn haar<T>(data: &mut [T]) -> Result<()> {
    require_power_of_two("the Haar permutation", data.len())?;
    reverse_bits(data);
    reverse_each_scale(data);
    Ok(())
}

/// Undoes [`haar`]. The length must be a power of two.
pub fn inverse_haar<T>(data: &mut [T]) -> Result<()> {
    require_power_of_two("the Haar permutation", data.len())?;
    reverse_each_scale(data);
    reverse_bits(data);
    Ok(())
}

fn reverse_each_scale<T>(data: &mut [T]) {
    (1..data.len().ilog2()).for_each(|scale| reverse_bits(&mut data[1 << scale..2 << scale]));
}
