"""The calls of the peers that are Python packages, on arrays at given addresses."""

import ctypes
import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import numpy.typing as npt
import scipy.signal
from fht_cpu import _core

# Only the latest plan is kept.
plans: dict[int, scipy.signal.ZoomFFT] = {}


def array(address: int, dtype: str, length: int) -> npt.NDArray[Any]:
    memory = (ctypes.c_char * (length * np.dtype(dtype).itemsize)).from_address(address)
    return np.frombuffer(memoryview(memory), dtype)


def walsh(length: int, size: int, data: int, _: int) -> Callable[[], None]:
    """The compiled routine itself, without the checks of its Python wrapper."""
    routine = _core.fht_1d_f32 if size == 4 else _core.fht_1d_f64
    return functools.partial(routine, array(data, f"f{size}", length))


def chirp(length: int, size: int, source: int, target: int) -> Callable[[], None]:
    plans.clear()
    plans[length] = scipy.signal.ZoomFFT(length, (0.1, 0.35), length, fs=1)
    samples, result = (array(address, f"c{2 * size}", length) for address in (source, target))
    return lambda: np.copyto(result, plans[length](samples), casting="same_kind")
