"""Runs the checker on answers of the program named by ALLROOTS, whole and spoiled."""

import csv
import json
import os
import runpy
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator
from decimal import Decimal, localcontext
from pathlib import Path
from typing import Any

import pytest

CHECKER = Path(__file__).with_name("check.py")
MAIN: Callable[[list[str]], tuple[int, str]] = runpy.run_path(str(CHECKER))["main"]
HEADER = "re,im,radius,multiplicity"
Rows = list[list[str]]

COMMANDS = [
    "solve list.txt --ascending",
    "solve list.txt --ascending --basis chebyshev",
    "solve list.txt --ascending --basis legendre --interval 0,3",
    "solve list.txt --ascending --basis bernstein",
    "solve list.txt --ascending --basis chebyshev --real",
    "solve --expr 'x^70 - x - 1'",
    "solve --expr 'x^3 - (1 + 2i)x + i/3'",
    "solve --expr 'x^3 (x^2 + 1)^3 (x - 1/3)^2'",
    "solve --expr '(x^2 + i)^2 (x - 3)'",
    "solve --expr '(x - 1)(x - 1 - 1e-30)(x + 2)'",
    "solve --expr 'x^3 - 2' --digits 60",
    "solve --expr 'x^2 - 1e-800'",
    "solve --expr '(x - pi)^2 (x^2 - sqrt(2))'",
    "solve --expr 'x^3 + exp(i) x^2 + log(3) cos(1) x/sin(2)'",
    "solve --expr '(x + pi)^3 - x^3'",
    "solve --expr '(x^6 - 1)/(x^2 - 1)'",
    "solve --expr '(x^4 - 1)/(x - i)'",
    "solve --expr '(x^2 - pi)/(x - 1)'",
    "mandelbrot 5",
    "periodic 3 --c -0.12,0.74 --multiplier",
    "periodic 2 --c -0.75,0",
    "compose --random 3",
    "mandelbrot 5 --real",
    "solve --expr '(x^2 - 2)^2 (x^2 + 1)' --real",
    "solve --expr '((x - 1)^2 + 1e-60)(x - 1)(x - 3)(x - 3 - 1e-30)' --real",
    "solve --expr 'x^3 - pi x + 1' --real",
    "solve --expr 'x^1000000 - x - 1' --real",
    "solve --expr 'x^3 - x' --real --range 0,1",
    "solve --expr 'x^12 - x - 1' --re -1,0.5 --im 0,2",
    "solve --expr 'x^5 - 3x + 1' --real --center 1,0.1 --radius 1",
    "mandelbrot 6 --center -1,0 --radius 0.4",
    "mandelbrot 40 --center 0,1 --radius 1e-14",
]


def solve(folder: Path, command: str) -> Rows:
    """Writes the problem and the roots into the folder, and returns the rows."""
    program = os.environ.get("ALLROOTS") or pytest.fail("set ALLROOTS to the allroots program")
    (folder / "list.txt").write_text("1\n-2\n0.5\n3\n-1.25\n7\n")
    options = ["--problem", "problem.json", "-o", "roots.csv", "-q"]
    subprocess.run(
        [Path(program).resolve(), *shlex.split(command), *options], cwd=folder, check=True
    )
    return [row[:4] for row in csv.reader((folder / "roots.csv").read_text().splitlines())][1:]


def verdict(folder: Path, rows: Rows | None = None) -> tuple[int, str]:
    if rows is not None:
        (folder / "roots.csv").write_text("\n".join([HEADER, *map(",".join, rows)]))
    return MAIN([str(folder / "problem.json"), str(folder / "roots.csv")])


def by_hand(folder: Path, problem: dict[str, Any], rows: str) -> tuple[int, str]:
    (folder / "problem.json").write_text(json.dumps({"version": 1} | problem))
    return verdict(folder, [row.split(",") for row in rows.split()])


def terms(*coefficients: object) -> dict[str, Any]:
    return {"terms": [[k, str(c), "0"] for k, c in enumerate(coefficients)]}


def spoiled(rows: Rows) -> Iterator[tuple[str, Rows]]:
    (re, im, radius, count), rest = rows[-1], rows[:-1]
    with localcontext() as context:
        context.prec = 2000
        moved = str(Decimal(re) + (3 * Decimal(radius) or Decimal("1e-20")))
        off_center = str(Decimal(re) + (Decimal(radius) / 3 or Decimal("1e-20")))
        shrunk = str(Decimal(radius) / 10**9)
    yield "moved", [*rest, [moved, im, radius, count]]
    yield "dropped", rest
    yield "duplicated", [*rows, rows[-1]]
    yield "shrunk", [*rest, [off_center, im, shrunk, count]]
    yield "count raised", [*rest, [re, im, radius, str(int(count) + 1)]]
    if rest:
        yield "grown", [*rest, [re, im, "100", count]]
    for i, row in enumerate(rows):
        if int(row[3]) > 1:
            yield "count lowered", [*rows[:i], [*row[:3], str(int(row[3]) - 1)], *rows[i + 1 :]]


@pytest.mark.parametrize("command", COMMANDS)
def test_an_answer_is_proved_and_each_spoiled_one_is_not(tmp_path: Path, command: str) -> None:
    rows = solve(tmp_path, command)
    code, message = verdict(tmp_path)
    assert code == 0, message
    assert ("ignored" in message) == ("--multiplier" in command)
    for name, wrong in spoiled(rows):
        code, message = verdict(tmp_path, wrong)
        assert code == 1, name
        assert "missing" in message or (name != "dropped" and "row " in message), name


def test_an_empty_window_at_huge_degree(tmp_path: Path) -> None:
    assert solve(tmp_path, "mandelbrot 200 --center 1,1 --radius 0.1") == []
    assert verdict(tmp_path)[0] == 0
    assert verdict(tmp_path, [["1", "1", "1e-9", "1"]])[0] == 1


@pytest.mark.parametrize(
    ("command", "row"),
    [
        ("solve --expr '(x^6 - 1)/(x^2 - 1)'", "1,0,1e-9,1"),
        ("solve --expr '(x^4 - 1)/(x - i)'", "0,1,0,1"),
        ("solve --expr '(x^2 + 1)(x - 2)' --real", "0,1,1e-9,1"),
        ("solve --expr '(x^2 + 1)(x - 2)' --real", "0,1,0,1"),
        ("solve --expr '(x^2 + 1e-40)(x - 2)' --real", "0,0,1e-9,2"),
        ("solve --expr 'x^3 - x' --real --range 0,1", "-1,0,0,1"),
    ],
)
def test_a_root_that_was_not_asked_for_is_refuted(tmp_path: Path, command: str, row: str) -> None:
    code, message = verdict(tmp_path, [*solve(tmp_path, command), row.split(",")])
    assert code == 1 and message.startswith("This is false: row")


@pytest.mark.parametrize(
    "command",
    [
        "mandelbrot 4 --exact",
        "misiurewicz 3 2",
        "solve list.txt --ascending --uncertainty 1e-9",
        "solve list.txt --ascending --count unit-disk",
    ],
)
def test_other_kinds_cannot_be_checked(tmp_path: Path, command: str) -> None:
    solve(tmp_path, command)
    assert verdict(tmp_path)[0] == 3


X_MINUS_PI = {"operations": [["x"], ["pi"], ["neg", 1], ["add", 0, 2]], "result": 3}
PI_AS_A_DIFFERENCE = {
    "operations": [["x"], ["pi"], ["neg", 0], ["add", 0, 1], ["add", 2, 3]],
    "result": 4,
}
ALMOST_REAL = {
    "operations": [["x"], ["pi"], ["number", "0", "1e-50"], ["mul", 1, 2], ["add", 0, 3]],
    "result": 4,
}


@pytest.mark.parametrize(
    ("problem", "rows", "start"),
    [
        ({"numerator": terms(-2, 0, 1)}, "-1.414,0,3e-4,1 1.414,0,3e-4,1", "Proved"),
        ({"numerator": terms(-2, 0, 1)}, "-1.414,0,3e-4,1 1.414,0,2e-4,1", "This is false: row 2"),
        ({"numerator": terms(-2, 0, 1)}, "0,0,1.4143,2", "Proved"),
        ({"numerator": terms(-2, 0, 1)}, "-1,0,1,1 1,0,1,1", "This is false: row 1 and row 2"),
        ({"numerator": terms(0, 0, 0, "1/3", 0)}, "0,0,0,3", "Proved"),
        ({"numerator": terms("0.01", "-0.2", 1)}, "0.1,0,0,2", "Proved"),
        ({"numerator": terms(-1, 3)}, f"0.{'3' * 5000},0,1e-5000,1", "Proved"),
        ({"numerator": terms(-1, 3)}, f"0.{'3' * 5000},0,1e-5001,1", "This is false"),
        ({"numerator": terms(5)}, "", "Proved"),
        ({"numerator": terms(0)}, "", "This could not"),
        ({"numerator": terms(1), "denominator": terms(0)}, "", "This could not"),
        ({"numerator": terms(1, -2, 1), "denominator": terms(-1, 1)}, "1,0,0,1", "Proved"),
        ({"numerator": terms(1, -2, 1), "denominator": terms(-1, 1)}, "1,0,0,2", "This is false"),
        ({"numerator": PI_AS_A_DIFFERENCE}, "", "Proved"),
        ({"numerator": X_MINUS_PI}, "3.14,0,0.01,1", "Proved"),
        ({"numerator": X_MINUS_PI, "denominator": X_MINUS_PI}, "3.14,0,0.01,1", "This could not"),
        ({"numerator": ALMOST_REAL, "real": [None, None]}, "", "Proved"),
        ({"numerator": ALMOST_REAL, "real": [None, None]}, "0,0,1e-9,1", "This is false"),
        ({"numerator": terms(-1, 1), "real": ["1", None]}, "", "This could not"),
        ({"numerator": terms(-1, 1), "version": 2}, "1,0,0,1", "This kind"),
        ({"numerator": terms(-1, 1), "other": 1}, "1,0,0,1", "This kind"),
        ({"numerator": terms(-1, 1)}, "1,0,-1,1", "Unreadable"),
        ({"numerator": terms(-1, 1)}, "1,0,nan,1", "Unreadable"),
        ({"numerator": terms(-1, 1)}, "1,0,0,1 5,0,0,0", "Unreadable"),
        ({"numerator": terms(-1, 1)}, "1,0,0", "Unreadable"),
        ({"numerator": terms("1/0", 1)}, "", "Unreadable"),
        ({"numerator": terms(-1, 1), "real": None}, "1,0,0,1", "Unreadable"),
        ({"numerator": {"terms": [[-1, "1", "0"]]}}, "", "Unreadable"),
        ({"numerator": {"operations": [["x"], ["exp", 0]], "result": 1}}, "", "Unreadable"),
        ({"numerator": {"operations": [["x"], ["neg", -1]], "result": 1}}, "", "Unreadable"),
        ({"numerator": 3}, "", "Unreadable"),
        ({}, "", "Unreadable"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_problems_by_hand(tmp_path: Path, problem: dict[str, Any], rows: str, start: str) -> None:
    assert by_hand(tmp_path, problem, rows)[1].startswith(start)


def test_the_script_reads_a_saved_spreadsheet_and_sets_its_exit_code(tmp_path: Path) -> None:
    by_hand(tmp_path, {"numerator": terms(-1, 1)}, "")
    (tmp_path / "saved.csv").write_bytes(f'\ufeff{HEADER}\r\n"1",0,1E-9,1\r\n'.encode())
    (tmp_path / "rows.csv").write_text(f"row,{HEADER}\n1,1,0,0,1\n")
    for name, code in {"saved.csv": 0, "roots.csv": 1, "absent.csv": 2, "rows.csv": 3}.items():
        command = [sys.executable, str(CHECKER), "problem.json", name]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == code and "Traceback" not in result.stderr
