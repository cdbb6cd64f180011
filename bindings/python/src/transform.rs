//! Transforms of arrays, with a short way for the most common call.

use std::borrow::Cow;

use numpy::PyUntypedArray;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyString};
use radixon::{Complex, Contour, Norm};
use radixon_plans::{Element, Kind, TransformSpec};

use crate::array::Array;
use crate::cache::{get_workers, with_transform};
use crate::error::{parse, raise};
use crate::unlocked;

type Output<'py> = Bound<'py, PyUntypedArray>;

/// A kind of transform and its direction.
#[pyclass(frozen, module = "radixon._native")]
pub struct Transform {
    kind: Kind,
    inverse: bool,
    orthogonalize: Option<bool>,
}

struct Options {
    norm: Norm,
    overwrite: bool,
    threads: usize,
}

#[pymethods]
impl Transform {
    /// `variant` is a type or an order, for the kinds that have one.
    #[new]
    #[pyo3(signature = (name, inverse, variant = "", orthogonalize = None))]
    fn new(
        name: &str,
        inverse: bool,
        variant: &str,
        orthogonalize: Option<bool>,
    ) -> PyResult<Self> {
        let kind = match name {
            "fft" => Kind::Fft,
            "rfft" => Kind::RealFft,
            "dct" => Kind::Dct(parse(variant)?),
            "dst" => Kind::Dst(parse(variant)?),
            "hartley" => Kind::Hartley,
            "walsh" => Kind::Walsh(parse(variant)?),
            "haar" => Kind::Haar(parse(variant)?),
            _ => return Err(PyValueError::new_err(format!("{name:?} is no transform"))),
        };
        Ok(Self { kind, inverse, orthogonalize })
    }

    #[staticmethod]
    fn spiral(points: usize, w: Option<(f64, f64)>, a: (f64, f64)) -> Self {
        let complex = |(re, im)| Complex::new(re, im);
        Self::chirp(Contour::spiral(points, w.map(complex), complex(a)))
    }

    #[staticmethod]
    fn zoom(points: usize, low: f64, high: f64, rate: f64, endpoint: bool) -> Self {
        Self::chirp(Contour::zoom(points, [low, high], rate, endpoint))
    }

    /// Transforms `x` along `axes`, of which the last has `len` points. The others, and the last
    /// unless this is an inverse real transform, have as many as `x` has.
    #[pyo3(signature = (x, axes, len, norm, overwrite, threads, /))]
    fn run<'py>(
        &self,
        x: &Bound<'py, PyAny>,
        mut axes: Vec<usize>,
        len: usize,
        norm: &str,
        overwrite: bool,
        threads: usize,
    ) -> PyResult<Output<'py>> {
        let x = Array::new(x)?;
        let (mut shape, mut output_shape) = (x.shape().to_vec(), x.shape().to_vec());
        let (Some(&last), true) = (axes.last(), axes.iter().all(|&axis| axis < shape.len())) else {
            return Err(PyValueError::new_err("expected some of the array's axes"));
        };
        (shape[last], output_shape[last]) = (len, self.output_len(len));
        // The axes in front are a batch, so one plan serves any size of it.
        let first = axes.iter().copied().fold(last, usize::min);
        axes.iter_mut().for_each(|axis| *axis -= first);
        let options = Options { norm: parse(norm)?, overwrite, threads };
        self.apply(x, (&shape[first..], &axes), &output_shape, options)
    }

    /// Takes SciPy's arguments for one axis as they come. If that is the last, and nothing needs
    /// to be converted, padded or refused, the result is the transform; otherwise it is `None`.
    #[pyo3(signature = (x, n, axis, norm, overwrite, workers, /))]
    pub fn line<'py>(
        &self,
        x: &Bound<'py, PyAny>,
        n: &Bound<'py, PyAny>,
        axis: &Bound<'py, PyAny>,
        norm: &Bound<'py, PyAny>,
        overwrite: &Bound<'py, PyAny>,
        workers: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Output<'py>>> {
        /// The shape is kept on the stack.
        const MAX_AXES: usize = 8;
        let overwrite = overwrite.is_truthy()?;
        let understood = || {
            let x = Array::plain(x).filter(|x| self.takes(x.element))?;
            let (last, mut shape) = (x.shape().len().checked_sub(1)?, [0; MAX_AXES]);
            shape.get_mut(..=last)?.copy_from_slice(x.shape());
            let (axis, given) = (integer(axis)?, shape[last]);
            if (axis != -1 && axis != last as isize) || x.shape().contains(&0) {
                return None;
            }
            let halved = self.inverse && self.kind == Kind::RealFft;
            let len = count_or(n, || if halved { 2 * (given - 1) } else { given })?;
            if len == 0 || given != if halved { self.kind.output_len(len) } else { len } {
                return None;
            }
            shape[last] = self.output_len(len);
            let (norm, threads) = (scipy_norm(norm)?, count_or(workers, get_workers)?);
            Some((x, len, shape, last, Options { norm, overwrite, threads }))
        };
        let Some((x, len, shape, last, options)) = understood() else { return Ok(None) };
        self.apply(x, (&[len], &[0]), &shape[..=last], options).map(Some)
    }
}

impl Transform {
    fn chirp(contour: Contour) -> Self {
        Self { kind: Kind::Czt(contour), inverse: false, orthogonalize: None }
    }

    fn output_len(&self, len: usize) -> usize {
        if self.inverse { len } else { self.kind.output_len(len) }
    }

    /// The complex Fourier transform takes real input too.
    fn takes(&self, element: Element) -> bool {
        element.precision().is_some_and(|precision| {
            self.kind == Kind::Fft
                || self.kind.elements(precision)[usize::from(self.inverse)] == element
        })
    }

    fn apply<'py>(
        &self,
        mut x: Array<'py>,
        (shape, axes): (&[usize], &[usize]),
        output_shape: &[usize],
        Options { norm, overwrite, threads }: Options,
    ) -> PyResult<Output<'py>> {
        let (py, &Self { kind, inverse, orthogonalize }) = (x.py(), self);
        let Some(precision) = x.element.precision().filter(|_| self.takes(x.element)) else {
            return Err(PyTypeError::new_err(format!("cannot transform {}", x.element)));
        };
        let (shape, axes) = (Cow::Borrowed(shape), Cow::Borrowed(axes));
        let spec = TransformSpec { shape, axes, kind, precision, norm, orthogonalize };
        let element = kind.elements(precision)[usize::from(!inverse)];
        let (input, widened) = (x.element, kind == Kind::Fft && x.element != element);
        let run = |from: Option<&[u8]>, to: &mut [u8]| {
            if to.is_empty() {
                return Ok(());
            }
            with_transform(py, &spec, threads, |plan| {
                let bytes = to.len().max(from.map_or(0, <[u8]>::len));
                let work = || match from {
                    Some(from) if widened => {
                        widen(input, from, to);
                        plan.run(None, to, inverse)
                    }
                    _ => plan.run(from, to, inverse),
                };
                unlocked(py, bytes, work).map_err(raise)
            })
        };
        if overwrite && !widened && kind.runs_in_place() && x.is_reusable() {
            run(None, x.bytes_mut())?;
            return Ok(x.into_object());
        }
        let mut output = Array::empty(py, output_shape, element)?;
        run(Some(x.bytes()), output.bytes_mut())?;
        Ok(output.into_object())
    }
}

/// Copies real numbers into complex ones.
fn widen(real: Element, from: &[u8], to: &mut [u8]) {
    fn pad<const SIZE: usize>(from: &[u8], to: &mut [u8]) {
        let (pairs, _) = to.as_chunks_mut::<SIZE>().0.as_chunks_mut::<2>();
        pairs.iter_mut().zip(from.as_chunks().0).for_each(|(pair, &re)| *pair = [re, [0; SIZE]]);
    }
    if real == Element::F32 { pad::<4>(from, to) } else { pad::<8>(from, to) }
}

#[inline]
fn integer(value: &Bound<'_, PyAny>) -> Option<isize> {
    value.cast_exact::<PyInt>().ok()?.extract().ok()
}

/// A positive number, or the default for `None`.
#[inline]
fn count_or(value: &Bound<'_, PyAny>, default: impl FnOnce() -> usize) -> Option<usize> {
    match value.is_none() {
        true => Some(default()),
        false => integer(value).filter(|&count| count > 0).map(|count| count as usize),
    }
}

#[inline]
fn scipy_norm(value: &Bound<'_, PyAny>) -> Option<Norm> {
    if value.is_none() {
        return Some(Norm::Backward);
    }
    match value.cast_exact::<PyString>().ok()?.to_str().ok()? {
        "backward" => Some(Norm::Backward),
        "ortho" => Some(Norm::Ortho),
        "forward" => Some(Norm::Forward),
        _ => None,
    }
}
