"""What an answer offers: text, digits, pickles and plots."""

import copy
import pathlib
import pickle
import sys
from decimal import Decimal, localcontext
from fractions import Fraction

import mpmath
import pytest

import allroots

FIXTURE = pathlib.Path(__file__).with_name("answers_v1.pickle")


def test_the_repr_is_short():
    assert repr(allroots.solve("x^1000 - 1")) == "<Answer: 1,000 roots, proved>"
    assert repr(allroots.solve("(x - 1)^3")) == "<Answer: 3 roots in 1 disk, proved>"
    assert repr(allroots.solve("x^3 - 1", real=True)) == "<Answer: 1 real root, proved>"


@pytest.mark.parametrize("digits", [20, 60, 5000])
def test_all_digits_reach_mpmath_and_decimal(digits):
    answer = allroots.solve("x^2 + 2", digits=digits)
    root, (_, im) = answer.to_mpmath()[1], answer.to_decimal()[1]
    with mpmath.workdps(digits + 20):
        assert abs(root / mpmath.sqrt(-2) - 1) <= mpmath.mpf(10) ** -digits
    with localcontext() as context:
        context.prec = 2 * digits + 100
        assert (
            abs(im - Decimal(2).sqrt()) <= answer.decimal_radii()[1] < Decimal(10) ** (1 - digits)
        )


@pytest.mark.parametrize("root", [10**40, 3 * 10**400, Fraction(1, 10**30), Fraction(5, 8)])
def test_a_center_with_a_short_decimal_keeps_its_digits_in_mpmath(root):
    (center,) = allroots.solve([1, -root], order="descending", digits=50, real=True).to_mpmath()
    assert abs(Fraction(*map(int, mpmath.libmp.to_rational(center._mpf_))) / root - 1) <= 1e-50


def test_roots_that_underflow_are_not_shown_as_zeros():
    with pytest.raises(allroots.IncompleteError, match="too small for floats") as caught:
        allroots.solve("x^2 - 1e-800")
    assert abs(caught.value.answer.to_decimal()[1][0].scaleb(400) - 1) < 1e-12
    assert allroots.solve("x^2 - 1e-300 x").values.real == pytest.approx([0, 1e-300], abs=0)


def assert_are_the_samples(loaded, assert_holds):
    plain, precise, batch, error = loaded
    assert_holds(plain, [1, 1, 2j, -2j])
    assert plain.real_roots().multiplicities.tolist() == [2]
    assert_holds(precise, [Decimal("0.1")])
    assert precise.values.dtype == float and precise.decimal_radii()[0] < 1e-40
    assert_holds(batch[0], [1, 2])
    assert batch[1].real_roots().multiplicities.tolist() == [2]
    assert (error.reason, error.answer.degree, error.answer.is_proved) == ("time_limit", 3, False)
    assert "time limit" in str(error) and plain.values.flags.writeable


def samples():
    with pytest.raises(allroots.IncompleteError) as caught:
        allroots.solve("x^3 - x - 1", time_limit=0)
    return [
        allroots.solve("(x - 1)^2 (x^2 + 4)"),
        allroots.solve("(10x - 1)(x^2 + 1)", digits=40, real=True),
        allroots.solve([[1, -3, 2], [1, -2, 1]], order="descending"),
        caught.value,
    ]


def test_answers_pickle_and_copy(assert_holds):
    assert_are_the_samples(pickle.loads(pickle.dumps(samples())), assert_holds)
    assert_are_the_samples(copy.deepcopy(samples()), assert_holds)


def test_a_pickle_of_version_1_opens(assert_holds):
    assert_are_the_samples(pickle.loads(FIXTURE.read_bytes()), assert_holds)


def test_a_pickle_of_a_later_version_is_refused(monkeypatch):
    monkeypatch.setattr("allroots._pickles.VERSION", 0)
    with pytest.raises(ValueError, match="later version"):
        pickle.loads(FIXTURE.read_bytes())


def test_a_plot_has_each_center():
    axes = allroots.solve("x^2 + 4").plot(ms=3, color="red")
    allroots.solve([[0, 1, -5]], order="descending").plot(axes)
    assert [line.get_xydata().tolist() for line in axes.lines[-2:]] == [[[0, -2], [0, 2]], [[5, 0]]]


def test_a_missing_package_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        allroots.solve("x").plot()


def test_the_steps_account_for_all_roots():
    steps = allroots.solve({3000: 1, 1: -1, 0: -1}).steps
    assert sum(step.roots_gained for step in steps) == 3000
    assert all(step.name and step.reason and step.precision >= 53 for step in steps)
    assert sum(step.work for step in steps) > 3000
