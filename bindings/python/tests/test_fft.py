"""`radixon.fft` against `scipy.fft`: signatures, values, layouts and exceptions."""

import inspect
import subprocess
import sys
import tracemalloc
from typing import Any

import numpy as np
import pytest
import scipy.fft
from support import FLOATS, assert_same, layouts, noise

import radixon
from radixon import fft

FOURIER = [inverse + name for name in ("fft", "rfft", "hfft") for inverse in ("", "i")]
COSINE = ["dct", "idct", "dst", "idst"]
LINES = FOURIER + COSINE
BOXES = [name + "n" for name in LINES] + [name + "2" for name in FOURIER]


def compare(name: str, x: Any, **options: Any) -> None:  # noqa: ANN401
    """We give what SciPy gives, or raise what it raises."""
    try:
        theirs = getattr(scipy.fft, name)(np.array(x), **options)
    except (ValueError, TypeError, IndexError, NotImplementedError) as error:
        with pytest.raises(type(error)):
            getattr(fft, name)(x, **options)
    else:
        assert_same(getattr(fft, name)(x, **options), theirs)


@pytest.mark.parametrize("name", [*LINES, *BOXES, "next_fast_len", "prev_fast_len"])
def test_signatures(name: str) -> None:
    ours, theirs = (
        [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]
        for function in (getattr(fft, name), getattr(scipy.fft, name))
    )
    assert ours == theirs


@pytest.mark.parametrize("name", LINES)
def test_one_axis(name: str) -> None:
    for dtype in [*FLOATS, np.float16, np.int16, np.int64, np.bool_]:
        for n in (None, 1, 5, 12, 22, 23):
            for axis, norm in ((-1, None), (2, "ortho"), (0, "forward"), (1, "backward")):
                compare(name, noise((3, 7, 12), dtype), n=n, axis=axis, norm=norm)


@pytest.mark.parametrize("name", BOXES)
def test_many_axes(name: str) -> None:
    for dtype in FLOATS:
        for order in ("C", "F"):
            x = np.asarray(noise((4, 5, 6), dtype), order=order)
            compare(name, x)
            for s, axes in [(None, (2, 0)), ((3, 9), (0, 1)), ((-1, 4), (-1, 1)), ((7, 2), None)]:
                compare(name, x, s=s, axes=axes, norm="ortho")


@pytest.mark.parametrize("name", [*COSINE, "dctn", "idstn"])
def test_types(name: str) -> None:
    for kind in (1, 2, 3, 4):
        for norm in (None, "ortho", "forward"):
            for orthogonalize in (None, False, True):
                compare(name, noise((5, 8)), type=kind, norm=norm, orthogonalize=orthogonalize)


@pytest.mark.parametrize("name", LINES + BOXES)
def test_layouts_are_accepted_and_left_alone(name: str) -> None:
    for dtype in FLOATS:
        x = noise((6, 10), dtype)
        compare(name, x.tolist())
        for held in layouts(x).values():
            compare(name, held)
            assert np.array_equal(held, x)
        for layout, held in layouts(x).items():
            compare(name, held, overwrite_x=True)
            assert layout != "read-only" or np.array_equal(held, x)


@pytest.mark.parametrize("name", LINES)
def test_empty_arrays_and_mistakes(name: str) -> None:
    for x in ([], np.zeros((0, 4)), np.zeros((4, 0), np.float32), 1.0, ["a", "b"]):
        compare(name, x)
        compare(name, x, n=4)
    mistakes = dict(n=[-1, 2.5], axis=[1, -2, 0.5], norm=["x", "unscaled"], workers=[0, -9999])
    for option, values in mistakes.items():
        for value in values:  # type: ignore[attr-defined]
            compare(name, noise(8), **{option: value})
    with pytest.raises(ValueError, match="data points"):
        getattr(fft, name)(noise(8), n=0)
    compare(name, noise(8), **{"type" if name in COSINE else "plan": 5})


def test_what_cannot_be_done_is_an_exception() -> None:
    with pytest.raises(MemoryError):
        fft.fft([1.0], n=1 << 50)
    with pytest.raises(ValueError, match="2 points"):
        fft.dct([1.0], type=1)
    if np.finfo(np.longdouble).bits > 64:
        with pytest.raises(TypeError, match="double precision"):
            fft.fft(np.ones(4, np.longdouble))


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("name", ["fft", "fft2", "irfft", "dctn"])
def test_contiguous_arrays_are_not_copied(name: str, order: Any) -> None:  # noqa: ANN401
    x = np.asarray(noise((64, 128), np.complex64), order=order)
    for overwrite in (False, True):
        tracemalloc.start()
        y = getattr(fft, name)(x, overwrite_x=overwrite)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        in_place = overwrite and name != "irfft"
        assert np.shares_memory(x, y) == in_place
        assert peak < x.nbytes * (0.5 if in_place else 1.5)


def test_fast_lengths() -> None:
    for target in [*range(300), 93_059, 2**31 + 1]:
        for real in (False, True):
            assert fft.next_fast_len(target, real) == scipy.fft.next_fast_len(target, real)
            assert fft.prev_fast_len(target, real) == scipy.fft.prev_fast_len(target, real)


def test_backend_declines_long_doubles_and_follows_scipys_workers(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    with scipy.fft.set_backend(radixon.scipy_backend):
        assert scipy.fft.fft(np.ones(4, np.longdouble)).dtype == np.clongdouble
    with scipy.fft.set_backend(radixon.scipy_backend, only=True):
        assert_same(scipy.fft.rfft(x=[1, 2]), np.array([3, -1], complex))
        monkeypatch.setattr(fft, "fft", lambda x: fft.get_workers())
        with scipy.fft.set_workers(3):
            assert scipy.fft.fft([1.0]) == 3


def test_scipy_is_not_needed() -> None:
    program = "import sys; sys.modules['scipy'] = None; import radixon; radixon.fft.dct([1, 2])"
    subprocess.run([sys.executable, "-c", program], check=True)
