"""How many roots are in a region."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _inputs, _native, _options
from ._float_mode import in_default_mode
from ._numbers import as_floats, exact_list
from ._options import Options, Order, Progress
from ._regions import Region, native_region
from ._single import failure_without_disks


class Count(NamedTuple):
    """How the roots lie to a region, with multiplicity. The numbers add up to the degree.

    For a batch, each is an array with an entry for each row.
    """

    #: The roots that are proved to be inside.
    inside: int
    #: The roots that are proved to be exactly on the boundary.
    on: int
    #: The roots that are proved to be outside.
    outside: int
    #: The roots whose disks meet the boundary, and of which no more is known.
    undecided: int


@in_default_mode
def count(
    x: Any,
    region: Region,
    *,
    order: Order | None = None,
    uncertainty: Any = None,
    variable: str | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    precision_limit: int | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Count:
    """Counts the roots inside a region, on its boundary and outside it, with proof.

    The polynomial, the keywords and the exceptions are those of `solve`. For a batch, each number
    of the count is an array.
    A disk or a rectangle is counted along its edge where that is quicker, at any degree.
    With exact rational coefficients, even a root on the boundary is decided. With an uncertainty,
    or irrational constants, it stays undecided.

    >>> count("(s + 1)(s^2 + 4)", LEFT_HALF_PLANE)
    Count(inside=1, on=2, outside=0, undecided=0)
    """
    edge = native_region(region)
    ascending = _inputs.is_ascending(x, order)
    relative, absolute = _options.uncertainties(uncertainty, ascending)
    options = Options(
        relative_uncertainty=relative,
        absolute_uncertainty=absolute,
        **_options.limits(time_limit, memory_limit, precision_limit, threads),
    )
    polynomial, options = _inputs.read_in_time(x, ascending, variable, options)
    if isinstance(polynomial, np.ndarray):
        return _count_rows(polynomial, bool(ascending), edge, options)
    return _count_one(polynomial, edge, options, progress)


def _count_one(
    polynomial: _native.Input,
    edge: _native.Region,
    options: Options,
    progress: Callable[[Progress], object] | None = None,
) -> Count:
    counts, shortfall = _native.count(polynomial, edge, options, _options.callback(progress))
    if shortfall is not None:
        raise failure_without_disks(*shortfall, sum(counts))
    return Count(*counts)


def _count_rows(
    rows: NDArray[Any], is_ascending: bool, edge: _native.Region, options: Options
) -> Count:
    if rows.shape[1] == 0:
        raise ValueError("the rows are empty; give at least one coefficient in each")
    start, floats = time.monotonic(), as_floats(rows)
    table = np.full((len(rows), len(Count._fields)), -1, np.int64)
    is_plain = options.relative_uncertainty is None and options.absolute_uncertainty is None
    if floats is not None and is_plain:
        found, shortfall = _native.count_batch(
            floats.reshape(-1), rows.shape[1], is_ascending, edge, options
        )
        if shortfall is not None:
            raise failure_without_disks(*shortfall, rows.shape[1] - 1)
        table = found.reshape(table.shape)
    # A row that failed among the others raises its exception here.
    for row in np.flatnonzero(table[:, 0] < 0):
        try:
            polynomial = _native.Input.dense(exact_list(rows[row]), is_ascending)
            table[row] = _count_one(polynomial, edge, options.after(time.monotonic() - start))
        except (TypeError, ValueError) as error:
            raise type(error)(f"row {row}: {error}") from None
    return Count(*table.T.copy())
