"""Convolution and correlation of arrays in memory."""

import operator
import warnings
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._arrays import Array, Integers, box, floating, plain

Mode: TypeAlias = Literal["full", "same", "valid", "cyclic", "negacyclic", "dyadic"]
Method: TypeAlias = Literal["auto", "direct", "fft"]

_MODES = get_args(Mode)
# Up to this many taps, keeping a NaN in its place is worth the time of the direct sums.
_DIRECT_TAPS = 4096


def _inputs(in1: ArrayLike, in2: ArrayLike, mode: Mode) -> tuple[Array, Array]:
    a, b = np.asarray(in1), np.asarray(in2)
    if a.ndim != b.ndim:
        raise ValueError(f"in1 and in2 should have the same dimensionality: {a.shape}, {b.shape}")
    if mode not in _MODES:
        raise ValueError(f"{mode!r} is none of the acceptable mode flags: {', '.join(_MODES)}")
    return a, b


def _whole(
    a: Array,
    b: Array,
    dtype: np.dtype[Any],
    mode: Mode,
    method: str = "auto",
    correlate: bool = False,
    modulus: int | None = None,
) -> Array:
    """Along all axes."""
    fortran = a.ndim > 1 and a.flags.f_contiguous and b.flags.f_contiguous
    if fortran:
        a, b = a.T, b.T
    batches = plain(a, dtype)[np.newaxis], plain(b, dtype)[np.newaxis]
    result: Array = _native.convolve(*batches, mode, method, correlate, modulus)[0]
    return result.T if fortran else result


def _integers(x: Array, modulus: int | None) -> Array:
    """`x` as int64, or as uint64 that is congruent to it."""
    if x.dtype.kind not in "biu":
        raise TypeError(f"an exact convolution needs integers of up to 64 bits, not {x.dtype}")
    if modulus is None:
        if x.dtype.kind == "u" and x.size and int(x.max()) >= 1 << 63:
            raise OverflowError(f"the input {x.max()} does not fit a signed 64-bit integer")
        return x.astype(np.int64, copy=False)
    if x.dtype.kind != "i":
        return x.astype(np.uint64, copy=False)
    if modulus < 1 << 63:
        x = x.astype(np.int64, copy=False) % modulus
        return x.view(np.uint64)
    # Adding the modulus to what is negative wraps around to the residue.
    return x.astype(np.uint64) + (x < 0) * np.uint64(modulus)


def _exact(
    in1: ArrayLike, in2: ArrayLike, mode: Mode, modulus: int | None, correlate: bool
) -> Array:
    if modulus is not None and not 0 < (modulus := operator.index(modulus)) < 1 << 64:
        raise ValueError(f"the modulus must be from 1 to 2^64 - 1, not {modulus}")
    a, b = (_integers(x, modulus) for x in _inputs(in1, in2, mode))
    result = _whole(a, b, a.dtype, mode, "auto", correlate, modulus)
    return result if modulus is None or modulus > 1 << 63 else result.view(np.int64)


def convolve_exact(
    in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", *, modulus: int | None = None
) -> Array:
    """Convolve two integer arrays without rounding, in time n·log n.

    The result is int64, and OverflowError is raised if a value does not fit. With a `modulus` it
    holds the residues from 0 up, as uint64 if the modulus is above 2^63.
    """
    return _exact(in1, in2, mode, modulus, False)


def correlate_exact(
    in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", *, modulus: int | None = None
) -> Array:
    """`correlate`, as `convolve_exact` does it."""
    return _exact(in1, in2, mode, modulus, True)


def _by_method(
    in1: ArrayLike, in2: ArrayLike, mode: Mode, method: Method, correlate: bool
) -> Array:
    a, b = _inputs(in1, in2, mode)
    if method not in ("auto", "direct", "fft"):
        raise ValueError(f"{method!r} is none of the acceptable method flags: auto, direct, fft")
    dtype = np.result_type(a, b)
    if dtype.kind not in "biufc":
        raise TypeError(f"cannot convolve {a.dtype} with {b.dtype}")
    if dtype.kind in "biu":
        a, b = _integers(a, None), _integers(b, None)
    elif method != "direct" and not (np.isfinite(a).all() and np.isfinite(b).all()):
        if method == "auto" and min(a.size, b.size) <= _DIRECT_TAPS:
            method = "direct"
        else:
            spreads = (
                "Use of fft convolution spreads a NaN or an infinity; method='direct' does not"
            )
            warnings.warn(spreads, RuntimeWarning, stacklevel=3)
    working = a.dtype if dtype.kind in "biu" else floating(dtype)
    result = _whole(a, b, working, mode, "direct" if method == "direct" else "auto", correlate)
    return result.astype(dtype, copy=False)


def convolve(in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", method: Method = "auto") -> Array:
    """y[t] = Σ in1[j]·in2[t - j], along all axes, in the type that the inputs have in common.

    "same" has the shape of `in1`. "cyclic", "negacyclic" and "dyadic" have that of the longer
    input. Integers are convolved exactly, whatever the method; "fft" is `fftconvolve`'s choice.
    """
    return _by_method(in1, in2, mode, method, False)


def correlate(
    in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", method: Method = "auto"
) -> Array:
    """c[t] = Σ in1[j + t]·conj(in2[j]), and otherwise as `convolve`."""
    return _by_method(in1, in2, mode, method, True)


def _batched(a: Array, b: Array, dtype: np.dtype[Any], mode: Mode, axes: list[int]) -> Array:
    """Along `axes`, with the other axes broadcast."""
    others = [axis for axis in range(a.ndim) if axis not in axes]
    if any(1 != a.shape[axis] != b.shape[axis] != 1 for axis in others):
        raise ValueError(f"incompatible shapes for in1 and in2: {a.shape} and {b.shape}")
    if mode == "same":
        # The result has the shape of `a` even where that is broadcast, so the middle of `b` counts.
        for axis in others:
            if a.shape[axis] < b.shape[axis]:
                b = b.take([(b.shape[axis] - 1) // 2], axis)
    if not axes:
        return np.multiply(a, b, dtype=dtype)
    order, count = others + sorted(axes), len(others)
    a, b = a.transpose(order), b.transpose(order)
    batch = np.broadcast_shapes(a.shape[:count], b.shape[:count])

    def stacked(x: Array) -> Array:
        if x.shape[:count] not in (batch, (1,) * count):
            x = np.broadcast_to(x, batch + x.shape[count:])
        return plain(x, dtype).reshape(-1, *x.shape[count:])

    result = _native.convolve(stacked(a), stacked(b), mode, "auto", False, None)
    result = result.reshape(batch + result.shape[1:]).transpose(np.argsort(order))
    return np.ascontiguousarray(result)


def fftconvolve(
    in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", axes: Integers | None = None
) -> Array:
    """Convolve in floating point along `axes`, by default all; the others are broadcast.

    The method is whichever costs least: one transform, overlap-save, or the direct sums.
    """
    a, b = _inputs(in1, in2, mode)
    if a.size == 0 or b.size == 0:
        return np.array([])
    dtype = floating(a.dtype)
    if b.dtype != a.dtype:
        dtype = np.promote_types(dtype, floating(b.dtype))
    if axes is None and (a.ndim <= 1 or 1 not in a.shape + b.shape):
        return _whole(a, b, dtype, mode)
    _, chosen = box(a, None, axes)
    if not chosen:
        raise ValueError("when provided, axes cannot be empty")
    # Where an input has length 1 there is nothing to sum.
    return _batched(a, b, dtype, mode, [k for k in chosen if 1 not in (a.shape[k], b.shape[k])])


def oaconvolve(
    in1: ArrayLike, in2: ArrayLike, mode: Mode = "full", axes: Integers | None = None
) -> Array:
    """The same as `fftconvolve`, which works in blocks whenever that is faster."""
    return fftconvolve(in1, in2, mode, axes)
