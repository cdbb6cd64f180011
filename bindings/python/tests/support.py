"""What the tests share."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]
FLOATS = [np.float32, np.float64, np.complex64, np.complex128]


def noise(shape: int | tuple[int, ...], dtype: DTypeLike = np.float64, seed: int = 0) -> Array:
    random = np.random.default_rng(seed)
    x = random.standard_normal(shape) + 1j * random.standard_normal(shape)
    return np.asarray(x if np.dtype(dtype).kind == "c" else x.real).astype(dtype)


def assert_same(ours: Array, theirs: Array, roundings: float = 16) -> None:
    """The same shape and type, and a relative error of so many roundings at most."""
    assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
    if ours.dtype.kind in "fc":
        bound = roundings * np.finfo(ours.dtype).eps * np.linalg.norm(theirs.ravel())
        assert np.linalg.norm((ours - theirs).ravel()) <= bound
    else:
        assert np.array_equal(ours, theirs)


def layouts(x: Array) -> dict[str, Any]:
    """The same values, held in every awkward way."""
    frozen = x.copy()
    frozen.flags.writeable = False
    unaligned = np.zeros(x.nbytes + 1, np.uint8)[1:].view(x.dtype).reshape(x.shape)
    unaligned[...] = x
    return {
        "plain": x.copy(),
        "strided": np.repeat(x, 2, axis=-1)[..., ::2],
        "reversed": x[::-1].copy()[::-1],
        "fortran": x.copy(order="F"),
        "read-only": frozen,
        "swapped": x.astype(x.dtype.newbyteorder()),
        "unaligned": unaligned,
    }
