"""The constants of a formula, which may be irrational."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import add, mul
from typing import Any

import numpy as np

from . import _native
from ._numbers import briefly, exact_parts, is_from, whole_number

_MAX_INDEX = 2**32 - 1


def _operator(operation: Callable[[Any, Any], Any]) -> Callable[[Constant, Any], Constant]:
    def apply(self: Constant, other: Any) -> Constant:
        # A term records the operation, and an array applies it to each entry.
        if isinstance(other, np.ndarray) or (
            is_from("allroots", other) and not isinstance(other, Constant)
        ):
            return NotImplemented  # type: ignore[no-any-return]
        return Constant(operation(self._exact, exact_constant(other, "an operand of a constant")))

    return apply


class Constant:
    """An exact number for a function or a list of coefficients, which need not be rational.

    The solver computes it in whatever precision the proof needs. It takes `+ - * /` and `**`, and
    NumPy's `exp`, `log`, `sin`, `cos` and `sqrt`. A constant that has no value, such as the
    logarithm of 0, raises `ValueError` in the call that uses it.

    >>> import allroots
    >>> logs = [800, 801.5, 801]
    >>> allroots.solve([Constant(x).exp() for x in logs], order="ascending")
    <Answer: 2 roots, proved>

    Args:
        value: Any number that can be a coefficient, or a number of SymPy.
    """

    __slots__ = ("_exact",)

    def __init__(self, value: Any) -> None:
        self._exact = exact_constant(value, "the constant")

    @staticmethod
    def pi() -> Constant:
        """The number π."""
        return Constant(_native.Constant.pi())

    @staticmethod
    def e() -> Constant:
        """Euler's number."""
        return Constant(1).exp()

    def sqrt(self) -> Constant:
        """The square root of a real number. That of a negative one is imaginary."""
        return Constant(self._exact.sqrt())

    def root(self, n: int) -> Constant:
        """The real n-th root. For an even n above 2, the number must not be negative."""
        return Constant(self._exact.nth_root(whole_number(n, "the index", 1, _MAX_INDEX)))

    def exp(self) -> Constant:
        """The exponential function."""
        return Constant(self._exact.exp())

    def log(self) -> Constant:
        """The natural logarithm of a positive number."""
        return Constant(self._exact.log())

    def sin(self) -> Constant:
        """The sine, in radians."""
        return Constant(self._exact.sin())

    def cos(self) -> Constant:
        """The cosine, in radians."""
        return Constant(self._exact.cos())

    __add__ = __radd__ = _operator(add)
    __mul__ = __rmul__ = _operator(mul)
    __sub__ = _operator(lambda a, b: a + -b)
    __rsub__ = _operator(lambda a, b: b + -a)
    __truediv__ = _operator(lambda a, b: a * b.reciprocal())
    __rtruediv__ = _operator(lambda a, b: b * a.reciprocal())
    __pow__ = _operator(lambda a, b: a.power(b))
    __rpow__ = _operator(lambda a, b: b.power(a))

    def __neg__(self) -> Constant:
        return Constant(-self._exact)

    def __complex__(self) -> complex:
        """About its value, or NaN if it has none."""
        return complex(self._exact)

    def __repr__(self) -> str:
        value = complex(self)
        return f"<Constant: about {value if value.imag else value.real}>"


def is_irrational(value: Any) -> bool:
    """Whether it is a number that only a formula may be able to hold."""
    if isinstance(value, Constant):
        return True
    if not (is_from("sympy", value) and getattr(value, "is_number", False) and value.is_finite):
        return False
    return not all(part.is_Number for part in value.as_real_imag())


def exact_constant(value: Any, name: str) -> _native.Constant:
    """The exact value of a number, which an exception calls by that name."""
    if isinstance(value, _native.Constant):
        return value
    if isinstance(value, Constant):
        return value._exact
    if is_from("sympy", value) and getattr(value, "is_number", False) and value.is_finite:
        return _sympy_constant(value, name)
    return _native.Constant.of_parts(exact_parts(value, name))


def _sympy_constant(value: Any, name: str) -> _native.Constant:
    import sympy

    if value.is_Number or value is sympy.I:
        return _native.Constant.of_parts(exact_parts(value, name))
    if value is sympy.pi:
        return _native.Constant.pi()
    if value is sympy.E:
        return Constant.e()._exact
    if value is sympy.GoldenRatio:
        return _sympy_constant(value.expand(func=True), name)
    if isinstance(value, (sympy.sinh, sympy.cosh, sympy.tanh)):
        return _sympy_constant(value.rewrite(sympy.exp), name)
    kinds = sympy.Add, sympy.Mul, sympy.Pow, sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.tan
    if not isinstance(value, kinds):
        raise ValueError(
            f"{name} is {briefly(value)}, and only rationals, π, e, roots, exp, log, sin and cos "
            "are exact here; round it with its method evalf"
        )
    first, *others = parts = [exact_constant(a, name) for a in value.args]
    if value.is_Add or value.is_Mul:
        return reduce(add if value.is_Add else mul, parts)
    if value.is_Pow and value.base.is_negative and not (2 * value.exp).is_integer:
        # SymPy means the principal value, and the library leaves that choice to its caller.
        turn = exact_constant(sympy.I * sympy.pi, name) * others[0]
        return (-first).power(others[0]) * turn.exp()
    if value.is_Pow:
        return first.power(others[0])
    if isinstance(value, sympy.tan):
        return first.sin() * first.cos().reciprocal()
    result: _native.Constant = getattr(first, type(value).__name__)()
    return result * others[0].log().reciprocal() if others else result
