"""`convolve_files`: results, progress, Ctrl-C and errors."""

import ctypes
import errno
import os
import resource
import signal
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import scipy.signal
from support import assert_same, noise

from radixon.signal import convolve_files


@pytest.fixture
def files(tmp_path: Path) -> tuple[Path, Path, Path]:
    np.save(tmp_path / "a.npy", noise(50_000, np.float32))
    np.save(tmp_path / "b.npy", noise(20_000, np.float32, 1))
    return tmp_path / "a.npy", tmp_path / "b.npy", tmp_path / "y.npy"


def test_result_and_progress(files: tuple[Path, Path, Path]) -> None:
    steps: list[tuple[int, int]] = []
    report = convolve_files(
        *files, "same", correlate=True, progress=lambda *step: steps.append(step)
    )
    a, b, y = map(np.load, files)
    assert_same(y, scipy.signal.correlate(a, b, "same"))
    assert report.shape == y.shape and not report.resumed
    assert steps == sorted(steps) and steps[-1][0] == steps[-1][1] > 0


def test_options_reach_the_job(files: tuple[Path, Path, Path]) -> None:
    a, b, y = files
    np.save(a, [[1, 2], [3, 4]])
    np.save(b, [5, 6])
    convolve_files(a, b, y, axes=0, modulus=7)
    assert np.load(y).tolist() == [[5, 3], [0, 4], [4, 3]]
    raw = a.with_suffix(".bin")
    np.array([1, 2], "<f4").tofile(raw)
    report = convolve_files(raw, b, y, format="rf32_le", precision="f64", normalize=True)
    assert_same(np.load(y), np.array([5, 16, 12]) / 16)
    assert report.gain == pytest.approx(1 / 16)
    text, archive = a.with_suffix(".csv"), b.with_suffix(".npz")
    text.write_text("left,right\n7,1\n9,2\n")
    np.savez(archive, other=[1.0], taps=[5.0, 6.0])
    convolve_files(text, archive, y, columns="right", member="taps")
    assert_same(np.load(y), np.array([5.0, 16, 12]))


def test_ctrl_c_stops_the_job_and_the_same_call_finishes_it(files: tuple[Path, Path, Path]) -> None:
    files[2].write_bytes(b"older")
    # A shell's background job starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # A callback that runs no Python code, so that the job itself must notice the signal.
    press = partial(ctypes.CDLL(None).kill, os.getpid(), int(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        convolve_files(*files, method="disk", progress=press)
    assert files[2].read_bytes() == b"older"
    convolve_files(*files, method="disk")
    a, b, y = map(np.load, files)
    assert_same(y, scipy.signal.fftconvolve(a, b))


def test_a_job_that_is_stopped_in_its_last_step_resumes(files: tuple[Path, Path, Path]) -> None:
    def stop(done: int, total: int) -> None:
        if done == total:
            raise KeyboardInterrupt

    files[2].write_bytes(b"older")
    with pytest.raises(KeyboardInterrupt):
        convolve_files(*files, method="disk", progress=stop)
    assert files[2].read_bytes() == b"older"
    assert convolve_files(*files, method="disk").resumed
    a, b, y = map(np.load, files)
    assert_same(y, scipy.signal.fftconvolve(a, b))


def test_a_job_that_can_resume_keeps_the_systems_error(files: tuple[Path, Path, Path]) -> None:
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)

    def forbid_writing(done: int, total: int) -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (1, limits[1]))

    try:
        with pytest.raises(OSError, match="resume") as caught:
            convolve_files(*files, method="disk", progress=forbid_writing)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert caught.value.errno == errno.EFBIG


def test_errors(files: tuple[Path, Path, Path]) -> None:
    a, b, y = files
    with pytest.raises(ZeroDivisionError):
        convolve_files(a, b, y, progress=lambda done, total: done // 0)
    with pytest.raises(FileNotFoundError, match="missing.npy"):
        convolve_files(a.with_name("missing.npy"), b, y)
    with pytest.raises(ValueError, match="choose from"):
        convolve_files(a, b, y, method="quick")  # type: ignore[arg-type]
    with pytest.raises(RuntimeError, match="memory"):
        convolve_files(a, b, y, memory=1000)
    b.write_bytes(b.read_bytes()[:1000])
    with pytest.raises(ValueError, match="b.npy"):
        convolve_files(a, b, y)
