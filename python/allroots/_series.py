"""Reads the classes of `numpy.polynomial`, each in its own basis and domain."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from numpy import polynomial

from . import _native
from ._constants import exact_constant
from ._numbers import Parts, exact_list, exact_parts
from ._term import Term, record

_Rational = int | Fraction
#: For each k, the numbers (a, b, c) in P[k+1] = (a·t + b)·P[k] − c·P[k−1], where P[0] is 1.
_Recurrence = Callable[[int], tuple[_Rational, _Rational, _Rational]]

_BASES: dict[type, _Recurrence] = {
    polynomial.Polynomial: lambda k: (1, 0, 0),
    polynomial.Chebyshev: lambda k: (2 if k else 1, 0, 1),
    polynomial.Legendre: lambda k: (Fraction(2 * k + 1, k + 1), 0, Fraction(k, k + 1)),
    polynomial.Laguerre: lambda k: (
        Fraction(-1, k + 1),
        Fraction(2 * k + 1, k + 1),
        Fraction(k, k + 1),
    ),
    polynomial.Hermite: lambda k: (2, 0, 2 * k),
    polynomial.HermiteE: lambda k: (1, 0, k),
}
SERIES_TYPES = tuple(_BASES)
_USUAL_ENDS: list[Parts] = [(-1, 1, 0, 1), (1, 1, 0, 1)]


def from_series(series: Any) -> _native.Input:
    """The series is evaluated as it was given, since a change of basis in floats would round."""
    domain, window = _ends(series.domain, "domain"), _ends(series.window, "window")
    if domain[0] == domain[1] or window[0] == window[1]:
        raise ValueError("the domain or the window of the series is a point; give two ends")
    if isinstance(series, polynomial.Polynomial) and domain == window:
        return _native.Input.dense(exact_list(series.coef), True)
    if _suits_library(series, domain, window):
        is_legendre = isinstance(series, polynomial.Legendre)
        return _native.Input.series(exact_list(series.coef), is_legendre, *domain)
    recurrence = next(rule for basis, rule in _BASES.items() if isinstance(series, basis))
    length = next((k + 1 for k in reversed(range(len(series))) if series.coef[k] != 0), 1)
    coefficients = [
        exact_constant(a, f"the coefficient at index {k}")
        for k, a in enumerate(series.coef[:length])
    ]

    def formula(x: Term) -> Any:
        if domain != window:
            (start, end), (low, high) = (
                map(_native.Constant.of_parts, e) for e in (domain, window)
            )
            # The shift comes first, so that nothing cancels on a domain far from 0.
            x = (x - start) * ((high + -low) * (end + -start).reciprocal()) + low
        return _clenshaw(coefficients, recurrence, x)

    return record(formula)


def _ends(interval: Any, name: str) -> list[Parts]:
    """The usual interval is told at once, since a short series is solved in microseconds."""
    if interval.dtype == float and interval.tolist() == [-1, 1]:
        return _USUAL_ENDS
    return [exact_parts(end, f"an end of the {name}") for end in interval]


def _suits_library(series: Any, domain: list[Parts], window: list[Parts]) -> bool:
    """Whether it is a series with rational coefficients that the library has a basis for."""
    (a, b, a_imaginary, _), (c, d, c_imaginary, _) = domain
    return (
        isinstance(series, polynomial.Chebyshev | polynomial.Legendre)
        and window == _USUAL_ENDS
        and a_imaginary == c_imaginary == 0
        and a * d < c * b
        and (series.coef.dtype != object or all(isinstance(x, _Rational) for x in series.coef))
    )


def _times(term: Term, factor: _Rational) -> Term:
    return term if factor == 1 else term * factor


def _clenshaw(coefficients: list[_native.Constant], recurrence: _Recurrence, t: Term) -> Term:
    following, later = t**0 * coefficients[-1], None
    factors: dict[tuple[_Rational, _Rational], Term] = {}
    for k in reversed(range(len(coefficients) - 1)):
        (a, b, _), c = recurrence(k), recurrence(k + 1)[2]
        if (a, b) not in factors:
            factors[a, b] = _times(t, a) + b if b else _times(t, a)
        total = factors[a, b] * following
        if later is not None and c:
            total -= _times(later, c)
        following, later = total + coefficients[k], following
    return following
