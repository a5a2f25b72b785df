"""Reads SymPy's polynomials. SymPy is imported only when one is given."""

from __future__ import annotations

from functools import reduce
from operator import add, mul
from typing import Any

from . import _native
from ._numbers import briefly, exact_parts, with_exact_floats
from ._term import Term, record

#: Up to this degree SymPy multiplies out in about the time that the roots take.
_EXPANDED_DEGREE = 64


def from_sympy(given: Any, variable: Any = None) -> _native.Input:
    """Takes a `Poly`, an expression, an equation or a `Lambda`, in one symbol."""
    import sympy

    stated = _stated_symbols(given)
    names = sorted(map(str, getattr(given, "free_symbols", set()) | stated))
    if variable is not None and names not in ([], [str(variable)]):
        raise ValueError(
            f"the expression has the symbols {names}; substitute for all but {variable}"
        )
    if isinstance(given, sympy.Lambda):
        given = given.expr
    if getattr(getattr(getattr(given, "ring", given), "domain", None), "is_FiniteField", False):
        raise ValueError("the polynomial is over a finite field; give one over the complex numbers")
    if isinstance(given, sympy.Poly) and given.is_univariate and given.gen.is_Symbol:
        terms = {power: a for (power,), a in given.terms()}
        if all(map(_is_rational, terms.values())):
            return _sparse(terms)
    expression = _exact_expression(given)
    symbols = sorted(expression.free_symbols | stated, key=str)
    if len(symbols) > 1:
        raise ValueError(f"the expression has the symbols {symbols}; substitute for all but one")
    symbol = symbols[0] if symbols else sympy.Dummy()
    found = _rational_terms(expression, symbol)
    if found is None and _is_worth_expanding(expression, symbol):
        found = _rational_terms(expression.expand(), symbol)
    return record(lambda z: _evaluate(expression, {symbol: z})) if found is None else _sparse(found)


def _stated_symbols(given: Any) -> set[Any]:
    """The variable of a `Lambda` or a `Poly` that has just one, even if it does not occur."""
    import sympy

    if not isinstance(given, sympy.Lambda | sympy.Poly):
        return set()
    stated = given.variables if isinstance(given, sympy.Lambda) else given.gens
    return set(stated[0].free_symbols) if len(stated) == 1 else set()


def _exact_expression(given: Any) -> Any:
    """An expression, without floats, whose zeros are the roots."""
    import sympy

    if isinstance(given, sympy.Equality):
        return _exact_expression(given.lhs) - _exact_expression(given.rhs)
    if hasattr(given, "as_expr"):
        given = given.as_expr()
    if not isinstance(given, sympy.Expr) or given.is_Matrix:
        raise TypeError(f"this is SymPy's {type(given).__name__}; give an expression or a Poly")
    return with_exact_floats(given)


def _sparse(terms: dict[int, Any]) -> _native.Input:
    parts = [exact_parts(a, f"the coefficient of the power {k}") for k, a in terms.items()]
    return _native.Input.sparse(list(terms), parts)


def _rational_terms(expression: Any, symbol: Any) -> dict[int, Any] | None:
    """The coefficient of each power, if the expression is a sum of such terms."""
    import sympy

    terms: dict[int, Any] = {}
    for term in sympy.Add.make_args(expression):
        factor, rest = term.as_independent(symbol, as_Add=False)
        base, power = (symbol, sympy.S.Zero) if rest == 1 or term == 0 else rest.as_base_exp()
        if base != symbol or not power.is_Integer or not 0 <= power <= 2**48:
            return None
        if not _is_rational(factor):
            return None
        terms[int(power)] = terms.get(int(power), 0) + factor
    return terms


def _is_rational(number: Any) -> bool:
    import sympy

    if number.is_Add or number.is_Mul:
        return all(map(_is_rational, number.args))
    return bool(number.is_Rational or number.is_Float or number is sympy.I)


def _is_worth_expanding(expression: Any, symbol: Any) -> bool:
    """Whether it is a rational polynomial of a small degree. Coefficients allow an uncertainty."""
    known: dict[Any, float] = {symbol: 1}

    def degree(part: Any) -> float:
        if part not in known:
            if part.is_Add or part.is_Mul:
                degrees = [degree(a) for a in part.args]
                known[part] = max(degrees) if part.is_Add else sum(degrees)
            elif part.is_Pow and part.exp.is_Integer and 0 < part.exp <= _EXPANDED_DEGREE:
                known[part] = degree(part.base) * int(part.exp)
            else:
                known[part] = 0 if _is_rational(part) else float("inf")
        return known[part]

    return degree(expression) <= _EXPANDED_DEGREE


def _evaluate(part: Any, known: dict[Any, Term]) -> Any:
    """A term, or SymPy's number. A part that occurs twice is recorded once."""
    if part in known:
        return known[part]
    if part.is_number:
        return part
    if part.is_Add or part.is_Mul:
        values = [_evaluate(a, known) for a in part.args]
        # With a term first, each operation is one of a term.
        values.sort(key=lambda value: not isinstance(value, Term))
        value = reduce(add if part.is_Add else mul, values)
    elif part.is_Pow and part.exp.is_Integer:
        value = _evaluate(part.base, known) ** int(part.exp)
    else:
        raise _no_polynomial(part)
    known[part] = value
    return value


def _no_polynomial(part: Any) -> ValueError:
    return ValueError(
        f"the expression has {briefly(part)}, so it is no polynomial; use only sums, products, "
        "quotients and whole powers of the symbol"
    )
