"""Worker processes, in which the library runs.

FLINT cannot be interrupted, and aborts when memory runs out; oneTBB does not survive a fork; and other packages bring
a FLINT of their own. So the interpreter loads none of it, and waits for a process that it can kill.
"""

from __future__ import annotations

import atexit
import contextlib
import marshal
import os
import re
import select
import signal
import sys
import tempfile
import time
import weakref
from collections.abc import Callable, Generator
from typing import Any

from ._options import Options

_MOST_IDLE = 8
# The library ends most jobs by itself, with a better message.
_GRACE_SECONDS = 0.75
# After a longer call a new start costs little, and gives the memory back.
_SECONDS_TO_KEEP = 2.0
_SCRIPT = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_serve.py")


class Lost(Exception):
    """The worker has died or was killed. Its argument is the error for a job that it held alone."""


def error_of(kind: str, message: str) -> Exception:
    """For the `error.kind` of a record."""
    types = {"input": ValueError, "limit": ValueError, "timeout": TimeoutError, "memory": MemoryError}
    error: Exception = types.get(kind, RuntimeError)(message)
    return error


class _Worker:
    def __init__(self) -> None:
        self._owner = os.getpid()
        self._pid = 0
        # Gives the call that it serves.
        self.caller: Callable[[], Any] | None = None
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        calls, self._calls = os.pipe()
        self._replies, replies = os.pipe()
        _living.add(self)
        streams = [
            (os.POSIX_SPAWN_DUP2, each, place) for place, each in enumerate((calls, replies, self._log.fileno()))
        ]
        words = [sys.executable, "-S", _SCRIPT, str(self._owner)]
        try:
            # In a session of its own, which Ctrl-C does not reach.
            self._pid = os.posix_spawn(words[0], words, os.environ, file_actions=streams, setsid=True)
        except BaseException:
            self.let_go()
            raise
        finally:
            os.close(calls)
            os.close(replies)
        self._poll = select.poll()
        self._poll.register(self._replies, select.POLLIN)

    def is_ready(self) -> bool:
        """An idle worker says nothing, unless it has died."""
        return not self._poll.poll(0)

    def send(self, message: Any) -> None:
        data = marshal.dumps(message)
        rest = memoryview(len(data).to_bytes(8, "little") + data)
        # If it has died, the reply will say why.
        with contextlib.suppress(BrokenPipeError):
            while rest:
                rest = rest[os.write(self._calls, rest) :]

    def receive(self, timeout: float | None) -> Any:
        if not self._poll.poll(None if timeout is None else min(1000 * (timeout + _GRACE_SECONDS), 2**31 - 1)):
            raise Lost(TimeoutError(f"the job ran past its time limit of {timeout:g} s"))
        return marshal.loads(self._read(int.from_bytes(self._read(8), "little")))

    def _read(self, count: int) -> bytearray:
        data = bytearray(count)
        rest = memoryview(data)
        while rest:
            if not (length := os.readv(self._replies, [rest])):
                raise Lost(self._cause_of_death())
            rest = rest[length:]
        return data

    def _cause_of_death(self) -> Exception:
        status = self._wait()
        self._log.seek(0)
        last_words = self._log.read().decode(errors="replace").strip()[-1000:]
        if status == -signal.SIGKILL or re.search("alloc|memory|pthread_create|temporarily", last_words, re.I):
            return MemoryError("there is not enough memory for the job")
        return RuntimeError(f"the worker process ended with status {status}: {last_words}")

    def _wait(self) -> int:
        status = 0
        with contextlib.suppress(ChildProcessError):
            status = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        self._pid = 0
        return status

    def end(self) -> None:
        """It may be interrupted anywhere, and called again."""
        with contextlib.suppress(ChildProcessError, ProcessLookupError):
            if self._owner == os.getpid() and self._pid and os.waitpid(self._pid, os.WNOHANG)[0] == 0:
                os.kill(self._pid, signal.SIGKILL)
                self._wait()
        self._pid = 0
        self.let_go()

    def is_abandoned(self) -> bool:
        """As after a second Ctrl-C, which came while the first was ending it."""
        if (caller := self.caller) is None:
            return False
        call = caller()
        return (call is None or call.gi_frame is None) and self.caller is caller

    def let_go(self) -> None:
        with contextlib.suppress(KeyError):
            _living.remove(self)
            os.close(self._calls)
            os.close(self._replies)
            self._log.close()


_living: set[_Worker] = set()
_idle: list[_Worker] = []


def _leave_workers_to_parent() -> None:
    _idle.clear()
    for worker in list(_living):
        worker.let_go()


@atexit.register
def _end_idle_workers() -> None:
    while _idle:
        _idle.pop().end()


os.register_at_fork(after_in_child=_leave_workers_to_parent)


def _take_worker() -> _Worker:
    for worker in list(_living):
        if worker.is_abandoned():
            worker.end()
    while True:
        try:
            worker = _idle.pop()
        except IndexError:
            return _Worker()
        if worker.is_ready():
            return worker
        worker.end()


def replies(name: str, arguments: tuple[Any, ...], options: Options) -> Generator[Any, None, None]:
    """Calls a function of `_core`. Yields each group of records as it comes, or else the value."""
    callers: list[Callable[[], Any]] = []
    call = _replies(name, arguments, options, callers)
    callers.append(weakref.ref(call))
    return call


def _replies(
    name: str, arguments: tuple[Any, ...], options: Options, callers: list[Callable[[], Any]]
) -> Generator[Any, None, None]:
    worker = _take_worker()
    worker.caller = callers[0]
    start = time.monotonic()
    is_idle = False
    try:
        worker.send((name, (*arguments, (options.flags, options.threads)), options.memory_limit))
        while (message := worker.receive(options.timeout))[0] == "records":
            yield message[1:]
        is_idle = True
    finally:
        if is_idle and len(_idle) < _MOST_IDLE and time.monotonic() - start < _SECONDS_TO_KEEP:
            worker.caller = None
            _idle.append(worker)
        else:
            worker.end()
    if message[0] == "error":
        raise error_of(message[1], message[2].decode(errors="replace"))
    if message[1] is not None:
        yield message[1]


def call(name: str, arguments: tuple[Any, ...], options: Options) -> Any:
    """For a function with one reply."""
    try:
        (reply,) = replies(name, arguments, options)
    except Lost as lost:
        raise lost.args[0] from None
    return reply
