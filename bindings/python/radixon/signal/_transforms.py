"""Transforms that `scipy.fft` lacks: Walsh, Hartley and Haar; and the chirp z-transform.

The first three work along `axis`, which may be several axes, or None for all. Their `norm`,
`overwrite_x` and `workers`, and the types of their results, are as for `radixon.fft.dct`.
"""

import numbers
import operator
from functools import cache
from typing import Literal, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, Integers, Norm, box, complex_type, line, real_to_real, transformed
from .._native import Transform

WalshOrder: TypeAlias = Literal["natural", "paley", "sequency", "gray", "hartley"]
HaarOrder: TypeAlias = Literal["standard", "in-place"]

_transform = cache(Transform)


def _apply(
    transform: Transform,
    x: ArrayLike,
    axis: Integers | None,
    norm: Norm,
    overwrite: bool,
    workers: SupportsIndex | None,
) -> Array:
    if (y := transform.line(x, None, axis, norm, overwrite, workers)) is not None:
        return y
    x = np.asarray(x)
    return real_to_real(transform, x, box(x, None, axis), norm, overwrite, workers)


def walsh(
    x: ArrayLike,
    order: WalshOrder = "natural",
    *,
    axis: Integers | None = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: SupportsIndex | None = None,
) -> Array:
    """The Walsh transform, whose length is a power of two.

    In natural order it is the product with `scipy.linalg.hadamard(n)`.
    """
    return _apply(_transform("walsh", False, order), x, axis, norm, overwrite_x, workers)


def iwalsh(
    x: ArrayLike,
    order: WalshOrder = "natural",
    *,
    axis: Integers | None = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: SupportsIndex | None = None,
) -> Array:
    """The inverse of `walsh`."""
    return _apply(_transform("walsh", True, order), x, axis, norm, overwrite_x, workers)


def hartley(
    x: ArrayLike,
    *,
    axis: Integers | None = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: SupportsIndex | None = None,
) -> Array:
    """The Hartley transform H[k] = Σ x[j]·(cos + sin)(2πjk/n), of any length."""
    return _apply(_transform("hartley", False), x, axis, norm, overwrite_x, workers)


def ihartley(
    x: ArrayLike,
    *,
    axis: Integers | None = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: SupportsIndex | None = None,
) -> Array:
    """The inverse of `hartley`."""
    return _apply(_transform("hartley", True), x, axis, norm, overwrite_x, workers)


def haar(
    x: ArrayLike,
    order: HaarOrder = "standard",
    *,
    axis: Integers | None = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: SupportsIndex | None = None,
) -> Array:
    """The Haar transform, whose length is a power of two.

    It is the sum, and for each block of n, n/2, …, 2 samples its left half less its right.
    """
    return _apply(_transform("haar", False, order), x, axis, norm, overwrite_x, workers)


def ihaar(
    x: ArrayLike,
    order: HaarOrder = "standard",
    *,
    axis: Integers | None = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: SupportsIndex | None = None,
) -> Array:
    """The inverse of `haar`."""
    return _apply(_transform("haar", True, order), x, axis, norm, overwrite_x, workers)


def _points(x: Array, m: int | None, axis: int) -> int:
    (n,), _ = line(x, None, axis)
    if m is not None and (not isinstance(m, numbers.Integral) or m < 1):
        raise ValueError(f"Invalid number of CZT output points ({m}): m is a positive integer")
    return n if m is None else operator.index(m)


def _chirp(transform: Transform, x: Array, axis: int) -> Array:
    return transformed(transform, x, complex_type(x.dtype), line(x, None, axis), None, False, None)


def czt(
    x: ArrayLike,
    m: int | None = None,
    w: complex | None = None,
    a: complex = 1 + 0j,
    *,
    axis: int = -1,
) -> Array:
    """The z-transform of `x` at the `m` points a·w^-k; by default those of `fft`."""
    x = np.asarray(x)
    ratio = None if w is None else (w.real, w.imag)
    return _chirp(Transform.spiral(_points(x, m, axis), ratio, (a.real, a.imag)), x, axis)


def zoom_fft(
    x: ArrayLike,
    fn: ArrayLike,
    m: int | None = None,
    *,
    fs: float = 2,
    endpoint: bool = False,
    axis: int = -1,
) -> Array:
    """The spectrum of `x`, sampled at the rate `fs`, at `m` evenly spaced frequencies.

    They span `fn`, which is a pair or the upper end of a band from 0, and include that end only
    with `endpoint`.
    """
    x, band = np.asarray(x), np.ravel(fn)
    if band.size not in (1, 2):
        raise ValueError("fn must be a scalar or 2-length sequence")
    low, high = [0.0, *band][-2:]
    return _chirp(Transform.zoom(_points(x, m, axis), low, high, fs, bool(endpoint)), x, axis)
