"""The disks that hold the roots of one polynomial."""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _pickles
from ._float_mode import in_default_mode
from ._native import Kept
from ._options import Order, ordered
from ._outcome import Columns, Outcome, RealLine, StepFields
from ._regions import Region, native_region
from ._term import Term, record

_Window: TypeAlias = Region | tuple[Region, ...] | None

#: So many bits beyond those that its radius leaves meaningful a number of mpmath gets.
_GUARD_BITS = 64


def optional_module(name: str, purpose: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}; run `pip install {package}`") from error


def plot_points(values: NDArray[Any], axes: Any, style: dict[str, Any]) -> Any:
    if axes is None:
        axes = optional_module("matplotlib.pyplot", "a plot").gca()
    # Matplotlib refuses a keyword together with its short name.
    short = {"linestyle": "ls", "markersize": "ms", "marker": "marker"}
    defaults = {
        "linestyle": "",
        "marker": ".",
        "markersize": min(8, 200 / (1 + len(values)) ** 0.5),
    }
    defaults = {key: value for key, value in defaults.items() if short[key] not in style}
    axes.plot(values.real, values.imag, **(defaults | style))
    axes.set(xlabel="Re", ylabel="Im")
    axes.set_aspect("equal", adjustable="datalim")
    return axes


def _real_if_possible(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind != "O":
        return values if values.imag.any() else values.real.copy()
    return values if any(z.imag for z in values) else np.array([z.real for z in values], object)


@dataclass(frozen=True)
class Step:
    """One step that a run took. Names and reasons are for people, and may change."""

    #: A word or two for what it did.
    name: str
    #: Why it was taken.
    reason: str
    #: The most bits that it evaluated in.
    precision: int
    #: Its work, counted from operations. A unit takes roughly a nanosecond of one core.
    work: int
    #: Its seconds on the clock.
    time: float
    #: How many more roots were in disks after it.
    roots_gained: int
    #: False if it spent its budget, was stopped, or did not suit the polynomial.
    has_finished: bool


class Answer:
    """Disjoint disks that hold the roots of a polynomial. `solve` makes it.

    If `is_proved`, exactly `multiplicities[k]` roots lie within `radii[k]` of `values[k]`, and
    there are no others. The disks are sorted by real and then by imaginary part.

    If more than 15 digits were asked, or floats cannot hold the disks, the arrays are rounded: each
    of their disks contains the proved one, but two of them may meet. `to_decimal`, `to_mpmath` and
    `decimal_radii` give all digits.

    Attributes:
        values: The centers. They are `complex128`, or `float64` in an answer of real roots.
        radii: The radii, as `float64`.
        multiplicities: The number of roots in each disk, as `int64`. It is above 1 for a multiple
            root, and for roots that are too close to be told apart.
        degree: The number of all roots of the polynomial, or of those in the window.
        window: The region that was given to `select` or as `within`, a tuple if there were several,
            or None. Nothing is said of roots beyond it.
        is_proved: Whether no root is missing. It is false only inside an `IncompleteError`.
    """

    def __init__(
        self,
        columns: Columns,
        decimals: list[str] | None,
        degree: int,
        is_proved: bool,
        real_line: RealLine,
        steps: Sequence[StepFields] = (),
        kept: Kept | None = None,
        window: _Window = None,
    ) -> None:
        self.values: NDArray[Any] = columns[0]
        self.radii: NDArray[np.float64] = columns[1]
        self.multiplicities: NDArray[np.int64] = columns[2]
        self.degree = degree
        self.is_proved = is_proved
        # A line "re,im,radius,multiplicity" for each disk, where floats are too short.
        self._decimals = decimals
        # The places of the disks on the axis, the number of real roots in each of those that hold
        # several roots, and why neither is known.
        self._real_line = real_line
        self._steps = steps
        self.window = window
        # The library's answer.
        self._kept = kept

    @classmethod
    def _of(cls, outcome: Outcome, window: _Window) -> Answer:
        columns, text, degree, is_proved, real_line, steps, kept, _ = outcome
        decimals = None if text is None else text.splitlines()[1:]
        return cls(columns, decimals, degree, is_proved, real_line, steps, kept, window)

    @property
    def steps(self) -> list[Step]:
        """The steps that the run took, in order. A row of a batch and a pickle have none."""
        return [Step(*fields) for fields in self._steps]

    def __len__(self) -> int:
        """The number of disks."""
        return len(self.values)

    def __iter__(self) -> Iterator[Any]:
        """The center of each disk."""
        return iter(self.values)

    def __repr__(self) -> str:
        count, disks = int(self.multiplicities.sum()), len(self)
        kind = "real root" if self.values.dtype.kind == "f" else "root"
        found = f"{count:,}" if self.is_proved else f"{count:,} of {self.degree:,}"
        words = [f"{found} {kind}{'' if found == '1' else 's'}"]
        if disks != count:
            words.append(f"in {disks:,} disk{'' if disks == 1 else 's'}")
        if self.window is not None:
            words.append("in a window")
        return f"<Answer: {' '.join(words)}, {'proved' if self.is_proved else 'incomplete'}>"

    def real_roots(self) -> Answer:
        """The roots that are proved real, in ascending order. All others are proved not to be.

        Raises:
            ValueError: The coefficients are not real, the answer is incomplete, or a formula has
                a multiple root that cannot be told from a pair just off the axis.
        """
        on_axis, real_counts, why_not = self._real_line
        if why_not is not None:
            raise ValueError(why_not)
        places = np.array(on_axis, np.intp)
        counts = self.multiplicities[places]
        counts[counts > 1] = real_counts
        places, counts = places[counts > 0], counts[counts > 0]
        lines = self._decimals
        return Answer(
            (self.values.real[places], self.radii[places], counts),
            None if lines is None else [lines[place] for place in places],
            self.degree,
            self.is_proved,
            (list(range(len(counts))), counts[counts > 1].tolist(), None),
            self._steps,
            self._kept and self._kept.only_real(),
            self.window,
        )

    def _source(self) -> Kept:
        if self._kept is None:
            raise ValueError("this answer is from a pickle, a batch or an error; solve it again")
        return self._kept

    @in_default_mode
    def write_csv(self, path: str | os.PathLike[str]) -> None:
        """Writes a row `re,im,radius,multiplicity` for each disk, as the command line does.

        Read as exact decimals, the rows are disjoint disks that hold their roots.
        """
        Path(path).write_bytes(self._source().csv())

    @in_default_mode
    def evaluate(self, function: Callable[[Term], Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """The center and the radius of a disk that holds the value of a function at each root.

        The function is recorded as for `solve`, and may divide. The radius is infinite where a
        denominator may be 0. The arrays are real for real roots and real constants. If more than 15
        digits were asked, they hold numbers of mpmath.

        >>> import allroots
        >>> residues, radii = allroots.solve(lambda z: z**2 + 4).evaluate(lambda z: 1 / (2 * z))
        >>> residues.imag, bool(radii.max() < 1e-14)
        (array([ 0.25, -0.25]), True)
        """
        if not callable(function):
            raise TypeError(f"this is a {type(function).__name__}; give a function of one argument")
        values, radii = self._disks(self._source().values(record(function)))
        return (_real_if_possible(values) if self.values.dtype.kind == "f" else values), radii

    @in_default_mode
    def select(self, region: Region) -> Answer:
        """The roots inside a region, which becomes the `window`.

        Raises:
            ValueError: A root may lie on the edge, be it one that is not real and not listed.
        """
        before = self.window if isinstance(self.window, tuple) else (self.window,)
        window = region if self.window is None else (*filter(None, before), region)
        answer = Answer._of(self._source().select(native_region(region)), window)
        if self.values.dtype.kind == "f":
            answer.values = answer.values.real.copy()
        return answer

    @in_default_mode
    def coefficients(self, *, order: Order) -> NDArray[Any]:
        """The monic polynomial whose roots are the centers, with their multiplicities.

        It is accurate however much cancels, and real if the roots are symmetric about the real
        axis. If more than 15 digits were asked, the array holds numbers of mpmath.

        >>> import allroots
        >>> answer = allroots.solve("(2z^2 - 2z + 1)(z^2 - 2z + 2)")
        >>> answer.select(allroots.UNIT_DISK).coefficients(order="descending")
        array([ 1. , -1. ,  0.5])

        Args:
            order: "descending" for the leading coefficient first, or else "ascending".
        """
        values, radii = self._disks(self._source().coefficients())
        if radii.dtype.kind == "f" and (np.isinf(radii).any() or self._has_lost_root(values)):
            raise ValueError("a coefficient is beyond the range of floats; ask for over 30 digits")
        return ordered(_real_if_possible(values), order).copy()

    def _has_lost_root(self, ascending: NDArray[Any]) -> bool:
        """Whether the lowest coefficient that is not 0 has underflowed."""
        zeros = self.multiplicities[self.values == 0].sum()
        return bool(abs(ascending[zeros]) < sys.float_info.min)

    def _disks(self, found: Any) -> tuple[NDArray[Any], NDArray[Any]]:
        if not self._source().is_long:
            return found[0], found[1]
        mpmath = optional_module("mpmath", "a result of more than 15 digits")

        def binary(top: int, bottom: int) -> Any:
            return mpmath.libmp.from_man_exp(top, 1 - bottom.bit_length())

        centers = [mpmath.mp.make_mpc((binary(*z[:2]), binary(*z[2:]))) for z, _ in found]
        radii = [mpmath.mp.make_mpf(binary(*r[:2])) if r else mpmath.inf for _, r in found]
        return np.array(centers, object), np.array(radii, object)

    def multipliers(self) -> tuple[NDArray[np.complex128], NDArray[np.float64]]:
        """For `PeriodicPoints`, the center and the radius of a disk that holds each multiplier.

        That is the derivative of the iterate at the point. A cycle attracts if its modulus is
        below 1.
        """
        values, radii, _ = self._source().multipliers()
        return values, radii

    def cycles(self) -> list[list[int]]:
        """For `PeriodicPoints`, the places of the disks in each cycle, in the order of the map.

        >>> import allroots
        >>> allroots.solve(allroots.families.PeriodicPoints(-1, 2)).cycles()
        [[0, 2], [1], [3]]

        Raises:
            ValueError: Some points are left out, or the disks are too wide to prove the cycles.
        """
        if self.values.dtype.kind == "f":
            raise ValueError("these are only the real points; take the cycles of all points")
        return self._source().cycles()

    @in_default_mode
    def _decimal_disks(self) -> list[tuple[Decimal, ...]]:
        if self._decimals is not None:
            return [tuple(map(Decimal, line.split(",")[:3])) for line in self._decimals]
        disks = zip(self.values.tolist(), self.radii.tolist(), strict=True)
        return [tuple(map(Decimal.from_float, (z.real, z.imag, radius))) for z, radius in disks]

    def to_decimal(self) -> list[tuple[Decimal, Decimal]]:
        """The real and the imaginary part of each center, with all digits that were found."""
        return [(disk[0], disk[1]) for disk in self._decimal_disks()]

    def decimal_radii(self) -> list[Decimal]:
        """The radius of each disk about the centers of `to_decimal`."""
        return [disk[2] for disk in self._decimal_disks()]

    def to_mpmath(self) -> list[Any]:
        """Each center as an `mpc`, or as an `mpf` in an answer of real roots.

        Each is the center of `to_decimal`, rounded by less than 1e-18 of its radius, whatever
        `mpmath.mp.dps` is. But mpmath rounds to that whenever it prints or computes, so raise it to
        see all digits.
        """
        mpmath = optional_module("mpmath", "to_mpmath")

        def binary(part: Decimal, radius: Decimal) -> Any:
            top, bottom = part.as_integer_ratio()
            # A center without a radius is a binary fraction, so the bits of `top` hold it.
            bits = (
                4 * max(1 + part.adjusted() - radius.adjusted(), 0) if radius else top.bit_length()
            )
            return mpmath.libmp.from_rational(top, bottom, bits + _GUARD_BITS, "n")

        centers = [(binary(re, r), binary(im, r)) for re, im, r in self._decimal_disks()]
        if self.values.dtype.kind == "f":
            return [mpmath.mp.make_mpf(re) for re, _ in centers]
        return [mpmath.mp.make_mpc(center) for center in centers]

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws the centers on Matplotlib's axes `ax`, or on the current ones, and returns those.

        The keywords go to Matplotlib's `plot`.
        """
        return plot_points(self.values, ax, style)

    def __getstate__(self) -> dict[str, Any]:
        arrays = self.values, self.radii, self.multiplicities
        return _pickles.state(
            arrays,
            decimals=self._decimals,
            degree=self.degree,
            is_proved=self.is_proved,
            real_line=self._real_line,
            window=self.window,
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.values, self.radii, self.multiplicities = _pickles.arrays(state)
        self._decimals, self._real_line = state["decimals"], state["real_line"]
        self.degree, self.is_proved = state["degree"], state["is_proved"]
        self._steps, self._kept = (), None
        self.window = state.get("window")
