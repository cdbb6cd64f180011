"""Convolution from file to file, of files of any size."""

import operator
import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from .. import _native
from .._arrays import Integers, integers
from .._workers import threads
from ._convolution import Mode

Path: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Report:
    """What `convolve_files` did."""

    shape: tuple[int, ...]
    method: str
    backend: str
    seconds: float
    resumed: bool
    """Whether it took up the work of an interrupted call."""
    clipped: int
    """How many samples were beyond the range of `bits`."""
    gain: float | None
    """The factor that `normalize` has applied."""
    notes: tuple[str, ...]
    """What was taken as what in the inputs, such as the columns of a text."""


def convolve_files(
    a: Path,
    b: Path,
    output: Path,
    mode: Mode = "full",
    *,
    axes: Integers | Literal["all"] | None = None,
    correlate: bool = False,
    method: Literal["auto", "direct", "overlap", "fft", "disk"] = "auto",
    precision: Literal["f32", "f64"] | None = None,
    modulus: int | None = None,
    bits: int | None = None,
    normalize: bool = False,
    resample: bool = False,
    format: str | None = None,
    columns: str | None = None,
    member: str | None = None,
    channels: int | None = None,
    rate: float | None = None,
    memory: int | None = None,
    scratch: Path | None = None,
    workers: int | None = -1,
    progress: Callable[[int, int], object] | None = None,
) -> Report:
    """Do what `radixon convolve a b -o output` does, with the options of the same names.

    `format`, such as "cf32_le", `channels` and `rate` describe inputs that have no header.
    `columns` picks the data of a text, and `member` the array of a `.npz`. `memory` is in bytes,
    besides what the interpreter already holds; by default half of what is available.

    `progress(done, total)` is called after every step, with the bytes read and written. Ctrl-C,
    or an exception from `progress`, stops the work. `output` then is as it was, and the same call
    resumes a job that went through scratch files.
    """
    for name, count in dict(modulus=modulus, bits=bits, channels=channels, memory=memory).items():
        if count is not None and operator.index(count) < 1:
            raise ValueError(f"{name} must be positive, not {count}")
    if isinstance(axes, str):
        if axes != "all":
            raise ValueError(f'axes must be "all" or integers, not {axes!r}')
        listed: list[int] | None = []
    elif (listed := None if axes is None else integers(axes, "axes")) == []:
        raise ValueError("when provided, axes cannot be empty")
    options: dict[str, object] = dict(
        correlate=bool(correlate),
        mode=mode,
        method=method,
        axes=listed,
        precision=precision,
        modulus=modulus,
        bits=bits,
        normalize=bool(normalize),
        resample=bool(resample),
        format=format,
        columns=columns,
        member=member,
        channels=channels,
        rate=rate,
        memory=memory,
        scratch=scratch,
        # The library, unlike `os.cpu_count`, heeds the limits of a container.
        workers=0 if workers == -1 else threads(workers),
    )
    report = _native.convolve_files([os.fspath(path) for path in (a, b, output)], options, progress)
    for warning in report.pop("warnings"):
        warnings.warn(warning, RuntimeWarning, stacklevel=2)
    return Report(shape=tuple(report.pop("shape")), notes=tuple(report.pop("notes")), **report)
