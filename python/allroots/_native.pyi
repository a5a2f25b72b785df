from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, final

import numpy as np
from numpy.typing import NDArray

from ._numbers import Floats, Parts
from ._options import Options

__all__ = [
    "VERSION",
    "Constant",
    "Input",
    "Kept",
    "Region",
    "call_in_default_mode",
    "count",
    "roots",
    "solve",
    "solve_batch",
]

VERSION: str

_Result = TypeVar("_Result")
_Columns: TypeAlias = tuple[NDArray[np.complex128], NDArray[np.float64], NDArray[np.int64]]
_Shortfall: TypeAlias = tuple[str, str]
_Callback: TypeAlias = Callable[[str, int, int, float, float], object]
_RealLine: TypeAlias = tuple[list[int], list[int], str | None]
_Step: TypeAlias = tuple[str, str, int, int, float, int, bool]
_Outcome: TypeAlias = tuple[
    _Columns, str | None, int, bool, _RealLine, list[_Step], Kept | None, _Shortfall | None
]
_Table: TypeAlias = tuple[_Columns, dict[int, list[int]], list[int]]

@final
class Constant:
    @staticmethod
    def of_float(value: complex) -> Constant: ...
    @staticmethod
    def of_parts(value: Parts) -> Constant: ...
    @staticmethod
    def pi() -> Constant: ...
    def sqrt(self) -> Constant: ...
    def reciprocal(self) -> Constant: ...
    def __add__(self, other: Constant, /) -> Constant: ...
    def __mul__(self, other: Constant, /) -> Constant: ...
    def __radd__(self, other: Constant, /) -> Constant: ...
    def __rmul__(self, other: Constant, /) -> Constant: ...
    def __neg__(self) -> Constant: ...

@final
class Input:
    @staticmethod
    def dense(numbers: Floats | list[Parts], is_ascending: bool) -> Input: ...
    @staticmethod
    def plain(numbers: object) -> Input | None: ...
    @staticmethod
    def sparse(powers: list[int], numbers: Floats | list[Parts]) -> Input: ...
    @staticmethod
    def series(
        numbers: Floats | list[Parts], is_legendre: bool, start: Parts, end: Parts
    ) -> Input: ...
    @staticmethod
    def text(text: str, variable: str | None) -> Input: ...
    @staticmethod
    def record(steps: NDArray[np.uint64], constants: list[Constant], result: int) -> Input: ...
    @staticmethod
    def mandelbrot(period: int) -> Input: ...
    @staticmethod
    def periodic(c: complex, period: int) -> Input: ...
    @staticmethod
    def misiurewicz(preperiod: int, period: int) -> Input: ...
    @staticmethod
    def composition(constants: list[complex]) -> Input: ...

@final
class Kept:
    def multipliers(self) -> _Columns: ...
    def cycles(self) -> list[list[int]]: ...

@final
class Region:
    @staticmethod
    def disk(center: Parts, radius: Parts) -> Region: ...
    @staticmethod
    def half_plane(through: Parts, outward: Parts) -> Region: ...
    @staticmethod
    def rectangle(re: list[Parts], im: list[Parts]) -> Region: ...

def call_in_default_mode(
    function: Callable[..., _Result], arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> _Result: ...
def roots(input: Input) -> NDArray[Any] | _Outcome: ...
def solve(input: Input, options: Options, progress: _Callback | None) -> _Outcome: ...
def solve_batch(
    numbers: Floats, length: int, is_ascending: bool, options: Options
) -> tuple[_Table, None] | tuple[None, _Shortfall]: ...
def count(
    input: Input, region: Region, options: Options, progress: _Callback | None
) -> tuple[list[int], _Shortfall | None]: ...
