//! The step that bit reversal and square transposition share: two square tiles change places, and
//! each is transposed.
//!
//! ```text
//! data[a + rows[i] + j]  <->  data[b + rows[j] + i]
//! ```
//!
//! Rows that lie a power of two apart compete for the same few sets of every cache. So tiles are
//! small, each line is finished in one visit, and the next pair is prefetched meanwhile.

use super::prefetch_all;

/// The side of a tile. Longer rows suit the memory, but more of them evict each other.
pub(super) const SIDE: usize = 16;

/// The side of the part that is done at once: as many rows as the first cache has ways.
const PATCH: usize = 8;

/// Exchanges each pair of tiles, given by their starts. A tile may be paired with itself.
#[inline]
pub(super) fn exchange_tiles<T>(
    data: &mut [T],
    rows: &[usize; SIDE],
    pairs: impl Iterator<Item = [usize; 2]>,
) {
    let mut pairs = pairs.peekable();
    while let Some([a, b]) = pairs.next() {
        if a == b {
            for i in 0..SIDE {
                (0..i).for_each(|j| data.swap(a + rows[i] + j, a + rows[j] + i));
            }
        } else {
            exchange(data, rows, [a, b], *pairs.peek().unwrap_or(&[a, b]));
        }
    }
}

#[inline]
fn exchange<T>(data: &mut [T], rows: &[usize; SIDE], [a, b]: [usize; 2], next: [usize; 2]) {
    const ACROSS: usize = SIDE / PATCH;
    for (patch, share) in rows.chunks_exact(PATCH / ACROSS).enumerate() {
        for row in share {
            for start in next {
                prefetch_all(data.as_ptr().wrapping_add(start + row).cast::<[T; SIDE]>());
            }
        }
        // Two rows at a time halve the visits to each line of the other tile.
        let (top, left) = (patch / ACROSS * PATCH, patch % ACROSS * PATCH);
        for i in (top..top + PATCH).step_by(2) {
            let (upper, lower) = (a + rows[i] + left, a + rows[i + 1] + left);
            for j in 0..PATCH {
                let other = b + rows[left + j] + i;
                data.swap(upper + j, other);
                data.swap(lower + j, other + 1);
            }
        }
    }
}
