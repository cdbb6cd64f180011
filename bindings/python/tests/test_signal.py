"""`radixon.signal` against `scipy.signal`, and against the definitions of what SciPy lacks."""

import itertools
from typing import Any

import numpy as np
import pytest
import scipy.linalg
import scipy.signal
from support import FLOATS, Array, assert_same, layouts, noise

from radixon import signal

CONVOLUTIONS = ["convolve", "correlate", "fftconvolve", "oaconvolve"]
MODES = ["full", "same", "valid"]


def compare(name: str, a: Array, b: Array, **options: object) -> None:
    """We give what SciPy gives, or raise what it raises."""
    try:
        # SciPy's oaconvolve differs from its fftconvolve only by rounding and by mistake.
        theirs = getattr(scipy.signal, name.replace("oa", "fft"))(a, b, **options)
    except ValueError:
        with pytest.raises(ValueError):
            getattr(signal, name)(a, b, **options)
    else:
        ours = getattr(signal, name)(a, b, **options)
        assert_same(np.asarray(ours), np.asarray(theirs), 64)


@pytest.mark.parametrize("name", CONVOLUTIONS)
@pytest.mark.parametrize("mode", [*MODES, "other"])
def test_shapes(name: str, mode: str) -> None:
    lines = [(1,), (4,), (7,), (900,)]
    planes = [(1, 5), (6, 1), (3, 4), (8, 9), (2, 12)]
    for shapes in (lines, planes):
        for (a, b), dtype in itertools.product(itertools.product(shapes, repeat=2), FLOATS[::3]):
            compare(name, noise(a, dtype), noise(b, dtype, 1), mode=mode)
    compare(name, noise(4), noise((2, 2)), mode=mode)


@pytest.mark.filterwarnings("ignore:invalid value:RuntimeWarning:scipy")
@pytest.mark.parametrize("name", CONVOLUTIONS)
def test_types_and_layouts(name: str) -> None:
    compare(name, np.array(2.0), np.array(3j))
    for first, second in itertools.product([*FLOATS, np.int16, np.int64], repeat=2):
        a, b = (9 * noise((6, 7), complex)), (9 * noise((3, 2), complex, 1))
        a, b = (
            (x if np.dtype(dtype).kind == "c" else x.real).astype(dtype)
            for x, dtype in ((a, first), (b, second))
        )
        ours, theirs = getattr(signal, name)(a, b), getattr(scipy.signal, name)(a, b)
        assert ours.dtype == theirs.dtype and np.allclose(ours, theirs, atol=1e-3)
    a, b = noise((6, 7)), noise((3, 2), seed=1)
    expected = getattr(scipy.signal, name)(a, b, "same")
    assert_same(getattr(signal, name)(a.tolist(), b.tolist(), "same"), expected)
    for held in zip(layouts(a).values(), layouts(b).values(), strict=True):
        assert_same(getattr(signal, name)(*held, "same"), expected)


@pytest.mark.parametrize("mode", MODES)
def test_axes(mode: str) -> None:
    shapes = [(4, 9, 3), (1, 5, 3), (4, 5, 1), (1, 12, 1), (2, 5, 3)]
    for a, b in itertools.product(shapes, repeat=2):
        for axes in (1, (0, 1), (-1, 1), (), 3):
            compare("fftconvolve", noise(a), noise(b, seed=1), mode=mode, axes=axes)


def test_empty_inputs() -> None:
    for name in CONVOLUTIONS:
        compare(name, np.array([]), np.ones(2))


def test_a_nan_stays_in_its_place_or_is_warned_of() -> None:
    a, b = noise(3000), noise(300)
    a[1000] = np.nan
    assert np.isnan(signal.convolve(a, b)).sum() == 300
    with pytest.warns(RuntimeWarning, match="NaN"):
        signal.convolve(a, b, method="fft")


def test_integers_are_exact() -> None:
    random = np.random.default_rng(0)
    a, b = random.integers(-(2**27), 2**27, (2, 200))
    exact = np.convolve(a.astype(object), b.astype(object))
    assert signal.convolve_exact(a, b).tolist() == signal.convolve(a, b).tolist() == exact.tolist()
    assert signal.correlate_exact(a, b[::-1]).tolist() == exact.tolist()
    for modulus in (1, 1000, 998_244_353, 2**63, 2**64 - 59):
        assert signal.convolve_exact(a, b, modulus=modulus).tolist() == (exact % modulus).tolist()
    assert signal.convolve_exact([1, 2], [3, 4], "negacyclic").tolist() == [-5, 10]
    compare("convolve", np.array([True, False, True]), np.array([True, False, True]))
    with pytest.raises(OverflowError):
        signal.convolve_exact([2**40], [2**40])
    with pytest.raises(OverflowError):
        signal.convolve_exact([2**63], [1])
    with pytest.raises(TypeError, match="integers"):
        signal.convolve_exact([1.5], [1])


@pytest.mark.parametrize("axis", [0, -1])
def test_chirps(axis: int) -> None:
    x = noise((20, 33))
    calls: list[tuple[str, tuple[Any, ...], dict[str, Any]]] = [
        ("czt", (), {}),
        ("czt", (7, 1.001 * np.exp(-0.1j), 0.9j), {}),
        ("zoom_fft", (0.5,), {}),
        ("zoom_fft", ([100, 300], 50), dict(fs=1000, endpoint=True)),
    ]
    for name, arguments, options in calls:
        theirs = getattr(scipy.signal, name)(x, *arguments, axis=axis, **options)
        for dtype, result in ((np.float64, np.complex128), (np.float32, np.complex64)):
            ours = getattr(signal, name)(x.astype(dtype), *arguments, axis=axis, **options)
            assert_same(ours, theirs.astype(result), 256)
    with pytest.raises(ValueError, match="output points"):
        signal.czt(x, 0)
    with pytest.raises(ValueError, match="2-length"):
        signal.zoom_fft(x, [1, 2, 3])


@pytest.mark.parametrize("dtype", FLOATS)
def test_walsh_hartley_and_haar(dtype: type) -> None:
    x, angles = noise((4, 4), dtype), np.pi / 2 * np.outer(range(4), range(4))
    matrices = {
        "walsh": scipy.linalg.hadamard(4),
        "hartley": np.cos(angles) + np.sin(angles),
        "haar": np.array([[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, 0, 0], [0, 0, 1, -1]]),
    }
    for name, matrix in matrices.items():
        forward, inverse = getattr(signal, name), getattr(signal, "i" + name)
        for axis, y in ((-1, x @ matrix.T), (0, matrix @ x), (None, matrix @ x @ matrix.T)):
            assert_same(forward(x, axis=axis), y.astype(dtype))
            assert_same(inverse(y.astype(dtype), axis=axis), x)
    changes = np.diff(signal.walsh(np.eye(8), "sequency", norm="ortho"), axis=0) != 0
    assert changes.sum(axis=0).tolist() == list(range(8))
    with pytest.raises(ValueError, match="power of two"):
        signal.walsh(np.ones(6))


@pytest.mark.parametrize("dtype", FLOATS)
def test_filter(dtype: type) -> None:
    taps, x = noise(700, dtype), noise(2000, dtype, 1)
    stream, expected = signal.Filter(taps, 64), np.convolve(x, taps)[: len(x)]
    for _ in range(2):
        blocks = np.split(np.repeat(x, 2)[::2], [0, 1, 64, 65, 900])
        assert_same(np.concatenate([stream.process(block) for block in blocks]), expected)
        stream.reset()
    delay = stream.swap([2.0], fade=10)
    assert delay is not None and stream.swap([3.0]) is None
    assert_same(stream.process(x)[delay + 10 :], 2 * x[delay + 10 :])


def test_filter_conversions_and_mistakes() -> None:
    stream = signal.Filter([1, 2])
    assert_same(stream.process([1, 1]), np.array([1.0, 3.0]))
    assert_same(stream.process(np.zeros(2, np.float32)), np.array([2, 0], np.float32))
    with pytest.raises(TypeError, match="complex"):
        stream.process([1j])
    with pytest.raises(ValueError, match="one axis"):
        stream.process(np.ones((2, 2)))
    for taps, block in (([], 8), ([np.nan], 8), ([1.0], 0)):
        with pytest.raises(ValueError):
            signal.Filter(taps, block)
