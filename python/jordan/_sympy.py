"""The matrices of a record, as SymPy's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ._expressions import Evaluator, integer_of

try:
    import sympy
except ImportError as error:
    raise ImportError("matrices come back as SymPy's: pip install sympy, or read answer.record") from error

_FUNCTIONS = ("I", "pi", "sqrt", "exp", "cos", "sin", "atan2", "binomial", "KroneckerDelta", "Lambda")


def _number(digits: str) -> Any:
    if digits.isdigit():
        return sympy.Integer(integer_of(digits))
    return sympy.Float(digits, max(15, len(digits.partition("e")[0].replace(".", "").lstrip("0"))))


class SymPyMatrices:
    def __init__(self, field: Mapping[str, str]):
        self._field = field
        self._x = sympy.Dummy("x")
        self._names = {name: getattr(sympy, name) for name in _FUNCTIONS}
        self._names |= {"x": self._x, "a": sympy.Dummy("a"), "z": sympy.Symbol("z"), "RootSum": self._root_sum}
        if "z" in field:
            self._names["z"] = self._evaluator({})(field["z"])

    def _evaluator(self, values: Mapping[str, Any]) -> Evaluator:
        return Evaluator(_number, lambda terms: sympy.Add(*terms), {**self._names, **values})

    def _root_sum(self, f: Any, term: Any, _: Any = None) -> Any:
        (a,) = term.variables
        if not term.expr.is_rational_function(a):
            return sympy.RootSum(f, term, self._x)
        # SymPy's own way with symmetric functions takes minutes from degree 6.
        polynomial = f.subs(self._x, a)
        above, below = sympy.fraction(sympy.together(term.expr))
        reduced = sympy.rem(sympy.rem(above, polynomial, a) * sympy.invert(below, polynomial, a), polynomial, a)
        return sympy.Poly(sympy.rem(reduced * polynomial.diff(a), polynomial, a), a).nth(sympy.degree(f, self._x) - 1)

    def _in_field(self, value: Any) -> Any:
        """A number as the engine would write it."""
        value = sympy.expand(sympy.expand_trig(value))
        z = self._names["z"]
        if "z" not in self._field and value.has(z):
            modulus = self._evaluator({})(self._field["modulus"])
            above, below = sympy.fraction(sympy.together(value))
            value = sympy.rem(above * sympy.invert(below, modulus, z), modulus, z)
        prime = integer_of(self._field.get("characteristic", "0"))
        return sympy.Poly(value, z, modulus=prime, symmetric=False).as_expr() if prime else value

    def variable(self, name: str) -> Any:
        return sympy.Symbol("k", integer=True, nonnegative=True) if name == "k" else sympy.Symbol(name)

    def number(self, text: str, **values: Any) -> Any:
        value = self._evaluator(values)(text)
        return sympy.expand(value) if "z" in self._field else value

    def matrix(self, rows: Sequence[Sequence[str]], **values: Any) -> Any:
        values = {name: sympy.sympify(value, strict=True) for name, value in values.items()}
        evaluate = self._evaluator(values)
        matrix = self.of_columns([[evaluate(text) for text in column] for column in zip(*rows, strict=True)])
        if "k" in values and values["k"].is_Integer:
            return matrix.applyfunc(self._in_field)
        return matrix.expand() if "z" in self._field and not values else matrix

    def of_columns(self, columns: Sequence[Sequence[Any]]) -> Any:
        return sympy.Matrix(len(columns), len(columns), lambda i, j: columns[j][i])

    def roots(self, polynomial: str) -> list[Any]:
        """In radicals where SymPy has them."""
        f = sympy.Poly(self.number(polynomial), self._x)
        roots: list[Any] = sympy.roots(f, multiple=True)
        if len(roots) == f.degree():
            return roots
        if not (f.domain.is_ZZ or f.domain.is_QQ):
            raise ValueError(f"SymPy cannot write the roots of {polynomial}; form='complex' gives decimals")
        return list(f.replace(self._x, sympy.Symbol("x")).all_roots())

    def sort_key(self, eigenvalue: Any) -> Any:
        return sympy.default_sort_key(eigenvalue)
