"""Races radixon against SciPy, pyFFTW and ducc0, as a Python program calls them.

    pip install './bindings/python[race]'
    python bindings/python/benches/race.py [fft] [rfft] [real-input] [dct] [fftconvolve]

A figure is a peer's time over radixon's: on one thread and the same input, after checking that the
results agree, by the medians of alternating rounds. Planning is outside the clock; the call and
the allocation of its result are inside. "pyFFTW" is its `scipy.fft` interface with the cache on.
"planned" is a ready `pyfftw.FFTW` object that writes to an output of its own, so it pays for no
look-up and no allocation. Both plan with FFTW_MEASURE.
"""

import argparse
import statistics
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import ducc0
import numpy as np
import pyfftw
import scipy.fft
import scipy.signal
from numpy.typing import NDArray

import radixon

Array = NDArray[Any]
Entrants = dict[str, Callable[[], Array]]

ROUNDS = 5
ROUND_SECONDS = 0.004
# For each race: the function, ducc0's, and the types of input.
TRANSFORMS: dict[str, tuple[str, Callable[..., Array], list[type]]] = {
    "fft": ("fft", ducc0.fft.c2c, [np.complex64, np.complex128]),
    "rfft": ("rfft", ducc0.fft.r2c, [np.float32, np.float64]),
    "real-input": ("fft", ducc0.fft.c2c, [np.float32, np.float64]),
    "dct": ("dct", partial(ducc0.fft.dct, type=2), [np.float32, np.float64]),
}
CONVOLUTIONS = [
    (10, 5),
    (10, 10),
    (14, 7),
    (14, 14),
    (17, 5),
    (17, 10),
    (17, 17),
    (20, 5),
    (20, 10),
    (20, 15),
    (20, 20),
]


def noise(length: int, dtype: type) -> Array:
    """Its memory is aligned, as FFTW's plans want."""
    x: Array = pyfftw.empty_aligned(length, dtype)
    parts = x.view(x.real.dtype)
    parts[:] = np.random.default_rng(length).standard_normal(len(parts))
    return x


def transforms(race: str, dtype: type, powers: range, fftw: int) -> Iterator[tuple[str, Entrants]]:
    name, ducc, _ = TRANSFORMS[race]
    for power in powers:
        x = noise(1 << power, dtype)
        entrants: Entrants = {
            "radixon": partial(getattr(radixon.fft, name), x),
            "SciPy": partial(getattr(scipy.fft, name), x),
            "ducc0": partial(ducc, x),
        }
        if race in ("fft", "rfft") and power <= fftw:
            output = pyfftw.empty_aligned(len(entrants["SciPy"]()), np.result_type(x, np.complex64))
            plan = pyfftw.FFTW(pyfftw.empty_aligned(len(x), dtype), output)
            plan.input_array[:] = x
            interface = getattr(pyfftw.interfaces.scipy_fft, name)
            entrants |= {"pyFFTW": partial(interface, x), "planned": plan}
        yield f"2^{power}", entrants


def convolutions(dtype: type) -> Iterator[tuple[str, Entrants]]:
    for long, short in CONVOLUTIONS:
        a, b = noise(1 << long, dtype), noise((1 << short) - 1, dtype)
        entrants: Entrants = {
            "radixon": partial(radixon.signal.fftconvolve, a, b),
            "fftconvolve": partial(scipy.signal.fftconvolve, a, b),
            "oaconvolve": partial(scipy.signal.oaconvolve, a, b),
        }
        yield f"2^{long}*{len(b)}", entrants


def medians(entrants: Entrants) -> dict[str, float]:
    expected, counts = entrants["radixon"](), {}
    for name, call in entrants.items():
        error = np.abs(call() - expected).max() / np.abs(expected).max()
        assert error < 100 * np.finfo(expected.dtype).eps, f"{name} disagrees by {error}"
        once = timeit.timeit(call, number=1)
        once = timeit.timeit(call, number=20) / 20 if once < ROUND_SECONDS / 20 else once
        counts[name] = max(1, round(ROUND_SECONDS / once))
    rounds = [
        {
            name: timeit.timeit(call, number=counts[name]) / counts[name]
            for name, call in entrants.items()
        }
        for _ in range(ROUNDS)
    ]
    return {name: statistics.median(times[name] for times in rounds) for name in entrants}


def table(title: str, cases: Iterator[tuple[str, Entrants]]) -> None:
    ratios: dict[str, list[float]] = {}
    for label, entrants in cases:
        times = medians(entrants)
        ours = times.pop("radixon")
        if "oaconvolve" in times:
            times["the better"] = min(times.values())
        if not ratios:
            print(f"\n{title:<22}{'radixon µs':>12}", *(f"{name:>12}" for name in times))
        for name, time in times.items():
            ratios.setdefault(name, []).append(time / ours)
        print(
            f"{label:<22}{ours * 1e6:12.2f}",
            *(f"{time / ours:12.2f}" for time in times.values()),
            flush=True,
        )
    for label, summary in (("geometric mean", statistics.geometric_mean), ("least", min)):
        print(f"{label:<34}", *(f"{summary(r):12.2f}" for r in ratios.values()))


def main() -> None:
    parser = argparse.ArgumentParser(description="Races radixon against its peers in Python.")
    parser.add_argument("races", nargs="*", default=[*TRANSFORMS, "fftconvolve"])
    parser.add_argument("--powers", nargs=2, type=int, default=[6, 22], metavar=("FROM", "TO"))
    parser.add_argument("--fftw", type=int, default=22, help="the last power that FFTW plans for")
    parser.add_argument("--wisdom", type=Path, help="a file that keeps FFTW's plans between runs")
    options = parser.parse_args()
    pyfftw.config.PLANNER_EFFORT = "FFTW_MEASURE"
    pyfftw.interfaces.cache.enable()
    pyfftw.interfaces.cache.set_keepalive_time(5)
    if options.wisdom and options.wisdom.exists():
        pyfftw.import_wisdom(options.wisdom.read_bytes().split(b"\0"))
    powers = range(options.powers[0], options.powers[1] + 1)
    for race in options.races:
        if race == "fftconvolve":
            for real in (np.float32, np.float64):
                table(f"{race} {np.dtype(real)}", convolutions(real))
        else:
            for dtype in TRANSFORMS[race][2]:
                table(f"{race} {np.dtype(dtype)}", transforms(race, dtype, powers, options.fftw))
    if options.wisdom:
        options.wisdom.write_bytes(b"\0".join(pyfftw.export_wisdom()))


if __name__ == "__main__":
    main()
