"""Any call of a Fourier transform, with its lengths and axes worked out by `line` or `box`.

A Hermitian transform is a real one in the other direction, conjugated.
"""

from collections.abc import Callable
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    Array,
    Norm,
    box,
    checked_length,
    checked_norm,
    complex_type,
    floating,
    transformed,
)
from .._native import Transform

FFT, IFFT = Transform("fft", False), Transform("fft", True)
RFFT, IRFFT = Transform("rfft", False), Transform("rfft", True)

_OPPOSITE: dict[str, Norm] = {"backward": "forward", "ortho": "ortho", "forward": "backward"}

# `line` or `box`, with its lengths and axes as the caller gave them.
Where: TypeAlias = tuple[Callable[[Array, Any, Any], tuple[list[int], list[int]]], object, object]
Workers: TypeAlias = SupportsIndex | None


def _resolve(x: ArrayLike, where: Where, plan: None) -> tuple[Array, list[int], list[int]]:
    if plan is not None:
        raise NotImplementedError("a precomputed plan is not supported: plans are cached instead")
    array, (resolve, lengths, axes) = np.asarray(x), where
    return array, *resolve(array, lengths, axes)


def complex_to_complex(
    transform: Transform,
    x: ArrayLike,
    where: Where,
    norm: Norm,
    overwrite: bool,
    workers: Workers,
    plan: None,
) -> Array:
    x, lengths, axes = _resolve(x, where, plan)
    return transformed(transform, x, floating(x.dtype), (lengths, axes), norm, overwrite, workers)


def from_real(x: ArrayLike, where: Where, norm: Norm, workers: Workers, plan: None) -> Array:
    x = np.asarray(x)
    if x.dtype.kind == "c":
        raise TypeError("x must be a real sequence")
    x, lengths, axes = _resolve(x, where, plan)
    if not axes:
        raise ValueError("at least 1 axis must be transformed")
    return transformed(RFFT, x, floating(x.dtype), (lengths, axes), norm, False, workers)


def to_real(x: ArrayLike, where: Where, norm: Norm, workers: Workers, plan: None) -> Array:
    x, lengths, axes = _resolve(x, where, plan)
    if not axes:
        raise ValueError("at least 1 axis must be transformed")
    # SciPy's forms for several axes make one point of one, where the others refuse.
    default = max(2 * (lengths[-1] - 1), int(where[0] is box))
    points = checked_length(default if where[1] is None else lengths[-1])
    halved = ([*lengths[:-1], points // 2 + 1], axes)
    return transformed(IRFFT, x, complex_type(x.dtype), halved, norm, False, workers, points=points)


def from_hermitian(x: ArrayLike, where: Where, norm: Norm, workers: Workers, plan: None) -> Array:
    x = np.asarray(x)
    x = x.conj() if x.dtype.kind == "c" else x
    return to_real(x, where, _OPPOSITE[checked_norm(norm)], workers, plan)


def to_hermitian(x: ArrayLike, where: Where, norm: Norm, workers: Workers, plan: None) -> Array:
    spectrum = from_real(x, where, _OPPOSITE[checked_norm(norm)], workers, plan)
    np.conjugate(spectrum, out=spectrum)
    return spectrum
