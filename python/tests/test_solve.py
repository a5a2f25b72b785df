"""Each form of polynomial, and each keyword."""

import functools
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from numpy import polynomial

import allroots
from allroots import families

X = sympy.Symbol("x")
THIRD = Fraction(1, 3)


@pytest.mark.parametrize(
    ("x", "order"),
    [
        ([3, 2, -7, 2], "descending"),
        (np.array([2.0, -7, 2, 3]), "ascending"),
        ({0: 2, 3: 3, 1: -7, 2: 2}, None),
        (np.poly1d([3, 2, -7, 2]), None),
        (polynomial.Polynomial([2, -7, 2, 3]), None),
        ("3x^3 + 2x^2 - 7x + 2", None),
        ("(x - 1/3)(x - 1)(x + 2)(x - 5)/(x - 5)", None),
        ((X - 1) * (X + 2) * (X - sympy.Rational(1, 3)), None),
        (sympy.Poly([3, 2, -7, 2], X), None),
        (sympy.Eq(3 * X**3 + 2.0 * X**2, 7 * X - 2), None),
        (sympy.Lambda(X, 3 * X**3 + 2 * X**2 - 7 * X + 2), None),
        (sympy.pi * (3 * X - 1) * (X - 1) * (X + 2), None),
        (lambda z: (z - THIRD) * (1 - z) * (z / 2 + 1), None),
        (lambda z: np.polyval([3, 2, -7, 2], z), None),
        (lambda z: np.prod(z - np.array([1, -2])) * (np.int8(3) * z - np.longdouble(1)), None),
        (lambda z: sum(a * z**k for k, a in enumerate([2, -7.0, Decimal(2), 3 + 0j])), None),
        (lambda z: (sympy.Rational(1, 3) - z) * (mpmath.mpf(2) + z) * (+z + -(z**0)), None),
        (lambda z: np.array([2, -7, 2, 3]) @ z ** np.arange(4), None),
    ],
)
@pytest.mark.parametrize("digits", [12, 25, 40])
def test_one_cubic_in_each_form(x, order, digits, assert_holds):
    answer = allroots.solve(x, order=order, digits=digits)
    assert_holds(answer, [THIRD, 1, -2])
    assert max(answer.decimal_radii()) < 3 * Decimal(10) ** -digits
    assert len(answer.real_roots()) == answer.degree == 3


points = st.tuples(*[st.fractions(-9, 9, max_denominator=4)] * 2)


@given(st.lists(points, max_size=5), st.integers(0, 2), st.sampled_from([3, 12, 15, 20, 35]))
def test_planted_roots_of_a_function(assert_holds, planted, repeats, digits):
    planted += planted[:repeats]

    def product(z):
        return functools.reduce(lambda p, r: p * (z - r[0] - z**0 * 1j * r[1]), planted, 1)

    assert_holds(allroots.solve(product, digits=digits), planted)


def test_a_function_is_called_once_and_matches_the_built_in_family():
    calls = []

    def centers(c):
        calls.append(c)
        z = c
        for _ in range(7):
            z = z * z + c
        return z

    ours, built_in = allroots.solve(centers), allroots.solve(families.MandelbrotCenters(8))
    assert (len(calls), ours.degree, len(ours)) == (1, 128, 128)
    assert (abs(ours.values - built_in.values) <= ours.radii + built_in.radii).all()


def test_a_cached_recurrence():
    @functools.cache
    def chebyshev(n, x):
        return [1, x][n] if n < 2 else 2 * x * chebyshev(n - 1, x) - chebyshev(n - 2, x)

    found = allroots.solve(lambda x: chebyshev(30, x), real=True).values
    np.testing.assert_allclose(found, -np.cos((np.arange(30) + 0.5) * np.pi / 30), rtol=1e-12)


@pytest.mark.parametrize(
    "basis", ["Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"]
)
@pytest.mark.parametrize(
    "where", [{}, {"domain": [2, 7]}, {"domain": [5, -1], "window": [0, 3]}, {"domain": [0, 2j]}]
)
def test_a_series_in_its_own_basis_and_domain(basis, where):
    series = getattr(polynomial, basis)([1, -2, 0, 0.5, 3, -1.25, 0, 0], **where)
    answer = allroots.solve(series)
    assert len(answer) == 5
    assert abs(answer.values[:, None] - series.roots()).min(axis=0).max() < 1e-9


def test_a_series_is_not_rounded(assert_holds):
    # 3·T₂(t) + 3 is 6t², and t is 0 in the middle of the domain.
    series = polynomial.Chebyshev([3, 0, 3], domain=[0.1, 0.7])
    assert_holds(allroots.solve(series), [(Fraction(0.1) + Fraction(0.7)) / 2] * 2)


def test_sympy_keeps_floats_and_irrationals_exact(assert_holds):
    assert_holds(allroots.solve((X - 0.1) ** 2 * (X + 0.3), digits=30), [0.1, 0.1, -0.3])
    answer = allroots.solve(sympy.Poly((X - sympy.sqrt(2)) * (X - 1 / sympy.pi), X), digits=50)
    with mpmath.workdps(70):
        truths = [1 / mpmath.pi, mpmath.sqrt(2)]
        assert max(abs(a - b) for a, b in zip(answer.to_mpmath(), truths, strict=True)) < 1e-49


def test_sympy_does_not_round_a_product_of_floats(assert_holds):
    square, tenth = (sympy.Float(0.1) + sympy.I) ** 2, Fraction(0.1)
    answer = allroots.solve([-1, square], order="descending", digits=30)
    assert_holds(answer, [(tenth**2 - 1, 2 * tenth)])


def test_a_nested_sympy_expression_stays_a_formula():
    nested = functools.reduce(lambda z, _: z**2 + X, range(7), X)
    assert (
        len(allroots.solve(nested).real_roots()) == 1 + 1 + 2 + 16
    )  # of the periods 1, 2, 4 and 8


def test_the_families():
    assert len(allroots.solve(families.MandelbrotCenters(6), exact=True)) == 27
    assert allroots.solve(families.Misiurewicz(2, 2), exact=True).values == pytest.approx([-1j, 1j])
    assert allroots.solve(families.PeriodicPoints(-1, 2), exact=True).values == pytest.approx(
        [-1, 0]
    )
    composition = families.QuadraticComposition([-5, -16])
    assert allroots.solve(composition).values == pytest.approx([-3, -1, 1, 3])


def test_real_roots(assert_holds):
    text = "(x^2 + 1)(x + 3)^2 (x - 2) ((x - 1)^2 + 1e-60)"
    for answer in allroots.solve(text, real=True), allroots.solve(text).real_roots():
        assert answer.values.dtype == np.float64
        assert_holds(answer, [-3, -3, 2])
        assert answer.real_roots().multiplicities.tolist() == [2, 1]
    (root,) = allroots.solve(text, real=(THIRD, np.inf), digits=40).to_mpmath()
    assert isinstance(root, mpmath.mpf) and abs(root - 2) < 1e-39


def test_isolate_parts_close_roots(assert_holds):
    twins = [1, 1 + Fraction(1, 10**40)]
    p = [1, -sum(twins), twins[1]]
    assert len(allroots.solve(p, order="descending")) == 1
    answer = allroots.solve(p, order="descending", isolate=True)
    assert len(answer) == 2
    assert_holds(answer, twins)


def test_an_uncertainty_covers_the_polynomials_within_it(assert_holds):
    step = Fraction(1, 1000)
    for uncertainty in [0, 0, step], step / 3:
        answer = allroots.solve([1, 0, -4], order="descending", uncertainty=uncertainty)
        assert_holds(answer, [2 + step / 5, -2 - step / 5])
        assert answer.radii.max() < step


@pytest.mark.parametrize(
    ("region", "counts"),
    [
        (allroots.UNIT_DISK, (1, 4, 1, 0)),
        (allroots.LEFT_HALF_PLANE, (1, 4, 1, 0)),
        (allroots.Disk(Decimal("0.4"), Fraction(1, 10)), (0, 1, 5, 0)),
        (allroots.HalfPlane(0.5j, -1j), (2, 0, 4, 0)),
        (allroots.Rectangle((-1, 1), (-1, 2)), (3, 2, 1, 0)),
    ],
)
def test_counts(region, counts):
    assert allroots.count(lambda x: (x**2 + 1) ** 2 * (2 * x - 1) * (x + 4), region) == counts


def test_an_uncertain_root_on_the_boundary_is_undecided():
    p, disk = [2, -3, 1], allroots.UNIT_DISK
    assert allroots.count(p, disk, order="descending", uncertainty=1e-9) == (1, 0, 0, 1)


@pytest.mark.parametrize("basis", [polynomial.Chebyshev, polynomial.Legendre])
def test_a_long_series_is_solved_on_the_unit_circle(basis):
    answer = allroots.solve(basis.basis(3000, domain=[0, 4]), real=(0, 2))
    assert len(answer.values) == 1500
    assert [step.name for step in answer.steps] == ["unit circle"]


def test_a_series_takes_an_uncertainty():
    # T₂ + T₀ is 2x², whose double root moves by the square root of a change.
    answer = allroots.solve(polynomial.Chebyshev([1, 0, 1]), uncertainty=1e-12)
    assert answer.multiplicities.tolist() == [2]
    assert 1e-6 <= answer.radii[0] < 2e-6


def test_the_real_roots_of_few_terms_of_huge_degree():
    answer = allroots.solve({10**9: 1, 1: -1, 0: -1}, real=True)
    assert answer.is_proved and answer.degree == 10**9
    assert answer.values.real.round(6).tolist() == [-1, 1]
