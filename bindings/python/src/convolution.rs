//! Convolution of arrays, and of streams.

use numpy::PyUntypedArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use radixon::{Method, Planner};
use radixon_plans::ConvolutionSpec;

use crate::array::Array;
use crate::cache::with_convolution;
use crate::error::{parse, raise};
use crate::unlocked;

/// Convolves `a[i]` with `b[i]` for every i along the first axis; one of length 1 serves all.
#[pyfunction]
#[pyo3(signature = (a, b, mode, method, correlate, modulus, /))]
pub fn convolve<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    mode: &str,
    method: &str,
    correlate: bool,
    modulus: Option<u64>,
) -> PyResult<Bound<'py, PyUntypedArray>> {
    let (py, a, b) = (a.py(), Array::new(a)?, Array::new(b)?);
    let (element, mode, method) = (a.element, parse(mode)?, parse(method)?);
    b.element.check("the second input", element).map_err(raise)?;
    let (counts, shapes) = match (a.shape(), b.shape()) {
        (&[m @ (1..), ref a @ ..], &[n @ (1..), ref b @ ..]) if m == n || m.min(n) == 1 => {
            ([m, n], [a.to_vec(), b.to_vec()])
        }
        _ => return Err(PyValueError::new_err("the two batches do not pair up")),
    };
    let (a, b, count) = (a.bytes(), b.bytes(), counts[0].max(counts[1]));
    let spec = ConvolutionSpec { shapes, element, modulus, mode, method, correlate };
    with_convolution(py, &spec, |plan| {
        let mut output = Array::empty(py, &[&[count], plan.output_shape()].concat(), element)?;
        let results = output.bytes_mut();
        let bytes = match method {
            Method::Direct => a.len().saturating_mul(b.len()) / 1024,
            _ => 0,
        };
        let outcome = unlocked(py, bytes.saturating_add(a.len() + b.len() + results.len()), || {
            let a = a.chunks(a.len() / counts[0]).cycle();
            let b = b.chunks(b.len() / counts[1]).cycle();
            let results = results.chunks_mut(results.len() / count);
            a.zip(b).zip(results).try_for_each(|((a, b), result)| plan.run(a, b, result))
        });
        outcome.map(|()| output.into_object()).map_err(raise)
    })
}

/// The streaming filter, for blocks of any length.
#[pyclass(module = "radixon._native")]
pub struct Filter {
    filter: radixon_plans::Filter,
    max_block: usize,
}

#[pymethods]
impl Filter {
    #[new]
    fn new(taps: &Bound<'_, PyAny>, max_block: usize) -> PyResult<Self> {
        let taps = Array::new(taps)?;
        let (element, bytes) = (taps.element, taps.bytes());
        // A planner of its own keeps it out of the cache's accounts, and safe across a fork.
        let make = || radixon_plans::Filter::new(&Planner::new(), element, bytes, max_block);
        Ok(Self { filter: taps.py().detach(make).map_err(raise)?, max_block })
    }

    /// The result is `None`, and nothing has happened, if the block needs converting.
    fn process<'py>(
        &mut self,
        block: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Bound<'py, PyUntypedArray>>> {
        let (py, element) = (block.py(), self.filter.element());
        let fits = |block: &Array<'_>| block.element == element && block.shape().len() == 1;
        let Some(block) = Array::plain(block).filter(fits) else { return Ok(None) };
        let mut output = Array::empty(py, &[block.shape()[0]], element)?;
        let (from, to) = (block.bytes(), output.bytes_mut());
        let step = self.max_block.saturating_mul(element.size());
        // A long response makes a sample many times the work that it is in a transform.
        let outcome = unlocked(py, from.len().saturating_mul(8), || {
            let mut pieces = from.chunks(step).zip(to.chunks_mut(step));
            pieces.try_for_each(|(from, to)| self.filter.process(Some(from), to))
        });
        outcome.map(|()| Some(output.into_object())).map_err(raise)
    }

    fn reset(&mut self) {
        self.filter.reset();
    }

    fn swap(&mut self, taps: &Bound<'_, PyAny>, fade: usize) -> PyResult<Option<usize>> {
        let taps = Array::new(taps)?;
        taps.element.check("the response", self.filter.element()).map_err(raise)?;
        let bytes = taps.bytes();
        taps.py().detach(|| self.filter.swap(bytes, fade)).map_err(raise)
    }
}
