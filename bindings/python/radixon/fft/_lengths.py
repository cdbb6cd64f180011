"""Lengths to pad or cut to. They are those that SciPy picks, so that results keep their shapes."""

import operator
from bisect import bisect_left, bisect_right
from functools import lru_cache
from typing import SupportsIndex


@lru_cache(maxsize=16)
def _smooth(bits: int, real: bool) -> list[int]:
    """The fast lengths up to 2^bits, in order."""
    lengths = [1]
    for prime in (2, 3, 5) if real else (2, 3, 5, 7, 11):
        for length in lengths:
            if length * prime <= 1 << bits:
                lengths.append(length * prime)
    return sorted(lengths)


def _checked(target: SupportsIndex) -> int:
    length = operator.index(target)
    if not 0 <= length < 1 << 60:
        raise ValueError(f"the target length must be from 0 to 2^60, not {length}")
    return length


def next_fast_len(target: SupportsIndex, real: bool = False) -> int:
    """The least length from `target` on with no prime factor above 11, or if `real` above 5."""
    length = _checked(target)
    lengths = _smooth(length.bit_length(), bool(real))
    return length and lengths[bisect_left(lengths, length)]


def prev_fast_len(target: SupportsIndex, real: bool = False) -> int:
    """The greatest such length up to `target`."""
    length = _checked(target)
    lengths = _smooth(length.bit_length(), bool(real))
    return length and lengths[bisect_right(lengths, length) - 1]
