"""The memory that `thermofatigue run` takes for a whole survey, with no gate. Exits with 1 if a target is missed.

The argument is the survey's length in hours, 72 if left out. The made-up files take 7 GB of the temporary folder.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import tomli_w
from measuring import Scoreboard, measured

HOURS = float(sys.argv[1]) if len(sys.argv) > 1 else 72
RATE_HZ = 100
ROWS_AT_A_TIME = 1_000_000


def cells(hundredths: np.ndarray, digits: int, end: str) -> np.ndarray:
    """Numbers with two decimals, as rows of characters of one width. Formatting each would take many minutes."""
    characters = np.empty((hundredths.size, digits + 3), np.uint8)
    characters[:, 0] = np.where(hundredths < 0, ord("-"), ord("+"))
    characters[:, -4] = ord(".")
    characters[:, -1] = ord(end)
    rest = np.abs(hundredths).astype(np.uint32)
    for place in [-2, -3, *range(-5, -digits - 3, -1)]:
        rest, digit = np.divmod(rest, 10)
        characters[:, place] = digit + ord("0")
    return characters


def make_survey(folder: Path, gauges: int, hours: float) -> Path:
    """Write a record with a vehicle every 10 s and noise, and return a scenario that has each gauge as a load."""
    rng = np.random.default_rng(1)
    names = [f"G{number}" for number in range(1, gauges + 1)]
    passage = np.sin(np.pi * np.arange(10 * RATE_HZ) / (10 * RATE_HZ)) ** 20
    row_count = round(hours * 3600 * RATE_HZ)
    with (folder / "survey.csv").open("wb") as file:
        file.write(",".join(["Time (s)", *(f"{name} (microstrain)" for name in names)]).encode() + b"\n")
        for first in range(0, row_count, ROWS_AT_A_TIME):
            rows = np.arange(first, min(first + ROWS_AT_A_TIME, row_count))
            vehicles = np.outer(rng.uniform(20, 250, ROWS_AT_A_TIME // passage.size), passage).ravel()[: rows.size]
            columns = [cells(rows, 9, ",")]
            for name in names:
                microstrain = vehicles + rng.standard_normal(rows.size)
                columns.append(cells(np.rint(100 * microstrain), 5, "\n" if name == names[-1] else ","))
            file.write(np.hstack(columns).tobytes())
    load = {"type": "history", "stress_in": "bare", "file": "survey.csv", "modulus_mpa": 200_000}
    tables = {
        "member": {"type": "plain"},
        "detail": {"curve": "JSSC:E"},
        "loads": [load | {"column": name} for name in names],
        "monte_carlo": {"lives": 8},
    }
    (folder / "survey.toml").write_text(tomli_w.dumps(tables), encoding="utf-8")
    return folder / "survey.toml"


def seconds_and_mb(gauges: int, hours: float) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as name:
        scenario = make_survey(Path(name), gauges, hours)
        return measured(["-m", "scenarios", "run", str(scenario), "--out", str(Path(name) / "results")])


board = Scoreboard()
# The first run compiles the kernels, which takes memory of its own.
seconds_and_mb(1, 2)
six_s, six_mb = seconds_and_mb(6, HOURS)
board.show(f"Six gauges for {HOURS:g} hours, MB", six_mb, f"{six_s:.0f} s", most=600)
long_s, long_mb = seconds_and_mb(1, 10 * HOURS)
board.show("One gauge ten times as long, times that", long_mb / six_mb, f"{long_mb:.0f} MB, {long_s:.0f} s", most=1.5)
sys.exit(bool(board.missed))
