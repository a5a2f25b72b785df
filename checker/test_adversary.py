"""Random hard problems for the checker to judge. ALLROOTS_CASES multiplies their number."""

import os
import random

import pytest
from test_check import solve, verdict

SEEDS = 12 * int(os.environ.get("ALLROOTS_CASES", "1"))
CONSTANTS = ["pi", "sqrt(2)", "exp(1)", "log(3)", "cos(1)", "exp(i)"]


def number(rng, is_real=True):
    real = rng.choice([f"{rng.randint(-20, 20)}/{rng.randint(1, 9)}", f"{rng.gauss(0, 1):.17g}"])
    return f"({real})" if is_real else f"({real} + {rng.randint(1, 9)}i/4)"


def dense(rng, is_real=True):
    return " + ".join(
        [*(f"{number(rng, is_real)}*x^{k}" for k in range(rng.randint(1, 24))), "x^24"]
    )


def crowded(rng):
    """Multiple roots, and pairs at the distances where one precision gives way to the next."""
    factors = []
    for _ in range(rng.randint(1, 3)):
        root, gap = number(rng), f"1e-{rng.choice([7, 8, 15, 16, 17, 31, 32, 60])}"
        factors += rng.choice(
            [
                [f"(x - {root})^{rng.randint(2, 5)}"],
                [f"(x - {root})", f"(x - {root} - {gap})"],
                [f"((x - {root})^2 + {gap})"],
            ]
        )
    return "*".join(factors)


def scaled(rng):
    powers = rng.sample(range(12), 4)
    return " + ".join(f"{rng.choice([-3, 1, 7])}e{rng.randint(-400, 400)}*x^{k}" for k in powers)


def with_constants(rng):
    return f"(x^2 - {rng.choice(CONSTANTS)})*(x - {number(rng)})^3 + {rng.choice(CONSTANTS)}/1e9"


def quotient(rng):
    shared = f"(x - {number(rng)})"
    return f"({shared}^{rng.randint(1, 3)}*{crowded(rng)})/({shared}^2*(x^2 + {number(rng)}))"


def window(rng):
    re, im, size = rng.uniform(-1, 0.5), rng.uniform(-0.7, 0.3), rng.uniform(0.2, 0.8)
    disk = f"--center {re},{im} --radius {size}"
    return rng.choice([disk, f"--re {re},{re + size} --im {im},{im + size}"])


KINDS = {
    "dense": lambda rng: f"solve --expr '{dense(rng, rng.random() < 0.5)}'",
    "short": lambda rng: (
        f"solve --expr 'x^{rng.randint(3, 16)} + {number(rng)}*x^2 + {number(rng)}'"
    ),
    "crowded": lambda rng: f"solve --expr '{crowded(rng)}'",
    "crowded sum": lambda rng: f"solve --expr '{crowded(rng)} + 1e-{rng.randint(10, 90)}'",
    "scaled": lambda rng: f"solve --expr '{scaled(rng)}'",
    "constants": lambda rng: f"solve --expr '{with_constants(rng)}'",
    "quotient": lambda rng: f"solve --expr '{quotient(rng)}'",
    "real": lambda rng: f"solve --expr '{crowded(rng)}' --real",
    "series": lambda rng: (
        f"solve list.txt --ascending --basis chebyshev --interval -1,{rng.random()}"
    ),
    "periodic": lambda rng: f"periodic 4 --c {rng.randint(-8, 2) / 4},{rng.randint(0, 2) / 2}",
    "window": lambda rng: f"solve --expr '{dense(rng)}' {window(rng)}",
    "centers": lambda rng: f"mandelbrot 7 {window(rng)}",
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_checker_proves_every_answer(tmp_path, kind):
    for seed in range(SEEDS):
        rng = random.Random(f"{kind} {seed}")
        command = f"{KINDS[kind](rng)} --digits {rng.choice([1, 6, 12, 15, 30, 50])}"
        solve(tmp_path, command)
        code, message = verdict(tmp_path)
        assert code == 0, f"{command}: {message}"
