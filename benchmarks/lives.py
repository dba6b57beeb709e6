"""A century of each kind of life on one thread, beside pyLife only counting one. Exits with 1 if a target is missed."""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measuring import CENTURY, FROZEN_EXAMPLES, Scoreboard, best_seconds, lives_of, pylife_century_seconds

import scenarios
from scenarios.assessment.read_inputs import Preparer

LIVES = 16
TRUCKS = {
    "type": "trucks",
    "vehicles": "Auxerre",
    "per_day": 2000,
    "influence_line": {"spans_m": [30, 40], "section_modulus_mm3": 4e7},
    "lanes": [{"girder_share": 0.6}, {"girder_share": 0.4, "direction": "reverse"}],
}
TRAINS = {
    "type": "trains",
    "trains": "EN1991:standard",
    "influence_line": {"spans_m": [20], "section_modulus_mm3": 6e7},
}
RECORD = {
    "type": "history",
    "stress_in": "bare",
    "values": np.convolve(np.random.default_rng(0).laplace(0, 5, 20_000), [0.5, 1, -0.3], "same").tolist(),
    "duration_hours": 72,
}
# Name, scenario, changes to it, and the least ratio
KINDS = [
    ("With JSSC's mean stress", CENTURY, {"detail.mean_stress": "JSSC"}, 100),
    ("With growth", CENTURY, {"loads.0.growth_percent": 1, "loads.0.weight_growth_percent": 0.5}, 100),
    ("The crack example", FROZEN_EXAMPLES / "crack.toml", {}, 100),
    ("Trucks in two lanes on two spans", CENTURY, {"loads": [TRUCKS]}, 100),
    ("The girder example, every location", FROZEN_EXAMPLES / "girder.toml", {}, 100),
    ("Trains, the standard mix", CENTURY, {"loads": [TRAINS]}, 100),
    ("A gauge record", CENTURY, {"loads": [RECORD]}, 100),
]


def at_every_location(path: Path, values: dict[str, object]) -> Callable[[], object]:
    prepared = Preparer().prepare(scenarios.load(path, values))
    first, places = prepared.loaded, prepared.loaded.scenario.member.locations
    details = [first, *(first.elsewhere(place) for place in places if place != first.location)]
    tasks = [lives_of(prepared.problem(loaded), LIVES) for loaded in (details if "girder" in path.name else [first])]
    return lambda: [task() for task in tasks]


if __name__ == "__main__":
    board = Scoreboard()
    tasks = [at_every_location(path, values) for _, path, values, _ in KINDS]
    before = pylife_century_seconds()
    ours = best_seconds(*tasks)
    theirs = min(before, pylife_century_seconds())
    for (name, _, _, least), seconds in zip(KINDS, np.divide(ours, LIVES), strict=True):
        board.show(
            f"{name}, times pyLife's speed", theirs / seconds, f"{1e3 * seconds:.1f} ms against {theirs:.2f} s", least
        )
    sys.exit(bool(board.missed))
