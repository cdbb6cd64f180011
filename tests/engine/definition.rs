//! What the results should be, in double-double arithmetic.
//!
//! The sums of the definitions take too long at large sizes. There a textbook radix-2 transform
//! and Bluestein's identity stand in for them, and the tests at the end hold those to the sums.

use radixon::Mode;

use crate::support::{Random, sampled, widen};
use crate::wide::Wide;

/// e^(-2πi·k/n) for each k below n, as products from two short tables.
pub fn roots(n: usize) -> Vec<Wide> {
    let step = n.isqrt();
    let fine: Vec<_> = (0..step).map(|k| Wide::root(k, n)).collect();
    let coarse = (0..n).step_by(step).map(|k| Wide::root(k, n));
    coarse.flat_map(|high| fine.iter().map(move |&low| high * low)).take(n).collect()
}

/// X[k] = Σ x[j]·w^(jk).
fn bin(x: &[Wide], roots: &[Wide], k: usize) -> Wide {
    x.iter().enumerate().fold(Wide::default(), |sum, (j, &x)| sum + x * roots[j * k % roots.len()])
}

/// c[t] = Σ a[j]·b[t-j].
fn linear_by_sums(a: &[Wide], b: &[Wide]) -> Vec<Wide> {
    let mut c = vec![Wide::default(); a.len() + b.len() - 1];
    for (j, &a) in a.iter().enumerate() {
        for (c, &b) in c[j..].iter_mut().zip(b) {
            *c = *c + a * b;
        }
    }
    c
}

/// The DFT of `x` padded with zeros to the number of `roots`, a power of two.
fn radix2(x: &[Wide], roots: &[Wide]) -> Vec<Wide> {
    let n = roots.len();
    let reversed = |j: usize| j.reverse_bits().checked_shr(usize::BITS - n.ilog2()).unwrap_or(0);
    let mut x: Vec<_> = (0..n).map(|j| x.get(reversed(j)).copied().unwrap_or_default()).collect();
    for half in (0..n.ilog2()).map(|level| 1 << level) {
        let twiddles: Vec<_> = roots[..n / 2].iter().step_by(n / 2 / half).copied().collect();
        for block in x.chunks_mut(2 * half) {
            for (k, &w) in twiddles.iter().enumerate() {
                let (even, odd) = (block[k], block[half + k]);
                let odd = if k == 0 { odd } else { odd * w };
                (block[k], block[half + k]) = (even + odd, even - odd);
            }
        }
    }
    x
}

/// The first `len` values of the cyclic convolution of `x` with the sequence that has `spectrum`.
fn filter(x: &[Wide], spectrum: &[Wide], roots: &[Wide], len: usize) -> Vec<Wide> {
    let product: Vec<_> = radix2(x, roots).iter().zip(spectrum).map(|(&x, &h)| x * h).collect();
    let (twice, n) = (radix2(&product, roots), roots.len());
    (0..len).map(|t| twice[(n - t) % n].over(n)).collect()
}

fn linear_by_transforms(a: &[Wide], b: &[Wide]) -> Vec<Wide> {
    let len = a.len() + b.len() - 1;
    let roots = roots(len.next_power_of_two());
    filter(a, &radix2(b, &roots), &roots, len)
}

/// The linear convolution.
pub fn linear(a: &[Wide], b: &[Wide]) -> Vec<Wide> {
    if a.len().min(b.len()) <= 40 { linear_by_sums(a, b) } else { linear_by_transforms(a, b) }
}

/// The unscaled forward DFT of each stretch of `n` values.
pub fn dft(x: &[Wide], n: usize) -> Vec<Wide> {
    if n.is_power_of_two() {
        let roots = roots(n);
        return x.chunks(n).flat_map(|x| radix2(x, &roots)).collect();
    }
    // jk = (j² + k² - (k-j)²)/2 makes the sum a convolution with a chirp.
    let (halves, roots) = (roots(2 * n), roots((2 * n).next_power_of_two()));
    let chirp: Vec<_> = (0..n).map(|j| halves[j * j % (2 * n)]).collect();
    let lag = |j: usize| chirp.get(j.min(roots.len() - j)).map_or(Wide::default(), |w| w.conj());
    let spectrum = radix2(&(0..roots.len()).map(lag).collect::<Vec<_>>(), &roots);
    let weigh = |x: &[Wide]| x.iter().zip(&chirp).map(|(&x, &w)| x * w).collect::<Vec<_>>();
    x.chunks(n).flat_map(|x| weigh(&filter(&weigh(x), &spectrum, &roots, n))).collect()
}

/// Replaces each line along one axis of a C-order array (or of a batch of them) by `new_len` values.
/// `map` takes and gives all lines, one after the other.
pub fn along(
    x: &[Wide],
    shape: &[usize],
    axis: usize,
    new_len: usize,
    map: impl FnOnce(&[Wide]) -> Vec<Wide>,
) -> Vec<Wide> {
    let inner: usize = shape[axis + 1..].iter().product();
    // Transposes each block of `rows` × `columns`.
    let turn = |x: &[Wide], rows: usize, columns: usize| -> Vec<Wide> {
        let turned = |block: &[Wide]| -> Vec<Wide> {
            (0..block.len()).map(|at| block[at % rows * columns + at / rows]).collect()
        };
        x.chunks(rows * columns).flat_map(turned).collect()
    };
    turn(&map(&turn(x, shape[axis], inner)), inner, new_len)
}

/// Makes each line along one axis anew, from the old line and a position.
pub fn remap(
    x: &[Wide],
    shape: &[usize],
    axis: usize,
    new_len: usize,
    value: impl Fn(&[Wide], usize) -> Wide,
) -> Vec<Wide> {
    let value = &value;
    along(x, shape, axis, new_len, |lines| {
        let lines = lines.chunks(shape[axis]);
        lines.flat_map(|line| (0..new_len).map(move |at| value(line, at))).collect()
    })
}

/// The unscaled forward DFT over some axes.
pub fn dft_axes(x: &[Wide], shape: &[usize], axes: &[usize]) -> Vec<Wide> {
    axes.iter().fold(x.to_vec(), |x, &axis| {
        along(&x, shape, axis, shape[axis], |lines| dft(lines, shape[axis]))
    })
}

/// x[-j] along some axes, which turns a forward DFT into the unscaled inverse one.
pub fn mirror(x: &[Wide], shape: &[usize], axes: &[usize]) -> Vec<Wide> {
    axes.iter().fold(x.to_vec(), |x, &axis| {
        let n = shape[axis];
        remap(&x, shape, axis, n, |line, k| line[(n - k) % n])
    })
}

/// An array and its shape.
pub type Array<'a> = (&'a [Wide], &'a [usize]);

/// The convolution or correlation over all axes, and its shape.
pub fn product(a: Array, b: Array, mode: Mode, correlate: bool) -> (Vec<Wide>, Vec<usize>) {
    let mut shape: Vec<_> = a.1.iter().zip(b.1).map(|(a, b)| a + b - 1).collect();
    // With every row as long as the result's, the arrays convolve as flat sequences.
    let spread = |x: Vec<Wide>, own: &[usize]| {
        (1..shape.len()).fold(x, |x, axis| {
            let now = [&shape[..axis], &own[axis..]].concat();
            remap(&x, &now, axis, shape[axis], |line, at| line.get(at).copied().unwrap_or_default())
        })
    };
    let kernel =
        if correlate { b.0.iter().rev().map(|b| b.conj()).collect() } else { b.0.to_vec() };
    let mut c = linear(&spread(a.0.to_vec(), a.1), &spread(kernel, b.1));
    c.truncate(shape.iter().product());

    for (axis, (&a_len, &b_len)) in a.1.iter().zip(b.1).enumerate() {
        let (short, long) = (a_len.min(b_len), a_len.max(b_len));
        // The position of t = 0 in the full result.
        let origin = if correlate { b_len - 1 } else { 0 };
        let (start, len) = match mode {
            Mode::Full => (0, shape[axis]),
            Mode::Same => ((b_len - 1) / 2, a_len),
            Mode::Valid => (short - 1, long - short + 1),
            _ => (origin, long),
        };
        c = remap(&c, &shape, axis, len, |line, t| {
            let get =
                |at: Option<usize>| at.and_then(|at| line.get(at).copied()).unwrap_or_default();
            let at = start + t;
            let wrapped = get(Some(at + long)) + get(at.checked_sub(long));
            match mode {
                Mode::Cyclic => get(Some(at)) + wrapped,
                Mode::Negacyclic => get(Some(at)) - wrapped,
                _ => line[at],
            }
        });
        shape[axis] = len;
    }
    (c, shape)
}

fn noise(n: usize) -> Vec<Wide> {
    widen(&Random::new(n).samples::<radixon::Complex<f64>>(n))
}

#[test]
fn the_fast_transform_is_the_sum() {
    for n in (1..=512).chain([4096, 10_007, 1 << 16]).filter(|&n| !sampled() || n <= 20) {
        let (x, roots) = (noise(n), roots(n));
        let fast = dft(&x, n);
        for k in (0..n).step_by(if n <= 512 { 1 } else { n / 16 + 1 }) {
            assert!((fast[k] - bin(&x, &roots, k)).power() < 1e-52, "bin {k} of {n}");
        }
    }
}

#[test]
fn the_fast_convolution_is_the_sum() {
    for (a, b) in [(1, 1), (41, 41), (64, 65), (300, 77)] {
        let (a, b) = (noise(a), noise(b));
        let (fast, sums) = (linear_by_transforms(&a, &b), linear_by_sums(&a, &b));
        assert_eq!(fast.len(), sums.len());
        assert!(fast.iter().zip(sums).all(|(&fast, sum)| (fast - sum).power() < 1e-52));
    }
}
