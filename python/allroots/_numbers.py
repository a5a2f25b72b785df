"""Takes Python's and NumPy's numbers at their exact values."""

from __future__ import annotations

import numbers
import re
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64] | NDArray[np.complex128]
#: The numerator and denominator of the real part, and then those of the imaginary part.
Parts: TypeAlias = tuple[int, int, int, int]

#: Every integer below this is a float.
EXACT_INTEGERS = 2**53
#: The solver's limit on exponents. Far beyond it a number would fill the memory as a fraction.
MAX_TENS = 1_000_000
MAX_TWOS = 3_321_928

#: The last sign that is not that of an exponent starts the imaginary part.
_COMPLEX_TEXT = re.compile(r"(.*[\d.](?=[-+]))?([-+]?[\d./]*(?:[eE][-+]?\d+)?)[ij]")
_NOT_FINITE = "is NaN or infinite; give a finite number"
_OUT_OF_RANGE = "is outside 10^±1,000,000; scale the polynomial"


def is_from(package: str, value: object) -> bool:
    """Whether a value has a type of that package, which is not imported for the question."""
    return any(base.__module__.partition(".")[0] == package for base in type(value).__mro__)


def briefly(value: object) -> str:
    """The start of its text, for a message."""
    try:
        return str(value)[:60]
    except ValueError:
        return f"a {type(value).__name__} with more digits than Python prints"


def _binary_ratio(sign: int, mantissa: int, exponent: int, bits: int) -> tuple[int, int]:
    """The ratio for the fields of a number of mpmath."""
    if not mantissa and exponent:
        raise ValueError(_NOT_FINITE)
    if abs(exponent + bits) > MAX_TWOS:
        raise ValueError(_OUT_OF_RANGE)
    top = -int(mantissa) if sign else int(mantissa)
    return (top << exponent, 1) if exponent >= 0 else (top, 1 << -exponent)


def _integer(text: str) -> int:
    # Unlike `int`, a `Decimal` reads more than 4,300 digits.
    return int(Decimal(text)) if text.strip().lstrip("+-").isdecimal() else int(text)


def _flint_ratio(value: Any) -> tuple[int, int]:
    if hasattr(value, "is_exact"):
        if not value.is_exact():
            raise ValueError("is a ball with a radius; give its mid(), and an uncertainty")
        return _binary_ratio(*value._mpf_)
    if type(value).__name__ not in ("fmpz", "fmpq"):
        raise TypeError(f"has the type {type(value).__name__}; give an fmpz, fmpq, arb or acb")
    return int(value.numerator), int(value.denominator)


def _read(text: str) -> Decimal | Fraction:
    try:
        top, slash, bottom = text.partition("/")
        return Fraction(_integer(top), _integer(bottom)) if slash else Decimal(text)
    except (InvalidOperation, ValueError, ZeroDivisionError):
        raise ValueError(f"is the text {text[:40]!r}; write a decimal or a ratio") from None


def _ratio(value: Any) -> tuple[int, int]:
    if isinstance(value, str):
        value = _read(value)
    if isinstance(value, Decimal) and value and abs(value.adjusted()) > MAX_TENS:
        raise ValueError(_OUT_OF_RANGE)
    if isinstance(value, (np.integer, np.bool_)) and not isinstance(value, np.timedelta64):
        return int(value), 1
    if hasattr(value, "as_integer_ratio") and (
        not hasattr(value, "_mpf_") or is_from("gmpy2", value)
    ):
        if is_from("gmpy2", value) and hasattr(value, "_mpf_") and value and value.is_finite():
            return _binary_ratio(*value._mpf_)
        try:
            top, bottom = value.as_integer_ratio()
        except (OverflowError, ValueError):
            raise ValueError(_NOT_FINITE) from None
        return int(top), int(bottom)
    if isinstance(value, numbers.Rational) and not isinstance(value, np.timedelta64):
        return int(value.numerator), int(value.denominator)
    if isinstance(value, numbers.Real) and hasattr(value, "_mpf_"):
        # Only a constant such as mpmath.pi is callable. It would be rounded without a word.
        if callable(value):
            raise TypeError(
                "is a constant of mpmath, which has no fixed digits; round it with mpmath.mpf, or "
                "use sympy.pi for the exact π"
            )
        return _binary_ratio(*value._mpf_)
    if is_from("flint", value):
        return _flint_ratio(value)
    raise TypeError(
        f"has the type {type(value).__name__}; give an int, float, complex, Fraction or Decimal"
    )


def _parts(value: Any) -> Parts:
    if type(value) is int:
        return value, 1, 0, 1
    if isinstance(value, np.ndarray) and value.ndim == 0 and not np.ma.is_masked(value):
        value = value[()]
    if isinstance(value, str) and (match := _COMPLEX_TEXT.fullmatch(value.replace(" ", ""))):
        imaginary = match[2] if match[2].strip("+-") else f"{match[2]}1"
        return (*_ratio(match[1] or "0"), *_ratio(imaginary))
    if isinstance(value, (list, tuple, np.ndarray)):
        raise ValueError("is a list or a masked entry; give rows of equal length, with numbers")
    if is_from("sympy", value) and not getattr(value, "is_Rational", False):
        if getattr(value, "is_Matrix", False):
            raise TypeError("is a matrix of SymPy; give its charpoly, or use allroots.polyeig")
        if not getattr(value, "is_number", False):
            raise TypeError("has a symbol; substitute a number for it")
        if not value.is_finite:
            raise ValueError(_NOT_FINITE)
        real, imag = (value if value.is_Float else with_exact_floats(value)).as_real_imag()
        if not (real.is_Number and imag.is_Number):
            raise TypeError(
                "is not rational, which only a coefficient for `solve` may be; round it"
            )
        real, imag = (
            _ratio(part) if part.is_Rational else _binary_ratio(*part._mpf_)
            for part in (real, imag)
        )
        return (*real, *imag)
    is_complex = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    if is_complex or (
        is_from("flint", value) and hasattr(value, "_mpc_") and not hasattr(value, "_mpf_")
    ):
        return (*_ratio(value.real), *_ratio(value.imag))
    return (*_ratio(value), 0, 1)


def with_exact_floats(expression: Any) -> Any:
    """SymPy's expression with its floats as rationals, since it rounds each operation on floats."""
    import sympy

    floats = {x: exact_parts(x, "a float of the expression") for x in expression.atoms(sympy.Float)}
    return expression.xreplace({x: sympy.Rational(*parts[:2]) for x, parts in floats.items()})


def exact_parts(value: object, name: str) -> Parts:
    """The exact value of a number, which an exception calls by that name."""
    try:
        return _parts(value)
    except TypeError as error:
        raise TypeError(f"{name} {error}") from None
    except ValueError as error:
        raise ValueError(f"{name} {error}") from None


def as_floats(array: NDArray[Any]) -> Floats | None:
    """The array as aligned and contiguous floats, unless that might round a number."""
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind in "iu" and size == 8 and array.size:
        if not -EXACT_INTEGERS <= int(array.min()) <= int(array.max()) <= EXACT_INTEGERS:
            return None
    elif kind not in "biufc" or size > (16 if kind == "c" else 8):
        return None
    floats: NDArray[Any] = np.ascontiguousarray(array, np.complex128 if kind == "c" else np.float64)
    return floats if floats.flags.aligned else floats.copy()


def exact_list(array: NDArray[Any]) -> Floats | list[Parts]:
    """A list of coefficients in one of the forms that the solver takes."""
    floats = as_floats(array)
    if floats is not None:
        return floats
    return [exact_parts(a, f"the coefficient at index {index}") for index, a in enumerate(array)]


def whole_number(value: Any, name: str, least: int, most: int) -> int:
    """An argument that has to be an integer in a range."""
    if not isinstance(value, numbers.Integral) or isinstance(value, bool):
        raise TypeError(f"{name} has the type {type(value).__name__}; give an integer")
    if not least <= int(value) <= most:
        raise ValueError(f"{name} is out of range; give an integer from {least} to {most:,}")
    return int(value)
