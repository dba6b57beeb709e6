"""A scheduler and workers of the test's own, on loopback, that run other code or go away."""

import os
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from simulate import InputError
from simulate.compiled import sources
from simulate.monte_carlo import cluster
from simulate.monte_carlo.cluster import Cluster
from tests.facts import refused

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

JOB = "import time\n\ndef nap(seconds, item, checkpoint):\n    time.sleep(seconds)\n    return 2 * item\n"
# More than any test waits for
LONG_STUDY = (0.05, range(400))


@pytest.fixture
def nap(tmp_path, monkeypatch):
    (tmp_path / "cluster_job.py").write_text(JOB)
    monkeypatch.syspath_prepend(tmp_path)
    return __import__("cluster_job").nap


@pytest.fixture
def local(tmp_path, monkeypatch):
    """A scheduler in this process, with one worker."""
    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 2.0)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    local = distributed.LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options)
    yield local
    # Or it would call a scheduler that a test has closed for half a minute
    with dask.config.set({"distributed.comm.timeouts.connect": "0.5s"}), suppress(OSError):
        local.close()


@pytest.fixture
def join(local, tmp_path):
    """Start a worker process whose install is in the test's folder, and wait for it."""
    started = []

    def join():
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address, "--host", "127.0.0.1"]
        flags = ["--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--nthreads", "1"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        before = len(local.scheduler.workers)
        started.append(subprocess.Popen(command + flags, cwd=tmp_path, env=os.environ | {"PYTHONPATH": ""}, **quiet))
        while len(local.scheduler.workers) == before:
            assert started[-1].poll() is None
            time.sleep(0.05)

    yield join
    for process in started:
        process.kill()
        process.wait()


def install(folder, change):
    for file, content in sources._SOURCES.items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_bytes(change(file, content))


def test_a_late_worker_with_one_changed_file_is_refused(local, join, nap, tmp_path):
    install(tmp_path, lambda file, content: content + b"CHANGED = 1\n" * file.endswith("curves.py"))
    with Cluster(local.scheduler_address) as workers:
        assert workers.map(nap, 0, range(5)) == [0, 2, 4, 6, 8]
        join()
        with refused("cluster.other-code", InputError) as raised:
            workers.map(nap, *LONG_STUDY)
    assert raised.value.cause.values["address"].startswith("tcp://127")


def test_a_worker_from_before_the_check_is_refused_at_the_start(local, join, tmp_path):
    (tmp_path / "simulate").mkdir()
    (tmp_path / "simulate" / "__init__.py").touch()
    join()
    with refused("cluster.other-code", InputError):
        Cluster(local.scheduler_address)


def test_line_endings_make_no_difference(local, join, nap, tmp_path):
    install(tmp_path, lambda _, content: content.replace(b"\n", b"\r\n"))
    join()
    local.sync(local.workers[0].close)
    with Cluster(local.scheduler_address) as workers:
        assert workers.map(nap, 0, range(3)) == [0, 2, 4]


@pytest.mark.parametrize(
    ("lost", "id", "values"),
    [("worker", "cluster.no-worker", {"seconds": 2}), ("scheduler", "cluster.scheduler-lost", {})],
)
def test_a_loss_ends_the_wait_with_one_line(local, nap, lost, id, values):
    victims = [local.workers[0] if lost == "worker" else local.scheduler]

    def progress(done, total):
        if done and victims:
            local.loop.add_callback(victims.pop().close)

    with Cluster(local.scheduler_address, progress) as workers, refused(id, InputError, **values) as caught:
        workers.map(nap, *LONG_STUDY)
    assert "\n" not in str(caught.value)
