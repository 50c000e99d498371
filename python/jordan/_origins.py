"""What a record does not say of the matrix that was given: whose it was, and its own symbols."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _parameters, _sage
from ._numerals import is_a


@dataclass(frozen=True)
class Origin:
    sage_ring: Any = None
    symbols: Mapping[str, Any] = field(default_factory=dict)


def _symbols_of(matrix: Any) -> Iterable[Any]:
    if is_a(matrix, "sympy.polys.matrices", "DomainMatrix"):
        matrix = matrix.to_Matrix()
    if is_a(matrix, "sympy", "MatrixBase") or is_a(matrix, "sympy", "Basic"):
        return (each for each in matrix.free_symbols if each.is_Symbol)
    if _sage.is_sage(matrix):
        return _sage.symbols_of(matrix)
    if is_a(matrix, "numpy", "ndarray") and matrix.dtype.kind == "O":
        matrix = matrix.tolist()
    if not isinstance(matrix, (list, tuple)):
        return ()
    return itertools.chain.from_iterable(_symbols_of(each) for each in matrix if type(each) is not int)


def origin_of(*matrices: Any) -> Origin:
    """Of matrices that are read over one field."""
    rings = [each.base_ring() for each in matrices if _sage.is_matrix(each)]
    return Origin(_sage.largest_ring(rings), _parameters.by_names(_symbols_of(matrices)))


def origin_of_input(matrix: Any, text: bytes) -> Origin | None:
    """Its text shows whether it has symbols, which spares a matrix of numbers a second walk."""
    return origin_of(matrix) if b"Symbol(" in text or _sage.is_matrix(matrix) else None
