"""The streaming filter."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from .. import _native
from .._arrays import Array, floating, plain


class Filter:
    """Convolves one channel of a stream with `taps`, block by block, and adds no latency.

    The outputs of `process`, joined, are `scipy.signal.lfilter(taps, 1, inputs)`. The work is
    laid out for blocks of up to `max_block` samples, and a longer one is taken in pieces. `dtype`
    is that of the arithmetic, by default that of the taps. One thread at a time may use a filter.
    """

    def __init__(
        self, taps: ArrayLike, max_block: int = 1024, *, dtype: DTypeLike | None = None
    ) -> None:
        if operator.index(max_block) < 1:
            raise ValueError(f"max_block must be at least 1, not {max_block}")
        self._dtype = floating(np.asarray(taps).dtype if dtype is None else np.dtype(dtype))
        self._filter = _native.Filter(self._samples(np.asarray(taps), "the taps"), max_block)

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the arithmetic. Contiguous blocks of it are not copied."""
        return self._dtype

    def _samples(self, x: Array, what: str) -> Array:
        if x.ndim != 1:
            raise ValueError(f"{what} must have one axis, not the shape {x.shape}")
        if floating(x.dtype).kind == "c" and self._dtype.kind != "c":
            raise TypeError(f"{what} cannot be complex unless the filter's dtype is")
        return plain(x, self._dtype)

    def process(self, block: ArrayLike) -> Array:
        """Filter the next samples. Single precision stays single, whatever the filter's."""
        if (output := self._filter.process(block)) is not None:
            return output
        block = np.asarray(block)
        output = self.process(self._samples(block, "a block"))
        if floating(block.dtype) in (np.float32, np.complex64):
            return output.astype(
                np.complex64 if self._dtype.kind == "c" else np.float32, copy=False
            )
        return output

    def reset(self) -> None:
        """Forget all input, a NaN or an infinity too."""
        self._filter.reset()

    def swap(self, taps: ArrayLike, fade: int = 0) -> int | None:
        """Change to other taps, no more than it was made with, by a crossfade of `fade` samples.

        The result is the number of samples before the fade starts; or None, with nothing
        changed, while an earlier fade is under way.
        """
        if operator.index(fade) < 0:
            raise ValueError(f"fade is a number of samples, so it cannot be {fade}")
        return self._filter.swap(self._samples(np.asarray(taps), "the taps"), fade)
