"""How the time and memory of the Monte Carlo engines scale. Exits with 1 if a target is missed."""

import sys
import tempfile
import tracemalloc
from collections.abc import Callable

from measuring import CENTURY, Scoreboard, best_seconds, lives_of, measured, problem_of

import scenarios
from simulate.monte_carlo.workers import Workers

TRUCKS = {"type": "trucks", "vehicles": "Auxerre", "influence_line": {"spans_m": [30], "section_modulus_mm3": 4e7}}


def lives(count: int, **values: object) -> Callable[[], None]:
    changes = {key.replace("__", "."): value for key, value in values.items()}
    return lives_of(problem_of(scenarios.load(CENTURY, changes)), count)


def events(count: int, years: int) -> Callable[[], None]:
    return lives(count, monte_carlo__engine="events", monte_carlo__years=years)


def peak_mb(task: Callable[[], None]) -> float:
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


board = Scoreboard()
(seconds,) = best_seconds(events(1, 20))
board.show("Event engine, million pulses a second", 20 * 365 * 2000 / seconds / 1e6, "one thread, three cases", 20)

for name, short, long in (
    ("Condensed", lives(16), lives(16, monte_carlo__years=1000)),
    ("Events", events(1, 10), events(1, 100)),
):
    brief, lengthy = best_seconds(short, long, rounds=3)
    board.show(f"{name}, time for ten times the years", lengthy / brief, f"{brief:.2f} s and {lengthy:.2f} s", most=12)
    small, large = peak_mb(short), peak_mb(long)
    board.show(f"{name}, memory for ten times the years", large / small, f"{small:.1f} MB and {large:.1f} MB", most=1.5)

for name, count, load, volumes in (
    (
        "pulses",
        32,
        {
            "type": "pulses",
            "stress_in": "bare",
            "stress_range_mpa": {"distribution": "lognormal", "mean": 20, "cov": 0.4},
        },
        (100, 100_000),
    ),
    ("trucks", 4, TRUCKS, (100, 10_000)),
):
    light, heavy = best_seconds(*(lives(count, loads=[load | {"per_day": volume}]) for volume in volumes), rounds=3)
    detail = f"{1e3 * light / count:.0f} ms and {1e3 * heavy / count:.0f} ms a life"
    board.show(f"Condensed, time at {volumes[1]:,} over {volumes[0]} {name} a day", heavy / light, detail, most=2)

with tempfile.TemporaryDirectory() as folder:
    seconds, memory_mb = measured(["-m", "scenarios", "run", str(CENTURY), "--out", folder])
board.show("10,000 centuries, peak memory in MB", memory_mb, f"{seconds:.0f} s on {Workers().count} cores", most=1000)
sys.exit(bool(board.missed))
