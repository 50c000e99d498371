"""The rings that objects of SymPy and galois carry, by names that the engine reads."""

from __future__ import annotations

from typing import Any

from ._entries import entry
from ._numerals import digits_of
from ._sympy_trees import TreeWriter


def residues(modulus: Any) -> str:
    """The engine refuses a modulus that is not prime. GF(4) would be another ring."""
    return f"Zmod({digits_of(int(modulus))})"


def of_domain(domain: Any) -> str:
    """Empty where the entries say all."""
    if domain.is_FiniteField:
        return residues(domain.mod)
    if domain.is_GaussianRing or domain.is_GaussianField:
        return "Q(i)"
    if domain.is_AlgebraicField:
        return f"Q({','.join(entry(each) for each in domain.orig_ext)})"
    if domain.is_FiniteExtension:
        ground = of_domain(domain.domain).replace("Zmod", "GF") or "Q"
        if domain.domain.is_FiniteField and not _is_prime(domain.domain.mod):
            return residues(domain.domain.mod)
        return f"{ground}[z]/({TreeWriter({domain.symbol: 'z'})(domain.modulus.as_expr())})"
    if domain.is_PolynomialRing or domain.is_FractionField:
        return of_domain(domain.domain)
    if domain.is_Numerical or domain.is_EX or domain.is_EXRAW:
        return ""
    raise ValueError(f"the domain {domain} is not known as a field")


def _is_prime(number: Any) -> bool:
    from sympy import isprime

    return bool(isprime(int(number)))


def galois_element(number: int, field: Any) -> str:
    """Its digits in base p are its coefficients."""
    prime = int(field.characteristic)
    if number < prime:
        return digits_of(number)
    terms: list[str] = []
    while number:
        number, digit = divmod(number, prime)
        terms.append(f"{digits_of(digit)}*z^{len(terms)}")
    return "+".join(terms)


def of_galois(field: Any) -> str:
    prime = f"GF({digits_of(int(field.characteristic))})"
    return prime if field.degree == 1 else f"{prime}[z]/({galois_element(int(field.irreducible_poly), field)})"
