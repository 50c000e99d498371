"""The expressions of records, evaluated in the numbers of any library.

SymPy's own reader would serve, but it is slow, and fails on long sums and on integers of over 4300 digits.
"""

from __future__ import annotations

import decimal
import re
from collections.abc import Callable, Mapping
from typing import Any

_TOKEN = re.compile(r"[\d.]+(?:e[-+]\d+)?|\w+|\S")


def integer_of(digits: str) -> int:
    """Python's own conversion has a limit on the digits, and takes quadratic time."""
    if len(digits) < 600:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return integer_of(digits[:-half]) * scale + integer_of(digits[-half:])


class Evaluator:
    """`number` makes a value from digits, `total` adds a list, and `names` has the constants and functions."""

    def __init__(self, number: Callable[[str], Any], total: Callable[[list[Any]], Any], names: Mapping[str, Any]):
        self._number = number
        self._total = total
        self._names = names
        self._tokens: list[str] = []

    def __call__(self, text: str) -> Any:
        self._tokens = ["", *reversed(_TOKEN.findall(text))]
        return self._sum()

    def _takes(self, token: str) -> bool:
        return self._tokens[-1] == token and bool(self._tokens.pop())

    def _sum(self) -> Any:
        terms = [-self._product() if self._takes("-") else self._product()]
        while self._tokens[-1] in ("+", "-"):
            terms.append(self._product() if self._tokens.pop() == "+" else -self._product())
        return terms[0] if len(terms) == 1 else self._total(terms)

    def _product(self) -> Any:
        value = self._power()
        while self._tokens[-1] in ("*", "/"):
            value = value * self._power() if self._tokens.pop() == "*" else value / self._power()
        return value

    def _power(self) -> Any:
        base = self._atom()
        if not self._takes("^"):
            return base
        # A finite field would reduce it as a number.
        return base ** (int(self._tokens.pop()) if self._tokens[-1].isdigit() else self._atom())

    def _atom(self) -> Any:
        token = self._tokens.pop()
        if token[0].isdigit():
            return self._number(token)
        if token != "(" and not self._takes("("):
            return self._names[token]
        arguments = [self._sum()]
        while self._tokens.pop() == ",":
            arguments.append(self._sum())
        return arguments[0] if token == "(" else self._names[token](*arguments)


def float_of(text: str) -> complex:
    """Of fractions and decimals, real or complex."""
    with decimal.localcontext(decimal.Context(prec=30, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)):
        real, shifted = (Evaluator(decimal.Decimal, sum, {"I": unit}) for unit in (0, 1))
        terms = re.split(r" (?=[-+] )", text) if "(" not in text else [text]
        parts = [(real(term.removeprefix("+")), shifted(term.removeprefix("+"))) for term in terms]
        return complex(sum(each for each, _ in parts), sum(whole - each for each, whole in parts))
