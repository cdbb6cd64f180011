#!/usr/bin/env python3
"""Writes values.txt, the references of the tests beside it, with mpmath.

A line is a function, a precision in bits, its arguments and its value. Numbers are exact, as MpE for
M·2^E with M in hexadecimal; a value has 32 bits more than the precision.
"""

import random
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import mpmath  # type: ignore[import-not-found, import-untyped, unused-ignore]

mp = mpmath.mp
Number = Any


def root(x: Number, degree: int) -> Number:
    return mp.sign(x) * mp.root(abs(x), degree)


FUNCTIONS: dict[str, Callable[..., Number]] = {
    "div": lambda a, b: a / b,
    "root": lambda x, degree: root(x, int(degree)),
    "powi": lambda x, power: x ** int(power),
    "ln": mp.log,
    "exp": mp.exp,
    "sin": mp.sin,
    "cos": mp.cos,
    "tan": mp.tan,
    "asin": mp.asin,
    "acos": mp.acos,
    "atan": mp.atan,
    "atan2": mp.atan2,
    "agm": mp.agm,
    "k": lambda k: mp.ellipk(k * k),
    "e": lambda k: mp.ellipe(k * k),
    "pi": lambda: +mp.pi,
    "zeta": mp.altzeta,
}


def ordinary(bits: int) -> Iterator[tuple[str, list[Number]]]:
    """Each function at random arguments, which are short where the precision is high."""

    def unit() -> Number:
        length = min(bits, 113)
        return mp.ldexp(random.getrandbits(length) | 1, -length)

    yield "pi", []
    yield "zeta", [mp.mpf(3)]
    yield "root", [7 * unit(), mp.mpf(2)]
    yield "root", [-unit(), mp.mpf(5)]
    yield "powi", [unit(), mp.mpf(-77)]
    for name in ["div", "atan2", "agm"]:
        yield name, [unit(), 3 * unit()]
    for name in ["ln", "exp", "sin", "cos", "tan", "atan"]:
        yield name, [9 * unit()]
    for name in ["asin", "acos", "k", "e"]:
        yield name, [unit()]


def awkward(bits: int) -> Iterator[tuple[str, list[Number]]]:
    """Arguments at which something cancels, or is out of the ordinary range."""
    one, ulp = mp.mpf(1), mp.ldexp(1, 1 - bits)
    tiny, small, huge = mp.ldexp(3, -900), mp.ldexp(5, -bits // 3), mp.ldexp(7, 900)
    for x in [1 + ulp, 1 - ulp, 1 + small, tiny, huge]:
        yield "ln", [x]
    for x in [tiny, -small, mp.mpf(-700), mp.mpf(700), +mp.ln2]:
        yield "exp", [x]
    for name in ["sin", "cos", "tan"]:
        for x in [tiny, -small, +mp.pi, -mp.pi / 2, mp.mpf(-4), mp.mpf(5), huge]:
            yield name, [x]
    for name in ["asin", "acos"]:
        for x in [tiny, small, 1 - ulp, ulp - 1, -one]:
            yield name, [x]
    for y, x in [(1, -1), (-1, -3), (-3, 1), (3, -1), (0, -1), (1, 0), (small, -1), (huge, 1)]:
        yield "atan2", [mp.mpf(y), mp.mpf(x)]
    for name in ["k", "e"]:
        for x in [0 * one, tiny, ulp - 1]:
            yield name, [x]
    yield "agm", [tiny, huge]
    yield "agm", [huge, huge]
    yield "root", [huge, mp.mpf(2**32 - 1)]
    yield "root", [tiny, mp.mpf(1000)]
    yield "powi", [1 + ulp, mp.mpf(2**52 + 1)]


def exact(x: Number) -> str:
    mantissa, exponent = x.man_exp
    return f"{'-' if x < 0 else ''}{abs(int(mantissa)):x}p{exponent}"


def lines() -> Iterator[str]:
    for bits in [8, 53, 64, 200, 1000]:
        mp.prec = bits
        for name, arguments in [*ordinary(bits), *(awkward(bits) if bits in (53, 200) else [])]:
            arguments = [+x for x in arguments]
            with mp.workprec(4 * bits + 2000):
                value = FUNCTIONS[name](*arguments)
            with mp.workprec(bits + 32):
                yield " ".join([name, str(bits), *map(exact, [*arguments, +value])])
    # The 40 digits of π that end at a position.
    for position in [1000, 30_000, 200_000]:
        mp.dps = position + 30
        yield f"digits {position} {int(mp.floor(mp.pi * mp.mpf(10) ** position)) % 10**40:040}"


if __name__ == "__main__":
    random.seed(11)
    Path(__file__).with_name("values.txt").write_text("".join(f"{line}\n" for line in lines()))
