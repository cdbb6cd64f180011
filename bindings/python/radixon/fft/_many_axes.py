"""The Fourier transforms along several axes. Of a real one's axes, the last listed is halved."""

from numpy.typing import ArrayLike

from .._arrays import Array, Integers, Norm, box
from ._general import (
    FFT,
    IFFT,
    Workers,
    complex_to_complex,
    from_hermitian,
    from_real,
    to_hermitian,
    to_real,
)


def fftn(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`fft` along `axes`, with the lengths `s`; by default all axes, or the last len(s)."""
    return complex_to_complex(FFT, x, (box, s, axes), norm, overwrite_x, workers, plan)


def fft2(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = (-2, -1),
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`fft` along two axes."""
    return complex_to_complex(FFT, x, (box, s, axes), norm, overwrite_x, workers, plan)


def ifftn(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`ifft` along `axes`, with the lengths `s`; by default all axes, or the last len(s)."""
    return complex_to_complex(IFFT, x, (box, s, axes), norm, overwrite_x, workers, plan)


def ifft2(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = (-2, -1),
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`ifft` along two axes."""
    return complex_to_complex(IFFT, x, (box, s, axes), norm, overwrite_x, workers, plan)


def rfftn(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`rfft` along `axes`, with the lengths `s`; by default all axes, or the last len(s)."""
    return from_real(x, (box, s, axes), norm, workers, plan)


def rfft2(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = (-2, -1),
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`rfft` along two axes."""
    return from_real(x, (box, s, axes), norm, workers, plan)


def irfftn(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`irfft` along `axes`, with the lengths `s`; by default all axes, or the last len(s)."""
    return to_real(x, (box, s, axes), norm, workers, plan)


def irfft2(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = (-2, -1),
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`irfft` along two axes."""
    return to_real(x, (box, s, axes), norm, workers, plan)


def hfftn(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`hfft` along `axes`, with the lengths `s`; by default all axes, or the last len(s)."""
    return from_hermitian(x, (box, s, axes), norm, workers, plan)


def hfft2(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = (-2, -1),
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`hfft` along two axes."""
    return from_hermitian(x, (box, s, axes), norm, workers, plan)


def ihfftn(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`ihfft` along `axes`, with the lengths `s`; by default all axes, or the last len(s)."""
    return to_hermitian(x, (box, s, axes), norm, workers, plan)


def ihfft2(
    x: ArrayLike,
    s: Integers | None = None,
    axes: Integers | None = (-2, -1),
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: Workers = None,
    *,
    plan: None = None,
) -> Array:
    """`ihfft` along two axes."""
    return to_hermitian(x, (box, s, axes), norm, workers, plan)
