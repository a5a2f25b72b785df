"""A polynomial with exact coefficients, and its arithmetic."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from . import _native
from ._arrays import as_array
from ._float_mode import in_default_mode
from ._numbers import Parts, exact_parts
from ._options import Order, ordered
from ._term import Term, horner


def _parts(numbers: Any, name: str) -> list[Parts]:
    array = as_array(numbers)
    if array.ndim != 1:
        raise ValueError(f"the {name}s are no flat list; give one number for each")
    return [exact_parts(a, f"the {name} at index {index}") for index, a in enumerate(array)]


def _number(parts: list[int]) -> Any:
    """A `Fraction`, or about the value of a number that is not real."""
    real, imaginary = Fraction(*parts[:2]), Fraction(*parts[2:])
    return complex(real, imaginary) if imaginary else real


class Polynomial:
    """A polynomial with exact rational coefficients, real or complex. `solve` and `count` take it.

    It takes `+`, `-` and `*` with polynomials and numbers, and nothing is rounded. Python has no
    exact complex number, so a coefficient or a value that is not real comes out as a `complex`.

    >>> p = Polynomial.from_roots([1, 2]) * Polynomial([3, 1], order="descending")
    >>> p(3), [int(a) for a in p.derivative().coefficients(order="descending")]
    (Fraction(20, 1), [9, -16, 3])

    Args:
        coefficients: A list or an array of numbers.
        order: "descending" if the leading coefficient comes first, or else "ascending".
    """

    @in_default_mode
    def __init__(self, coefficients: Any, *, order: Order) -> None:
        self._exact = _native.Polynomial(ordered(_parts(coefficients, "coefficient"), order))

    @classmethod
    def _of(cls, exact: _native.Polynomial) -> Polynomial:
        polynomial = cls.__new__(cls)
        polynomial._exact = exact
        return polynomial

    @classmethod
    @in_default_mode
    def from_roots(cls, roots: Any) -> Polynomial:
        """The monic polynomial with these roots, each as often as it is listed."""
        return cls._of(_native.Polynomial.from_roots(_parts(roots, "root")))

    def _input(self) -> _native.Input:
        return self._exact.input()

    @cached_property
    def _ascending(self) -> list[list[int]]:
        return self._exact.coefficients()

    @property
    def degree(self) -> int:
        """The highest power whose coefficient is not 0. For the polynomial 0 it is -1."""
        return len(self._ascending) - 1

    @in_default_mode
    def coefficients(self, *, order: Order) -> list[Any]:
        """Each coefficient, as a `Fraction` if it is real."""
        return ordered([_number(a) for a in self._ascending] or [Fraction(0)], order)

    def derivative(self) -> Polynomial:
        """The derivative."""
        return self._of(self._exact.derivative())

    @in_default_mode
    def __call__(self, x: Any) -> Any:
        """The value at a number, at each entry of an array, or at a `Term`.

        It is computed exactly, and then rounded if `x` is a float.
        """
        if isinstance(x, Term):
            constants = [_native.Constant.of_parts((a, b, c, d)) for a, b, c, d in self._ascending]
            return x**0 * horner(x, reversed(list(enumerate(constants))))
        points = as_array(x)
        exact = [exact_parts(point, "the point") for point in points.reshape(-1)]
        values = [_number(parts) for parts in self._exact.values(exact)]
        if points.dtype.kind in "fc":
            values = [float(value) if isinstance(value, Fraction) else value for value in values]
        return np.array(values).reshape(points.shape) if points.ndim else values[0]

    @staticmethod
    def _operand(other: Any) -> _native.Polynomial:
        if isinstance(other, Polynomial):
            return other._exact
        return _native.Polynomial([exact_parts(other, "an operand of a polynomial")])

    # NumPy's numbers then leave an operation to this class.
    __array_ufunc__ = None

    def __add__(self, other: Any) -> Polynomial:
        return self._of(self._exact.plus(self._operand(other)))

    def __mul__(self, other: Any) -> Polynomial:
        return self._of(self._exact.times(self._operand(other)))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Polynomial:
        return self * -1

    def __sub__(self, other: Any) -> Polynomial:
        return self + -self._of(self._operand(other))

    def __rsub__(self, other: Any) -> Polynomial:
        return (-self).__add__(other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and self._ascending == other._ascending

    def __hash__(self) -> int:
        return hash(tuple(map(tuple, self._ascending)))

    def __repr__(self) -> str:
        return f"<Polynomial of degree {self.degree:,}>"
