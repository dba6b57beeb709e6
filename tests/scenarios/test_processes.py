"""Runs on threads and on a cluster, and runs that are stopped."""

import os
import signal
import subprocess
import sys
import threading
import time

import pytest

import reports
import scenarios
from scenarios import ScenarioError

UNCERTAIN = {"loads.0.scale": {"distribution": "lognormal", "mean": 1, "cov": 0.1}}
SWEEP = {"member.stiffness_ratio": [0.1, 0.2, 0.3, 0.4, 0.5, 0.6]}
# Ends a test that would otherwise hang
PATIENCE_SECONDS = 120


def start(*arguments, cwd):
    command = [sys.executable, "-m", "scenarios", *map(str, arguments)]
    return subprocess.Popen(command, cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def wait_for_a_point(process, folder):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not any(folder.glob("points/*.point")):
        assert process.poll() is None, process.stderr.read()
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize("engine", ["events", "condensed"])
def test_one_thread_and_two_give_identical_numbers(scenario_file, numbers, engine):
    scenario = scenarios.load(scenario_file(uncertainty=UNCERTAIN), {"monte_carlo.engine": engine})
    one, two = (scenarios.run(scenario, workers=count) for count in (1, 2))
    assert numbers(one) == numbers(two)
    assert one.monte_carlo.every_life.identical(two.monte_carlo.every_life)
    other = scenarios.run(scenario.with_values({"monte_carlo.seed": 2}))
    assert other.monte_carlo.with_thermal != one.monte_carlo.with_thermal


def test_a_cluster_gives_identical_numbers_without_the_files_and_with_a_worker_killed(command, scenario_file, numbers):
    distributed = pytest.importorskip("distributed")
    path = scenario_file(climate={"file": "days.csv"}, uncertainty=UNCERTAIN, sweep=SWEEP)
    record = path.with_name("days.csv")
    command("climate", "generate", "--site", "naha", "--years", 3, "--seed", 1, "--out", record)
    scenario = scenarios.load(path, {"monte_carlo.lives": 16})
    expected = numbers(scenarios.run(scenario, workers=1))
    once = threading.Lock()
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": str(path.parent / "dask")}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        victim = next(iter(client.run(os.getpid).values()))

        def disturb(done, total):
            record.unlink(missing_ok=True)
            if 20 < done < total and once.acquire(blocking=False):
                os.kill(victim, getattr(signal, "SIGKILL", signal.SIGTERM))

        found = scenarios.run(scenario, scheduler=cluster.scheduler_address, progress=disturb)
        assert victim not in client.run(os.getpid).values()
    assert numbers(found) == expected


def test_an_inventory_goes_whole_to_a_cluster_and_resumes_from_what_it_finished(scenario_file, tmp_path, numbers):
    distributed = pytest.importorskip("distributed")
    (tmp_path / "members.csv").write_text("name,climate.site\na,naha\nb,kofu\nc,\n")
    scenario = scenarios.load(scenario_file(sweep={"file": "members.csv"}), {"monte_carlo.years": 1})
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": str(tmp_path / "dask")}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster,
        distributed.Client(cluster) as client,
        distributed.get_task_stream(client) as stream,
    ):
        found = scenarios.run(scenario, scheduler=cluster.scheduler_address, points_folder=tmp_path / "points")
    # Fewer tasks than the twelve lives
    assert 3 <= len(stream.data) < 12
    min((tmp_path / "points").iterdir()).unlink()
    lives = []
    resumed = scenarios.run(scenario, points_folder=tmp_path / "points", progress=lambda done, _: lives.append(done))
    assert (max(lives), numbers(resumed)) == (4, numbers(found))


def test_workers_and_a_scheduler_exclude_each_other(scenario_file):
    with pytest.raises(ScenarioError, match="either"):
        scenarios.run(scenarios.load(scenario_file()), workers=2, scheduler="tcp://127.0.0.1:1")


def test_a_killed_study_resumes_to_the_same_numbers(command, scenario_file, tmp_path, numbers):
    path, folder = scenario_file(sweep=SWEEP, monte_carlo={"lives": 16, "years": 50}), tmp_path / "out" / "small"
    with start("run", path, cwd=tmp_path) as process:
        wait_for_a_point(process, folder)
        process.kill()
    saved = {point: point.stat().st_mtime_ns for point in folder.glob("points/*.point")}
    assert 0 < len(saved) < 6
    assert command("run", path).status == 0
    assert saved == {point: point.stat().st_mtime_ns for point in saved}
    assert numbers(reports.load(folder)) == numbers(scenarios.run(scenarios.load(path)))


@pytest.mark.skipif(os.name == "nt", reason="Ctrl-C cannot be sent to one process on Windows")
def test_ctrl_c_stops_a_run_of_days(scenario_file, tmp_path):
    long = {"name": "long", "monte_carlo": {"lives": 1000, "years": 1000, "engine": "events"}, "loads.0.per_day": 1e5}
    path = scenario_file(sweep={"cases": [{"name": "short"}, long]})
    with start("run", path, cwd=tmp_path) as process:
        try:
            wait_for_a_point(process, tmp_path / "out" / "small")
            process.send_signal(signal.SIGINT)
            _, message = process.communicate(timeout=PATIENCE_SECONDS)
        finally:
            process.kill()
    assert (process.returncode, message.splitlines()[-1].split(".")[0]) == (130, "Stopped")
    assert not (tmp_path / "out/small/report.html").exists()
