"""Regions of the plane."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._numbers import Parts, exact_parts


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

Region: TypeAlias = Disk | HalfPlane | Rectangle


def native_region(region: Region) -> _native.Region:
    if not isinstance(region, Region):
        raise TypeError(
            f"the region is a {type(region).__name__}; give a Disk, a HalfPlane or a Rectangle"
        )
    return region._region()
