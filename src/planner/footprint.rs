//! Bounds on the bytes that plans allocate, tables and scratch together, which hold before the
//! plans are made. Jobs choose their methods by them, so a change to what a strategy allocates
//! must be followed here; `cli/tests/tool/large.rs` holds the resident size of real runs to them.

use super::{Model, sweep};
use crate::convolution::{Design, Window};
use crate::kernel::RING_WIDTH;
use crate::strategy::{Node, Workers};
use crate::{Complex, Float, Method, Mode, Planner, Result, Sample};

/// A table of the roots of unity of an order.
pub(crate) fn roots(order: usize) -> usize {
    40 * (order.isqrt() + 8)
}

/// A product of `len` points with its tables, and so many padded buffers.
pub(crate) fn product<T: Float>(len: usize, buffers: usize) -> usize {
    let bytes = len * size_of::<Complex<T>>();
    buffers * (bytes + bytes / 16) + bytes / 4 + len / 2 + bytes.min(256 << 10) + roots(4 * len)
}

/// Transforms of columns of `len`, in panels that are `panel` bytes wide.
pub(crate) fn columns(len: usize, panel: usize, threads: usize) -> usize {
    len.saturating_mul(threads * (panel + panel / 8) + 56) + 4096 * threads
}

/// Complex transforms of rows of `len`.
pub(crate) fn fft<T: Float>(planner: &Planner, len: usize) -> usize {
    planner
        .recipe::<T>(len)
        .map_or(usize::MAX >> 8, |recipe| node::<T>(&recipe.0, planner.threads()))
}

fn node<T: Float>(recipe: &Node, threads: usize) -> usize {
    let (len, size) = (recipe.len(), size_of::<Complex<T>>());
    // Threads either share one transform, or have the scratch for one each.
    let copies = if Workers::worth_sharing::<Complex<T>>(len) { 1 } else { threads };
    match recipe {
        Node::Narrow(inner) => node::<T>(inner, threads),
        Node::Rader(inner) => node::<T>(inner, threads) + len * ((1 + threads) * size + 8),
        Node::Bluestein(_, radices) => {
            len * size + product::<T>(RING_WIDTH * radices.iter().product::<usize>(), 1 + copies)
        }
        Node::Matrix { columns: down, rows, panels, .. } => {
            let [first, second] = [down, rows].map(|radices| radices.iter().product::<usize>());
            let sweeps =
                columns(first, 64 * panels[0], threads) + columns(second, 64 * panels[1], threads);
            copies * len * size + sweeps + 512 * (first + second) + len * size / 8
        }
        _ => len * size * (6 + 5 * threads) / 4,
    }
}

/// How many elements lie between neighbours along `axis`.
fn width(shape: &[usize], axis: usize) -> usize {
    shape[axis + 1..].iter().product()
}

/// Complex transforms along some axes of an array.
pub(crate) fn fft_axes<T: Float>(planner: &Planner, shape: &[usize], axes: &[usize]) -> usize {
    let (size, threads) = (size_of::<Complex<T>>(), planner.threads());
    let along = |&axis: &usize| {
        let (len, width) = (shape[axis], width(shape, axis));
        let kernels = planner.kernels::<T>().ok().filter(|_| width > 1);
        let kernels = kernels.and_then(|all| all.widths().find(|kernels| kernels.lanes <= width));
        match kernels.and_then(|kernels| Some((kernels.lanes, sweep(kernels, len, width)?.1))) {
            Some((lanes, lines)) => {
                columns(len, (64 * lines).min(width.next_multiple_of(lanes) * size), threads)
            }
            None if width == 1 => fft::<T>(planner, len),
            None => fft::<T>(planner, len) + len * width * size,
        }
    };
    // Threads may have a scratch of up to 2 MiB each, for small blocks of their own.
    let all = shape.iter().product::<usize>() * size;
    let private = if shape.len() > 2 { threads * all.min(2 << 20) } else { 0 };
    axes.iter().map(along).fold(private, usize::saturating_add)
}

/// Real transforms of rows of `len`.
fn real_fft<T: Float>(planner: &Planner, len: usize) -> usize {
    let size = size_of::<Complex<T>>();
    match len % 2 {
        0 => fft::<T>(planner, len / 2) + len / 4 * size,
        _ => fft::<T>(planner, len) + len * size * planner.threads(),
    }
}

/// A real transform along the last of `axes`, and complex ones along the others.
pub(crate) fn real_fft_axes<T: Float>(planner: &Planner, shape: &[usize], axes: &[usize]) -> usize {
    let (&halved, others) = axes.split_last().expect("a real transform has an axis");
    let (len, width, mut spectrum) = (shape[halved], width(shape, halved), shape.to_vec());
    spectrum[halved] = len / 2 + 1;
    // Copies: of both ends if they must be transposed, and of the spectrum on the way back.
    let ends = if width > 1 { (len + 1) * width } else { 0 };
    let kept = if others.is_empty() { 0 } else { spectrum.iter().product() };
    let own = real_fft::<T>(planner, len) + (ends + kept) * size_of::<Complex<T>>();
    own.saturating_add(fft_axes::<T>(planner, &spectrum, others))
}

/// A Hartley transform of `len`, or a cosine or sine transform of type II to IV.
pub(crate) fn cosine<T: Float>(planner: &Planner, len: usize) -> usize {
    match len % 2 {
        0 => fft::<T>(planner, len / 2) + 4 * len * size_of::<T>(),
        _ => fft::<T>(planner, len) + 8 * len * size_of::<T>(),
    }
}

/// A cosine or sine transform of type I, which is a real transform of its `period`.
pub(crate) fn cosine_1<T: Float>(planner: &Planner, period: usize) -> usize {
    real_fft::<T>(planner, period.max(2)) + 2 * period * size_of::<T>()
}

/// A chirp z-transform from `len` samples to `points`. Its product is padded by at most a half.
pub(crate) fn chirp<T: Float>(len: usize, points: usize) -> usize {
    (len + points) * size_of::<Complex<f64>>() + product::<T>((len + points) * 3 / 2 + 256, 2)
}

/// A transform along some axes of an array of `E`, which takes `line(n)` bytes for one line of n.
/// Lines that are columns go through a panel, two cache lines wide if they are short.
pub(crate) fn separable<E>(
    planner: &Planner,
    shape: &[usize],
    axes: &[usize],
    line: impl Fn(usize) -> usize,
) -> usize {
    let along = |&axis: &usize| {
        let (len, width) = (shape[axis], width(shape, axis));
        let across = (width * size_of::<E>()).min(if len <= 2048 { 128 } else { 64 });
        let one = line(len) + if width > 1 { (len + 32) * across } else { 0 };
        // Each thread has lines of its own, while that takes no more than 4 MiB.
        one + (planner.threads() - 1) * one.min(4 << 20) + (32 << 10)
    };
    axes.iter().map(along).fold(0, usize::saturating_add)
}

/// A dyadic convolution whose result takes `bytes`: two spectra, and the scratch of their transform.
pub(crate) fn dyadic(planner: &Planner, bytes: usize) -> usize {
    4 * bytes + planner.threads() * bytes.min(4 << 20) + (32 << 10)
}

/// The bytes of a convolution of two shapes by the planner's method, and the cycles of one run.
pub(crate) fn convolution<S: Sample>(
    planner: &Planner,
    [a, b]: [&[usize]; 2],
    mode: Mode,
    correlate: bool,
) -> Result<(usize, f64)> {
    let size = size_of::<S>();
    if mode == Mode::Dyadic {
        let bytes = a.iter().zip(b).map(|(a, b)| a.max(b)).product::<usize>() * size;
        return Ok((dyadic(planner, bytes), 3.0 * bytes as f64));
    }
    let flipped = if correlate { b.iter().product() } else { 0 };
    if let (&[a], &[b]) = (a, b) {
        let window = Window::new(a, b, mode, correlate);
        let design = Design::best::<S>(planner, a.max(b), a.min(b), window)?;
        let folded = if window.wraps() { window.full } else { 0 };
        return Ok((design.bytes + (flipped + folded) * size, design.cost));
    }
    let full: Vec<usize> = a.iter().zip(b).map(|(a, b)| a + b - 1).collect();
    let rows = |shape: &[usize]| shape[..shape.len() - 1].iter().product::<usize>();
    let elements = full.iter().product::<usize>();
    let bytes = (elements + flipped) * size + 8 * (rows(a) + rows(b));
    let cycles = (elements * size) as f64;
    if planner.method == Method::Direct {
        let padded = |shape: &[usize]| (rows(shape) * (shape[shape.len() - 1] + 16)) as f64;
        let model = Model::new(planner.kernels::<S::Real>()?);
        return Ok((bytes, cycles + model.fir(padded(a) * padded(b), S::IS_COMPLEX)));
    }
    // The inputs are spread out to the strides of the full result.
    let [a, b] = [a, b].map(|shape| {
        shape.iter().zip(&full).fold(0, |last, (len, full)| last * full + len - 1) + 1
    });
    let design =
        Design::best::<S>(planner, a.max(b), a.min(b), Window::new(a, b, Mode::Full, false))?;
    Ok((bytes + (a + b) * size + design.bytes, 2.0 * cycles + design.cost))
}
