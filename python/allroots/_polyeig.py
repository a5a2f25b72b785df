"""The eigenvalues of a matrix polynomial."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _options
from ._answer import Answer
from ._arrays import as_array
from ._float_mode import in_default_mode
from ._numbers import as_floats, exact_parts, is_from, whole_number
from ._options import DEFAULT_DIGITS, MAX_DIGITS, Options, Progress
from ._regions import Region, native_region
from ._single import solve_single


def _square(matrix: Any, power: int) -> NDArray[Any]:
    if is_from("scipy", matrix):
        matrix = matrix.toarray()
    elif is_from("sympy", matrix) or is_from("mpmath", matrix):
        matrix = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    array = as_array(matrix)
    if array.ndim != 2 or array.shape[0] != array.shape[1] or not array.size:
        raise ValueError(
            f"matrix {power} has the shape {array.shape}; give square matrices, each as an argument"
        )
    return array


def _input(matrices: tuple[Any, ...]) -> _native.Input:
    arrays = [_square(matrix, power) for power, matrix in enumerate(matrices)]
    if not arrays:
        raise ValueError("there is no matrix; give one for each power, from the constant term up")
    size = len(arrays[0])
    for power, array in enumerate(arrays):
        if len(array) != size:
            raise ValueError(
                f"matrix {power} has the size {len(array)}, and matrix 0 has {size}; give matrices "
                "of one size"
            )
    floats = [found for found in map(as_floats, arrays) if found is not None]
    if len(floats) == len(arrays) and all(np.isfinite(array).all() for array in floats):
        flat: NDArray[Any] = np.concatenate(floats, axis=None)
        return _native.Input.matrices(flat, size)
    parts = [
        exact_parts(entry, f"the entry {place} of matrix {power}")
        for power, array in enumerate(arrays)
        for place, entry in np.ndenumerate(array)
    ]
    return _native.Input.matrices(parts, size)


@in_default_mode
def polyeig(
    *matrices: Any,
    digits: int = DEFAULT_DIGITS,
    within: Region | None = None,
    real: bool | tuple[Any, Any] = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    precision_limit: int | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Answer:
    """All finite eigenvalues of A0 + A1·z + … + Ak·z^k, proved, with algebraic multiplicities.

    They are the roots of the exact determinant, and each distinct one gets a disk of its own. The
    entries are floats or exact numbers, real or complex. The leading matrix may be singular. The
    size times k may be at most 1024, and what would take more than about five minutes is refused.
    The keywords and the exceptions are those of `solve`.

    >>> answer = polyeig([[3, 1], [0, 3]], -np.eye(2))
    >>> answer.values, answer.multiplicities
    (array([3.+0.j]), array([2]))

    Raises:
        ValueError: The matrices differ in shape or are too large, or the determinant is always 0.
    """
    options = Options(
        whole_number(digits, "digits", 1, MAX_DIGITS),
        isolate=True,
        real=_options.interval(real),
        **_options.limits(time_limit, memory_limit, precision_limit, threads),
        window=None if within is None else native_region(within),
    )
    return solve_single(_input(matrices), options, progress, within)
