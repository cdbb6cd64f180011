"""The plan cache, threads, the GIL and fork."""

import multiprocessing
import os
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import noise

import radixon
from radixon import fft, signal


@pytest.fixture(autouse=True)
def empty_cache() -> Iterator[None]:
    limit = radixon.cache_info().limit
    radixon.clear_cache()
    yield
    radixon.set_cache_limit(limit)


def test_plans_are_reused_and_cleared() -> None:
    for rows in (1, 2, 3):
        fft.fft(noise((rows, 1000)))
    plans, size, _ = radixon.cache_info()
    assert plans == 1 and 1000 * 16 <= size <= 1000 * 16 * 8
    radixon.clear_cache()
    assert radixon.cache_info()[:2] == (0, 0)


def test_the_cache_keeps_within_its_bytes() -> None:
    radixon.set_cache_limit(1 << 20)
    for n in range(4000, 4400, 10):
        fft.fft(noise(n))
        signal.fftconvolve(noise(n), noise(500))
        assert 0 < radixon.cache_info().bytes <= 1 << 20
    # A plan that could never fit does not push the others out.
    before = radixon.cache_info().plans
    fft.fft(noise(1 << 17))
    assert radixon.cache_info().plans == before > 1
    radixon.set_cache_limit(0)
    assert radixon.cache_info() == (0, 0, 0)


def test_shared_tables_are_counted_while_any_plan_has_them() -> None:
    fft.fft(noise(10_007))
    alone = radixon.cache_info().bytes
    fft.fft(noise(10_007), norm="ortho")
    assert radixon.cache_info().bytes < 2 * alone
    radixon.set_cache_limit(radixon.cache_info().bytes - 1)
    assert radixon.cache_info().plans == 1
    assert radixon.cache_info().bytes == pytest.approx(alone, rel=0.01)


def test_threads_do_not_share_scratch() -> None:
    inputs = [noise(1 << 14, complex, seed) for seed in range(16)]
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(fft.fft, inputs)), [fft.fft(x) for x in inputs])


@pytest.mark.parametrize("work", [fft.fft, lambda x: signal.fftconvolve(x, x[:100])])
def test_the_gil_is_released(work: object) -> None:
    assert callable(work)
    x, go, ran = noise(1 << 16, complex), threading.Event(), threading.Event()
    work(x)
    other = threading.Thread(target=lambda: go.wait() and ran.set())  # type: ignore[func-returns-value]
    interval = sys.getswitchinterval()
    # Now the other thread gets the GIL only if this one gives it up.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        assert any(work(x) is not None and ran.is_set() for _ in range(200))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def threaded() -> tuple[bytes, int]:
    """A result from three threads, and how many the process has gained."""
    before = set(os.listdir("/proc/self/task"))
    result = fft.fft(noise((64, 1024), complex), workers=3)
    return result.tobytes(), len(set(os.listdir("/proc/self/task")) - before)


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_work_after_a_fork() -> None:
    expected, started = threaded()
    assert started == 2
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(threaded).get(timeout=60) == (expected, 2)
        pool.apply_async(radixon.clear_cache).get(timeout=60)
    assert threaded() == (expected, 0)
