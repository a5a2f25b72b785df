"""Times the installed package beside FLINT and SciPy, on jobs that those have own methods for.

It needs `python-flint` and `scipy`. Each job also checks that both give the same roots.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

import flint
import numpy as np
from numpy.polynomial import Chebyshev, Legendre
from scipy import fft, linalg, special

import allroots

Job = Callable[[], Any]
ROUNDS = 3


def best(job: Job) -> tuple[float, Any]:
    """The least processor time of a job, and its result. A slow one runs once."""
    least = math.inf
    for _ in range(ROUNDS):
        start = time.process_time()
        result = job()
        least = min(least, time.process_time() - start)
        if least > 2:
            break
    return least, result


def compare(name: str, rival: str, ours: Job, theirs: Job, tolerance: float = 1e-12) -> None:
    (own_time, answer), (other_time, expected) = best(ours), best(theirs)
    found, expected = answer.values, np.array(list(expected), complex)
    # Both are sorted along a line that no two roots are likely to share a place on.
    found, expected = (z[np.argsort((z * (1 + 1e-3j)).real)] for z in (found, expected))
    np.testing.assert_allclose(found, expected, rtol=tolerance, atol=tolerance)
    print(f"| {name} | {own_time:.2g} | {rival} | {other_time:.2g} | {other_time / own_time:.2g} |")


def solve(p: Any, **options: Any) -> Job:
    return lambda: allroots.solve(p, threads=1, **options)


def recurrence(diagonal: list[Any], couplings: list[Any]) -> Callable[[Any], Any]:
    def p(x: Any) -> Any:
        old, y = 0, 1
        for a, b in zip(diagonal, couplings, strict=True):
            old, y = y, (x - a) * y - b * old
        return y

    return p


def flint_nodes(degree: int, digits: int) -> Job:
    def job() -> list[float]:
        with flint.ctx.workdps(digits):
            upper = [float(flint.arb.legendre_p_root(degree, k)) for k in range(degree // 2)]
        return upper + [-x for x in upper]

    return job


def flint_roots(coefficients: list[int], digits: int, only_real: bool) -> Job:
    def job() -> list[complex]:
        with flint.ctx.workdps(digits):
            roots = flint.fmpz_poly(coefficients).complex_roots()
        return [complex(z) for z, _ in roots if z.imag == 0 or not only_real]

    return job


def series() -> None:
    for degree, digits in [(100_000, 15), (1000, 100)]:
        name = f"{degree:,} Gauss–Legendre nodes, {digits} digits"
        ours = solve(Legendre.basis(degree), digits=digits)
        compare(name, "FLINT's `legendre_p_root`", ours, flint_nodes(degree, digits))
    width, degree = 100_000, 100_464
    values = special.j0(width * (np.cos(np.pi * np.arange(degree + 1) / degree) + 1))
    coefficients = fft.dct(values, 1) / degree
    coefficients[[0, -1]] /= 2
    ours = solve(Chebyshev(coefficients), real=(-1, 1))
    name = "63,662 zeros of J₀, from an interpolant"
    compare(name, "SciPy's `jn_zeros`", ours, lambda: special.jn_zeros(0, 63_662) / width - 1)
    short = Chebyshev(np.random.default_rng(1).normal(size=1001))
    compare("a Chebyshev series of degree 1,000", "NumPy's `chebroots`", solve(short), short.roots)


def recurrences() -> None:
    diagonal, beside = np.random.default_rng(1).normal(size=(2, 4000))
    ours = solve(recurrence(diagonal.tolist(), (beside**2).tolist()))
    compare(
        "a real recurrence of 4,000 steps",
        "LAPACK's `dsterf`",
        ours,
        lambda: linalg.eigvalsh_tridiagonal(diagonal, beside[1:], lapack_driver="sterf"),
    )
    entries = (diagonal + 1j * beside)[:1000]
    matrix = np.diag(entries) + np.eye(1000, k=1) + np.eye(1000, k=-1)
    ours = solve(recurrence(entries.tolist(), [1] * 1000))
    name = "a complex recurrence of 1,000 steps"
    compare(name, "LAPACK's `zgeev`", ours, lambda: linalg.eigvals(matrix), 1e-9)


def lists() -> None:
    random = np.random.default_rng(1).integers(-999, 1000, 1001).tolist()
    x = flint.fmpz_poly([0, 1])
    wilkinson = [int(a) for a in math.prod(x - k for k in range(1, 301)).coeffs()]
    exponential = [math.factorial(300) // math.factorial(k) for k in range(301)]
    for name, coefficients, digits, only_real in [
        ("all roots of 1,001 random integers", random, 15, False),
        ("their real roots, 1,000 digits", random, 1000, True),
        ("all roots of 101 of them, 5,000 digits", random[:101], 5000, False),
        ("the roots of Wilkinson's polynomial of degree 300", wilkinson, 15, True),
        ("no real root of the exponential series of degree 300", exponential, 15, True),
    ]:
        ours = solve(coefficients, order="ascending", digits=digits, real=only_real)
        compare(name, "FLINT's `complex_roots`", ours, flint_roots(coefficients, digits, only_real))


if __name__ == "__main__":
    print("| job | allroots | rival | its time | ratio |\n|---|--:|---|--:|--:|")
    series()
    recurrences()
    lists()
