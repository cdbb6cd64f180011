"""Prints SciPy's values for spectral.rs: python3 scipy_values.py > scipy_values.txt

Each line is the words that name a case, a colon, and its numbers.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import signal

WINDOWS = "boxcar bartlett hann hamming blackman blackmanharris nuttall flattop"
SHAPED = (("kaiser", 8.6), ("tukey", 0.5), ("tukey", 0), ("gaussian", 1.5))
RATE = 50.0


def show(case: str, values: ArrayLike) -> None:
    print(f"{case} :", *(repr(float(value)) for value in np.ravel(values)))


def main() -> None:
    for window in [(name,) for name in WINDOWS.split()] + list(SHAPED):
        name = ":".join(map(str, window))
        show(f"periodic {name}", signal.get_window(window, 6))
        show(f"symmetric {name}", signal.get_window(window, 6, fftbins=False))

    time = np.arange(41)
    wave = np.exp(0.05j * time**2) + (0.03 + 0.01j) * time + 0.5
    for kind, samples in (("real", wave.real), ("complex", wave)):
        for length, hop in ((8, 4), (7, 5)):
            for trend in ("none", "constant", "linear"):
                for scaling in ("density", "spectrum"):
                    _, power = signal.welch(
                        samples,
                        RATE,
                        nperseg=length,
                        noverlap=length - hop,
                        detrend=False if trend == "none" else trend,
                        return_onesided=kind == "real",
                        scaling=scaling,
                    )
                    show(f"welch {kind} {length} {hop} {trend} {scaling}", power)
    for length in (1, 2, 7, 8):
        show(f"hilbert {length}", signal.hilbert(wave.real[:length]).imag)


if __name__ == "__main__":
    main()
