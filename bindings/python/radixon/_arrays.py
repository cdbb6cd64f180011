"""From what a caller passes to what the extension takes.

The rules are SciPy's, and so are the exceptions and the words that programs match in them.
"""

import operator
from collections.abc import Iterable, Sequence
from typing import Any, Literal, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _native
from ._workers import threads

Array: TypeAlias = NDArray[Any]
Norm: TypeAlias = Literal["backward", "ortho", "forward"] | None
Integers: TypeAlias = SupportsIndex | Iterable[SupportsIndex]


def is_long_double(dtype: np.dtype[Any]) -> bool:
    return dtype.itemsize > {"f": 8, "c": 16}.get(dtype.kind, dtype.itemsize)


def floating(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The type in which to compute with `dtype`."""
    if is_long_double(dtype):
        raise TypeError(f"{dtype} is not supported: convert to double precision, or use SciPy")
    if dtype.kind == "c":
        return np.dtype(np.complex64 if dtype.itemsize == 8 else np.complex128)
    return np.dtype(np.float32 if dtype.kind == "f" and dtype.itemsize <= 4 else np.float64)


def complex_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    return np.promote_types(floating(dtype), np.complex64)


def plain(x: ArrayLike, dtype: DTypeLike) -> Array:
    """`x` aligned and in C order, with this type. It is copied only if it must be."""
    array = np.asarray(x, dtype, order="C")
    return array if array.flags.aligned else array.copy()


def checked_norm(norm: Norm) -> str:
    if norm not in (None, "backward", "ortho", "forward"):
        raise ValueError(f'Invalid norm value {norm!r}, should be "backward", "ortho" or "forward"')
    return norm or "backward"


def checked_length(length: SupportsIndex) -> int:
    if operator.index(length) < 1:
        raise ValueError(f"invalid number of data points ({length}) specified")
    return operator.index(length)


def one_axis(x: Array, axis: SupportsIndex) -> int:
    """`axis`, counted from 0."""
    if not -x.ndim <= operator.index(axis) < x.ndim:
        raise IndexError(f"an array of shape {x.shape} has no axis {axis}")
    return operator.index(axis) % x.ndim


def line(x: Array, n: SupportsIndex | None, axis: SupportsIndex) -> tuple[list[int], list[int]]:
    """The lengths and axes of a one-dimensional transform."""
    axis = one_axis(x, axis)
    return [checked_length(x.shape[axis] if n is None else n)], [axis]


def integers(values: Integers, name: str) -> list[int]:
    try:
        if isinstance(values, Iterable) and getattr(values, "ndim", 1) != 0:
            return [operator.index(value) for value in values]
        return [operator.index(values)]  # type: ignore[arg-type]
    except TypeError as error:
        raise ValueError(f"{name} must be a scalar or iterable of integers") from error


def box(x: Array, s: Integers | None, axes: Integers | None) -> tuple[list[int], list[int]]:
    """The lengths and axes of an N-dimensional transform. A length of -1 is that of `x`."""
    lengths = None if s is None else integers(s, "shape")
    if axes is None:
        count = x.ndim if lengths is None else len(lengths)
        if count > x.ndim:
            raise ValueError("shape requires more axes than are present")
        axes = range(-count, 0)
    given = integers(axes, "axes")
    if not all(-x.ndim <= axis < x.ndim for axis in given):
        raise ValueError(f"axes exceeds dimensionality of input: {given} for the shape {x.shape}")
    chosen = [axis % x.ndim for axis in given]
    if len(set(chosen)) < len(chosen):
        raise ValueError(f"all axes must be unique, which {given} are not")
    if lengths is None or not chosen:
        lengths = [-1] * len(chosen)
    if len(lengths) != len(chosen):
        raise ValueError("when given, axes and shape arguments have to be of the same length")
    lengths = [x.shape[axis] if n == -1 else n for n, axis in zip(lengths, chosen, strict=True)]
    if min(lengths, default=1) < 1:
        raise ValueError(f"invalid number of data points ({lengths}) specified")
    return lengths, chosen


def _fitted(x: Array, dtype: np.dtype[Any], lengths: Sequence[int], axes: Sequence[int]) -> Array:
    """`x` made `plain`, and cut or padded with zeros to these lengths."""
    shape = list(x.shape)
    for axis, length in zip(axes, lengths, strict=True):
        shape[axis] = length
    if tuple(shape) == x.shape:
        return plain(x, dtype)
    common = tuple(map(slice, map(min, shape, x.shape)))
    if x[common].shape == tuple(shape):
        return plain(x[common], dtype)
    padded = np.zeros(shape, dtype)
    padded[common] = x[common]
    return padded


def transformed(
    transform: _native.Transform,
    x: Array,
    dtype: np.dtype[Any],
    where: tuple[Sequence[int], Sequence[int]],
    norm: Norm,
    overwrite: bool,
    workers: SupportsIndex | None,
    *,
    points: int | None = None,
    parts: bool = False,
) -> Array:
    """Transform `x`, taken as `dtype` and fitted to the lengths and axes of `where`.

    `points` is the last length of the transform, if that of its input differs. With `parts`, the
    real and imaginary parts are transformed each for itself.
    """
    scaling, count, (lengths, axes) = checked_norm(norm), threads(workers), where
    if not axes:
        return x
    # An array in Fortran order is its transpose in C order.
    fortran = x.flags.f_contiguous and not x.flags.c_contiguous
    if fortran:
        x, axes = x.T, [x.ndim - 1 - axis for axis in axes]
    data = _fitted(x, dtype, lengths, axes)
    overwrite = bool(overwrite) or (data is not x and data.flags.owndata)
    if parts:
        data = data[..., np.newaxis].view(data.real.dtype)
    result = transform.run(data, axes, points or lengths[-1], scaling, overwrite, count)
    if parts:
        result = result.view(dtype)[..., 0]
    return result.T if fortran else result


def real_to_real(
    transform: _native.Transform,
    x: Array,
    where: tuple[Sequence[int], Sequence[int]],
    norm: Norm,
    overwrite: bool,
    workers: SupportsIndex | None,
) -> Array:
    """A transform with real coefficients, of real or complex data."""
    dtype = floating(x.dtype)
    return transformed(
        transform, x, dtype, where, norm, overwrite, workers, parts=dtype.kind == "c"
    )
