"""Regions of the plane, and how many roots are in one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from . import _inputs, _native, _options
from ._float_mode import in_default_mode
from ._numbers import Parts, exact_parts
from ._options import Options, Order, Progress
from ._single import failure_without_disks


def _number(value: Any) -> Parts:
    return exact_parts(value, "a number of the region")


@dataclass(frozen=True)
class Disk:
    """The points z with |z − center| < radius. The numbers of a region are taken exactly."""

    center: Any
    radius: Any

    def _region(self) -> _native.Region:
        return _native.Region.disk(_number(self.center), _number(self.radius))


@dataclass(frozen=True)
class HalfPlane:
    """The open half-plane whose edge passes `through` a point. `outward` points away from it."""

    through: Any
    outward: Any

    def _region(self) -> _native.Region:
        return _native.Region.half_plane(_number(self.through), _number(self.outward))


@dataclass(frozen=True)
class Rectangle:
    """The points whose real and imaginary parts lie strictly between these pairs of ends."""

    re: tuple[Any, Any]
    im: tuple[Any, Any]

    def _region(self) -> _native.Region:
        if np.shape(self.re) != (2,) or np.shape(self.im) != (2,):
            raise ValueError("a side of the rectangle is no pair; give (low, high) for each")
        return _native.Region.rectangle(*(list(map(_number, side)) for side in (self.re, self.im)))


#: The poles of a stable digital filter lie here.
UNIT_DISK = Disk(0, 1)
#: The poles of a stable continuous system lie here.
LEFT_HALF_PLANE = HalfPlane(0, 1)


class Count(NamedTuple):
    """How the roots lie to a region, with multiplicity. The numbers add up to the degree."""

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
    region: Disk | HalfPlane | Rectangle,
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

    The polynomial, the keywords and the exceptions are those of `solve`, but there is no batch.
    With exact rational coefficients, even a root on the boundary is decided. With an uncertainty,
    or irrational constants, it stays undecided.

    >>> count("(s + 1)(s^2 + 4)", LEFT_HALF_PLANE)
    Count(inside=1, on=2, outside=0, undecided=0)
    """
    if not isinstance(region, (Disk, HalfPlane, Rectangle)):
        raise TypeError(
            f"the region is a {type(region).__name__}; give a Disk, a HalfPlane or a Rectangle"
        )
    ascending = _inputs.is_ascending(x, order)
    relative, absolute = _options.uncertainties(uncertainty, ascending)
    options = Options(
        relative_uncertainty=relative,
        absolute_uncertainty=absolute,
        **_options.limits(time_limit, memory_limit, precision_limit, threads),
    )
    polynomial, options = _inputs.read_in_time(x, ascending, variable, options)
    if isinstance(polynomial, np.ndarray):
        raise ValueError("the array has two dimensions; count the roots of one row at a time")
    counts, shortfall = _native.count(
        polynomial, region._region(), options, _options.callback(progress)
    )
    if shortfall is not None:
        raise failure_without_disks(*shortfall, sum(counts))
    return Count(*counts)
