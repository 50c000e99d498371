"""Matrices of Python and its libraries, as inputs of the engine."""

from __future__ import annotations

import contextlib
import io
import itertools
import json
import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from . import _rings, _sage
from ._entries import entry
from ._numerals import UnknownType, is_a
from ._warnings import warn

# The kind, the name and the data, as jordan::Input.
Input = tuple[int, str, bytes]
_TEXT, _PATH = 0, 1

Cells = Iterable[tuple[tuple[int, int], str]]


def _require_square(rows: int, columns: int) -> None:
    if rows != columns:
        raise ValueError(f"the matrix is not square: its shape is ({rows}, {columns})")


def _of_cells(shape: tuple[int, int], cells: Cells, field: str = "") -> str:
    """As Sage writes a sparse matrix."""
    _require_square(*shape)
    listed = ",".join(f"({i},{j}):{text}" for (i, j), text in cells)
    return f"matrix({field}{',' if field else ''}{shape[0]},{shape[1]},{{{listed}}})"


def _is_row(value: object) -> bool:
    is_vector = is_a(value, "numpy", "ndarray") or is_a(value, "sympy", "Tuple") or _sage.is_vector(value)
    return is_vector or (isinstance(value, Sequence) and not isinstance(value, (str, bytes)))


def _of_rows(rows: Any) -> str:
    for row in rows:
        if type(row) is not list and not _is_row(row):
            raise UnknownType(f"a row of a matrix is a list of numbers, not of the type {type(row).__name__}")
        if len(row) != len(rows):
            raise ValueError(f"the matrix is not square: it has {len(rows)} rows, and one has {len(row)} entries")
    if set(map(type, itertools.chain.from_iterable(rows))) == {int}:
        # This is far faster. It fails on rows that are no lists, and at Python's limit on digits.
        with contextlib.suppress(TypeError, ValueError):
            return json.dumps(rows)
    return "[" + ",".join("[" + ",".join(map(entry, row)) + "]" for row in rows) + "]"


def _of_array(array: Any) -> str | bytes:
    numpy = sys.modules["numpy"]
    if array.ndim != 2:
        advice = "; solve_many takes a stack" if array.ndim == 3 else ""
        raise ValueError(f"a matrix has two axes, and the array has {array.ndim}{advice}")
    _require_square(*array.shape)
    if is_a(array, "numpy.ma", "MaskedArray") and array.mask.any():
        raise ValueError("the array has masked entries; fill them")
    if is_a(array, "galois", "FieldArray"):
        field, numbers = type(array), numpy.ndenumerate(array.view(numpy.ndarray))
        cells = ((at, _rings.galois_element(int(each), field)) for at, each in numbers if each)
        return _of_cells(array.shape, cells, _rings.of_galois(field))
    if array.dtype.kind in "OUT" or array.size == 0:
        return _of_rows(array.tolist())
    if array.dtype.kind in "iu" and len(array) <= 16:
        return str(array.tolist())
    file = io.BytesIO()
    numpy.save(file, numpy.asarray(array), allow_pickle=False)
    return file.getvalue()


def _of_scipy(matrix: Any) -> str:
    if matrix.ndim != 2:
        raise ValueError(f"a matrix has two axes, and the sparse array has {matrix.ndim}")
    own = matrix.tocoo()
    if own.dtype.kind == "b":
        # True plus true is true.
        places = zip(own.row[own.data].tolist(), own.col[own.data].tolist(), strict=True)
        return _of_cells(own.shape, dict.fromkeys(places, "1").items())
    values = own.data.tolist() if own.dtype.kind in "iu" else own.data
    return _of_sums(own.shape, zip(own.row.tolist(), own.col.tolist(), map(entry, values), strict=True))


def _of_sums(shape: tuple[int, int], triples: Iterable[tuple[int, int, str]]) -> str:
    """Entries at one place add up, exactly."""
    terms = defaultdict(list)
    for i, j, text in triples:
        terms[i, j].append(text)
    return _of_cells(shape, ((at, own[0] if len(own) == 1 else f"({')+('.join(own)})") for at, own in terms.items()))


def _of_graph(graph: Any, weights: str | None) -> str:
    """As for a file of a graph: an undirected edge counts in both directions, but a loop once."""
    places = {node: place for place, node in enumerate(graph)}
    key = None if weights == "none" else weights or "weight"
    triples = []
    unused = set()
    for source, target, attributes in graph.edges(data=True):
        if key is not None and weights is not None and key not in attributes:
            raise ValueError(f"the edge from {source!r} to {target!r} has no attribute {key!r}")
        if weights is None and key not in attributes:
            unused |= {name for name in attributes if str(name).lower() in ("weight", "weights", "value", "w")}
        i, j, text = places[source], places[target], entry(attributes.get(key, 1))
        triples.append((i, j, text))
        if i != j and not graph.is_directed():
            triples.append((j, i, text))
    warn(f"the attribute {name!r} is left out; say weights={name!r} or weights='none'" for name in sorted(unused))
    return _of_sums((len(places), len(places)), triples)


def _of_frame(frame: Any) -> str:
    """The engine pairs the labels of the rows with those of the columns. Each column keeps its own type."""
    if frame.shape == (0, 0):
        return "[]"
    columns = [[entry(value) for value in frame.iloc[:, j].array] for j in range(frame.shape[1])]
    rows = ",".join("[" + ",".join(row) + "]" for row in zip(*columns, strict=True))
    across, down = (json.dumps(list(map(str, labels)), ensure_ascii=False) for labels in (frame.columns, frame.index))
    return f'{{"columns":{across},"index":{down},"data":[{rows}]}}'


def _of_sympy(matrix: Any, field: str = "") -> str:
    return _of_cells(matrix.shape, ((at, entry(value)) for at, value in matrix.todok().items()), field)


def _of_domain_matrix(matrix: Any) -> str:
    domain = matrix.domain
    own = matrix.to_Matrix()
    if domain.is_FiniteExtension:
        own = own.xreplace({domain.symbol: sys.modules["sympy"].Symbol("z")})
    return _of_sympy(own, _rings.of_domain(domain))


def _of_flint(matrix: Any) -> str:
    _require_square(matrix.nrows(), matrix.ncols())
    if not hasattr(matrix, "modulus"):
        return _of_rows(matrix.tolist())
    rows = _of_rows([[int(value) for value in row] for row in matrix.tolist()])
    return f"matrix({_rings.residues(matrix.modulus())},{rows})"


def _content_of(matrix: Any, weights: str | None) -> str | bytes:
    if isinstance(matrix, (list, tuple)):
        return _of_rows(matrix)
    if isinstance(matrix, (str, bytes)):
        return matrix
    if is_a(matrix, "numpy", "ndarray"):
        return _of_array(matrix)
    if is_a(matrix, "sympy", "MatrixBase"):
        return _of_sympy(matrix)
    if is_a(matrix, "sympy", "MatrixExpr"):
        return _of_sympy(matrix.as_explicit())
    if is_a(matrix, "sympy.polys.matrices", "DomainMatrix"):
        return _of_domain_matrix(matrix)
    if is_a(matrix, "scipy.sparse", "sparray") or is_a(matrix, "scipy.sparse", "spmatrix"):
        return _of_scipy(matrix)
    if is_a(matrix, "pandas", "DataFrame"):
        return _of_frame(matrix)
    if is_a(matrix, "networkx", "Graph"):
        return _of_graph(matrix, weights)
    if _sage.is_matrix(matrix):
        return _of_cells(matrix.dimensions(), _sage.cells_of(matrix), _sage.field_of_matrix(matrix))
    if any(is_a(matrix, "flint", f"{ring}_mat") for ring in ("fmpz", "fmpq", "nmod", "fmpz_mod")):
        return _of_flint(matrix)
    if isinstance(matrix, io.IOBase):
        return _content_of(matrix.read(), weights)
    if isinstance(matrix, Sequence):
        return _of_rows(matrix)
    raise UnknownType(f"a matrix cannot be of the type {type(matrix).__name__}")


def _is_path(value: object) -> bool:
    """A line that names a file, or could only be meant to."""
    if not isinstance(value, str):
        return isinstance(value, os.PathLike)
    if len(value) > 4096 or "\n" in value or "\0" in value or not re.search(r"[^\W\d]", value):
        return False
    return os.path.isfile(value) or re.fullmatch(r"[^\[\](){};,]*\w\.[a-zA-Z]\w+", value) is not None


def input_of(matrix: Any, name: str, weights: str | None = None) -> Input:
    if _is_path(matrix):
        path = os.fsencode(matrix)
        return _PATH, path.decode(errors="replace"), os.path.join(os.getcwdb(), os.path.expanduser(path))
    content = _content_of(matrix, weights)
    return _TEXT, name, content.encode() if isinstance(content, str) else content


def text_of(matrix: Any) -> str:
    """For a flag that takes a matrix."""
    if isinstance(matrix, os.PathLike):
        with open(matrix) as file:
            return file.read()
    content = _content_of(matrix, None)
    return _of_rows(matrix) if isinstance(content, bytes) else content


def text_of_vector(vector: Any) -> str:
    """Of a sequence, or of a matrix with one row or one column."""
    if isinstance(vector, os.PathLike):
        return os.fsdecode(vector)
    if is_a(vector, "scipy.sparse", "sparray") or is_a(vector, "scipy.sparse", "spmatrix"):
        vector = vector.toarray()
    if sum(length > 1 for length in getattr(vector, "shape", ())) > 1:
        raise ValueError(f"a vector has one row or one column, and this has the shape {vector.shape}")
    if is_a(vector, "numpy", "ndarray"):
        vector = sys.modules["numpy"].asarray(vector).ravel()
    if not isinstance(vector, Iterable) and not is_a(vector, "sympy", "MatrixBase"):
        raise UnknownType(f"a vector cannot be of the type {type(vector).__name__}")
    return "[" + ",".join(text_of_vector(each) if _is_row(each) else entry(each) for each in vector) + "]"


def holds_several(matrices: object) -> bool:
    """Whether it is a file or a text, which the engine must split."""
    return isinstance(matrices, (str, bytes, os.PathLike, io.IOBase))
