from collections.abc import Callable, Sequence
from typing import Any, final

from numpy.typing import NDArray

__version__: str

@final
class Transform:
    def __new__(
        cls, name: str, inverse: bool, variant: str = "", orthogonalize: bool | None = None
    ) -> Transform: ...
    @staticmethod
    def spiral(points: int, w: tuple[float, float] | None, a: tuple[float, float]) -> Transform: ...
    @staticmethod
    def zoom(points: int, low: float, high: float, rate: float, endpoint: bool) -> Transform: ...
    def run(
        self,
        x: NDArray[Any],
        axes: Sequence[int],
        len: int,
        norm: str,
        overwrite: bool,
        threads: int,
        /,
    ) -> NDArray[Any]: ...
    def line(
        self,
        x: object,
        n: object,
        axis: object,
        norm: object,
        overwrite: object,
        workers: object,
        /,
    ) -> NDArray[Any] | None: ...

@final
class Filter:
    def __new__(cls, taps: NDArray[Any], max_block: int) -> Filter: ...
    def process(self, block: object) -> NDArray[Any] | None: ...
    def reset(self) -> None: ...
    def swap(self, taps: NDArray[Any], fade: int) -> int | None: ...

def convolve(
    a: NDArray[Any],
    b: NDArray[Any],
    mode: str,
    method: str,
    correlate: bool,
    modulus: int | None,
    /,
) -> NDArray[Any]: ...
def convolve_files(
    paths: Sequence[str], options: dict[str, object], progress: Callable[[int, int], object] | None
) -> dict[str, Any]: ...
def cache_info() -> tuple[int, int, int]: ...
def clear_cache() -> None: ...
def set_cache_limit(limit: int) -> None: ...
def abandon_cache() -> None: ...
def get_workers() -> int: ...
def set_workers(workers: int) -> None: ...
