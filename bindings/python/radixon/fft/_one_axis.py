"""The Fourier transforms along one axis.

Most first offer their arguments, untouched, to the extension, which takes the common calls whole.
"""

from typing import SupportsIndex

from numpy.typing import ArrayLike

from .._arrays import Array, Norm, line
from ._general import (
    FFT,
    IFFT,
    IRFFT,
    RFFT,
    Workers,
    complex_to_complex,
    from_hermitian,
    from_real,
    to_hermitian,
    to_real,
)


def fft(
    x: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """The Fourier transform X[k] = Σ x[j]·exp(-2πi·jk/n), of `x` cut or padded to `n` points."""
    if plan is None and (y := FFT.line(x, n, axis, norm, overwrite_x, workers)) is not None:
        return y
    return complex_to_complex(FFT, x, (line, n, axis), norm, overwrite_x, workers, plan)


def ifft(
    x: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `fft`."""
    if plan is None and (y := IFFT.line(x, n, axis, norm, overwrite_x, workers)) is not None:
        return y
    return complex_to_complex(IFFT, x, (line, n, axis), norm, overwrite_x, workers, plan)


def rfft(
    x: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """The n // 2 + 1 frequencies from 0 up of the Fourier transform of real `x`."""
    if plan is None and (y := RFFT.line(x, n, axis, norm, overwrite_x, workers)) is not None:
        return y
    return from_real(x, (line, n, axis), norm, workers, plan)


def irfft(
    x: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `rfft`. `n` is the length of the result: 2·(m - 1) for m inputs by default."""
    if plan is None and (y := IRFFT.line(x, n, axis, norm, overwrite_x, workers)) is not None:
        return y
    return to_real(x, (line, n, axis), norm, workers, plan)


def hfft(
    x: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """The real spectrum, `n` long, of a Hermitian signal whose first half is `x`."""
    return from_hermitian(x, (line, n, axis), norm, workers, plan)


def ihfft(
    x: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `hfft`."""
    return to_hermitian(x, (line, n, axis), norm, workers, plan)
