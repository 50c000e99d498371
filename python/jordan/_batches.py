"""Many matrices, in order. They go to the worker in chunks, which grow while they take little time."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from . import _inputs, _worker
from ._answers import Answer, are_plain_answers, outcome_of
from ._options import Options
from ._origins import origin_of_input

_FIRST_CHUNK = 8
_LARGEST_CHUNK = 2**15
_BYTES_OF_A_CHUNK = 2**25
_SECONDS_OF_A_CHUNK = 0.25

Outcome = Answer | Exception


def solve_one(given: _inputs.Input, origin: Any, options: Options, is_repeat: bool = False) -> Outcome:
    """A repeat of a job does not warn again."""
    try:
        _, line = _worker.call("solve", ([given],), options)
    except (TimeoutError, MemoryError, RuntimeError) as error:
        return error
    return outcome_of(line.decode(), origin, is_repeat)


def _groups(name: str, arguments: tuple[Any, ...], count: int, options: Options) -> Iterator[list[str]]:
    """The records of a call, in order. Those that were lost with the worker are empty."""
    records = [""] * (count + 1)
    given = 0
    with contextlib.suppress(_worker.Lost), contextlib.closing(_worker.replies(name, arguments, options)) as replies:
        for indices, lines in replies:
            texts = lines.decode().split("\n")
            if indices[-1] - indices[0] + 1 == len(indices):
                records[indices[0] : indices[-1] + 1] = texts
            else:
                for index, text in zip(indices, texts, strict=True):
                    records[index] = text
            # The last group waits for the end of the call, so that a caller who stops there spares the worker.
            if given < (end := records.index("", given)) < count:
                yield records[given:end]
                given = end
    yield records[given:count]


@dataclass(slots=True)
class _Job:
    given: _inputs.Input | Exception
    origin: Any = None


def _solve_job(job: _Job, options: Options) -> Outcome:
    return job.given if isinstance(job.given, Exception) else solve_one(job.given, job.origin, options)


def _solve_jobs(jobs: list[_Job], options: Options) -> Iterator[Outcome]:
    """A job that was lost with the worker runs again alone, so that only the one at fault fails."""
    inputs = [job.given for job in jobs if not isinstance(job.given, Exception)]
    records = (record for group in _groups("solve", (inputs,), len(inputs), options) for record in group)
    for job in jobs:
        record = "" if isinstance(job.given, Exception) else next(records)
        yield outcome_of(record, job.origin) if record else _solve_job(job, options)


def _next_size(size: int, start: float) -> int:
    return (
        min(4 * size, _LARGEST_CHUNK)
        if time.monotonic() - start < _SECONDS_OF_A_CHUNK
        else max(size // 2, _FIRST_CHUNK)
    )


def _in_chunks(source: Iterator[_Job], options: Options) -> Iterator[Outcome]:
    size = _FIRST_CHUNK
    while True:
        start = time.monotonic()
        jobs: list[_Job] = []
        room = _BYTES_OF_A_CHUNK
        try:
            for job in source:
                jobs.append(job)
                room -= 0 if isinstance(job.given, Exception) else len(job.given[2])
                if len(jobs) == size or room <= 0 or time.monotonic() - start > _SECONDS_OF_A_CHUNK:
                    break
        except Exception:
            # The caller's iterator has failed, but what it gave before is not lost.
            yield from _solve_jobs(jobs, options)
            raise
        if not jobs:
            return
        yield from _solve_jobs(jobs, options)
        size = _next_size(size, start)


def _job_of(matrix: Any, number: int, options: Options) -> _Job:
    try:
        given = _inputs.input_of(matrix, f"matrix {number}", options.flag("weights"))
        return _Job(given, origin_of_input(matrix, given[2]))
    except ValueError as error:
        return _Job(type(error)(f"matrix {number}: {error}"))


def _as_integers(stack: Any) -> Any:
    """In 1 byte or 8; or None, unless the engine would read each entry as that integer, without a warning."""
    numpy = sys.modules["numpy"]
    most = 2 ** (numpy.finfo(stack.dtype).nmant + 1) if stack.dtype.kind == "f" else 2**63 - 1
    low, high = stack.min().item(), stack.max().item()
    if not -most <= low <= high <= most:
        return None
    integers = stack.astype(numpy.int8 if low >= -128 and high <= 127 else numpy.int64)
    return integers if stack.dtype.kind != "f" or (integers == stack).all() else None


def _of_stack(stack: Any, options: Options) -> Iterator[Outcome]:
    """No matrix of integers becomes an object of Python on its way in."""
    first, size = 0, _FIRST_CHUNK
    while first < len(stack):
        start = time.monotonic()
        chunk = stack[first : first + max(1, min(size, _BYTES_OF_A_CHUNK // (8 * stack[0].size)))]
        if (integers := _as_integers(chunk)) is None:
            yield from _solve_jobs([_job_of(each, first + i, options) for i, each in enumerate(chunk)], options)
            first += len(chunk)
        else:
            arguments = (integers.tobytes(), integers.itemsize, stack.shape[1], first)
            for group in _groups("solve_stack", arguments, len(chunk), options):
                if all(group) and are_plain_answers("".join(group)):
                    yield from map(Answer, group)
                else:
                    for number, record in enumerate(group, first):
                        yield (
                            outcome_of(record, None)
                            if record
                            else _solve_job(_job_of(stack[number], number, options), options)
                        )
                first += len(group)
        size = _next_size(size, start)


def _is_plain_stack(matrices: Any) -> bool:
    # A subclass may carry a mask, or a field.
    numpy: Any = sys.modules.get("numpy")
    if numpy is None or type(matrices) not in (numpy.ndarray, numpy.memmap) or matrices.ndim != 3:
        return False
    return bool(matrices.dtype.kind in "biuf" and matrices.itemsize <= 8 and matrices.shape[1] == matrices.shape[2] > 0)


def outcomes_of(matrices: Iterable[Any] | Any, options: Options) -> Iterator[Outcome]:
    if _is_plain_stack(matrices):
        return _of_stack(matrices, options)
    if _inputs.holds_several(matrices):
        parts = _worker.call("split", (_inputs.input_of(matrices, "matrix"),), options)
        return _in_chunks(map(_Job, parts), options)
    return _in_chunks((_job_of(matrix, number, options) for number, matrix in enumerate(matrices)), options)
