"""Finds out in which form a polynomial was given."""

from __future__ import annotations

import math
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import as_array, entries
from ._constants import Constant, exact_constant, is_irrational
from ._numbers import exact_list, is_from, whole_number
from ._options import Options, Order
from ._polynomial import Polynomial
from ._series import SERIES_TYPES, from_series
from ._single import failure_without_disks
from ._symbolic import from_sympy
from ._term import OutOfTime, horner, record
from .families import Family

_MAX_DEGREE = 2**48
_RATIONAL_TYPES = frozenset({int, float, complex, str, Fraction, Decimal})
_NUMBER = r"[-+]?[\d.]+(e[-+]?\d+)?"
_LIST_OF_NUMBERS = re.compile(rf"[\[(\s]*{_NUMBER}([\s,]+{_NUMBER})+[\])\s,]*")
_FORMS = "coefficients, a function, a string, or a polynomial of NumPy or SymPy"


def _is_of_flint(x: Any) -> bool:
    return is_from("flint", x) and type(x).__name__.endswith("_poly")


def is_ascending(x: Any, order: Order | None) -> bool | None:
    """Whether the constant term comes first, or `None` if nothing says."""
    if order not in (None, "ascending", "descending"):
        raise ValueError(f'the order is {order!r}; give "ascending" or "descending"')
    row_types = set(map(type, entries(x) or ())) if order == "ascending" else ()
    has_poly1d_rows = any(issubclass(kind, np.poly1d) for kind in row_types)
    own = "descending" if has_poly1d_rows or isinstance(x, np.poly1d) else None
    own = "ascending" if isinstance(x, SERIES_TYPES) or _is_of_flint(x) else own
    if own and order and own != order:
        raise ValueError(f"this kind of polynomial is always in {own} order; leave out the order")
    return None if not (own or order) else (own or order) == "ascending"


def read_in_time(
    x: Any, ascending: bool | None, variable: str | None, options: Options
) -> tuple[_native.Input | NDArray[Any], Options]:
    """What `read` gives, and the options with the time that is left after it."""
    if options.time_limit is None:
        return read(x, ascending, variable, options.absolute_uncertainty), options
    deadline = time.monotonic() + options.time_limit
    try:
        polynomial = read(x, ascending, variable, options.absolute_uncertainty, deadline)
    except OutOfTime:
        message = "the time limit was reached while the function was recorded; raise it"
        raise failure_without_disks("time_limit", message, 0) from None
    return polynomial, replace(options, time_limit=max(deadline - time.monotonic(), 0.0))


def read(
    x: Any,
    ascending: bool | None,
    variable: str | None,
    radii: list[float] | None,
    deadline: float = math.inf,
) -> _native.Input | NDArray[Any]:
    """The polynomial in a form that the solver takes, or else the rows of a batch.

    The `radii` of an uncertainty are checked against a list of coefficients.
    """
    if variable is not None and is_from("sympy", x):
        return from_sympy(x, variable)
    if is_from("sympy", variable) and isinstance(x, str):
        variable = str(variable)
    if variable is not None and not (isinstance(x, str) and isinstance(variable, str)):
        raise TypeError(
            "variable= names the variable of a string or of SymPy; give the others by keyword"
        )
    if isinstance(x, str):
        if _LIST_OF_NUMBERS.fullmatch(x):
            raise ValueError(
                "the string looks like a list, but has to be an expression such as x^2 - 2; give "
                "coefficients as a list"
            )
        return _native.Input.text(x, variable)
    if isinstance(x, (Family, Polynomial)):
        return x._input()
    if isinstance(x, SERIES_TYPES):
        return from_series(x)
    if isinstance(x, np.poly1d):
        return _native.Input.dense(exact_list(as_array(x)), False)
    if is_from("sympy", x):
        return from_sympy(x)
    if _is_of_flint(x):
        return _native.Input.dense(exact_list(np.array(x.coeffs() or [0], object)), True)
    if (is_from("control", x) or is_from("scipy", x)) and hasattr(x, "poles"):
        index = "[0][0]" if is_from("control", x) else ""
        raise TypeError(
            f"this is a linear system; give the .den{index} of its transfer function for the "
            f'poles, or its .num{index} for the zeros, with order="descending"'
        )
    if isinstance(x, Mapping):
        powers = [whole_number(power, "a power", 0, _MAX_DEGREE) for power in x]
        values = _flat(as_array(list(x.values())))
        formula = as_formula(powers, values, deadline)
        return formula or _native.Input.sparse(powers, exact_list(values))
    if callable(x):
        return record(x, deadline)
    array = as_array(x)
    if array.ndim == 0:
        raise TypeError(f"this is a {type(x).__name__}; give {_FORMS}")
    if array.ndim > 2:
        raise ValueError(
            f"the array has {array.ndim} dimensions; give one, or two with a polynomial in each row"
        )
    if array.ndim == 2 and array.shape[1] == 1 and len(array) > 1:
        raise ValueError(
            "the array is one column, which as a batch has no roots; if it is one polynomial, "
            "give numpy.ravel of it"
        )
    if ascending is None:
        raise TypeError(
            'coefficients need an order; give order="descending" if the leading one comes first, '
            'as for numpy.roots, or order="ascending" if the constant term does'
        )
    if radii is not None and len(radii) != array.shape[-1]:
        raise ValueError(
            f"there are {len(radii)} radii for {array.shape[-1]} coefficients; give one for each"
        )
    if array.ndim == 2:
        return array
    formula = as_formula(range(len(array))[:: 1 if ascending else -1], array, deadline)
    return formula or _native.Input.dense(exact_list(array), ascending)


def as_formula(
    powers: Sequence[int], values: NDArray[Any], deadline: float = math.inf
) -> _native.Input | None:
    """The polynomial as a formula, if some coefficients are irrational."""
    if values.dtype.kind != "O" or set(map(type, values)) <= _RATIONAL_TYPES:
        return None
    if not any(map(is_irrational, values)):
        return None
    exact = [exact_constant(a, f"the coefficient at index {k}") for k, a in enumerate(values)]
    terms = sorted(zip(powers, map(Constant, exact), strict=True), key=lambda term: -term[0])
    return record(lambda z: horner(z, terms), deadline)


def _flat(array: NDArray[Any]) -> NDArray[Any]:
    if array.ndim != 1:
        raise ValueError("a coefficient is a list; give one number for each power")
    return array
