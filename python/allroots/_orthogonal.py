"""SciPy's orthogonal polynomials, which stand for exact ones but hold rounded coefficients."""

from __future__ import annotations

import warnings
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from ._numbers import is_from

#: Rounding may move a root by this share of its size.
_TOLERANCE = Fraction(1, 10**12)
_REMEDY = (
    "give `solve` the exact polynomial, such as sympy.assoc_laguerre(50, 2, x) or "
    "numpy.polynomial.Legendre.basis(50), or give its .coeffs for the rounded one"
)


def check_rounding(p: Any) -> None:
    """Refuses such a `poly1d` if its roots are not those that it stands for, and else warns."""
    if not is_from("scipy", p) or p.order < 1:
        return
    cause = "SciPy has rounded the coefficients of this orthogonal polynomial"
    nodes = np.reshape(p.weights, (-1, 3))[:, 0].real
    is_finite = np.isfinite(p.coeffs).all() and np.isfinite(nodes).all()
    if not (is_finite and len(nodes) == p.order and all(_has_root_near(p, x) for x in nodes)):
        raise ValueError(f"{cause}, which moves its roots; {_REMEDY}")
    warnings.warn(f"{cause}, so the proof is about nearby roots; {_REMEDY}", stacklevel=2)


def _has_root_near(p: Any, node: float) -> bool:
    def value(x: Fraction) -> Fraction:
        return reduce(lambda total, a: total * x + Fraction(float(a)), p.coeffs, Fraction(0))

    center = Fraction(float(node))
    return value(center * (1 - _TOLERANCE)) * value(center * (1 + _TOLERANCE)) <= 0
