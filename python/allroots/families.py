"""Polynomials of complex dynamics, for `allroots.solve`.

Below, P_1(c) = c and P_(n+1)(c) = P_n(c)² + c. Bad arguments raise when a family is made.

>>> import allroots
>>> len(allroots.solve(allroots.families.MandelbrotCenters(6), exact=True))
27
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

from . import _native
from ._float_mode import in_default_mode
from ._numbers import exact_parts, whole_number

__all__ = ["Family", "MandelbrotCenters", "Misiurewicz", "PeriodicPoints", "QuadraticComposition"]

#: No family allows more. Each then checks its own limit.
_MAX_PERIOD = 2**32 - 1


def _period(value: int, name: str = "the period") -> int:
    return whole_number(value, name, 0, _MAX_PERIOD)


def _float(value: complex) -> complex:
    """These families hold floats, and a constant is never rounded in silence."""
    parts = exact_parts(value, "a constant")
    try:
        rounded = complex(parts[0] / parts[1], parts[2] / parts[3])
    except OverflowError:
        rounded = 0j
    if exact_parts(rounded, "a constant") != parts:
        raise ValueError("a constant is no float; round it, or write the family as a function")
    return rounded


class Family(ABC):
    """What the built-in families have in common. Write a family of your own as a function."""

    @in_default_mode
    def __post_init__(self) -> None:
        self._input()

    @abstractmethod
    def _input(self) -> _native.Input: ...


@dataclass(frozen=True)
class MandelbrotCenters(Family):
    """P_period, whose roots are the c for which 0 comes back to 0 under z² + c."""

    period: int

    def _input(self) -> _native.Input:
        return _native.Input.mandelbrot(_period(self.period))


@dataclass(frozen=True)
class PeriodicPoints(Family):
    """fⁿ(z) − z, where f(z) = z² + c is applied n = `period` times."""

    c: complex
    period: int

    def _input(self) -> _native.Input:
        return _native.Input.periodic(_float(self.c), _period(self.period))


@dataclass(frozen=True)
class Misiurewicz(Family):
    """The c for which 0 falls on a cycle of z² + c after `preperiod` steps.

    Its roots include those of lower types, unless `solve` gets `exact=True`.
    """

    preperiod: int
    period: int

    def _input(self) -> _native.Input:
        preperiod = _period(self.preperiod, "the preperiod")
        return _native.Input.misiurewicz(preperiod, _period(self.period))


@dataclass(frozen=True)
class QuadraticComposition(Family):
    """The maps z² + c for each of the constants, applied in their order."""

    constants: Sequence[complex]

    def __post_init__(self) -> None:
        if isinstance(self.constants, (Set, Mapping, str)) or hasattr(self.constants, "columns"):
            raise TypeError("the constants are not in a list; give them in the order of the maps")
        object.__setattr__(self, "constants", tuple(self.constants))
        super().__post_init__()

    def _input(self) -> _native.Input:
        return _native.Input.composition([_float(c) for c in self.constants])
