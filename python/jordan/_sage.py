"""Sage's matrices, both ways. Nothing of Sage is imported before one of its objects is met."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import import_module
from numbers import Number
from typing import Any

from . import _parameters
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


def largest_ring(rings: list[Any]) -> Any:
    """Of matrices that were read over one field. None if there are none."""
    extensions = [ring for ring in rings if (_is_finite(ring) or _is_number_field(ring)) and ring.degree() > 1]
    return next(iter(extensions + rings), None)


def _is_number_field(ring: object) -> bool:
    is_field = is_a(ring, "sage.rings.number_field.number_field_base", "NumberField")
    return (is_field or _is(ring, "Order")) and not _is_rational(ring)


def _has_variables(ring: Any) -> bool:
    """Whether it is a ring of polynomials, or of their quotients."""
    kinds = (
        ("polynomial.polynomial_ring", "PolynomialRing_commutative"),
        ("polynomial.multi_polynomial_ring_base", "MPolynomialRing_base"),
        ("fraction_field", "FractionField_generic"),
    )
    return any(is_a(ring, f"sage.rings.{module}", name) for module, name in kinds)


def symbols_of(value: Any) -> list[Any]:
    """Of a matrix or an entry."""
    ring = value.base_ring() if is_matrix(value) else value.parent()
    if _is(ring, "SymbolicRing"):
        return list(value.variables())
    return [*ring.gens(), *symbols_of(ring.base_ring().one())] if _has_variables(ring) else []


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
        stand_ins = {each: ring.symbol(f"symbol_{place}") for place, each in enumerate(value.variables())}
        text = re.sub(r"\be\^\(", "exp(", str(value.subs(stand_ins)))
        if re.search(r"\be\b", text):
            raise ValueError("the number e is not algebraic, as entries must be; take a symbol for it")
        return re.sub(r"symbol_(\d+)", lambda found: _parameters.text_of(value.variables()[int(found[1])]), text)
    if _has_variables(ring):
        if ring.characteristic() != 0:
            raise ValueError("parameters are for Q and number fields, and not for a finite field")
        return _of_function(value, ring)
    if _is_number_field(ring) and str(ring.gen()) == "I" and ring.gen() ** 2 == -1 and ring.absolute_degree() == 2:
        return complex_number(entry(value[0]), entry(value[1]))
    raise UnknownType(f"an entry of {ring} cannot be read by itself; give a matrix over a field")


def _of_function(value: Any, ring: Any) -> str:
    if ring.is_field():
        return f"({entry(value.numerator())})/({entry(value.denominator())})"
    terms = []
    for powers, coefficient in value.dict().items():
        pairs = zip(ring.gens(), [powers] if isinstance(powers, Number) else powers, strict=True)
        terms.append("*".join([f"({entry(coefficient)})", *(f"{_parameters.text_of(v)}^{k}" for v, k in pairs)]))
    return "+".join(terms) or "0"


def _rationals() -> Any:
    return import_module("sage.rings.rational_field").QQ


def _algebraic_numbers() -> Any:
    return import_module("sage.rings.qqbar").QQbar


class SageMatrices:
    """Over the field of the given matrix where that holds the entries; or else algebraic, rounded or symbolic."""

    def __init__(self, record: Mapping[str, Any], ring: Any, symbols: Mapping[str, Any]):
        field = record.get("field", {})
        self._letters = _parameters.Letters(record)
        self._parameters = {name: symbols.get(name, name) for name in record.get("parameters", ())}
        # The user's own field of rational functions, if it holds the entries.
        self._functions = ring.fraction_field() if _has_variables(ring) and not field else None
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
        own = {name: ring(each) for name, each in self._parameters.items()}
        return _evaluator_in(ring, self._letters.renamed({**names, **values}) | own)

    def _embedded_generator(self) -> Any:
        if self._base.coerce_embedding() is None:
            raise ValueError(f"the result lies outside {self._base}, which needs an embedding for that")
        return _algebraic_numbers()(self._base.gen())

    def _symbolic_names(self, ring: Any) -> dict[str, Any]:
        functions = import_module("sage.functions.all")
        x, a = ring.symbol(), ring.symbol()

        def root_sum(f: Any, term: Any, _: Any = None) -> Any:
            return sum(term.subs({a: root}) for root in _roots_of(f, x))

        names = {name: getattr(functions, name) for name in _FUNCTIONS}
        names |= {"x": x, "a": a, "I": ring(-1).sqrt(), "pi": import_module("sage.symbolic.constants").pi}
        names |= {"sqrt": lambda value: value.sqrt(), "KroneckerDelta": functions.kronecker_delta}
        return names | {"Lambda": lambda _, term: term, "RootSum": root_sum}

    def _ring_for(self, text: str) -> Any:
        if self._parameters:
            is_plain = self._functions is not None and not re.search(r"\b(sqrt|I|pi)\b", text)
            return self._functions if is_plain else _symbolic()
        if digits := re.findall(r"\d*\.\d+|\d+(?=e[-+])", text):
            bits = max(53, max(map(len, digits)) * 10 // 3)
            return import_module("sage.rings.complex_mpfr").ComplexField(bits)
        return _algebraic_numbers() if "sqrt" in text or "I" in text else self._base

    def _ring_with(self, values: Iterable[Any]) -> Any:
        """For roots, and what is made of them."""
        if not self._parameters:
            return _algebraic_numbers()
        is_plain = self._functions is not None and all(
            isinstance(each, int) or each.parent() is self._functions for each in values
        )
        return self._functions if is_plain else _symbolic()

    def variable(self, name: str) -> Any:
        return _symbolic().var(self._letters[name])

    def expression(self, text: str) -> Any:
        return self.number(text)

    def _value(self, text: str, ring: Any, evaluate: Evaluator) -> Any:
        """Only the symbolic ring has roots of unity and fractional powers."""
        needs_symbols = not _is(ring, "SymbolicRing") and ("exp" in text or "^(" in text)
        return ring(self._evaluator(_symbolic(), {})(text)) if needs_symbols else evaluate(text)

    def number(self, text: str, **values: Any) -> Any:
        ring = self._ring_with(values.values()) if values else self._ring_for(text)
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
        ring = self._base if is_in_base else self._ring_with(each for own in columns for each in own)
        return _matrix(ring, len(columns), len(columns), [ring(each) for own in columns for each in own]).transpose()

    def roots(self, factor: Mapping[str, Any]) -> list[Any]:
        if self._parameters and factor["degree"] == 1:
            return [-self.number(factor["polynomial"], x=0)]
        if self._parameters:
            x = _symbolic().symbol()
            return _roots_of(self._evaluator(_symbolic(), {"x": x})(factor["polynomial"]), x)
        numbers = _algebraic_numbers()
        f = self._evaluator(numbers, {"x": numbers["x"].gen()})(factor["polynomial"])
        return list(f.roots(multiplicities=False))

    def sort_key(self, eigenvalue: Any) -> int:
        """They stay in the order of the factors."""
        return 0


def _roots_of(f: Any, x: Any) -> list[Any]:
    """Of a monic, irreducible polynomial in the symbolic ring."""
    coefficients = f.expand().list(x)
    if len(f.variables()) == 1:
        numbers = _algebraic_numbers()
        return list(numbers["x"](list(map(numbers, coefficients))).roots(multiplicities=False))
    if len(coefficients) == 2:
        return [-coefficients[0]]
    if len(coefficients) > 3:
        raise ValueError("Sage has no roots of this degree with parameters; take form='rational', or a SymPy matrix")
    root = (coefficients[1] ** 2 - 4 * coefficients[0]).expand().sqrt()
    return [(sign * root - coefficients[1]) / 2 for sign in (-1, 1)]


def _evaluator_in(ring: Any, names: Mapping[str, Any]) -> Evaluator:
    return Evaluator(lambda digits: ring(integer_of(digits) if digits.isdigit() else digits), sum, names)


def _symbolic() -> Any:
    return import_module("sage.symbolic.ring").SR


def _matrix(*arguments: Any) -> Any:
    return import_module("sage.matrix.constructor").matrix(*arguments)
