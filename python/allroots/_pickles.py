"""The versioned state of a pickled answer. It has only built-in types, so any NumPy opens it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: Version 2 is for an answer in a window, which a reader of version 1 would take for all roots.
VERSION = 2


def state(columns: Iterable[NDArray[Any]], **fields: object) -> dict[str, Any]:
    packed = [(array.dtype.str, array.shape, array.tobytes()) for array in columns]
    return {"version": VERSION if fields.get("window") else 1, "arrays": packed, **fields}


def arrays(state: dict[str, Any]) -> list[NDArray[Any]]:
    if state["version"] > VERSION:
        raise ValueError("this pickle is from a later version of allroots; upgrade the package")
    return [
        np.frombuffer(data, code).reshape(shape).astype(np.dtype(code).newbyteorder("="))
        for code, shape, data in state["arrays"]
    ]
