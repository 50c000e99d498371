"""SymPy's expressions, as text that the engine reads. What is not known here is refused."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

from . import _parameters
from ._numerals import binary, digits_of, fraction


class TreeWriter:
    """`letters` gives the text of each symbol that may occur."""

    def __init__(self, letters: Mapping[Any, str], writes_decimals: bool = False):
        self._sympy: Any = sys.modules["sympy"]
        self._letters = letters
        self._writes_decimals = writes_decimals

    def __call__(self, node: Any) -> str:
        sympy = self._sympy
        if getattr(node, "is_Rational", False):
            return fraction(node.p, node.q)
        if node in self._letters:
            return self._letters[node]
        if node is sympy.I or node is sympy.pi:
            return "I" if node is sympy.I else "pi"
        if node is sympy.true or node is sympy.false:
            return "1" if node is sympy.true else "0"
        if node.is_Float:
            is_double = node._prec == 53 and float(node) == node and not self._writes_decimals
            return binary(float(node)) if is_double else str(node)
        if isinstance(node, sympy.Add):
            return "+".join(map(self._bracketed, node.as_ordered_terms()))
        if isinstance(node, sympy.Mul):
            return "*".join(map(self._bracketed, node.args))
        if isinstance(node, sympy.Pow):
            base, exponent = node.args
            if exponent is sympy.S.Half:
                return f"sqrt({self(base)})"
            return f"{self._bracketed(base)}**{self._bracketed(exponent)}"
        if type(node) in (sympy.exp, sympy.cos, sympy.sin):
            return f"{type(node).__name__}({self(node.args[0])})"
        if isinstance(node, sympy.CRootOf):
            terms = (f"({digits_of(int(each))})*x**{power}" for (power,), each in node.poly.terms())
            return f"CRootOf({'+'.join(terms)}, {node.index})"
        return self(self._rewritten(node))

    def _bracketed(self, node: Any) -> str:
        text = self(node)
        return text if text.isalnum() else f"({text})"

    def _rewritten(self, node: Any) -> Any:
        sympy = self._sympy
        if isinstance(node, sympy.AlgebraicNumber):
            return node.as_expr()
        if isinstance(node, sympy.UnevaluatedExpr):
            return node.args[0]
        if node is sympy.GoldenRatio or node is sympy.TribonacciConstant:
            return node.rewrite(sympy.sqrt)
        if type(node) in (sympy.tan, sympy.cot, sympy.sec, sympy.csc):
            sine, cosine = sympy.sin(*node.args), sympy.cos(*node.args)
            above = {sympy.tan: sine, sympy.cot: cosine}.get(type(node), 1)
            return above / (cosine if type(node) in (sympy.tan, sympy.sec) else sine)
        if node.is_Symbol:
            raise ValueError(f"the symbol {node.name!r} has no meaning here")
        if node in (sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
            raise ValueError(f"{node} is infinite or not a number (inf, nan); entries must be numbers")
        advice = "; substitute a number, or a symbol for the whole call" if node.free_symbols else ""
        raise ValueError(f"{str(node)[:60]!r} is not known to be algebraic, as entries must be{advice}")


def _named(expression: Any, name: str) -> dict[Any, str]:
    return {each: name for each in expression.free_symbols if getattr(each, "name", None) == name}


def entry(value: Any) -> str:
    """Its symbols are parameters, but for a z that generates the field."""
    if getattr(value, "is_Rational", False):
        return TreeWriter({})(value)
    return TreeWriter({each: _parameters.text_of(each) for each in value.free_symbols if each.is_Symbol})(value)


def polynomial(value: Any) -> str:
    """Beside z, it may have one variable."""
    letters = _named(value, "z")
    others = value.free_symbols - letters.keys()
    if len(others) > 1:
        raise ValueError(f"the polynomial {value} has several variables")
    return TreeWriter(letters | dict.fromkeys(others, "x"), writes_decimals=True)(value)
