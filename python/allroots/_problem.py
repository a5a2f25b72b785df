"""Writes the exact problem of a call, for the independent checker."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np

from . import _inputs, _native, _options
from ._float_mode import in_default_mode
from ._options import Options, Order
from ._regions import Region, native_region


@in_default_mode
def write_problem(
    path: str | os.PathLike[str],
    x: Any,
    variable: Any = None,
    *,
    order: Order | None = None,
    within: Region | None = None,
    real: bool | tuple[Any, Any] = False,
) -> None:
    """Writes the problem that `solve` gets from the same arguments, exactly, as a JSON file.

    From that file and that of `Answer.write_csv`, `checker/check.py` proves the answer again.

    Raises:
        ValueError, TypeError: The input is bad, or is a batch.
        OSError: The file cannot be written.
    """
    window = None if within is None else native_region(within)
    options = Options(real=_options.interval(real), window=window)
    ascending = _inputs.is_ascending(x, order)
    polynomial, options = _inputs.read_in_time(x, ascending, variable, options)
    if isinstance(polynomial, np.ndarray):
        raise ValueError("a file holds one problem; give one row of the batch")
    Path(path).write_bytes(_native.problem(polynomial, options))
