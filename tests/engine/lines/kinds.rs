//! Each transform of reals to reals, with its definition and its error bound.

use radixon::{DctType, Float, HaarOrder, Planner, RealTransform, Result, SlantOrder, WalshOrder};

use crate::definition::{dft, roots};
use crate::support::bound;
use crate::wide::Wide;

pub const TYPES: [DctType; 4] = [DctType::I, DctType::II, DctType::III, DctType::IV];
pub const ORDERS: [WalshOrder; 5] = [
    WalshOrder::Natural,
    WalshOrder::Paley,
    WalshOrder::Sequency,
    WalshOrder::Gray,
    WalshOrder::Hartley,
];

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Hartley,
    Cosine(DctType),
    Sine(DctType),
    Walsh(WalshOrder),
    Slant(SlantOrder),
    Haar(HaarOrder),
}

impl Kind {
    pub fn all() -> impl Iterator<Item = Self> {
        let slants = [SlantOrder::Natural, SlantOrder::Sequency].map(Self::Slant);
        let haars = [HaarOrder::Standard, HaarOrder::InPlace].map(Self::Haar);
        let waves =
            [Self::Hartley].into_iter().chain(TYPES.map(Self::Cosine)).chain(TYPES.map(Self::Sine));
        waves.chain(ORDERS.map(Self::Walsh)).chain(slants).chain(haars)
    }

    pub fn is_dyadic(self) -> bool {
        matches!(self, Self::Walsh(_) | Self::Slant(_) | Self::Haar(_))
    }

    pub fn takes(self, n: usize) -> bool {
        match self {
            Self::Cosine(DctType::I) => n > 1,
            _ => n.is_power_of_two() || !self.is_dyadic(),
        }
    }

    pub fn plan<T: Float>(
        self,
        planner: &Planner,
        shape: &[usize],
        axes: &[usize],
    ) -> Result<RealTransform<T>> {
        match self {
            Self::Hartley => planner.hartley_axes(shape, axes),
            Self::Cosine(kind) => planner.dct_axes(shape, axes, kind),
            Self::Sine(kind) => planner.dst_axes(shape, axes, kind),
            Self::Walsh(order) => planner.walsh_axes(shape, axes, order),
            Self::Slant(order) => planner.slant_axes(shape, axes, order),
            Self::Haar(order) => planner.haar_axes(shape, axes, order),
        }
    }

    /// The bound of the Fourier transform that it is a part of.
    pub fn bound(self, n: usize) -> f64 {
        bound(match self {
            Self::Cosine(DctType::I) => 2 * (n - 1),
            Self::Sine(DctType::I) => 2 * (n + 1),
            Self::Cosine(DctType::IV) | Self::Sine(DctType::IV) => 8 * n,
            Self::Cosine(_) | Self::Sine(_) => 4 * n,
            _ => n,
        })
    }

    /// The unscaled transform of each stretch of `n` values.
    pub fn definition(self, x: &[Wide], n: usize) -> Vec<Wide> {
        let each = |line: &dyn Fn(&[Wide]) -> Vec<Wide>| x.chunks(n).flat_map(line).collect();
        let pick = |y: Vec<Wide>, row: &dyn Fn(usize) -> usize| (0..n).map(|k| y[row(k)]).collect();
        match self {
            Self::Hartley => dft(x, n).into_iter().map(|z| real(z * Wide::new(1.0, 1.0))).collect(),
            Self::Cosine(kind) => waves(x, n, kind, false),
            Self::Sine(kind) => waves(x, n, kind, true),
            Self::Walsh(order) => each(&|x| walsh(x, order)),
            Self::Slant(SlantOrder::Natural) => each(&slant),
            Self::Slant(_) => each(&|x| pick(slant(x), &|k| reverse(k ^ k >> 1, n))),
            Self::Haar(HaarOrder::Standard) => each(&haar),
            Self::Haar(_) => each(&|x| {
                pick(haar(x), &|k| if k == 0 { 0 } else { (n + k) >> (k.trailing_zeros() + 1) })
            }),
        }
    }
}

fn real(z: Wide) -> Wide {
    (z + z.conj()).over(2)
}

fn reverse(k: usize, n: usize) -> usize {
    k.reverse_bits().checked_shr(usize::BITS - n.ilog2()).unwrap_or(0)
}

/// 2 Σ x[j]·cos or sin(π(j + a/2)(k + b/2)/m), with the end points that SciPy halves.
fn waves(x: &[Wide], n: usize, kind: DctType, sine: bool) -> Vec<Wide> {
    let whole = if sine { 2 } else { 0 };
    let (a, b, m) = match kind {
        DctType::I => (whole, whole, n + whole - 1),
        DctType::II => (1, whole, n),
        DctType::III => (whole, 1, n),
        _ => (1, 1, n),
    };
    let roots = roots(8 * m);
    let term = |line: &[Wide], j: usize| {
        let halved = if (2 * j + a).is_multiple_of(2 * m) { 2 } else { 1 };
        line.get(j).map_or(Wide::default(), |x| x.over(halved) * roots[2 * j * b % (8 * m)])
    };
    let padded: Vec<_> = x.chunks(n).flat_map(|line| (0..2 * m).map(|j| term(line, j))).collect();
    let part = if sine { Wide::new(0.0, 2.0) } else { Wide::new(2.0, 0.0) };
    let result = |sums: &[Wide], k: usize| real(sums[k] * roots[a * (2 * k + b) % (8 * m)] * part);
    dft(&padded, 2 * m).chunks(2 * m).flat_map(|sums| (0..n).map(|k| result(sums, k))).collect()
}

/// The Kronecker power of [1 1; 1 -1].
fn kronecker(x: &[Wide]) -> Vec<Wide> {
    let mut y = x.to_vec();
    for half in (0..x.len().ilog2()).map(|bit| 1 << bit) {
        for j in (0..x.len()).filter(|j| j & half == 0) {
            (y[j], y[j + half]) = (y[j] + y[j + half], y[j] - y[j + half]);
        }
    }
    y
}

pub fn walsh(x: &[Wide], order: WalshOrder) -> Vec<Wide> {
    let n = x.len();
    if order == WalshOrder::Gray {
        let mut moved = x.to_vec();
        (0..n).for_each(|k| moved[k ^ k >> 1] = x[k]);
        let signed = |(j, y): (usize, Wide)| {
            if (j & j >> 1).count_ones() % 2 == 1 { Wide::default() - y } else { y }
        };
        return (0_usize..).zip(kronecker(&moved)).map(signed).collect();
    }
    let sequency = |k: usize| reverse(k ^ k >> 1, n);
    let row = |k| match order {
        WalshOrder::Natural => k,
        WalshOrder::Paley => reverse(k, n),
        WalshOrder::Sequency => sequency(k),
        _ => sequency(if 2 * k < n { 2 * k } else { 2 * (n - k) - 1 }),
    };
    let y = kronecker(x);
    (0..n).map(|k| y[row(k)]).collect()
}

fn slant(x: &[Wide]) -> Vec<Wide> {
    let mut y = kronecker(x);
    for m in (2..=x.len().ilog2()).map(|bits| 1 << (bits - 2)) {
        let (square, whole) = (4 * m * m, 16 * m * m - 1);
        let [a, b] =
            [3 * square, square - 1].map(|part| Wide::sqrt(part) * Wide::sqrt(whole).over(whole));
        for j in (m..x.len()).step_by(4 * m) {
            (y[j], y[j + m]) = (a * y[j] - b * y[j + m], b * y[j] + a * y[j + m]);
        }
    }
    y
}

fn haar(x: &[Wide]) -> Vec<Wide> {
    let sum = |x: &[Wide]| x.iter().fold(Wide::default(), |sum, &x| sum + x);
    let blocks = (0..x.len().ilog2()).flat_map(|level| x.chunks(x.len() >> level));
    let details =
        blocks.map(|block| sum(&block[..block.len() / 2]) - sum(&block[block.len() / 2..]));
    [sum(x)].into_iter().chain(details).collect()
}
