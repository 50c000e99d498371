"""The matrices of a record, as SymPy's."""

from __future__ import annotations

import decimal
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

from ._expressions import Evaluator, integer_of
from ._numerals import UnknownType
from ._parameters import Letters

try:
    import sympy
except ImportError as error:
    raise ImportError("matrices come back as SymPy's: pip install sympy, or read answer.record") from error

_FUNCTIONS = ("I", "pi", "sqrt", "exp", "cos", "sin", "atan2", "binomial", "KroneckerDelta", "Lambda")
_FUNCTIONS_OF_X = ("log", "sinh", "cosh")


def _number(digits: str) -> Any:
    if digits.isdigit():
        return sympy.Integer(integer_of(digits))
    return sympy.Float(digits, max(15, len(digits.partition("e")[0].replace(".", "").lstrip("0"))))


def _expression(value: Any) -> Any:
    """No text is parsed, since SymPy would run it as code."""
    if isinstance(value, numbers.Rational) and not isinstance(value, sympy.Basic):
        own: Any = value
        parts = (each() if callable(each) else each for each in (own.numerator, own.denominator))
        return sympy.Rational(*map(int, parts))
    if isinstance(value, (numbers.Complex, decimal.Decimal)) or hasattr(value, "_sympy_") or hasattr(value, "_mpf_"):
        value = sympy.sympify(value, strict=True)
    if not isinstance(value, sympy.Expr) or value.is_Matrix:
        raise UnknownType(f"t and k are numbers or expressions, and not of the type {type(value).__name__}")
    return value


class SymPyMatrices:
    def __init__(self, record: Mapping[str, Any], symbols: Mapping[str, Any]):
        self._field = record.get("field", {})
        self._letters = Letters(record)
        self._x = sympy.Dummy("x")
        self._parameters = {name: symbols.get(name, sympy.Symbol(name)) for name in record.get("parameters", ())}
        self._names = {name: getattr(sympy, name) for name in (*_FUNCTIONS, *_FUNCTIONS_OF_X)}
        self._names |= {"x": self._x, "a": sympy.Dummy("a"), "z": sympy.Symbol("z"), "RootSum": self._root_sum}
        self._names["CRootOf"] = lambda f, index: sympy.CRootOf(f.xreplace({self._x: sympy.Symbol("x")}), index)
        if "z" in self._field:
            self._names["z"] = Evaluator(_number, sum, self._names)(self._field["z"])

    def _evaluator(self, values: Mapping[str, Any]) -> Evaluator:
        names = self._letters.renamed({**self._names, **values}) | self._parameters
        return Evaluator(_number, lambda terms: sympy.Add(*terms), names)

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
        if self._parameters:
            return sympy.expand(sympy.cancel(value))
        z = self._names["z"]
        if "z" not in self._field and value.has(z):
            modulus = self._evaluator({})(self._field["modulus"])
            above, below = sympy.fraction(sympy.together(value))
            value = sympy.rem(above * sympy.invert(below, modulus, z), modulus, z)
        prime = integer_of(self._field.get("characteristic", "0"))
        return sympy.Poly(value, z, modulus=prime, symmetric=False).as_expr() if prime else value

    def variable(self, name: str) -> Any:
        letter = self._letters[name]
        return sympy.Symbol(letter, integer=True, nonnegative=True) if name == "k" else sympy.Symbol(letter)

    def expression(self, text: str) -> Any:
        return self._evaluator({})(text)

    def number(self, text: str, **values: Any) -> Any:
        value = self._evaluator(values)(text)
        return sympy.expand(value) if "z" in self._field and not self._parameters else value

    def matrix(self, rows: Sequence[Sequence[str]], is_symbolic: bool = False, **values: Any) -> Any:
        values = {name: _expression(value) for name, value in values.items()}
        evaluate = self._evaluator(values)
        matrix = self.of_columns([[evaluate(text) for text in column] for column in zip(*rows, strict=True)])
        if values and matrix.has(sympy.nan, sympy.zoo, sympy.AccumBounds):
            raise ValueError("the closed form has no value there; take its limit with sympy.limit")
        if "k" in values and values["k"].is_Integer:
            return matrix.applyfunc(self._in_field)
        return matrix.expand() if "z" in self._field and not values and not self._parameters else matrix

    def of_columns(self, columns: Sequence[Sequence[Any]]) -> Any:
        return sympy.Matrix(len(columns[0]) if columns else 0, len(columns), lambda i, j: columns[j][i])

    def roots(self, factor: Mapping[str, Any]) -> list[Any]:
        """In radicals where SymPy has them."""
        polynomial = factor["polynomial"]
        f = sympy.Poly(self.number(polynomial), self._x)
        roots: list[Any] = sympy.roots(f, multiple=True)
        if len(roots) == f.degree():
            return roots
        if f.free_symbols_in_domain:
            raise ValueError(f"SymPy cannot write the roots of {polynomial}; form='rational' needs none")
        if f.domain.is_ZZ or f.domain.is_QQ:
            return list(f.replace(self._x, sympy.Symbol("x")).all_roots())
        roots = self._roots_of_norm(factor) if "z" in self._field else []
        if len(roots) != f.degree():
            raise ValueError(f"SymPy cannot write the roots of {polynomial}; form='complex' gives decimals")
        return roots

    def _roots_of_norm(self, factor: Mapping[str, Any]) -> list[Any]:
        """Those that may lie in the discs of the factor's roots. If there are no more than its degree, they are its."""
        x, z = sympy.Symbol("x"), sympy.Dummy("z")
        read = self._evaluator({"x": x, "z": z})
        norm = sympy.Poly(sympy.resultant(read(factor["polynomial"]), read(self._field["modulus"]), z), x).sqf_part()
        discs = [
            [sympy.Rational(text) for text in (each["re"], each["im"], each["radius"])] for each in factor["roots"]
        ]

        def may_be_ours(root: Any) -> bool:
            value = root.xreplace({each: each.eval_approx(40) for each in root.atoms(sympy.CRootOf)}).evalf(40)
            return any(abs(value - re - sympy.I * im) <= radius + abs(value) / 10**30 for re, im, radius in discs)

        return list(filter(may_be_ours, norm.all_roots(radicals=False)))

    def sort_key(self, eigenvalue: Any) -> Any:
        return sympy.default_sort_key(eigenvalue)
