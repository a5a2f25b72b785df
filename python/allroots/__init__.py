"""Finds all complex roots of a polynomial, and proves that none is missing.

`roots` replaces `numpy.roots`. `solve` takes a polynomial in any form and returns proved disks,
`count` counts the roots in a region, and `polyeig` solves a matrix polynomial.

>>> import allroots
>>> allroots.roots([1, -3, 3, -1])
array([1., 1., 1.])
>>> allroots.solve(lambda x: x**5 - x - 1).is_proved
True
"""

from typing import get_type_hints as _get_type_hints

from . import families
from ._answer import Answer, Step
from ._batch import Batch
from ._constants import Constant
from ._count import Count, count
from ._errors import IncompleteError
from ._native import VERSION as _VERSION
from ._options import Progress
from ._polyeig import polyeig
from ._polynomial import Polynomial
from ._problem import write_problem
from ._regions import LEFT_HALF_PLANE, UNIT_DISK, Disk, HalfPlane, Rectangle
from ._roots import roots
from ._solve import solve
from ._term import Term

__version__ = _VERSION

__all__ = [
    "LEFT_HALF_PLANE",
    "UNIT_DISK",
    "Answer",
    "Batch",
    "Constant",
    "Count",
    "Disk",
    "HalfPlane",
    "IncompleteError",
    "Polynomial",
    "Progress",
    "Rectangle",
    "Step",
    "Term",
    "count",
    "families",
    "polyeig",
    "roots",
    "solve",
    "write_problem",
]

# A pickle names the module of its class, and has to open after the private files have moved.
for _public in (Answer, Batch, Count, Disk, HalfPlane, IncompleteError, Progress, Rectangle, Step):
    # Annotations are looked up in that module too, so they are resolved before it changes.
    _public.__annotations__ = _get_type_hints(_public)
    _public.__module__ = __name__
