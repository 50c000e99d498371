"""The worker process: it reads calls from standard input, and makes them on the library. It runs as a script."""

import contextlib
import importlib
import marshal
import os
import resource
import sys
import threading
import time
from typing import Any, BinaryIO


def end_with_parent(parent: int) -> None:
    """The kernel could tell us, but it would do so when the thread that started us ends."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def limit_memory(most_bytes: int, inherited: tuple[int, int]) -> None:
    """The stacks of the threads count as data too."""
    with open("/proc/self/statm") as statistics:
        used = int(statistics.read().split()[5]) * resource.getpagesize()
    limit = used + most_bytes + (16 + 5 * len(os.sched_getaffinity(0))) * 2**20
    soft, hard = inherited
    resource.setrlimit(resource.RLIMIT_DATA, (limit if soft == resource.RLIM_INFINITY else min(soft, limit), hard))


def serve(calls: BinaryIO, replies: BinaryIO) -> None:
    def reply(*message: Any) -> None:
        data = marshal.dumps(message)
        replies.write(len(data).to_bytes(8, "little"))
        replies.write(data)
        replies.flush()

    core = importlib.import_module("_core")
    inherited = resource.getrlimit(resource.RLIMIT_DATA)
    most_of_machine = os.sysconf("SC_PHYS_PAGES") * resource.getpagesize() * 9 // 10
    in_force = 0
    while header := calls.read(8):
        name, arguments, memory_limit = marshal.loads(calls.read(int.from_bytes(header, "little")))
        if in_force != (wanted := memory_limit or most_of_machine):
            limit_memory(in_force := wanted, inherited)
        if name.startswith("solve"):
            arguments += (lambda indices, lines: reply("records", indices, lines),)
        try:
            reply("done", getattr(core, name)(*arguments))
        except core.Error as error:
            reply("error", *error.args)


def main() -> None:
    sys.path.insert(0, os.path.dirname(__file__))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # If the kernel must kill, it should be us and not the notebook.
    with contextlib.suppress(OSError), open("/proc/self/oom_score_adj", "w") as score:
        score.write("1000")
    threading.Thread(target=end_with_parent, args=(int(sys.argv[1]),), daemon=True).start()
    replies = os.fdopen(os.dup(1), "wb")
    # FLINT prints its last words to standard output.
    os.dup2(2, 1)
    serve(sys.stdin.buffer, replies)


if __name__ == "__main__":
    main()
