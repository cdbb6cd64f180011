"""SIMD and cache-tuned transforms and convolution, with the interface of SciPy.

`radixon.fft` stands in for `scipy.fft`, and `radixon.signal` for the convolutions of
`scipy.signal`. `radixon.scipy_backend` is for `scipy.fft.set_backend`.
"""

from . import fft, scipy_backend, signal
from ._cache import CacheInfo, cache_info, clear_cache, set_cache_limit
from ._native import __version__
from ._workers import get_workers, set_workers

__all__ = [
    "CacheInfo",
    "__version__",
    "cache_info",
    "clear_cache",
    "fft",
    "get_workers",
    "scipy_backend",
    "set_cache_limit",
    "set_workers",
    "signal",
]
