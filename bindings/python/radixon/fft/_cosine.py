"""The cosine and sine transforms, of types 1 to 4."""

import operator
from functools import cache
from typing import SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, Integers, Norm, box, line, real_to_real
from .._native import Transform
from ._general import Workers


@cache
def _transform(name: str, inverse: bool, type: int, orthogonalize: bool | None) -> Transform:
    if operator.index(type) not in (1, 2, 3, 4):
        raise ValueError(f"invalid {name.upper()} type {type}: there are 1, 2, 3 and 4")
    orthogonalize = None if orthogonalize is None else bool(orthogonalize)
    return Transform(name, inverse, str(operator.index(type)), orthogonalize)


def dct(
    x: ArrayLike,
    type: int = 2,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The cosine transform; of type 2, y[k] = 2 Σ x[j]·cos(π(j + ½)k/n).

    `orthogonalize` weighs the end points by √2, as is the default with `norm="ortho"` alone.
    """
    transform = _transform("dct", False, type, orthogonalize)
    if (y := transform.line(x, n, axis, norm, overwrite_x, workers)) is not None:
        return y
    x = np.asarray(x)
    return real_to_real(transform, x, line(x, n, axis), norm, overwrite_x, workers)


def dctn(
    x: ArrayLike,
    type: int = 2,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    orthogonalize: bool | None = None,
) -> Array:
    """`dct` along each of `axes`, with the lengths `s`."""
    transform = _transform("dct", False, type, orthogonalize)
    x = np.asarray(x)
    return real_to_real(transform, x, box(x, s, axes), norm, overwrite_x, workers)


def idct(
    x: ArrayLike,
    type: int = 2,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of the `dct` of the same `type`."""
    transform = _transform("dct", True, type, orthogonalize)
    if (y := transform.line(x, n, axis, norm, overwrite_x, workers)) is not None:
        return y
    x = np.asarray(x)
    return real_to_real(transform, x, line(x, n, axis), norm, overwrite_x, workers)


def idctn(
    x: ArrayLike,
    type: int = 2,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    orthogonalize: bool | None = None,
) -> Array:
    """`idct` along each of `axes`, with the lengths `s`."""
    transform = _transform("dct", True, type, orthogonalize)
    x = np.asarray(x)
    return real_to_real(transform, x, box(x, s, axes), norm, overwrite_x, workers)


def dst(
    x: ArrayLike,
    type: int = 2,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The sine transform; of type 2, y[k] = 2 Σ x[j]·sin(π(j + ½)(k + 1)/n)."""
    transform = _transform("dst", False, type, orthogonalize)
    if (y := transform.line(x, n, axis, norm, overwrite_x, workers)) is not None:
        return y
    x = np.asarray(x)
    return real_to_real(transform, x, line(x, n, axis), norm, overwrite_x, workers)


def dstn(
    x: ArrayLike,
    type: int = 2,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    orthogonalize: bool | None = None,
) -> Array:
    """`dst` along each of `axes`, with the lengths `s`."""
    transform = _transform("dst", False, type, orthogonalize)
    x = np.asarray(x)
    return real_to_real(transform, x, box(x, s, axes), norm, overwrite_x, workers)


def idst(
    x: ArrayLike,
    type: int = 2,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of the `dst` of the same `type`."""
    transform = _transform("dst", True, type, orthogonalize)
    if (y := transform.line(x, n, axis, norm, overwrite_x, workers)) is not None:
        return y
    x = np.asarray(x)
    return real_to_real(transform, x, line(x, n, axis), norm, overwrite_x, workers)


def idstn(
    x: ArrayLike,
    type: int = 2,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    orthogonalize: bool | None = None,
) -> Array:
    """`idst` along each of `axes`, with the lengths `s`."""
    transform = _transform("dst", True, type, orthogonalize)
    x = np.asarray(x)
    return real_to_real(transform, x, box(x, s, axes), norm, overwrite_x, workers)
