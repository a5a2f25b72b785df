"""Takes numbers out of any container, with none rounded, reordered or unmasked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numbers import EXACT_INTEGERS, is_from
from ._orthogonal import check_rounding

_FLOAT_TYPES = frozenset({float, complex, bool, np.float64, np.complex128, np.float32})
_PLAIN_TYPES = _FLOAT_TYPES | {int, np.int64}
_ARRAY_PROTOCOLS = "__array__", "__array_interface__", "__array_struct__"
_UNEQUAL_ROWS = "a coefficient is a list, or the rows differ in shape; give rows of equal length"


def _is_container(kind: type) -> bool:
    # An integer of gmpy2 has a length too, and gives its bits.
    return hasattr(kind, "__len__") and not issubclass(kind, (str, Number))


def entries(container: Any) -> Sequence[Any] | None:
    """What a list, or anything that acts as one, holds. It is `None` for an array or a number."""
    if isinstance(container, (list, tuple)):
        return container
    kind = type(container)
    is_list = _is_container(kind) and hasattr(kind, "__getitem__") and not callable(container)
    if not is_list or isinstance(container, (bytes, memoryview, Mapping)):
        return None
    if is_from("mpmath", container) and min(container.rows, container.cols) > 1:
        # It would give all its rows as one.
        return list(container.tolist())
    if any(hasattr(container, name) for name in _ARRAY_PROTOCOLS) or is_from("scipy", container):
        return None
    return (
        [*container] if hasattr(kind, "__iter__") else [container[k] for k in range(len(container))]
    )


def as_array(numbers: Any) -> NDArray[Any]:
    """The numbers as an array of any shape.

    `numpy.asarray` would round a large integer that shares a list or a table with a float.
    """
    if type(numbers) is np.ndarray:
        return numbers
    if isinstance(numbers, np.poly1d):
        check_rounding(numbers)
        return as_array(numbers.coeffs)
    if (listed := entries(numbers)) is not None:
        return _of_list(listed)
    if isinstance(numbers, (Iterator, Set)):
        raise TypeError(f"the coefficients are in a {type(numbers).__name__}; put them in a list")
    if isinstance(numbers, Mapping) or (callable(numbers) and hasattr(numbers, "__len__")):
        # NumPy would take the keys, or the coefficients in an order of the object's own.
        raise TypeError(
            f"a {type(numbers).__name__} is no list of coefficients; give it to `solve` alone, "
            "or list its coefficients"
        )
    if np.ma.is_masked(numbers):
        raise ValueError("some coefficients are masked; fill them in")
    array = np.asarray(numbers)
    is_table = hasattr(numbers, "columns") and array.dtype.kind in "fc"
    return _of_table(numbers, array) if is_table else array


def _of_table(table: Any, floats: NDArray[Any]) -> NDArray[Any]:
    """The cells of a table of pandas, Polars or Arrow, which has given them all as `floats`."""
    if is_from("pandas", table):
        return floats if _is_moderate(floats) else np.asarray(table.astype(object))
    types = table.dtypes if hasattr(table, "dtypes") else [column.type for column in table.columns]
    names = " ".join(map(str, types)).lower()
    if "decimal" in names or ("int" in names and not _is_moderate(floats)):
        raise ValueError("the table rounds its decimals or large integers; give its rows as lists")
    return floats


def _is_moderate(floats: NDArray[Any]) -> bool:
    """Whether no integer can have been rounded on its way into these floats."""
    return bool((np.abs(floats.real) < EXACT_INTEGERS).all())


def _of_list(numbers: Sequence[Any]) -> NDArray[Any]:
    types = set(map(type, numbers))
    if types <= _FLOAT_TYPES:
        return np.array(numbers)
    if types <= _PLAIN_TYPES:
        array = np.array(numbers)
        if array.dtype.kind in "iu" or (array.dtype.kind != "O" and _is_moderate(array)):
            return array
    if types <= {list, tuple} and len(set(map(len, numbers))) == 1 and len(numbers[0]):
        flat = [number for row in numbers for number in row]
        if set(map(type, flat)) <= _PLAIN_TYPES:
            return _of_list(flat).reshape(len(numbers), -1)
    if types == {np.ndarray} and len({(row.dtype, row.shape) for row in numbers}) == 1:
        return np.array(numbers)
    if not any(map(_is_container, types)):
        return np.array(numbers, dtype=object)
    try:
        rows = [as_array(row) for row in numbers]
    except RecursionError:
        raise ValueError(_UNEQUAL_ROWS) from None
    if len({row.shape for row in rows}) > 1:
        raise ValueError(_UNEQUAL_ROWS)
    if len({row.dtype for row in rows}) == 1:
        return np.array(rows)
    return np.array([row.astype(object) for row in rows])
