"""The tuples that the compiled part returns."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._native import Kept

Columns: TypeAlias = tuple[NDArray[np.complex128], NDArray[np.float64], NDArray[np.int64]]
Shortfall: TypeAlias = tuple[str, str]
RealLine: TypeAlias = tuple[list[int], list[int], str | None]
StepFields: TypeAlias = tuple[str, str, int, int, float, int, bool]
Outcome: TypeAlias = tuple[
    Columns, str | None, int, bool, RealLine, list[StepFields], Kept | None, Shortfall | None
]
