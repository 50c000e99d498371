"""Numbers of Python and its libraries, as text that the engine reads."""

from __future__ import annotations

import decimal
import json
import numbers
from typing import Any

from . import _sage, _sympy_trees
from ._numerals import UnknownType, binary, complex_number, digits_of, fraction, is_a


def entry(value: Any) -> str:
    if isinstance(value, int):
        return digits_of(int(value))
    if isinstance(value, float):
        return binary(value)
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    if is_a(value, "sympy", "Basic"):
        return _sympy_trees.entry(value)
    if type(value).__module__.startswith("sage."):
        return _sage.entry(value)
    if is_a(value, "numpy", "bool_") or isinstance(value, numbers.Integral) or is_a(value, "flint", "fmpz"):
        return digits_of(int(value))
    if isinstance(value, numbers.Rational):
        return fraction(value.numerator, value.denominator)
    if is_a(value, "flint", "fmpq"):
        return fraction(value.p, value.q)
    if is_a(value, "numpy", "floating") and value.itemsize <= 8:
        return binary(value, value.itemsize)
    if isinstance(value, complex) or is_a(value, "numpy", "complexfloating"):
        return complex_number(entry(value.real), entry(value.imag))
    if isinstance(value, decimal.Decimal):
        return str(value)
    raise UnknownType(f"an entry of the type {type(value).__name__} is not a number that can be read exactly")
