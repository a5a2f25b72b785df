"""The replacement for `numpy.roots`."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from . import _native
from ._arrays import as_array
from ._float_mode import in_default_mode
from ._inputs import as_formula
from ._numbers import exact_list
from ._series import SERIES_TYPES
from ._single import failure


def roots(p: Any) -> NDArray[Any]:
    """All roots of the polynomial with the coefficients `p`, of which the leading one comes first.

    It is proved that no root is missing, and that each has at least 12 correct digits. About 15
    are usual. A root below 1e-308 underflows, as any float does. The coefficients are taken at
    their exact values: they may be numbers of Python, NumPy or mpmath, `Fraction`, `Decimal`, or
    decimal strings.

    As with `numpy.roots`, leading zeros are dropped, trailing zeros are roots at 0, a multiple root
    is repeated, and a constant or a list of zeros gives an empty array.

    >>> roots([1, -3, 2, 0])
    array([2., 1., 0.])

    Returns:
        The roots, from the largest modulus down. They are `float64` if all are proved real, and
        otherwise `complex128`.

    Raises:
        ValueError: `p` has more than one dimension, or a coefficient is NaN or infinite.
        TypeError: A coefficient is no number.
        IncompleteError: A root is too large for a float.
    """
    found = _native.roots(_native.Input.plain(p) or _checked(p))
    if isinstance(found, tuple):
        raise failure(found)
    return found


@in_default_mode
def _checked(p: Any) -> _native.Input:
    if isinstance(p, SERIES_TYPES):
        raise TypeError("a numpy.polynomial object has its own order and basis; give it to `solve`")
    array = as_array(p)
    if array.ndim > 1:
        raise ValueError("the input must be a rank-1 array; give the rows of a batch to `solve`")
    if array.ndim == 0 and (isinstance(p, str) or callable(p) or getattr(p, "free_symbols", None)):
        raise TypeError(
            "this is no list of coefficients; give an expression, a dict or a function to `solve`"
        )
    array = array.reshape(-1)
    formula = as_formula(range(len(array))[::-1], array)
    return formula or _native.Input.dense(exact_list(array), False)
