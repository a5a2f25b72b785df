"""Checks the keywords of a call."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import as_array
from ._numbers import exact_parts, is_from, whole_number

Order: TypeAlias = Literal["ascending", "descending"]

_List = TypeVar("_List", list[Any], NDArray[Any])

DEFAULT_DIGITS = 12
MAX_DIGITS = 1_000_000
#: The most digits that floats hold.
FLOAT_DIGITS = 15


@dataclass(frozen=True)
class Progress:
    """The state of a run, as the callback `progress` gets it."""

    #: "search", "completion", "proof" or "merge".
    phase: str
    #: The number of roots found so far. It is an estimate, and may fall.
    found: int
    #: The number of roots to find.
    degree: int
    #: A rough share of the work that is done, from 0 to 1. Some searches leave it at 0.
    done: float
    #: The seconds since the run started.
    elapsed: float


@dataclass(frozen=True, slots=True)
class Options:
    """Checked keywords, as `options.rs` reads them."""

    digits: int = DEFAULT_DIGITS
    isolate: bool = False
    exact: bool = False
    real: tuple[float, float] | None = None
    relative_uncertainty: float | None = None
    absolute_uncertainty: list[float] | None = None
    time_limit: float | None = None
    memory_limit: int | None = None
    precision_limit: int | None = None
    threads: int | None = None
    window: _native.Region | None = None

    def after(self, seconds: float) -> Options:
        """The same with the time that is left after so many seconds."""
        if self.time_limit is None:
            return self
        return replace(self, time_limit=max(self.time_limit - seconds, 0.0))


def ordered(ascending: _List, order: Order) -> _List:
    """Coefficients in that order, from those in ascending order, or the other way round."""
    if order not in ("ascending", "descending"):
        raise ValueError(f'the order is {order!r}; give "ascending" or "descending"')
    return ascending if order == "ascending" else ascending[::-1]


def _rounded(value: Any, name: str, toward: float) -> float:
    """The nearest float on one side of a real number."""
    is_real = isinstance(value, (numbers.Real, Decimal)) or is_from("sympy", value)
    if is_real and abs(value) == math.inf:
        return float(value)
    top, bottom, imaginary, _ = exact_parts(value, name)
    if imaginary:
        raise TypeError(f"{name} is complex; give a real number")
    try:
        nearest = top / bottom
    except OverflowError:
        raise ValueError(f"{name} is beyond the range of floats; give a smaller one") from None
    exact = Fraction(top, bottom)
    is_past = nearest >= exact if toward > 0 else nearest <= exact
    return nearest if is_past else math.nextafter(nearest, toward)


def interval(real: Any) -> tuple[float, float] | None:
    """The keyword `real`, with its ends rounded outward."""
    if real is None or isinstance(real, (bool, np.bool_)):
        return (-math.inf, math.inf) if real else None
    if not isinstance(real, (tuple, list, np.ndarray)) or np.shape(real) != (2,):
        raise TypeError("real= is neither True nor an interval; give True or a pair (low, high)")
    name = "an end of the interval"
    return _rounded(real[0], name, -math.inf), _rounded(real[1], name, math.inf)


def uncertainties(given: Any, ascending: bool | None) -> tuple[float | None, list[float] | None]:
    """The keyword `uncertainty`, as a relative bound or as radii from the constant term up."""
    if given is None:
        return None, None
    bounds = as_array(given)
    if bounds.ndim == 0:
        return _rounded(bounds[()], "the uncertainty", math.inf), None
    if bounds.ndim > 1 or ascending is None:
        raise ValueError(
            "the uncertainty has the wrong shape, or no order; give one number, or one list of "
            "radii together with order="
        )
    radii = [_rounded(radius, "an uncertainty", math.inf) for radius in bounds]
    return None, radii if ascending else radii[::-1]


def limits(
    time_limit: Any, memory_limit: Any, precision_limit: Any, threads: Any
) -> dict[str, Any]:
    """The fields of `Options` that limit a run."""
    if time_limit is not None:
        time_limit = _rounded(time_limit, "the time limit in seconds", math.inf)
        if time_limit < 0:
            raise ValueError("the time limit is negative; give a number of seconds")
    if isinstance(memory_limit, numbers.Real) and math.isfinite(memory_limit):
        memory_limit = math.floor(memory_limit)
    ranges = {
        "memory_limit": (memory_limit, 0, 2**63),
        "precision_limit": (precision_limit, 53, 2**24),
        "threads": (threads, 1, 4096),
    }
    return {"time_limit": time_limit} | {
        name: whole_number(value, name, least, most)
        for name, (value, least, most) in ranges.items()
        if value is not None
    }


def callback(
    progress: Callable[[Progress], object] | None,
) -> Callable[[str, int, int, float, float], object] | None:
    """The keyword `progress`, as the worker calls it."""
    if progress is None:
        return None
    if not callable(progress):
        raise TypeError("progress= cannot be called; give a function of one argument")
    return lambda *fields: progress(Progress(*fields))
