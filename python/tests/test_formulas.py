"""Quotients, constants and matrix polynomials, and what comes after a solve."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.linalg
import scipy.special
import sympy

import allroots
from allroots import UNIT_DISK, Constant, Polynomial

X = sympy.Symbol("x")


def test_a_function_may_divide_and_no_pole_is_a_root():
    answer = allroots.solve(lambda z: (z**3 - 1) / (z - 1) - 7 * z**0)
    assert answer.values == pytest.approx([-3, 2])
    assert allroots.solve(lambda z: z - 4 * z**-1).values == pytest.approx([-2, 2])
    assert len(allroots.solve(lambda z: 1 / z)) == 0


def test_a_barycentric_sum_has_a_zero_between_each_two_nodes():
    nodes = np.linspace(-1, 1, 300)
    zeros = allroots.solve(lambda z: (1 / (z - nodes)).sum()).real_roots().values
    assert len(zeros) == 299
    assert ((nodes[:-1] < zeros) & (zeros < nodes[1:])).all()


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda z: 1 / (z * z - z**2), "0 everywhere"),
        (lambda z: (z * z - 2) / (z - Constant(2).sqrt()), "cannot be decided"),
        (lambda z: z - Constant(0).log(), "logarithm of 0"),
        (lambda z: z - Constant(-2).root(4), "even root"),
        (lambda z: z - Constant(-8) ** Fraction(1, 3), "negative number"),
    ],
)
def test_a_function_without_an_answer_names_the_cause(function, cause):
    with pytest.raises(ValueError, match=cause):
        allroots.solve(function)


NEAR_PI = sympy.Rational(str(sympy.pi.evalf(300)))
CONSTANTS = [
    sympy.E,
    sympy.exp(sympy.Rational(-7001, 3)),
    sympy.exp(2 * sympy.pi * sympy.I / 7),
    sympy.log(1 + sympy.Rational(1, 10**400)),
    sympy.log(10**500 + 1),
    sympy.sin(NEAR_PI),
    sympy.sin(10**100),
    sympy.cos(NEAR_PI / 2),
    sympy.cos(1 + 2 * sympy.I),
    sympy.sin(sympy.I + 3),
    sympy.tan(2) + sympy.cosh(1),
    sympy.root(5, 7) * sympy.root(-2, 3),
    2**sympy.pi,
    sympy.log(sympy.sin(sympy.sqrt(2)) + sympy.exp(sympy.cbrt(3))),
]


@pytest.mark.parametrize("constant", CONSTANTS, ids=range(len(CONSTANTS)))
def test_constants_agree_with_mpmath_to_a_thousand_digits(constant):
    answer = allroots.solve(X - constant, digits=1000)
    with mpmath.workdps(2500):
        value = mpmath.mpmathify(constant.evalf(2400, maxn=5000))
        radius = mpmath.mpf(str(answer.decimal_radii()[0]))
        assert abs(answer.to_mpmath()[0] - value) <= radius <= abs(value) * mpmath.mpf(10) ** -999


def test_lists_and_strings_take_constants():
    logs = np.array([900.0, 902.0, 901.0])
    expected = allroots.roots(np.exp(logs - 900))
    for given in (np.exp([Constant(x) for x in logs]), [sympy.exp(int(x)) for x in logs]):
        assert allroots.solve(given, order="descending").values == pytest.approx(sorted(expected))
    answer = allroots.solve({3: 1, 0: -Constant.e()}, real=True)
    assert answer.values == pytest.approx([np.exp(1 / 3)])
    assert allroots.solve("x^3 - e", real=True).values == pytest.approx(answer.values)


@pytest.mark.parametrize("is_complex", [False, True])
def test_polyeig_agrees_with_scipy(is_complex):
    rng = np.random.default_rng(1)
    a0, a1, a2 = rng.normal(size=(3, 8, 8)) + is_complex * 1j * rng.normal(size=(3, 8, 8))
    a2[:, 0] = 0
    zero, one = np.zeros((8, 8)), np.eye(8)
    pencil = np.block([[zero, one], [-a0, -a1]]), np.block([[one, zero], [zero, a2]])
    expected = scipy.linalg.eigvals(*pencil)
    values = allroots.polyeig(a0, a1, a2).values
    assert len(values) == 15
    assert np.abs(values[:, None] - expected[np.abs(expected) < 1e9]).min(axis=0).max() < 1e-9


def test_polyeig_takes_exact_matrices_and_refuses_bad_ones():
    third = sympy.Matrix([[sympy.Rational(1, 3), 1], [0, sympy.Rational(1, 3)]])
    answer = allroots.polyeig(third, -np.eye(2))
    assert (answer.values.tolist(), answer.multiplicities.tolist()) == ([1 / 3], [2])
    for matrices, cause in [
        ((np.eye(2), np.eye(3)), "one size"),
        ((np.ones((2, 3)),), "square"),
        ((np.ones((2, 2)), np.ones((2, 2))), "0 everywhere"),
        ((np.eye(2), [[1, np.nan], [0, 1]]), r"\(0, 1\) of matrix 1"),
        ((np.eye(600),) * 3, "limit of 1024"),
    ]:
        with pytest.raises(ValueError, match=cause):
            allroots.polyeig(*matrices)
    with pytest.raises(TypeError, match="polyeig"):
        allroots.solve(lambda z: np.linalg.det(np.eye(2) * z))


def legendre(x, n):
    before, last = 1, x
    for k in range(1, n):
        before, last = last, ((2 * k + 1) * x * last - k * before) / (k + 1)
    return before, last


def test_gauss_weights_have_their_bounds_in_floats_and_beyond():
    def weight(x):
        return 2 * (1 - x * x) / (100 * legendre(x, 100)[0]) ** 2

    weights, radii = allroots.solve(lambda x: legendre(x, 100)[1]).real_roots().evaluate(weight)
    assert weights.dtype == np.float64
    assert weights == pytest.approx(scipy.special.roots_legendre(100)[1], rel=1e-10)
    assert abs(sum(map(Fraction, weights)) - 2) <= radii.sum() < 1e-9
    answer = allroots.solve(lambda x: legendre(x, 100)[1], digits=50, real=True)
    weights, radii = answer.evaluate(weight)
    with mpmath.workdps(120):
        assert abs(sum(weights) - 2) <= sum(radii) < 1e-44


def test_a_value_at_a_pole_has_an_infinite_radius():
    values, radii = allroots.solve("x^2 - 1").evaluate(lambda z: 1 / (z - 1))
    assert abs(values[0] + 0.5) <= radii[0] < 1e-12
    assert radii[1] == np.inf
    assert not np.isnan(values).any()
    _, radii = allroots.solve("x^2 - 1", digits=40).evaluate(lambda z: 1 / (z - 1))
    assert radii[1] == mpmath.inf


def test_a_minimum_phase_filter_comes_back():
    taps = np.random.default_rng(2).integers(-9, 10, 256)
    # A first tap above all others together keeps the zeros inside the circle.
    taps[0] = 2048
    answer = allroots.solve(np.convolve(taps, taps[::-1]), order="descending")
    found = answer.select(UNIT_DISK).coefficients(order="descending")
    assert found.dtype == np.float64
    assert np.abs(found - taps / 2048).max() < 1e-12


def test_selections_add_up_and_refuse_a_root_on_the_edge():
    answer = allroots.solve("(x^2 - 1/4)(x^2 + 9)(x + 2)")
    inner = answer.select(UNIT_DISK).select(allroots.LEFT_HALF_PLANE)
    assert (inner.values.tolist(), inner.degree) == ([-0.5], 1)
    assert inner.window == (UNIT_DISK, allroots.LEFT_HALF_PLANE)
    real = answer.real_roots().select(UNIT_DISK)
    assert real.coefficients(order="ascending").tolist() == [-0.25, 0, 1]
    with pytest.raises(ValueError, match="edge"):
        answer.select(allroots.LEFT_HALF_PLANE)


def test_polynomials_are_exact():
    p = Polynomial.from_roots([Fraction(1, 3), 1j, -1j])
    q = Polynomial([1, 0, 1], order="ascending") * Polynomial([3, -1], order="descending")
    assert 3 * p == q
    assert (q - 3 * p).degree == -1
    assert (1 + p)(Fraction(1, 3)) == 1
    assert q(np.array([0.0, 1.0])).tolist() == [-1, 4]
    assert q.derivative().coefficients(order="ascending") == [3, -2, 9]
    residues, radii = allroots.solve(q).evaluate(lambda z: 1 / q.derivative()(z))
    assert abs(residues.sum()) <= radii.sum() + 1e-16


def test_count_takes_a_batch():
    rows = [[1, 3, 2, gain] for gain in (5, 6, 7)]
    for given in (rows, [[Fraction(a, 3) for a in row] for row in rows]):
        count = allroots.count(given, allroots.LEFT_HALF_PLANE, order="descending")
        assert np.array(count).tolist() == [[3, 1, 1], [0, 2, 0], [0, 0, 2], [0, 0, 0]]
    with pytest.raises(ValueError, match="row 1"):
        allroots.count([[1, 2], [0, 0]], UNIT_DISK, order="descending")
