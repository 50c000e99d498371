"""The interpreter goes on, whatever happens to a job."""

import concurrent.futures
import multiprocessing
import os
import pathlib
import signal
import subprocess
import sys
import threading
import time

import pytest

import jordan

# Proving this prime is one call of FLINT, which takes minutes.
UNINTERRUPTIBLE = {"field": "GF(10^1999+7321)"}


def blocks(n):
    return jordan.solve([[int(j == i + 1) for j in range(n)] for i in range(n)]).factors[0].blocks


def children_of(pid):
    return [
        int(word)
        for task in pathlib.Path(f"/proc/{pid}/task").iterdir()
        for word in (task / "children").read_text().split()
    ]


def is_running(pid):
    try:
        tasks = pathlib.Path(f"/proc/{pid}/task").iterdir()
        return any((task / "stat").read_text().rpartition(") ")[2][0] != "Z" for task in tasks)
    except OSError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_timeout_ends_any_job(slow):
    for matrix, flags in ((slow, {}), ([[1]], UNINTERRUPTIBLE)):
        with pytest.raises(TimeoutError):
            jordan.solve(matrix, timeout=0.2, **flags)
    assert blocks(3) == [3]


def test_a_job_that_times_out_has_saved_its_work(slow, tmp_path, monkeypatch):
    assert blocks(3) == [3]
    monkeypatch.chdir(tmp_path)
    for timeout in (0.5, 2, 8):
        with pytest.raises(TimeoutError) as caught:
            jordan.solve(slow, timeout=timeout, checkpoint="saved", checkpoint_every=100)
        if list(tmp_path.glob("saved/*/*.work")):
            break
    assert f"the work saved in {tmp_path}/saved" in str(caught.value)


def test_ctrl_c_ends_a_job_and_other_threads_run_meanwhile(slow):
    for call in (lambda: jordan.solve([[1]], **UNINTERRUPTIBLE), lambda: list(jordan.solve_many([slow, slow]))):
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        with pytest.raises(KeyboardInterrupt):
            call()
    assert blocks(3) == [3]


def test_a_job_too_large_for_memory_raises():
    large = "%%MatrixMarket matrix coordinate integer general\n30000 30000 1\n1 2 1\n"
    for flags in (
        {"with_": "exp"},
        {"with_": "form", "field": "GF(7)"},
        {"charpoly": "(x + 10^10)^9000", "max_bytes": "100G"},
    ):
        with pytest.raises(MemoryError):
            jordan.solve(large, memory_limit="50M", **flags)
    outcomes = list(jordan.solve_many([[[1]], large, [[2]]], with_="exp", memory_limit="50M", return_errors=True))
    assert [type(each) for each in outcomes] == [jordan.Answer, MemoryError, jordan.Answer]


def test_a_worker_that_was_killed_while_idle_is_replaced():
    blocks(1)
    for pid in children_of(os.getpid()):
        if b"_serve.py" in pathlib.Path(f"/proc/{pid}/cmdline").read_bytes():
            os.kill(pid, signal.SIGKILL)
            os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
    assert blocks(2) == [2]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn", "threads"])
def test_many_callers(method):
    unfinished = jordan.solve_many([[n]] for n in range(100))
    next(unfinished)
    pool = (
        concurrent.futures.ThreadPoolExecutor(3) if method == "threads" else multiprocessing.get_context(method).Pool(2)
    )
    with pool:
        assert list(pool.map(blocks, range(1, 60))) == [[n] for n in range(1, 60)]
    assert len(list(unfinished)) == 99


def test_a_busy_worker_ends_with_its_interpreter():
    with subprocess.Popen([sys.executable, "-c", f"import jordan; jordan.solve([[1]], **{UNINTERRUPTIBLE})"]) as parent:
        wait_until(lambda: children_of(parent.pid))
        (worker,) = children_of(parent.pid)
        time.sleep(0.3)
        parent.kill()
    wait_until(lambda: not is_running(worker))


def test_a_worker_whose_end_was_interrupted_is_ended_by_the_next_call(slow, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(jordan._worker._Worker, "receive", interrupt)
        patch.setattr(jordan._worker._Worker, "end", interrupt)
        jordan.solve(slow)
    (left,) = (worker._pid for worker in jordan._worker._living if worker not in jordan._worker._idle)
    jordan.solve([[1]])
    with pytest.raises(ChildProcessError):
        os.waitpid(left, os.WNOHANG)
