"""Runs the installed SciPy's own `scipy.fft` tests on radixon, and counts the calls that reach it.

The tests of `scipy.fft` go through the back end. Those of `scipy.fft._pocketfft` import their
functions from below the dispatch, so those names are rebound to the public ones.
"""

import multiprocessing
import sys
from collections import Counter
from collections.abc import Callable, Generator
from typing import Any

import pytest
import scipy.fft

import radixon

# The tests that may fail, and why. Whether they do depends on the kernels' rounding.
EXPECTED_FAILURES = {
    f"test_fft_with_order[{name}-F-{dtype}]": "wants the same bits in Fortran and in C order; "
    "to spare a copy, radixon takes the axes in the order of memory"
    for name in ("fft2", "fftn")
    for dtype in ("float32", "complex64")
} | {
    "TestSingleIFFT::test_djbfft": "wants NumPy's own float32 result to 1e-4, in a difference of "
    "two values that are rounded to 1.2e-4"
}

TRANSFORMS = [
    name for name in radixon.fft.__all__ if name.rstrip("2n").endswith(("fft", "dct", "dst"))
]


class Backend:
    """radixon's back end, with a count of the calls that it took and declined."""

    __ua_domain__ = radixon.scipy_backend.__ua_domain__

    def __init__(self) -> None:
        self.taken: Counter[str] = Counter()
        self.declined: Counter[str] = Counter()

    def __ua_function__(
        self, method: Callable[..., object], args: tuple[Any, ...], kwargs: dict[str, Any]
    ) -> object:
        name = method.__name__
        self.taken[name] += 1
        result = radixon.scipy_backend.__ua_function__(method, args, kwargs)
        if result is NotImplemented:
            self.taken[name] -= 1
            self.declined["Hankel" if "fht" in name else "long double or plan"] += 1
        return result


class Plugin:
    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(
        self, collector: pytest.Collector
    ) -> Generator[None, object, object]:
        """Rebinds the names only while such a module is imported: SciPy's back end needs them."""
        with pytest.MonkeyPatch.context() as patch:
            if isinstance(collector, pytest.Module) and "_pocketfft" in collector.path.parts:
                for module in ("scipy.fft._pocketfft", "scipy.fft._pocketfft.realtransforms"):
                    for name in set(TRANSFORMS) & set(vars(sys.modules[module])):
                        patch.setattr(sys.modules[module], name, getattr(scipy.fft, name))
            return (yield)

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        # SciPy has asked for a fork server, whose children would not have the back end.
        if sys.platform == "linux":
            multiprocessing.set_start_method("fork", force=True)
        for item in items:
            for name, reason in EXPECTED_FAILURES.items():
                if item.nodeid.endswith(f"::{name}"):
                    item.add_marker(pytest.mark.xfail(reason=reason, raises=AssertionError))


def main() -> int:
    backend = Backend()
    # A global back end holds in all threads, and SciPy's own is tried after it.
    scipy.fft.set_global_backend(backend)
    scipy.fft.register_backend("scipy")
    options = [
        "-q",
        "--disable-warnings",
        "-p",
        "no:cacheprovider",
        "--pyargs",
        "scipy.fft",
        *sys.argv[1:],
    ]
    status = pytest.main(options, plugins=[Plugin()])
    print(f"{backend.taken.total()} calls reached radixon; declined: {dict(backend.declined)}")
    if missed := [name for name in TRANSFORMS if not backend.taken[name]]:
        print(f"no call reached {missed}")
    return status or bool(missed)


if __name__ == "__main__":
    sys.exit(main())
