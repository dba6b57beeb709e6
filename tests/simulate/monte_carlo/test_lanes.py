"""Worker processes: that they take work, and that the run survives whatever becomes of them."""

import os
import subprocess
import sys
import textwrap
import time

import psutil
import pytest

from simulate.monte_carlo import lanes
from simulate.monte_carlo.workers import Workers

# Ends a test that would otherwise hang
PATIENCE_SECONDS = 120
TASKS = """
    import os, time
    from pathlib import Path

    def work(shared, item, checkpoint):
        '''Waits, from the fifth item on, until a process has taken one. There it then meets its fate.'''
        home, mark, fate = shared
        if os.getpid() != home:
            Path(mark).touch()
            print("noise")
            if fate == "dies":
                os._exit(1)
            if fate == "raises":
                raise RuntimeError
            while fate == "endless":
                checkpoint()
                time.sleep(0.01)
        while item > 3 and fate != "alone" and (fate == "endless" or not Path(mark).exists()):
            checkpoint()
            time.sleep(0.01)
        time.sleep(0.01)
        return item, os.getpid()
"""


@pytest.fixture
def work(tmp_path, monkeypatch):
    """A task from a module that only this process's search path leads to, and a pool that starts processes early."""
    (tmp_path / "lane_tasks.py").write_text(textwrap.dedent(TASKS))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(lanes, "SECONDS_WORTH_A_PROCESS", 1e-12)
    monkeypatch.setattr(lanes, "usable_cores", lambda: 2)
    monkeypatch.setattr(lanes.time, "thread_time", time.perf_counter)
    return __import__("lane_tasks").work


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(("fate", "processes"), [("works", 2), ("raises", 1), ("dies", 1)])
def test_every_answer_comes_in_order_whatever_becomes_of_a_process(work, tmp_path, fate, processes):
    children_before = set(psutil.Process().children())
    with Workers(2) as workers:
        answers = workers.map(work, (os.getpid(), tmp_path / "mark", fate), range(20))
    assert (tmp_path / "mark").exists()
    assert [item for item, _ in answers] == list(range(20))
    assert len({pid for _, pid in answers}) == processes
    assert set(psutil.Process().children()) <= children_before


def test_threads_do_the_work_where_python_is_part_of_another_program(work, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "drawing-program"))
    with Workers(2) as workers:
        answers = workers.map(work, (os.getpid(), tmp_path / "mark", "alone"), range(20))
    assert answers == [(item, os.getpid()) for item in range(20)]


@pytest.mark.skipif(os.name == "nt", reason="Ctrl-C cannot be sent to one process on Windows")
@pytest.mark.parametrize("signal_number", [2, 9])
def test_a_script_without_a_main_guard_runs_once_and_leaves_no_process_when_stopped(work, tmp_path, signal_number):
    script = """
        import os, signal, lane_tasks
        from simulate.monte_carlo import lanes, workers
        # Tests that were started in the background inherit a Ctrl-C that is ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        print("started", flush=True)
        lanes.SECONDS_WORTH_A_PROCESS = 1e-12
        lanes.usable_cores = lambda: 2
        with workers.Workers(2) as pool:
            pool.map(lane_tasks.work, (os.getpid(), "mark", "endless"), range(20))
    """
    (tmp_path / "script.py").write_text(textwrap.dedent(script))
    deadline = time.monotonic() + PATIENCE_SECONDS
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with psutil.Popen([sys.executable, "script.py"], cwd=tmp_path, text=True, **pipes) as run:
        try:
            while not (tmp_path / "mark").exists():
                assert run.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.02)
            (worker,) = run.children()
            run.send_signal(signal_number)
            assert run.communicate(timeout=PATIENCE_SECONDS)[0] == "started\n"
        finally:
            if run.poll() is None:
                run.kill()
    while not is_gone(worker):
        assert time.monotonic() < deadline
        time.sleep(0.02)
