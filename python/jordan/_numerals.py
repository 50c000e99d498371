"""Plain numbers as text that the engine reads."""

from __future__ import annotations

import decimal
import struct
import sys
from typing import Any


class UnknownType(TypeError, ValueError):
    """It is bad input too."""


def is_a(value: object, module: str, name: str) -> bool:
    """Without an import: nobody has an object of a library that is not loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def digits_of(number: int) -> str:
    """Python's own conversion has a limit on the digits."""
    return str(number) if number.bit_length() < 2000 else format(decimal.Decimal(number), "f")


def fraction(numerator: Any, denominator: Any) -> str:
    above = digits_of(int(numerator))
    return above if denominator == 1 else f"{above}/{digits_of(int(denominator))}"


def binary(number: float, size: int = 8) -> str:
    """By its bits, so that the engine applies its rules for arrays."""
    bits = struct.pack({2: "<e", 4: "<f", 8: "<d"}[size], number)
    return f"binary{8 * size}({int.from_bytes(bits, 'little')})"


def complex_number(real: str, imaginary: str) -> str:
    return f"({real})+({imaginary})*I"
