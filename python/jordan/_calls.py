"""The functions of the package."""

from __future__ import annotations

import cmath
import json
import sys
from collections.abc import Iterator
from typing import Any, Literal, overload

from . import _batches, _forms, _inputs, _sage, _worker
from ._answers import LARGEST_PLAIN_EXPONENT, Answer, Similarity, exponent_of, matrices_for
from ._expressions import float_of
from ._numerals import digits_of, is_a
from ._options import options_of
from ._origins import Origin, origin_of, origin_of_input
from ._warnings import warn


def solve(matrix: Any, **flags: Any) -> Answer:
    """The sizes of the Jordan blocks, for each irreducible factor of the characteristic polynomial.

    The matrix is a list of rows; a text or a path in any format that the command reads; a matrix of NumPy, SciPy,
    SymPy, Sage or python-flint; a pandas frame; or a NetworkX graph. The keywords are the flags of `jordan solve`,
    such as `field="GF(7)"`, `with_="eigenvalues,exp"`, `factor="x - 1"`, `timeout=60` or `memory_limit="4G"`.

    Bad input raises a ValueError, and a limit a TimeoutError or a MemoryError.
    """
    options = options_of(flags)
    given = _inputs.input_of(matrix, "matrix", options.flag("weights"))
    outcome = _batches.solve_one(given, origin_of_input(matrix, given[2]), options)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


@overload
def solve_many(matrices: Any, *, return_errors: Literal[False] = False, **flags: Any) -> Iterator[Answer]: ...
@overload
def solve_many(matrices: Any, *, return_errors: Literal[True], **flags: Any) -> Iterator[Answer | Exception]: ...
def solve_many(matrices: Any, *, return_errors: bool = False, **flags: Any) -> Iterator[Answer | Exception]:
    """An answer for each matrix: lazily, in order, and on all cores.

    It takes any iterable of what `solve` takes, a NumPy stack, or a file or text of several matrices. A job that
    fails raises in its turn, or with `return_errors` yields its exception. `timeout` is for each job.
    """
    outcomes = _batches.outcomes_of(matrices, options_of(flags))
    return outcomes if return_errors else _raising(outcomes)


def _raising(outcomes: Iterator[Answer | Exception]) -> Iterator[Answer]:
    for outcome in outcomes:
        if isinstance(outcome, Exception):
            raise outcome
        yield outcome


def _generic(origin: Origin, flags: dict[str, Any]) -> dict[str, Any]:
    """A call that gives a matrix has no use for the cases."""
    return {"only": "generic", **flags} if origin.symbols else flags


def _exact_form(matrix: Any, calc_transform: bool, flags: dict[str, Any]) -> tuple[Any, Any]:
    given = _inputs.input_of(matrix, "matrix", flags.get("weights"))
    origin = origin_of(matrix)

    def answer_with(**more: Any) -> Answer:
        outcome = _batches.solve_one(
            given, origin, options_of({**_generic(origin, flags), **more}), is_repeat=bool(more)
        )
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    blocks = answer_with()
    highest = max((factor.degree for factor in blocks.factors), default=0)
    if blocks.field.startswith("GF"):
        if highest > 1:
            raise ValueError(f"some eigenvalues lie outside {blocks.field}; take a larger field, or form='rational'")
        return answer_with(form="rational").form()
    if "parameters" in blocks.record:
        return _forms.exact_form((answer_with(with_="chains") if calc_transform else blocks).record, origin)
    words = "eigenvalues,chains" if calc_transform and highest > 2 else "eigenvalues"
    return _forms.exact_form(answer_with(with_=words, form="complex" if calc_transform else None).record, origin)


def jordan_form(
    matrix: Any, calc_transform: bool = True, *, chop: bool = False, form: str | None = None, **flags: Any
) -> Any:
    """P and J with A = P J P^-1, as from SymPy's `A.jordan_form()`; or J alone, without `calc_transform`.

    They are SymPy's matrices, or Sage's for a Sage matrix. Eigenvalues are exact: radicals where SymPy has them, and
    else `CRootOf`. As in SymPy, a matrix with `Float` entries gets floats back, and `chop` drops their tiny parts.
    With symbols they are the generic ones, which hold where no denominator of P, J or P^-1 vanishes.
    `form` chooses the engine's "rational", "complex", "real" or "frobenius" form in place of this one.
    """
    if "factor" in flags:
        raise ValueError("a form is of the whole matrix, so it takes no factor")
    is_sympy = is_a(matrix, "sympy", "MatrixBase")
    sympy: Any = sys.modules.get("sympy")
    if is_sympy and not matrix.is_square:
        raise sympy.NonSquareMatrixError("Only square matrices have Jordan forms")
    both = (
        solve(matrix, form=form, **_generic(origin_of(matrix), flags)).form()
        if form
        else _exact_form(matrix, calc_transform, flags)
    )
    results = list(both if calc_transform else both[1:])
    if is_sympy:
        if floats := matrix.atoms(sympy.Float):
            digits = max(15, sys.modules["mpmath"].libmp.prec_to_dps(max(each._prec for each in floats)))
            results = [each.evalf(n=digits, chop=chop) for each in results]
        results = [type(matrix)(each) for each in results]
    return tuple(results) if calc_transform else results[0]


def _as_array(entries: list[Any], record: dict[str, Any]) -> Any:
    """Of floats, or of complex numbers if some entry is one."""
    numpy = sys.modules["numpy"]
    if any("sqrt" in text or "z" in text or "^" in text or "exp" in text for text in numpy.ravel(entries)):
        rows = entries if isinstance(entries[0], list) else [entries]
        values = numpy.array(matrices_for(record, None).matrix(rows).evalf(20), complex).reshape(numpy.shape(entries))
    else:
        values = numpy.vectorize(float_of, otypes=[complex])(numpy.array(entries, dtype=object))
    return values if values.imag.any() else values.real.copy()


def _limit(matrix: Any, of: Literal["power", "exp"], flags: dict[str, Any]) -> Any:
    """None if there is none."""
    answer = solve(matrix, with_="limit", **flags)
    entries = answer.record["limit"][of]
    return _as_array(entries, answer.record) if entries and is_a(matrix, "numpy", "ndarray") else answer.limit(of)


def _is_infinity(value: Any) -> bool:
    return str(value) in ("inf", "oo", "+Infinity") and not isinstance(value, str)


def exp(matrix: Any, t: Any = None, **flags: Any) -> Any:
    """exp(A t) in closed form. `t` is a symbol, a number or an expression; by default the symbol t.

    At a float it gives proven decimals, and at infinity the limit: as a NumPy array, if the matrix is one.
    """
    origin = origin_of(matrix)
    if origin.symbols:
        return solve(matrix, with_="exp", **_generic(origin, flags)).exp(t)
    if _is_infinity(t) and (limit := _limit(matrix, "exp", flags)) is not None:
        return limit
    is_float = (isinstance(t, (float, complex)) or is_a(t, "numpy", "inexact")) and cmath.isfinite(t)
    if not is_float or _sage.is_matrix(matrix):
        return solve(matrix, with_="exp", **flags).exp(t)
    if not is_a(matrix, "numpy", "ndarray"):
        return solve(matrix, with_="exp", at=t, **flags).exp()
    record = solve(matrix, **{"with_": "exp", "at": t, "digits": 18, **flags}).record
    return _as_array(record["exp"], record)


def power(matrix: Any, k: Any = None, **flags: Any) -> Any:
    """A^k in closed form, right for every k from 0. `k` is a symbol or a whole number; by default the symbol k.

    A negative k needs an inverse. At infinity it gives the limit, as `exp` does.
    """
    origin = origin_of(matrix)
    flags = _generic(origin, flags)
    if _is_infinity(k) and not origin.symbols and (limit := _limit(matrix, "power", flags)) is not None:
        return limit
    count = exponent_of(k)
    has_options = any(key in flags for key in ("vector", "row_vector", "decimals", "as_"))
    if count is not None and (has_options or not 0 <= count <= LARGEST_PLAIN_EXPONENT):
        return solve(matrix, with_="power", at=digits_of(count), **flags).power()
    if count is not None and _sage.is_matrix(matrix) and "field" not in flags:
        return matrix**count
    return solve(matrix, with_="power", **flags).power(k)


def similar(a: Any, b: Any, *, transform: bool = True, **flags: Any) -> Similarity:
    """Whether A and B are similar. The result is true or false, and has a P with A P = P B or the first difference.

    P costs far more than the verdict, and `transform=False` leaves it out.
    """
    options = options_of(flags)
    first, second = (_inputs.input_of(each, "matrix", options.flag("weights")) for each in (a, b))
    record = json.loads(_worker.call("similar", (first, second, bool(transform)), options))
    warn(record.get("warnings", ()))
    return Similarity(record, origin_of(a, b))
