"""The cache of plans, which all threads of a process share."""

import operator
import os
from typing import NamedTuple

from . import _native

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_native.abandon_cache)


class CacheInfo(NamedTuple):
    """How many plans are cached, the bytes of their tables and scratch, and the limit on those."""

    plans: int
    bytes: int
    limit: int


def cache_info() -> CacheInfo:
    """What the cache holds."""
    return CacheInfo(*_native.cache_info())


def clear_cache() -> None:
    """Free every plan that is not running, and end the worker threads."""
    _native.clear_cache()


def set_cache_limit(limit: int) -> None:
    """Keep at most `limit` bytes of plans, dropping those used least recently.

    The default is 512 MiB. A plan that is larger than the limit is made anew for each call.
    """
    if operator.index(limit) < 0:
        raise ValueError(f"the limit is a number of bytes, so it cannot be {limit}")
    _native.set_cache_limit(limit)
