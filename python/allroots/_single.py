"""Solves one polynomial whose form and options have been checked."""

from __future__ import annotations

import sys
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._answer import Answer
from ._errors import IncompleteError
from ._options import FLOAT_DIGITS, Options, Progress, callback
from ._outcome import Outcome
from ._regions import Region

#: A disk about 0 that is wider than this comes from an uncertainty, and not from underflow.
_TINY_RADIUS = 1e-300
_OUT_OF_RANGE = (
    "out_of_range",
    "some roots are too large or too small for floats; take them from this error's "
    "answer.to_mpmath(), or give `solve` digits=16 or more",
)


def failure(outcome: Outcome, window: Region | None = None) -> IncompleteError:
    """The exception for a run that fell short, or whose roots floats cannot hold."""
    reason, message = outcome[-1] or _OUT_OF_RANGE
    return IncompleteError(message, reason, Answer._of(outcome, window))


def failure_without_disks(reason: str, message: str, degree: int) -> IncompleteError:
    columns = np.empty(0, np.complex128), np.empty(0), np.empty(0, np.int64)
    return IncompleteError(message, reason, Answer(columns, None, degree, False, ([], [], message)))


def _fits_floats(values: NDArray[np.complex128], radii: NDArray[np.float64]) -> bool:
    """Whether no center has overflowed, and none has underflowed that is no exact 0."""
    is_tiny = (np.abs(values) < sys.float_info.min) & (radii > 0) & (radii < _TINY_RADIUS)
    return bool(np.isfinite(values).all() and not is_tiny.any())


def solve_single(
    polynomial: _native.Input,
    options: Options,
    progress: Callable[[Progress], object] | None = None,
    window: Region | None = None,
) -> Answer:
    outcome = _native.solve(polynomial, options, callback(progress))
    (values, radii, _), decimals, *_, shortfall = outcome
    were_floats_too_short = decimals is not None and options.digits <= FLOAT_DIGITS
    if shortfall or (were_floats_too_short and not _fits_floats(values, radii)):
        raise failure(outcome, window)
    answer = Answer._of(outcome, window)
    if options.real is not None:
        answer.values = values.real.copy()
    return answer
