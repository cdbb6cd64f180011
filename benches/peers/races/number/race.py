#!/usr/bin/env python3
"""Races radixon's big numbers against GMP, FLINT and MPFR: one process, one thread, by medians.

    pip install gmpy2 python-flint
    cargo build --release --manifest-path benches/peers/Cargo.toml -p race-number
    benches/peers/races/number/race.py product 20 22 24 26 28

The rounds alternate, and the results must agree. A ratio is the fastest peer's time over ours.
"""

import argparse
import ctypes
import math
import random
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import flint  # type: ignore[import-not-found, import-untyped, unused-ignore]
import gmpy2  # type: ignore[import-not-found, import-untyped, unused-ignore]

LIBRARY = Path(__file__).parents[2] / "target/release/librace_number.so"

Runner = Callable[[], float]


def race(title: str, rounds: int, ours: dict[str, Runner], peers: dict[str, Runner]) -> None:
    runners = ours | peers
    times = [{name: run() for name, run in runners.items()} for _ in range(rounds)]
    median = {name: statistics.median(each[name] for each in times) for name in runners}
    best = min(median[name] for name in peers)
    cells = [f"{name} {median[name]:.3g} s" for name in peers]
    cells += [f"{name} {median[name]:.3g} s (ratio {best / median[name]:.2f})" for name in ours]
    print(f"{title}: {', '.join(cells)}", flush=True)


def timed(work: Callable[[], Any], results: list[Any], repeats: int = 1) -> Runner:
    """Times `work`, and keeps its results."""

    def run() -> float:
        start = time.perf_counter()
        for _ in range(repeats):
            result = work()
        seconds = (time.perf_counter() - start) / repeats
        results.append(result)
        return seconds

    return run


def product(library: ctypes.CDLL, power: int, rounds: int) -> None:
    bits, repeats = 1 << power, max(1, min(20_000, 1 << 23 >> power))
    factors = [random.getrandbits(bits) | 1 << (bits - 1) for _ in range(2)]
    limbs = ctypes.c_uint64 * (bits // 64)
    a, b = (limbs.from_buffer_copy(x.to_bytes(bits // 8, "little")) for x in factors)
    out = (ctypes.c_uint64 * (bits // 32))()

    def ours(repeats: int, portable: bool) -> Runner:
        return lambda: float(library.product(a, b, out, ctypes.c_size_t(len(a)), repeats, portable))

    g, h = map(gmpy2.mpz, factors)
    x, y = map(flint.fmpz, factors)
    results: list[Any] = []
    # The portable back end also has the portable limb loops, which only short products show.
    other = {"first": ours(0, False)} if power > 14 else {"portable": ours(repeats, True)}
    peers = {
        "GMP": timed(lambda: g * h, results, repeats),
        "FLINT": timed(lambda: x * y, results, repeats),
    }
    race(f"product of 2^{power} bits", rounds, {"radixon": ours(repeats, False)} | other, peers)
    assert all(int(result) == int.from_bytes(out, "little") for result in results[:2])


def pi(library: ctypes.CDLL, decimals: int, rounds: int, folder: Path) -> None:
    bits = math.ceil(decimals * math.log2(10)) + 64

    def by_flint() -> str:
        flint.ctx.cleanup()
        flint.ctx.prec = bits
        mantissa, exponent = flint.arb.pi().mid().man_exp()
        return str(mantissa * flint.fmpz(5) ** decimals >> int(-exponent - decimals))

    def by_mpfr() -> str:
        gmpy2.free_cache()
        return str(gmpy2.const_pi(bits).digits(10, decimals + 1)[0])

    def ours(name: str) -> Runner:
        path = bytes(folder / name)
        return lambda: float(library.pi(ctypes.c_uint64(decimals), name == "job", path))

    results: list[str] = []
    peers = {"FLINT": timed(by_flint, results), "MPFR": timed(by_mpfr, results)}
    race(
        f"π to {decimals} digits", rounds, {name: ours(name) for name in ["radixon", "job"]}, peers
    )
    truncated, rounded = results[:2]
    assert (folder / "job").read_text() == f"3.{truncated[1:]}\n"
    assert (folder / "radixon").read_text() == f"3.{rounded[1:]}"


def power(library: ctypes.CDLL, exponent: int, rounds: int, folder: Path) -> None:
    def ours() -> float:
        arguments = map(ctypes.c_uint64, [9, exponent])
        return float(library.power(*arguments, bytes(folder / "job")))

    results: list[str] = []
    gmp = timed(lambda: (gmpy2.mpz(9) ** exponent).digits(), results)
    race(f"9^{exponent} in decimal", rounds, {"job": ours}, {"GMP": gmp})
    assert (folder / "job").read_text() == f"{results[0]}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", choices=["product", "pi", "power"])
    parser.add_argument(
        "sizes", type=int, nargs="+", help="log2 of bits, digits, or exponents of 9"
    )
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--library", type=Path, default=LIBRARY)
    arguments = parser.parse_args()
    library = ctypes.CDLL(arguments.library)
    for function in [library.product, library.pi, library.power]:
        function.restype = ctypes.c_double
    print(f"{gmpy2.mp_version()}, {gmpy2.mpfr_version()}, FLINT {flint.__FLINT_VERSION__}")
    with tempfile.TemporaryDirectory() as folder:
        for size in arguments.sizes:
            if arguments.work == "product":
                product(library, size, arguments.rounds)
            else:
                work = pi if arguments.work == "pi" else power
                work(library, size, arguments.rounds, Path(folder))


if __name__ == "__main__":
    main()
