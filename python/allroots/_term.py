"""Records what a Python function does to its argument."""

from __future__ import annotations

import cmath
import math
import numbers
import time
from array import array
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

import numpy as np

from . import _native
from ._constants import Constant, exact_constant
from ._numbers import exact_parts, is_from

# The operations, as `input.rs` numbers them.
_CONSTANT, _SUM, _DIFFERENCE, _PRODUCT, _NEGATIVE, _QUOTIENT, _POWER = range(7)
#: The solver's limits on a formula. The first also ends a function that loops forever.
_MAX_STEPS = 2**24
_MAX_DEGREE = 2**48
#: The limits are checked once in so many steps.
_CHECK_PERIOD = 256

_REMEDY = "use only +, -, *, / and whole powers on it"


class OutOfTime(BaseException):
    """Ends a recording. It is no `Exception`, so that the function does not catch it."""


class _Record:
    """The steps of one call. Value 0 is the variable, and step k makes value k + 1."""

    def __init__(self, deadline: float) -> None:
        self.deadline = deadline
        self.steps = array("Q")
        self.constants: list[_native.Constant] = []

    def push(self, operation: int, a: int, b: int = 0) -> Term:
        self.steps.extend((operation, a, b))
        place = len(self.steps) // 3
        if place % _CHECK_PERIOD == 1:
            self._check_limits(place)
        return Term(self, place)

    def _check_limits(self, place: int) -> None:
        if place > _MAX_STEPS:
            raise ValueError(
                "the function takes more than 2^24 operations; use ** or a shorter recurrence"
            )
        if place > 1 and time.monotonic() > self.deadline:
            raise OutOfTime

    def push_constant(self, constant: _native.Constant) -> Term:
        self.constants.append(constant)
        return self.push(_CONSTANT, len(self.constants) - 1)

    def place_of(self, term: Term) -> int:
        if term._record is not self:
            raise ValueError(
                "the function keeps a value from another call; compute each from its argument"
            )
        return term._place


def _constant(value: Any) -> _native.Constant:
    if type(value) in (float, complex) and cmath.isfinite(value):
        return _native.Constant.of_float(value)
    return exact_constant(value, "a constant of the function")


def _refusal(action: str) -> Callable[..., NoReturn]:
    def refuse(*_: object, **__: object) -> NoReturn:
        raise TypeError(
            f"the function {action}, which stands for all numbers at once and has to stay a "
            f"quotient of polynomials; {_REMEDY}"
        )

    return refuse


class Term:
    """The argument that `solve` passes to a function, or a function made from it.

    A term has no numeric value. Each operation on it is recorded, and the solver replays the
    record in whatever precision it needs. Terms can be added, subtracted, multiplied, divided and
    raised to a whole power. Each number is taken at its exact value. Anything else
    raises `TypeError` or `ValueError`.
    """

    __slots__ = ("_place", "_record")

    def __init__(self, record: _Record, place: int) -> None:
        self._record = record
        self._place = place

    def _with(self, operation: int, other: Any, is_reflected: bool = False) -> Term:
        if isinstance(other, np.ndarray) and other.ndim:
            # NumPy then applies the operation to each entry.
            return NotImplemented  # type: ignore[no-any-return]
        if isinstance(other, np.ndarray):
            other = other[()]
        if not isinstance(other, Term):
            constant = _constant(other)
            # The solver fuses a sum with a product, but not a difference.
            if operation == _DIFFERENCE and not is_reflected:
                operation, constant = _SUM, -constant
            other = self._record.push_constant(constant)
        places = self._place, self._record.place_of(other)
        return self._record.push(operation, *(places[::-1] if is_reflected else places))

    def __add__(self, other: Any) -> Term:
        return self._with(_SUM, other)

    def __sub__(self, other: Any) -> Term:
        return self._with(_DIFFERENCE, other)

    def __mul__(self, other: Any) -> Term:
        return self._with(_PRODUCT, other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, other: Any) -> Term:
        return self._with(_DIFFERENCE, other, is_reflected=True)

    def __neg__(self) -> Term:
        return self._record.push(_NEGATIVE, self._place)

    def __pos__(self) -> Term:
        return self

    def __truediv__(self, divisor: Any) -> Term:
        if isinstance(divisor, np.ndarray) and divisor.ndim:
            return NotImplemented
        if isinstance(divisor, Term):
            return self._with(_QUOTIENT, divisor)
        return self * self._record.push_constant(_constant(divisor).reciprocal())

    def __rtruediv__(self, dividend: Any) -> Term:
        return self._with(_QUOTIENT, dividend, is_reflected=True)

    def __pow__(self, exponent: Any) -> Term:
        if isinstance(exponent, np.ndarray) and exponent.ndim:
            return NotImplemented
        if isinstance(exponent, Term):
            self.__rpow__(exponent)
        top, bottom, imaginary, _ = exact_parts(exponent, "an exponent in the function")
        if imaginary or bottom != 1 or abs(top) > _MAX_DEGREE:
            raise ValueError(
                "the function takes a power of its argument that is fractional or above 2^48; "
                "use whole exponents"
            )
        power = self._record.push(_POWER, self._place, abs(top))
        return power if top >= 0 else 1 / power

    __bool__ = _refusal("branches on its argument")
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _refusal("compares its argument")
    # A cache of a recurrence may have terms as keys.
    __hash__ = object.__hash__
    __float__ = __complex__ = __int__ = __index__ = _refusal(
        "needs a number, as math.sin and float do, for its argument"
    )
    __abs__ = _refusal("takes the modulus of its argument")
    __rpow__ = _refusal("has an exponent that depends on its argument")
    __round__ = __floor__ = __ceil__ = __trunc__ = _refusal("rounds its argument")
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _refusal("uses // or % on its argument")
    __xor__ = __rxor__ = _refusal("uses ^, which in Python is no power (**), on its argument")
    real = imag = property(_refusal("takes the real or imaginary part of its argument"))
    # NumPy's functions look for a method of their name.
    conjugate = conj = _refusal("conjugates its argument")
    sqrt = cbrt = exp = exp2 = expm1 = log = log2 = log10 = log1p = sin = cos = tan = sinh = (
        cosh
    ) = tanh = arcsin = arccos = arctan = _refusal("applies sqrt, exp or the like to its argument")

    def _sympy_(self) -> NoReturn:
        """Makes SymPy's numbers leave an operation to this class."""
        import sympy

        raise sympy.SympifyError(f"the function gives SymPy its argument; {_REMEDY}")

    def __copy__(self) -> Term:
        return self

    def __deepcopy__(self, memo: object) -> Term:
        return self

    def __repr__(self) -> str:
        return "<allroots.Term>"


def horner(z: Term, terms: Iterable[tuple[int, Any]]) -> Any:
    """The sum of a * z**k over the pairs (k, a), which are in descending order."""
    total: Any = 0
    above = None
    for power, a in terms:
        total = a if above is None else z ** (above - power) * total + a
        above = power
    return z**above * total if above else total


def record(function: Callable[[Term], Any], deadline: float = math.inf) -> _native.Input:
    """Calls the function once. It is stopped when `time.monotonic` passes the deadline."""
    steps = _Record(deadline)
    try:
        result = function(Term(steps, 0))
    except TypeError as error:
        # NumPy keeps terms in arrays of objects.
        if not (is_from("numpy", error) and "dtype('O')" in str(error)):
            raise
        raise TypeError(
            "the function gives its argument to a part of NumPy that needs numbers, as linalg.det "
            f"does; {_REMEDY}, or for a determinant give the matrix of each power to "
            "allroots.polyeig"
        ) from error
    if isinstance(result, np.ndarray) and result.size == 1:
        result = result.item()
    if isinstance(result, (numbers.Number, Constant)) or is_from("sympy", result):
        result = steps.push_constant(_constant(result))
    if not isinstance(result, Term):
        raise TypeError(
            f"the function returns a {type(result).__name__}; return the value of one polynomial"
        )
    return _native.Input.record(
        np.array(steps.steps, np.uint64), steps.constants, steps.place_of(result)
    )
