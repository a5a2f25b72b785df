"""Proves an answer of allroots again: `python check.py FILE.json ROOTS.csv`. Start at `check`.

Geometry is exact, and disks are closed. All else is Arb's ball arithmetic, in which a comparison
is true only if it holds for all points of the balls. Roots are counted with their multiplicity.
"""

from __future__ import annotations

import csv
import json
import re
import sys
from bisect import bisect_right
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple, TypeVar

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz

MAX_BITS = 2**20  # of the working precision
MAX_EXACT_BITS = 2**28  # of all coefficients of an exact product
MAX_EXPANDED_DEGREE = 2**14
MAX_HALVINGS = 4000
MAX_CELLS = 10**6
ARITIES = {"x": 0, "pi": 0, "number": 2, "neg": 1, "add": 2, "mul": 2}
FUNCTIONS = ("inv", "sqrt", "log", "exp", "sin", "cos")
ZERO, ONE = fmpq(0), fmpq(1)
Bound = arb | int
Regions = Sequence["Disk | HalfPlane"]
Value = TypeVar("Value", acb, acb_poly, "Exact", "Model")


class RefutedError(Exception):
    """The answer is false."""


class UnconfirmedError(Exception):
    """The answer was neither proved nor refuted."""


class UnsupportedError(Exception):
    """The answer is of a kind that this program cannot check."""


class NotExactError(Exception):
    """A formula has an irrational constant, or is too large for exact arithmetic."""


class Disk(NamedTuple):
    re: fmpq
    im: fmpq
    radius: fmpq

    def meets(self, other: Disk) -> bool:
        square = (self.re - other.re) ** 2 + (self.im - other.im) ** 2
        return square <= (self.radius + other.radius) ** 2

    def contains(self, other: Disk) -> bool:
        square = (self.re - other.re) ** 2 + (self.im - other.im) ** 2
        return self.radius >= other.radius and square <= (self.radius - other.radius) ** 2

    def __str__(self) -> str:
        return acb(self.re, self.im).str(17, radius=False)


class HalfPlane(NamedTuple):
    """The points x + iy with ax + by ≤ c."""

    a: fmpq
    b: fmpq
    c: fmpq

    def meets(self, disk: Disk) -> bool:
        excess = self.a * disk.re + self.b * disk.im - self.c
        return excess <= 0 or excess**2 <= disk.radius**2 * (self.a**2 + self.b**2)

    def contains(self, disk: Disk) -> bool:
        return not HalfPlane(-self.a, -self.b, -self.c).meets(disk)


class Node:
    """An operation, and the polynomial that it yields. `degree` is an upper bound."""

    def __init__(self, name: str, *operands: Node, value: tuple[fmpq, fmpq] = (ONE, ZERO)) -> None:
        self.name, self.operands, self.value = name, operands, value
        self.depth: int = 1 + max((operand.depth for operand in operands), default=0)
        degrees = [operand.degree for operand in operands]
        self.degree: int = sum(degrees) if name == "mul" else max(degrees, default=int(name == "x"))
        if self.degree.bit_length() > 20_000:
            raise UnsupportedError("the degree is above 2^20000")

    def steps(self) -> list[Node]:
        """Lists the operations that this one needs, each after its operands."""
        seen, stack = {self}, [self]
        while stack:
            new = set(stack.pop().operands) - seen
            seen |= new
            stack += new
        return sorted(seen, key=lambda node: node.depth)


class Problem(NamedTuple):
    """Asks for the zeros of a quotient, or the real ones, that lie in all of the regions."""

    numerator: Node
    denominator: Node | None
    regions: Regions
    only_real: bool


def require(condition: object, message: str) -> None:
    if not condition:
        raise ValueError(message)


def parse_number(text: str) -> fmpq:
    pattern = r"([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+]?\d{1,7}))?(?:/0*([1-9]\d*))?"
    if not (match := re.fullmatch(pattern, text, re.ASCII)):
        raise ValueError(f"{text[:40]!r} is not a number")
    sign, whole, fraction, exponent, divisor = match.groups()
    size = fmpq(fmpz(whole + fraction), fmpz(divisor or "1"))
    return (-size if sign == "-" else size) * fmpq(10) ** (int(exponent or 0) - len(fraction))


def sum_of_terms(terms: Iterable[tuple[int, fmpq, fmpq]]) -> Node:
    """Writes terms (power, re, im) as operations, by the rule p = x^k (low + x^j high)."""
    one_and_x = Node("number", value=(ONE, ZERO)), Node("x")

    @cache
    def power(k: int) -> Node:
        return Node("mul", power(k // 2), power(k - k // 2)) if k > 1 else one_and_x[k]

    def divided_by_lowest_power(part: list[tuple[int, fmpq, fmpq]]) -> Node:
        if len(part) == 1:
            return Node("number", value=part[0][1:])
        low, high = part[: len(part) // 2], part[len(part) // 2 :]
        shifted = Node("mul", power(high[0][0] - low[0][0]), divided_by_lowest_power(high))
        return Node("add", divided_by_lowest_power(low), shifted)

    nonzero = sorted(term for term in terms if term[1] or term[2]) or [(0, ZERO, ZERO)]
    return Node("mul", power(nonzero[0][0]), divided_by_lowest_power(nonzero))


def parse_formula(data: Any) -> Node:
    if set(data) == {"terms"}:
        require(all(type(k) is int and 0 <= k < 2**64 for k, *_ in data["terms"]), "a bad power")
        return sum_of_terms((k, *parse_pair(pair)) for k, *pair in data["terms"])
    require(set(data) == {"operations", "result"}, "a formula has unknown or missing keys")
    nodes: dict[int, Node] = {}
    for index, (name, *arguments) in enumerate(data["operations"]):
        arity = 1 if name in FUNCTIONS else ARITIES.get(name)
        require(arity == len(arguments), f"operation {index} is unknown")
        if name == "number":
            nodes[index] = Node(name, value=parse_pair(arguments))
        elif name == "neg":
            nodes[index] = Node("mul", Node("number", value=(-ONE, ZERO)), nodes[arguments[0]])
        else:
            nodes[index] = Node(name, *(nodes[argument] for argument in arguments))
            require(name not in FUNCTIONS or nodes[index].degree == 0, f"{name} depends on x")
    return nodes[data["result"]]


def parse_pair(pair: Any) -> tuple[fmpq, fmpq]:
    require(isinstance(pair, list) and len(pair) == 2, "a complex number needs two parts")
    return parse_number(pair[0]), parse_number(pair[1])


def parse_region(data: Any) -> Disk | HalfPlane:
    if set(data) == {"center", "radius"} and parse_number(data["radius"]) > 0:
        return Disk(*parse_pair(data["center"]), parse_number(data["radius"]))
    require(set(data) == {"point", "outward"}, "a region is no disk and no half-plane")
    (x, y), (a, b) = parse_pair(data["point"]), parse_pair(data["outward"])
    require(a or b, "a half-plane has no direction")
    return HalfPlane(a, b, a * x + b * y)


def parse_problem(data: Any) -> Problem:
    """Reads the decoded JSON of a problem file. The ends of a range become half-planes."""
    require(isinstance(data, dict) and type(data.get("version")) is int, "there is no version")
    if data["version"] != 1:
        raise UnsupportedError(f"the problem has version {data['version']}")
    if others := set(data) - {"version", "numerator", "denominator", "window", "real"}:
        raise UnsupportedError(f"the problem has the key {min(others)!r}")
    regions = [parse_region(region) for region in data.get("window", [])]
    for sign, end in zip((-ONE, ONE), data.get("real", [None, None]), strict=True):
        if end is not None:
            regions.append(HalfPlane(sign, ZERO, sign * parse_number(end)))
    denominator = parse_formula(data["denominator"]) if "denominator" in data else None
    return Problem(parse_formula(data["numerator"]), denominator, regions, "real" in data)


def parse_rows(table: Sequence[list[str]]) -> list[tuple[Disk, int]]:
    """Reads the fields of a CSV, header first, as disks with their counts."""
    require(table, "the CSV is empty")
    header, *lines = table
    if header[:4] != ["re", "im", "radius", "multiplicity"]:
        raise UnsupportedError("the CSV does not start with re,im,radius,multiplicity")
    require(all(len(line) == len(header) for line in lines), "a row has too few or many fields")
    return [(Disk(*map(parse_number, line[:3])), int(line[3])) for line in lines]


def evaluate(steps: list[Node], x: Value, constant: Callable[[Node, list[Value]], Value]) -> Value:
    """Runs a formula in the arithmetic of `x`. Values are dropped after their last use."""
    last_use = {operand: node for node in steps for operand in node.operands}
    values: dict[Node, Value] = {}
    for node in steps:
        given = [values[operand] for operand in node.operands]
        if node.name in ("add", "mul"):
            values[node] = given[0] + given[1] if node.name == "add" else given[0] * given[1]
        else:
            values[node] = x if node.name == "x" else constant(node, given)
        for operand in node.operands:
            if last_use[operand] is node:
                values.pop(operand, None)
    return values[steps[-1]]


def ball_constant(node: Node, given: list[acb]) -> acb:
    """Encloses a constant. One that is undefined gives NaN, for which no comparison holds."""
    if not given:
        return acb.pi() if node.name == "pi" else acb(*node.value)
    return 1 / given[0] if node.name == "inv" else acb(getattr(given[0], node.name)())


def poly_constant(node: Node, given: list[acb_poly]) -> acb_poly:
    return acb_poly([ball_constant(node, [poly[0] for poly in given])])


class Exact:
    """The polynomial re + i·im over Q(i)."""

    def __init__(self, re: fmpq_poly | list[fmpq], im: fmpq_poly | list[fmpq]) -> None:
        self.re, self.im = parts = fmpq_poly(re), fmpq_poly(im)
        self.degree = max(self.re.degree(), self.im.degree())
        self.size = sum(p.numer().height_bits() + p.denom().bit_length() for p in parts)

    def __add__(self, other: Exact) -> Exact:
        return Exact(self.re + other.re, self.im + other.im)

    def __mul__(self, other: Exact) -> Exact:
        if (self.degree + other.degree + 64) * (self.size + other.size) > MAX_EXACT_BITS:
            raise NotExactError
        a, b, c, d = self.re, self.im, other.re, other.im
        return Exact(a * c - b * d, a * d + b * c)

    def __floordiv__(self, other: Exact) -> Exact:
        """Divides with remainder. Both are multiplied by a conjugate, so the divisor is real."""
        conjugate = Exact(other.re, -other.im)
        dividend, divisor = self * conjugate, (other * conjugate).re
        return Exact(dividend.re // divisor, dividend.im // divisor)

    def gcd(self, other: Exact) -> Exact:
        """Runs Euclid's algorithm. Monic remainders keep the numbers short."""
        a, b = self, other
        if not a.im and not b.im:
            return Exact(a.re.gcd(b.re), [])
        while b.degree >= 0:  # The degree falls in each round.
            b //= Exact([b.re[b.degree]], [b.im[b.degree]])
            a, b = b, a + (a // b) * Exact(-b.re, -b.im)
        return a

    def formula(self) -> Node:
        return sum_of_terms((k, self.re[k], self.im[k]) for k in range(self.degree + 1))


def exact_constant(node: Node, given: list[Exact]) -> Exact:
    if node.name == "inv" and given[0].degree == 0:
        return Exact([ONE], []) // given[0]
    if node.name != "number":
        raise NotExactError
    return Exact([node.value[0]], [node.value[1]])


def expand_exactly(node: Node, re: fmpq = ZERO, im: fmpq = ZERO) -> Exact:
    """Multiplies out, in powers of x − (re + i·im)."""
    if node.degree > MAX_EXPANDED_DEGREE:
        raise NotExactError
    return evaluate(node.steps(), Exact([re, ONE], [im]), exact_constant)


def norm(poly: acb_poly) -> arb:
    """Bounds a polynomial on the unit disk."""
    return sum((coefficient.abs_upper() for coefficient in poly.coeffs()), arb(0)).upper()


class Model:
    """A Taylor model of a polynomial f(t), with at most `length` terms.

    For |t| ≤ 1 it says |f − poly| ≤ error and floor ≤ |f| ≤ ceiling. Each rule is the triangle
    inequality. The floor stays positive under high powers, where the error is of no use.
    """

    def __init__(self, poly: acb_poly, length: int, error: Bound = 0, floor: Bound = 0) -> None:
        self.poly, self.length = poly.truncate(length), length
        self.error = (error + norm(poly.right_shift(length))).upper()
        variation = norm(self.poly.right_shift(1)) + self.error
        self.ceiling = (poly[0].abs_upper() + variation).upper()
        self.floor = arb(floor).max(poly[0].abs_lower() - variation).lower().max(arb(0))

    def __add__(self, other: Model) -> Model:
        floor = (self.floor - other.ceiling).max(other.floor - self.ceiling)
        return Model(self.poly + other.poly, self.length, self.error + other.error, floor)

    def __mul__(self, other: Model) -> Model:
        # fg − pq = (f − p)g + p(g − q), and the ceiling bounds the polynomial part too.
        error = self.error * other.ceiling + self.ceiling * other.error
        return Model(self.poly * other.poly, self.length, error, self.floor * other.floor)

    def graeffe(self) -> Model:
        """Models g with g(t²) = f(t)f(−t), whose roots are the squares of those of f."""
        even, odd = (acb_poly(self.poly.coeffs()[start::2]) for start in (0, 1))
        poly = even * even - (odd * odd).left_shift(1)
        return Model(poly, self.length, 2 * self.error * self.ceiling)


class Polynomial:
    """A formula that is shown not to be 0. The `wanted` roots are no poles, and real if asked."""

    def __init__(self, node: Node, length: int, poles: Polynomial | None, only_real: bool) -> None:
        self.poles, self.only_real = poles, only_real
        self.steps, self.degree, self.length, self.bits = node.steps(), node.degree, length, 128
        self.is_list = self.degree <= min(max(len(self.steps), 64), MAX_EXPANDED_DEGREE)
        self.expanded = cache(lambda bits: evaluate(self.steps, acb_poly([0, 1]), poly_constant))
        for _ in self.precisions("a formula is defined and is not 0"):
            if evaluate(self.steps, acb(1, 2) / acb.pi(), ball_constant).abs_lower() > 0:
                break
        # A polynomial that is real on an interval has real coefficients.
        self.is_real = evaluate(self.steps, acb(arb(0, 1)), ball_constant).imag.is_zero()

    def precisions(self, goal: str) -> Iterator[None]:
        """Doubles the precision until the caller leaves the loop. The next loop starts there."""
        while self.bits <= MAX_BITS:
            ctx.prec = self.bits
            yield
            self.bits *= 2
        raise UnconfirmedError(f"{MAX_BITS} bits do not show that {goal}")

    def model(self, disk: Disk) -> Model:
        """Models f(center + radius·t). A list keeps all its terms, since they may cancel."""
        x = acb_poly([acb(disk.re, disk.im), acb(disk.radius)])
        if self.is_list:
            return Model(self.expanded(self.bits)(x), self.degree + 1)

        def constant(node: Node, given: list[Model]) -> Model:
            return Model(poly_constant(node, [m.poly for m in given]), self.length)

        return evaluate(self.steps, Model(x, self.length), constant)

    def count(self, disk: Disk) -> int | None:
        """Counts the roots in a disk by Pellet's test, or returns None.

        If one term a·t^k of the model exceeds the sum of the others and the error on |t| = 1,
        then by Rouché's theorem k roots are inside, and none is on the circle. Squaring the
        roots keeps that number, and moves them away from the circle.
        """
        for _ in self.precisions(f"the roots near {disk} can be counted"):
            model = self.model(disk)
            for squarings in range(7):
                if model.floor > 0:
                    return 0
                terms = model.poly.coeffs() or [acb(0)]
                sizes = [term.abs_lower() for term in terms]
                k = sizes.index(largest := max(sizes))
                if largest > model.error + norm(acb_poly(terms[:k] + terms[k + 1 :])):
                    return k
                if not all(term.rad() * 2**20 <= largest for term in terms):
                    break  # Rounding errors may be the cause.
                if squarings == 6 or not model.error < largest:
                    return None
                model = model.graeffe()
        return None

    def order_at(self, point: Disk) -> int:
        """Counts the Taylor coefficients at a point that are exactly 0, up to one that is not."""
        with suppress(NotExactError):
            exact = expand_exactly(self.steps[-1], point.re, point.im)
            return next(k for k in range(exact.degree + 1) if exact.re[k] or exact.im[k])
        for _ in self.precisions(f"{point} is exactly a root"):
            terms = self.model(Disk(point.re, point.im, ONE)).poly.coeffs()
            order = next((k for k, term in enumerate(terms) if not term.is_zero()), -1)
            if order >= 0 and terms[order].abs_lower() > 0:
                break
        return order

    def has_root_in(self, disk: Disk) -> bool:
        """Tries to show that a disk holds a root. For a long list this is quicker than `count`.

        Since f′/f is the sum of 1/(z − root), a root lies within degree·|f/f′| of any point z.
        Newton's method only picks z.
        """
        for _ in self.precisions(f"a root is near {disk}"):
            poly, center, radius = self.expanded(self.bits), acb(disk.re, disk.im), arb(disk.radius)
            z, derivative = center.mid(), poly.derivative()
            for _ in range(6):
                step = poly(z) / derivative(z)
                if abs(z - center) + self.degree * abs(step) < radius:
                    return True
                z = (z - step).mid()
            if (step.rad() + center.rad()) * 64 * self.degree < radius or self.bits >= 2**14:
                break  # More bits would not help, or would slow down the other rows.
        return False

    def degree_and_root_bound(self) -> tuple[int, fmpq]:
        """Returns the true degree, and a bound on the moduli of the roots.

        With coefficients it is Fujiwara's bound for x·f. Otherwise each operation g, of formal
        degree d, gets a ball that holds g(x)/x^d for all |x| ≥ bound. The last must exclude 0.
        """
        for _ in self.precisions("the leading coefficient is not 0"):
            if self.degree <= MAX_EXPANDED_DEGREE:
                poly = self.expanded(self.bits)
                if poly[poly.degree()].abs_lower() > 0:
                    return poly.degree(), poly.left_shift(1).root_bound().upper().fmpq() + 1
                continue
            bound, balls = fmpq(2) ** (self.bits // 2), dict[Node, acb]()
            small = acb(arb(0, 1), arb(0, 1)) / acb(bound)  # Holds each power of 1/x.
            for node in self.steps:
                given = [balls[operand] for operand in node.operands]
                if node.name == "add":
                    a, b = (1 if o.degree == node.degree else small for o in node.operands)
                    balls[node] = a * given[0] + b * given[1]
                elif node.name == "mul":
                    balls[node] = given[0] * given[1]
                else:
                    balls[node] = acb(1) if node.name == "x" else ball_constant(node, given)
            if balls[self.steps[-1]].abs_lower() > 0:
                break
        return self.degree, bound

    def are_wanted(self, roots: int, disk: Disk) -> bool:
        """Tries to show this for all roots in a disk. A root that is its own conjugate is real."""
        are_real = disk.im == 0 and (disk.radius == 0 or (roots == 1 and self.is_real))
        return (are_real or not self.only_real) and (not self.poles or self.poles.count(disk) == 0)

    def other_roots(self, regions: Regions, known: dict[Disk, int]) -> Iterator[tuple[Disk, int]]:
        """Yields disks in the window, with counts, until no wanted root there is left out.

        The `known` disks are disjoint and have exact counts. A square around the window, or its
        part of the real axis, is cut into cells. A cell of half-side h lies in a disk of radius
        3h/2. It is done if that misses the window, or can hold no roots but the known ones.
        """
        square = square_around(regions) or Disk(ZERO, ZERO, self.degree_and_root_bound()[1])
        cells = deque([(square.re, ZERO if self.only_real else square.im, square.radius)])
        known, smallest = dict(known), square.radius / 2**MAX_HALVINGS
        for _ in range(MAX_CELLS):
            x, y, h = cells.popleft()
            disk = Disk(x, y, h * 3 / 2)
            near = [other for other in known if other.meets(disk)]
            if all(r.meets(disk) for r in regions) and not any(d.contains(disk) for d in near):
                roots = self.count(disk)
                is_new = not near and all(region.contains(disk) for region in regions)
                if roots and is_new and self.are_wanted(roots, disk):
                    known[disk] = roots
                    yield disk, roots
                elif roots != sum(known[other] for other in near if disk.contains(other)):
                    for dy in [ZERO] if self.only_real else [-h / 2, h / 2]:
                        cells += [(x - h / 2, y + dy, h / 2), (x + h / 2, y + dy, h / 2)]
            if not cells:
                return
            if h < smallest:
                break
        raise UnconfirmedError(f"near {disk} a root may be missing, or on an edge or a pole")

    def count_wanted(self, disk: Disk) -> int:
        """Counts the wanted roots in a disk, by subdivision if one test does not decide."""
        roots = self.count(disk) if disk.radius else self.order_at(disk)
        if roots is not None and (roots == 0 or self.are_wanted(roots, disk)):
            return roots
        if disk.radius == 0 and not (self.only_real and disk.im):
            raise UnconfirmedError(f"the denominator may vanish at {disk}")
        return sum(roots for _, roots in self.other_roots([disk], {}))


def factorize(node: Node, only_real: bool) -> list[tuple[Node, int]]:
    """Returns factors and their exponents, up to a constant. Exact real ones are square-free.

    The real roots of A + iB are those of gcd(A, B). An inexact product is split as it is written.
    """
    with suppress(NotExactError):
        exact = expand_exactly(node)
        if exact.im and not only_real:
            return [(node if exact.degree == node.degree else exact.formula(), 1)]
        _, parts = exact.re.gcd(exact.im).factor_squarefree()
        if not exact.im and parts and parts[0][0].degree() == node.degree > len(node.steps()):
            return [(node, 1)]  # A short formula is quicker to evaluate than its coefficients.
        return [(Exact(part, []).formula(), exponent) for part, exponent in parts]
    exponents, factors = Counter({node: 1}), []
    for step in reversed(node.steps()):
        if step.name == "mul":
            for operand in step.operands:
                exponents[operand] += exponents[step]
        elif exponents[step] and step.degree:
            parts_of_step = [(step, 1)] if step is node else factorize(step, only_real)
            factors += [(part, k * exponents[step]) for part, k in parts_of_step]
    return factors


def square_around(regions: Regions) -> Disk | None:
    """Returns a disk whose square holds the window, if a disk or a rectangle bounds that."""
    planes = [region for region in regions if isinstance(region, HalfPlane)]
    left = [p.c / p.a for p in planes if p.b == 0 and p.a < 0]
    right = [p.c / p.a for p in planes if p.b == 0 and p.a > 0]
    bottom = [p.c / p.b for p in planes if p.a == 0 and p.b < 0]
    top = [p.c / p.b for p in planes if p.a == 0 and p.b > 0]
    if not (left and right and bottom and top):
        return next((region for region in regions if isinstance(region, Disk)), None)
    half = max(abs(min(right) - max(left)), abs(min(top) - max(bottom))) / 2
    return Disk((max(left) + min(right)) / 2, (max(bottom) + min(top)) / 2, half or ONE)


def check_disjoint(disks: list[Disk]) -> None:
    """Compares the disks whose shadows on a line overlap. It is slanted, as few root sets are."""
    starts = sorted(((3 * d.re + 4 * d.im) / 5 - d.radius, i) for i, d in enumerate(disks))
    for place, (start, i) in enumerate(starts):
        end = bisect_right(starts, (start + 2 * disks[i].radius, len(disks)))
        for _, j in starts[place + 1 : end]:
            if disks[i].meets(disks[j]):
                raise RefutedError(f"row {min(i, j) + 1} and row {max(i, j) + 1} overlap")


def prepare(problem: Problem, length: int) -> dict[Polynomial, int]:
    """Cancels the quotient, if exact arithmetic can, and returns factors with their exponents."""
    numerator, poles = problem.numerator, None
    Polynomial(numerator, length, None, False)  # The factors would not show a constant factor 0.
    if problem.denominator is not None:
        poles = Polynomial(problem.denominator, length, None, False)
        with suppress(NotExactError):
            exact = expand_exactly(numerator)
            common = exact.gcd(expand_exactly(problem.denominator))
            numerator, poles = (exact // common).formula() if common.degree else numerator, None
    parts = factorize(numerator, problem.only_real)
    return {Polynomial(part, length, poles, problem.only_real): k for part, k in parts}


def check(problem: Problem, rows: Sequence[tuple[Disk, int]]) -> None:
    """Returns if the answer is proved, and raises RefutedError or UnconfirmedError otherwise.

    If all roots are asked for, it is enough that disjoint disks hold at least their counts, and
    that these add up to the degree. Otherwise each count is proved exactly, and the rest of the
    window is shown to have no root. This changes the precision in `flint.ctx`.
    """
    for number, (disk, claimed) in enumerate(rows, 1):
        require(disk.radius >= 0 and claimed > 0, f"row {number} has a bad radius or count")
        if not all(region.meets(disk) for region in problem.regions):
            raise RefutedError(f"row {number} lies outside the window or the range")
    check_disjoint([disk for disk, _ in rows])
    factors = prepare(problem, 10 + min(64, max((claimed for _, claimed in rows), default=0)))
    wants_all = not problem.regions and not problem.only_real
    counts: dict[Polynomial, dict[Disk, int]] = {factor: {} for factor in factors}
    lists = [f for f in factors if wants_all and f.is_list and not f.poles]
    for number, (disk, claimed) in enumerate(rows, 1):
        try:
            if disk.radius and any(factors[f] == claimed and f.has_root_in(disk) for f in lists):
                continue
            for factor in factors:
                counts[factor][disk] = factor.count_wanted(disk)
        except UnconfirmedError as error:
            raise UnconfirmedError(f"row {number}: {error}") from None
        if (total := sum(k * counts[f][disk] for f, k in factors.items())) != claimed:
            raise RefutedError(f"row {number} holds {fmpz(total)} roots, and not {claimed}")
    listed = sum(claimed for _, claimed in rows)
    if not wants_all:
        for factor in factors:
            for disk, _ in factor.other_roots(problem.regions, counts[factor]):
                raise RefutedError(f"roots are missing: no row has the root near {disk}")
    elif listed != (degree := sum(k * f.degree_and_root_bound()[0] for f, k in factors.items())):
        if any(factor.poles for factor in factors):
            raise UnconfirmedError("roots are missing, unless the denominator cancels them")
        raise RefutedError(f"roots are missing: the rows count {listed} of {fmpz(degree)}")


def main(arguments: Sequence[str]) -> tuple[int, str]:
    """Returns the exit code and the message."""
    try:
        require(len(arguments) == 2, "usage: python check.py FILE.json ROOTS.csv")
        csv.field_size_limit(2**31 - 1)
        with open(arguments[0], encoding="utf-8-sig") as file:
            problem = parse_problem(json.load(file))
        with open(arguments[1], encoding="utf-8-sig", newline="") as file:
            table = [line for line in csv.reader(file, strict=True) if line]
        check(problem, parse_rows(table))
    except RefutedError as error:
        return 1, f"This is false: {error}."
    except (UnconfirmedError, MemoryError) as error:
        return 1, f"This could not be confirmed: {str(error) or 'out of memory'}."
    except UnsupportedError as error:
        return 3, f"This kind of answer cannot be checked: {error}."
    except (OSError, ValueError, TypeError, KeyError, RecursionError, csv.Error) as error:
        return 2, f"Unreadable input: {type(error).__name__}: {error}."
    note = f" These columns were ignored: {', '.join(table[0][4:])}." if table[0][4:] else ""
    return 0, f"Proved: the disks are disjoint, each holds its count, and none is missing.{note}"


if __name__ == "__main__":
    code, message = main(sys.argv[1:])
    print(message, file=sys.stderr if code else sys.stdout)
    sys.exit(code)
