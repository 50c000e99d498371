"""Sage's matrices, both ways. Nothing of Sage is imported before one of its objects is met."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from numbers import Number
from typing import Any

from ._expressions import Evaluator, integer_of
from ._numerals import UnknownType, binary, complex_number, digits_of, fraction, is_a

_FUNCTIONS = ("exp", "log", "cos", "sin", "cosh", "sinh", "atan2", "binomial")


def is_sage(value: object) -> bool:
    return type(value).__module__.startswith("sage.")


def is_matrix(value: object) -> bool:
    return is_a(value, "sage.structure.element", "Matrix")


def is_vector(value: object) -> bool:
    return is_a(value, "sage.structure.element", "Vector")


def _is(ring: object, *kinds: str) -> bool:
    return any(is_a(ring, "sage.rings.abc", kind) for kind in kinds)


def _is_finite(ring: object) -> bool:
    return is_a(ring, "sage.rings.finite_rings.finite_field_base", "FiniteField") or _is(ring, "IntegerModRing")


def _is_rational(ring: object) -> bool:
    is_integers = is_a(ring, "sage.rings.integer_ring", "IntegerRing_class")
    return is_integers or is_a(ring, "sage.rings.rational_field", "RationalField")


def larger_ring(first: Any, second: Any) -> Any:
    """Of two matrices that were read over one field. None stands for a matrix that is not Sage's."""
    rings = [ring for ring in (first, second) if ring is not None]
    extensions = [ring for ring in rings if (_is_finite(ring) or _is_number_field(ring)) and ring.degree() > 1]
    return next(iter(extensions + rings), None)


def _is_number_field(ring: object) -> bool:
    is_field = is_a(ring, "sage.rings.number_field.number_field_base", "NumberField")
    return (is_field or _is(ring, "Order")) and not _is_rational(ring)


def _in_z(polynomial: Any) -> str:
    def coefficient(value: Any) -> str:
        return digits_of(int(value)) if _is_finite(value.parent()) else entry(value)

    return "+".join(f"({coefficient(each)})*z^{power}" for power, each in enumerate(polynomial.list())) or "0"


def name_of_field(ring: Any) -> str:
    """Sage's generator becomes z."""
    if _is_rational(ring):
        return "Q"
    if _is_finite(ring):
        # The engine refuses a modulus that is not prime.
        prime = f"GF({digits_of(int(ring.characteristic()))})" if ring.is_field() else f"Z/{ring.characteristic()}"
        return prime if ring.order() == ring.characteristic() else f"{prime}[z]/({_in_z(ring.modulus())})"
    if _is_number_field(ring) and ring.fraction_field().is_absolute():
        return f"Q[z]/({_in_z(ring.fraction_field().polynomial())})"
    raise ValueError(f"{ring} is not Q, a finite field or an absolute number field")


def field_of_matrix(matrix: Any) -> str:
    ring = matrix.base_ring()
    return name_of_field(ring) if _is_finite(ring) or _is_number_field(ring) else ""


def cells_of(matrix: Any) -> Iterator[tuple[tuple[int, int], str]]:
    ring = matrix.base_ring()
    for at, value in matrix.dict().items():
        if _is_number_field(ring):
            yield at, _in_z(ring.fraction_field()(value).polynomial())
        elif _is_finite(ring):
            yield at, digits_of(int(value)) if ring.order() == ring.characteristic() else _in_z(value.polynomial())
        else:
            yield at, entry(value)


def entry(value: Any) -> str:
    """Of a number that brings no field of its own."""
    ring = value.parent()
    if _is_rational(ring):
        return fraction(value.numerator(), value.denominator())
    if _is(ring, "RealDoubleField", "RealField"):
        return binary(float(value)) if ring.precision() == 53 else str(value)
    if _is(ring, "ComplexDoubleField", "ComplexField"):
        return complex_number(entry(value.real()), entry(value.imag()))
    if _is(ring, "AlgebraicField_common"):
        if value.degree() == 1:
            return entry(_rationals()(value))
        if is_a(value := value.radical_expression(), "sage.structure.element", "Expression"):
            return entry(value)
    if _is(ring, "SymbolicRing"):
        if value.variables():
            raise ValueError(f"the matrix has the free parameter '{value.variables()[0]}'; substitute a number for it")
        return re.sub(r"\be\^\(", "exp(", str(value))
    if _is_number_field(ring) and str(ring.gen()) == "I" and ring.gen() ** 2 == -1 and ring.absolute_degree() == 2:
        return complex_number(entry(value[0]), entry(value[1]))
    raise UnknownType(f"an entry of {ring} cannot be read by itself; give a matrix over a field")


def _rationals() -> Any:
    return import_module("sage.rings.rational_field").QQ


def _algebraic_numbers() -> Any:
    return import_module("sage.rings.qqbar").QQbar


class SageMatrices:
    """Over the field of the given matrix where that holds the entries; or else algebraic, rounded or symbolic."""

    def __init__(self, field: Mapping[str, str], ring: Any):
        self._generator = field.get("z")
        if "CRootOf" in field.get("z", ""):
            raise ValueError(
                "Sage has no name for the z of this field; give a number field of Sage, or read answer.record"
            )
        self._base = self._base_field(field, ring)

    def _base_field(self, field: Mapping[str, str], ring: Any) -> Any:
        if self._generator:
            return _algebraic_numbers()
        if _is_number_field(ring):
            return ring.fraction_field()
        prime = integer_of(field.get("characteristic", "0"))
        if _is_finite(ring) and (ring.order() > prime or field["modulus"] == "z"):
            return ring
        ground = import_module("sage.rings.finite_rings.finite_field_constructor").GF(prime) if prime else _rationals()
        if field.get("modulus", "z") == "z":
            return ground
        polynomials = ground["z"]
        return ground.extension(_evaluator_in(polynomials, {"z": polynomials.gen()})(field["modulus"]), "z")

    def _evaluator(self, ring: Any, values: Mapping[str, Any]) -> Evaluator:
        names: dict[str, Any] = {}
        if _is(ring, "SymbolicRing"):
            names = self._symbolic_names(ring)
        elif _is(ring, "AlgebraicField", "ComplexField"):
            names = {"sqrt": lambda value: value.sqrt(), "I": ring.gen()}
        if self._generator:
            names["z"] = ring(_evaluator_in(_symbolic(), self._symbolic_names(_symbolic()))(self._generator))
        elif self._base.degree() > 1:
            names["z"] = self._base.gen() if ring is self._base else ring(self._embedded_generator())
        return _evaluator_in(ring, {**names, **values})

    def _embedded_generator(self) -> Any:
        if self._base.coerce_embedding() is None:
            raise ValueError(f"the result lies outside {self._base}, which needs an embedding for that")
        return _algebraic_numbers()(self._base.gen())

    def _symbolic_names(self, ring: Any) -> dict[str, Any]:
        functions = import_module("sage.functions.all")
        x, a = ring.symbol(), ring.symbol()

        def root_sum(f: Any, term: Any, _: Any = None) -> Any:
            numbers = _algebraic_numbers()
            polynomial = numbers["x"]([numbers(each) for each in f.expand().list(x)])
            return sum(term.subs({a: root}) for root in polynomial.roots(multiplicities=False))

        names = {name: getattr(functions, name) for name in _FUNCTIONS}
        names |= {"x": x, "a": a, "I": ring(-1).sqrt(), "pi": import_module("sage.symbolic.constants").pi}
        names |= {"sqrt": lambda value: value.sqrt(), "KroneckerDelta": functions.kronecker_delta}
        return names | {"Lambda": lambda _, term: term, "RootSum": root_sum}

    def _ring_for(self, text: str) -> Any:
        if digits := re.findall(r"\d*\.\d+|\d+(?=e[-+])", text):
            bits = max(53, max(map(len, digits)) * 10 // 3)
            return import_module("sage.rings.complex_mpfr").ComplexField(bits)
        return _algebraic_numbers() if "sqrt" in text or "I" in text else self._base

    def variable(self, name: str) -> Any:
        return _symbolic().var(name)

    def _value(self, text: str, ring: Any, evaluate: Evaluator) -> Any:
        """Only the symbolic ring has roots of unity and fractional powers."""
        needs_symbols = not _is(ring, "SymbolicRing") and ("exp" in text or "^(" in text)
        return ring(self._evaluator(_symbolic(), {})(text)) if needs_symbols else evaluate(text)

    def number(self, text: str, **values: Any) -> Any:
        ring = _algebraic_numbers() if values else self._ring_for(text)
        return self._value(text, ring, self._evaluator(ring, values))

    def matrix(self, rows: Sequence[Sequence[str]], is_symbolic: bool = False, **values: Any) -> Any:
        is_symbolic = is_symbolic and not _is_finite(self._base)
        if not all(is_sage(each) or isinstance(each, Number) for each in values.values()):
            raise UnknownType("t and k are numbers, or expressions of Sage")
        if values and _is_finite(self._base):
            raise ValueError("Sage has no expressions over a finite field; give a number k, or read answer.record")
        whole = " ".join(" ".join(row) for row in rows)
        ring = _symbolic() if values or is_symbolic else self._ring_for(whole)
        evaluate = self._evaluator(ring, {name: ring(value) for name, value in values.items()})
        entries = [self._value(text, ring, evaluate) for row in rows for text in row]
        return _matrix(ring, len(rows), len(rows[0]) if rows else 0, entries)

    def of_columns(self, columns: Sequence[Sequence[Any]]) -> Any:
        is_in_base = all(isinstance(each, int) or each.parent() is self._base for column in columns for each in column)
        ring = self._base if is_in_base else _algebraic_numbers()
        return _matrix(ring, len(columns), len(columns), [ring(each) for own in columns for each in own]).transpose()

    def roots(self, factor: Mapping[str, Any]) -> list[Any]:
        numbers = _algebraic_numbers()
        f = self._evaluator(numbers, {"x": numbers["x"].gen()})(factor["polynomial"])
        return list(f.roots(multiplicities=False))

    def sort_key(self, eigenvalue: Any) -> int:
        """They stay in the order of the factors."""
        return 0


def _evaluator_in(ring: Any, names: Mapping[str, Any]) -> Evaluator:
    return Evaluator(lambda digits: ring(integer_of(digits) if digits.isdigit() else digits), sum, names)


def _symbolic() -> Any:
    return import_module("sage.symbolic.ring").SR


def _matrix(*arguments: Any) -> Any:
    return import_module("sage.matrix.constructor").matrix(*arguments)
