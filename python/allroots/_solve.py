"""The call that takes a polynomial in any form."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, overload

import numpy as np

from . import _inputs, _options
from ._answer import Answer
from ._batch import solve_batch
from ._float_mode import in_default_mode
from ._numbers import whole_number
from ._options import DEFAULT_DIGITS, MAX_DIGITS, Options, Order, Progress
from ._regions import Region, native_region
from ._single import solve_single
from .families import Family

if TYPE_CHECKING:
    from typing_extensions import Unpack

    #: The forms whose types show that they are no batch.
    _Single: TypeAlias = (
        str
        | Family
        | Callable[[Any], Any]
        | Mapping[int, Any]
        | Sequence[complex | Fraction | Decimal | str]
    )

    class _Keywords(TypedDict, total=False):
        order: Order | None
        digits: int
        within: Region | None
        real: bool | tuple[Any, Any]
        uncertainty: Any
        isolate: bool
        exact: bool
        time_limit: float | None
        memory_limit: int | None
        precision_limit: int | None
        threads: int | None
        progress: Callable[[Progress], object] | None


@overload
def solve(x: _Single, variable: Any = None, **keywords: Unpack[_Keywords]) -> Answer: ...
@overload
def solve(x: Any, variable: Any = None, **keywords: Unpack[_Keywords]) -> Any: ...
@in_default_mode
def solve(
    x: Any,
    variable: Any = None,
    *,
    order: Order | None = None,
    digits: int = DEFAULT_DIGITS,
    within: Region | None = None,
    real: bool | tuple[Any, Any] = False,
    uncertainty: Any = None,
    isolate: bool = False,
    exact: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    precision_limit: int | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Any:
    """Finds all roots of a polynomial, and proves that none is missing.

    >>> solve(lambda x: (x - 1) ** 2 * (x + 2)).multiplicities
    array([1, 2])

    Args:
        x: The polynomial. It is a list or array of coefficients, a dict from powers to
            coefficients, a `numpy.polynomial` object, a `numpy.poly1d`, a string, a SymPy
            polynomial or quotient, a `Polynomial`, one of the `families`, or a function of one
            argument. The function is called once, with a `Term`, and may divide by it. A list may
            hold a `Constant`. A two-dimensional array is a batch, with a polynomial in each row.
        variable: The symbol of a SymPy expression, or the name of the variable in a string. It is
            needed only for `i` or `e`.
        order: "descending" if the leading coefficient comes first, and "ascending" if the constant
            term does. A list or an array needs it.
        digits: Each radius is at most 10^-digits of the modulus of its center.
        within: A region, for only the roots in it. For a `Rectangle` or a `Disk` the time follows
            their number, at any degree, and each gets a disk of its own. A root just outside is
            listed too if its disk meets the edge.
        real: True for the real roots alone, or a pair (low, high) for those in a closed interval.
            A root just outside is listed too if its disk reaches the interval.
        uncertainty: The disks then hold for every polynomial whose coefficients are this close to
            the given ones. One number is a fraction of each coefficient, and a list has a radius
            for each, in the same order. A quotient is put in lowest terms first.
        isolate: Gives each distinct root a disk of its own, however close they are.
        exact: Keeps only the roots of exactly the period that a family names.
        time_limit: The most seconds that the call may take.
        memory_limit: The most bytes that it may take. The default is the machine's memory.
        precision_limit: The most bits that it may compute with.
        threads: The default is one for each core, or the variable `RAYON_NUM_THREADS`.
        progress: Gets a `Progress` now and then, on the calling thread. If it raises an exception,
            the run stops and the exception passes on.

    Returns:
        An `Answer`, or a `Batch` for a two-dimensional array.

    Raises:
        ValueError, TypeError: The input is bad. The message names the cause and the remedy.
        MemoryError: The roots would not fit in memory.
        IncompleteError: The run fell short. The exception carries the disks that hold.
    """
    if isolate and uncertainty is not None:
        raise ValueError("an uncertainty may join distinct roots; leave out isolate=True")
    ascending = _inputs.is_ascending(x, order)
    options = Options(
        whole_number(digits, "digits", 1, MAX_DIGITS),
        bool(isolate),
        bool(exact),
        _options.interval(real),
        *_options.uncertainties(uncertainty, ascending),
        **_options.limits(time_limit, memory_limit, precision_limit, threads),
        window=None if within is None else native_region(within),
    )
    polynomial, options = _inputs.read_in_time(x, ascending, variable, options)
    if isinstance(polynomial, np.ndarray):
        if within is not None:
            raise ValueError("within= gives rows of unequal length; solve one row at a time")
        return solve_batch(polynomial, bool(ascending), options, progress)
    return solve_single(polynomial, options, progress, within)
