"""How many threads a call uses."""

import operator
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import SupportsIndex

from . import _native

_CORES = os.cpu_count() or 1


def threads(workers: SupportsIndex | None) -> int:
    """What SciPy's `workers` means: None is the default, and -1 is all cores."""
    if workers is None:
        return _native.get_workers()
    count = operator.index(workers)
    if count == 0:
        raise ValueError("workers must not be zero")
    if count < -_CORES:
        raise ValueError(f"workers value out of range: {count} counts back from {_CORES} cores")
    return count if count > 0 else count + _CORES + 1


def get_workers() -> int:
    """The number of threads for a call that does not give `workers`: 1, outside `set_workers`."""
    return _native.get_workers()


@contextmanager
def set_workers(workers: SupportsIndex) -> Iterator[None]:
    """A context in which this thread's transforms and convolutions use so many threads."""
    before = _native.get_workers()
    _native.set_workers(threads(operator.index(workers)))
    try:
        yield
    finally:
        _native.set_workers(before)
