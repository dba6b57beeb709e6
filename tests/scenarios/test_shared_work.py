"""What trials reuse of each other's work must not change their numbers."""

import numpy as np
import pytest

import scenarios
from scenarios.assessment.read_inputs import Preparer
from simulate.life.damage_history import curve_years
from simulate.life.families import Family
from simulate.life.simulation import Simulation
from simulate.monte_carlo import lanes, worker_process
from simulate.traffic.extremes import whole_life_extremes
from simulate.traffic.spectrum import yearly_cycles
from tests.facts import ids

LINE = {"spans_m": [20], "section_modulus_mm3": 4e7}
TRUCKS = {"type": "trucks", "vehicles": "Auxerre", "per_day": 500, "influence_line": LINE, "dynamic_factor": 1.1}
TRAINS = {"type": "trains", "trains": "EN1991:standard", "influence_line": LINE, "dynamic_factor": 1.1}
SIZES = {"distribution": "lognormal", "mean": 20, "cov": 0.3}
PULSES = {"type": "pulses", "stress_in": "bare", "per_day": 500, "stress_range_mpa": SIZES}
SHARING = {"loads": [PULSES], "detail.scatter_log10": 0.2, "monte_carlo.lives": 64, "monte_carlo.years": 20}
FACTOR = {"member_temperature": {"model": "factor", "factor": 1.5}}


def loaded_with(path, values):
    return Preparer().prepare(scenarios.load(path, values)).loaded


@pytest.mark.parametrize(
    ("load", "key", "value", "only_scales"),
    [
        (TRUCKS, "dynamic_factor", 1.4, True),
        (TRAINS, "dynamic_factor", 1.4, True),
        (PULSES, "stress_range_mpa.mean", 31, True),
        (PULSES | {"stress_range_mpa": 20}, "stress_range_mpa", 31, True),
        (PULSES, "stress_range_mpa.cov", 0.5, False),
        (PULSES | {"stress_range_mpa": SIZES | {"high": 40}}, "stress_range_mpa.mean", 31, False),
    ],
)
def test_a_draw_that_only_scales_a_load_keeps_its_source(scenario_file, load, key, value, only_scales):
    path = scenario_file()
    written = loaded_with(path, {"loads": [load]})
    drawn = written.with_numbers({f"loads.0.{key}": value})
    rebuilt = loaded_with(path, {"loads": [load], f"loads.0.{key}": value})
    assert (drawn.traffic[0].source is written.traffic[0].source) == only_scales
    figures = []
    for loaded in (drawn, rebuilt):
        damage = loaded.law.damage(yearly_cycles(loaded.traffic, loaded.response))
        figures.append((damage, whole_life_extremes(loaded.traffic, 100).highest_mpa))
    # A stock of trucks that is built again draws slightly other meetings.
    assert figures[0] == pytest.approx(figures[1], rel=1e-4)


def test_a_drawn_temperature_factor_gives_in_the_stock_s_weather_what_it_gives_in_its_own(scenario_file):
    written = loaded_with(scenario_file(), SHARING | FACTOR | {"detail.mean_stress": "JSSC"})
    models = [written.with_numbers({"member_temperature.factor": factor}).life_model for factor in (0.7, 1.9, 3)]
    dates = curve_years(100, is_steady=True)
    family = Family(Simulation(written.life_model, 1, 0, of_family=True))
    lives = family.lives([Simulation(model, 1, 5) for model in models], 100, dates)
    for model, life in zip(models, lives, strict=True):
        alone = Simulation(model, 1, 0, of_family=True).life(100, dates)
        np.testing.assert_allclose(life.history.damage, alone.history.damage, rtol=1e-8)


@pytest.fixture
def batches_in_processes(monkeypatch):
    """Makes a run start a worker process at once and wait for it, and lists the batches that it finished."""
    finished = []
    run = worker_process.WorkerProcess.run
    start = worker_process.WorkerProcess.__init__

    def run_and_list(self, *arguments):
        finished.append(run(self, *arguments))
        return finished[-1]

    def start_and_wait(self, module):
        start(self, module)
        is_ready = self.becomes_ready()
        self.becomes_ready = lambda: is_ready

    monkeypatch.setattr(worker_process.WorkerProcess, "run", run_and_list)
    monkeypatch.setattr(worker_process.WorkerProcess, "__init__", start_and_wait)
    monkeypatch.setattr(lanes, "SECONDS_WORTH_A_PROCESS", 1e-9)
    monkeypatch.setattr(lanes, "usable_cores", lambda: 2)
    return finished


@pytest.mark.parametrize(
    "uncertainty", [{}, {"member_temperature.factor": {"distribution": "uniform", "low": 1, "high": 2}}]
)
def test_families_give_identical_numbers_in_a_process(scenario_file, numbers, batches_in_processes, uncertainty):
    scenario = scenarios.load(scenario_file(uncertainty=uncertainty), SHARING | FACTOR)
    one, two = (scenarios.run(scenario, workers=count) for count in (1, 2))
    assert batches_in_processes
    assert "monte-carlo.shared-years" in ids(one.assumptions)
    assert numbers(one) == numbers(two)
    assert one.monte_carlo.every_life.identical(two.monte_carlo.every_life)


def test_an_inventory_gives_identical_numbers_in_a_process(scenario_file, tmp_path, numbers, batches_in_processes):
    rows = "".join(f"m{row},{1 + row / 10}\n" for row in range(8))
    (tmp_path / "members.csv").write_text("name,loads.0.scale\n" + rows)
    scenario = scenarios.load(scenario_file(sweep={"file": "members.csv"}), {"monte_carlo.years": 1})
    one, two = (scenarios.run(scenario, workers=count) for count in (1, 2))
    assert batches_in_processes
    assert numbers(one) == numbers(two)


def test_families_give_identical_numbers_on_a_cluster(scenario_file, tmp_path, numbers):
    distributed = pytest.importorskip("distributed")
    uncertainty = {"loads.0.scale": {"distribution": "lognormal", "mean": 1, "cov": 0.1}}
    scenario = scenarios.load(scenario_file(uncertainty=uncertainty), SHARING)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": str(tmp_path / "dask")}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster:
        found = scenarios.run(scenario, scheduler=cluster.scheduler_address)
    assert numbers(found) == numbers(scenarios.run(scenario, workers=1))
