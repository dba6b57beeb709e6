import copy

import pytest
import tomli_w

import scenarios

SMALL = {
    "climate": {"site": "tokyo"},
    "member_temperature": {"model": "factor", "factor": 1.7},
    "member": {"type": "axial", "stiffness_ratio": 0.3, "adhesive": {"glass_transition_c": 85}},
    "detail": {"curve": "JSSC:G", "rule": "modified-miner"},
    "loads": [{"type": "pulses", "stress_in": "bare", "per_day": 110, "stress_range_mpa": 65}],
    "monte_carlo": {"lives": 4, "years": 5, "seed": 1},
}


@pytest.fixture
def scenario_file(tmp_path):
    """Writes a small scenario. A keyword replaces that table, and None removes it."""

    def write(name="small.toml", **tables):
        merged = {key: value for key, value in (copy.deepcopy(SMALL) | tables).items() if value is not None}
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(tomli_w.dumps(merged), encoding="utf-8")
        return path

    return write


@pytest.fixture
def run_small(scenario_file):
    """Runs the small scenario with dotted keys changed, or with tables replaced."""
    return lambda values=None, **tables: scenarios.run(scenarios.load(scenario_file(**tables), values))


@pytest.fixture(scope="session")
def numbers():
    """Everything that a result computed, without when and where it ran."""
    return lambda result: {key: value for key, value in result.to_json_dict().items() if key != "provenance"}
