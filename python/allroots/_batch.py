"""Many polynomials, as the rows of a two-dimensional array."""

from __future__ import annotations

import operator
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _pickles
from ._answer import Answer, plot_points
from ._errors import IncompleteError
from ._float_mode import in_default_mode
from ._numbers import as_floats, exact_list
from ._options import FLOAT_DIGITS, Options, Progress
from ._single import solve_single

#: So many coefficients go to the solver at once. Progress is reported between such blocks, and
#: those that are finished outlast a time limit.
_BLOCK_SIZE = 2**18
_NOT_REAL = "the row has complex coefficients, so no root is proved real; give real ones"
_NOT_SOLVED = "the row was not solved; raise the limit that stopped the batch"


class Batch:
    """The roots of each row of an array. `solve` makes it, and `batch[k]` is the `Answer` of row k.

    The arrays have a row for each polynomial and a column for each root, so here a disk is repeated
    as often as its multiplicity. A row whose leading coefficients are 0 has fewer roots. Its last
    places then have the value infinity and the multiplicity 0.

    Attributes:
        values: The centers, as `complex128`.
        radii: The radii, as `float64`.
        multiplicities: The number of roots in each disk, as `int64`.
        proved_rows: For each row, whether none of its roots is missing.
    """

    def __init__(self, rows: int, degree: int) -> None:
        self.values: NDArray[np.complex128] = np.full((rows, degree), np.inf, np.complex128)
        self.radii: NDArray[np.float64] = np.zeros((rows, degree))
        self.multiplicities: NDArray[np.int64] = np.zeros((rows, degree), np.int64)
        self.proved_rows: NDArray[np.bool_] = np.zeros(rows, np.bool_)
        self._real_rows: NDArray[np.bool_] = np.zeros(rows, np.bool_)
        self._real_counts: dict[int, list[int]] = {}
        # The rows that were solved alone.
        self._answers: dict[int, Answer] = {}

    @property
    def is_proved(self) -> bool:
        """Whether no root of any row is missing. It is false only inside an `IncompleteError`."""
        return bool(self.proved_rows.all())

    def __len__(self) -> int:
        """The number of rows."""
        return len(self.values)

    def __iter__(self) -> Iterator[Answer]:
        return (self[row] for row in range(len(self)))

    @in_default_mode
    def __getitem__(self, row: int) -> Answer:
        row = range(len(self))[operator.index(row)]
        if row in self._answers:
            return self._answers[row]
        values, counts = self.values[row], self.multiplicities[row]
        is_first = counts > 0
        is_first[1:] &= values[1:] != values[:-1]
        columns = values[is_first], self.radii[row, is_first], counts[is_first]
        if not self.proved_rows[row]:
            return Answer(columns, None, len(values), False, ([], [], _NOT_SOLVED))
        on_axis = np.flatnonzero(columns[0].imag == 0).tolist()
        why_not = None if self._real_rows[row] else _NOT_REAL
        real_line = on_axis, self._real_counts.get(row, []), why_not
        return Answer(columns, None, int(columns[2].sum()), True, real_line)

    def __repr__(self) -> str:
        state = "proved" if self.is_proved else f"{int(self.proved_rows.sum()):,} proved"
        return f"<Batch: {len(self):,} row{'' if len(self) == 1 else 's'}, {state}>"

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws the centers of all rows, as `Answer.plot` does."""
        return plot_points(self.values[self.multiplicities > 0], ax, style)

    def _put(self, row: int, answer: Answer) -> None:
        self._answers[row], self.proved_rows[row] = answer, answer.is_proved
        for name in ("values", "radii", "multiplicities"):
            column = getattr(answer, name).repeat(answer.multiplicities)
            getattr(self, name)[row, : len(column)] = column

    def __getstate__(self) -> dict[str, Any]:
        arrays = self.values, self.radii, self.multiplicities, self.proved_rows, self._real_rows
        return _pickles.state(arrays, real_counts=self._real_counts, answers=self._answers)

    def __setstate__(self, state: dict[str, Any]) -> None:
        arrays = _pickles.arrays(state)
        self.values, self.radii, self.multiplicities, self.proved_rows, self._real_rows = arrays
        self._real_counts, self._answers = state["real_counts"], state["answers"]


class _Run:
    """Fills a batch, under one limit on time."""

    def __init__(self, rows: NDArray[Any], is_ascending: bool, options: Options) -> None:
        self.rows, self.is_ascending, self.options = rows, is_ascending, options
        self.batch = Batch(len(rows), rows.shape[1] - 1)
        self.start = time.monotonic()
        self.first_error: IncompleteError | None = None

    def options_now(self) -> Options:
        return self.options.after(time.monotonic() - self.start)

    def solve_alone(self, row: int) -> None:
        try:
            polynomial = _native.Input.dense(exact_list(self.rows[row]), self.is_ascending)
            self.batch._put(row, solve_single(polynomial, self.options_now()))
        except IncompleteError as error:
            assert isinstance(error.answer, Answer)
            self.batch._put(row, error.answer)
            message = f"row {row}: {error}".replace("answer.", f"answer[{row}].")
            located = IncompleteError(message, error.reason, self.batch)
            if error.reason == "time_limit":
                raise located from None
            self.first_error = self.first_error or located
        except TypeError as error:
            raise TypeError(f"row {row}: {error}") from None
        except ValueError as error:
            raise ValueError(f"row {row}: {error}") from None

    def solve_together(self, start: int, block: NDArray[Any]) -> None:
        table, shortfall = _native.solve_batch(
            block.reshape(-1), block.shape[1], self.is_ascending, self.options_now()
        )
        if table is None:
            assert shortfall is not None
            raise IncompleteError(shortfall[1], shortfall[0], self.batch)
        (values, radii, multiplicities), real_counts, open_rows = table
        batch, rows = self.batch, slice(start, start + len(block))
        shape = batch.values[rows].shape
        batch.values[rows], batch.radii[rows] = values.reshape(shape), radii.reshape(shape)
        batch.multiplicities[rows] = multiplicities.reshape(shape)
        batch.proved_rows[rows] = True
        batch.proved_rows[rows][open_rows] = False
        batch._real_rows[rows] = block.dtype.kind == "f" or ~block.imag.any(axis=1)
        batch._real_counts.update((start + row, counts) for row, counts in real_counts.items())
        for row in open_rows:
            self.solve_alone(start + row)


def solve_batch(
    rows: NDArray[Any],
    is_ascending: bool,
    options: Options,
    progress: Callable[[Progress], object] | None,
) -> Batch:
    if rows.shape[1] == 0:
        raise ValueError("the rows are empty; give at least one coefficient in each")
    if options.real is not None:
        raise ValueError("real= gives rows of unequal length; use batch[k].real_roots() instead")
    run, floats = _Run(rows, is_ascending, options), as_floats(rows)
    if floats is not None:
        # A bad row is refused before any work is done.
        for row in np.flatnonzero(~np.isfinite(floats).all(axis=1) | ~floats.any(axis=1))[:1]:
            run.solve_alone(int(row))
    is_plain = options.relative_uncertainty is None and options.absolute_uncertainty is None
    if options.digits > FLOAT_DIGITS or options.exact or not is_plain:
        floats = None
    step, degree = 1 if floats is None else 1 + _BLOCK_SIZE // rows.shape[1], rows.shape[1] - 1
    for start in range(0, len(rows), step):
        if floats is None:
            run.solve_alone(start)
        else:
            run.solve_together(start, floats[start : start + step])
        if progress is not None:
            done, elapsed = min(start + step, len(rows)), time.monotonic() - run.start
            progress(
                Progress("search", done * degree, len(rows) * degree, done / len(rows), elapsed)
            )
    if run.first_error is not None:
        raise run.first_error
    return run.batch
