"""Numbers of Python and its libraries, as text that the engine reads."""

from __future__ import annotations

import decimal
import functools
import json
import numbers
from typing import Any

from . import _sage
from ._numerals import UnknownType, binary, complex_number, digits_of, fraction, is_a


@functools.cache
def _sympy_printer() -> Any:
    from sympy.printing.str import StrPrinter

    def print_float(_: Any, number: Any) -> str:
        fits = number._prec == 53 and float(number) == number
        return binary(float(number)) if fits else str(number)

    methods = {
        "_print_Float": print_float,
        "_print_Integer": lambda _, number: digits_of(number.p),
        "_print_Rational": lambda _, number: fraction(number.p, number.q),
        "_print_GoldenRatio": lambda _, number: "((1 + sqrt(5))/2)",
    }
    return type("EntryPrinter", (StrPrinter,), methods)()


def _of_sympy(value: Any) -> str:
    # The engine would take a symbol such as i or E for a number. It knows z as the generator of a field.
    if names := sorted({str(each) for each in value.free_symbols} - {"z"}):
        raise ValueError(f"the matrix has the free parameter {names[0]!r}; substitute a number for it")
    return str(_sympy_printer().doprint(value))


def entry(value: Any) -> str:
    if isinstance(value, int):
        return digits_of(int(value))
    if isinstance(value, float):
        return binary(value)
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    if is_a(value, "sympy", "Basic"):
        return _of_sympy(value)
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
