#!/usr/bin/env python3
"""Prints scipy_values.txt: a line for each case, with its name, a colon and SciPy's result."""

import numpy as np
import numpy.typing as npt
import scipy.fft
import scipy.signal


def signal(length: int) -> npt.NDArray[np.float64]:
    return np.array([(7 * j * j + 3 * j + 5) % 11 - 4.0 for j in range(length)])


def show(name: str, values: npt.ArrayLike) -> None:
    parts = np.ascontiguousarray(values).view(np.float64)
    print(f"{name}:", *(f"{part:.13g}" for part in parts))


def main() -> None:
    for name in ("dct", "idct", "dst", "idst"):
        for kind in (1, 2, 3, 4):
            for norm in ("backward", "ortho", "forward"):
                for length, orthogonalize in ((5, None), (6, None), (4, norm != "ortho")):
                    transform = getattr(scipy.fft, name)
                    result = transform(signal(length), kind, norm=norm, orthogonalize=orthogonalize)
                    show(f"{name} {kind} {norm} {length} {orthogonalize}", result)
    show("czt", scipy.signal.czt(signal(9), 6, 0.9 - 0.4j, 1.1 + 0.2j))
    show("circle", scipy.signal.czt(signal(9), 6))
    for endpoint in (False, True):
        band = scipy.signal.zoom_fft(signal(9), [100.0, 350.0], 6, fs=1000, endpoint=endpoint)
        show(f"zoom {endpoint}", band)


if __name__ == "__main__":
    main()
