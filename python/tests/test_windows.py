"""The roots in a window, multipliers and cycles."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

import allroots
from allroots import Disk, Rectangle, families

WINDOW = Rectangle(("-0.7455", "-0.7445"), ("0.1125", "0.1135"))


def test_a_function_is_solved_in_a_window_at_any_degree():
    def p(c):
        z = c
        for _ in range(49):
            z = z * z + c
        return z

    answer = allroots.solve(p, within=WINDOW)
    assert answer.is_proved and (len(answer), answer.degree, answer.window) == (20, 20, WINDOW)
    assert np.all(np.abs(answer.values - (-0.745 + 0.113j)) < 1e-3)
    assert allroots.count(p, WINDOW) == (20, 0, 2**49 - 20, 0)
    copy = pickle.loads(pickle.dumps(answer))
    assert copy.window == WINDOW and "in a window" in repr(copy)


def test_a_pickle_of_version_2_opens():
    state = {
        "version": 2,
        "arrays": [("<c16", (1,), bytes(16)), ("<f8", (1,), bytes(8)), ("<i8", (1,), bytes(8))],
        "decimals": None,
        "degree": 1,
        "is_proved": True,
        "real_line": ([0], [], None),
        "window": Disk(0, 1),
    }
    answer = allroots.Answer.__new__(allroots.Answer)
    answer.__setstate__(state)
    assert answer.window == Disk(0, 1) and answer.__getstate__() == state


def test_a_deep_window_keeps_all_digits():
    answer = allroots.solve(families.PeriodicPoints(0, 100), within=Disk(1, Fraction(1, 10**28)))
    assert len(set(answer.to_decimal())) == len(answer) == 41
    count = allroots.count(families.PeriodicPoints(0, 100), Disk(0, 2))
    assert count.inside == 2**100


def test_bad_windows_are_refused():
    with pytest.raises(MemoryError, match="549755813888 roots"):
        allroots.solve(families.MandelbrotCenters(40), within=Disk(0, 3))
    with pytest.raises(ValueError, match="reversed"):
        allroots.solve("x - 1", within=Rectangle((1, 0), (0, 1)))
    with pytest.raises(TypeError, match="give a Disk"):
        allroots.solve("x - 1", within=(0, 1))
    with pytest.raises(ValueError, match="one row at a time"):
        allroots.solve([[1, 2], [3, 4]], order="ascending", within=WINDOW)


def test_multipliers_and_cycles():
    answer = allroots.solve(families.PeriodicPoints(-1.125, 2), exact=True)
    values, radii = answer.multipliers()
    assert np.all(np.abs(values + 0.5) <= radii) and answer.cycles() == [[0, 1]]
    answer = allroots.solve(families.PeriodicPoints(-1.8, 6))
    for cycle in answer.cycles():
        points = answer.values[cycle]
        assert np.allclose(points**2 - 1.8, np.roll(points, -1))
    real = answer.values.imag == 0
    assert np.array_equal(answer.real_roots().multipliers()[0], answer.multipliers()[0][real])
    with pytest.raises(ValueError, match="no periodic points"):
        allroots.solve("x^2 - 2").cycles()
