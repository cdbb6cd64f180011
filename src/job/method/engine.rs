//! The engine's plans as jobs use them, and bounds on their memory that hold before they are made.

use super::{Inner, Means};
use crate::convolution::{Design, Window};
use crate::kernel::RING_WIDTH;
use crate::planner::{Model, sweep};
use crate::strategy::{Node, Workers};
use crate::{
    Complex, Convolution, ConvolutionNd, FftNd, Float, Mode, Norm, Planner, RealFftNd, Result,
    Sample,
};

/// A table of the roots of unity of an order.
pub fn roots_bytes(order: usize) -> usize {
    40 * (order.isqrt() + 8)
}

/// A product of `len` points with its tables, and so many padded buffers.
pub fn product_bytes<T: Float>(len: usize, buffers: usize) -> usize {
    let bytes = len * size_of::<Complex<T>>();
    buffers * (bytes + bytes / 16)
        + bytes / 4
        + len / 2
        + bytes.min(256 << 10)
        + roots_bytes(4 * len)
}

/// Complex transforms of rows of `len`.
pub fn fft_bytes<T: Float>(len: usize, means: &Means) -> usize {
    fn of<T: Float>(node: &Node, threads: usize) -> usize {
        let (len, size) = (node.len(), size_of::<Complex<T>>());
        // Threads either share one transform, or have the scratch for one each.
        let copies = if Workers::worth_sharing::<Complex<T>>(len) { 1 } else { threads };
        match node {
            Node::Narrow(inner) => of::<T>(inner, threads),
            Node::Rader(inner) => of::<T>(inner, threads) + len * ((1 + threads) * size + 8),
            Node::Bluestein(_, radices) => {
                len * size
                    + product_bytes::<T>(RING_WIDTH * radices.iter().product::<usize>(), 1 + copies)
            }
            Node::Matrix { columns, rows, panels, .. } => {
                let [first, second] =
                    [columns, rows].map(|radices| radices.iter().product::<usize>());
                let sweeps = columns_bytes(first, 64 * panels[0], threads)
                    + columns_bytes(second, 64 * panels[1], threads);
                copies * len * size + sweeps + 512 * (first + second) + len * size / 8
            }
            _ => len * size * (6 + 5 * threads) / 4,
        }
    }
    means
        .planner
        .recipe::<T>(len)
        .map_or(usize::MAX >> 8, |recipe| of::<T>(&recipe.0, means.planner.threads()))
}

/// Transforms of columns of `len`, in panels that are `panel` bytes wide.
pub fn columns_bytes(len: usize, panel: usize, threads: usize) -> usize {
    len.saturating_mul(threads * (panel + panel / 8) + 56) + 4096 * threads
}

fn axis_bytes<T: Float>(len: usize, width: usize, means: &Means) -> usize {
    let (size, threads) = (size_of::<Complex<T>>(), means.planner.threads());
    let kernels =
        means.planner.kernels::<T>().ok().and_then(|all| all.widths().find(|k| k.lanes <= width));
    match kernels
        .filter(|_| width > 1)
        .and_then(|kernels| Some((kernels.lanes, sweep(kernels, len, width)?.1)))
    {
        Some((lanes, lines)) => {
            columns_bytes(len, (64 * lines).min(width.next_multiple_of(lanes) * size), threads)
        }
        None if width == 1 => fft_bytes::<T>(len, means),
        None => fft_bytes::<T>(len, means) + len * width * size,
    }
}

/// A transform in memory along some axes: of complex data in place, or between that and real data.
pub enum Transformer<T: Float> {
    Complex(FftNd<T>),
    Real(RealFftNd<T>),
}

impl<T: Float> Transformer<T> {
    pub fn bytes(shape: &[usize], axes: &[usize], real: bool, means: &Means) -> usize {
        let (size, mut shape, mut axes) = (size_of::<Complex<T>>(), shape.to_vec(), axes.to_vec());
        let width = |shape: &[usize], axis: usize| shape[axis + 1..].iter().product::<usize>();
        // Threads may have a scratch of up to 2 MiB each, for small blocks of their own.
        let all = shape.iter().product::<usize>() * size;
        let mut bytes =
            if shape.len() > 2 { means.planner.threads() * all.min(2 << 20) } else { 0 };
        if let Some(halved) = axes.pop_if(|_| real) {
            let (len, width) = (shape[halved], width(&shape, halved));
            bytes += match len % 2 {
                0 => fft_bytes::<T>(len / 2, means) + len / 4 * size,
                _ => fft_bytes::<T>(len, means) + len * size * means.planner.threads(),
            };
            // Copies: of both ends if they must be transposed, and of the spectrum on the way back.
            shape[halved] = len / 2 + 1;
            bytes += if width > 1 { (len + 1) * width * size } else { 0 };
            bytes += if axes.is_empty() { 0 } else { shape.iter().product::<usize>() * size };
        }
        let others =
            axes.iter().map(|&axis| axis_bytes::<T>(shape[axis], width(&shape, axis), means));
        others.fold(bytes, usize::saturating_add)
    }

    pub fn new(
        shape: &[usize],
        axes: &[usize],
        real: bool,
        norm: Norm,
        planner: &Planner,
    ) -> Result<Self> {
        Ok(match real {
            true => Self::Real(planner.real_fft_axes(shape, axes)?.with_norm(norm)),
            false => Self::Complex(planner.fft_axes(shape, axes)?.with_norm(norm)),
        })
    }

    pub fn run(
        &mut self,
        spectrum: &mut [Complex<T>],
        reals: &mut [T],
        inverse: bool,
    ) -> Result<()> {
        match (self, inverse) {
            (Self::Complex(plan), false) => plan.forward(spectrum),
            (Self::Complex(plan), true) => plan.inverse(spectrum),
            (Self::Real(plan), false) => plan.forward_into(reals, spectrum),
            (Self::Real(plan), true) => plan.inverse_into(spectrum, reals),
        }
    }
}

/// A convolution in memory, before its plan is made.
pub struct Pairing {
    pub a: Vec<usize>,
    pub b: Vec<usize>,
    pub mode: Mode,
    pub correlate: bool,
}

pub enum Convolver<S: Sample> {
    Line(Convolution<S>),
    Array(ConvolutionNd<S>),
}

impl Pairing {
    /// The bytes of its plan, and the cycles of one run.
    pub fn needs<S: Sample>(&self, method: Inner, planner: &Planner) -> Result<(usize, f64)> {
        let (planner, size) = (planner.clone().with_method(method.into()), size_of::<S>());
        let flipped = if self.correlate { self.b.iter().product() } else { 0 };
        if let ([a], [b]) = (&self.a[..], &self.b[..]) {
            let window = Window::new(*a, *b, self.mode, self.correlate);
            let design = Design::best::<S>(&planner, *a.max(b), *a.min(b), window)?;
            let folded = if window.wraps() { window.full } else { 0 };
            return Ok((design.bytes + (flipped + folded) * size, design.cost));
        }
        // The inputs are spread out to the strides of the full result.
        let full: Vec<usize> = self.a.iter().zip(&self.b).map(|(a, b)| a + b - 1).collect();
        let spread = |shape: &[usize]| {
            shape.iter().zip(&full).fold(0, |last, (len, full)| last * full + len - 1) + 1
        };
        let (a, b, full) = (spread(&self.a), spread(&self.b), full.iter().product::<usize>());
        let [rows_a, rows_b] =
            [&self.a, &self.b].map(|shape| shape[..shape.len() - 1].iter().product::<usize>());
        let (bytes, cycles) =
            ((full + flipped) * size + 8 * (rows_a + rows_b), (full * size) as f64);
        if method == Inner::Direct {
            let padded =
                |rows: usize, shape: &[usize]| (rows * (shape[shape.len() - 1] + 16)) as f64;
            let terms = padded(rows_a, &self.a) * padded(rows_b, &self.b);
            return Ok((
                bytes,
                cycles + Model::new(planner.kernels::<S::Real>()?).fir(terms, S::IS_COMPLEX),
            ));
        }
        let design =
            Design::best::<S>(&planner, a.max(b), a.min(b), Window::new(a, b, Mode::Full, false))?;
        Ok((bytes + (a + b) * size + design.bytes, 2.0 * cycles + design.cost))
    }

    pub fn plan<S: Sample>(&self, method: Inner, planner: &Planner) -> Result<Convolver<S>> {
        let (planner, mode) = (planner.clone().with_method(method.into()), self.mode);
        match (&self.a[..], &self.b[..], self.correlate) {
            (&[a], &[b], false) => planner.convolution(a, b, mode).map(Convolver::Line),
            (&[a], &[b], true) => planner.correlation(a, b, mode).map(Convolver::Line),
            (a, b, false) => planner.convolution_nd(a, b, mode).map(Convolver::Array),
            (a, b, true) => planner.correlation_nd(a, b, mode).map(Convolver::Array),
        }
    }
}

impl<S: Sample> Convolver<S> {
    pub fn run(&mut self, a: &[S], b: &[S], output: &mut [S]) -> Result<()> {
        match self {
            Self::Line(plan) => plan.run(a, b, output),
            Self::Array(plan) => plan.run(a, b, output),
        }
    }
}

impl From<Inner> for crate::Method {
    fn from(method: Inner) -> Self {
        match method {
            Inner::Direct => Self::Direct,
            Inner::Overlap => Self::Overlap,
            Inner::Fft => Self::Fft,
        }
    }
}
