"""The files for the independent checker, which judges them."""

import pathlib
import runpy

import pytest
import sympy

import allroots

CHECK = runpy.run_path(str(pathlib.Path(__file__).parents[2] / "checker" / "check.py"))["main"]
X = sympy.Symbol("x")


@pytest.mark.parametrize(
    ("x", "options"),
    [
        ([0.1, 0, -3, 1], {"order": "descending"}),
        ([0.1, 0, -3, 1], {"order": "ascending", "real": (0, 10)}),
        (lambda z: (z**2 + 1) ** 2 * (z - 0.3), {}),
        (lambda z: z + 1 / (z - 2) + 1j, {}),
        (X**3 - sympy.pi * X + sympy.sqrt(2), {"real": True}),
        ("x^30 - x - 1", {"within": allroots.Disk(1j, 0.5)}),
    ],
)
def test_the_checker_proves_an_answer_and_misses_a_row(tmp_path, x, options):
    problem, table = tmp_path / "problem.json", tmp_path / "roots.csv"
    allroots.write_problem(problem, x, **options)
    allroots.solve(x, **options).write_csv(table)
    assert CHECK([str(problem), str(table)])[0] == 0
    table.write_text("".join(table.read_text().splitlines(keepends=True)[:-1]))
    assert CHECK([str(problem), str(table)])[0] == 1


def test_a_batch_is_refused(tmp_path):
    with pytest.raises(ValueError, match="one row"):
        allroots.write_problem(tmp_path / "problem.json", [[1, 0], [1, 4]], order="ascending")
    assert not list(tmp_path.iterdir())
