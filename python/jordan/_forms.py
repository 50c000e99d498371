"""The Jordan form with exact eigenvalues, put together from the roots and the chains of a record."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ._answers import matrices_for


@dataclass
class _Block:
    eigenvalue: Any
    size: int
    columns: list[list[Any]]


def _blocks_of(record: Mapping[str, Any], matrices: Any) -> Iterator[_Block]:
    """Up to degree 2, and without parameters, the columns are those of the complex form. Else they are the chains."""
    columns = iter(zip(*record.get("transform", ()), strict=True))
    for factor in record["factors"]:
        is_written = factor["degree"] <= 2 and "parameters" not in record
        for root in (
            [matrices.number(each["exact"]) for each in factor["roots"]] if is_written else matrices.roots(factor)
        ):
            for place, size in enumerate(factor["blocks"]):
                written = [next(columns) for _ in range(size)] if "transform" in record else []
                if is_written or "chains" not in factor:
                    yield _Block(root, size, [[matrices.number(text) for text in each] for each in written])
                else:
                    chain = factor["chains"][place]
                    yield _Block(root, size, [[matrices.number(text, a=root) for text in each] for each in chain])


def exact_form(record: Mapping[str, Any], origin: Any) -> tuple[Any, Any]:
    """P, or None if the record has no vectors, and J."""
    matrices = matrices_for(record, origin)
    blocks = sorted(_blocks_of(record, matrices), key=lambda block: matrices.sort_key(block.eigenvalue))
    form: list[list[Any]] = []
    for block in blocks:
        for step in range(block.size):
            column: list[Any] = [0] * record["n"]
            column[len(form)] = block.eigenvalue
            if step > 0:
                column[len(form) - 1] = 1
            form.append(column)
    columns = [column for block in blocks for column in block.columns]
    return matrices.of_columns(columns) if "transform" in record or columns else None, matrices.of_columns(form)
