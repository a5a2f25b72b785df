"""Bad input raises an ordinary exception whose message has the cause and a remedy."""

import cmath
import math
from decimal import Decimal

import mpmath
import numpy as np
import pytest
import sympy
from numpy import polynomial

import allroots
from allroots import families

X, Y = sympy.symbols("x y")
BAD = (TypeError, ValueError)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda z: z if z else 1, "branches"),
        (lambda z: z if z > 0 else -z, "compares"),
        (lambda z: 1 if z == 0 else z, "compares"),
        (lambda z: max(0, z), "compares"),
        (lambda z: np.where(z < 0, z, 1), "compares"),
        (math.sin, "math.sin"),
        (cmath.exp, "math.sin"),
        (np.sin, "sqrt, exp"),
        (np.conj, "conjugates"),
        (lambda z: sympy.sin(z), "SymPy"),
        (abs, "modulus"),
        (lambda z: z.real, "real or imaginary"),
        (lambda z: z / 0, "divided by 0"),
        (lambda z: z**0.5, "fractional"),
        (lambda z: 2**z, "exponent"),
        (lambda z: z ^ 2, r"no power"),
        (lambda z: z % 2, "%"),
        (lambda z: z + math.nan, "NaN"),
        (lambda z: z + None, "NoneType"),
        (lambda z: z + sympy.EulerGamma, "only rationals"),
        (lambda z: z + Y, "symbol"),
        (lambda z: z - mpmath.pi, "no fixed digits"),
        (lambda z: np.linalg.det(z * np.eye(2)), "linalg.det"),
        (lambda z: (z * sympy.eye(2)).det(), "matrix"),
        (lambda z: None, "returns a NoneType"),
        (lambda z: (z, z), "returns a tuple"),
        (lambda z: z - z, "is 0"),
        (lambda z: (z**2**40) ** 2**40, r"2\^48"),
    ],
)
def test_a_function_that_is_no_polynomial(function, cause):
    with pytest.raises(BAD, match=f"{cause}.*; "):
        allroots.solve(function)


def test_a_term_from_another_call():
    kept = []
    allroots.solve(lambda z: kept.append(z) or z)
    for function in (lambda z: z + kept[0]), (lambda z: kept[0] * z), (lambda z: kept[0]):
        with pytest.raises(ValueError, match="another call"):
            allroots.solve(function)


def test_a_function_that_never_ends(monkeypatch):
    def endless(z):
        while True:
            z = z + z

    monkeypatch.setattr("allroots._term._MAX_STEPS", 1000)
    with pytest.raises(ValueError, match="operations"):
        allroots.solve(endless)


def test_an_exception_of_the_function_passes_on():
    with pytest.raises(KeyError):
        allroots.solve(lambda z: {}[1])


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ([1, math.nan], "index 1 is NaN"),
        ([Decimal("NaN"), 1], "index 0 is NaN"),
        ([Decimal("1e999999999"), 1], "outside"),
        ([1, None], "NoneType"),
        (["1", "x"], "the text 'x'"),
        ([[1, sympy.sqrt(2)]] * 2, "not rational"),
        ([1, Y], "symbol"),
        (np.array([1, 2], "m8[s]"), "timedelta64"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), "masked"),
        ([], "empty"),
        ([0, 0], "is 0"),
        (np.ones((2, 2, 2)), "3 dimensions"),
        (np.array([[1], [-3], [2]]), "one column"),
        ((k for k in [1, 2]), "generator"),
        ("[1, 0, -2]", "looks like a list"),
        ("1 -3 -2.5", "looks like a list"),
        ([[1, 2], [3]], "is a list"),
        ([[1, 2], [1, math.inf]], "row 1: .*NaN"),
        ([[1, 2], [0, 0]], "row 1: .*is 0"),
        (None, "NoneType"),
        ({1, 2}, "set"),
        ({-1: 1}, "a power"),
        ("x +", "line 1, column"),
        (X * Y, "symbols"),
        (sympy.sin(X), "no polynomial"),
        (1 / X + sympy.sqrt(X), "no polynomial"),
        (X > 1, "SymPy's"),
        (sympy.Poly(X**2 + 1, modulus=5), "finite field"),
        (sympy.ring("x", sympy.GF(5))[1] ** 2 + 4, "finite field"),
        (sympy.Poly(sympy.exp(X) - 2), "no polynomial"),
        (1 / sympy.sin(X) - 4, "no polynomial"),
        (sympy.Poly(Y**2 - 2, X), "symbols"),
        (sympy.Lambda(X, Y**2 - 2), "symbols"),
        (polynomial.Polynomial([1, 2]), "always in ascending"),
    ],
)
def test_a_bad_polynomial(x, cause):
    with pytest.raises(BAD, match=f"{cause}.*; "):
        allroots.solve(x, order="descending")


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"order": None}, "need an order"),
        ({"order": "up"}, "'up'"),
        ({"digits": 0}, "digits"),
        ({"digits": 1.5}, "digits"),
        ({"threads": -1}, "threads"),
        ({"time_limit": math.nan}, "NaN"),
        ({"time_limit": -1}, "negative"),
        ({"precision_limit": 10}, "precision_limit"),
        ({"real": (2, 1)}, "interval"),
        ({"real": 3}, "real="),
        ({"uncertainty": -1}, "negative"),
        ({"uncertainty": [0, 0, 0, 0]}, "4 radii"),
        ({"uncertainty": 0.1, "isolate": True}, "join"),
        ({"exact": True}, "period"),
        ({"variable": "x"}, "variable="),
        ({"progress": 1}, "progress="),
    ],
)
def test_a_bad_keyword(keywords, cause):
    with pytest.raises(BAD, match=f"{cause}.*; "):
        allroots.solve([1, 2, 3], **{"order": "ascending"} | keywords)


@pytest.mark.parametrize(
    "call",
    [
        lambda: families.MandelbrotCenters(0),
        lambda: families.MandelbrotCenters(10**30),
        lambda: families.PeriodicPoints(Decimal("0.1"), 3),
        lambda: allroots.count("x", allroots.Disk(0, -1)),
        lambda: allroots.count("x", "unit disk"),
        lambda: allroots.solve("x - i", real=True),
        lambda: allroots.solve(lambda z: z, uncertainty=0.1),
        lambda: allroots.solve([np.poly1d([1, -2]), np.poly1d([1, -3])], order="ascending"),
        lambda: allroots.roots("x^2 - 1"),
        lambda: allroots.roots({0: 1, 1: 2}),
        lambda: allroots.roots(polynomial.Chebyshev([1, 2])),
    ],
)
def test_other_bad_calls(call):
    with pytest.raises(BAD, match="; "):
        call()


def test_too_many_roots_are_refused_at_once():
    with pytest.raises(MemoryError, match="lower the degree"):
        allroots.solve(families.MandelbrotCenters(45))
