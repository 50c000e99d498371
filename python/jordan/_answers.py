"""What the calls give back."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _inputs, _sage, _worker
from ._expressions import integer_of
from ._numerals import digits_of
from ._options import options_of
from ._origins import Origin
from ._warnings import warn

if TYPE_CHECKING:
    from ._sympy import SymPyMatrices

# As jordan::View.
_TEXT, _LATEX, _FORMULA, _SVG = range(4)

# Beyond this a power is left to the worker, which can be stopped.
LARGEST_PLAIN_EXPONENT = 1000


def matrices_for(record: Mapping[str, Any], origin: Any) -> SymPyMatrices | _sage.SageMatrices:
    # A pickle of version 1.1 has just the ring.
    own = origin if isinstance(origin, Origin) else Origin(origin)
    if own.sage_ring is not None:
        return _sage.SageMatrices(record, own.sage_ring, own.symbols)
    from ._sympy import SymPyMatrices

    return SymPyMatrices(record, own.symbols)


@dataclass(frozen=True)
class Root:
    """An eigenvalue. It is proven to lie within `radius` of re + im i, and is real exactly if `im` is "0"."""

    re: str
    im: str
    radius: str
    exact: str | None = None
    """An expression, up to degree 2."""

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im))


@dataclass(slots=True)
class Factor:
    """An irreducible factor of the characteristic polynomial."""

    polynomial: str
    """Monic, such as "x^2 + 1"."""
    coefficients: list[str]
    """From the constant up. Over an extension they are polynomials in z."""
    degree: int
    multiplicity: int
    blocks: list[int]
    """The sizes of the Jordan blocks at each root, the largest first."""
    roots: list[Root] | None = None
    """If "eigenvalues" were asked for."""


@dataclass(frozen=True)
class Case:
    """Values of the parameters at which the structure is not that around them."""

    where: list[Any]
    """The polynomials that vanish there, in the symbols of the matrix."""
    diagonalizable: bool
    eigenvalues: list[dict[str, Any]]
    """Groups of "count" eigenvalues, each with those "blocks". A short "polynomial" has them as its roots."""


class Picture(str):
    """The text of an SVG file, which a notebook shows."""

    def _repr_svg_(self) -> str:
        return str(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        with open(path, "w", encoding="utf-8") as file:
            file.write(self)


class Answer:
    """The proven Jordan structure of a matrix. Printed, it is the report of `jordan solve`."""

    __slots__ = ("_factors", "_json", "_origin", "_record")

    def __init__(self, record: str, origin: Any = None):
        # It is parsed when it is needed, since that takes longer than solving a small matrix.
        self._json = record
        self._origin = origin
        self._record: dict[str, Any] | None = None
        self._factors: list[Factor] | None = None

    @property
    def record(self) -> dict[str, Any]:
        """All that `jordan solve --json` prints."""
        if self._record is None:
            self._record = json.loads(self._json)
        return self._record

    @property
    def factors(self) -> list[Factor]:
        """By degree, and then by coefficients."""
        if self._factors is None:
            self._factors = [
                Factor(
                    each["polynomial"],
                    each["coefficients"],
                    each["degree"],
                    each["multiplicity"],
                    each["blocks"],
                    [Root(**root) for root in each["roots"]] if "roots" in each else None,
                )
                for each in self.record["factors"]
            ]
        return self._factors

    @property
    def diagonalizable(self) -> bool | None:
        """Over the algebraic closure. None only if `factor` left out factors that could decide it."""
        key = '"diagonalizable":'
        initial = self._json[self._json.index(key) + len(key)]
        return None if initial == "n" else initial == "t"

    @property
    def simple(self) -> int | None:
        """With only="repeated": how many eigenvalues `factors` leaves out. They are all simple."""
        return self.record.get("simple")

    @property
    def order(self) -> int:
        return int(self.record["n"])

    @property
    def field(self) -> str:
        """Such as "Q" or "GF(7)"."""
        return str(self.record.get("field", {}).get("name", "Q"))

    @property
    def cases(self) -> list[Case]:
        """Where the structure is not the generic one. record["complete"] says whether these are all."""
        if "parameters" not in self.record:
            return []
        if "cases" not in self.record:
            raise ValueError("the answer has no cases; solve without `only`")
        read = matrices_for(self.record, self._origin).expression
        return [
            Case(list(map(read, each["where"])), each["diagonalizable"], each["eigenvalues"])
            for each in self.record["cases"]
        ]

    def _asked(self, key: str, word: str) -> Any:
        if key not in self.record:
            keyword = "function='sqrt(x)'" if word == "function" else f"with_={word!r}"
            raise ValueError(f"the answer has no {key}; solve with {keyword}")
        return self.record[key]

    def _as_rows(self, entries: list[Any]) -> list[list[str]]:
        """A product with a vector is a row or a column."""
        if not entries or isinstance(entries[0], list):
            return entries
        return [entries] if "row_vector" in self.record else [[each] for each in entries]

    def _matrix(self, key: str, word: str, **values: Any) -> Any:
        rows = self._as_rows(self._asked(key, word))
        matrices = matrices_for(self.record, self._origin)
        given = {name: matrices.variable(name) if value is None else value for name, value in values.items()}
        return matrices.matrix(rows, key == "function" and "decimals" not in self.record, **given)

    @property
    def stability(self) -> dict[str, Any]:
        """Under "continuous" and "discrete": "asymptotic", "marginal" or "unstable"; and the growth in each."""
        return dict(self._asked("stability", "stability"))

    @property
    def multiplicative_order(self) -> int | None:
        """The least k > 0 with A^k = I, or None if there is none."""
        digits = self._asked("multiplicative_order", "order")
        return None if digits is None else integer_of(digits)

    @property
    def centralizer_dimension(self) -> int:
        return int(self._asked("centralizer_dimension", "centralizer"))

    def limit(self, of: Literal["power", "mean", "exp"] = "power") -> Any:
        """That of A^k, of the mean of the first k powers, or of exp(A t). None if there is none."""
        limits = self._asked("limit", "limit")
        if of not in limits:
            raise ValueError(f"a limit is of 'power', 'mean' or 'exp', not of {of!r}")
        entries = limits[of]
        return None if entries is None else matrices_for(self.record, self._origin).matrix(self._as_rows(entries))

    def function(self) -> Any:
        """f(A), for the `function` that was asked for."""
        return self._matrix("function", "function")

    def parts(self) -> tuple[Any, Any]:
        """The semisimple S and the nilpotent N, with A = S + N and S N = N S."""
        return self._matrix("semisimple", "parts"), self._matrix("nilpotent", "parts")

    def drazin(self) -> Any:
        return self._matrix("drazin", "drazin")

    def form(self) -> tuple[Any, Any]:
        """P and J, with A P = P J, if a form was asked for."""
        return self._matrix("transform", "form"), self._matrix("form", "form")

    def exp(self, t: Any = None) -> Any:
        """exp(A t), if it was asked for. Without `t`, it is in a symbol of that name, or at its `at`."""
        if "at" in self.record:
            if t is not None:
                raise ValueError(f"the answer has only exp at t = {self.record['at']}")
            return self._matrix("exp", "exp")
        return self._matrix("exp", "exp", t=t)

    def power(self, k: Any = None, *, timeout: float | None = None) -> Any:
        """A^k for k from 0, if it was asked for. Without `k`, it is in a symbol of that name, or at its `at`."""
        count = exponent_of(k)
        if "at" in self.record:
            if k is not None and (count is None or digits_of(count) != self.record["at"]):
                raise ValueError(f"the answer has only the power at k = {self.record['at']}")
            return self._matrix("power", "power")
        if count is not None and count < 0:
            raise ValueError(f"the closed form is for k from 0; jordan.power(A, {count}) gives that power")
        is_plain = any(key in self.record for key in ("vector", "row_vector", "decimals", "parameters"))
        if count is None or count <= LARGEST_PLAIN_EXPONENT or is_plain:
            return self._matrix("power", "power", k=k)
        flags = {"field": self.field, "with": "power", "at": digits_of(count), "timeout": timeout}
        _, line = _worker.call("solve", ([_inputs.input_of(self.power(1), "matrix")],), options_of(flags))
        outcome = outcome_of(line.decode(), self._origin)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome.power()

    def _render(self, view: int, **flags: Any) -> str:
        return str(_worker.call("render", (self._json, view), options_of(flags)))

    def latex(self) -> str:
        """The report for a paper. It needs the packages amsmath and longtable."""
        return self._render(_LATEX)

    def picture(self, *, timeout: float | None = None) -> Picture:
        """The spectrum in the complex plane, with the blocks of the defective eigenvalues."""
        return Picture(self._render(_SVG, timeout=timeout))

    def _repr_latex_(self) -> str:
        return f"$$\\begin{{array}}{{l}}\n{self._render(_FORMULA)}\\end{{array}}$$"

    def __str__(self) -> str:
        return self._render(_TEXT).rstrip()

    def __repr__(self) -> str:
        def short(text: str) -> str:
            return text if len(text) <= 60 else f"{text[:40]} ... {text[-15:]}"

        parts = [f"{short(each.polynomial)}: {short(str(each.blocks))}" for each in self.factors[:6]]
        return (
            f"<Answer of order {self.order} over {self.field}: {'; '.join(parts + ['...'] * (len(self.factors) > 6))}>"
        )

    def _mathematics(self) -> dict[str, Any]:
        incidental = ("id", "graph6", "read_as", "warnings", "seconds", "timings")
        return {key: value for key, value in self.record.items() if key not in incidental}

    def __eq__(self, other: object) -> bool:
        """Whatever the names of the matrices, and the time that they took."""
        return self._mathematics() == other._mathematics() if isinstance(other, Answer) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple((each.polynomial, *each.blocks) for each in self.factors))

    def __reduce__(self) -> tuple[type[Answer], tuple[str, Any]]:
        return Answer, (self._json, self._origin)


def exponent_of(k: Any) -> int | None:
    """None for a symbol, or for infinity."""
    try:
        count = int(k)
    except (TypeError, OverflowError):
        count = None
    if k == -math.inf if count is None else count != k:
        raise ValueError(f"k must be a whole number, or a symbol, not {k}")
    return count


@dataclass(frozen=True)
class Similarity:
    """Whether two matrices are similar. It is true if they are."""

    record: dict[str, Any]
    """All that `jordan similar --json` prints."""
    _origin: Any = None

    @property
    def similar(self) -> bool:
        return bool(self.record["similar"])

    @property
    def transform(self) -> Any:
        """An invertible P with A P = P B, or None."""
        rows = self.record.get("transform")
        return None if rows is None else matrices_for(self.record, self._origin).matrix(rows)

    @property
    def difference(self) -> dict[str, Any] | None:
        """The first factor whose blocks differ, or the two orders; or None."""
        return self.record.get("difference")

    def __bool__(self) -> bool:
        return self.similar

    def __repr__(self) -> str:
        return "<Similarity: similar>" if self else f"<Similarity: not similar, by {self.difference}>"


# A quote within a string has an escape before it, so these can only be keys.
_WARNINGS, _ERROR = ',"warnings":', ',"status":"error"'


def are_plain_answers(records: str) -> bool:
    return _WARNINGS not in records and _ERROR not in records


def outcome_of(record: str, origin: Any, is_quiet: bool = False) -> Answer | Exception:
    answer = Answer(record, origin)
    if _WARNINGS in record and not is_quiet:
        warn(answer.record["warnings"])
    if _ERROR in record:
        return _worker.error_of(answer.record["error"]["kind"], answer.record["error"]["message"])
    return answer
