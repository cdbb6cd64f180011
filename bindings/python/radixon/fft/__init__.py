"""The transforms of `scipy.fft`, with its signatures: `from radixon import fft`.

All of them take

- `x`: anything that NumPy makes an array of. Single precision stays single, float16 becomes
  single, and integers become double. A long double is a TypeError.
- `n` or `s`: the lengths of the transform. `x` is cut, or padded with zeros, to suit.
- `norm`: "backward" (the default) scales the inverse by 1/n, "forward" the forward transform, and
  "ortho" both by 1/√n.
- `overwrite_x`: whether the result may take the place of `x`.
- `workers`: the number of threads, or -1 for one on each core. See also `set_workers`.
"""

from numpy.fft import fftfreq, fftshift, ifftshift, rfftfreq

from .._workers import get_workers, set_workers
from ._cosine import dct, dctn, dst, dstn, idct, idctn, idst, idstn
from ._lengths import next_fast_len, prev_fast_len
from ._many_axes import (
    fft2,
    fftn,
    hfft2,
    hfftn,
    ifft2,
    ifftn,
    ihfft2,
    ihfftn,
    irfft2,
    irfftn,
    rfft2,
    rfftn,
)
from ._one_axis import fft, hfft, ifft, ihfft, irfft, rfft

__all__ = [
    "dct",
    "dctn",
    "dst",
    "dstn",
    "fft",
    "fft2",
    "fftfreq",
    "fftn",
    "fftshift",
    "get_workers",
    "hfft",
    "hfft2",
    "hfftn",
    "idct",
    "idctn",
    "idst",
    "idstn",
    "ifft",
    "ifft2",
    "ifftn",
    "ifftshift",
    "ihfft",
    "ihfft2",
    "ihfftn",
    "irfft",
    "irfft2",
    "irfftn",
    "next_fast_len",
    "prev_fast_len",
    "rfft",
    "rfft2",
    "rfftfreq",
    "rfftn",
    "set_workers",
]
