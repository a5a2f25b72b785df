"""The polynomial that is solved is the one that was given, whatever holds it."""

from collections import UserDict, deque
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from scipy import special

import allroots

BIG = 2**53 + 1
X = sympy.Symbol("x")


class Bare:
    """A container with the least that NumPy needs."""

    def __init__(self, *items):
        self.items = items

    def __len__(self):
        return len(self.items)

    def __getitem__(self, index):
        return self.items[index]


class Subclass(np.poly1d):
    pass


@pytest.mark.parametrize(
    "rows",
    [
        pd.DataFrame({"a": [1.0, 1.0], "b": [-BIG, -BIG]}),
        pd.DataFrame({"a": [1 + 0j, 1], "b": [-BIG, -BIG]}),
        pd.DataFrame({"a": [-1, -1], "b": np.array([BIG, BIG], np.uint64)}),
        Bare(Bare(1.0, -BIG), Bare(1.0, -BIG)),
        [Bare(1.0, -BIG), np.array([1, -BIG])],
        [np.array([0.5, 1], np.float32), pd.Series([1, -BIG])],
        deque([[1.0, -BIG], (1, -BIG)]),
    ],
)
def test_no_row_is_rounded(rows, assert_holds):
    assert_holds(allroots.solve(rows, order="descending", digits=20)[1], [BIG])


def test_no_list_is_rounded(assert_holds):
    assert_holds(allroots.solve(Bare(1.0, -BIG), order="descending", digits=20), [BIG])
    beside_text = allroots.solve(Bare("1", -0.1), order="descending", digits=30)
    assert_holds(beside_text, [Fraction(0.1)])
    # The discriminant is 0 if the integer is rounded.
    assert allroots.roots(Bare(2.0**53, 2.0**54, BIG)).imag.all()


def test_a_matrix_of_mpmath_keeps_its_rows():
    batch = allroots.solve(mpmath.matrix([[1, -2], [1, -3]]), order="descending")
    assert batch.values.tolist() == [[2], [3]]
    assert allroots.roots(mpmath.matrix([1, -2])).tolist() == [2]


@pytest.mark.parametrize("container", [list, deque, lambda rows: Bare(*rows)])
@pytest.mark.parametrize("kind", [np.poly1d, Subclass])
def test_rows_keep_their_own_order(container, kind):
    rows = container([kind([1, -2]), kind([1, -4])])
    assert allroots.solve(rows, order="descending").values.tolist() == [[2], [4]]
    with pytest.raises(ValueError, match="always in descending order"):
        allroots.solve(rows, order="ascending")


class Ascending(Bare):
    """A polynomial of another package, which lists its constant term first."""

    def __call__(self, x):
        return sum(a * x**k for k, a in enumerate(self.items))


class Table:
    """A table that gives only floats, as one of Polars does."""

    columns = "a", "b"

    def __init__(self, dtype, value):
        self.dtypes, self.row = ("Float64", dtype), [1.0, float(value)]

    def __array__(self, dtype=None, copy=None):
        return np.array([self.row])


MASKED = np.ma.array([1, 5, -2], mask=[0, 1, 0])


@pytest.mark.parametrize(
    "call",
    [
        lambda: allroots.roots(Ascending(-2, 1)),
        lambda: allroots.roots(UserDict({1: 1, 2: -2})),
        lambda: allroots.solve([Ascending(-2, 1), Ascending(-3, 1)], order="descending"),
        lambda: allroots.solve([UserDict({1: 1, 2: -2})] * 2, order="descending"),
        lambda: allroots.solve(np.poly1d(MASKED)),
        lambda: allroots.roots(np.poly1d(MASKED)),
        lambda: allroots.solve(Bare(MASKED, MASKED), order="descending"),
        lambda: allroots.solve([list(MASKED), [1, 2, 3]], order="descending"),
        lambda: allroots.solve(Table("Int64", BIG), order="descending"),
        lambda: allroots.solve(Table("Decimal(38, 1)", "0.1"), order="descending"),
        lambda: allroots.families.QuadraticComposition({-5, -16}),
    ],
)
def test_what_would_be_misread_is_refused(call):
    with pytest.raises((TypeError, ValueError), match="; "):
        call()


@pytest.mark.parametrize(
    "p",
    [
        special.genlaguerre(50, 2),
        special.legendre(60),
        special.chebyt(60),
        special.hermite(90),
        special.jacobi(50, 1, 2),
        special.sh_legendre(30),
    ],
)
def test_an_orthogonal_polynomial_whose_roots_have_moved_is_refused(p):
    for call in allroots.solve, allroots.roots, lambda p: allroots.solve([p], order="descending"):
        with pytest.raises(ValueError, match="rounded"):
            call(p)


def test_an_orthogonal_polynomial_of_low_degree_is_solved_with_a_warning():
    with pytest.warns(UserWarning, match="rounded"):
        found = allroots.solve(special.legendre(3)).values
    assert found == pytest.approx([-(0.6**0.5), 0, 0.6**0.5], rel=1e-12)


def test_the_remedy_for_an_orthogonal_polynomial_gives_its_nodes():
    found = allroots.solve(sympy.assoc_laguerre(50, 2, X), real=True).values
    assert found == pytest.approx(special.roots_genlaguerre(50, 2)[0], rel=1e-11)


def test_a_quotient_has_the_roots_of_its_exact_numerator(assert_holds):
    assert_holds(allroots.solve(1 / X - 0.1, digits=30), [1 / Fraction(0.1)])
    assert_holds(allroots.solve((X**2 - 1) / (X - 1)), [-1])
    assert_holds(allroots.solve(sympy.Poly(1 / X**2 - 4)), [-0.5, 0.5])
    assert_holds(allroots.solve(sympy.Eq(sympy.I / X, -2)), [-0.5j])
    irrational = allroots.solve(sympy.root(2, 4) ** 3 / X - sympy.pi * sympy.GoldenRatio)
    assert irrational.values == pytest.approx([2**0.75 / np.pi / ((1 + 5**0.5) / 2)])
    price = 37.3 * (1 - (1 + X) ** -12) / X + 1000 * (1 + X) ** -12
    rates = allroots.solve(price - 912.45, real=True).values
    assert rates == pytest.approx([-2.0075175546931, 0.047012107585266], rel=1e-11)


def test_habits_from_other_packages():
    import typing

    import scipy.signal
    import sympy

    x = sympy.Symbol("x")
    assert allroots.solve(x**2 - 4, x, real=(0, sympy.oo)).values.tolist() == [2]
    assert allroots.roots([1, -sympy.sqrt(4 * sympy.pi)]) == pytest.approx([2 * np.pi**0.5])
    long = "1" + "0" * 5000
    assert allroots.roots([long, f"-{long}1/5"]) == pytest.approx([2])
    assert allroots.roots(["1", "-0.5+2i"]).tolist() == [0.5 - 2j]
    with pytest.raises(ValueError, match="all but y"):
        allroots.solve(x**2 - 4, sympy.Symbol("y"))
    with pytest.raises(TypeError, match=r"\.den .* poles"):
        allroots.solve(scipy.signal.TransferFunction([1], [1, 2]))
    for public in (getattr(allroots, name) for name in allroots.__all__):
        members = vars(public).values() if isinstance(public, type) else ()
        for item in filter(callable, (public, *members)):
            if getattr(item, "__annotations__", None):
                assert typing.get_type_hints(item)
