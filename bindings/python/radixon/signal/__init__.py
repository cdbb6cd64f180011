"""The convolutions and chirp transforms of `scipy.signal`, and more of their kind.

Whatever has no `workers` argument uses the threads of `radixon.set_workers`.
"""

from ._convolution import (
    convolve,
    convolve_exact,
    correlate,
    correlate_exact,
    fftconvolve,
    oaconvolve,
)
from ._files import Report, convolve_files
from ._filter import Filter
from ._transforms import czt, haar, hartley, ihaar, ihartley, iwalsh, walsh, zoom_fft

__all__ = [
    "Filter",
    "Report",
    "convolve",
    "convolve_exact",
    "convolve_files",
    "correlate",
    "correlate_exact",
    "czt",
    "fftconvolve",
    "haar",
    "hartley",
    "ihaar",
    "ihartley",
    "iwalsh",
    "oaconvolve",
    "walsh",
    "zoom_fft",
]
