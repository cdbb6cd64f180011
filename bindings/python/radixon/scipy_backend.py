"""A back end for SciPy: `scipy.fft.set_backend(radixon.scipy_backend)`.

It leaves to SciPy what radixon lacks: long doubles, a `plan`, the arrays of other libraries, and
the Hankel transforms, whose inner Fourier transforms come back here.
"""

import sys
from collections.abc import Callable
from types import NotImplementedType
from typing import Any

import numpy as np

from . import _native, fft
from ._arrays import Array, is_long_double
from ._workers import set_workers

__ua_domain__ = "numpy.scipy.fft"


def __ua_function__(
    method: Callable[..., object], args: tuple[Any, ...], kwargs: dict[str, Any]
) -> Array | NotImplementedType:
    function: Callable[..., Array] | None = getattr(fft, method.__name__, None)
    x = args[0] if args else kwargs.get("x")
    foreign = hasattr(x, "__dlpack__") and not isinstance(x, np.ndarray)
    if function is None or foreign or kwargs.get("plan") is not None:
        return NotImplemented  # type: ignore[no-any-return]
    array = np.asarray(x)
    if is_long_double(array.dtype):
        return NotImplemented  # type: ignore[no-any-return]
    if args:
        args = (array, *args[1:])
    # Only SciPy calls this, so it has been imported.
    workers = sys.modules["scipy.fft"].get_workers()
    if workers <= _native.get_workers():
        result = function(*args, **kwargs)
    else:
        with set_workers(workers):
            result = function(*args, **kwargs)
    # Code that was written for SciPy may rely on the order of its results.
    return np.asarray(result, order="C")
