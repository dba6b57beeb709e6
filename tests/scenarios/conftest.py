import copy
import json
import sys
from dataclasses import dataclass

import pytest
import tomli_w

import scenarios
from scenarios.cli import main

SMALL = {
    "climate": {"site": "tokyo"},
    "member_temperature": {"model": "factor", "factor": 1.7},
    "member": {"type": "axial", "stiffness_ratio": 0.3, "adhesive": {"glass_transition_c": 85}},
    "detail": {"curve": "JSSC:G", "rule": "modified-miner"},
    "loads": [{"type": "pulses", "stress_in": "bare", "per_day": 110, "stress_range_mpa": 65}],
    "monte_carlo": {"lives": 4, "years": 5, "seed": 1},
}


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)

    @property
    def refusal(self):
        assert (self.status, self.out) == (2, "")
        (line,) = self.err.splitlines()
        return line


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["thermofatigue", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return Finished(ended.value.code or 0, *capsys.readouterr())

    return run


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
